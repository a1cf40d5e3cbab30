"""`ringfem init`."""

from pathlib import Path
from typing import Annotated

import typer

from ringfem._case.example import EXAMPLES, init_case
from ringfem._cli.console import JsonFlag, emit

EXAMPLE = "Example: ringfem init case.toml"


def command(
    file: Annotated[Path, typer.Argument(help="The case file to write.")],
    force: Annotated[bool, typer.Option("--force", help="Overwrite an existing file.")] = False,
    example: Annotated[
        str, typer.Option(metavar="NAME", help=f"The kind of ring: {', '.join(EXAMPLES)}.")
    ] = "plane",
    as_json: JsonFlag = False,
) -> None:
    """Write a commented case file to start from."""
    init_case(file, overwrite=force, example=example)
    emit({"file": file}, f"Wrote {file}. Edit it, then: ringfem run {file}", as_json)
