"""Warnings for a case that lies outside the range of one of its models."""

import re
from collections.abc import Iterable, Iterator
from operator import itemgetter

from ringfem._assessment.result import Result
from ringfem._case.case import Case
from ringfem._case.catalog import CATALOG, split_designation
from ringfem._fatigue.failure_map import LONG_CRACK, assess
from ringfem._fracture import newman_raju, sqrt_area, weight_function
from ringfem._fracture.kink import kink

_MIXED, _PROPPED = UNSAFE = ("Mode I no longer governs", "The crack's faces overlap")
"""How the warnings begin that cast doubt on a verdict of arrest."""
MAX_MISFIT = 0.2
MAX_DEFLECTION = 0.04
STATIC_LIMIT = 4000.0
"""The contact pressure of a roller bearing's static load rating (ISO 76), in MPa."""
MAX_SQRT_AREA_DEPTH = 0.2
"""Depth over wall up to which the back of the ring raises K by less than about 5 %."""


def input_warnings(case: Case) -> Iterator[str]:
    yield from case._file_warnings
    yield from _bearing(case)
    yield from _defect(case)
    if (profile := case.residual_stress) is not None:
        if case.material.has_suj2_map:
            yield (
                "The SUJ2 map is not safe for surface-hardened steel: cracks in carburized rings "
                "grew below its line. Give the steel's own map in [material]."
            )
        wall = case.bearing.wall(case.defect.ring)
        if profile.depth[-1] > 2 * wall and len(set(profile.stress)) > 1:
            yield (
                f"residual_stress.depth reaches {profile.depth[-1]:g} mm in a wall of {wall:.4g} "
                'mm. If these are micrometers, write them as "200 um".'
            )
        if profile.depth[0] > 0.1 * case.defect.depth or profile.depth[-1] < case.defect.depth:
            yield (
                f"The residual stress is given from {profile.depth[0]:g} to {profile.depth[-1]:g} "
                f"mm, but the defect reaches from 0 to {case.defect.depth:g} mm. "
                "The end values are held beyond the profile."
            )


def _bearing(case: Case) -> Iterator[str]:
    bearing = case.bearing
    if bearing.designation is not None:
        name, suffix = split_designation(bearing.designation)
        if suffix and not suffix.startswith("E"):
            yield (
                f"The catalog holds the E design of {name}, and the suffix {suffix} does not say "
                f"that this is one. Check the raceway diameters, "
                f"{bearing.inner_raceway_diameter:g} and {bearing.outer_raceway_diameter:g} mm."
            )
        if bearing.roller_length > CATALOG[name].width:
            yield (
                f"bearing.roller_length = {bearing.roller_length:g} exceeds the width of {name}, "
                f"{CATALOG[name].width:g} mm."
            )
    if not 0.85 < case.material.youngs_modulus / 208_000 < 1.15 and case.load.radial:
        yield (
            f"material.youngs_modulus = {case.material.youngs_modulus:g} is not that of steel, "
            "but the roller loads follow the load-deflection law of steel rollers and rings."
        )
    unused = "shaft" if case.defect.ring == "outer" else "housing"
    if getattr(case, unused) is not None and case.load.distribution == "rigid-rings":
        yield (
            f"[{unused}] has no effect on a defect in the {case.defect.ring} ring, unless "
            'load.distribution = "flexible-ring".'
        )


def _defect(case: Case) -> Iterator[str]:
    defect = case.defect
    surface = defect.shape == "semi-elliptical"
    size = sqrt_area.of_semi_ellipse(defect.depth, defect.surface_length if surface else 1e300)
    if size < LONG_CRACK:
        yield (
            f"√area = {size:.3g} mm is below the long-crack size of {LONG_CRACK:g} mm. So small a "
            "crack grows below the map's threshold, and a verdict of arrest is not safe."
        )
    if not surface:
        return
    if defect.inclination:
        yield (
            "A semi-elliptical defect is taken as its projection on the radial plane, "
            "so defect.inclination has no effect."
        )
    yield from surface_crack_warnings(case, defect.depth, defect.surface_length, str(defect.method))


def surface_crack_warnings(case: Case, depth: float, length: float, method: str) -> Iterator[str]:
    aspect, relative = 2 * depth / length, depth / case.bearing.wall(case.defect.ring)
    if method == "sqrt-area":
        if relative > MAX_SQRT_AREA_DEPTH:
            yield (
                f"The defect is too deep for the √area formula: {relative:.0%} of the wall, above "
                f'{MAX_SQRT_AREA_DEPTH:.0%}. Use defect.method = "weight-function".'
            )
        if aspect > newman_raju.MAX_ASPECT:
            yield f"The defect is too narrow for the √area formula: a/c = {aspect:.3g}, above 2."
    else:
        least, most = weight_function.ASPECTS[0], weight_function.ASPECTS[-1]
        deepest = weight_function.RELATIVE_DEPTHS[-1]
        if not least * 0.999 <= aspect <= most * 1.001 or relative > deepest:
            yield (
                f"The weight function is extrapolated to a/c = {aspect:.3g}, a/t = {relative:.3g}. "
                f"Its data cover a/c from {least:g} to {most:g} and a/t up to {deepest:g}."
            )
    if length > newman_raju.MAX_RELATIVE_LENGTH * case.bearing.roller_length:
        yield (
            "The defect spans more than half the raceway, beyond the range of the surface-crack "
            'formulas. Compare with defect.shape = "through".'
        )


def result_warnings(result: Result, misfit: float, deflection: float) -> Iterator[str]:
    if misfit > MAX_MISFIT:
        yield (
            f"The ring deflects too much for the rigid-ring distribution: by {misfit:.2g} times "
            'the largest roller compression. Compare with load.distribution = "flexible-ring".'
        )
    if deflection > MAX_DEFLECTION:
        yield (
            f"The gap or the deflection is {deflection:.1%} of the ring's radius. "
            "Small-displacement theory errs by about as much."
        )
    if result.contact_pressure > STATIC_LIMIT:
        yield (
            f"The contact pressure of {result.contact_pressure:.0f} MPa is above the static limit "
            f"of {STATIC_LIMIT:g} MPa. The raceway yields, which this elastic model leaves out."
        )
    yield from _beyond_the_verdict(result)


def _beyond_the_verdict(result: Result) -> Iterator[str]:
    """Ways in which a crack can do worse than its verdict. Each starts with one of UNSAFE."""
    material = result.case.material
    if result.delta_k_ii > material.shear_threshold:
        yield (
            f"{_MIXED}: ΔK_II = {result.delta_k_ii:.3g} MPa√m is above the shear-mode threshold of "
            f"{material.shear_threshold:g}. The crack can grow in shear whatever the verdict."
        )
    if result.verdict == "fracture" or result.k_max_contact is None:
        return

    # A kink breaks the ring at any position. The map tells of growth only at K_max.
    turn, along = max(map(kink, result.k_i.tolist(), result.k_ii.tolist()), key=itemgetter(1))
    limit = material.toughness
    if along < limit and result.verdict == "arrest":
        turn, along = result.kink_angle or 0.0, result.k_equivalent or 0.0
        limit = result.k_max_threshold or limit
    if along >= limit and along > 1.02 * result.k_max:
        yield (
            f"{_MIXED}: along a kink of {turn:.0f}°, K is {along:.3g} MPa√m, above the limit of "
            f"{limit:.3g}. The verdict, which is for K_I alone, is not safe."
        )

    propped = assess(result.k_max_contact, result.k_min_nominal, material)
    nearly = propped.utilization > max(0.8, 1.1 * result.utilization)
    if propped.k_max > result.k_max and (propped.verdict != result.verdict or nearly):
        yield (
            f"{_PROPPED}, and real ones would prop the tip open: K_max would be about "
            f"{propped.k_max:.3g} MPa√m and the verdict {propped.verdict}. "
            'Use defect.faces = "contact".'
        )


def kind_of(warning: str) -> str:
    """Many solves repeat a warning, each with its own numbers and place."""
    return re.sub(r" \(At .*\)$|[-+]?\d[\d.e+-]*", "", warning)


def each_kind_once(warnings: Iterable[str]) -> tuple[str, ...]:
    kinds: dict[str, str] = {}
    for warning in warnings:
        kinds.setdefault(kind_of(warning), warning)
    return tuple(kinds.values())
