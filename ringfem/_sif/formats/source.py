"""A mesh as its file holds it, and the checks that all formats share."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from ringfem._arrays import Floats, Indices
from ringfem._errors import InputError, RingfemError, listed

_DIMENSIONS = {"vertex": 0, "line": 1, "line3": 1}
_DIMENSIONS |= dict.fromkeys(("triangle", "triangle6", "quad", "quad8", "quad9"), 2)
_SOLIDS = ("tetra", "hexahedron", "wedge", "pyramid")


@dataclass(frozen=True, eq=False)
class Group:
    """Single points, edges, or a node set, which stands for the edges between its nodes."""

    nodes: Indices
    edges: Indices = field(default_factory=lambda: np.zeros((0, 2), int))
    """The two ends of each edge."""
    is_node_set: bool = False

    @classmethod
    def of_cells(cls, blocks: Sequence[Indices]) -> "Group":
        """From blocks of point elements, and of line elements with their ends first."""
        lines = [block[:, :2] for block in blocks if block.shape[1] > 1]
        nodes = np.unique(np.concatenate([block[:, :2].ravel() for block in blocks]))
        return cls(nodes, np.vstack(lines)) if lines else cls(nodes)


@dataclass(frozen=True, eq=False)
class Source:
    points: Floats
    """Shape (nodes, 3), in the file's unit."""
    cells: Sequence[Indices]
    """Blocks of plane elements with 3, 4, 6, 8 or 9 nodes, corners first."""
    groups: Mapping[str, Group]
    warnings: Sequence[str] = ()
    plane: str | None = None
    """"strain" or "stress", if the element type says so."""
    aliases: Mapping[str, str] = field(default_factory=dict)
    """Further names of groups."""
    advice: str = ""
    """What to tell a user who misses a group."""


def dimension(path: Path, kind: str) -> int:
    """The dimension of a cell type, named as in meshio, if ringfem can use it."""
    if kind in _DIMENSIONS:
        return _DIMENSIONS[kind]
    if kind.startswith(_SOLIDS):
        raise InputError(f"{path} is a 3D mesh ({kind} elements); ringfem solves plane models.")
    raise InputError(
        f"{path} has elements of type {kind}; ringfem reads linear and quadratic triangles "
        "and quadrilaterals."
    )


def positions(path: Path, labels: Indices, wanted: Indices, what: str) -> Indices:
    """Where each wanted label stands among `labels`, which may be sparse and unsorted."""
    order = np.argsort(labels)
    ranked = labels[order]
    if len(twice := ranked[1:][np.diff(ranked) == 0]):
        raise InputError(f"{path} defines {what} {twice[0]} twice.")
    if len(missing := wanted[~np.isin(wanted, labels)]):
        raise InputError(f"{path} uses {what} {missing[0]}, but does not define it.")
    return order[np.searchsorted(ranked, wanted)]


def told_apart(groups: Sequence[tuple[str, str, Group]]) -> dict[str, Group]:
    """Name each (name, kind, group). Groups that share a name get their kind added."""
    uses = Counter(name.casefold() for name, *_ in groups)
    return {
        name if uses[name.casefold()] == 1 else f"{name} ({kind})": group
        for name, kind, group in groups
    }


def region_warnings(regions: Iterable[str]) -> list[str]:
    """These formats hold no materials, but several regions often stand for several."""
    names = sorted(set(regions))
    if len(names) < 2:
        return []
    return [
        f"The mesh has several regions ({listed(names, 40)}), and all get the one [material]. "
        "If their materials or thicknesses differ, the result is wrong."
    ]


def ignored_warnings(path: Path, names: Sequence[str]) -> list[str]:
    """For the loads and supports that a solver's input file holds."""
    ignored = f"Only the mesh and its sets are read from {path.name}; ignored: {listed(names, 40)}."
    return [ignored] if names else []


@contextmanager
def parsing(path: Path, kind: str) -> Iterator[None]:
    """Turn whatever a damaged file makes a parser raise into a refusal."""
    try:
        yield
    except (RingfemError, MemoryError):
        raise
    except (Exception, SystemExit) as error:  # meshio raises many kinds, and may exit.
        detail = f" ({str(error)[:120]})" if str(error) else ""
        raise InputError(
            f"{path} is damaged, cut short or not {kind}{detail}. Export it again."
        ) from error
