"""The tables of a case file. Lengths are in mm, forces in N, stresses in MPa, angles in degrees."""

import math
from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, PrivateAttr, model_validator

from ringfem._case.catalog import BALL_KEYS, CATALOG, LOOK_UP, other_kind, split_designation
from ringfem._case.material import Expansion, Name, PoissonsRatio, YoungsModulus
from ringfem._errors import InputError
from ringfem._input.schema import ANY_CASE, Number, Section, show
from ringfem._input.units import DEGREE, M_PER_CYCLE, MM, MPA, MPA_SQRT_M, NEWTON, RPM, normalize

Length = Annotated[float, Number(MM, above=0, at_most=1e5)]
Diameter = Annotated[float, Number(MM, at_least=1, at_most=1e5)]

SHAPE_KEYS = dict.fromkeys(("length", "method", "offset"), "semi-elliptical") | {"width": "slit"}
"""The keys of [defect] that belong to one shape."""
NO_GAP = (
    "housing.gap is missing; give the radial gap in mm, 0 for an exact fit, or housing.fit, such "
    'as "H7".'
)
DIAMETERS = ("bore", "inner_raceway_diameter", "outer_raceway_diameter", "outside_diameter")


def without_other_shapes(shape: str) -> dict[str, None]:
    """The settings that remove from [defect] what belongs to another shape."""
    return {f"defect.{name}": None for name, owner in SHAPE_KEYS.items() if owner != shape.lower()}


def _group(name: object) -> object:
    word = normalize(name).upper() if isinstance(name, str) else name
    return "CN" if word in ("C0", "NORMAL") else word


Group = Annotated[Literal["C2", "CN", "C3", "C4", "C5"], BeforeValidator(_group)]
Symbol = Annotated[str, BeforeValidator(lambda name: normalize(str(name)).replace(" ", ""))]
"""A tolerance class. Its letter case tells a shaft from a bore."""


def _one_of(section: Section, table: str, symbol: str, number: str) -> None:
    if getattr(section, symbol) is not None and number in section.model_fields_set:
        raise InputError(
            f"{table}.{symbol} = {show(getattr(section, symbol))} and {table}.{number} = "
            f"{getattr(section, number):g} say the same thing; give only one of them."
        )


class Model(Section):
    dimensions: Annotated[int, Number(at_least=2, at_most=3, whole=True)] = 2


class Bearing(Section):
    type: Annotated[Literal["cylindrical-roller", "ball"], ANY_CASE] = "cylindrical-roller"
    designation: Name | None = None
    # Zero stands for "not given" until the catalog has been consulted.
    bore: Diameter = 0.0
    inner_raceway_diameter: Diameter = 0.0
    outer_raceway_diameter: Diameter = 0.0
    outside_diameter: Diameter = 0.0
    rollers: Annotated[int, Number(at_least=3, at_most=500, whole=True)]
    roller_length: Annotated[float, Number(MM, at_least=0.1, at_most=1e5)] = 0.0
    """Zero for balls."""
    clearance: Annotated[float, Number(MM, at_least=0)] = 0.0
    clearance_group: Group | None = None
    rows: Annotated[int, Number(at_least=1, at_most=12, whole=True)] = 1
    width: Length | None = None
    outer_rib_diameter: Diameter | None = None
    inner_rib_diameter: Diameter | None = None
    rib_width: Length | None = None
    outer_groove_radius: Length | None = None
    inner_groove_radius: Length | None = None

    _shaft_bore: float = PrivateAttr(default=0.0)
    """Without an inner ring, the case puts `shaft.bore` here."""

    @property
    def _on_shaft(self) -> bool:
        """Whether there is no inner ring, so that the rollers run on the shaft."""
        return math.isclose(self.bore, self.inner_raceway_diameter, rel_tol=1e-12)

    @property
    def _inner_bore(self) -> float:
        """That of the body with the inner raceway: the ring, or else the shaft."""
        return self._shaft_bore if self._on_shaft else self.bore

    @property
    def roller_diameter(self) -> float:
        return (self.outer_raceway_diameter - self.inner_raceway_diameter) / 2

    @property
    def pitch_diameter(self) -> float:
        return (self.outer_raceway_diameter + self.inner_raceway_diameter) / 2

    def wall(self, ring: str) -> float:
        if ring == "inner":
            return (self.inner_raceway_diameter - self._inner_bore) / 2
        return (self.outside_diameter - self.outer_raceway_diameter) / 2

    @property
    def _element(self) -> str:
        """What rolls."""
        return "ball" if self.type == "ball" else "roller"

    def _rib(self, ring: str) -> float:
        """The height of a ring's ribs or shoulders above its raceway; zero if it has none."""
        rib, raceway = (getattr(self, f"{ring}_{name}_diameter") for name in ("rib", "raceway"))
        return 0.0 if rib is None else abs(rib - raceway) / 2

    def _groove_radius(self, ring: str) -> float:
        """If only one ring's is given, it serves for both. A roller's raceway is flat."""
        own = getattr(self, f"{ring}_groove_radius")
        return own or self.outer_groove_radius or self.inner_groove_radius or math.inf

    def _check_kind(self) -> None:
        if self.type != "ball":
            if not self.roller_length:
                raise InputError("bearing.roller_length is missing; give it in mm.")
            return
        for name in ("designation", "roller_length"):
            if getattr(self, name):
                raise InputError(
                    f"bearing.{name} = {show(getattr(self, name))} applies only to cylindrical "
                    f'rollers, but bearing.type is "ball". {BALL_KEYS}'
                )
        if math.isinf(self._groove_radius("outer")):
            raise InputError(f"bearing.outer_groove_radius is missing. {BALL_KEYS}")

    @model_validator(mode="after")
    def _resolve(self) -> Self:
        if kind := other_kind(self.designation or ""):
            raise InputError(f"bearing.designation = {show(self.designation)} is {kind}")
        self._check_kind()
        _one_of(self, "bearing", "clearance_group", "clearance")
        if self.designation is not None:
            self._look_up(self.designation)
        if missing := [f"bearing.{name}" for name in DIAMETERS if not getattr(self, name)]:
            raise InputError(
                f"{', '.join(missing)} missing; give all four diameters in mm, "
                'or bearing.designation, such as "NU206".'
            )
        for small, large in pairwise(DIAMETERS[self._on_shaft :]):
            if getattr(self, small) >= getattr(self, large):
                raise InputError(
                    f"bearing.{large} = {getattr(self, large):g} must be above "
                    f"bearing.{small} = {getattr(self, small):g} mm."
                )
        most = int(math.pi / math.asin(self.roller_diameter / self.pitch_diameter))
        if self.rollers > most:
            raise InputError(
                f"bearing.rollers = {self.rollers} do not fit; at most {most} rollers of "
                f"{self.roller_diameter:g} mm go around a pitch circle of "
                f"{self.pitch_diameter:g} mm."
            )
        if self.clearance > self.roller_diameter / 10:
            raise InputError(
                f"bearing.clearance = {self.clearance:g} is too large; it must be at most "
                f"{self.roller_diameter / 10:g} mm, a tenth of the roller diameter. "
                'For micrometers write, for example, "13 um".'
            )
        return self

    def _look_up(self, designation: str) -> None:
        size = CATALOG.get(split_designation(designation)[0])
        if size is None:
            raise InputError(
                f"bearing.designation = {show(designation)} is not in the catalog, which has "
                f"the common N, NU, NJ and NUP of the series 10, 2, 22, 3 and 23. {LOOK_UP}"
            )
        self._fill(**{name: float(getattr(size, name)) for name in DIAMETERS})
        if not self.outer_raceway_diameter:
            raise InputError(
                f"bearing.outer_raceway_diameter is missing; the catalog has only d, D, B and "
                f"F = {size.inner_raceway_diameter:g} mm of {show(designation)}. Give E from the "
                "maker's table, or F plus two roller diameters."
            )
        for name in DIAMETERS:
            if getattr(size, name) and not math.isclose(getattr(self, name), getattr(size, name)):
                raise InputError(
                    f"bearing.{name} = {getattr(self, name):g} contradicts bearing.designation = "
                    f"{show(designation)}, which has {getattr(size, name):g} mm. "
                    "Give the designation or the four diameters."
                )


class Load(Section):
    radial: Annotated[float, Number(NEWTON, at_least=0, at_most=1e12)] = 0.0
    distribution: Annotated[Literal["rigid-rings", "flexible-ring"], ANY_CASE] = "rigid-rings"
    roller: Annotated[Literal["rigid", "elastic"], ANY_CASE] = "rigid"
    speed: Annotated[float, Number(RPM, above=0)] | None = None
    rotating: Annotated[Literal["inner", "outer"], ANY_CASE] = "inner"


class Housing(Section):
    gap: Annotated[float, Number(MM)] = 0.0
    fit: Symbol | None = None
    thermal_expansion: Expansion | None = None
    outside_diameter: Diameter | None = None
    youngs_modulus: YoungsModulus | None = None
    poissons_ratio: PoissonsRatio | None = None
    relief_angle: Annotated[float, Number(DEGREE, at_least=0, at_most=150)] = 0.0
    support_angle: Annotated[float, Number(DEGREE, at_least=10, at_most=360)] | None = None

    @property
    def _arc(self) -> float:
        """The arc around the load line beyond which nothing bears."""
        return self.support_angle or 360.0

    @property
    def _is_adapter(self) -> bool:
        return self._arc < 360

    @property
    def _edges(self) -> list[float]:
        """The angles from the load line at which support begins or ends."""
        arcs = [arc for arc in (self.relief_angle, self._arc) if 0 < arc < 360]
        return [side * arc / 2 for arc in arcs for side in (-1, 1)]

    @model_validator(mode="after")
    def _elastic_or_rigid(self) -> Self:
        _one_of(self, "housing", "fit", "gap")
        if self.fit is None and "gap" not in self.model_fields_set:
            raise InputError(NO_GAP)
        keys = ("outside_diameter", "youngs_modulus", "poissons_ratio")
        given = [name for name in keys if getattr(self, name) is not None]
        missing = [f"housing.{name}" for name in keys[:2] if name not in given]
        if given and missing:
            raise InputError(
                f"housing.{given[0]} = {getattr(self, given[0]):g} makes the housing elastic, "
                f"so give {' and '.join(missing)} too."
            )
        if given:
            self._fill(poissons_ratio=0.3)
        return self


class Shaft(Section):
    interference: Annotated[float, Number(MM)] = 0.0
    bore: Annotated[float, Number(MM, at_least=0)] = 0.0
    youngs_modulus: YoungsModulus = 208_000.0
    poissons_ratio: PoissonsRatio = 0.3
    fit: Symbol | None = None
    thermal_expansion: Expansion | None = None

    @model_validator(mode="after")
    def _symbol_or_number(self) -> Self:
        _one_of(self, "shaft", "fit", "interference")
        return self


class Defect(Section):
    shape: Annotated[Literal["through", "semi-elliptical", "slit"], ANY_CASE] = "through"
    depth: Length
    ring: Annotated[Literal["outer", "inner"], ANY_CASE] = "outer"
    position: Annotated[float, Number(DEGREE, at_least=-360, at_most=360)] = 0.0
    inclination: Annotated[float, Number(DEGREE, at_least=-70, at_most=70)] = 0.0
    faces: Annotated[Literal["free", "contact"], ANY_CASE] = "free"
    length: Length | None = None
    method: Annotated[Literal["sqrt-area", "weight-function"], ANY_CASE] | None = None
    width: Length | None = None
    offset: Annotated[float, Number(MM, at_least=-1e5, at_most=1e5)] = 0.0

    @property
    def surface_length(self) -> float:
        """Length of a semi-elliptical defect along the roller."""
        return 2 * self.depth if self.length is None else self.length

    @property
    def _least_k(self) -> float:
        """Faces in contact cannot overlap, so K_I cannot fall below zero."""
        return 0.0 if self.faces == "contact" else -math.inf

    @model_validator(mode="after")
    def _keys_match_the_shape(self) -> Self:
        for name, shape in SHAPE_KEYS.items():
            if getattr(self, name) and self.shape != shape:
                raise InputError(
                    f"defect.{name} = {show(getattr(self, name))} applies only to defect.shape = "
                    f'"{shape}", but the shape is "{self.shape}".'
                )
        if self.shape == "semi-elliptical":
            self._fill(length=self.surface_length, method="sqrt-area")
        if self.shape == "slit" and self.width is None:
            raise InputError('defect.width is missing; shape = "slit" needs its width in mm.')
        return self


class ResidualStress(Section):
    """Residual hoop stress against depth below the raceway, linear between the points."""

    depth: tuple[Annotated[float, Number(MM, at_least=0)], ...]
    stress: tuple[Annotated[float, Number(MPA, at_least=-1e4, at_most=1e4)], ...]

    @model_validator(mode="after")
    def _is_a_curve(self) -> Self:
        _sort_curve(self, "residual_stress", "depth", "stress")
        return self


class Growth(Section):
    law: Annotated[Literal["paris", "table"], ANY_CASE] = "paris"
    coefficient: Annotated[float, Number(M_PER_CYCLE, above=0, at_most=1e-3)] | None = None
    exponent: Annotated[float, Number(above=0, at_most=20)] | None = None
    delta_k: tuple[Annotated[float, Number(MPA_SQRT_M, above=0)], ...] | None = None
    rate: tuple[Annotated[float, Number(M_PER_CYCLE, above=0, at_most=1e-2)], ...] | None = None
    final_depth: Length | None = None
    detectable_depth: Length | None = None
    inspection_factor: Annotated[float, Number(at_least=1, at_most=100)] = 3.0

    @model_validator(mode="after")
    def _keys_match_the_law(self) -> Self:
        if self.delta_k is not None:
            self._fill(law="table")
        keys = {"paris": ("coefficient", "exponent"), "table": ("delta_k", "rate")}
        for law, names in keys.items():
            for name in names:
                if law == self.law and getattr(self, name) is None:
                    raise InputError(
                        f'growth.{name} is missing; law = "{law}" needs {" and ".join(names)}. '
                        "There are no default constants: give your own or use `ringfem fit growth`."
                    )
                if law != self.law and getattr(self, name) is not None:
                    raise InputError(
                        f"growth.{name} = {show(getattr(self, name))} applies only to "
                        f'growth.law = "{law}", but the law is "{self.law}".'
                    )
        if self.law == "table":
            _sort_curve(self, "growth", "delta_k", "rate")
        return self


class MeshOptions(Section):
    refinement: Annotated[float, Number(at_least=0.25, at_most=8)] = 1.0
    penalty: Annotated[float, Number(at_least=0.01, at_most=1000)] = 1.0


def _sort_curve(section: Section, table: str, x_key: str, y_key: str) -> None:
    x, y = getattr(section, x_key), getattr(section, y_key)
    if len(x) != len(y) or len(x) < 2:
        raise InputError(
            f"{table}.{x_key} has {len(x)} values and {table}.{y_key} has {len(y)}; "
            "they must have the same number, at least 2."
        )
    points = sorted(set(zip(x, y, strict=True)))
    for first, second in pairwise(points):
        if first[0] == second[0]:
            raise InputError(
                f"{table}.{x_key} = {first[0]:g} appears twice, with {y_key} = {first[1]:g} "
                f"and {second[1]:g}; each {x_key} may have one {y_key}."
            )
    if len(points) < 2:
        raise InputError(f"{table}.{x_key} = {show(list(x))} needs at least 2 different values.")
    section.__dict__[x_key], section.__dict__[y_key] = zip(*points, strict=True)
