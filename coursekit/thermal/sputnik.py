"""A spherical satellite at one temperature: the lecture's model of Sputnik 1, and its transient.

References
----------
.. [1] V. Lappas, M802 Fundamentals of Satellite Systems & Subsystems, lecture 11, 2023.
.. [2] "Thermal and orbital environment of satellites", chapter 2, sections 1 to 3.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike
from scipy.integrate import odeint
from scipy.optimize import newton

from coursekit import _checks as check
from coursekit._checks import Array, Values, plain
from coursekit._naming import give_name
from coursekit.constants import MODERN, Constants
from coursekit.i18n import N_
from coursekit.i18n import gettext as _
from coursekit.radiation.view_factors import sphere_to_planet
from coursekit.tables import _quantity, _Result

__all__ = [
    "ALTITUDE",
    "SPUTNIK",
    "Balance",
    "History",
    "Sphere",
    "lecture_balance",
    "mean_balance",
    "orbit_balance",
    "periodic_state",
    "shadow_entry_deg",
    "time_constant",
    "transient",
]

ALTITUDE = 227e3
"""The altitude at which the lecture places Sputnik 1, m."""


@dataclass(frozen=True, kw_only=True)
class Sphere(_Result):
    r"""A spherical satellite with one coating and one temperature [1]_.

    .. math:: A = 4\pi r^2, \qquad C = m c

    Any field may be an array, except for :func:`transient`.

    Parameters
    ----------
    radius : m.
    absorptivity : for sunlight, 0 to 1.
    emissivity : in the infrared, where it is also the absorptivity; above 0, up to 1.
    power : heat released inside, W.
    mass : kg.
    specific_heat : mean over the whole satellite, J/kg/K. The default is aluminium's.

    Examples
    --------
    >>> from dataclasses import replace
    >>> white = replace(SPUTNIK, absorptivity=0.2, emissivity=0.95)
    >>> round(white.area, 3), round(white.capacity)
    (1.057, 75240)
    """

    radius: Values = field(metadata=_quantity(N_("Radius"), "m"))
    absorptivity: Values = field(metadata=_quantity(N_("Solar absorptivity")))
    emissivity: Values = field(metadata=_quantity(N_("Infrared emissivity")))
    power: Values = field(metadata=_quantity(N_("Internal heat"), "W"))
    mass: Values = field(metadata=_quantity(N_("Mass"), "kg"))
    specific_heat: Values = field(
        default=900.0, metadata=_quantity(N_("Specific heat"), "J/(kg K)")
    )

    def __post_init__(self) -> None:
        checked = {
            "radius": check.positive("radius", self.radius),
            "absorptivity": check.fraction("absorptivity", self.absorptivity),
            "emissivity": check.fraction("emissivity", self.emissivity, allow_zero=False),
            "power": check.non_negative("power", self.power),
            "mass": check.positive("mass", self.mass),
            "specific_heat": check.positive("specific_heat", self.specific_heat),
        }
        radius, specific_heat = checked["radius"], checked["specific_heat"]
        message = _("{name} {value} m is larger than any satellite of this kind: centimetres?")
        check.doubt(radius > 25, "radius", radius, message)
        message = _("{name} {value} J/(kg K) is far below that of any solid: kJ for J?")
        check.doubt(specific_heat < 10, "specific_heat", specific_heat, message)
        for name, value in checked.items():
            object.__setattr__(self, name, plain(value))

    @property
    def area(self) -> Values:
        """The whole surface, m2."""
        return 4 * np.pi * self.radius**2

    @property
    def capacity(self) -> Values:
        """Heat capacity, J/K."""
        return self.mass * self.specific_heat


SPUTNIK = Sphere(radius=0.29, absorptivity=0.2, emissivity=0.05, power=5.0, mass=83.6)
"""Sputnik 1: the lecture's size, surface and power, and the real mass."""
give_name("SPUTNIK", SPUTNIK)


@dataclass(frozen=True)
class Balance(_Result):
    """The heat that a sphere takes in, in W, and the temperature that radiates it away, in K."""

    solar: Values = field(metadata=_quantity(N_("Sunlight"), "W", ".1f"))
    albedo: Values = field(metadata=_quantity(N_("Albedo"), "W", ".1f"))
    infrared: Values = field(metadata=_quantity(N_("Earth's infrared"), "W", ".1f"))
    internal: Values = field(metadata=_quantity(N_("Internal heat"), "W", ".1f"))
    total: Values = field(metadata=_quantity(N_("Total heat in"), "W", ".1f"))
    temperature: Values = field(metadata=_quantity(N_("Equilibrium temperature"), "K", ".1f"))


@dataclass(frozen=True)
class History(_Result):
    """Arrays over time, in s: the temperature, and the equilibrium that it chases, in K."""

    time: Array = field(metadata=_quantity(N_("Time"), "s", ".0f"))
    temperature: Array = field(metadata=_quantity(N_("Temperature"), "K", ".1f"))
    equilibrium: Array = field(metadata=_quantity(N_("Equilibrium temperature"), "K", ".1f"))


def lecture_balance(
    sphere: Sphere = SPUTNIK, altitude: ArrayLike = ALTITUDE, *, constants: Constants = MODERN
) -> Balance:
    r"""The lecture's hot case: full sunlight, and albedo taken equal to the infrared [1]_.

    .. math:: \alpha S \pi r^2 + 2\,\varepsilon \varphi_E F A + Q_{int} = \varepsilon A \sigma T^4

    The albedo is the lecture's guess, and low for a metal: see :func:`orbit_balance`.

    Parameters
    ----------
    sphere : the satellite.
    altitude : m.

    Examples
    --------
    >>> from coursekit.constants import LECTURE
    >>> round(lecture_balance(constants=LECTURE).temperature)
    411
    """
    solar, _albedo, infrared = _peak_loads(sphere, altitude, constants)
    return _balance(sphere, solar, infrared, infrared, constants)


def shadow_entry_deg(altitude: ArrayLike = ALTITUDE, *, constants: Constants = MODERN) -> Values:
    r"""The angle from noon at which a circular orbit enters the Earth's shadow, in degrees.

    .. math:: \theta_s = 180° - \arcsin\frac{R}{R + h}

    The Sun lies in the orbit's plane and the shadow is a cylinder [2]_.

    Parameters
    ----------
    altitude : m.

    Examples
    --------
    >>> round(shadow_entry_deg(227e3), 1)
    105.1
    """
    radius = constants.earth_radius
    return plain(
        180 - np.degrees(np.arcsin(radius / (radius + check.altitude("altitude", altitude))))
    )


def orbit_balance(
    sphere: Sphere = SPUTNIK,
    altitude: ArrayLike = ALTITUDE,
    angle_deg: ArrayLike = 0.0,
    *,
    constants: Constants = MODERN,
) -> Balance:
    r"""The balance at one point of a circular orbit with the Sun in its plane.

    .. math::
        \alpha S \pi r^2 [\text{lit}] + \alpha a S F A \max(\cos\theta, 0)
        + \varepsilon \varphi_E F A + Q_{int} = \varepsilon A \sigma T^4

    The albedo takes all the ground in view to be as bright as the point straight below [2]_,
    which suits a low orbit. :mod:`coursekit.space.loads` integrates over the ground.

    Parameters
    ----------
    sphere : the satellite.
    altitude : m.
    angle_deg : angle travelled from orbit noon, the point nearest the Sun, in degrees.

    Examples
    --------
    >>> from coursekit.constants import LECTURE
    >>> orbit_balance(angle_deg=[0, 180], constants=LECTURE).temperature.round().tolist()
    [441.0, 238.0]
    """
    angle = check.number("angle_deg", angle_deg)
    solar, albedo, infrared = _peak_loads(sphere, altitude, constants)
    lit = np.abs((angle + 180) % 360 - 180) <= shadow_entry_deg(altitude, constants=constants)
    brightness = np.maximum(np.cos(np.radians(angle)), 0)
    return _balance(sphere, solar * lit, albedo * brightness, infrared, constants)


def mean_balance(
    sphere: Sphere = SPUTNIK, altitude: ArrayLike = ALTITUDE, *, constants: Constants = MODERN
) -> Balance:
    r"""The loads of :func:`orbit_balance` averaged over an orbit: what a heavy sphere feels [2]_.

    .. math::
        \alpha S \pi r^2 \frac{\theta_s}{180°} + \frac{\alpha a S F A}{\pi}
        + \varepsilon \varphi_E F A + Q_{int} = \varepsilon A \sigma T^4

    Parameters
    ----------
    sphere : the satellite.
    altitude : m.

    Examples
    --------
    >>> from coursekit.constants import LECTURE
    >>> round(mean_balance(constants=LECTURE).temperature)
    379
    """
    solar, albedo, infrared = _peak_loads(sphere, altitude, constants)
    lit_share = shadow_entry_deg(altitude, constants=constants) / 180
    return _balance(sphere, solar * lit_share, albedo / np.pi, infrared, constants)


def time_constant(
    sphere: Sphere, temperature: ArrayLike, *, constants: Constants = MODERN
) -> Values:
    r"""The time in which a small departure from equilibrium shrinks by a factor e, in s.

    .. math:: \tau = \frac{m c}{4 \varepsilon A \sigma T^3}

    This is the lecture's heat balance [1]_ linearised about its equilibrium.

    Parameters
    ----------
    sphere : the satellite.
    temperature : the equilibrium, K.

    Examples
    --------
    >>> round(time_constant(SPUTNIK, 411) / 3600)
    25
    """
    kelvin = check.temperature("temperature", temperature, allow_zero=False)
    return plain(sphere.capacity / (4 * _radiator(sphere, constants) * kelvin**3))


def transient(
    sphere: Sphere = SPUTNIK,
    altitude: float = ALTITUDE,
    *,
    start_temperature: float,
    orbits: float,
    constants: Constants = MODERN,
) -> History:
    r"""The temperature through time under the loads of :func:`orbit_balance`, from orbit noon.

    .. math:: m c \frac{dT}{dt} = Q_{in}(t) - \varepsilon A \sigma T^4

    This is the lecture's equation [1]_. Results are good to 0.1 K. They come about every 3° of
    the orbit, and twice at each edge of the shadow, where the equilibrium jumps.

    Parameters
    ----------
    sphere : the satellite.
    altitude : m.
    start_temperature : K.
    orbits : how many orbits to follow.

    Examples
    --------
    >>> history = transient(start_temperature=293.15, orbits=16)
    >>> round(float(history.time[-1]) / 3600, 1), round(float(history.temperature[-1]))
    (23.7, 330)
    """
    height = check.single("altitude", check.altitude("altitude", altitude))
    start = check.single(
        "start_temperature", check.temperature("start_temperature", start_temperature)
    )
    turns = check.single("orbits", check.positive("orbits", orbits))
    message = _("{name} {value} is more than 10000: a time in seconds?")
    check.refuse(turns > 10_000, "orbits", turns, message)
    sphere = Sphere(**{key: check.single(key, np.asarray(x)) for key, x in vars(sphere).items()})

    solar, albedo, infrared = map(float, _peak_loads(sphere, height, constants))
    radiator, capacity = _radiator(sphere, constants), sphere.capacity
    rate = math.sqrt(constants.earth_mu / (constants.earth_radius + height) ** 3)  # rad/s

    def warming(kelvin: Array, time: float, steady: float) -> float:
        heat_in = steady + albedo * max(math.cos(rate * time), 0.0)
        return (heat_in - radiator * kelvin.item() ** 4) / capacity

    # Each stretch of light or shadow is integrated alone, so that no step straddles an edge.
    entry = math.radians(shadow_entry_deg(height, constants=constants))
    end = math.tau * turns
    crossings = (
        math.tau * n + at for n in range(math.ceil(turns)) for at in (entry, math.tau - entry)
    )
    edges = [0.0, *(angle for angle in crossings if angle < end - 1e-9), end]
    times, temperatures, loads = [], [], []
    for index, (first, last) in enumerate(pairwise(edges)):
        steady = infrared + sphere.power + (0.0 if index % 2 else solar)
        time = np.linspace(first, last, 2 + int(math.degrees(last - first) / 3)) / rate
        path = odeint(warming, start, time, (steady,), rtol=1e-9, hmax=0.5 / rate, mxstep=5000)
        kelvin = path[:, 0]
        start = kelvin[-1]
        times.append(time)
        temperatures.append(kelvin)
        loads.append(steady + albedo * np.maximum(np.cos(rate * time), 0))
    equilibrium = (np.concatenate(loads) / radiator) ** 0.25
    return History(np.concatenate(times), np.concatenate(temperatures), equilibrium)


def periodic_state(
    sphere: Sphere = SPUTNIK, altitude: float = ALTITUDE, *, constants: Constants = MODERN
) -> History:
    r"""The orbit that :func:`transient` repeats once it has forgotten its start.

    .. math:: T(t + P) = T(t)

    The temperature at noon is adjusted until one orbit of the lecture's equation [1]_ returns
    to it, which is much quicker than waiting for a heavy sphere to settle.

    Parameters
    ----------
    sphere : the satellite.
    altitude : m.

    Examples
    --------
    >>> kelvin = periodic_state().temperature
    >>> round(float(kelvin.max() - kelvin.min()), 1)
    1.5
    """

    def one_orbit(start: float) -> History:
        return transient(sphere, altitude, start_temperature=start, orbits=1, constants=constants)

    guess = mean_balance(sphere, altitude, constants=constants).temperature
    noon = newton(lambda at: one_orbit(at).temperature[-1] - at, guess, x1=guess + 1, tol=0.01)
    return one_orbit(noon)


def _radiator(sphere: Sphere, constants: Constants) -> Values:
    """The coefficient of T^4 in the heat radiated, W/K4."""
    return sphere.emissivity * sphere.area * constants.sigma


def _peak_loads(
    sphere: Sphere, altitude: ArrayLike, constants: Constants
) -> tuple[Values, Values, Values]:
    """Sunlight, albedo and infrared absorbed at orbit noon, W."""
    facing_earth = sphere.area * sphere_to_planet(altitude, constants=constants)
    sunlight = sphere.absorptivity * constants.solar_flux
    return (
        sunlight * sphere.area / 4,
        sunlight * constants.earth_albedo * facing_earth,
        sphere.emissivity * constants.earth_infrared * facing_earth,
    )


def _balance(
    sphere: Sphere, solar: Values, albedo: Values, infrared: Values, constants: Constants
) -> Balance:
    total = solar + albedo + infrared + sphere.power
    temperature = (total / _radiator(sphere, constants)) ** 0.25
    terms = np.broadcast_arrays(solar, albedo, infrared, sphere.power, total, temperature)
    return Balance(*(plain(term.copy()) for term in terms))
