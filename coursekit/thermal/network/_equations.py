"""A network's heat balance as arrays: the net heat into each node, and its derivative.

Free nodes come first and boundaries last. A free node's `state` is its heat content over its
capacity: the same as its temperature, unless it holds a material that melts.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from scipy.sparse.csgraph import breadth_first_order

from coursekit import _checks as check
from coursekit._checks import Array
from coursekit.thermal.network._linear import Entries, join
from coursekit.thermal.network._parts import Indices, LinkList, Links, Name, Parts, Varying
from coursekit.thermal.network._schedule import Schedule

_NUDGE = 1e-5  # K, for the derivative of a device's law


class Point(NamedTuple):
    """The network at one instant."""

    state: Array
    temperature: Array  # boundaries too
    fourth_power: Array
    load: Array  # W into each free node
    duty: Array  # of each heater, 0 to 1
    device_heat: Array  # W taken and W delivered by each device
    heat: Array  # net W into each free node


class Equations:
    def __init__(self, parts: Parts, sigma: float) -> None:
        self.total = len(parts.index)
        self.size = self.total - len(parts.boundaries)
        is_boundary = np.zeros(self.total, bool)
        is_boundary[list(parts.boundaries)] = True
        order = np.argsort(is_boundary, kind="stable")
        self.place = place = np.argsort(order)  # of each node, in the order of adding
        self.index = parts.index.copy()
        self.capacity = np.array(parts.capacity)[order[: self.size]]
        self.start = np.array(parts.temperature)[order]

        def links(added: LinkList, scale: float = 1.0) -> Links:
            first, second = (place[np.array(end, int)] for end in (added.first, added.second))
            return Links(first, second, scale * np.array(added.strength))

        self.conduction, self.fluid = links(parts.conduction), links(parts.fluid)
        self.radiation = links(parts.radiation, sigma)
        self.devices = [
            item._replace(first=place[item.first], second=place[item.second])
            for item in parts.devices
        ]
        self.heaters = [
            item._replace(node=place[item.node], sensor=place[item.sensor])
            for item in parts.heaters
        ]
        self.melting = place[np.array(list(parts.melts), int)]
        latent_heat, self.melting_point = np.reshape(list(parts.melts.values()), (-1, 2)).T
        self.plateau = latent_heat / self.capacity[self.melting]  # K of state spent in melting

        linear = join(_both_ways(self.conduction), _downstream(self.fluid))
        self._linear_part = self._among_free(linear)
        quartic = _both_ways(self.radiation)
        self._quartic_part = self._among_free(quartic)
        self._quartic = quartic.where(quartic.rows < self.size).matrix(self.size, self.total)
        self._from, self._to, self._gain = self._by_link()
        self._fixed = np.where(is_boundary[order], self.start, np.array(parts.power)[order])
        self._read_functions([(place[node], function) for node, function in parts.varying])

    def _among_free(self, entries: Entries) -> Entries:
        return entries.where((entries.rows < self.size) & (entries.columns < self.size))

    def _by_link(self) -> tuple[Indices, Indices, Array]:
        """The ends of the linear links, and a matrix from their drops to the nodes' gains.

        Taking each drop first keeps rounding from making heat, however strong the link.
        """
        first, second, strength = join(Entries(*self.conduction), Entries(*self.fluid))
        given = Entries(second, np.arange(len(first)), strength)
        taken = Entries(first, given.columns, -strength).where(slice(len(self.conduction.first)))
        gain = join(given, taken)
        return first, second, gain.where(gain.rows < self.size).matrix(self.size, len(first))

    def _read_functions(self, varying: list[tuple[int, Varying]]) -> None:
        self.functions: list[Varying] = []
        columns: dict[int, int] = {}  # a function that many nodes share is called once
        names = self.names() if varying else []
        for node, function in varying:
            if columns.setdefault(id(function), len(columns)) == len(self.functions):
                self.functions.append(_checked(function, names[node], node >= self.size))
        rows = np.array([node for node, _function in varying], int)
        used = np.array([columns[id(function)] for _node, function in varying], int)
        self._fed = Entries(rows, used, np.ones(len(rows))).matrix(self.total, len(columns))
        self.boundaries_vary = any(node >= self.size for node, _function in varying)

    def names(self) -> list[Name]:
        added = list(self.index)
        return [added[node] for node in np.argsort(self.place).tolist()]

    def read(self, time: float) -> Array:
        """The value of each function of time."""
        return np.array([function(time) for function in self.functions])

    def drive(self, values: Array) -> Array:
        """From those values, the free nodes' loads followed by the boundaries' temperatures."""
        return self._fixed + self._fed @ values if len(values) else self._fixed

    def state_at(self, temperature: Array) -> Array:
        """The state of free nodes at these temperatures; solid, at the melting point itself."""
        state = temperature[: self.size].copy()
        state[self.melting] += self.plateau * (state[self.melting] > self.melting_point)
        return state

    def melted(self, state: Array) -> Array:
        """The liquid share of each melting node, along the last axis."""
        return np.clip((state[..., self.melting] - self.melting_point) / self.plateau, 0, 1)

    def temperature_of(self, state: Array) -> Array:
        if not self.melting.size:
            return state
        temperature = state.copy()
        temperature[..., self.melting] -= self.plateau * self.melted(state)
        return temperature

    def point(self, state: Array, drive: Array, duty: Array | None) -> Point:
        """With no `duty`, each heater gives its mean power, which falls across its band."""
        temperature = np.concatenate([self.temperature_of(state), drive[self.size :]])
        # Odd in T, so that a trial value below 0 K is pushed back up.
        fourth_power = temperature * temperature
        fourth_power *= temperature * abs(temperature)
        load = drive[: self.size]
        drops = temperature.take(self._from) - temperature.take(self._to)
        heat = load + self._gain @ drops - self._quartic @ fourth_power
        device_heat = np.empty((len(self.devices), 2))
        for row, (first, second, law, _kind) in zip(device_heat, self.devices, strict=True):
            row[:] = law(float(temperature[first]), float(temperature[second]))
            for node, gain in ((first, -row[0]), (second, row[1])):
                if node < self.size:
                    heat[node] += gain
        if duty is None:
            duty = np.array([min(max(share, 0.0), 1.0) for share in self._demand(temperature)])
        for heater, share in zip(self.heaters, duty.tolist(), strict=True):
            heat[heater.node] += heater.power * share
        return Point(state, temperature, fourth_power, load, duty, device_heat, heat)

    def _demand(self, temperature: Array) -> list[float]:
        return [
            (item.off_above - temperature[item.sensor]) / (item.off_above - item.on_below)
            for item in self.heaters
        ]

    def conductance(self, point: Point, *, mean_heaters: bool) -> Entries:
        """The W/K by which each free node's heat falls as each one's temperature rises."""
        slope = 4 * abs(point.temperature) ** 3
        quartic = self._quartic_part.times(slope[self._quartic_part.columns])
        more: list[tuple[int, int, float]] = []
        for (first, second, law, _kind), now in zip(self.devices, point.device_heat, strict=True):
            a, b = point.temperature[[first, second]].tolist()
            for column, nudged in ((first, law(a + _NUDGE, b)), (second, law(a, b + _NUDGE))):
                more.append((first, column, (nudged[0] - now[0]) / _NUDGE))
                more.append((second, column, (now[1] - nudged[1]) / _NUDGE))
        if mean_heaters:
            more += [
                (item.node, item.sensor, item.power / (item.off_above - item.on_below))
                for item, share in zip(self.heaters, self._demand(point.temperature), strict=True)
                if 0 <= share <= 1
            ]
        more = [entry for entry in more if max(entry[:2]) < self.size]
        extra = [Entries(*map(np.array, zip(*more, strict=True)))] if more else []
        return join(self._linear_part, quartic, *extra)

    def per_state(self, entries: Entries, state: Array) -> Entries:
        """Turn a derivative by temperature into one by state: a melting node stays as it is."""
        if not self.melting.size:
            return entries
        melted = self.melted(state)
        slope = np.ones(self.size)
        slope[self.melting] = (melted == 0) | (melted == 1)
        return entries.times(slope[entries.columns])

    def adrift(self, anchors: Indices) -> Indices:
        """The nodes whose temperature no chain of links ties to one of `anchors`."""
        ends = np.array([item[:2] for item in self.devices], int).reshape(-1, 2)
        devices = Links(ends[:, 0], ends[:, 1], np.ones(len(ends)))
        two_way = map(_both_ways, (self.conduction, self.radiation, devices))
        root = Entries(anchors, np.full(len(anchors), self.total), -np.ones(len(anchors)))
        feels = join(*two_way, _downstream(self.fluid), root)
        graph = feels.where(feels.values < 0).compressed(self.total + 1, self.total + 1).T
        reached = breadth_first_order(graph, self.total, return_predecessors=False)
        return np.setdiff1d(np.arange(self.size), reached)


def _downstream(links: Links) -> Entries:
    """The second end loses in proportion to its excess over the first."""
    first, second, strength = links
    return join(Entries(second, second, strength), Entries(second, first, -strength))


def _both_ways(links: Links) -> Entries:
    return join(_downstream(links), _downstream(Links(links.second, links.first, links.strength)))


def _checked(function: Varying, name: Name, is_boundary: bool) -> Varying:
    """A user's function, made to say where and when it gives something impossible."""
    quantity, judge = ("temperature", check.temperature) if is_boundary else ("power", check.number)
    if isinstance(function, Schedule):
        judge(f"{quantity} ({name!r})", function.values)
        return function
    lowest = 0.0 if is_boundary else -1e300

    def checked(time: float) -> float:
        value = function(time)
        if isinstance(value, float | int) and lowest <= value < math.inf:
            return float(value)
        label = f"{quantity} ({name!r}, t = {time:g} s)"
        return check.single(label, judge(label, value))

    return checked
