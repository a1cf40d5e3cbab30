"""Checks of how a bearing is mounted: which ring turns, and what each ring sits on."""

from ringfem._case.admissible import require
from ringfem._case.sections import Housing, Load

_LEAST_PAD = 5.0
"""The narrowest arc that may bear beside a relief, in degrees."""


def check_support(housing: Housing, load: Load) -> None:
    """Of a housing that does not bear all round."""
    if load.rotating == "outer":
        for name, what, given in (
            ("relief_angle", "A relief", housing.relief_angle > 0),
            ("support_angle", "An adapter", housing._is_adapter),
        ):
            require(
                not given,
                f"housing.{name}",
                getattr(housing, name),
                f'cannot go with load.rotating = "outer". {what} on a turning outer ring is not '
                "modeled",
            )
    if not housing._is_adapter:
        return
    arc = f"housing.support_angle = {housing._arc:g}"
    require(
        housing.gap >= 0,
        "housing.gap",
        housing.gap,
        f"cannot go with {arc}. An interference over an arc is not modeled; give the radius of "
        "the adapter's bore less that of the ring, 0 or more",
    )
    require(
        housing.outside_diameter is None,
        "housing.outside_diameter",
        housing.outside_diameter or 0.0,
        f"cannot go with {arc}. An elastic adapter is not modeled; leave out the housing's "
        "outside_diameter, youngs_modulus and poissons_ratio",
    )
    require(
        housing.relief_angle <= housing._arc - 2 * _LEAST_PAD,
        "housing.relief_angle",
        housing.relief_angle,
        f"must lie inside {arc} and leave {_LEAST_PAD:g} deg to bear on each side; it must be at "
        f"most {housing._arc - 2 * _LEAST_PAD:g} deg",
    )
