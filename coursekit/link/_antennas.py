"""Dishes, and the empty space between them.

References
----------
.. [1] V. Lappas, M802 Fundamentals of Satellite Systems & Subsystems, lecture 11, 2023.
.. [2] G. Maral and M. Bousquet, Satellite Communications Systems.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from coursekit import _checks as check
from coursekit._checks import Values, plain
from coursekit.constants import MODERN, Constants
from coursekit.link import _radio_checks as radio
from coursekit.link._decibels import to_db

__all__ = [
    "beam_width_deg",
    "dish_area",
    "dish_gain_db",
    "free_space_loss_db",
    "pointing_loss_db",
    "wavelength",
]


def wavelength(frequency: ArrayLike, *, constants: Constants = MODERN) -> Values:
    r"""The wavelength of a radio wave in vacuum, in m [1]_.

    .. math:: \lambda = \frac{c}{f}

    Parameters
    ----------
    frequency : Hz.

    Examples
    --------
    >>> round(wavelength(8.4e9), 4)
    0.0357
    """
    return plain(constants.light_speed / radio.frequency("frequency", frequency))


def dish_area(diameter: ArrayLike) -> Values:
    r"""The area of a dish's opening, in m2 [1]_.

    .. math:: A = \frac{\pi D^2}{4}

    Parameters
    ----------
    diameter : m.

    Examples
    --------
    >>> round(dish_area(3.7), 2)
    10.75
    """
    return plain(np.pi * check.positive("diameter", diameter) ** 2 / 4)


def dish_gain_db(
    diameter: ArrayLike,
    frequency: ArrayLike,
    efficiency: ArrayLike,
    *,
    constants: Constants = MODERN,
) -> Values:
    r"""A dish's gain along its axis, in dB over an isotropic antenna (dBi) [1]_.

    .. math:: G = \eta \frac{4 \pi A}{\lambda^2} = \eta \left(\frac{\pi D}{\lambda}\right)^2

    This holds for a dish several wavelengths across, whether it sends or receives.

    Parameters
    ----------
    diameter : m.
    frequency : Hz.
    efficiency : the effective share of the area, above 0 and up to 1; usually 0.5 to 0.7.

    Examples
    --------
    >>> round(dish_gain_db(3.7, 8.4e9, 0.65), 1)
    48.4
    """
    share = check.fraction("efficiency", efficiency, allow_zero=False)
    wave = wavelength(frequency, constants=constants)
    return to_db(share * 4 * np.pi * dish_area(diameter) / wave**2)


def beam_width_deg(
    diameter: ArrayLike, frequency: ArrayLike, *, constants: Constants = MODERN
) -> Values:
    r"""The full width of a dish's beam between its half-power directions, in degrees [2]_.

    .. math:: \theta_{3dB} \approx 70° \, \frac{\lambda}{D}

    The 70° suits a dish several wavelengths across whose feed lights the rim less than the
    centre, as most do. Even lighting would give 59°.

    Parameters
    ----------
    diameter : m.
    frequency : Hz.

    Examples
    --------
    >>> beam_width_deg([3.7, 70], 8.4e9).round(3).tolist()
    [0.675, 0.036]
    """
    wave = wavelength(frequency, constants=constants)
    return plain(70 * wave / check.positive("diameter", diameter))


def pointing_loss_db(error_deg: ArrayLike, beam_width_deg: ArrayLike) -> Values:
    r"""The gain lost by aiming a beam beside its target, in dB [2]_.

    .. math:: L = 12 \left(\frac{\theta}{\theta_{3dB}}\right)^2

    This parabola fits the top of the main lobe: it is good to 0.1 dB up to an error of half
    the beam width. It knows nothing of the nulls and side lobes beyond one beam width.

    Parameters
    ----------
    error_deg : angle between the beam's axis and the target, to either side, in degrees.
    beam_width_deg : full width at half power, in degrees.

    Examples
    --------
    >>> pointing_loss_db(0.25, 0.5)
    3.0
    """
    error = check.angle_deg("error_deg", error_deg, -180, 180)
    return plain(12 * (error / check.positive("beam_width_deg", beam_width_deg)) ** 2)


def free_space_loss_db(
    distance: ArrayLike, frequency: ArrayLike, *, constants: Constants = MODERN
) -> Values:
    r"""Power sent over power received between two isotropic antennas, in dB [1]_.

    .. math:: L = \left(\frac{4 \pi d}{\lambda}\right)^2

    Nothing is absorbed: the wave spreads, and an isotropic antenna collects from an area of
    only :math:`\lambda^2 / 4\pi`. Each antenna must lie in the other's far field.

    Parameters
    ----------
    distance : m. Under 50 km it warns, since that is most often kilometres typed as metres.
    frequency : Hz.

    Examples
    --------
    >>> round(free_space_loss_db(21e12, 8.4e9), 1)
    317.4
    """
    wave = wavelength(frequency, constants=constants)
    return 2 * to_db(4 * np.pi * radio.distance("distance", distance) / wave)
