"""Moodle: ``<name>_<participant>_assignsubmission_file``, as a folder or before a file's name."""

import re
from html import escape
from pathlib import Path

from coursekit.classroom._directory import Directory
from coursekit.classroom._lms._base import Gradebook, Lms, Sender
from coursekit.classroom._lms._other import ids_in
from coursekit.classroom._roster import Student
from coursekit.classroom._tabular import write_csv

_PATH = re.compile(
    r"(?:.*?/)??(?P<prefix>(?P<name>[^/]+)_(?P<user>\d+)_assignsubmission_(?:file|onlinetext)_?)"
    r"/?(?P<file_name>.*)"
)


class Moodle(Lms):
    name = "moodle"

    def sender(self, path: str) -> Sender | None:
        match = _PATH.fullmatch(path)
        if not match:
            return None
        return Sender(self.name, match["prefix"], match["file_name"], match["name"], match["user"])

    def candidates(self, directory: Directory, sender: Sender) -> list[Student]:
        # The participant's number changes with each assignment, so it names nobody on a list.
        return directory.named(sender.name) or ids_in(sender.name, directory, shortest=4)

    def export(self, book: Gradebook, folder: Path) -> None:
        rows: list[tuple[object, ...]] = [("id", "name", book.title, "feedback")]
        for entry in book.entries:
            comment = escape(entry.comment, quote=False)  # Moodle shows it as HTML
            rows.append((entry.student.id, entry.student.name, entry.grade, comment))
        write_csv(folder / "moodle.csv", rows, "utf-8")
        self._zip_feedback(book, folder, lambda sender: f"{sender.prefix}/")
