"""Checks on the arguments of the physics functions.

Each takes the argument's name and value, and returns the value as an array of floats. An
impossible value raises ValueError; a possible one that is almost surely in the wrong unit warns.
"""

from __future__ import annotations

import sys
import warnings
from types import FrameType
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from coursekit.i18n import gettext as _

Array: TypeAlias = NDArray[np.float64]
# A plain float where every argument was a scalar, otherwise an array.
Values: TypeAlias = Any


class UnitWarning(UserWarning):
    """A value is possible, but almost surely in the wrong unit."""


def plain(result: ArrayLike) -> Values:
    """Return a scalar result as a Python float, and an array as it is."""
    array = np.asarray(result, dtype=float)
    return float(array) if array.ndim == 0 else array


def refuse(bad: ArrayLike, name: str, values: ArrayLike, message: str) -> None:
    """Raise ValueError where `bad` holds; `message` has {name} and {value} in it."""
    if np.any(bad):
        raise ValueError(_about_first(bad, name, values, message))


def doubt(odd: ArrayLike, name: str, values: ArrayLike, message: str) -> None:
    """Warn where `odd` holds, at the line of the user's code that made the call."""
    if not np.any(odd):
        return
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame and frame.f_globals.get("__name__", "").startswith("coursekit."):
        level, frame = level + 1, frame.f_back
    warnings.warn(_about_first(odd, name, values, message), UnitWarning, stacklevel=level)


def _about_first(where: ArrayLike, name: str, values: ArrayLike, message: str) -> str:
    mask, numbers = np.broadcast_arrays(where, values)
    return message.format(name=name, value=f"{numbers[mask][0]:g}")


def number(name: str, value: ArrayLike, *, allow_infinite: bool = False) -> Array:
    """Any real number."""
    try:
        # NumPy would read "3" as 3, None as NaN and 1+2j as 1.
        if value is None or np.asarray(value).dtype.kind not in "biufO":
            raise TypeError
        array = np.asarray(value, dtype=float)
    except (TypeError, ValueError):
        message = _("{name} {value!r} is not a real number: give the number alone, with no unit")
        raise ValueError(message.format(name=name, value=value)) from None
    refuse(np.isnan(array), name, array, _("{name} is NaN: did an earlier step fail?"))
    if not allow_infinite:
        refuse(np.isinf(array), name, array, _("{name} is infinite: a division by zero?"))
    return array


def single(name: str, values: Array) -> float:
    """One number, for an argument that does not broadcast; wrap another check in it."""
    if values.size != 1:
        message = _("{name} takes one number, not {count}: a decimal comma?")
        raise ValueError(message.format(name=name, count=values.size))
    return values.item()


def non_negative(name: str, value: ArrayLike, *, allow_infinite: bool = False) -> Array:
    """Zero or more."""
    array = number(name, value, allow_infinite=allow_infinite)
    refuse(array < 0, name, array, _("{name} {value} is negative: a wrong sign?"))
    return array


def positive(name: str, value: ArrayLike) -> Array:
    """More than zero."""
    array = non_negative(name, value)
    refuse(array == 0, name, array, _("{name} is 0 and must be positive: a value left unset?"))
    return array


def fraction(name: str, value: ArrayLike, *, allow_zero: bool = True) -> Array:
    """From 0 to 1: an emissivity, an albedo, an efficiency."""
    array = non_negative(name, value) if allow_zero else positive(name, value)
    refuse(array > 1, name, array, _("{name} {value} is above 1: a percentage? Write 30 % as 0.3"))
    return array


def temperature(name: str, value: ArrayLike, *, allow_zero: bool = True) -> Array:
    """An absolute temperature, in kelvin."""
    array = number(name, value)
    message = _("{name} {value} is below absolute zero: Celsius? Add 273.15 for kelvin")
    refuse(array < 0, name, array, message)
    if not allow_zero:
        refuse(array == 0, name, array, _("{name} is 0 K: Celsius? Add 273.15 for kelvin"))
    return array


def altitude(name: str, value: ArrayLike) -> Array:
    """A spacecraft's height above the ground, in metres."""
    array = number(name, value)
    message = _("{name} {value} is below the ground: give the height above the surface, in metres")
    refuse(array < 0, name, array, message)
    # 50,000 takes in the geostationary altitude typed in kilometres.
    message = _("{name} {value} m is far below any orbit: kilometres? Write 500 km as 500e3")
    doubt((array > 0) & (array < 50e3), name, array, message)
    return array


def angle_deg(name: str, value: ArrayLike, lowest: float, highest: float) -> Array:
    """An angle in degrees, within a range."""
    array = number(name, value)
    limits = _("is outside {lowest:g} to {highest:g} degrees: measured from another direction?")
    message = "{name} {value} " + limits.format(lowest=lowest, highest=highest)
    refuse((array < lowest) | (array > highest), name, array, message)
    return array
