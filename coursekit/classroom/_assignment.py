"""An assignment: its exercises, its rules, and who was given which numbers."""

import re
from collections import Counter
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import cached_property

from coursekit.classroom._roster import Student
from coursekit.classroom._sets import ExerciseSet
from coursekit.practice import Exercise, Written
from coursekit.practice._assigned import student_key
from coursekit.practice._givens import Givens
from coursekit.practice._parts import Draw

_ONLY_PAPER = "all"


@dataclass(frozen=True)
class Picked:
    """An exercise that the instructor chose, and its points."""

    set: ExerciseSet
    exercise: Exercise
    points: float

    @property
    def label(self) -> str:
        return f"{self.set.name}.{self.exercise.name}"


@dataclass(frozen=True)
class Task:
    """An exercise as it stands on a sheet, with the assignment's points and rules."""

    set: ExerciseSet
    exercise: Exercise
    label: str  # as in grades.csv
    key: str  # as in sheet.check: its name, or its label if two on the sheet share a name
    number: int

    @property
    def written_parts(self) -> list[Written]:
        return [part for part in self.exercise.parts if isinstance(part, Written)]


@dataclass(frozen=True)
class Paper:
    """One notebook that each student gets."""

    name: str
    tasks: tuple[Task, ...]


@dataclass(frozen=True)
class Rules:
    due: datetime | None = None
    late_penalty: float = 0.0  # per cent of the points earned, for each day begun
    slip_credit: float = 0.0  # the share of a part's points that a named slip earns


@dataclass
class Assignment:
    title: str
    salt: str
    language: str
    checks: bool
    picked: list[Picked]
    rules: Rules = field(default_factory=Rules)
    one_sheet: bool = True  # an assignment of format 1 has a sheet for each set
    students: list[Student] = field(default_factory=list)
    # By id and by exercise's label: which attempt at a draw was taken, and its values.
    givens: dict[str, dict[str, tuple[int, dict[str, float]]]] = field(default_factory=dict)

    @cached_property
    def papers(self) -> list[Paper]:
        groups: dict[str, list[Picked]] = {}
        for item in self.picked:
            groups.setdefault(_ONLY_PAPER if self.one_sheet else item.set.name, []).append(item)
        return [Paper(name, self._tasks(group)) for name, group in groups.items()]

    def _tasks(self, group: list[Picked]) -> tuple[Task, ...]:
        uses = Counter(item.exercise.name for item in group)
        tasks = []
        for number, item in enumerate(group, 1):
            name, credit = item.exercise.name, self.rules.slip_credit
            exercise = replace(item.exercise, points=item.points, slip_credit=credit)
            key = name if uses[name] == 1 else item.label
            tasks.append(Task(item.set, exercise, item.label, key, number))
        return tuple(tasks)

    @cached_property
    def tasks(self) -> dict[str, Task]:
        return {task.label: task for paper in self.papers for task in paper.tasks}

    @property
    def sets(self) -> list[ExerciseSet]:
        return list({item.set.name: item.set for item in self.picked}.values())

    @property
    def most(self) -> float:
        return round(float(sum(item.points for item in self.picked)), 2)

    def sheet_name(self, paper: Paper) -> str:
        """A file's name that no lesson has, nor an assignment with another title."""
        title = "-".join(re.findall(r"[^\W_]+", self.title))[:40].strip("-")
        words = ["assigned", title, "" if self.one_sheet else paper.name]
        return "_".join(filter(None, words)) + ".ipynb"

    def _seed(self, student: Student, task: Task) -> str:
        return f"{student_key(self.salt, student.id)}/{task.set.name}"

    def give_numbers(self, student: Student, task: Task) -> None:
        draw = task.exercise.draw(self._seed(student, task))
        attempt = int(draw.key.rpartition("/")[2])
        self.givens.setdefault(student.id, {})[task.label] = attempt, draw.givens._values

    def attempt(self, student: Student, task: Task) -> int:
        return self.givens[student.id][task.label][0]

    def draw(self, student: Student, task: Task) -> Draw:
        attempt, values = self.givens[student.id][task.label]
        name = task.exercise.name
        key = f"{self._seed(student, task)}/{name}/{attempt}"
        return Draw(Givens(name, task.exercise.givens, values), key)
