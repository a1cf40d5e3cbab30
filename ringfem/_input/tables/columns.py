"""The columns that a command wants, and how the titles in a file are matched to them."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ringfem._input.schema import Number
from ringfem._input.units import conversion_factor, normalize

_SYMBOLS = str.maketrans({"√": "sqrt", "δ": "delta", "∆": "delta", "σ": "sigma", "τ": "tau"})
_BEFORE_A_UNIT = re.compile(r"\s*(?=[\[(])|\s+in\s+|\s*[_/,\s]\s*", re.IGNORECASE)
_LONGEST_TITLE = 100


@dataclass(frozen=True)
class Column:
    """A wanted column. `number` holds its unit and allowed range; None makes it text.

    `usual` is the range in which values are believed when the file states no unit.
    """

    number: Number | None
    aliases: tuple[str, ...] = ()
    optional: bool = False
    usual: tuple[float, float] | None = None

    @property
    def unit(self) -> str:
        return self.number.unit if self.number else ""


class Match(NamedTuple):
    """A wanted column found in a header, with the unit that its title states, if any."""

    name: str
    position: int
    unit: str


def key(title: str) -> str:
    """What is left of a title without letter case, spaces and punctuation."""
    return re.sub(r"[\W_]+", "", normalize(title).casefold().translate(_SYMBOLS))


def bare_unit(text: str) -> str:
    """A unit without the brackets around it. A dash is no unit."""
    unit = normalize(text)
    if unit[:1] + unit[-1:] in ("[]", "()"):
        unit = unit[1:-1].strip()
    return "" if unit in ("-", "1") else re.sub(r"(?i)^in\s+(?=[^\W\d])", "", unit)


def converts(unit: str, column: Column) -> bool:
    try:
        conversion_factor(unit, column.unit)
    except ValueError:
        return False
    return True


def match_titles(titles: Sequence[str], columns: Mapping[str, Column]) -> list[Match]:
    """Find the wanted columns among `titles`. A column that is there twice is found twice."""
    names = {key(a): name for name, column in columns.items() for a in (name, *column.aliases)}
    certain: list[Match] = []
    possible: list[Match] = []
    for position, title in enumerate(map(normalize, titles)):
        if key(title) in names:
            certain.append(Match(names[key(title)], position, ""))
        elif len(title) <= _LONGEST_TITLE:
            for cut in reversed(list(_BEFORE_A_UNIT.finditer(title))):
                name, rest = names.get(key(title[: cut.start()])), title[cut.end() :]
                if name and rest:
                    bracketed = rest[0] + rest[-1] in ("[]", "()")
                    (certain if bracketed else possible).append(
                        Match(name, position, bare_unit(rest))
                    )
                    break
    # Of a test's name and its number, either serves as a label; two depths are a contradiction.
    by_own_name = sorted(certain, key=lambda match: key(titles[match.position]) != key(match.name))
    first = {match.name: match for match in reversed(by_own_name)}
    certain = [m for m in certain if columns[m.name].number or m == first[m.name]]
    # In depth_um the ending is a unit. In k_max_threshold it makes another quantity.
    return certain + [
        match
        for match in possible
        if match.name not in first and converts(match.unit, columns[match.name])
    ]
