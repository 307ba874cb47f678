"""The figures of lesson 11: thermal networks. The models are the notebook's own functions."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from itertools import pairwise

import numpy as np
from matplotlib.patches import Rectangle
from numpy.typing import ArrayLike

from coursekit._checks import Array
from coursekit.constants import ZERO_CELSIUS
from coursekit.figures import Choice, Explorer, Picture, Slider
from coursekit.figures import _style as look
from coursekit.figures._style import arrow, legend_below, plot, sketch, styled
from coursekit.i18n import gettext as _
from coursekit.thermal.box import Box
from coursekit.thermal.network import History, Steady
from coursekit.thermal.sizing import Case

__all__ = [
    "design_explorer",
    "hardware_explorer",
    "reflections",
    "step_explorer",
    "tornado",
    "unit_sketch",
]


@styled
def unit_sketch() -> Picture:
    """A chip in a box on a radiator, and the three links between them and space."""
    figure, axes = plot(2.9)
    sketch(axes, (-8, 8), (-2.7, 2.9))
    for corner, width, height, colour in (
        ((-6.0, -1.2), 7.2, 2.4, look.PALE),
        ((-5.2, -0.45), 1.7, 0.9, look.INTERNAL),
        ((1.4, -2.0), 0.3, 4.0, "white"),
    ):
        axes.add_patch(Rectangle(corner, width, height, facecolor=colour, edgecolor=look.INK))
    axes.add_patch(Rectangle((-3.5, -0.1), 4.7, 0.2, color=look.ORANGE))
    axes.add_patch(Rectangle((1.2, -0.8), 0.2, 1.6, color=look.BLUE))
    for y in (-1.1, 0, 1.1):
        arrow(axes, (1.9, y), (5.0, y), look.EMITTED)
    centred = {"ha": "center", "va": "center"}
    axes.text(-4.35, 0, "4 W", centred, color="white")
    axes.text(-4.35, 0.8, "0: " + _("chip"), centred)
    axes.text(-2.4, 1.6, "1: " + _("box") + ", 8 W", centred)
    axes.text(1.55, 2.4, "2: " + _("radiator"), centred)
    axes.text(6.5, 0, "3: " + _("space") + "\n3 K", centred)
    for x, y, end, text in (
        (-3.6, -0.1, -2.2, _("conduction") + "\n$G = kA/L$"),
        (-0.3, -0.7, 1.3, _("contact") + "\n$G = h_c A$"),
        (4.4, -1.1, 3.6, _("radiation") + "\n" + r"$R = \varepsilon A$"),
    ):
        axes.plot([x, end], [-1.65, y], color=look.GREY, linewidth=0.8)
        axes.text(x, -2.2, text, centred)
    return Picture(
        figure,
        _(
            "The heat of a chip runs along a metal bar to its box, crosses a bolted joint to the "
            "radiator, and leaves for space: three nodes, one boundary and three links."
        ),
    )


@styled
def reflections() -> Picture:
    """What one plate emits, on its way to and fro between it and another."""
    figure, axes = plot(2.5)
    sketch(axes, (-1.6, 12), (-0.9, 3.3))
    for y, name in ((-0.25, r"$\varepsilon_1$"), (2.2, r"$\varepsilon_2$")):
        axes.add_patch(Rectangle((-0.6, y), 12.2, 0.25, facecolor=look.PALE, edgecolor=look.INK))
        axes.text(-0.8, y + 0.12, name, ha="right", va="center", fontsize=12)
    bounces = [(1.8 * count, 2.2 * (count % 2)) for count in range(7)]
    for count, (tail, head) in enumerate(pairwise(bounces)):
        arrow(axes, tail, head, look.EMITTED, 4 * 0.7**count)
    shares = (
        "",
        r"\,(1-\varepsilon_2)(1-\varepsilon_1)",
        r"\,(1-\varepsilon_2)^2(1-\varepsilon_1)^2",
    )
    for (x, _top), share in zip(bounces[1::2], shares, strict=True):
        axes.text(x, 2.7, rf"$\varepsilon_2{share}$", ha="center", fontsize=11)
    axes.text(-0.6, -0.75, _("Emitted by plate 1"))
    return Picture(
        figure,
        _(
            "Radiation bounces between two grey plates until it is absorbed. Along the top are "
            "the shares of it that the upper plate takes at each arrival."
        ),
    )


@styled
def step_explorer(solve: Callable[[float], tuple[Array, Array]]) -> Explorer:
    """A solver at a chosen step, against itself at a short one.

    `solve` takes the step, s, and returns the times and a column each for chip, box and radiator.
    """
    figure, axes = plot(3.7)
    times, fine = solve(5)
    axes.plot(times, fine[:, 0], color=look.INK, linewidth=1.2, label=_("Chip, steps of 5 s"))
    axes.plot(times, fine[:, 2], "--", color=look.BLUE, label=_("Radiator"))
    (coarse,) = axes.plot([], [], "o-", color=look.RED, markersize=4, linewidth=1.2)
    coarse.set_label(_("Chip, your step"))
    axes.set(xlim=(0, times[-1]), ylim=(260, 305), xlabel=_("Time (s)"))
    axes.set_ylabel(_("Temperature (K)"))
    legend_below(figure)

    def update(step: float) -> None:
        moments, kelvin = solve(step)
        coarse.set_data(moments, kelvin[:, 0])
        error = abs(kelvin[:, 0] - np.interp(moments, times, fine[:, 0]))[moments <= times[-1]]
        axes.set_title(_("Largest error: {error:.1f} K").format(error=error.max()))

    return Explorer(
        figure,
        _(
            "The chip cools after it is switched off. With a long step, the Crank-Nicolson "
            "solution zigzags about the true curve and even dips below the radiator."
        ),
        update,
        {"step": Slider(_("Time step (s)"), 10, 600, value=300, step=10)},
    )


@styled
def hardware_explorer(
    bench: Callable[[str, float], History], extras: Mapping[str, str], source: str, sink: str
) -> Explorer:
    """One period of the nodes `source` and `sink` in ``bench(extra, burst)``.

    `extras` holds a label for each value of `extra`. The first is drawn too, for comparison.
    """
    figure, axes = plot(3.8)
    first = next(iter(extras))
    (plain,) = axes.plot([], [], ":", color=look.GREY, label=_("Radio, with the strap alone"))
    (hot,) = axes.plot([], [], color=look.RED, label=_("Radio"))
    (cold,) = axes.plot([], [], "--", color=look.BLUE, label=_("Radiator"))
    axes.set(xlim=(0, 100), ylim=(-60, 80), xlabel=_("Time (min)"), ylabel=_("Temperature (°C)"))
    legend_below(figure)
    solve = lru_cache(bench)

    def update(extra: str, burst: float) -> None:
        reference, run = solve(first, burst), solve(extra, burst)
        for line, result, node in (
            (plain, reference, source),
            (hot, run, source),
            (cold, run, sink),
        ):
            line.set_data(result.times / 60, result[node] - ZERO_CELSIUS)
        low, high = (round(ends[source] - ZERO_CELSIUS) for ends in (run.lowest, run.highest))
        title = _("The radio goes from {low} to {high} °C").format(low=low, high=high)
        axes.set_title(title.replace("-", "−"))

    return Explorer(
        figure,
        _(
            "One period of a radio that transmits from minute 10 to minute 20, and of the "
            "radiator that cools it, with one more piece of hardware of your choice."
        ),
        update,
        {
            "extra": Choice(_("Hardware"), extras, value=first),
            "burst": Slider(_("Heat while transmitting (W)"), 2, 44, value=30, step=2),
        },
        slow=True,
    )


@styled
def design_explorer(
    satellite: Callable[..., Box],
    cases: Mapping[str, tuple[Case, float]],
    limits: Mapping[str, ArrayLike],
    *,
    start: str,
) -> Explorer:
    """One orbit of ``satellite(case, beta, heater=, wrap=, washers=)``.

    `cases` holds a case and a beta angle for each label, and `start` is the one shown first.
    Each node in `limits` gets a panel, with its lowest and highest allowed kelvin.
    """
    figure, grid = plot(3.8, columns=len(limits), sharey=True, squeeze=False)
    panels = dict(zip(limits, grid[0], strict=True))
    lines = {}
    for name, axes in panels.items():
        low, high = np.asarray(limits[name]) - ZERO_CELSIUS
        band = axes.axhspan(low, high, color=look.GREEN, alpha=0.15, linewidth=0)
        (wall,) = axes.plot([], [], "--", color=look.GREY, linewidth=1.2)
        (part,) = axes.plot([], [], color=look.BLUE)
        lines[name] = part, wall
        axes.set(xlim=(0, 360), ylim=(-20, 45), xticks=range(0, 361, 90))
        axes.set_xlabel(_("Angle from noon (°)"))
    part.set_label(_("The part"))
    wall.set_label(_("The wall that carries it"))
    band.set_label(_("Limits"))
    grid[0, 0].set_ylabel(_("Temperature (°C)"))
    legend_below(figure)

    @lru_cache
    def solve(case: str, **design: float) -> tuple[History, Steady]:
        box = satellite(*cases[case], **design)
        # Twice as quick as the lesson's 0.5 K. The solver does far better than it is asked to:
        # the curves move by under a pixel, but for the phase of a thermostat, which is arbitrary.
        return box.orbit(tolerance=2), box.steady()

    def update(case: str, heater: float, wrap: float, washers: float) -> None:
        run, mean = solve(case, heater=heater, wrap=wrap, washers=washers)
        for name, axes in panels.items():
            for line, node in zip(lines[name], (name, "-z"), strict=True):
                line.set_data(360 * run.times / run.times[-1], run[node] - ZERO_CELSIUS)
            watts = mean.heaters[name].mean_power if heater else 0
            axes.set_title(_("{name}: heated with {watts:.1f} W").format(name=name, watts=watts))

    wraps = {0.0: _("No wrapping"), 0.03: _("Multi-layer insulation")}
    return Explorer(
        figure,
        _(
            "The battery and the camera over one orbit, against their limits. Each title gives "
            "the mean power of that part's heater, from a balance with the mean loads."
        ),
        update,
        {
            "case": Choice(
                _("Case and beta angle"), {label: label for label in cases}, value=start
            ),
            "heater": Slider(_("Power of each heater (W)"), 0, 12, value=6, step=1),
            "wrap": Choice(_("Wrapping"), wraps, value=0.0),
            "washers": Slider(_("Washers (W/K)"), 0.02, 0.4, value=0.1, step=0.01),
        },
        slow=True,
    )


@styled
def tornado(
    nominal: Sequence[float], ends: Mapping[str, ArrayLike], labels: Sequence[str]
) -> Picture:
    """How far each outcome moves from `nominal` when one input goes to the ends of its range.

    `ends` holds, for each input, the outcomes at its low end and those at its high end.
    `labels` names the outcomes. The inputs are ranked by their effect on the first.
    """
    figure, grid = plot(3.3, columns=len(labels), sharey=True, squeeze=False)
    names = sorted(ends, key=lambda name: np.ptp(np.asarray(ends[name])[:, 0]))
    values = np.array([ends[name] for name in names])
    looks = (look.SKY, _("Input at its low end")), (look.RED, _("Input at its high end"))
    for column, (axes, middle) in enumerate(zip(grid[0], nominal, strict=True)):
        axes.use_sticky_edges = False
        for end, (colour, label) in enumerate(looks):
            moves = values[:, end, column] - middle
            axes.barh(names, moves, 0.6, middle, color=colour, label=None if column else label)
        axes.axvline(middle, color=look.INK, linewidth=1)
        axes.set_xlabel(labels[column])
        axes.yaxis.grid(False)
    legend_below(figure)
    return Picture(
        figure,
        _(
            "Each bar shows how far a result moves when one input goes to an end of its range "
            "and the others stay put. The longest bars say what to measure first."
        ),
    )
