"""The drawing of a thermal network. One unit of its axes is an inch."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import FancyBboxPatch, Patch, Rectangle
from matplotlib.text import Text

from coursekit import _checks as check
from coursekit._checks import Array
from coursekit.constants import ZERO_CELSIUS
from coursekit.figures import _graph_layout as layout
from coursekit.figures import _style as look
from coursekit.figures._names import label, legend, number, watts
from coursekit.i18n import N_
from coursekit.i18n import gettext as _
from coursekit.thermal.network import History, Steady
from coursekit.thermal.network._accounts import CONDUCTION, FLUID, RADIATION
from coursekit.thermal.network._builder import find
from coursekit.thermal.network._equations import Equations
from coursekit.thermal.network._parts import OWN_LAW, Name

LINKS: dict[str, tuple[str, Any]] = {
    CONDUCTION: (look.INK, "-"),
    RADIATION: (look.RED, (0, (4, 2))),
    FLUID: (look.BLUE, "-"),
    N_("heat pipe"): (look.GREEN, (0, (7, 1.5, 1.5, 1.5))),
    N_("louvre"): (look.PURPLE, (0, (1, 1.2))),
    N_("Peltier element"): (look.SKY, (0, (5, 1.2, 1, 1.2, 1, 1.2))),
    OWN_LAW: (look.GREY, (0, (9, 2))),
}
_STORES, _BALANCES, _GIVEN = N_("node with capacity"), N_("node without capacity"), N_("boundary")
_NODES: dict[str, dict[str, Any]] = {
    _STORES: {"facecolor": look.EARTH, "edgecolor": look.BLUE, "linewidth": 1.2},
    _BALANCES: {"facecolor": "white", "edgecolor": look.GREY, "linewidth": 1.0},
    _GIVEN: {"facecolor": look.PALE, "edgecolor": look.INK, "linewidth": 2.0},
}
_HEATER: dict[str, Any] = {"marker": "^", "ms": 10, "mfc": look.ORANGE, "mec": look.INK, "ls": ""}
_HALF_WIDTH = look.WIDTH / 2 - 0.05
_BORDER, _LANE = 0.26, 0.6  # the frame's thickness, and the room that its links need inside it
_SURROUNDS = 4  # a boundary with this many neighbours is drawn as the frame
_SIDE_BY_SIDE = 0.07


class _Link(NamedTuple):
    a: Name
    b: Name
    kind: str
    heat: float


class Diagram:
    """Some of a network's nodes and the links among them, with a result's numbers if given."""

    def __init__(
        self,
        equations: Equations,
        result: Steady | History | None,
        names: list[Name],
        positions: Mapping[Any, Any],
    ) -> None:
        self._equations, self._result = equations, result
        self._kinds = {name: self._kind(name) for name in names}
        every = (
            _links(equations) if result is None else map(_Link._make, result._accounts.net_flows())
        )
        self._pairs: dict[frozenset[Name], list[_Link]] = {}
        for link in every:
            if link.a in self._kinds and link.b in self._kinds:
                self._pairs.setdefault(frozenset(link[:2]), []).append(link)
        self._frame = self._surrounding(positions)
        self._boxes = [name for name in names if name not in self._frame]
        self.figure: Figure
        self._axes: Axes
        self.figure, self._axes = look.plot(1)
        self._size, self._letters = (9.5, 18) if len(names) <= 12 else (8.5, 13)
        texts = [self._text(self._caption(name), self._size) for name in self._boxes]
        self._halves = np.array([self._half(text) + 0.06 for text in texts])
        self._halves = np.maximum(self._halves, [0.25, 0.15])
        self._points = self._place(positions)
        self._edge = (abs(self._points) + self._halves).max(axis=0) + _LANE
        self._edge[0] = _HALF_WIDTH - _BORDER
        self._keys: dict[str, Artist] = {}
        self._draw_nodes(texts)
        self._draw_links()
        self._finish()

    def _node(self, name: Name) -> int:
        return int(self._equations.place[find(self._equations.index, name)])

    def _kind(self, name: Name) -> str:
        if (node := self._node(name)) >= self._equations.size:
            return _GIVEN
        return _STORES if self._equations.capacity[node] else _BALANCES

    def _surrounding(self, positions: Mapping[Any, Any]) -> list[Name]:
        """The boundary, if any, that so many nodes see that it had better lie all round them."""
        counts = {
            name: sum(name in pair for pair in self._pairs)
            for name, kind in self._kinds.items()
            if kind == _GIVEN and name not in positions
        }
        busiest = sorted(counts, key=lambda name: -counts[name])[:1]
        return [name for name in busiest if counts[name] >= _SURROUNDS]

    def _caption(self, name: Name) -> str:
        text = label(name, self._letters)
        if self._result is None:
            return text
        ends = self._result.lowest[name], self._result.highest[name]
        spec = ".1f" if ends[1] - ends[0] < 1 else ".0f"
        degrees = dict.fromkeys(number(kelvin - ZERO_CELSIUS, spec) for kelvin in ends)
        return f"{text}\n{' … '.join(degrees)} °C"

    def _text(self, text: str, size: float, **more: Any) -> Text:
        return self._axes.text(0, 0, text, ha="center", va="center", size=size, zorder=5, **more)

    def _half(self, text: Text) -> Array:
        return np.array(text.get_window_extent().size) / self.figure.dpi / 2

    def _place(self, positions: Mapping[Any, Any]) -> Array:
        index = {name: row for row, name in enumerate(self._boxes)}
        inner = [links[0] for pair, links in self._pairs.items() if pair.isdisjoint(self._frame)]
        pairs = [(index[link.a], index[link.b]) for link in inner]
        # Room for any temperatures, so that a network and all its results look alike.
        probes = [f"{label(name, self._letters)}\n−100 … 100 °C" for name in self._boxes]
        texts = [self._text(probe, self._size) for probe in probes]
        halves = np.array([self._half(text) + 0.05 for text in texts])
        for text in texts:
            text.remove()
        width = _HALF_WIDTH - (_BORDER + 0.4 if self._frame else 0.1)
        room = np.array([width, max(2.6, 1.35 * np.sqrt((halves + 0.25).prod(1).sum()))])
        given = {}
        for name, spot in positions.items():
            self._node(name)
            xy = check.number(f"positions ({name!r})", spot)
            if xy.shape != (2,):
                message = _("the position of {name!r} must be (x, y), not {value!r}")
                raise ValueError(message.format(name=name, value=spot))
            if name in index:
                given[index[name]] = xy
        if given:
            points = layout.complete(halves, pairs, room, given)
        else:
            points = layout.arrange(halves, pairs, room)
        low, high = (points - self._halves).min(axis=0), (points + self._halves).max(axis=0)
        return points - (low + high) / 2

    def _draw_nodes(self, texts: list[Text]) -> None:
        axes = self._axes
        for kind, style in _NODES.items():
            if kind in self._kinds.values():
                self._keys[kind] = Patch(**style)
        heated = {heater.node for heater in self._equations.heaters}
        for name, text, at, half in zip(
            self._boxes, texts, self._points, self._halves, strict=True
        ):
            kind = self._kinds[name]
            shape = "square,pad=0" if kind == _GIVEN else "round,pad=0,rounding_size=0.09"
            (x, y), (width, height) = at - half, 2 * half
            axes.add_patch(FancyBboxPatch((x, y), width, height, shape, zorder=4, **_NODES[kind]))
            text.set_position(tuple(at))
            if self._node(name) in heated:
                (self._keys[N_("heater")],) = axes.plot(*(at + half), zorder=6, **_HEATER)
        for name in self._frame:
            for (x, y), style in (
                (self._edge + _BORDER, {"linewidth": 0}),
                (self._edge, {"facecolor": "white"}),
            ):
                axes.add_patch(
                    Rectangle((-x, -y), 2 * x, 2 * y, zorder=0, **_NODES[_GIVEN] | style)
                )
            title = self._text(self._caption(name).replace("\n", "  "), self._size)
            title.set_y(self._edge[1] + _BORDER / 2)

    def _draw_links(self) -> None:
        ends: dict[frozenset[Name], Array] = {}
        # Links to the frame come last, and take the way that is left free.
        for pair in sorted(self._pairs, key=lambda pair: not pair.isdisjoint(self._frame)):
            ends[pair] = self._route(self._pairs[pair][0], np.reshape([*ends.values()], (-1, 2, 2)))
        largest = max(
            (abs(link.heat) for links in self._pairs.values() for link in links), default=0
        )
        labels = []
        for pair, links in self._pairs.items():
            start, end = ends[pair]
            along = (end - start) / (np.linalg.norm(end - start) + 1e-12)
            for rank, link in enumerate(links):
                shift = along[::-1] * [-1, 1] * _SIDE_BY_SIDE * (rank - (len(links) - 1) / 2)
                line = (ends[pair] + shift)[:: 1 if link.a == links[0].a else -1]
                share = abs(link.heat) / largest if largest > 1e-6 else 0.2
                self._draw_link(link, line, 0.7 + 1.6 * np.sqrt(share))
                is_lost_in_a_crowd = len(self._pairs) > 12 and len(links) > 1 and share < 0.03
                if abs(link.heat) > 1e-6 and not is_lost_in_a_crowd:
                    labels.append((link, line))
        self._label_links(labels, np.reshape([*ends.values()], (-1, 2, 2)), 0.1 * largest)
        kinds = {link.kind for links in self._pairs.values() for link in links}
        for kind, (colour, dashes) in LINKS.items():
            if kind in kinds:
                marker = ">" if kind == FLUID else ""
                self._keys[kind] = Line2D([], [], color=colour, ls=dashes, lw=1.4, marker=marker)

    def _route(self, link: _Link, drawn: Array) -> Array:
        """The two ends of a link, on the rims of its nodes."""
        rows = [self._boxes.index(name) for name in link[:2] if name not in self._frame]
        if len(rows) == 2:
            return np.array([self._rim(i, self._points[j]) for i, j in (rows, rows[::-1])])
        start, others = self._points[rows[0]], np.arange(len(self._boxes)) != rows[0]
        angles = np.linspace(0, 2 * np.pi, 72, endpoint=False) + 1e-9
        ways = np.stack([np.cos(angles), np.sin(angles)], axis=-1)
        lengths = ((np.sign(ways) * self._edge - start) / ways).min(axis=1)
        tips = (start + lengths[:, None] * ways)[:, None]
        blocked = layout.hits(start, tips, self._points[others], self._halves[others] + 0.1)
        crossed = layout.crosses(start, tips, drawn[:, 0], drawn[:, 1])
        cramped = lengths - (self._halves[rows[0]] / abs(ways)).min(axis=1) < 0.38
        cost = lengths + 20 * blocked.sum(axis=1) + crossed.sum(axis=1) + 2 * cramped
        tip = tips[np.argmin(cost), 0]
        return np.array([self._rim(rows[0], tip), tip])[:: -1 if link.a in self._frame else 1]

    def _rim(self, row: int, towards: Array) -> Array:
        way = towards - self._points[row]
        return self._points[row] + way / max((abs(way) / self._halves[row]).max(), 1)

    def _draw_link(self, link: _Link, line: Array, width: float) -> None:
        colour, dashes = LINKS[link.kind]
        if link.kind == FLUID or abs(link.heat) > 1e-6:
            back = (line[0] - line[1]) / (np.linalg.norm(line[0] - line[1]) + 1e-12)
            size = 15 if link.kind == FLUID else 9 + 3 * width
            tip = line[1]
            look.arrow(self._axes, tip + 0.1 * back, tip, colour, 0, mutation_scale=size, zorder=3)
            line = np.array([line[0], tip + 0.05 * back])
        self._axes.plot(*line.T, color=colour, ls=dashes, lw=width, solid_capstyle="butt")

    def _label_links(self, labels: list[tuple[_Link, Array]], lines: Array, large: float) -> None:
        """The largest flows choose first, and only `large` ones may cover another link."""
        centres, halves = self._points, self._halves
        shares = 0.5 + np.array([0, *(k * sign / 20 for k in range(1, 8) for sign in (-1, 1))])
        for link, (start, end) in sorted(labels, key=lambda item: -abs(item[0].heat)):
            backing = {"facecolor": "white", "linewidth": 0, "pad": 0.8}
            text = self._text(watts(link.heat), self._size - 1.5, bbox=backing)
            text.set_color(LINKS[link.kind][0])
            half = self._half(text) + 0.02
            normal = (end - start)[::-1] * [-1, 1] / (np.linalg.norm(end - start) + 1e-12)
            aside = normal * (abs(normal) @ half + 0.03)
            on_line = start + shares[:, None] * (end - start)
            spots = np.vstack([on_line, on_line + aside, on_line - aside])
            free = (abs(spots[:, None] - centres) >= halves + half).any(axis=-1).all(axis=-1)
            free &= (abs(spots) + half <= self._edge + _BORDER * (not self._frame)).all(axis=-1)
            own = np.argmin(np.linalg.norm(lines.mean(axis=1) - (start + end) / 2, axis=1))
            rest = np.delete(lines, own, axis=0)
            cost = 2.0 * layout.hits(rest[:, 0], rest[:, 1], spots[:, None], half).sum(axis=1)
            free &= (cost == 0) | (abs(link.heat) >= large)
            if not free.any():
                text.remove()
                continue
            cost += 3 * (abs(spots - end) < half + 0.1).all(axis=1)  # would hide the arrow's head
            cost += np.tile(abs(shares - 0.5), 3) + np.repeat([0, 1, 1], len(shares))
            spot = spots[np.argmin(np.where(free, cost, np.inf))]
            text.set_position(tuple(spot))
            centres, halves = np.vstack([centres, spot]), np.vstack([halves, half])

    def _finish(self) -> None:
        top = self._edge[1] + (_BORDER if self._frame else 0.3 - _LANE)
        look.sketch(self._axes, (-_HALF_WIDTH, _HALF_WIDTH), (-top, top))
        self.figure.set_figheight(2 * top + 0.2)
        legend(self.figure, [(key, _(kind)) for kind, key in self._keys.items()])


def _links(equations: Equations) -> list[_Link]:
    """One link of each kind between two nodes; for a fluid, one each way."""
    names, found = equations.names(), [(*device[:2], device.kind) for device in equations.devices]
    for kind, links in (
        (CONDUCTION, equations.conduction),
        (RADIATION, equations.radiation),
        (FLUID, equations.fluid),
    ):
        found += [(i, j, kind) for i, j, strength in zip(*links, strict=True) if strength]
    unique = dict.fromkeys(
        (i, j, kind) if kind == FLUID or i < j else (j, i, kind) for i, j, kind in found
    )
    return [_Link(names[i], names[j], kind, 0.0) for i, j, kind in unique]
