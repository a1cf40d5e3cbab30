"""One linear problem with a crack tip, and its solution."""

from dataclasses import dataclass, replace

import numpy as np

from ringfem._arrays import Floats
from ringfem._errors import SolveError
from ringfem._fem.condensation import Body
from ringfem._fem.elasticity import Elasticity
from ringfem._fem.threads import single_thread
from ringfem._fracture.integrals import TipIntegrals, TipValues
from ringfem._mesh.crack import Crack
from ringfem._mesh.mesh import Mesh
from ringfem._mesh.subdivision import subdivide
from ringfem._sif.conditions import Supports, Tractions


@dataclass(frozen=True, eq=False)
class Problem:
    """Lengths are in mm."""

    mesh: Mesh
    crack: Crack
    clearance: float
    elasticity: Elasticity
    supports: Supports
    tractions: Tractions

    def halved(self) -> "Problem":
        """The same problem on elements of half the size."""
        fine = subdivide(self.mesh, self.crack)
        # Index −1, for nodes without a parent, finds an added entry that is free and unloaded.
        vector = np.pad(self.tractions.vector, ((0, 1), (0, 0)))[fine.parent]
        pressure = np.pad(self.tractions.pressure, (0, 1))[fine.parent]
        old, position = self.supports, np.full(self.mesh.unknowns + 2, -1)
        position[old.fixed] = np.arange(len(old.fixed))
        position[old.at_points] = -1
        inherited = position.reshape(-1, 2)[fine.parent].ravel()
        new = np.flatnonzero(inherited >= 0)
        like = np.concatenate([np.arange(len(old.fixed)), inherited[new]])
        fixed = np.concatenate([old.fixed, new])
        return replace(
            self,
            mesh=fine.mesh,
            crack=fine.crack,
            supports=Supports(fixed, old.displacement[like], old.entry[like], old.at_points),
            tractions=Tractions(vector, pressure),
        )


@dataclass(frozen=True, eq=False)
class Solution:
    """Nodal fields have shape (nodes, 2)."""

    problem: Problem
    displacement: Floats
    forces: Floats
    reactions: Floats
    at_tip: TipValues

    @property
    def k(self) -> tuple[float, float]:
        return float(self.at_tip.k_i.mean()), float(self.at_tip.k_ii.mean())


def solve(problem: Problem) -> Solution:
    mesh, crack, fixed = problem.mesh, problem.crack, problem.supports.fixed
    forces, displacement = problem.tractions.nodal_forces(mesh), np.zeros(mesh.unknowns)
    displacement[fixed] = problem.supports.displacement
    with single_thread():
        body = Body(mesh, problem.elasticity, fixed=fixed)
        driving = forces - body.stiffness @ displacement
        displacement += body.solve(driving)
        reactions = body.stiffness @ displacement - forces
        if not np.abs(np.delete(reactions, fixed)).sum() <= 1e-4 * np.abs(driving).sum():
            raise SolveError(
                "The forces do not balance after solving: the model is barely held, or has "
                "extremely distorted elements."
            )
        integrals = TipIntegrals(mesh, crack, problem.elasticity, problem.clearance)
        on_faces = problem.tractions.on(crack.faces, integrals.faces)
        at_tip = integrals.evaluate(displacement, on_faces)
    return Solution(
        problem,
        displacement.reshape(-1, 2),
        forces.reshape(-1, 2),
        reactions.reshape(-1, 2),
        at_tip,
    )
