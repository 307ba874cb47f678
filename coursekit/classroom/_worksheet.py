"""Moodle's grading worksheet: it says when work came, and takes grades and comments back.

Moodle tells a student of any cell that differs on import, so every other cell stays as it was.
"""

import csv
import io
import re
from collections import defaultdict
from dataclasses import dataclass
from datetime import datetime
from html import escape
from pathlib import Path

from coursekit.classroom._dates import read_time
from coursekit.classroom._directory import Directory
from coursekit.classroom._files import ClassroomError
from coursekit.classroom._lms import Sender
from coursekit.classroom._roster import Student
from coursekit.classroom._tabular import folded, read_text, readings
from coursekit.i18n import gettext as _

_GRADE = ("grade", "βαθμοσ", "βαθμολογια")
_NAME = ("full name", "ονοματεπωνυμο", "πληρεσ ονομα")
_OURS = "[coursekit]"  # in a comment, what follows this is replaced; the instructor's part stays
_PARTICIPANT = re.compile(r"\D+(\d+)")


@dataclass(frozen=True)
class Worksheet:
    header: list[str]  # in the language of the site
    rows: dict[str, list[str]]  # by the participant's number
    grade: int  # the column; the highest grade is in the next

    @property
    def _comment(self) -> int | None:
        headers = enumerate(map(folded, self.header))
        return next((i for i, x in headers if "feedback" in x or "ανατροφοδοτ" in x), None)

    @property
    def _name(self) -> int | None:
        """Blind marking leaves the names out."""
        return next((i for i, text in enumerate(self.header) if folded(text) in _NAME), None)

    def time_of(self, participant: str, near: datetime | None) -> datetime | None:
        """The column is "Last modified (submission)", the first after the grade with brackets."""
        later = range(self.grade + 2, len(self.header))
        column = next((i for i in later if "(" in self.header[i]), None)
        text = self.rows[participant][column] if column and participant in self.rows else ""
        if not re.search(r"\d", text):
            return None
        try:
            return read_time(text, near)
        except ClassroomError as error:
            message = _("In the worksheet, participant {number}: {error}")
            raise ClassroomError(message.format(number=participant, error=error)) from None

    def participants(
        self, senders: dict[str, Sender | None], everyone: list[Student]
    ) -> dict[str, str]:
        """Each student's participant number: from their upload, or else by name or e-mail."""
        directory, listed = Directory(everyone), defaultdict(list)
        for number, row in self.rows.items():
            by_address = [
                x for cell in row[1 : self.grade] if "@" in cell for x in directory.called(cell)
            ]
            by_name = directory.named(row[self._name]) if self._name else []
            if len(found := by_address or by_name) == 1:
                listed[found[0].id].append(number)
        numbers = {key: found[0] for key, found in listed.items() if len(found) == 1}
        sent = {key: sender for key, sender in senders.items() if sender}
        # The number on a group's folder is not each member's.
        shared = [sender.user for sender in sent.values()]
        own = {
            key: sender.user
            for key, sender in sent.items()
            if sender.is_certain or (key not in numbers and shared.count(sender.user) == 1)
        }
        if own and not any(number in self.rows for number in own.values()):
            raise ClassroomError(
                _(
                    "The worksheet is not this assignment's: none of the uploads' participant "
                    "numbers is in it. Download it from the same Moodle assignment as the zip."
                )
            )
        return numbers | {key: number for key, number in own.items() if number in self.rows}

    def write(self, path: Path, grades: dict[str, tuple[float, str]]) -> None:
        """`grades` has each participant's share of the top grade, and the comment."""
        rows = [self.header]
        for number, original in self.rows.items():
            rows.append(self._filled(original, *grades[number]) if number in grades else original)
        with path.open("w", encoding="utf-8-sig", newline="") as file:
            csv.writer(file).writerows(rows)

    def _filled(self, original: list[str], share: float, comment: str) -> list[str]:
        row, highest = list(original), original[self.grade + 1]
        grade = f"{share * float(highest.replace(',', '.')):.2f}"
        row[self.grade] = grade.replace(".", ",") if "," in highest else grade
        if self._comment is not None:
            instructors = row[self._comment].partition(_OURS)[0].rstrip()
            row[self._comment] = f"{instructors} {_OURS} {escape(comment, quote=False)}".lstrip()
        return row


def read_file(path: Path) -> str:
    """The text of a worksheet, which may have been saved as xlsx."""
    if path.suffix.lower() == ".xlsx":
        lines = io.StringIO()
        csv.writer(lines).writerows(next(readings(path)))
        text = lines.getvalue()
    else:
        text = read_text(path)
    if not parse(text):
        message = _("{path} is not a Moodle grading worksheet with numeric grades")
        raise ClassroomError(message.format(path=path))
    return text


def parse(text: str) -> Worksheet | None:
    for delimiter in ",;\t":
        lines = csv.reader(io.StringIO(text.lstrip("\ufeff"), newline=""), delimiter=delimiter)
        try:
            table = [row for row in lines if any(row)]
        except csv.Error:
            continue
        if len(table) < 2:
            continue
        header, *body = table
        matches = [match for row in body if (match := _PARTICIPANT.fullmatch(row[0].strip()))]
        body = [row + [""] * (len(header) - len(row)) for row in body]
        if len(matches) == len(body) and (column := _grade_column(header, body)):
            return Worksheet(
                header, {m[1]: row for m, row in zip(matches, body, strict=True)}, column
            )
    return None


def _grade_column(header: list[str], body: list[list[str]]) -> int | None:
    """The one before the highest grade, which is the same number in every row."""
    named = [i for i, text in enumerate(header[:-1]) if folded(text) in _GRADE]
    pattern = r"\d+([.,]\d+)?" if named else r"\d+[.,]\d+"
    for column in (*named, *range(1, len(header) - 1)):
        highest = {row[column + 1] for row in body}
        if len(highest) == 1 and re.fullmatch(pattern, highest.pop()):
            return column
    return None
