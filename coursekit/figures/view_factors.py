"""The figures of lesson 04: view factors, and the rays that estimate them."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.patches import Arc, Circle, Ellipse, Polygon, Wedge
from numpy.typing import ArrayLike

from coursekit._checks import Array
from coursekit.figures import Explorer, Picture, Slider
from coursekit.figures import _style as look
from coursekit.figures._style import arrow, legend_below, plot, sketch, styled
from coursekit.i18n import gettext as _
from coursekit.radiation import view_factors
from coursekit.radiation.numerical_view_factors import monte_carlo

__all__ = [
    "convergence",
    "directions_from_above",
    "disc_explorer",
    "patch_geometry",
    "planet_geometry",
    "plate_explorer",
    "ray_explorer",
    "sky_rings",
]

_RAYS_DRAWN = 150
_RAY_REACH = 0.9  # how far from the squares' axis a ray is drawn, m
_OBLIQUE = np.array([(1, 0), (0.4, 0.28), (0, 1)])  # where x, y and z point on the page


@styled
def patch_geometry() -> Picture:
    """The dome of directions, Lambert's law, and the two patches of the double integral."""
    figure, (dome, middle, right) = plot(2.7, columns=3, width_ratios=[1.24, 1.05, 1.42])
    _dome(dome)
    dome.set_title(_("The dome of directions"))

    sketch(middle, (-0.65, 0.65), (-0.22, 1.02))
    middle.set_title(_("A diffuse patch"))
    middle.add_patch(Circle((0, 0.5), 0.5, fill=False, edgecolor=look.GREY, linestyle=":"))
    for angle in range(-75, 76, 15):
        arrow(middle, (0, 0), np.cos(np.radians(angle)) * _towards(90 - angle), look.EMITTED, 1.4)
    middle.plot([-0.35, 0.35], [0, 0], color=look.BLUE, linewidth=4)
    middle.text(0, -0.16, "$dA_1$", ha="center")
    middle.text(0.33, 0.93, r"$\propto\cos\beta$")

    sketch(right, (-0.8, 3.5), (-0.5, 2.55))
    right.set_title(_("Two patches"))
    line_deg = 35
    far = 3.3 * _towards(line_deg)
    edge = 0.4 * _towards(270)
    cone = [np.zeros(2), far - edge, far + edge]
    right.add_patch(Polygon(cone, color=look.EMITTED, alpha=0.2, lw=0))
    right.plot([0, far[0]], [0, far[1]], color=look.INK, linewidth=1.2)
    for centre, normal_deg, colour in ((np.zeros(2), 90, look.BLUE), (far, 180, look.ORANGE)):
        half = 0.4 * _towards(normal_deg + 90)
        right.plot(*np.transpose([centre - half, centre + half]), color=colour, linewidth=4)
        arrow(right, centre, centre + 1.3 * _towards(normal_deg), look.GREY, 1.2)
    _mark_angle(right, np.zeros(2), 0.55, line_deg, 90, r"$\beta_1$")
    _mark_angle(right, far, 0.65, 180, 180 + line_deg, r"$\beta_2$")
    right.text(0, -0.37, "$dA_1$", ha="center")
    right.text(far[0] + 0.15, far[1], "$dA_2$", va="center")
    right.text(1.15, 1.1, "$s$")
    right.text(2.05, 0.85, r"$d\Omega$")
    right.text(0, 1.4, _("normal"), ha="center", color=look.GREY)
    return Picture(
        figure,
        _(
            "Left: a direction is a point on a dome, named by two angles. "
            "Middle: a diffuse patch sends most power along its normal and none along its surface. "
            "Right: two patches a distance s apart, each at an angle to the line between them."
        ),
    )


@styled
def disc_explorer() -> Explorer:
    """The view factors both ways between two discs on one axis."""
    figure, (left, right) = plot(3.1, columns=2, width_ratios=[1.15, 1])
    sketch(left, (-2.1, 2.5), (-0.55, 2.65))
    discs = [Ellipse((0, 0), 1, 1, color=colour, alpha=0.8) for colour in (look.BLUE, look.ORANGE)]
    names = [left.text(0, 0, name, va="center") for name in (" 1", " 2")]
    for disc in discs:
        left.add_patch(disc)
    (axis,) = left.plot([], [], ".:", color=look.INK, linewidth=1)
    bars = right.barh(["$F_{12}$", "$F_{21}$"], 0, height=0.55, color=[look.BLUE, look.ORANGE])
    labels = [right.text(0, place, "", va="center") for place in (0, 1)]
    right.set(xlim=(0, 1.2), ylim=(1.6, -0.6), xticks=np.linspace(0, 1, 6), xlabel=_("View factor"))
    right.yaxis.grid(False)

    def update(radius_1: float, radius_2: float, gap: float) -> None:
        radii = np.array([radius_1, radius_2])
        shares = view_factors.coaxial_discs(radii, radii[::-1], gap)
        for i, height in enumerate((0, gap)):
            discs[i].set(center=(0, height), width=2 * radii[i], height=0.4 * radii[i])
            names[i].set_position((radii[i], height))
            bars[i].set_width(shares[i])
            labels[i].set(x=shares[i], text=f" {shares[i]:.3f}")
        axis.set_data([0, 0], [0, gap])
        forth, back = np.pi * radii**2 * shares
        right.set_title(f"A₁F₁₂ = {forth:.3f} m²,   A₂F₂₁ = {back:.3f} m²")

    return Explorer(
        figure,
        _(
            "Two discs face each other. The view factors in the two directions differ when the "
            "discs do, but area times view factor is the same for both."
        ),
        update,
        {
            "radius_1": Slider(_("Radius of disc 1 (m)"), 0.1, 2, value=1, step=0.05),
            "radius_2": Slider(_("Radius of disc 2 (m)"), 0.1, 2, value=1, step=0.05),
            "gap": Slider(_("Gap (m)"), 0.25, 2, value=1, step=0.05),
        },
    )


@styled
def planet_geometry() -> Picture:
    """The cone that the planet fills, and the triangle that gives its angle."""
    figure, axes = plot(2.7)
    sketch(axes, (-2.6, 1.9), (-1.1, 1.1))
    satellite = np.array([-1.9, 0])
    half_angle_deg = np.degrees(np.arcsin(1 / 1.9))
    limb = _towards(90 + half_angle_deg)
    cone = Polygon([satellite, limb, limb * (1, -1)], color=look.INFRARED, alpha=0.15, linewidth=0)
    axes.add_patch(cone)
    axes.add_patch(Circle((0, 0), 1, color=look.EARTH))
    axes.plot(*np.transpose([satellite, limb, (0, 0), satellite]), color=look.INK, linewidth=1.2)
    along, down = 0.1 * _towards(180 + half_angle_deg), -0.1 * limb
    corner = limb + np.array([along, along + down, down])
    axes.plot(*corner.T, color=look.INK, linewidth=0.8)
    axes.plot(*satellite, "o", color=look.INK)
    _mark_angle(axes, satellite, 0.42, 0, half_angle_deg, r"$\beta_0$")
    axes.text(-2.0, 0, _("Satellite"), ha="right", va="center")
    axes.text(-0.2, 0.45, "$R$")
    axes.text(-0.65, -0.17, "$R+h$", ha="center")
    axes.text(0.45, 0, _("Earth"), ha="center", va="center")
    return Picture(
        figure,
        _(
            "From the satellite the Earth fills a cone. The line to the horizon, the Earth's "
            "radius and the line to its centre make a right-angled triangle."
        ),
    )


@styled
def plate_explorer() -> Explorer:
    """The view factor from a plate to the Earth, at any tilt and altitude."""
    figure, (left, right) = plot(3.7, columns=2, width_ratios=[1, 1.35])
    sketch(left, (-1.15, 1.15), (-1.25, 1.1))
    sky = Wedge((0, 0), 1, 0, 1, color=look.PALE, label=_("Space in view"))
    earth = Wedge((0, 0), 1, 0, 1, color=look.EARTH, label=_("Earth hidden"))
    seen = Wedge((0, 0), 1, 0, 1, color=look.INFRARED, label=_("Earth in view"))
    for wedge in (sky, earth, seen):
        wedge.set_linewidth(0)
        left.add_patch(wedge)
    (plate,) = left.plot([], [], color=look.INK, linewidth=4)
    normal = arrow(left, (0, 0), (0, -1), look.INK, 1.4, zorder=3)
    left.text(0, -1.17, _("nadir"), ha="center")
    (arc,) = left.plot([], [], color=look.INK, linewidth=1)
    name = left.text(0, 0, r"$\gamma$", ha="center", va="center")

    tilts = np.linspace(0, 180, 181)
    (curve,) = right.plot([], [], color=look.INFRARED, label=_("Plate"))
    (cosine,) = right.plot([], [], "--", color=look.INK, linewidth=1.2, label=r"$n^2\cos\gamma$")
    (sphere,) = right.plot([], [], ":", color=look.BLUE, label=_("Sphere"))
    (point,) = right.plot([], [], "o", color=look.INK, clip_on=False)
    right.set(xlim=(0, 180), ylim=(0, 1), xticks=range(0, 181, 30))
    right.set(xlabel=_("Tilt from the nadir γ (°)"), ylabel=_("View factor"))
    legend_below(figure, 6)

    def update(tilt_deg: float, altitude_km: float) -> None:
        altitude = altitude_km * 1e3
        shares = view_factors.plate_to_planet(altitude, tilts)
        half_angle_deg = np.degrees(np.arcsin(np.sqrt(shares[0])))
        _span(sky, tilt_deg - 90, tilt_deg + 90)
        _span(earth, -half_angle_deg, half_angle_deg)
        _span(seen, max(-half_angle_deg, tilt_deg - 90), half_angle_deg)
        plate.set_data(*np.outer(_towards(tilt_deg), [-0.3, 0.3]))
        normal.set_positions((0, 0), tuple(0.6 * _towards(tilt_deg - 90)))
        swept = np.radians(np.linspace(0, tilt_deg, 30))
        # One line holds the arc and the nadir, so that both are painted over the wedges.
        arc.set_data(np.r_[0, 0, 0.4 * np.sin(swept)], np.r_[0, -1, -0.4 * np.cos(swept)])
        name.set(position=0.52 * _towards(tilt_deg / 2 - 90), visible=tilt_deg >= 20)
        left.set_title(f"β₀ = {half_angle_deg:.0f}°")
        curve.set_data(tilts, shares)
        cosine.set_data(tilts[:91], shares[0] * np.cos(np.radians(tilts[:91])))
        sphere.set_data([0, 180], [view_factors.sphere_to_planet(altitude)] * 2)
        share = view_factors.plate_to_planet(altitude, tilt_deg)
        point.set_data([tilt_deg], [share])
        right.set_title(f"F = {share:.3f}")

    return Explorer(
        figure,
        _(
            "Left: the directions round a plate, seen from the side, with the Earth below. "
            "Right: its view factor to the Earth against its tilt. In low orbit it still sees "
            "much of the Earth when it stands on edge."
        ),
        update,
        {
            "tilt_deg": Slider(_("Tilt from the nadir γ (°)"), 0, 180, value=45, step=1),
            "altitude_km": Slider(
                _("Altitude (km)"), 200, 36000, value=408, step=0.01, log=True, readout=".0f"
            ),
        },
    )


@styled
def sky_rings() -> Picture:
    """Why a diffuse surface sends most of its power at 45° to its normal."""
    figure, (left, right) = plot(3.2, columns=2)
    _dome(left)

    degrees = np.linspace(0, 90, 91)
    sine, cosine = np.sin(np.radians(degrees)), np.cos(np.radians(degrees))
    right.plot(degrees, sine, "--", color=look.BLUE, label=_("Size of the ring") + r", $\sin\beta$")
    right.plot(degrees, cosine, ":", color=look.ORANGE, label=_("Lambert's law") + r", $\cos\beta$")
    label = _("Rays needed") + r", $2\sin\beta\,\cos\beta$"
    right.plot(degrees, 2 * sine * cosine, color=look.EMITTED, label=label)
    right.set(xlim=(0, 90), ylim=(0, 1.05), xticks=range(0, 91, 15))
    right.set(xlabel=_("Angle from the normal β (°)"), ylabel=_("Relative weight"))
    legend_below(figure)
    return Picture(
        figure,
        _(
            "Left: the directions at one angle from the normal form a ring on a dome, and its "
            "shadow is a ring on the floor. Right: the ring grows with the angle as the power in "
            "each direction falls, so their product peaks at 45°."
        ),
    )


@styled
def directions_from_above(angles: Mapping[str, ArrayLike]) -> Picture:
    """Rays as dots on a dome seen from above, for each named set of angles from the normal (rad).

    The first 1500 of each set are drawn, at random azimuths.
    """
    figure, panels = plot(3.1, columns=len(angles), squeeze=False)
    for axes, (name, betas) in zip(panels.flat, angles.items(), strict=True):
        radius = np.sin(np.ravel(betas)[:1500])
        azimuth = np.random.default_rng(0).uniform(0, 2 * np.pi, radius.size)
        sketch(axes, (-1.05, 1.05), (-1.05, 1.05))
        axes.add_patch(Circle((0, 0), 1, fill=False, edgecolor=look.GREY))
        axes.plot(radius * np.cos(azimuth), radius * np.sin(azimuth), ".", markersize=2.5)
        axes.set_title(name)
    return Picture(
        figure,
        _(
            "The directions of rays, seen from above: the centre is the normal and the rim is "
            "the horizon. Only Lambert's law covers the disc evenly."
        ),
    )


@styled
def ray_explorer() -> Explorer:
    """Rays between two squares of 1 m, and the view factor as they are counted."""
    figure, (left, right) = plot(3.9, columns=2, width_ratios=[1, 1.1])
    sketch(left, (-1.05, 1.05), (-0.25, 1.8))
    square = np.array([(-0.5, -0.5, 0), (0.5, -0.5, 0), (0.5, 0.5, 0), (-0.5, 0.5, 0)]) @ _OBLIQUE
    left.add_patch(Polygon(square, facecolor=look.EARTH, edgecolor=look.BLUE))
    receiver = Polygon(square, facecolor=(look.ORANGE, 0.3), edgecolor=look.ORANGE, zorder=3)
    left.add_patch(receiver)
    misses = LineCollection([], color=look.GREY, linewidth=0.6, alpha=0.6, label=_("Miss"))
    hits = LineCollection([], color=look.RED, linewidth=1, label=_("Hit"))
    left.add_collection(hits)
    left.add_collection(misses).set_zorder(1.5)
    (landings,) = left.plot([], [], ".", color=look.RED, markersize=5, zorder=4)

    counts = np.unique(np.geomspace(10, 1e5, 300).round().astype(int))
    band = Polygon([(10, 0)], color=look.SKY, alpha=0.3, lw=0, label=_("± one standard error"))
    right.add_patch(band)
    right.axhline(0, color=look.INK, linewidth=0.8)
    (history,) = right.plot([], [], color=look.BLUE, linewidth=1.3, marker="o", markevery=[-1])
    right.set(xscale="log", xlim=(9, 1.2e5), ylim=(-0.2, 0.2))
    right.set(xlabel=_("Number of rays N"), ylabel=_("Estimate minus exact value"))
    legend_below(figure)

    def update(count: float, gap: float, seed: float) -> None:
        rays = monte_carlo(1, 1, gap, round(count), seed=round(seed))
        hit = rays.hit[:_RAYS_DRAWN]
        start, end = (points[:_RAYS_DRAWN] - (0.5, 0.5, 0) for points in (rays.start, rays.end))
        lines = np.stack([start, _cut_short(start, end)], axis=1) @ _OBLIQUE
        hits.set_segments(list(lines[hit]))
        misses.set_segments(list(lines[~hit]))
        landings.set_data(*lines[hit, 1].T)
        receiver.set_xy(square + gap * _OBLIQUE[2])
        left.set_title(_("Hits: {hits} of {count}").format(hits=rays.hit.sum(), count=rays.count))

        exact = view_factors.parallel_rectangles(1, 1, gap)
        error = np.sqrt(exact * (1 - exact) / counts)
        band.set_xy(np.column_stack([np.r_[counts, counts[::-1]], np.r_[error, -error[::-1]]]))
        so_far = np.append(counts[counts < rays.count], rays.count)
        history.set_data(so_far, rays.running_estimate[so_far - 1] - exact)
        title = _("F ≈ {estimate:.3f} ± {error:.3f}; exact {exact:.3f}")
        right.set_title(
            title.format(estimate=rays.view_factor, error=rays.standard_error, exact=exact)
        )

    return Explorer(
        figure,
        _(
            "Left: the first rays from the lower square, with the misses cut short. Right: the "
            "error of the estimate wanders as rays are added, in a funnel that narrows slowly."
        ),
        update,
        {
            "count": Slider(
                _("Number of rays N"), 10, 1e5, value=100, step=0.1, log=True, readout=".0f"
            ),
            "gap": Slider(_("Gap (m)"), 0.1, 1.5, value=1, step=0.05),
            "seed": Slider(_("Seed of the random numbers"), 0, 20, value=0, step=1),
        },
    )


@styled
def convergence(counts: ArrayLike, errors: Mapping[str, ArrayLike], expected: ArrayLike) -> Picture:
    """Named sets of errors against the number of rays, beside the `expected` standard error."""
    figure, axes = plot(3.4)
    for index, (name, error) in enumerate(errors.items()):
        marker = "^so"[index % 3]
        axes.loglog(counts, error, marker, markersize=9, fillstyle="none", mew=1.6, label=name)
    axes.loglog(counts, expected, color=look.INK, linewidth=1.2, label=r"$\sqrt{F(1-F)/N}$")
    axes.set(xlabel=_("Number of rays N"), ylabel=_("Root-mean-square error of F"))
    legend_below(figure, 4)
    return Picture(
        figure,
        _(
            "With Lambert's law the error falls tenfold for a hundred times the rays. With a "
            "wrong rule for the directions it soon stops falling."
        ),
    )


def _towards(angle_deg: float) -> Array:
    """The unit vector at an angle from the x axis."""
    return np.array([np.cos(np.radians(angle_deg)), np.sin(np.radians(angle_deg))])


def _mark_angle(
    axes: Axes, corner: Array, radius: float, from_deg: float, to_deg: float, name: str
) -> None:
    size = 2 * radius
    axes.add_patch(Arc(tuple(corner), size, size, theta1=from_deg, theta2=to_deg, color=look.INK))
    x, y = corner + 1.4 * radius * _towards((from_deg + to_deg) / 2)
    axes.text(x, y, name, ha="center", va="center")


def _dome(axes: Axes) -> None:
    """The unit dome with one direction, the ring that it lies on, and the ring's shadow."""
    sketch(axes, (-1.05, 1.05), (-0.45, 1.25))
    squash = 0.35  # the sine of the angle from which we look down
    axes.add_patch(Ellipse((0, 0), 2, 2 * squash, color=look.PALE))
    axes.add_patch(Arc((0, 0), 2, 2, theta2=180, color=look.GREY))
    beta = np.radians(45)
    radius, height = np.sin(beta), np.sqrt(1 - squash**2) * np.cos(beta)
    for level, colour, width in ((0, look.GREY, 1.2), (height, look.EMITTED, 3)):
        ring = Ellipse((0, level), 2 * radius, 2 * radius * squash, fill=False, linewidth=width)
        axes.add_patch(ring).set_edgecolor(colour)
    axes.plot([0, radius], [0, height], color=look.INK, linewidth=1.2)
    axes.plot([radius, radius, 0], [height, 0, 0], ":", color=look.INK, linewidth=1.2)
    arrow(axes, (0, 0), (0, 1.2), look.GREY, 1.2)
    _mark_angle(axes, np.zeros(2), 0.255, np.degrees(np.arctan2(height, radius)), 90, r"$\beta$")
    axes.text(0.45, 0.04, r"$\sin\beta$", ha="center")

    azimuth = np.radians(np.linspace(-130, 0, 30))
    floor = np.array([np.cos(azimuth), squash * np.sin(azimuth)])
    axes.plot([0, floor[0, 0]], [0, floor[1, 0]], color=look.INK, linewidth=0.8)
    axes.plot(*0.2 * floor, color=look.INK, linewidth=1)
    axes.text(0.16, -0.14, r"$\psi$", ha="center", va="center")


def _span(wedge: Wedge, from_deg: float, to_deg: float) -> None:
    """Spread a wedge between two angles from the nadir, or hide it if nothing lies between."""
    wedge.set(theta1=from_deg - 90, theta2=to_deg - 90, visible=to_deg > from_deg)


def _cut_short(start: Array, end: Array) -> Array:
    """Stop rays at a cylinder round the z axis: a grazing one lands hundreds of metres out."""
    place, step = start[:, :2], (end - start)[:, :2]
    a, b = (step**2).sum(axis=1), (place * step).sum(axis=1)
    c = (place**2).sum(axis=1) - _RAY_REACH**2
    share = np.minimum((np.sqrt(b**2 - a * c) - b) / a, 1)
    return start + share[:, None] * (end - start)
