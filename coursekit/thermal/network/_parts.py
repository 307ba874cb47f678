"""What a network is made of, as the solvers see it: nodes are numbers here, not names."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from coursekit._checks import Array
from coursekit.i18n import N_

Name: TypeAlias = Hashable
Indices: TypeAlias = NDArray[np.intp]
Varying: TypeAlias = Callable[[float], float]

OWN_LAW = N_("own law")


class ConvergenceError(RuntimeError):
    """A solver found no answer.

    The message names the node that is furthest from one.
    """


@dataclass
class LinkList:
    """Links of one kind, while the network is being built."""

    first: list[int] = field(default_factory=list)
    second: list[int] = field(default_factory=list)
    strength: list[float] = field(default_factory=list)


class Links(NamedTuple):
    first: Indices
    second: Indices
    strength: Array


class Device(NamedTuple):
    """A link with a law of its own: from its ends' temperatures, heat taken and heat delivered."""

    first: int
    second: int
    law: Callable[[float, float], tuple[float, float]]
    kind: str


class Heater(NamedTuple):
    name: Name
    node: int
    sensor: int
    power: float
    on_below: float
    off_above: float


class Melt(NamedTuple):
    latent_heat: float
    melting_point: float


@dataclass
class Parts:
    """Everything that has been added to a network."""

    index: dict[Name, int] = field(default_factory=dict)
    capacity: list[float] = field(default_factory=list)
    temperature: list[float] = field(default_factory=list)
    power: list[float] = field(default_factory=list)
    boundaries: set[int] = field(default_factory=set)
    # A node's power, or a boundary's temperature.
    varying: list[tuple[int, Varying]] = field(default_factory=list)
    conduction: LinkList = field(default_factory=LinkList)
    radiation: LinkList = field(default_factory=LinkList)
    fluid: LinkList = field(default_factory=LinkList)
    devices: list[Device] = field(default_factory=list)
    heaters: list[Heater] = field(default_factory=list)
    melts: dict[int, Melt] = field(default_factory=dict)
