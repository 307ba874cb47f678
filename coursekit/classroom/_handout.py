"""The notebooks that students are given."""

import inspect
import json
import textwrap
from collections.abc import Iterator, Sequence
from typing import Any

from nbformat import v4

from coursekit.classroom._assignment import Assignment
from coursekit.classroom._roster import Student
from coursekit.classroom._sets import ExerciseSet
from coursekit.i18n import gettext as _
from coursekit.practice import Exercise, Function, _cells, _sealed
from coursekit.practice._assigned import pack, student_key

_FORMAT = 1
Cell = dict[str, Any]


def ticket(
    assignment: Assignment, item: ExerciseSet, students: Sequence[Student], *, checks: bool
) -> str:
    """What `AssignedSheet` needs to give these students their numbers."""
    content: dict[str, Any] = {"salt": assignment.salt, "set": item.name, "students": {}}
    if item.source or not checks:
        content["exercises"] = list(map(_sealed.describe, item.exercises))
    else:
        content["names"] = [exercise.name for exercise in item.exercises]
    for student in students:
        attempts = [assignment.attempt(student, item, exercise) for exercise in item.exercises]
        seals = [
            [
                _sealed.seal(part, assignment.draw(student, item, exercise))
                for part in exercise.parts
            ]
            for exercise in (item.exercises if item.source and checks else ())
        ]
        content["students"][student_key(assignment.salt, student.id)] = attempts, seals
    return pack(content)


def set_up(student_id: str, ticket: str, language: str) -> str:
    """All that a sheet needs, in one cell, so that no part of it can be run too early."""
    request = "" if student_id else "  # " + _("type your id between the quotation marks", language)
    warning = _("Leave the rest of this cell as it is. It says which assignment this is.", language)
    lines = " \\\n".join(f'"{line}"' for line in textwrap.wrap(ticket, 10_000))
    return (
        f"STUDENT_ID = {json.dumps(student_id, ensure_ascii=False)}{request}\n\n"
        f"# {warning}\n{_cells.imports('AssignedSheet', language)}\n"
        f"TICKET = {lines}\nsheet = AssignedSheet(STUDENT_ID, TICKET)"
    )


def notebook(
    assignment: Assignment, item: ExerciseSet, student: Student | None, language: str
) -> str:
    """One student's notebook or, with no student, the one that the class shares."""
    title, body = _own(item, language) if item.source else _ours(item, language)
    holders = [student] if student else assignment.students
    packed = ticket(assignment, item, holders, checks=assignment.checks)
    cells = [
        title,
        _markdown(_instructions(language, assignment.checks, is_shared=student is None)),
        _code(set_up(student.id if student else "", packed, language)),
        *body,
        _markdown(f"## {_('Your progress', language)}"),
        _code("sheet.summary()"),
    ]
    cells[2]["metadata"] = {"deletable": False}
    marks = {"format": _FORMAT, "language": language, "assignment": assignment.salt}
    metadata = {
        "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
        "language_info": {"name": "python"},
        "coursekit": marks | {"set": item.name, "student": student.id if student else ""},
    }
    numbered = [cell | {"id": f"cell-{index:02}"} for index, cell in enumerate(cells)]
    document = dict(v4.new_notebook()) | {"cells": numbered, "metadata": metadata}
    return json.dumps(document, ensure_ascii=False, indent=1)


def _markdown(text: str) -> Cell:
    return {"cell_type": "markdown", "metadata": {}, "source": text}


def _code(text: str) -> Cell:
    return _markdown(text) | {"cell_type": "code", "execution_count": None, "outputs": []}


def _ours(item: ExerciseSet, language: str) -> tuple[Cell, list[Cell]]:
    """The title and the exercises of the practice sheet, without its output."""
    cells = [
        (_code if cell["cell_type"] == "code" else _markdown)("".join(cell["source"]))
        for cell in json.loads(item.original(language).read_bytes())["cells"]
    ]
    start = next(i for i, cell in enumerate(cells) if "sheet = Sheet(" in cell["source"])
    return next(cell for cell in cells if cell["source"].startswith("# ")), cells[start + 1 : -2]


def _own(item: ExerciseSet, language: str) -> tuple[Cell, list[Cell]]:
    numbered = enumerate(item.exercises, 1)
    body = [cell for number, one in numbered for cell in _exercise(number, one, language)]
    return _markdown(f"# {item.name.replace('_', ' ').capitalize()}"), body


def _exercise(number: int, exercise: Exercise, language: str) -> Iterator[Cell]:
    statement = textwrap.dedent(exercise.statement).strip()
    yield _markdown(f"{_cells.heading(number, exercise, language)}\n\n{statement}")
    if exercise.givens:
        yield _code(_cells.given(exercise))
    if exercise.code:
        yield _code(textwrap.dedent(exercise.code).strip())
    for part in exercise.parts:
        if isinstance(part, Function):
            names = list(inspect.signature(part.right).parameters)[: len(part.arguments)]
            comment = _("Your work here", language)
            yield _code(f"def {part.name}({', '.join(names)}):\n    # {comment}\n    return ...")
    if _cells.values(exercise):
        yield _code("\n".join(_cells.stub(exercise, language)))
    yield _code(_cells.check(exercise))
    if exercise.hints:
        yield _markdown(_cells.hints(exercise, language))


def _instructions(language: str, checks: bool, *, is_shared: bool) -> str:
    first = _("This sheet is marked, and its numbers are yours alone.", language)
    if is_shared:
        first += " " + _("First type your id in the cell below.", language)
    first += " " + _(
        "Whenever you open the sheet, choose Run → Run All Cells. In each exercise, write your "
        "work in the answer cell, keeping the names of the answers. Run that cell, and then the "
        "check below it.",
        language,
    )
    second = (
        _("The check tells you whether you are right, and often what went wrong.", language)
        if checks
        else _("On this sheet the check says only whether your answer can be read.", language)
    )
    third = _(
        "Unless an exercise says otherwise, use the constants of `MODERN`, in SI units. Before you "
        "hand in this `.ipynb` file, choose Kernel → Restart Kernel and Run All Cells, and save: "
        "it is marked by running it from the top.",
        language,
    )
    return f"{first} {second}\n\n{third}"
