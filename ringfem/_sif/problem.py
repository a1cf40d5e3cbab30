"""One linear problem with a crack tip, and its solution."""

from dataclasses import dataclass, replace

import numpy as np

from ringfem._arrays import Floats, Indices
from ringfem._errors import SolveError
from ringfem._fem.condensation import Body
from ringfem._fem.elasticity import Elasticity
from ringfem._fem.threads import single_thread
from ringfem._fracture.integrals import TipIntegrals, TipValues
from ringfem._mesh.crack import Crack, fill_slit, with_image
from ringfem._mesh.mesh import Mesh
from ringfem._mesh.subdivision import subdivide
from ringfem._sif.loads import Loads
from ringfem._sif.supports import Supports

Modes = tuple[float, float]
"""K_I and K_II in MPa√m."""


@dataclass(frozen=True, eq=False)
class Problem:
    """Lengths are in mm."""

    mesh: Mesh
    crack: Crack
    clearance: float
    elasticity: Elasticity
    supports: Supports
    loads: Loads

    def halved(self) -> "Problem":
        """The same problem on elements of half the size."""
        fine = subdivide(self.mesh, self.crack)
        return self._on(fine.mesh, fine.crack, fine.parent)

    def sharpened(self) -> "Problem":
        """The same problem with a sharp crack along the middle of its slit."""
        return self._on(*fill_slit(self.mesh, self.crack))

    def _on(self, mesh: Mesh, crack: Crack, parent: Indices) -> "Problem":
        supports, loads = self.supports.inherited(self.mesh, parent), self.loads.inherited(parent)
        return replace(self, mesh=mesh, crack=crack, supports=supports, loads=loads)


@dataclass(frozen=True, eq=False)
class Solution:
    """Nodal fields have shape (nodes, 2)."""

    problem: Problem
    displacement: Floats
    forces: Floats
    reactions: Floats
    at_tip: TipValues

    @property
    def k(self) -> Modes:
        return float(self.at_tip.k_i.mean()), float(self.at_tip.k_ii.mean())


def solve(problem: Problem) -> Solution:
    forces = problem.loads.nodal_forces(problem.mesh)
    with single_thread():
        displacement, reactions = (v.reshape(-1, 2) for v in _equilibrium(problem, forces))
        at_tip = _integrals(problem, displacement)
    return Solution(problem, displacement, forces.reshape(-1, 2), reactions, at_tip)


def _equilibrium(problem: Problem, forces: Floats) -> tuple[Floats, Floats]:
    """The displacements and the reactions."""
    fixed, displacement = problem.supports.fixed, np.zeros(problem.mesh.unknowns)
    displacement[fixed] = problem.supports.displacement
    body = Body(problem.mesh, problem.elasticity, fixed=fixed)
    driving = forces - body.stiffness @ displacement
    displacement += body.solve(driving)
    reactions = body.stiffness @ displacement - forces
    if not np.abs(np.delete(reactions, fixed)).sum() <= 1e-4 * np.abs(driving).sum():
        raise SolveError(
            "The forces do not balance after solving: the model is barely held, or has "
            "extremely distorted elements."
        )
    return displacement, reactions


def _integrals(problem: Problem, displacement: Floats) -> TipValues:
    """Of the whole body, also where only its half was solved."""
    mesh, crack, loads = problem.mesh, problem.crack, problem.loads
    if crack.is_half:
        displacement = np.vstack([displacement, displacement @ crack.mirror])
        (mesh, crack), loads = with_image(mesh, crack), loads.with_image(crack.mirror)
    integrals = TipIntegrals(mesh, crack, problem.elasticity, problem.clearance)
    at_tip = integrals.evaluate(displacement.ravel(), loads.on(crack.faces, integrals.faces))
    # Symmetry leaves only rounding errors in mode II.
    return replace(at_tip, k_ii=np.zeros_like(at_tip.k_ii)) if problem.crack.is_half else at_tip
