"""View factors in closed form: the share of one diffuse surface's radiation that meets another.

The usual printed forms subtract nearly equal terms when a surface is very small, very long or
very far away. Each is rearranged here so that it keeps its digits.

References
----------
.. [1] V. Lappas, M802 Fundamentals of Satellite Systems & Subsystems, lecture 11, 2023.
.. [2] J. R. Howell, M. P. Mengüç and R. Siegel, Thermal Radiation Heat Transfer.
.. [3] F. P. Incropera and others, Fundamentals of Heat and Mass Transfer.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from coursekit import _checks as check
from coursekit._checks import Array, Values, plain
from coursekit.constants import MODERN, Constants
from coursekit.i18n import gettext as _

__all__ = [
    "coaxial_discs",
    "parallel_rectangles",
    "perpendicular_rectangles",
    "plate_to_planet",
    "reciprocal",
    "sphere_to_planet",
]


def sphere_to_planet(altitude: ArrayLike, *, constants: Constants = MODERN) -> Values:
    r"""The view factor from the whole surface of a small sphere to the planet [1]_.

    .. math:: F = \frac{1}{2} \left(1 - \sqrt{1 - \left(\frac{R}{R + h}\right)^2}\right)

    Parameters
    ----------
    altitude : m.
    constants : the planet's radius is their ``earth_radius``.

    Examples
    --------
    >>> round(sphere_to_planet(227e3), 3)
    0.37
    """
    sine, cosine = _half_disc(altitude, constants)
    return plain(sine**2 / (2 * (1 + cosine)))


def plate_to_planet(
    altitude: ArrayLike, tilt_deg: ArrayLike, *, constants: Constants = MODERN
) -> Values:
    r"""The view factor from one side of a small flat plate to the planet [2]_.

    .. math::
        F = \frac{1}{\pi} \left[\operatorname{atan2}(q, c) - q c
        + s^2 \cos\theta \, \operatorname{atan2}(q, -c \cos\theta)\right]

    Here :math:`s = R / (R + h)`, :math:`c^2 = 1 - s^2` and
    :math:`q^2 = \max(s^2 - \cos^2\theta, 0)`. While the plate sees the whole of the planet's
    disc, this is :math:`s^2 \cos\theta`.

    Parameters
    ----------
    altitude : m.
    tilt_deg : angle from the nadir to the plate's normal: 0 faces the planet, 180 faces away.
    constants : the planet's radius is their ``earth_radius``.

    Examples
    --------
    >>> plate_to_planet(408e3, [0, 90, 180]).round(3).tolist()
    [0.883, 0.287, 0.0]
    """
    sine, cosine = _half_disc(altitude, constants)
    facing = np.sin(np.radians(90 - check.angle_deg("tilt_deg", tilt_deg, 0, 180)))
    cut = np.sqrt(np.maximum((sine - facing) * (sine + facing), 0))
    chord = 2 * np.arctan2(cut, cosine)
    horizon = (_angle_less_sine(chord) + facing**2 * np.sin(chord)) / 2
    limb = sine**2 * facing * np.arctan2(cut, -cosine * facing)
    return _share((horizon + limb) / np.pi)


def parallel_rectangles(width: ArrayLike, length: ArrayLike, gap: ArrayLike) -> Values:
    r"""The view factor between two equal rectangles, directly opposite each other [3]_.

    .. math::
        F = \frac{2}{\pi X Y} \Bigg[ \ln\sqrt{\frac{(1 + X^2)(1 + Y^2)}{1 + X^2 + Y^2}}
        + X \sqrt{1 + Y^2} \arctan\frac{X}{\sqrt{1 + Y^2}} - X \arctan X \\
        + Y \sqrt{1 + X^2} \arctan\frac{Y}{\sqrt{1 + X^2}} - Y \arctan Y \Bigg]

    X and Y are the width and the length divided by the gap.

    Parameters
    ----------
    width, length : m.
    gap : m; 0 is allowed.

    Examples
    --------
    >>> round(parallel_rectangles(1, 1, 1), 6)
    0.199825
    """
    apart = check.non_negative("gap", gap)
    x = _ratio(check.positive("width", width), apart)
    y = _ratio(check.positive("length", length), apart)

    def side(x: Array, y: Array) -> Array:
        root = np.hypot(1, y)
        excess = y**2 / (root + 1)  # root - 1
        return x * (excess * np.arctan(x / root) - np.arctan(x * excess / (root + x**2)))

    corner = np.log1p((x * y) ** 2 / (1 + x**2 + y**2)) / 2
    return _share(2 * (corner + side(x, y) + side(y, x)) / (np.pi * x * y))


def perpendicular_rectangles(
    common_edge: ArrayLike, width_from: ArrayLike, width_to: ArrayLike
) -> Values:
    r"""The view factor between two rectangles that meet at a right angle along one edge [3]_.

    .. math::
        F = \frac{1}{\pi W} \Bigg[ W \arctan\frac{1}{W} + H \arctan\frac{1}{H}
        - D \arctan\frac{1}{D} + \frac{1}{4} \ln\frac{(1 + W^2)(1 + H^2)}{1 + D^2} \\
        + \frac{W^2}{4} \ln\frac{W^2 (1 + D^2)}{(1 + W^2) D^2}
        + \frac{H^2}{4} \ln\frac{H^2 (1 + D^2)}{(1 + H^2) D^2} \Bigg]

    W and H are `width_from` and `width_to` divided by the edge, and :math:`D^2 = W^2 + H^2`.

    Parameters
    ----------
    common_edge : length of the edge that they share, m.
    width_from : the other side of the emitting rectangle, m.
    width_to : the other side of the receiving rectangle, m.

    Examples
    --------
    >>> round(perpendicular_rectangles(1, 1, 1), 6)
    0.200044
    """
    edge = check.positive("common_edge", common_edge)
    emitter = check.positive("width_from", width_from)
    receiver = check.positive("width_to", width_to)
    # Beyond 1e20 widths an edge is as good as endless, and only the widths' own ratio counts.
    wider = np.maximum(emitter, receiver)
    edge = np.minimum(_ratio(edge, wider), 1e20)
    w, h = _ratio(emitter / wider, edge), _ratio(receiver / wider, edge)

    small, large, d = np.minimum(w, h), np.maximum(w, h), np.hypot(w, h)
    excess = small**2 / (d + large)  # d - large
    angles = (
        small * np.arctan(1 / small)
        + large * np.arctan(excess / (1 + large * d))
        - excess * np.arctan(1 / d)
    )
    logarithms = (
        np.log1p((w * h) ** 2 / (1 + d**2))
        - w**2 * np.log1p((h / w) ** 2 / (1 + d**2))
        - h**2 * np.log1p((w / h) ** 2 / (1 + d**2))
    )
    return _share((angles + logarithms / 4) / (np.pi * w))


def coaxial_discs(radius_from: ArrayLike, radius_to: ArrayLike, gap: ArrayLike) -> Values:
    r"""The view factor between two parallel discs on one axis [3]_.

    .. math::
        F = \left(\frac{2 r_2}{\sqrt{(r_1 + r_2)^2 + L^2} + \sqrt{(r_1 - r_2)^2 + L^2}}\right)^2

    Parameters
    ----------
    radius_from : radius of the emitting disc, m.
    radius_to : radius of the receiving disc, m.
    gap : m; 0 is allowed.

    Examples
    --------
    >>> round(coaxial_discs(0.1, 0.2, 0.5), 4)
    0.1339
    """
    emitter = check.positive("radius_from", radius_from)
    receiver = check.positive("radius_to", radius_to)
    apart = check.non_negative("gap", gap)
    strings = np.hypot(emitter + receiver, apart) + np.hypot(emitter - receiver, apart)
    return _share((2 * receiver / strings) ** 2)


def reciprocal(view_factor: ArrayLike, area_from: ArrayLike, area_to: ArrayLike) -> Values:
    r"""The view factor in the opposite direction, by reciprocity [1]_.

    .. math:: F_{21} = \frac{A_1}{A_2} F_{12}

    Parameters
    ----------
    view_factor : from surface 1 to surface 2, 0 to 1.
    area_from : area of surface 1, m2.
    area_to : area of surface 2, m2.

    Examples
    --------
    >>> reciprocal(1.0, area_from=2.0, area_to=8.0)
    0.25
    """
    forward = check.fraction("view_factor", view_factor)
    back = forward * check.positive("area_from", area_from) / check.positive("area_to", area_to)
    message = _("{name} {value} would make the view factor back exceed 1: are the areas swapped?")
    check.refuse(back > 1 + 1e-9, "view_factor", forward, message)
    return _share(back)


def _half_disc(altitude: ArrayLike, constants: Constants) -> tuple[Array, Array]:
    """Sine and cosine of the angle from the nadir to the planet's limb."""
    height = check.altitude("altitude", altitude)
    distance = constants.earth_radius + height
    sine = constants.earth_radius / distance
    return sine, np.sqrt(height / distance * (1 + sine))


def _angle_less_sine(x: Array) -> Array:
    """x - sin(x), by its series where the two would cancel."""
    series = x**3 / 6 * (1 - x**2 / 20 * (1 - x**2 / 42 * (1 - x**2 / 72)))
    return np.where(x < 0.1, series, x - np.sin(x))


def _ratio(length: Array, unit: Array) -> Array:
    """A ratio of lengths, limited so that its fourth power stays within a float's range."""
    with np.errstate(divide="ignore", over="ignore"):
        return np.clip(length / unit, 1e-60, 1e60)


def _share(view_factor: Array) -> Values:
    """Keep the last digit's rounding from leaving 0 to 1."""
    return plain(np.clip(view_factor, 0, 1))
