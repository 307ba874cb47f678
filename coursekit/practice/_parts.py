"""The things that an exercise can ask for, and how each is judged.

A part first reads the student's answer into plain numbers and then judges those alone. A slip is
a message and the calculation of a student who made it.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from functools import lru_cache
from itertools import combinations
from random import Random
from typing import Any, Literal

from coursekit.constants import ZERO_CELSIUS
from coursekit.i18n import N_
from coursekit.i18n import gettext as _
from coursekit.practice import _reading
from coursekit.practice._givens import Given, Givens
from coursekit.tables import Table

Status = Literal["right", "slip", "wrong", "unreadable", "unanswered", "noted"]


@dataclass(frozen=True)
class Verdict:
    status: Status
    message: str
    slip: str = ""  # the slip's message in English, which identifies it
    table: Table | None = None


@dataclass(frozen=True)
class Draw:
    """What one seed makes of an exercise."""

    givens: Givens
    key: str  # seeds the inputs on which a function is tried


@dataclass(frozen=True, kw_only=True)
class _Tolerant:
    relative: float = 0.01
    absolute: float = 0.0  # replaces `relative`: for decibels, Celsius and angles
    is_pick = False

    def _near(self, value: float, target: float, widths: float = 1) -> bool:
        allowed = self.absolute or self.relative * abs(target)
        return abs(value - target) <= widths * allowed or value == float(f"{target:.3g}")

    def _apart(self, first: float, second: float) -> bool:
        """Whether no answer, even one rounded to three figures, could be taken for both."""
        rounded = [float(f"{value:.3g}") for value in (first, second)]
        return not (
            self._near(first, second, 2.5)
            or self._near(rounded[0], second)
            or self._near(rounded[1], first)
        )


@dataclass(frozen=True)
class Number(_Tolerant):
    """A value to work out. `within` bounds the right answers that are physically sensible."""

    name: str
    unit: str
    right: Callable[[Givens], float]
    _: KW_ONLY
    within: tuple[float, float]
    slips: Mapping[str, Callable[[Givens], float]] = field(default_factory=dict)

    @property
    def variables(self) -> dict[str, str]:
        return {self.name: self.unit}

    def is_fair(self, draw: Draw) -> bool:
        right = self.right(draw.givens)
        values = [right, *(slip(draw.givens) for slip in self.slips.values())]
        return (
            all(isinstance(value, int | float) and math.isfinite(value) for value in values)
            and self.within[0] <= right <= self.within[1]
            and all(self._apart(*pair) for pair in combinations(values, 2))
        )

    def read(self, draw: Draw, answers: Sequence[Any]) -> list[float]:
        return [_reading.number(answers[0])]

    def judge(self, draw: Draw, values: Sequence[float]) -> Verdict:
        value, right = values[0], self.right(draw.givens)
        if self._near(value, right):
            return Verdict("right", _("Right."))
        named = [(message, slip(draw.givens)) for message, slip in self.slips.items()]
        for message, target in [*named, *self._general_slips(right)]:
            if self._near(value, target):
                return Verdict("slip", _(message), slip=message)
        if self._near(value, right, 3):
            message = _(
                "{value:.5g} is close. Keep more figures on the way, or look for a small term."
            )
        else:
            message = _("{value:.5g} is not right. Check each step's units and order of magnitude.")
        return Verdict("wrong", message.format(value=value))

    def _unit_slips(self, right: float) -> Iterator[tuple[str, float]]:
        if self.unit == "K":
            yield N_("This looks like degrees Celsius; kelvin is asked for."), right - ZERO_CELSIUS
        if self.unit == "°C":
            yield N_("This looks like kelvin; degrees Celsius are asked for."), right + ZERO_CELSIUS
        if self.unit == "°":
            yield N_("This looks like radians; degrees are asked for."), math.radians(right)

    def _general_slips(self, right: float) -> Iterator[tuple[str, float]]:
        yield from self._unit_slips(right)
        yield N_("Check the sign."), -right
        if not self.absolute:
            for power in (2, 3, 4, 6, 9):
                for factor in (10.0**power, 10.0**-power):
                    yield N_("A power of ten is off: check the units and prefixes."), right * factor


@dataclass(frozen=True)
class Pick:
    """One of a few numbered options, such as the faulty step. `replies` answers each other one."""

    name: str
    right: int
    replies: Mapping[int, str]
    is_pick = True

    @property
    def variables(self) -> dict[str, str]:
        return {self.name: ", ".join(map(str, sorted([self.right, *self.replies])))}

    def is_fair(self, draw: Draw) -> bool:
        return self.right not in self.replies

    def read(self, draw: Draw, answers: Sequence[Any]) -> list[float]:
        return [_reading.number(answers[0])]

    def judge(self, draw: Draw, values: Sequence[float]) -> Verdict:
        if values[0] == self.right:
            return Verdict("right", _("Right."))
        if values[0] in self.replies:
            return Verdict("wrong", _(self.replies[int(values[0])]))
        message = _("Give one of these numbers: {choices}.")
        return Verdict("unreadable", message.format(choices=self.variables[self.name]))


@lru_cache(maxsize=20_000)
def _evaluate(method: Callable[..., float], *arguments: float) -> float:
    """A reference method's result; each is wanted for the draw and again at every check."""
    return method(*arguments)


@dataclass(frozen=True)
class Function(_Tolerant):
    """A function of numbers to write. It is tried on drawn `arguments` and on `edge_cases`."""

    name: str
    arguments: Sequence[Given]
    right: Callable[..., float]
    _: KW_ONLY
    slips: Mapping[str, Callable[..., float]] = field(default_factory=dict)
    edge_cases: Sequence[Sequence[float]] = ()

    @property
    def variables(self) -> dict[str, str]:
        return {self.name: ""}

    def cases(self, draw: Draw) -> list[list[float]]:
        generator = Random(f"{draw.key}/{self.name}")
        drawn = [[spec.draw(generator) for spec in self.arguments] for _case in range(5)]
        return drawn + [[float(value) for value in case] for case in self.edge_cases]

    def is_fair(self, draw: Draw) -> bool:
        cases = self.cases(draw)
        methods = [self.right, *self.slips.values()]
        columns = [[_evaluate(method, *case) for case in cases] for method in methods]
        return all(
            isinstance(value, int | float) and math.isfinite(value)
            for column in columns
            for value in column
        ) and all(any(map(self._apart, *pair)) for pair in combinations(columns, 2))

    def read(self, draw: Draw, answers: Sequence[Any]) -> list[float]:
        return _reading.results(answers[0], self.name, self.cases(draw))

    def judge(self, draw: Draw, values: Sequence[float]) -> Verdict:
        cases = self.cases(draw)

        def misses(method: Callable[..., float]) -> list[int]:
            targets = [_evaluate(method, *case) for case in cases]
            # Where the answer is zero, rounding noise is not a fault.
            noise = 1e-12 * min((abs(y) for y in targets if abs(y) > 0), default=1)
            pairs = enumerate(zip(values, targets, strict=True))
            return [i for i, (x, y) in pairs if not (self._near(x, y) or abs(x - y) <= noise)]

        if not (wrong := misses(self.right)):
            return Verdict("right", _("Right on all {count} inputs.").format(count=len(cases)))
        for message, slip in self.slips.items():
            if not misses(slip):
                return Verdict("slip", _(message), slip=message)
        message = _(
            "Wrong on {wrong} of {count} inputs. For one, {call} should not be {value:.5g}."
        )
        example = {"call": _reading.describe_call(self.name, cases[wrong[0]])}
        counts = {"wrong": len(wrong), "count": len(cases), "value": values[wrong[0]]}
        return Verdict("wrong", message.format(**example, **counts))


@dataclass(frozen=True)
class Requirement:
    """A quantity of a design, and the limits that it must keep to."""

    label: str
    value: float
    unit: str
    _: KW_ONLY
    lowest: float = -math.inf
    highest: float = math.inf

    @property
    def met(self) -> bool:
        return bool(self.lowest <= self.value <= self.highest)

    def row(self) -> tuple[object, ...]:
        limits = [(self.lowest, "≥"), (self.highest, "≤")]
        wanted = ", ".join(f"{sign} {x:.5g}" for x, sign in limits if math.isfinite(x))
        return _(self.label), float(self.value), wanted, self.unit, self.met


@dataclass(frozen=True)
class Design:
    """Values to choose. Any choice is right that meets every requirement.

    `choices` gives each variable's unit and range. `requirements` takes the givens and the chosen
    values, which are in range by then.

    Two more are for an instructor's own design. `example` takes the givens and returns values that
    pass, where a search would miss them. `live` says whether the code of `requirements` goes to
    the students for their check; by default it does, unless it would give away another answer.
    """

    choices: Mapping[str, Given]
    requirements: Callable[..., Sequence[Requirement]]
    _: KW_ONLY
    example: Callable[[Givens], Sequence[float] | float] | None = None
    live: bool | None = None
    is_pick = False

    @property
    def variables(self) -> dict[str, str]:
        return {name: spec.unit for name, spec in self.choices.items()}

    def is_fair(self, draw: Draw) -> bool:
        return True

    def read(self, draw: Draw, answers: Sequence[Any]) -> list[float]:
        return _reading.numbers(list(self.choices), answers)

    def judge(self, draw: Draw, values: Sequence[float]) -> Verdict:
        requirements = [
            Requirement(spec.label, value, spec.unit, lowest=spec.lowest, highest=spec.highest)
            for spec, value in zip(self.choices.values(), values, strict=True)
        ]
        message = _("A value is outside the range on offer. Is it in the unit asked for?")
        if all(item.met for item in requirements):
            requirements = list(self.requirements(draw.givens, *values))
            message = _("The design does not meet every requirement yet.")
        header = [_("Requirement"), _("Your design"), _("Limit"), _("Unit"), _("Met")]
        table = Table(header, [item.row() for item in requirements], ["", ".5g", "", "", ""])
        if all(item.met for item in requirements):
            return Verdict("right", _("The design meets every requirement."), table=table)
        return Verdict("wrong", message, table=table)

    def _code_for_students(self) -> str:
        """Source that defines the requirements anew. The course's own designs need none."""
        return ""


@dataclass(frozen=True)
class Written:
    """A few sentences, which the instructor marks. Students never get the `model_answer`."""

    name: str
    model_answer: str
    is_pick = False

    @property
    def variables(self) -> dict[str, str]:
        return {self.name: ""}

    def is_fair(self, draw: Draw) -> bool:
        return True

    def read(self, draw: Draw, answers: Sequence[Any]) -> list[Any]:
        return [_reading.text(answers[0])]

    def judge(self, draw: Draw, values: Sequence[Any]) -> Verdict:
        return Verdict("noted", _("Your instructor will mark this answer after you hand it in."))


Part = Number | Pick | Function | Design | Written
