"""Any other system, or a plain folder: a path is searched for a student's id, login or name."""

import re
from collections.abc import Iterator
from pathlib import Path

from coursekit.classroom._directory import Directory
from coursekit.classroom._lms._base import Gradebook, Lms, Sender
from coursekit.classroom._roster import Student

_MOST_WORDS = 6  # in one id or name
_YEAR = re.compile(r"(19|20)\d\d")
_DATE = re.compile(r"(?<![^\W_])(19|20)\d\d([-_.]\d\d){2,5}(?!\d)")
_BLACKBOARD = re.compile(r"(?P<prefix>.*_attempt)_[\d-]+_(?P<file_name>.+)")


class Other(Lms):
    def sender(self, path: str) -> Sender:
        if match := _BLACKBOARD.fullmatch(path):
            return Sender("", match["prefix"], match["file_name"], name=match["prefix"])
        folder, _slash, file_name = path.rpartition("/")
        return Sender("", folder, file_name, name=path)

    def candidates(self, directory: Directory, sender: Sender) -> list[Student]:
        *folders, last = sender.name.split("/")
        stem = re.sub(r"\.(ipynb|zip|pdf|py|docx?|html?|txt|csv)$", "", last)
        parts = [stem, *(name.removesuffix(".zip") for name in reversed(folders))]
        for place, part in enumerate(parts):
            is_years_folder = place > 0 and _YEAR.fullmatch(part)
            if not is_years_folder and (whole := directory.called(part)):
                return whole
        return next(filter(None, (ids_in(part, directory) for part in parts)), [])

    def export(self, book: Gradebook, folder: Path) -> None:
        """grades.csv serves these systems."""


def ids_in(text: str, directory: Directory, shortest: int = 3) -> list[Student]:
    """The students whose id, login or name is a run of words in a text.

    Short runs and years are passed over, and so is a run inside a longer one that fits.
    """
    text = _DATE.sub(" ", text)
    found: dict[str, Student] = {}
    taken: list[range] = []
    for run in sorted(_runs(text), key=len, reverse=True):
        words = text[run.start : run.stop]
        is_inside = any(run.start in other and run.stop - 1 in other for other in taken)
        if is_inside or len(words) < shortest or _YEAR.fullmatch(words):
            continue
        # Here a number must be the id digit for digit: the 811 of "Participant 811" is not 0811.
        students = [x for x in directory.called(words) if _has_digits_of(x, words)]
        if not students and not words.isalnum():
            students = directory.named(words)
        taken += [run] if students else []
        found |= {student.id: student for student in students}
    return list(found.values())


def _has_digits_of(student: Student, words: str) -> bool:
    return (
        not words.isdigit() or len(words) > 4 or words in (student.id, *student.other_ids.values())
    )


def _runs(text: str) -> Iterator[range]:
    words = list(re.finditer(r"[^\W_]+", text))
    for place, first in enumerate(words):
        for last in words[place : place + _MOST_WORDS]:
            yield range(first.start(), last.end())
