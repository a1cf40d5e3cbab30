"""A crack's depth against roller passes."""

from matplotlib.figure import Figure

from ringfem._life.life import Life
from ringfem._report.figures import BLUE, GRAY, GREEN, RED, new_axes

_ENDS = {"arrest": ("o", GREEN), "fracture": ("X", RED), "final_depth": ("s", GRAY)}


def depth_figure(life: Life) -> Figure:
    figure, axes = new_axes("Roller passes", "Depth [mm]", "Crack growth")
    wall = life.case.bearing.wall(life.case.defect.ring)
    axes.plot(life.passes, life.depth, color=BLUE, label="depth")
    axes.axhline(wall, color="black", linewidth=1, label="wall")
    if life.through_depth is not None:
        axes.axhline(life.through_depth, color=GRAY, linestyle=":", label="spans the raceway")
    marker, color = _ENDS[life.outcome]
    name = life.outcome.replace("_", " ")
    axes.plot(
        life.cycles, life.final_depth, marker, color=color, markersize=9, label=name, clip_on=False
    )
    axes.set(xlim=(0, 1.04 * life.cycles or 1), ylim=(0, 1.05 * wall))
    axes.ticklabel_format(axis="x", scilimits=(-3, 4), useMathText=True)
    figure.legend(loc="outside lower center", ncols=4, frameon=False)
    return figure
