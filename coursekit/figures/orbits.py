"""The figures of lesson 07, part A: the Sun, the Earth, the shadow and the beta angle."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import datetime
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Arc, Circle, Rectangle, Wedge

from coursekit.constants import MODERN
from coursekit.figures import Explorer, Picture, Slider
from coursekit.figures import _style as look
from coursekit.figures._earth import draw_earth
from coursekit.figures._style import arrow, legend_below, plot, sketch, styled
from coursekit.i18n import gettext as _
from coursekit.radiation.blackbody import solar_spectrum
from coursekit.space import climate, orbit, sun

__all__ = [
    "beta_explorer",
    "beta_geometry",
    "earth_explorer",
    "eclipse_explorer",
    "node_geometry",
    "sunlight",
]

_STATION_KM, _STATION_INCLINATION_DEG = 408, 51.6
_VISIBLE_MICROMETRES = (0.39, 0.76)


@styled
def sunlight(dates: Sequence[datetime]) -> Picture:
    """The solar flux on the days of a year, and the three bands of its spectrum."""
    figure, (left, right) = plot(3.3, columns=2)
    left.axhline(MODERN.solar_flux, color=look.GREY, linestyle="--", linewidth=1.2)
    left.text(len(dates) / 2, MODERN.solar_flux + 2, _("Solar constant"), ha="center")
    left.plot(np.arange(len(dates)) + 1, sun.flux(dates), color=look.SOLAR)
    left.set(xlabel=_("Day of the year"), ylabel=_("Solar flux (W/m²)"), xmargin=0)

    spectrum = solar_spectrum(resolution=10e-9)
    wavelength, irradiance = spectrum.wavelength * 1e6, spectrum.irradiance / 1e6
    edges = (0, *_VISIBLE_MICROMETRES, 3)
    bands = {_("Ultraviolet"): look.BLUE, _("Visible"): look.SOLAR, _("Infrared"): look.RED}
    for (name, colour), low, high in zip(bands.items(), edges, edges[1:], strict=False):
        band = np.linspace(low, high, 300)
        height = np.interp(band, wavelength, irradiance)
        right.fill_between(band, height, color=colour, linewidth=0, label=name)
    right.set(xlim=(0, 3), ylim=(0, 2200), xlabel=_("Wavelength (µm)"))
    right.set_ylabel(_("Sunlight (W/m² per µm)"))
    right.legend()
    return Picture(
        figure,
        _(
            "Left: sunlight is strongest in January; note that the axis does not start at zero. "
            "Right: the measured spectrum. The low infrared tail holds as much as the visible peak."
        ),
    )


@styled
def earth_explorer() -> Explorer:
    """The Earth's albedo and infrared against latitude, month by month."""
    figure, (left, right) = plot(3.5, columns=2)
    latitudes = np.array(climate.LATITUDES_DEG)
    panels = (
        (left, climate.zonal_albedo, look.ALBEDO),
        (right, climate.zonal_infrared, look.INFRARED),
    )
    curves = {}
    for axes, table, colour in panels:
        year = table(latitudes[:, None], range(1, 13))
        label = _("Range of the twelve months") if axes is left else None
        axes.fill_between(latitudes, year.min(1), year.max(1), color=look.PALE, label=label)
        (curves[table],) = axes.plot(latitudes, year[:, 0], "o-", color=colour, markersize=4)
        axes.set(xlim=(-90, 90), xticks=range(-90, 91, 30))
        axes.set_xlabel(_("Latitude, north positive (°)"))
    left.set(ylim=(0, 1), ylabel=_("Albedo"))
    right.set(ylim=(0, 300), ylabel=_("Earth's infrared (W/m²)"))
    legend_below(figure)

    def update(month: float) -> None:
        for table, curve in curves.items():
            curve.set_ydata(table(latitudes, round(month)))
        title = _("Month {month:.0f}: the whole Earth reflects {share:.2f}")
        share = climate.mean_albedo(round(month), weight="sunlight")
        left.set_title(title.format(month=month, share=share))
        title = _("and emits {flux:.0f} W/m²")
        right.set_title(title.format(flux=climate.mean_infrared(round(month))))

    return Explorer(
        figure,
        _(
            "Monthly means for each band of latitude. The poles are bright and cold, and change "
            "much with the seasons; the tropics are dark and warm, and change little."
        ),
        update,
        {"month": Slider(_("Month (January is 1)"), 1, 12, value=1, step=1)},
    )


@styled
def beta_geometry() -> Picture:
    """Two orbits seen edge on: one that crosses the shadow, and one that just misses it."""
    figure, panels = plot(3.1, columns=2)
    radius = 1.5
    for axes, beta in zip(panels, (np.radians(22), np.arcsin(1 / radius)), strict=True):
        sketch(axes, (-2.5, 2.9), (-1.7, 1.9))
        draw_earth(axes, 2.5)
        noon = radius * np.array([np.cos(beta), -np.sin(beta)])
        axes.plot(*np.transpose([noon, -noon]), "o-", color=look.BLUE)
        axes.plot([-radius, 1.9], [0, 0], color=look.GREY, linewidth=1, linestyle="--")
        axes.add_patch(Arc((0, 0), 2.4, 2.4, theta1=-np.degrees(beta), theta2=0, color=look.INK))
        symbol = r"$\beta$" if axes is panels[0] else r"$\beta^*$"
        axes.text(1.3 * np.cos(beta / 2), -1.3 * np.sin(beta / 2), symbol, va="center")
        normal = 1.55 * np.array([np.sin(beta), np.cos(beta)])
        arrow(axes, (0, 0), normal, width=1.2)
        axes.text(*(normal + 0.06), _("orbit normal"), ha="center", va="bottom")
        axes.text(noon[0], noon[1] - 0.15, _("noon"), ha="left", va="top")
        axes.text(-1.75, -0.7, _("Shadow"), ha="center")
        for height in (-0.5, 0, 0.5):
            arrow(axes, (2.9, height), (2.1, height), look.SOLAR)
    midnight = -np.sqrt(radius**2 - 1)
    panels[1].plot([midnight, midnight], [0, 1], color=look.INK, linewidth=1.2)
    panels[1].text(midnight - 0.08, 0.45, "$R$", ha="right")
    panels[1].text(-0.5, 0.55, "$r$")
    panels[0].set_title(_("Midnight lies in the shadow"))
    panels[1].set_title(_("Midnight just clears it"))
    return Picture(
        figure,
        _(
            "An orbit seen edge on, as a blue line, with the Sun to the right. The larger the beta "
            "angle, the farther the orbit's midnight point is lifted out of the shadow."
        ),
    )


@styled
def eclipse_explorer() -> Explorer:
    """A circular orbit as the Sun sees it, and the length of its eclipse."""
    figure, (left, right) = plot(3.5, columns=2, width_ratios=[1, 1.2])
    sketch(left, (-1.15, 1.15), (-1.1, 1.1))
    earth = Circle((0, 0), 1, color=look.EARTH)
    left.add_patch(earth)
    (lit,) = left.plot([], [], color=look.SOLAR, label=_("In sunlight"))
    (hidden,) = left.plot([], [], ":", color=look.INK, label=_("Hidden behind the Earth"))
    (curve,) = right.plot([], [], color=look.BLUE)
    (point,) = right.plot([], [], "o", color=look.INK, clip_on=False)
    right.set(xlim=(0, 90), ylim=(0, 75), xlabel=_("Beta angle β (°)"), ylabel=_("Eclipse (min)"))
    legend_below(figure)

    def update(altitude_km: float, beta_deg: float) -> None:
        altitude = altitude_km * 1e3
        earth.set_radius(MODERN.earth_radius / (MODERN.earth_radius + altitude))
        share = orbit.eclipse_fraction(altitude, beta_deg)
        steps, flattening = np.linspace(-np.pi, np.pi, 181), np.sin(np.radians(beta_deg))
        for line, angle in ((lit, steps * (1 - share)), (hidden, np.pi + steps * share)):
            line.set_data(np.sin(angle), -flattening * np.cos(angle))
        critical = orbit.critical_beta_deg(altitude)
        betas = np.append(critical * np.sin(np.linspace(0, np.pi / 2, 60)), 90)
        curve.set_data(betas, orbit.eclipse_duration(altitude, betas) / 60)
        period = orbit.period(altitude) / 60
        point.set_data([beta_deg], [share * period])
        left.set_title(_("Seen from the Sun; β* = {:.1f}°").format(critical))
        title = _("{dark:.1f} min of {period:.0f}, or {share:.0f} %")
        right.set_title(title.format(dark=share * period, period=period, share=100 * share))

    return Explorer(
        figure,
        _(
            "Left: the orbit and the Earth in true proportion. Whatever the Sun cannot see is in "
            "eclipse. Right: the eclipse shortens slowly at first, and then all at once."
        ),
        update,
        {
            "altitude_km": _altitude_slider(),
            "beta_deg": Slider(_("Beta angle β (°)"), 0, 90, value=30, step=0.5),
        },
    )


@styled
def node_geometry() -> Picture:
    """An inclined orbit from above the north pole, with the angles of its node and of the Sun."""
    figure, axes = plot(3.7)
    sketch(axes, (-3.4, 4.4), (-1.75, 2.45))
    sun_deg, node_deg, radius = 30, 120, 1.6
    node, to_sun = _towards(node_deg), _towards(sun_deg)
    axes.add_patch(Circle((0, 0), 1, color=look.EARTH))
    night = Wedge((0, 0), 1, sun_deg + 90, sun_deg + 270, color=look.INK, alpha=0.2, linewidth=0)
    axes.add_patch(night)
    axes.plot(*np.transpose([(3.1, 0), (0, 0), radius * node]), "--", color=look.INK, linewidth=1)
    axes.plot(*np.transpose([(0, 0), 2.4 * to_sun]), "--", color=look.INK, linewidth=1)
    arrow(axes, 3.5 * to_sun, 2.4 * to_sun, look.SOLAR)

    # From above, the orbit is foreshortened by cos i across the line of its nodes.
    across = np.cos(np.radians(40)) * _towards(node_deg + 90)
    travelled = np.linspace(0, np.pi, 91)
    north = radius * (np.outer(np.cos(travelled), node) + np.outer(np.sin(travelled), across))
    axes.plot(*north.T, color=look.BLUE)
    axes.plot(*-north.T, ":", color=look.BLUE)
    arrow(axes, north[38], north[46], look.BLUE)
    axes.plot(*north[0], "o", color=look.BLUE)

    _mark_angle(axes, np.zeros(2), 0, node_deg, 0.45, r"$\Omega$", gap=0.2)
    _mark_angle(axes, np.zeros(2), 0, sun_deg, 1.9, r"$\Omega_S$", gap=0.25)
    axes.text(-0.9, 1.6, _("ascending node, here at 18 h"), ha="right", color=look.BLUE)
    axes.text(3.0, 1.9, _("Sunlight"), ha="center")
    axes.text(1.7, -0.12, _("to the Sun at the\nMarch equinox"), va="top")
    return Picture(
        figure,
        _(
            "The view from above the north pole; east is anticlockwise. The orbit is solid north "
            "of the equator and dotted south of it. This node is 90° east of the Sun, over dusk."
        ),
    )


@styled
def beta_explorer(dates: Sequence[datetime]) -> Explorer:
    """The beta angle and the eclipses of a low orbit on the days of a year."""
    figure, (top, bottom) = plot(4.5, rows=2, sharex=True, height_ratios=[2, 1])
    days = np.arange(len(dates)) + 1
    (beta_curve,) = top.plot([], [], color=look.BLUE)
    (eclipse_curve,) = bottom.plot([], [], color=look.INK)
    band = _shadow_band(top, len(dates))
    top.set(xlim=(1, len(dates)), ylim=(-90, 90), yticks=range(-90, 91, 30))
    top.set_ylabel(_("Beta angle β (°)"))
    bottom.set(ylim=(-2, 42), xlabel=_("Day of the year"), ylabel=_("Eclipse (min)"))
    legend_below(figure)

    def update(inclination_deg: float, altitude_km: float, local_time_hours: float) -> None:
        altitude, node = altitude_km * 1e3, orbit.node_at_local_time_deg(local_time_hours, dates[0])
        path = orbit.Orbit.circular(altitude, inclination_deg, epoch=dates[0], node_deg=node)
        beta = path.beta_deg(dates)
        minutes = orbit.eclipse_duration(altitude, beta) / 60
        beta_curve.set_data(days, beta)
        eclipse_curve.set_data(days, minutes)
        critical = orbit.critical_beta_deg(altitude)
        band.set(y=-critical, height=2 * critical)
        # Adding zero keeps a polar orbit from showing a drift of minus zero.
        drift = round(orbit.daily_node_drift_deg(altitude, inclination_deg), 2) + 0.0
        title = _("The node turns {drift:+.2f}° a day; days without eclipse: {days}")
        top.set_title(title.format(drift=drift, days=np.sum(minutes == 0)).replace("-", "−"))

    return Explorer(
        figure,
        _(
            "A year of a circular orbit. Whenever the beta angle leaves the grey band, the "
            "satellite stays in sunlight all the way round."
        ),
        update,
        {
            "inclination_deg": Slider(
                _("Inclination (°)"), 0, 110, value=_STATION_INCLINATION_DEG, step=0.1
            ),
            "altitude_km": Slider(_("Altitude (km)"), 200, 2000, value=_STATION_KM, step=1),
            "local_time_hours": Slider(
                _("Node's local time at first (h)"), 1, 24, value=18, step=0.5
            ),
        },
    )


def _shadow_band(axes: Axes, days: int) -> Rectangle:
    # Translucent, since whatever moves is painted over the grid.
    band = Rectangle((0, 0), days, 0, color=look.GREY, alpha=0.18, linewidth=0)
    band.set_label(_("Beta angles with an eclipse"))
    axes.add_patch(band)
    return band


def _altitude_slider() -> Slider:
    """From a low orbit to a little beyond the geostationary one."""
    return Slider(
        _("Altitude (km)"), 200, 36_000, value=_STATION_KM, step=0.005, log=True, readout=".0f"
    )


def _towards(angle_deg: float) -> Any:
    return np.array([np.cos(np.radians(angle_deg)), np.sin(np.radians(angle_deg))])


def _mark_angle(
    axes: Axes,
    corner: Any,
    first_deg: float,
    second_deg: float,
    radius: float,
    symbol: str,
    gap: float = 0.09,
) -> None:
    arc = Arc(corner, 2 * radius, 2 * radius, theta1=first_deg, theta2=second_deg, color=look.INK)
    axes.add_patch(arc)
    x, y = corner + (radius + gap) * _towards((first_deg + second_deg) / 2)
    axes.text(x, y, symbol, ha="center", va="center")
