"""How many roller passes a crack needs to reach a depth, to arrest, or to break the ring."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np

from ringfem._arrays import Floats
from ringfem._assessment.analyze import require_case
from ringfem._assessment.cautions import each_kind_once, surface_crack_warnings
from ringfem._assessment.result import Frozen
from ringfem._bearing.roller_pass import passes_per_revolution
from ringfem._case.admissible import MAX_DEPTH_RATIO
from ringfem._case.case import Case
from ringfem._case.sections import Growth, without_other_shapes
from ringfem._errors import InputError
from ringfem._fatigue.crack_growth import Path, grow
from ringfem._fatigue.failure_map import effective_range
from ringfem._fem.threads import single_thread
from ringfem._life.cycles_by_size import surface_cycles, through_cycles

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
    """The depth at which a semi-elliptical crack came to span the raceway."""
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
        paths, through_depth, warnings = _stages(case, law, final, step_refinement)

    before = np.cumsum([0.0, *(path.passes[-1] for path in paths[:-1])])
    passes = np.concatenate(
        [path.passes + start for path, start in zip(paths, before, strict=True)]
    )
    sizes, k_max, k_min = (
        np.vstack([_two_columns(getattr(path, name)) for path in paths])
        for name in ("sizes", "k_max", "k_min")
    )
    end = paths[-1].end
    revolutions = float(passes[-1] / passes_per_revolution(bearing, defect.ring))
    warnings += _law_warnings(law, effective_range(k_max, k_min, case.material), case)
    return Life(
        outcome="final_depth" if end == "limit" else end,
        cycles=float(passes[-1]),
        final_depth=float(sizes[-1, 0]),
        revolutions=revolutions,
        hours=None if case.load.speed is None else revolutions / case.load.speed / 60,
        through_depth=through_depth,
        passes=passes,
        depth=sizes[:, 0],
        length=np.nan_to_num(2 * sizes[:, 1], nan=bearing.roller_length),
        k_max=k_max[:, 0],
        k_min=k_min[:, 0],
        k_max_surface=k_max[:, 1],
        k_min_surface=k_min[:, 1],
        warnings=each_kind_once(warnings),
        case=case,
    )


def _stages(
    case: Case, law: Growth, final: float, refinement: float
) -> tuple[list[Path], float | None, list[str]]:
    """Growth as a semi-elliptical crack, if it is one, and then as a through crack."""
    defect, step = case.defect, 0.01 / refinement
    paths, depth, through_depth = [], defect.depth, None
    warnings: list[str] = []
    if defect.shape == "semi-elliptical":
        cycles, warnings = surface_cycles(case)
        start = np.array([depth, defect.surface_length / 2])
        limits = np.array([final, case.bearing.roller_length / 2])
        paths.append(grow(start, limits, cycles, law, case.material, step))
        depth, half_length = paths[0].sizes[-1].tolist()
        if paths[0].passes[-1]:
            warnings += surface_crack_warnings(case, depth, 2 * half_length, "weight-function")
        if paths[0].end != "limit" or depth >= final:
            return paths, None, warnings
        through_depth = depth
    through = case.with_values(
        {"defect.shape": "through", "defect.depth": depth, "sweep": None}
        | without_other_shapes("through")
    )
    cycles, deepest, notes = through_cycles(through, final, refinement)
    paths.append(grow(np.array([depth]), np.array([deepest]), cycles, law, case.material, step))
    reached = paths[-1].sizes[-1, 0]
    for at, note in notes:
        if at <= reached:
            warnings.append(note if at == defect.depth else f"{note} (At a depth of {at:.3g} mm.)")
    return paths, through_depth, warnings


def _two_columns(values: Floats) -> Floats:
    """A through crack has no second dimension."""
    return np.pad(values, ((0, 0), (0, 2 - values.shape[1])), constant_values=np.nan)


def _law_warnings(law: Growth, effective: Floats, case: Case) -> Iterator[str]:
    growing = effective[effective > case.material.threshold]
    if law.delta_k and growing.size:
        least, most = growing.min(), growing.max()
        if least < law.delta_k[0] or most > law.delta_k[-1]:
            yield (
                f"ΔK_eff runs from {least:.3g} to {most:.3g} MPa√m, but the growth table only from "
                f"{law.delta_k[0]:g} to {law.delta_k[-1]:g}. Its end pieces are extrapolated."
            )
