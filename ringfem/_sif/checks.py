"""Reasons to distrust a K that was computed on a user's mesh."""

from collections.abc import Iterator

import numpy as np

from ringfem._arrays import Floats
from ringfem._input.units import MM_PER_M
from ringfem._sif.conditions import rigid_motions, unresisted
from ringfem._sif.imported import seams
from ringfem._sif.problem import Solution
from ringfem._sif.result import SifResult
from ringfem._sif.triangulate import place

COARSE, TOO_COARSE = 1 / 8, 0.8
"""Size of the tip elements over the clearance, above which ringfem warns, and refuses."""
MAX_SPREAD = 0.01
MAX_CHANGE = 0.005
"""Halving the elements removes about half the error or more, so this keeps it near 1 %."""


def noise(solution: Solution) -> float:
    """The K below which only rounding errors are left, as on a crack along a uniform stress."""
    problem = solution.problem
    moved = float(np.ptp(solution.displacement, axis=0).max())
    moved += 1e-3 * float(np.abs(solution.displacement).max())
    return 1e-8 * problem.elasticity.plane_modulus * moved / (problem.clearance * MM_PER_M) ** 0.5


def accuracy_warnings(
    result: SifResult, obstacle: str, finer: tuple[float, float] | None
) -> Iterator[str]:
    """`finer` is K_I and K_II on elements of half the size."""
    solution, least = result._solution, noise(result._solution)
    if finer and (result.refinement_change or 0) > MAX_CHANGE:
        yield (
            f"The mesh is not fine enough: elements of half the size give K_I = {finer[0]:.4g} and "
            f"K_II = {finer[1]:.4g} MPa√m, a change of {result.refinement_change:.1%}. Refine it, "
            "and let the elements grow more slowly away from the tip."
        )
    if result.tip_element_size > COARSE * result.clearance:
        yield (
            f"The mesh is too coarse at the tip: its elements are {result.tip_element_size:.3g} mm "
            f"long, and {obstacle} leaves a radius of {result.clearance:.3g} mm. K may be several "
            f"percent off; make them smaller than {COARSE * result.clearance:.3g} mm."
        )
    magnitude = float(np.hypot(result.k_i, result.k_ii))
    from_j = np.sqrt(abs(result.j) * solution.problem.elasticity.plane_modulus / MM_PER_M)
    if result.domain_spread > MAX_SPREAD:
        yield (
            f"The integration domains disagree by {result.domain_spread:.1%} of K. "
            f"Refine the mesh within {result.clearance:.3g} mm of the tip."
        )
    elif magnitude > least and abs(from_j - magnitude) > MAX_SPREAD * magnitude:
        yield (
            f"J gives a K of {from_j:.4g} MPa√m, and the interaction integral {magnitude:.4g}. "
            f"Refine the mesh within {result.clearance:.3g} mm of the tip."
        )
    if result.k_i < -1e-3 * magnitude - least:
        yield (
            "K_I is negative: the crack's faces overlap. Real faces would touch, which makes K_I "
            "zero and changes K_II; this result holds only as one part of a sum of load cases."
        )
    elif (where := _overlap(solution)) is not None and magnitude > least:
        yield (
            f"The crack's faces overlap at {place(where / result.model.mm_per_unit)}. Real faces "
            "would touch there, which changes K."
        )


def model_warnings(result: SifResult, element_plane: str | None) -> Iterator[str]:
    model, size = result.model, max(result.extent)
    if element_plane not in (None, model.plane):
        yield (
            f"The mesh file's elements are for plane {element_plane}, but the model says plane "
            f"{model.plane}, and is solved so."
        )
    if size < 0.999 and "mesh_unit" not in model.model_fields_set:
        yield (
            f"The whole mesh is only {size:.3g} mm across. If it is in meters, set "
            'mesh_unit = "m"; if not, mesh_unit = "mm" ends this warning.'
        )
    if (moved := np.ptp(result._solution.displacement, axis=0).max()) > 0.05 * size:
        yield (
            f"The body deforms or turns by {moved:.3g} mm, {moved / size:.0%} of its size, which "
            "is beyond small-displacement theory. Are the loads and the modulus in MPa?"
        )


def support_warnings(solution: Solution) -> Iterator[str]:
    """The stiffness of a point support is the mesh's, so only statics may decide its force."""
    supports, reactions = solution.problem.supports, solution.reactions.ravel()
    motions = rigid_motions(solution.problem.mesh)
    total = np.abs(reactions).sum() + np.abs(solution.forces).sum()
    loaded = supports.at_points[np.abs(reactions[supports.at_points]) > 1e-3 * total]
    for unknown in loaded[:4]:  # Statics decides three forces at most.
        if not unresisted(motions[supports.fixed[supports.fixed != unknown]]).size:
            yield (
                f"Support {supports.entry[supports.fixed == unknown][0] + 1} holds a single node "
                "with a force that statics does not decide, so K depends on the element size "
                "there. Support an edge, or hold fewer components."
            )
            return


def _overlap(solution: Solution) -> Floats | None:
    """Where the faces of a seam pass through each other most, if they do."""
    points, displacement = solution.problem.mesh.points, solution.displacement
    one, other = seams(solution.problem.mesh)
    if not len(one):
        return None
    along = points[one[:, 1]] - points[one[:, 0]]
    outward = along[:, ::-1] * [1, -1] / np.linalg.norm(along, axis=1, keepdims=True)
    jump = displacement[other[:, 2]] - displacement[one[:, 2]]
    opening = np.sum(jump * outward, axis=1)
    return points[one[opening.argmin(), 2]] if opening.min() < -0.01 * np.abs(jump).max() else None
