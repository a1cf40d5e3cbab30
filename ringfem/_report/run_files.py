"""The files of `ringfem run --out`."""

import io
from pathlib import Path

from matplotlib.figure import Figure

from ringfem._assessment.field import Field, field_at_k_max
from ringfem._assessment.result import Result
from ringfem._fatigue.failure_map import assess
from ringfem._input.units import DEGREE, MM, MPA, MPA_SQRT_M
from ringfem._mesh.write import write_mesh
from ringfem._output import column_title, replacing, to_json, write_csv, write_text
from ringfem._report.curves import k_angle_figure, root_stress_figure, surface_stress_figure
from ringfem._report.drawing import case_figure
from ringfem._report.failure_map import failure_map_figure
from ringfem._report.page import report_page
from ringfem._report.stress_picture import stress_figure


def write_run(result: Result, folder: Path) -> None:
    """Write report.html, result.json, the curves as CSV, the figures, and ring.vtu."""
    field = field_at_k_max(result)
    # Everything is drawn before anything is written.
    pictures = {name: _png(figure) for name, figure in _figures(result, field).items()}
    page, tables = report_page(result, pictures), _tables(result)
    if "defect_stress" not in tables:
        # Those of an earlier case would pass for this one's.
        for suffix in (".csv", ".png"):
            (folder / f"defect_stress{suffix}").unlink(missing_ok=True)
    for name, png in pictures.items():
        with replacing(folder / f"{name}.png") as scratch:
            scratch.write_bytes(png)
    for name, columns in tables.items():
        header = [column_title(*key) for key in columns]
        write_csv(folder / f"{name}.csv", header, zip(*columns.values(), strict=True))
    names = ("displacement", "hoop_stress", "radial_stress", "shear_stress", "seat_force")
    write_mesh(field.mesh, folder / "ring.vtu", {name: getattr(field, name) for name in names})
    write_text(folder / "report.html", page)
    write_text(folder / "result.json", to_json(result))


def _figures(result: Result, field: Field) -> dict[str, Figure]:
    case = result.case
    point = assess(result.k_max, result.k_min_nominal, case.material)
    figures = {
        "case": case_figure(result),
        "k_angle": k_angle_figure(result),
        "failure_map": failure_map_figure(case.material, [point]),
        "hoop_stress": stress_figure(field, case.defect.depth),
    }
    if result.surface_defect is not None:
        figures["defect_stress"] = surface_stress_figure(result.surface_defect, case.defect.depth)
    if result.slit is not None:
        figures["defect_stress"] = root_stress_figure(result.slit)
    return figures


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


def _png(figure: Figure) -> bytes:
    buffer = io.BytesIO()
    figure.savefig(buffer, format="png", dpi=150, metadata={"Software": None})
    return buffer.getvalue()
