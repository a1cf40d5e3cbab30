"""The ring's material: elastic constants and the constants of its failure map."""

import re
from typing import Annotated, Self

from pydantic import BeforeValidator, model_validator

from ringfem._errors import InputError
from ringfem._input.schema import Number, Section, show
from ringfem._input.units import KG_PER_M3, MPA, MPA_SQRT_M, PER_KELVIN, normalize

# The lower bound catches a modulus given in GPa, the upper one a modulus in Pa.
YoungsModulus = Annotated[float, Number(MPA, at_least=1e3, at_most=1e10, example="208 GPa")]
PoissonsRatio = Annotated[float, Number(at_least=0, at_most=0.45)]
Expansion = Annotated[float, Number(PER_KELVIN, above=0, at_most=2e-4, example="12e-6")]
Name = Annotated[str, BeforeValidator(lambda name: str(name) if type(name) is int else name)]
"""A name may be all digits, as 52100 or 6206, and then is easily typed without quotes."""

_MAP_CONSTANTS = ("threshold", "closure_intercept", "closure_slope", "toughness")
_NAMES_OF_SUJ2 = re.compile(
    r"(?:JIS|EN|DIN|ISO|AISI|SAE|ASTM|GB)?(?:SUJ2|100CR6|E?52100|13505|GCR15|EN31|SHKH15|ШХ15)"
)
"""The same steel in other standards, without spaces and punctuation."""


class Material(Section):
    """Through-hardened SUJ2 unless overridden (Watanuki 2021, chapter 4). K in MPa√m."""

    name: Name = "SUJ2"
    youngs_modulus: YoungsModulus = 208_000.0
    poissons_ratio: PoissonsRatio = 0.3
    threshold: Annotated[float, Number(MPA_SQRT_M, above=0)] = 2.6
    closure_intercept: Annotated[float, Number(MPA_SQRT_M)] = 2.0
    closure_slope: Annotated[float, Number(MPA_SQRT_M)] = -0.17
    toughness: Annotated[float, Number(MPA_SQRT_M, above=0)] = 15.0
    shear_threshold: Annotated[float, Number(MPA_SQRT_M, above=0)] = 14.0
    thermal_expansion: Expansion | None = None
    density: Annotated[float, Number(KG_PER_M3, at_least=500, at_most=25_000)] | None = None

    @property
    def has_suj2_map(self) -> bool:
        """Whether the limit line is the one measured on SUJ2."""
        fields = type(self).model_fields
        return all(getattr(self, name) == fields[name].default for name in _MAP_CONSTANTS[:3])

    @model_validator(mode="after")
    def _another_steel_brings_its_own_map(self) -> Self:
        missing = [name for name in _MAP_CONSTANTS if name not in self.model_fields_set]
        if (
            not _NAMES_OF_SUJ2.fullmatch(re.sub(r"[\W_]", "", normalize(self.name).upper()))
            and missing
        ):
            raise InputError(
                f'material.name = {show(self.name)} is not a built-in material; only "SUJ2" is, '
                'also named "100Cr6" or "52100". '
                f"For your own material, also give {', '.join(f'material.{m}' for m in missing)}."
            )
        return self
