"""The figures of lesson 13 that show the cube and its temperatures."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.colors import to_rgb
from matplotlib.patches import Arc, Circle, Polygon
from numpy.typing import ArrayLike
from scipy.spatial.transform import Rotation

from coursekit._checks import Array
from coursekit.attitude import mesh
from coursekit.attitude.mesh import Cube, Temperatures
from coursekit.attitude.orbit import Flight
from coursekit.attitude.sensors import THREE, Readings
from coursekit.figures import Explorer, Picture, Slider
from coursekit.figures import _style as look
from coursekit.figures._style import arrow, legend_below, plot, sketch, styled
from coursekit.i18n import gettext as _
from coursekit.radiation.view_factors import plate_to_planet
from coursekit.space.loads import FACES

__all__ = ["face_temperatures", "fourier_explorer", "readings", "sun_sensor", "turn_explorer"]

_CUBE, _FLIGHT = Cube(), Flight()
_FULL_SUN = _CUBE.absorptivity * _FLIGHT.solar_flux / _CUBE.areal_capacity
_FULL_EARTH = _CUBE.emissivity * _FLIGHT.planet_ir / _CUBE.areal_capacity
_NORMALS = np.array(list(FACES.values()), dtype=float)
_NAMES = [name.replace("-", "−") for name in FACES]
_AXIS_COLOURS = (look.BLUE, look.ORANGE, look.GREEN)


@styled
def sun_sensor() -> Picture:
    """A face at an angle to the Sun, and the rate at which sunlight warms it."""
    figure, (left, right) = plot(3.3, columns=2, width_ratios=[1.1, 1])
    angle = 35
    _scene(left)
    normal, along = Rotation.from_euler("z", angle, degrees=True).as_matrix()[:2, :2].T
    corners = 0.75 * np.array([normal + along, normal - along, -normal - along, along - normal])
    left.add_patch(Polygon(corners, facecolor=look.PALE, edgecolor=look.INK))
    left.plot(*corners[:2].T, color=look.SOLAR, linewidth=4)
    centre = 0.75 * normal
    left.plot(*centre, "o", color=look.INK, zorder=4)
    for direction, name in ((normal, r"$\hat n$"), (np.array([1, 0]), r"$\hat s$")):
        arrow(left, centre, centre + 1.2 * direction, width=1.3)
        left.text(*(centre + 1.38 * direction), name, ha="center", va="center")
    left.add_patch(Arc(centre, 1.3, 1.3, theta2=angle, color=look.INK))
    left.text(*(centre + np.array([0.72, 0.17])), r"$\gamma$")
    left.annotate(_("sensor"), centre, (0.8, 1.6), ha="center", arrowprops={"arrowstyle": "-"})
    arrow(left, (-1.5, -1), (-1.5, -0.1), width=1.3)
    left.text(-1.5, 0, r"$\hat r$", ha="center")

    angles = np.arange(181)
    rate = _FULL_SUN * np.maximum(np.cos(np.radians(angles)), 0)
    right.plot(angles, rate, color=look.SOLAR)
    right.plot([angle, angle, 0], [0, rate[angle], rate[angle]], ":", color=look.INK, linewidth=1.2)
    right.plot(angle, rate[angle], "o", color=look.INK)
    right.text(135, 0.003, _("in its own shade"), ha="center")
    right.set(xlim=(0, 180), xticks=range(0, 181, 45), xlabel=_("Angle from the Sun γ (°)"))
    right.set_ylabel(_("Warming by sunlight (K/s)"))
    return Picture(
        figure,
        _(
            "A face takes in sunlight in proportion to the cosine of its angle from the Sun. "
            "Read the curve backwards, and a rate of warming gives that angle, as long as the "
            "face is lit."
        ),
    )


@styled
def turn_explorer() -> Explorer:
    """What the Sun and the Earth add to three sensors' rates, for any attitude."""
    figure, (left, right) = plot(3.4, columns=2, width_ratios=[1.1, 1])
    _scene(left)
    show_cube = _cube(left)
    names = [_NAMES[face] for face in THREE.columns]
    places = np.arange(len(names))
    from_sun = right.bar(places - 0.2, 0, 0.4, color=look.SOLAR, label=_("Sunlight"))
    from_earth = right.bar(
        places + 0.2, 0, 0.4, color=look.INFRARED, hatch="//", label=_("Earth's infrared")
    )
    right.axhline(THREE.rate_noise, color=look.INK, ls="--", lw=1, label=_("Noise of one reading"))
    right.set_xticks(places, names)
    right.set(ylim=(0, 0.06), xlabel=_("Face"), ylabel=_("Warming (K/s)"))
    right.xaxis.grid(False)
    legend_below(figure)
    corner_to_sun = Rotation.align_vectors([1, 0, 0], [1, 1, 1])[0]

    def update(about_deg: float, away_deg: float) -> None:
        attitude = Rotation.from_euler("zx", [-away_deg, about_deg], degrees=True) * corner_to_sun
        show_cube(attitude)
        sun, _side, up = attitude.apply(_NORMALS[THREE.columns]).T
        view = plate_to_planet(_FLIGHT.altitude, np.degrees(np.arccos(np.clip(-up, -1, 1))))
        heights = [*(_FULL_SUN * np.maximum(sun, 0)), *(_FULL_EARTH * view)]
        for bar, height in zip([*from_sun, *from_earth], heights, strict=True):
            bar.set_height(height)

    return Explorer(
        figure,
        _(
            "The cube above the line between day and night, where there is no albedo. Faces in "
            "sunlight are orange, and those with a sensor are named when in view. The bars show "
            "how fast each source warms all three."
        ),
        update,
        {
            "about_deg": Slider(_("Turn about the line to the Sun (°)"), 0, 355, value=0, step=5),
            "away_deg": Slider(_("Turn away from the Sun (°)"), 0, 180, value=25, step=5),
        },
    )


@styled
def fourier_explorer() -> Explorer:
    """One warm node, spread by the explicit scheme at any Fourier number."""
    side, steps = 9, 40
    neighbours = mesh.neighbour_matrix(Cube(nodes=side))
    figure, (left, right) = plot(3.3, columns=2, width_ratios=[1, 1.4])
    image = left.imshow(np.zeros((side, side)), cmap="RdBu_r", vmin=-1, vmax=1)
    left.set_axis_off()
    (line,) = right.plot([], [], ".-", linewidth=1.2)
    right.axhline(0, color=look.GREY, linewidth=1)
    right.set(xlim=(0, steps), ylim=(-10, 10), xlabel=_("Steps taken"))
    right.set_ylabel(_("Excess of the central node (K)"))

    def update(fourier: float) -> None:
        excess = np.zeros((steps + 1, len(neighbours)))
        excess[0, side**2 // 2] = 10
        for step in range(steps):
            excess[step + 1] = excess[step] + fourier * (neighbours @ excess[step])
        face = excess[-1, : side**2].reshape(side, side)
        image.set_data(face / abs(face).max())
        left.set_title(_("At the end: up to {kelvin:.2f} K").format(kelvin=abs(face).max()))
        line.set_data(np.arange(steps + 1), excess[:, side**2 // 2])

    return Explorer(
        figure,
        _(
            "The central node of a face starts 10 K above the rest, and only conduction acts. "
            "Left: the face after 40 steps, red where it has warmed and blue where it has cooled. "
            "Right: the central node, step by step."
        ),
        update,
        {"fourier": Slider(_("Fourier number Fo"), 0.01, 0.3, value=0.1, step=0.01)},
    )


@styled
def face_temperatures(
    flight: Flight, rows: Mapping[str, Sequence[Temperatures]], titles: Sequence[str]
) -> Picture:
    """The six faces' temperatures: a named row for each motion, a titled column for each wall."""
    size = len(rows), len(titles)
    figure, grid = plot(0.9 + 1.9 * len(rows), *size, sharex=True, sharey=True, squeeze=False)
    for (name, row), panels in zip(rows.items(), grid, strict=True):
        panels[0].set_ylabel(f"{name}\nT (K)")
        for found, axes in zip(row, panels, strict=True):
            for face, kelvin in enumerate(found.centre.T):
                colour, dashes = _AXIS_COLOURS[face // 2], "--" if face % 2 else "-"
                label = _NAMES[face] if axes is grid[0, 0] else None
                axes.plot(found.time / 60, kelvin, dashes, color=colour, lw=1.2, label=label)
            _shade(axes, flight.time, flight.eclipse, named=axes is grid[0, 0])
    for title, top, bottom in zip(titles, grid[0], grid[-1], strict=True):
        top.set_title(title)
        bottom.set_xlabel(_("Time (min)"))
    legend_below(figure, 7)
    return Picture(
        figure,
        _(
            "The centres of the six faces. Conduction draws them together, and internal heat "
            "lifts them all. Tumbling shares the sunlight out, and leaves less for conduction "
            "to even out."
        ),
    )


@styled
def readings(true: Temperatures, measured: Readings, minutes: float = 8) -> Picture:
    """The first minutes of each sensor's rates, against the true ones."""
    faces = measured.sensors.columns
    figure, grid = plot(1.0 + 0.95 * len(faces), len(faces), sharex=True, squeeze=False)
    shown = true.time <= 60 * minutes
    time = true.time[shown] / 60
    for axes, face, rate in zip(grid[:, 0], faces, measured.rate[shown].T, strict=True):
        axes.plot(time, rate, ".", color=look.SKY, markersize=2.5, label=_("Readings"))
        axes.plot(time, true.rate[shown, face], color=look.INK, lw=1.2, label=_("True rate"))
        axes.set(xmargin=0, ylim=(-0.06, 0.08), ylabel=f"{_NAMES[face]} (K/s)")
    axes.set_xlabel(_("Time (min)"))
    figure.legend(handles=axes.lines, loc="outside lower center", ncols=2, markerscale=3)
    return Picture(
        figure,
        _(
            "What the filter is given: the rates of temperature of the sensed faces. A tall "
            "hump is a face passing through sunlight, and a low one is its view of the Earth."
        ),
    )


def _shade(axes: Axes, time: Array, eclipse: ArrayLike, *, named: bool) -> None:
    """Grey out the eclipses on an axis in minutes."""
    label = _("Eclipse") if named else None
    dark, height = np.greater(eclipse, 0.5).tolist(), axes.get_xaxis_transform()
    axes.fill_between(
        time / 60, 0, 1, dark, transform=height, color=look.SHADOW, lw=0, zorder=0, label=label
    )
    axes.set_xmargin(0)


def _scene(axes: Axes) -> None:
    """The Sun to the right and the Earth below."""
    sketch(axes, (-2, 3.3), (-2.1, 2))
    axes.add_patch(Circle((0, -13.6), 12, color=look.EARTH))
    axes.text(0, -1.9, _("Earth"), ha="center", va="center")
    for height in (-0.9, 0, 0.9):
        arrow(axes, (3.25, height), (2.45, height), look.SOLAR)
    axes.text(3.25, 1.2, _("Sun"), ha="right")


def _cube(axes: Axes) -> Callable[[Rotation], None]:
    """Draw a cube, seen from -y, and return the function that turns it."""
    square = np.array([(1, 1), (1, -1), (-1, -1), (-1, 1)])
    corners = np.array([normal + square @ np.eye(3)[normal == 0] for normal in _NORMALS])
    walls = PolyCollection([], edgecolor=look.INK, linewidth=1)
    axes.add_collection(walls)
    names = {
        face: axes.text(0, 0, _NAMES[face], ha="center", va="center") for face in THREE.columns
    }

    def show(attitude: Rotation) -> None:
        turn = attitude.as_matrix().T
        normals, outline = _NORMALS @ turn, 0.85 * (corners @ turn)[..., ::2]
        seen = normals[:, 1] < 0
        light = np.where(normals[:, :1] > 0, 0.3 + 0.7 * normals[:, :1], 0)
        colours = light * to_rgb(look.SOLAR) + (1 - light) * to_rgb(look.PALE)
        walls.set_verts(list(outline[seen]))
        walls.set_facecolor(colours[seen].clip(0, 1).tolist())
        for face, name in names.items():
            name.set(position=outline[face].mean(axis=0), visible=normals[face, 1] < -0.2)

    return show
