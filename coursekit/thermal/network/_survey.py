"""A look at the loads before a run, so that no step passes over a jump or a pulse."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from coursekit._checks import Array
from coursekit.thermal.network._equations import Equations
from coursekit.thermal.network._parts import Varying
from coursekit.thermal.network._schedule import Schedule

_SPACING = 5.0  # s
_FEWEST_SAMPLES, _MOST_SAMPLES = 200, 200_000


def margin(time: float) -> float:
    """How far from a jump a load must be read, to be on a known side of it despite rounding."""
    return 1e-10 * max(time, 1.0)


class Survey:
    """Samples of each function of time from 0 to `end`, and the `stops` between their jumps."""

    def __init__(self, equations: Equations, end: float, resolution: float | None) -> None:
        count = min(max(math.ceil(end / _SPACING), _FEWEST_SAMPLES), _MOST_SAMPLES)
        if resolution:
            count = max(math.ceil(end / resolution), 2)
        self._functions = equations.functions
        self.times = np.linspace(0, end, count + 1 if equations.functions else 2)
        self.samples = np.empty((len(self.times), len(equations.functions)))
        jumps: list[float] = []
        for column, function in enumerate(equations.functions):
            if isinstance(function, Schedule):
                self.samples[:, column] = function(self.times)
                jumps.extend(function._stops(end, end / count))
            else:
                self.samples[:, column] = [function(time) for time in self.times.tolist()]
                jumps.extend(_find_jumps(function, self.times, self.samples[:, column]))
        self.stops = [0.0]
        for time in sorted(jumps):
            if self.stops[-1] + 4 * margin(time) < time < end - 4 * margin(end):
                self.stops.append(float(time))
        self.stops.append(end)

    def means(self) -> Array:
        """Each function's mean. Samples alone would make too much of a brief pulse, or nothing."""
        edges = np.union1d(self.times, self.stops)
        middles, widths = (edges[:-1] + edges[1:]) / 2, np.diff(edges)
        return np.array(
            [
                widths
                @ (item(middles) if isinstance(item, Schedule) else [*map(item, middles.tolist())])
                for item in self._functions
            ]
        ) / float(edges[-1])

    def within(self, start: float, end: float) -> tuple[Array, Array]:
        """The samples' times and values that lie clearly between two times."""
        first, last = self.times.searchsorted([start + margin(start), end - margin(end)])
        return self.times[first:last], self.samples[first:last]


def _find_jumps(function: Varying, times: Array, values: Array) -> Iterator[float]:
    """Bisect each interval whose change is unlike a neighbour's. Only a jump survives halving."""
    changes = np.diff(values)
    bends = abs(np.diff(changes, prepend=0, append=0))
    odd = np.maximum(bends[:-1], bends[1:]) > abs(changes) / 2
    for index in np.flatnonzero(odd & (abs(changes) > 1e-9 * abs(values).max())):
        early, late = times[index : index + 2].tolist()
        before, after = values[index : index + 2]
        while abs(after - before) > abs(changes[index]) / 4:
            if late - early < margin(late) / 100:
                yield late
                break
            middle = (early + late) / 2
            value = function(middle)
            if abs(value - before) > abs(after - value):
                late, after = middle, value
            else:
                early, before = middle, value
