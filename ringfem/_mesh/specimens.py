"""Meshes of the handbook specimens, graded as a ring's is."""

import math

import numpy as np

from ringfem._mesh.crack import Crack, open_crack
from ringfem._mesh.grading import GROWTH, root_spots, tip_spot
from ringfem._mesh.mesh import Mesh
from ringfem._mesh.sketch import Sketch, Spot, sketch


def edge_cracked_strip(
    width: float,
    height: float,
    length: float,
    *,
    slant: float = 0.0,
    refinement: float = 1.0,
) -> tuple[Mesh, Crack]:
    """A strip 0 < x < width, |y| < height / 2, with a crack from the origin, `slant` radians
    from the x axis. Groups: crack, top, bottom, front (the cracked side) and back."""
    tip = length * np.array([math.cos(slant), math.sin(slant)])
    clearance = min(tip[0], width - tip[0])
    with sketch(length) as drawing:
        mouth = drawing.point((0, 0))
        crack = drawing.lines([mouth, drawing.point(tip)], "crack")
        spots = [tip_spot(tip, clearance), Spot(0, 0, clearance / 6, GROWTH)]
        outline = _strip(drawing, width, height, mouth, mouth)
        mesh = drawing.mesh([outline], width / 4, spots, refinement, embedded=crack)
    return open_crack(mesh, "crack", tip)


def notched_strip(width: float, height: float, radius: float, refinement: float = 1.0) -> Mesh:
    """The same strip with a semicircular notch, the group root, in place of the crack."""
    with sketch(radius) as drawing:
        rim = [drawing.point(point) for point in ((0, radius), (radius, 0), (0, -radius))]
        root = drawing.arcs(rim, drawing.point((0, 0)), "root")
        outline = root + _strip(drawing, width, height, rim[-1], rim[0])
        return drawing.mesh([outline], width / 4, root_spots((0, 0), radius, (1, 0)), refinement)


def cracked_disk(radius: float, refinement: float = 1.0) -> tuple[Mesh, Crack]:
    """A disk with a crack along the negative x axis to its center. Groups: crack, rim."""
    with sketch(radius) as drawing:
        center = drawing.point((0, 0))
        rim = [drawing.point(radius * np.array(at)) for at in ((-1, 0), (0, -1), (1, 0), (0, 1))]
        crack = drawing.lines([rim[0], center], "crack")
        outline = drawing.arcs([*rim, rim[0]], center, "rim")
        spots = [tip_spot((0, 0), radius)]
        mesh = drawing.mesh([outline], radius / 4, spots, refinement, embedded=crack)
    return open_crack(mesh, "crack", np.zeros(2))


def _strip(drawing: Sketch, width: float, height: float, below: int, above: int) -> list[int]:
    """The outline, from the point `below` the defect around to the point `above` it."""
    y = height / 2
    corners = ((0, -y), (width, -y), (width, 0), (width, y), (0, y))
    points = [below, *map(drawing.point, corners), above]
    names = ("front", "bottom", "back", "back", "top", "front")
    return [drawing.lines(points[k : k + 2], name)[0] for k, name in enumerate(names)]
