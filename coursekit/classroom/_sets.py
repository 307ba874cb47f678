"""The sets of an assignment: the course's, and those in an instructor's own files."""

import ast
import keyword
import re
import runpy
import traceback
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from coursekit import _folder
from coursekit.classroom import _own, _pictures, _standing_alone
from coursekit.classroom._files import ClassroomError
from coursekit.i18n import gettext as _
from coursekit.i18n import languages
from coursekit.practice import Exercise, _sets
from coursekit.practice._parts import Part

_TAKEN = ("sheet", "np", "MODERN", "STUDENT_ID", "TICKET")


@dataclass(frozen=True)
class ExerciseSet:
    name: str  # "06", or the stem of an instructor's file
    exercises: tuple[Exercise, ...]
    source: Path | None = None  # that file
    files: tuple[Path, ...] = ()  # the pictures of its statements, all inside its folder

    def original(self, language: str) -> Path:
        """The course's practice sheet."""
        return next(_folder.course_root().glob(f"exercises/{language}/{self.name}_*.ipynb"))


def ours(number: str) -> ExerciseSet:
    try:
        return ExerciseSet(number, _sets.load(number))
    except ValueError as error:
        raise ClassroomError(str(error)) from None


def own(path: Path) -> ExerciseSet:
    """Load an instructor's file. Whether it is fit to go out is for `_trial` to say."""
    if not re.fullmatch(r"\w[\w-]*", path.stem):
        message = _("{path}: use only letters, digits, - and _ in the name of this file")
        raise ClassroomError(message.format(path=path))
    file = _run(path)
    exercises = file.names.get("EXERCISES")
    message = _("{path} must set EXERCISES to a list of Exercise, each with a statement and parts")
    if not (isinstance(exercises, list | tuple) and exercises and all(map(_has_parts, exercises))):
        raise ClassroomError(message.format(path=path))
    adopted = tuple(_adopt(exercise, file) for exercise in exercises)
    if not all(exercise.statement for exercise in adopted):
        raise ClassroomError(message.format(path=path))
    _require_distinct_names(adopted, path)
    return ExerciseSet(path.stem, adopted, path, _files(adopted, path.parent))


def _run(path: Path) -> _own.OwnFile:
    try:
        tree = ast.parse(path.read_bytes(), str(path))
    except (OSError, SyntaxError, ValueError) as error:
        raise fault(path, error) from None
    try:
        return _own.OwnFile(path, tree, runpy.run_path(str(path)))
    except (Exception, SystemExit) as error:
        beside = list(_standing_alone.imports_beside(path, tree))
        if beside and isinstance(error, ImportError):
            raise ClassroomError(beside[0]) from None
        if isinstance(error, TypeError) and "unhashable type: 'dict'" in str(error):
            advice = _("As the key of a slip, write Text(en=…, el=…) in place of a dictionary.")
            raise ClassroomError(f"{fault(path, error)}. {advice}") from None
        raise fault(path, error) from None


def _has_parts(exercise: object) -> bool:
    if not (isinstance(exercise, Exercise) and isinstance(exercise.parts, list | tuple)):
        return False
    return bool(exercise.parts) and all(isinstance(part, Part) for part in exercise.parts)


def _adopt(exercise: Exercise, file: _own.OwnFile) -> Exercise:
    try:
        return _own.adopt(exercise, file)
    except (TypeError, ValueError, AttributeError) as error:
        message = _("{path}: {name} has a text, a given or a slip that cannot be read: {error}")
        details = {"path": file.path, "name": exercise.name, "error": error}
        raise ClassroomError(message.format(**details)) from None


def _require_distinct_names(exercises: Sequence[Exercise], path: Path) -> None:
    names = Counter(name for item in exercises for name in (item.name, *item.variables))
    for name, uses in names.items():
        if uses > 1 or name in _TAKEN or not is_python_name(name):
            message = _("{path}: {name!r} must be a Python name that nothing else on the sheet has")
            raise ClassroomError(message.format(path=path, name=name))


def is_python_name(name: object) -> bool:
    return isinstance(name, str) and name.isidentifier() and not keyword.iskeyword(name)


def pictures(exercise: Exercise) -> list[_pictures.Picture]:
    """The pictures of an exercise's statement, in every language."""
    statements = dict.fromkeys(_(exercise.statement, language) for language in languages())
    return [picture for text in statements for picture in _pictures.find(_pictures.tidy(text))]


def _files(exercises: Sequence[Exercise], folder: Path) -> tuple[Path, ...]:
    files = []
    for exercise in exercises:
        for picture in pictures(exercise):
            if picture.is_local:
                with suppress(ClassroomError):
                    files.append(picture.path(folder))
    return tuple(dict.fromkeys(files))


def fault(path: Path, error: BaseException) -> ClassroomError:
    """An error in an instructor's file, with its line."""
    if isinstance(error, _own.NoFairDraw):
        return ClassroomError(f"{path}: {error}")
    if isinstance(error, SyntaxError) and error.filename == str(path) and error.lineno:
        return ClassroomError(f"{path}:{error.lineno}: {type(error).__name__}: {error.msg}")
    frames = traceback.extract_tb(error.__traceback__)
    lines = [f":{frame.lineno}" for frame in frames if frame.filename == str(path)]
    return ClassroomError(f"{path}{''.join(lines[-1:])}: {type(error).__name__}: {error}")
