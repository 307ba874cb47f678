"""Marks, decided here from the instructor's givens and the answers that a notebook yielded."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from coursekit.classroom import _ticket
from coursekit.classroom._assignment import Assignment, Paper, Task
from coursekit.classroom._roster import Student
from coursekit.classroom._running import Outcome
from coursekit.classroom._submission import Notebook
from coursekit.i18n import N_, languages
from coursekit.i18n import gettext as _
from coursekit.practice import Function, Written, _cells
from coursekit.practice._parts import Draw, Part, Verdict

# For each kind of trouble, its word in a status and its sentence for the student.
TROUBLES = {
    "timeout": (N_("timeout"), N_("It ran out of time, and was left out: an endless loop?")),
    "memory": (N_("out of memory"), N_("It ran out of memory.")),
    "processes": (N_("too many processes"), N_("It started too many processes, and was left out.")),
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
    exercise: str  # its label, if the cell belongs to one
    cell: int  # among the code cells, from 1
    detail: str


@dataclass
class Marked:
    """One notebook's marks. Every key is an exercise's label."""

    verdicts: dict[str, list[Verdict]] = field(default_factory=dict)
    points: dict[str, float] = field(default_factory=dict)
    texts: dict[str, dict[str, str]] = field(default_factory=dict)  # written answers, by name
    troubles: list[Trouble] = field(default_factory=list)
    unchecked: list[str] = field(default_factory=list)  # answered, though no check of it ran
    unjudged: list[str] = field(default_factory=list)  # the exercise's own code failed on it
    saved: dict[str, float] = field(default_factory=dict)  # where the saved output has other points
    saved_total: float | None = None  # where the saved summary has more

    @property
    def total(self) -> float:
        return round(sum(self.points.values()), 2)


@dataclass(frozen=True)
class Sitting:
    """The exercises that a notebook is marked on, each with its numbers."""

    tasks: list[tuple[Task, Draw]]
    set_up: str
    is_practice: bool = False


def assigned(assignment: Assignment, student: Student, paper: Paper, language: str) -> Sitting:
    ticket = _ticket.ticket(assignment, paper, [student], checks=False)
    tasks = [(task, assignment.draw(student, task)) for task in paper.tasks]
    return Sitting(tasks, _ticket.set_up(student.id, ticket, language))


def practice(assignment: Assignment, lesson: str, seed: str, language: str) -> Sitting:
    """The assigned exercises that a practice sheet has too, with that sheet's own numbers."""
    tasks = [
        (replace(task, key=task.exercise.name), task.exercise.draw(f"{seed}/{lesson}"))
        for task in assignment.tasks.values()
        if task.set.name == lesson and not task.set.source
    ]
    set_up = f"{_cells.imports('Sheet', language)}\nsheet = Sheet({lesson!r}, seed={seed!r})"
    return Sitting(tasks, set_up, is_practice=True)


def job(sitting: Sitting, code: list[str], files: dict[str, str], language: str) -> dict[str, Any]:
    """What a worker is told. It holds no answer, and nothing of any other student."""
    # With this run first, a deleted cell of set-up or of givens does no harm.
    givens = [_cells.given(task.exercise, task.key) for task, _draw in sitting.tasks]
    exercises = {
        task.key: [
            {
                "names": list(part.variables),
                "cases": part.cases(draw) if isinstance(part, Function) else None,
                "is_text": isinstance(part, Written),
            }
            for part in task.exercise.parts
        ]
        for task, draw in sitting.tasks
    }
    return {
        "prelude": "\n".join([sitting.set_up, *givens]),
        "cells": code,
        "files": files,
        "language": language,
        "practice": sitting.is_practice,
        "exercises": exercises,
    }


def mark(sitting: Sitting, notebook: Notebook, outcome: Outcome) -> Marked:
    tasks = [task for task, _draw in sitting.tasks]
    marked = Marked(troubles=list(_troubles(tasks, notebook.code, outcome)))
    for task, draw in sitting.tasks:
        parts, label = task.exercise.parts, task.label
        answers = list(
            zip(parts, outcome.answers.get(task.key) or [None] * len(parts), strict=True)
        )
        marked.verdicts[label] = []
        for part, answer in answers:
            try:
                verdict = _judge(part, draw, answer)
            except Exception as error:  # one odd design must not stop the class's marks
                message = _("These values could not be judged: {error}")
                verdict = Verdict("unreadable", message.format(error=error))
                marked.unjudged.append(label)
            marked.verdicts[label].append(verdict)
        marked.points[label] = round(task.exercise.score(marked.verdicts[label]), 2)
        texts = {
            part.name: answer["text"]
            for part, answer in answers
            if isinstance(part, Written) and answer and "text" in answer
        }
        if texts:
            marked.texts[label] = texts
        if task.key not in outcome.checked and any(answer for _part, answer in answers):
            marked.unchecked.append(label)
    if not sitting.is_practice:
        _compare_with_saved(marked, tasks, notebook)
    return marked


def _judge(part: Part, draw: Draw, answer: dict[str, Any] | None) -> Verdict:
    if answer is None:
        return Verdict("unanswered", _("No answer was found under this name."))
    if "unreadable" in answer:
        return Verdict("unreadable", answer["unreadable"])
    with np.errstate(all="ignore"):
        return part.judge(draw, answer["values"] if "values" in answer else [answer["text"]])


def _compare_with_saved(marked: Marked, tasks: list[Task], notebook: Notebook) -> None:
    """Note where the student saw other points than a clean run gives. That changes no mark."""
    labels = {task.key: task.label for task in tasks}
    saved: dict[str, float | None] = {}
    total = None
    for source, shown in zip(notebook.code, notebook.shown, strict=True):
        calls = re.findall(r"""(?m)^[^#\n]*\.(?:check\(\s*["']([^"']+)|summary\()""", source)
        replies = [text for text in shown if re.search("[✓✗○●?]", text)]
        if len(calls) == len(replies):
            for key, reply in zip(calls, replies, strict=True):
                if key in labels:
                    saved[labels[key]] = _points_in(reply)
                elif not key:
                    total = _points_in(reply)
    for label, points in saved.items():
        if points is not None and not _look_alike(points, marked.points[label]):
            marked.saved[label] = points
    if total is not None and total > marked.total and not _look_alike(total, marked.total):
        marked.saved_total = total


def _points_in(reply: str) -> float | None:
    words = "|".join(_("Points", language) for language in languages())
    found = re.findall(rf"(?m)^(?:{words}): (\d{{1,6}}(?:\.\d+)?) ", reply)
    return float(found[-1]) if found else None


def _look_alike(shown: float, points: float) -> bool:
    """A reply gives three figures, and a mark two decimals."""
    return abs(shown - points) <= 0.011 + 0.005 * points


def _troubles(tasks: list[Task], code: list[str], outcome: Outcome) -> Iterator[Trouble]:
    homes, labels = homes_of_cells(tasks, code), {task.key: task.label for task in tasks}
    for trouble in outcome.troubles:
        label = labels.get(trouble["exercise"]) or homes.get(trouble["cell"], "")
        yield Trouble(trouble["kind"], label, trouble["cell"] + 1, trouble["detail"])


def homes_of_cells(tasks: list[Task], code: list[str]) -> dict[int, str]:
    """Each cell's exercise: the one whose key or answers it names, or else the cell above's."""
    homes: dict[int, str] = {}
    for cell, text in enumerate(code):
        words, above = set(re.findall(r"\w+", text)), homes.get(cell - 1)
        named = [x.label for x in tasks if f'"{x.key}"' in text or f"'{x.key}'" in text]
        named = named or [x.label for x in tasks if words & x.exercise.variables.keys()]
        if named and above not in named:
            homes[cell] = named[0]
        elif above:
            homes[cell] = above
    return homes
