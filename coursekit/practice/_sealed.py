"""Exercises that travel without their answers.

An instructor's own exercise reaches the student as plain data. For a live check, each right answer
and each slip goes along as a short digest of its rounded value. A digest tells whether an answer is
near, as the check does, but it does not show the answer or the method.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import astuple, dataclass
from hashlib import blake2b
from typing import Any, cast

from coursekit.i18n import gettext as _
from coursekit.practice import _reading
from coursekit.practice._exercise import Exercise
from coursekit.practice._givens import Given
from coursekit.practice._parts import Design, Draw, Function, Number, Part, Pick, Verdict

# Four bins make a tolerance and three either way are accepted, so a mark is never stricter.
_BINS, _REACH = 4, 3
_PICK_TOLERANCE = 0.01
Seals = list[list[str]]  # for the right answer and then each slip, a digest for each value


def describe(exercise: Exercise) -> dict[str, Any]:
    """What a sheet needs to know of an exercise, short of its answers."""
    return {
        "name": exercise.name,
        "title": exercise.title,
        "kind": exercise.kind,
        "points": exercise.points,
        "hints": list(exercise.hints),
        "givens": [(name, *astuple(spec)) for name, spec in exercise.givens.items()],
        "parts": [_describe(part) for part in exercise.parts],
    }


def _describe(part: Part) -> dict[str, Any]:
    described: dict[str, Any] = {"names": list(part.variables), "is_pick": part.is_pick}
    if isinstance(part, Number | Function):
        described |= {"relative": part.relative, "absolute": part.absolute, "slips": [*part.slips]}
    if isinstance(part, Function):
        described["arguments"] = [astuple(spec) for spec in part.arguments]
        described["edge_cases"] = [[float(x) for x in case] for case in part.edge_cases]
    return described


def seal(part: Part, draw: Draw) -> Seals:
    """A design has nothing to seal: it is judged only when it is marked."""
    if isinstance(part, Design):
        return []
    if isinstance(part, Pick):
        return [[_digest(draw, _bin(part.right, 0, _PICK_TOLERANCE))]]
    calls = part.cases(draw) if isinstance(part, Function) else [[draw.givens]]
    methods: list[Any] = [part.right, *part.slips.values()]
    return [
        [_digest(draw, _bin(method(*call), part.relative, part.absolute)) for call in calls]
        for method in methods
    ]


def _bin(value: float, relative: float, absolute: float) -> tuple[int, int]:
    if absolute:
        return 0, round(value / absolute * _BINS) if abs(value) < 1e100 else 0
    if abs(value) < 1e-200:
        return 0, 0
    return (1 if value > 0 else -1), round(math.log(abs(value)) / math.log1p(relative) * _BINS)


def _digest(draw: Draw, place: tuple[int, int]) -> str:
    return blake2b(f"{draw.key}/{place}".encode(), digest_size=3).hexdigest()


@dataclass(frozen=True)
class Sealed:
    """A part that is judged by its seals. With none, an answer is only read."""

    names: Sequence[str]
    seals: Seals
    is_pick: bool
    relative: float = 0.0
    absolute: float = _PICK_TOLERANCE
    slips: Sequence[str] = ()
    arguments: Sequence[Sequence[Any]] | None = None
    edge_cases: Sequence[Sequence[float]] = ()

    @property
    def variables(self) -> dict[str, str]:
        return dict.fromkeys(self.names, "")

    def read(self, draw: Draw, answers: Sequence[Any]) -> list[float]:
        if self.arguments is None:
            return _reading.numbers(self.names, answers)
        specs = [Given(*spec) for spec in self.arguments]
        return Function(self.names[0], specs, float, edge_cases=self.edge_cases).read(draw, answers)

    def judge(self, draw: Draw, values: Sequence[float]) -> Verdict:
        if not self.seals:
            return Verdict("noted", _("Read without trouble. It is marked after you hand it in."))
        near = [set(self._near(draw, value)) for value in values]
        for slip, digests in zip([None, *self.slips], self.seals, strict=True):
            if all(digest in own for digest, own in zip(digests, near, strict=True)):
                return (
                    Verdict("slip", _(slip), slip=slip) if slip else Verdict("right", _("Right."))
                )
        return Verdict("wrong", _("Not right yet. If you rounded, keep four figures."))

    def _near(self, draw: Draw, value: float) -> Iterator[str]:
        sign, middle = _bin(value, self.relative, self.absolute)
        return (_digest(draw, (sign, middle + step)) for step in range(-_REACH, _REACH + 1))


def unpack(described: dict[str, Any], seals: Sequence[Seals] | None) -> Exercise:
    """The exercise as a sheet uses it."""
    fields = dict(described)
    givens = {name: Given(*spec) for name, *spec in fields.pop("givens")}
    parts = [
        cast(Part, Sealed(seals=seals[index] if seals else [], **part))
        for index, part in enumerate(fields.pop("parts"))
    ]
    return Exercise(givens=givens, parts=parts, **fields)
