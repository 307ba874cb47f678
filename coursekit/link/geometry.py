"""Who sees whom, from how far and for how long, on a spherical Earth with no refraction.

References
----------
.. [1] V. Lappas, M802 Fundamentals of Satellite Systems & Subsystems, lecture 11, 2023.
.. [2] G. Maral and M. Bousquet, Satellite Communications Systems.
.. [3] J. R. Wertz and W. J. Larson, Space Mission Analysis and Design, chapter 5.
"""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from coursekit import _checks as check
from coursekit._checks import Array, Values, plain
from coursekit.constants import MODERN, Constants
from coursekit.i18n import N_
from coursekit.i18n import gettext as _
from coursekit.link import _radio_checks as radio
from coursekit.space import orbit
from coursekit.tables import _quantity, _Result

__all__ = [
    "Pass",
    "coverage_fraction",
    "delay",
    "earth_disc_deg",
    "footprint_angle_deg",
    "footprint_radius",
    "highest_latitude_deg",
    "slant_range",
    "station_pass",
]

# Odd, so that one sample falls on the top of the pass.
_PASS_SAMPLES = 401


def slant_range(
    altitude: ArrayLike, elevation_deg: ArrayLike, *, constants: Constants = MODERN
) -> Values:
    r"""The distance from a ground station to a satellite, in m [2]_.

    .. math:: d = \sqrt{(R + h)^2 - R^2 \cos^2 e} - R \sin e

    Parameters
    ----------
    altitude : m.
    elevation_deg : the satellite's angle above the station's horizon, 0 to 90 degrees.

    Examples
    --------
    >>> (slant_range(500e3, [0, 10, 90]) / 1e3).round().tolist()
    [2575.0, 1695.0, 500.0]
    """
    height = check.altitude("altitude", altitude)
    return plain(_range(height, _elevation("elevation_deg", elevation_deg), constants))


def earth_disc_deg(altitude: ArrayLike, *, constants: Constants = MODERN) -> Values:
    r"""The angle across the Earth's disc as a satellite sees it, in degrees [1]_.

    .. math:: \sin\frac{\alpha}{2} = \frac{R}{R + h}

    Parameters
    ----------
    altitude : m.

    Examples
    --------
    >>> round(earth_disc_deg(orbit.GEOSTATIONARY_ALTITUDE), 1)
    17.4
    """
    return 180 - 2 * footprint_angle_deg(altitude, constants=constants)


def footprint_angle_deg(
    altitude: ArrayLike, mask_deg: ArrayLike = 0.0, *, constants: Constants = MODERN
) -> Values:
    r"""The angle at the Earth's centre from the footprint's middle to its edge, in degrees [3]_.

    .. math:: \gamma = \arccos\left(\frac{R}{R + h} \cos e\right) - e

    The footprint is all the ground from which the satellite stands higher than the mask.

    Parameters
    ----------
    altitude : m.
    mask_deg : the lowest elevation e that a station can use, 0 to 90 degrees.

    Examples
    --------
    >>> round(footprint_angle_deg(1200e3, mask_deg=10), 1)
    24.0
    """
    height = check.altitude("altitude", altitude)
    return plain(np.degrees(_central_angle(height, _elevation("mask_deg", mask_deg), constants)))


def footprint_radius(
    altitude: ArrayLike, mask_deg: ArrayLike = 0.0, *, constants: Constants = MODERN
) -> Values:
    r"""The distance along the ground from the footprint's middle to its edge, in m [3]_.

    .. math:: s = R \gamma

    Here :math:`\gamma` is :func:`footprint_angle_deg` in radians.

    Parameters
    ----------
    altitude : m.
    mask_deg : the lowest elevation that a station can use, 0 to 90 degrees.

    Examples
    --------
    >>> round(footprint_radius(1200e3, mask_deg=10) / 1e3)
    2674
    """
    angle_deg = footprint_angle_deg(altitude, mask_deg, constants=constants)
    return plain(constants.earth_radius * np.radians(angle_deg))


def coverage_fraction(
    altitude: ArrayLike, mask_deg: ArrayLike = 0.0, *, constants: Constants = MODERN
) -> Values:
    r"""The share of the Earth's surface that lies in one satellite's footprint [3]_.

    .. math:: f = \frac{1 - \cos\gamma}{2}

    Here :math:`\gamma` is :func:`footprint_angle_deg`.

    Parameters
    ----------
    altitude : m.
    mask_deg : the lowest elevation that a station can use, 0 to 90 degrees.

    Examples
    --------
    >>> coverage_fraction([1200e3, orbit.GEOSTATIONARY_ALTITUDE]).round(3).tolist()
    [0.079, 0.424]
    """
    angle_deg = footprint_angle_deg(altitude, mask_deg, constants=constants)
    return plain(np.sin(np.radians(angle_deg) / 2) ** 2)


def highest_latitude_deg(
    altitude: ArrayLike,
    mask_deg: ArrayLike = 0.0,
    inclination_deg: ArrayLike = 0.0,
    *,
    constants: Constants = MODERN,
) -> Values:
    r"""The highest latitude that a satellite's footprint ever reaches, in degrees [3]_.

    .. math:: \varphi = \min\left(\min(i, 180° - i) + \gamma, \; 90°\right)

    Here :math:`\gamma` is :func:`footprint_angle_deg`. A geostationary satellite reaches this
    latitude at its own longitude only.

    Parameters
    ----------
    altitude : m.
    mask_deg : the lowest elevation that a station can use, 0 to 90 degrees.
    inclination_deg : of the circular orbit, 0 to 180 degrees.

    Examples
    --------
    >>> round(highest_latitude_deg(orbit.GEOSTATIONARY_ALTITUDE), 1)
    81.3
    """
    inclination = check.angle_deg("inclination_deg", inclination_deg, 0, 180)
    reach = footprint_angle_deg(altitude, mask_deg, constants=constants)
    return plain(np.minimum(np.minimum(inclination, 180 - inclination) + reach, 90))


def delay(distance: ArrayLike, *, constants: Constants = MODERN) -> Values:
    r"""The time that a signal takes to travel a distance one way, in s [1]_.

    .. math:: t = \frac{d}{c}

    Parameters
    ----------
    distance : m. For a hop through a satellite, add the way up and the way down.

    Examples
    --------
    >>> round(delay(2 * orbit.GEOSTATIONARY_ALTITUDE), 3)
    0.239
    """
    return plain(radio.distance("distance", distance) / constants.light_speed)


@dataclass(frozen=True)
class Pass(_Result):
    """A pass over a station: its duration, and arrays over even steps of time from its start."""

    duration: float = field(metadata=_quantity(N_("Duration"), "s", ".0f"))
    time: Array = field(metadata=_quantity(N_("Time"), "s", ".0f"))
    elevation_deg: Array = field(metadata=_quantity(N_("Elevation angle"), "°", ".1f"))
    slant_range: Array = field(metadata=_quantity(N_("Slant range"), "m", ".0f"))


def station_pass(
    altitude: float,
    highest_elevation_deg: float = 90.0,
    mask_deg: float = 0.0,
    *,
    constants: Constants = MODERN,
) -> Pass:
    r"""A satellite's pass over a station, from rising above the mask to setting below it [3]_.

    .. math::
        \cos\gamma = \cos\gamma_0 \cos\frac{2 \pi (t - t_0)}{P}, \qquad
        \tan e = \frac{\cos\gamma - R / (R + h)}{\sin\gamma}

    Here :math:`\gamma` is the angle between station and satellite at the Earth's centre. It is
    least, :math:`\gamma_0`, at the time :math:`t_0`. The orbit is circular with period P, and
    the Earth does not turn. That suits low orbits only: a real pass along the equator at 500 km
    lasts 7 % longer, and a geostationary satellite never sets.

    Parameters
    ----------
    altitude : m.
    highest_elevation_deg : at the top of the pass, in degrees; 90 goes straight overhead.
    mask_deg : the lowest elevation that the station can use, in degrees.

    Examples
    --------
    >>> contact = station_pass(500e3, highest_elevation_deg=40, mask_deg=10)
    >>> round(contact.duration / 60, 1), round(float(contact.slant_range.min()) / 1e3)
    (7.0, 741)
    """
    height = check.single(
        "altitude", check.positive("altitude", check.altitude("altitude", altitude))
    )
    top = check.single(
        "highest_elevation_deg", _elevation("highest_elevation_deg", highest_elevation_deg)
    )
    mask = check.single("mask_deg", _elevation("mask_deg", mask_deg))
    message = _("{name} {value} is below mask_deg, so the station sees no pass: the two swapped?")
    check.refuse(top < mask, "highest_elevation_deg", highest_elevation_deg, message)

    nearest, farthest = (_central_angle(height, angle, constants) for angle in (top, mask))
    half_arc = np.arccos(min(np.cos(farthest) / np.cos(nearest), 1.0))
    duration = float(orbit.period(height, constants=constants) * half_arc / np.pi)

    # The line of sight in the station's frame, where the top of the pass lies to one side.
    arc = half_arc * np.linspace(-1, 1, _PASS_SAMPLES)
    radius = constants.earth_radius + height
    up = radius * np.cos(arc) * np.cos(nearest) - constants.earth_radius
    level = radius * np.hypot(np.sin(arc), np.cos(arc) * np.sin(nearest))
    # Rounding must not put the ends below the horizon, where slant_range would refuse them.
    elevation_deg = np.clip(np.degrees(np.arctan2(up, level)), mask_deg, highest_elevation_deg)
    time = np.linspace(0, duration, _PASS_SAMPLES)
    return Pass(duration, time, elevation_deg, np.hypot(up, level))


def _elevation(name: str, value_deg: ArrayLike) -> Array:
    """A checked elevation, in radians."""
    return np.radians(check.angle_deg(name, value_deg, 0, 90))


def _range(height: Values, elevation: Values, constants: Constants) -> Values:
    rise = constants.earth_radius * np.sin(elevation)
    return np.sqrt(rise**2 + height * (2 * constants.earth_radius + height)) - rise


def _central_angle(height: Values, elevation: Values, constants: Constants) -> Values:
    """The angle between station and satellite at the Earth's centre, in radians."""
    distance = _range(height, elevation, constants)
    return np.arctan2(
        distance * np.cos(elevation), constants.earth_radius + distance * np.sin(elevation)
    )
