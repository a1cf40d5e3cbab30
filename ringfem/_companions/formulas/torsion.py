"""Short cracks under torsion with a mean stress, in annealed S45C.

The Hobson–Brown model as fitted by Cheng, Ohkawa and Misumi, J. Soc. Mater. Sci. Japan (2004)
199–206. Lengths are in mm and stresses in MPa.

    stage I   da/dN = C_m (d_i − a), slowing at each grain boundary d_i
    stage II  da/dN = C_p a − D
"""

import numpy as np
from numpy.typing import ArrayLike

from ringfem._arrays import Floats

INITIAL_LENGTH, TRANSITION_LENGTH, FINAL_LENGTH = 0.003, 0.25, 3.0
GRAIN_SIZE = 0.013
THRESHOLD_RATE = 3.26e-6
"""D, in mm/cycle."""
CROSSING = 0.95
"""The share of a grain after which the crack enters the next. The paper does not give one."""

FITTED_AMPLITUDES = (155.0, 180.0)
TESTED_MEAN_SHEAR, TESTED_MEAN_TENSION = (0.0, 110.0), (0.0, 176.0)
MEASURED_LIMIT = 140.0
"""Fully reversed. No limit was measured under a mean stress."""
TENSILE_STRENGTH, TORSIONAL_STRENGTH = 591.0, 663.0
TENSILE_YIELD, TORSIONAL_YIELD = 371.0, 243.0

_A, _ALPHA = 1.50e-25, 9.62
_B, _BETA = 2.75e-30, 11.46


def hardening(strain_ratio: ArrayLike) -> Floats:
    """H of eq. (5), from the plastic shear strain amplitude with the mean stress over without."""
    return np.exp(1.5 * (np.asarray(strain_ratio, float) - 1))


def stage_one_coefficient(
    amplitude: ArrayLike,
    mean_shear: ArrayLike = 0.0,
    mean_tension: ArrayLike = 0.0,
    strain_ratio: ArrayLike = 1.0,
) -> Floats:
    """C_m of eq. (3), per cycle. The sense of a static torque does not matter."""
    mean = 0.13 * np.abs(mean_shear) + 0.10 * np.asarray(mean_tension, float)
    return _A * hardening(strain_ratio) * (np.asarray(amplitude, float) + mean) ** _ALPHA


def stage_two_coefficient(
    amplitude: ArrayLike,
    mean_shear: ArrayLike = 0.0,
    mean_tension: ArrayLike = 0.0,
    strain_ratio: ArrayLike = 1.0,
) -> Floats:
    """C_p of eq. (4), per cycle."""
    equivalent = np.asarray(amplitude, float) + _stage_two_mean(mean_shear, mean_tension)
    return _B * hardening(strain_ratio) * equivalent**_BETA


def _stage_two_mean(mean_shear: ArrayLike, mean_tension: ArrayLike) -> Floats:
    # The crack has turned to 45°, where half of an axial stress acts across it.
    return 0.10 * (np.abs(mean_shear) + np.asarray(mean_tension, float) / 2)


def stage_one_cycles(
    c_m: ArrayLike, crossing: float = CROSSING, length: ArrayLike = TRANSITION_LENGTH
) -> Floats:
    """Cycles from the initial crack to `length`.

    The integral diverges at each boundary, so the crack skips the rest of a grain once it has
    covered the share `crossing` of it.
    """
    barriers = GRAIN_SIZE * np.arange(1, np.ceil(TRANSITION_LENGTH / GRAIN_SIZE) + 1)
    start = np.maximum(barriers - GRAIN_SIZE, INITIAL_LENGTH)
    exits = np.maximum(barriers - (1 - crossing) * GRAIN_SIZE, start)
    end = np.clip(np.asarray(length, float)[..., None], start, exits)
    return np.log((barriers - start) / (barriers - end)).sum(axis=-1) / np.asarray(c_m, float)


def stage_two_cycles(c_p: ArrayLike, length: ArrayLike = FINAL_LENGTH) -> Floats:
    """Cycles from the transition to `length`; infinite if the crack stops at the transition."""
    slope = np.asarray(c_p, float)
    first_rate = slope * TRANSITION_LENGTH - THRESHOLD_RATE
    last_rate = slope * np.asarray(length, float) - THRESHOLD_RATE
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(first_rate > 0, np.log(last_rate / first_rate) / slope, np.inf)


def breaking_amplitude(mean_shear: ArrayLike, mean_tension: ArrayLike) -> Floats:
    """The amplitude whose peak lies on the ellipse through the two measured static strengths."""
    left = np.maximum(1 - (np.asarray(mean_tension, float) / TENSILE_STRENGTH) ** 2, 0.0)
    return np.maximum(TORSIONAL_STRENGTH * np.sqrt(left) - np.abs(mean_shear), 0.0)


def fatigue_limit(
    mean_shear: ArrayLike = 0.0, mean_tension: ArrayLike = 0.0, strain_ratio: ArrayLike = 1.0
) -> Floats:
    """The amplitude at which stage II starts with a rate of zero."""
    needed = THRESHOLD_RATE / TRANSITION_LENGTH / (_B * hardening(strain_ratio))
    return np.maximum(needed ** (1 / _BETA) - _stage_two_mean(mean_shear, mean_tension), 0.0)
