"""Element sizes at a crack tip and a notch root, the same for rings and for specimens."""

import numpy as np
from numpy.typing import ArrayLike

from ringfem._mesh.sketch import Spot

GROWTH = 0.4
"""Growth of the element size per unit distance from a fine spot."""
TIP_SIZE, TIP_GROWTH = 1 / 300, 0.26
"""Size of the tip elements over the tip's distance to the nearest boundary, and its growth."""
ROOT_SIZE = 1 / 8
"""Size of the elements on a notch root over its radius."""


def tip_spot(tip: ArrayLike, clearance: float) -> Spot:
    x, y = np.asarray(tip, float)
    return Spot(x, y, TIP_SIZE * clearance, TIP_GROWTH)


def root_spots(center: ArrayLike, radius: float, direction: ArrayLike) -> list[Spot]:
    """Spots along the half circle that faces `direction`."""
    dx, dy = np.asarray(direction, float)
    angles = np.arctan2(dy, dx) + np.radians(np.linspace(-90, 90, 13))
    points = np.asarray(center, float) + radius * np.column_stack([np.cos(angles), np.sin(angles)])
    return [Spot(x, y, 0.8 * ROOT_SIZE * radius, 0.3) for x, y in points]
