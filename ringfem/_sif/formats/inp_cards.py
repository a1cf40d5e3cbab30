"""The syntax of an Abaqus input file: keyword lines, each with its lines of data."""

import io
import re
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from ringfem._errors import InputError
from ringfem._sif.formats.source import check_count

_KEYWORD_LINE = re.compile(r"(?m)^[ \t]*\*((?:.*,[ \t]*\n(?=[ \t]*[A-Za-z][\w ]*=))*.*)\n?")


@dataclass(frozen=True)
class Card:
    path: Path
    line: int
    keyword: str
    """In lower case, without spaces; so are the names of the options."""
    options: dict[str, str]
    data: str

    def refusal(self, cause: str) -> InputError:
        return InputError(f"{self.path}, *{self.keyword} at line {self.line}: {cause}")

    def option(self, name: str) -> str:
        if not self.options.get(name):
            raise self.refusal(f"{name}= is missing.")
        return self.options[name]

    def rows(self) -> list[list[str]]:
        """The entries of each data line."""
        return [row for row in map(_entries, self.data.split("\n")) if row]

    def table(self, dtype: type, widths: Collection[int]) -> Any:
        """The data as a block of numbers, whose rows must have one of these lengths."""
        check_count(self.path, self.data.count("\n"), f"lines under *{self.keyword}")
        text = re.sub(r"(?m)[ \t]+$", "", self.data).replace("D", "e").replace("d", "e") + "\n"
        if not text.strip():
            return np.zeros((0, min(widths)), dtype)
        # A comma at the end of a line is either idle, or continues the row on the next line.
        for line_end in ("\n", ","):
            try:
                rows = io.StringIO(text.replace(",\n", line_end))
                table: Any = np.loadtxt(rows, dtype, comments=None, delimiter=",", ndmin=2)
            except ValueError:
                continue
            if table.shape[1] in widths:
                return table
        counts = " or ".join(map(str, widths))
        raise self.refusal(
            f"every row must have the same {counts} numbers, separated by commas"
            f"{self._first_odd_row(text, dtype, widths)}."
        )

    def _first_odd_row(self, text: str, dtype: type, widths: Collection[int]) -> str:
        for number, line in enumerate(text.split("\n"), self.line + 1):
            try:
                sound = not line or len([dtype(x) for x in line.rstrip(",").split(",")]) in widths
            except ValueError:
                sound = False
            if not sound:
                return f"; line {number} does not"
        return ""


def cards_of(path: Path, text: str) -> list[Card]:
    # Comments leave their line ends behind, so that line numbers stay true.
    lead, *parts = _KEYWORD_LINE.split(re.sub(r"(?m)^[ \t]*\*\*.*", "", text))
    cards, line = [], 1 + lead.count("\n")
    for head, data in zip(parts[::2], parts[1::2], strict=True):
        keyword, *settings = _entries(head.replace("\n", "")) or [""]
        pairs = (setting.partition("=") for setting in settings)
        options = {_folded(name): value.strip() for name, _, value in pairs}
        cards.append(Card(path, line, _folded(keyword), options, data))
        line += 1 + head.count("\n") + data.count("\n")
    return cards


def _entries(line: str) -> list[str]:
    """Split at the commas outside quotes."""
    entries = re.findall(r'(?:"[^"]*"|[^,])+', line)
    return [entry.replace('"', "").strip() for entry in entries if entry.strip()]


def _folded(word: str) -> str:
    return "".join(word.lower().split())
