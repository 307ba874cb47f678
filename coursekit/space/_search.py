"""Finding the stretches over which a smooth function is negative."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from coursekit._checks import Array

_BLOCK = 50_000  # samples evaluated at once, to bound the memory


def negative_stretches(
    function: Callable[[Array], Array], start: float, end: float, step: float
) -> list[tuple[float, float]]:
    """The intervals within start to end where the function is below zero, however short.

    `step` must be well under the distance between the function's turning points.
    """
    # A sample beyond each end lets a dip next to that end show as a minimum.
    times = start + step * np.arange(-1, np.ceil((end - start) / step) + 2)
    blocks = np.array_split(times, 1 + times.size // _BLOCK)
    values = np.concatenate([function(block) for block in blocks])

    # A dip may cross zero between samples, so its very bottom becomes a sample too.
    middle = values[1:-1]
    dips = np.flatnonzero((middle >= 0) & (middle <= values[:-2]) & (middle < values[2:]))
    if dips.size:
        bottoms = _bottoms(function, times[dips], times[dips + 2])
        times, values = np.append(times, bottoms), np.append(values, function(bottoms))
        order = np.argsort(times)
        times, values = times[order], values[order]

    below = values < 0
    changes = np.flatnonzero(below[:-1] != below[1:])
    crossings = _crossings(function, times[changes], times[changes + 1], below[changes])
    edges = np.concatenate([times[:1][below[:1]], crossings, times[-1:][below[-1:]]])
    pairs = np.clip(edges, start, end).reshape(-1, 2).tolist()
    return [(first, last) for first, last in pairs if first < last]


def _bottoms(function: Callable[[Array], Array], low: Array, high: Array) -> Array:
    """The minimum in every bracket at once, by ternary search."""
    for _ in range(30):
        left, right = (2 * low + high) / 3, (low + 2 * high) / 3
        at_left, at_right = function(np.stack([left, right]))
        rising = at_left < at_right
        low, high = np.where(rising, low, left), np.where(rising, right, high)
    return (low + high) / 2


def _crossings(
    function: Callable[[Array], Array], low: Array, high: Array, rising: NDArray[np.bool_]
) -> Array:
    """The zero in every bracket at once, by bisection."""
    for _ in range(24):
        middle = (low + high) / 2
        before = (function(middle) < 0) == rising
        low, high = np.where(before, middle, low), np.where(before, high, middle)
    return (low + high) / 2
