"""Gumbel's distribution of the largest inclusion in an inspected area.

F(x) = exp(−exp(−y)), with the reduced variate y = (x − location) / scale.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ringfem._arrays import Floats


class Gumbel(NamedTuple):
    """A distribution fitted to `samples` maxima."""

    location: float
    scale: float
    samples: int

    def size(self, variate: ArrayLike) -> Floats:
        return self.location + self.scale * np.asarray(variate, float)

    def standard_error(self, variate: ArrayLike) -> Floats:
        """Of `size`, from the inverse Fisher information of the two estimates."""
        y = np.asarray(variate, float)
        variance = 1 + 6 / np.pi**2 * (y + 1 - np.euler_gamma) ** 2
        return self.scale * np.sqrt(variance / self.samples)

    def chance_of_exceeding(self, size: float, areas: int) -> float:
        """That the largest inclusion in so many areas is larger than `size`."""
        return float(-np.expm1(-areas * np.exp(-(size - self.location) / self.scale)))


def fit_gumbel(maxima: Floats) -> Gumbel:
    """By maximum likelihood. Needs at least two different values."""
    from scipy.stats import gumbel_r  # slow to import, and only this fit needs it

    # The root finder's tolerance is absolute, so it gets numbers of order one.
    center, spread = maxima.mean(), maxima.std()
    location, scale = gumbel_r.fit((maxima - center) / spread)
    return Gumbel(float(center + spread * location), float(spread * scale), len(maxima))


def reduced_variate(return_period: ArrayLike) -> Floats:
    """y of the size that is exceeded in one of `return_period` areas."""
    return -np.log(-np.log1p(-1 / np.asarray(return_period, float)))


def plotting_positions(count: int) -> Floats:
    """y of sorted maxima, from the mean rank j / (n + 1)."""
    return -np.log(-np.log(np.arange(1, count + 1) / (count + 1)))
