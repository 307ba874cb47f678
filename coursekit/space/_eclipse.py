"""The Earth's shadow, and the time that a circular orbit spends in it.

References
----------
.. [1] D. A. Vallado, Fundamentals of Astrodynamics and Applications.
.. [2] D. G. Gilmore (editor), Spacecraft Thermal Control Handbook, volume 1, chapter 2.
"""

from __future__ import annotations

from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from coursekit import _checks as check
from coursekit._checks import Array, Values, plain
from coursekit.constants import MODERN, Constants
from coursekit.space._arguments import one_of
from coursekit.space._ephemeris import OBLIQUITY_DEG
from coursekit.space._kepler import period
from coursekit.space._time import YEAR

Shadow: TypeAlias = Literal["cylinder", "umbra", "penumbra"]

# How many of the Sun's angular radii each shadow adds to the Earth's.
_SUN_RADII = {"cylinder": 0, "umbra": -1, "penumbra": 1}


def critical_beta_deg(
    altitude: ArrayLike, *, shadow: Shadow = "cylinder", constants: Constants = MODERN
) -> Values:
    r"""The beta angle beyond which a circular orbit has no eclipse, in degrees [2]_.

    .. math:: \beta^* = \arcsin\frac{R}{R + h}

    The penumbra adds the Sun's angular radius, 0.27°, and the umbra takes it away.

    Parameters
    ----------
    altitude : m.
    shadow : "cylinder" for parallel rays, "umbra" for the whole Sun hidden, or "penumbra" for
        any part of it hidden.

    Examples
    --------
    >>> round(critical_beta_deg(1000e3), 1)
    59.8
    """
    return plain(np.minimum(np.degrees(_half_angle(altitude, shadow, constants)), 90))


def eclipse_fraction(
    altitude: ArrayLike,
    beta_deg: ArrayLike,
    *,
    shadow: Shadow = "cylinder",
    constants: Constants = MODERN,
) -> Values:
    r"""The share of a circular orbit that lies in the Earth's shadow [2]_.

    .. math:: f = \frac{1}{\pi} \arccos\frac{\cos\beta^*}{\cos\beta}

    It is 0 beyond the angle :math:`\beta^*` of :func:`critical_beta_deg`.

    Parameters
    ----------
    altitude : m.
    beta_deg : angle from the orbit's plane to the Sun, -90 to 90.
    shadow : "cylinder" for parallel rays, "umbra" for the whole Sun hidden, or "penumbra" for
        any part of it hidden.

    Examples
    --------
    >>> eclipse_fraction(408e3, [0, 60, 75]).round(3).tolist()
    [0.389, 0.261, 0.0]
    """
    edge = _half_angle(altitude, shadow, constants)
    beta = np.radians(check.angle_deg("beta_deg", beta_deg, -90, 90))
    # The arccosine as an arctangent, which needs no division by cos(beta).
    half_chord = np.sqrt(np.maximum(np.sin(edge - beta) * np.sin(edge + beta), 0))
    return plain(np.arctan2(half_chord, np.cos(edge)) / np.pi)


def eclipse_duration(
    altitude: ArrayLike,
    beta_deg: ArrayLike,
    *,
    shadow: Shadow = "cylinder",
    constants: Constants = MODERN,
) -> Values:
    r"""The length of one eclipse in a circular orbit, in seconds [2]_.

    .. math:: t = f P

    The Sun is held still. In fact the shadow follows a geostationary satellite by 1° a day, so
    that its eclipse is 0.3 % longer: :func:`eclipse_fraction` times the solar day of 86,400 s.

    Parameters
    ----------
    altitude : m.
    beta_deg : angle from the orbit's plane to the Sun, -90 to 90.
    shadow : "cylinder" for parallel rays, "umbra" for the whole Sun hidden, or "penumbra" for
        any part of it hidden.

    Examples
    --------
    >>> round(eclipse_duration(35_786e3, 0) / 60, 1)
    69.4
    >>> round(eclipse_duration(35_786e3, 0, shadow="penumbra") / 60, 1)
    71.6
    """
    share = eclipse_fraction(altitude, beta_deg, shadow=shadow, constants=constants)
    return share * period(altitude, constants=constants)


def eclipse_season(
    altitude: ArrayLike, *, shadow: Shadow = "cylinder", constants: Constants = MODERN
) -> Values:
    r"""For how long round each equinox a circular, equatorial orbit has eclipses, in seconds.

    .. math:: t = \frac{1\ \text{year}}{\pi} \arcsin\frac{\sin\beta^*}{\sin\epsilon}

    Beta is here the Sun's declination [2]_, which never passes the tilt :math:`\epsilon` of the
    Earth's axis. Below about 9,660 km the two seasons join, and each lasts half a year.

    Parameters
    ----------
    altitude : m.
    shadow : "cylinder" for parallel rays, "umbra" for the whole Sun hidden, or "penumbra" for
        any part of it hidden.

    Examples
    --------
    >>> round(eclipse_season(35_786e3) / 86_400, 1)
    45.4
    """
    reach = np.sin(_half_angle(altitude, shadow, constants)) / np.sin(np.radians(OBLIQUITY_DEG))
    return plain(YEAR / np.pi * np.arcsin(np.minimum(reach, 1)))


def shadow_half_angle(
    radius: Array, sun_distance: Array | float, shadow: Shadow, constants: Constants
) -> Array:
    """The angle at the Earth's centre from the shadow's axis to its edge, at a radius [1]_.

    It is negative beyond the tip of the umbra.
    """
    one_of("shadow", shadow, _SUN_RADII)
    side = _SUN_RADII[shadow]
    cone = side * np.arcsin((constants.sun_radius + side * constants.earth_radius) / sun_distance)
    return np.arcsin(np.minimum(constants.earth_radius / radius, 1)) + cone


def _half_angle(altitude: ArrayLike, shadow: Shadow, constants: Constants) -> Array:
    radius = constants.earth_radius + check.altitude("altitude", altitude)
    return np.maximum(shadow_half_angle(radius, constants.astronomical_unit, shadow, constants), 0)
