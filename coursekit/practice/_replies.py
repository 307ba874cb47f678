"""What a sheet shows: feedback, hints and the summary, as text and as HTML."""

from __future__ import annotations

import math
from collections.abc import Sequence
from html import escape

from coursekit.i18n import gettext as _
from coursekit.practice._exercise import Exercise
from coursekit.practice._parts import Verdict, Written
from coursekit.practice._sealed_parts import Unchecked
from coursekit.tables import Table, _Formatted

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


class _Points(float):
    """Points, printed in full (2, 12.25, 100.5) unless they never end, as thirds do."""

    def __format__(self, spec: str) -> str:
        if abs(self - round(self, 3)) < 1e-9:
            return f"{round(self, 3):.10g}"
        return f"{float(self):.3g}" if self < 100 else f"{float(self):.1f}"


def feedback(exercise: Exercise, verdicts: Sequence[Verdict]) -> Reply:
    items: list[str | Table] = []
    for part, verdict in zip(exercise.parts, verdicts, strict=True):
        items.append(f"{_MARKS[verdict.status]} {', '.join(part.variables)}: {verdict.message}")
        items += [verdict.table] if verdict.table else []
    statuses = {verdict.status for verdict in verdicts}
    if statuses == {"unanswered"} or _is_marked_later(exercise, verdicts):
        return Reply(items)
    if exercise.points and exercise._held_picks(verdicts):
        items.append(_("The choice earns its points once the rest is right too."))
    if exercise.points and any(x.status == "slip" and exercise._share(x) for x in verdicts):
        message = _("A slip that the check can name earns {percent:.3g} % of its part's points.")
        items.append(message.format(percent=100 * exercise.slip_credit))
    items += _waiting(exercise.waiting(verdicts))
    items.append(_points(exercise.score(verdicts), exercise.points))
    if statuses == {"noted"}:
        return Reply(items)
    return Reply(items, _RIGHT if statuses <= {"right", "noted"} else _WRONG)


def _is_marked_later(exercise: Exercise, verdicts: Sequence[Verdict]) -> bool:
    """Whether the points are unknown, because a part that the grader judges has no live check."""
    judged = zip(exercise.parts, verdicts, strict=False)
    noted = [part for part, verdict in judged if verdict.status == "noted"]
    graded = [part for part in exercise.parts if not isinstance(part, Written)]
    if noted and graded and all(isinstance(part, Unchecked) for part in graded):
        return True
    return not all(isinstance(part, Written) for part in noted)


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
        (
            f"{number}. {_(item.title)}",
            _progress(item, verdicts),
            _in_table(item.score(verdicts)),
            _in_table(item.points),
        )
        for number, (item, verdicts) in enumerate(results, 1)
    ]
    earned = sum(item.score(verdicts) for item, verdicts in results)
    most = sum(item.points for item, _verdicts in results)
    waiting = sum(item.waiting(verdicts) for item, verdicts in results)
    header = [_("Exercise"), _("Last check"), _("Points"), _("Out of")]
    table = Table(header, rows)
    last_line = _points(earned, most) if all(checked) else f"{_points(earned, most)}. {advice}"
    colour = _RIGHT if most and math.isclose(earned, most) else _NEUTRAL
    return Reply([table, *_waiting(waiting), last_line], colour)


def _progress(exercise: Exercise, verdicts: Sequence[Verdict]) -> str:
    statuses = {verdict.status for verdict in verdicts}
    if not statuses:
        return "○ " + _("not checked yet")
    if statuses == {"unanswered"}:
        return "○ " + _("not answered")
    if statuses == {"noted"} or _is_marked_later(exercise, verdicts):
        return "● " + _("to be marked")
    if "noted" in statuses:
        others = [verdict for verdict in verdicts if verdict.status != "noted"]
        return f"{_outcome(others)}, ● {_('to be marked')}"
    return _outcome(verdicts)


def _outcome(verdicts: Sequence[Verdict]) -> str:
    statuses = {verdict.status for verdict in verdicts}
    if statuses == {"right"}:
        return "✓ " + _("right")
    return "◐ " + _("partly right") if "right" in statuses else "✗ " + _("not right yet")


def _in_table(points: float) -> _Formatted:
    return _Formatted(format(_Points(points)), "")


def _waiting(points: float) -> list[str]:
    message = _("Your instructor can add up to {points} for what you wrote.")
    return [message.format(points=_Points(points))] if points else []


def _points(earned: float, most: float) -> str:
    return _("Points: {earned:.3g} of {most}").format(earned=_Points(earned), most=_Points(most))
