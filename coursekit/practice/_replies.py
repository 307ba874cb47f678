"""What a sheet shows: feedback, hints and the summary, as text and as HTML."""

from __future__ import annotations

from collections.abc import Sequence
from html import escape

from coursekit.i18n import gettext as _
from coursekit.practice._exercise import Exercise
from coursekit.practice._parts import Verdict
from coursekit.tables import Table

_RIGHT, _WRONG, _NEUTRAL = "#009E73", "#D55E00", "#999999"
_MARKS = {
    "right": "✓",
    "slip": "✗",
    "wrong": "✗",
    "unreadable": "?",
    "unanswered": "○",
    "noted": "●",
}


class Reply:
    """Lines and tables beside a coloured rule. The marks carry the meaning without the colour."""

    def __init__(self, items: Sequence[str | Table], colour: str = _NEUTRAL) -> None:
        self._items, self._colour = items, colour

    def __repr__(self) -> str:
        return "\n".join(map(str, self._items))

    def _repr_html_(self) -> str:
        # JupyterLab typesets mathematics in HTML output, unless it has this class.
        body = "".join(
            f"<div>{escape(item)}</div>" if isinstance(item, str) else item._repr_html_()
            for item in self._items
        )
        style = f"border-left: 4px solid {self._colour}; padding: 4px 10px"
        return f'<div class="tex2jax_ignore mathjax_ignore" style="{style}">{body}</div>'


def feedback(exercise: Exercise, verdicts: Sequence[Verdict]) -> Reply:
    items: list[str | Table] = []
    for part, verdict in zip(exercise.parts, verdicts, strict=True):
        items.append(f"{_MARKS[verdict.status]} {', '.join(part.variables)}: {verdict.message}")
        items += [verdict.table] if verdict.table else []
    statuses = {verdict.status for verdict in verdicts}
    if statuses == {"unanswered"} or "noted" in statuses:
        return Reply(items)
    if "right" in statuses and not exercise.score(verdicts):
        items.append(_("The choice earns its points once the rest is right too."))
    items.append(_points(exercise.score(verdicts), exercise.points))
    return Reply(items, _RIGHT if statuses == {"right"} else _WRONG)


def hints(exercise: Exercise, count: int) -> Reply:
    if not (total := len(exercise.hints)):
        return Reply([_("This exercise has no hints.")])
    lines = [
        _("Hint {number} of {total}: {hint}").format(number=number, total=total, hint=_(hint))
        for number, hint in enumerate(exercise.hints[:count], 1)
    ]
    return Reply([*lines, _("Run this again for the next hint.")] if count < total else lines)


def summary(results: Sequence[tuple[Exercise, Sequence[Verdict]]]) -> Reply:
    """An exercise with no verdicts has not been checked, though it may well be answered."""
    advice = _(
        "Only the checks that have run since this sheet's first cell are counted. To see all your "
        "points, choose Run → Run All Cells."
    )
    checked = [bool(verdicts) for _item, verdicts in results]
    if not any(checked):
        return Reply([advice])
    rows = [
        (f"{number}. {_(item.title)}", _progress(verdicts), item.score(verdicts), item.points)
        for number, (item, verdicts) in enumerate(results, 1)
    ]
    earned, most = sum(row[2] for row in rows), sum(row[3] for row in rows)
    header = [_("Exercise"), _("Last check"), _("Points"), _("Out of")]
    table = Table(header, rows, ["", "", ".3g", ""])
    last_line = _points(earned, most) if all(checked) else f"{_points(earned, most)}. {advice}"
    return Reply([table, last_line], _RIGHT if earned == most else _NEUTRAL)


def _progress(verdicts: Sequence[Verdict]) -> str:
    statuses = {verdict.status for verdict in verdicts}
    if not statuses:
        return "○ " + _("not checked yet")
    if statuses == {"unanswered"}:
        return "○ " + _("not answered")
    if "noted" in statuses:
        return "● " + _("to be marked")
    if statuses == {"right"}:
        return "✓ " + _("right")
    return "◐ " + _("partly right") if "right" in statuses else "✗ " + _("not right yet")


def _points(earned: float, most: float) -> str:
    return _("Points: {earned:.3g} of {most}").format(earned=earned, most=most)
