"""A table of bare numbers. Its columns are called column1, column2 and so on."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from ringfem._errors import InputError
from ringfem._input.tables.cells import Row, place
from ringfem._input.tables.columns import Column
from ringfem._input.tables.numerals import is_bare_number, read_numeral
from ringfem._input.tables.renaming import renamings
from ringfem._input.tables.titles import mentions_a_scale, unit_words
from ringfem._input.tables.wanted import Wanted
from ringfem._output import column_title

_IN_METERS = re.compile(r"[\[(]\s*(?:m|in)\s*[\])]|\bin m\b|(?i:\bunits?\b)")


class Assumed(NamedTuple):
    """The header that stands in for the missing one, and what the user must be told of it."""

    header: Row
    wanted: Wanted
    warnings: list[str]


def first_numbers(rows: Sequence[Row]) -> int | None:
    """Where the numbers start, unless a row above them could be their header."""
    plain = [(at, row.filled) for at, row in enumerate(rows) if not row.is_comment]
    for count, (at, cells) in enumerate(plain):
        if all(map(is_bare_number, cells)):
            above = [note for _, note in plain[:count]]
            is_title = all(len(note) < len(cells) and not read_numeral(note[0]) for note in above)
            return at if is_title else None
    return None


def assume_header(rows: Sequence[Row], start: int, wanted: Wanted, source: str) -> Assumed:
    """Take the user's word on the columns, or else the only order that their values allow."""
    first = rows[start]
    header = Row(first.line, [f"column{at + 1}" * (c != "") for at, c in enumerate(first.cells)])
    if wanted.is_header(header):
        return Assumed(header, wanted, [])

    titles, names = [title for title in header.titles if title], wanted.needed()[0]
    example = " and ".join(f"column{at + 1}={name}" for at, name in enumerate(names))

    def refusal(cause: str) -> InputError:
        return InputError(
            f"{source} has no header, and {cause}. {wanted.describe()} Add it, or say which "
            f"column is which with `column`, as in {example}."
        )

    if wanted.unmatched(header) or wanted.applying(header):
        raise refusal(f"`column` must then name each needed column among {', '.join(titles)}")
    if len(titles) != len(names) or len(names) > 2:
        raise refusal(f"its {len(titles)} columns do not tell what they are")
    for note in rows[:start]:
        text = " ".join(note.titles)
        if unit_words(text) or mentions_a_scale(text) or _IN_METERS.search(text):
            raise refusal(f"row {note.line} may state units, which are read only from a header")
    data = [row for row in rows[start:] if not row.is_comment]
    values = [_values(data, header.titles.index(title)) for title in titles]
    order = _order(values, names, wanted)
    if order is None:
        raise refusal(f"its values do not tell {' from '.join(names)} in these units")
    given = dict(zip(titles, order, strict=True))
    read_as = " and ".join(
        f"{title} as {column_title(name, wanted.columns[name].unit)}"
        for title, name in given.items()
    )
    warning = f"{place(source, first)}: there is no header. Read {read_as}. Check the units."
    return Assumed(
        header, replace(wanted, renamings=renamings(given, {}, wanted.columns)), [warning]
    )


def _values(rows: Sequence[Row], at: int) -> list[float]:
    numerals = [read_numeral(row.cells[at]) for row in rows if at < len(row.cells)]
    return [n.with_point or n.with_comma or 0.0 for n in numerals if n]


def _order(values: list[list[float]], names: list[str], wanted: Wanted) -> list[str] | None:
    def fits(order: list[str], usual: bool) -> bool:
        pairs = zip(order, values, strict=True)
        return all(_holds(wanted.columns[name], column, usual) for name, column in pairs)

    swapped = names[::-1]
    if swapped == names or (fits(names, usual=True) and not fits(swapped, usual=True)):
        return names
    # Values that are merely unusual in the first order may be in another unit, not swapped.
    return swapped if fits(swapped, usual=True) and not fits(names, usual=False) else None


def _holds(column: Column, values: list[float], usual: bool) -> bool:
    assert column.number is not None
    try:
        low, high = column.number.parse(min(values)), column.number.parse(max(values))
    except ValueError:
        return False
    return not usual or not column.usual or column.usual[0] <= low <= high <= column.usual[1]
