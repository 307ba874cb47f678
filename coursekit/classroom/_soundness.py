"""What is wrong with an instructor's file, or worth a remark, as far as no draw is needed."""

import ast
import builtins
import math
import re
from collections.abc import Iterator
from numbers import Real
from pathlib import Path

from coursekit.classroom import _pictures, _sets, _standing_alone
from coursekit.classroom._files import ClassroomError
from coursekit.classroom._own import OwnDesign
from coursekit.classroom._sets import ExerciseSet
from coursekit.i18n import Text, languages
from coursekit.i18n import gettext as _
from coursekit.practice import Design, Exercise, Function, Given, Number, Pick, Written

_LARGE_PICTURE = 500_000  # bytes, which every student's sheet would hold
_LOCAL_LINK = re.compile(r"(?<!!)\[[^\[\]]*\]\((?!\w+:|#)([^()\s]+\.\w+)\)")
# A LaTeX command such as \times or \alpha, in a string with no r before it, leaves one of these.
_LOST_BACKSLASH = re.compile(r"[\a\b\f\v]|\t(?:imes|heta|au|ext)|\r(?:ho|ight)")


def faults(item: ExerciseSet, path: Path) -> Iterator[str]:
    """The reasons why the file cannot go out."""
    tree = ast.parse(path.read_bytes())
    yield from _standing_alone.imports_beside(path, tree)
    if _standing_alone.looks_beside(tree):
        yield from _standing_alone.files_beside(path, tree, item.files)
    for exercise in item.exercises:
        found = [*_picture_faults(exercise, path.parent), *_definition_faults(exercise)]
        yield from (f"{path}: {exercise.name}: {fault}" for fault in dict.fromkeys(found))


def _picture_faults(exercise: Exercise, folder: Path) -> Iterator[str]:
    for picture in _sets.pictures(exercise):
        if picture.is_local:
            try:
                picture.embedded(folder)
            except (ClassroomError, OSError) as error:
                yield str(error)


def _is_number(value: object) -> bool:
    return isinstance(value, Real) and not math.isnan(value)


def _definition_faults(exercise: Exercise) -> Iterator[str]:
    if not (_is_number(exercise.points) and 0 <= exercise.points < math.inf):
        yield _("points must be a number, zero or more")
    if not (_is_number(exercise.slip_credit) and 0 <= exercise.slip_credit <= 1):
        yield _("slip_credit must be a share from 0 to 1")
    names = [name for part in exercise.parts for name in part.variables]
    for name in names:
        if names.count(name) > 1:
            yield _("two parts are named {name}: give each its own name").format(name=name)
    for name, spec in exercise.givens.items():
        if not _sets.is_python_name(name):
            yield _("the given {name!r} needs a Python name, such as power").format(name=name)
        yield from _range_faults(name, spec, is_drawn=True)
    for part in exercise.parts:
        if isinstance(part, Design):
            for name, spec in part.choices.items():
                yield from _range_faults(name, spec, is_drawn=False)
        if isinstance(part, Function):
            for spec in part.arguments:
                yield from _range_faults(part.name, spec, is_drawn=True)
        if isinstance(part, Number | Function) and not _has_sound_tolerance(part):
            message = _("{name} needs a tolerance of zero or more; relative=0.05 means 5 %")
            yield message.format(name=part.name)
        if isinstance(part, Number) and not isinstance(part.unit, str):
            yield _unit_fault(part.name)
        if isinstance(part, Pick) and not all(
            _is_number(option) and option % 1 == 0 for option in (part.right, *part.replies)
        ):
            yield _("the options of {name} must be whole numbers").format(name=part.name)


def _has_sound_tolerance(part: Number | Function) -> bool:
    if not (_is_number(part.relative) and _is_number(part.absolute)):
        return False
    return 0 < part.absolute < math.inf if part.absolute else 0 <= part.relative < 1


def _unit_fault(name: str) -> str:
    return _("the unit of {name} must be one string for all languages").format(name=name)


def _range_faults(name: str, spec: Given, *, is_drawn: bool) -> Iterator[str]:
    if not isinstance(spec.unit, str):
        yield _unit_fault(name)
    is_fixed = is_drawn and not spec.step
    if not all(map(_is_number, (spec.lowest, spec.highest, spec.step))) or not (
        is_fixed or (spec.highest - spec.lowest) * (spec.step or 1) >= 0
    ):
        message = _("the range of {name} must be numbers: the lowest first, then the highest")
        yield message.format(name=name)


def losses(item: ExerciseSet, path: Path) -> Iterator[str]:
    """What will not go along, though the file may seem to give it."""
    # Named from the working folder, such a file is found only while commands are run from there.
    yield from _standing_alone.files_beside(path, ast.parse(path.read_bytes()), item.files)
    for exercise in item.exercises:
        found = [*_missing_live_checks(exercise), *_lost_in_texts(exercise)]
        yield from (f"{exercise.name}: {remark}" for remark in dict.fromkeys(found))
    for file in item.files:
        if (size := file.stat().st_size) > _LARGE_PICTURE:
            message = _("{name} adds {size:.1f} MB to every sheet: a smaller picture would do.")
            yield message.format(name=file.relative_to(path.parent), size=size * 4 / 3 / 1e6)


def _missing_live_checks(exercise: Exercise) -> Iterator[str]:
    for part in exercise.parts:
        if isinstance(part, OwnDesign) and (obstacle := part.live_check.obstacle):
            message = _("the design is marked after it is handed in, with no live check: {reason}.")
            yield message.format(reason=obstacle)


def _lost_in_texts(exercise: Exercise) -> Iterator[str]:
    for picture in _sets.pictures(exercise):
        if not picture.is_local and not picture.address.startswith("data:"):
            yield _("the picture {name} shows only with the internet.").format(name=picture.address)
    for language in languages():
        for name in _LOCAL_LINK.findall(_(exercise.statement, language)):
            yield _("the link to {name} will be dead: that file is not sent.").format(name=name)
        for text in texts(exercise):
            if text is not exercise.statement and _pictures.find(_(text, language)):
                yield _("only a statement can show a picture: move it there.")
            if _LOST_BACKSLASH.search(_(text, language)):
                yield _("a formula has lost a backslash: put r before the text's quotation marks.")


def texts(exercise: Exercise) -> Iterator[str]:
    """The words of an exercise, short of its code and its requirements' labels."""
    yield from (exercise.title, exercise.statement, *exercise.hints)
    yield from (spec.label for spec in exercise.givens.values())
    for part in exercise.parts:
        if isinstance(part, Number | Function):
            yield from part.slips
        elif isinstance(part, Pick):
            yield from part.replies.values()
        elif isinstance(part, Design):
            yield from (spec.label for spec in part.choices.values())
        else:
            yield part.model_answer


def language_remarks(all_texts: list[str]) -> Iterator[str]:
    own = [text for text in dict.fromkeys(all_texts) if isinstance(text, Text) and text]
    single = [text for text in own if len(text._versions) < len(languages())]
    if single:
        message = _(
            "texts that are not in every language, and show as written: {count} of {total}, such "
            "as “{first}”."
        )
        first = " ".join(single[0].split())[:50]
        yield message.format(count=len(single), total=len(own), first=first)


def definition_remarks(exercise: Exercise) -> Iterator[str]:
    for name in (exercise.name, *exercise.variables):
        if hasattr(builtins, name):
            yield _("the name {name} hides Python's own: choose another.").format(name=name)
    for name, spec in exercise.givens.items():
        if spec.highest > spec.lowest and spec.highest and not spec.step:
            message = _("{name} has no step, so every student gets its lowest value.")
            yield message.format(name=name)
    others = [part for part in exercise.parts if not part.is_pick]
    if 0 < len(others) < len(exercise.parts) and all(isinstance(x, Written) for x in others):
        yield _("a Pick counts only beside a right part, so its points wait for your marking too.")
