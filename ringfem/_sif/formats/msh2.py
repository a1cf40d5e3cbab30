"""The nodes and elements of MSH 2, whose records differ in length and follow each other."""

from pathlib import Path
from typing import Any

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import breadth_first_order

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

_NODES = np.array([NODE_COUNTS.get(code, 0) for code in range(max(NODE_COUNTS) + 2)], np.int32)
_PARAMETERS = np.array([0, 1, 2, 0], np.int32)
"""How many parametric coordinates a node has on a point, a curve, a surface and a volume."""


def read_msh2(path: Path, sections: Sections, binary: Binary | None) -> tuple[Floats, list[Block]]:
    # Elements come first, because their number may end the reading.
    node_parts = [
        (*_counted(path, part, "nodes"), name == "ParametricNodes")
        for name in ("Nodes", "ParametricNodes")
        for part in sections[name]
    ]
    element_parts = [_counted(path, part, "elements") for part in sections["Elements"]]
    if not node_parts or not element_parts:
        raise ValueError("it needs the sections $Nodes and $Elements")
    blocks = [block for part in element_parts for block in _elements(path, *part, binary)]
    # An entity's elements are repeated for each physical group that it is in.
    surfaces = {b.cells.tobytes(): b.cells.shape for b in blocks if b.dimension == 2}
    check_elements(path, ((shape[0], shape[1]) for shape in surfaces.values()))

    labels, points = zip(*(_nodes(*part, binary) for part in node_parts), strict=True)
    used = [np.zeros(0, int), *(block.cells.ravel() for block in blocks)]
    nodes = positions(path, np.concatenate(labels), np.concatenate(used), "node")
    pieces = np.split(nodes, np.cumsum([len(part) for part in used]))[1:-1]
    return np.vstack(points), [
        Block(block.dimension, block.entity, block.physical, piece.reshape(block.cells.shape))
        for block, piece in zip(blocks, pieces, strict=True)
    ]


def _counted(path: Path, section: bytes, what: str) -> tuple[int, bytes]:
    head, _, body = section.lstrip().partition(b"\n")
    check_count(path, int(head), what)
    return int(head), body


def _words(body: bytes, binary: Binary) -> Any:
    """A line end, which is less than a word, may follow the data."""
    return np.frombuffer(body, f"{binary.order}i4", len(body) // 4).astype(np.int32)


def _starts(lengths: Any) -> tuple[Indices, bool]:
    """Where the records start, given the length that one would have at each place, and whether
    they end with the data. Each record points to the next, and SciPy follows that chain."""
    count = len(lengths)
    places = np.arange(count + 2, dtype=np.int32)
    following = places[:count] + lengths
    following[(lengths <= 0) | (following > count) | (following < 0)] = count + 1
    pointers = np.append(places[: count + 1], [places[count]] * 2)
    links = csr_array((np.ones(count), following, pointers), shape=(count + 2, count + 2))
    chain = breadth_first_order(links, 0, return_predecessors=False)
    return chain[:-1].astype(int), bool(chain[-1] == count)


def _ahead(values: Any, by: int) -> Any:
    return np.roll(values, -by)


def _nodes(
    count: int, body: bytes, parametric: bool, binary: Binary | None
) -> tuple[Indices, Floats]:
    """A record is a label, x, y and z, and if parametric a dimension, an entity, and u or u, v."""
    values = _words(body, binary) if binary else text_numbers(body)
    real = 2 if binary else 1
    width = 1 + 3 * real
    if parametric:
        dimensions = np.clip(_ahead(values, width), 0, 3).astype(np.int32)
        starts, complete = _starts(width + 2 + real * _PARAMETERS[dimensions])
    else:
        starts, complete = np.arange(0, len(values), width), len(values) % width == 0
    if not complete or len(starts) != count:
        raise ValueError(f"$Nodes does not have the {count} nodes that it announces")
    points = values[starts[:, None] + np.arange(1, width)]
    if binary:
        points = points.astype(f"{binary.order}i4").view(f"{binary.order}f8")
    return whole(values[starts]), points.astype(float)


def _elements(path: Path, count: int, body: bytes, binary: Binary | None) -> list[Block]:
    """A record is a label, a type, a number of tags, the tags and the nodes. In a binary file it
    is a type, a number of elements and one of tags, and for each element its label, tags, nodes."""
    values = _words(body, binary) if binary else text_numbers(body, int)
    codes, tags = values if binary else _ahead(values, 1), _ahead(values, 2)
    nodes = _NODES[np.clip(codes, 0, len(_NODES) - 1)]
    widths = np.clip(tags, 0, 1000).astype(np.int32) + nodes + (1 if binary else 3)
    lengths = 3 + widths * np.clip(_ahead(values, 1), 0, count) if binary else widths
    starts, complete = _starts(np.where((nodes > 0) & (tags >= 0), lengths, 0))
    if not complete and not nodes[starts[-1]] and 0 < codes[starts[-1]] < 150:
        element_dimension(path, int(codes[starts[-1]]))
    repeats = values[starts + 1] if binary and complete else np.ones(len(starts), int)
    if not complete or repeats.sum() != count:
        raise ValueError(f"$Elements does not have the {count} elements that it announces")

    head = np.repeat(starts, repeats)
    first_tag, codes, tags = head + 3, codes[head], tags[head]
    if binary:
        earlier = np.arange(count) - np.repeat(np.cumsum(repeats) - repeats, repeats)
        first_tag += 1 + earlier * widths[head]
    # Further tags name partitions, which all belong to the one body.
    physical, entity = (
        np.where(tags > k, values[np.minimum(first_tag + k, len(values) - 1)], 0) for k in (0, 1)
    )
    keys, first_node = np.array([physical, entity, codes]), first_tag + tags
    order = np.lexsort(keys)
    blocks = []
    for alike in np.split(order, 1 + np.flatnonzero(np.diff(keys[:, order]).any(axis=0)))[:count]:
        group, tag, code = keys[:, alike[0]].tolist()
        cells = values[first_node[alike, None] + np.arange(NODE_COUNTS[code])].astype(int)
        blocks.append(Block(element_dimension(path, code), tag, (abs(group),) * bool(group), cells))
    return blocks
