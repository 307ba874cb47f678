"""The ten minutes from the pad to orbit: a hot fairing, and then the air.

The ascent and the course of the fairing's temperature are teaching models, made up to resemble
a two-stage launcher bound for 200 km. For a real launch, take both from the launcher's maker.

References
----------
.. [1] "Thermal and orbital environment of satellites", chapter 2, sections 4 and 7.
.. [2] SpaceX, Falcon User's Guide, free molecular heating. Second hand.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike
from scipy.interpolate import PchipInterpolator

from coursekit import _checks as check
from coursekit._checks import Array, Values, plain
from coursekit.constants import MODERN, ZERO_CELSIUS, Constants
from coursekit.i18n import N_
from coursekit.i18n import gettext as _
from coursekit.radiation.stefan_boltzmann import emissive_power
from coursekit.space import thermosphere
from coursekit.space.thermosphere import MODERATE
from coursekit.tables import _quantity, _Result

__all__ = [
    "JETTISON_LIMIT",
    "Ascent",
    "SkinHistory",
    "ascent",
    "fairing_temperature",
    "jettison_time",
    "skin_history",
]

JETTISON_LIMIT = 1135.0
"""The free molecular heating below which a fairing is customarily dropped, W/m2 [2]."""

# Time from lift-off (s), altitude (m) and speed through the air (m/s).
_WAYPOINTS = np.array(
    [
        (0, 0, 0),
        (30, 1.5e3, 160),
        (60, 7e3, 340),
        (100, 26e3, 900),
        (150, 68e3, 2100),
        (180, 97e3, 2300),
        (210, 121e3, 2520),
        (270, 157e3, 3080),
        (360, 187e3, 4250),
        (450, 198e3, 5850),
        (530, 200e3, 7784),
        (600, 200e3, 7784),
    ]
)
_PATH = PchipInterpolator(_WAYPOINTS[:, 0], _WAYPOINTS[:, 1:])
_EARLIEST, _END = 165.0, 600.0  # s; before the first, the rocket is below the density model
_PAD_TEMPERATURE = ZERO_CELSIUS + 20
_STEP = 0.1  # s


@dataclass(frozen=True)
class Ascent(_Result):
    """Where the rocket is, in m, and how fast it moves through the air, in m/s."""

    altitude: Values = field(metadata=_quantity(N_("Altitude"), "m", ".0f"))
    speed: Values = field(metadata=_quantity(N_("Speed through the air"), "m/s", ".0f"))


@dataclass(frozen=True)
class SkinHistory(_Result):
    """A skin's absorbed flux, in W/m2, and temperature, in K, at times from lift-off, in s."""

    time: Array = field(metadata=_quantity(N_("Time from lift-off"), "s", ".0f"))
    absorbed: Array = field(metadata=_quantity(N_("Absorbed flux"), "W/m²", ".0f"))
    temperature: Array = field(metadata=_quantity(N_("Temperature"), "K", ".0f"))


def ascent(time: ArrayLike) -> Ascent:
    r"""The teaching ascent: smooth curves through made-up points, in place of a maker's [1]_.

    .. math:: t \mapsto \big(h(t),\ v(t)\big)

    Parameters
    ----------
    time : from lift-off, 0 to 600 s.

    Examples
    --------
    >>> rocket = ascent(180)
    >>> round(rocket.altitude), round(rocket.speed)
    (97000, 2300)
    """
    altitude, speed = np.moveaxis(_PATH(_within("time", time, 0)), -1, 0)
    return Ascent(plain(altitude), plain(speed))


def fairing_temperature(time: ArrayLike, peak: ArrayLike) -> Values:
    r"""The wall of a fairing that warms from 20 °C, between 40 and 130 s, and stays hot, K [1]_.

    .. math:: T_f = T_0 + (T_\text{peak} - T_0)(3x^2 - 2x^3), \qquad x = \frac{t - 40}{90}

    Parameters
    ----------
    time : from lift-off, 0 to 600 s.
    peak : K; the source gives 373 to 473.

    Examples
    --------
    >>> fairing_temperature([0, 85, 200], 473.15).round().tolist()
    [293.0, 383.0, 473.0]
    """
    hottest = check.temperature("peak", peak)
    message = _("{name} {value} K is colder than the launch pad: Celsius? Add 273.15 for kelvin")
    check.refuse(hottest < _PAD_TEMPERATURE, "peak", hottest, message)
    x = np.clip((_within("time", time, 0) - 40) / 90, 0, 1)
    return plain(_PAD_TEMPERATURE + (hottest - _PAD_TEMPERATURE) * x**2 * (3 - 2 * x))


def jettison_time(
    limit: ArrayLike = JETTISON_LIMIT,
    f107: float = MODERATE.f107,
    ap: float = MODERATE.ap,
    *,
    accommodation: float = 1.0,
) -> Values:
    r"""The time after which the air's heating stays below a limit on the teaching ascent, s [1]_.

    .. math:: t_j = \max \{t : \tfrac{1}{2} \alpha_c \rho v^3 \ge q_\text{limit}\}

    Parameters
    ----------
    limit : W/m2. One that the final orbit exceeds, or that is met below 80 km, raises ValueError.
    f107, ap, accommodation : as in :func:`coursekit.space.thermosphere.heating`, one number each.

    Examples
    --------
    >>> round(jettison_time())
    191
    """
    allowed = check.positive("limit", limit)
    time = _steps(_EARLIEST, _END)
    heating = _air_heating(_EARLIEST, f107, ap, accommodation)
    message = _("{name} {value} W/m² is exceeded even in orbit: kW/m²?")
    check.refuse(allowed <= heating[-1], "limit", allowed, message)
    message = _("{name} {value} W/m² is met so low down that the flow is not free molecular")
    check.refuse(allowed > heating[0], "limit", allowed, message)
    # The heating rises again with the speed, so what counts is the worst still to come.
    worst_ahead = np.maximum.accumulate(heating[::-1])
    return plain(np.interp(allowed, worst_ahead, time[::-1]))


def skin_history(
    capacity: float,
    jettison: float,
    peak: float,
    *,
    absorptivity: float = 0.4,
    emissivity: float = 0.7,
    accommodation: float = 1.0,
    f107: float = MODERATE.f107,
    ap: float = MODERATE.ap,
    constants: Constants = MODERN,
) -> SkinHistory:
    r"""A forward-facing skin, insulated behind, on the teaching ascent from 20 °C [1]_.

    .. math::
        C'' \frac{dT}{dt} = q - \varepsilon \sigma T^4, \qquad
        q = \begin{cases} \varepsilon \sigma T_f^4 & t < t_j \\
        \alpha S + \tfrac{1}{2} \alpha_c \rho v^3 & t \ge t_j \end{cases}

    The fairing is a black enclosure with no air in it. Afterwards the Sun is dead ahead, and the
    Earth is left out. The moment of jettison appears twice in the result, once with each flux.

    Parameters
    ----------
    capacity : heat capacity per area, J/m2/K: 40 for a plastic film, 4900 for 2 mm of aluminium.
    jettison : when the fairing is dropped, 165 to 600 s.
    peak : the fairing's highest temperature, K.
    absorptivity, emissivity : for sunlight and for infrared, 0 to 1.
    accommodation, f107, ap : as in :func:`coursekit.space.thermosphere.heating`.

    Examples
    --------
    >>> film = skin_history(40, jettison=240, peak=423.15)
    >>> round(film.temperature.max())
    423
    """
    store = check.single("capacity", check.positive("capacity", capacity))
    drop = check.single("jettison", _within("jettison", jettison, _EARLIEST))
    hottest = check.single("peak", check.number("peak", peak))
    alpha = check.single("absorptivity", check.fraction("absorptivity", absorptivity))
    epsilon = check.single("emissivity", check.fraction("emissivity", emissivity, allow_zero=False))

    covered, exposed = _steps(0, drop), _steps(drop, _END)
    from_fairing = emissive_power(
        fairing_temperature(covered, hottest), epsilon, constants=constants
    )
    from_outside = alpha * constants.solar_flux + _air_heating(drop, f107, ap, accommodation)
    time, absorbed = np.r_[covered, exposed], np.r_[from_fairing, from_outside]
    return SkinHistory(time, absorbed, _follow(time, absorbed, store, epsilon * constants.sigma))


def _follow(time: Array, absorbed: Array, capacity: float, emission: float) -> Array:
    """Solve each step exactly with the radiation linearised, which is stable for any film."""
    kelvin = [now := _PAD_TEMPERATURE]
    fluxes = (absorbed[1:] + absorbed[:-1]) / 2
    columns = np.diff(time) / capacity, fluxes, (fluxes / emission) ** 0.25
    for rise_per_flux, flux, equilibrium in np.transpose(columns).tolist():
        slope = 4 * emission * now**3
        change = (now / 4 - flux / slope) * math.expm1(-slope * rise_per_flux)
        # The tangent understates the loss, and could carry a warming film past its equilibrium.
        now = equilibrium if now <= equilibrium < now + change else now + change
        kelvin.append(now)
    return np.array(kelvin)


def _air_heating(start: float, f107: float, ap: float, accommodation: float) -> Array:
    """The heating at each step from `start` to the end of the ascent."""
    inputs = {"f107": f107, "ap": ap, "accommodation": accommodation}
    numbers = (check.single(name, check.number(name, value)) for name, value in inputs.items())
    return _cached_air_heating(start, *numbers)


@lru_cache(maxsize=32)  # the density is slow, and skins that are compared share it
def _cached_air_heating(start: float, f107: float, ap: float, accommodation: float) -> Array:
    rocket = ascent(_steps(start, _END))
    return thermosphere.heating(
        rocket.altitude, f107, ap, speed=rocket.speed, accommodation=accommodation
    )


def _steps(start: float, end: float) -> Array:
    return np.linspace(start, end, math.ceil((end - start) / _STEP) + 1)


def _within(name: str, value: ArrayLike, earliest: float) -> Array:
    time = check.number(name, value)
    limits = _("is outside {earliest:g} to {latest:g} s from lift-off: minutes?")
    message = "{name} {value} " + limits.format(earliest=earliest, latest=_END)
    check.refuse((time < earliest) | (time > _END), name, time, message)
    return time
