"""The sets of an assignment: the course's, and those in an instructor's own files."""

import keyword
import re
import runpy
import traceback
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from coursekit import _folder
from coursekit.classroom._files import ClassroomError
from coursekit.i18n import gettext as _
from coursekit.practice import Exercise, _sets

_TAKEN = ("sheet", "np", "MODERN", "STUDENT_ID", "TICKET")


@dataclass(frozen=True)
class ExerciseSet:
    name: str  # "06", or the stem of an instructor's file
    exercises: tuple[Exercise, ...]
    source: Path | None = None  # that file

    def original(self, language: str) -> Path:
        """The course's practice sheet."""
        return next(_folder.course_root().glob(f"exercises/{language}/{self.name}_*.ipynb"))


def choose(words: str) -> list[ExerciseSet]:
    """The sets of ``--sets 02,06,own/radiator.py``."""
    sets = []
    for word in filter(None, map(str.strip, words.split(","))):
        is_own = word.endswith(".py")
        sets.append(
            own(Path(word).expanduser()) if is_own else ours(word.partition("_")[0].zfill(2))
        )
    if not sets or len({item.name.casefold() for item in sets}) < len(sets):
        raise ClassroomError(_("--sets takes one set or more, each once, such as 02,06"))
    return sets


def ours(number: str) -> ExerciseSet:
    try:
        return ExerciseSet(number, _sets.load(number))
    except ValueError as error:
        raise ClassroomError(str(error)) from None


def own(path: Path) -> ExerciseSet:
    if not re.fullmatch(r"\w[\w-]*", path.stem):
        message = _("{path}: use only letters, digits, - and _ in the name of this file")
        raise ClassroomError(message.format(path=path))
    try:
        exercises = runpy.run_path(str(path)).get("EXERCISES")
    except Exception as error:
        raise fault(path, error) from None
    if not (isinstance(exercises, list | tuple) and exercises) or not all(
        isinstance(item, Exercise) and item.parts and item.statement.strip() for item in exercises
    ):
        message = _(
            "{path} must set EXERCISES to a list of Exercise, each with a statement and parts"
        )
        raise ClassroomError(message.format(path=path))
    names = Counter(name for item in exercises for name in (item.name, *item.variables))
    for name, uses in names.items():
        if uses > 1 or name in _TAKEN or not name.isidentifier() or keyword.iskeyword(name):
            message = _("{path}: {name!r} must be a Python name that nothing else on the sheet has")
            raise ClassroomError(message.format(path=path, name=name))
    return ExerciseSet(path.stem, tuple(exercises), path)


def fault(path: Path, error: Exception) -> ClassroomError:
    """An error in an instructor's file, with its line."""
    frames = traceback.extract_tb(error.__traceback__)
    lines = [f":{frame.lineno}" for frame in frames if frame.filename == str(path)]
    return ClassroomError(f"{path}{''.join(lines[-1:])}: {type(error).__name__}: {error}")
