"""The notebooks that students are given."""

import json
import re
from collections.abc import Iterator
from functools import cache
from html import escape
from itertools import groupby
from pathlib import Path
from typing import Any

from coursekit.classroom import _own_cells, _ticket
from coursekit.classroom._assignment import Assignment, Paper, Task
from coursekit.classroom._roster import Student
from coursekit.i18n import gettext as _
from coursekit.practice import _cells

_FORMAT = 1
Cell = dict[str, Any]


def notebook(
    assignment: Assignment, paper: Paper, body: list[Cell], student: Student | None, language: str
) -> str:
    """One student's notebook or, with no student, the one that the class shares."""
    holders, student_id = ([student], student.id) if student else (assignment.students, "")
    packed = _ticket.ticket(assignment, paper, holders, checks=assignment.checks)
    instructions = _instructions(assignment, language, is_shared=student is None)
    cells = [
        _markdown(f"# {_as_text(assignment.title)}"),
        _markdown(instructions),
        _code(_ticket.set_up(student_id, packed, language)) | {"metadata": {"deletable": False}},
        *body,
        _markdown(f"## {_('Your progress', language)}"),
        _code("sheet.summary()"),
    ]
    marks = {"format": _FORMAT, "language": language, "assignment": assignment.salt}
    metadata = {
        "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
        "language_info": {"name": "python"},
        "coursekit": marks | {"set": paper.name, "student": student_id},
    }
    numbered = [cell | {"id": f"cell-{index:02}"} for index, cell in enumerate(cells)]
    document = {"nbformat": 4, "nbformat_minor": 5, "metadata": metadata, "cells": numbered}
    return json.dumps(document, ensure_ascii=False, indent=1)


def body(paper: Paper, language: str) -> list[Cell]:
    """The exercises, which are the same for every student."""
    cells: list[Cell] = []
    for _name, group in groupby(paper.tasks, key=lambda task: task.set.name):
        tasks = list(group)
        if not tasks[0].set.source:
            cells.append(_markdown(_assumptions(tasks, language)))
        cells += [cell for task in tasks for cell in _exercise(task, language)]
    return cells


def _assumptions(tasks: list[Task], language: str) -> str:
    """The last paragraph of a practice sheet's lead holds for each of its exercises."""
    cells = _practice_cells(tasks[0].set.original(language))
    lead = next(cell["source"] for cell in cells if cell["source"].startswith("# "))
    first, last = tasks[0].number, tasks[-1].number
    label = _("For exercise {first}.", language)
    if last > first:
        label = _("For exercises {first} to {last}.", language)
    paragraph = lead.split("\n\n")[-1]
    return f"---\n\n**{label.format(first=first, last=last)}** {paragraph}"


def _exercise(task: Task, language: str) -> Iterator[Cell]:
    exercise = task.exercise
    if task.set.source:
        statement = _own_cells.statement(exercise, task.set.source.parent, language)
    else:
        statement = _from_practice_sheet(task, language)[0]
    heading = _cells.heading(task.number, exercise, language)
    yield statement | {"source": f"{heading}\n\n{statement['source']}"}
    if exercise.givens:
        yield _code(_cells.given(exercise, task.key))
    yield from work_cells(task, language)
    yield _code(_cells.check(exercise, task.key))
    if exercise.hints:
        yield _markdown(_cells.hints(exercise, language))


def work_cells(task: Task, language: str) -> list[Cell]:
    """What a student is handed to work with, and the blanks to fill in."""
    if task.set.source:
        return _own_cells.answer_cells(task.exercise, language)
    return _from_practice_sheet(task, language)[1:]


def _from_practice_sheet(task: Task, language: str) -> list[Cell]:
    """An exercise's statement without its heading, and the cells between its givens and check."""
    cells = _practice_cells(task.set.original(language))
    sources = [cell["source"] for cell in cells]
    end = sources.index(_cells.check(task.exercise))
    start = max(place for place in range(end) if re.match(r"## \d+\. ", sources[place]))
    work = [x for x in cells[start + 1 : end] if x["source"] != _cells.given(task.exercise)]
    return [_markdown(sources[start].partition("\n\n")[2]), *work]


@cache
def _practice_cells(path: Path) -> list[Cell]:
    return [
        (_code if cell["cell_type"] == "code" else _markdown)("".join(cell["source"]))
        for cell in json.loads(path.read_bytes())["cells"]
    ]


def _markdown(text: str) -> Cell:
    return {"cell_type": "markdown", "metadata": {}, "source": text}


def _code(text: str) -> Cell:
    return _markdown(text) | {"cell_type": "code", "execution_count": None, "outputs": []}


def _as_text(title: str) -> str:
    """Keep Markdown, HTML and formulas from acting on a title."""
    plain = escape(" ".join(title.split()), quote=False)
    return re.sub(r"[\\`*\[\]$~]|(?<!\w)_|_(?!\w)|#$", lambda mark: "\\" + mark[0], plain)


def _instructions(assignment: Assignment, language: str, *, is_shared: bool) -> str:
    working = [_("This sheet is marked, and its numbers are yours alone.", language)]
    if is_shared:
        working.append(_("First type your id in the cell below.", language))
    working.append(
        _(
            "Whenever you open the sheet, choose Run → Run All Cells. In each exercise, write your "
            "work in the answer cell, keeping the names of the answers. Run that cell, and then "
            "the check below it.",
            language,
        )
    )
    working.append(
        _("The check tells you whether you are right, and often what went wrong.", language)
        if assignment.checks
        else _("On this sheet the check says only whether your answer can be read.", language)
    )
    working.append(
        _(
            "Unless an exercise says otherwise, use the constants of `MODERN`, in SI units.",
            language,
        )
    )
    handing_in = _(
        "**To hand in**, choose Kernel → Restart Kernel and Run All Cells, and save. The last "
        "check of each exercise in that run is what is marked. Hand in this `.ipynb` file. If your "
        "course's web page refuses it, as Open eClass may, or if you use files of your own, put "
        "them all in a zip file and hand that in.",
        language,
    )
    paragraphs = [" ".join(working), handing_in, " ".join(_rules(assignment, language))]
    return "\n\n".join(filter(None, paragraphs))


def _rules(assignment: Assignment, language: str) -> Iterator[str]:
    rules = assignment.rules
    if rules.due:
        yield _("**Deadline:** {due:%Y-%m-%d %H:%M}.", language).format(due=rules.due)
    if rules.late_penalty:
        message = _(
            "Each day or part of a day after it costs {share:g} % of your points.", language
        )
        yield message.format(share=rules.late_penalty)
    if rules.slip_credit:
        message = _("An answer with a slip that the check names earns {share:g} %.", language)
        yield message.format(share=100 * rules.slip_credit)
