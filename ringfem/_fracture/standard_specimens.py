"""K of the specimens of ASTM E647 and E399: K = P f(a/W) / (B √W)."""

from collections.abc import Callable
from typing import Literal, NamedTuple

import numpy as np
from numpy.polynomial import Polynomial
from numpy.typing import ArrayLike

from ringfem._arrays import Floats
from ringfem._input.units import SQRT_MM_PER_SQRT_M

Geometry = Literal["ct", "mt", "seb"]


def _compact(x: Floats) -> Floats:
    return (2 + x) / (1 - x) ** 1.5 * Polynomial([0.886, 4.64, -13.32, 14.72, -5.6])(x)


def _middle_tension(x: Floats) -> Floats:
    """The secant formula. a is half the crack's length and W the whole width."""
    return np.sqrt(np.pi * x / np.cos(np.pi * x))


def _bend(x: Floats) -> Floats:
    """Three-point bending over a span of four widths."""
    bracket = 1.99 - x * (1 - x) * (2.15 - 3.93 * x + 2.7 * x**2)
    return 6 * np.sqrt(x) * bracket / ((1 + 2 * x) * (1 - x) ** 1.5)


class Specimen(NamedTuple):
    """`valid` is the range of a/W in which `shape`, the function f, holds."""

    shape: Callable[[Floats], Floats]
    valid: tuple[float, float]


SPECIMENS: dict[Geometry, Specimen] = {
    "ct": Specimen(_compact, (0.2, 0.975)),
    "mt": Specimen(_middle_tension, (0.0, 0.475)),
    "seb": Specimen(_bend, (0.0, 0.975)),
}


def stress_intensity(
    geometry: Geometry, load: ArrayLike, crack_length: ArrayLike, width: float, thickness: float
) -> Floats:
    """K in MPa√m, from the load in N and lengths in mm."""
    shape = SPECIMENS[geometry].shape(np.asarray(crack_length, float) / width)
    return np.asarray(load, float) * shape / (thickness * np.sqrt(width)) / SQRT_MM_PER_SQRT_M
