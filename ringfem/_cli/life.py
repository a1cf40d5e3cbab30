"""`ringfem life`."""

from typing import TYPE_CHECKING, Annotated

import typer

from ringfem._cli.case_options import CaseArgument, Settings, read_case
from ringfem._cli.console import JsonFlag, OutOption, aligned, emit

if TYPE_CHECKING:
    from ringfem._life.life import Life

EXAMPLE = "Example: ringfem life studies/life.toml --out life"


def command(
    case: CaseArgument,
    settings: Settings = None,
    step_refinement: Annotated[
        float, typer.Option(metavar="X", help="2 halves the depth steps.")
    ] = 1.0,
    out: OutOption = None,
    as_json: JsonFlag = False,
) -> None:
    """Roller passes to the final depth, to arrest or to fracture."""
    checked = read_case(case, settings)
    from ringfem._life.life import life

    result = life(checked, step_refinement=step_refinement)
    if out:
        from ringfem._report.files import write_report

        write_report(result, out)
    emit(result, f"{checked.title or case}\n{_summary(result)}", as_json)


def _summary(life: "Life") -> str:
    depth = f"{life.final_depth:.3g} mm"
    if not life.cycles:
        at_once = {
            "arrest": f"The crack does not grow from {depth}, so it sets no limit to the life.",
            "fracture": f"The ring breaks at once, with the crack at {depth}.",
            "final_depth": f"The crack is at its final depth of {depth} already.",
        }
        return f"Outcome: {life.outcome}. {at_once[life.outcome]}"
    rows = [("Roller passes", f"{life.cycles:.3g}"), ("Revolutions", f"{life.revolutions:.3g}")]
    if life.hours is not None:
        rows.append(("Hours", f"{life.hours:.3g} at {life.case.load.speed:g} rpm"))
    if life.through_depth is not None:
        rows.append(("Spans the raceway", f"from {life.through_depth:.3g} mm"))
    ends = {"arrest": "and stops", "fracture": "and breaks the ring", "final_depth": "and goes on"}
    sentence = f"The crack grows from {life.depth[0]:.3g} to {depth} {ends[life.outcome]}."
    return f"{aligned(rows)}\nOutcome: {life.outcome}. {sentence}"
