"""VTK's unstructured grid, through meshio.

The format has no named sets, so whole-number arrays stand for them: `group:NAME` is the group
NAME wherever it is not zero, and any other such array gives a group `ARRAY=VALUE` for each value.
"""

import re
from collections.abc import Iterator
from pathlib import Path

import meshio
import numpy as np

from ringfem._arrays import Floats, Mask
from ringfem._errors import InputError
from ringfem._mesh.write import VTU_GROUP
from ringfem._sif.formats.source import (
    Group,
    Source,
    check_count,
    dimension,
    parsing,
    region_warnings,
    told_apart,
)

_MOST_VALUES = 200
"""An array with more values than this is a numbering or a result."""
_ADVICE = (
    f"In a VTU file, a group is a point or cell array named {VTU_GROUP}NAME, or one value of an "
    "integer array on the points or on the line cells."
)


def read_vtu(path: Path, data: bytes) -> Source:
    pieces = re.findall(rb"<Piece\s[^>]*?NumberOfCells\s*=\s*[\"']\s*(\d{1,18})", data)
    # meshio would keep only the last piece's cells.
    if len(pieces) > 1:
        raise InputError(f"{path} is in {len(pieces)} pieces; merge them into one.")
    for count in pieces:
        check_count(path, int(count), "cells")
    with parsing(path, "a VTU file"):
        mesh = meshio.vtu.read(path)
        if pieces and sum(map(len, mesh.cells)) != int(pieces[0]):
            raise InputError(f"{path} has cells other than triangles, quadrilaterals and lines.")
        dimensions = [dimension(path, block.type) for block in mesh.cells]
        cells = [block.data.astype(int) for block in mesh.cells]
        if any(block.min() < 0 or block.max() >= len(mesh.points) for block in cells):
            raise ValueError("a cell uses a point that is not defined")
        points = np.pad(mesh.points.astype(float), ((0, 0), (0, 3 - mesh.points.shape[1])))

        groups = [
            (name, "points", Group(np.flatnonzero(inside), is_node_set=True))
            for array, values in mesh.point_data.items()
            for name, inside in _sets(array, values)
        ]
        regions = []
        starts = np.cumsum([len(block) for block in cells])[:-1]
        dims = np.repeat(dimensions, [len(block) for block in cells])
        for array, blocks in mesh.cell_data.items():
            for name, inside in _sets(array, np.concatenate(blocks)):
                if inside[dims == 2].any() and not inside[dims == 2].all():
                    regions.append(name)
                for dim, kind in enumerate(("vertices", "lines")):
                    masks = np.split(inside & (dims == dim), starts)
                    if chosen := [c[m] for c, m in zip(cells, masks, strict=True) if m.any()]:
                        groups.append((name, kind, Group.of_cells(chosen)))
    plane = [block for block, dim in zip(cells, dimensions, strict=True) if dim == 2]
    warnings = region_warnings([*regions, "the rest"] if len(regions) == 1 else regions)
    return Source(points, plane, told_apart(groups), warnings, advice=_ADVICE)


def _sets(array: str, values: Floats) -> Iterator[tuple[str, Mask]]:
    if values.size != len(values):
        return
    values = values.ravel()
    if array.startswith(VTU_GROUP):
        if values.any():
            yield array.removeprefix(VTU_GROUP), values != 0
    elif values.dtype.kind in "iu" and len(distinct := np.unique(values)) <= _MOST_VALUES:
        for value in distinct:
            yield f"{array}={value}", values == value
