"""Reading TOML as people type it."""

import re
import tomllib
from pathlib import Path
from typing import Any

from ringfem._errors import InputError
from ringfem._input.text import read_text

MAX_BYTES = 10_000_000

_HINTS = (
    (r"=\s*[+-]?\d+,\d", "Write a decimal point, not a comma."),
    (r"[“”„‘’]", 'Use straight quotes (").'),
    (r'"[^"]*\\', "In a path write / instead of \\, or use single quotes."),
    (r"=\s*[+-]?\.\d|=\s*[+-]?\d+\.(\s|$)", "Write a digit on both sides of the decimal point."),
    (
        r"=\s*(?:[^\s\"'\[{]*[A-Za-zµ]|[-+\d.]+\s+[A-Za-zµ])",
        'Put names and units in quotes: "8 kN".',
    ),
)
# What a Japanese input method or a word processor puts in place of ASCII.
_TYPOGRAPHY = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)} | {
    ord(typed): ord(meant) for typed, meant in zip("\u3000\u00a0\u202f−", "   -", strict=True)
}
_STRING_OR_OTHER = re.compile(r"""("(?:[^"\\\n]|\\.)*"|'[^'\n]*')|([^"']+)""")


def read_toml(path: Path) -> dict[str, Any]:
    text = read_text(path, MAX_BYTES)
    text = _STRING_OR_OTHER.sub(lambda part: part[1] or part[2].translate(_TYPOGRAPHY), text)
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        message = f"{path} is not valid TOML: {error}."
        if where := re.search(r"at line (\d+)", str(error)):
            line = text.split("\n")[int(where[1]) - 1]
        else:
            line = text.rstrip().rpartition("\n")[2]
        code = line.partition("#")[0].strip()[:200]
        hints = [hint for pattern, hint in _HINTS if re.search(pattern, code)]
        raise InputError(" ".join([message, f"The line is: {code}", *hints[:1]])) from None


def parse_setting(setting: str) -> tuple[str, Any]:
    """Split a command line's KEY=VALUE. The value is TOML, or else taken as a string."""
    key, equals, text = (part.strip() for part in setting.partition("="))
    if not (key and equals and text):
        raise InputError(f"--set {setting} must have the form KEY=VALUE, as in housing.gap=0.2.")
    try:
        return key, tomllib.loads(f"value = {text}")["value"]
    except ValueError:
        if key != "title" and text.startswith(("[", "{")):
            raise InputError(
                f"--set {setting} is not valid TOML. Write a digit on both sides of a decimal "
                "point, and put names and units in quotes."
            ) from None
        return key, text
