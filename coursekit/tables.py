"""Tables that display in Jupyter and print as text."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import fields
from html import escape
from numbers import Integral, Real
from typing import Any

import numpy as np

from coursekit.i18n import gettext as _

__all__ = ["Table"]


class Table:
    """A small table of text and numbers.

    Parameters
    ----------
    header : the columns' titles.
    rows : the rows, each as long as the header.
    formats : for each column a format such as ``".1f"``, which applies to its numbers.
        Without one, numbers get four significant figures.

    Examples
    --------
    >>> print(Table(["Surface", "T (K)"], [("white", 231.46), ("black", 301.2)], ["", ".0f"]))
    Surface  T (K)
    white      231
    black      301
    """

    def __init__(
        self, header: Sequence[str], rows: Iterable[Iterable[object]], formats: Sequence[str] = ()
    ) -> None:
        self.header = list(header)
        self.rows = [list(row) for row in rows]
        self._formats = list(formats) or [""] * len(self.header)
        every: list[Sequence[object]] = [*self.rows, self._formats]
        for row in every:
            if len(row) != len(self.header):
                message = _("the header has {columns} columns, but {row!r} has {count}")
                raise ValueError(message.format(columns=len(self.header), row=row, count=len(row)))

    def _lines(self) -> list[list[str]]:
        return [self.header, *(list(map(_text, row, self._formats)) for row in self.rows)]

    def _numeric(self) -> list[bool]:
        columns = range(len(self.header))
        return [any(isinstance(row[i], Real | _Formatted) for row in self.rows) for i in columns]

    def __repr__(self) -> str:
        lines = self._lines()
        widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
        layout = [
            f"{'>' if numeric else '<'}{width}"
            for numeric, width in zip(self._numeric(), widths, strict=True)
        ]
        return "\n".join("  ".join(map(format, line, layout)).rstrip() for line in lines)

    def _repr_html_(self) -> str:
        sides = ["right" if numeric else "left" for numeric in self._numeric()]

        def row(tag: str, line: list[str]) -> str:
            cells = (
                f'<{tag} style="text-align:{side}">{escape(text)}</{tag}>'
                for side, text in zip(sides, line, strict=True)
            )
            return f"<tr>{''.join(cells)}</tr>\n"

        header, *body = self._lines()
        return (
            f'<table style="margin-left:0">\n<thead>{row("th", header)}</thead>\n'
            f"<tbody>\n{''.join(row('td', line) for line in body)}</tbody></table>"
        )


def _text(value: object, spec: str) -> str:
    if isinstance(value, bool | np.bool_):
        return _("yes") if value else _("no")
    if isinstance(value, np.ndarray) and value.ndim:
        if value.size <= 4:
            return ", ".join(_text(item, spec) for item in value.flat)
        low, high = _text(value.min(), spec), _text(value.max(), spec)
        return _("{count} values from {low} to {high}").format(count=value.size, low=low, high=high)
    if isinstance(value, Integral) and not spec:
        return str(value)
    if isinstance(value, Real | np.ndarray):
        number = float(value)
        text = format(number, spec or (".0f" if 1e4 <= abs(number) < 1e6 else ".4g"))
        # Rounding noise may fall on either side of zero from one machine to the next.
        return text.removeprefix("-") if set(text) <= set("-0.%") else text
    return str(value)


def _quantity(label: str, unit: str = "", spec: str = "") -> dict[str, str]:
    """Describe a field of a result: ``field(metadata=_quantity(N_("Sunlight"), "W", ".1f"))``."""
    return {"label": label, "unit": unit, "spec": spec}


class _Result:
    """Base of the frozen dataclasses that functions return: a row for each described field."""

    def __init_subclass__(cls) -> None:
        # IPython would prefer a dataclass's own __repr__ to an inherited _repr_pretty_.
        cls._repr_pretty_ = _Result._repr_pretty_  # type: ignore[method-assign]

    def _repr_html_(self: Any) -> str:
        rows = [
            (
                _(item.metadata["label"]),
                "." + item.name,
                _Formatted(getattr(self, item.name), item.metadata["spec"]),
                item.metadata["unit"],
            )
            for item in fields(self)
            if item.metadata
        ]
        return Table([_("Quantity"), _("Attribute"), _("Value"), _("Unit")], rows)._repr_html_()

    def _repr_pretty_(self: Any, printer: Any, cycle: bool) -> None:
        # Rounded, unlike repr, so that a notebook's text is the same on every machine.
        shown = (
            f"{item.name}={_text(getattr(self, item.name), item.metadata['spec'])}"
            for item in fields(self)
            if item.metadata
        )
        printer.text(f"{type(self).__name__}({', '.join(shown)})")


class _Formatted:
    """A number with a format of its own, for a column that mixes units."""

    def __init__(self, value: object, spec: str) -> None:
        self._shown = _text(value, spec)

    def __str__(self) -> str:
        return self._shown
