"""The spectrum of a blackbody, where it peaks, and the Sun's spectrum as measured.

References
----------
.. [1] V. Lappas, M802 Fundamentals of Satellite Systems & Subsystems, lecture 11, 2023.
.. [2] J. R. Howell, M. P. Mengüç and R. Siegel, Thermal Radiation Heat Transfer.
.. [3] M. Meftah and others, "SOLAR-ISS: A new reference spectrum based on SOLAR/SOLSPEC
   observations", Astronomy & Astrophysics 611, A1, 2018.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from coursekit import _checks as check
from coursekit import _optional
from coursekit._checks import Array, Values, plain
from coursekit.constants import MODERN, Constants
from coursekit.i18n import N_
from coursekit.i18n import gettext as _
from coursekit.radiation._spectral import doubt_wavelengths, photon_energy, planck_shape
from coursekit.tables import _quantity, _Result

__all__ = [
    "Spectrum",
    "peak_frequency",
    "peak_wavelength",
    "planck",
    "planck_per_hertz",
    "solar_spectrum",
    "temperature_from_peak",
    "wien_from_planck",
]


@dataclass(frozen=True)
class Spectrum(_Result):
    """Arrays of wavelength, in m, and of irradiance, in W/m2 per m; and their integral, in W/m2."""

    wavelength: Array = field(metadata=_quantity(N_("Wavelength"), "m"))
    irradiance: Array = field(metadata=_quantity(N_("Spectral irradiance"), "W/(m² m)"))
    total: float = field(metadata=_quantity(N_("Flux in the measured range"), "W/m²", ".1f"))


def planck(
    wavelength: ArrayLike, temperature: ArrayLike, *, constants: Constants = MODERN
) -> Values:
    r"""Planck's law: what a blackbody emits in all directions, W/m2 per m of wavelength [2]_.

    .. math:: E_{b\lambda} = \frac{2 \pi h c^2}{\lambda^5 \left(e^{h c / \lambda k T} - 1\right)}

    Multiply by 1e-6 for W/m2 per µm. Divide by π for the radiance, which is per steradian.

    Parameters
    ----------
    wavelength : m.
    temperature : K.

    Examples
    --------
    >>> round(planck(10e-6, 300) * 1e-6, 2)
    31.18
    >>> planck(0.1e-6, 3)
    0.0
    """
    metres = check.non_negative("wavelength", wavelength)
    kelvin = check.temperature("temperature", temperature)
    doubt_wavelengths(wavelength=metres)
    h, c, k = constants.planck, constants.light_speed, constants.boltzmann
    shape = planck_shape(photon_energy(metres, kelvin, constants), 5)
    return plain(2 * np.pi * h * c**2 * (k * kelvin / (h * c)) ** 5 * shape)


def planck_per_hertz(
    frequency: ArrayLike, temperature: ArrayLike, *, constants: Constants = MODERN
) -> Values:
    r"""Planck's law by frequency: what a blackbody emits in all directions, W/m2 per Hz [2]_.

    .. math::
        E_{b\nu} = \frac{2 \pi h \nu^3}{c^2 \left(e^{h \nu / k T} - 1\right)}
        = \frac{\lambda^2}{c} E_{b\lambda}

    Parameters
    ----------
    frequency : Hz.
    temperature : K.

    Examples
    --------
    >>> round(planck_per_hertz(30e12, 300) * 1e12, 2)  # W/m2 per THz
    10.39
    """
    hertz = check.non_negative("frequency", frequency)
    kelvin = check.temperature("temperature", temperature)
    highest = np.max(hertz, initial=0)
    message = _("{name} {value} Hz is very low: a wavelength, or terahertz? Write 30 THz as 30e12")
    check.doubt(0 < highest < 1e5, "frequency", highest, message)
    h, c, k = constants.planck, constants.light_speed, constants.boltzmann
    wavelength = c / np.maximum(hertz, 1e-200)  # finite at 0 Hz
    shape = planck_shape(photon_energy(wavelength, kelvin, constants), 3)
    return plain(2 * np.pi * h / c**2 * (k * kelvin / h) ** 3 * shape)


def wien_from_planck(*, constants: Constants = MODERN) -> float:
    r"""Wien's constant as the maximum of Planck's law gives it, m K [2]_.

    .. math:: b = \frac{h c}{k x}, \qquad x = 5 \left(1 - e^{-x}\right) \approx 4.965

    Parameters
    ----------
    constants : supply h, c and k, in SI units.

    Examples
    --------
    >>> round(wien_from_planck() * 1e6, 2)
    2897.77
    """
    return constants.planck * constants.light_speed / (constants.boltzmann * _peak_energy(5))


def peak_wavelength(temperature: ArrayLike, *, constants: Constants = MODERN) -> Values:
    r"""Wien's law: the wavelength at which the emission per metre is greatest, m [1]_.

    .. math:: \lambda_{peak} = \frac{b}{T}

    Parameters
    ----------
    temperature : K.
    constants : b is their ``wien``.

    Examples
    --------
    >>> round(peak_wavelength(300) * 1e6, 2)
    9.66
    """
    return plain(constants.wien / check.temperature("temperature", temperature, allow_zero=False))


def peak_frequency(temperature: ArrayLike, *, constants: Constants = MODERN) -> Values:
    r"""The frequency at which the emission per hertz is greatest, Hz [2]_.

    .. math:: \nu_{peak} = \frac{x k T}{h}, \qquad x = 3 \left(1 - e^{-x}\right) \approx 2.821

    Its wavelength is 1.76 times :func:`peak_wavelength`, because a band one hertz wide spans
    more metres the longer the wave.

    Parameters
    ----------
    temperature : K.

    Examples
    --------
    >>> round(peak_frequency(5772) / 1e12)
    339
    """
    kelvin = check.temperature("temperature", temperature, allow_zero=False)
    return plain(_peak_energy(3) * constants.boltzmann * kelvin / constants.planck)


def temperature_from_peak(wavelength: ArrayLike, *, constants: Constants = MODERN) -> Values:
    r"""The temperature of the blackbody whose emission per metre peaks at a wavelength, K [1]_.

    .. math:: T = \frac{b}{\lambda_{peak}}

    Parameters
    ----------
    wavelength : m.
    constants : b is their ``wien``.

    Examples
    --------
    >>> round(temperature_from_peak(0.5e-6))
    5796
    """
    metres = check.positive("wavelength", wavelength)
    doubt_wavelengths(wavelength=metres)
    return plain(constants.wien / metres)


def solar_spectrum(resolution: float | None = None) -> Spectrum:
    r"""Sunlight above the atmosphere at one astronomical unit, as measured up to 3 µm [3]_.

    .. math::
        S_\lambda \approx \left(\frac{r_{Sun}}{1\,\text{au}}\right)^2 E_{b\lambda}(5772\,\text{K})

    The right side is the blackbody to compare it with. The data come from the ``ht`` package.
    Their total falls short of the solar constant, since about 2 % of sunlight lies beyond 3 µm.

    Parameters
    ----------
    resolution : m. Average over equal bands of about this width, which smooths the absorption
        lines and keeps the total. Without it, all 48,580 points are returned.

    Examples
    --------
    >>> sun = solar_spectrum(resolution=10e-9)
    >>> len(sun.wavelength), round(sun.total, 1)
    (300, 1344.8)
    """
    wavelength, irradiance = _measured_sunlight()
    steps = np.diff(wavelength) * (irradiance[:-1] + irradiance[1:]) / 2
    below = np.concatenate([[0], np.cumsum(steps)])
    total = float(below[-1])
    if resolution is None:
        return Spectrum(wavelength.copy(), irradiance.copy(), total)

    width = check.single("resolution", check.positive("resolution", resolution))
    message = _("{name} {value} m is outside 1 nm to 3 µm: nanometres? Write 10 nm as 10e-9")
    check.refuse(not 0.999e-9 < width <= 3e-6, "resolution", width, message)
    edges = np.linspace(wavelength[0], wavelength[-1], round(np.ptp(wavelength) / width) + 1)
    means = np.diff(np.interp(edges, wavelength, below)) / np.diff(edges)
    return Spectrum((edges[:-1] + edges[1:]) / 2, means, total)


@cache
def _measured_sunlight() -> tuple[Array, Array]:
    ht = _optional.require("ht")  # slow to import, and needed only here
    wavelength, irradiance, _uncertainty = ht.solar_spectrum()
    return wavelength, irradiance


@cache
def _peak_energy(power: int) -> float:
    """Where x^power / (e^x - 1) is greatest: the root of x = power (1 - e^-x)."""
    x = float(power)
    for _step in range(30):  # each step cuts the error to a fifth or less
        x = -power * float(np.expm1(-x))
    return x
