"""The parts of an exercise as a student's sheet has them, without their answers.

Each opens what it can with the student's answer, and leaves the verdict to the ordinary part. So
the live check and the mark cannot differ.
"""

from __future__ import annotations

import json
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from coursekit.i18n import Text
from coursekit.i18n import gettext as _
from coursekit.practice import _reading
from coursekit.practice._givens import Given, Givens
from coursekit.practice._locks import NumberLock, unlock
from coursekit.practice._parts import Design, Draw, Function, Number, Pick, Requirement, Verdict

Seals = list[list[str]]  # for the right answer and then each slip, a seal for each value
REQUIREMENTS = "_requirements"  # the name that a design's code gives to its function


def stored(text: str) -> str | dict[str, str]:
    """A text as JSON holds it. A plain string is one of the course's, and is translated."""
    return dict(text._versions) if isinstance(text, Text) else text


def restored(text: str | Mapping[str, str]) -> str:
    return text if isinstance(text, str) else Text(**text)


def as_written(text: object) -> Text:
    """An instructor's string, or dictionary of languages, as a text that is never translated."""
    if isinstance(text, Text):
        return text
    return Text(**text) if isinstance(text, Mapping) else Text(str(text))


def with_own_labels(
    requirements: Callable[..., Sequence[Requirement]],
) -> Callable[..., list[Requirement]]:
    def labelled(givens: Givens, *values: float) -> list[Requirement]:
        return [replace(x, label=as_written(x.label)) for x in requirements(givens, *values)]

    return labelled


def load_requirements(code: str) -> Callable[..., Sequence[Requirement]]:
    names: dict[str, Any] = {"__name__": __name__}
    exec(compile(code, "<requirements>", "exec", dont_inherit=True), names)
    return names[REQUIREMENTS]


def number_lock(
    draw: Draw, name: str, tolerance: tuple[float, float], method: int, case: int = 0
) -> NumberLock:
    """Every value has a key of its own, so that opening one tells nothing of another."""
    return NumberLock(f"{draw.key}/{name}/{method}/{case}", *tolerance)


@dataclass(frozen=True, kw_only=True)
class Unchecked:
    """A part whose answer is only read."""

    names: Sequence[str]
    is_pick: bool
    arguments: Sequence[Sequence[Any]] | None = None  # of a function
    edge_cases: Sequence[Sequence[float]] = ()

    @property
    def variables(self) -> dict[str, str]:
        return dict.fromkeys(self.names, "")

    def read(self, draw: Draw, answers: Sequence[Any]) -> list[float]:
        if self.arguments is None:
            return _reading.numbers(self.names, answers)
        return self._function().read(draw, answers)

    def judge(self, draw: Draw, values: Sequence[float]) -> Verdict:
        return Verdict("noted", _("Read without trouble. It is marked after you hand it in."))

    def _function(self) -> Function:
        specs = [Given(*spec) for spec in self.arguments or ()]
        return Function(self.names[0], specs, float, edge_cases=self.edge_cases)


@dataclass(frozen=True, kw_only=True)
class Checked:
    """A part with a live check. Its answer is read as any other is."""

    reader: Unchecked

    @property
    def is_pick(self) -> bool:
        return self.reader.is_pick

    @property
    def variables(self) -> dict[str, str]:
        return self.reader.variables

    def read(self, draw: Draw, answers: Sequence[Any]) -> list[float]:
        return self.reader.read(draw, answers)


@dataclass(frozen=True, kw_only=True)
class SealedNumber(Checked):
    seals: Seals
    unit: str
    relative: float
    absolute: float
    slips: Sequence[str]

    def judge(self, draw: Draw, values: Sequence[float]) -> Verdict:
        name, value = self.reader.names[0], values[0]
        blank = Number(
            name,
            self.unit,
            lambda givens: math.nan,
            within=(-math.inf, math.inf),
            relative=self.relative,
            absolute=self.absolute,
        )

        def opened(method: int, *guesses: float) -> Callable[[Givens], float]:
            lock = number_lock(draw, name, (self.relative, self.absolute), method)
            target = lock.open(self.seals[method][0], *guesses)
            return lambda givens: target

        # A wrong sign or power of ten is undone by making the same slip again.
        undone = [guess for _message, guess in blank._general_slips(value)]
        messages = [*self.slips, *(message for message, _target in blank._unit_slips(value))]
        slips: dict[str, Callable[[Givens], float]] = {}
        for method, message in enumerate(messages, 1):
            slips.setdefault(message, opened(method, value))
        return replace(blank, right=opened(0, value, *undone), slips=slips).judge(draw, values)


@dataclass(frozen=True, kw_only=True)
class SealedFunction(Checked):
    seals: Seals
    relative: float
    absolute: float
    slips: Sequence[str]

    def judge(self, draw: Draw, values: Sequence[float]) -> Verdict:
        blank = replace(self.reader._function(), relative=self.relative, absolute=self.absolute)
        cases = blank.cases(draw)

        def opened(method: int) -> Callable[..., float]:
            targets = {}
            for index, case in enumerate(cases):
                lock = number_lock(draw, blank.name, (self.relative, self.absolute), method, index)
                # Zero is tried too, because rounding noise may stand for it.
                targets[tuple(case)] = lock.open(self.seals[method][index], values[index], 0.0)
            return lambda *case: targets[case]

        slips = {message: opened(method) for method, message in enumerate(self.slips, 1)}
        return replace(blank, right=opened(0), slips=slips).judge(draw, values)


@dataclass(frozen=True, kw_only=True)
class SealedPick(Checked):
    options: Sequence[tuple[int, str]]  # each with its locked reply; the right one's is null

    def judge(self, draw: Draw, values: Sequence[float]) -> Verdict:
        name = self.reader.names[0]
        for option, locked in self.options:
            if option == values[0]:
                reply = json.loads(unlock(locked, f"{name}/{option}"))
                if reply is None:
                    return Verdict("right", _("Right."))
                return Verdict("wrong", _(restored(reply)))
        first, *others = (option for option, _locked in self.options)
        return Pick(name, first, dict.fromkeys(others, "")).judge(draw, values)


@dataclass(frozen=True, kw_only=True)
class SealedDesign(Checked):
    choices: Mapping[str, Given]
    code: str

    @cached_property
    def _design(self) -> Design:
        return Design(self.choices, with_own_labels(load_requirements(self.code)))

    def judge(self, draw: Draw, values: Sequence[float]) -> Verdict:
        try:
            design = self._design
        except Exception:  # this computer lacks a package that the instructor's has
            return self.reader.judge(draw, values)
        try:
            with np.errstate(all="ignore"):
                return design.judge(draw, values)
        except ImportError:
            return self.reader.judge(draw, values)
        except Exception as error:
            message = _("These values could not be judged: {error}")
            return Verdict("unreadable", message.format(error=error))
