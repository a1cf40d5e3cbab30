"""`ringfem map`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ringfem._cli.console import JsonFlag, OutOption, aligned, emit
from ringfem._cli.method_options import fixed, write_result

if TYPE_CHECKING:
    from ringfem._assessment.map_points import MapResult

EXAMPLE = "Example: ringfem map studies/data/ring_tests.csv --out map"


def command(
    points: Annotated[
        Path, typer.Argument(help="Table with k_max and k_min; optional: label, outcome.")
    ],
    case: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="TOML file whose [material] replaces SUJ2."),
    ] = None,
    settings: Annotated[
        list[str] | None,
        typer.Option("--set", metavar="KEY=VALUE", help="Override a key: material.threshold=3."),
    ] = None,
    out: OutOption = None,
    as_json: JsonFlag = False,
) -> None:
    """Place your own K values on the failure map."""
    from ringfem._assessment.map_points import place_on_map
    from ringfem._case.material_file import load_material
    from ringfem._input.toml_file import parse_setting

    material = load_material(case, dict(map(parse_setting, settings or ())))
    result = place_on_map(points, material=material)
    if out:
        from ringfem._report.failure_map import failure_map_figure

        labels, outcomes = [p.label for p in result.points], [p.outcome for p in result.points]
        figure = failure_map_figure(material, result.points, labels=labels, outcomes=outcomes)
        write_result(out, result, failure_map=figure)
    emit(result, _summary(result), as_json)


def _summary(result: "MapResult") -> str:
    tested = any(point.outcome for point in result.points)
    rows = [
        ["Point", "K_max", "K_min", "R", "Threshold", "Utilization", "Verdict", "Test" * tested]
    ]
    for p in result.points:
        values = (p.k_max, p.k_min, p.stress_ratio, p.k_max_threshold, p.utilization)
        rows.append([p.label or f"row {p.row}", *map(fixed, values), p.verdict, p.outcome or ""])
    return f"Failure map of {result.material.name}, K in MPa√m\n{aligned(rows)}"
