"""From any plane elements to six-node triangles that fit together."""

import numpy as np

from ringfem._arrays import Floats, Indices
from ringfem._errors import InputError
from ringfem._mesh.mesh import EDGES, Mesh, components, tidy
from ringfem._sif.formats.source import Source

_ADDED = -1
"""In place of a middle node that a linear element does not have."""


def place(point: Floats) -> str:
    return f"({point[0] + 0.0:.7g}, {point[1] + 0.0:.7g})"


def triangulate(source: Source, tip: Floats) -> tuple[Mesh, Indices, Indices, int]:
    """Return the mesh, the file's node behind each of its nodes (negative for a new one), the
    node that stands for each of the file's nodes, and the number of duplicate elements dropped."""
    points = source.points[:, :2]
    triangles, quads = (_with_middles(source, sides) for sides in (3, 4))
    stand_in = _merged(points, quads)
    triangles, quads = (np.append(stand_in, _ADDED)[cells] for cells in (triangles, quads))
    triangles, quads = _without_collapsed(triangles, quads)
    count = len(triangles) + len(quads)
    triangles, quads = _distinct(triangles), _distinct(quads)
    duplicates = count - len(triangles) - len(quads)

    points = _centered(_centered(points, triangles), quads)
    points, halves = _halved(points, quads, tip)
    points, triangles, origin = _own_middles(points, np.vstack([triangles, halves]))
    origin[origin >= len(source.points)] = _ADDED
    mesh = tidy(points, triangles, {})
    _check_fit(mesh)
    return mesh, origin[np.unique(triangles)], stand_in, duplicates


def _with_middles(source: Source, sides: int) -> Indices:
    """All elements with this many sides, as their corners and then their sides' middles."""
    widths = (3, 6) if sides == 3 else (4, 8, 9)
    blocks = [block[:, : 2 * sides] for block in source.cells if block.shape[1] in widths]
    padded = [
        np.pad(b, ((0, 0), (0, 2 * sides - b.shape[1])), constant_values=_ADDED) for b in blocks
    ]
    return np.vstack([np.zeros((0, 2 * sides), int), *padded])


def _sides(cells: Indices) -> Indices:
    """Each side as (start, end, middle), shape (cells, sides, 3)."""
    corners, middles = np.split(cells, 2, axis=1)
    return np.stack([corners, np.roll(corners, -1, axis=1), middles], axis=-1)


def _merged(points: Floats, quads: Indices) -> Indices:
    """Abaqus collapses one side of each quadrilateral at a tip, and may keep its nodes apart."""
    sides = _sides(quads)
    lengths = np.linalg.norm(points[sides[..., 0]] - points[sides[..., 1]], axis=-1)
    collapsed = sides[lengths <= 1e-9 * lengths.max(axis=1, keepdims=True)]
    links = np.vstack([collapsed[:, :2], collapsed[collapsed[:, 2] != _ADDED, 1:]])
    cluster = components(len(points), links[:, 0], links[:, 1])
    return np.unique(cluster, return_index=True)[1][cluster]


def _without_collapsed(triangles: Indices, quads: Indices) -> tuple[Indices, Indices]:
    sides = _sides(quads)
    real = sides[..., 0] != sides[..., 1]
    collapsed = real.sum(axis=1) == 3
    kept = sides[collapsed][real[collapsed]].reshape(-1, 3, 3)
    return np.vstack([triangles, np.hstack([kept[..., 0], kept[..., 2]])]), quads[~collapsed]


def _distinct(cells: Indices) -> Indices:
    corners = np.sort(cells[:, : cells.shape[1] // 2], axis=1)
    return cells[np.sort(np.unique(corners, axis=0, return_index=True)[1])]


def _centered(points: Floats, cells: Indices) -> Floats:
    """Undo the file's quarter points, which would distort the halves of a quadrilateral."""
    sides = _sides(cells).reshape(-1, 3)
    sides = sides[sides[:, 2] != _ADDED]
    start, end, middle = points[sides.T]
    chord, shift = end - start, middle - (start + end) / 2
    along, squared = np.abs(np.sum(shift * chord, axis=1)), np.sum(chord**2, axis=1)
    shifted = (along > 0.1 * squared) & (along < 0.3 * squared)
    shifted &= np.abs(_cross(chord, shift)) < 0.01 * squared
    points = points.copy()
    points[sides[shifted, 2]] -= shift[shifted]
    return points


def _halved(points: Floats, quads: Indices, tip: Floats) -> tuple[Floats, Indices]:
    """Cut each quadrilateral along its shorter diagonal. At the tip, and where the two are alike,
    take the one that points at the tip: that keeps a symmetric mesh symmetric."""
    if not len(quads):
        return points, np.zeros((0, 6), int)
    corners = points[quads[:, :4]]
    diagonals = corners[:, 2:] - corners[:, :2]
    length = np.linalg.norm(diagonals, axis=-1)
    miss = np.abs(_cross(diagonals, tip - corners[:, :2])) * length[:, ::-1]
    at_tip = np.linalg.norm(corners - tip, axis=-1).min(axis=1) < 0.1 * length.min(axis=1)
    alike = length.min(axis=1) > 0.95 * length.max(axis=1)
    second = np.where(at_tip | alike, miss[:, 1] < miss[:, 0], length[:, 1] < length[:, 0])
    # A diagonal must have the other two corners on opposite sides, and not nearly on itself.
    others = corners[:, [[1, 3], [2, 0]]] - corners[:, :2, None]
    room = -_cross(diagonals[:, :, None], others).prod(axis=-1)
    second = np.where(room.min(axis=1) < 0.1 * room.max(axis=1), room[:, 1] > room[:, 0], second)
    quads = np.where(second[:, None], quads[:, [1, 2, 3, 0, 5, 6, 7, 4]], quads)

    center = np.full(len(quads), _ADDED)
    if quads.min() != _ADDED:
        center = len(points) + np.arange(len(quads))
        centers = points[quads[:, 4:]].sum(axis=1) / 2 - corners.sum(axis=1) / 4
        points = np.vstack([points, centers])
    halves = np.column_stack([quads, center])[:, [[0, 1, 2, 4, 5, 8], [2, 3, 0, 6, 7, 8]]]
    return points, halves.reshape(-1, 6)


def _own_middles(points: Floats, triangles: Indices) -> tuple[Floats, Indices, Indices]:
    """Give each edge a middle node that no other edge has, since Mesh knows edges by it."""
    edges = triangles[:, EDGES].reshape(-1, 3)
    keys = np.column_stack([np.sort(edges[:, :2], axis=1), edges[:, 2]])
    keys, edge = np.unique(keys, axis=0, return_inverse=True)
    given = keys[:, 2]
    middles = np.where(given[:, None] == _ADDED, points[keys[:, :2]].mean(axis=1), points[given])
    triangles = np.hstack([triangles[:, :3], len(points) + edge.reshape(-1, 3)])
    return np.vstack([points, middles]), triangles, np.concatenate([np.arange(len(points)), given])


def _check_fit(mesh: Mesh) -> None:
    corners = mesh.points[mesh.triangles[:, :3]]
    sides = np.roll(corners, -1, axis=1) - corners
    flat = _cross(sides[:, 0], sides[:, 1]) <= 1e-9 * np.sum(sides**2, axis=(1, 2))
    if flat.any():
        raise InputError(f"The mesh has an element without area at {place(corners[flat][0, 0])}.")
    # Neighbors run along their common edge in opposite directions.
    edges = mesh.edges()
    uses = np.bincount(2 * edges[:, 2] + (edges[:, 0] < edges[:, 1]))
    if uses.max() > 1:
        raise InputError(
            f"Elements overlap, or one is turned inside out, at "
            f"{place(mesh.points[uses.argmax() // 2])}. Repair the mesh there."
        )


def _cross(a: Floats, b: Floats) -> Floats:
    return a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]
