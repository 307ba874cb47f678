"""The Earth and its shadow, as several lessons draw them."""

from __future__ import annotations

from matplotlib.axes import Axes
from matplotlib.patches import Rectangle, Wedge

from coursekit.figures import _style as look


def draw_earth(axes: Axes, shadow_length: float) -> None:
    """An Earth of unit radius at the origin, lit from the right."""
    axes.add_patch(Rectangle((-shadow_length, -1), shadow_length, 2, color=look.SHADOW))
    axes.add_patch(Wedge((0, 0), 1, -90, 90, color=look.EARTH))
    axes.add_patch(Wedge((0, 0), 1, 90, 270, color=look.NIGHT))
