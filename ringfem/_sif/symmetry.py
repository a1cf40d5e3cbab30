"""Half models: the crack lies on a line of symmetry, and its tip is where that line's support ends.

Such a model stands for itself and its mirror image, under mirrored loads. That is mode I.
"""

from dataclasses import dataclass

import numpy as np

from ringfem._arrays import Floats, Indices, Mask
from ringfem._errors import InputError
from ringfem._mesh.mesh import Mesh, components
from ringfem._sif.places import rounding
from ringfem._sif.supports import Supports
from ringfem._sif.triangulate import place


@dataclass(frozen=True, eq=False)
class Symmetry:
    direction: Floats
    """From the tip along the held line."""
    ligament: Indices
    """The held edges that run on from the tip."""
    free: Indices
    """The edges on the line that are not held: the image makes cracks of them."""


def held_edges(mesh: Mesh, edges: Indices, supports: Supports) -> Mask:
    """Whether each edge is held in x and in y, shape (edges, 2)."""
    return np.asarray(np.isfinite(supports.by_node(mesh))[edges].all(axis=1))


def support_ends(mesh: Mesh, supports: Supports) -> Indices:
    """The nodes of the boundary between a held edge and a free one."""
    boundary = mesh.boundary()
    held = boundary[held_edges(mesh, boundary, supports).any(axis=1), :2]
    return np.flatnonzero(np.bincount(held.ravel()) == 1)


def symmetry_at(mesh: Mesh, tip: int, supports: Supports) -> Symmetry:
    """The line of symmetry through one of the `support_ends`, if the supports make it one."""
    boundary, offset = mesh.boundary(), mesh.points - mesh.points[tip]
    held = held_edges(mesh, boundary, supports)
    first = np.flatnonzero((boundary[:, :2] == tip).any(axis=1) & held.any(axis=1))[0]
    ahead = offset[boundary[first, :2]].sum(axis=0)
    along = int(np.abs(ahead).argmax())
    across, slack = 1 - along, 5 * rounding(mesh)
    on_line = (np.abs(offset[boundary, across]) <= slack).all(axis=1)
    line = f"{'xy'[across]} = {mesh.points[tip, across] + 0.0:.7g}"
    start = f"The tip at {place(mesh.points[tip])} is the end of a support, as in a symmetric half,"

    if not on_line[first]:
        raise InputError(
            f"{start} but a line of symmetry that is not along x or y is not modeled. Turn the "
            "mesh, or model the whole body."
        )
    if not held[first, across]:
        raise InputError(
            f"{start} but the line {line} is held only along itself. Mode II by antisymmetry is "
            f"not modeled. For mode I, hold it in {'xy'[across]}; else model the whole body."
        )
    if held[on_line, along].any():
        raise InputError(
            f"{start} but the line {line} is also held in {'xy'[along]}. A line of symmetry "
            f"slides, and a crack along a rigid wall is not modeled. Hold it in {'xy'[across]} "
            f"only, and one point elsewhere in {'xy'[along]}."
        )
    if offset[:, across].min() < -slack and offset[:, across].max() > slack:
        raise InputError(
            f"{start} but the mesh lies on both sides of the line {line}, so it is not one half "
            "of a body. Model the whole body."
        )
    mirror = on_line & held[:, across]
    if np.ptp(supports.by_node(mesh)[boundary[mirror], across]):
        raise InputError(
            f"{start} but parts of the line {line} are moved by different amounts. A line of "
            "symmetry stays straight."
        )
    run = components(len(offset), boundary[mirror, 0], boundary[mirror, 1])
    return Symmetry(
        direction=np.eye(2)[along] * np.sign(ahead[along]),
        ligament=boundary[mirror & (run[boundary[:, 0]] == run[tip])],
        free=boundary[on_line & ~mirror],
    )
