"""Crack growth under passing rollers."""
