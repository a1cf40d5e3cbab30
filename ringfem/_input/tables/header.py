"""Where a table stands in a file: its header, its units and its rows of data."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, islice

from ringfem._errors import InputError, listed, suggestion
from ringfem._input.schema import show
from ringfem._input.tables.cells import Cell, Grid, Row
from ringfem._input.tables.columns import Column, Match, bare_unit, converts, key, match_titles
from ringfem._input.tables.numerals import read_numeral
from ringfem._output import column_title

MAX_ROWS = 1_000_000
MAX_ROWS_ABOVE_HEADER = 500

_SUMMARY = re.compile(
    r"(?i)(?:total|sum|mean|average|avg|median|summe|gesamt|mittelwert|合計|平均値?)\s*:?"
)
# Dashes under a title say that it has no unit, or underline it.
_RULE = re.compile(r"[\[(]?[-–=]*[\])]?")
_TRAILING_COMMENT = re.compile(r"(?:^|\s)#(?:\s|$)")
_STATES_A_UNIT = re.compile(
    r"(?i)\b(?:units?|einheit(?:en)?|[uµμ]m|microns?|inch(?:es)?|ksi|kgf)\b|単位"
)


@dataclass(frozen=True)
class Wanted:
    """The columns, the sets of them of which one must be complete, and titles to replace."""

    columns: Mapping[str, Column]
    alternatives: Sequence[Sequence[str]]
    rename: Mapping[str, str]

    def matches(self, row: Row) -> list[Match]:
        renamed = {key(old): new for old, new in self.rename.items()}
        titles = [renamed.get(key(str(cell)), str(cell)) for cell in row.cells]
        return match_titles(titles, self.columns)

    def needed(self) -> list[list[str]]:
        """Each complete choice of columns."""
        in_a_set = set(chain(*self.alternatives))
        always = [n for n, c in self.columns.items() if not c.optional and n not in in_a_set]
        return [[*always, *names] for names in self.alternatives or [()]]

    def select(self, row: Row) -> list[Match]:
        """The columns to read if `row` is the header; nothing if it is not."""
        matches = self.matches(row)
        for names in self.needed():
            if set(names) <= {match.name for match in matches}:
                return [m for m in matches if m.name in names or self.columns[m.name].optional]
        return []


@dataclass(frozen=True)
class Layout:
    """A table's rows of data, each as wide as the header, and the columns to read from them."""

    source: str
    separator: str | None
    header: Row
    matches: list[Match]
    rows: list[Row]
    warnings: list[str]


def place(source: str, row: Row) -> str:
    return f"{source}, row {row.line}"


def find_layout(grids: Sequence[Grid], wanted: Wanted, source: str) -> Layout:
    """Read the first grid that has the wanted header."""
    tops = [(grid, list(islice(grid.rows, MAX_ROWS_ABOVE_HEADER))) for grid in grids]
    found = [(g, top, at) for g, top in tops if (at := _header_index(g, top, wanted)) is not None]
    if not found:
        raise InputError(_describe_missing([row for _, top in tops for row in top], wanted, source))
    grid, top, at = min(found, key=lambda item: item[1][item[2]].is_comment)
    layout = _lay_out(
        grid, top[:at], top[at], [*top[at + 1 :], *islice(grid.rows, MAX_ROWS + 2)], wanted
    )
    if others := [other.source for other, _, _ in found if other.source != grid.source]:
        layout.warnings.append(f"Read {grid.source}. Not read: {'; '.join(others)}.")
    return layout


def _header_index(grid: Grid, top: list[Row], wanted: Wanted) -> int | None:
    """The first row with the wanted titles; failing that, the last such comment above the data."""
    commented = None
    for index, row in enumerate(top):
        if (len(row.cells) > 1 or not grid.separator) and wanted.select(row):
            if not row.is_comment:
                return index
            commented = index if commented is None or top[index - 1].is_comment else commented
    return commented


def _lay_out(grid: Grid, above: list[Row], header: Row, below: list[Row], wanted: Wanted) -> Layout:
    source, matches = grid.source, wanted.select(header)
    names = [match.name for match in matches]
    if twice := [name for name in names if names.count(name) > 1]:
        raise InputError(f"{place(source, header)}: two columns give {twice[0]}. Keep one of them.")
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
    if len(rows) > MAX_ROWS or next(grid.rows, None):
        raise InputError(f"{source} has more than the limit of {MAX_ROWS:,} rows.")
    if not rows:
        raise InputError(f"{source} has no data below the header in row {header.line}.")

    warnings = _unused_columns(source, header, matches)
    if skipped := [str(row.line) for row in below if row.is_comment and holds_numbers(row)]:
        warnings.append(
            f"{source}: left out as a comment, though it holds data: row {listed(skipped)}."
        )
    notes = [*above, *(row for row in below if row.is_comment)]
    warnings += _units_in_notes(source, notes, matches, wanted)
    width = max(at for at, title in enumerate(header.cells) if title != "") + 1
    ends_in_text = width - 1 in {match.position for match in matches} - set(numeric)
    rows = [_fit(row, width, width - (not ends_in_text), grid) for row in rows]
    return Layout(source, grid.separator, header, matches, rows, warnings)


def _with_unit_row(row: Row, matches: list[Match], wanted: Wanted, source: str) -> list[Match]:
    """The columns with the units that test machines write below the titles; nothing if not so."""
    if all(_RULE.fullmatch(str(cell)) for cell in row.cells):
        return matches
    cells = [*row.cells, *[""] * max(match.position for match in matches)]
    numeric = [match for match in matches if wanted.columns[match.name].number]
    if any(read_numeral(cells[match.position]) for match in numeric):
        return []
    units = {match: bare_unit(str(cells[match.position])) for match in numeric}
    if not any(unit and converts(unit, wanted.columns[m.name]) for m, unit in units.items()):
        return []
    for match, unit in units.items():
        if unit and match.unit and unit != match.unit:
            raise InputError(
                f"{place(source, row)}: {match.name} has the unit {show(unit)} here and "
                f"{show(match.unit)} in its title. Keep one of them."
            )
    return [match._replace(unit=units.get(match) or match.unit) for match in matches]


def _fit(row: Row, width: int, comments_from: int, grid: Grid) -> Row:
    """The row with one cell a title. Any sign that its cells have shifted is an error."""
    where = place(grid.source, row)
    if row.unclosed_quote:
        raise InputError(f'{where}: a quotation mark (") is not closed. Close or remove it.')
    cells: list[Cell] = list(row.cells)
    for at, cell in enumerate(cells):
        if isinstance(cell, str) and _SUMMARY.fullmatch(cell):
            raise InputError(f"{where}: {show(cell)} marks a summary, not data. Delete the row.")
        if at >= comments_from and isinstance(cell, str) and _TRAILING_COMMENT.search(cell):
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


def _unused_columns(source: str, header: Row, matches: list[Match]) -> list[str]:
    used = {match.position for match in matches}
    unused = [show(title) for at, title in enumerate(header.cells) if title and at not in used]
    return [f"{source}: columns not used: {listed(unused)}."] if unused else []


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


def _describe_missing(rows: list[Row], wanted: Wanted, source: str) -> str:
    headers = [
        ", ".join(column_title(name, wanted.columns[name].unit) for name in names)
        for names in wanted.needed()
    ]
    fix = f"The header must have the columns {'; or '.join(headers)}."
    if not rows:
        return f"{source} is empty. {fix}"
    closest = max(rows, key=lambda row: len(wanted.matches(row)))
    matches = wanted.matches(closest)
    if not matches:
        return f"{source}: found no header. {fix}"
    found, used = {match.name for match in matches}, {match.position for match in matches}
    missing = min(([n for n in names if n not in found] for names in wanted.needed()), key=len)
    if not missing:
        return f"{source}: found no header. {fix}"
    others = [str(title) for at, title in enumerate(closest.cells) if at not in used]
    hint = suggestion(missing[0], others).replace("Did you mean", "Is it misspelled as")
    return f"{place(source, closest)}: the column {missing[0]} is missing.{hint} {fix}"
