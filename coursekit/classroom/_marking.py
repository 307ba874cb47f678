"""Marks, decided here from the instructor's givens and the numbers that a notebook yielded."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from coursekit.classroom import _handout
from coursekit.classroom._assignment import Assignment, label
from coursekit.classroom._roster import Student
from coursekit.classroom._running import Outcome
from coursekit.classroom._sets import ExerciseSet
from coursekit.i18n import N_
from coursekit.i18n import gettext as _
from coursekit.practice import Exercise, Function, _cells
from coursekit.practice._parts import Draw, Part, Verdict

# For each kind of trouble, its word in a status and its sentence for the student.
TROUBLES = {
    "timeout": (N_("timeout"), N_("It ran out of time, and was left out: an endless loop?")),
    "memory": (N_("out of memory"), N_("It ran out of memory.")),
    "crash": (N_("kernel died"), N_("It ended the kernel, and was left out.")),
    "flood": (N_("too much output"), N_("It printed a flood of output, which was discarded.")),
    "input": (N_("asks for input"), N_("It calls input(), and nobody is there to type.")),
    "syntax": (N_("syntax error"), N_("It is not valid Python, so none of it ran.")),
    "error": (N_("error"), N_("It stopped with an error.")),
    "unfinished": (N_("unfinished"), N_("The notebook's time ran out here; the rest did not run.")),
}


@dataclass(frozen=True)
class Trouble:
    kind: str
    exercise: str  # its label, or only the set's name
    cell: int  # among the code cells, from 1
    detail: str


@dataclass
class Marked:
    """One notebook's verdicts and points, by the exercises' labels."""

    verdicts: dict[str, list[Verdict]] = field(default_factory=dict)
    points: dict[str, float] = field(default_factory=dict)
    troubles: list[Trouble] = field(default_factory=list)


def job(
    assignment: Assignment, student: Student, item: ExerciseSet, code: list[str], language: str
) -> dict[str, Any]:
    """What a worker is told. It holds no answer, and nothing of any other student."""
    ticket = _handout.ticket(assignment, item, [student], checks=False)
    # With this run first, a deleted cell of set-up or of givens does no harm.
    prelude = [_handout.set_up(student.id, ticket, language)]
    parts = {}
    for exercise in item.exercises:
        prelude.append(_cells.given(exercise))
        check = re.compile(rf"""check\(\s*["']{exercise.name}["']""")
        draw = assignment.draw(student, item, exercise)
        for index, part in enumerate(exercise.parts):
            parts[f"{exercise.name}.{index}"] = {
                "names": list(part.variables),
                "cases": part.cases(draw) if isinstance(part, Function) else None,
                "checked_in": [cell for cell, text in enumerate(code) if check.search(text)],
            }
    return {"prelude": "\n".join(prelude), "cells": code, "parts": parts, "language": language}


def mark(
    assignment: Assignment, student: Student, item: ExerciseSet, code: list[str], outcome: Outcome
) -> Marked:
    marked = Marked(troubles=list(_troubles(item, code, outcome)))
    for exercise in item.exercises:
        draw, name = assignment.draw(student, item, exercise), label(item, exercise)
        marked.verdicts[name] = [
            _judge(part, draw, outcome.answers.get(f"{exercise.name}.{index}"))
            for index, part in enumerate(exercise.parts)
        ]
        marked.points[name] = round(exercise.score(marked.verdicts[name]), 2)
    return marked


def _judge(part: Part, draw: Draw, answer: list[float] | str | None) -> Verdict:
    if answer is None:
        return Verdict("unanswered", _("No answer was found under this name."))
    if isinstance(answer, str):
        return Verdict("unreadable", answer)
    try:
        with np.errstate(all="ignore"):
            return part.judge(draw, answer)
    except Exception as error:  # one odd design must not stop the class's marks
        message = _("These values could not be judged: {error}")
        return Verdict("unreadable", message.format(error=error))


def _troubles(item: ExerciseSet, code: list[str], outcome: Outcome) -> Iterator[Trouble]:
    homes = _homes(item, code)
    by_name = {exercise.name: exercise for exercise in item.exercises}
    for key, detail in outcome.troubles.items():
        kind, _space, step = key.partition(" ")
        found = re.fullmatch(r"(?:cell|answer (\w+)\.\d+) (\d{1,9})", step)
        cell = min(int(found[2]), len(code) - 1) if found else 0
        exercise = (by_name.get(found[1]) if found else None) or homes.get(cell)
        yield Trouble(kind, label(item, exercise) if exercise else item.name, cell + 1, detail)


def _homes(item: ExerciseSet, code: list[str]) -> dict[int, Exercise]:
    """Each cell's exercise: the one whose answers or givens it names, or else the cell above's."""
    homes: dict[int, Exercise] = {}
    for cell, text in enumerate(code):
        words = set(re.findall(r"\w+", text))
        named = [one for one in item.exercises if words & one.variables.keys()]
        named += [one for one in item.exercises if re.search(rf"""["']{one.name}["']""", text)]
        if named or cell - 1 in homes:
            homes[cell] = named[0] if named else homes[cell - 1]
    return homes
