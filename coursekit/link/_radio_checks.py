"""Checks on the arguments that only radio links have."""

from __future__ import annotations

from numpy.typing import ArrayLike

from coursekit import _checks as check
from coursekit._checks import Array
from coursekit.i18n import gettext as _


def frequency(name: str, value: ArrayLike) -> Array:
    """A carrier's frequency, in hertz."""
    array = check.positive(name, value)
    message = _("{name} {value} Hz is far below any space link: GHz or MHz? Write 8.4 GHz as 8.4e9")
    check.doubt(array < 1e6, name, array, message)
    return array


def distance(name: str, value: ArrayLike) -> Array:
    """The length of a radio path, in metres."""
    array = check.positive(name, value)
    # 50,000 takes in the range to a geostationary satellite typed in kilometres.
    message = _("{name} {value} m is far short of any orbit: kilometres? Write 500 km as 500e3")
    check.doubt(array < 50e3, name, array, message)
    return array


def power(name: str, value: ArrayLike) -> Array:
    """A signal's power, in watts."""
    array = check.number(name, value)
    message = _("{name} {value} W is not positive: dBW or dBm? from_db turns dBW into watts")
    check.refuse(array <= 0, name, array, message)
    return array


def noise_temperature(name: str, value: ArrayLike) -> Array:
    """A receiving system's noise temperature, in kelvin; no system is free of noise."""
    return check.temperature(name, value, allow_zero=False)


def gain_db(name: str, value: ArrayLike) -> Array:
    """An antenna's gain, in decibels."""
    array = check.number(name, value)
    message = _("{name} {value} dB is more than any radio antenna gives: a ratio? Use to_db")
    # Past 200 dB the dish would be a billion wavelengths across.
    check.refuse(array > 200, name, array, message)
    check.doubt(array > 100, name, array, message)
    return array


def loss_db(name: str, value: ArrayLike) -> Array:
    """A loss, in decibels."""
    array = check.number(name, value)
    message = _("{name} {value} is negative: losses are subtracted, so write a 3 dB loss as 3")
    check.refuse(array < 0, name, array, message)
    return array
