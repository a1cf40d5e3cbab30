"""Murakami's √area parameter: K of a small defect from its area projected normal to the stress.

As used by Watanuki (2021) for raceway defects and by Yakura et al. for inclusions.
"""

import numpy as np
from numpy.typing import ArrayLike

from ringfem._arrays import Floats
from ringfem._input.units import MM_PER_M

SURFACE, INTERNAL = 0.65, 0.50
"""The factor M of a defect at the surface and of one inside the body."""


def stress_intensity(stress: ArrayLike, sqrt_area: ArrayLike, factor: float = SURFACE) -> Floats:
    """The greatest K along the front, M σ √(π √area), in MPa√m. σ is in MPa and √area in mm."""
    size = np.asarray(sqrt_area, float) / MM_PER_M
    return factor * np.asarray(stress, float) * np.sqrt(np.pi * size)


def of_semi_ellipse(depth: ArrayLike, length: ArrayLike) -> Floats:
    """√area of a surface defect of full length 2c, in the unit of the lengths.

    It is at most √10 × depth: K of a long, shallow defect no longer rises with its length.
    """
    a = np.asarray(depth, float)
    return np.minimum(np.sqrt(np.pi / 4 * a * np.asarray(length, float)), np.sqrt(10.0) * a)
