"""A ring on its housing or shaft, under rollers whose loads are known."""

from dataclasses import dataclass
from functools import cache, cached_property
from typing import Generic, TypeVar

import numpy as np
from scipy.sparse import csr_array

from ringfem._arrays import Floats, Mask, Sparse, slices
from ringfem._bearing.backing import Backing
from ringfem._bearing.ring import Profile, Ring
from ringfem._fem.contact import Contact
from ringfem._fem.elasticity import Elasticity
from ringfem._fem.exchange import Exchanged, exchange
from ringfem._mesh.ring import wrapped
from ringfem._progress import counted

PENALTY = 1e3
"""Stiffness of a node's spring over Young's modulus."""
RingT = TypeVar("RingT", bound=Ring)


@dataclass(frozen=True, eq=False)
class Positions:
    """Where the rollers stand, and what they carry. Angles are in radians from the defect."""

    rollers: Floats
    """Indexed [position, roller]. Roller 0 is the nearest to the defect."""
    load_line: Floats
    loads: Floats
    """In N per mm of roller length, indexed [position, roller]."""
    closed: Mask | None = None
    """The ports that are likely to carry load, if known, indexed [position, port]."""


class SeatedRing(Generic[RingT]):
    """The contact problem of one ring. Its unknowns are three blocks: `springs`, the forces on the
    ports up to the last near one; `motions`, the ring's rigid motions; and `approach`, that of the
    nearest roller."""

    def __init__(
        self,
        ring: RingT,
        backing: Backing,
        roller: Elasticity | None = None,
        residual_stress: Profile | None = None,
        penalty: float = 1.0,
    ) -> None:
        self.ring, self.backing, self.residual_stress = ring, backing, residual_stress
        self.hertz = ring.hertz(roller)
        self.springs, self.motions, self.approach = slices([ring.near.stop, ring.modes.shape[1], 1])
        springs, motions, size = self.springs, self.motions, self.approach.stop
        self.rigid = np.arange(size) >= springs.stop

        self.matrix = matrix = np.zeros((size, size))
        softness = 1 / (PENALTY * penalty * ring.elasticity.youngs_modulus)
        matrix[springs, springs] = ring.compliance[springs, springs]
        matrix[np.diag_indices(springs.stop)] += softness
        matrix[springs, motions], matrix[ring.near, self.approach] = ring.modes[springs], -1.0
        matrix[self.rigid, springs] = matrix[springs, self.rigid].T
        if backing.body is not None:
            matrix[ring.seat, ring.seat] += ring.backing_compliance(backing.body)
        if roller is not None:
            matrix[ring.near, ring.near] += ring.roller_compliance(roller)
        self._forms: dict[bool, Exchanged] = {}
        self._wedged: dict[bool, Floats] = {}

        self.response = np.zeros((len(ring.modes[ring.raceway]), size))
        """What a unit force on each raceway port adds to each equation."""
        self.response[:, springs] = ring.compliance[ring.raceway, springs]
        self.response[:, motions] = ring.modes[ring.raceway]

        self._prestress = None if residual_stress is None else ring.prestress(residual_stress)
        self.drift = self._prestress.drift if self._prestress else np.zeros(len(ring.compliance))
        """The ports' displacements under the residual stress."""

    def readings(self, forces: Floats) -> Floats:
        """The ring's readings under port forces, indexed [position, reading]."""
        return forces @ self.ring.influence + (self._prestress.readings if self._prestress else 0.0)

    def at_rest(self, load_line: Floats, closing: bool) -> tuple[Floats, Mask]:
        """The right-hand sides without rollers, and the springs that exist, for each load line."""
        ring, angles = self.ring, self.ring.seat_angles - load_line[:, None]
        rhs = np.zeros((len(load_line), len(self.rigid)))
        rhs[:, self.springs] = -self.drift[self.springs]
        rhs[:, ring.seat] -= ring.seat_gaps(self.backing, angles)
        allowed = np.zeros(rhs.shape, dtype=bool)
        allowed[:, ring.seat], allowed[:, ring.faces] = self.backing.supports(angles), closing
        return rhs, allowed

    @cached_property
    def fit_forces(self) -> Floats:
        """Port forces of the interference alone, on a backing without relief."""
        ring, forces = self.ring, np.zeros(len(self.ring.compliance))
        if self.backing.gap < 0:
            rhs, seat = np.zeros(len(self.rigid)), np.arange(len(self.rigid)) < ring.seat.stop
            rhs[seat] = -ring.seat_gaps(self.backing, ring.seat_angles)
            form = self.form(tight=True)
            forces[ring.seat] = self._contact(form).solve(form.rhs(rhs), seat, seat).values[seat]
        return forces

    @cached_property
    def fit_retreat(self) -> float:
        """The raceway's mean displacement under the fit. The mounted clearance already holds it."""
        return self.ring.raceway_mean(self.ring.compliance[self.ring.raceway] @ self.fit_forces)

    def spring_patch(self, load: float) -> float:
        """The contact half-width over which a roller acts as a spring, under a bearing load in N
        per mm. It matters only to the indentation, which cancels, so a typical load serves."""
        return self.ring.spanning(float(self.hertz.half_width(load / 3)))

    def sinking(self, angle: float, load: float, patch: Floats) -> float:
        """How much farther a roller moves into a slit than the `patch` of raceway under it does.
        It drops between the edges, and they yield more than a whole raceway would."""
        ring, count = self.ring, self.ring.near.stop - self.ring.near.start
        held, gaps = ring.indentation(closing=False), ring.mouth.gaps(angle)
        matrix = np.pad(held[:count, :count], (0, 1), constant_values=-1.0)
        matrix[-1, -1], approach = 0.0, np.arange(count + 1) == count
        guess = np.append(gaps <= gaps.min(), False)
        state = Contact(matrix, approach).solve(np.append(-gaps, -load), ~approach, guess)
        return float(max(state.values[-1] - load * patch @ held @ patch, gaps.min()))

    def form(self, tight: bool) -> Exchanged:
        """The problem as it is, or solved in advance for a seat that is closed all round."""
        if tight not in self._forms:
            base = np.zeros_like(self.rigid)
            base[self.ring.seat] = base[self.motions] = tight
            self._forms[tight] = exchange(self.matrix, base)
        return self._forms[tight]

    def is_tight(self, closed: Mask) -> bool:
        """Whether fewer of the seat's springs are open than closed, and so quicker to solve for."""
        return 2 * np.count_nonzero(closed[self.ring.seat]) > self.ring.seat.stop

    def solve(self, at: Positions, closing: bool = False) -> Floats:
        """The forces on all ports, indexed [position, port].

        What `at` does not know of a position's closed springs is taken from the one before.
        """
        ring, springs = self.ring, self.springs
        widths = self.hertz.half_width(at.loads)
        bridging = ring.mouth.is_bridged(at.rollers[:, 0], widths[:, 0])
        spread = at.loads.copy()
        spread[bridging, 0] = 0.0
        pressed = self._pressed(at.rollers, spread, widths)
        forces = np.zeros((len(spread), len(ring.compliance)))
        forces[:, ring.raceway] = pressed.toarray()

        rhs, allowed = self.at_rest(at.load_line, closing)
        rhs -= pressed @ self.response
        sides = cache(lambda tight: self.form(tight).rhs(rhs))
        contacts = cache(lambda tight: self._contact(self.form(tight)))
        guess = self.first_guess(at.rollers[0, at.loads[0] > 0])

        for k in counted("Roller positions", range(len(forces))):
            angle, load = at.rollers[k, 0], at.loads[k, 0]
            if at.closed is not None:
                guess[: at.closed.shape[1]] = at.closed[k]
            tight = self.is_tight(guess)
            own = sides(tight)[k]
            if not bridging[k]:
                state = contacts(tight).solve(own, allowed[k], guess)
                values, guess = state.values[springs], state.closed
                if load and ring.mouth.is_hit(angle, state.gaps[ring.near]):
                    # The mouth has a step, and the roller meets it early.
                    patch = load * ring.shares(at.rollers[k, :1], widths[k, :1]).toarray()[0]
                    forces[k, ring.raceway] -= patch
                    own = own + self.form(tight).rhs(patch @ self.response)
                    bridging[k] = True
            if bridging[k]:
                values, guess = self._bridge(tight, own, allowed[k], guess, angle, load)
            forces[k, springs] += values
        return forces

    def first_guess(self, loaded: Floats) -> Mask:
        """The seat's springs behind rollers at these angles, or all of them in a tight fit."""
        guess = np.zeros_like(self.rigid)
        if not self.backing.arc:
            return guess
        guess[self.ring.seat] = self.backing.gap < 0
        guess[np.abs(wrapped(self.ring.seat_angles - loaded[:, None])).argmin(axis=1)] = True
        return guess

    def _pressed(self, angles: Floats, loads: Floats, widths: Floats) -> Sparse:
        """Raceway forces of Hertz pressures, summed over the rollers of each position."""
        loaded = loads > 0
        starts = np.append(0, np.cumsum(loaded.sum(axis=1)))
        total = csr_array((loads[loaded], np.arange(starts[-1]), starts), (len(loads), starts[-1]))
        return total @ self.ring.shares(angles[loaded], widths[loaded])

    def _contact(self, form: Exchanged) -> Contact:
        return Contact(form.matrix, self.rigid, form.base)

    def _bridge(
        self, tight: bool, rhs: Floats, allowed: Mask, guess: Mask, angle: float, load: float
    ) -> tuple[Floats, Mask]:
        """Solve with the nearest roller on springs of its own."""
        ring, form = self.ring, self.form(tight)
        rhs, allowed, guess, near = rhs.copy(), allowed.copy(), guess.copy(), ring.near
        gaps = ring.mouth.gaps(angle)
        rhs[near] -= gaps
        rhs[self.approach], allowed[near] = -load, True
        guess[near] = gaps <= gaps.min() + self.hertz.half_width(load) ** 2 / 2 / self.hertz.radius
        if (wedge := ring.mouth.wedge(angle)) is None:
            state = self._contact(form).solve(rhs, allowed, guess)
            return state.values[self.springs], state.closed

        # Only the near rows and columns change, so one copy of the matrix serves every position.
        if tight not in self._wedged:
            self._wedged[tight] = form.matrix.copy()
        matrix = self._wedged[tight]
        rows = form.matrix[near] + wedge.T @ form.matrix[ring.corners]
        rows[:, near] += rows[:, ring.corners] @ wedge
        matrix[near], matrix[:, near] = rows, rows.T
        rhs[near] += wedge.T @ rhs[ring.corners]
        state = self._contact(Exchanged(matrix, form.base)).solve(rhs, allowed, guess)
        values = state.values[self.springs]
        values[ring.corners] = wedge @ values[near]
        return values, state.closed
