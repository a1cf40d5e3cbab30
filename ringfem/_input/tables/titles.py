"""A column's title, taken apart into the quantity and its unit."""

import math
import re
from collections.abc import Iterator

from ringfem._input.units import conversion_factor, normalize

_SYMBOLS = str.maketrans({"√": "sqrt", "δ": "delta", "∆": "delta", "σ": "sigma", "τ": "tau"})
_BEFORE_A_UNIT = re.compile(r"\s*(?=[\[(])|\s+in\s+|\s*[_/,\s]\s*", re.IGNORECASE)
_LONGEST_TITLE = 100

# How a unit is written where a title may hold only letters, digits and underscores.
_SNAKE_CASE = (
    (r"(?i)(?<=[a-z])[_ ]?([01])[_p.]?5(?![\d.])", r"^\1.5"),
    (r"(?i)(?<=[a-z])_?([13])_2\b", r"^\1/2"),
    (r"_", " "),
    (r"(?i)\s+per\s+", "/"),
    (r"(?i)\b(?:root|rt)\b", "sqrt"),
)
_WORD = re.compile(r"[A-Z]?[a-zμ]+|[A-Z]+")
_UNIT_WORD = re.compile(
    r"(?i)[uμncm]m|mu|micro(?:n|met(?:er|re))s?|(?:milli)?met(?:er|re)s?|inch(?:es)?|mils?|thou"
    r"|[kmg]?pa|[kp]si|[km]n|kgf|lbf|hv|hrc|(?:k|kilo|mega)?cyc(?:les?)?"
)
_GLUED_UNIT = re.compile(r"(?i)(?:μm|mm|[kmg]pa|[kp]si)(?![a-z])")
_SCALE = re.compile(
    r"(?i)(?<![a-z])(?:log|ln|lg|thousands?|millions?|kilo|mega|milli|micro)(?![a-z])"
    r"|(?<![a-z])[x×*/][ _]?10|\de[-+]?\d|10\^|10\*\*|1000|%|(?<![a-z])k[ _]cyc"
)


def key(title: str) -> str:
    """What is left of a title without letter case, spaces and punctuation."""
    return re.sub(r"[\W_]+", "", normalize(title).casefold().translate(_SYMBOLS))


def cuts(title: str) -> Iterator[tuple[str, str]]:
    """Each way to cut a title into a quantity and what may be a unit, the shortest unit first."""
    if len(title) <= _LONGEST_TITLE:
        title = normalize(title)
        for cut in reversed(list(_BEFORE_A_UNIT.finditer(title))):
            if rest := title[cut.end() :]:
                yield title[: cut.start()], rest


def is_bracketed(text: str) -> bool:
    return text[:1] + text[-1:] in ("[]", "()")


def bare_unit(text: str, target: str) -> str:
    """The unit that `text` spells, without brackets or underscores. A dash is no unit."""
    written = normalize(text)
    if is_bracketed(written):
        written = written[1:-1].strip()
    if written in ("", "-", "1"):
        return ""
    spelled = written
    for pattern, replacement in _SNAKE_CASE:
        spelled = re.sub(pattern, replacement, spelled)
    plain, spelled = (re.sub(r"(?i)^in\s+(?=[^\W\d])(?!cyc)", "", s) for s in (written, spelled))
    # n_mm2 and mm_cycle have lost their slash. Only one reading has the right dimension.
    readings = (plain, spelled, spelled.replace(" ", "/", 1))
    return next((unit for unit in readings if converts(unit, target)), plain)


def converts(unit: str, target: str) -> bool:
    try:
        conversion_factor(unit, target)
    except ValueError:
        return False
    return True


def same_unit(one: str, other: str, target: str) -> bool:
    if not (converts(one, target) and converts(other, target)):
        return one == other
    return math.isclose(conversion_factor(one, target), conversion_factor(other, target))


def unit_words(text: str) -> list[str]:
    """The words that are units and hardly anything else."""
    text = normalize(text)
    words = [*re.findall("[A-Za-zμ]+", text), *_WORD.findall(text), *_GLUED_UNIT.findall(text)]
    return [word for word in words if _UNIT_WORD.fullmatch(word)]


def mentions_a_scale(text: str) -> bool:
    """Whether the numbers below may be thousands, per cent or logarithms."""
    return bool(_SCALE.search(normalize(text)))
