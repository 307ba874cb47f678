"""Checks that the attitude modules share."""

from __future__ import annotations

from collections.abc import Callable
from numbers import Integral

import numpy as np
from numpy.typing import ArrayLike

from coursekit import _checks as check
from coursekit._checks import Array
from coursekit.i18n import gettext as _

Check = Callable[[str, ArrayLike], Array]


def vectors(name: str, value: ArrayLike, size: int = 3, each: Check = check.number) -> Array:
    """So many components, along the last axis."""
    array = each(name, value)
    if array.shape[-1:] != (size,):
        message = _("{name} has shape {shape}: it takes {size} numbers along its last axis")
        raise ValueError(message.format(name=name, shape=array.shape, size=size))
    return array


def triple(name: str, value: ArrayLike, each: Check = check.number) -> tuple[float, float, float]:
    """One number for each body axis."""
    array = each(name, value)
    if array.shape != (3,):
        raise ValueError(_("{name} takes three numbers, one for each axis").format(name=name))
    return array[0].item(), array[1].item(), array[2].item()


def quaternions(name: str, value: ArrayLike) -> Array:
    """Unit quaternions; those printed to a few figures are scaled to length 1."""
    array = vectors(name, value, 4)
    length = np.linalg.norm(array, axis=-1, keepdims=True)
    message = _("{name} has length {value}, and a rotation has 1: divide it by its length")
    check.refuse(abs(length - 1) > 0.01, name, length, message)
    return array / length


def rates(name: str, value: ArrayLike) -> Array:
    """Angular velocities, in rad/s."""
    array = vectors(name, value)
    message = _("{name} {value} rad/s is a very fast tumble: degrees? Use np.radians")
    check.doubt(abs(array) >= 1, name, array, message)
    return array


def whole(name: str, value: object, least: int = 1) -> int:
    """A count."""
    if not isinstance(value, Integral) or int(value) < least:
        message = _("{name} {value!r} must be a whole number, {least} or more")
        raise ValueError(message.format(name=name, value=value, least=least))
    return int(value)


def settle(instance: object, **checks: Check) -> None:
    """Check fields of a frozen dataclass that take one number each, and store them as floats."""
    for name, each in checks.items():
        value = check.single(name, each(name, getattr(instance, name)))
        object.__setattr__(instance, name, value)


def switches(instance: object, *names: str) -> None:
    """Store fields of a frozen dataclass as plain booleans: JSON cannot hold NumPy's."""
    for name in names:
        object.__setattr__(instance, name, bool(getattr(instance, name)))


def of_kind(name: str, value: object, kind: type) -> None:
    """An instance of this class."""
    if not isinstance(value, kind):
        message = _("{name} {value!r} is of the wrong kind: give {kind}(...)")
        raise ValueError(message.format(name=name, value=value, kind=kind.__name__))


def same_steps(name: str, history: Array, time: Array) -> None:
    """A history has a row for each moment."""
    if history.ndim < 2 or len(history) != len(time):
        message = _("{name} has shape {shape}, but there are {steps} steps: from another flight?")
        raise ValueError(message.format(name=name, shape=history.shape, steps=len(time)))
