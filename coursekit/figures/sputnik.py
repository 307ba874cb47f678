"""The figures of lesson 06: Sputnik's heat balance."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Arc, Circle, Rectangle
from numpy.typing import ArrayLike

from coursekit.constants import MODERN, ZERO_CELSIUS, Constants
from coursekit.figures import Explorer, Picture, Slider
from coursekit.figures import _style as look
from coursekit.figures._earth import draw_earth
from coursekit.figures._style import arrow, legend_below, plot, sketch, styled
from coursekit.i18n import gettext as _
from coursekit.thermal import sputnik
from coursekit.thermal.sputnik import ALTITUDE, SPUTNIK, Balance

__all__ = [
    "coating_explorer",
    "heat_flows",
    "mass_explorer",
    "orbit_explorer",
    "orbit_geometry",
    "warm_up",
]

_ALARM_LOW, _ALARM_HIGH = ZERO_CELSIUS, ZERO_CELSIUS + 50


@styled
def heat_flows() -> Picture:
    """The four flows of heat into the sphere, and the one out."""
    figure, axes = plot(3.7)
    sketch(axes, (-6.5, 6.5), (-3.7, 2.4))
    axes.add_patch(Circle((0, -23), 20, color=look.EARTH))
    axes.text(0, -3.42, _("Earth"), ha="center", va="center")
    axes.add_patch(Circle((0, 0), 1, facecolor=look.PALE, edgecolor=look.INK, zorder=3))
    axes.add_patch(Rectangle((-0.45, -0.3), 0.9, 0.6, color=look.INTERNAL, zorder=4))
    axes.text(0, 0, r"$Q_\mathrm{int}$", ha="center", va="center", color="white", zorder=5)
    ray = np.array([3.5, -1.3])
    for head in np.array([(-1.25, -0.1), (-1.15, 0.45), (-0.85, 0.95)]):
        arrow(axes, head - ray, head, look.SOLAR)
    axes.text(-3.5, 0.1, _("Sunlight") + r"  $Q_\mathrm{sun}$", ha="right")
    arrow(axes, (-2.5, -3.15) - ray, (-2.5, -3.15), look.SOLAR, 1.2, arrowstyle="-")
    arrow(axes, (-2.5, -3.15), (-0.7, -0.95), look.ALBEDO)
    axes.text(-1.9, -1.9, _("Albedo") + r"  $Q_\mathrm{alb}$", ha="right")
    arrow(axes, (0.2, -3), (0.1, -1.15), look.INFRARED)
    arrow(axes, (2.0, -3.1), (0.65, -0.98), look.INFRARED)
    axes.text(1.8, -2.3, _("Earth's infrared") + r"  $Q_\mathrm{IR}$")
    for angle in np.radians([-20, 15, 50, 85, 120]):
        direction = np.array([np.cos(angle), np.sin(angle)])
        arrow(axes, 1.1 * direction, 2.1 * direction, look.EMITTED)
    axes.text(2.3, 0.75, _("Radiated in all directions") + "\n" + r"$\varepsilon A \sigma T^4$")
    return Picture(
        figure,
        _(
            "Sunlight, albedo and the Earth's infrared warm the sphere from outside; its "
            "electronics warm it from inside. Its own radiation is the only way out."
        ),
    )


@styled
def coating_explorer(*, constants: Constants = MODERN) -> Explorer:
    """The lecture's hot case for any surface and internal power."""
    figure, (left, right) = plot(3.5, columns=2, width_ratios=[1, 1.15])
    show_loads = _load_bars(left, 480)
    ratios = np.geomspace(0.04, 60, 80)
    right.axhspan(_ALARM_LOW, _ALARM_HIGH, color=look.GREEN, alpha=0.15, linewidth=0)
    right.text(55, 298, _("0 to 50 °C"), ha="right", va="center")
    in_sunlight = (ratios * constants.solar_flux / (4 * constants.sigma)) ** 0.25
    right.plot(ratios, in_sunlight, color=look.SOLAR, label=_("Sunlight alone"))
    (point,) = right.plot([], [], "o", color=look.INK, label=_("All four loads"))
    right.set(xscale="log", xlim=(0.04, 60), ylim=(100, 850), xlabel=r"$\alpha/\varepsilon$")
    right.xaxis.set_major_formatter("{x:g}")
    right.set_ylabel(_("Equilibrium temperature (K)"))
    right.legend(loc="upper left")

    def update(absorptivity: float, emissivity: float, power: float) -> None:
        sphere = replace(SPUTNIK, absorptivity=absorptivity, emissivity=emissivity, power=power)
        balance = sputnik.lecture_balance(sphere, constants=constants)
        show_loads(balance)
        point.set_data([absorptivity / emissivity], [balance.temperature])
        right.set_title(_kelvin_and_celsius(balance.temperature))

    return Explorer(
        figure,
        _(
            "Left: the four heat loads. Right: the temperature that they give, against the ratio "
            "of absorptivity to emissivity. The point stays close to the curve as long as "
            "sunlight is by far the largest load."
        ),
        update,
        {
            "absorptivity": Slider(_("Solar absorptivity α"), 0.05, 1, value=0.2, step=0.01),
            "emissivity": Slider(_("Infrared emissivity ε"), 0.02, 1, value=0.05, step=0.01),
            "power": Slider(_("Internal heat (W)"), 0, 100, value=5, step=1),
        },
    )


@styled
def orbit_geometry() -> Picture:
    """The orbit angle, and the triangle that gives the edge of the shadow."""
    figure, axes = plot(3.5)
    sketch(axes, (-4, 4.2), (-1.8, 1.8))
    draw_earth(axes, 4)
    radius = 1.6
    axes.add_patch(Circle((0, 0), radius, fill=False, edgecolor=look.GREY, linestyle="--"))
    entry = np.pi - np.arcsin(1 / radius)
    x, y = radius * np.cos(entry), radius * np.sin(entry)
    axes.plot([radius, 0, x, x, 0], [0, 0, y, 0, 0], color=look.INK, linewidth=1.2)
    axes.plot([radius, x], [0, y], "o", color=look.INK)
    axes.add_patch(Arc((0, 0), 0.6, 0.6, theta2=np.degrees(entry), color=look.INK))
    axes.text(0.2, 0.36, r"$\theta_s$")
    axes.text(x - 0.07, 0.45, "$R$", ha="right")
    axes.text(-0.6, 0.57, "$R+h$")
    axes.text(radius + 0.1, 0.1, _("noon") + r", $\theta=0$")
    axes.text(x - 0.1, y + 0.15, _("into the shadow"), ha="right")
    axes.text(-2.9, -0.1, _("Shadow"), ha="center")
    for height in (-1.2, -0.4, 0.8):
        arrow(axes, (4.1, height), (2.9, height), look.SOLAR)
    axes.text(3.5, 1, _("Sunlight"), ha="center")
    return Picture(
        figure,
        _(
            "The orbit seen from above, with its height exaggerated. The satellite enters the "
            "shadow where its distance from the line through the Sun and the Earth falls to one "
            "Earth radius."
        ),
    )


@styled
def orbit_explorer(*, constants: Constants = MODERN) -> Explorer:
    """The loads and the equilibrium at each point of the orbit."""
    figure, (left, right) = plot(3.4, columns=2, width_ratios=[1, 1.1])
    sketch(left, (-2.1, 2.9), (-1.9, 1.9))
    draw_earth(left, 2.1)
    for height in (-1, 0, 1):
        arrow(left, (2.5, height), (1.95, height), look.SOLAR)
    path = Circle((0, 0), 1, fill=False, edgecolor=look.GREY, linestyle="--")
    left.add_patch(path)
    (point,) = left.plot([], [], "o", color=look.INK, markersize=8)
    show_loads = _load_bars(right, 90)

    def update(angle_deg: float, altitude_km: float) -> None:
        balance = sputnik.orbit_balance(SPUTNIK, altitude_km * 1e3, angle_deg, constants=constants)
        radius, angle = 1 + altitude_km * 1e3 / constants.earth_radius, np.radians(angle_deg)
        path.set_radius(radius)
        point.set_data([radius * np.cos(angle)], [radius * np.sin(angle)])
        left.set_title(_("Equilibrium: {}").format(_kelvin_and_celsius(balance.temperature)))
        show_loads(balance)

    return Explorer(
        figure,
        _(
            "Left: the satellite on its orbit, to scale, with the Sun to the right. Right: the "
            "heat that it absorbs there. Albedo fades as the ground below darkens; sunlight "
            "stops all at once."
        ),
        update,
        {
            "angle_deg": Slider(_("Angle from noon θ (°)"), 0, 360, value=180, step=1),
            "altitude_km": Slider(_("Altitude (km)"), 200, 5000, value=ALTITUDE / 1e3, step=1),
        },
    )


@styled
def warm_up(time: ArrayLike, temperature: ArrayLike, mean_equilibrium: float) -> Picture:
    """A temperature history (s, K) beside the equilibrium of the mean load (K)."""
    figure, axes = plot(3.5)
    axes.axhspan(_ALARM_LOW, _ALARM_HIGH, color=look.GREEN, alpha=0.15, linewidth=0)
    axes.text(0.99, 298, _("0 to 50 °C"), ha="right", transform=axes.get_yaxis_transform())
    axes.plot(np.divide(time, 3600), temperature, linewidth=1.4, label=_("Temperature"))
    label = _("Equilibrium of the mean load")
    axes.axhline(mean_equilibrium, color=look.INK, linestyle="--", linewidth=1.2, label=label)
    axes.set(xlabel=_("Time (h)"), ylabel=_("Temperature (K)"), xmargin=0)
    legend_below(figure)
    return Picture(
        figure,
        _(
            "The temperature climbs for days towards the equilibrium of the mean load. Each "
            "small tooth on the curve is one orbit."
        ),
    )


@styled
def mass_explorer(*, constants: Constants = MODERN) -> Explorer:
    """Two orbits of a sphere of any mass, once its start is forgotten."""
    figure, axes = plot(3.7)
    label = _("Equilibrium of the moment")
    (chased,) = axes.plot([], [], color=look.ORANGE, linewidth=1.3, linestyle="--", label=label)
    (actual,) = axes.plot([], [], color=look.BLUE, label=_("Temperature"))
    minutes = sputnik.transient(start_temperature=300, orbits=1, constants=constants).time[-1] / 60
    entry = minutes * sputnik.shadow_entry_deg(constants=constants) / 360
    for orbit in (0, 1):
        start, end = orbit * minutes + entry, (orbit + 1) * minutes - entry
        axes.axvspan(start, end, color=look.SHADOW, zorder=0, label=None if orbit else _("Eclipse"))
    axes.set(xlim=(0, 2 * minutes), ylim=(150, 520))
    axes.set(xlabel=_("Time from noon (min)"), ylabel=_("Temperature (K)"))
    legend_below(figure)

    def update(mass: float, emissivity: float) -> None:
        sphere = replace(SPUTNIK, mass=mass, emissivity=emissivity)
        history = sputnik.periodic_state(sphere, constants=constants)
        time = np.concatenate([history.time / 60, history.time / 60 + minutes])
        chased.set_data(time, np.tile(history.equilibrium, 2))
        actual.set_data(time, np.tile(history.temperature, 2))
        mean = sputnik.mean_balance(sphere, constants=constants).temperature
        tau = sputnik.time_constant(sphere, mean, constants=constants) / 60
        low, high = history.temperature.min(), history.temperature.max()
        title = _("τ = {tau:.0f} min; from {low:.1f} to {high:.1f} K, a swing of {swing:.1f} K")
        axes.set_title(title.format(tau=tau, low=low, high=high, swing=high - low))

    return Explorer(
        figure,
        _(
            "Two orbits, long after launch. A light sphere follows the equilibrium into every "
            "eclipse; a heavy one hardly notices."
        ),
        update,
        {
            "mass": Slider(_("Mass (kg)"), 0.1, 100, value=SPUTNIK.mass, step=1 / 90, log=True),
            "emissivity": Slider(_("Infrared emissivity ε"), 0.03, 0.95, value=0.05, step=0.01),
        },
    )


def _load_bars(axes: Axes, widest: float) -> Callable[[Balance], None]:
    """Draw a bar for each load, and return the function that sets them."""
    names = [_("Sunlight"), _("Albedo"), _("Earth's infrared"), _("Internal heat")]
    colours = [look.SOLAR, look.ALBEDO, look.INFRARED, look.INTERNAL]
    bars = axes.barh([name.replace(" ", "\n", 1) for name in names], 0, color=colours)
    labels = [axes.text(0, place, "", va="center") for place in range(len(names))]
    axes.set(xlim=(0, widest), xlabel=_("Heat in (W)"))
    axes.invert_yaxis()
    axes.yaxis.grid(False)

    def show(balance: Balance) -> None:
        loads = (balance.solar, balance.albedo, balance.infrared, balance.internal)
        for bar, label, watts in zip(bars, labels, loads, strict=True):
            bar.set_width(watts)
            label.set(x=watts, text=f" {watts:.1f}")
        axes.set_title(_("Total {watts:.1f} W").format(watts=balance.total))

    return show


def _kelvin_and_celsius(kelvin: float) -> str:
    return f"{kelvin:.0f} K = {round(kelvin - ZERO_CELSIUS)} °C".replace("-", "−")
