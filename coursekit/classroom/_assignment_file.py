"""assignment.json. Format 2 adds the picked exercises' points, the rules and the single sheet."""

import json
import math
from dataclasses import asdict
from datetime import datetime
from pathlib import Path
from typing import Any

from coursekit.classroom import _sets, _writing
from coursekit.classroom._assignment import Assignment, Picked, Rules
from coursekit.classroom._files import ClassroomError
from coursekit.classroom._roster import Student
from coursekit.i18n import gettext as _
from coursekit.i18n import languages

RECORD, OWN_SETS = "assignment.json", "sets"
_FORMAT = 2
_FIELDS: dict[str, type] = {"title": str, "salt": str, "language": str, "checks": bool}
_FIELDS |= {"sets": list, "students": list, "givens": dict}


class _DamageError(Exception):
    """The argument is the place in the record."""


def save(assignment: Assignment, folder: Path) -> None:
    sets = [
        {
            "name": item.name,
            "own": bool(item.source),
            "exercises": [x.exercise.name for x in assignment.picked if x.set.name == item.name],
        }
        for item in assignment.sets
    ]
    due = assignment.rules.due
    stored = {
        "format": _FORMAT,
        "title": assignment.title,
        "salt": assignment.salt,
        "language": assignment.language,
        "checks": assignment.checks,
        "one_sheet": assignment.one_sheet,
        "rules": asdict(assignment.rules) | {"due": due.isoformat(" ") if due else None},
        "sets": sets,
        "points": {item.label: item.points for item in assignment.picked},
        "students": list(map(asdict, assignment.students)),
        "givens": assignment.givens,
    }
    (folder / RECORD).write_text(json.dumps(stored, ensure_ascii=False), encoding="utf-8")


def load(folder: Path) -> Assignment:
    if _writing.is_half_written(folder):
        with _writing.claim(folder):
            pass  # claiming it finishes what an interrupted command began
    try:
        stored = json.loads((folder / RECORD).read_bytes())
        if stored["format"] > _FORMAT:
            message = _("{folder} was made by a newer coursekit: update coursekit first")
            raise ClassroomError(message.format(folder=folder))
        return _read(stored, folder)
    except (FileNotFoundError, NotADirectoryError):
        message = _("{folder} has no {record}: name the folder that coursekit assign made")
        raise ClassroomError(message.format(folder=folder, record=RECORD)) from None
    except (_DamageError, ValueError, LookupError, TypeError, AttributeError) as error:
        message = _("{record} in {folder} is damaged, at {place}. Put back a copy of it.")
        raise ClassroomError(message.format(folder=folder, record=RECORD, place=error)) from None


def _read(stored: dict[str, Any], folder: Path) -> Assignment:
    for name, kind in _FIELDS.items():
        is_empty = stored.get(name) in ([], {})
        _require(isinstance(stored.get(name), kind) and not is_empty, repr(name))
    _require(stored["language"] in languages(), "'language'")
    picked = {x.label: x for item in stored["sets"] for x in _picked(folder, **item)}
    head = stored["title"], stored["salt"], stored["language"], stored["checks"]
    if stored["format"] == 1:
        assignment = Assignment(*head, list(picked.values()), one_sheet=False)
    else:
        points = stored["points"]
        _require(points.keys() == picked.keys() and all(map(_is_size, points.values())), "'points'")
        chosen = [Picked(picked[x].set, picked[x].exercise, points[x]) for x in points]
        assignment = Assignment(*head, chosen, _rules(stored["rules"]), stored["one_sheet"])
    assignment.students = [_student(item) for item in stored["students"]]
    assignment.givens = stored["givens"]
    _check_givens(assignment)
    return assignment


def _picked(folder: Path, name: str, own: bool, exercises: list[str]) -> list[Picked]:
    """A set's exercises as they were assigned, without any that it has gained since."""
    _require(bool(exercises), f"'sets', {name}")
    whole = _sets.own(folder / OWN_SETS / f"{name}.py") if own else _sets.ours(name)
    known = {exercise.name: exercise for exercise in whole.exercises}
    if lost := [item for item in exercises if item not in known]:
        message = _("set {name} no longer has the exercise {lost!r}, which was assigned")
        raise ClassroomError(message.format(name=name, lost=lost[0]))
    return [Picked(whole, known[item], known[item].points) for item in exercises]


def _rules(stored: dict[str, Any]) -> Rules:
    penalty, credit = stored["late_penalty"], stored["slip_credit"]
    _require(_is_size(penalty) and _is_size(credit) and credit <= 1, "'rules'")
    return Rules(datetime.fromisoformat(stored["due"]) if stored["due"] else None, penalty, credit)


def _student(stored: dict[str, Any]) -> Student:
    student = Student(**stored)
    texts = [student.id, student.name, *student.other_ids.values()]
    is_sound = all(isinstance(text, str) for text in texts) and student.language in languages()
    _require(is_sound, f"'students', {student.id}")
    return student


def _check_givens(assignment: Assignment) -> None:
    """A given that is missing would otherwise become a wrong mark."""
    for student in assignment.students:
        for label, task in assignment.tasks.items():
            place = f"'givens', {student.id}, {label}"
            _require(label in assignment.givens.get(student.id, ()), place)
            attempt, values = assignment.givens[student.id][label]
            _require(isinstance(attempt, int), place)
            for name in task.exercise.givens:
                if task.set.source and name not in values:
                    message = _(
                        "{label} has the given {name!r}, but the record has no value of it for "
                        "{id}. Put back a copy of {record}, or of the exercise as it was assigned."
                    )
                    details = {"label": label, "name": name, "id": student.id, "record": RECORD}
                    raise ClassroomError(message.format(**details))
                _require(_is_number(values.get(name)), f"{place}, {name}")


def _require(holds: bool, place: str) -> None:
    if not holds:
        raise _DamageError(place)


def _is_number(value: Any) -> bool:
    return type(value) in (int, float) and math.isfinite(value)


def _is_size(value: Any) -> bool:
    return _is_number(value) and value >= 0
