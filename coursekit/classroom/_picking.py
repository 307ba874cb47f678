"""Choosing exercises: ``--sets 06.balloon=3,06.night,02,mine.py``."""

import re
from pathlib import Path

from coursekit.classroom import _sets, _trial
from coursekit.classroom._assignment import Picked
from coursekit.classroom._files import ClassroomError
from coursekit.classroom._sets import ExerciseSet
from coursekit.i18n import gettext as _
from coursekit.practice import _sets as course_sets
from coursekit.tables import Table


def catalogue() -> Table:
    """The course's exercises, under the names that --sets takes."""
    rows = [
        (f"{number}.{exercise.name}", exercise.points, _(exercise.title))
        for number in course_sets.numbers()
        for exercise in course_sets.load(number)
    ]
    return Table([_("Exercise"), _("Points"), ""], rows)


def pick(words: str) -> list[Picked]:
    if re.search(r"=\s*\d+,\d\s*(,|$)", words):
        message = _(
            "--sets {words} could mean two things. Write half points as =1.5, and a lesson's "
            "number with two digits, as 05."
        )
        raise ClassroomError(message.format(words=words))
    loaded: dict[str, ExerciseSet] = {}
    picked: dict[str, Picked] = {}
    for word in filter(None, map(str.strip, words.split(","))):
        for item in _pick_one(word, loaded):
            if picked.setdefault(item.label, item) is not item:
                raise ClassroomError(_("--sets names {label} twice").format(label=item.label))
    if not sum(item.points for item in picked.values()):
        raise ClassroomError(_("--sets must name at least one exercise that has points"))
    return list(picked.values())


def _pick_one(word: str, loaded: dict[str, ExerciseSet]) -> list[Picked]:
    target, points = word, None
    if "=" in word and not word.endswith(".py"):
        target, _equals, points = (text.strip() for text in word.rpartition("="))
    source, name = target, ""
    if "." in target and not target.endswith(".py"):
        source, _dot, name = target.rpartition(".")
    item = _load(source, loaded)
    exercises = [exercise for exercise in item.exercises if name in ("", exercise.name)]
    if not exercises:
        message = _("there is no exercise {word}. That set has: {choices}")
        choices = ", ".join(f"{item.name}.{exercise.name}" for exercise in item.exercises)
        raise ClassroomError(message.format(word=target, choices=choices))
    if points is None:
        return [Picked(item, exercise, exercise.points) for exercise in exercises]
    if len(exercises) > 1 or not re.fullmatch(r"\d{1,4}(\.\d{1,2})?", points):
        message = _("{word}: points follow a single exercise, as in 06.balloon=3 or 06.night=1.5")
        raise ClassroomError(message.format(word=word))
    return [Picked(item, exercises[0], float(points))]


def _load(source: str, loaded: dict[str, ExerciseSet]) -> ExerciseSet:
    """A lesson's number, or an instructor's file with or without its .py."""
    path = Path(source.removesuffix(".py") + ".py").expanduser()
    if source.endswith(".py") or (not source.isdigit() and path.is_file()):
        item = _sets.own(path)
        _trial.require_sound(item)
    else:
        item = _sets.ours(source.partition("_")[0].zfill(2))
    earlier = loaded.setdefault(item.name.casefold(), item)
    if earlier.source != item.source:
        message = _("two sets are called {name}: give one of the files another name")
        raise ClassroomError(message.format(name=item.name))
    return earlier
