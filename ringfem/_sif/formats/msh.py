"""Gmsh's MSH 2.2 and 4.1, text and binary.

meshio reads version 2.2. It cannot read a version 4.1 file in which only some entities belong to
a physical group, as `Mesh.SaveAll` writes it, so that version is read here.
"""

import re
import tempfile
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import meshio
import numpy as np

from ringfem._arrays import Floats, Indices
from ringfem._errors import InputError
from ringfem._input.text import decode
from ringfem._sif.formats.source import (
    Group,
    Source,
    check_count,
    dimension,
    parsing,
    positions,
    region_warnings,
    told_apart,
)

_HEADER = re.compile(rb"\$MeshFormat\s+([\d.]+)\s+([01])\s+(\d+)")
_ENTITIES = ("point", "curve", "surface")
_NODE_COUNTS = {15: 1, 1: 2, 8: 3, 2: 3, 9: 6, 3: 4, 16: 8, 10: 9}
_NO_GROUPS = (
    "The file has no physical points or curves, so its groups are Gmsh's own entities. "
    "(MSH 2.2 saved with Mesh.SaveAll loses the physical groups; MSH 4.1 keeps them.)"
)


@dataclass(frozen=True, eq=False)
class _Block:
    """Elements of one type on one of Gmsh's entities."""

    dimension: int
    entity: int
    physical: tuple[int, ...]
    cells: Indices


def read_msh(path: Path, data: bytes) -> Source:
    header = _HEADER.search(data[:10_000])
    binary = header is not None and header[2] == b"1"
    if not binary:
        data = re.sub(r"(?m)^[ \t]+|[ \t]+$", "", decode(data, path)).encode() + b"\n"
        header = _HEADER.search(data)
    if header is None:
        raise InputError(f"{path} is not a Gmsh mesh: it has no valid $MeshFormat section.")
    version = header[1].decode()
    if version not in ("2", "2.0", "2.1", "2.2", "4.1") or b"$PartitionedEntities" in data:
        raise InputError(
            f"{path} is MSH {version}; save it as version 4.1 or 2.2, without partitions."
        )
    with parsing(path, "a Gmsh mesh"):
        if binary and data[header.end() + 1 : header.end() + 5] != (1).to_bytes(4, "little"):
            raise ValueError("its byte order or its line ends were changed")
        if version == "4.1":
            points, blocks = _read_41(path, data, f"<u{int(header[3])}" if binary else None)
        else:
            points, blocks = _read_22(path, data, binary)
        return _collect(points, blocks, _physical_names(path, data))


def _section(data: bytes, name: str, optional: bool = False) -> bytes:
    start, end = f"${name}\n".encode(), f"$End{name}\n".encode()
    if optional and start not in data:
        return b""
    if data.count(start) != 1 or data.count(end) != 1:
        raise ValueError(f"it needs one ${name} section, closed by $End{name}")
    return data[data.index(start) + len(start) : data.index(end)]


def _physical_names(path: Path, data: bytes) -> dict[tuple[int, int], str]:
    text = decode(_section(data, "PhysicalNames", optional=True) + b"\n", path)
    found = re.findall(r'(?m)^(\d)\s+(\d+)\s+"(.+)"', text)
    return {(int(dim), int(tag)): name for dim, tag, name in found}


def _collect(points: Floats, blocks: list[_Block], names: dict[tuple[int, int], str]) -> Source:
    members: dict[tuple[int, str], list[Indices]] = defaultdict(list)
    for block in blocks:
        for tag in block.physical:
            unnamed = f"physical {_ENTITIES[block.dimension]} {tag}"
            members[block.dimension, names.get((block.dimension, tag), unnamed)].append(block.cells)
    has_groups = any(dim < 2 for dim, _ in members)
    for block in blocks:
        if not has_groups and block.dimension < 2:
            name = f"{_ENTITIES[block.dimension]} {block.entity}"
            members[block.dimension, name].append(block.cells)
    groups = [(name, _ENTITIES[d], Group.of_cells(c)) for (d, name), c in members.items() if d < 2]

    # Version 2.2 repeats an entity's elements for each physical group that it is in.
    surfaces = {(b.entity, b.cells.tobytes()): b.cells for b in blocks if b.dimension == 2}
    total = sum(map(len, surfaces.values()))
    regions = {name: sum(map(len, cells)) for (dim, name), cells in members.items() if dim == 2}
    parts = [name for name, count in regions.items() if count < total]
    return Source(
        points,
        list(surfaces.values()),
        told_apart(groups),
        region_warnings([*parts, "the rest"] if len(parts) == 1 else parts),
        advice="" if has_groups else _NO_GROUPS,
    )


def _read_22(path: Path, data: bytes, binary: bool) -> tuple[Floats, list[_Block]]:
    # meshio gets only the two sections that matter, so that it cannot stumble over the others.
    content = (
        b"$MeshFormat\n2.2 " + (b"1 8\n\1\0\0\0" if binary else b"0 8") + b"\n$EndMeshFormat\n"
    )
    for name in ("Nodes", "Elements"):
        section = _section(data, name)
        count = int(section.split(maxsplit=1)[0])
        check_count(path, count, name.lower())
        if not binary:
            section = re.sub(rb"\n+", b"\n", section).lstrip()
            if section.count(b"\n") != count + 1:
                raise ValueError(f"${name} does not have the {count} lines that it announces")
        content += b"$%b\n%b$End%b\n" % (name.encode(), section, name.encode())
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, "mesh.msh")
        copy.write_bytes(content)
        mesh = meshio.gmsh.read(copy)

    blocks = []
    untagged = [np.zeros(len(block), int) for block in mesh.cells]
    entities = mesh.cell_data.get("gmsh:geometrical", untagged)
    physicals = mesh.cell_data.get("gmsh:physical", untagged)
    for block, entity, physical in zip(mesh.cells, entities, physicals, strict=True):
        dim = dimension(path, block.type)
        if block.data.min() < 0:
            raise ValueError("an element uses a node that is not defined")
        for tag, group in np.unique(np.column_stack([entity, physical]), axis=0).tolist():
            cells = block.data[(entity == tag) & (physical == group)].astype(int)
            blocks.append(_Block(dim, tag, (abs(group),) if group else (), cells))
    return mesh.points, blocks


class _Numbers:
    """The numbers of a section in turn. `size_type` is that of a binary file, or None for text."""

    def __init__(self, section: bytes, size_type: str | None) -> None:
        self._size_type, self._at = size_type, 0
        self._data: Any = section if size_type else np.array(section.split(), float)

    def _take(self, count: int, dtype: str) -> Any:
        if self._size_type:
            values = np.frombuffer(self._data, dtype, count, self._at)
            self._at += values.nbytes
            return values
        values = self._data[self._at : self._at + count]
        self._at += count
        if len(values) != count or (dtype != "<f8" and not _are_whole(values)):
            raise ValueError("a section does not hold the numbers that it announces")
        return values

    def ints(self, count: int) -> list[int]:
        return self._take(count, "<i4").astype(int).tolist()

    def sizes(self, count: int) -> Indices:
        return self._take(count, self._size_type or "").astype(int)

    def size(self) -> int:
        return int(self.sizes(1)[0])

    def floats(self, count: int) -> Floats:
        return self._take(count, "<f8")

    def finish(self) -> None:
        if len(self._data) - self._at > bool(self._size_type):
            raise ValueError("a section holds more numbers than it announces")


def _are_whole(values: Floats) -> bool:
    return bool((np.abs(values) < 1e15).all() and (values == np.round(values)).all())


def _read_41(path: Path, data: bytes, size_type: str | None) -> tuple[Floats, list[_Block]]:
    def numbers(name: str) -> tuple[_Numbers, int]:
        section = _section(data, name)
        head = section if size_type else section.lstrip().partition(b"\n")[0]
        check_count(path, int(_Numbers(head, size_type).sizes(4)[1]), name.lower())
        stream = _Numbers(section, size_type)
        return stream, int(stream.sizes(4)[0])

    stream, count = numbers("Nodes")
    tags, coordinates = [], []
    for _ in range(count):
        (dim, _, parametric), length = stream.ints(3), stream.size()
        width = 3 + dim * parametric
        tags.append(stream.sizes(length))
        coordinates.append(stream.floats(length * width).reshape(length, width)[:, :3])
    stream.finish()

    stream, count = numbers("Elements")
    heads, labels = [], []
    for _ in range(count):
        (_, entity, code), length = stream.ints(3), stream.size()
        heads.append((dimension(path, meshio.gmsh.gmsh_to_meshio_type[code]), entity))
        width = 1 + _NODE_COUNTS[code]
        labels.append(stream.sizes(length * width).reshape(length, width)[:, 1:])
    stream.finish()

    physical = _physical_tags(_section(data, "Entities", optional=True), size_type)
    nodes = positions(path, np.concatenate(tags), np.concatenate(labels, axis=None), "node")
    pieces = np.split(nodes, np.cumsum([block.size for block in labels])[:-1])
    return np.vstack(coordinates), [
        _Block(*head, physical.get(head, ()), piece.reshape(block.shape))
        for head, piece, block in zip(heads, pieces, labels, strict=True)
        if len(block)
    ]


def _physical_tags(section: bytes, size_type: str | None) -> dict[tuple[int, int], tuple[int, ...]]:
    if not section:
        return {}
    stream, tags = _Numbers(section, size_type), {}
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
