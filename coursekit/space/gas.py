"""The thin, hot air of low orbits, and the little heat that it brings.

Both heat fluxes are for free molecular flow, in which the mean free path is much longer than
the body. By default the molecules give up all the energy that they can.

References
----------
.. [1] NOAA, NASA and USAF, U.S. Standard Atmosphere, 1976. Values taken at second hand.
.. [2] G. A. Bird, Molecular Gas Dynamics and the Direct Simulation of Gas Flows.
.. [3] D. G. Gilmore (editor), Spacecraft Thermal Control Handbook, volume 1, chapter 2.
"""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike
from scipy.constants import atomic_mass
from scipy.interpolate import PchipInterpolator

from coursekit import _checks as check
from coursekit._checks import Values, plain
from coursekit.constants import MODERN, Constants
from coursekit.i18n import N_
from coursekit.i18n import gettext as _
from coursekit.tables import _quantity, _Result

__all__ = [
    "EXOSPHERE_TEMPERATURE",
    "Air",
    "impact_heating",
    "mean_free_path",
    "standard_air",
    "thermal_heating",
]

EXOSPHERE_TEMPERATURE = 1000.0
"""The temperature that the standard atmosphere approaches at great heights, K."""

# Altitude (m), density (kg/m3), temperature (K) and mean molecular mass (u).
_STANDARD = np.array(
    [
        (100e3, 5.604e-7, 195.08, 28.40),
        (110e3, 9.708e-8, 240.00, 27.27),
        (120e3, 2.222e-8, 360.00, 26.20),
        (130e3, 8.152e-9, 469.27, 25.44),
        (150e3, 2.076e-9, 634.39, 24.10),
        (200e3, 2.541e-10, 854.56, 21.30),
        (250e3, 6.073e-11, 941.33, 19.19),
        (300e3, 1.916e-11, 976.01, 17.73),
        (400e3, 2.803e-12, 995.83, 15.98),
        (500e3, 5.215e-13, 999.24, 14.33),
    ]
)
# Density falls almost exponentially, so it is the logarithms that are smooth.
_LOG_PROFILE = PchipInterpolator(_STANDARD[:, 0], np.log(_STANDARD[:, 1:]))


@dataclass(frozen=True)
class Air(_Result):
    """The state of the air at an altitude, in SI units."""

    density: Values = field(metadata=_quantity(N_("Air density"), "kg/m³"))
    temperature: Values = field(metadata=_quantity(N_("Gas temperature"), "K", ".0f"))
    molecular_mass: Values = field(metadata=_quantity(N_("Mean mass of a molecule"), "kg"))
    number_density: Values = field(metadata=_quantity(N_("Molecules per unit volume"), "1/m³"))


def standard_air(altitude: ArrayLike) -> Air:
    r"""The air between 100 and 500 km, interpolated in the standard atmosphere's table [1]_.

    It stands for moderate solar activity. At 400 km the real density may be several times
    higher or lower. The number of molecules in a cubic metre follows from their mean mass:

    .. math:: n = \frac{\rho}{m}

    Parameters
    ----------
    altitude : m, from 100e3 to 500e3.

    Examples
    --------
    >>> air = standard_air(400e3)
    >>> f"{air.density:.4g} kg/m3 at {air.temperature:.0f} K"
    '2.803e-12 kg/m3 at 996 K'
    """
    height = check.number("altitude", altitude)
    message = _(
        "{name} {value} m is outside the table, 100 to 500 km: kilometres? Write 400 km as 400e3"
    )
    outside = (height < _STANDARD[0, 0]) | (height > _STANDARD[-1, 0])
    check.refuse(outside, "altitude", height, message)
    density, temperature, mass_in_u = np.moveaxis(np.exp(_LOG_PROFILE(height)), -1, 0)
    mass = mass_in_u * atomic_mass
    return Air(plain(density), plain(temperature), plain(mass), plain(density / mass))


def mean_free_path(number_density: ArrayLike, diameter: ArrayLike = 3.65e-10) -> Values:
    r"""How far a molecule flies, on average, between collisions with others, m [1]_.

    .. math:: \ell = \frac{1}{\sqrt{2} \pi d^2 n}

    Parameters
    ----------
    number_density : molecules per m3.
    diameter : of a molecule, m. The default is the standard atmosphere's value for air.

    Examples
    --------
    >>> round(mean_free_path(standard_air(400e3).number_density), -3)
    16000.0
    """
    count = check.positive("number_density", number_density)
    _doubt_mass_density(count)
    size = check.positive("diameter", diameter)
    message = _("{name} {value} m is huge for a molecule: nanometres? Write 0.365 nm as 0.365e-9")
    check.doubt(size > 1e-7, "diameter", size, message)
    return plain(1 / (np.sqrt(2) * np.pi * size**2 * count))


def thermal_heating(
    number_density: ArrayLike,
    molecular_mass: ArrayLike,
    gas_temperature: ArrayLike,
    surface_temperature: ArrayLike,
    *,
    constants: Constants = MODERN,
) -> Values:
    r"""The heat that a thin gas brings to a surface at rest in it, W/m2; a loss is negative [2]_.

    Each molecule arrives with 2kT of the gas and leaves with 2kT of the surface. That holds for
    single atoms, such as the oxygen of low orbits; the rotation of nitrogen adds half as much.

    .. math:: q = \frac{n \bar v}{4} \, 2k (T_g - T), \qquad \bar v = \sqrt{\frac{8 k T_g}{\pi m}}

    Parameters
    ----------
    number_density : molecules per m3.
    molecular_mass : of one molecule, kg.
    gas_temperature : K.
    surface_temperature : K.
    constants : Boltzmann's constant.

    Examples
    --------
    >>> air = standard_air(400e3)
    >>> round(thermal_heating(air.number_density, air.molecular_mass, air.temperature, 293.15), 5)
    0.00059
    """
    count = check.non_negative("number_density", number_density)
    _doubt_mass_density(count)
    mass = check.positive("molecular_mass", molecular_mass)
    message = _("{name} {value} kg is huge for a molecule: a molar mass? Write 16 u as 2.66e-26")
    check.doubt(mass > 1e-20, "molecular_mass", mass, message)
    gas = check.temperature("gas_temperature", gas_temperature)
    surface = check.temperature("surface_temperature", surface_temperature)
    k = constants.boltzmann
    hits = count * np.sqrt(8 * k * gas / (np.pi * mass)) / 4
    return plain(hits * 2 * k * (gas - surface))


def impact_heating(
    density: ArrayLike, speed: ArrayLike, accommodation: ArrayLike = 1.0, angle_deg: ArrayLike = 0.0
) -> Values:
    r"""Free molecular heating: the kinetic energy of the air that a surface sweeps up, W/m2 [3]_.

    The defaults give its upper limit: real molecules keep a part of the energy.

    .. math:: q = \frac{1}{2} \alpha_c \rho v^3 \max(\cos\gamma, 0)

    Parameters
    ----------
    density : kg/m3.
    speed : through the air, m/s; far above that of the molecules.
    accommodation : the share of the energy that the surface keeps, 0 to 1; usually 0.6 to 0.8.
    angle_deg : from the velocity to the surface's normal, 0 to 180.

    Examples
    --------
    >>> round(impact_heating(standard_air(400e3).density, 7669), 2)
    0.63
    """
    rho, v = check.non_negative("density", density), check.non_negative("speed", speed)
    message = _("{name} {value} m/s is slower than the molecules: km/s? Write 7.7 km/s as 7.7e3")
    check.doubt((v > 0) & (v < 100), "speed", v, message)
    kept = check.fraction("accommodation", accommodation)
    facing = np.sin(np.radians(90 - check.angle_deg("angle_deg", angle_deg, 0, 180)))
    return plain(kept * rho * v**3 / 2 * np.maximum(facing, 0))


def _doubt_mass_density(count: check.Array) -> None:
    message = _("{name} {value} is very few molecules per m³: kg/m³? Divide by a molecule's mass")
    check.doubt((count > 0) & (count < 10), "number_density", count, message)
