"""What all versions of Gmsh's MSH share: sections, and blocks of elements on entities."""

import re
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import meshio
import numpy as np

from ringfem._arrays import Floats, Indices
from ringfem._sif.formats.source import dimension

NODE_COUNTS = {15: 1, 1: 2, 8: 3, 2: 3, 9: 6, 3: 4, 16: 8, 10: 9}
"""By Gmsh's number of each type of element that ringfem reads."""
_START = re.compile(rb"\$(\w+)[ \t\r]*\n")

Sections = dict[str, list[bytes]]


@dataclass(frozen=True, eq=False)
class Block:
    """Elements of one type on one of Gmsh's entities."""

    dimension: int
    entity: int
    physical: tuple[int, ...]
    cells: Indices


@dataclass(frozen=True)
class Binary:
    """How a binary file stores its numbers."""

    order: str
    """"<" or ">", as NumPy names the order of bytes."""
    size: int


def sections_of(data: bytes) -> Sections:
    """Any section may come several times, and what one holds is never taken for another."""
    sections, at = defaultdict(list), 0
    while start := _START.search(data, at):
        name = start[1].decode()
        end = data.find(b"$End" + start[1], start.end())
        if end < 0:
            raise ValueError(f"${name} is not closed by $End{name}")
        sections[name].append(data[start.end() : end])
        at = end + len("$End")
    return sections


def element_dimension(path: Path, code: int) -> int:
    return dimension(path, meshio.gmsh.gmsh_to_meshio_type.get(code, str(code)))


def text_numbers(text: bytes, dtype: type = float) -> Any:
    """All of them at once. NumPy before 2.3 only warns at a word that is no number, and stops."""
    if text.translate(None, b"0123456789+-.eE \t\r\n"):
        raise ValueError("a section holds something that is not a number")
    return np.fromstring(text, dtype, sep=" ") if text.strip() else np.zeros(0, dtype)


def whole(values: Floats) -> Indices:
    if not ((np.abs(values) < 1e15).all() and (values == np.round(values)).all()):
        raise ValueError("a section does not hold the numbers that it announces")
    return values.astype(int)
