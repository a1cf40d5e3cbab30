"""The allowable depth over a second key: one search through the wall for each of its values."""

import math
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
from ringfem._design.search import Search, of_doubt, of_growth
from ringfem._design.sweep.workers import cores, workers
from ringfem._errors import SolveError
from ringfem._progress import listening, report

_CALM = 0.7
"""Between two depths that use less than this of a limit, the scan leaves out the one between."""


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
    grid = scan_values(case, DEPTH)
    # A band of residual stress can be narrower than any step, so then no depth is left out.
    calm = _CALM - 1 if case.residual_stress is None else -math.inf
    searches = {value: Search(case.with_values({key: value}), DEPTH) for value in values}
    scans = [
        s.scan(grid, excess, calm) for s in searches.values() for excess in (of_growth, of_doubt)
    ]
    # The scans go in step, and so share each mesh.
    for _ in zip_longest(*scans):
        pass
    found = {}
    for value, search in searches.items():
        growth, doubt = search.estimate(of_growth), search.estimate(of_doubt)
        at_the_limit = search.before(of_growth)[1]
        warnings = () if at_the_limit is None else search.points[at_the_limit].judgement.warnings
        if growth is not None and doubt is not None:
            doubt = min(doubt, growth)
        found[value] = Depths(growth, doubt, search.governing(), warnings)
    return found
