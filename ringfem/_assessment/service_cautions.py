"""What is amiss in a bearing as it runs: its fit, its clearance, its heat and its spin."""

import math
from collections.abc import Iterator

from ringfem._assessment.judgement import Caution
from ringfem._bearing.bodies import backing_of, plain_geometry, steel_of
from ringfem._bearing.distribution import largest_rigid_load, law_of
from ringfem._bearing.duty_rows import SLIGHT_SPIN, greatest_spin_stress, rows_of
from ringfem._bearing.operating import DENSITY
from ringfem._case.case import Case

MAX_FIT_STRESS = 127.0
"""The hoop stress in MPa that makers allow a fit (NTN catalog 2203/E, section 7)."""
_SPIN_WORTH_A_DOUBT = 10.0
_ROLLER_INERTIA = 0.05
"""A roller's centrifugal force is mentioned from this share of the largest roller load."""


def service_cautions(case: Case) -> Iterator[Caution]:
    """Of a case as it runs."""
    if case.shaft is not None and case.shaft.interference > 0:
        fit = backing_of(case, "inner").fit(plain_geometry(case, "inner"), steel_of(case))
        if fit.seat_stress > MAX_FIT_STRESS:
            yield Caution(
                "fit-stress",
                f"The fit's hoop stress of {fit.seat_stress:.0f} MPa in the inner ring is above "
                f"the makers' limit of {MAX_FIT_STRESS:g} MPa.",
            )
    if case.duty is not None and (heaviest := max(case.duty.radial)) > rows_of(case).radial.max():
        yield Caution(
            "duty",
            f"The heaviest row of the duty cycle, {heaviest:g} N, has no share of the time, and is "
            "left out.",
            math.inf,
            "the heaviest row has no share of the time",
            "give that row its share, however small, or delete it",
            only_worse=True,
        )
    speed = case.load.speed or 0.0
    if case._spins:
        yield from _when_running(case, speed)
    elif case._turns and (stress := greatest_spin_stress(case, speed)) > SLIGHT_SPIN:
        yield Caution(
            "spin",
            f"The centrifugal stress of {stress:.3g} MPa is left out. To count it, give "
            f"material.density, which is {DENSITY:g} for steel.",
            math.inf if stress > _SPIN_WORTH_A_DOUBT else 1.0,
            "the centrifugal stress is left out",
            f"give material.density = {DENSITY:g}",
            only_worse=True,
        )


def _when_running(case: Case, speed: float) -> Iterator[Caution]:
    bearing, turning = case.bearing, case.load.rotating
    coldest = getattr(case.temperature, f"{case.defect.ring}_ring", 0.0)
    if coldest < 0 and case.material.has_suj2_map:
        yield Caution(
            "cold",
            f"The SUJ2 map does not hold in the cold, and the ring is at {coldest:g} °C.",
            math.inf,
            "the SUJ2 map does not hold in the cold",
            "give the steel's map at that temperature in [material]",
            only_worse=True,
        )
    seat = case.housing if turning == "outer" else None if bearing._on_shaft else case.shaft
    if speed and seat is not None and (gap := backing_of(case, turning).gap) >= 0:
        yield Caution(
            "loose",
            f"The turning {turning} ring is loose in operation: no interference is left, and the "
            f"radial gap is {1000 * gap + 0.0:.3g} µm. Its creep and fretting are not modeled.",
        )
    if bearing.clearance < 0:
        yield Caution(
            "preload",
            f"The clearance is used up: it is {1000 * bearing.clearance:.3g} µm in operation. The "
            "preload is solved for, but the heat that it makes is not, and can seize the bearing.",
        )
    if case.defect.ring == "outer":
        yield from _roller_inertia(case, speed)


def _roller_inertia(case: Case, speed: float) -> Iterator[Caution]:
    bearing, turning = case.bearing, case.load.rotating
    diameter = bearing.roller_diameter
    volume = math.pi * diameter**2 * (bearing.roller_length / 4 or diameter / 6)
    cage = (
        math.pi
        * speed
        / 60
        * (1 + diameter / bearing.pitch_diameter * (1 if turning == "outer" else -1))
    )
    force = (
        1e-12 * (case.material.density or DENSITY) * volume * cage**2 * bearing.pitch_diameter / 2
    )
    largest = largest_rigid_load(case.load.radial, bearing.rollers, law_of(case), bearing.clearance)
    if force > _ROLLER_INERTIA * largest:
        yield Caution(
            "roller-inertia",
            f"Each roller presses on the outer ring with a centrifugal force of {force:.3g} N, "
            "which is not modeled.",
            1 + force / largest if largest else math.inf,
            "the rollers' centrifugal force is not modeled",
            "check the case with a load that gives the rollers that much more",
            only_worse=True,
        )
