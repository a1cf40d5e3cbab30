"""The sheets of an Excel workbook (.xlsx) as rows of cells."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from numbers import Real
from pathlib import Path
from typing import Any

from ringfem._errors import InputError
from ringfem._input.tables.cells import Cell, Grid, Row, comment_mark

MAX_UNPACKED_BYTES = 200_000_000


def is_workbook(data: bytes) -> bool:
    return data.startswith(b"PK\x03\x04")


def workbook_grids(data: bytes, path: Path) -> list[Grid]:
    """One grid a sheet, the sheet that was open when the file was saved first."""
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            unpacked = sum(member.file_size for member in archive.infolist())
        if unpacked > MAX_UNPACKED_BYTES:
            raise InputError(f"{path} unpacks to more than {MAX_UNPACKED_BYTES / 1e6:g} MB.")
        with warnings.catch_warnings(action="ignore"):  # about styles that openpyxl would not keep
            values, formulas = (
                openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=stored)
                for stored in (True, False)
            )
            sheets = sorted(values.worksheets, key=lambda sheet: sheet is not values.active)
            rows = {sheet.title: list(_rows(sheet, formulas[sheet.title])) for sheet in sheets}
    except InputError:
        raise
    except Exception as error:  # openpyxl passes on whatever zipfile and the XML parser raise
        raise InputError(
            f"{path} is not a readable .xlsx workbook. Save it as .xlsx or CSV."
        ) from error
    return [Grid(f"{path}, sheet '{title}'", iter(sheet)) for title, sheet in rows.items()]


def as_cell(value: Any) -> Cell:
    """A number as it is. Anything else, a date or a truth value too, is text."""
    if isinstance(value, Real) and not isinstance(value, bool):
        return float(value)
    return "" if value is None else str(value).strip()


def _rows(values: Any, formulas: Any) -> Iterator[Row]:
    for sheet in (values, formulas):
        sheet.reset_dimensions()  # some writers state too few rows
    both = zip(
        values.iter_rows(values_only=True), formulas.iter_rows(values_only=True), strict=True
    )
    for line, (stored, written) in enumerate(both, start=1):
        # A formula that was never calculated has no value, and its row must not pass for blank.
        cells = [as_cell(w if s is None else s) for s, w in zip(stored, written, strict=True)]
        if any(cell != "" for cell in cells):
            mark = comment_mark(str(cells[0]))
            if mark:
                cells[0] = str(cells[0]).removeprefix(mark).strip()
            yield Row(line, cells, bool(mark))
