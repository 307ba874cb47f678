"""A sheet that an instructor has assigned, and the ticket that says whose numbers are whose."""

from __future__ import annotations

import base64
import json
import unicodedata
import zlib
from hashlib import sha256
from typing import Any

from coursekit.i18n import gettext as _
from coursekit.practice import _sealed, _sets
from coursekit.practice._sheet import Sheet

TICKET_FORMAT = 1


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
        key = student_key(content["salt"], str(student))
        if key not in content["students"]:
            message = _("the id {value!r} is not on this sheet's list: a typo, or a missing zero?")
            raise _SheetError(message.format(value=student))
        attempts, seals = content["students"][key]
        if described := content.get("exercises"):
            exercises = list(map(_sealed.unpack, described, seals or [None] * len(described)))
        else:
            ours = {exercise.name: exercise for exercise in _sets.load(content["set"])}
            exercises = [ours[name] for name in content["names"]]
        self._begin(exercises, f"{key}/{content['set']}")
        # The instructor's draws, whatever a later release would count as a fair one.
        for exercise, attempt in zip(exercises, attempts, strict=True):
            self._draws[exercise.name] = exercise._attempt(self._seed, attempt)
