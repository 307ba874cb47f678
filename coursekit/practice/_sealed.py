"""Exercises that travel without their answers.

An instructor's own exercise reaches the student as plain data: one description for the class, and
seals for each student. The seals hold the right answers and the slips under lock (see `_locks`).
"""

from __future__ import annotations

import json
from collections.abc import Sequence
from functools import partial
from typing import Any, cast

from coursekit.practice._exercise import Exercise
from coursekit.practice._givens import Given
from coursekit.practice._locks import lock
from coursekit.practice._parts import Design, Draw, Function, Number, Part, Pick, Written
from coursekit.practice._sealed_format1 import Digested
from coursekit.practice._sealed_parts import (
    Checked,
    SealedDesign,
    SealedFunction,
    SealedNumber,
    SealedPick,
    Seals,
    Unchecked,
    number_lock,
    restored,
    stored,
)

_FOR_READING = ("names", "is_pick", "arguments", "edge_cases")


def describe(exercise: Exercise, *, checks: bool = True) -> dict[str, Any]:
    """What a sheet needs to know of an exercise. Without checks, only how to read the answers."""
    return {
        "name": exercise.name,
        "title": stored(exercise.title),
        "kind": exercise.kind,
        "points": float(exercise.points) if exercise.points % 1 else int(exercise.points),
        "slip_credit": exercise.slip_credit,
        "hints": list(map(stored, exercise.hints)),
        "givens": [[name, *_stored_given(spec)] for name, spec in exercise.givens.items()],
        "parts": [
            _for_reading(part) | (_for_checking(part) if checks else {}) for part in exercise.parts
        ],
    }


def _stored_given(spec: Given) -> list[Any]:
    return [stored(spec.label), spec.unit, *map(float, (spec.lowest, spec.highest, spec.step))]


def _restored_givens(rows: Sequence[Sequence[Any]]) -> dict[str, Given]:
    return {name: Given(restored(label), *rest) for name, label, *rest in rows}


def _for_reading(part: Part) -> dict[str, Any]:
    described: dict[str, Any] = {"names": list(part.variables), "is_pick": part.is_pick}
    described["kind"] = "written" if isinstance(part, Written) else "unchecked"
    if isinstance(part, Function):
        described["arguments"] = list(map(_stored_given, part.arguments))
        described["edge_cases"] = [[float(x) for x in case] for case in part.edge_cases]
    return described


def _for_checking(part: Part) -> dict[str, Any]:
    if isinstance(part, Number | Function):
        kind = {"kind": "function"}
        if isinstance(part, Number):
            kind = {"kind": "number", "unit": part.unit}
        tolerance = {"relative": float(part.relative), "absolute": float(part.absolute)}
        return {**kind, **tolerance, "slips": list(map(stored, part.slips))}
    if isinstance(part, Pick):
        return {"kind": "pick", "options": _locked_replies(part)}
    if isinstance(part, Design) and (code := part._code_for_students()):
        choices = [[name, *_stored_given(spec)] for name, spec in part.choices.items()]
        return {"kind": "design", "choices": choices, "code": code}
    return {}


def _locked_replies(part: Pick) -> list[tuple[int, str]]:
    """In order and all of one length, so that the right option does not stand out."""
    replies = {int(option): stored(reply) for option, reply in part.replies.items()}
    texts = {
        option: json.dumps(replies.get(option), ensure_ascii=False).encode()
        for option in sorted([int(part.right), *replies])
    }
    longest = max(map(len, texts.values()))
    return [
        (option, lock(text.ljust(longest), f"{part.name}/{option}"))
        for option, text in texts.items()
    ]


def seal(part: Part, draw: Draw) -> Seals:
    """One student's right answer and slips. Only numbers and functions differ by student."""
    if not isinstance(part, Number | Function):
        return []
    calls = part.cases(draw) if isinstance(part, Function) else [[draw.givens]]
    methods: list[Any] = [part.right, *part.slips.values()]
    targets = [[float(method(*call)) for call in calls] for method in methods]
    if isinstance(part, Number):
        targets += [[target] for _message, target in part._unit_slips(targets[0][0])]
    lock_for = partial(number_lock, draw, part.name, (part.relative, part.absolute))
    return [
        [lock_for(method, case).close(value) for case, value in enumerate(values)]
        for method, values in enumerate(targets)
    ]


def unpack(described: dict[str, Any], seals: Sequence[Seals] | None) -> Exercise:
    """The exercise as a sheet uses it. With no seals, its answers are only read."""
    parts = [
        cast(Part, _unpack_part(part, seals[index] if seals else None))
        for index, part in enumerate(described["parts"])
    ]
    return Exercise(
        name=described["name"],
        title=restored(described["title"]),
        kind=described["kind"],
        points=described["points"],
        slip_credit=described.get("slip_credit", 0.0),
        hints=list(map(restored, described["hints"])),
        givens=_restored_givens(described["givens"]),
        parts=parts,
    )


def _unpack_part(described: dict[str, Any], seals: Seals | None) -> Written | Unchecked | Checked:
    fields = dict(described)
    kind = fields.pop("kind", "format 1")
    reader = Unchecked(**{name: fields.pop(name) for name in _FOR_READING if name in fields})
    if kind == "written":
        return Written(reader.names[0], "")
    if seals is None or kind == "unchecked":
        return reader
    if kind == "format 1":
        return Digested(reader=reader, seals=seals, **fields) if seals else reader
    if kind == "pick":
        return SealedPick(reader=reader, **fields)
    if kind == "design":
        choices = _restored_givens(fields["choices"])
        return SealedDesign(reader=reader, choices=choices, code=fields["code"])
    fields["slips"] = list(map(restored, fields["slips"]))
    sealed = SealedNumber if kind == "number" else SealedFunction
    return sealed(reader=reader, seals=seals, **fields)
