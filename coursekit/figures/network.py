"""Pictures of a thermal network and of its results.

>>> from coursekit.thermal.box import Box
>>> cube = Box(500e3, beta_deg=30, size=0.1, absorptivity=0.7, emissivity=0.8)
>>> picture = temperatures(cube.orbit(), ["+z", "-z"], eclipse=cube.eclipse)
>>> picture.png()[1:4]
b'PNG'

A picture shows itself in a notebook. Elsewhere, use ``picture.figure.savefig("orbit.pdf")``.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from itertools import product
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from numpy.typing import ArrayLike

from coursekit import _checks as check
from coursekit.constants import ZERO_CELSIUS
from coursekit.figures import Picture
from coursekit.figures import _style as look
from coursekit.figures._names import chosen, label, legend, watts
from coursekit.figures._network_diagram import LINKS, Diagram
from coursekit.figures._style import plot, styled
from coursekit.i18n import gettext as _
from coursekit.thermal.network import History, Network, Steady
from coursekit.thermal.network._equations import Equations
from coursekit.thermal.network._parts import Name
from coursekit.thermal.network._results import Range

__all__ = ["balance", "diagram", "flows", "margins", "temperatures"]

_MOST_NODES, _MOST_BARS = 30, 15
_COLOURS = look.BLUE, look.ORANGE, look.GREEN, look.RED, look.PURPLE, look.SKY, look.INK
_CURVES: list[dict[str, Any]] = [
    {"linestyle": dashes, "color": colour}
    for dashes, colour in product(("-", "--", "-."), _COLOURS)
]


@styled
def diagram(
    subject: Network | Steady | History,
    names: Iterable[Name] | None = None,
    positions: Mapping[Any, ArrayLike] | None = None,
) -> Picture:
    """The nodes and links of a network; for a result, with its temperatures and flows of heat.

    A boundary that many nodes see, such as space, becomes the frame of the picture. In a crowded
    picture the smallest flows have no label; :func:`flows` and the result's tables have them.

    Parameters
    ----------
    subject : a network, or one of its results.
    names : the nodes to draw, 30 at most; by default all.
    positions : ``(x, y)`` by name, in any unit, for some of the nodes or all.
    """
    if isinstance(subject, Network):
        result, known = None, subject.names
    else:
        result, known = subject, list(_solved(subject))
    drawn = chosen(names, known, known, _MOST_NODES)
    if isinstance(subject, Network):
        equations = Equations(subject._parts, subject.constants.sigma)
        text = _("The nodes of the thermal network, and the links that carry heat between them.")
    elif isinstance(subject, Steady):
        equations = subject._equations
        text = _("The steady temperature of each node, and the heat through the main links.")
    else:
        equations = subject._equations
        text = _(
            "The lowest and the highest temperature of each node, and the mean heat through the "
            "main links."
        )
    if result is not None:
        text += _about_fluid(result)
    if len(drawn) < len(known):
        text += " " + _("The other nodes, and the links to them, are left out.")
    return Picture(Diagram(equations, result, drawn, positions or {}).figure, text)


@styled
def temperatures(
    history: History,
    names: Iterable[Name] | None = None,
    *,
    limits: Mapping[Any, Range] | Range | None = None,
    eclipse: ArrayLike | None = None,
) -> Picture:
    """Temperatures against time, in °C, with the power of the heaters in a strip below.

    Parameters
    ----------
    history : from ``transient``, ``periodic`` or ``orbit``.
    names : the nodes to draw, 21 at most; by default all but the boundaries. With it, only the
        heaters that warm or read one of these nodes are shown.
    limits : by node, ``(lowest, highest)`` in K or an entry of ``thermal.limits``; or one for all.
    eclipse : the times of entry and exit in s, such as a box's ``eclipse``, or a list of pairs.
    """
    if not isinstance(history, History):
        raise TypeError(_("temperatures draws a run in time: use transient, periodic or orbit"))
    drawn = chosen(names, history, history._free_names, len(_CURVES))
    styles, nodes = dict(zip(drawn, _CURVES, strict=False)), [*map(history._node, drawn)]
    heaters = [item for item in history._equations.heaters if {item.node, item.sensor} & {*nodes}]
    heights = [3.4, 1.1] if heaters else [3.4]
    figure, grid = plot(sum(heights), len(heights), sharex=True, height_ratios=heights)
    panels = np.ravel(grid)
    unit, title = _time_unit(history.times[-1])
    times, marker = history.times / unit, "o" if len(history.times) < 3 else ""
    keys: list[tuple[Artist, str]] = []
    for name, style in styles.items():
        (curve,) = panels[0].plot(times, history[name] - ZERO_CELSIUS, marker=marker, **style)
        keys.append((curve, label(name)))
    panels[0].set_ylabel(_("Temperature (°C)"))
    panels[-1].set_xlabel(title)
    if limits is not None:
        keys += _draw_limits(panels[0], history, limits, styles)
    text = _("The temperatures of the network's nodes as time passes.")
    if heaters:
        keys += _draw_heaters(panels[1], history, heaters, unit, styles)
        text += " " + _("The strip below shows the power of the heaters.")
    if len(times) > 1 and times[0] < times[-1]:
        panels[0].set_xlim(times[0], times[-1])
    if eclipse is not None:
        keys += _shade(panels, eclipse, unit)
    legend(figure, keys)
    return Picture(figure, text)


@styled
def flows(result: Steady | History, node: Name | None = None) -> Picture:
    """The heat through the largest links, or all that one node gains and loses; a run's means.

    Parameters
    ----------
    result : of any solve.
    node : the node whose gains and losses to show.
    """
    if node is None:
        bars = [
            (f"{label(a)} → {label(b)}", kind, heat)
            for a, b, kind, heat in _solved(result)._accounts.net_flows()
        ]
        text = _("The heat through the links of the network, largest first.") + _about_fluid(result)
    else:
        links, own = _solved(result)._accounts.gains(result._node(node))
        bars = [(label(other), kind, heat) for other, kind, heat in links]
        terms = _("Loads"), _("Heaters"), _("Stored") if own[2] < 0 else _("Released from storage")
        bars += [(term, "", heat) for term, heat in zip(terms, own, strict=True) if heat]
        text = _("The heat gained (right) and lost (left) by the node “{name}”.")
        text = text.format(name=node)
    if not bars:
        raise ValueError(_("there is no flow of heat to draw"))
    bars.sort(key=lambda bar: -abs(bar[2]))
    bars, rest = bars[:_MOST_BARS], bars[_MOST_BARS:]
    if node is not None:
        bars.sort(key=lambda bar: -bar[2])
        if rest:
            bars.append((_("Other links"), "", sum(bar[2] for bar in rest)))
    elif rest:
        text += " " + _("The smaller ones are left out.")
    colours = {kind: style[0] for kind, style in LINKS.items()}
    figure, axes = plot(_height([bar[0] for bar in bars]))
    _bars(axes, [(name, colours.get(kind, look.NIGHT), heat) for name, kind, heat in bars])
    axes.set_xlabel(_heat_title(result))
    kinds = [kind for kind in LINKS if any(bar[1] == kind for bar in bars)]
    legend(figure, [(Patch(color=colours[kind]), _(kind)) for kind in kinds])
    return Picture(figure, text)


@styled
def balance(result: Steady | History) -> Picture:
    """The heat that enters the whole network, beside the heat that leaves it or is stored."""
    sums = _solved(result).balance
    terms = [
        (_("Loads"), look.INTERNAL, sums.loads),
        (_("Heaters"), look.ORANGE, sums.heaters),
        (_("Power of Peltier elements"), look.SKY, sums.coolers),
        (
            _("Lost to boundaries") if sums.to_boundaries >= 0 else _("Gained from boundaries"),
            look.EMITTED,
            -sums.to_boundaries,
        ),
        (
            _("Carried off by fluid") if sums.to_fluid >= 0 else _("Brought by fluid"),
            look.BLUE,
            -sums.to_fluid,
        ),
        (_("Stored") if sums.stored >= 0 else _("Released from storage"), look.GREY, -sums.stored),
    ]
    least = max(1e-4 * max(abs(term[2]) for term in terms), 1e-9)
    figure, axes = plot(1.8)
    totals, keys = [0.0, 0.0], list[tuple[Artist, str]]()
    for name, colour, heat in terms:
        row = int(heat < 0)
        if abs(heat) > least:
            (bar,) = axes.barh(row, abs(heat), 0.6, totals[row], color=colour)
            keys.append((bar, f"{name}: {watts(abs(heat))}"))
        totals[row] += abs(heat)
    for row, total in enumerate(totals):
        _beside(axes, watts(round(total, 9)), total, row, 1)
    axes.set_yticks([0, 1], [_("Comes in"), _("Goes out or is stored")])
    axes.set(xlim=(0, 1.15 * max(totals) if keys else 1), ylim=(1.5, -0.5))
    axes.set_xlabel(_heat_title(result))
    axes.yaxis.grid(False)
    legend(figure, keys)
    text = _("The energy balance of the network: if energy is conserved, the two bars are equal.")
    return Picture(figure, text)


@styled
def margins(
    results: Steady | History | Mapping[Any, Steady | History], limits: Mapping[Any, Range]
) -> Picture:
    """Each node's range of temperature against its limits, with the least margin at each end.

    Parameters
    ----------
    results : one result, or several by the label of their case, such as "hot" and "cold".
    limits : by node, ``(lowest, highest)`` in K, or an entry of ``thermal.limits``.
    """
    is_one = isinstance(results, Steady | History) or not isinstance(results, Mapping)
    cases: dict[Any, Any] = {_("Temperatures reached"): results} if is_one else dict(results)
    if not 1 <= len(cases) <= len(_COLOURS):
        message = _("results has {count} cases, but needs from 1 to {most}")
        raise ValueError(message.format(count=len(cases), most=len(_COLOURS)))
    rows = [[row[1:] for row in _solved(case)._margins(limits)] for case in cases.values()]
    names = [label(name) for name in chosen(None, limits, limits, len(limits))]
    low, coldest, hottest, high = np.transpose(rows) - ZERO_CELSIUS  # each by node and case
    figure, axes = plot(_height(names, 0.28 + 0.12 * len(cases)))
    places = np.arange(len(names))
    allowed = axes.barh(places, (high - low)[:, 0], 0.8, low[:, 0], color=look.PALE)
    keys: list[tuple[Artist, str]] = [(allowed[0], _("Allowed range"))]
    # The first of two cases is the hot one as often as not, so colour goes by temperature.
    colours = list(_COLOURS)
    if len(cases) == 2:
        colours = [look.BLUE, look.RED][:: 1 if np.diff(hottest.mean(axis=0)) >= 0 else -1]
    for column, case in enumerate(cases):
        heights = places + 0.8 * ((column + 0.5) / len(cases) - 0.5)
        ends = coldest[:, column], hottest[:, column]
        spans = axes.plot(ends, [heights] * 2, "o-", color=colours[column], lw=4, ms=5)
        keys.append((spans[0], label(case, 40)))
    left, right = np.minimum(low, coldest).min(axis=1), np.maximum(high, hottest).max(axis=1)
    for side, edges, spare in ((-1, left, coldest - low), (1, right, high - hottest)):
        for place, (edge, least) in enumerate(zip(edges, spare.min(axis=1), strict=True)):
            broken = {"color": look.RED, "weight": "bold"} if least < 0 else {}
            _beside(axes, f"{least:+.1f} K".replace("-", "−"), edge, place, side, **broken)
    room = 0.2 * max(right.max() - left.min(), 1)
    axes.set(xlim=(left.min() - room, right.max() + room), xlabel=_("Temperature (°C)"))
    _name_rows(axes, names)
    legend(figure, keys)
    text = _(
        "The temperatures that each part reaches, against its allowed range. The numbers are the "
        "least cold and hot margins; a negative one means that a limit is broken."
    )
    return Picture(figure, text)


def _solved(result: object) -> Steady | History:
    if not isinstance(result, Steady | History):
        message = _("{kind} is not a result: solve the network with steady, transient or periodic")
        raise TypeError(message.format(kind=type(result).__name__))
    return result


def _about_fluid(result: Steady | History) -> str:
    text = _("For a fluid it is the heat that the node downstream gains, negative if it is cooled.")
    return f" {text}" if result._equations.fluid.first.size else ""


def _time_unit(end: float) -> tuple[float, str]:
    if end <= 300:
        return 1.0, _("Time (s)")
    return (60.0, _("Time (min)")) if end <= 6 * 3600 else (3600.0, _("Time (h)"))


def _heat_title(result: Steady | History) -> str:
    return _("Heat (W)") if isinstance(result, Steady) else _("Mean heat (W)")


def _draw_limits(
    axes: Axes, history: History, limits: Any, styles: Mapping[Name, dict[str, Any]]
) -> list[tuple[Artist, str]]:
    by_name = limits if isinstance(limits, Mapping) else dict.fromkeys(styles, limits)
    owners: dict[float, list[Name]] = {}
    for name, low, _coldest, _hottest, high in history._margins(by_name):
        for kelvin in (low, high) if name in styles else ():
            owners.setdefault(kelvin, []).append(name)
    for kelvin, names in owners.items():
        colour = styles[names[0]]["color"] if len(names) == 1 else look.GREY
        axes.axhline(kelvin - ZERO_CELSIUS, color=colour, linestyle=":", linewidth=1.4)
    key = Line2D([], [], color=look.GREY, linestyle=":", linewidth=1.4)
    return [(key, _("Limits"))] if owners else []


def _draw_heaters(
    axes: Axes,
    history: History,
    heaters: Sequence[Any],
    unit: float,
    styles: Mapping[Name, dict[str, Any]],
) -> list[tuple[Artist, str]]:
    """Stacked, so that the top is the power drawn; a heater takes its node's colour if it can."""
    edges, duties = history._track.switching()
    colours = {history._node(name): style["color"] for name, style in styles.items()}
    used, floor, keys = set[str](), np.zeros(len(duties)), list[tuple[Artist, str]]()
    for heater in heaters:
        own = colours.get(heater.node) or colours[heater.sensor]
        colour = next((item for item in (own, *_COLOURS[::-1]) if item not in used), own)
        used.add(colour)
        top = floor + heater.power * duties[:, history._equations.heaters.index(heater)]
        area = axes.stairs(top, edges / unit, baseline=floor, fill=True, color=colour, alpha=0.7)
        keys.append((area, _("Heater: {name}").format(name=label(heater.name))))
        floor = top
    axes.set(ylim=(0, 1.1 * sum(heater.power for heater in heaters) or 1), ylabel=_("Power (W)"))
    return keys


def _shade(panels: Iterable[Axes], eclipse: ArrayLike, unit: float) -> list[tuple[Artist, str]]:
    spans = check.number("eclipse", eclipse)
    if not spans.size:
        return []
    if spans.shape[-1:] != (2,) or (np.diff(spans) < 0).any():
        raise ValueError(_("eclipse must be (entry, exit) in seconds, or a list of such pairs"))
    for axes, (entry, leave) in product(panels, spans.reshape(-1, 2) / unit):
        axes.axvspan(entry, leave, color=look.SHADOW, linewidth=0, zorder=0)
    return [(Patch(color=look.SHADOW), _("Eclipse"))]


def _height(names: list[str], least: float = 0.28) -> float:
    lines = max(name.count("\n") + 1 for name in names)
    return 0.8 + len(names) * max(least, 0.17 * lines + 0.05)


def _bars(axes: Axes, bars: list[tuple[str, str, float]]) -> None:
    names, colours, heats = zip(*bars, strict=True)
    values = np.round(heats, 9)
    axes.barh(range(len(bars)), values, 0.7, color=colours)
    for row, heat in enumerate(values.tolist()):
        _beside(axes, watts(heat), heat, row, -1 if heat < 0 else 1)
    low, high = min(values.min(), 0), max(values.max(), 0)
    room = 0.25 * (high - low) or 1
    axes.set_xlim(low - room * (low < 0), high + room)
    axes.axvline(0, color=look.INK, linewidth=0.8)
    _name_rows(axes, names)


def _name_rows(axes: Axes, names: Sequence[str]) -> None:
    axes.set_yticks(range(len(names)), names)
    axes.set_ylim(len(names) - 0.45, -0.55)
    axes.yaxis.grid(False)


def _beside(axes: Axes, text: str, x: float, y: float, side: int, **more: Any) -> None:
    align = "left" if side > 0 else "right"
    offset: dict[str, Any] = {"xytext": (6 * side, 0), "textcoords": "offset points"}
    axes.annotate(text, (x, y), ha=align, va="center", size=9, **offset | more)
