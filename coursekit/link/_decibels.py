"""Ratios of powers, to and from decibels.

References
----------
.. [1] V. Lappas, M802 Fundamentals of Satellite Systems & Subsystems, lecture 11, 2023.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from coursekit import _checks as check
from coursekit._checks import Values, plain
from coursekit.i18n import gettext as _

__all__ = ["from_db", "to_db"]


def to_db(ratio: ArrayLike) -> Values:
    r"""A ratio of two powers in decibels [1]_.

    .. math:: x_{dB} = 10 \log_{10} x

    Parameters
    ----------
    ratio : zero or more; zero gives minus infinity. Watts give dBW, and milliwatts dBm.

    Examples
    --------
    >>> to_db([0.5, 1, 20, 1000]).round(2).tolist()
    [-3.01, 0.0, 13.01, 30.0]
    """
    array = check.number("ratio", ratio)
    check.refuse(array < 0, "ratio", array, _("{name} {value} is negative: already in decibels?"))
    with np.errstate(divide="ignore"):
        return plain(10 * np.log10(array))


def from_db(level_db: ArrayLike) -> Values:
    r"""The ratio of two powers that a level in decibels stands for [1]_.

    .. math:: x = 10^{x_{dB} / 10}

    Parameters
    ----------
    level_db : dB. A level in dBW gives watts, and one in dBm milliwatts.

    Examples
    --------
    >>> f"{from_db(-194.78):.2e}"
    '3.33e-20'
    """
    level = check.number("level_db", level_db, allow_infinite=True)
    message = _("{name} {value} dB is too large to convert: already a ratio?")
    check.refuse(level > 3000, "level_db", level, message)
    return plain(10 ** (level / 10))
