"""Canvas: ``<name>[_LATE]_<user>_<upload>_<file's name>``, or ``<name>_<user>_link.html``."""

import re
from pathlib import Path

from coursekit.classroom._directory import Directory
from coursekit.classroom._lms._base import Entry, Gradebook, Lms, Sender
from coursekit.classroom._roster import Student
from coursekit.classroom._tabular import write_csv

_PATH = re.compile(
    r"(?:.*?/)??(?P<prefix>(?P<name>[^\W\d_][^_ ./]*)(?P<late>_LATE|_late)?_(?P<user>\d+))_"
    r"(?:(?P<upload>[1-9]\d{0,17})_(?P<file_name>.+)|(?:link|text)\.html)"
)


class Canvas(Lms):
    name = "canvas"

    def sender(self, path: str) -> Sender | None:
        match = _PATH.fullmatch(path)
        if not match:
            return None
        texts = match["prefix"], match["file_name"] or "", match["name"], match["user"]
        upload, is_late = int(match["upload"] or 0), bool(match["late"])
        return Sender(self.name, *texts, upload=upload, is_late=is_late)

    def candidates(self, directory: Directory, sender: Sender) -> list[Student]:
        by_number, named = directory.called(sender.user), directory.named(sender.name)
        exported = [student for student in by_number if student.other_ids.get("id") == sender.user]
        # Canvas's own number may by chance be someone else's id, so alone it proves little.
        nameless = [student for student in by_number if not student.name]
        both = [student for student in by_number if student in named]
        return exported or both or named or directory.called(sender.name) or nameless

    def export(self, book: Gradebook, folder: Path) -> None:
        rows: list[tuple[object, ...]] = [
            ("Student", "ID", "SIS User ID", "SIS Login ID", "Section", book.title),
            ("Points Possible", "", "", "", "", book.top),
            *map(self._row, book.entries),
        ]
        write_csv(folder / "canvas.csv", rows, "utf-8")
        self._zip_feedback(book, folder, lambda sender: f"{sender.prefix}_{sender.upload}_")

    def _row(self, entry: Entry) -> tuple[object, ...]:
        student, sender = entry.student, entry.sender(self.name)
        own = student.other_ids.get("id", "")
        if sender and (sender.is_certain or not own):
            own = sender.user
        # An id that Canvas does not hold would contradict its own.
        login = student.other_ids.get("login", "")
        is_registered = "id" in student.other_ids and student.id not in (login, own)
        registry = student.id if is_registered or not own else ""
        return student.name, own, registry, login, "", entry.grade
