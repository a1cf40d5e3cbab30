"""Turning a line of edges into a crack."""

from dataclasses import dataclass, replace

import numpy as np

from ringfem._arrays import Floats, Indices
from ringfem._mesh.mesh import EDGES, Mesh, components


@dataclass(frozen=True, eq=False)
class Crack:
    """A crack tip with the straight faces behind it."""

    tip: int
    direction: Floats
    """Unit vector x1 of growth. x2 is x1 turned 90° counterclockwise."""
    upper: Indices
    """Edges of the face on the side x2 > 0."""
    lower: Indices

    @property
    def frame(self) -> Floats:
        """Rows x1 and x2."""
        x, y = self.direction
        return np.array([[x, y], [-y, x]])

    @property
    def faces(self) -> Indices:
        return np.vstack([self.upper, self.lower])


def split(mesh: Mesh, line: Indices) -> tuple[Mesh, Indices]:
    """Separate the triangles along a line of inner edges; return the mesh and both faces' edges.

    Each fan of triangles that still hangs together around a node gets its own copy of that node.
    So a mouth on the boundary opens, and a tip inside the material stays joined.
    """
    slots = np.arange(mesh.triangles.size).reshape(-1, 6)
    edge_slots = slots[:, EDGES].reshape(-1, 3)
    middle = mesh.edges()[:, 2]
    order = np.argsort(middle, kind="stable")
    twins = np.flatnonzero(middle[order][1:] == middle[order][:-1])
    twins = twins[~np.isin(middle[order][twins], line[:, 2])]
    one, other = edge_slots[order[twins]], edge_slots[order[twins + 1]][:, [1, 0, 2]]
    fan = components(slots.size, one, other)

    # The first fan at each node keeps its number, so that all other nodes keep theirs.
    node_of_fan = np.zeros(fan.max() + 1, dtype=int)
    node_of_fan[fan] = mesh.triangles.ravel()
    is_copy = np.isin(node_of_fan, line)
    is_copy[np.unique(node_of_fan, return_index=True)[1]] = False
    points = np.vstack([mesh.points, mesh.points[node_of_fan[is_copy]]])
    node_of_fan[is_copy] = np.arange(len(mesh.points), len(points))
    triangles = node_of_fan[fan].reshape(-1, 6)

    edges = Mesh(points, triangles).edges()
    edge_of = np.zeros((len(mesh.points), 3), dtype=int)
    edge_of[middle] = edges
    groups = {name: edge_of[group[:, 2]] for name, group in mesh.groups.items()}
    return Mesh(points, triangles, groups), edges[np.isin(middle, line[:, 2])]


def describe(mesh: Mesh, faces: Indices, tip: int) -> Crack:
    """Find the direction of growth, and tell the two straight faces apart."""
    at_tip = faces[(faces[:, :2] == tip).any(axis=1), :2]
    direction = mesh.points[tip] - mesh.points[at_tip[at_tip != tip]].mean(axis=0)
    direction /= np.linalg.norm(direction)
    # Material lies to an edge's left, so the upper face runs toward the tip.
    upper = (mesh.points[faces[:, 1]] - mesh.points[faces[:, 0]]) @ direction > 0
    return Crack(tip, direction, faces[upper], faces[~upper])


def with_quarter_points(mesh: Mesh, tip: int) -> Mesh:
    """Move the middle nodes next to the tip to the quarter points, which gives a 1/√r strain."""
    edges = mesh.edges()
    edges = edges[(edges[:, :2] == tip).any(axis=1)]
    far_end = edges[:, 0] + edges[:, 1] - tip
    points = mesh.points.copy()
    points[edges[:, 2]] = 0.75 * points[tip] + 0.25 * points[far_end]
    return replace(mesh, points=points)


def open_crack(mesh: Mesh, group: str, tip_point: Floats) -> tuple[Mesh, Crack]:
    """Open the straight line `group` as a crack whose tip is its node nearest `tip_point`."""
    nodes = mesh.nodes(group)
    tip = int(nodes[np.argmin(np.linalg.norm(mesh.points[nodes] - tip_point, axis=1))])
    mesh, faces = split(mesh, mesh.groups[group])
    mesh = with_quarter_points(replace(mesh, groups={**mesh.groups, group: faces}), tip)
    return mesh, describe(mesh, faces, tip)
