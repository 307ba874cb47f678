"""What a run leaves behind: temperatures at the times asked for, extremes and integrals."""

from __future__ import annotations

import numpy as np

from coursekit._checks import Array
from coursekit.thermal.network._equations import Equations, Point


class Totals:
    """Integrals over time, with the weights of the method itself, so that energy adds up."""

    def __init__(self, point: Point) -> None:
        self.duration = 0.0
        self.temperature = np.zeros_like(point.temperature)
        self.fourth_power = np.zeros_like(point.fourth_power)
        self.duty = np.zeros_like(point.duty)
        self.device_heat = np.zeros_like(point.device_heat)
        self.load = np.zeros_like(point.load)

    def add(self, point: Point, seconds: float) -> None:
        self.duration += seconds
        self.temperature += seconds * point.temperature
        self.fourth_power += seconds * point.fourth_power
        self.duty += seconds * point.duty
        self.device_heat += seconds * point.device_heat
        self.load += seconds * point.load


class Track:
    def __init__(self, equations: Equations, times: Array, first: Point) -> None:
        self._equations = equations
        self.times = times
        self.first = self.last = first
        self.temperature = np.empty((len(times), equations.total))
        self.melted = np.empty((len(times), len(equations.melting)))
        self.duty = np.empty((len(times), len(equations.heaters)))
        self.filled = 0
        self.lowest, self.highest = first.temperature.copy(), first.temperature.copy()
        self.totals = Totals(first)
        self.switches = np.zeros(len(equations.heaters), int)
        self.steps = 0
        self._duties = [(0.0, first.duty)]

    def note_duty(self, time: float, duty: Array) -> None:
        """Take in the thermostats' states from this time on."""
        if (switched := duty != self._duties[-1][1]).any():
            self.switches += switched
            self._duties.append((time, duty))

    def switching(self) -> tuple[Array, Array]:
        """The ends of the spells between switches, and the thermostats' states in each."""
        starts, duties = zip(*self._duties, strict=True)
        return np.array([*starts, self.times[-1]]), np.array(duties)

    def due(self, time: float) -> Array:
        """The times asked for, up to this one, that have no row yet."""
        return self.times[self.filled : self.times.searchsorted(time, "right")]

    def write(self, states: Array, duty: Array) -> None:
        """Fill the next rows from the free nodes' states."""
        equations, rows = self._equations, slice(self.filled, self.filled + len(states))
        self.temperature[rows, : equations.size] = equations.temperature_of(states)
        self.melted[rows], self.duty[rows] = equations.melted(states), duty
        self.filled = rows.stop

    def write_point(self, time: float, point: Point) -> None:
        self.write(np.tile(point.state, (len(self.due(time)), 1)), point.duty)
        self.note_extremes(point.temperature)

    def note_extremes(self, temperature: Array) -> None:
        """Take in the temperatures of the first so many nodes."""
        lowest, highest = self.lowest[: len(temperature)], self.highest[: len(temperature)]
        np.minimum(lowest, temperature, out=lowest)
        np.maximum(highest, temperature, out=highest)

    def close(self, last: Point) -> Track:
        equations, self.last = self._equations, last
        times = self.times.tolist() if equations.boundaries_vary else [0.0]
        boundaries = [equations.drive(equations.read(t))[equations.size :].copy() for t in times]
        self.temperature[:, equations.size :] = boundaries
        # A node that nears a boundary at 0 K may pass it by less than the tolerance.
        np.maximum(self.temperature, 0, out=self.temperature)
        self.note_extremes(self.temperature.min(axis=0))
        self.note_extremes(self.temperature.max(axis=0))
        np.maximum(self.lowest, 0, out=self.lowest)
        if not self.totals.duration:
            self.totals.add(last, 1.0)
        return self
