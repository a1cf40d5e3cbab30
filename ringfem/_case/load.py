"""From a case file, with the tables that it points to, to a Case."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ringfem._case.case import Case, assign
from ringfem._case.curve_columns import GROWTH_RATES, RESIDUAL_STRESS
from ringfem._errors import InputError
from ringfem._input.schema import show, validate
from ringfem._input.toml_file import read_toml

_CURVES = {"residual_stress": RESIDUAL_STRESS, "growth": GROWTH_RATES}


def load_case(
    source: str | os.PathLike[str] | Mapping[str, Any], values: Mapping[str, Any] | None = None
) -> Case:
    """Read a case from a TOML file, or from a dictionary of the same shape.

    `values` overrides dotted keys, as `--set` does. Paths in a file are relative to that file.
    """
    if isinstance(source, Mapping):
        data, folder = source, Path()
    else:
        data, folder = read_toml(Path(source)), Path(source).parent
    data = assign(data, values or {})
    warnings: list[str] = []
    for name in _CURVES:
        if isinstance(data.get(name), Mapping) and "file" in data[name]:
            data[name] = _with_file_read(name, data[name], folder, warnings)
    case = validate(Case, data)
    case._file_warnings = tuple(warnings)
    return case


def _with_file_read(
    name: str, table: Mapping[str, Any], folder: Path, warnings: list[str]
) -> dict[str, Any]:
    """Put a file's columns in place of its name, so that the case stands alone."""
    from ringfem._input.tables.read import read_table

    file, columns = table["file"], _CURVES[name]
    if not isinstance(file, str | os.PathLike):
        raise InputError(f"{name}.file = {show(file)} must be a path in quotes.")
    if any(column in table for column in columns):
        raise InputError(
            f"{name}.file = {show(file)} cannot go with the lists {' and '.join(columns)}; "
            "give the file or the lists."
        )
    path = folder / os.fspath(file).replace("\\", "/")
    curve = read_table(path, columns)
    warnings.extend(curve.warnings)
    rest = {key: value for key, value in table.items() if key != "file"}
    return rest | {column: curve[column].tolist() for column in columns}
