"""The instructor's record: who was given which numbers."""

import json
import re
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Any

from coursekit.classroom import _sets
from coursekit.classroom._files import ClassroomError
from coursekit.classroom._roster import Student
from coursekit.classroom._sets import ExerciseSet
from coursekit.i18n import gettext as _
from coursekit.practice import Exercise
from coursekit.practice._assigned import student_key
from coursekit.practice._givens import Givens
from coursekit.practice._parts import Draw

RECORD, OWN_SETS = "assignment.json", "sets"
_FORMAT = 1


def label(exercise_set: ExerciseSet, exercise: Exercise) -> str:
    return f"{exercise_set.name}.{exercise.name}"


@dataclass
class Assignment:
    title: str
    salt: str
    language: str
    checks: bool
    sets: list[ExerciseSet]
    students: list[Student] = field(default_factory=list)
    # By id and by exercise's label: which attempt at a draw was taken, and its values.
    givens: dict[str, dict[str, tuple[int, dict[str, float]]]] = field(default_factory=dict)

    @property
    def exercises(self) -> dict[str, Exercise]:
        return {label(item, one): one for item in self.sets for one in item.exercises}

    @property
    def most(self) -> float:
        return float(sum(exercise.points for exercise in self.exercises.values()))

    def sheet_name(self, exercise_set: ExerciseSet) -> str:
        """A file's name that no lesson has, nor the same set in another week."""
        title = "-".join(re.findall(r"[^\W_]+", self.title))[:40].strip("-")
        return "_".join(filter(None, ["assigned", title, exercise_set.name])) + ".ipynb"

    def _seed(self, student: Student, exercise_set: ExerciseSet) -> str:
        return f"{student_key(self.salt, student.id)}/{exercise_set.name}"

    def enrol(self, student: Student) -> None:
        drawn = self.givens[student.id] = {}
        for item in self.sets:
            for exercise in item.exercises:
                draw = exercise.draw(self._seed(student, item))
                drawn[label(item, exercise)] = int(draw.key.rpartition("/")[2]), draw.givens._values
        self.students.append(student)

    def attempt(self, student: Student, exercise_set: ExerciseSet, exercise: Exercise) -> int:
        return self.givens[student.id][label(exercise_set, exercise)][0]

    def draw(self, student: Student, exercise_set: ExerciseSet, exercise: Exercise) -> Draw:
        attempt, values = self.givens[student.id][label(exercise_set, exercise)]
        key = f"{self._seed(student, exercise_set)}/{exercise.name}/{attempt}"
        return Draw(Givens(exercise.name, exercise.givens, values), key)

    def save(self, folder: Path) -> None:
        sets = [
            {
                "name": item.name,
                "own": bool(item.source),
                "exercises": [x.name for x in item.exercises],
            }
            for item in self.sets
        ]
        stored = vars(self) | {"sets": sets, "students": list(map(asdict, self.students))}
        text = json.dumps({"format": _FORMAT, **stored}, ensure_ascii=False)
        (folder / RECORD).write_text(text, encoding="utf-8")


def load(folder: Path) -> Assignment:
    try:
        stored = json.loads((folder / RECORD).read_bytes())
        if stored.pop("format") > _FORMAT:
            message = _("{folder} was made by a newer coursekit: update coursekit first")
            raise ClassroomError(message.format(folder=folder))
        stored["sets"] = [_set(folder, **item) for item in stored["sets"]]
        stored["students"] = [Student(**item) for item in stored["students"]]
        return Assignment(**stored)
    except (FileNotFoundError, NotADirectoryError):
        message = _("{folder} has no {record}: name the folder that coursekit assign made")
    except (ValueError, LookupError, TypeError, AttributeError):
        message = _("{record} in {folder} is damaged: put back a copy of it")
    raise ClassroomError(message.format(folder=folder, record=RECORD))


def _set(folder: Path, name: str, own: bool, exercises: list[Any]) -> ExerciseSet:
    """A set as it was assigned, without any exercise that it has gained since."""
    whole = _sets.own(folder / OWN_SETS / f"{name}.py") if own else _sets.ours(name)
    known = {exercise.name: exercise for exercise in whole.exercises}
    if lost := [item for item in exercises if item not in known]:
        message = _("set {name} no longer has the exercise {lost!r}, which was assigned")
        raise ClassroomError(message.format(name=name, lost=lost[0]))
    return replace(whole, exercises=tuple(known[item] for item in exercises))
