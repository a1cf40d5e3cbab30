"""Why no header was found: the titles that the table has, and the columns that it lacks."""

from collections.abc import Iterator, Sequence

from ringfem._errors import listed, suggestion
from ringfem._input.schema import show
from ringfem._input.tables.cells import Grid, Row, place
from ringfem._input.tables.numerals import is_bare_number
from ringfem._input.tables.titles import is_bracketed, unit_words
from ringfem._input.tables.wanted import Wanted

_MOST_TITLES = 30


def titles_found(titles: Sequence[str]) -> str:
    return f"Titles found: {listed([show(title) for title in titles if title], _MOST_TITLES)}."


def describe_missing(tops: Sequence[tuple[Grid, list[Row]]], wanted: Wanted) -> str:
    """`tops` has the first rows of each way to cut the source into cells."""
    source = tops[0][0].source
    scored = [
        ((heads_data, len(wanted.names(row)), not row.is_comment, len(row.filled)), grid, row)
        for grid, top in tops
        for row, heads_data in _candidates(top)
    ]
    if not any(top for _, top in tops):
        return f"{source} is empty. {wanted.describe()}"
    if not any(score[0] or score[1] for score, _, _ in scored):
        first = next(row for _, top in tops for row in top)
        return (
            f"{source}: found no header. Row {first.line} has "
            f"{listed([show(cell) for cell in first.filled])}. {wanted.describe()}"
        )
    _, grid, header = max(scored, key=lambda item: item[0])
    where, found = place(grid.source, header), titles_found(header.titles)
    if unmatched := wanted.unmatched(header):
        hint = suggestion(unmatched[0].title, header.titles)
        return f"{where}: `column` {show(unmatched[0].title)} matches no title.{hint} {found}"
    have = wanted.names(header)
    closest = max(wanted.needed(), key=lambda names: len(have.intersection(names)))
    missing = [name for name in closest if name not in have]
    if not missing:
        return f"{where}: the titles and the data are not separated alike. {found}"
    others = [title for title in header.titles if not wanted.names(Row(0, [title]))]
    hint = suggestion(missing[0], others).replace("Did you mean", "Is it misspelled as")
    lack = (
        f"column {missing[0]} is" if len(missing) == 1 else f"columns {' and '.join(missing)} are"
    )
    return (
        f"{where}: the {lack} missing.{hint} {found} {wanted.describe()} "
        f"To read another title, give `column` TITLE={missing[0]}."
    )


def _candidates(rows: Sequence[Row]) -> Iterator[tuple[Row, bool]]:
    """The rows that may be a header, each with whether as many cells of data follow it."""
    width = 0
    for row in reversed(rows):
        cells = row.filled
        if not row.is_comment and any(map(is_bare_number, cells)):
            width = row.width
        elif row.is_comment or not (width and len(cells) > 1 and all(map(_is_unit, row.titles))):
            yield row, row.width == width
            width *= row.is_comment
        else:
            yield row, False


def _is_unit(cell: str) -> bool:
    """Whether a cell belongs in a row of units, not in one of titles."""
    words = unit_words(cell)
    return (
        not cell.strip("-–=") or is_bracketed(cell) or (bool(words) and cell.startswith(words[0]))
    )
