"""The figures of lesson 00: the limits of parts, the ways of heat, and the thin air."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

from coursekit.constants import MODERN, ZERO_CELSIUS
from coursekit.figures import Explorer, Picture, Slider
from coursekit.figures import _style as look
from coursekit.figures._style import arrow, plot, sketch, styled
from coursekit.i18n import gettext as _
from coursekit.space import gas, orbit
from coursekit.thermal.limits import LIMITS

__all__ = ["air_explorer", "limits_explorer", "ways_of_heat"]

_SURFACE_TEMPERATURE = ZERO_CELSIUS + 20


@styled
def limits_explorer() -> Explorer:
    """The range of each part, and which parts work at one temperature."""
    figure, axes = plot(3.1)
    parts = list(LIMITS.values())
    ranges = np.array([(part.lowest, part.highest) for part in parts]) - ZERO_CELSIUS
    bars = axes.barh([part.name for part in parts], np.ptp(ranges, axis=1), 0.6, ranges[:, 0])
    # The verdicts have a column of their own, beyond the slider's reach.
    verdicts = [axes.text(138, place, "", va="center") for place in range(len(parts))]
    line = axes.axvline(0, color=look.INK, linewidth=1.5)
    axes.set(xlim=(-75, 185), xticks=range(-60, 121, 20), xlabel=_("Temperature (°C)"))
    axes.invert_yaxis()
    axes.yaxis.grid(False)

    def update(celsius: float) -> None:
        kelvin = celsius + ZERO_CELSIUS
        for part, bar, verdict in zip(parts, bars, verdicts, strict=True):
            if kelvin in part:
                colour, text = look.GREEN, _("within limits")
            elif kelvin < part.lowest:
                colour, text = look.BLUE, _("too cold")
            else:
                colour, text = look.RED, _("too hot")
            bar.set_facecolor(colour)
            verdict.set_text(text)
        line.set_xdata([celsius, celsius])
        working = sum(kelvin in part for part in parts)
        title = _("Within their limits at {celsius:.0f} °C: {working} of {count}")
        title = title.format(celsius=celsius, working=working, count=len(parts))
        axes.set_title(title.replace("-", "−"))

    return Explorer(
        figure,
        _(
            "Each bar is the range in which one kind of part works. The vertical line is the "
            "temperature of the satellite."
        ),
        update,
        {"celsius": Slider(_("Temperature (°C)"), -70, 130, value=50, step=1)},
    )


@styled
def ways_of_heat() -> Picture:
    """Conduction, convection and radiation between the same two bodies."""
    figure, (solid, fluid, vacuum) = plot(2.2, columns=3)
    _draw_bodies(solid, _("Conduction"), _("through matter at rest"))
    solid.add_patch(Rectangle((-1.2, -0.3), 2.4, 0.6, color=look.PALE, zorder=0))
    arrow(solid, (-0.9, 0), (0.9, 0))

    _draw_bodies(fluid, _("Convection"), _("with a moving fluid"))
    fluid.add_patch(Rectangle((-1.2, -1), 2.4, 2, color=look.EARTH, alpha=0.5, lw=0, zorder=0))
    arrow(fluid, (-0.95, 0.12), (0.95, 0.12), look.RED, connectionstyle="arc3,rad=-0.7")
    arrow(fluid, (0.95, -0.12), (-0.95, -0.12), look.BLUE, connectionstyle="arc3,rad=-0.7")

    _draw_bodies(vacuum, _("Radiation"), _("even across a vacuum"))
    x = np.linspace(-1.05, 0.7, 120)
    for height in (-0.6, 0, 0.6):
        wave = height + 0.1 * np.sin(8 * np.pi * (x - x[0]) / np.ptp(x))
        vacuum.plot(x, wave, color=look.EMITTED)
        arrow(vacuum, (0.7, height), (1.1, height), look.EMITTED)
    return Picture(
        figure,
        _(
            "Three ways from a hot body to a cold one: along a solid bar, with a circulating "
            "fluid, and as waves. Only the last needs nothing in between."
        ),
    )


@styled
def air_explorer() -> Explorer:
    """The mean free path at an altitude, and the heat of the air beside that of the Sun."""
    figure, (left, right) = plot(3.2, columns=2, width_ratios=[1, 1.25])
    heights = np.linspace(120e3, 500e3, 100)
    left.semilogy(heights / 1e3, gas.mean_free_path(gas.standard_air(heights).number_density))
    left.axhline(1, color=look.GREY, linestyle="--", linewidth=1.2)
    left.text(500, 1.5, _("a satellite of 1 m"), ha="right")
    (point,) = left.plot([], [], "o", color=look.INK)
    left.set(xlim=(100, 515), ylim=(0.3, 3e5), xlabel=_("Altitude (km)"))
    left.set_ylabel(_("Mean free path (m)"))

    names = [_("Sunlight"), _("Impact of\nthe air"), _("Warmth of\nthe gas")]
    bars = right.barh(names, 1, 0.6, color=[look.SOLAR, look.GREY, look.INK], log=True)
    labels = [right.text(1, place, "", va="center") for place in range(len(names))]
    right.set(xlim=(1e-5, 3e5), xticks=[1e-4, 1e-2, 1, 1e2, 1e4])
    right.set_xlabel(_("Heat arriving (W/m², logarithmic)"))
    right.minorticks_off()
    right.invert_yaxis()
    right.yaxis.grid(False)

    def update(altitude_km: float) -> None:
        air = gas.standard_air(altitude_km * 1e3)
        path = gas.mean_free_path(air.number_density)
        point.set_data([altitude_km], [path])
        left.set_title(f"ℓ = {path:.0f} m" if path < 1e3 else f"ℓ = {path / 1e3:.1f} km")
        right.set_title(_("Gas at {kelvin:.0f} K, surface at 20 °C").format(kelvin=air.temperature))
        impact = gas.impact_heating(air.density, orbit.speed(altitude_km * 1e3))
        warmth = gas.thermal_heating(
            air.number_density, air.molecular_mass, air.temperature, _SURFACE_TEMPERATURE
        )
        for bar, label, flux in zip(bars, labels, (MODERN.solar_flux, impact, warmth), strict=True):
            bar.set_width(flux)
            label.set(x=flux, text=f" {flux:.0f}" if flux >= 10 else f" {flux:.2g}")

    return Explorer(
        figure,
        _(
            "Left: the mean free path grows with altitude and soon dwarfs the satellite. Right: "
            "the heat that the air brings, beside sunlight. Each line of that grid is a factor "
            "of a hundred."
        ),
        update,
        {"altitude_km": Slider(_("Altitude (km)"), 120, 500, value=400, step=1)},
    )


def _draw_bodies(axes: Axes, title: str, note: str) -> None:
    sketch(axes, (-2.1, 2.1), (-1.6, 1.1))
    for left, colour, name in ((-1.9, look.RED, _("hot body")), (1.2, look.BLUE, _("cold body"))):
        axes.add_patch(Rectangle((left, -1), 0.7, 2, color=colour))
        axes.text(left + 0.35, 0, name, color="white", ha="center", va="center", rotation=90)
    axes.set_title(title, fontweight="bold")
    axes.text(0, -1.4, note, ha="center", va="center")
