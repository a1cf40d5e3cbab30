"""Fatigue limit and life of a steel whose cracks start at an inclusion.

Yakura, Matsuda, Sakai and Ueno, on a crankshaft steel under fully reversed load, and Murakami's
limit for any other steel. Both are empirical: `size` is √area in µm and stresses are amplitudes
in MPa. ΔK is formed from the amplitude, not from the range.
"""

from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ringfem._arrays import Floats
from ringfem._fracture import sqrt_area
from ringfem._input.units import UM_PER_MM

Location = Literal["surface", "touching", "internal"]


class Constants(NamedTuple):
    """ΔK = M σ_a √(π √area) = α (N_f / √area)^β, and ΔK_th = γ (√area)^(1/3)."""

    factor: float
    alpha: float
    beta: float
    gamma: float


STEELS: dict[str, dict[Location, Constants]] = {
    "40CrMo8": {
        "surface": Constants(sqrt_area.SURFACE, alpha=25.0, beta=-0.21, gamma=1.05),
        "internal": Constants(sqrt_area.INTERNAL, alpha=44.0, beta=-0.23, gamma=0.84),
    }
}
FITTED_SIZES = (20.0, 150.0)
TENSILE_STRENGTHS = {"40CrMo8": (950.0, 1050.0)}
HIGHEST_RUNOUT = {"40CrMo8": 575.0}
TESTED_CYCLES = 1e9
"""Where Yakura's longest tests were stopped."""

MURAKAMI: dict[Location, float] = {"surface": 1.43, "touching": 1.41, "internal": 1.56}
MURAKAMI_SIZES = (0.0, 1000.0)
MURAKAMI_HARDNESS = (70.0, 720.0)
MURAKAMI_CYCLES = 1e7
"""The life at which the limits behind his formula were measured."""
SMOOTH_LIMIT_PER_HV = 1.6
STRENGTH_PER_HV = 2 * SMOOTH_LIMIT_PER_HV
"""A flawless steel's fully reversed limit is about half of its tensile strength."""
LATE_FAILURE_STRENGTH = 1200.0
"""From this tensile strength on, inner inclusions tend to break a steel after 1e7 cycles."""


def delta_k(amplitude: ArrayLike, size: ArrayLike, constants: Constants) -> Floats:
    """Yakura's eq. (1), in MPa√m."""
    size_in_mm = np.asarray(size, float) / UM_PER_MM
    return sqrt_area.stress_intensity(amplitude, size_in_mm, constants.factor)


def fatigue_limit(size: ArrayLike, constants: Constants) -> Floats:
    """The amplitude at which ΔK reaches the threshold of eq. (4)."""
    return constants.gamma * np.cbrt(np.asarray(size, float)) / delta_k(1.0, size, constants)


def cycles(amplitude: ArrayLike, size: ArrayLike, constants: Constants) -> Floats:
    """N_f by eq. (2); infinite below the fatigue limit."""
    ratio = delta_k(amplitude, size, constants) / constants.alpha
    with np.errstate(divide="ignore", over="ignore"):
        finite = np.asarray(size, float) * ratio ** (1 / constants.beta)
    return np.where(np.asarray(amplitude) < fatigue_limit(size, constants), np.inf, finite)


def murakami_limit(
    size: ArrayLike, hardness: ArrayLike, location: Location, stress_ratio: ArrayLike = -1.0
) -> Floats:
    """σ_w = C (HV + 120) / (√area)^(1/6) · ((1 − R)/2)^(0.226 + 1e-4 HV)."""
    vickers = np.asarray(hardness, float)
    mean_stress = ((1 - np.asarray(stress_ratio, float)) / 2) ** (0.226 + 1e-4 * vickers)
    return MURAKAMI[location] * (vickers + 120) / np.asarray(size, float) ** (1 / 6) * mean_stress


def breaking_amplitude(strength: float, stress_ratio: float) -> float:
    """The amplitude whose highest stress, 2 σ_a / (1 − R), is the tensile strength."""
    return strength * (1 - stress_ratio) / 2


def largest_size(amplitude: ArrayLike, limit_at_one_micrometer: ArrayLike) -> Floats:
    """The size whose limit is `amplitude`. In both methods the limit falls as (√area)^(−1/6)."""
    return (np.asarray(limit_at_one_micrometer, float) / np.asarray(amplitude, float)) ** 6
