"""The orbit's plane: how the Earth's bulge turns it, and how it stands to the Sun.

References
----------
.. [1] D. A. Vallado, Fundamentals of Astrodynamics and Applications.
.. [2] D. G. Gilmore (editor), Spacecraft Thermal Control Handbook, volume 1, chapter 2.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from coursekit import _checks as check
from coursekit._checks import Array, Values, plain
from coursekit.constants import MODERN, Constants
from coursekit.i18n import gettext as _
from coursekit.space import _ephemeris
from coursekit.space._arguments import eccentricity_of
from coursekit.space._kepler import period
from coursekit.space._time import DAY, YEAR, When, to_days


def daily_node_drift_deg(
    altitude: ArrayLike,
    inclination_deg: ArrayLike,
    eccentricity: ArrayLike = 0.0,
    *,
    constants: Constants = MODERN,
) -> Values:
    r"""How far the Earth's bulge turns the ascending node eastward in a day, in degrees [1]_.

    .. math::
        \dot\Omega = -\frac{3}{2} J_2 \frac{2\pi}{P}
        \left(\frac{R}{(R + h)(1 - e^2)}\right)^2 \cos i

    Parameters
    ----------
    altitude : m. For an ellipse, the mean of the altitudes at perigee and apogee.
    inclination_deg : 0 to 180.
    eccentricity : from 0 to below 1.

    Examples
    --------
    >>> round(daily_node_drift_deg(408e3, 51.6), 2)
    -4.98
    """
    inclination = np.radians(check.angle_deg("inclination_deg", inclination_deg, 0, 180))
    rate = bulge_rate(altitude, eccentricity, constants)
    return plain(np.degrees(-rate * np.cos(inclination)) * DAY)


def sun_synchronous_inclination_deg(
    altitude: ArrayLike, eccentricity: ArrayLike = 0.0, *, constants: Constants = MODERN
) -> Values:
    r"""The inclination at which the node turns once a year and keeps pace with the Sun [1]_.

    .. math::
        \cos i = -\frac{2}{3 J_2} \frac{P}{1\ \text{year}}
        \left(\frac{(R + h)(1 - e^2)}{R}\right)^2

    Parameters
    ----------
    altitude : m; for a circle, up to 5,974 km. For an ellipse, the mean of the altitudes at
        perigee and apogee.
    eccentricity : from 0 to below 1.

    Examples
    --------
    >>> round(sun_synchronous_inclination_deg(1000e3), 2)
    99.48
    """
    height = check.number("altitude", altitude)
    rate, needed = bulge_rate(height, eccentricity, constants), 2 * np.pi / YEAR
    message = _(
        "{name} {value} m is too high for a Sun-synchronous orbit: circular ones end at 5974 km"
    )
    check.refuse(rate < needed, "altitude", height, message)
    return plain(np.degrees(np.arccos(-needed / rate)))


def node_at_local_time_deg(local_time_hours: ArrayLike, when: When) -> Values:
    r"""The right ascension of a node that lies at a given mean local time, 0 to 360 degrees [1]_.

    .. math:: \Omega = L + 15° (t - 12)

    L is the Sun's mean longitude. A Sun-synchronous orbit keeps its local time all year.

    Parameters
    ----------
    local_time_hours : below the satellite as it crosses the equator northward, 0 to 24;
        22:30 is 22.5.
    when : a datetime with a time zone, or a sequence of them.

    Examples
    --------
    >>> from datetime import UTC, datetime
    >>> round(node_at_local_time_deg(18, datetime(2026, 3, 20, tzinfo=UTC)), 1)
    87.5
    """
    hours = check.number("local_time_hours", local_time_hours)
    message = _("{name} {value} is outside 0 to 24 hours: write 10:30 as 10.5")
    check.refuse((hours < 0) | (hours > 24), "local_time_hours", hours, message)
    return plain((_ephemeris.mean_longitude_deg(to_days("when", when)) + 15 * (hours - 12)) % 360)


def beta_angle_deg(inclination_deg: ArrayLike, node_deg: ArrayLike, when: When) -> Values:
    r"""The angle from an orbit's plane to the Sun, in degrees [2]_.

    .. math:: \sin\beta = \cos\delta \sin i \sin(\Omega - \alpha) + \sin\delta \cos i

    The Sun has right ascension :math:`\alpha` and declination :math:`\delta`.
    :meth:`Orbit.beta_deg` also follows the node as it drifts.

    Parameters
    ----------
    inclination_deg : 0 to 180.
    node_deg : right ascension of the ascending node at that date.
    when : a datetime with a time zone, or a sequence of them.

    Examples
    --------
    A dawn-dusk orbit through a year:

    >>> from coursekit.space.sun import year_dates
    >>> dates = year_dates(2026)
    >>> beta = beta_angle_deg(99.48, node_at_local_time_deg(18, dates), dates)
    >>> round(beta.min()), round(beta.max())
    (57, 87)
    """
    inclination = np.radians(check.angle_deg("inclination_deg", inclination_deg, 0, 180))
    node = np.radians(check.number("node_deg", node_deg))
    x, y, z = np.moveaxis(_ephemeris.direction(to_days("when", when)), -1, 0)
    sine = np.sin(inclination) * (x * np.sin(node) - y * np.cos(node)) + z * np.cos(inclination)
    return plain(np.degrees(np.arcsin(np.clip(sine, -1, 1))))


def bulge_rate(altitude: ArrayLike, eccentricity: ArrayLike, constants: Constants) -> Array:
    """The rate 3/2 J2 n (R/p)^2 that sets the drift of both node and perigee, rad/s."""
    motion = 2 * np.pi / period(altitude, constants=constants)
    axis = 1 + np.asarray(altitude, dtype=float) / constants.earth_radius
    shape = eccentricity_of(eccentricity)
    message = _("{name} {value} puts the perigee underground: is altitude the mean altitude?")
    check.refuse(axis * (1 - shape) < 1 - 1e-12, "eccentricity", shape, message)
    return 1.5 * constants.earth_j2 * motion / (axis * (1 - shape**2)) ** 2
