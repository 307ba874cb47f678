"""The figures of lesson 07, part B: the fluxes on a satellite's faces."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.patches import Circle, Polygon, Wedge

from coursekit.constants import MODERN
from coursekit.figures import Choice, Explorer, Picture, Slider
from coursekit.figures import _style as look
from coursekit.figures._style import arrow, legend_below, plot, sketch, styled
from coursekit.figures.orbits import _STATION_KM, _altitude_slider, _mark_angle, _towards
from coursekit.i18n import gettext as _
from coursekit.space import loads, orbit

__all__ = ["albedo_explorer", "albedo_geometry", "box_explorer", "box_frame", "ellipse_loads"]

_ATTITUDES: dict[str, dict[str, Any]] = {
    "nadir": {"attitude": "nadir"},
    "sun": {"attitude": "sun"},
    "barbecue": {"attitude": "sun", "spin_axis": (0, 1, 0)},
}


@styled
def albedo_geometry() -> Picture:
    """One patch of ground, lit by the Sun and seen by a plate that faces the Earth."""
    figure, axes = plot(3.9)
    sketch(axes, (-1.9, 2.1), (-0.08, 1.95))
    axes.add_patch(Wedge((0, 0), 1, 0, 180, color=look.EARTH))
    plate, patch = np.array([0, 1.8]), _towards(62)
    horizon = np.degrees(np.arcsin(1 / plate[1]))
    axes.plot(*np.transpose([plate, _towards(180 - horizon)]), ":", color=look.GREY, linewidth=1.2)
    axes.add_patch(Wedge((0, 0), 1, horizon, 180 - horizon, width=0.035, color=look.BLUE))
    axes.add_patch(Wedge((0, 0), 1.01, 58, 66, width=0.055, color=look.INK))
    axes.plot(*np.transpose([plate, (0, 0), 1.5 * patch]), "--", color=look.INK, linewidth=1)
    axes.plot([-0.14, 0.14], [plate[1]] * 2, color=look.INK, linewidth=4)
    arrow(axes, patch + 1.1 * _towards(18), patch, look.SOLAR)
    arrow(axes, patch, plate, look.ALBEDO)
    to_plate = np.degrees(np.arctan2(*(plate - patch)[::-1]))
    _mark_angle(axes, np.zeros(2), 62, 90, 0.3, r"$\gamma$")
    _mark_angle(axes, patch, 18, 62, 0.26, r"$\zeta$")
    _mark_angle(axes, patch, 62, to_plate, 0.14, r"$\xi_2$")
    _mark_angle(axes, plate, 270, to_plate + 180, 0.33, r"$\xi_1$")
    axes.text(0.25, 1.13, "$d$", ha="center")
    axes.text(0.3, 0.42, "$R$")
    axes.text(-0.05, 0.6, "$r$", ha="right")
    axes.text(0.44, 0.72, "$dA$")
    axes.text(-0.2, plate[1], _("Plate"), ha="right", va="center")
    axes.text(1.5, 1.28, _("Sunlight"), ha="center")
    axes.text(-0.8, 0.74, _("Ground in view"), ha="right", color=look.BLUE)
    return Picture(
        figure,
        _(
            "A patch of ground takes in sunlight at one angle and sends it to the plate at "
            "another. The albedo flux is the sum over all the patches that are lit and in view."
        ),
    )


@styled
def albedo_explorer() -> Explorer:
    """The albedo integral against the cosine approximation, round an orbit with beta 0."""
    figure, axes = plot(3.6)
    angles = np.arange(-180, 181, 2)
    cosine = np.maximum(np.cos(np.radians(angles)), 0)
    axes.plot(angles, cosine, "--", color=look.INK, linewidth=3, label=_("Cosine approximation"))
    (summed,) = axes.plot([], [], color=look.ALBEDO, label=_("Sum over the ground"))
    axes.set(xlim=(-180, 180), ylim=(-0.02, 1.05), xticks=range(-180, 181, 45))
    axes.set(xlabel=_("Angle from noon θ (°)"), ylabel=_("Albedo flux / $aSF$"))
    legend_below(figure)

    def update(altitude_km: float, surface: str) -> None:
        place = altitude_km * 1e3, 0, loads.FACES.get(surface, surface)
        noon = loads.around_orbit(*place, 0, albedo_model="cosine").albedo
        summed.set_data(angles, loads.around_orbit(*place, angles).albedo / noon)
        axes.set_title(f"$aSF$ = {noon:.3g} W/m²")

    surfaces = {
        "-z": _("Plate facing the Earth"),
        "+x": _("Plate facing forwards"),
        "sphere": _("Sphere"),
    }
    return Explorer(
        figure,
        _(
            "The albedo flux round an orbit whose plane contains the Sun. For a low plate that "
            "faces the Earth, the two curves part only near dawn and dusk."
        ),
        update,
        {"altitude_km": _altitude_slider(), "surface": Choice(_("Surface"), surfaces, value="-z")},
    )


@styled
def box_frame() -> Picture:
    """The names of the faces of a box that points at the Earth."""
    figure, axes = plot(3.1)
    sketch(axes, (-6.5, 6.5), (-2.9, 2.3))
    axes.add_patch(Circle((0, -22.2), 20, color=look.EARTH))
    axes.text(0, -2.6, _("Earth"), ha="center", va="center")
    right, away, up = np.array([0.7, 0]), np.array([0.35, 0.25]), np.array([0, 0.7])
    square = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)])
    for centre, sides in ((-away, (right, up)), (right, (away, up)), (up, (right, away))):
        corners = centre + square @ np.array(sides)
        axes.add_patch(Polygon(corners, facecolor=look.PALE, edgecolor=look.INK, zorder=2))
    names = _face_names()
    arrows = {
        "+x": (right, (2.3, 0), "left"),
        "-x": (-right, (-2.3, 0), "right"),
        "+y": (away, (1.9, 1.35), "left"),
        "-y": (-away, (-1.9, -1.35), "right"),
        "+z": (up, (0, 1.9), "right"),
        "-z": (-up, (0, -1.9), "left"),
    }
    for face, (tail, head, side) in arrows.items():
        in_front = face in ("+x", "-y", "+z")
        arrow(axes, tail, head, look.BLUE, 1.5, zorder=3 if in_front else 1)
        x = head[0] + (0.2 if side == "left" else -0.2)
        axes.text(x, head[1] + 0.15 * (face == "-z"), names[face], ha=side, va="center")
    return Picture(
        figure,
        _(
            "The six faces of a satellite that points at the Earth, flying to the right. The "
            "orbit normal, +y, points into the page; the Sun is on that side when beta is positive."
        ),
    )


@styled
def box_explorer() -> Explorer:
    """The three fluxes on each face of a box, round a circular orbit."""
    figure, grid = plot(4.9, rows=2, columns=3, sharex=True, sharey=True)
    angles = np.arange(0, 361, 3)
    outline = np.concatenate([angles, angles[::-1]])
    normals = np.array(list(loads.FACES.values()))
    colours = {
        _("Earth's infrared"): look.INFRARED,
        _("Albedo"): look.ALBEDO,
        _("Sunlight"): look.SOLAR,
    }
    panels = dict(zip(loads.FACES, grid.T.flat, strict=True))
    layers = {
        face: [axes.fill([0], [0], color=colour, linewidth=0)[0] for colour in colours.values()]
        for face, axes in panels.items()
    }
    grid[0, 0].set(xlim=(0, 360), ylim=(0, 1600), xticks=range(0, 361, 90))
    grid[1, 1].set_xlabel(_("Angle from noon θ (°)"))
    for axes in grid[:, 0]:
        axes.set_ylabel(_("Incident flux (W/m²)"))
    figure.legend(layers["+x"], colours, loc="outside lower center", ncols=3)

    def update(beta_deg: float, altitude_km: float, attitude: str) -> None:
        place, pointing = (altitude_km * 1e3, beta_deg), _ATTITUDES[attitude]
        flux = loads.around_orbit(*place, normals[:, None], angles, **pointing)
        # These few angles would misplace the shadow's edge in a mean of the sunlight.
        solar = loads.orbit_average(*place, normals, albedo_model="cosine", **pointing).solar
        means = solar + (flux.albedo + flux.infrared)[:, :-1].mean(axis=1)
        tops = np.cumsum([0 * flux.solar, flux.infrared, flux.albedo, flux.solar], axis=0)
        for row, (face, axes) in enumerate(panels.items()):
            for layer, low, high in zip(layers[face], tops[:-1, row], tops[1:, row], strict=True):
                layer.set_xy(np.column_stack([outline, np.concatenate([high, low[::-1]])]))
            title = _("{face}: mean {flux:.0f} W/m²")
            axes.set_title(title.format(face=face.replace("-", "−"), flux=means[row]))

    attitudes = {
        "nadir": _("Nadir-pointing"),
        "sun": _("Sun-pointing"),
        "barbecue": _("Barbecue roll"),
    }
    return Explorer(
        figure,
        _(
            "The three fluxes on each face, stacked, from one noon to the next. Opposite faces "
            "stand one above the other."
        ),
        update,
        {
            "beta_deg": Slider(_("Beta angle β (°)"), -90, 90, value=30, step=1),
            "altitude_km": Slider(_("Altitude (km)"), 200, 2000, value=_STATION_KM, step=1),
            "attitude": Choice(_("Attitude"), attitudes, value="nadir"),
        },
        slow=True,  # six panels and their titles are too much to redraw during a drag
    )


@styled
def ellipse_loads(path: orbit.Orbit) -> Picture:
    """An elliptical orbit to scale, and the Earth's fluxes on the face that looks down."""
    figure, (left, right) = plot(3.4, columns=2, width_ratios=[1, 1.15])
    to_apogee = (180 - path.mean_anomaly_deg) % 360 / 360 * path.period
    seconds = np.linspace(0, path.period, 481)
    when = path.dates(to_apogee + seconds)
    position = path.position(when) / MODERN.earth_radius
    along, across = position[0], path.velocity(when[0])
    x, y = (position @ axis / np.linalg.norm(axis) for axis in (along, across))
    sketch(left, (x.min() - 0.5, x.max() + 0.5), (y.min() - 1, y.max() + 1))
    left.add_patch(Circle((0, 0), 1, color=look.EARTH))
    left.plot(x, y, color=look.GREY, linewidth=1.2)
    left.plot(x[::20], y[::20], "o", color=look.INK, markersize=4)
    left.text(0, 0, _("Earth"), ha="center", va="center")
    left.text(x[0] - 0.3, 0, _("apogee"), ha="right", va="center")

    flux = loads.along_orbit(path, when, loads.FACES["-z"])
    right.plot(seconds / 3600, flux.infrared, color=look.INFRARED, label=_("Earth's infrared"))
    right.plot(seconds / 3600, flux.albedo, color=look.ALBEDO, label=_("Albedo"))
    right.set(xlabel=_("Time from apogee (h)"), ylabel=_("Incident flux (W/m²)"), xmargin=0)
    legend_below(figure)
    return Picture(
        figure,
        _(
            "Left: the orbit to scale, with dots at equal steps of time. Right: the Earth's fluxes "
            "on the face that looks down. They come as one short pulse, round perigee."
        ),
    )


def _face_names() -> dict[str, str]:
    return {
        "+x": _("+x, forwards"),
        "-x": _("−x, backwards"),
        "+y": _("+y, the orbit normal"),
        "-y": "−y",
        "+z": _("+z, zenith"),
        "-z": _("−z, nadir"),
    }
