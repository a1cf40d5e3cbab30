"""A case's corners: each end of its tolerances, under the load that is worst there."""

from collections.abc import Sequence
from typing import Any

from ringfem._assessment.cautions import each_kind_once
from ringfem._assessment.judgement import ASSESSMENTS
from ringfem._assessment.result import Corner, Result
from ringfem._bearing.duty_rows import worst_rows
from ringfem._bearing.operating import Operation, operation, settled, tolerances_of
from ringfem._case.case import Case

_VERDICTS = ("arrest", "growth", "fracture")


def operations_of(case: Case) -> list[Operation]:
    rows = worst_rows(case)
    return [operation(case, tolerance, *row) for tolerance in tolerances_of(case) for row in rows]


def running_cases(case: Case) -> list[Case]:
    """Those that a ring is solved for."""
    return [settled(case, at) for at in operations_of(case)] if case._in_service else [case]


def severity(result: Result) -> tuple[int, int, float]:
    """A crack that grows is ranked by how fast, and any other by its nearest limit."""
    measure = result._judgement.excess if result.verdict == "arrest" else result.utilization
    return ASSESSMENTS.index(result.assessment), _VERDICTS.index(result.verdict), measure


def corner_of(at: Operation, result: Result) -> Corner:
    shown = ("assessment", "governing", "verdict", "k_max", "k_min", "utilization")
    numbers: dict[str, Any] = {name: getattr(result, name) for name in shown}
    return Corner(
        at.tolerance.name,
        at.radial,
        at.speed,
        at.shaft_interference,
        at.housing_gap,
        at.clearance,
        **numbers,
    )


def all_warnings(
    own: Sequence[str], others: Sequence[tuple[str, Sequence[str]]]
) -> tuple[str, ...]:
    """The deciding corner's, and each kind that only another corner has, with that one's name."""
    named = (f"{text} (At the corner: {name}.)" for name, warnings in others for text in warnings)
    return each_kind_once([*own, *named])
