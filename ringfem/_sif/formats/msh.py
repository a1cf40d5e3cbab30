"""Gmsh's MSH 2.2 and 4.1, text and binary.

No library reads them all correctly. meshio fails on parametric nodes, on the other byte order, and
on a version 4.1 file in which only some entities belong to a physical group. Gmsh gives a group
whole entities, so it merges the groups of a converted version 2.2 file whose elements name none.
"""

import re
from collections import defaultdict
from pathlib import Path

from ringfem._arrays import Floats, Indices
from ringfem._errors import InputError
from ringfem._input.text import decode
from ringfem._sif.formats.msh2 import read_msh2
from ringfem._sif.formats.msh4 import read_msh4
from ringfem._sif.formats.msh_sections import Binary, Block, Sections, sections_of
from ringfem._sif.formats.source import Group, Source, parsing, region_warnings, told_apart

_HEADER = re.compile(rb"\$MeshFormat\s+([\d.]+)\s+([01])\s+(\d+)[ \t\r]*\n")
_BYTE_ORDERS = {b"\1\0\0\0": "<", b"\0\0\0\1": ">"}
_READERS = {**dict.fromkeys(("2", "2.0", "2.1", "2.2"), read_msh2), "4.1": read_msh4}
_ENTITIES = ("point", "curve", "surface")
_NO_GROUPS = (
    "The file has no physical points or curves, so its groups are Gmsh's own entities. "
    "(MSH 2.2 saved with Mesh.SaveAll loses the physical groups; MSH 4.1 keeps them.)"
)


def read_msh(path: Path, data: bytes) -> Source:
    header = _HEADER.search(data)
    if header is None or (header[2] == b"0" and not data.isascii()):
        data = decode(data, path).encode()
        header = _HEADER.search(data)
    if header is None:
        raise InputError(f"{path} is not a Gmsh mesh: it has no valid $MeshFormat section.")
    version, binary = header[1].decode(), None
    with parsing(path, "a Gmsh mesh"):
        if header[2] == b"1":
            if (one := data[header.end() : header.end() + 4]) not in _BYTE_ORDERS:
                raise ValueError("its binary data were changed")
            binary = Binary(_BYTE_ORDERS[one], int(header[3]))
        sections = sections_of(data)
        if version not in _READERS or sections["PartitionedEntities"]:
            raise InputError(
                f"{path} is MSH {version}{' with partitions' * (version in _READERS)}; save it as "
                "version 4.1 or 2.2. Partitions are read from version 2.2 only."
            )
        points, blocks = _READERS[version](path, sections, binary)
        return _collect(points, blocks, _physical_names(path, sections))


def _physical_names(path: Path, sections: Sections) -> dict[tuple[int, int], str]:
    """Version 2.0 gives no dimension. Gmsh pads the names that it has from a MED file."""
    text = decode(b"\n".join([*sections["PhysicalNames"], b""]), path)
    found = re.findall(r'(?m)^[ \t]*(?:(\d)[ \t]+)?(\d+)[ \t]+"(.*[^\s"]) *"', text)
    return {(int(dim), int(tag)): name for dims, tag, name in found for dim in dims or "012"}


def _collect(points: Floats, blocks: list[Block], names: dict[tuple[int, int], str]) -> Source:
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
