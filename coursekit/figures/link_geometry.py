"""The figures of lesson 08, part A: who sees whom, and the way that a message takes."""

from __future__ import annotations

from itertools import pairwise

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Arc, Circle, FancyBboxPatch, Polygon

from coursekit._checks import Array
from coursekit.constants import MODERN
from coursekit.figures import Explorer, Picture, Slider
from coursekit.figures import _style as look
from coursekit.figures._style import arrow, plot, sketch, styled
from coursekit.i18n import gettext as _
from coursekit.link import geometry
from coursekit.space import orbit

__all__ = ["footprint_explorer", "kinds_of_link", "signal_chain", "station_triangle"]

_UP, _DOWN = look.RED, look.BLUE


@styled
def station_triangle() -> Picture:
    """The triangle of the Earth's centre, a station and a satellite."""
    figure, axes = plot(3.3)
    sketch(axes, (-1.5, 2.3), (-0.12, 1.5))
    axes.add_patch(Circle((0, 0), 1, color=look.EARTH))
    elevation_deg = 17
    station = np.array([0, 1])
    satellite = station + 1.3 * _direction(elevation_deg)
    bearing_deg = np.degrees(np.arctan2(satellite[1], satellite[0]))
    axes.plot([-0.9, 1.5], [1, 1], color=look.GREY, linestyle="--", linewidth=1.2)
    axes.plot([0, 0, satellite[0]], [1, 0, satellite[1]], color=look.INK, linewidth=1.2)
    axes.plot(*np.transpose([station, satellite]), color=_DOWN)
    axes.plot(*np.transpose([station, satellite, (0, 0)]), "o", color=look.INK)
    axes.plot(*_direction(bearing_deg), ".", color=look.INK)
    axes.add_patch(Arc((0, 1), 1, 1, theta2=elevation_deg, color=look.INK))
    axes.add_patch(Arc((0, 0), 0.5, 0.5, theta1=bearing_deg, theta2=90, color=look.INK))
    symbols = {"$e$": (0.58, 1.08), r"$\gamma$": (0.12, 0.32), "$d$": (0.6, 1.28)}
    for symbol, place in (symbols | {"$h$": (1.13, 1.12)}).items():
        axes.text(*place, symbol, ha="center", va="center", fontsize=12)
    for place in ((-0.08, 0.5), (0.45, 0.37)):
        axes.text(*place, "$R$", ha="center", va="center", fontsize=12)
    axes.text(-0.05, 1.07, _("Ground station"), ha="right")
    axes.text(satellite[0] + 0.07, satellite[1], _("Satellite"), va="center")
    axes.text(1.55, 1, _("Horizon"), va="center")
    axes.text(-0.07, 0, _("Earth's centre"), ha="right", va="center")
    return Picture(
        figure,
        _(
            "A triangle joins the Earth's centre, a station and a satellite. The station sees the "
            "satellite at the elevation e above its horizon, at the slant range d."
        ),
    )


@styled
def footprint_explorer() -> Explorer:
    """The ground that one satellite serves, for any altitude and mask."""
    figure, (left, right) = plot(3.2, columns=2, width_ratios=[1.45, 1])
    sketch(left, (-1.1, 6.9), (-1.9, 1.9))
    left.add_patch(Circle((0, 0), 1, color=look.EARTH))
    cone = left.add_patch(Polygon([(0, 0)], color=look.ORANGE, alpha=0.25, linewidth=0))
    (footprint,) = left.plot([], [], color=look.RED, linewidth=3)
    (satellite,) = left.plot([], [], "o", color=look.INK, markersize=4)
    readout = left.text(2.9, -1.6, "", ha="center", va="center")

    altitudes = np.geomspace(200e3, 36_000e3, 80)
    (curve,) = right.plot(altitudes / 1e3, np.zeros_like(altitudes), color=look.RED)
    (point,) = right.plot([], [], "o", color=look.INK)
    for name, altitude in {"OneWeb": 1200e3, "GEO": orbit.GEOSTATIONARY_ALTITUDE}.items():
        right.axvline(altitude / 1e3, color=look.GREY, linestyle=":", linewidth=1.2)
        right.text(altitude / 1e3, 47, f"{name} ", ha="right", va="center")
    right.set(xscale="log", xlim=(170, 45_000), ylim=(0, 50), xlabel=_("Altitude (km)"))
    right.xaxis.set_major_formatter("{x:g}")
    right.set_ylabel(_("Share of the Earth (%)"))

    def update(altitude_km: float, mask_deg: float) -> None:
        altitude = altitude_km * 1e3
        edge_deg = geometry.footprint_angle_deg(altitude, mask_deg)
        ground = _direction(np.linspace(-edge_deg, edge_deg, 40))
        place = 1 + altitude / MODERN.earth_radius
        footprint.set_data(*ground)
        satellite.set_data([place], [0])
        cone.set_xy(np.vstack([ground.T, (place, 0)]))
        delay_ms = 1e3 * geometry.delay(2 * geometry.slant_range(altitude, mask_deg))
        text = _("Radius of the footprint: {radius:.0f} km\nUp and down at its edge: {ms:.0f} ms")
        radius = geometry.footprint_radius(altitude, mask_deg) / 1e3
        readout.set_text(text.format(radius=radius, ms=delay_ms))
        share = geometry.coverage_fraction(altitude, mask_deg)
        curve.set_ydata(100 * geometry.coverage_fraction(altitudes, mask_deg))
        point.set_data([altitude_km], [100 * share])
        right.set_title(f"{100 * share:.3g} %")

    # The browser snaps a slider to its steps. These land on both 1200 km and 35 786 km.
    step = np.log10(35_786 / 200) / 220
    return Explorer(
        figure,
        _(
            "Left: a satellite and its footprint, to scale. Right: the share of the Earth in the "
            "footprint, which grows with altitude but never reaches a half."
        ),
        update,
        {
            "altitude_km": Slider(
                _("Altitude (km)"), 200, 36_000, value=35_786, step=step, log=True, readout=".0f"
            ),
            "mask_deg": Slider(_("Elevation mask (°)"), 0, 60, value=0, step=1),
        },
    )


@styled
def kinds_of_link() -> Picture:
    """Four ways to join stations and spacecraft."""
    figure, panels = plot(2.6, columns=4)
    titles = [_("Two-way link"), _("Point to point"), _("Point to multipoint"), _("Relay")]
    for axes, title in zip(panels, titles, strict=True):
        sketch(axes, (-1, 1), (-0.4, 1.8))
        axes.set_title(title, fontsize=9.5)
    two_way, to_point, to_many, relay = panels
    high, low = (0, 1.55), (-0.6, 0.8)
    for axes, place in zip(panels, (high, high, high, low), strict=True):
        axes.plot(*place, "s", color=look.INK, markersize=10)

    _draw_ground(two_way, (-1, 1), [0], look.EARTH)
    arrow(two_way, (-0.1, 0.22), (-0.1, 1.38), _UP, 1.5)
    arrow(two_way, (0.1, 1.38), (0.1, 0.22), _DOWN, 1.5)
    two_way.text(-0.18, 0.8, _("uplink"), ha="right", fontsize=9)
    two_way.text(0.18, 0.8, _("downlink"), fontsize=9)

    _draw_ground(to_point, (-1, 1), [-0.7, 0.7], look.EARTH)
    _draw_ground(to_many, (-1, 1), [-0.7, 0, 0.4, 0.8], look.EARTH)
    _draw_ground(relay, (-1, -0.3), [-0.8], look.PALE)
    _draw_ground(relay, (0.3, 1), [0.8], look.EARTH)
    relay.text(-0.65, -0.22, _("Mars"), ha="center", va="center", fontsize=9)
    relay.text(0.65, -0.22, _("Earth"), ha="center", va="center", fontsize=9)
    hops = [(to_point, -0.7, high, [0.7]), (to_many, -0.7, high, [0, 0.4, 0.8])]
    for axes, sender, satellite, receivers in [*hops, (relay, -0.8, low, [0.8])]:
        arrow(axes, (sender, 0.06), satellite, _UP, 1.5, shrinkA=10, shrinkB=10)
        for x in receivers:
            arrow(axes, satellite, (x, 0.06), _DOWN, 1.5, shrinkA=10, shrinkB=10)
    return Picture(
        figure,
        _(
            "A station talks with a satellite; two stations talk through a satellite; one station "
            "reaches many; a rover on Mars reaches the Earth through an orbiter."
        ),
    )


@styled
def signal_chain() -> Picture:
    """The stages from source to sink, each above the one that undoes it."""
    figure, axes = plot(2.9)
    sketch(axes, (-0.5, 4.5), (-0.88, 0.88))
    sending = [_("Data source"), _("Coding"), _("Modulation"), _("Multiplexing")]
    receiving = [_("Demultiplexing"), _("Demodulation"), _("Decoding"), _("Data sink")]
    stages = [
        *((name, (x, 0.65), look.PALE) for x, name in enumerate(sending)),
        (_("Amplifier,\nantenna"), (4, 0.65), look.EARTH),
        (_("Space: loss\nand noise"), (4, 0), look.EARTH),
        (_("Antenna,\nreceiver"), (4, -0.65), look.EARTH),
        *((name, (3 - x, -0.65), look.PALE) for x, name in enumerate(receiving)),
    ]
    half = np.array([0.43, 0.2])
    for name, centre, colour in stages:
        corner, outline = tuple(centre - half), "round,pad=0,rounding_size=0.05"
        axes.add_patch(FancyBboxPatch(corner, 2 * half[0], 2 * half[1], outline, fc=colour))
        axes.text(*centre, name, ha="center", va="center", fontsize=9)
    for start, end in pairwise(np.array([centre for _name, centre, _colour in stages])):
        to_edge = np.sign(end - start) * half
        arrow(axes, start + to_edge, end - to_edge, width=1.2)
    axes.text(3.45, 0, _("The link budget covers the blue boxes"), ha="right", va="center")
    return Picture(
        figure,
        _(
            "Data are coded, modulated, multiplexed, amplified and radiated. After crossing "
            "space they are received, demultiplexed, demodulated and decoded."
        ),
    )


def _direction(angle_deg: float | Array) -> Array:
    return np.array([np.cos(np.radians(angle_deg)), np.sin(np.radians(angle_deg))])


def _draw_ground(axes: Axes, span: tuple[float, float], stations: list[float], colour: str) -> None:
    axes.fill_between(span, -0.4, 0, color=colour, linewidth=0)
    axes.plot(stations, np.full(len(stations), 0.06), "^", color=look.INK, markersize=9)
