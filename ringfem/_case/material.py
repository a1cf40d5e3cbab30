"""The ring's material: elastic constants and the constants of its failure map."""

from typing import Annotated, Self

from pydantic import model_validator

from ringfem._errors import InputError
from ringfem._input.schema import Number, Section, show
from ringfem._input.units import MPA, MPA_SQRT_M, normalize

# The lower bound catches a modulus given in GPa, the upper one a modulus in Pa.
YoungsModulus = Annotated[float, Number(MPA, at_least=1e3, at_most=1e10, example="208 GPa")]
PoissonsRatio = Annotated[float, Number(at_least=0, at_most=0.45)]

_MAP_CONSTANTS = ("threshold", "closure_intercept", "closure_slope", "toughness")
_NAMES_OF_SUJ2 = ("SUJ2", "SUJ 2")


class Material(Section):
    """Through-hardened SUJ2 unless overridden (Watanuki 2021, chapter 4). K in MPa√m."""

    name: str = "SUJ2"
    youngs_modulus: YoungsModulus = 208_000.0
    poissons_ratio: PoissonsRatio = 0.3
    threshold: Annotated[float, Number(MPA_SQRT_M, above=0)] = 2.6
    closure_intercept: Annotated[float, Number(MPA_SQRT_M)] = 2.0
    closure_slope: Annotated[float, Number(MPA_SQRT_M)] = -0.17
    toughness: Annotated[float, Number(MPA_SQRT_M, above=0)] = 15.0
    shear_threshold: Annotated[float, Number(MPA_SQRT_M, above=0)] = 14.0

    @property
    def has_suj2_map(self) -> bool:
        """Whether the limit line is the one measured on SUJ2."""
        fields = type(self).model_fields
        return all(getattr(self, name) == fields[name].default for name in _MAP_CONSTANTS[:3])

    @model_validator(mode="after")
    def _another_steel_brings_its_own_map(self) -> Self:
        missing = [name for name in _MAP_CONSTANTS if name not in self.model_fields_set]
        if normalize(self.name).upper() not in _NAMES_OF_SUJ2 and missing:
            raise InputError(
                f'material.name = {show(self.name)} is not a built-in material; only "SUJ2" is. '
                f"For your own material, also give {', '.join(f'material.{m}' for m in missing)}."
            )
        return self
