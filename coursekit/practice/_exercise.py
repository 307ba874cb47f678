"""An exercise: its givens, what it asks for, and its hints."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from random import Random
from typing import Any, Literal

import numpy as np

from coursekit.i18n import gettext as _
from coursekit.practice import _slips
from coursekit.practice._givens import Given, Givens
from coursekit.practice._parts import Draw, Part, Verdict, Written
from coursekit.practice._reading import Unanswered, Unreadable

_ATTEMPTS = 500


@dataclass(frozen=True, kw_only=True)
class Exercise:
    """One exercise. Its parts share the points equally.

    `sensible` rejects draws that make no physical sense, or that leave a design impossible.
    An instructor's own exercise has its `statement`, in Markdown, and any `code` that the student
    is handed here; the course's have theirs in ``solutions/src``. `slip_credit` is the share
    of a part's points that a named slip earns.
    """

    name: str
    title: str
    kind: Literal["calculation", "function", "fault", "design", "written"]
    points: float
    parts: Sequence[Part]
    hints: Sequence[str] = ()
    statement: str = ""
    code: str = ""
    givens: Mapping[str, Given] = field(default_factory=dict)
    sensible: Callable[[Givens], bool] = lambda givens: True
    slip_credit: float = 0.0

    @property
    def variables(self) -> dict[str, str]:
        """The names that hold the student's answers, with their units."""
        return {name: unit for part in self.parts for name, unit in part.variables.items()}

    def _attempt(self, seed: str, attempt: int) -> Draw:
        key = f"{seed}/{self.name}/{attempt}"
        generator = Random(key)
        values = {name: spec.draw(generator) for name, spec in self.givens.items()}
        return Draw(Givens(self.name, self.givens, values), key)

    def draw(self, seed: str) -> Draw:
        """The first draw from a seed that is sensible, and in which no slip looks like another."""
        for attempt in range(_ATTEMPTS):
            draw = self._attempt(seed, attempt)
            with np.errstate(all="ignore"):
                if self.sensible(draw.givens) and all(part.is_fair(draw) for part in self.parts):
                    return draw
        raise RuntimeError(
            f"{self.name}: none of {_ATTEMPTS} draws is sensible with distinct slips"
        )

    def judge(self, draw: Draw, answers: Mapping[str, Any]) -> list[Verdict]:
        """A verdict on each part."""
        return [
            _judge(part, draw, [answers[name] for name in part.variables]) for part in self.parts
        ]

    def score(self, verdicts: Sequence[Verdict]) -> float:
        """The points that the verdicts earn. A written answer earns none until it is marked."""
        shares = sum(map(self._share, verdicts)) - self._held_picks(verdicts)
        return self.points * shares / len(self.parts)

    def waiting(self, verdicts: Sequence[Verdict]) -> float:
        """The most points that the instructor can add for the written answers."""
        shares = sum(
            isinstance(part, Written) and verdict.status == "noted"
            for part, verdict in zip(self.parts, verdicts, strict=False)
        )
        if shares:  # a right written answer would release these
            shares += self._held_picks(verdicts)
        return self.points * shares / len(self.parts)

    def _share(self, verdict: Verdict) -> float:
        """How much of its part's points a verdict earns."""
        if verdict.status == "right":
            return 1.0
        # The faulty working is handed out, so its result takes no work.
        if verdict.status == "slip" and verdict.slip != _slips.UNMENDED:
            return self.slip_credit
        return 0.0

    def _held_picks(self, verdicts: Sequence[Verdict]) -> int:
        """A pick can be guessed or passed on, so it counts only beside another right part."""
        judged = zip(self.parts, verdicts, strict=False)
        right = [part for part, verdict in judged if verdict.status == "right"]
        if len(right) < len(self.parts) and all(part.is_pick for part in right):
            return len(right)
        return 0


def _judge(part: Part, draw: Draw, answers: Sequence[Any]) -> Verdict:
    try:
        return part.judge(draw, part.read(draw, answers))
    except Unanswered:
        return Verdict("unanswered", _("Not answered yet: replace the three dots."))
    except Unreadable as reason:
        return Verdict("unreadable", str(reason))
