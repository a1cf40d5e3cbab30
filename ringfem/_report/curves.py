"""K against angle, and the stress at a defect that is not a line crack."""

import numpy as np
from matplotlib.figure import Figure

from ringfem._assessment.result import Result, SlitRoot, SurfaceDefect
from ringfem._report.figures import BLUE, GRAY, GREEN, K_UNIT, RED, label, new_axes, new_figure


def k_angle_figure(result: Result) -> Figure:
    turning = result.revolution is not None
    x = "Defect's angle from the load line [°]" if turning else "Roller's angle from the defect [°]"
    figure, axes = new_axes(
        x, f"$K$ [{K_UNIT}]", f"K over a {'revolution' if turning else 'roller pass'}"
    )
    revolution = np.zeros(len(result.angle)) if result.revolution is None else result.revolution
    for number in np.unique(revolution):
        own, first = revolution == number, number == 0
        for values, color, name in ((result.k_ii, GREEN, "II"), (result.k_i, BLUE, "I")):
            (line,) = axes.plot(
                result.angle[own], values[own], "-" if turning else ".-", color=color
            )
            if first:
                line.set(label=rf"$K_\mathrm{{{name}}}$", zorder=3)
            else:
                line.set(linewidth=0.7, alpha=0.4)
    if turning:
        axes.plot([], [], color=GRAY, linewidth=0.7, label="other revolutions")
        axes.set(xlim=(-180, 180), xticks=range(-180, 181, 60))
    toughness = result.case.material.toughness
    if result.k_max_threshold is not None and result.k_max_threshold < toughness:
        axes.axhline(
            result.k_max_threshold, color="black", linestyle="--", linewidth=1, label="threshold"
        )
    if result.k_max > 0.6 * toughness:
        axes.axhline(toughness, color=RED, linewidth=1, label=r"$K_\mathrm{IC}$")
    axes.axhline(0, color=GRAY, linewidth=0.6)
    figure.legend(loc="outside lower center", ncols=5, frameon=False)
    return figure


def surface_stress_figure(detail: SurfaceDefect, depth: float) -> Figure:
    figure = new_figure(8.0, 3.6)
    near, whole = figure.subplots(1, 2, sharey=True)
    label(near, "Depth [mm]", "Hoop stress [MPa]", "Stress of the whole ring at the defect")
    label(whole, "Depth [mm]", "", "Through the wall")
    for axes, reach in ((near, min(3 * depth, detail.depth[-1])), (whole, detail.depth[-1])):
        axes.axvspan(0, depth, color="0.88", linewidth=0, label="defect")
        axes.plot(
            detail.depth, detail.hoop_stress_at_k_max, color=RED, label=r"at $K_\mathrm{max}$"
        )
        axes.plot(
            detail.depth, detail.hoop_stress_at_k_min, color=BLUE, label=r"at $K_\mathrm{min}$"
        )
        axes.axhline(0, color=GRAY, linewidth=0.6)
        axes.set_xlim(0, reach)
    whole.legend(frameon=False)
    return figure


def root_stress_figure(slit: SlitRoot) -> Figure:
    figure = new_figure(8.0, 3.6)
    stress, ratio = figure.subplots(1, 2, width_ratios=(3, 2))
    x = "Angle from the bottom [°]"
    label(stress, x, "Tangential stress [MPa]", "Stress along the slit's root")
    stress.plot(slit.angle, slit.stress_max, color=RED, label=r"$\sigma_\mathrm{max}$")
    stress.plot(slit.angle, slit.stress_min, color=BLUE, label=r"$\sigma_\mathrm{min}$")
    stress.plot(slit.angle, slit.stress_range, color="black", label=r"$\Delta\sigma$")
    if slit.initiation_angle is not None:
        stress.axvline(slit.initiation_angle, color=GRAY, linestyle=":", label="likely initiation")
    label(ratio, x, "$R$", "Stress ratio").plot(slit.angle, slit.stress_ratio, color=GREEN)
    ratio.set_ylim(max(ratio.get_ylim()[0], -5), 1)
    for axes in (stress, ratio):
        axes.set(xlim=(-90, 90), xticks=range(-90, 91, 45))
    figure.legend(loc="outside lower center", ncols=4, frameon=False)
    return figure
