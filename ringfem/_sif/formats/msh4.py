"""The nodes and elements of MSH 4.1, which come in blocks, one for each entity."""

from pathlib import Path
from typing import Any

import numpy as np

from ringfem._arrays import Floats, Indices
from ringfem._sif.formats.limits import check_count, check_elements
from ringfem._sif.formats.msh_sections import (
    NODE_COUNTS,
    Binary,
    Block,
    Sections,
    element_dimension,
    text_numbers,
    whole,
)
from ringfem._sif.formats.source import positions


class _Numbers:
    """The numbers of a section in turn."""

    def __init__(self, section: bytes, binary: Binary | None, dtype: type = float) -> None:
        self._binary, self._at = binary, 0
        self._data: Any = section if binary else text_numbers(section, dtype)

    def _take(self, count: int, dtype: str) -> Any:
        if self._binary:
            values = np.frombuffer(self._data, self._binary.order + dtype, count, self._at)
            self._at += values.nbytes
            return values
        values = self._data[self._at : self._at + count]
        self._at += count
        if len(values) != count:
            raise ValueError("a section does not hold the numbers that it announces")
        return values

    def ints(self, count: int) -> list[int]:
        return whole(self._take(count, "i4")).tolist()

    def sizes(self, count: int) -> Indices:
        return whole(self._take(count, f"u{self._binary.size}" if self._binary else ""))

    def size(self) -> int:
        return int(self.sizes(1)[0])

    def floats(self, count: int) -> Floats:
        return self._take(count, "f8").astype(float)

    def finish(self) -> None:
        if len(self._data) - self._at > bool(self._binary):
            raise ValueError("a section holds more numbers than it announces")


def read_msh4(path: Path, sections: Sections, binary: Binary | None) -> tuple[Floats, list[Block]]:
    for name in ("Nodes", "Elements"):
        if len(sections[name]) != 1:
            raise ValueError(f"it needs one ${name} section")
        head = sections[name][0] if binary else sections[name][0].lstrip().partition(b"\n")[0]
        check_count(path, int(_Numbers(head, binary).sizes(4)[1]), name.lower())

    # Elements come first, because their number may end the reading.
    stream, heads, labels = _Numbers(sections["Elements"][0], binary, int), [], []
    for _ in range(stream.sizes(4)[0]):
        (_, entity, code), length = stream.ints(3), stream.size()
        heads.append((element_dimension(path, code), entity))
        width = 1 + NODE_COUNTS[code]
        labels.append(stream.sizes(length * width).reshape(length, width)[:, 1:])
    stream.finish()
    surfaces = (block for (dim, _), block in zip(heads, labels, strict=True) if dim == 2)
    check_elements(path, ((len(block), block.shape[1]) for block in surfaces))

    stream, tags, coordinates = _Numbers(sections["Nodes"][0], binary), [], []
    for _ in range(stream.sizes(4)[0]):
        (dim, _, parametric), length = stream.ints(3), stream.size()
        width = 3 + dim * parametric
        tags.append(stream.sizes(length))
        coordinates.append(stream.floats(length * width).reshape(length, width)[:, :3])
    stream.finish()

    physical = _physical_tags(sections["Entities"], binary)
    nodes = positions(path, np.concatenate(tags), np.concatenate(labels, axis=None), "node")
    pieces = np.split(nodes, np.cumsum([block.size for block in labels])[:-1])
    return np.vstack(coordinates), [
        Block(*head, physical.get(head, ()), piece.reshape(block.shape))
        for head, piece, block in zip(heads, pieces, labels, strict=True)
        if len(block)
    ]


def _physical_tags(
    sections: list[bytes], binary: Binary | None
) -> dict[tuple[int, int], tuple[int, ...]]:
    tags = {}
    for stream in (_Numbers(section, binary) for section in sections):
        for dim, count in enumerate(stream.sizes(4)):
            for _ in range(count):
                (entity,) = stream.ints(1)
                stream.floats(6 if dim else 3)
                # A negative tag only turns the entity around.
                tags[dim, entity] = tuple(map(abs, stream.ints(stream.size())))
                if dim:
                    stream.ints(stream.size())
        stream.finish()
    return tags
