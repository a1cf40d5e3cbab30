"""What `--out` writes for each kind of result."""

import os
from pathlib import Path

import numpy as np

from ringfem._assessment.result import Result
from ringfem._case.case import unit_of
from ringfem._design.limit import Limit
from ringfem._design.sweep.chart_slice import chart_slice
from ringfem._design.sweep.run import Sweep
from ringfem._errors import InputError
from ringfem._input.units import MM, MPA_SQRT_M
from ringfem._life.life import Life
from ringfem._output import check_folder, column_title, to_json, write_csv, write_text
from ringfem._report import design_charts
from ringfem._report.failure_map import failure_map_figure
from ringfem._report.figures import save
from ringfem._report.life import depth_figure


def write_report(result: Result | Sweep | Limit | Life, folder: str | os.PathLike[str]) -> None:
    """Write the files of `--out` for a result of `analyze`, `sweep`, `limit` or `life`."""
    folder = Path(folder)
    check_folder(folder)
    if isinstance(result, Result):
        from ringfem._report.run_files import write_run

        write_run(result, folder)
    elif isinstance(result, Sweep):
        part = chart_slice(result)
        save(design_charts.k_chart(part), folder / "k_chart.png")
        save(design_charts.utilization_chart(part), folder / "utilization.png")
    elif isinstance(result, Limit):
        _write_limit(result, folder)
    elif isinstance(result, Life):
        _write_life(result, folder)
    else:
        raise InputError(f"There is no report for a {type(result).__name__}.")


def _write_limit(limit: Limit, folder: Path) -> None:
    save(design_charts.search_chart(limit), folder / "search.png")
    if (chart := limit.allowable_depth) is not None:
        save(design_charts.allowable_depth_chart(chart, limit), folder / "allowable_depth.png")
        header = [column_title(chart.key, unit_of(chart.key)), column_title("defect.depth", MM)]
        rows = zip(chart.value.tolist(), chart.depth.tolist(), strict=True)
        write_csv(folder / "allowable_depth.csv", header, rows)
    write_text(folder / "result.json", to_json(limit))


def _write_life(life: Life, folder: Path) -> None:
    save(depth_figure(life), folder / "depth.png")
    semi = np.isfinite(life.k_max_surface)
    surface = life.k_max_surface[semi], life.k_min_surface[semi]
    track = failure_map_figure(
        life.case.material, track=(life.k_max, life.k_min), side_track=surface
    )
    save(track, folder / "failure_map.png")
    ks = ["k_max", "k_min", *(["k_max_surface", "k_min_surface"] if semi.any() else [])]
    units = {"passes": "", "depth": MM, "length": MM} | dict.fromkeys(ks, MPA_SQRT_M)
    rows = zip(*(getattr(life, name).tolist() for name in units), strict=True)
    write_csv(folder / "growth.csv", [column_title(*column) for column in units.items()], rows)
    write_text(folder / "result.json", to_json(life))
