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
    k_max_contact: float | None = None
    """K_max of a line crack whose faces cannot overlap."""


def respond(case: Case) -> Response:
    model = BearingModel(case)
    return _surface_crack(model) if case.defect.shape == "semi-elliptical" else _line_crack(model)


def _line_crack(model: BearingModel) -> Response:
    free = load_history(model, _k_of_tip)
    k_free, k_ii = _k_of_tip(free.readings).T
    if model.case.defect.faces == "free":
        propped = _k_max_with_contact(model, free, k_free)
        return Response(model, free, k_free, k_ii, free, k_free, k_max_contact=propped)
    history = load_history(model, _k_of_tip, closing=True)
    k_i, k_ii = _k_i_with_contact(model, history.forces), _k_of_tip(history.readings)[:, 1]
    return Response(model, history, k_i, k_ii, free, k_free, k_max_contact=float(k_i.max()))


def _k_of_tip(readings: Floats) -> Floats:
    return TipGauge.modes(readings).mean(axis=2).T


def _k_i_with_contact(model: BearingModel, forces: Floats) -> Floats:
    """Behind a closed tip K_I is zero, and what the integral gives is its own small error."""
    k_i = _k_of_tip(model.seated.readings(forces))[:, 0]
    return np.where((forces[:, model.ring.faces.start] == 0) & (k_i > 0), k_i, 0.0)


def _k_max_with_contact(model: BearingModel, free: History, k_free: Floats) -> float:
    """Free faces give no upper bound: real ones bear on each other and prop the tip open.

    Only the positions at which they overlap are solved again, under the same roller loads.
    """
    ring, seated = model.ring, model.seated
    overlap = (free.forces @ ring.compliance[:, ring.faces] + seated.drift[ring.faces]).min(
        axis=1
    ) < 0
    again = free.take(np.flatnonzero(overlap & ~free.mirrored))
    k_max = k_free[~overlap].max(initial=0.0)
    if again.roller_angle.size:
        rollers = model.rollers(again.roller_angle)
        forces = seated.solve(Positions(rollers, -again.defect_angle, again.loads), closing=True)
        k_max = max(k_max, _k_i_with_contact(model, forces).max())
    return float(k_max)


def _surface_crack(model: BearingModel) -> Response:
    case, defect, crack = model.case, model.case.defect, SurfaceCrack(model)

    def k(readings: Floats) -> Floats:
        return crack.k(readings, defect.depth, defect.surface_length, str(defect.method))

    def severity(k_i: Floats) -> tuple[bool, float, float]:
        point = assess(k_i.max(), k_i.min(), case.material)
        return point.verdict == "fracture", point.utilization, point.k_max

    history = load_history(model, k)
    deepest, surface, k_ii = k(history.readings).T
    at_surface = severity(surface) > severity(deepest)
    k_free, stress = surface if at_surface else deepest, crack.hoop_stress(history.readings)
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
