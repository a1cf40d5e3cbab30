"""The one kind of mesh that ringfem solves: curved six-node triangles with named edge groups."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from ringfem._arrays import Floats, Indices

EDGES = np.array([[0, 1, 3], [1, 2, 4], [2, 0, 5]])
"""Local nodes of a triangle's edges, each as (start, end, middle)."""
_REVERSED = [0, 2, 1, 5, 4, 3]


@dataclass(frozen=True, eq=False)
class Mesh:
    """Node `i` owns the unknowns `2i` (x) and `2i + 1` (y)."""

    points: Floats
    """Coordinates in mm, shape (nodes, 2)."""
    triangles: Indices
    """Three corners, counterclockwise, then the middles of their edges; shape (triangles, 6)."""
    groups: Mapping[str, Indices] = field(default_factory=dict)
    """Named edges as (start, end, middle). On a boundary the material lies to their left."""

    @property
    def unknowns(self) -> int:
        return self.points.size

    def nodes(self, group: str) -> Indices:
        return np.unique(self.groups[group])

    def edges(self) -> Indices:
        """Every triangle's three edges in turn; an inner edge appears once in each direction."""
        return self.triangles[:, EDGES].reshape(-1, 3)

    def boundary(self) -> Indices:
        edges = self.edges()
        return edges[np.bincount(edges[:, 2])[edges[:, 2]] == 1]

    def scaled(self, factor: float) -> "Mesh":
        return replace(self, points=self.points * factor)


def components(count: int, one: Indices, other: Indices) -> Indices:
    """For each of `count` things, the number of the cluster that these links put it in."""
    links = coo_array((np.ones(one.size), (one.ravel(), other.ravel())), shape=(count, count))
    return connected_components(links, directed=False)[1]


def tidy(points: Floats, triangles: Indices, groups: Mapping[str, Indices]) -> Mesh:
    """Drop unused nodes, turn triangles counterclockwise and orient the groups' edges by them."""
    used = np.unique(triangles)
    number = np.full(len(points), -1)
    number[used] = np.arange(len(used))
    points, triangles = points[used], number[triangles]
    first, second = (points[triangles[:, k]] - points[triangles[:, 0]] for k in (1, 2))
    clockwise = first[:, 0] * second[:, 1] < first[:, 1] * second[:, 0]
    triangles[clockwise] = triangles[clockwise][:, _REVERSED]

    # A middle node identifies its edge.
    edges = Mesh(points, triangles).edges()
    edge_of = np.zeros((len(points), 3), dtype=int)
    edge_of[edges[:, 2]] = edges
    oriented = {name: edge_of[number[group[:, 2]]] for name, group in groups.items()}
    return Mesh(points, triangles, oriented)


def mirrored(half: Mesh) -> Mesh:
    """Join a mesh and its image in the line x = 0. Groups take in their images."""
    count = len(half.points)
    on_axis = half.points[:, 0] == 0.0
    image = np.where(on_axis, np.arange(count), np.arange(count) + count)
    groups = {
        name: np.vstack([edges, image[edges[~on_axis[edges[:, 2]]]]])
        for name, edges in half.groups.items()
    }
    points = np.vstack([half.points, half.points * [-1, 1]])
    return tidy(points, np.vstack([half.triangles, image[half.triangles]]), groups)
