"""The Sun as seen from the Earth: its direction, its distance and its flux through the year.

A date is a :class:`~datetime.datetime` with a time zone, or a sequence of them. From 1950 to 2050
the direction is good to about 0.01° and the distance to 0.01 %.

References
----------
.. [1] The Astronomical Almanac, section C, low-precision formulas for the Sun.
.. [2] "Thermal and orbital environment of satellites", chapter 2, section 1.
"""

from __future__ import annotations

from calendar import isleap
from datetime import UTC, datetime, timedelta

import numpy as np
from numpy.typing import ArrayLike

from coursekit import _checks as check
from coursekit._checks import Array, Values, plain
from coursekit.constants import MODERN, Constants
from coursekit.i18n import gettext as _
from coursekit.space import _ephemeris
from coursekit.space._arguments import eccentricity_of, flux_or
from coursekit.space._time import When, to_days

__all__ = [
    "EARTH_ECCENTRICITY",
    "aphelion_flux",
    "declination_deg",
    "direction",
    "distance",
    "flux",
    "perihelion_flux",
    "year_dates",
]

EARTH_ECCENTRICITY = 0.0167
"""The eccentricity of the Earth's orbit."""


def year_dates(year: int) -> list[datetime]:
    r"""Noon UTC on every day of a year: the dates for a plot of the seasons.

    .. math:: t_k = t_0 + k \cdot 86400\ \text{s}

    Noon is the hour from which the Sun's formulas count their days [1]_.

    Parameters
    ----------
    year : in full, such as 2026.

    Examples
    --------
    >>> dates = year_dates(2026)
    >>> len(dates), str(dates[0])
    (365, '2026-01-01 12:00:00+00:00')
    """
    number = check.single("year", check.number("year", year))
    message = _("{name} {value} is not a year: write it in full, such as 2026")
    check.refuse(number % 1 != 0 or not 1000 <= number <= 9999, "year", number, message)
    first = datetime(int(number), 1, 1, 12, tzinfo=UTC)
    return [first + timedelta(days=day) for day in range(365 + isleap(first.year))]


def direction(when: When) -> Array:
    r"""The unit vector from the Earth to the Sun [1]_.

    .. math::
        \hat s = (\cos\lambda,\ \cos\epsilon \sin\lambda,\ \sin\epsilon \sin\lambda), \qquad
        \lambda = L + 1.915° \sin g + 0.020° \sin 2g

    L and g are the Sun's mean longitude and mean anomaly, and :math:`\epsilon` is the tilt of the
    Earth's axis. x points to the March equinox and z to the north pole, both of the date. The
    three components lie along the last axis.

    Parameters
    ----------
    when : a datetime with a time zone, or a sequence of them.

    Examples
    --------
    >>> from datetime import UTC, datetime
    >>> direction(datetime(2026, 6, 1, tzinfo=UTC)).round(2).tolist()
    [0.33, 0.87, 0.37]
    """
    return _ephemeris.direction(to_days("when", when))


def declination_deg(when: When) -> Values:
    r"""The latitude at which the Sun stands overhead, in degrees [1]_.

    .. math:: \sin\delta = \sin\epsilon \sin\lambda

    Parameters
    ----------
    when : a datetime with a time zone, or a sequence of them.

    Examples
    --------
    >>> from datetime import UTC, datetime
    >>> round(declination_deg(datetime(2026, 6, 21, tzinfo=UTC)), 1)
    23.4
    """
    return plain(np.degrees(np.arcsin(direction(when)[..., 2])))


def distance(when: When, *, constants: Constants = MODERN) -> Values:
    r"""The distance from the Earth to the Sun, in metres [1]_.

    .. math:: d = (1.00014 - 0.01671 \cos g - 0.00014 \cos 2g)\ \text{au}

    Parameters
    ----------
    when : a datetime with a time zone, or a sequence of them.
    constants : the astronomical unit.

    Examples
    --------
    >>> from datetime import UTC, datetime
    >>> round(distance(datetime(2026, 1, 3, tzinfo=UTC)) / 1e9, 1)
    147.1
    """
    return plain(constants.astronomical_unit * _ephemeris.distance_au(to_days("when", when)))


def flux(
    when: When, mean_flux: ArrayLike | None = None, *, constants: Constants = MODERN
) -> Values:
    r"""The sunlight that reaches the Earth on a date, in W/m2 [2]_.

    .. math:: S = S_0 \left(\frac{1\ \text{au}}{d}\right)^2

    Parameters
    ----------
    when : a datetime with a time zone, or a sequence of them.
    mean_flux : the flux at one astronomical unit, W/m2; by default that of `constants`.

    Examples
    --------
    >>> through_year = flux(year_dates(2026))
    >>> round(through_year.min()), round(through_year.max())
    (1317, 1408)
    """
    mean = flux_or("mean_flux", mean_flux, constants.solar_flux)
    return plain(mean / _ephemeris.distance_au(to_days("when", when)) ** 2)


def perihelion_flux(
    mean_flux: ArrayLike | None = None,
    eccentricity: ArrayLike = EARTH_ECCENTRICITY,
    *,
    constants: Constants = MODERN,
) -> Values:
    r"""The year's largest solar flux, which the Earth meets in early January, in W/m2 [2]_.

    .. math:: S_{max} = \frac{S_0}{(1 - e)^2}

    Parameters
    ----------
    mean_flux : the flux at the orbit's semi-major axis, W/m2; by default that of `constants`.
    eccentricity : of the planet's orbit, from 0 to below 1.

    Examples
    --------
    >>> round(perihelion_flux(1358), 1)
    1404.5
    """
    mean = flux_or("mean_flux", mean_flux, constants.solar_flux)
    return plain(mean / (1 - eccentricity_of(eccentricity)) ** 2)


def aphelion_flux(
    mean_flux: ArrayLike | None = None,
    eccentricity: ArrayLike = EARTH_ECCENTRICITY,
    *,
    constants: Constants = MODERN,
) -> Values:
    r"""The year's smallest solar flux, which the Earth meets in early July, in W/m2 [2]_.

    .. math:: S_{min} = \frac{S_0}{(1 + e)^2}

    Parameters
    ----------
    mean_flux : the flux at the orbit's semi-major axis, W/m2; by default that of `constants`.
    eccentricity : of the planet's orbit, from 0 to below 1.

    Examples
    --------
    >>> round(aphelion_flux(1358), 1)
    1313.8
    """
    mean = flux_or("mean_flux", mean_flux, constants.solar_flux)
    return plain(mean / (1 + eccentricity_of(eccentricity)) ** 2)
