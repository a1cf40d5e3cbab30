"""Units. A bare number is in the standard unit of its quantity; a string may carry its own."""

import math
import re
import unicodedata
from functools import cache
from numbers import Real
from typing import Any

MM = "mm"
MICROMETER = "um"
NEWTON = "N"
MPA = "MPa"
DEGREE = "deg"
MPA_SQRT_M = "MPa*m^0.5"
M_PER_CYCLE = "m/cycle"
RPM = "rpm"
KILOWATT = "kW"
CYCLES = "cycle"
VICKERS = "HV"
CELSIUS = "degC"
PER_KELVIN = "1/K"
KG_PER_M3 = "kg/m^3"
SHARE = "hours or per cent"
"""Of the time, in any one unit."""
NO_UNIT = ""

MM_PER_M = 1000.0
UM_PER_MM = 1000.0
SQRT_MM_PER_SQRT_M = math.sqrt(MM_PER_M)
"""Divide a K in MPa√mm, as a model in N and mm gives it, by this to get MPa√m."""

_NUMBER_AND_UNIT = re.compile(r"([+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)\s*(.*)", re.DOTALL)
# Names joined by * or /, each with at most one plain exponent. pint evaluates whatever
# arithmetic it is given, so "1 000 N" or "mm^9^9^9" must never reach it.
_FACTOR = r"[^\W\d]+(?:\^(?:-?\d(?:\.\d+)?|\(-?\d(?:\.\d+|/\d)?\)))?"
_UNIT = re.compile(rf"(?:1/)?{_FACTOR}(?:[*/]{_FACTOR}){{0,5}}")
_LONGEST_UNIT = 100
# Letter case is ignored in these: pint would read "Mm" as megameters and refuse "MPA".
_IN_ANY_CASE = (
    "m cm mm um micron microns in inch inches N kN kgf Pa kPa MPa GPa psi ksi kW deg rpm HV sqrt "
    "cycle cycles"
)
_PROPER_CASE = {name.lower(): name for name in _IN_ANY_CASE.split()}
_SPELLINGS = (
    (r"^HV\s*[\d.,]+$", "HV"),
    (r"^MPam", "MPa m"),
    (r"^ksiin", "ksi in"),
    (r"(?<=\d),(?=5)", "."),
    (r"\*\*", "^"),
    (r"[·⋅]", "*"),
    (r"°", "deg"),
    (r"(?:√|sqrt)\s*\(?\s*([a-z]+)\s*\)?", r" \1^0.5"),
    (r"⁄", "/"),
    (r"\^?(-?[13])/2\b(?!\))", r"^(\1/2)"),
    (r"(?<=[a-z])(-?\d(?:\.\d+)?)", r"^\1"),
    (r"\s*([*/^])\s*", r"\1"),
    (r"(?<=\S)\s+(?=\S)", "*"),
    # A cycle and a revolution are counts here; pint would take them for 2π.
    (r"(?i)/(?:cyc(?:les?)?|c|LW|Lastwechsel|Zyklus)\b|\*cycles?\^-1$", ""),
    (r"^\s*(?:1/min|min\^-1|U/min|r/min|rev/min)$", "rpm"),
)


def normalize(text: str) -> str:
    """Fold full-width characters and the Unicode minus signs into ASCII."""
    if text.isascii():
        return text.strip()
    # Folding alone would turn 10² into 102 and 1½ into 11/2.
    text = re.sub(r"(?<=\d)(?=[²³¹¼-¾⁰-₉⅐-⅟①-⓿])", "^", text)
    return re.sub("[−‒–﹣]", "-", unicodedata.normalize("NFKC", text)).strip()


def to_number(value: object, unit: str) -> float:
    """Return a number, or a string such as "8 kN", as a finite float in `unit`.

    The ValueError's message completes the sentence "<key> = <value> ...".
    """
    if type(value) is float and abs(value) < 1e300:  # the usual case, once for each cell of a table
        return value
    wanted = f"a number in {unit}" if unit else "a number without a unit"
    if isinstance(value, str):
        match = _NUMBER_AND_UNIT.fullmatch(normalize(value))
        if match is None:
            raise ValueError(f"is not a finite number; give {wanted}")
        if match[2].startswith(","):
            raise ValueError("has a comma; write a decimal point and no thousands separator")
        number = float(match[1]) * (conversion_factor(match[2], unit) if match[2] else 1.0)
    elif isinstance(value, Real) and not isinstance(value, bool):
        number = float(value) if abs(value) < 1e300 else math.inf  # type: ignore[operator]
    else:
        raise ValueError(f"is not a number; give {wanted}")
    if not math.isfinite(number):
        raise ValueError(f"is not a finite number; give {wanted}")
    return number


@cache
def conversion_factor(given: str, unit: str) -> float:
    """The factor that turns a value in `given` into one in `unit`."""
    if len(given) > _LONGEST_UNIT:
        raise ValueError(f"has a long text where a unit belongs; give a number in {unit}")
    source, target = _spell_for_pint(given), _spell_for_pint(unit)
    if source == target:
        return 1.0
    if unit == CELSIUS:
        # Other scales have another zero, which no factor converts.
        if source != "C":
            raise ValueError(f"has the unit '{given}'; give a temperature in °C")
        return 1.0
    if unit == SHARE:
        return 1.0 if source in ("%", "pct", "percent") else conversion_factor(given, "hour")
    if not unit:
        raise ValueError(f"has the unit '{given}', but this is a plain number")
    if not _UNIT.fullmatch(source):
        raise ValueError(f"has '{given}' where a unit belongs; give a number in {unit}")
    import pint

    registry = _registry()
    try:
        # Root units tell an angle from a plain ratio, which pint's dimensions do not.
        source_factor, source_root = registry.get_root_units(source)
        target_factor, target_root = registry.get_root_units(target)
    except (pint.PintError, ValueError, KeyError) as error:  # KeyError: an exponent of 0
        raise ValueError(f"has the unknown unit '{given}'; give a number in {unit}") from error
    if source_root != target_root:
        raise ValueError(f"has the unit '{given}', which does not convert to {unit}")
    return float(f"{source_factor / target_factor:.15g}")


def is_unit(text: str) -> bool:
    """Whether `text` is a known unit of any quantity."""
    if len(text) > _LONGEST_UNIT or not _UNIT.fullmatch(spelled := _spell_for_pint(text)):
        return False
    import pint

    try:
        _registry().get_root_units(spelled)
    except (pint.PintError, ValueError, KeyError):
        return spelled in (VICKERS, "HRC", "HRB", "HB", "HBW", "HK")  # pint knows no hardness
    return True


def _spell_for_pint(unit: str) -> str:
    text = re.sub("[μΜ]", "u", normalize(unit))
    text = re.sub("[A-Za-z]+", lambda word: _PROPER_CASE.get(word[0].lower(), word[0]), text)
    for pattern, replacement in _SPELLINGS:
        text = re.sub(pattern, replacement, text)
    return text.strip()


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()
