"""A residual stress in a solid deck, as a traction on the crack's faces."""

import numpy as np
from scipy.sparse import coo_array, vstack

from ringfem._arrays import Floats, Indices, Sparse
from ringfem._bearing.ring import Profile
from ringfem._export.calculix.solid.bodies import CrackedBody
from ringfem._export.calculix.solid.quads import quad_rule
from ringfem._fem.elasticity import shapes
from ringfem._mesh.cracked_section import in_crack
from ringfem._mesh.section import Section


def openings(body: CrackedBody, count: int) -> tuple[Sparse, Floats, Floats]:
    """At the crack's points of integration, about `count` × `count` on each element: the matrix
    from the displacements to the opening, the points as (z, depth), and their areas."""
    section, grid, band = body.section, body.swept.grid, body.band
    _, y, z = body.swept.points[grid[0]].T
    # The crack's plane has quarter points, which the section has not.
    plane = np.column_stack([z, section.points[0, 1] - body.side * (y - y[0])])
    triangles = section.triangles[in_crack(section, body.front) & ~band.covers(section)]
    quads = band.quads[body.front.level(plane[band.centers]) > 0]
    rule, (values, areas) = (
        shapes(section, triangles, 2 * count - 2),
        quad_rule(plane[quads], count),
    )
    at_points = vstack([
        _sampling(triangles, rule.values.T, len(plane)), _sampling(quads, values, len(plane))
    ])  # fmt: skip
    where = np.tile(np.arange(len(plane)), 2), 3 * grid[[0, -1]].ravel()
    signs = np.repeat([1.0, -1.0], len(plane))
    at_nodes = coo_array((signs, where), shape=(len(plane), body.swept.points.size))
    return (at_points @ at_nodes).tocsr(), at_points @ plane, np.append(rule.weights, areas)


def released_forces(body: CrackedBody, section: Section, profile: Profile) -> Floats:
    """The traction that the crack has released, as nodal forces indexed [node, axis]."""
    opening, points, areas = openings(body, 6)
    stress = profile(section.distance(points, ("raceway", "land")))
    return ((stress * areas) @ opening).reshape(-1, 3)


def _sampling(cells: Indices, values: Floats, total: int) -> Sparse:
    """From `total` nodes to each cell's points, at which its shapes have these `values`."""
    nodes, values = np.broadcast_arrays(cells[:, None], values)
    rows = np.arange(nodes.size) // cells.shape[1]
    shape = nodes.size // cells.shape[1], total
    return coo_array((values.ravel(), (rows, nodes.ravel())), shape=shape)
