"""Diameter and torsional vibration limits of a ship's intermediate shaft.

The formulas of IACS UR M68 as quoted by Ikegami, Takaoka, Tamura, Fujitsuna and Iguchi; c_D is
that of Lloyd's Register's matching rule. Lengths are in mm, stresses in MPa, power in kW and
speed in rpm. `strength` is the tensile strength σ_B that counts.
"""

import numpy as np
from numpy.typing import ArrayLike

from ringfem._arrays import Floats

MAX_STRENGTH, APPENDIX_I_STRENGTH = 800.0, 950.0
"""σ_B of alloy steel counts up to the first, and under Appendix I below the second."""
MAX_SPEED_RATIO = 1.05
PLAIN_SCF = 1.45
"""The stress concentration factor at which c_K is 1."""
TRANSIENT_CYCLES, CONTINUOUS_CYCLES = 10**4.5, 1e7


def solid_diameter(
    power: ArrayLike, speed: ArrayLike, strength: ArrayLike, factor: ArrayLike = 100.0
) -> Floats:
    """Eq. (1) without a bore. `factor` is F k."""
    torque = np.asarray(power, float) / np.asarray(speed, float)
    return np.asarray(factor, float) * np.cbrt(torque * 560 / (np.asarray(strength, float) + 160))


def hollow_diameter(solid: ArrayLike, bore: ArrayLike, outside: ArrayLike) -> Floats:
    """Eq. (1) for a shaft whose outside diameter is known."""
    ratio = np.asarray(bore, float) / np.asarray(outside, float)
    return np.asarray(solid, float) / np.cbrt(1 - ratio**4)


def least_hollow_diameter(solid: ArrayLike, bore: ArrayLike) -> Floats:
    """The outside diameter that just meets eq. (1): the root of d⁴ = solid³ d + bore⁴."""
    cube, fourth = np.asarray(solid, float) ** 3, np.asarray(bore, float) ** 4
    diameter = np.asarray(solid, float) + np.asarray(bore, float)
    for _ in range(30):  # each pass cuts the error to a quarter or less
        diameter = (cube * diameter + fourth) ** 0.25
    return diameter


def form_factor(scf: ArrayLike) -> Floats:
    """c_K, eq. (4)."""
    return PLAIN_SCF / np.asarray(scf, float)


def size_factor(diameter: ArrayLike) -> Floats:
    """c_D."""
    return 0.35 + 0.93 * np.asarray(diameter, float) ** -0.2


def continuous_limit(
    strength: ArrayLike, diameter: ArrayLike, scf: ArrayLike, speed_ratio: ArrayLike
) -> Floats:
    """τ_C, eq. (2). At a speed ratio of 0.9 the parabola has fallen to the constant 1.38."""
    speed_factor = 3 - 2 * np.minimum(np.asarray(speed_ratio, float), 0.9) ** 2
    basic = (np.asarray(strength, float) + 160) / 18
    return basic * form_factor(scf) * size_factor(diameter) * speed_factor


def transient_limit(continuous: ArrayLike, scf: ArrayLike) -> Floats:
    """τ_T, eq. (3)."""
    return 1.7 * np.asarray(continuous, float) / np.sqrt(form_factor(scf))


def appendix_line(
    cycles: ArrayLike, strength: ArrayLike, diameter: ArrayLike, scf: ArrayLike
) -> Floats:
    """The S–N line that torsion tests must clear: from τ_T to τ_C, both at rest, then level.

    The paper does not name the stress axis. A linear one gives the higher, stricter line.
    """
    tau_c = continuous_limit(strength, diameter, scf, 0.0)
    before_the_end = np.log(CONTINUOUS_CYCLES / np.minimum(cycles, CONTINUOUS_CYCLES))
    share = before_the_end / np.log(CONTINUOUS_CYCLES / TRANSIENT_CYCLES)
    return tau_c + share * (transient_limit(tau_c, scf) - tau_c)
