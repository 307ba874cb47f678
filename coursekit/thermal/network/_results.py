"""Solutions of a network: temperatures by name, and the tables that an engineer reads."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property
from itertools import chain
from os import PathLike
from typing import Any, TypeAlias, TypeVar

import numpy as np

from coursekit import _checks as check
from coursekit._checks import Array
from coursekit.constants import ZERO_CELSIUS
from coursekit.i18n import gettext as _
from coursekit.tables import Table
from coursekit.thermal.limits import Limits
from coursekit.thermal.network._accounts import Accounts, EnergyBalance, HeaterUse
from coursekit.thermal.network._builder import find
from coursekit.thermal.network._equations import Equations, Point
from coursekit.thermal.network._export import write_csv
from coursekit.thermal.network._parts import Name
from coursekit.thermal.network._track import Totals, Track

Range: TypeAlias = Limits | tuple[float, float]
Value = TypeVar("Value")

_ROWS_SHOWN = 40


class _ByName(Mapping[Name, Value]):
    """The last axis of an array, by node."""

    __eq__, __hash__ = object.__eq__, object.__hash__

    def __init__(self, equations: Equations, values: Array) -> None:
        self._equations, self._values = equations, values

    def _node(self, name: Name) -> int:
        return int(self._equations.place[find(self._equations.index, name)])

    def __getitem__(self, name: Name) -> Any:
        return check.plain(self._values[..., self._node(name)].copy())

    def __contains__(self, name: object) -> bool:
        return name in self._equations.index

    def __iter__(self) -> Iterator[Name]:
        return iter(self._equations.index)

    def __len__(self) -> int:
        return self._equations.total

    def __repr__(self) -> str:
        return repr(dict(self))


class _Solution(_ByName[Value]):
    lowest: Mapping[Name, float]
    highest: Mapping[Name, float]
    _accounts: Accounts

    def _table(self, names: list[Name]) -> Table:
        raise NotImplementedError

    def table(self, names: Iterable[Name] | None = None) -> Table:
        """The temperatures of the nodes named, or of all but the boundaries, in °C."""
        if isinstance(names, str):
            names = [names]
        return self._table(self._free_names if names is None else list(names))

    @cached_property
    def _free_names(self) -> list[Name]:
        return self._equations.names()[: self._equations.size]

    def _shown(self) -> Table:
        table = self._table(self._free_names[:_ROWS_SHOWN])
        if len(self._free_names) > _ROWS_SHOWN:
            table.rows.append(["…"] * len(table.header))
        return table

    def __repr__(self) -> str:
        return repr(self._shown())

    def _repr_html_(self) -> str:
        return self._shown()._repr_html_()

    def flow(self, a: Name, b: Name) -> float:
        """The net W from a to b through all their links; for a run, its mean from t = 0.

        For a fluid it is the heat that the node downstream gains, and for a Peltier element the
        heat taken from its cold side.
        """
        return self._accounts.between(self._node(a), self._node(b))

    def flows(self, node: Name | None = None) -> Table:
        """The heat through each link, or each of one node's, as in :meth:`flow`; largest first."""
        if node is not None:
            self._node(node)
        rows = [row for row in self._accounts.net_flows() if node is None or node in row[:2]]
        rows.sort(key=lambda row: -round(abs(row[3]), 2))
        return Table(
            [_("From"), _("To"), _("Link"), _("Heat (W)")],
            [(str(a), str(b), _(kind), watts) for a, b, kind, watts in rows],
            ["", "", "", ".2f"],
        )

    @property
    def heaters(self) -> Mapping[Name, HeaterUse]:
        """What each thermostat's heater did, by its name."""
        return self._accounts.heaters

    @property
    def balance(self) -> EnergyBalance:
        """The energy balance of all the nodes together."""
        return self._accounts.balance

    def _margins(
        self, limits: Mapping[Any, Range]
    ) -> list[tuple[Name, float, float, float, float]]:
        """For each node its name, lower limit, lowest, highest and upper limit."""
        if not isinstance(limits, Mapping):
            raise ValueError(_('limits go by node, as in {"battery": (273, 293)}'))
        rows = []
        for name, allowed in limits.items():
            pair = (allowed.lowest, allowed.highest) if isinstance(allowed, Limits) else allowed
            ends = check.temperature(f"limits ({name!r})", pair)
            if ends.shape != (2,) or ends[0] > ends[1]:
                message = _(
                    "the limits of {name!r} must be (lowest, highest) in kelvin, not {pair}"
                )
                raise ValueError(message.format(name=name, pair=pair))
            message = _("{name} {value} K is very cold for this node: Celsius? Add 273.15")
            is_odd = ends[1] < min(130, self.lowest[name] / 2)
            check.doubt(is_odd, f"limits ({name!r})", ends[1], message)
            low, high = ends.tolist()
            rows.append((name, low, self.lowest[name], self.highest[name], high))
        return rows

    def margin(self, limits: Mapping[Any, Range]) -> float:
        """The least of the margins in :meth:`margins`, K; negative where a limit is broken."""
        rows = self._margins(limits)
        return min((min(row[2] - row[1], row[4] - row[3]) for row in rows), default=np.inf)

    def margins(self, limits: Mapping[Any, Range]) -> Table:
        """How far each node stays from its limits.

        Parameters
        ----------
        limits : by node, ``(lowest, highest)`` in K, or an entry of ``thermal.limits``.
        """
        header = [_("Node"), _("Limits (°C)"), _("Lowest (°C)"), _("Highest (°C)")]
        header += [_("Cold margin (K)"), _("Hot margin (K)"), _("Within limits")]
        rows = [
            (
                str(name),
                f"{low - ZERO_CELSIUS:.4g} … {high - ZERO_CELSIUS:.4g}",
                *(coldest - ZERO_CELSIUS, hottest - ZERO_CELSIUS),
                *(coldest - low, high - hottest),
                low <= coldest and hottest <= high,
            )
            for name, low, coldest, hottest, high in self._margins(limits)
        ]
        return Table(header, rows, ["", "", ".1f", ".1f", "+.1f", "+.1f", ""])


class Steady(_Solution[float]):
    """A steady state: ``result[name]`` is a node's temperature in K.

    It shows as a table, and has :meth:`flows`, :attr:`balance`, :attr:`heaters`,
    :meth:`margins` and :meth:`to_csv`.
    """

    def __init__(self, equations: Equations, point: Point) -> None:
        super().__init__(equations, point.temperature)
        self.lowest = self.highest = _ByName(equations, point.temperature)
        totals = Totals(point)
        totals.add(point, 1.0)
        self._accounts = Accounts(
            equations, totals, np.zeros(equations.size), [0] * len(point.duty)
        )

    def _table(self, names: list[Name]) -> Table:
        rows = [(str(name), self[name], self[name] - ZERO_CELSIUS) for name in names]
        return Table([_("Node"), "T (K)", "T (°C)"], rows, ["", ".1f", ".1f"])

    def to_csv(self, path: str | PathLike[str], *, overwrite: bool = False) -> None:
        """Write a row for each node, with its temperature in K."""
        write_csv(path, [("node", "temperature (K)"), *self.items()], overwrite)


class History(_Solution[Array]):
    """A run: ``result[name]`` is a node's temperature in K at each of `times`.

    It shows as a table, and has :meth:`flows`, :attr:`balance`, :attr:`heaters`,
    :meth:`margins` and :meth:`to_csv`.

    Attributes
    ----------
    times : s.
    lowest, highest, mean : by node, in K, over the whole run from t = 0, also between `times`.
    drift : the largest change of any node from the start to the end, K.
    steps : how many the solver took.
    """

    def __init__(self, equations: Equations, track: Track) -> None:
        super().__init__(equations, track.temperature)
        self._track = track
        stored = equations.capacity * (track.last.state - track.first.state)
        self._accounts = Accounts(equations, track.totals, stored, track.switches)
        self.times, self.steps = track.times, track.steps
        self.lowest = _ByName(equations, track.lowest)
        self.highest = _ByName(equations, track.highest)
        mean = track.totals.temperature / track.totals.duration
        self.mean: Mapping[Name, float] = _ByName(equations, mean)
        change = (track.last.temperature - track.first.temperature)[: equations.size]
        self.drift = float(abs(change[equations.capacity > 0]).max(initial=0))

    def _table(self, names: list[Name]) -> Table:
        columns = self.lowest, self.mean, self.highest
        rows = [(str(name), *(item[name] - ZERO_CELSIUS for item in columns)) for name in names]
        header = [_("Node"), _("Lowest (°C)"), _("Mean (°C)"), _("Highest (°C)")]
        return Table(header, rows, ["", ".1f", ".1f", ".1f"])

    def heater_power(self, name: Name) -> Array:
        """A heater's power at each of `times`, W."""
        for column, heater in enumerate(self._equations.heaters):
            if heater.name == name:
                return heater.power * self._track.duty[:, column]
        raise ValueError(_("there is no heater {name!r}").format(name=name))

    def melted(self, name: Name) -> Array:
        """The liquid share of a node's phase-change material at each of `times`."""
        columns = np.flatnonzero(self._equations.melting == self._node(name))
        if not columns.size:
            raise ValueError(_("node {name!r} holds nothing that melts").format(name=name))
        return self._track.melted[:, columns[0]].copy()

    def to_csv(self, path: str | PathLike[str], *, overwrite: bool = False) -> None:
        """Write a row for each of `times`, with a column of kelvins for each node."""
        header = ["time (s)", *(f"T {name} (K)" for name in self)]
        columns = zip(self.times.tolist(), self._values, strict=True)
        rows = ([time, *row[self._equations.place].tolist()] for time, row in columns)
        write_csv(path, chain([header], rows), overwrite)
