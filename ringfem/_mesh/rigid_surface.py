"""One layer of triangles behind a circular surface: enough to stand for a rigid body."""

import numpy as np

from ringfem._arrays import Floats
from ringfem._mesh.mesh import Mesh, tidy
from ringfem._mesh.ring import outward


def mesh_strip(radius: float, far_radius: float, corners: Floats, closed: bool) -> Mesh:
    """The surface at `radius`, group seat, has an edge between each two of the angles `corners`."""
    ends = np.append(corners, corners[0] + 2 * np.pi) if closed else corners
    count = len(ends) - 1
    angles = np.interp(np.arange(2 * count + 1 - closed) / 2, np.arange(count + 1), ends)
    radii = np.linspace(radius, far_radius, 3)
    points = (outward(angles)[:, None] * radii[:, None]).reshape(-1, 2)
    # Each cell is a grid of 3 × 3 nodes, cut along its diagonal.
    cells = (6 * np.arange(count)[:, None] + np.arange(9)) % len(points)
    triangles = cells[:, [[0, 6, 8, 3, 7, 4], [0, 8, 2, 4, 5, 1]]].reshape(-1, 6)
    return tidy(points, triangles, {"seat": cells[:, [0, 6, 3]]})
