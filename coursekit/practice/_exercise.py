"""An exercise: its givens, what it asks for, and its hints."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from random import Random
from typing import Any, Literal

import numpy as np

from coursekit.i18n import gettext as _
from coursekit.practice._givens import Given, Givens
from coursekit.practice._parts import Draw, Part, Verdict
from coursekit.practice._reading import Unanswered, Unreadable

_ATTEMPTS = 500


@dataclass(frozen=True, kw_only=True)
class Exercise:
    """One exercise. Its parts share the points equally.

    `sensible` rejects draws that make no physical sense, or that leave a design impossible.
    An instructor's own exercise has its `statement`, in Markdown, and any `code` that the student
    is handed here; the course's have theirs in ``solutions/src``.
    """

    name: str
    title: str
    kind: Literal["calculation", "function", "fault", "design"]
    points: int
    parts: Sequence[Part]
    hints: Sequence[str] = ()
    statement: str = ""
    code: str = ""
    givens: Mapping[str, Given] = field(default_factory=dict)
    sensible: Callable[[Givens], bool] = lambda givens: True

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
        """A pick can be guessed or passed on, so it counts only beside another right part."""
        judged = list(zip(self.parts, verdicts, strict=False))
        right = [part for part, verdict in judged if verdict.status == "right"]
        if len(right) < len(self.parts) and all(part.is_pick for part in right):
            return 0.0
        return self.points * len(right) / len(self.parts)


def _judge(part: Part, draw: Draw, answers: Sequence[Any]) -> Verdict:
    try:
        return part.judge(draw, part.read(draw, answers))
    except Unanswered:
        return Verdict("unanswered", _("Not answered yet: replace the three dots."))
    except Unreadable as reason:
        return Verdict("unreadable", str(reason))
