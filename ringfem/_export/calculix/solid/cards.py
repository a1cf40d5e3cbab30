"""The cards that only a solid deck has."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ringfem._arrays import Floats, Indices, Sparse
from ringfem._export.calculix.cards import Cards, Term
from ringfem._export.calculix.solid.bodies import Body
from ringfem._fem.elasticity import Elasticity

_FIELDS = 16
"""The most that CalculiX reads from one line of an element."""


@dataclass(frozen=True, eq=False)
class SolidPart:
    """A body in the deck, with the number of its first node. Node `i` of the body owns the
    unknowns `3i` to `3i + 2`."""

    name: str
    body: Body
    first_node: int

    def terms(self, unknowns: Indices, factors: Floats) -> list[Term]:
        kept = np.abs(factors) > 1e-10 * np.abs(factors).max(initial=0.0)
        node, axis = np.divmod(unknowns[kept], 3)
        columns = node + self.first_node, axis + 1, factors[kept]
        return list(zip(*(column.tolist() for column in columns), strict=True))

    def rows(self, matrix: Sparse) -> list[list[Term]]:
        """Each row of a matrix that acts on the displacements."""
        cuts = matrix.indptr[1:-1]
        return list(map(self.terms, np.split(matrix.indices, cuts), np.split(matrix.data, cuts)))

    def nodes(self, group: str) -> list[int]:
        """The numbers of all that are swept from a group of the section."""
        own = np.isin(self.body.swept.section_node, self.body.section.nodes(group))
        return (self.first_node + np.flatnonzero(own)).tolist()


class SolidCards(Cards):
    def solid(self, name: str, body: Body, material: Elasticity) -> SolidPart:
        """Its node set, element set and material all have its name."""
        part, points = SolidPart(name, body, self._nodes + 1), body.swept.points
        rows = zip((part.first_node + body.used).tolist(), points[body.used].tolist(), strict=True)
        self.card(f"NODE, NSET={name}", ((number, *point) for number, point in rows))
        self._nodes += len(points)
        for cells in filter(len, (body.swept.wedges, body.bricks)):
            numbers = self._elements + 1 + np.arange(len(cells))
            table = np.column_stack([numbers, cells + part.first_node]).tolist()
            lines = (line for row in table for line in (row[:_FIELDS], row[_FIELDS:]) if line)
            self.card(f"ELEMENT, TYPE=C3D{cells.shape[1]}, ELSET={name}", lines)
            self._elements += len(cells)
        self.material(name, material)
        self.card(f"SOLID SECTION, ELSET={name}, MATERIAL={name}")
        return part

    def stops(
        self,
        name: str,
        approaches: Sequence[Sequence[Term]],
        gaps: Floats,
        stiffness: Floats,
        length: float,
    ) -> list[int]:
        """Springs that act only while these sums exceed their gaps. No motion may reach `length`.
        Returns the nodes of their feet, whose x adds to the gap."""
        feet = []
        for k, (terms, gap, own) in enumerate(zip(approaches, gaps, stiffness, strict=True), 1):
            law = np.array([[0.0, gap], [own * length, gap + length]])
            feet.append(self.strut(f"{name}_{k}", terms, law, length))
        self.node_set(name, feet)
        return feet

    def iterate(self) -> None:
        self.comment(
            "No element has this material. Without it, CalculiX would take the one-sided springs "
            "for linear ones and not iterate."
        )
        self.material("UNUSED", Elasticity(1.0, 0.0))
        self.card("PLASTIC", [(1.0, 0.0)])
