"""The heat that trapped electrons and protons leave in a cold radiator.

References
----------
.. [1] "Thermal and orbital environment of satellites", chapter 2, section 5.
"""

from __future__ import annotations

from collections.abc import Mapping
from types import MappingProxyType

from numpy.typing import ArrayLike

from coursekit import _checks as check
from coursekit._checks import Values, plain
from coursekit.constants import MODERN, Constants
from coursekit.i18n import gettext as _
from coursekit.radiation.stefan_boltzmann import emissive_power, temperature_from_flux

__all__ = ["DESIGN_TEMPERATURE", "WARMED", "heating_from_rise", "warmed_temperature"]

DESIGN_TEMPERATURE = 70.0
"""The temperature, without particles, of the radiator that `WARMED` describes, K."""

WARMED: Mapping[float, float] = MappingProxyType({1.5: 72.9, 2.0: 74.7, 6.6: 70.4})
"""That radiator's temperature in K, by the radius of its equatorial orbit in Earth radii [1].

The source calls these altitudes, but it also calls 6.6 geostationary, which is so only from the
Earth's centre. They are for aluminium in the mean particle flux of six months or more.
"""


def warmed_temperature(
    temperature: ArrayLike,
    heating: ArrayLike,
    emissivity: ArrayLike = 1.0,
    *,
    constants: Constants = MODERN,
) -> Values:
    r"""The equilibrium of a radiator that absorbs one more load, K [1]_.

    .. math:: T = \left(T_0^4 + \frac{q}{\varepsilon \sigma}\right)^{1/4}

    Parameters
    ----------
    temperature : the equilibrium without that load, K.
    heating : the load absorbed, W per m2 of radiator.
    emissivity : above 0, up to 1.

    Examples
    --------
    >>> warmed_temperature([0, 70, 300], 0.404).round(1).tolist()
    [51.7, 74.7, 300.1]
    """
    before = emissive_power(temperature, emissivity, constants=constants)
    after = before + check.non_negative("heating", heating)
    return temperature_from_flux(after, emissivity, constants=constants)


def heating_from_rise(
    temperature: ArrayLike,
    warmed: ArrayLike,
    emissivity: ArrayLike = 1.0,
    *,
    constants: Constants = MODERN,
) -> Values:
    r"""The load that raises a radiator's equilibrium from one temperature to another, W/m2 [1]_.

    .. math:: q = \varepsilon \sigma (T^4 - T_0^4)

    Parameters
    ----------
    temperature : without the load, K.
    warmed : with it, K.
    emissivity : 0 to 1.

    Examples
    --------
    >>> round(heating_from_rise(DESIGN_TEMPERATURE, WARMED[2.0]), 3)
    0.404
    """
    cold, warm = check.temperature("temperature", temperature), check.temperature("warmed", warmed)
    message = _("{name} {value} K is below the temperature without the load: the rise alone?")
    check.refuse(warm < cold, "warmed", warm, message)
    before = emissive_power(cold, emissivity, constants=constants)
    return plain(emissive_power(warm, emissivity, constants=constants) - before)
