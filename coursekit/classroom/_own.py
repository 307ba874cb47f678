"""An instructor's exercise as the classroom uses it.

Its texts are shown as written, each of its draws has a design that passes, and a design knows what
code its live check needs.
"""

import ast
import math
import time
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from itertools import zip_longest
from pathlib import Path
from random import Random
from typing import Any

import numpy as np

from coursekit.classroom import _design_code, _design_search
from coursekit.classroom._design_code import CannotTravel
from coursekit.i18n import gettext as _
from coursekit.practice import Design, Exercise, Function, Given, Number, Pick, Requirement, _slips
from coursekit.practice._exercise import _ATTEMPTS
from coursekit.practice._parts import Draw, Part
from coursekit.practice._sealed_parts import as_written, load_requirements, with_own_labels

# Seconds of fruitless search for one draw: before any design has passed, and after.
_PATIENCE, _LONG_PATIENCE = 3, 60
_FEWEST_SEARCHES = 5


class NoFairDraw(RuntimeError):
    """No numbers can be given out; the message says why."""


@dataclass(frozen=True)
class OwnFile:
    """An instructor's file, and the names that running it left."""

    path: Path
    tree: ast.Module
    names: Mapping[str, Any]

    def answer_methods(self) -> list[object]:
        parts = (part for exercise in self.names["EXERCISES"] for part in exercise.parts)
        return [part.right for part in parts if isinstance(part, Number | Function)]


@dataclass(frozen=True)
class LiveCheck:
    """The code of a design that goes to the students, or else why none does."""

    code: str = ""
    obstacle: str = ""


@dataclass(frozen=True, kw_only=True)
class OwnDesign(Design):
    original: Design
    exercise: Exercise
    file: OwnFile
    passing: dict[str, list[float]] = field(default_factory=dict)  # by the draw's key

    def is_fair(self, draw: Draw) -> bool:
        values = _design_search.find(self.original, draw.givens)
        if values is not None:
            self.passing[draw.key] = values
        return values is not None

    def _code_for_students(self) -> str:
        return self.live_check.code

    @cached_property
    def live_check(self) -> LiveCheck:
        if self.live is False:
            return LiveCheck()
        file = self.file
        try:
            extract = _design_code.Extract(
                self.original.requirements, file.path, file.tree, file.names
            )
            if not self.live:
                self._require_no_answer(extract)
            self._require_same_results(extract.code)
        except CannotTravel as obstacle:
            return LiveCheck(obstacle=str(obstacle))
        return LiveCheck(extract.code)

    def _require_no_answer(self, extract: _design_code.Extract) -> None:
        path = self.file.path
        sent = _design_code.functions_behind(extract.sent.values(), path)
        if shared := sent & _design_code.functions_behind(self.file.answer_methods(), path):
            message = _(
                "its requirements use {name}, which would give away another answer; pass "
                "live=True to the Design to send that code all the same"
            )
            raise CannotTravel(message.format(name=", ".join(sorted(x.__name__ for x in shared))))

    def _require_same_results(self, code: str) -> None:
        """The file may change an object after making it, which the extract does not follow."""
        message = _("its requirements give other results apart from the rest of the file")
        try:
            copy = load_requirements(code)
        except Exception:
            raise CannotTravel(message) from None
        generator = Random(0)
        for attempt in range(10):
            givens = self.exercise._attempt("live check", attempt).givens
            call = [givens, *_design_search.at_random(self, generator)]
            if _outcome(copy, call) != _outcome(self.original.requirements, call):
                raise CannotTravel(message)


def _outcome(requirements: Callable[..., Sequence[Requirement]], call: Sequence[object]) -> str:
    try:
        with np.errstate(all="ignore"):
            return repr([[f"{x.value:.12g}", *x.row()[2:]] for x in requirements(*call)])
    except Exception as error:
        return type(error).__name__


@dataclass(frozen=True, kw_only=True)
class OwnExercise(Exercise):
    def draw(self, seed: str) -> Draw:
        """As for any exercise, but a failure says what stood in the way."""
        reasons: Counter[str] = Counter()
        designs = [part for part in self.parts if isinstance(part, OwnDesign)]
        searches, start = 0, time.monotonic()
        for attempt in range(_ATTEMPTS):
            draw = self._attempt(seed, attempt)
            with np.errstate(all="ignore"):
                if reason := self._objection(draw):
                    reasons[reason] += 1
                    continue
                impossible = next((part for part in designs if not part.is_fair(draw)), None)
            if impossible is None:
                return draw
            searches += 1
            patience = _LONG_PATIENCE if impossible.passing else _PATIENCE
            message = _(
                "no values of {names} were found that meet every requirement. Loosen a limit, "
                "widen a range, or name a design that passes with example=."
            )
            # This outweighs every other reason, since those only thin the draws out.
            reasons[message.format(names=", ".join(impossible.variables))] += _ATTEMPTS
            if searches >= _FEWEST_SEARCHES and time.monotonic() - start > patience:
                break
        raise NoFairDraw(f"{self.name}: {reasons.most_common(1)[0][0]}")

    def _objection(self, draw: Draw) -> str:
        """Why a draw will not do, short of its designs."""
        if not self.sensible(draw.givens):
            return _("sensible= rejects the draws. Loosen it, or change the givens' ranges.")
        for part in self.parts:
            if not isinstance(part, OwnDesign) and not part.is_fair(draw):
                return _unfairness(part, draw).format(name=", ".join(part.variables))
        return ""


def _unfairness(part: Part, draw: Draw) -> str:
    if isinstance(part, Pick):
        return _("the right option of {name} is among its replies. Take it out of them.")
    values: list[Any] = []
    if isinstance(part, Number):
        values = [method(draw.givens) for method in (part.right, *part.slips.values())]
    if isinstance(part, Function):
        methods = (part.right, *part.slips.values())
        values = [method(*case) for method in methods for case in part.cases(draw)]
    if not all(isinstance(value, int | float) and math.isfinite(value) for value in values):
        return _("the answer or a slip of {name} is not a finite number. Make each return a float.")
    if isinstance(part, Number) and not part.within[0] <= values[0] <= part.within[1]:
        return _("the answer of {name} falls outside within=. Check its formula, or widen that.")
    return _(
        "a slip of {name} gives nearly the same value as the answer or as another slip. Remove "
        "it, or change the givens' ranges."
    )


def adopt(exercise: Exercise, file: OwnFile) -> OwnExercise:
    kept = {item.name: getattr(exercise, item.name) for item in fields(Exercise)}
    changed: dict[str, Any] = {
        "title": as_written(exercise.title),
        "statement": as_written(exercise.statement),
        "code": as_written(exercise.code or ""),
        "hints": list(map(as_written, _hints(exercise.hints))),
        "givens": _labelled(exercise.givens),
        "parts": [_adopt_part(part, exercise, file) for part in exercise.parts],
    }
    return OwnExercise(**kept | changed)


def _hints(hints: Any) -> list[object]:
    """A list of texts, which may also be written as one text or as a list for each language."""
    if isinstance(hints, Mapping) and not all(isinstance(x, str) for x in hints.values()):
        lists = [[x] if isinstance(x, str) else x for x in hints.values()]
        return [dict(zip(hints, row, strict=True)) for row in zip_longest(*lists, fillvalue="")]
    return [hints] if hints and isinstance(hints, str | Mapping) else list(hints)


def _labelled(specs: Mapping[str, Given]) -> dict[str, Given]:
    return {name: replace(spec, label=as_written(spec.label)) for name, spec in specs.items()}


def _adopt_part(part: Part, exercise: Exercise, file: OwnFile) -> Part:
    if isinstance(part, Design):
        return OwnDesign(
            _labelled(part.choices),
            with_own_labels(part.requirements),
            example=part.example,
            live=part.live,
            original=part,
            exercise=exercise,
            file=file,
        )
    if isinstance(part, Pick):
        return replace(part, replies={key: as_written(x) for key, x in part.replies.items()})
    if isinstance(part, Number | Function):
        slips: dict[str, Any] = {_slip(message): method for message, method in part.slips.items()}
        if isinstance(part, Number):
            return replace(part, slips=slips)
        arguments = [replace(spec, label=as_written(spec.label)) for spec in part.arguments]
        return replace(part, slips=slips, arguments=arguments)
    return replace(part, model_answer=as_written(part.model_answer))


def _slip(message: str) -> str:
    """A message that the file imports from the course keeps its translations."""
    is_ours = any(message is ours for ours in vars(_slips).values())
    return message if is_ours else as_written(message)
