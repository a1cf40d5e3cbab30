"""Gmsh geometry of rings, supports, rollers, specimens and cracks."""
