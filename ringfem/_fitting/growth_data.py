"""Growth rates against ΔK, from a table of them or from a specimen's record of crack lengths."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from ringfem._arrays import Floats, Indices
from ringfem._case.curve_columns import MEASURED_RATES
from ringfem._errors import InputError
from ringfem._fitting.growth_rates import MIN_EXTENSION, secant_rates, spaced_readings
from ringfem._fracture.standard_specimens import SPECIMENS, stress_intensity
from ringfem._input.arguments import choice, number, refuse_unused
from ringfem._input.schema import Number
from ringfem._input.tables.columns import VALIDITY, Column
from ringfem._input.tables.dadn import read_dadn
from ringfem._input.tables.limits import too_many
from ringfem._input.tables.read import Table, TableSource, read_table
from ringfem._input.units import CYCLES, MM, NEWTON, normalize

STRESS_RATIO = Number(at_least=-1000, below=1)
RATIO_COLUMN = Column(
    STRESS_RATIO, aliases=("R", "load_ratio"), fallbacks=("R_ratio", "force_ratio")
)
MAX_SPECIMENS = 1000

_RATES = {
    **MEASURED_RATES,
    "stress_ratio": replace(RATIO_COLUMN, optional=True),
}
_RECORDS = {
    "cycles": Column(
        Number(CYCLES, at_least=0, at_most=1e13),
        aliases=("N", "cycle"),
        fallbacks=("cycle_count", "number_of_cycles", "total_cycles"),
    ),
    "crack_length": Column(
        Number(MM, above=0), aliases=("a", "length", "half_crack_length"), fallbacks=("crack_size",)
    ),
    "specimen": Column(None, aliases=("test", "id", "label"), optional=True),
    "validity": VALIDITY,
}
_SIZE = Number(MM, at_least=0.01, at_most=1e5)


@dataclass(frozen=True)
class GrowthData:
    """ΔK in MPa√m and the rate in m/cycle. `stress_ratio` is None if the table has none."""

    source: str
    delta_k: Floats
    rate: Floats
    stress_ratio: Floats | None
    warnings: tuple[str, ...]


def read_growth_data(
    source: TableSource,
    rename: Mapping[str, str] | None,
    geometry: str | None,
    **specimen: object,
) -> GrowthData:
    """`specimen` is the width, thickness and load_range that a record of crack lengths needs."""
    if geometry is not None:
        return _reduce_records(read_table(source, _RECORDS, rename=rename), geometry, specimen)
    refuse_unused("needs `geometry`: ct, mt or seb", **specimen)
    if isinstance(source, str | os.PathLike) and Path(source).suffix.lower() == ".dadn":
        refuse_unused("cannot go with a .dadn table, which has no titles", column=rename or None)
        table = read_dadn(Path(source), _RATES)
    else:
        either = {**_RATES, **{name: _RECORDS[name] for name in ("cycles", "crack_length")}}
        sets = (("delta_k", "rate"), ("cycles", "crack_length"))
        table = read_table(source, either, alternatives=sets, rename=rename)
    if "cycles" in table:
        raise InputError(
            f"{table.source} is a record of crack lengths. To turn it into rates, give "
            "`geometry`, `width`, `thickness` and `load_range`."
        )
    ratio = table.numbers.get("stress_ratio")
    return GrowthData(table.source, table["delta_k"], table["rate"], ratio, table.warnings)


def _reduce_records(table: Table, geometry: str, specimen: Mapping[str, object]) -> GrowthData:
    kind = choice("geometry", geometry, SPECIMENS)
    width, thickness = (number(name, specimen[name], _SIZE) for name in ("width", "thickness"))
    load = number("load_range", specimen["load_range"], Number(NEWTON, at_least=1e-3, at_most=1e9))
    cycles, length = table["cycles"], table["crack_length"]
    shortest, longest = (width * bound for bound in SPECIMENS[kind].valid)
    table.refuse(
        (length < shortest * (1 - 1e-9)) | (length > longest),
        f"the crack length must be from {shortest:g} to {longest:g} mm for this specimen."
        + {"ct": " Measure it from the load line.", "mt": " Give half of it.", "seb": ""}[kind],
    )
    entries: dict[str, list[int]] = {}
    for entry, name in enumerate(table.text("specimen")):
        entries.setdefault(normalize(name).casefold().rstrip("."), []).append(entry)
    if len(entries) > MAX_SPECIMENS:
        raise too_many(table.source, MAX_SPECIMENS, "specimens")
    unnamed = np.isin(np.arange(len(table)), entries.get("", []))
    table.refuse(unnamed & (len(entries) > 1), "the specimen is empty; name it in each row.")
    used = np.zeros(len(table), bool)
    steps = []
    for name in sorted(entries):
        record = _in_order(table, np.array(entries[name]))
        taken = record[spaced_readings(length[record])]
        used[taken] = len(taken) > 1
        steps.append(secant_rates(cycles[taken], length[taken]))
    middle, rate = np.concatenate(steps, axis=1)
    warnings = list(table.warnings)
    if not used.all():
        warnings.append(
            f"Row {table.listed(~used)}: not used, as a rate needs {MIN_EXTENSION:g} mm of growth "
            "between two readings."
        )
    delta_k = stress_intensity(kind, load, middle, width, thickness)
    return GrowthData(table.source, delta_k, rate, None, tuple(warnings))


def _in_order(table: Table, entries: Indices) -> Indices:
    """One specimen's entries by cycles, if they can be the readings of one crack."""
    record = entries[np.argsort(table["cycles"][entries], kind="stable")]
    cycles, length = table["cycles"][record], table["crack_length"][record]
    contradicts = np.zeros(len(table), bool)
    contradicts[record[1:]] = (np.diff(cycles) == 0) & (np.diff(length) != 0)
    contradicts[record] |= length < np.maximum.accumulate(length) - MIN_EXTENSION
    table.refuse(
        contradicts,
        "the crack has shrunk, or has two lengths at once. If the table holds several specimens, "
        "name them in a column specimen.",
    )
    return record
