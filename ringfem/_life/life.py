"""How many roller passes a crack needs to reach a depth, to arrest, or to break the ring."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from ringfem._arrays import Floats
from ringfem._assessment.analyze import require_case
from ringfem._assessment.judgement import Assessment, Criterion, Judgement
from ringfem._assessment.result import Frozen
from ringfem._bearing.roller_pass import passes_per_revolution
from ringfem._case.admissible import MAX_DEPTH_RATIO
from ringfem._case.case import Case
from ringfem._case.sections import Growth, without_other_shapes
from ringfem._case.solid_section import MAX_THROUGH_SLENDERNESS
from ringfem._errors import InputError
from ringfem._fatigue.crack_growth import Path, grow
from ringfem._fem.threads import single_thread
from ringfem._life.cycles_by_size import surface_stage, through_stage
from ringfem._life.judging import Size, judge_life
from ringfem._life.solid_stage import solid_stage
from ringfem._life.stage import Stage

Outcome = Literal["final_depth", "arrest", "fracture"]


@dataclass(frozen=True, eq=False)
class Life(Frozen):
    """`cycles` counts roller passes up to the `outcome`; it is 0 if the crack ends where it is."""

    outcome: Outcome
    cycles: float
    final_depth: float
    revolutions: float
    hours: float | None
    through_depth: float | None
    """The depth at which a semi-elliptical crack came to span the raceway, or the section."""
    passes: Floats
    depth: Floats
    length: Floats
    k_max: Floats
    k_min: Floats
    k_max_surface: Floats
    """Of a semi-elliptical crack's surface point, and NaN once it is a through crack."""
    k_min_surface: Floats
    warnings: tuple[str, ...]
    case: Case
    assessment: Assessment
    governing: str
    headline: str
    criteria: tuple[Criterion, ...]
    """Each at the size at which it is worst."""
    _judgement: Judgement


def life(case: Case, *, step_refinement: float = 1.0) -> Life:
    """Integrate the case's growth law. A `step_refinement` of 2 halves the depth steps."""
    require_case(case)
    if (law := case.growth) is None:
        raise InputError(
            "The table [growth] is missing; it needs growth.coefficient (m/cycle) and "
            "growth.exponent. There are no default constants: give your own or use "
            "`ringfem fit growth`."
        )
    if not 0.25 <= step_refinement <= 16:
        raise InputError(f"The step refinement {step_refinement:g} must be from 0.25 to 16.")
    defect, bearing = case.defect, case.bearing
    final = law.final_depth or MAX_DEPTH_RATIO * bearing.wall(defect.ring)
    if final < defect.depth:
        raise InputError(
            f"growth.final_depth = {final:g} must be at least defect.depth = {defect.depth:g} mm."
        )
    with single_thread():
        paths, through_depth, judged = _stages(case, law, final, step_refinement)

    before = np.cumsum([0.0, *(path.passes[-1] for path in paths[:-1])])
    passes = np.concatenate(
        [path.passes + start for path, start in zip(paths, before, strict=True)]
    )
    sizes, k_max, k_min = (
        np.vstack([_two_columns(getattr(path, name)) for path in paths])
        for name in ("sizes", "k_max", "k_min")
    )
    end, spanned = paths[-1].end, (case._is_solid and bearing.width) or bearing.roller_length
    revolutions = float(passes[-1] / passes_per_revolution(bearing, defect.ring))
    judgement = judge_life(case, judged, end, sizes[:, 0], k_max, k_min)
    return Life(
        outcome="final_depth" if end == "limit" else end,
        cycles=float(passes[-1]),
        final_depth=float(sizes[-1, 0]),
        revolutions=revolutions,
        hours=None if case.load.speed is None else revolutions / case.load.speed / 60,
        through_depth=through_depth,
        passes=passes,
        depth=sizes[:, 0],
        length=np.nan_to_num(2 * sizes[:, 1], nan=spanned),
        k_max=k_max[:, 0],
        k_min=k_min[:, 0],
        k_max_surface=k_max[:, 1],
        k_min_surface=k_min[:, 1],
        warnings=judgement.warnings,
        case=case,
        assessment=judgement.assessment,
        governing=judgement.governing,
        headline=judgement.headline,
        criteria=judgement.criteria,
        _judgement=judgement,
    )


def _stages(
    case: Case, law: Growth, final: float, refinement: float
) -> tuple[list[Path], float | None, list[Size]]:
    """Growth as a semi-elliptical crack, if it is one, and then as a through crack."""
    paths: list[Path] = []
    judged: list[Size] = []

    def follow(stage: Stage, *start: float) -> Path:
        step = 0.01 / refinement
        paths.append(grow(np.array(start), stage.limits, stage.cycles, law, case.material, step))
        judged.extend(stage.judged(paths[-1].sizes))
        return paths[-1]

    depth, through_depth = case.defect.depth, None
    if case.defect.shape == "semi-elliptical":
        solid = case._is_solid
        stage = solid_stage(case, final, refinement) if solid else surface_stage(case, final)
        path = follow(stage, depth, case.defect.surface_length / 2)
        through_depth = depth = float(path.sizes[-1, 0])
        if path.end != "limit" or depth >= final:
            return paths, None, judged

    if case._is_solid:
        depth = max(depth, (case.bearing.width or 0.0) / MAX_THROUGH_SLENDERNESS)
    through = case.with_values(
        {"defect.shape": "through", "defect.depth": depth, "sweep": None}
        | without_other_shapes("through")
    )
    follow(through_stage(through, final, refinement), depth)
    return paths, through_depth, judged


def _two_columns(values: Floats) -> Floats:
    """A through crack has no second dimension."""
    return np.pad(values, ((0, 0), (0, 2 - values.shape[1])), constant_values=np.nan)
