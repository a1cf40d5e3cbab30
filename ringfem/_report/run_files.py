"""The files of `ringfem run --out`."""

from pathlib import Path

from ringfem._assessment.accuracy import POOR_RESIDUAL, POOR_SPREAD
from ringfem._assessment.field import Field, field_at_k_max
from ringfem._assessment.result import Result
from ringfem._fatigue.failure_map import assess
from ringfem._input.units import DEGREE, MM, MPA, MPA_SQRT_M
from ringfem._mesh.write import write_mesh
from ringfem._output import column_title, to_json, write_csv, write_text
from ringfem._report import wording
from ringfem._report.curves import (
    criteria_figure,
    k_angle_figure,
    root_stress_figure,
    surface_stress_figure,
)
from ringfem._report.drawing import case_figure
from ringfem._report.failure_map import failure_map_figure
from ringfem._report.page import Page, Picture, write_page
from ringfem._report.stress_picture import stress_figure


def write_run(result: Result, folder: Path) -> None:
    """Write report.html, result.json, the curves as CSV, the figures, and ring.vtu."""
    field = field_at_k_max(result)
    page, tables = _page(result, field), _tables(result)
    write_page(page, folder)
    if "defect_stress" not in tables:
        # Those of an earlier case would pass for this one's.
        for suffix in (".csv", ".png"):
            (folder / f"defect_stress{suffix}").unlink(missing_ok=True)
    for name, columns in tables.items():
        header = [column_title(*key) for key in columns]
        write_csv(folder / f"{name}.csv", header, zip(*columns.values(), strict=True))
    names = ("displacement", "hoop_stress", "radial_stress", "shear_stress", "seat_force")
    write_mesh(field.mesh, folder / "ring.vtu", {name: getattr(field, name) for name in names})
    write_text(folder / "result.json", to_json(result))


def _page(result: Result, field: Field) -> Page:
    checks = (
        ("Spread of K between the integration domains", result.domain_spread, POOR_SPREAD),
        ("K against the J-integral", result.j_mismatch, POOR_SPREAD),
        ("Equilibrium residual", result.equilibrium_residual, POOR_RESIDUAL),
    )
    accuracy = [
        [name, f"{value:.1e}", f"{limit:.0e}", "good" if value <= limit else "poor"]
        for name, value, limit in checks
        if value is not None
    ]
    return Page(
        title="Crack analysis of a bearing ring",
        case=result.case,
        assessment=result.assessment,
        banner=wording.assessment_title(result.assessment, result.governing),
        lines=[result.headline],
        doubts=result._judgement.doubts,
        warnings=result.warnings,
        pictures=_pictures(result, field),
        numbers=[
            *wording.key_rows(result),
            *wording.detail_rows(result),
            ("Unknowns of the mesh", f"{result.unknowns:,}"),
        ],
        tables={
            wording.CRITERIA: wording.criteria_rows(result.criteria),
            "Accuracy checks": [["Check", "Relative error", "Limit", "Result"], *accuracy],
        },
    )


def _pictures(result: Result, field: Field) -> dict[str, Picture]:
    case = result.case
    point = assess(result.k_max, result.k_min_nominal, case.material)
    pictures = {
        "case": (
            case_figure(result),
            f"A {wording.describe_defect(case)}. The roller loads are those with a roller on the "
            "defect.",
        ),
        "criteria": (criteria_figure(result._judgement), wording.CRITERIA_CAPTION),
        "k_angle": (
            k_angle_figure(result),
            "K_I opens the crack and K_II shears it. Each is drawn against its own threshold.",
        ),
        "failure_map": (
            failure_map_figure(case.material, [point], assessments=[result.assessment]),
            f"Verdict: {result.verdict}. {wording.verdict_sentence(result)} The map knows only "
            "mode I; the point has the color of the whole assessment.",
        ),
        "hoop_stress": (
            stress_figure(field, case.defect.depth),
            "The deformed ring at the position of K_max, turned so that the defect is at the "
            "bottom. Red is tension.",
        ),
    }
    if result.surface_defect is not None:
        figure = surface_stress_figure(result.surface_defect, case.defect.depth)
        pictures["defect_stress"] = (
            figure,
            "The stress from which K follows, residual stress included.",
        )
    if result.slit is not None:
        figure = root_stress_figure(result.slit)
        pictures["defect_stress"] = figure, "The extremes along the slit's root."
    return pictures


def _tables(result: Result) -> dict[str, dict[tuple[str, str], list[float]]]:
    """Each table's columns by name and unit. Those that this case does not have are left out."""
    k_angle = [(result, "angle", DEGREE), (result, "k_i", MPA_SQRT_M), (result, "k_ii", MPA_SQRT_M)]
    tables: dict[str, list[tuple[object, str, str]]] = {"k_angle": [*k_angle]}
    if result.revolution is not None:
        tables["k_angle"] += [(result, "roller_angle", DEGREE), (result, "revolution", "")]
    if (surface := result.surface_defect) is not None:
        tables["k_angle"] += [(surface, name, MPA_SQRT_M) for name in ("k_deepest", "k_surface")]
        stresses = [(surface, f"hoop_stress_at_k_{extreme}", MPA) for extreme in ("max", "min")]
        tables["defect_stress"] = [(surface, "depth", MM), *stresses]
    if (slit := result.slit) is not None:
        along = [(slit, f"stress_{name}", MPA) for name in ("max", "min", "range")]
        tables["defect_stress"] = [(slit, "angle", DEGREE), *along, (slit, "stress_ratio", "")]
    return {
        table: {
            (name, unit): getattr(owner, name).tolist()
            for owner, name, unit in columns
            if getattr(owner, name) is not None
        }
        for table, columns in tables.items()
    }
