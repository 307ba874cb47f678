"""Results of format 1. They kept no uploads, so their marks are carried over as they stand."""

import csv
import io
import re
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any

from coursekit.classroom import _lms
from coursekit.classroom._files import ClassroomError, file_name
from coursekit.classroom._ids import Ids
from coursekit.classroom._results_file import Results, damaged, from_stored, read_stored
from coursekit.classroom._roster import Student
from coursekit.classroom._tabular import read_number, read_text, readings
from coursekit.i18n import gettext as _

_HEAD = ["id", "name", "total", "max", "status"]


@dataclass(frozen=True)
class Earlier:
    """One student's marks of format 1."""

    points: dict[str, float]
    status: str
    files: list[list[str]]  # their rows of files.csv
    sections: list[str]  # their feedback page's HTML for each set
    sent: str = ""  # when it was handed in, once a worksheet has said

    @property
    def flags(self) -> list[tuple[str, str]]:
        parts = (part.partition(": ") for part in self.status.split("; "))
        return [(word, subject) for word, _colon, subject in parts]

    def has_marked(self, set_name: str) -> bool:
        about = dict(self.flags)
        return "graded" in about and set_name not in about.get("missing", "").split()

    @property
    def senders(self) -> list[_lms.Sender]:
        is_certain = "check the sender" not in self.status
        rows = sorted(self.files, key=lambda row: row[3] != "graded")
        return [replace(_lms.recognise(row[0])[1], is_certain=is_certain) for row in rows]


def read_results(folder: Path, students: list[Student] | None = None) -> Results:
    """The record in a folder of results, brought up to this release's format in memory."""
    stored = read_stored(folder)
    if stored["format"] > 1:
        return from_stored(stored, folder)
    try:
        results = Results(stored["assignment"], folder.resolve().name, timeout=stored["timeout"])
        _carry_over(results, folder, students or [])
    except (LookupError, TypeError, ValueError):
        raise damaged(folder) from None
    return results


def _carry_over(results: Results, folder: Path, students: list[Student]) -> None:
    header, *rows = _table(folder / "grades.csv")
    if header[: len(_HEAD)] != _HEAD:
        raise _edited(folder, 1)
    files = _table(folder / "files.csv")[1:] if (folder / "files.csv").exists() else []
    known = {student.id: student for student in students}
    ids = Ids(list(known))  # Excel may have saved the file without its leading zeros
    for number, row in enumerate(rows, 2):
        student = known.get(ids.find(row[0]) or "") or Student(row[0], row[1].removeprefix("'"))
        figures = [read_number(text) for text in (*row[2:4], *row[len(_HEAD) : len(header)])]
        total, results.most, *points = (x for x in figures if x is not None)
        if None in figures or abs(total - sum(points)) > 0.011:
            raise _edited(folder, number)
        own_files = [file for file in files if file[1] == student.id]
        by_label = dict(zip(header[len(_HEAD) :], points, strict=True))
        earlier = Earlier(by_label, row[4], own_files, _sections(folder, student))
        is_present = row[4] != "absent" or total > 0
        if is_present:
            results.earlier[student.id] = asdict(earlier)
        results.marks[student.id] = mark_record(student, total, earlier.senders, is_present)
    results.out_of = _scale(folder, results)
    if (worksheet := folder / "import/moodle-worksheet.csv").exists():
        results.worksheet = read_text(worksheet)


def mark_record(
    student: Student,
    total: float,
    senders: list[_lms.Sender],
    is_present: bool,
    is_final: bool = True,
) -> dict[str, Any]:
    """What results.json keeps of a student's mark."""
    accounts = {sender.system: asdict(sender) for sender in reversed(senders) if sender.system}
    record = {"student": asdict(student), "total": total, "senders": list(accounts.values())}
    return record | {"is_present": is_present, "is_final": is_final}


def _table(path: Path) -> list[list[str]]:
    return [row for row in next(readings(path)) if any(row)]


def _edited(folder: Path, row: int) -> ClassroomError:
    message = _(
        "Row {row} of {path} has been changed by hand, and its points no longer add up to its "
        "total. Make them agree. From now on, put changes in adjustments.csv."
    )
    return ClassroomError(message.format(row=row, path=folder / "grades.csv"))


def _sections(folder: Path, student: Student) -> list[str]:
    page = folder / "feedback" / f"{file_name(student.id)}.html"
    text = page.read_text(encoding="utf-8").replace("</html>", "") if page.exists() else ""
    return re.split(r"<h2>.*?</h2>", text)[1:]


def _scale(folder: Path, results: Results) -> float | None:
    """--out-of was not recorded, but the best grade in the import shows it."""
    path = folder / "import/moodle.csv"
    best = max((mark["total"] for mark in results.marks.values()), default=0)
    if not (best and path.exists()):
        return None
    header, *rows = csv.reader(io.StringIO(read_text(path), newline=""))
    results.title = header[2].removeprefix("'")
    grade = max((read_number(row[2]) or 0 for row in rows), default=0)
    if abs(grade - best) < 0.006:
        return None
    exact = grade * results.most / best
    # The plainest top grade that gives the same rounded grade.
    tops = (10.0, 20.0, 100.0, *(round(exact * steps) / steps for steps in (1, 2, 10, 100)))
    return next((x for x in tops if round(best * x / results.most, 2) == grade), None)
