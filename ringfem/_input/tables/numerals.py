"""Numbers as spreadsheets write them: with a decimal point or comma, and thousands separators."""

import re
from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

from ringfem._input.units import normalize

_NUMERAL_AND_UNIT = re.compile(
    r"([+-]?[.,]?\d(?:[\d.,'’]| (?=\d{3}))*(?:[eEdD][+-]?\d+)?)\s*([^\W\d].*|[°%])?", re.DOTALL
)
# Most cells look like this, and need none of the work below. 1.234 is left out: it may be 1234.
_COMMON = re.compile(r"-?[0-9]+(\.(?![0-9]{3}$)[0-9]+)?(?:[eE][+-]?[0-9]+)?")
_PLAIN = str.maketrans({"d": "e", "D": "e", " ": None, "'": None, "’": None})


class Numeral(NamedTuple):
    """A cell's value if the decimal mark is a point and if it is a comma, and its own unit."""

    with_point: float | None
    with_comma: float | None
    unit: str = ""

    @property
    def is_ambiguous(self) -> bool:
        return None not in self[:2] and self.with_point != self.with_comma

    def value(self, mark: str) -> float | None:
        return self.with_point if mark == "." else self.with_comma


def read_numeral(cell: str | float) -> Numeral | None:
    """Both readings of a cell, or None if it is a number in neither."""
    if not isinstance(cell, str):
        return Numeral(cell, cell)
    if common := _COMMON.fullmatch(cell):
        return Numeral(float(cell), None if common[1] else float(cell))
    match = _NUMERAL_AND_UNIT.fullmatch(normalize(cell))
    if match is None:
        return None
    readings = _read(match[1], ".", ","), _read(match[1], ",", ".")
    return None if readings == (None, None) else Numeral(*readings, match[2] or "")


def is_bare_number(cell: str | float) -> bool:
    """Whether the cell is one number for certain: "1 200" may be two, and "5 um" a title."""
    numeral = read_numeral(cell)
    return numeral is not None and not numeral.unit and " " not in str(cell)


def decimal_mark(numerals: Iterable[Numeral | None]) -> str | None:
    """The mark of the first number that can be read in only one way, if there is one."""
    for numeral in numerals:
        if numeral and None in numeral[:2]:
            return "." if numeral.with_comma is None else ","
    return None


def _read(text: str, mark: str, thousands: str) -> float | None:
    if not _pattern(mark, thousands).fullmatch(text):
        return None
    return float(text.replace(thousands, "").replace(mark, ".").translate(_PLAIN))


@cache
def _pattern(mark: str, thousands: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}([{thousands} '’])\d{{3}}(?:\1\d{{3}})*(?:[{mark}]\d+)?"
    plain = rf"(?:\d+(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eEdD][+-]?\d+)?"
    return re.compile(rf"[+-]?(?:{plain}|{grouped})")
