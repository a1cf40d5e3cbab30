"""The cautions of an adapter, of a shaft that is the raceway, and of a ring with one rib."""

import math
from collections.abc import Iterator

from ringfem._assessment.judgement import Caution
from ringfem._case.case import Case
from ringfem._case.catalog import ribs_of


def mounting_cautions(case: Case) -> Iterator[Caution]:
    adapter = case.defect.ring == "outer" and case.housing is not None and case.housing._is_adapter
    hollow = case._in_shaft and case.bearing._inner_bore > 0
    if (adapter or hollow) and case.load.distribution == "rigid-rings" and case.load.radial:
        # The factor of "roller-loads" is that of the largest load. Here the outer rollers' loads
        # decide how the ring bends, and K can be off by far more, either way.
        what = "A ring beyond its adapter" if adapter else "A hollow shaft"
        yield Caution(
            "free-ring",
            f"{what} is free to bend, and the roller loads of rigid rings can then make K several "
            'times too high or too low. Set load.distribution = "flexible-ring".',
            math.inf,
            "the roller loads of rigid rings do not hold where nothing supports the raceway",
            'run again with load.distribution = "flexible-ring"',
        )
    bearing, ring = case.bearing, case.defect.ring
    if case._is_solid and bearing._rib(ring) and ribs_of(bearing.designation, ring) == 1:
        yield Caution(
            "one-rib",
            f"The inner ring of {bearing.designation} has a fixed rib on one side only, but is "
            "solved with one on each side. One rib alone is not modeled. Compare with the ring "
            "without bearing.inner_rib_diameter.",
            math.inf,
            "the ring is solved with two ribs, and has only one",
            "compare with the ring without bearing.inner_rib_diameter, and take the worse",
        )
    if case._in_shaft:
        yield Caution(
            "bare-shaft",
            "The shaft's bending and torque are left out; check them apart."
            + " The SUJ2 map is for through-hardened steel, not for a case-hardened shaft."
            * case.material.has_suj2_map,
        )
