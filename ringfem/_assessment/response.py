"""K, or a slit's root stress, at every position of a case."""

from dataclasses import dataclass

import numpy as np
from scipy.interpolate import CubicSpline

from ringfem._arrays import Floats
from ringfem._assessment.result import SlitRoot, SurfaceDefect
from ringfem._bearing.gauges import RootGauge, TipGauge
from ringfem._bearing.model import BearingModel
from ringfem._bearing.roller_pass import History, load_history
from ringfem._bearing.seated import Positions
from ringfem._bearing.surface_crack import SurfaceCrack
from ringfem._case.case import Case
from ringfem._case.material import Material
from ringfem._fatigue.failure_map import assess
from ringfem._fracture import sqrt_area


@dataclass(frozen=True, eq=False)
class Response:
    model: BearingModel
    history: History
    k_i: Floats
    k_ii: Floats
    free_history: History
    k_free: Floats
    """K_I of faces that are free to overlap, at the positions of `free_history`."""
    surface_defect: SurfaceDefect | None = None
    touching: Floats | None = None
    """K_I and K_II of a line crack whose faces cannot overlap, indexed [mode, position]."""


def respond(case: Case) -> Response:
    model = BearingModel(case)
    return _surface_crack(model) if case.defect.shape == "semi-elliptical" else _line_crack(model)


def _line_crack(model: BearingModel) -> Response:
    free = load_history(model, _k_of_tip)
    k_free, k_ii = _k_of_tip(free.readings).T
    if model.case.defect.faces == "free":
        touching = _with_contact(model, free, np.array([k_free, k_ii]))
        return Response(model, free, k_free, k_ii, free, k_free, touching=touching)
    history = load_history(model, _k_of_tip, closing=True)
    k_i, k_ii = _k_with_contact(model, history.forces)[0], _k_of_tip(history.readings)[:, 1]
    return Response(model, history, k_i, k_ii, free, k_free, touching=np.array([k_i, k_ii]))


def _k_of_tip(readings: Floats) -> Floats:
    return TipGauge.modes(readings).mean(axis=2).T


def _k_with_contact(model: BearingModel, forces: Floats) -> Floats:
    """Behind a closed tip K_I is zero, and what the integral gives is its own small error."""
    k_i, k_ii = _k_of_tip(model.seated.readings(forces)).T
    is_open = (forces[:, model.ring.faces.start] == 0) & (k_i > 0)
    return np.array([np.where(is_open, k_i, 0.0), k_ii])


def _with_contact(model: BearingModel, free: History, k_free: Floats) -> Floats:
    """Free faces give no upper bound: real ones bear on each other and prop the tip open.

    Only the positions at which they overlap are solved again, under the same roller loads.
    """
    ring, seated, k = model.ring, model.seated, k_free.copy()
    opening = free.forces @ ring.compliance[:, ring.faces] + seated.drift[ring.faces]
    overlap = opening.min(axis=1) < 0
    # Pass by pass, so that each position starts from the faces of its neighbor.
    order = np.lexsort([free.roller_angle, free.passage])
    if (again := order[(overlap & ~free.mirrored)[order]]).size:
        rollers = model.rollers(free.roller_angle[again])
        seat = free.forces[again, ring.seat] > 0
        at = Positions(rollers, -free.defect_angle[again], free.loads[again], seat)
        k[:, again] = _k_with_contact(model, seated.solve(at, closing=True))
        k[:, free.mirrored] = k[:, free.twins()[free.mirrored]] * [[1.0], [-1.0]]
    k[0] = np.maximum(k[0], 0.0)
    return k


def worse_point(deepest: Floats, surface: Floats, material: Material) -> tuple[Floats, bool]:
    """K_I of that point of a semi-elliptical front which decides, and whether it is the surface."""

    def severity(k_i: Floats) -> tuple[bool, float, float]:
        point = assess(k_i.max(), k_i.min(), material)
        return point.verdict == "fracture", point.utilization, point.k_max

    return (surface, True) if severity(surface) > severity(deepest) else (deepest, False)


def _surface_crack(model: BearingModel) -> Response:
    case, defect, crack = model.case, model.case.defect, SurfaceCrack(model)

    def k(readings: Floats) -> Floats:
        return crack.k(readings, defect.depth, defect.surface_length, str(defect.method))

    history = load_history(model, k)
    deepest, surface, k_ii = k(history.readings).T
    k_free, at_surface = worse_point(deepest, surface, case.material)
    stress = crack.hoop_stress(history.readings)
    floor = defect._least_k
    by_point = defect.method == "weight-function"
    detail = SurfaceDefect(
        sqrt_area=float(sqrt_area.of_semi_ellipse(defect.depth, defect.surface_length)),
        point=("surface" if at_surface else "deepest") if by_point else None,
        k_deepest=np.maximum(deepest, floor) if by_point else None,
        k_surface=np.maximum(surface, floor) if by_point else None,
        depth=crack.depth.copy(),
        hoop_stress_at_k_max=stress[k_free.argmax()],
        hoop_stress_at_k_min=stress[k_free.argmin()],
    )
    return Response(model, history, np.maximum(k_free, floor), k_ii, history, k_free, detail)


def slit_root(case: Case) -> SlitRoot:
    """The extremes of the stress along the real notch, at every degree of its root."""
    model = BearingModel(case, notch=True)
    gauge = model.ring.gauge
    assert isinstance(gauge, RootGauge)
    probes = np.linspace(0, len(gauge.angle) - 1, 9).round().astype(int)[1:-1]
    history = load_history(model, lambda readings: readings[:, probes])
    known = np.degrees(gauge.angle)
    angle = np.arange(np.ceil(known[0]), np.floor(known[-1]) + 1)
    stress = CubicSpline(known, history.readings, axis=1)(angle)
    high, low = stress.max(axis=0), stress.min(axis=0)
    peak = float(angle[np.argmax(high - low)])
    return SlitRoot(
        angle=angle,
        stress_max=high,
        stress_min=low,
        stress_range=high - low,
        stress_ratio=low / np.where(high > 0, high, np.nan),
        initiation_angle=(abs(peak) if model.symmetric else peak) if case.load.radial else None,
    )
