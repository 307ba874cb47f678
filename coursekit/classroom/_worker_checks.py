"""Stands in for ``sheet.check``: it reads the answers as the sheet would, and judges nothing."""

import threading
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import numpy as np

from coursekit.classroom._worker_limits import LONGEST_TEXT
from coursekit.i18n import get_language, set_language
from coursekit.i18n import gettext as _
from coursekit.practice import AssignedSheet, Sheet, _reading

Answer = dict[str, Any] | None
_MOST_LOSSES = 2  # of one part in one cell; after them, a loop of checks is not tried further


@dataclass(frozen=True)
class _Part:
    names: list[str]
    cases: list[list[float]] | None
    is_text: bool

    def read(self, answers: list[Any]) -> Answer:
        try:
            if self.is_text:
                return {"text": _reading.text(answers[0])[:LONGEST_TEXT]}
            if self.cases is None:
                return {"values": _reading.numbers(self.names, answers)}
            return {"values": _reading.results(answers[0], self.names[0], self.cases)}
        except _reading.Unanswered:
            return None
        except _reading.Unreadable as reason:
            return {"unreadable": str(reason)[:1000]}


class Checks:
    def __init__(self, job: dict[str, Any], send: Callable[..., None]) -> None:
        self._job, self._send = job, send
        self._parts = {
            key: [_Part(part["names"], part["cases"], part["is_text"]) for part in parts]
            for key, parts in job["exercises"].items()
        }
        self._cell = 0
        self._turns: Counter[tuple[str, int]] = Counter()  # readings of each part in this cell
        self._lock = threading.RLock()  # a student may check from several threads
        self._held: dict[tuple[str, int], list[Any]] = {}  # by the names, after the last cell
        self._unsettled: set[tuple[str, int]] = set()
        # The catalogues are read now, before a student's babel.py could be in the way.
        with self._speaking():
            _("Right.")

    def listen(self) -> None:
        """Take the place of every sheet's `check`."""
        live_check = Sheet.check

        def check(sheet: Sheet, exercise: str, *answers: Any) -> None:
            if not isinstance(exercise, str) or exercise not in sheet._exercises:
                live_check(sheet, exercise, *answers)  # which raises
            is_practice = not isinstance(sheet, AssignedSheet)
            if is_practice == self._job["practice"] and exercise in self._parts:
                with self._lock, self._speaking():
                    self._check(exercise, answers)

        Sheet.check = AssignedSheet.check = check  # type: ignore[method-assign, assignment]

    def enter(self, cell: int) -> None:
        self._cell = cell
        self._turns.clear()

    def _check(self, key: str, answers: tuple[Any, ...]) -> None:
        parts = self._parts[key]
        names = list(dict.fromkeys(name for part in parts for name in part.names))
        if len(answers) == len(names):
            named = dict(zip(names, answers, strict=True))
            read = [self._read(key, index, named) for index in range(len(parts))]
        else:
            message = _("The check takes exactly {names}. Is there a decimal comma in the call?")
            read = [{"unreadable": message.format(names=", ".join(names))}] * len(parts)
        self._send(event="check", exercise=key, answers=read)

    def read_names(self, names: Mapping[str, Any], is_last: bool = False) -> None:
        """Report what the names of the exercises that are never checked hold now."""
        for key in self._job["unchecked"]:
            for index in range(len(self._parts[key])):
                if self._is_worth_reading(key, index, names, is_last):
                    self._read_name(key, index, names)

    def _is_worth_reading(
        self, key: str, index: int, names: Mapping[str, Any], is_last: bool
    ) -> bool:
        part = self._parts[key][index]
        if is_last:  # a function may use what a later cell defines
            return part.cases is not None and (key, index) in self._unsettled
        now = [names.get(name, ...) for name in part.names]
        before = self._held.get((key, index), [...] * len(now))
        self._held[key, index] = now
        if any(isinstance(answer, list | np.ndarray) for answer in now):
            return True  # these can change in place
        # A function is tried where it is defined, before later cells change what it uses.
        return any(new is not old for new, old in zip(now, before, strict=True))

    def _read_name(self, key: str, index: int, names: Mapping[str, Any]) -> None:
        self._unsettled.discard((key, index))
        try:
            with self._speaking():
                answer = self._read(key, index, names)
        except BaseException:  # an object so odd that it would have stopped a check
            return
        if answer is None:
            return  # a blank copy of a cell does not undo an answer
        if "unreadable" in answer and not self._lost_turns(key, index):
            self._unsettled.add((key, index))
        self._send(event="name", exercise=key, part=index, answer=answer)

    def _read(self, key: str, index: int, named: Mapping[str, Any]) -> Answer:
        """Reading runs the student's code, so it is a step with a time limit of its own."""
        part, turn = self._parts[key][index], self._turns[key, index]
        self._turns[key, index] += 1
        lost = self._lost_turns(key, index)
        if turn in lost or (len(lost) >= _MOST_LOSSES and turn > max(lost)):
            return {"unreadable": _("This answer was tried, but it did not run to its end.")}
        self._send(event="reading", exercise=key, part=index, turn=turn)
        try:
            return part.read([named.get(name, ...) for name in part.names])
        finally:
            self._send(event="read")

    def _lost_turns(self, key: str, index: int) -> list[int]:
        """The readings of a part, in this cell, that ended an earlier attempt."""
        here = [self._cell, key, index]
        return [turn for *place, turn in self._job["lost_readings"] if place == here]

    @contextmanager
    def _speaking(self) -> Iterator[None]:
        before = get_language()
        set_language(self._job["language"])
        try:
            yield
        finally:
            set_language(before)
