"""Where the heat of a solved network went: through each link, from each heater, and in all."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from coursekit._checks import Array
from coursekit.i18n import N_
from coursekit.tables import _quantity, _Result
from coursekit.thermal.network._equations import Equations
from coursekit.thermal.network._parts import Links, Name
from coursekit.thermal.network._track import Totals

CONDUCTION, RADIATION, FLUID = N_("conduction"), N_("radiation"), N_("fluid")


@dataclass(frozen=True)
class EnergyBalance(_Result):
    """Where the heat came from and where it went, in W; for a run, its mean from t = 0.

    The `residual` is the first three less the next three. It would be 0 in exact arithmetic.
    """

    loads: float = field(metadata=_quantity(N_("Loads"), "W", ".2f"))
    heaters: float = field(metadata=_quantity(N_("Heaters"), "W", ".2f"))
    coolers: float = field(metadata=_quantity(N_("Power of Peltier elements"), "W", ".2f"))
    to_boundaries: float = field(metadata=_quantity(N_("Lost to boundaries"), "W", ".2f"))
    to_fluid: float = field(metadata=_quantity(N_("Carried off by fluid"), "W", ".2f"))
    stored: float = field(metadata=_quantity(N_("Stored"), "W", ".2f"))
    residual: float = field(metadata=_quantity(N_("Unaccounted for"), "W", ".3f"))


@dataclass(frozen=True)
class HeaterUse(_Result):
    """What a heater did from t = 0. A steady state counts as one second without a switch."""

    duty_cycle: float = field(metadata=_quantity(N_("Duty cycle"), "", ".0%"))
    mean_power: float = field(metadata=_quantity(N_("Mean power"), "W", ".2f"))
    energy: float = field(metadata=_quantity(N_("Energy"), "J", ".3g"))
    switches: int = field(metadata=_quantity(N_("Switches, on or off")))


class Accounts:
    """The mean powers of a solution, given the J `stored` in each free node."""

    def __init__(
        self, equations: Equations, totals: Totals, stored: Array, switches: Iterable[int]
    ) -> None:
        self._equations, self._totals = equations, totals
        self._stored, self._switches = stored, switches

    @cached_property
    def _flows(self) -> dict[str, Links]:
        """The mean W from the first end of each link to the second, by kind."""
        equations, totals = self._equations, self._totals

        def carried(links: Links, potential: Array) -> Links:
            drop = (potential[links.first] - potential[links.second]) / totals.duration
            return links._replace(strength=links.strength * drop)

        flows = {
            CONDUCTION: carried(equations.conduction, totals.temperature),
            RADIATION: carried(equations.radiation, totals.fourth_power),
            FLUID: carried(equations.fluid, totals.temperature),
        }
        for kind in dict.fromkeys(device.kind for device in equations.devices):
            rows = [row for row, device in enumerate(equations.devices) if device.kind == kind]
            first, second = np.array([equations.devices[row][:2] for row in rows]).T
            flows[kind] = Links(first, second, totals.device_heat[rows, 0] / totals.duration)
        return flows

    def between(self, i: int, j: int) -> float:
        """The net W from node i to node j."""
        return sum(
            float(
                watts[(first == i) & (second == j)].sum()
                - watts[(first == j) & (second == i)].sum()
            )
            for first, second, watts in self._flows.values()
        )

    def net_flows(self) -> list[tuple[Name, Name, str, float]]:
        """Each pair's heat of each kind, in the direction that it takes; a fluid's, downstream."""
        names, summed = self._equations.names(), dict[tuple[int, int, str], float]()
        for kind, links in self._flows.items():
            for i, j, watts in zip(*(column.tolist() for column in links), strict=True):
                key, sign = ((j, i, kind), -1) if j < i and kind != FLUID else ((i, j, kind), 1)
                summed[key] = summed.get(key, 0.0) + sign * watts
        return [
            (names[j], names[i], kind, -watts)
            if watts < -1e-6 and kind != FLUID
            else (names[i], names[j], kind, watts)
            for (i, j, kind), watts in summed.items()
        ]

    def gains(self, node: int) -> tuple[list[tuple[Name, str, float]], list[float]]:
        """The W that a node gains by link, and from its load, its heaters and its store."""
        equations, totals = self._equations, self._totals
        gains = [
            (other, kind, sign * watts)
            for kind in (CONDUCTION, RADIATION, FLUID)
            for first, second, heat in [self._flows[kind]]
            for own, far, sign in [(second, first, 1), (first, second, -1)][: 2 - (kind == FLUID)]
            for other, watts in zip(far[own == node], heat[own == node], strict=True)
        ]
        device_heat = totals.device_heat / totals.duration
        for device, (taken, given) in zip(equations.devices, device_heat, strict=True):
            gains += [(device.second, device.kind, -taken)] if device.first == node else []
            gains += [(device.first, device.kind, given)] if device.second == node else []
        names, summed = equations.names(), dict[tuple[Name, str], float]()
        for other, kind, watts in gains:
            summed[names[other], kind] = summed.get((names[other], kind), 0.0) + float(watts)
        joules = [0.0, 0.0, 0.0]
        if node < equations.size:
            powers = [heater.power * (heater.node == node) for heater in equations.heaters]
            joules = [totals.load[node], float(totals.duty @ powers), -self._stored[node]]
        links = [(*key, watts) for key, watts in summed.items()]
        return links, [float(item / totals.duration) for item in joules]

    @cached_property
    def heaters(self) -> Mapping[Name, HeaterUse]:
        """What each thermostat's heater did, by its name."""
        totals = self._totals
        columns = zip(self._equations.heaters, totals.duty.tolist(), self._switches, strict=True)
        return {
            heater.name: HeaterUse(
                seconds / totals.duration,
                heater.power * seconds / totals.duration,
                heater.power * seconds,
                int(switches),
            )
            for heater, seconds, switches in columns
        }

    @cached_property
    def balance(self) -> EnergyBalance:
        """The energy balance of all the nodes together."""
        equations, totals, size = self._equations, self._totals, self._equations.size
        lost = 0.0
        for first, second, watts in (self._flows[CONDUCTION], self._flows[RADIATION]):
            lost += float(watts[second >= size].sum() - watts[first >= size].sum())
        device_heat = totals.device_heat / totals.duration
        for device, (taken, given) in zip(equations.devices, device_heat.tolist(), strict=True):
            lost += given * bool(device.second >= size) - taken * bool(device.first >= size)
        fluid = self._flows[FLUID]
        heaters = float(sum(use.mean_power for use in self.heaters.values()))
        loads = float(totals.load.sum()) / totals.duration
        gains = loads, heaters, float(np.diff(device_heat).sum())
        to_fluid = 0.0 - float(fluid.strength[fluid.second < size].sum())
        losses = lost, to_fluid, float(self._stored.sum()) / totals.duration
        return EnergyBalance(*gains, *losses, sum(gains) - sum(losses))
