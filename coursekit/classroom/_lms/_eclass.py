"""Open eClass: ``work_<id>/<name> <student number> (<username>).<extension>``."""

import re
from html import escape
from pathlib import Path

from coursekit.classroom._directory import Directory, loosely
from coursekit.classroom._lms._base import Entry, Gradebook, Lms, Sender
from coursekit.classroom._roster import Student
from coursekit.classroom._tabular import write_csv

# "sheet (1).ipynb" is a second download, and not the work of user 1.
_PATH = re.compile(
    r"(?:.*?/)??(?P<prefix>(?P<name>[^/]*?) ?(?P<number>[^\s/]*\d[^\s/]*)? ?"
    r"\((?!\d{1,2}\)|(?i:copy|αντίγραφο))(?P<user>[^()/ ]+)\))(?:\.\w+)*(?:/(?P<file_name>.*))?"
)


class Eclass(Lms):
    name = "eclass"

    def sender(self, path: str) -> Sender | None:
        match = _PATH.fullmatch(path)
        if not match:
            return None
        texts = match["prefix"], match["file_name"] or "", match["name"], match["user"]
        return Sender(self.name, *texts, number=match["number"] or "")

    def candidates(self, directory: Directory, sender: Sender) -> list[Student]:
        named = directory.named(sender.name)
        if sender.number:  # one that is not on the list is someone else's, whatever the name
            named = [student for student in named if not student.id.isdigit()]
        return directory.called(sender.number) or directory.called(sender.user) or named

    def export(self, book: Gradebook, folder: Path) -> None:
        """With no header, no decimal comma and no unknown user: each fails the whole import."""
        rows = [(self._login(x), x.grade, escape(x.comment, quote=False)) for x in book.entries]
        write_csv(folder / "eclass.csv", rows, "utf-8")

    def _login(self, entry: Entry) -> str:
        student, sender = entry.student, entry.sender(self.name)
        if listed := student.other_ids.get("login"):
            return listed
        if not (sender and sender.is_certain):
            return student.id
        # In a file's name, an underscore may have been a dot.
        for text in (student.id, student.other_ids.get("email", "").partition("@")[0]):
            if loosely(text) == loosely(sender.user):
                return text
        return student.id if "_" in sender.user else sender.user
