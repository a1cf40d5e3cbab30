"""`ringfem sweep`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from ringfem._cli.case_options import CaseArgument, Settings, read_case
from ringfem._cli.console import JsonFlag, aligned, emit, say
from ringfem._cli.progress import progress_display

EXAMPLE = "Example: ringfem sweep studies/design_table.toml --out table"


def command(
    case: CaseArgument,
    out: Annotated[Path, typer.Option(metavar="DIR", help="The sweep's folder.")],
    settings: Settings = None,
    jobs: Annotated[
        int | None, typer.Option(metavar="N", help="Cases at a time. Default: all cores.")
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run on this dask scheduler.")
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """A table of K over the case's [sweep]. Run it again to resume."""
    checked = read_case(case, settings)
    from ringfem._design.sweep.run import sweep

    try:
        with progress_display() as progress:
            result = sweep(checked, out, jobs=jobs, scheduler=scheduler, progress=progress)
    except KeyboardInterrupt:
        say("Stopped. Finished cases are saved; run the same command to do the rest.", sys.stderr)
        raise typer.Exit(130) from None
    from ringfem._report import study_wording
    from ringfem._report.files import write_report

    write_report(result, out)
    head = f"{result.cases} cases, {result.computed} of them solved now"
    files = [("Table", str(result.table)), ("Report", str(out / "report.html"))]
    rows = aligned([*study_wording.sweep_rows(result), *files])
    emit(result, "\n".join([head, rows, study_wording.sweep_sentence(result)]), as_json)
    if result.failed:
        raise typer.Exit(1)
