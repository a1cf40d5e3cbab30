"""The nodes, elements and sets of an Abaqus file."""

import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from ringfem._arrays import Floats, Indices
from ringfem._sif.formats.inp_cards import Card, plain
from ringfem._sif.formats.inp_keywords import squeezed
from ringfem._sif.formats.limits import MAX_ENTRIES
from ringfem._sif.formats.source import Group, positions

_PLANE_ELEMENT = re.compile(r"CP([SE])([3468])[RHIMT]{0,3}")
# Converters name an element by its shape alone: Gmsh as a truss or a membrane, meshio as a beam, a
# rigid element or a shell. The sections that would give those a stiffness are refused.
_LINES = {"T2D2": 2, "T2D3": 3, "T3D2": 2, "T3D3": 3, "B31H": 2, "B33H": 3}
_SHAPES = {"M3D9": 9, "R3D3": 3, "S8R5": 8, "S9R5": 9}
# In any other file, these two say how the body deforms.
_FROM_MESHIO = {"CAX4P": 4, "CPE6": 6}
_NOT_A_SET = "gmsh:bounding_entities"
"""meshio writes the numbers of Gmsh's points and curves as if they were elements."""


def element_type(card: Card, by_meshio: bool) -> tuple[int, bool, str | None]:
    """The number of nodes, whether it is a line, and "stress" or "strain" if the type tells."""
    kind = squeezed(card.option("type")).upper()
    shapes = _SHAPES | _FROM_MESHIO if by_meshio else _SHAPES
    if kind in shapes or kind in _LINES:
        return (shapes | _LINES)[kind], kind in _LINES, None
    if plane := _PLANE_ELEMENT.fullmatch(kind):
        return int(plane[2]), False, "stress" if plane[1] == "S" else "strain"
    raise card.refusal(
        "ringfem reads plane elements (CPS or CPE with 3, 4, 6 or 8 nodes), and no 3D, shell or "
        f"axisymmetric ones; found {kind[:40]}."
    )


class Scope:
    """The nodes, elements and sets of the instance, or of everything outside it.

    Each scope has its own labels. Sets hold positions: of nodes in the whole file, and of
    elements in their scope.
    """

    def __init__(
        self, path: Path, name: str, cards: list[Card], inner: "Scope | None", by_meshio: bool
    ) -> None:
        self.name, self._path, self._inner = name, path, inner
        self.points: Floats
        self._first_node: int = len(inner.points) if inner else 0
        self._sets: dict[tuple[str, str], Indices] = {}
        self._spellings: dict[tuple[str, str], str] = {}
        self._groups: dict[tuple[str, str], tuple[str, Group]] = {}
        self._element_owner = inner or self
        self._read_nodes([card for card in cards if card.keyword == "node"])
        self._read_elements([card for card in cards if card.keyword == "element"], by_meshio)
        for card in cards:
            if card.keyword in ("nset", "elset") and card.option(card.keyword) != _NOT_A_SET:
                self._add(card, card.keyword, self._members(card))
            elif card.keyword == "surface":
                self._read_surface(card)
        self._check_sections([card for card in cards if card.keyword == "solid section"])

    def _read_nodes(self, cards: list[Card]) -> None:
        tables: list[Floats] = [np.zeros((0, 4))]
        for card in cards:
            card.choice("system", ("rectangular",), "give the nodes in rectangular coordinates.")
            table = card.nodes()
            if not (np.abs(table[:, 0]) < 1e15).all() or (table[:, 0] % 1).any():
                raise card.refusal("each row must start with a node number.")
            if "nset" in card.options:
                start = self._first_node + sum(map(len, tables))
                self._add(card, "nset", start + np.arange(len(table)))
            tables.append(table)
        nodes = np.vstack(tables)
        self._labels, self.points = {"nset": nodes[:, 0].astype(int)}, nodes[:, 1:]

    def _read_elements(self, cards: list[Card], by_meshio: bool) -> None:
        self.cells: list[Indices] = []
        self.planes: set[str] = set()
        labels, corners, sets = [np.zeros(0, int)], [np.zeros((0, 4), int)], []
        for card in cards:
            count, is_line, plane = element_type(card, by_meshio)
            table = card.elements(count + 1)
            nodes = self._at("nset", table[:, 1:])
            if is_line:
                # Abaqus has a line's middle node in the middle; meshio leaves it at the end.
                ends = nodes[:, [0, 1 if by_meshio else -1]]
            else:
                ends = nodes[:, : 3 if count in (3, 6) else 4]
                self.cells.append(nodes)
                self.planes |= {plane} if plane else set()
            if "elset" in card.options:
                sets.append((card, sum(map(len, labels)) + np.arange(len(table))))
            labels.append(table[:, 0])
            corners.append(np.pad(ends, ((0, 0), (0, 4 - ends.shape[1])), constant_values=-1))
        self._labels["elset"], self._corners = np.concatenate(labels), np.vstack(corners)
        if self._inner and len(self._corners):
            raise cards[0].refusal("elements outside the instance cannot be read.")
        for card, members in sets:
            self._add(card, "elset", members)

    def _check_sections(self, cards: list[Card]) -> None:
        """A section is what gives an element its stiffness."""
        is_plane = self._element_owner._corners[:, 2] >= 0
        bare = is_plane.copy()
        for card in cards:
            members = self._find(card, "elset", [card.option("elset")])
            if not is_plane[members].all():
                raise card.refusal("it makes bars of line elements; stiffeners are not modeled.")
            bare[members] = False
        if cards and bare.any():
            label = self._element_owner._labels["elset"][bare][0]
            raise cards[-1].refusal(
                f"element {label} is in no section, so it may be of another material or of none. "
                "Give all plane elements the section, or delete the others."
            )

    def _at(self, kind: str, labels: Indices) -> Indices:
        what, first = ("node", self._first_node) if kind == "nset" else ("element", 0)
        return first + positions(self._path, self._labels[kind], labels, what)

    def _key(self, card: Card, kind: str, option: str) -> tuple[str, str]:
        """Quotes make letter case and blanks count, so "Top" and Top are two sets to Abaqus."""
        name = card.option(option)
        spelling = name if '"' in card.options[option] else squeezed(name).upper()
        if self._spellings.setdefault((kind, squeezed(name)), spelling) != spelling:
            raise card.refusal(
                f"'{name[:40]}' differs from an earlier name only in quotes, blanks or letter "
                "case. Spell them alike, or rename one."
            )
        return kind, squeezed(name)

    def _add(self, card: Card, kind: str, members: Indices) -> None:
        """Naming a set again adds to it."""
        key, name = self._key(card, kind, kind), card.option(kind)
        members = self._sets[key] = np.union1d(self._sets.get(key, members), members)
        if kind == "nset":
            self._groups["node set", key[1]] = name, Group(members, is_node_set=True)
        elif len(members) and ((corners := self._element_owner._corners[members])[:, 2] < 0).all():
            self._groups["lines", key[1]] = name, Group.of_cells([corners[:, :2]])

    def _members(self, card: Card) -> Indices:
        scope, instance = self, plain(card.options.get("instance", ""))
        if instance:
            if self._inner is None or squeezed(instance) != squeezed(self._inner.name):
                raise card.refusal(f"there is no instance {instance}.")
            scope = self._inner
        if card.keyword == "nset" and "elset" in card.options:
            if card.rows():
                raise card.refusal("give either elset= or data lines.")
            elements = scope._find(card, "elset", [card.option("elset")])
            corners = self._element_owner._corners[elements]
            return np.unique(corners[corners >= 0])
        if "generate" not in card.options:
            entries = [entry for row in card.rows() for entry in row if entry]
            return scope._find(card, card.keyword, entries)
        known = scope._labels[card.keyword]
        if not len(known):
            raise card.refusal("there is nothing here to number. Is instance= missing?")
        ranges = [np.zeros(0, int)]
        for row in filter(None, card.numbers()):
            first, last, step = map(int, (*row, 0, 0)[:3])
            step = step or 1
            is_whole = len(row) <= 3 and not any(number % 1 for number in row)
            if not is_whole or min(first, step) < 1 or not 0 <= last - first < step * MAX_ENTRIES:
                raise card.refusal(f"{', '.join(f'{n:g}' for n in row)} is not a range of labels.")
            ranges.append(np.arange(first, min(last, known.max()) + 1, step))
        # A generated range may pass over labels that are not in use.
        labels = np.intersect1d(np.concatenate(ranges), known)
        return scope._at(card.keyword, labels)

    def _find(self, card: Card, kind: str, entries: list[str]) -> Indices:
        """Entries are labels or names of sets, either of which may follow `INSTANCE.`."""
        entries = list(map(squeezed, entries))
        found = [self._at(kind, np.array([entry for entry in entries if entry.isdecimal()], int))]
        prefix = squeezed(f"{self._inner.name}.") if self._inner else None
        inside = []
        for name in (entry for entry in entries if not entry.isdecimal()):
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
        key, rows = self._key(card, "surface", "name"), card.rows()
        if key in self._groups:
            raise card.refusal("a surface of this name is defined above.")
        if card.choice("type", ("element", "node"), "use elements or nodes.") == "node":
            group = Group(self._find(card, "nset", [row[0] for row in rows]), is_node_set=True)
        else:
            faces = [squeezed("".join(row[1:])).upper() for row in rows]
            edges = [np.zeros((0, 2), int)]
            for face in sorted(set(faces)):
                names = [row[0] for row, its in zip(rows, faces, strict=True) if its == face]
                edges.append(self._faces(card, self._find(card, "elset", names), face))
            group = Group.of_cells(edges)
        self._groups[key] = card.option("name"), group

    def _faces(self, card: Card, elements: Indices, face: str) -> Indices:
        """Without a face's name, a surface is those faces that are on the body's boundary."""
        corners = self._element_owner._corners
        sides = (corners >= 0).sum(axis=1)
        number = int(face[1]) if re.fullmatch("S[1-4]", face) else 5 * bool(face)
        if (sides[elements] < max(number, 3)).any():
            raise card.refusal(f"its elements have no face {face[:40] or 'on the boundary'}.")
        following = np.take_along_axis(corners, (np.arange(4) + 1) % sides[:, None], axis=1)
        ends = np.stack([corners, following], axis=-1)
        if face:
            return ends[elements, number - 1]
        keys = np.where((corners >= 0) & (sides[:, None] > 2), np.sort(ends) @ [1 << 32, 1], -1)
        distinct, uses = np.unique(keys, return_counts=True)
        return ends[elements][np.isin(keys[elements], distinct[(uses == 1) & (distinct >= 0)])]

    def groups(self) -> Iterator[tuple[str, str, Group]]:
        """A node set is left out where edges of the same name say the same more exactly."""
        for (kind, key), (name, group) in self._groups.items():
            twins = [self._groups.get((other, key)) for other in ("lines", "surface")]
            if kind == "node set" and any(twins):
                corners = np.intersect1d(group.nodes, self._element_owner._corners)
                if any(np.array_equal(corners, twin[1].nodes) for twin in twins if twin):
                    continue
            yield name, kind, group
