"""Reading TOML as people type it."""

import re
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ringfem._errors import InputError
from ringfem._input.schema import show
from ringfem._input.text import read_text

MAX_BYTES = 1_000_000
MAX_KEY_LENGTH = 200
MAX_NESTING = 10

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
# A string that stays open ends with its line, so that no text is scanned twice.
_STRING_OR_COMMENT = re.compile(
    r'''("""(?:[^"\\]|\\[\s\S]|"(?!""))*+"{0,5}'''
    r"""|'''(?:[^']|'(?!''))*+'{0,5}"""
    r"""|"(?:[^"\\\n]|\\.)*+"?|'[^'\n]*+'?|[#＃].*)"""
)
_DOTTED_WORD = re.compile(r"[\w-]++(?:[ \t]*+\.[ \t]*+[\w-]++)*+")


def read_toml(path: Path) -> dict[str, Any]:
    text = read_text(path, MAX_BYTES)
    parts = _STRING_OR_COMMENT.split(text)
    text = "".join(p if p.startswith(("'", '"')) else p.translate(_TYPOGRAPHY) for p in parts)
    try:
        return _parse(text, str(path))
    except InputError:
        raise
    except (ValueError, RecursionError) as error:
        cause = "its brackets are nested too deeply" if isinstance(error, RecursionError) else error
        message = f"{path} is not valid TOML: {str(cause)[:300]}."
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
    shown = setting if len(setting) <= 100 else f"{setting[:97]}..."
    if not (key and equals and text):
        raise InputError(f"--set {shown} must have the form KEY=VALUE, as in housing.gap=0.2.")
    check_keys({key: None}, "--set")
    try:
        return key, _parse(f"value = {text}", f"--set {key}")["value"]
    except (ValueError, RecursionError) as error:
        if key == "title" or not text.startswith(("[", "{")):
            return key, text
        if isinstance(error, InputError):
            raise
        raise InputError(
            f"--set {shown} is not valid TOML. Write a digit on both sides of a decimal "
            "point, and put names and units in quotes."
        ) from None


def check_keys(data: object, source: str, depth: int = 0) -> None:
    """Refuse keys and nesting far beyond what any input needs, before they reach a message."""
    if depth > MAX_NESTING:
        raise InputError(
            f"{source} nests tables or lists beyond the limit of {MAX_NESTING} levels."
        )
    if isinstance(data, Mapping):
        for key, value in data.items():
            _check_length(str(key), source)
            check_keys(value, source, depth + 1)
    elif isinstance(data, list | tuple):
        for value in data:
            if not isinstance(value, float):
                check_keys(value, source, depth + 1)


def _parse(text: str, source: str) -> dict[str, Any]:
    # tomllib needs time and memory by the square of the number of parts in a dotted key.
    bare = _STRING_OR_COMMENT.sub(lambda part: "" if part[0][0] in "#＃" else "_", text)
    for word in _DOTTED_WORD.findall(bare):
        _check_length(word, source)
        if word.count(".") >= MAX_NESTING:
            raise InputError(
                f"{source}: the key {show(word)} has more than the limit of {MAX_NESTING} parts."
            )
    data = tomllib.loads(text)
    check_keys(data, source)
    return data


def _check_length(word: str, source: str) -> None:
    if len(word) > MAX_KEY_LENGTH:
        raise InputError(
            f"{source}: {show(word)} is longer than the limit of {MAX_KEY_LENGTH} characters for "
            "a key or a number."
        )
