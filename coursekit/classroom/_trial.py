"""``coursekit check``: trying an instructor's file as the students will meet it."""

import json
import statistics
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from random import Random

import numpy as np

from coursekit.classroom import _design_search, _sets, _soundness
from coursekit.classroom._files import ClassroomError
from coursekit.classroom._own import OwnDesign
from coursekit.classroom._sets import ExerciseSet
from coursekit.i18n import gettext as _
from coursekit.practice import Exercise, Function, Number, Pick, _sealed
from coursekit.practice._parts import Draw, Part

_QUICK_SEEDS = 3
_RANDOM_DESIGNS = 2000


def require_sound(item: ExerciseSet) -> None:
    """Refuse an instructor's set that must not go out. The course's own always may."""
    if item.source is None:
        return
    if faults := list(_soundness.faults(item, item.source)):
        raise ClassroomError("\n".join(faults))
    for exercise in item.exercises:
        _try(exercise, item.source, _QUICK_SEEDS)


def remarks(item: ExerciseSet) -> list[str]:
    """What an instructor should hear about a sound set, such as a design with no live check."""
    return list(_soundness.losses(item, item.source)) if item.source else []


def check(path: Path, seeds: int, say: Callable[[str], None]) -> bool:
    """Report on a file, and return whether it is fit to go out."""
    try:
        item = _sets.own(path)
        faults = list(_soundness.faults(item, path))
    except ClassroomError as error:
        faults = [str(error)]
    for fault in faults:
        say(f"✗ {fault}")
    is_fit = not faults and _check_exercises(item, path, max(seeds, 1), say)
    if is_fit:
        say(_("{path} is fit to go out.").format(path=path))
    else:
        say(_("{path} is not fit to go out: mend what is marked ✗.").format(path=path))
    return is_fit


def _check_exercises(item: ExerciseSet, path: Path, seeds: int, say: Callable[[str], None]) -> bool:
    is_fit = True
    for exercise in item.exercises:
        try:
            draws = _try(exercise, path, seeds)
        except ClassroomError as error:
            say(f"✗ {error}")
            is_fit = False
            continue
        message = _("seeds tried: {seeds}.")
        if exercise.givens:
            message = _("seeds tried: {seeds}; different sets of givens: {different}.")
        different = len({tuple(draw.givens._values.values()) for draw in draws})
        say(f"✓ {exercise.name}: {message.format(seeds=seeds, different=different)}")
        for part in exercise.parts:
            say(f"    {', '.join(part.variables)}: {_findings(part, draws)}")
        for remark in _remarks_on_draws(exercise, draws):
            say(f"! {exercise.name}: {remark}")
    if is_fit:
        for remark in remarks(item):
            say(f"! {remark}")
        for line in _what_travels(item, path.parent):
            say(line)
    return is_fit


def _try(exercise: Exercise, path: Path, seeds: int) -> list[Draw]:
    """Draw for each seed, and put the right answers and the slips to the students' own check."""
    try:
        draws = [exercise.draw(f"trial {seed}") for seed in range(seeds)]
        described = json.loads(json.dumps(_sealed.describe(exercise)))
        with np.errstate(all="ignore"):
            failed = [name for draw in draws for name in _misjudged(exercise, described, draw)]
    except Exception as error:
        raise _sets.fault(path, error) from None
    if failed:
        message = _(
            "{path}: the check misjudges {name}. Its functions must give the same result each "
            "time that they are called."
        )
        raise ClassroomError(message.format(path=path, name=failed[0]))
    return draws


def _misjudged(exercise: Exercise, described: dict[str, object], draw: Draw) -> Iterator[str]:
    seals = [_sealed.seal(part, draw) for part in exercise.parts]
    on_sheet = _sealed.unpack(described, seals)
    for part, live in zip(exercise.parts, on_sheet.parts, strict=True):
        for values, status, slip in _known_answers(part, draw):
            for verdict in (part.judge(draw, values), live.judge(draw, values)):
                if verdict.status != "noted" and (verdict.status, verdict.slip) != (status, slip):
                    yield ", ".join(part.variables)


def _known_answers(part: Part, draw: Draw) -> Iterator[tuple[list[float], str, str]]:
    """Answers, each with the status and the slip that it should be given."""
    if isinstance(part, Number):
        yield [part.right(draw.givens)], "right", ""
        for message, method in part.slips.items():
            yield [method(draw.givens)], "slip", message
    elif isinstance(part, Function):
        cases = part.cases(draw)
        yield [part.right(*case) for case in cases], "right", ""
        for message, slip in part.slips.items():
            yield [slip(*case) for case in cases], "slip", message
    elif isinstance(part, Pick):
        yield [part.right], "right", ""
        for option in part.replies:
            yield [option], "wrong", ""
    elif isinstance(part, OwnDesign):
        yield part.passing[draw.key], "right", ""


def _findings(part: Part, draws: Sequence[Draw]) -> str:
    if isinstance(part, Number):
        answers = [part.right(draw.givens) for draw in draws]
        message = _("answers from {lowest:.4g} to {highest}; slips recognised: {slips}.")
        highest = f"{max(answers):.4g} {part.unit}".strip()
        return message.format(lowest=min(answers), highest=highest, slips=len(part.slips))
    if isinstance(part, Function):
        message = _("the right function passes; slips recognised: {slips}.")
        return message.format(slips=len(part.slips))
    if isinstance(part, Pick):
        return _("the right option passes, and each other one gets its reply.")
    if isinstance(part, OwnDesign):
        values = ", ".join(f"{value:.6g}" for value in part.passing[draws[0].key])
        message = _(
            "every draw has a design that passes, such as {values} for the first. Of {tried} "
            "designs chosen at random, {passed} pass."
        )
        passed = _passed_at_random(part, draws)
        return message.format(values=values, tried=_RANDOM_DESIGNS, passed=passed)
    return _("you mark this one; its share of the points waits until then.")


def _passed_at_random(design: OwnDesign, draws: Sequence[Draw]) -> int:
    generator, passed = Random(0), 0
    for trial in range(_RANDOM_DESIGNS):
        givens = draws[trial % len(draws)].givens
        values = _design_search.at_random(design, generator)
        with suppress(Exception), np.errstate(all="ignore"):  # a design that breaks the model fails
            passed += _design_search.passes(design.original, givens, values)
    return passed


def _remarks_on_draws(exercise: Exercise, draws: Sequence[Draw]) -> Iterator[str]:
    yield from _soundness.definition_remarks(exercise)
    attempts = statistics.fmean(int(draw.key.rpartition("/")[2]) + 1 for draw in draws)
    if attempts > 10:
        message = _("only one draw in {attempts:.0f} can be used: narrow the givens' ranges.")
        yield message.format(attempts=attempts)
    texts = list(_soundness.texts(exercise))
    for part in exercise.parts:
        if isinstance(part, OwnDesign):
            first = part.requirements(draws[0].givens, *part.passing[draws[0].key])
            texts += [requirement.label for requirement in first]
            if misses := sum(_example_fails(part, draw) for draw in draws):
                message = _("example= fails on {count} of {total} draws; a search found others.")
                yield message.format(count=misses, total=len(draws))
    yield from _soundness.language_remarks(texts)


def _example_fails(design: OwnDesign, draw: Draw) -> bool:
    named = _design_search.example(design, draw.givens)
    return named is not None and named != design.passing[draw.key]


def _what_travels(item: ExerciseSet, folder: Path) -> Iterator[str]:
    yield _(
        "Students get the statements, givens, handed code, hints and messages. Answers go locked, "
        "for the live check. Their formulas, the model answers and the file itself stay with you."
    )
    if item.files:
        names = ", ".join(file.relative_to(folder).as_posix() for file in item.files)
        yield _("Pictures inside the sheets: {names}.").format(names=names)
    for exercise in item.exercises:
        for part in exercise.parts:
            if isinstance(part, OwnDesign) and part.live_check.code:
                message = _("For the live check of {name}, students get this code and can read it:")
                yield message.format(name=exercise.name)
                yield from (f"    {line}" for line in part.live_check.code.splitlines())
