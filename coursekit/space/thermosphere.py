"""The density of the upper air as the Sun's activity changes, and free molecular heating.

Activity is given by two indices: `f107`, the Sun's radio flux at 10.7 cm in solar flux units
(1e-22 W/m2/Hz), and `ap`, the daily geomagnetic index. Nothing is downloaded.

References
----------
.. [1] J. M. Picone, A. E. Hedin, D. P. Drob and A. C. Aikin, NRLMSISE-00 empirical model of the
   atmosphere, Journal of Geophysical Research 107 (A12), 1468, 2002. Cited at second hand; the
   model is run by pymsis or, where that is missing, read from a table of its results.
.. [2] "Thermal and orbital environment of satellites", chapter 2, section 4.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from coursekit import _checks as check
from coursekit._checks import Values, plain
from coursekit.constants import MODERN, Constants
from coursekit.i18n import gettext as _
from coursekit.space import _msis, gas, orbit

__all__ = ["HIGH", "LOW", "MODERATE", "Activity", "altitude_for_heating", "density", "heating"]


class Activity(NamedTuple):
    """A level of solar activity.

    Unpack it into a function's arguments, as in ``density(400e3, *HIGH)``.
    """

    f107: float
    ap: float


LOW = Activity(65.0, 0.0)
"""A quiet solar minimum."""
MODERATE = Activity(140.0, 15.0)
"""About the mean of a solar cycle."""
HIGH = Activity(250.0, 45.0)
"""A strong solar maximum; a storm can exceed it."""

_LOWEST, _HIGHEST = 80e3, 1000e3


def density(
    altitude: ArrayLike, f107: ArrayLike = MODERATE.f107, ap: ArrayLike = MODERATE.ap
) -> Values:
    r"""The air's density in the NRLMSISE-00 model, typical of the globe and the year, kg/m3 [1]_.

    The terms in place, season and hour are switched off. They can double or halve the result, at
    100 km as at 400. The model adds up the gases, each with its molecular mass and number density:

    .. math:: \rho = \sum_i m_i \, n_i(h, F_{10.7}, A_p)

    Parameters
    ----------
    altitude : m, from 80e3 to 1000e3.
    f107 : solar flux units, 50 to 400; it stands for both the day's value and the 81-day mean.
    ap : 0 to 400.

    Examples
    --------
    >>> [f"{density(400e3, *level):.0e}" for level in (LOW, MODERATE, HIGH)]
    ['5e-13', '4e-12', '1e-11']
    """
    height = check.number("altitude", altitude)
    message = _(
        "{name} {value} m is outside the model, 80 to 1000 km: kilometres? Write 400 km as 400e3"
    )
    check.refuse((height < _LOWEST) | (height > _HIGHEST), "altitude", height, message)
    radio, index = check.number("f107", f107), check.non_negative("ap", ap)
    message = _("{name} {value} is outside 50 to 400: give it in solar flux units, such as 140")
    check.refuse((radio < 50) | (radio > 400), "f107", radio, message)
    message = _("{name} {value} is above 400, the top of the Ap scale: another index?")
    check.refuse(index > 400, "ap", index, message)

    height, radio, index = np.broadcast_arrays(height, radio, index)
    if not height.size:
        return np.empty(height.shape)
    flat = _msis.density(height.ravel() / 1e3, radio.ravel(), index.ravel())
    return plain(flat.reshape(height.shape))


def heating(
    altitude: ArrayLike,
    f107: ArrayLike = MODERATE.f107,
    ap: ArrayLike = MODERATE.ap,
    *,
    speed: ArrayLike | None = None,
    accommodation: ArrayLike = 1.0,
    constants: Constants = MODERN,
) -> Values:
    r"""Free molecular heating of a surface that faces forward, W/m2 [2]_.

    .. math:: q = \frac{1}{2} \alpha_c \, \rho(h) \, v^3

    Below some 140 km a spacecraft is not small beside the mean free path, and this overestimates.

    Parameters
    ----------
    altitude, f107, ap : as in :func:`density`.
    speed : through the air, m/s; by default that of a circular orbit, in air at rest.
    accommodation : the share of the molecules' energy that the surface keeps, 0 to 1.

    Examples
    --------
    >>> round(heating(185e3, *HIGH), -1)
    160.0
    """
    rho = density(altitude, f107, ap)
    through_air = orbit.speed(altitude, constants=constants) if speed is None else speed
    return gas.impact_heating(rho, through_air, accommodation)


def altitude_for_heating(
    flux: ArrayLike,
    f107: ArrayLike = MODERATE.f107,
    ap: ArrayLike = MODERATE.ap,
    *,
    speed: ArrayLike | None = None,
    accommodation: ArrayLike = 1.0,
    constants: Constants = MODERN,
) -> Values:
    r"""The altitude at which :func:`heating` falls to a given flux, m [2]_.

    .. math:: \rho(h) = \frac{2 q}{\alpha_c v^3}

    Parameters
    ----------
    flux : W/m2. One that is not met between 80 and 1000 km raises ValueError.
    f107, ap, speed, accommodation : as in :func:`heating`.

    Examples
    --------
    Where the air brings as much as the Sun:

    >>> round(altitude_for_heating(1361), -3)
    133000.0
    """
    wanted = check.positive("flux", flux)

    def too_hot(height: ArrayLike) -> Values:
        found = heating(
            height, f107, ap, speed=speed, accommodation=accommodation, constants=constants
        )
        return found > wanted

    message = _("{name} {value} W/m² is not met between 80 and 1000 km: a wrong unit or speed?")
    check.refuse(too_hot(_HIGHEST) | ~too_hot(_LOWEST), "flux", wanted, message)
    low, high = np.asarray(_LOWEST), np.asarray(_HIGHEST)
    for _halving in range(24):  # to 5 cm, near the limit of the model's single precision
        middle = (low + high) / 2
        below = too_hot(middle)
        low, high = np.where(below, middle, low), np.where(below, high, middle)
    return plain((low + high) / 2)
