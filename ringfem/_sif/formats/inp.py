"""Abaqus input files: flat, or with a part, its instance and an assembly, as CAE writes them.

meshio knows neither instances nor surfaces, and exits on CPE8.
"""

import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from scipy.spatial.transform import Rotation

from ringfem._arrays import Floats, Indices
from ringfem._errors import InputError, listed
from ringfem._input.text import decode
from ringfem._sif.formats.inp_cards import Card, cards_of
from ringfem._sif.formats.source import (
    MAX_ENTRIES,
    Group,
    Source,
    check_elements,
    parsing,
    positions,
    told_apart,
)

_PLANE_ELEMENT = re.compile(r"CP([SE])([3468])[RHIMT]{0,3}")
# Gmsh writes its curves as trusses, and its nine-node quadrilaterals as membranes.
_FROM_GMSH = {"T3D2": 2, "T3D3": 3, "M3D9": 9}
_CHANGE_THE_MESH = {"include", "ngen", "nfill", "ncopy", "nmap", "elgen", "elcopy", "parameter"}
_JOIN_NODES = {"tie", "equation", "mpc", "rigidbody", "embeddedelement"}
_LEFT_OUT = {"boundary", "cload", "dload", "dsload", "temperature", "initialconditions"}
_LEFT_OUT |= {"contact", "contactpair", "coupling", "plastic", "hyperelastic", "orientation"}


class _Scope:
    """The nodes, elements and sets of the instance, or of everything outside it.

    Each scope has its own labels. Sets hold positions: of nodes in the whole file, from
    `first_node` on, and of elements in their scope.
    """

    def __init__(
        self, path: Path, name: str, cards: list[Card], first_node: int, inner: "_Scope | None"
    ) -> None:
        self.name, self._path, self._first_node, self._inner = name, path, first_node, inner
        self._sets: dict[tuple[str, str], Indices] = {}
        self._groups: dict[tuple[str, str], tuple[str, Group]] = {}
        self._element_owner = inner or self
        self._read_nodes([card for card in cards if card.keyword == "node"])
        self._read_elements([card for card in cards if card.keyword == "element"])
        for card in cards:
            if card.keyword in ("nset", "elset"):
                self._add(card.keyword, card.option(card.keyword), self._members(card))
            elif card.keyword == "surface":
                self._read_surface(card)

    def _read_nodes(self, cards: list[Card]) -> None:
        tables = [np.zeros((0, 4))]
        for card in cards:
            if "input" in card.options or card.options.get("system", "R").upper() != "R":
                raise card.refusal("give the nodes in this file, in rectangular coordinates.")
            table = card.table(float, (3, 4))
            if not (np.abs(table[:, 0]) < 1e15).all() or (table[:, 0] % 1).any():
                raise card.refusal("each row must start with a node number.")
            if "nset" in card.options:
                start = self._first_node + sum(map(len, tables))
                self._add("nset", card.option("nset"), start + np.arange(len(table)))
            tables.append(np.pad(table, ((0, 0), (0, 4 - table.shape[1]))))
        nodes = np.vstack(tables)
        self._labels, self.points = {"nset": nodes[:, 0].astype(int)}, nodes[:, 1:]

    def _read_elements(self, cards: list[Card]) -> None:
        self.cells: list[Indices] = []
        self.planes: set[str] = set()
        labels, corners, sets = [np.zeros(0, int)], [np.zeros((0, 4), int)], []
        for card in cards:
            kind = card.option("type").upper()
            plane = _PLANE_ELEMENT.fullmatch(kind)
            if "input" in card.options or not (plane or kind in _FROM_GMSH):
                raise card.refusal(
                    f"ringfem reads plane elements (CPS or CPE with 3, 4, 6 or 8 nodes) that are "
                    f"listed in this file, and no 3D, shell or axisymmetric ones; found {kind}."
                )
            count = int(plane[2]) if plane else _FROM_GMSH[kind]
            table = card.table(int, (count + 1,))
            nodes = self._at("nset", table[:, 1:])
            if kind.startswith("T3D"):
                ends = nodes[:, [0, -1]]
            else:
                ends = nodes[:, : 3 if count in (3, 6) else 4]
                self.cells.append(nodes)
                self.planes |= {"stress" if plane[1] == "S" else "strain"} if plane else set()
            if "elset" in card.options:
                sets.append((card.option("elset"), sum(map(len, labels)) + np.arange(len(table))))
            labels.append(table[:, 0])
            corners.append(np.pad(ends, ((0, 0), (0, 4 - ends.shape[1])), constant_values=-1))
        self._labels["elset"], self._corners = np.concatenate(labels), np.vstack(corners)
        if self._inner and len(self._corners):
            raise cards[0].refusal("elements outside the instance cannot be read.")
        for name, members in sets:
            self._add("elset", name, members)

    def _at(self, kind: str, labels: Indices) -> Indices:
        what, first = ("node", self._first_node) if kind == "nset" else ("element", 0)
        return first + positions(self._path, self._labels[kind], labels, what)

    def _add(self, kind: str, name: str, members: Indices) -> None:
        """Naming a set again adds to it."""
        key = kind, name.casefold()
        members = self._sets[key] = np.union1d(self._sets.get(key, members), members)
        if kind == "nset":
            self._groups["node set", key[1]] = name, Group(members, is_node_set=True)
        elif len(members) and ((corners := self._element_owner._corners[members])[:, 2] < 0).all():
            self._groups["lines", key[1]] = name, Group.of_cells([corners[:, :2]])

    def _members(self, card: Card) -> Indices:
        scope, instance = self, card.options.get("instance")
        if instance:
            if self._inner is None or instance.casefold() != self._inner.name.casefold():
                raise card.refusal(f"there is no instance {instance}.")
            scope = self._inner
        if card.keyword == "nset" and "elset" in card.options:
            corners = self._element_owner._corners[
                scope._find(card, "elset", [card.option("elset")])
            ]
            return np.unique(corners[corners >= 0])
        if "generate" not in card.options:
            return scope._find(card, card.keyword, [entry for row in card.rows() for entry in row])
        ranges = [np.zeros(0, int)]
        for row in card.rows():
            first, last, step = (*map(int, row), 1)[:3]
            if step < 1 or not 0 <= (last - first) // step < MAX_ENTRIES:
                raise card.refusal(f"{', '.join(row)} is not a range of labels.")
            ranges.append(np.arange(first, last + 1, step))
        # A generated range may pass over labels that are not in use.
        labels = np.intersect1d(np.concatenate(ranges), scope._labels[card.keyword])
        return scope._at(card.keyword, labels)

    def _find(self, card: Card, kind: str, entries: list[str]) -> Indices:
        """Entries are labels or names of sets, either of which may follow `INSTANCE.`."""
        found = [self._at(kind, np.array([entry for entry in entries if entry.isdecimal()], int))]
        prefix = f"{self._inner.name}.".casefold() if self._inner else None
        inside = []
        for name in (entry.casefold() for entry in entries if not entry.isdecimal()):
            if (kind, name) in self._sets:
                found.append(self._sets[kind, name])
            elif prefix and name.startswith(prefix):
                inside.append(name.removeprefix(prefix))
            else:
                raise card.refusal(f"'{name[:40]}' is neither a label nor a set defined above.")
        if self._inner and inside:
            found.append(self._inner._find(card, kind, inside))
        return np.concatenate(found)

    def _read_surface(self, card: Card) -> None:
        name, kind, rows = card.option("name"), card.options.get("type", "element"), card.rows()
        if kind.lower() == "node":
            group = Group(self._find(card, "nset", [row[0] for row in rows]), is_node_set=True)
        elif kind.lower() == "element" and rows and all(len(row) == 2 for row in rows):
            edges = []
            for face in sorted({face.upper() for _, face in rows}):
                elements = self._find(card, "elset", [e for e, f in rows if f.upper() == face])
                corners = self._element_owner._corners[elements]
                sides = (corners >= 0).sum(axis=1)
                if not re.fullmatch("S[1-4]", face) or (sides < max(int(face[1]), 3)).any():
                    raise card.refusal(f"its elements have no face {face}.")
                ends = (int(face[1]) + np.array([-1, 0])) % sides[:, None]
                edges.append(np.take_along_axis(corners, ends, axis=1))
            group = Group.of_cells(edges)
        else:
            return
        self._groups["surface", name.casefold()] = name, group

    def groups(self) -> Iterator[tuple[str, str, Group]]:
        """A node set is left out where edges of the same name say the same more exactly."""
        for (kind, key), (name, group) in self._groups.items():
            twins = [self._groups.get((other, key)) for other in ("lines", "surface")]
            if kind == "node set" and any(twins):
                corners = np.intersect1d(group.nodes, self._element_owner._corners)
                if any(np.array_equal(corners, twin[1].nodes) for twin in twins if twin):
                    continue
            yield name, kind, group


def read_inp(path: Path, data: bytes) -> Source:
    with parsing(path, "an Abaqus input file"):
        cards = cards_of(path, decode(data, path))
        _check_keywords(cards)
        instance, inside, outside = _sorted_cards(path, cards)
        _check_one_material(inside + outside)
        check_elements(path, _element_counts(inside + outside))
        inner = _Scope(path, instance.option("name"), inside, 0, None) if instance else None
        outer = _Scope(path, "", outside, len(inner.points) if inner else 0, inner)
        points, groups, aliases = outer.points, told_apart(list(outer.groups())), {}
        if instance and inner:
            points = np.vstack([_placed(instance, inner.points), points])
            # As in Abaqus, a bare name means the assembly's set if there is one.
            taken = {name.casefold() for name, *_ in outer.groups()}
            for name, group in told_apart(list(inner.groups())).items():
                full = f"{inner.name}.{name}"
                aliases[full] = full if name.casefold() in taken else name
                groups[aliases[full]] = group
    body = inner or outer
    if len(body.planes) > 1:
        raise InputError(f"{path} mixes plane-stress and plane-strain elements.")
    left_out = sorted({f"*{card.keyword}" for card in cards if card.keyword in _LEFT_OUT})
    unread = (
        f"Only the mesh and its sets are read from {path.name}; ignored: {listed(left_out, 40)}."
    )
    plane = next(iter(body.planes), None)
    return Source(points, body.cells, groups, [unread] if left_out else [], plane, aliases)


def _check_keywords(cards: list[Card]) -> None:
    for card in cards:
        if card.keyword in _CHANGE_THE_MESH or (card.keyword == "system" and card.rows()):
            raise card.refusal("ringfem needs every node and element written out in this one file.")
        if card.keyword in _JOIN_NODES:
            raise card.refusal("ringfem has no such constraints; merge the nodes instead.")


def _element_counts(cards: list[Card]) -> Iterator[tuple[int, int]]:
    """Counting lines refuses a huge mesh before its numbers are read."""
    for card in cards:
        plane = _PLANE_ELEMENT.fullmatch(card.options.get("type", "").upper())
        if card.keyword == "element" and plane:
            yield len(re.findall(r"\d\n", card.data)), int(plane[2])


def _sorted_cards(path: Path, cards: list[Card]) -> tuple[Card | None, list[Card], list[Card]]:
    """The instance, its cards with those of its part, and all the cards outside."""
    parts: dict[str, list[Card]] = {}
    instances: list[tuple[Card, list[Card]]] = []
    outside: list[Card] = []
    current, unclosed = outside, []
    for card in cards:
        if card.keyword in ("part", "instance", "assembly"):
            unclosed.append(card)
        elif unclosed and card.keyword == f"end{unclosed[-1].keyword}":
            unclosed.pop()
            current = outside
        if card.keyword == "part":
            current = parts[card.option("name").casefold()] = []
        elif card.keyword == "instance":
            if card.option("part").casefold() not in parts:
                raise card.refusal(f"there is no part {card.option('part')}.")
            current = list(parts[card.option("part").casefold()])
            instances.append((card, current))
        else:
            current.append(card)
    if unclosed:
        raise unclosed[-1].refusal("it is never closed. Is the file cut short?")
    if len(instances) > 1:
        names = listed([card.option("name") for card, _ in instances])
        raise InputError(f"{path} has several instances ({names}); ringfem solves one body.")
    if instances:
        return *instances[0], outside
    if len(parts) > 1:
        raise InputError(f"{path} has several parts and no instance; ringfem solves one body.")
    return None, [], [card for part in parts.values() for card in part] + outside


def _check_one_material(cards: list[Card]) -> None:
    """Materials count as one if their elastic constants agree."""
    elastic, name = {}, ""
    for card in cards:
        if card.keyword == "material":
            name = card.option("name").casefold()
        elif card.keyword == "elastic":
            if not card.options.get("type", "iso").lower().startswith("iso"):
                raise card.refusal("ringfem solves isotropic materials only.")
            elastic[name] = tuple(float(entry) for row in card.rows() for entry in row)
    seen = set()
    for card in cards:
        if card.keyword == "solidsection":
            material = card.option("material").casefold()
            thickness = float(card.rows()[0][0]) if card.rows() else 1.0
            seen.add((elastic.get(material, material), thickness))
            if len(seen) > 1:
                raise card.refusal(
                    "this section's material or thickness differs from an earlier one's; "
                    "ringfem solves one material of one thickness."
                )


def _placed(instance: Card, points: Floats) -> Floats:
    """An instance is first moved, then turned about an axis through two points."""
    rows = [np.array(row, float) for row in instance.rows()]
    if [len(row) for row in rows] not in ([], [2], [3], [3, 7]):
        raise instance.refusal("expected a translation, and then at most a rotation.")
    if rows:
        points = points + np.pad(rows[0], (0, 3 - len(rows[0])))
    if len(rows) == 2:
        start, axis, angle = rows[1][:3], rows[1][3:6] - rows[1][:3], rows[1][6]
        if not axis.any():
            raise instance.refusal("its axis of rotation has no length.")
        turn = Rotation.from_rotvec(angle * axis / np.linalg.norm(axis), degrees=True)
        points = start + turn.apply(points - start)
    return points
