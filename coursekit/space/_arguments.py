"""Checks on the arguments that the Sun, orbits and loads have in common."""

from __future__ import annotations

from collections.abc import Collection

import numpy as np
from numpy.typing import ArrayLike

from coursekit import _checks as check
from coursekit._checks import Array
from coursekit.i18n import gettext as _


def flux_or(name: str, value: ArrayLike | None, default: float) -> Array:
    """A flux, or the default where none is given."""
    return check.non_negative(name, default if value is None else value)


def eccentricity_of(value: ArrayLike) -> Array:
    """The eccentricity of a closed orbit."""
    array = check.non_negative("eccentricity", value)
    message = _("{name} {value} is not that of a closed orbit, which is below 1: a percentage?")
    check.refuse(array >= 1, "eccentricity", array, message)
    return array


def one_of(name: str, value: object, choices: Collection[str]) -> None:
    """Refuse any word but those listed."""
    if not isinstance(value, str) or value not in choices:
        message = _("{name} {value!r} is unknown: choose from {choices}")
        listed = ", ".join(map(repr, choices))
        raise ValueError(message.format(name=name, value=value, choices=listed))


def unit_vectors(name: str, value: ArrayLike) -> Array:
    """Directions of any length, along the last axis, scaled to length 1."""
    array = check.number(name, value)
    if array.shape[-1:] != (3,):
        message = _("{name} has shape {shape}: a direction takes three numbers, such as (0, 0, -1)")
        raise ValueError(message.format(name=name, shape=array.shape))
    length = np.hypot.reduce(array, axis=-1, keepdims=True)
    message = _("{name} has length 0 and points nowhere: give a direction, such as (0, 0, -1)")
    check.refuse(length == 0, name, length, message)
    return array / length
