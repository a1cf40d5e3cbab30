"""The user's own K values on the failure map."""

import math
from dataclasses import dataclass

import numpy as np

from ringfem._assessment.criteria import Evidence, findings_of, map_cautions
from ringfem._assessment.judgement import Assessment, Caution, Criterion, judge
from ringfem._case.material import Material
from ringfem._case.material_file import MaterialSource, load_material
from ringfem._fatigue.failure_map import DATA_END, MapPlace, Verdict, assess, beyond_the_data
from ringfem._fatigue.outcomes import outcome_of
from ringfem._input.schema import Number
from ringfem._input.tables.columns import Column
from ringfem._input.tables.read import Table, TableSource, read_table
from ringfem._input.units import MPA_SQRT_M

# A bare K in the hundreds is most likely in MPa√mm, straight from a solver.
_K = Column(Number(MPA_SQRT_M, at_least=-1e6, at_most=1e6), usual=(-200, 200))
_COLUMNS = {
    "k_max": _K,
    "k_min": _K,
    "label": Column(None, aliases=("name", "test", "id"), optional=True),
    "outcome": Column(None, aliases=("result",), optional=True),
}


@dataclass(frozen=True)
class MapPoint(MapPlace):
    """A point's verdict, with its row in the table and, if it is a test, how the test ended."""

    row: int
    label: str
    outcome: Verdict | None
    assessment: Assessment
    governing: str
    headline: str
    criteria: tuple[Criterion, ...]


@dataclass(frozen=True)
class MapResult:
    """The points in the order of the table, and the material whose map they were placed on."""

    points: tuple[MapPoint, ...]
    material: Material
    warnings: tuple[str, ...]


def place_on_map(points: TableSource, *, material: MaterialSource = None) -> MapResult:
    """Give each row of `points`, with columns k_max and k_min in MPa√m, its verdict and assessment.

    The columns label and outcome are optional. `material` is a TOML file with a [material]
    table, or that table's keys; the default is SUJ2.
    """
    steel = load_material(material)
    table = read_table(points, _COLUMNS)
    table.refuse(table["k_min"] > table["k_max"], "k_min is above k_max. Are the two swapped?")
    columns = (table["k_max"].tolist(), table["k_min"].tolist(), table.rows.tolist())
    placed = tuple(
        _placed(k_max, k_min, steel, row, label, outcome)
        for k_max, k_min, row, label, outcome in zip(
            *columns, table.text("label"), _outcomes(table), strict=True
        )
    )
    return MapResult(placed, steel, (*table.warnings, *_warnings(placed, steel)))


def _placed(
    k_max: float, k_min: float, steel: Material, row: int, label: str, outcome: Verdict | None
) -> MapPoint:
    evidence, point = Evidence(k_max, k_min), assess(k_max, k_min, steel)
    cautions = list(map_cautions(evidence, steel))
    if point.verdict == "arrest" and outcome in ("growth", "fracture"):
        claim, advice = "this test cracked below the map's line", "fit this material's own map"
        cautions.append(Caution("test", "", math.inf, claim, advice))
    found = judge(findings_of(evidence, steel), cautions)
    return MapPoint(
        **vars(point),
        row=row,
        label=label,
        outcome=outcome,
        assessment=found.assessment,
        governing=found.governing,
        headline=found.headline,
        criteria=found.criteria,
    )


def _outcomes(table: Table) -> list[Verdict | None]:
    words = table.text("outcome")
    outcomes = [outcome_of(word) for word in words]
    table.refuse(
        np.array([bool(w.strip("-–— ")) and not o for w, o in zip(words, outcomes, strict=True)]),
        "the outcome must be empty, arrest (unbroken), growth (crack grew) or fracture (broken).",
    )
    return outcomes


def _warnings(points: tuple[MapPoint, ...], material: Material) -> list[str]:
    beyond = [(p.row, text) for p in points if (text := beyond_the_data(p, material))]
    warnings = [f"Row {row}: {text}" for row, text in beyond[:3]]
    if len(beyond) > 3:
        warnings.append(f"Beyond 1 - R = {DATA_END:g} lie {len(beyond)} points in all.")
    missed = [
        p.row for p in points if p.verdict == "arrest" and p.outcome in ("growth", "fracture")
    ]
    if missed:
        warnings.append(
            f"The map says arrest, but the test cracked, in row {', '.join(map(str, missed))}. "
            "This map is not safe for that material."
        )
    return warnings
