"""The figures of lesson 02: the Stefan-Boltzmann law and the solar flux."""

from __future__ import annotations

import numpy as np
from babel.dates import format_date
from matplotlib.patches import Arc, Circle, Polygon, Rectangle
from matplotlib.ticker import PercentFormatter

from coursekit._checks import Array
from coursekit.constants import MODERN
from coursekit.figures import Choice, Explorer, Picture, Slider
from coursekit.figures import _style as look
from coursekit.figures._style import arrow, legend_below, plot, sketch, styled
from coursekit.i18n import get_language
from coursekit.i18n import gettext as _
from coursekit.radiation.blackbody import peak_wavelength, planck
from coursekit.radiation.stefan_boltzmann import band_fraction, emissive_power, net_exchange
from coursekit.space import sun

__all__ = ["band_explorer", "one_shape", "room_explorer", "spreading_sunlight", "year_explorer"]

_MICRON = 1e-6
_BANDS = {"visible": (0.4, 0.7), "solar": (0.3, 3.0), "infrared": (3.0, 30.0)}  # µm
_YEAR = 2026


@styled
def one_shape() -> Picture:
    """Planck's curve at three temperatures, and the one curve that they become when rescaled."""
    figure, (left, right) = plot(3.5, columns=2)
    microns = np.linspace(0, 45, 600)
    curves = [(600, look.RED, "-", 5), (450, look.GREEN, "--", 3), (300, look.BLUE, ":", 2)]
    for kelvin, colour, dashes, width in curves:
        spectrum = planck(microns * _MICRON, kelvin) * _MICRON
        label = f"{kelvin} K: {emissive_power(kelvin):.0f} W/m²"
        left.fill_between(microns, spectrum, color=colour, alpha=0.15, linewidth=0)
        left.plot(microns, spectrum, dashes, color=colour, label=label)
        rescaled = spectrum / kelvin**5 * 1e12
        right.plot(microns * kelvin, rescaled, dashes, color=colour, linewidth=width)
    left.set(xlim=(0, 25), ylim=(0, 1100), title=_("The area is the emissive power"))
    left.set(xlabel=_("Wavelength (µm)"), ylabel=r"$E_{b\lambda}$ (W/(m² µm))")
    left.legend()
    right.set(xlim=(0, 13000), ylim=(0, 14.2), title=_("The same three curves, rescaled"))
    right.set(xlabel=r"$\lambda T$ (µm K)", ylabel=r"$E_{b\lambda}/T^5$ ($10^{-12}$ W/(m² µm K⁵))")
    return Picture(
        figure,
        _(
            "Left: Planck's curve at 300, 450 and 600 K, with the area under each. Right: with "
            "the wavelength multiplied by the temperature and the height divided by its fifth "
            "power, the three curves fall on one."
        ),
    )


@styled
def band_explorer() -> Explorer:
    """The share of a blackbody's emission in a band, as an area and as a difference."""
    figure, (top, bottom) = plot(4.6, rows=2, sharex=True)
    microns = np.geomspace(0.05, 200, 240)
    (spectrum,) = top.plot([], [], color=look.INK)
    area = top.add_patch(Polygon([(1, 0)], color=look.ORANGE, alpha=0.7, linewidth=0))
    top.set(ylim=(0, 1.9), ylabel=_("Share per decade\nof wavelength"))
    strip = bottom.add_patch(Rectangle((1, 0), 1, 1, color=look.ORANGE, alpha=0.7, linewidth=0))
    (running,) = bottom.plot([], [], color=look.INK)
    (ends,) = bottom.plot([], [], "o", color=look.RED)
    edges = [
        [axes.axvline(1, color=look.RED, linestyle=":", linewidth=1) for axes in (top, bottom)]
        for _end in range(2)
    ]
    bottom.set(xscale="log", xlim=(microns[0], microns[-1]), xlabel=_("Wavelength (µm)"))
    bottom.set(ylim=(-0.05, 1.05), yticks=np.linspace(0, 1, 5))
    bottom.set_ylabel(_("Share below λ,\nf(λT)"))
    bottom.xaxis.set_major_formatter("{x:g}")
    bottom.yaxis.set_major_formatter(PercentFormatter(1, symbol=" %"))

    def update(temperature: float, band: str) -> None:
        total = emissive_power(temperature)
        # Nothing worth counting is emitted below 0.01 µm, and the axis cannot reach zero.
        below_peak = (0.01, float(peak_wavelength(temperature)) / _MICRON)
        shortest, longest = _BANDS.get(band, below_peak)
        inside = np.geomspace(shortest, longest, 80)
        # On a logarithmic axis, it is this height that keeps areas in proportion to power.
        metres = np.concatenate([microns, inside]) * _MICRON
        per_decade = np.log(10) * metres * planck(metres, temperature) / total
        whole, part = np.split(per_decade, [microns.size])
        spectrum.set_data(microns, whole)
        area.set_xy([(shortest, 0), *zip(inside, part, strict=True), (longest, 0)])
        running.set_data(microns, band_fraction(0, microns * _MICRON, temperature))
        low, high = np.asarray(band_fraction(0, inside[[0, -1]] * _MICRON, temperature))
        share = high - low
        ends.set_data([shortest, longest], [low, high])
        strip.set_bounds(microns[0], low, longest - microns[0], share)
        for lines, place in zip(edges, (shortest, longest), strict=True):
            for line in lines:
                line.set_xdata([place, place])
        title = _("At {kelvin:.0f} K the band holds {percent:.1f} % of the power")
        top.set_title(title.format(kelvin=temperature, percent=100 * share))

    names = {
        "visible": _("Visible, 0.4 to 0.7 µm"),
        "solar": _("Solar, 0.3 to 3 µm"),
        "infrared": _("Thermal infrared, 3 to 30 µm"),
        "peak": _("Below Wien's peak"),
    }
    # The browser snaps a slider to its steps, so one of them must fall on the start.
    step = float(np.log10(2800 / 200)) / 230
    return Explorer(
        figure,
        _(
            "Top: a blackbody's spectrum, scaled to an area of one, with a band shaded. Bottom: "
            "the share emitted below each wavelength. The area shaded above equals the height "
            "of the strip below, which is the rise of the curve across the band."
        ),
        update,
        {
            "temperature": Slider(
                _("Temperature (K)"), 200, 20000, value=2800, step=step, log=True, readout=".0f"
            ),
            "band": Choice(_("Band of wavelengths"), names, value="visible"),
        },
    )


@styled
def room_explorer() -> Explorer:
    """What a blackbody emits and absorbs between walls of any temperature."""
    figure, (left, right) = plot(3.5, columns=2)
    sketch(left, (-2.6, 2.6), (-2.1, 2.1))
    left.add_patch(Rectangle((-2.5, -2), 5, 4, fill=False, edgecolor=look.GREY, linewidth=5))
    left.add_patch(Circle((-1.5, 0), 0.75, facecolor=look.PALE, edgecolor=look.INK))
    body_label = left.text(-1.5, 0, "", ha="center", va="center")
    walls_label = left.text(-2.3, 1.6, "")
    outward = arrow(left, (-0.65, 0.35), (2.3, 0.35), look.EMITTED, joinstyle="miter")
    inward = arrow(left, (2.3, -0.35), (-0.65, -0.35), look.INFRARED, joinstyle="miter")
    out_label = left.text(0.85, 0.75, "", ha="center", va="bottom")
    in_label = left.text(0.85, -0.75, "", ha="center", va="top")
    right.axhline(0, color=look.GREY, linewidth=1)
    (curve,) = right.plot([], [], color=look.BLUE)
    (point,) = right.plot([], [], "o", color=look.INK, clip_on=False)
    right.set(xlim=(0, 350), ylim=(-800, 900))
    right.set(xlabel=_("Temperature of the walls (K)"), ylabel=_("Net loss (W/m²)"))

    def update(temperature: float, walls: float) -> None:
        emitted, absorbed = emissive_power(temperature), emissive_power(walls)
        for shaft, flux in ((outward, emitted), (inward, absorbed)):
            width = 0.5 + float(flux) / 110
            shaft.set(linewidth=width, mutation_scale=8 + 2 * width)
        body_label.set_text(f"{temperature:.0f} K")
        walls_label.set_text(_("Walls at {kelvin:.0f} K").format(kelvin=walls))
        out_label.set_text(_("Emitted\n{flux:.1f} W/m²").format(flux=emitted))
        in_label.set_text(_("Absorbed\n{flux:.1f} W/m²").format(flux=absorbed))
        net = net_exchange(temperature, walls)
        # The curve stops at the slider, so that its cold end is left to be predicted.
        wall_range = np.linspace(walls, 350, 100)
        curve.set_data(wall_range, net_exchange(temperature, wall_range))
        point.set_data([walls], [net])
        right.set_title(_("Net loss: {flux:.1f} W/m²").format(flux=net).replace("-", "−"))

    return Explorer(
        figure,
        _(
            "Left: a body inside walls, with the flux that it emits and the flux that it absorbs. "
            "Right: their difference against the walls' temperature. It crosses zero where the "
            "walls are as warm as the body."
        ),
        update,
        {
            "temperature": Slider(_("Temperature of the body (K)"), 200, 350, value=300, step=1),
            "walls": Slider(_("Temperature of the walls (K)"), 3, 350, value=273, step=1),
        },
    )


@styled
def spreading_sunlight() -> Picture:
    """The same power through the Sun's surface and through two larger spheres."""
    figure, axes = plot(3.6)
    sketch(axes, (-3.4, 9.6), (-3, 2.8))
    radius, distance = 0.9, 3.6
    axes.add_patch(Circle((0, 0), radius, color=look.SOLAR))
    for angle in np.radians([50, 90, 130, 170, 210, 250, 290]):
        direction = np.array([np.cos(angle), np.sin(angle)])
        arrow(axes, 1.05 * direction, 1.7 * direction, look.SOLAR, 1.5)
    for steps, span, flux in ((1, 42, "$S$"), (2, 19, "$S/4$")):
        x = steps * distance
        sphere = Arc((0, 0), 2 * x, 2 * x, theta1=-span, theta2=span, color=look.GREY)
        sphere.set_linestyle("--")
        axes.add_patch(sphere)
        # Equal tiles, in oblique view: the beam covers one of them at d and four at 2d.
        across, up = np.array([0.5, 0.3]), np.array([0, 0.8])
        corner = np.array([x, 0]) - steps * (across + up) / 2
        for i, j in np.ndindex(steps, steps):
            tile = corner + np.array([(i, j), (i + 1, j), (i + 1, j + 1), (i, j + 1)]) @ [
                across,
                up,
            ]
            colour = (look.SOLAR, 0.9 / steps**2)
            axes.add_patch(Polygon(tile, facecolor=colour, edgecolor=look.INK, zorder=3))
        axes.text(x + 0.1, 0.55 * steps + 0.15, flux, fontsize=12)
    for tip in corner + 2 * np.array([0 * up, up, across, across + up]):
        axes.plot([0, tip[0]], [0, tip[1]], color=look.SOLAR, linewidth=0.9)
    arrow(axes, (0, 0), (-0.5 * radius, 0.866 * radius), width=1)
    axes.text(-0.5, 0.1, "$r$", fontsize=12)
    axes.text(-1.9, 0.6, _("The Sun's\nsurface") + "\n" + r"$\sigma T^4$", ha="right")
    for start in (0, distance):
        arrow(axes, (start, -2.6), (start + distance, -2.6), width=1, arrowstyle="<|-|>")
        axes.text(start + distance / 2, -2.5, "$d$", ha="center", fontsize=12)
    axes.text(7.85, 0, _("Same power,\nfour times\nthe area"), va="center")
    return Picture(
        figure,
        _(
            "Sunlight spreads from the Sun's surface through ever larger spheres. A beam that "
            "covers one tile at some distance covers four at twice that distance, so the flux "
            "falls to a quarter. Not to scale."
        ),
    )


def _orbit(share: Array, eccentricity: float) -> tuple[Array, Array]:
    """A planet's x and y from the Sun, in mean distances, a share of a year after perihelion."""
    mean_anomaly = anomaly = 2 * np.pi * share
    for _step in range(10):  # Kepler's equation; each step multiplies the error by e or less
        anomaly = mean_anomaly + eccentricity * np.sin(anomaly)
    return np.cos(anomaly) - eccentricity, np.sqrt(1 - eccentricity**2) * np.sin(anomaly)


@styled
def year_explorer() -> Explorer:
    """The solar flux on each day of the year, on the Earth's orbit or a more eccentric one."""
    figure, (left, right) = plot(3.6, columns=2, width_ratios=[1, 1.35])
    dates = sun.year_dates(_YEAR)
    days = np.arange(len(dates)) + 1
    since_perihelion = (days - days[np.argmin(sun.distance(dates))]) / len(dates)
    turn = np.linspace(0, 1, 200)
    dashed = {"linestyle": "--", "linewidth": 1}

    sketch(left, (-1.2, 1.1), (-1.15, 1.15))
    (orbit,) = left.plot([], [], color=look.BLUE, linewidth=1.2, label=_("Earth's orbit"))
    left.plot(*_orbit(turn, 0), color=look.GREY, label=_("At 1 au"), **dashed)
    left.plot(0, 0, "o", color=look.SOLAR, markersize=12)
    left.text(0.84, -0.1, _("perihelion"), ha="right", va="top")
    left.text(-0.93, -0.1, _("aphelion"), va="top")
    (apsides,) = left.plot([], [], "_", color=look.INK, markersize=10)
    (earth,) = left.plot([], [], "o", color=look.INK)

    (curve,) = right.plot([], [], color=look.SOLAR)
    right.axhline(MODERN.solar_flux, color=look.GREY, **dashed)
    (point,) = right.plot([], [], "o", color=look.INK, clip_on=False)
    gap = right.text(0.5, 0.96, "", ha="center", va="top", transform=right.transAxes)
    right.set(xlim=(1, len(dates)), ylim=(1100, 1700))
    right.set(xlabel=_("Day of the year"), ylabel=_("Solar flux (W/m²)"))
    legend_below(figure)
    language = get_language()

    def update(day: float, eccentricity: float) -> None:
        i = round(day) - 1
        x, y = _orbit(since_perihelion, eccentricity)
        distances = np.hypot(x, y)
        fluxes = MODERN.solar_flux / distances**2
        orbit.set_data(*_orbit(turn, eccentricity))
        apsides.set_data([1 - eccentricity, -1 - eccentricity], [0, 0])
        earth.set_data([x[i]], [y[i]])
        curve.set_data(days, fluxes)
        point.set_data([days[i]], [fluxes[i]])
        excess = 100 * (fluxes.max() / fluxes.min() - 1)
        gap.set_text(_("Strongest over weakest:\n+{percent:.1f} %").format(percent=excess))
        left.set_title(f"{format_date(dates[i], 'd MMMM', language)}: {distances[i]:.3f} au")
        right.set_title(f"S = {fluxes[i]:.0f} W/m²")

    return Explorer(
        figure,
        _(
            "Left: the Earth's orbit to scale, hardly different from a circle round the Sun. "
            "Right: the solar flux through the year, highest in January and lowest in July."
        ),
        update,
        {
            "day": Slider(_("Day of the year"), 1, len(dates), value=15, step=1),
            "eccentricity": Slider(
                _("Eccentricity"), 0, 0.1, value=sun.EARTH_ECCENTRICITY, step=0.0001
            ),
        },
    )
