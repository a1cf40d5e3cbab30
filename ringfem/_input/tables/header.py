"""Where a table stands in a file: its header, its units and its rows of data."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice

from ringfem._errors import InputError, listed
from ringfem._input.schema import show
from ringfem._input.tables import limits
from ringfem._input.tables.cells import Cell, Grid, Row, place
from ringfem._input.tables.columns import VALIDITY, Match
from ringfem._input.tables.headerless import assume_header, first_numbers
from ringfem._input.tables.missing import describe_missing
from ringfem._input.tables.numerals import is_bare_number, read_numeral
from ringfem._input.tables.titles import bare_unit, converts, same_unit
from ringfem._input.tables.wanted import Wanted
from ringfem._input.units import normalize

_SUMMARY = re.compile(
    r"(?i)(?:total|sum|mean|average|avg|median|summe|gesamt|mittelwert|合計|平均値?)\s*:?"
)
# Dashes under a title say that it has no unit, or underline it.
_RULE = re.compile(r"[\[(]?[-–=]*[\])]?")
_TRAILING_COMMENT = re.compile(r"(?:^|\s)#(?:\s|$)")
_STATES_A_UNIT = re.compile(
    r"(?i)\b(?:units?|einheit(?:en)?|[uµμ]m|microns?|inch(?:es)?|ksi|kgf)\b|単位"
)
_VALID = re.compile(r"(?i)valid|true|yes|y|ok|1(?:\.0)?")


@dataclass(frozen=True)
class Layout:
    """A table's rows of data, each as wide as the header, and the columns to read from them."""

    source: str
    separator: str | None
    header: Row
    matches: list[Match]
    rows: list[Row]
    warnings: list[str]
    renamed: frozenset[str]


def find_layout(grids: Sequence[Grid], wanted: Wanted) -> Layout:
    """Read the first grid that has the wanted header, or else the first of bare numbers."""
    tops = [(grid, top_rows(grid)) for grid in grids]
    found = [(g, top, at) for g, top in tops if (at := _header_index(g, top, wanted)) is not None]
    if found:
        grid, top, at = min(found, key=lambda item: item[1][item[2]].is_comment)
        layout = _lay_out(grid, top[:at], top[at], top[at + 1 :], wanted)
    else:
        found = [(g, top, at) for g, top in tops if (at := first_numbers(top)) is not None]
        if not found or _has_titles(tops, wanted):
            raise InputError(describe_missing(tops, wanted))
        grid, top, at = found[0]
        assumed = assume_header(top, at, wanted, grid.source)
        layout = _lay_out(grid, top[:at], assumed.header, top[at:], assumed.wanted)
        layout.warnings[:0] = assumed.warnings
    if others := [other.source for other, _, _ in found if other.source != grid.source]:
        layout.warnings.append(f"Read {grid.source}. Not read: {'; '.join(others)}.")
    return layout


def top_rows(grid: Grid) -> list[Row]:
    """Take the rows among which the header is sought."""
    rows, size = [], 0
    for row in islice(grid.rows, limits.MAX_ROWS_ABOVE_HEADER):
        rows.append(row)
        if (size := size + sum(map(len, row.titles))) > limits.MAX_CHARACTERS_ABOVE_HEADER:
            break
    return rows


def _has_titles(tops: Sequence[tuple[Grid, list[Row]]], wanted: Wanted) -> bool:
    """Whether some wanted titles are there: then the header is incomplete, not absent."""
    return any(wanted.names(row) for _, top in tops for row in top if not row.is_comment)


def _header_index(grid: Grid, top: list[Row], wanted: Wanted) -> int | None:
    """The first row with the wanted titles; failing that, the last such comment above the data."""
    commented = None
    for index, row in enumerate(top):
        # Cut at its spaces, a sentence may hold such titles as "a" and "N".
        below = [len(other.cells) for other in top[index + 1 : index + 4] if not other.is_comment]
        if grid.separator == " " and below and len(row.cells) > 2 * max(below):
            continue
        if (len(row.cells) > 1 or not grid.separator) and wanted.is_header(row):
            if not row.is_comment:
                return index
            commented = index if commented is None or top[index - 1].is_comment else commented
    return commented


def _lay_out(grid: Grid, above: list[Row], header: Row, start: list[Row], wanted: Wanted) -> Layout:
    source, matches = grid.source, wanted.select(header, place(grid.source, header))
    below = list(_within_limits(chain(start, grid.rows), source, wanted.max_rows))
    numeric = [match.position for match in matches if wanted.columns[match.name].number]

    def holds_numbers(row: Row) -> bool:
        return all(at < len(row.cells) and read_numeral(row.cells[at]) for at in numeric)

    for row in above:
        if not row.is_comment and holds_numbers(row):
            raise InputError(
                f"{place(source, row)}: numbers stand above the header, which is in row "
                f"{header.line}. Move them below it, or start the row with # if it is a note."
            )
    rows = [row for row in below if not row.is_comment]
    if rows and (with_units := _with_unit_row(rows[0], matches, wanted, source)):
        matches, rows = with_units, rows[1:]
    if len(rows) > wanted.max_rows:
        raise limits.too_many(source, wanted.max_rows, "rows")
    if not rows:
        raise InputError(f"{source} has no data below the header in row {header.line}.")

    warnings = _header_warnings(source, header, matches, wanted)
    if skipped := [str(row.line) for row in below if row.is_comment and holds_numbers(row)]:
        warnings.append(
            f"{source}: left out as a comment, though it holds data: row {listed(skipped)}."
        )
    notes = [*above, *(row for row in below if row.is_comment)]
    warnings += _units_in_notes(source, notes, matches, wanted)
    width = header.width
    ends_in_text = width - 1 in {match.position for match in matches} - set(numeric)
    rows = [_fit(row, width, width - (not ends_in_text), grid) for row in rows]
    for match in matches:
        if wanted.columns[match.name] == VALIDITY:
            rows = _valid_rows(source, rows, show(header.cells[match.position]), match, warnings)
    used = frozenset(renaming.title for renaming in wanted.applying(header))
    return Layout(source, grid.separator, header, matches, rows, warnings, used)


def _within_limits(rows: Iterator[Row], source: str, max_rows: int) -> Iterator[Row]:
    """Stop as soon as the table is broken or too large. One row more may hold the units."""
    data = cells = 0
    for row in rows:
        if row.unclosed_quote and not row.is_comment:
            raise InputError(
                f'{place(source, row)}: a quotation mark (") is not closed. Close or remove it.'
            )
        data, cells = data + (not row.is_comment), cells + len(row.cells)
        if data > max_rows + 1:
            raise limits.too_many(source, max_rows, "rows")
        if cells > limits.MAX_CELLS:
            raise limits.too_many(source, limits.MAX_CELLS, "cells")
        yield row


def _valid_rows(
    source: str, rows: list[Row], title: str, match: Match, warnings: list[str]
) -> list[Row]:
    valid: list[Row] = []
    others: list[str] = []
    for row in rows:
        if _VALID.fullmatch(normalize(str(row.cells[match.position])).rstrip(".")):
            valid.append(row)
        else:
            others.append(str(row.line))
    if not valid:
        raise InputError(f"{source}: the column {title} marks no row as valid, true, yes or 1.")
    if others:
        warnings.append(f"{source}: left out, as {title} does not say valid: row {listed(others)}.")
    return valid


def _with_unit_row(row: Row, matches: list[Match], wanted: Wanted, source: str) -> list[Match]:
    """The columns with the units that test machines write below the titles; nothing if not so."""
    if all(_RULE.fullmatch(str(cell)) for cell in row.cells):
        return matches
    cells = [*row.cells, *[""] * max(match.position for match in matches)]
    numeric = [match for match in matches if wanted.columns[match.name].number]
    if any(read_numeral(cells[match.position]) for match in numeric):
        return []
    targets = {match: wanted.columns[match.name].unit for match in numeric}
    units = {match: bare_unit(str(cells[match.position]), targets[match]) for match in numeric}
    if not any(unit and converts(unit, targets[m]) for m, unit in units.items()):
        return []
    for match, unit in units.items():
        if unit and match.unit and not same_unit(unit, match.unit, targets[match]):
            raise InputError(
                f"{place(source, row)}: {match.name} has the unit {show(unit)} here and "
                f"{show(match.unit)} in its title or in `column`. Keep one of them."
            )
    return [match._replace(unit=units.get(match) or match.unit) for match in matches]


def _fit(row: Row, width: int, comments_from: int, grid: Grid) -> Row:
    """The row with one cell a title. Any sign that its cells have shifted is an error."""
    where = place(grid.source, row)
    cells: list[Cell] = list(row.cells)
    for at, cell in enumerate(cells):
        if not isinstance(cell, str) or (cell[-1:].isdigit() and "#" not in cell):
            continue
        if _SUMMARY.fullmatch(cell):
            raise InputError(f"{where}: {show(cell)} marks a summary, not data. Delete the row.")
        if at >= comments_from and _TRAILING_COMMENT.search(cell):
            cells[at:] = filter(None, [_TRAILING_COMMENT.split(cell)[0].strip()])
            break
    too_many = grid.separator is not None and any(cell != "" for cell in cells[width:])
    if too_many or (grid.separator == " " and len(cells) < width):
        fixes = {
            ",": "With decimal commas, separate the columns by semicolons.",
            " ": "With spaces between columns, fill every cell and put text with spaces in quotes.",
        }
        fix = fixes.get(grid.separator or "", "Give every column a title.")
        raise InputError(f"{where} has {len(cells)} cells, but the header has {width}. {fix}")
    return row._replace(cells=[*cells, *[""] * (width - len(cells))])


def _header_warnings(source: str, header: Row, matches: list[Match], wanted: Wanted) -> list[str]:
    titles, rivals = header.titles, wanted.passed_over(header, matches)
    warnings = [
        f"{source}: {read.name} is read from {show(titles[read.position])}, not from "
        f"{show(titles[other.position])}. The column option chooses the other."
        for read, other in rivals
    ]
    if all(is_bare_number(header.cells[match.position]) for match in matches):
        warnings.append(f"{place(source, header)} holds numbers, but was read as the titles.")
    used = {match.position for match in chain(matches, *rivals)}
    if unused := [show(title) for at, title in enumerate(titles) if title and at not in used]:
        warnings.append(f"{source}: columns not used: {listed(unused)}.")
    return warnings


def _units_in_notes(
    source: str, notes: list[Row], matches: list[Match], wanted: Wanted
) -> list[str]:
    units = {m.name: wanted.columns[m.name].unit for m in matches if not m.unit}
    assumed = [f"{name} in {unit}" for name, unit in units.items() if unit]
    speaking = [row for row in notes if _STATES_A_UNIT.search(" ".join(map(str, row.cells)))]
    if not (assumed and speaking):
        return []
    return [
        f"{place(source, speaking[0])} mentions a unit, but units are read only from the "
        f"header. Assumed: {', '.join(assumed)}."
    ]
