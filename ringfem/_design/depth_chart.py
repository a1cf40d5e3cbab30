"""The allowable depth over a second key: one search through the wall for each of its values."""

from collections.abc import Sequence
from concurrent.futures import BrokenExecutor, wait
from dataclasses import dataclass
from itertools import zip_longest
from typing import NamedTuple

import numpy as np

from ringfem._arrays import Floats
from ringfem._assessment.result import Frozen
from ringfem._case.case import Case
from ringfem._design.scan_values import DEPTH, scan_values
from ringfem._design.search import Excess, Search, of_doubt, of_growth
from ringfem._design.sweep.workers import cores, workers
from ringfem._errors import SolveError
from ringfem._progress import listening, report


@dataclass(frozen=True, eq=False)
class AllowableDepth(Frozen):
    """For each `value` of `key`: the least depth at which the crack grows, and the least that is
    no pass, with what governs there. NaN where there is none."""

    key: str
    value: Floats
    depth: Floats
    governing_depth: Floats
    governing: tuple[str | None, ...]


class Depths(NamedTuple):
    growth: float | None
    doubt: float | None
    governing: str | None
    warnings: Sequence[str]


def allowable_depth(
    case: Case, key: str, values: Sequence[float], known: dict[float, Depths], jobs: int | None
) -> tuple[AllowableDepth, list[str]]:
    """The chart and its warnings. The values that are not `known` are shared out among `jobs`."""
    rest = [value for value in values if value not in known]
    found = dict(known)
    if (count := min(jobs or cores(), len(rest))) > 1:
        shares = [rest[k::count] for k in range(count)]
        try:
            with workers(count, None, None) as (pool, _):
                tasks = [pool.submit(_quietly, case, key, share) for share in shares]
                while wait(tasks, timeout=0.2).not_done:
                    report(f"Charting the allowable depth on {count} cores")
                for task in tasks:
                    found |= task.result()
        except BrokenExecutor as error:
            raise SolveError(f"A process of the chart was lost: {error} Try --jobs 1.") from error
    else:
        found |= _searched(case, key, rest)
    growth, doubt, governing, warnings = zip(*(found[value] for value in values), strict=True)
    columns = np.array([values, growth, doubt], float)
    return AllowableDepth(key, columns[0], columns[1], columns[2], governing), [
        f"{warning} (At {key} = {value:.3g} in the chart.)"
        for value, own in zip(values, warnings, strict=True)
        for warning in own
    ]


def _quietly(case: Case, key: str, values: Sequence[float]) -> dict[float, Depths]:
    """A forked worker would otherwise write over its parent's progress display."""
    with listening(None):
        return _searched(case, key, values)


def _searched(case: Case, key: str, values: Sequence[float]) -> dict[float, Depths]:
    grid, wall = scan_values(case, DEPTH), case.bearing.wall(case.defect.ring)

    def reach(depth: float, used: float, deeper: float) -> bool:
        """K of a strip that is bent rises with √depth / ligament^1.5. That of a ring rises less,
        since its seat holds it. The map's ratio changes too, for which depth itself allows."""
        return used * deeper / depth * ((wall - depth) / (wall - deeper)) ** 1.5 < 1

    def first_depths(searches: Sequence[Search], excess: Excess) -> list[float | None]:
        # A band of residual stress can be narrower than any step, so then no depth is left out.
        skipping = reach if case.residual_stress is None else None
        # The scans go in step, and so share each mesh.
        for _ in zip_longest(*(search.scan(grid, excess, skipping) for search in searches)):
            pass
        return [search.estimate(excess) for search in searches]

    cases = [case.with_values({key: value}) for value in values]
    judged = [Search(own, DEPTH) for own in cases]
    doubts = first_depths(judged, of_doubt)
    growths = first_depths([Search(own, DEPTH, judged=False) for own in cases], of_growth)
    found = {}
    for value, search, doubt, growth in zip(values, judged, doubts, growths, strict=True):
        first = search.before(of_doubt)[1]
        warnings = () if first is None else search.points[first].judgement.warnings
        doubt = doubt if growth is None or doubt is None else min(doubt, growth)
        found[value] = Depths(growth, doubt, search.governing(), warnings)
    return found
