"""The set-up cell of an assigned sheet, and the ticket in it."""

import json
import textwrap
from collections.abc import Sequence
from typing import Any

from coursekit.classroom._assignment import Assignment, Paper, Task
from coursekit.classroom._roster import Student
from coursekit.i18n import gettext as _
from coursekit.practice import _cells, _sealed
from coursekit.practice._assigned import pack, student_key


def ticket(
    assignment: Assignment, paper: Paper, students: Sequence[Student], *, checks: bool
) -> str:
    """What `AssignedSheet` needs to give these students their numbers."""

    def seals(student: Student, task: Task) -> list[Any] | None:
        if not (task.set.source and checks):
            return None
        draw = assignment.draw(student, task)
        return [_sealed.seal(part, draw) for part in task.exercise.parts]

    # The salt and the paper come first: grading reads no further, to see which sheet this is.
    content: dict[str, Any] = {"salt": assignment.salt, "set": paper.name}
    content["slip_credit"] = assignment.rules.slip_credit
    content["tasks"] = [_describe(task, checks) for task in paper.tasks]
    content["students"] = {
        student_key(assignment.salt, student.id): (
            [assignment.attempt(student, task) for task in paper.tasks],
            [seals(student, task) for task in paper.tasks],
        )
        for student in students
    }
    return pack(content)


def _describe(task: Task, checks: bool) -> dict[str, Any]:
    exercise = task.exercise
    entry: dict[str, Any] = {"key": task.key, "set": task.set.name, "name": exercise.name}
    entry["points"] = exercise.points
    if task.set.source or not checks:
        entry["described"] = _sealed.describe(exercise, checks=checks)
    return entry


def set_up(student_id: str, packed: str, language: str) -> str:
    """All that a sheet needs, in one cell, so that no part of it can be run too early."""
    request = "" if student_id else "  # " + _("type your id between the quotation marks", language)
    warning = _("Leave the rest of this cell as it is. It says which assignment this is.", language)
    lines = " \\\n".join(f'"{line}"' for line in textwrap.wrap(packed, 10_000))
    return (
        f"STUDENT_ID = {json.dumps(student_id, ensure_ascii=False)}{request}\n\n"
        f"# {warning}\n{_cells.imports('AssignedSheet', language)}\n"
        f"TICKET = {lines}\nsheet = AssignedSheet(STUDENT_ID, TICKET)"
    )
