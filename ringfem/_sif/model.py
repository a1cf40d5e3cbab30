"""The model file of `ringfem sif`: a user's mesh with its material, crack, supports and loads."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, model_validator

from ringfem._case.material import PoissonsRatio, YoungsModulus
from ringfem._errors import InputError
from ringfem._input.schema import ANY_CASE, Number, Section, show, validate
from ringfem._input.toml_file import read_toml
from ringfem._input.units import MM, MPA, conversion_factor, normalize, to_number

ModelSource = str | os.PathLike[str] | Mapping[str, Any]

_STRESS = Number(MPA, at_least=-1e9, at_most=1e9)
_COORDINATE = Number(at_least=-1e12, at_most=1e12)


def _pair(value: Any, number: Number = _COORDINATE) -> tuple[float, float]:
    value = value.tolist() if hasattr(value, "tolist") else value
    if isinstance(value, str) or not isinstance(value, Sequence) or len(value) != 2:
        raise ValueError("must be two numbers, written [x, y]")
    return number.parse(value[0]), number.parse(value[1])


def _text(value: Any) -> str:
    if not isinstance(value, str | os.PathLike) or not str(value).strip() or "\0" in str(value):
        raise ValueError("must be a name in quotes")
    return str(value).strip()


def _length_unit(value: Any) -> str:
    conversion_factor(_text(value), MM)
    return _text(value)


def _entries(value: Any) -> Any:
    """One [loads] table means the same as one [[loads]] table."""
    return [value] if isinstance(value, Mapping) else value


Name = Annotated[str, BeforeValidator(_text)]
Displacement = Annotated[float, Number(MM, at_least=-1e9, at_most=1e9)]


class ElasticMaterial(Section):
    youngs_modulus: YoungsModulus
    poissons_ratio: PoissonsRatio


class CrackTip(Section):
    tip: Annotated[
        str | tuple[float, float],
        BeforeValidator(lambda tip: _text(tip) if isinstance(tip, str) else _pair(tip)),
    ]
    line: Name | None = None


class Support(Section):
    group: Name | None = None
    point: Annotated[tuple[float, float], BeforeValidator(lambda at: _pair(at))] | None = None
    x: Displacement | None = None
    y: Displacement | None = None

    @model_validator(mode="after")
    def _holds_something(self) -> Self:
        if (self.group is None) == (self.point is None):
            raise ValueError("needs either a group or a point")
        if self.x is None and self.y is None:
            raise ValueError("holds nothing; give the displacement x, y or both, 0 for fixed")
        return self


class EdgeLoad(Section):
    group: Name
    traction: (
        Annotated[tuple[float, float], BeforeValidator(lambda value: _pair(value, _STRESS))] | None
    ) = None
    pressure: Annotated[float, _STRESS] | None = None

    @model_validator(mode="after")
    def _is_one_kind(self) -> Self:
        if (self.traction is None) == (self.pressure is None):
            raise ValueError("needs either traction = [x, y] or pressure, in MPa")
        return self


class SifModel(Section):
    """Coordinates are in the mesh's unit; everything else is in mm and MPa."""

    mesh: Name
    mesh_unit: Annotated[str, BeforeValidator(_length_unit)] = MM
    plane: Annotated[Literal["strain", "stress"], ANY_CASE]
    material: ElasticMaterial
    crack: CrackTip
    supports: Annotated[tuple[Support, ...], BeforeValidator(_entries)] = ()
    loads: Annotated[tuple[EdgeLoad, ...], BeforeValidator(_entries)] = ()

    @property
    def mm_per_unit(self) -> float:
        return conversion_factor(self.mesh_unit, MM)

    @model_validator(mode="after")
    def _is_loaded(self) -> Self:
        if not self.loads and not any(support.x or support.y for support in self.supports):
            raise InputError(
                "The model has no load: add [[loads]] with a group and a traction or pressure, "
                "or move a support."
            )
        return self


def load_model(source: ModelSource, values: Mapping[str, Any]) -> tuple[SifModel, Path]:
    """The model with dotted keys overridden, and the path of its mesh."""
    if isinstance(source, Mapping):
        data, folder = source, Path()
    elif Path(source).suffix.lower() in (".msh", ".inp", ".vtu"):
        raise InputError(f"{source} is a mesh. Give the TOML model file that names it.")
    else:
        data, folder = read_toml(Path(source)), Path(source).parent
    data = {key: _entries(v) if key in ("supports", "loads") else v for key, v in data.items()}
    for key, value in values.items():
        data = _assigned(data, key.split("."), value, key)
    if "plane" not in data and not any("plane" in str(key).lower() for key in data):
        raise InputError(
            'plane is missing; above the first table, write plane = "strain" or "stress".'
        )
    model = validate(SifModel, data)
    if model.mm_per_unit != 1:
        _check_displacement_units(data.get("supports", ()), model.mesh_unit)
    return model, folder / model.mesh.replace("\\", "/")


def _assigned(data: Any, path: list[str], value: Any, key: str) -> Any:
    """A copy with one value changed. Entries of a list count from 1, as in loads.1.pressure."""
    if not path:
        return value
    step, *rest = path
    if isinstance(data, list | tuple):
        if not step.isdecimal() or not 1 <= int(step) <= len(data):
            raise InputError(
                f"Cannot set {key}: '{step}' must be the number of an entry, from 1 to "
                f"{len(data)}, as in loads.1.pressure."
            )
        index = int(step) - 1
        return [*data[:index], _assigned(data[index], rest, value, key), *data[index + 1 :]]
    if not isinstance(data, Mapping):
        raise InputError(f"Cannot set {key}: {show(data)} is not a table.")
    return {**data, step: _assigned(data.get(step, {}), rest, value, key)}


def _check_displacement_units(supports: Sequence[Mapping[str, Any]], unit: str) -> None:
    """Beside coordinates in another unit, a bare displacement could be meant in either."""
    for number, support in enumerate(supports, 1):
        for axis in ("x", "y"):
            value = support.get(axis) or 0
            if to_number(value, MM) and not normalize(str(value))[-1].isalpha():
                raise InputError(
                    f"supports.{axis} (entry {number}) = {show(value)} needs its unit, because "
                    f'the mesh is not in mm: write "{value} mm" or "{value} {unit}".'
                )
