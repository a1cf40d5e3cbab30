"""The edges and nodes that a model chooses by their coordinates, in the mesh's own unit."""

import numpy as np

from ringfem._arrays import Floats, Indices, Mask
from ringfem._errors import InputError
from ringfem._mesh.mesh import Mesh
from ringfem._sif.model import Circle, Line
from ringfem._sif.triangulate import place

_ON_LINE, _ON_CIRCLE = 1e-4, 2e-3
"""How far a node may be off, over the line's length or the radius: coordinates are typed short."""
_PARALLEL, _NEARLY_PARALLEL = 0.005, 0.09
"""Slopes of an edge against the line or circle."""


def rounding(mesh: Mesh) -> float:
    """Abaqus/CAE and many VTU files round coordinates to single precision."""
    return 2e-7 * float(np.abs(mesh.points).max())


def nodes_at(mesh: Mesh, key: str, point: Floats, within: float = np.inf) -> Indices:
    """The node at a point, or the two that a seam has there."""
    distance = np.linalg.norm(mesh.points - point, axis=1)
    nearest = int(distance.argmin())
    around = mesh.triangles[(mesh.triangles == nearest).any(axis=1)]
    spacing = np.linalg.norm(mesh.points[around] - mesh.points[nearest], axis=-1)
    reach = min(0.1 * spacing[around != nearest].min(), within)
    if distance[nearest] > reach:
        raise InputError(
            f"{key} = {place(point)} is not a node; the nearest is at "
            f"{place(mesh.points[nearest])}, in the mesh's own unit."
        )
    return np.flatnonzero(distance <= reach)


def boundary_on_line(mesh: Mesh, key: str, line: Line) -> Indices:
    """The line may pass over holes, and run on beyond the body."""
    edges = mesh.boundary()
    along, aside, length, slack = _against(mesh, edges, line)
    chosen, doubtful = _covered(along, aside, length, slack)
    run, rise = np.diff(along)[:, 0], np.diff(aside)[:, 0]
    chosen &= np.abs(rise) <= _PARALLEL * np.abs(run) + 10 * rounding(mesh)
    # The other face of a slit leaves the line at a small angle too, but runs the other way.
    doubtful &= ~chosen & np.isin(np.sign(run), np.sign(run[chosen]))
    doubtful |= ~chosen & _straddles(along, aside, length, slack)
    return _unless_doubtful(mesh, f"{key} from {_ends(line)}", edges[chosen], edges[doubtful])


def edges_to_open(mesh: Mesh, line: Line) -> Indices:
    """The edges, inner ones too, that lead from one end of the line to the other without a gap."""
    edges = mesh.edges()
    along, aside, length, slack = _against(mesh, edges, line)
    chosen = _covered(along, aside, length, slack)[0]
    starts, ends = np.sort(along[chosen], axis=1)[np.argsort(along[chosen].min(axis=1))].T
    reached = np.maximum.accumulate(np.append(0.0, ends))
    if (gap := np.append(starts, length) > reached + slack).any():
        first, last = np.array(line)
        raise InputError(
            f"crack.line from {_ends(line)} does not follow the elements' edges beyond "
            f"{place(first + reached[gap][0] / length * (last - first))}. It must run from node to "
            "node along edges of the mesh."
        )
    return edges[chosen]


def boundary_on_circle(mesh: Mesh, key: str, circle: Circle) -> Indices:
    edges = mesh.boundary()
    start, end = np.radians(circle.angles or (-360, 360))
    ends = (mesh.points[edges[:, :2]] - circle.center) @ [1, 1j]
    # Angles count from the arc's middle, edge by edge, so that none jumps by a full turn.
    middle = ends.sum(axis=1, keepdims=True)
    angle = np.angle(middle * np.exp(-0.5j * (start + end))) + np.angle(ends * middle.conj())
    along, aside = circle.radius * (angle + (end - start) / 2), np.abs(ends) - circle.radius
    slack = _ON_CIRCLE * circle.radius + rounding(mesh)
    chosen, doubtful = _covered(along, aside, circle.radius * (end - start), slack)
    given = f"{key} of radius {circle.radius:g} around {place(np.array(circle.center))}"
    return _unless_doubtful(mesh, given, edges[chosen], edges[doubtful & ~chosen])


def hole_around(mesh: Mesh, key: str, center: Floats, direction: Floats) -> Indices:
    """The edges of a round hole on which a pin bears when it pushes along the unit `direction`."""
    edges = mesh.boundary()
    start, end = ((mesh.points[edges[:, k]] - center) @ [1, 1j] for k in (0, 1))
    radius = np.abs(start).min()
    on_circle = np.maximum(np.abs(start), np.abs(end)) <= (1 + 2 * _ON_CIRCLE) * radius
    # Material lies to an edge's left, so the rim of a hole runs clockwise.
    rim = on_circle & (np.angle(end * start.conj()) < 0)
    ahead = np.conj(direction @ [1, 1j])
    angles = np.clip(np.angle(np.array([start, end])[:, rim] * ahead), -np.pi / 2, np.pi / 2)
    bearing = ((start + end)[rim] * ahead).real > 0
    # The edges' widths across the force must add up to the diameter.
    width = -np.diff(np.sin(angles[:, bearing]), axis=0).sum()
    if bearing.sum() < 4 or width < 1.8:
        raise InputError(
            f"{key} = {place(center)} is not the center of a round hole; the nearest boundary is "
            f"at {place(mesh.points[edges[np.abs(start).argmin(), 0]])}. A pin needs the whole "
            "half circle that it pushes on, with at least four edges."
        )
    return edges[rim][bearing]


def _against(mesh: Mesh, edges: Indices, line: Line) -> tuple[Floats, Floats, float, float]:
    """The coordinates of both ends of each edge along and across the line, its length, and how
    far off a node may be."""
    start, end = np.array(line) @ [1, 1j]
    length = float(abs(end - start))
    local = (mesh.points[edges[:, :2]] @ [1, 1j] - start) * length / (end - start)
    return local.real, local.imag, length, _ON_LINE * length + rounding(mesh)


def _covered(along: Floats, aside: Floats, length: float, slack: float) -> tuple[Mask, Mask]:
    """The edges that lie on a curve, and those that touch it and nearly follow it."""
    on, low, high = np.abs(aside) <= slack, along.min(axis=1), along.max(axis=1)
    follows = np.ptp(aside, axis=1) <= _NEARLY_PARALLEL * (high - low)
    # Edges at a crack's tip may be shorter than the slack; then their middles decide.
    within = (low >= -slack) & (high <= length + slack) & (np.abs(low + high - length) < length)
    overlaps = (high > slack) & (low < length - slack)
    return on.all(axis=1) & follows & within, on.any(axis=1) & follows & overlaps


def _straddles(along: Floats, aside: Floats, length: float, slack: float) -> Mask:
    """The edges on a line that have one of its ends in their middle."""
    beyond = along[..., None] - [0, length]
    inside = (beyond.min(axis=1) < -slack) & (beyond.max(axis=1) > slack)
    return (np.abs(aside) <= slack).all(axis=1) & inside.any(axis=1)


def _unless_doubtful(mesh: Mesh, given: str, chosen: Indices, doubtful: Indices) -> Indices:
    """To take such an edge or to leave it would change the load, or a half model's crack."""
    if len(doubtful):
        raise InputError(
            f"{given} covers only a part of the edge from {_ends(mesh.points[doubtful[0, :2]])}, "
            "or just misses it. Let it end at a node, and give its coordinates in full."
        )
    if not len(chosen):
        raise InputError(
            f"{given} has no edge of the boundary on it. The mesh reaches from "
            f"{_ends(np.array([mesh.points.min(axis=0), mesh.points.max(axis=0)]))}, in its own "
            "unit."
        )
    return chosen


def _ends(line: Line | Floats) -> str:
    return " to ".join(map(place, np.array(line)))
