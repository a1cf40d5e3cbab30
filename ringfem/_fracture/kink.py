"""Where a crack turns under mixed mode: toward the greatest hoop stress (Erdogan and Sih)."""

import numpy as np
from numpy.typing import ArrayLike

from ringfem._arrays import Floats


def kinks(k_i: ArrayLike, k_ii: ArrayLike) -> tuple[Floats, Floats]:
    """The kink angles in degrees, positive toward x2, and the equivalent K_I along them."""
    opening, sliding = np.maximum(k_i, 0.0), np.asarray(k_ii, float)
    half = np.arctan2(-2 * sliding, opening + np.sqrt(opening**2 + 8 * sliding**2))
    equivalent = np.cos(half) ** 2 * (opening * np.cos(half) - 3 * sliding * np.sin(half))
    return np.degrees(2 * half).round(3) + 0.0, equivalent


def kink(k_i: float, k_ii: float) -> tuple[float, float]:
    angle, equivalent = kinks(k_i, k_ii)
    return float(angle), float(equivalent)
