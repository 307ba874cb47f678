"""A satellite of any shape at one temperature: the first model of a thermal design.

References
----------
.. [1] "Thermal design", lecture slides in Persian: the satellite as a lumped body.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq

from coursekit import _checks as check
from coursekit._checks import Array, Values, plain
from coursekit.constants import MODERN, Constants
from coursekit.i18n import N_
from coursekit.i18n import gettext as _
from coursekit.space._arguments import flux_or
from coursekit.tables import _quantity, _Result
from coursekit.thermal.sputnik import Balance, History

__all__ = [
    "CUBE",
    "Body",
    "Extremes",
    "area_weighted",
    "burst",
    "equilibrium_temperature",
    "extremes",
    "periodic_state",
    "transient",
]

_MOST_STEPS = 5_000_000


@dataclass(frozen=True, kw_only=True)
class Body(_Result):
    """The outside of a satellite, and the heat that it makes [1]_. Any field may be an array.

    Parameters
    ----------
    area : the whole surface, m2.
    projected_area : the area of its shadow, m2. A convex body's mean over all attitudes is a
        quarter of its surface.
    absorptivity, emissivity : for sunlight and in the infrared; see :func:`area_weighted`.
    hot_power, cold_power : the most and the least heat released inside, W.

    Examples
    --------
    >>> CUBE.projected_area / CUBE.area
    0.25
    """

    area: Values = field(metadata=_quantity(N_("Surface area"), "m²"))
    projected_area: Values = field(metadata=_quantity(N_("Projected area"), "m²"))
    absorptivity: Values = field(metadata=_quantity(N_("Solar absorptivity")))
    emissivity: Values = field(metadata=_quantity(N_("Infrared emissivity")))
    hot_power: Values = field(metadata=_quantity(N_("Internal heat, hot case"), "W"))
    cold_power: Values = field(metadata=_quantity(N_("Internal heat, cold case"), "W"))

    def __post_init__(self) -> None:
        checked = {
            "area": check.positive("area", self.area),
            "projected_area": check.non_negative("projected_area", self.projected_area),
            "absorptivity": check.fraction("absorptivity", self.absorptivity),
            "emissivity": check.fraction("emissivity", self.emissivity, allow_zero=False),
            "hot_power": check.non_negative("hot_power", self.hot_power),
            "cold_power": check.non_negative("cold_power", self.cold_power),
        }
        shadow = checked["projected_area"]
        message = _("{name} {value} is more than the whole surface: are the two swapped?")
        check.refuse(shadow > checked["area"], "projected_area", shadow, message)
        for name, value in checked.items():
            object.__setattr__(self, name, plain(value))


CUBE = Body(
    area=0.96, projected_area=0.24, absorptivity=0.14, emissivity=0.05, hot_power=10, cold_power=2
)
"""The slides' example: a cube of 40 cm in a gold-coloured finish."""


@dataclass(frozen=True)
class Extremes(_Result):
    """The balance at noon with the most internal heat, and in eclipse with the least."""

    hot: Balance
    cold: Balance
    highest: Values = field(metadata=_quantity(N_("Hot equilibrium"), "K", ".1f"))
    lowest: Values = field(metadata=_quantity(N_("Cold equilibrium"), "K", ".1f"))


def area_weighted(areas: ArrayLike, values: ArrayLike) -> Values:
    r"""The one absorptivity or emissivity that stands for a patchwork of coatings [1]_.

    .. math:: \bar\varepsilon = \frac{\sum_i \varepsilon_i A_i}{\sum_i A_i}

    For emission at one temperature this is exact. For absorption it holds only if every patch
    is equally lit, as on a tumbling body or in a fine chequerboard.

    Parameters
    ----------
    areas : of the patches, along the last axis; m2, or shares of the whole.
    values : the property of each patch, 0 to 1, along the last axis.

    Examples
    --------
    One face of a gold cube is painted white:

    >>> round(area_weighted([5, 1], [0.05, 0.9]), 3)
    0.192
    """
    weights = np.atleast_1d(check.non_negative("areas", areas))
    shares = np.atleast_1d(check.fraction("values", values))
    if weights.shape[-1] != shares.shape[-1]:
        message = _("areas has {areas} patches and values has {values}: give one value for each")
        raise ValueError(message.format(areas=weights.shape[-1], values=shares.shape[-1]))
    return plain((weights * shares).sum(axis=-1) / check.positive("areas", weights.sum(axis=-1)))


def equilibrium_temperature(
    heat_in: ArrayLike, emitting_area: ArrayLike, *, constants: Constants = MODERN
) -> Values:
    r"""The temperature at which a body radiates all that it takes in, in K [1]_.

    .. math:: T = \left( \frac{Q_{in}}{\sigma \sum_i \varepsilon_i A_i} \right)^{1/4}

    Parameters
    ----------
    heat_in : absorbed from outside and released inside, W.
    emitting_area : each outer area times its emissivity, summed; m2.

    Examples
    --------
    >>> round(equilibrium_temperature(459.3, 1.0), 1)
    300.0
    """
    area = check.positive("emitting_area", emitting_area)
    return plain((check.non_negative("heat_in", heat_in) / (constants.sigma * area)) ** 0.25)


def extremes(
    body: Body,
    earth_area: ArrayLike,
    solar_flux: ArrayLike | None = None,
    albedo: ArrayLike | None = None,
    planet_ir: ArrayLike | None = None,
    *,
    constants: Constants = MODERN,
) -> Extremes:
    r"""The two steady states that bracket a lumped body of a given projected area [1]_.

    .. math::
        \varepsilon A \sigma T_{max}^4 = \alpha S A_p + (\alpha a S + \varepsilon \varphi_E) A_E
        + Q_{max}, \qquad
        \varepsilon A \sigma T_{min}^4 = \varepsilon \varphi_E A_E + Q_{min}

    Parameters
    ----------
    body : the satellite.
    earth_area : each outer area times its view factor to the Earth, summed; m2. The slides take
        the projected area times a level plate's view factor, which is a third too low in a low
        orbit.
    solar_flux : W/m2; by default that of `constants`, as are the next two.
    albedo : the share of sunlight that the planet reflects, 0 to 1.
    planet_ir : the flux that leaves the planet's surface, W/m2.

    Examples
    --------
    >>> cube = extremes(CUBE, 0.24 * 0.9, solar_flux=1370, albedo=0.33, planet_ir=235)
    >>> round(cube.highest, 1), round(cube.lowest), round(cube.hot.solar, 3)
    (403.6, 202, 46.032)
    """
    facing = check.non_negative("earth_area", earth_area)
    message = _("{name} {value} is more than the whole surface: a view factor above 1?")
    check.refuse(facing > body.area, "earth_area", facing, message)
    sunlight = body.absorptivity * flux_or("solar_flux", solar_flux, constants.solar_flux)
    reflected = check.fraction("albedo", constants.earth_albedo if albedo is None else albedo)
    infrared = body.emissivity * flux_or("planet_ir", planet_ir, constants.earth_infrared) * facing

    def balance(light: Values, power: Values) -> Balance:
        loads = (light * body.projected_area, light * reflected * facing, infrared, power)
        total = sum(loads)
        kelvin = equilibrium_temperature(total, body.emissivity * body.area, constants=constants)
        return Balance(*(plain(term.copy()) for term in np.broadcast_arrays(*loads, total, kelvin)))

    hot, cold = balance(sunlight, body.hot_power), balance(0 * sunlight, body.cold_power)
    return Extremes(hot, cold, hot.temperature, cold.temperature)


def burst(
    power: float, duration: float, period: float, *, start: float = 0.0, steps: int = 360
) -> Array:
    r"""The heat of a unit that runs once in each period: its mean in each equal step, in W [1]_.

    .. math:: \bar Q = Q_{on} \, t_{on} / P

    A step in which the unit switches gets its share, so that no energy is lost to rounding.

    Parameters
    ----------
    power : while it runs, W.
    duration : how long it runs, s.
    period : s.
    start : when it switches on, s. A burst may run over the end of the period.
    steps : into how many parts the period is divided.

    Examples
    --------
    >>> burst(30, 1500, 4000, start=3000, steps=4).tolist()
    [15.0, 0.0, 0.0, 30.0]
    """
    watts = check.single("power", check.non_negative("power", power))
    cycle = check.single("period", check.positive("period", period))
    running = check.single("duration", check.non_negative("duration", duration))
    message = _("{name} {value} s is longer than the period: is that in minutes?")
    check.refuse(running > cycle, "duration", running, message)
    count = _count("steps", steps, _MOST_STEPS)
    first = check.single("start", check.number("start", start))
    turns, phase = np.divmod(np.linspace(0, cycle, count + 1) - first, cycle)
    time_on = turns * running + np.minimum(phase, running)
    return np.maximum(watts * np.diff(time_on) * count / cycle, 0)


def transient(
    heat_in: ArrayLike,
    period: float,
    capacity: float,
    emitting_area: float,
    *,
    start_temperature: float,
    orbits: int = 1,
    constants: Constants = MODERN,
) -> History:
    r"""The temperature through time, under a load that repeats on every orbit [1]_.

    .. math:: C \frac{dT}{dt} = Q_{in}(t) - \sigma T^4 \sum_i \varepsilon_i A_i

    Results come at the edges of the load's steps and are good to 0.1 K, however light the body
    or long the steps. Each equilibrium is that of the step which begins there.

    Parameters
    ----------
    heat_in : the load in each of any number of equal steps of one period, W.
    period : s.
    capacity : heat capacity, J/K.
    emitting_area : each outer area times its emissivity, summed; m2.
    start_temperature : K.
    orbits : how many whole periods to follow.

    Examples
    --------
    An hour of light and half an hour of shadow, on 10 kg of aluminium:

    >>> history = transient([72, 72, 12], 5400, 9000, 0.048, start_temperature=293)
    >>> history.temperature.round(1).tolist()
    [293.0, 303.1, 312.6, 309.9]
    """
    cycle = _Cycle(heat_in, period, capacity, emitting_area, constants)
    start = check.temperature("start_temperature", start_temperature)
    turns = _count("orbits", orbits, max(_MOST_STEPS // len(cycle.equilibria), 1))
    return cycle.history(check.single("start_temperature", start), turns)


def periodic_state(
    heat_in: ArrayLike,
    period: float,
    capacity: float,
    emitting_area: float,
    *,
    constants: Constants = MODERN,
) -> History:
    r"""The orbit that :func:`transient` repeats once it has forgotten its start [1]_.

    .. math:: T(t + P) = T(t)

    Parameters
    ----------
    heat_in, period, capacity, emitting_area : as in :func:`transient`.

    Examples
    --------
    >>> periodic_state([72, 72, 12], 5400, 9000, 0.048).temperature.round(1).tolist()
    [367.7, 371.9, 375.7, 367.7]
    """
    cycle = _Cycle(heat_in, period, capacity, emitting_area, constants)

    def drift(start: float) -> float:
        return float(cycle.history(start, 1).temperature[-1]) - start

    # No orbit that repeats can leave the range of its equilibria.
    start = brentq(drift, max(min(cycle.equilibria) - 1, 0), max(cycle.equilibria) + 1, xtol=1e-6)
    return cycle.history(start, 1)


class _Cycle:
    """A body under a load that is constant within each step of a period."""

    def __init__(
        self,
        heat_in: ArrayLike,
        period: float,
        capacity: float,
        emitting_area: float,
        constants: Constants,
    ) -> None:
        loads = np.atleast_1d(check.non_negative("heat_in", heat_in))
        if loads.ndim > 1 or not loads.size:
            message = _("heat_in has shape {shape}: give one total for each step of the period")
            raise ValueError(message.format(shape=loads.shape))
        area = check.single("emitting_area", check.positive("emitting_area", emitting_area))
        self.equilibria: Sequence[float] = equilibrium_temperature(
            loads, area, constants=constants
        ).tolist()
        self._step = check.single("period", check.positive("period", period)) / loads.size
        joules_per_kelvin = check.single("capacity", check.positive("capacity", capacity))
        self._cooling = constants.sigma * area / joules_per_kelvin

    def history(self, start: float, orbits: int) -> History:
        kelvin = np.fromiter(self._follow(start, orbits), float)
        time = self._step * np.arange(kelvin.size, dtype=float)
        return History(time, kelvin, np.resize(self.equilibria, kelvin.size))

    def _follow(self, kelvin: float, orbits: int) -> Iterator[float]:
        yield kelvin
        for _orbit in range(orbits):
            for goal in self.equilibria:
                kelvin = self._relax(kelvin, goal)
                yield kelvin

    def _relax(self, kelvin: float, goal: float) -> float:
        # T^4 - goal^4 has the factor T - goal, so the gap decays exponentially at a rate that
        # changes slowly. With the rate taken at mid-step, the goal can never be overshot.
        left = self._step
        while left > 0 and abs(kelvin - goal) > 1e-9:
            rate = self._cooling * (kelvin + goal) * (kelvin**2 + goal**2)
            step = min(left, 0.02 / rate)
            middle = goal + (kelvin - goal) * math.exp(-rate * step / 2)
            rate = self._cooling * (middle + goal) * (middle**2 + goal**2)
            kelvin = goal + (kelvin - goal) * math.exp(-rate * step)
            left -= step
        return kelvin


def _count(name: str, value: int, most: int) -> int:
    number = check.single(name, check.positive(name, value))
    if number % 1 or number > most:
        message = _("{name} {value:g} is not a whole number up to {most}: a time in seconds?")
        raise ValueError(message.format(name=name, value=number, most=most))
    return int(number)
