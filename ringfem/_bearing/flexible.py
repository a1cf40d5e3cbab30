"""Roller loads solved together with the deformation of the rings.

The rollers join the seats' springs in one contact problem. A roller's law already holds the
indentation of both raceways, so the ring's own indentation is taken out of its compliance.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from scipy.linalg import block_diag

from ringfem._arrays import Floats, Mask, slices
from ringfem._bearing.distribution import EXPONENT, roller_compression
from ringfem._bearing.ring import Ring
from ringfem._bearing.seated import SeatedRing
from ringfem._errors import SolveError
from ringfem._fem.contact import Contact
from ringfem._mesh.ring import outward

_TOLERANCE = 1e-6
_MAX_STEPS = 100


class _Coupling(NamedTuple):
    """One ring's part in the rollers' equations, and theirs in its own."""

    response: Floats
    """What a unit load of each roller adds to the ring's equations."""
    bending: Floats
    """The ring's compliance between the rollers, less its indentation."""
    retreat: Floats
    """How far the raceway stands back from each roller before any is loaded."""
    rhs: Floats
    allowed: Mask


class FlexibleDistribution:
    """The first ring has the defect, and angles are from it. A second has its load line at 0.

    Each position starts from the solution of the one before.
    """

    def __init__(
        self,
        rings: Sequence[SeatedRing[Any]],
        rollers: int,
        length: float,
        clearance: float,
        load: float,
    ) -> None:
        self._rings, self._length, self._clearance, self._load = rings, length, clearance, load
        # The unknowns are each ring's, the roller loads, and the shaft's shift in the housing.
        *_, own, shift = slices([*(len(ring.rigid) for ring in rings), rollers, 2])
        self._matrix = block_diag(*(ring.matrix for ring in rings), np.zeros((rollers + 2,) * 2))
        self._own = np.arange(own.start, own.stop)
        self._rigid = np.concatenate(
            [*(ring.rigid for ring in rings), np.arange(own.start, shift.stop) >= shift.start]
        )
        self._loads: Floats = np.full(rollers, load / rollers)
        self._closed: Mask | None = None

    def loads(self, rollers: Floats, load_line: Floats, closing: bool) -> Floats:
        """Roller loads in N, indexed [position, roller] as the angles `rollers` are."""
        return np.array([self._solve(*at, closing) for at in zip(rollers, load_line, strict=True)])

    def _solve(self, angles: Floats, line: float, closing: bool) -> Floats:
        matrix, own, line_load = self._matrix, self._own, self._load / self._length
        frames = list(zip(self._rings, [(angles, line), (angles - line, 0.0)], strict=False))
        parts = [_couple(ring, *frame, line_load, closing) for ring, frame in frames]
        bending = sum(part.bending for part in parts)
        matrix[own] = np.hstack([*(p.response for p in parts), bending, -outward(angles - line)])
        matrix[:, own] = matrix[own].T
        stand_off = self._clearance / 2 + sum(part.retreat for part in parts)
        rhs = np.concatenate([*(part.rhs for part in parts), -stand_off, [0.0, line_load]])
        allowed = np.concatenate([*(p.allowed for p in parts), np.ones(len(own) + 2, dtype=bool)])
        if self._closed is None:
            zone = (np.cos(angles - line) > 0.3) & (self._load > 0)
            seats = [ring.first_guess(frame[0][zone]) for ring, frame in frames]
            self._closed = np.concatenate([*seats, zone, [False, False]])
        self._loads, self._closed = self._newton(rhs, allowed, self._closed)
        return self._loads

    def _newton(self, rhs: Floats, allowed: Mask, closed: Mask) -> tuple[Floats, Mask]:
        """The rollers' law is steepest at zero load, where its tangent overshoots. So a lightly
        loaded roller takes the secant."""
        matrix, own, length = self._matrix, self._own, self._length
        structural, stand_off, loads = matrix[own, own], rhs[own], self._loads
        least = 1e-9 * (self._load or 1.0)
        negligible = float(roller_compression(1e7 * least, length))
        for _ in range(_MAX_STEPS):
            known, heavy = np.maximum(loads, least), loads > 0.01 * loads.max()
            compression = roller_compression(known, length)
            slope = compression / known / np.where(heavy, EXPONENT, 1.0)
            offset = np.where(heavy, compression - slope * known, 0.0)
            matrix[own, own], rhs[own] = structural + length * slope, stand_off - offset
            state = Contact(matrix, self._rigid).solve(rhs, allowed, closed)
            loads, closed = length * state.values[own], state.closed
            exact = roller_compression(loads, length)
            error = np.abs(offset + slope * loads - exact)[(loads > least) | heavy]
            if error.max(initial=0.0) <= _TOLERANCE * max(exact.max(), negligible):
                return loads, closed
        raise SolveError("The roller loads on the flexible ring did not converge.")


def _couple(
    seated: SeatedRing[Ring], angles: Floats, load_line: float, load: float, closing: bool
) -> _Coupling:
    ring = seated.ring
    shares = ring.shares(angles, np.full_like(angles, seated.spring_patch(load)))
    shares /= shares.sum(axis=1, keepdims=True)
    bending = shares @ ring.compliance[ring.raceway, ring.raceway] @ shares.T
    # With face contact, subtract the indentation of a crack that is held shut. That of an open
    # crack is larger than the closed ring's own, and would leave a negative compliance.
    bending -= np.diag(np.sum(shares @ ring.indentation(closing) * shares, axis=1))
    retreat = shares @ seated.drift[ring.raceway] - seated.fit_retreat
    rhs, allowed = seated.at_rest(np.array([load_line]), closing)
    return _Coupling(shares @ seated.response, bending, retreat, rhs[0], allowed[0])
