"""Charts of a sweep and of a limit."""

from typing import Any

import numpy as np
from matplotlib.colors import TwoSlopeNorm
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, MaxNLocator, NullFormatter

from ringfem._case.case import unit_of, value_of
from ringfem._design.limit import AllowableDepth, Limit
from ringfem._design.sweep.chart_slice import ChartSlice
from ringfem._output import column_title
from ringfem._report.figures import BLUE, GRAY, GREEN, K_UNIT, ORANGE, SERIES, literal, new_axes


def k_chart(part: ChartSlice) -> Figure:
    (key, x), *second = part.axes.items()
    figure, axes = new_axes(_title(key), f"$K$ [{K_UNIT}]", _held(part, "Extremes of $K_I$"))
    others = second[0][1] if second else [None]
    shown = np.unique(np.linspace(0, len(others) - 1, 6).round().astype(int))
    x = [literal(v) if isinstance(v, str) else v for v in x]
    for k, color in zip(shown, SERIES, strict=False):
        name = _text(others[k]) if second else None
        axes.plot(x, part.values["k_max"][:, k], ".-", color=color, label=name)
        axes.plot(x, part.values["k_min"][:, k], "--", color=color, linewidth=1)
    axes.plot([], [], ".-", color=GRAY, label=r"$K_\mathrm{max}$")
    axes.plot([], [], "--", color=GRAY, linewidth=1, label=r"$K_\mathrm{min}$")
    title = _title(second[0][0]) if second else None
    figure.legend(loc="outside right center", frameon=False, title=title, title_fontsize=9)
    return figure


def utilization_chart(part: ChartSlice) -> Figure:
    """Filled contours over two numeric keys; otherwise curves over one."""
    (key, x), *second = part.axes.items()
    values, title = (
        part.values["utilization"],
        _held(part, "Utilization: the crack grows above 1"),
    )
    if not second or isinstance(second[0][1][0], str) or not np.isfinite(values).any():
        figure, axes = new_axes(_title(key), "Utilization", title)
        names = second[0][1] if second else ["utilization"]
        x = [literal(v) if isinstance(v, str) else v for v in x]
        for curve, name, color in zip(values.T, names, SERIES, strict=False):
            axes.plot(x, curve, ".-", color=color, label=_text(name))
        axes.axhline(1, color="black", linewidth=1.5, label="limit")
    else:
        other, y = second[0]
        figure, axes = new_axes(_title(other), _title(key), title)
        most = max(float(np.nanmax(values)), 1.25)
        levels = [0, 0.25, 0.5, 0.75, *(1 + np.array(MaxNLocator(5).tick_values(0, most - 1)))]
        norm = TwoSlopeNorm(1.0, -0.3, 1 + 1.3 * (levels[-1] - 1))
        filled = axes.contourf(y, x, values, levels, cmap="RdBu_r", norm=norm)
        figure.colorbar(filled, label="Utilization", format="%.3g")
        if np.nanmin(values) < 1 < np.nanmax(values):
            axes.contour(y, x, values, [1.0], colors="black", linewidths=2)
            axes.plot([], [], color="black", linewidth=2, label="limit line")
        places = np.array(np.meshgrid(y, x))
        if values.size <= 900:
            solved = places[:, np.isfinite(values)]
            axes.plot(*solved, ".", color="0.2", markersize=2, clip_on=False, label="solved case")
        if np.isnan(values).any():
            axes.plot(
                *places[:, np.isnan(values)], "x", color="black", clip_on=False, label="failed"
            )
    if axes.get_legend_handles_labels()[0]:
        figure.legend(loc="outside lower center", ncols=4, frameon=False)
    return figure


def search_chart(limit: Limit) -> Figure:
    figure, axes = new_axes(_title(limit.key), "Utilization", "The search: the crack grows above 1")
    axes.plot(limit.value, limit.utilization, ".-", color=BLUE, label="solved case")
    axes.axhline(1, color="black", linewidth=1)
    if limit.limit is not None:
        name = f"limit, {limit.limit:.4g} {limit.unit}"
        axes.axvline(limit.limit, color=ORANGE, linestyle="--", label=name)
    axes.set_ylim(bottom=0)
    axes.legend(frameon=False)
    return figure


def allowable_depth_chart(chart: AllowableDepth, limit: Limit) -> Figure:
    case = limit.case
    wall = case.bearing.wall(case.defect.ring)
    figure, axes = new_axes(_title(chart.key), "Defect depth [mm]", "Allowable depth")
    none = np.isnan(chart.depth)
    # Between a value with a limit and one without, nothing is known, so nothing is shaded.
    axes.fill_between(
        chart.value, 0, chart.depth, color=GREEN, alpha=0.15, linewidth=0, label="arrest"
    )
    axes.fill_between(
        chart.value, 0, wall, where=none.tolist(), color=GREEN, alpha=0.15, linewidth=0
    )
    axes.plot(
        chart.value, chart.depth, "o-", color="black", markersize=4, label="least depth that grows"
    )
    if none.any():
        tops = np.full(none.sum(), wall)
        axes.plot(chart.value[none], tops, "^", color=GREEN, clip_on=False, label="no depth grows")
    if (own := value_of(case, chart.key)) is not None:
        axes.plot(own, case.defect.depth, "D", color=BLUE, label="this case")
    least = np.nanmin([*chart.depth, case.defect.depth, wall / 10])
    axes.set(yscale="log", ylim=(least / 1.5, wall))
    axes.yaxis.set(major_locator=LogLocator(subs=(1, 2, 5)), minor_formatter=NullFormatter())
    axes.yaxis.set_major_formatter("{x:g}")
    figure.legend(loc="outside lower center", ncols=4, frameon=False, fontsize=9)
    return figure


def _title(key: str) -> str:
    return column_title(key, unit_of(key))


def _text(value: Any) -> str:
    return literal(value) if isinstance(value, str) else f"{value:.4g}"


def _held(part: ChartSlice, title: str) -> str:
    held = [f"{key} = {_text(value)} {unit_of(key)}".strip() for key, value in part.held.items()]
    return "\n".join([title, *(", ".join(held[k : k + 2]) for k in range(0, len(held), 2))])
