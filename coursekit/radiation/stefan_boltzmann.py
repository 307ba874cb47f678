"""The total that a surface radiates, its share in a band, and how it thins out with distance.

References
----------
.. [1] V. Lappas, M802 Fundamentals of Satellite Systems & Subsystems, lecture 11, 2023.
.. [2] F. P. Incropera and others, Fundamentals of Heat and Mass Transfer.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from coursekit import _checks as check
from coursekit._checks import Array, Values, plain
from coursekit.constants import MODERN, Constants
from coursekit.i18n import gettext as _
from coursekit.radiation._spectral import band_share, check_band

__all__ = [
    "band_fraction",
    "emissive_power",
    "net_exchange",
    "sigma_from_planck",
    "star_flux",
    "star_temperature",
    "temperature_from_flux",
]


def sigma_from_planck(*, constants: Constants = MODERN) -> float:
    r"""The Stefan-Boltzmann constant as the integral of Planck's law gives it, W/m2/K4 [2]_.

    .. math:: \sigma = \frac{2 \pi^5 k^4}{15 h^3 c^2}

    Parameters
    ----------
    constants : supply h, c and k, in SI units.

    Examples
    --------
    >>> f"{sigma_from_planck():.6g}"
    '5.67037e-08'
    """
    h, c, k = constants.planck, constants.light_speed, constants.boltzmann
    return 2 * np.pi**5 * k**4 / (15 * h**3 * c**2)


def emissive_power(
    temperature: ArrayLike, emissivity: ArrayLike = 1.0, *, constants: Constants = MODERN
) -> Values:
    r"""The power that a surface radiates at all wavelengths and in all directions, W/m2 [1]_.

    .. math:: E = \varepsilon \sigma T^4

    Parameters
    ----------
    temperature : K.
    emissivity : 0 to 1.

    Examples
    --------
    >>> round(emissive_power(300), 1)
    459.3
    """
    kelvin = check.temperature("temperature", temperature)
    return plain(check.fraction("emissivity", emissivity) * constants.sigma * kelvin**4)


def temperature_from_flux(
    flux: ArrayLike, emissivity: ArrayLike = 1.0, *, constants: Constants = MODERN
) -> Values:
    r"""The temperature at which a surface radiates a given flux, K [1]_.

    .. math:: T = \left(\frac{E}{\varepsilon \sigma}\right)^{1/4}

    Parameters
    ----------
    flux : W/m2.
    emissivity : above 0, up to 1.

    Examples
    --------
    >>> round(temperature_from_flux(240), 1)
    255.1
    """
    emitted = check.non_negative("flux", flux)
    grey = check.fraction("emissivity", emissivity, allow_zero=False)
    return plain((emitted / constants.sigma) ** 0.25 / grey**0.25)


def net_exchange(
    temperature: ArrayLike,
    surroundings: ArrayLike,
    emissivity: ArrayLike = 1.0,
    *,
    constants: Constants = MODERN,
) -> Values:
    r"""The net loss from a grey, convex body in a much larger room, W/m2; a gain is negative [2]_.

    .. math:: q = \varepsilon \sigma \left(T^4 - T_{sur}^4\right)

    Parameters
    ----------
    temperature : the body's, K.
    surroundings : the walls' temperature, K.
    emissivity : the body's, 0 to 1.

    Examples
    --------
    >>> round(net_exchange(300, 293.15), 1)
    40.5
    """
    body = check.temperature("temperature", temperature)
    walls = check.temperature("surroundings", surroundings)
    difference = (body - walls) * (body + walls) * (body**2 + walls**2)
    return plain(check.fraction("emissivity", emissivity) * constants.sigma * difference)


def band_fraction(
    shortest: ArrayLike,
    longest: ArrayLike,
    temperature: ArrayLike,
    *,
    constants: Constants = MODERN,
) -> Values:
    r"""The share of a blackbody's emission that lies between two wavelengths [2]_.

    .. math:: f = \frac{1}{\sigma T^4} \int_{\lambda_1}^{\lambda_2} E_{b\lambda}(T) \, d\lambda

    Parameters
    ----------
    shortest : m; 0 is allowed.
    longest : m; ``math.inf`` is allowed.
    temperature : K.

    Examples
    --------
    >>> round(band_fraction(0.3e-6, 3e-6, 5772), 3)
    0.947
    """
    first = check.non_negative("shortest", shortest, allow_infinite=True)
    last = check.non_negative("longest", longest, allow_infinite=True)
    kelvin = check.temperature("temperature", temperature, allow_zero=False)
    check_band(first, last)
    return plain(band_share(first, last, kelvin, constants))


def star_flux(
    temperature: ArrayLike, radius: ArrayLike, distance: ArrayLike, *, constants: Constants = MODERN
) -> Values:
    r"""The flux from a spherical blackbody, by the inverse square law, W/m2 [1]_.

    .. math:: S = \left(\frac{r}{d}\right)^2 \sigma T^4

    Parameters
    ----------
    temperature : the star's, K.
    radius : the star's, m.
    distance : from the star's centre, m.

    Examples
    --------
    >>> round(star_flux(5772, MODERN.sun_radius, MODERN.astronomical_unit))
    1361
    """
    return plain(
        _radius_ratio(radius, distance) ** 2 * emissive_power(temperature, constants=constants)
    )


def star_temperature(
    flux: ArrayLike, radius: ArrayLike, distance: ArrayLike, *, constants: Constants = MODERN
) -> Values:
    r"""A star's effective temperature, from the flux measured at a distance, K [1]_.

    .. math:: T = \left(\frac{S}{\sigma}\right)^{1/4} \sqrt{\frac{d}{r}}

    Parameters
    ----------
    flux : on a surface that faces the star, W/m2.
    radius : the star's, m.
    distance : from the star's centre, m.

    Examples
    --------
    >>> round(star_temperature(1361, MODERN.sun_radius, MODERN.astronomical_unit))
    5772
    """
    ratio = _radius_ratio(radius, distance)
    return plain(temperature_from_flux(flux, constants=constants) / np.sqrt(ratio))


def _radius_ratio(radius: ArrayLike, distance: ArrayLike) -> Array:
    size, away = check.positive("radius", radius), check.positive("distance", distance)
    message = _(
        "{name} {value} m is inside the star: astronomical units or kilometres? 1 au is 1.496e11 m"
    )
    check.refuse(away < size, "distance", away, message)
    return size / away
