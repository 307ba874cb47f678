"""A user's names for nodes, as labels."""

from __future__ import annotations

import textwrap
from collections.abc import Hashable, Iterable, Sequence
from typing import Any

from matplotlib.artist import Artist
from matplotlib.figure import Figure

from coursekit.i18n import gettext as _

_LINES = 3


def label(name: object, width: int = 24) -> str:
    """A name on a few short lines, and never read as a formula."""
    lines = textwrap.wrap(str(name), width)
    if len(lines) > _LINES:
        # Long names tend to differ at their ends.
        lines[_LINES - 1 :] = ["…" + " ".join(str(name).split())[1 - width :]]
    return "\n".join(lines).replace("$", r"\$")


def number(value: float, spec: str = ".1f") -> str:
    """With a true minus sign, and none on a zero."""
    text = format(value, spec)
    return (text if float(text) else format(0.0, spec)).replace("-", "−")


def watts(value: float) -> str:
    """A few figures, without an exponent for the powers that a satellite meets."""
    spec = ".2g" if abs(value) < 1 else ".0f" if 100 <= abs(value) < 1e6 else ".3g"
    return number(value, spec) + " W"


def chosen(names: Any, known: Any, usual: Iterable[Hashable], most: int) -> list[Any]:
    """The names asked for, which may be just one, or else the usual ones."""
    is_one = not isinstance(names, Iterable) or isinstance(names, str)
    if names is None:
        names = usual
    elif is_one or (isinstance(names, tuple) and names in known):
        names = [names]
    listed = list(dict.fromkeys(names))
    if not listed:
        raise ValueError(_("there is no node to draw"))
    if len(listed) > most:
        message = _("{count} nodes are too many to draw: choose up to {most} with names=[...]")
        raise ValueError(message.format(count=len(listed), most=most))
    return listed


def legend(figure: Figure, entries: Sequence[tuple[Artist, str]]) -> None:
    """A legend below, in as many columns as fit. The figure grows to make room for it."""
    if not entries:
        return
    lines = [text.split("\n") for _handle, text in entries]
    longest = max(len(line) for text in lines for line in text)
    rows = -(-len(entries) // max(1, int(7.9 / (0.7 + 0.08 * longest))))
    handles, blanks = [handle for handle, _text in entries], [" "] * len(entries)
    box = figure.legend(handles, blanks, loc="outside lower center", ncols=-(-len(lines) // rows))
    # Set afterwards, since a legend may drop a label that starts with an underscore.
    for slot, (_handle, text) in zip(box.get_texts(), entries, strict=True):
        slot.set_text(text)
    figure.set_figheight(figure.get_figheight() + box.get_window_extent().height / figure.dpi)
