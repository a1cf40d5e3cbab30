"""Toughness, yield strength and residual stress against depth, from the user's tables."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ringfem._arrays import Floats
from ringfem._case.curve_columns import DEPTH, RESIDUAL_STRESS
from ringfem._input.schema import Number
from ringfem._input.tables.columns import Column
from ringfem._input.tables.read import Table, TableSource, read_table
from ringfem._input.units import MPA, MPA_SQRT_M, VICKERS

TOUGHNESS = Number(MPA_SQRT_M, at_least=0.01, at_most=1e4)
YIELD_STRENGTH = Number(MPA, at_least=10, at_most=1e4)

_HARDNESS = Column(Number(VICKERS, at_least=10, at_most=3000), aliases=("HV",))
_PROPERTIES = {
    "toughness": Column(TOUGHNESS, aliases=("K_IC", "K_1C", "fracture_toughness"), usual=(0, 400)),
    "yield_strength": Column(YIELD_STRENGTH, aliases=("σ_y", "yield_stress"), optional=True),
}


@dataclass(frozen=True)
class Profile:
    """Linear between its points, and level before the first and beyond the last."""

    depth: Floats
    values: Floats

    def __call__(self, depth: ArrayLike) -> Floats:
        return np.interp(np.asarray(depth, float), self.depth, self.values)


def read_properties(
    toughness: TableSource, hardness: TableSource | None
) -> tuple[dict[str, Profile], list[str]]:
    """The profiles toughness and, if the table has it, yield_strength; and warnings."""
    if hardness is None:
        table = read_table(toughness, {"depth": DEPTH, **_PROPERTIES})
        profiles = {name: _curve(table, "depth", name) for name in _PROPERTIES if name in table}
        return profiles, [*table.warnings, *_surface_warnings(table)]

    traverse = read_table(hardness, {"depth": DEPTH, "hardness": _HARDNESS})
    table = read_table(toughness, {"hardness": _HARDNESS, **_PROPERTIES})
    softest, hardest = table["hardness"].min(), table["hardness"].max()
    traverse.refuse(
        traverse["hardness"] > hardest,
        f"the hardness is above {hardest:g} HV, where {table.source} ends. Harder steel is more "
        "brittle, so extend that table.",
    )
    warnings = [*traverse.warnings, *table.warnings, *_surface_warnings(traverse)]
    if traverse["hardness"].min() < softest:
        warnings.append(f"{table.source} starts at {softest:g} HV; softer steel gets that row.")
    vickers = _curve(traverse, "depth", "hardness")
    depth = np.union1d(vickers.depth, _depths_at(vickers, np.unique(table["hardness"])))
    names = [name for name in _PROPERTIES if name in table]
    return {
        name: Profile(depth, _curve(table, "hardness", name)(vickers(depth))) for name in names
    }, warnings


def read_residual_stress(source: TableSource) -> tuple[Profile, list[str]]:
    table = read_table(source, RESIDUAL_STRESS)
    return _curve(table, "depth", "stress"), [*table.warnings, *_surface_warnings(table)]


def _curve(table: Table, x: str, y: str) -> Profile:
    known, first, position = np.unique(table[x], return_index=True, return_inverse=True)
    values = table[y][first]
    table.refuse(values[position] != table[y], f"this {x} is there twice, with another {y}.")
    table.refuse(np.full(len(table), len(known) < 2), f"a curve needs a second {x}.")
    return Profile(known, values)


def _depths_at(profile: Profile, levels: Floats) -> Floats:
    """Where the profile passes a level: there a curve of its values has a corner too."""
    rise = np.diff(profile.values)
    share = (levels[:, None] - profile.values[:-1]) / np.where(rise == 0, np.nan, rise)
    return (profile.depth[:-1] + share * np.diff(profile.depth))[(share > 0) & (share < 1)]


def _surface_warnings(table: Table) -> list[str]:
    start = table["depth"].min()
    if start == 0:
        return []
    return [f"{table.source} starts {start:g} mm deep; that row is held up to the surface."]
