"""The look that all figures share."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import AbstractContextManager
from functools import wraps
from typing import Any, ParamSpec, TypeVar

import matplotlib.style
from cycler import cycler
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.patches import FancyArrowPatch

# Okabe and Ito's palette, which readers with colour blindness can tell apart.
BLUE, ORANGE, GREEN, RED = "#0072B2", "#E69F00", "#009E73", "#D55E00"
PURPLE, SKY, YELLOW = "#CC79A7", "#56B4E9", "#F0E442"
INK, GREY, PALE = "#222222", "#777777", "#E4E4E4"

# A flow of heat has the same colour in every lesson.
SOLAR, ALBEDO, INFRARED, INTERNAL, EMITTED = ORANGE, SKY, RED, GREEN, PURPLE
EARTH, NIGHT, SHADOW = "#BFDDF0", "#93AEC2", PALE

WIDTH = 8.0  # inches

_SETTINGS = {
    "figure.dpi": 125,
    "font.size": 10,
    "text.color": INK,
    "axes.titlesize": 10.5,
    "axes.prop_cycle": cycler(color=[BLUE, ORANGE, GREEN, RED, PURPLE, SKY, INK]),
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "grid.color": "#ECECEC",
    "lines.linewidth": 2,
    "legend.frameon": False,
    "legend.fontsize": 9.5,
}

P = ParamSpec("P")
T = TypeVar("T")


def style() -> AbstractContextManager[None]:
    """The course's settings for a while, leaving a student's own plots as they are."""
    return matplotlib.style.context(["default", _SETTINGS])


def styled(draw: Callable[P, T]) -> Callable[P, T]:
    """Run a function that draws a figure under the course's settings."""

    @wraps(draw)
    def wrapper(*args: P.args, **kwargs: P.kwargs) -> T:
        with style():
            return draw(*args, **kwargs)

    return wrapper


def plot(height: float = 3.8, rows: int = 1, columns: int = 1, **grid: Any) -> tuple[Figure, Any]:
    """A figure and its axes. It is made without pyplot, which would keep it and show it twice."""
    figure = Figure(figsize=(WIDTH, height), layout="constrained")
    FigureCanvasAgg(figure)
    return figure, figure.subplots(rows, columns, **grid)


def sketch(axes: Axes, x: tuple[float, float], y: tuple[float, float]) -> Axes:
    """Turn axes into a blank sheet for a diagram, with circles round."""
    axes.set(xlim=x, ylim=y, aspect="equal")
    axes.set_axis_off()
    return axes


def arrow(
    axes: Axes, tail: Any, head: Any, colour: str = INK, width: float = 2.0, **more: Any
) -> FancyArrowPatch:
    """An arrow between two points in data coordinates."""
    usual = {"arrowstyle": "-|>", "mutation_scale": 8 + 3 * width, "shrinkA": 0, "shrinkB": 0}
    options: dict[str, Any] = usual | more
    patch = FancyArrowPatch(tail, head, color=colour, linewidth=width, **options)
    axes.add_patch(patch)
    return patch


def legend_below(figure: Figure, columns: int = 3) -> None:
    """One legend under the figure, where no curve can run into it."""
    figure.legend(loc="outside lower center", ncols=columns)
