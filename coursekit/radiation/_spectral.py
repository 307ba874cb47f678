"""What the functions of wavelength share."""

from __future__ import annotations

import numpy as np

from coursekit import _checks as check
from coursekit._checks import Array
from coursekit.constants import Constants
from coursekit.i18n import gettext as _

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(10)


def doubt_wavelengths(**wavelengths: Array) -> None:
    """Warn if every wavelength is a radio wave's; a range that only ends among them is fine."""
    least = {name: np.min(x, where=x > 0, initial=np.inf) for name, x in wavelengths.items()}
    name = min(least, key=least.__getitem__)
    message = _("{name} {value} m is a radio wave: micrometres? Write 10 µm as 10e-6")
    check.doubt(0.1 < least[name] < np.inf, name, least[name], message)


def check_band(shortest: Array, longest: Array) -> None:
    """Refuse a band whose ends are in the wrong order, and doubt one in the wrong unit."""
    message = _("{name} {value} is beyond the band's other end: are the two swapped?")
    check.refuse(shortest > longest, "shortest", shortest, message)
    doubt_wavelengths(shortest=shortest, longest=longest)


def photon_energy(wavelength: Array, kelvin: Array, constants: Constants) -> Array:
    """A photon's energy in units of kT, limited to where Planck's law has long been 0."""
    second_constant = constants.planck * constants.light_speed / constants.boltzmann
    with np.errstate(divide="ignore", over="ignore"):
        return np.clip(second_constant / np.abs(wavelength * kelvin), 1e-300, 1e3)


def planck_shape(x: Array, power: int) -> Array:
    """x^power / (e^x - 1), written with e^-x so that it cannot overflow."""
    return x**power * np.exp(-x) / -np.expm1(-x)


def band_share(first: Array, last: Array, kelvin: Array, constants: Constants) -> Array:
    """The share of a blackbody's emission between two wavelengths, which are not checked."""
    below_first, above_first = _below_and_above(photon_energy(first, kelvin, constants))
    below_last, above_last = _below_and_above(photon_energy(last, kelvin, constants))
    # Subtracting the smaller pair keeps the digits of a band far out in either tail.
    share = np.where(below_first < 0.5, below_last - below_first, above_first - above_last)
    return np.clip(share, 0, 1)


def _below_and_above(energy: Array) -> tuple[Array, Array]:
    """The shares of the emission at wavelengths below and above that of a photon's energy."""
    x, n = energy[..., None], np.arange(1, 21)
    # The series converges fast for energetic photons, and quadrature is exact for the rest.
    y = n * x
    below = np.sum(np.exp(-y) * (((y + 3) * y + 6) * y + 6) / n**4, axis=-1) * 15 / np.pi**4
    above = (x / 2 * planck_shape(x * (_NODES + 1) / 2, 3)) @ _WEIGHTS * 15 / np.pi**4
    energetic = energy > 2
    return np.where(energetic, below, 1 - above), np.where(energetic, 1 - below, above)
