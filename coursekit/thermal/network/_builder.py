"""Adding nodes and links, with errors that name the node. A refused call adds nothing."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping
from difflib import get_close_matches
from operator import eq
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from coursekit import _checks as check
from coursekit._checks import Array
from coursekit.constants import MODERN, Constants
from coursekit.i18n import gettext as _
from coursekit.radiation.enclosure import exchange_areas
from coursekit.thermal.network._parts import OWN_LAW, Device, LinkList, Name, Parts, Varying

Names: TypeAlias = Name | list[Any]
_Judge: TypeAlias = Callable[[str, ArrayLike], Array]

_ROOM = 293.15
_PLAIN, _MANY = (float, int), (list, range, np.ndarray)
_PASS_ANY_SUCH = (check.non_negative, check.temperature, check.number)


def find(index: Mapping[Name, int], name: Name) -> int:
    """A node's number."""
    try:
        return index[name]
    except (KeyError, TypeError):
        raise unknown(index, name) from None


class UnknownNodeError(KeyError, ValueError):
    """A bad argument to a method, and a missing key to a result."""

    __str__ = ValueError.__str__  # KeyError's would put the message in quotes


def unknown(index: Mapping[Name, int], name: object) -> UnknownNodeError:
    message = _("there is no node {name!r}").format(name=name)
    known = [item for item in index if isinstance(item, str)][:5000]
    for near in get_close_matches(str(name), known, 1):
        message += _(": did you mean {name!r}?").format(name=near)
    return UnknownNodeError(message)


def amount(quantity: str, value: Any, about: object, judge: _Judge = check.non_negative) -> float:
    """One checked number; `about` is the node, or the pair of nodes, that it belongs to."""
    if isinstance(value, _PLAIN) and 0 <= value < 1e300 and judge in _PASS_ANY_SUCH:
        return float(value)  # the usual case, fifty times sooner
    label = f"{quantity} {about!r}" if isinstance(about, tuple) else f"{quantity} ({about!r})"
    return check.single(label, judge(label, value))


def _amounts(
    quantity: str, values: ArrayLike, count: int, about: Iterable[object], judge: _Judge
) -> list[float]:
    """A checked number for each of `count` nodes or links."""
    if np.ndim(values) and np.size(values) != count:
        message = _("{name} has {count} values, but needs one or {wanted}")
        raise ValueError(message.format(name=quantity, count=np.size(values), wanted=count))
    try:
        return np.broadcast_to(judge(quantity, values).ravel(), count).tolist()
    except ValueError:
        each = np.broadcast_to(np.ravel(np.array(values, object)), count)
        return [amount(quantity, *pair, judge) for pair in zip(each, about, strict=True)]


class Builder:
    """The half of :class:`Network` that puts it together."""

    def __init__(self, *, constants: Constants = MODERN) -> None:
        self.constants = constants
        self._parts = Parts()

    @property
    def names(self) -> list[Name]:
        """The nodes and boundaries, in the order in which they were added."""
        return list(self._parts.index)

    def __contains__(self, name: Name) -> bool:
        return name in self._parts.index

    def __repr__(self) -> str:
        parts = self._parts
        links = sum(len(kind.first) for kind in (parts.conduction, parts.radiation, parts.fluid))
        boundaries = len(parts.boundaries)
        counts = f"nodes={len(parts.index) - boundaries}, {boundaries=}"
        return f"<{type(self).__name__}: {counts}, links={links + len(parts.devices)}>"

    def add_node(
        self,
        name: Name,
        capacity: float = 0.0,
        temperature: float = _ROOM,
        power: float | Varying = 0.0,
    ) -> None:
        """Add a part that has one temperature.

        Parameters
        ----------
        name : a string, or a number or tuple such as ``(row, column)``.
        capacity : mass times specific heat, J/K. A node with none is always in balance.
        temperature : at t = 0, K; for a steady solve, only a first guess.
        power : heat released or absorbed in it: W, or a function from seconds to W.
        """
        self._refuse_known(name)
        capacity = amount("capacity", capacity, name)
        temperature = amount("temperature", temperature, name, check.temperature)
        watts = 0.0 if callable(power) else amount("power", power, name, check.number)
        self._add(name, capacity, temperature, watts)
        if callable(power):
            self.add_power(name, power)

    def add_nodes(
        self,
        names: Iterable[Name],
        capacity: ArrayLike = 0.0,
        temperature: ArrayLike = _ROOM,
        power: ArrayLike = 0.0,
    ) -> None:
        """Add many nodes at once, as for a mesh. Each value is one number, or one for each name.

        The methods that link nodes take lists of names in the same way.

        Examples
        --------
        >>> from coursekit.thermal.network import Network
        >>> rod, cells = Network(), list(range(1000))
        >>> rod.add_nodes(cells, capacity=0.5)
        >>> rod.conduct(cells[:-1], cells[1:], 40.0)
        >>> rod
        <Network: nodes=1000, boundaries=0, links=999>
        """
        if callable(power):
            message = _("add_nodes takes fixed powers: add a load that varies with add_power")
            raise ValueError(message)
        parts = self._parts
        names = [names] if isinstance(names, str) else _listed(names)
        try:
            numbers = dict(zip(names, range(len(parts.index), 2**62), strict=False))
        except TypeError:
            numbers = {}
        if len(numbers) < len(names) or not parts.index.keys().isdisjoint(numbers):
            seen = dict(parts.index)
            for name in names:
                self._refuse_known(name, seen)
                seen[name] = 0
        capacities = _amounts("capacity", capacity, len(names), names, check.non_negative)
        temperatures = _amounts("temperature", temperature, len(names), names, check.temperature)
        parts.power += _amounts("power", power, len(names), names, check.number)
        parts.capacity += capacities
        parts.temperature += temperatures
        parts.index |= numbers

    def add_boundary(self, name: Name, temperature: float | Varying) -> None:
        """Add a node whose temperature is given: K, or a function from seconds to K."""
        self._refuse_known(name)
        fixed = 0.0 if callable(temperature) else temperature
        node = self._add(name, 0.0, amount("temperature", fixed, name, check.temperature), 0.0)
        self._parts.boundaries.add(node)
        if callable(temperature):
            self._parts.varying.append((node, temperature))

    def add_power(self, name: Name, power: float | Varying) -> None:
        """Add to a node's load: W, or a function from seconds to W, such as a :func:`pulse`."""
        node = self._free(name)
        if callable(power):
            self._parts.varying.append((node, power))
        else:
            self._parts.power[node] += amount("power", power, name, check.number)

    def conduct(self, a: Names, b: Names, conductance: ArrayLike) -> None:
        """Link two nodes by conduction: Q = G (Ta - Tb), with G = kA/L in W/K.

        Links between the same two nodes add up.
        """
        if not self._link_quickly(self._parts.conduction, a, b, conductance):
            self._link(self._parts.conduction, a, b, conductance=conductance)

    def contact(self, a: Names, b: Names, area: ArrayLike, coefficient: ArrayLike) -> None:
        """Link two nodes through a joint: G = hA, with the area in m2 and h in W/m2/K."""
        self._link(self._parts.conduction, a, b, area=area, coefficient=coefficient)

    def radiate(self, a: Names, b: Names, exchange_area: ArrayLike) -> None:
        """Link two nodes by radiation: Q = σR (Ta⁴ - Tb⁴), with R in m2.

        Towards a black surface such as space, R = εFA. Among grey ones, use :meth:`enclose`.
        """
        if not self._link_quickly(self._parts.radiation, a, b, exchange_area):
            self._link(self._parts.radiation, a, b, exchange_area=exchange_area)

    def flow(self, upstream: Names, downstream: Names, capacity_rate: ArrayLike) -> None:
        """Let a fluid carry heat one way; `capacity_rate` is mass flow times specific heat, W/K.

        The fluid leaves each node at that node's temperature, so only `downstream` feels the link.
        """
        self._link(self._parts.fluid, upstream, downstream, capacity_rate=capacity_rate)

    def enclose(
        self,
        names: Iterable[Name],
        areas: ArrayLike,
        emissivities: ArrayLike,
        view_factors: ArrayLike,
    ) -> None:
        """Link the grey surfaces of an enclosure, reflections included.

        The arguments are those of :func:`coursekit.radiation.enclosure.exchange_areas`, with
        each surface's node in `names`. A node may have several surfaces.
        """
        names = _listed(names)
        nodes = np.array([find(self._parts.index, name) for name in names])
        exchange = exchange_areas(areas, emissivities, view_factors)
        if len(exchange) != len(names):
            message = _("{name} has {count} values, but needs one or {wanted}")
            raise ValueError(message.format(name="areas", count=len(exchange), wanted=len(names)))
        rows, columns = np.nonzero(np.triu(exchange > 0) & (nodes[:, None] != nodes))
        self.radiate([names[i] for i in rows], [names[j] for j in columns], exchange[rows, columns])

    def connect(self, a: Name, b: Name, heat: Callable[[float, float], float]) -> None:
        """Link two nodes by a law of your own: `heat(Ta, Tb)` is the W that go from a to b.

        The law must have no jump, and must hold whichever end is the warmer.
        """
        if not callable(heat):
            message = _("heat {value!r} is not a function: for a fixed conductance, use conduct")
            raise ValueError(message.format(value=heat))

        def law(at_a: float, at_b: float) -> tuple[float, float]:
            value: object = heat(at_a, at_b)
            if isinstance(value, complex):
                message = _(
                    "heat {ends!r} is complex: the law must hold for Ta < Tb too, so use abs"
                )
                raise ValueError(message.format(ends=(a, b)))
            watts = amount("heat", value, (a, b), check.number)
            return watts, watts

        self._add_device(a, b, law, OWN_LAW)

    def _add_device(
        self, a: Name, b: Name, law: Callable[[float, float], tuple[float, float]], kind: str
    ) -> None:
        self._parts.devices.append(Device(*self._ends(a, b), law, kind))

    def _add(self, name: Name, capacity: float, temperature: float, power: float) -> int:
        parts = self._parts
        parts.index[name] = node = len(parts.index)
        parts.capacity.append(capacity)
        parts.temperature.append(temperature)
        parts.power.append(power)
        return node

    def _refuse_known(self, name: Name, index: Mapping[Name, int] | None = None) -> None:
        try:
            is_known = name in (self._parts.index if index is None else index)
        except TypeError:
            message = _("{name!r} cannot name a node: use a string, a number or a tuple")
            raise ValueError(message.format(name=name)) from None
        if is_known:
            raise ValueError(_("there is a node {name!r} already").format(name=name))

    def _free(self, name: Name) -> int:
        node = find(self._parts.index, name)
        if node in self._parts.boundaries:
            message = _("{name!r} is a boundary, whose temperature no heat can change")
            raise ValueError(message.format(name=name))
        return node

    def _ends(self, a: Name, b: Name) -> tuple[int, int]:
        first, second = find(self._parts.index, a), find(self._parts.index, b)
        if first == second:
            raise ValueError(_("node {name!r} is linked to itself").format(name=a))
        return first, second

    def _link_quickly(self, links: LinkList, a: Any, b: Any, strength: Any) -> bool:
        """Add a link that is plainly sound: a mesh made in a loop has tens of thousands."""
        index = self._parts.index
        try:
            first, second = index[a], index[b]
        except (KeyError, TypeError):
            return False
        if first == second or not (isinstance(strength, float) and 0 <= strength < 1e300):
            return False
        links.first.append(first)
        links.second.append(second)
        links.strength.append(strength)
        return True

    def _link(self, links: LinkList, a: Names, b: Names, **factors: ArrayLike) -> None:
        if isinstance(a, _MANY) or isinstance(b, _MANY):
            self._link_many(links, a, b, factors)
            return
        first, second = self._ends(a, b)
        strength = 1.0
        for quantity, value in factors.items():
            strength *= amount(quantity, value, (a, b))
        links.first.append(first)
        links.second.append(second)
        links.strength.append(strength)

    def _link_many(self, links: LinkList, a: Any, b: Any, factors: dict[str, ArrayLike]) -> None:
        count = len(_listed(a if isinstance(a, _MANY) else b))
        a, b = (_listed(end) if isinstance(end, _MANY) else [end] * count for end in (a, b))
        if len(b) != count:
            message = _("{name} has {count} values, but needs one or {wanted}")
            raise ValueError(message.format(name="b", count=len(b), wanted=count))
        try:
            first, second = (list(map(self._parts.index.__getitem__, end)) for end in (a, b))
            is_sound = not any(map(eq, first, second))
        except (KeyError, TypeError):
            is_sound = False
        if not is_sound:
            for pair in zip(a, b, strict=True):
                self._ends(*pair)
        values = [
            _amounts(quantity, value, count, zip(a, b, strict=True), check.non_negative)
            for quantity, value in factors.items()
        ]
        links.first += first
        links.second += second
        links.strength += map(math.prod, zip(*values, strict=True)) if values[1:] else values[0]


def _listed(names: Iterable[Name]) -> list[Any]:
    return names.ravel().tolist() if isinstance(names, np.ndarray) else list(names)
