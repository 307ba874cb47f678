"""Motion about a point mass.

References
----------
.. [1] D. A. Vallado, Fundamentals of Astrodynamics and Applications.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from coursekit import _checks as check
from coursekit._checks import Array, Values, plain
from coursekit.constants import MODERN, Constants
from coursekit.i18n import gettext as _

GEOSTATIONARY_ALTITUDE = 35_786e3
"""The altitude at which an orbit takes one turn of the Earth, m."""


def period(altitude: ArrayLike, *, constants: Constants = MODERN) -> Values:
    r"""The time that one orbit takes, in seconds, by Kepler's third law [1]_.

    .. math:: P = 2\pi \sqrt{\frac{(R + h)^3}{\mu}}

    Parameters
    ----------
    altitude : m. For an ellipse, the mean of the altitudes at perigee and apogee.
    constants : the Earth's radius and gravitational parameter.

    Examples
    --------
    >>> round(period(408e3) / 60, 1)
    92.7
    """
    radius = constants.earth_radius + check.altitude("altitude", altitude)
    return plain(2 * np.pi * radius * np.sqrt(radius / constants.earth_mu))


def speed(
    altitude: ArrayLike, mean_altitude: ArrayLike | None = None, *, constants: Constants = MODERN
) -> Values:
    r"""The speed in orbit, in m/s, from the conservation of energy [1]_.

    .. math:: v = \sqrt{\mu \left(\frac{2}{R + h} - \frac{1}{R + \bar h}\right)}

    Parameters
    ----------
    altitude : where the satellite is, m.
    mean_altitude : for an ellipse, the mean of the altitudes at perigee and apogee, m.
        Without it the orbit is a circle.
    constants : the Earth's radius and gravitational parameter.

    Examples
    --------
    >>> round(speed(408e3))
    7664
    >>> round(speed(215e3, mean_altitude=577e3))
    7975
    """
    height = check.altitude("altitude", altitude)
    mean = height if mean_altitude is None else check.altitude("mean_altitude", mean_altitude)
    message = _("{name} {value} is over twice mean_altitude: the perigee would be underground")
    check.refuse(height > 2 * mean, "altitude", height, message)
    radius = constants.earth_radius
    return plain(np.sqrt(constants.earth_mu * (2 / (radius + height) - 1 / (radius + mean))))


def eccentric_anomaly(mean_anomaly: Array, eccentricity: float) -> Array:
    """Solve Kepler's equation M = E - e sin E, in radians."""
    mean = mean_anomaly % (2 * np.pi)
    # Started from pi, Newton's method converges for every ellipse.
    anomaly = np.full_like(mean, np.pi)
    for _iteration in range(60):
        residual = anomaly - eccentricity * np.sin(anomaly) - mean
        if np.all(np.abs(residual) < 1e-13):
            break
        anomaly = anomaly - residual / (1 - eccentricity * np.cos(anomaly))
    return anomaly
