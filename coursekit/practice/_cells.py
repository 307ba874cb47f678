"""The text of the cells that every sheet has."""

from __future__ import annotations

from html import escape

from coursekit.i18n import gettext as _
from coursekit.practice._exercise import Exercise
from coursekit.practice._parts import Function

# A rule down the side shows where an opened fold ends.
FOLD = '<details style="border-left: 3px solid #56B4E9; padding-left: 10px; margin-bottom: 14px">'


def imports(sheet_class: str, language: str) -> str:
    return (
        "import numpy as np\n\nfrom coursekit import set_language\n"
        f"from coursekit.constants import MODERN\nfrom coursekit.practice import {sheet_class}\n\n"
        f'set_language("{language}")'
    )


def heading(number: int, exercise: Exercise, language: str) -> str:
    points = _("points: {count}", language).format(count=f"{exercise.points:g}")
    return f"## {number}. {_(exercise.title, language)} ({points})"


def given(exercise: Exercise, key: str = "") -> str:
    """`key` is what the sheet calls the exercise, where that is not its name."""
    return f'{exercise.name} = sheet.given("{key or exercise.name}")\n{exercise.name}'


def values(exercise: Exercise) -> dict[str, str]:
    """The answers that are assigned rather than defined, with their units."""
    parts = (part for part in exercise.parts if not isinstance(part, Function))
    return {name: unit for part in parts for name, unit in part.variables.items()}


def stub(exercise: Exercise, language: str) -> list[str]:
    """The lines that stand in for a solution."""
    lines = [f"{x} = ..." + (f"  # {unit}" if unit else "") for x, unit in values(exercise).items()]
    return ["# " + _("Your work here", language), *(["", *lines] if lines else ["return ..."])]


def check(exercise: Exercise, key: str = "") -> str:
    return f'sheet.check("{key or exercise.name}", {", ".join(exercise.variables)})'


def hints(exercise: Exercise, language: str) -> str:
    """Folds within folds, so that hints come in order, need no kernel, and never come unasked."""
    total, text = len(exercise.hints), ""
    for number, hint in enumerate(exercise.hints, 1):
        label = _("Hint {number} of {total} (click to open)", language)
        label = label.format(number=number, total=total)
        text += f"{FOLD}<summary>{label}</summary>\n<p>{_as_text(_(hint, language))}</p>\n"
    return text + "</details>" * total


def _as_text(hint: str) -> str:
    """An empty line would end the HTML, and dollars would begin a formula."""
    return escape(" ".join(hint.split()), quote=False).replace("$", "<span>$</span>")
