"""The figures of lesson 12 that show the satellite and its orbit."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.colors import to_rgb
from matplotlib.patches import Arc, Rectangle
from numpy.typing import ArrayLike

from coursekit._checks import Array
from coursekit.figures import Explorer, Picture, Slider
from coursekit.figures import _style as look
from coursekit.figures._style import arrow, legend_below, plot, sketch, styled
from coursekit.i18n import gettext as _
from coursekit.radiation.view_factors import plate_to_planet
from coursekit.space import loads
from coursekit.thermal import panels
from coursekit.thermal.box import orbit_angles_deg
from coursekit.thermal.panels import ALTITUDE, HOT

__all__ = ["back_of_panel", "beta_range", "neighbours", "satellite_explorer"]

_COLOURS = (look.BLUE, look.GREEN, look.RED, look.PURPLE)
_DARK_CELLS, _LIT_CELLS = np.array(to_rgb("#1B2440")), np.array(to_rgb(look.YELLOW))
_BLANKET = "#B9B2A0"
_UP = np.array([0.0, 0.0, 1.0])
_WALLS = np.array([loads.FACES[name] for name in panels.NAMES], float)
_CAMERA = np.array([0.78, 0.55, 0.33]) / np.linalg.norm([0.78, 0.55, 0.33])
_RIGHT = np.cross(_UP, _CAMERA) / np.hypot(*_CAMERA[:2])
_SCREEN = np.array([_RIGHT, np.cross(_CAMERA, _RIGHT)]).T  # from the orbit frame to the page
_TO_SUN = 2.1  # edges of the cube


@styled
def beta_range(local_time_hours: ArrayLike, beta_deg: ArrayLike) -> Picture:
    """The year's range of beta; `beta_deg` has a row of days for each local time."""
    figure, axes = plot(3.1)
    hours, beta = np.asarray(local_time_hours, float), np.asarray(beta_deg, float)
    axes.fill_between(hours, beta.min(axis=1), beta.max(axis=1), color=look.BLUE, alpha=0.7)
    axes.set(xlim=(0, 24), xticks=range(0, 25, 3), ylim=(-95, 95), yticks=range(-90, 91, 30))
    axes.set(xlabel=_("Local time of the ascending node (h)"), ylabel="β (°)")
    return Picture(
        figure,
        _(
            "The band holds every beta angle of a year. It is widest for a node at dawn or dusk, "
            "and runs from −90° to 90° as the local time goes round the clock."
        ),
    )


@styled
def satellite_explorer() -> Explorer:
    """The satellite in three dimensions with the Sun, and the sunlight on each panel."""
    figure, (left, right) = plot(4.1, columns=2)
    sketch(left, (-2.4, 2.4), (-2.6, 2.4))
    show_satellite, show_sun = _satellite(left), _sun(left)
    names = _panel_names()
    curves = [
        right.plot([], [], dashes, color=colour, label=name)[0]
        for name, colour, dashes in zip(names, _COLOURS, ["-", "--"] * 2, strict=True)
    ]
    now = right.axvline(0, color=look.INK, linewidth=1)
    right.set(xlim=(0, 360), xticks=range(0, 361, 90), ylim=(-30, 1480))
    right.set(xlabel=_("Angle from noon θ (°)"), ylabel=_("Sunlight on the cells (W/m²)"))
    legend_below(figure, 4)

    def update(opening_deg: float, beta_deg: float, angle_deg: float) -> None:
        angles, beside = orbit_angles_deg(ALTITUDE, beta_deg)
        normals, places = panels.normals(opening_deg)[:, None], np.append(beside, angle_deg)
        light = loads.around_orbit(
            ALTITUDE, beta_deg, normals, places, HOT.solar_flux, albedo_model="cosine"
        ).solar
        for curve, row in zip(curves, light, strict=True):
            curve.set_data(angles, row[:-1])
        now.set_xdata([angle_deg] * 2)
        mean = panels.mean_sunlight(ALTITUDE, beta_deg, opening_deg, HOT.solar_flux)
        right.set_title(_("Mean of the four: {flux:.0f} W/m²").format(flux=mean))
        edges = angles[:-1][np.diff(angles) == 0]
        show_satellite(opening_deg, light[:, -1] / HOT.solar_flux)
        show_sun(beta_deg, angle_deg, bool(edges.size and edges[0] < angle_deg < edges[1]))

    return Explorer(
        figure,
        _(
            "Left: the satellite, and the circle that the Sun draws round it in one orbit. The "
            "more sunlight a panel's cells get, the more yellow they are; its back is white. "
            "Right: that sunlight round the orbit, in the colour of each panel's edge."
        ),
        update,
        {
            "opening_deg": Slider(_("Opening γ (°)"), 0, 90, value=45, step=1),
            "beta_deg": Slider(_("Beta angle β (°)"), 0, 90, value=30, step=1),
            "angle_deg": Slider(_("Angle from noon θ (°)"), 0, 360, value=30, step=1),
        },
    )


def _panel_names() -> list[str]:
    return [_("+x, leading"), _("−x, trailing"), _("+y, sunward"), _("−y, shaded")]


def _satellite(axes: Axes) -> Callable[[float, Array], None]:
    """Draw the cube, and return the function that sets its panels' opening and brightness."""
    faces = axes.add_collection(PolyCollection([], zorder=5, joinstyle="round"))
    arrow(axes, (0, -0.7), (0, -2.25), look.GREY, 1.2)
    axes.text(0, -2.35, _("to the Earth"), ha="center", va="top")
    ahead = _WALLS[0] @ _SCREEN
    arrow(axes, (-1.2, -1.75), (-1.2, -1.75) + 1.3 * ahead, look.GREY, 1.2)
    axes.text(-1.9, -2.35, _("flight"), ha="center", va="top")
    along = np.cross(_UP, _WALLS) / 2
    hinges = np.stack([_WALLS / 2 - along, _WALLS / 2 + along], axis=1) + _UP / 2

    def hanging(down: Array) -> Array:
        return np.concatenate([hinges, hinges[:, ::-1] + down[..., None, :]], axis=1)

    body = [*hanging(-_UP)[_WALLS @ _CAMERA > 0], hinges[[0, 2, 1, 3], 0]]

    def show(opening_deg: float, brightness: Array) -> None:
        opening = np.radians(opening_deg)
        squares = hanging(_WALLS * np.sin(opening) - _UP * np.cos(opening))
        # The panels lie on the satellite's convex hull: one that shows its cells hides whatever
        # it overlaps, and one that shows its back hides nothing.
        layers = [(1, square, _BLANKET, look.GREY) for square in body]
        for square, normal, light, edge in zip(
            squares, panels.normals(opening_deg), brightness, _COLOURS, strict=True
        ):
            cells = _DARK_CELLS + light * (_LIT_CELLS - _DARK_CELLS)
            layers.append(
                (2, square, cells, edge) if normal @ _CAMERA > 0 else (0, square, "white", edge)
            )
        _depths, shapes, fills, edges = zip(*sorted(layers, key=lambda item: item[0]), strict=True)
        faces.set(verts=np.array(shapes) @ _SCREEN, facecolor=fills, edgecolor=edges, linewidth=1.8)

    return show


def _sun(axes: Axes) -> Callable[[float, float, bool], None]:
    """Draw the Sun and its path, and return the function that moves them."""
    behind, before = (
        axes.plot([], [], ":", color=look.SOLAR, linewidth=1.2, zorder=order)[0] for order in (3, 6)
    )
    (disc,) = axes.plot([], [], "o", markersize=17, markeredgecolor=look.SOLAR)
    ray = arrow(axes, (0, 0), (1, 1), look.SOLAR)

    def show(beta_deg: float, angle_deg: float, eclipsed: bool) -> None:
        path = _TO_SUN * loads.sun_in_orbit_frame(beta_deg, np.arange(0, 361, 3))
        behind.set_data((path @ _SCREEN).T)
        before.set_data(np.where(path @ _CAMERA > 0, (path @ _SCREEN).T, np.nan))
        sun = loads.sun_in_orbit_frame(beta_deg, angle_deg)
        x, y = _TO_SUN * sun @ _SCREEN
        order = 7 if sun @ _CAMERA > 0 else 4
        disc.set(data=([x], [y]), zorder=order, markerfacecolor="white" if eclipsed else look.SOLAR)
        ray.set_positions((x, y), (x / 2, y / 2))
        ray.set(zorder=order, visible=not eclipsed)
        axes.set_title(_("The Sun is behind the Earth") if eclipsed else _("In sunlight"))

    return show


@styled
def back_of_panel() -> Picture:
    """A section through one panel and its wall, and the view factors of the panel's back."""
    figure, (left, right) = plot(3.7, columns=2)
    _section(sketch(left, (-1.05, 1.55), (-1.75, 0.45)))
    openings = np.arange(0, 91, 2)
    view = panels.back_view(ALTITUDE, openings)
    right.plot(openings, view.wall, color=look.GREY, label=_("To the wall"))
    right.plot(openings, view.earth, color=look.BLUE, label=_("To the Earth"))
    right.plot(openings, view.space, color=look.PURPLE, label=_("To space"))
    alone, label = plate_to_planet(ALTITUDE, 90 - openings), _("To the Earth, with no body")
    right.plot(openings, alone, "--", color=look.BLUE, linewidth=1.2, label=label)
    right.set(xlim=(0, 90), xticks=range(0, 91, 15), ylim=(0, 1))
    right.set(xlabel=_("Opening γ (°)"), ylabel=_("View factor of the back"))
    legend_below(figure, 4)
    return Picture(
        figure,
        _(
            "Left: a section through one panel, with the network's nodes as dots. Right: as the "
            "panel opens, its back sees less of the wall and more of the Earth. It sees space "
            "mostly to the sides, out of the section's plane."
        ),
    )


def _section(axes: Axes) -> None:
    opening = np.radians(50)
    down = np.array([np.sin(opening), -np.cos(opening)])
    normal = np.array([np.cos(opening), np.sin(opening)])
    axes.add_patch(Rectangle((-1, -1), 1, 1, facecolor=look.PALE, edgecolor=look.GREY))
    axes.plot([0, 0], [0, -1], color=_BLANKET, linewidth=6, solid_capstyle="butt")
    axes.add_patch(Rectangle((0, 0), 1, 0.09, angle=-40, facecolor="white", edgecolor=look.GREY))
    axes.plot(*np.transpose([0.09 * normal, down + 0.09 * normal]), color=_DARK_CELLS, linewidth=3)
    axes.add_patch(Arc((0, 0), 0.5, 0.5, theta1=-90, theta2=-40, color=look.INK))
    axes.text(0.14, -0.35, "γ", ha="center")
    back, front = 0.7 * down - 0.02 * normal, 0.7 * down + 0.11 * normal
    nodes = np.array([front, back, (0, -0.8), (-0.5, -0.5)])
    axes.plot(*nodes.T, "o", color=look.INK, markeredgecolor="white", markersize=8, zorder=5)
    axes.text(-0.5, -0.38, _("body"), ha="center")
    axes.text(-0.09, -0.83, _("blanket"), ha="right")
    axes.text(front[0] + 0.12, front[1] - 0.03, _("cells"))
    axes.text(0.86, -0.72, _("white back"))
    arrow(axes, 0.35 * down + 0.1 * normal, 0.35 * down + 0.6 * normal, look.INK, 1.2)
    axes.text(0.7, 0.25, r"$\hat n$")
    axes.axhspan(-1.75, -1.5, color=look.EARTH, linewidth=0)
    axes.text(0.25, -1.63, _("Earth"), ha="center", va="center")
    arrow(axes, back, (0.07, -0.75), look.GREY, 1.4)
    arrow(axes, back, (0.3, -1.47), look.BLUE, 1.4)


@styled
def neighbours() -> Picture:
    """Two panels and the body's corner from above, with the names that lesson 12's code uses."""
    figure, axes = plot(3.9)
    sketch(axes, (-1.75, 1.25), (-1.05, 0.62))
    reach = np.sin(np.radians(30))
    axes.add_patch(Rectangle((-1, -1), 1, 1, facecolor=look.PALE, edgecolor=look.GREY))
    for corner, size in [((0, -1), (reach, 1)), ((-1, 0), (1, reach))]:
        axes.add_patch(Rectangle(corner, *size, facecolor="white", edgecolor=look.INK))
    axes.text(-0.6, -0.7, _("body"), ha="center", va="center")
    axes.text(reach + 0.04, -0.85, _("panel +x"), va="center")
    axes.text(-1.04, 0.4, _("panel +y"), ha="right", va="center")

    first, second, hidden = (0.42, -0.24), (-0.24, 0.42), (-0.88, 0.1)
    axes.plot(*np.transpose([first, second]), color=look.GREEN, label=_("A clear line"))
    axes.plot(*np.transpose([first, hidden]), "--", color=look.RED, label=_("Cut by the body"))
    axes.plot(*np.transpose([first, second, hidden]), "o", color=look.INK)
    for start, end, place, name, side in [
        ((0, -0.33), (first[0], -0.33), (0.25, -0.42), "down_1 · sin γ", "center"),
        ((0.57, 0), (0.57, first[1]), (0.62, -0.12), "in_1", "left"),
        ((-0.33, 0), (-0.33, second[1]), (-0.37, 0.27), "down_2 · sin γ", "right"),
        ((0, 0.56), (second[0], 0.56), (0.04, 0.56), "in_2", "left"),
    ]:
        arrow(axes, start, end, look.GREY, 1, arrowstyle="<|-|>")
        axes.text(*place, name, ha=side, va="center", fontsize="small")
    legend_below(figure, 2)
    return Picture(
        figure,
        _(
            "Two panels at 30°, seen from above; the dots lie on their backs. Two dots see each "
            "other only if the line between them passes outside the body's corner."
        ),
    )
