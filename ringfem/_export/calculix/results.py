"""CalculiX's displacements, turned into K or stress and set beside ringfem's own."""

import os
import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ringfem._arrays import Floats
from ringfem._assessment.analyze import require_case
from ringfem._bearing.gauges import PlaneGauge, RootGauge, TipGauge
from ringfem._bearing.surface_crack import SurfaceCrack
from ringfem._case.case import Case
from ringfem._errors import InputError, SolveError
from ringfem._export.calculix.job import Job, recorded
from ringfem._fem.threads import single_thread

_BLOCK = re.compile(r"^ ?(\w[^\n]*?) for set (\S+) and time +(\S+) *$", re.MULTILINE)
_BARE_EXPONENT = re.compile(r"(?<=\d)(?=[+-]\d{3})")


@dataclass(frozen=True, eq=False)
class Readings:
    """One solver's results. The first index is the position; what does not apply is None."""

    k_i: Floats | None = None
    """Of a semi-elliptical defect, at its deepest point."""
    k_ii: Floats | None = None
    k_surface: Floats | None = None
    stress: Floats | None = None
    """Along a slit's root, or the hoop stress on the plane of a semi-elliptical defect."""
    roller_loads: Floats | None = None
    """Of the flexible distribution, in N, counterclockwise from the nearest roller."""


@dataclass(frozen=True, eq=False)
class Comparison:
    """CalculiX and ringfem at the same positions. K is in MPa√m, and angles are in degrees."""

    roller_angle: Floats
    defect_angle: Floats
    calculix: Readings
    ringfem: Readings
    difference: float
    """The largest difference in K, or in a slit's stress, over ringfem's largest magnitude."""
    root_angle: Floats | None
    """Where a slit's `stress` is read."""
    depth: Floats | None
    """Where the `stress` of a semi-elliptical defect is read."""


def read_calculix(case: Case, path: str | os.PathLike[str]) -> Comparison:
    """Read the .dat file that CalculiX wrote beside a deck from `export`. `path` names either."""
    require_case(case)
    if Path(path).suffix.lower() not in (".inp", ".dat"):
        raise InputError(f"Cannot read results from {path}; name the job's .inp or .dat file.")
    deck, results = Path(path).with_suffix(".inp"), Path(path).with_suffix(".dat")
    text = _read(deck, "It holds the positions, so keep it beside the results.")
    with single_thread():
        job = recorded(case, text)
        if job is None:
            raise InputError(f"{deck} is not a deck from `ringfem export`.")
        if job.gauge_set not in text:
            raise InputError(
                f"{deck} was written for another case or mesh. Give the case and the settings "
                "that it was exported with, or export it again."
            )
        blocks = _blocks(_read(results, f"Run `ccx {deck.stem}` in its folder first."))
        return _compare(job, blocks, results)


def _read(path: Path, advice: str) -> str:
    try:
        return path.read_text(encoding="latin-1")
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror or error}. {advice}") from error


_Blocks = dict[tuple[str, str, float], str]


def _blocks(text: str) -> _Blocks:
    """The tables of a .dat file, by quantity, set and time."""
    pieces = _BLOCK.split(text)[1:]
    return {
        (title.split()[0], name, float(time)): table
        for title, name, time, table in zip(*(pieces[k::4] for k in range(4)), strict=True)
    }


def _table(blocks: _Blocks, quantity: str, name: str, position: int, rows: int) -> Floats | None:
    """Node, x and y at the end of a position's step; None if that is missing or cut short."""
    # Step 1 is the seating, and each step lasts a time of 1.
    text = blocks.get((quantity, name, position + 2.0), "")
    # Fortran drops the E of an exponent that has three digits.
    fields = _BARE_EXPONENT.sub("E", text).split()[: 4 * rows]
    try:
        table = np.array(fields, dtype=float).reshape(rows, 4)[:, :3]
    except ValueError:
        return None
    return table if np.isfinite(table).all() else None


def _compare(job: Job, blocks: _Blocks, path: Path) -> Comparison:
    model, count = job.model, len(job.roller_angle)
    gauge, bearing = model.ring.gauge, model.case.bearing
    if any(name.startswith("GAUGE_") and name != job.gauge_set for _, name, _ in blocks):
        raise InputError(f"{path} is from an earlier deck. Run `ccx {path.stem}` again.")
    displacement = np.zeros((count, len(model.ring.mesh.points), 2))
    loads = np.zeros((count, bearing.rollers))
    for k in range(count):
        moved = _table(blocks, "displacements", job.gauge_set, k, len(job.gauge_nodes))
        springs = _table(blocks, "forces", f"SPRINGS_{k + 1}", k, bearing.rollers)
        whole = moved is not None and np.array_equal(moved[:, 0], job.gauge_nodes + 1)
        if moved is None or not whole or (model.flexible and springs is None):
            raise SolveError(
                f"{path} has results for only {k} of {count} positions. CalculiX is still "
                f"running or has failed; see {path.with_suffix('.sta').name} and its messages."
            )
        displacement[k, job.gauge_nodes] = moved[:, 1:]
        loads[k] = 0.0 if springs is None else np.abs(springs[:, 1])

    at = job.positions()
    own = model.seated.readings(model.seated.solve(at, job.closing))
    theirs = _reduce(job, _gauged(job, displacement.reshape(count, -1)), loads)
    ours = _reduce(job, own, at.loads * bearing.roller_length)
    names = ("stress",) if ours.k_i is None else ("k_i", "k_ii", "k_surface")
    first, second = (
        np.array([values for name in names if (values := getattr(side, name)) is not None])
        for side in (ours, theirs)
    )
    size = np.abs(first).max()
    return Comparison(
        roller_angle=job.roller_angle,
        defect_angle=job.defect_angle,
        calculix=theirs,
        ringfem=ours,
        difference=float(np.abs(second - first).max() / size) if size else np.nan,
        root_angle=np.degrees(gauge.angle) if isinstance(gauge, RootGauge) else None,
        depth=gauge.depth.copy() if isinstance(gauge, PlaneGauge) else None,
    )


def _gauged(job: Job, displacement: Floats) -> Floats:
    """The gauge's readings, from displacements indexed [position, unknown]."""
    ring, seated = job.model.ring, job.model.seated
    readings = displacement @ ring.gauge.rows.T
    if seated.residual_stress is not None:
        readings += ring.gauge.released(seated.residual_stress)[1]
    if job.closing:
        assert isinstance(ring.gauge, TipGauge)
        # What the faces' nodes carry beyond the residual stress is the contact between them.
        unbalanced = displacement @ ring.body.stiffness - ring.released(seated.residual_stress)
        readings += unbalanced @ ring.body.ports[ring.faces].T / 2 @ ring.gauge.of_contact().T
    return readings


def _reduce(job: Job, readings: Floats, loads: Floats) -> Readings:
    model, defect = job.model, job.model.case.defect
    found = loads if model.flexible else None
    floor = defect._least_k
    if defect.shape == "slit":
        return Readings(stress=readings, roller_loads=found)
    if defect.shape == "through":
        k_i, k_ii = TipGauge.modes(readings).mean(axis=2)
        return Readings(np.maximum(k_i, floor), k_ii, roller_loads=found)
    crack = SurfaceCrack(model)
    k_i, surface, k_ii = crack.k(
        readings, defect.depth, defect.surface_length, str(defect.method)
    ).T
    k_surface = np.maximum(surface, floor) if defect.method == "weight-function" else None
    return Readings(np.maximum(k_i, floor), k_ii, k_surface, crack.hoop_stress(readings), found)
