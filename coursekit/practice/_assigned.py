"""A sheet that an instructor has assigned, and the ticket that says whose numbers are whose."""

from __future__ import annotations

import base64
import json
import unicodedata
import zlib
from dataclasses import replace
from hashlib import sha256
from typing import Any

from coursekit.i18n import gettext as _
from coursekit.practice import _sealed, _sets
from coursekit.practice._exercise import Exercise
from coursekit.practice._sheet import Sheet

TICKET_FORMAT = 2


class _SheetError(ValueError):
    def _render_traceback_(self) -> list[str]:
        """What Jupyter shows: the advice, without the code behind it."""
        return [str(self)]


def canonical(student_id: str) -> str:
    """An id as it is compared: "UP 0123" and "up0123" are one."""
    return "".join(unicodedata.normalize("NFKC", student_id).casefold().split())


def student_key(salt: str, student_id: str) -> str:
    """Seeds a student's givens, and stands for their id in a sheet that the class shares."""
    return sha256(f"{salt}/{canonical(student_id)}".encode()).hexdigest()[:12]


def pack(content: dict[str, Any]) -> str:
    text = json.dumps({"format": TICKET_FORMAT, **content}, separators=(",", ":"))
    return base64.b64encode(zlib.compress(text.encode(), 9)).decode()


class AssignedSheet(Sheet):
    """A :class:`Sheet` with one student's numbers. ``coursekit assign`` writes the call.

    Parameters
    ----------
    student : the id on the class list.
    ticket : the assignment, as text.
    """

    def __init__(self, student: str, ticket: str) -> None:
        try:
            content = json.loads(zlib.decompress(base64.b64decode(ticket)))
        except (ValueError, TypeError, zlib.error):
            message = _("the ticket has been changed: copy its cell from a fresh copy of the sheet")
            raise _SheetError(message) from None
        if content["format"] > TICKET_FORMAT:
            raise _SheetError(_("this sheet was made by a newer coursekit: update coursekit first"))
        if not str(student).strip():
            raise _SheetError(_("type your id between the quotation marks of STUDENT_ID"))
        if content["format"] == 1:
            content = _from_format_1(content)
        key = _find_key(content, str(student))
        attempts, seals = content["students"][key]
        tasks = content["tasks"]
        exercises = {
            task["key"]: _exercise(task, own_seals, content["slip_credit"])
            for task, own_seals in zip(tasks, seals or [None] * len(tasks), strict=True)
        }
        self._begin(exercises, key)
        # The instructor's draws, whatever a later release would count as a fair one.
        for task, attempt in zip(tasks, attempts, strict=True):
            seed = f"{key}/{task['set']}"
            self._draws[task["key"]] = exercises[task["key"]]._attempt(seed, attempt)


def _from_format_1(content: dict[str, Any]) -> dict[str, Any]:
    """A ticket of format 1 is for one set, whose exercises keep their own points."""
    tasks = [{"name": name} for name in content.get("names", ())]
    tasks += [{"name": x["name"], "described": x} for x in content.get("exercises", ())]
    for task in tasks:
        task.update(key=task["name"], set=content["set"])
    return content | {"tasks": tasks, "slip_credit": 0.0}


def _find_key(content: dict[str, Any], student_id: str) -> str:
    """The student's entry. A spreadsheet may have dropped the list's leading zeros, or they may."""
    typed = canonical(student_id)
    padded = [typed.lstrip("0").zfill(width) for width in range(1, 21)] if typed.isdigit() else []
    for spellings in ([typed], padded):
        keys = {student_key(content["salt"], text) for text in spellings}
        if len(found := keys & content["students"].keys()) == 1:
            return found.pop()
    message = _("the id {value!r} is not on this sheet's list: a typo, or a missing zero?")
    raise _SheetError(message.format(value=student_id))


def _exercise(task: dict[str, Any], seals: Any, slip_credit: float) -> Exercise:
    if "described" in task:
        exercise = _sealed.unpack(task["described"], seals)
    elif found := [item for item in _sets.load(task["set"]) if item.name == task["name"]]:
        exercise = found[0]
    else:
        raise _SheetError(_("this sheet was made by a newer coursekit: update coursekit first"))
    return replace(exercise, points=task.get("points", exercise.points), slip_credit=slip_credit)
