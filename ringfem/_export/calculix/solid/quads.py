"""The eight-node faces of wedges and bricks: four corners, then the middles of their edges."""

import numpy as np

from ringfem._arrays import Floats

XI, ETA = np.array([[-1, 1, 1, -1, 0, 1, 0, -1], [-1, -1, 1, 1, -1, 0, 1, 0]])
"""The places of the nodes."""


def quad_shapes(xi: Floats, eta: Floats) -> Floats:
    """The serendipity shape functions, indexed [point, node]."""
    x, y = xi[:, None], eta[:, None]
    product = np.where(XI, 1 + XI * x, 2 - 2 * x**2) * np.where(ETA, 1 + ETA * y, 2 - 2 * y**2) / 4
    return product * np.where(XI * ETA, XI * x + ETA * y - 1, 1)


def quad_rule(nodes: Floats, count: int) -> tuple[Floats, Floats]:
    """For plane faces indexed [face, node, axis]: the shape functions at `count` × `count` Gauss
    points, and the area that each stands for, indexed [face, point]."""
    places, weights = np.polynomial.legendre.leggauss(count)
    xi, eta = places.repeat(count), np.tile(places, count)
    # A central difference is exact, since the shapes are quadratic along ξ and along η.
    one = (quad_shapes(xi + 0.5, eta) - quad_shapes(xi - 0.5, eta)) @ nodes
    other = (quad_shapes(xi, eta + 0.5) - quad_shapes(xi, eta - 0.5)) @ nodes
    jacobian = one[..., 0] * other[..., 1] - one[..., 1] * other[..., 0]
    return quad_shapes(xi, eta), np.abs(jacobian) * np.outer(weights, weights).ravel()
