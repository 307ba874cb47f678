"""A student's sheet of exercises."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from numbers import Integral
from typing import Any

from IPython.display import display

from coursekit.i18n import gettext as _
from coursekit.practice import _replies, _sets
from coursekit.practice._exercise import Exercise
from coursekit.practice._givens import Givens
from coursekit.practice._parts import Draw, Verdict


class Sheet:
    """The exercises of one lesson, with numbers of their own.

    Parameters
    ----------
    lesson : its number, such as ``"06"``.
    seed : a whole number or a text, such as a student's id. Each seed has its own givens.

    Examples
    --------
    >>> sheet = Sheet("06", seed=7)
    >>> sheet.check("night", ...)
    ○ night_heater: Not answered yet: replace the three dots.
    >>> sheet.score()
    0.0
    """

    def __init__(self, lesson: str | int, *, seed: int | str = 0) -> None:
        if not isinstance(seed, Integral | str):
            message = _("seed {value!r} is neither a whole number nor a text in quotation marks")
            raise ValueError(message.format(value=seed))
        number = str(lesson).partition("_")[0].zfill(2)
        self._begin({item.name: item for item in _sets.load(number)}, f"{seed}/{number}")

    def _begin(self, exercises: Mapping[str, Exercise], seed: str) -> None:
        self._exercises = dict(exercises)
        self._seed = seed
        self._draws: dict[str, Draw] = {}
        self._verdicts: dict[str, list[Verdict]] = {}
        self._hints_shown: Counter[str] = Counter()

    def given(self, exercise: str) -> Givens:
        """Return an exercise's givens. They show as a table, and each is an attribute."""
        return self._draw(exercise).givens

    def check(self, exercise: str, *answers: Any) -> None:
        """Show whether the answers are right and, where it can be told, what went wrong."""
        item = self._find(exercise)
        if len(answers) == len(item.variables):
            named = dict(zip(item.variables, answers, strict=True))
            verdicts = item.judge(self._draw(exercise), named)
        else:
            message = _("The check takes exactly {names}. Is there a decimal comma in the call?")
            message = message.format(names=", ".join(item.variables))
            verdicts = [Verdict("unreadable", message)] * len(item.parts)
        self._verdicts[exercise] = verdicts
        display(_replies.feedback(item, verdicts))

    def hint(self, exercise: str) -> None:
        """Show one hint more than last time."""
        item = self._find(exercise)
        self._hints_shown[exercise] += 1
        display(_replies.hints(item, self._hints_shown[exercise]))

    def score(self, exercise: str | None = None) -> float:
        """Return the points of the last check of one exercise, or of them all."""
        names = self._exercises if exercise is None else [exercise]
        return sum(self._find(name).score(self._verdicts.get(name, ())) for name in names)

    def summary(self) -> None:
        """Show the last check of each exercise, and the total."""
        results = [(item, self._verdicts.get(name, ())) for name, item in self._exercises.items()]
        display(_replies.summary(results))

    def _find(self, name: str) -> Exercise:
        if not isinstance(name, str) or name not in self._exercises:
            message = _("name the exercise, in quotation marks, as one of {choices}")
            raise ValueError(message.format(choices=", ".join(map(repr, self._exercises))))
        return self._exercises[name]

    def _draw(self, name: str) -> Draw:
        exercise = self._find(name)
        if name not in self._draws:
            self._draws[name] = exercise.draw(self._seed)
        return self._draws[name]
