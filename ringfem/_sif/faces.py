"""Following a crack's faces back from its tip, for as long as they are straight."""

import math

import numpy as np

from ringfem._arrays import Floats, Indices, Mask
from ringfem._mesh.crack import Crack
from ringfem._mesh.mesh import Mesh, components
from ringfem._sif.places import rounding

STRAIGHT = 0.005
"""How far a face may stray from the crack's line, in radians as seen from the tip."""
SHARP = 0.001
"""The angle between two faces, in radians, below which they are one seam."""


class Faces:
    """The free `edges` around a tip whose elements have this `size`."""

    def __init__(self, mesh: Mesh, edges: Indices, tip: int, size: float) -> None:
        self._edges, self._tip = edges, tip
        self._offset = mesh.points - mesh.points[tip]
        self._slack = min(rounding(mesh), 0.05 * size)
        self._at_tip = (edges[:, :2] == tip).any(axis=1)

    def of_whole(self, opening: float) -> tuple[Crack, float]:
        """The crack, and its opening angle, which is given as the tip's own edges have it."""
        if opening <= SHARP:
            return self._crack(*self._straight(np.ones_like(self._at_tip))), 0.0
        inward = self._inward()
        one, other = (self._straight(side)[0] for side in (inward, ~inward))
        middle = (one + other) / np.linalg.norm(one + other)
        return self._slit(middle, 2 * math.asin(np.linalg.norm(one - middle * (one @ middle))))

    def of_half(self, direction: Floats) -> tuple[Crack, float]:
        """The same for a half model, whose line of symmetry has this direction."""
        inward = self._inward()
        face = self._straight(inward == inward[self._at_tip][0])[0]
        return self._slit(direction, 2 * math.asin(abs(face @ (direction[::-1] * [-1, 1]))))

    def _inward(self) -> Mask:
        return np.diff(np.linalg.norm(self._offset[self._edges[:, :2]], axis=-1))[:, 0] < 0

    def _straight(self, among: Mask) -> tuple[Floats, Indices]:
        faces = self._edges[self._at_tip & among]
        for _ in range(3):  # Each longer stretch gives the direction more exactly.
            direction = -self._offset[faces].sum(axis=(0, 1))
            direction /= np.linalg.norm(direction)
            behind, aside = self._local(direction)
            in_line = (np.abs(aside) <= STRAIGHT * behind + self._slack).all(axis=1)
            faces = self._joined(among & (in_line | self._at_tip))
        return direction, faces

    def _slit(self, direction: Floats, opening: float) -> tuple[Crack, float]:
        """A slit may run on with parallel faces, or narrow again toward a second tip."""
        behind, aside = self._local(direction)
        toward, slope = behind[:, :1] - behind[:, 1:2], math.tan(opening / 2)
        gap = aside * np.sign(toward)
        crossing = 0.05 * slope if opening > SHARP else STRAIGHT
        inside = (gap >= -crossing * behind - self._slack) & (
            gap <= (slope + STRAIGHT) * behind + self._slack
        )
        along = np.ptp(aside, axis=1) <= 0.1 * np.abs(toward[:, 0])
        faces = self._joined((inside.all(axis=1) & along) | self._at_tip)
        return self._crack(direction, faces), opening if opening > SHARP else 0.0

    def _local(self, direction: Floats) -> tuple[Floats, Floats]:
        offset = self._offset[self._edges]
        return -offset @ direction, offset @ (direction[::-1] * [-1, 1])

    def _joined(self, chosen: Mask) -> Indices:
        faces = self._edges[chosen]
        run = components(len(self._offset), faces[:, 0], faces[:, 1])
        return faces[run[faces[:, 0]] == run[self._tip]]

    def _crack(self, direction: Floats, faces: Indices) -> Crack:
        # Material lies to an edge's left, so the upper face runs toward the tip.
        upper = (self._offset[faces[:, 1]] - self._offset[faces[:, 0]]) @ direction > 0
        return Crack(self._tip, direction, faces[upper], faces[~upper])
