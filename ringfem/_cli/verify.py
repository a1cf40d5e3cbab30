"""`ringfem verify`."""

import typer

from ringfem._cli.console import JsonFlag, OutOption, aligned, emit
from ringfem._cli.progress import working
from ringfem._output import to_json, write_text

EXAMPLE = "Example: ringfem verify --out verification"


def command(out: OutOption = None, as_json: JsonFlag = False) -> None:
    """Run every published benchmark; exit with 1 if one fails."""
    from ringfem._verify.verify import verify

    with working():
        result = verify()
    rows = [["Benchmark", "Reference", "Computed", "Tolerance", ""]]
    for b in result.benchmarks:
        values = [f"{b.reference:.6g}", f"{b.computed:.6g}", f"{b.tolerance:.2g}"]
        rows.append([b.name, *values, "ok" if b.passed else "FAILED"])
    if out:
        write_text(out / "result.json", to_json(result))
    count = sum(b.passed for b in result.benchmarks)
    emit(result, f"{aligned(rows)}\n{count} of {len(rows) - 1} benchmarks passed.", as_json)
    if not result.passed:
        raise typer.Exit(1)
