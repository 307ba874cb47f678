"""The figures of lesson 09: thin air, the launch, particles, other planets, and their yardstick."""

from __future__ import annotations

import textwrap
from collections.abc import Callable, Mapping

import numpy as np
from matplotlib.patches import Arc, Polygon, Rectangle

from coursekit._checks import Array, Values
from coursekit.constants import MODERN, ZERO_CELSIUS
from coursekit.figures import Explorer, Picture, Slider
from coursekit.figures import _style as look
from coursekit.figures._style import arrow, legend_below, plot, sketch, styled
from coursekit.i18n import gettext as _
from coursekit.space import launch, particles, planets, thermosphere

__all__ = [
    "air_explorer",
    "cruise_explorer",
    "launch_explorer",
    "particle_explorer",
    "swept_air",
    "timeline",
    "yardstick_explorer",
]

_FILM, _PANEL = 40.0, 4900.0  # J/m2/K
_PROBE_AREA = 4 * np.pi  # m2


@styled
def swept_air() -> Picture:
    """The tube of air that a tilted plate sweeps up in a short time."""
    figure, axes = plot(2.7)
    sketch(axes, (-2.6, 8.4), (-1.9, 1.8))
    tilt, length = np.radians(30), np.array([6.0, 0])
    normal = np.array([np.cos(tilt), np.sin(tilt)])
    top = 1.2 * np.array([-normal[1], normal[0]])
    tube = Polygon([top, -top, length - top, length + top], color=look.EARTH, alpha=0.5, lw=0)
    axes.add_patch(tube)
    across, along = np.random.default_rng(9).uniform((-0.95, 0.03), (0.95, 0.98), (150, 2)).T
    molecules = np.outer(across, top) + np.outer(along, length)
    x, y = molecules.T
    clear = (x > 2.4) | (y < -0.55) | (y > 1.3 * x + 0.3)  # of the arrows and their labels
    axes.plot(x[clear], y[clear], ".", color=look.BLUE, markersize=3)
    axes.plot(*np.transpose([top, -top]), color=look.INK, linewidth=5)
    axes.text(-0.45, -0.4, _("Plate, area $A$"), ha="right")
    arrow(axes, (0, 0), (2, 0), look.RED)
    axes.text(1.7, -0.4, "$v$")
    arrow(axes, (0, 0), 1.45 * normal, width=1.2)
    axes.text(1.35, 0.8, _("normal"), va="center")
    axes.add_patch(Arc((0, 0), 1.8, 1.8, theta2=30, color=look.INK))
    axes.text(1.0, 0.2, r"$\gamma$")
    axes.text(4.2, 1.2, _(r"Air at rest, density $\rho$"), ha="center")
    arrow(axes, (-top[0], -1.3), (6 - top[0], -1.3), width=1, arrowstyle="<|-|>")
    axes.text(3.6, -1.7, r"$v\,\Delta t$", ha="center")
    arrow(axes, (6.9, -top[1]), (6.9, top[1]), width=1, arrowstyle="<|-|>")
    axes.text(7.05, 0, r"$A\cos\gamma$", va="center")
    return Picture(
        figure,
        _(
            "In a short time the plate hits every molecule in a tube. The tube is as long as the "
            "distance flown, and its cross-section is the plate's projected area."
        ),
    )


@styled
def air_explorer() -> Explorer:
    """Free molecular heating against altitude, for any activity, speed and accommodation."""
    figure, axes = plot(3.9)
    km = np.arange(100, 501, 2.0)
    axes.axhline(MODERN.solar_flux, color=look.SOLAR, label=_("Sunlight"))
    (line,) = axes.plot([], [], color=look.BLUE, label=_("Free molecular heating"))
    label = _("Low and high activity")
    (bounds,) = axes.plot([], [], color=look.GREY, linewidth=1, linestyle="--", label=label)
    (point,) = axes.plot([], [], "o", color=look.INK)
    axes.set(yscale="log", xlim=(100, 500), ylim=(1e-3, 1e6))
    axes.set(xlabel=_("Altitude (km)"), ylabel=_("Heat flux (W/m²)"))
    legend_below(figure)

    def update(f107: float, speed_km_s: float, accommodation: float) -> None:
        # Ap rises with F10.7, through the three named levels.
        levels = np.array([thermosphere.LOW, thermosphere.MODERATE, thermosphere.HIGH])
        ap, speed = np.interp(f107, *levels.T), speed_km_s * 1e3
        radio, index = np.array([(f107, ap), levels[0], levels[-1]]).T[..., None]
        chosen, low, high = thermosphere.heating(
            km * 1e3, radio, index, speed=speed, accommodation=accommodation
        )
        line.set_data(km, chosen)
        bounds.set_data(np.r_[km, np.nan, km], np.r_[low, np.nan, high])
        level_km = 1e-3 * thermosphere.altitude_for_heating(
            MODERN.solar_flux, f107, ap, speed=speed, accommodation=accommodation
        )
        point.set_data([level_km], [MODERN.solar_flux])
        title = _("Equal to sunlight at {km:.0f} km; {flux:.2g} W/m² at 400 km")
        axes.set_title(title.format(km=level_km, flux=np.interp(400, km, chosen)))

    return Explorer(
        figure,
        _(
            "The heating of a forward-facing surface, at one speed for all altitudes. The curves "
            "for low and high solar activity lie together low down and fan out with height."
        ),
        update,
        {
            "f107": Slider(_("Solar activity F10.7 (sfu)"), 65, 250, value=140, step=5),
            "speed_km_s": Slider(_("Speed (km/s)"), 2.5, 11, value=7.8, step=0.1),
            "accommodation": Slider(_("Accommodation coefficient"), 0.6, 1, value=1, step=0.05),
        },
    )


@styled
def timeline() -> Picture:
    """What sets a satellite's temperature at each stage from the factory to orbit."""
    figure, axes = plot(2.3)
    axes.set(xlim=(0, 5.1), ylim=(0, 1))
    axes.set_axis_off()
    stages = [
        (_("Transport"), _("days"), _("Switched off;\ntemperature and\nhumidity held")),
        (_("Clean room"), _("weeks"), _("Room air;\nswitched on\nfor tests")),
        (_("On the pad"), _("days"), _("Purge gas,\n10 to 27 °C\non Titan IV")),
        (_("In the fairing"), _("2 to 5 minutes"), _("Air escapes;\nwall reaches\n100 to 200 °C")),
        (_("Fairing gone"), _("minutes to orbit"), _("Molecules, Sun,\nEarth and\nengine plumes")),
    ]
    for place, (name, lasting, what) in enumerate(stages):
        colour = look.SKY if place < 3 else look.ORANGE
        axes.add_patch(Rectangle((place + 0.03, 0.22), 0.94, 0.6, color=colour, alpha=0.25, lw=0))
        axes.text(place + 0.5, 0.7, name, ha="center", weight="bold")
        axes.text(place + 0.5, 0.44, what, ha="center", va="center", fontsize=9.5)
        axes.text(place + 0.5, 0.02, lasting, ha="center", fontsize=9.5)
    arrow(axes, (0, 0.14), (5.1, 0.14), width=1.2)
    for place, event in ((3, _("lift-off")), (4, _("jettison"))):
        axes.plot([place, place], [0.14, 0.86], color=look.INK, linewidth=1.2)
        axes.text(place, 0.9, event, ha="center")
    return Picture(
        figure,
        _(
            "Five stages from the factory to orbit, not to scale. Until lift-off we choose the "
            "satellite's surroundings; afterwards it has to bear them."
        ),
    )


@styled
def launch_explorer() -> Explorer:
    """A film and a panel from lift-off to orbit, for any jettison and fairing temperature."""
    figure, (top, bottom) = plot(5.2, rows=2, sharex=True)
    (flux,) = top.plot([], [], color=look.INK, linewidth=1.5)
    top.set(yscale="log", ylim=(200, 3e4), ylabel=_("Absorbed (W/m²)"))
    top.yaxis.set_major_formatter("{x:g}")
    (film_line,) = bottom.plot([], [], color=look.RED, label=_("Plastic film"))
    label = _("Aluminium panel, 2 mm")
    (panel_line,) = bottom.plot([], [], color=look.BLUE, linestyle="--", label=label)
    marks = [
        axes.axvline(0, color=look.GREY, linewidth=1, linestyle=":", label=name)
        for axes, name in ((top, None), (bottom, _("Jettison")))
    ]
    bottom.set(xlim=(0, 600), ylim=(0, 450), xlabel=_("Time from lift-off (s)"))
    bottom.set_ylabel(_("Temperature (°C)"))
    legend_below(figure)

    def update(jettison: float, peak_celsius: float) -> None:
        hottest = []
        for line, capacity in ((film_line, _FILM), (panel_line, _PANEL)):
            history = launch.skin_history(capacity, jettison, peak_celsius + ZERO_CELSIUS)
            line.set_data(history.time, history.temperature - ZERO_CELSIUS)
            hottest.append(history.temperature.max() - ZERO_CELSIUS)
        flux.set_data(history.time, history.absorbed)
        for mark in marks:
            mark.set_xdata([jettison, jettison])
        km = launch.ascent(jettison).altitude / 1e3
        top.set_title(_("The fairing goes at {km:.0f} km").format(km=km))
        bottom.set_title(_("Highest: film {:.0f} °C, panel {:.0f} °C").format(*hottest))

    return Explorer(
        figure,
        _(
            "Top: the flux absorbed from the hot fairing, and then from the air and the Sun. "
            "Bottom: the film follows every change within seconds, while the panel only creeps."
        ),
        update,
        {
            "jettison": Slider(_("Time of jettison (s)"), 175, 300, value=191, step=1),
            "peak_celsius": Slider(_("Fairing's wall (°C)"), 100, 200, value=150, step=5),
        },
        slow=True,
    )


@styled
def particle_explorer() -> Explorer:
    """How far trapped particles warm a radiator of any temperature."""
    figure, axes = plot(3.8)
    kelvin = np.linspace(0, 300, 151)
    radii = np.array(list(particles.WARMED))
    loads = particles.heating_from_rise(
        particles.DESIGN_TEMPERATURE, list(particles.WARMED.values())
    )
    label = _("{radius:g} Earth radii")
    lines = [
        axes.plot([], [], linestyle=dashes, label=label.format(radius=radius))[0]
        for radius, dashes in zip(radii, ("--", "-", ":"), strict=True)
    ]
    (points,) = axes.plot([], [], "o", color=look.INK, clip_on=False)
    axes.set(yscale="log", xlim=(0, 300), ylim=(0.003, 300))
    axes.set(xlabel=_("Temperature without particles (K)"), ylabel=_("Rise (K)"))
    axes.yaxis.set_major_formatter("{x:g}")
    legend_below(figure)

    def update(temperature: float, factor: float) -> None:
        for line, load in zip(lines, factor * loads, strict=True):
            line.set_data(kelvin, particles.warmed_temperature(kelvin, load) - kelvin)
        warmed = particles.warmed_temperature(temperature, factor * loads)
        points.set_data(np.full(radii.shape, temperature), warmed - temperature)
        title = _("At 1.5, 2 and 6.6 radii, {:.0f} K becomes {:.1f}, {:.1f} and {:.1f} K")
        axes.set_title(title.format(temperature, *warmed))

    return Explorer(
        figure,
        _(
            "The rise in a radiator's temperature in three equatorial orbits. The load is the "
            "same all along each curve: only the radiator's own temperature changes."
        ),
        update,
        {
            "temperature": Slider(_("T₀, without particles (K)"), 0, 300, value=70, step=5),
            "factor": Slider(_("Particle flux (× the mean)"), 1, 100, value=1, step=0.1, log=True),
        },
    )


@styled
def cruise_explorer() -> Explorer:
    """A probe of radius 1 m on its way from Venus to Saturn."""
    figure, axes = plot(3.8)
    stops = [planets.PLANETS[key] for key in ("venus", "earth", "mars", "jupiter", "saturn")]
    distances = np.array([stop.distance for stop in stops])
    way = np.geomspace(distances[0], distances[-1], 80)
    unit = MODERN.astronomical_unit
    axes.axhspan(0, 50, color=look.GREEN, alpha=0.15, linewidth=0, label=_("0 to 50 °C"))
    (line,) = axes.plot([], [], color=look.BLUE, label=_("The probe"))
    label = _("Sunlight alone")
    (sunlit,) = axes.plot([], [], color=look.SOLAR, linestyle="--", linewidth=1.3, label=label)
    (points,) = axes.plot([], [], "o", color=look.BLUE)
    axes.set(xscale="log", xlim=(0.62, 11), ylim=(-273, 450), xlabel=_("Distance (au)"))
    axes.set_ylabel(_("Temperature (°C)"))
    axes.set_xticks(distances / unit, [f"{s.distance / unit:.2f}\n{s.name}" for s in stops])
    axes.minorticks_off()
    legend_below(figure)

    def update(absorptivity: float, emissivity: float, power: float) -> None:
        def celsius(distance: Array, watts: float) -> Values:
            within = watts / _PROBE_AREA
            kelvin = planets.cruise_temperature(distance, absorptivity, emissivity, within)
            return kelvin - ZERO_CELSIUS

        line.set_data(way / unit, celsius(way, power))
        sunlit.set_data(way / unit, celsius(way, 0))
        at_stops = celsius(distances, power)
        points.set_data(distances / unit, at_stops)
        title = _("{:.0f} °C at Venus, {:.0f} °C at Saturn")
        axes.set_title(title.format(at_stops[0], at_stops[-1]).replace("-", "−"))

    return Explorer(
        figure,
        _(
            "A sphere of radius 1 m between Venus and Saturn. Near the Sun its temperature "
            "follows the sunlight; far out it rests on the floor that its own heat gives."
        ),
        update,
        {
            "absorptivity": Slider(_("Solar absorptivity α"), 0.01, 1, value=0.5, step=0.01),
            "emissivity": Slider(_("Infrared emissivity ε"), 0.06, 1, value=0.5, step=0.01),
            "power": Slider(_("Internal heat (W)"), 0, 2000, value=700, step=20),
        },
    )


@styled
def yardstick_explorer(
    least_flux: Callable[[Array, float, float], Values], loads: Mapping[str, tuple[float, float]]
) -> Explorer:
    """Loads by duration and flux, against the least flux that matters to a skin.

    Parameters
    ----------
    least_flux : that flux, W/m2, from a duration, a heat capacity per area and a temperature.
    loads : the duration, s, and the absorbed flux, W/m2, of each load, by name.
    """
    figure, axes = plot(4.0)
    seconds = np.geomspace(0.6, 1e8, 120)
    durations, fluxes = np.transpose(list(loads.values()))
    (line,) = axes.plot([], [], color=look.BLUE, label=_("The least flux that matters"))
    (large,) = axes.plot([], [], "o", color=look.RED, markersize=8, label=_("Matters"))
    (small,) = axes.plot([], [], "o", color=look.GREY, fillstyle="none", label=_("Does not matter"))
    for name, place in loads.items():
        is_left = place[0] in (durations.min(), durations.max())  # where there is room
        text = textwrap.fill(name, 10) if place[0] == durations.min() else name
        offset, side = ((-7, -9 * text.count("\n")), "right") if is_left else ((7, 0), "left")
        words = axes.annotate(text, place, offset, textcoords="offset points", ha=side, va="center")
        words.set_bbox({"facecolor": "white", "linewidth": 0, "pad": 1})  # the line moves behind it
    axes.set(xscale="log", yscale="log", xlim=(0.6, 1e8), ylim=(0.01, 2e4))
    axes.set(xlabel=_("Duration of the load"), ylabel=_("Absorbed (W/m²)"))
    ticks = {"1 s": 1, "1 min": 60, "1 h": 3600, _("1 day"): 86400, _("1 year"): 365 * 86400}
    axes.set_xticks(list(ticks.values()), list(ticks))
    axes.yaxis.set_major_formatter("{x:g}")
    axes.minorticks_off()
    legend_below(figure)

    def update(capacity: float, temperature: float) -> None:
        line.set_data(seconds, least_flux(seconds, capacity, temperature))
        matters = fluxes > least_flux(durations, capacity, temperature)
        large.set_data(durations[matters], fluxes[matters])
        small.set_data(durations[~matters], fluxes[~matters])

    label = _("Heat capacity (J/(m² K))")
    return Explorer(
        figure,
        _(
            "The lesson's loads, by duration and flux. The line falls while the skin can store "
            "the heat, and levels off once it must radiate it. A load above the line matters."
        ),
        update,
        {
            "capacity": Slider(label, _FILM, 5e4, value=_PANEL, step=0.05, log=True, readout=".0f"),
            "temperature": Slider(_("T₀, without the load (K)"), 40, 350, value=300, step=5),
        },
    )
