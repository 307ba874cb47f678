"""Many runs at once: their shapes, and their random numbers."""

from __future__ import annotations

import math
from enum import IntEnum

import numpy as np
from numpy.typing import ArrayLike

from coursekit._checks import Array
from coursekit.attitude._arguments import whole
from coursekit.i18n import gettext as _

Shape = tuple[int, ...]


class Stream(IntEnum):
    """One seed gives each of these its own, independent numbers."""

    START = 0
    INTERNAL_FLUX = 1
    SENSORS = 2
    HYPOTHESES = 3


def common(**shapes: Shape) -> Shape:
    """The shape of the runs that several arguments describe between them."""
    try:
        return np.broadcast_shapes(*shapes.values())
    except ValueError:
        listed = ", ".join(f"{name} {shape}" for name, shape in shapes.items())
        message = _("the numbers of runs do not agree: {shapes}")
        raise ValueError(message.format(shapes=listed)) from None


def columns(array: Array, runs: Shape) -> Array:
    """From (..., components) to (components, a column for each run)."""
    size = array.shape[-1]
    return np.broadcast_to(array, (*runs, size)).reshape(-1, size).T.copy()


def spread(history: Array, runs: Shape) -> Array:
    """A view of a history (steps, ..., components) as (steps, *runs, components)."""
    padded = np.expand_dims(history, tuple(range(1, len(runs) + 3 - history.ndim)))
    return np.broadcast_to(padded, (len(history), *runs, history.shape[-1]))


def seeds(seed: ArrayLike, runs: Shape) -> list[int]:
    """A seed for each run: those given, or counting up from a single one."""
    if np.ndim(seed) == 0:
        start = whole("seed", seed, 0)
        return list(range(start, start + math.prod(runs)))
    return [whole("seed", each, 0) for each in np.broadcast_to(seed, runs).ravel().tolist()]


def normal(seed: ArrayLike, stream: Stream, rows: int, runs: Shape, size: int) -> Array:
    """Standard normal (rows, *runs, size). A run's numbers do not depend on the other runs."""
    draws = [
        np.random.default_rng([each, stream]).standard_normal((rows, size))
        for each in seeds(seed, runs)
    ]
    return np.stack(draws, axis=1).reshape(rows, *runs, size)
