"""The figures of lesson 10: a first thermal design."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle
from numpy.typing import ArrayLike

from coursekit.constants import ZERO_CELSIUS
from coursekit.figures import Choice, Explorer, Picture, Slider
from coursekit.figures import _style as look
from coursekit.figures._style import arrow, legend_below, plot, sketch, styled
from coursekit.i18n import gettext as _
from coursekit.radiation.kirchhoff import COATINGS
from coursekit.thermal import lumped
from coursekit.thermal.limits import OPERATING, SURVIVAL
from coursekit.thermal.sizing import BlanketedCube
from coursekit.thermal.sputnik import History

__all__ = [
    "burst_explorer",
    "design_sketch",
    "masses",
    "paint_explorer",
    "ranges",
    "sizing_explorer",
]

_SPECIFIC_HEAT = 900.0  # J/(kg K), aluminium's


@styled
def ranges() -> Picture:
    """The operating range of each part, inside its survival range."""
    figure, axes = plot(3.6)
    for table, height, colour, label in (
        (SURVIVAL, 0.7, look.EARTH, _("Survival range")),
        (OPERATING, 0.4, look.BLUE, _("Operating range")),
    ):
        ends = np.array([(part.lowest, part.highest) for part in table.values()]) - ZERO_CELSIUS
        names = [part.name for part in table.values()]
        axes.barh(names, np.ptp(ends, axis=1), height, ends[:, 0], color=colour, label=label)
    axes.set(xlim=(-210, 140), xlabel=_("Temperature (°C)"))
    axes.invert_yaxis()
    axes.yaxis.grid(False)
    legend_below(figure)
    return Picture(
        figure,
        _(
            "Each part works within the dark bar and is damaged outside the pale one. The "
            "batteries have the narrowest range, and the solar panels by far the widest."
        ),
    )


@styled
def paint_explorer(earth_area: float) -> Explorer:
    """The two extremes of the slides' cube, with part of it under another coating."""
    figure, axes = plot(3.7)
    shares = np.linspace(0, 1, 101)
    _battery_band(axes)
    (hot,) = axes.plot([], [], color=look.RED, label=_("Hot equilibrium"))
    (cold,) = axes.plot([], [], "--", color=look.BLUE, label=_("Cold equilibrium"))
    (chosen,) = axes.plot([], [], "o-", color=look.INK, linewidth=1)
    axes.set(xlim=(-1, 101), ylim=(-110, 150), ylabel=_("Temperature (°C)"))
    axes.set_xlabel(_("Share of the surface covered (%)"))
    legend_below(figure, columns=2)

    def update(coating: str, percent: float) -> None:
        cover, share = COATINGS[coating], np.append(shares, percent / 100)
        areas = np.stack([1 - share, share], axis=-1)
        body = replace(
            lumped.CUBE,
            absorptivity=lumped.area_weighted(
                areas, [lumped.CUBE.absorptivity, cover.absorptivity]
            ),
            emissivity=lumped.area_weighted(areas, [lumped.CUBE.emissivity, cover.emissivity]),
        )
        found = lumped.extremes(body, earth_area)
        high, low = found.highest - ZERO_CELSIUS, found.lowest - ZERO_CELSIUS
        hot.set_data(100 * shares, high[:-1])
        cold.set_data(100 * shares, low[:-1])
        chosen.set_data([percent, percent], [low[-1], high[-1]])
        title = _("From {low:.0f} to {high:.0f} °C: {gap:.0f} K apart")
        _title(axes, title.format(low=low[-1], high=high[-1], gap=high[-1] - low[-1]))

    covers = {key: COATINGS[key].name for key in ("white_paint", "black_paint", "solar_cells")}
    return Explorer(
        figure,
        _(
            "The hot and the cold equilibrium of the gold cube as more of it is covered with "
            "another coating, against the narrow band in which the battery works."
        ),
        update,
        {
            "coating": Choice(_("Coating"), covers, value="white_paint"),
            "percent": Slider(_("Share of the surface covered (%)"), 0, 100, value=0, step=1),
        },
    )


@styled
def design_sketch() -> Picture:
    """A blanketed box with a radiator and a heater, and the flows between them."""
    figure, axes = plot(3.6)
    sketch(axes, (-7, 7), (-3, 3))
    axes.add_patch(Rectangle((-2, -2), 4, 4, facecolor=look.PALE, edgecolor=look.INK))
    for edge in (2.12, 2.24, 2.36):
        x, y = [-edge, -edge, edge, edge, -edge, -edge], [1.1, edge, edge, -edge, -edge, -1.1]
        axes.plot(x, y, color=look.GREY, linewidth=1)
    axes.add_patch(Rectangle((-2.2, -1.05), 0.2, 2.1, facecolor="white", edgecolor=look.INK))
    for base, colour, text in (
        (0.25, look.INTERNAL, _("Electronics") + "\n" + r"$Q_\mathrm{int}$"),
        (-1.45, look.BLUE, _("Heater") + "\n$Q_h$"),
    ):
        axes.add_patch(Rectangle((-1.3, base), 2.6, 1.2, color=colour))
        axes.text(0, base + 0.6, text, ha="center", va="center", color="white")
    arrow(axes, (-2.3, 0.75), (-4.2, 0.75), look.EMITTED, 4)
    axes.text(-4.35, 0.75, r"$\varepsilon \sigma T^4$", ha="right", va="center")
    arrow(axes, (-4.2, -0.1), (-2.3, -0.1), look.SOLAR)
    sunlight = r"$\alpha\,(q_\mathrm{sun} + q_\mathrm{alb})$"
    axes.text(-4.35, -0.1, sunlight, ha="right", va="center")
    arrow(axes, (-4.2, -0.8), (-2.3, -0.8), look.INFRARED)
    axes.text(-4.35, -0.8, r"$\varepsilon\, q_\mathrm{IR}$", ha="right", va="center")
    axes.text(-2.7, 1.6, _("Radiator") + "  $A_r$", ha="right")
    arrow(axes, (1.7, 0), (3.6, 0), look.EMITTED, 1)
    axes.text(3.75, 0, r"$Q_\mathrm{loss}$", va="center")
    axes.text(2.7, 1.6, _("Multi-layer insulation"))
    return Picture(
        figure,
        _(
            "A blanket shuts out the environment, apart from a small leak. The heat of the "
            "electronics leaves through one window, the radiator, and a heater stands in for "
            "them when they are off."
        ),
    )


@styled
def sizing_explorer(cube: BlanketedCube, lowest: float, highest: float) -> Explorer:
    """The radiator and the heater that keep a cube between two temperatures (K)."""
    figure, axes = plot(4.1)
    areas = np.linspace(0, 0.3, 31)
    face_area = cube.side**2
    axes.axvspan(face_area, 0.3, color=look.SHADOW, zorder=0, label=_("Larger than the face"))
    (hot,) = axes.plot([], [], color=look.RED, label=_("Hot case, at the upper limit"))
    (cold,) = axes.plot([], [], "--", color=look.BLUE, label=_("Cold case, at the lower limit"))
    (made,) = axes.plot([], [], ":", color=look.INTERNAL, label=_("Internal heat, hot case"))
    (idle,) = axes.plot([], [], "-.", color=look.GREY, linewidth=1.2)
    idle.set_label(_("Internal heat, cold case"))
    (heater,) = axes.plot([], [], "_-", color=look.INK, markersize=10, label=_("Heater"))
    axes.set(xlim=(0, 0.3), ylim=(-5, 75), xlabel=_("Radiator area (m²)"))
    axes.set_ylabel(_("Heat that the cube sheds (W)"))
    legend_below(figure, columns=2)

    def update(face: str, absorptivity: float, hot_power: float, cold_power: float) -> None:
        powered = replace(cube, hot_power=hot_power, cold_power=cold_power)
        trial = replace(powered, face=face, aged_absorptivity=absorptivity)
        hot.set_data(areas, trial.least_shed(areas, highest))
        cold.set_data(areas, trial.most_shed(areas, lowest))
        made.set_data([0, 0.3], [hot_power] * 2)
        idle.set_data([0, 0.3], [cold_power] * 2)
        try:
            design = trial.size(lowest, highest)
        except ValueError:
            heater.set_data([], [])
            axes.set_title(_("The radiator absorbs more than it emits: no area is enough"))
            return
        heater.set_data([design.radiator_area] * 2, [cold_power, cold_power + design.heater_power])
        title = _("Radiator {area:.3f} m², heater {watts:.1f} W")
        axes.set_title(title.format(area=design.radiator_area, watts=design.heater_power))

    faces = {"-x": _("Rear (−x)"), "+z": _("Zenith (+z)"), "-z": _("Nadir (−z)")}
    faces["+y"] = _("Side (+y)")
    aged, busy = cube.aged_absorptivity, round(cube.hot_power, 1)
    return Explorer(
        figure,
        _(
            "The radiator's area is where the hot case's line reaches the hot internal heat. At "
            "that area the cold case sheds more than the electronics give, and the black bar "
            "between the two is the heater."
        ),
        update,
        {
            "face": Choice(_("Radiator's face"), faces, value=cube.face),
            "absorptivity": Slider(_("α at the end of life"), 0.12, 0.5, value=aged, step=0.01),
            "hot_power": Slider(_("Internal heat, hot case (W)"), 10, 40, value=busy, step=0.1),
            "cold_power": Slider(
                _("Internal heat, cold case (W)"), 0, 10, value=cube.cold_power, step=0.1
            ),
        },
    )


@styled
def masses(histories: Mapping[float, History]) -> Picture:
    """Temperature histories, by mass in kg."""
    figure, axes = plot(3.6)
    for mass, history in histories.items():
        celsius = history.temperature - ZERO_CELSIUS
        axes.plot(history.time / 3600, celsius, linewidth=1.3, label=f"{mass:g} kg")
    axes.set(xlabel=_("Time (h)"), ylabel=_("Temperature (°C)"), xmargin=0)
    legend_below(figure, columns=4)
    return Picture(
        figure,
        _(
            "The gold cube after launch, for several masses. The lightest warms first and has "
            "the largest teeth, but all head for the same mean."
        ),
    )


@styled
def burst_explorer(
    steady_heat: ArrayLike,
    period: float,
    emitting_area: float,
    *,
    power: float,
    eclipse_fraction: float = 0.0,
) -> Explorer:
    """One orbit of a body that takes in `steady_heat` (W, in equal steps) and a burst (W).

    The orbit starts at noon, and `eclipse_fraction` of it is shaded round midnight.
    """
    figure, (top, bottom) = plot(5.2, rows=2, sharex=True, height_ratios=[1, 1.2])
    steady = np.asarray(steady_heat, dtype=float)
    minutes = np.linspace(0, period / 60, steady.size + 1)
    middles = (minutes[1:] + minutes[:-1]) / 2
    (total,) = top.plot([], [], color=look.INTERNAL, label=_("With the radios"))
    top.plot(middles, steady, "--", color=look.INK, linewidth=1.2, label=_("Without the radios"))
    top.set(ylim=(0, 1.1 * (steady.max() + power)), ylabel=_("Heat in (W)"))
    if eclipse_fraction:
        dusk, dawn = minutes[-1] / 2 * (1 + eclipse_fraction * np.array([-1, 1]))
        top.axvspan(dusk, dawn, color=look.SHADOW, zorder=0, label=_("Eclipse"))
    _battery_band(bottom)
    (curve,) = bottom.plot([], [], color=look.BLUE)
    bottom.set(xlim=(0, minutes[-1]), ylim=(-3, 29), ylabel=_("Temperature (°C)"))
    bottom.set_xlabel(_("Time from noon (min)"))
    legend_below(figure, columns=2)

    def update(mass: float, duration: float, start: float) -> None:
        radios = lumped.burst(power, 60 * duration, period, start=60 * start, steps=steady.size)
        heat_in, capacity = steady + radios, mass * _SPECIFIC_HEAT
        history = lumped.periodic_state(heat_in, period, capacity, emitting_area)
        celsius = history.temperature - ZERO_CELSIUS
        total.set_data(middles, heat_in)
        curve.set_data(minutes, celsius)
        title = _("From {low:.1f} to {high:.1f} °C")
        _title(top, title.format(low=celsius.min(), high=celsius.max()))

    return Explorer(
        figure,
        _(
            "One orbit of the blanketed cube in the hot case, long after launch. Above: the heat "
            "that it takes in, with the radios' burst. Below: its temperature."
        ),
        update,
        {
            "mass": Slider(_("Mass (kg)"), 5, 70, value=30, step=1),
            "duration": Slider(_("Radios on for (min)"), 0, 20, value=10, step=1),
            "start": Slider(_("Radios on at (min from noon)"), 0, 90, value=10, step=1),
        },
    )


def _battery_band(axes: Axes) -> None:
    battery = OPERATING["battery"]
    low, high = battery.lowest - ZERO_CELSIUS, battery.highest - ZERO_CELSIUS
    label = _("Battery's operating range")
    axes.axhspan(low, high, color=look.GREEN, alpha=0.15, linewidth=0, label=label)


def _title(axes: Axes, text: str) -> None:
    axes.set_title(text.replace("-", "−"))
