"""The one reader of users' tables: text in any common form, .xlsx, or columns in memory."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import chain
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np

from ringfem._arrays import Floats, Indices, Mask
from ringfem._errors import InputError, listed
from ringfem._input.schema import Number, show
from ringfem._input.tables import limits
from ringfem._input.tables.cells import Grid, Row, place, text_grids
from ringfem._input.tables.columns import Column, Match
from ringfem._input.tables.header import Layout, find_layout
from ringfem._input.tables.numerals import Numeral, decimal_mark, read_numeral
from ringfem._input.tables.renaming import checked_renamings, renamings
from ringfem._input.tables.wanted import Wanted
from ringfem._input.tables.workbook import as_cell, is_workbook, workbook_grids
from ringfem._input.text import decode, read_bytes
from ringfem._input.units import conversion_factor

TableSource: TypeAlias = str | os.PathLike[str] | Mapping[str, Any]
"""A file, or a mapping from column titles to their values. A pandas DataFrame serves too."""


@dataclass(frozen=True)
class Table:
    """Columns in file order and in the wanted units. `rows` has the file's row of each entry."""

    source: str
    numbers: Mapping[str, Floats]
    texts: Mapping[str, tuple[str, ...]]
    rows: Indices
    warnings: tuple[str, ...]
    titles: tuple[str, ...]
    renamed: frozenset[str]
    """The titles, as the user gave them, under which columns were found."""

    def __getitem__(self, name: str) -> Floats:
        return self.numbers[name]

    def __contains__(self, name: str) -> bool:
        return name in self.numbers or name in self.texts

    def __len__(self) -> int:
        return len(self.rows)

    def text(self, name: str) -> tuple[str, ...]:
        """A text column; empty strings if the file does not have it."""
        return self.texts.get(name, ("",) * len(self))

    def listed(self, chosen: Mask) -> str:
        """The numbers of the chosen rows, for a message."""
        return listed([str(row) for row in self.rows[chosen]])

    def refuse(self, faulty: Mask, cause: str) -> None:
        """Raise an InputError at the first row for which `faulty` is true."""
        if faulty.any():
            raise InputError(f"{self.source}, row {self.rows[faulty.argmax()]}: {cause}")


def read_table(
    source: TableSource,
    columns: Mapping[str, str | Column],
    *,
    alternatives: Sequence[Sequence[str]] = (),
    rename: Mapping[str, str] | None = None,
    shared: Mapping[str, str] | None = None,
    max_rows: int = limits.MAX_ROWS,
) -> Table:
    """Read `columns`, each given by its unit or as a Column, or raise an InputError.

    Of `alternatives`, sets of column names, the first that the table has in full is read.
    `rename` is the user's `column`: names for the file's titles, as {"V3": "depth [um]"}.
    `shared` is the same, but its entries may be meant for another table.
    """
    specs = {n: Column(Number(c)) if isinstance(c, str) else c for n, c in columns.items()}
    named = renamings(checked_renamings(rename), shared or {}, specs)
    return read_grids(_grids(source, max_rows), Wanted(specs, alternatives, named, max_rows))


def _grids(source: TableSource, max_rows: int) -> list[Grid]:
    if not isinstance(source, str | os.PathLike):
        return [_grid_of(source)]
    path = Path(source)
    data = read_bytes(path, limits.MAX_BYTES)
    if is_workbook(data):
        return workbook_grids(data, path)
    return text_grids(decode(data, path), str(path), max_rows)


def read_grids(grids: Sequence[Grid], wanted: Wanted) -> Table:
    """`read_table` for a source that is already cut into cells."""
    specs, layout = wanted.columns, find_layout(grids, wanted)
    numerals = {
        match: [read_numeral(row.cells[match.position]) for row in layout.rows]
        for match in layout.matches
        if specs[match.name].number
    }
    mark, warnings = _settle_decimal_mark(layout, numerals)
    numbers = {
        m.name: _values(layout, m, specs[m.name], read, mark) for m, read in numerals.items()
    }
    texts = {
        match.name: tuple(_as_text(row.cells[match.position]) for row in layout.rows)
        for match in layout.matches
        if match not in numerals
    }
    lines = np.array([row.line for row in layout.rows])
    remarks, titles = (*layout.warnings, *warnings), tuple(layout.header.titles)
    return Table(layout.source, numbers, texts, lines, remarks, titles, layout.renamed)


def _grid_of(columns: Mapping[str, Any]) -> Grid:
    if not hasattr(columns, "items"):
        raise InputError("A table is a file name, or a mapping from column titles to values.")
    values = {str(t): np.atleast_1d(np.asarray(v, object)) for t, v in columns.items()}
    if len({len(column) for column in values.values()}) > 1:
        lengths = ", ".join(f"{title} has {len(column)}" for title, column in values.items())
        raise InputError(f"The columns differ in length: {lengths}.")
    body = ([*map(as_cell, cells)] for cells in zip(*values.values(), strict=True))
    rows = (Row(line, cells) for line, cells in enumerate(body, start=1))
    return Grid("The table", chain([Row(0, [*values])], rows))


def _as_text(cell: str | float) -> str:
    return " ".join(cell.split()) if isinstance(cell, str) else f"{cell:.15g}"


def _settle_decimal_mark(
    layout: Layout, numerals: Mapping[Match, list[Numeral | None]]
) -> tuple[str, list[str]]:
    """One decimal mark holds for the table. 1,234 alone does not tell which."""
    shown = decimal_mark(numeral for column in numerals.values() for numeral in column)
    for match, column in numerals.items():
        for row, numeral in zip(layout.rows, column, strict=True):
            if not (numeral and numeral.is_ambiguous):
                continue
            cell = row.cells[match.position]
            low, high = sorted((numeral.with_point or 0.0, numeral.with_comma or 0.0), key=abs)
            where = f"{place(layout.source, row)}: {match.name} = {show(cell)}"
            # Semicolons, and sometimes tabs, come from the locales in which 1.234 is 1234.
            if shown is None and (numeral.with_point == high or layout.separator == ";"):
                raise InputError(
                    f"{where} may mean {low:g} or {high:g}. Write it without a thousands "
                    "separator, or add a zero to its decimals."
                )
            value = numeral.value(shown or ".")
            if value == high or (shown is None and layout.separator == "\t"):
                other = low if value == high else high
                return shown or ".", [
                    f"{where} and its like were read as {value:g}, not {other:g}."
                ]
    return shown or ".", []


def _values(
    layout: Layout, match: Match, column: Column, numerals: list[Numeral | None], mark: str
) -> Floats:
    try:
        factor = conversion_factor(match.unit, column.unit) if match.unit else None
    except ValueError as error:
        where = place(layout.source, layout.header)
        raise InputError(f"{where}: the column {match.name} {error}.") from None
    values = np.empty(len(numerals))
    for index, (row, numeral) in enumerate(zip(layout.rows, numerals, strict=True)):
        cell = row.cells[match.position]
        try:
            values[index] = _value(numeral, mark, factor, match.name, column)
        except ValueError as error:
            fault = (
                f"= {show(cell)} {error}" if cell != "" else "is empty; fill it or delete the row"
            )
            raise InputError(f"{place(layout.source, row)}: {match.name} {fault}.") from None
    return values


def _value(
    numeral: Numeral | None, mark: str, factor: float | None, name: str, column: Column
) -> float:
    """One cell in the column's unit. The ValueError completes "<name> = <cell> ..."."""
    assert column.number is not None
    if numeral is None:
        raise ValueError("is not a number; correct it, or start the row with # to leave it out")
    value = numeral.value(mark)
    if value is None:
        word = "point" if mark == "." else "comma"
        raise ValueError(f"does not fit the decimal {word} of other numbers; use one decimal mark")
    if numeral.unit:
        factor = conversion_factor(numeral.unit, column.unit)
    value = column.number.parse(value * (factor or 1.0))
    if factor is None and column.usual and not column.usual[0] <= value <= column.usual[1]:
        raise ValueError(
            f"is implausible in {column.unit}, the unit of a bare number; state the unit in the "
            f"header, as {name} [{column.unit}] or whichever it is"
        )
    return value
