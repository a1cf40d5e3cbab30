"""Elliptical cracks inside an infinite body. K is in MPa√m per MPa, and lengths in mm."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ellipe

from ringfem._arrays import Floats
from ringfem._input.units import MM_PER_M


def ellipse(a: float, c: float, t: ArrayLike) -> Floats:
    """K_I under tension, at the point (c sin t, a cos t) of the front (Irwin 1962)."""
    shape = (np.cos(t) ** 2 + (a / c * np.sin(t)) ** 2) ** 0.25
    return np.sqrt(np.pi * a / MM_PER_M) / ellipe(1 - (a / c) ** 2) * shape


def sheared_penny(a: float, poissons_ratio: float) -> tuple[float, float]:
    """The amplitudes of K_II and K_III around a circular crack (Kassir and Sih 1966)."""
    sliding = float(4 * np.sqrt(a / MM_PER_M / np.pi) / (2 - poissons_ratio))
    return sliding, (1 - poissons_ratio) * sliding
