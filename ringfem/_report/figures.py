"""The common look of all figures. They are drawn without pyplot, so no global state is touched."""

import io
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ringfem._output import write_bytes
from ringfem._report.fonts import find_fonts

# Okabe and Ito's palette, which readers with color-vision deficiency can tell apart.
BLUE, ORANGE, GREEN, RED = "#0072B2", "#E69F00", "#009E73", "#D55E00"
PURPLE, SKY, GRAY = "#CC79A7", "#56B4E9", "#666666"
SERIES = (BLUE, RED, GREEN, ORANGE, PURPLE, SKY, GRAY)

ASSESSMENT_COLORS = {"pass": GREEN, "doubtful": ORANGE, "fail": RED}
FULL_WIDTH = 8.4
"""Inches of a figure that fills the report's page."""
K_UNIT = "MPa√m"


def new_figure(width: float = 6.4, height: float = 4.2) -> Figure:
    return Figure(figsize=(width, height), layout="constrained")


def label(axes: Axes, x: str, y: str, title: str = "") -> Axes:
    """Name the axes and give them the common look."""
    axes.set(xlabel=x, ylabel=y)
    axes.set_title(title, loc="left", fontsize=11)
    axes.grid(color="0.9", linewidth=0.6)
    axes.set_axisbelow(True)
    axes.spines[["top", "right"]].set_visible(False)
    return axes


def new_axes(x: str, y: str, title: str = "", width: float = 6.4) -> tuple[Figure, Axes]:
    figure = new_figure(width)
    return figure, label(figure.add_subplot(), x, y, title)


def literal(text: str) -> str:
    """Keep matplotlib from reading a user's text as mathematics."""
    return text.replace("$", r"\$")


def png(figure: Figure, dpi: int = 130) -> bytes:
    buffer = io.BytesIO()
    find_fonts(figure)
    figure.savefig(buffer, format="png", dpi=dpi, metadata={"Software": None})
    return buffer.getvalue()


def save(figure: Figure, path: Path) -> None:
    write_bytes(path, png(figure))
