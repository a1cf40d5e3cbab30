"""Reducing a crack growth test by ASTM E647. Rates are in m/cycle and ΔK in MPa√m."""

from typing import NamedTuple

import numpy as np

from ringfem._arrays import Floats, Indices
from ringfem._fitting.regression import fit_line
from ringfem._input.units import MM_PER_M

THRESHOLD_BAND = (1e-10, 1e-9)
"""The rates whose points define the threshold, which is the ΔK at the lower one."""
THRESHOLD_POINTS = 5
MIN_EXTENSION = 0.25
"""The least growth in mm between two readings that gives a rate rather than noise."""

ROUNDING = 1 + 1e-9
"""A rate on a bound must stay on it after a change of unit."""


class Threshold(NamedTuple):
    """`by_the_rule` is false if fewer points stand behind `delta_k` than the standard asks."""

    delta_k: float
    by_the_rule: bool


def threshold(delta_k: Floats, rate: Floats) -> Threshold | None:
    """The line of log ΔK on log da/dN in the band, read at its low end; None if not reached."""
    low, high = THRESHOLD_BAND
    band = (rate * ROUNDING >= low) & (rate <= high * ROUNDING)
    decades = np.log10(rate[band] / low)
    if len(np.unique(decades)) < 2:
        return None
    # The standard wants the points about equally spaced. Here they must cover half of the band.
    by_the_rule = len(decades) >= THRESHOLD_POINTS and np.ptp(decades) >= 0.5
    if not by_the_rule and rate.min() > low * ROUNDING:
        return None
    line = fit_line(decades, np.log10(delta_k[band]))
    return Threshold(10**line.intercept, bool(by_the_rule)) if line.slope >= -1e-12 else None


def spaced_readings(length: Floats) -> Indices:
    """The first reading, and each that is MIN_EXTENSION beyond the one taken before it."""
    taken = [0]
    for index, value in enumerate(length.tolist()):
        if (value - length[taken[-1]]) * ROUNDING >= MIN_EXTENSION:
            taken.append(index)
    return np.array(taken)


def secant_rates(cycles: Floats, length: Floats) -> tuple[Floats, Floats]:
    """The mean length in mm of each step between readings, and its rate."""
    return (length[1:] + length[:-1]) / 2, np.diff(length) / MM_PER_M / np.diff(cycles)
