"""The least-squares straight line behind the fits."""

import math
from typing import NamedTuple

import numpy as np

from ringfem._arrays import Floats


class Line(NamedTuple):
    """y = intercept + slope x. The slope's standard error is NaN for only two points."""

    intercept: float
    slope: float
    slope_error: float
    residuals: Floats


def fit_line(x: Floats, y: Floats) -> Line:
    """Needs at least two different x."""
    dx = x - x.mean()
    slope = float(dx @ y / (dx @ dx))
    intercept = float(y.mean() - slope * x.mean())
    residuals = y - intercept - slope * x
    variance = residuals @ residuals / (len(x) - 2) if len(x) > 2 else math.nan
    return Line(intercept, slope, float(np.sqrt(variance / (dx @ dx))), residuals)
