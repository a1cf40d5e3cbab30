"""Interpolation in a grid of cases, one key after the other."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.interpolate import CubicSpline, PchipInterpolator

from ringfem._arrays import Floats
from ringfem._case.case import case_keys, unit_of
from ringfem._design.sweep.columns import VALUES
from ringfem._errors import InputError
from ringfem._input.schema import show
from ringfem._input.units import MPA_SQRT_M, to_number


@dataclass(frozen=True)
class Stencil:
    """The grid points around a value: their indices, and their offsets from it in rising order."""

    indices: Sequence[int]
    offsets: Floats
    scales: Floats | None = None
    """For K over the depth: what takes each grid point's K to the wanted depth if K ∝ √depth."""


def stencil(key: str, values: tuple[Any, ...], point: Mapping[str, Any], column: str) -> Stencil:
    if key not in point and len(values) > 1:
        raise InputError(f"{key} is missing; the table needs a value for each swept key.")
    wanted, number = point.get(key, values[0]), case_keys().get(key)
    if number is not None:
        try:
            wanted = to_number(wanted, unit_of(key))
        except ValueError as error:
            raise InputError(f"{key} = {show(wanted)} {error}.") from None
        wanted = next((v for v in values if math.isclose(v, wanted, rel_tol=1e-11)), wanted)
    if wanted in values:
        return Stencil([values.index(wanted)], np.zeros(1))
    if number is None or number.whole:
        raise InputError(f"{key} = {show(wanted)} is not in the table, which has {show(values)}.")
    if not min(values) < wanted < max(values):
        raise InputError(
            f"{key} = {wanted:g} is outside the table, which runs from {min(values):g} to "
            f"{max(values):g}. K is not extrapolated."
        )
    order = np.argsort(values)
    above = int(np.searchsorted(np.array(values)[order], wanted))
    near = order[max(above - 3, 0) : above + 3]
    grid = np.array(values)[near]
    smooth = key == "defect.depth" and VALUES[column] == MPA_SQRT_M and grid.min() > 0
    return Stencil(near.tolist(), grid - wanted, np.sqrt(wanted / grid) if smooth else None)


def between(
    values_of: Callable[[tuple[int, ...]], Floats],
    stencils: Sequence[Stencil],
    fixed: tuple[int, ...] = (),
) -> Floats:
    """Interpolate a vector that each grid point has. NaN if a nearest neighbor lacks it."""
    if not stencils:
        return values_of(fixed)
    own = stencils[0]
    found = np.array([between(values_of, stencils[1:], (*fixed, k)) for k in own.indices])
    if len(found) == 1:
        return found[0]
    above, known = np.searchsorted(own.offsets, 0.0), np.isfinite(found).all(axis=1)
    if not (known[above - 1] and known[above]):
        return np.full_like(found[0], np.nan)
    if own.scales is not None:
        return CubicSpline(own.offsets[known], (found * own.scales[:, None])[known])(0.0)
    # Elsewhere there are bends, as contact or closure changes, and a spline would overshoot.
    return PchipInterpolator(own.offsets[known], found[known])(0.0)
