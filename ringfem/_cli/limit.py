"""`ringfem limit`."""

from typing import Annotated

import typer

from ringfem._cli.case_options import CaseArgument, Settings, read_case
from ringfem._cli.console import JsonFlag, OutOption, emit

EXAMPLE = "Example: ringfem limit case.toml --vary housing.gap"


def command(
    case: CaseArgument,
    vary: Annotated[
        str, typer.Option(metavar="KEY", help="Such as housing.gap, defect.depth or load.radial.")
    ],
    lower: Annotated[
        str | None, typer.Option(metavar="X", help="The search's lower bound.")
    ] = None,
    upper: Annotated[
        str | None, typer.Option(metavar="X", help="The search's upper bound.")
    ] = None,
    downward: Annotated[
        bool, typer.Option("--downward", help="Lower the key, as for a loose shaft.")
    ] = False,
    over: Annotated[
        str | None, typer.Option(metavar="KEY", help="The allowable-depth chart's second key.")
    ] = None,
    settings: Settings = None,
    out: OutOption = None,
    as_json: JsonFlag = False,
) -> None:
    """The least value of a key at which the crack grows."""
    checked = read_case(case, settings)
    from ringfem._design.limit import limit, second_key

    if out and over is None:
        over = second_key(checked, vary)
    result = limit(checked, vary, lower=lower, upper=upper, downward=downward, over=over)
    if out:
        from ringfem._report.files import write_report

        write_report(result, out)
    lines = []
    if (chart := result.allowable_depth) is not None:
        lines.append(f"Least depth that grows, by {chart.key}:")
        for value, depth in zip(chart.value, chart.depth, strict=True):
            lines.append(f"  {value:<10.4g}{f'{depth:.3g} mm' if depth > 0 else 'none'}")
    unit = f" {result.unit}".rstrip()
    start, end = (result.upper, result.lower) if downward else (result.lower, result.upper)
    lines.append(f"Searched {vary} from {start:.4g} to {end:.4g}{unit}.")
    if result.limit is None:
        lines.append("No limit: the crack grows nowhere in that range.")
    else:
        way = " down" if downward else ""
        lines.append(f"Limit: the crack grows from {vary} = {result.limit:.3g}{unit}{way}.")
    emit(result, "\n".join(lines), as_json)
