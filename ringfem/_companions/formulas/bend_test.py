"""Toughness from a three-point bend test with a span of four widths.

Masaoka, Takase, Ikeda and Sasaki (1976), eqs. (1) to (3). Lengths are in mm, the load in N,
stresses in MPa and K in MPa√m. Two misprints are corrected: −2.511 in Y, and a − z for a + z.
"""

import numpy as np
from numpy.polynomial import Polynomial
from numpy.typing import ArrayLike

from ringfem._arrays import Floats
from ringfem._input.units import MM_PER_M

MAX_RELATIVE_DEPTH = 0.6
"""Beyond this a/W the polynomial leaves the formula of ASTM E399."""

_Y = Polynomial([1.93, -3.07, 14.53, -25.11, 25.80])


def stress_intensity(
    load: ArrayLike, crack_length: ArrayLike, width: ArrayLike, thickness: ArrayLike
) -> Floats:
    """K_Q = σ Y √a, with σ = 3 P L / (2 B W²) and L = 4 W."""
    a, w = np.asarray(crack_length, float), np.asarray(width, float)
    stress = 6 * np.asarray(load, float) / (np.asarray(thickness, float) * w)
    return stress * _Y(a / w) * np.sqrt(a / MM_PER_M)


def plane_strain_size(k: ArrayLike, yield_strength: ArrayLike) -> Floats:
    """2.5 (K/σ_y)², the least thickness at which K_Q is K_IC."""
    return 2.5 * (np.asarray(k, float) / np.asarray(yield_strength, float)) ** 2 * MM_PER_M


def tip_opening(
    clip_opening: ArrayLike,
    crack_length: ArrayLike,
    width: ArrayLike,
    knife_edge: ArrayLike,
    rotation_factor: ArrayLike,
) -> Floats:
    """V / (1 + (a + z) / (r (W − a))): the halves turn about a hinge at r of the ligament."""
    a = np.asarray(crack_length, float)
    tip_to_hinge = np.asarray(rotation_factor, float) * (np.asarray(width, float) - a)
    return np.asarray(clip_opening, float) / (1 + (a + np.asarray(knife_edge)) / tip_to_hinge)
