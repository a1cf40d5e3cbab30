"""The first value of a key at which a case stops being safe, by either of two measures."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from scipy.optimize import brentq, minimize_scalar

from ringfem._assessment.analyze import analyze
from ringfem._assessment.cautions import unstated
from ringfem._assessment.judgement import Judgement
from ringfem._case.case import Case, value_of

_NEAR_MISS = 0.8
"""A scanned peak above this share of its limit is searched for a crossing between the points."""
_TOLERANCE = 1e-3
"""Of the limit. K itself changes by about as much from one mesh to the next."""


@dataclass(frozen=True)
class Point:
    """What a search keeps of a solved case."""

    utilization: float
    grows: bool
    judgement: Judgement


Excess = Callable[[Point], float]
"""Positive exactly where a limit is passed, and never zero."""


def of_growth(point: Point) -> float:
    return (1 if point.grows else -1) * max(abs(point.utilization - 1), 1e-300)


def of_doubt(point: Point) -> float:
    return point.judgement.excess


class Search:
    """K is not monotonic: a deep crack may be safe where a shallower one grows. So values are
    scanned in order, and only the first crossing is refined."""

    def __init__(self, case: Case, key: str, downward: bool = False) -> None:
        self.case, self.key, self._downward = case, key, downward
        self.points: dict[float, Point] = {}

    def point(self, value: float) -> Point:
        if value not in self.points:
            self.points[value] = _solved(self.case.with_values({self.key: value}))
        return self.points[value]

    def as_it_is(self) -> Point:
        """The case itself. To state a key that it leaves open would remove the doubt about that."""
        known = self.points.get(value_of(self.case, self.key))
        return _solved(self.case) if known is None or self.key in unstated(self.case) else known

    def limits(self, grid: Sequence[float]) -> tuple[float | None, float | None]:
        """Where the assessment stops being a pass, and where the crack starts to grow."""
        growth = self._first_crossing(grid, of_growth)
        return self._first_crossing(grid, of_doubt), growth

    def before(self, excess: Excess) -> tuple[list[float], float | None]:
        """The solved values before the first that is past the limit, and that one."""
        values = sorted(map(float, self.points), reverse=self._downward)
        first = next((k for k, value in enumerate(values) if excess(self.points[value]) > 0), None)
        return values[:first], None if first is None else values[first]

    def _first_crossing(self, grid: Sequence[float], excess: Excess) -> float | None:
        def at(value: float) -> float:
            return excess(self.point(value))

        for count, value in enumerate(grid, start=1):
            if at(value) > 0 or _peaks_above_zero(at, grid[:count][-3:]):
                break
        safe, past = self.before(excess)
        if safe and past is not None:
            brentq(at, safe[-1], past, xtol=1e-6 * abs(past - safe[-1]), rtol=_TOLERANCE)
        return self.before(excess)[1]


def _solved(case: Case) -> Point:
    result = analyze(case)
    return Point(result.utilization, result.verdict != "arrest", result._judgement)


def _peaks_above_zero(excess: Callable[[float], float], values: Sequence[float]) -> bool:
    if len(values) < 3:
        return False
    first, middle, last = map(excess, values)
    if middle < max(first, last, _NEAR_MISS - 1):
        return False
    bounds, options = sorted(values[::2]), {"xatol": 0.02 * abs(values[2] - values[0])}
    return bool(minimize_scalar(lambda v: -excess(v), bounds=bounds, options=options).fun < 0)
