"""Points on the seat or the raceway of a swept body, and how they move."""

import numpy as np
from scipy.sparse import coo_array

from ringfem._arrays import Floats, Indices, Sparse
from ringfem._export.calculix.solid.bodies import Body
from ringfem._export.calculix.solid.quads import ETA, quad_shapes
from ringfem._mesh.ring import outward


def inward_motion(body: Body, edges: Indices, xi: Floats, angles: Floats) -> Sparse:
    """From the body's displacements to those into it, square to its surface. Each point lies at ξ
    on an edge of the section, and at an angle. The transpose gives a pressure's nodal forces."""
    angles = angles % (2 * np.pi)
    step = np.clip(np.searchsorted(body.angles, angles) - 1, 0, len(body.angles) - 2)
    eta = 2 * (angles - body.angles[step]) / np.diff(body.angles)[step] - 1
    shapes = quad_shapes(xi, eta)
    nodes = body.swept.grid[2 * step[:, None] + 1 + ETA, edges[:, [0, 1, 1, 0, 2, 1, 2, 0]]]

    slopes = np.column_stack([xi - 0.5, xi + 0.5, -2 * xi])
    along_z, along_depth = np.einsum("pn,pna->ap", slopes, body.section.points[edges])
    normals = np.column_stack([body.side * along_z[:, None] * outward(angles), -along_depth])
    normals /= np.linalg.norm(normals, axis=1, keepdims=True)
    values, columns = shapes[..., None] * normals[:, None], 3 * nodes[..., None] + np.arange(3)
    where = np.repeat(np.arange(len(xi)), 24), columns.ravel()
    return coo_array((values.ravel(), where), shape=(len(xi), body.swept.points.size)).tocsr()


def seat_motion(body: Body, z: Floats, angles: Floats) -> Sparse:
    """The same at points of the seat, which is straight."""
    edges = body.section.groups["seat"]
    start, end, middle = body.section.points[edges, 0].T
    xi = 2 * (z[:, None] - middle) / (end - start)
    own = np.abs(xi).argmin(axis=1)
    return inward_motion(body, edges[own], xi[np.arange(len(z)), own], angles)
