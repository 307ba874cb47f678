"""Thermal noise, and the bit errors that it causes.

References
----------
.. [1] V. Lappas, M802 Fundamentals of Satellite Systems & Subsystems, lecture 11, 2023.
.. [2] G. Maral and M. Bousquet, Satellite Communications Systems.
.. [3] J. G. Proakis and M. Salehi, Digital Communications.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import erfc, erfcinv

from coursekit import _checks as check
from coursekit._checks import Values, plain
from coursekit.constants import MODERN, Constants
from coursekit.i18n import gettext as _
from coursekit.link import _radio_checks as radio
from coursekit.link._decibels import from_db, to_db

__all__ = [
    "bit_error_rate",
    "ebn0_db",
    "g_over_t_db",
    "noise_density",
    "noise_power",
    "required_ebn0_db",
]


def noise_density(noise_temperature: ArrayLike, *, constants: Constants = MODERN) -> Values:
    r"""The noise power in each hertz of bandwidth, in W/Hz [2]_.

    .. math:: N_0 = k T

    Parameters
    ----------
    noise_temperature : of the whole system, the sum of sky, air, ground and receiver, K.

    Examples
    --------
    >>> round(to_db(noise_density(290)), 1)
    -204.0
    """
    kelvin = radio.noise_temperature("noise_temperature", noise_temperature)
    return plain(constants.boltzmann * kelvin)


def noise_power(
    noise_temperature: ArrayLike, bandwidth: ArrayLike, *, constants: Constants = MODERN
) -> Values:
    r"""The noise power in a band, in W [1]_.

    .. math:: N = k T B

    The lecture takes the bit rate for the bandwidth, which makes its S/N equal to Eb/N0.

    Parameters
    ----------
    noise_temperature : of the whole system, K.
    bandwidth : Hz.

    Examples
    --------
    >>> from coursekit.constants import LECTURE
    >>> f"{noise_power(4, 160, constants=LECTURE):.3e}"
    '8.832e-21'
    """
    density = noise_density(noise_temperature, constants=constants)
    return plain(density * check.positive("bandwidth", bandwidth))


def g_over_t_db(gain_db: ArrayLike, noise_temperature: ArrayLike) -> Values:
    r"""A receiving station's figure of merit, in dB/K [2]_.

    .. math:: (G/T)_{dB} = G_{dB} - 10 \log_{10} T

    Parameters
    ----------
    gain_db : of the receiving antenna, dBi.
    noise_temperature : of the whole system, K.

    Examples
    --------
    >>> round(g_over_t_db(74.01, 21.12), 1)
    60.8
    """
    kelvin = radio.noise_temperature("noise_temperature", noise_temperature)
    return plain(radio.gain_db("gain_db", gain_db) - to_db(kelvin))


def ebn0_db(
    received_power: ArrayLike,
    noise_temperature: ArrayLike,
    bit_rate: ArrayLike,
    *,
    constants: Constants = MODERN,
) -> Values:
    r"""The energy of one bit over the noise density, in dB [2]_.

    .. math:: \frac{E_b}{N_0} = \frac{C}{k T R_b}

    Parameters
    ----------
    received_power : W.
    noise_temperature : of the whole system, K.
    bit_rate : bit/s.

    Examples
    --------
    >>> round(ebn0_db(40e-20, 4, 160), 1)
    16.6
    """
    energy = radio.power("received_power", received_power) / check.positive("bit_rate", bit_rate)
    return to_db(energy / noise_density(noise_temperature, constants=constants))


def bit_error_rate(ebn0_db: ArrayLike) -> Values:
    r"""The share of bits read wrongly, for uncoded BPSK in white Gaussian noise [3]_.

    .. math:: P_b = \frac{1}{2} \operatorname{erfc} \sqrt{E_b / N_0}

    Parameters
    ----------
    ebn0_db : Eb/N0, dB.

    Examples
    --------
    >>> round(bit_error_rate(4), 7)
    0.0125008
    """
    level = check.number("ebn0_db", ebn0_db, allow_infinite=True)
    # From 29 dB on the rate is below the smallest float, so the cap changes no result.
    return plain(erfc(np.sqrt(from_db(np.minimum(level, 40)))) / 2)


def required_ebn0_db(error_rate: ArrayLike) -> Values:
    r"""The Eb/N0 that uncoded BPSK needs, in dB: the inverse of :func:`bit_error_rate` [3]_.

    .. math:: E_b / N_0 = \left[\operatorname{erfc}^{-1}(2 P_b)\right]^2

    Parameters
    ----------
    error_rate : the share of bits that may be wrong, above 0 and below 0.5.

    Examples
    --------
    >>> round(required_ebn0_db(1e-5), 1)
    9.6
    """
    rate = check.number("error_rate", error_rate)
    message = _(
        "{name} {value} must be above 0 and below 0.5, the rate of pure guessing: "
        "write one error in a million as 1e-6"
    )
    check.refuse((rate <= 0) | (rate >= 0.5), "error_rate", rate, message)
    return to_db(erfcinv(2 * rate) ** 2)
