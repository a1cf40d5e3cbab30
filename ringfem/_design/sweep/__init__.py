"""Parametric studies: their cases, their execution, their folder and their table."""
