"""One-sided springs on a condensed body: a small, dense complementarity problem.

The unknowns x are the spring forces λ and the rigid-body motions q. With the compliance C (the
springs' own included), the initial gaps g, the modes A and the applied force f,

    w = C λ + A q + g ≥ 0,   λ ≥ 0,   λ · w = 0,   Aᵀ λ = f.

These are the conditions for the least complementary energy, a convex quadratic, so the forces
are unique. In code they are one bordered matrix: w = matrix @ x − rhs, with rhs = [−g, f].
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy.linalg.lapack import dgetrf, dgetrs

from ringfem._arrays import Floats, Indices, Mask
from ringfem._errors import SolveError

_GROUNDING = 1e-10
"""A mode that no spring holds, as that of an unloaded loose ring, would be undetermined. A spring
to the ground holds it, and takes about this fraction of the load."""
_GAP_TOLERANCE = 1e-12
_QUICK_STEPS = ((True, 25), (False, 200))
MAX_STEPS = 20_000
_SINGULAR = "The contact problem is singular, so there is no result."

Trial = Callable[[Mask], tuple[Floats, Floats]]


@dataclass(frozen=True, eq=False)
class Equilibrium:
    values: Floats
    """The forces and the rigid-body motions."""
    gaps: Floats
    closed: Mask
    """The springs that carry load."""


class _Factored(NamedTuple):
    closed: bytes
    grounding: float
    unknowns: Indices
    rows: Floats
    factor: Floats
    pivots: Indices


class Contact:
    """The problem's matrix. `rigid` marks the unknowns that are motions, not forces.

    If the matrix is `Exchanged` on the unknowns `base`, the right-hand sides must be so too.
    The solution is that of the problem as it was.
    """

    def __init__(self, matrix: Floats, rigid: Mask, base: Mask | None = None) -> None:
        self.matrix, self._rigid = matrix, rigid
        self._base = base if base is not None and base.any() else None
        self._softest = float(matrix.diagonal().max())
        self._last: _Factored | None = None

    def solve(self, rhs: Floats, allowed: Mask, guess: Mask) -> Equilibrium:
        """Only `allowed` springs exist. `guess` says which are closed; it affects only the time."""
        allowed = allowed & ~self._rigid
        are_forces = self._rigid if self._base is None else self._rigid | self._base
        overlaps = rhs[allowed & ~are_forces]
        force = np.abs(rhs[are_forces]).max(initial=0.0) + overlaps.max(initial=0.0) / self._softest
        if force == 0.0:
            return Equilibrium(np.zeros_like(rhs), -rhs, np.zeros_like(allowed))
        reach = force * self._softest
        grounding = _GROUNDING * force / (reach - overlaps.min(initial=0.0))
        trial = partial(self._trial, rhs, grounding)
        tolerance = _GAP_TOLERANCE * reach

        # Exchanging all wrong springs at once is fast, but can go round in circles. Releasing
        # first and closing afterward seldom does, and the descent that follows never.
        closed = guess & allowed
        for eager, steps in _QUICK_STEPS:
            seen = {closed.tobytes()}
            for _ in range(steps):
                values, gaps = trial(closed)
                pulling = closed & (values < 0)
                overlapping = allowed & ~closed & (gaps < -tolerance)
                if not (pulling.any() or overlapping.any()):
                    return Equilibrium(values, gaps, closed)
                closed = closed & ~pulling | overlapping & (eager or not pulling.any())
                if closed.tobytes() in seen:
                    break
                seen.add(closed.tobytes())
        return _descend(trial, np.where(closed, np.maximum(values, 0), 0), allowed, tolerance)

    def _trial(self, rhs: Floats, grounding: float, closed: Mask) -> tuple[Floats, Floats]:
        """Forces and gaps if exactly the given springs are closed."""
        base, unknown, last = self._base, closed | self._rigid, self._last
        # The next position starts with the springs of the one before, and so with its factors.
        if not (last and last.closed == closed.tobytes() and 0.1 < last.grounding / grounding < 10):
            index = (unknown if base is None else unknown ^ base).nonzero()[0]
            rows = self.matrix.take(index, axis=0)
            system = rows.take(index, axis=1)
            system.ravel()[:: len(index) + 1] -= grounding * self._rigid[index]
            factor, pivots, singular = dgetrf(system.T, overwrite_a=True)
            if singular:
                raise SolveError(_SINGULAR)
            self._last = last = _Factored(closed.tobytes(), grounding, index, rows, factor, pivots)
        solution = dgetrs(last.factor, last.pivots, rhs[last.unknowns])[0]
        if not math.isfinite(solution.sum()):
            raise SolveError(_SINGULAR)
        given = np.zeros(len(closed))
        given[last.unknowns] = solution
        found = solution @ last.rows - rhs
        if base is None:
            return given, found
        return np.where(base, found, given) * unknown, np.where(base, -given, found)


def _descend(trial: Trial, forces: Floats, allowed: Mask, tolerance: float) -> Equilibrium:
    """Lawson and Hanson's active-set method. It lowers the energy at each step, and so ends."""
    closed, seen = forces > 0, set()
    for _ in range(MAX_STEPS):
        values, gaps = trial(closed)
        pulling = np.flatnonzero(closed & (values < 0))
        if pulling.size:
            # Go toward the trial forces only until the first spring lets go.
            reach = forces[pulling] / (forces[pulling] - values[pulling])
            forces = np.maximum(forces + reach.min() * (values - forces), 0.0)
            closed[pulling[reach <= reach.min()]] = False
        else:
            overlapping = allowed & ~closed & (gaps < -tolerance)
            if not overlapping.any():
                return Equilibrium(values, gaps, closed)
            if closed.tobytes() in seen:
                break
            seen.add(closed.tobytes())
            forces = np.where(closed, values, 0.0)
            closed |= overlapping
        forces[~closed] = 0.0
    raise SolveError("The contact solve did not converge.")
