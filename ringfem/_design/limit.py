"""The least value of a key at which the crack grows."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq, minimize_scalar

from ringfem._arrays import Floats
from ringfem._assessment.analyze import analyze, require_case
from ringfem._assessment.cautions import UNSAFE, each_kind_once
from ringfem._assessment.result import Frozen, Result
from ringfem._case.case import Case, case_keys, unit_of, value_of
from ringfem._design.scan_values import DEPTH, chart_values, scan_values

_NEAR_MISS = 0.8
"""A peak of the scanned utilization above this is searched for a crossing between the points."""
_TOLERANCE = 1e-3
"""Of the limit. K itself changes by about as much from one mesh to the next."""


@dataclass(frozen=True, eq=False)
class AllowableDepth(Frozen):
    """The least depth at which the crack grows, for each `value` of `key`; NaN if there is none."""

    key: str
    value: Floats
    depth: Floats


@dataclass(frozen=True, eq=False)
class Limit(Frozen):
    """`limit` is None if the crack grows nowhere from `lower` to `upper`."""

    key: str
    limit: float | None
    unit: str
    lower: float
    upper: float
    downward: bool
    value: Floats
    """The values that were solved, with their `utilization`."""
    utilization: Floats
    allowable_depth: AllowableDepth | None
    warnings: tuple[str, ...]
    case: Case


def limit(
    case: Case,
    vary: str,
    *,
    lower: float | str | None = None,
    upper: float | str | None = None,
    downward: bool = False,
    over: str | None = None,
) -> Limit:
    """Raise the key `vary`, or lower it if `downward`, until the verdict is no longer arrest.

    Gap, interference, depth and load have a range of their own; other keys need `lower` and
    `upper`. With `over`, also find the allowable depth for several values of that key.
    """
    require_case(case)
    single = case.with_values({"sweep": None})
    grid = scan_values(single, vary, lower, upper, downward)
    others = None if over is None else chart_values(case, over)
    search = _Search(single, vary, downward)
    (found,) = _first_crossings([search], grid)
    warnings, own = search.notes(found), value_of(case, vary)
    if found == grid[0]:
        warnings.insert(
            0, f"The crack grows already at {vary} = {found:g}, where the search starts."
        )
    if (
        own is not None
        and not min(grid) <= own <= max(grid)
        and analyze(single).verdict != "arrest"
    ):
        warnings.insert(
            0,
            f"The crack grows at the case's own {vary} = {own:g}, outside the search. "
            "Give other bounds, or search downward.",
        )
    chart = None
    if over is not None and others is not None:
        searches = [_Search(single.with_values({over: value}), DEPTH) for value in others]
        depths = _first_crossings(searches, scan_values(single, DEPTH))
        chart = AllowableDepth(over, np.array(others, float), np.array(depths, float))
        for value, its, depth in zip(others, searches, depths, strict=True):
            warnings += [
                f"{note} (At {over} = {value:.3g} in the chart.)" for note in its.notes(depth)
            ]

    values = sorted(search.results)
    return Limit(
        key=vary,
        limit=found,
        unit=unit_of(vary),
        lower=min(grid),
        upper=max(grid),
        downward=downward,
        value=np.array(values),
        utilization=np.array([search.results[value].utilization for value in values]),
        allowable_depth=chart,
        warnings=each_kind_once(warnings),
        case=case,
    )


def second_key(case: Case, vary: str) -> str:
    """The key over which to chart the allowable depth if the user names none."""
    swept = [k for k in case.sweep or () if k != DEPTH and case_keys()[k] is not None]
    fit = "housing.gap" if case.defect.ring == "outer" else "shaft.interference"
    return vary if vary != DEPTH else swept[0] if swept else fit


class _Search:
    def __init__(self, case: Case, key: str, downward: bool = False) -> None:
        self._case, self._key, self._downward = case, key, downward
        self.results: dict[float, Result] = {}

    def excess(self, value: float) -> float:
        """Utilization less one: positive exactly where the crack grows."""
        if value not in self.results:
            self.results[value] = analyze(self._case.with_values({self._key: value}))
        result = self.results[value]
        # The verdict decides a tie, and the root finder never meets a zero.
        sign = -1 if result.verdict == "arrest" else 1
        return sign * max(abs(result.utilization - 1), 1e-300)

    def step(self, scanned: Sequence[float]) -> float | None:
        """Go on to the last of the scanned values; return the first crossing if it is behind."""
        *before, value = scanned[-3:]
        if self.excess(value) < 0:
            if len(before) < 2:
                return None
            first, middle, last = map(self.excess, scanned[-3:])
            if middle < max(first, last, _NEAR_MISS - 1):
                return None
            bounds, options = sorted((before[0], value)), {"xatol": 0.02 * abs(value - before[0])}
            peak = minimize_scalar(lambda v: -self.excess(v), bounds=bounds, options=options)
            if peak.fun > 0:
                return None
        safe, grown = self._up_to_growth()
        if safe and grown is not None:
            brentq(self.excess, safe[-1], grown, xtol=1e-6 * abs(grown - safe[-1]), rtol=_TOLERANCE)
        return self._up_to_growth()[1]

    def notes(self, crossing: float | None) -> list[str]:
        """The warnings at the crossing, or else of the case that came nearest to one; and those
        that cast doubt on a value before it."""
        nearest = max(self.results, key=self.excess) if crossing is None else crossing
        doubts = [
            f"{warning} (At {self._key} = {value:.3g}.)"
            for value in self._up_to_growth()[0]
            for warning in self.results[value].warnings
            if warning.startswith(UNSAFE)
        ]
        return [*doubts, *self.results[nearest].warnings]

    def _up_to_growth(self) -> tuple[list[float], float | None]:
        """The solved values before the first at which the crack grows, and that one."""
        values = sorted(map(float, self.results), reverse=self._downward)
        first = next((k for k, value in enumerate(values) if self.excess(value) > 0), None)
        return values[:first], None if first is None else values[first]


def _first_crossings(searches: Sequence[_Search], grid: Sequence[float]) -> list[float | None]:
    """K is not monotonic, so scan. The searches go in step, and so share each mesh."""
    found: list[float | None] = [None] * len(searches)
    for count in range(1, len(grid) + 1):
        open_ones = [k for k, crossing in enumerate(found) if crossing is None]
        for k in open_ones:
            searches[k].excess(grid[count - 1])
        for k in open_ones:
            found[k] = searches[k].step(grid[:count])
    return found
