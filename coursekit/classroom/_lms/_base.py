"""What every LMS has in common."""

import zipfile
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from coursekit.classroom._directory import Directory
from coursekit.classroom._roster import Student


@dataclass(frozen=True)
class Sender:
    """What a file's path says of its sender."""

    system: str = ""
    prefix: str = ""  # the part of the path that the LMS made, the same for all their files
    file_name: str = ""  # the rest: what the student called the file
    name: str = ""
    user: str = ""  # the LMS's own number or username
    number: str = ""  # a student number
    upload: int = 0  # Canvas counts uploads up
    is_late: bool = False
    is_certain: bool = False  # whether the path, and not only the sheet, named the student


@dataclass(frozen=True)
class Entry:
    """One student's line in an import."""

    student: Student
    grade: float
    comment: str
    senders: list[Sender]  # the most trusted first

    def sender(self, system: str) -> Sender | None:
        return next((sender for sender in self.senders if sender.system == system), None)


@dataclass(frozen=True)
class Gradebook:
    """One column of grades, to be imported."""

    title: str
    top: float
    entries: list[Entry]
    page_of: Callable[[Student], Path] | None = None  # where a student's feedback page is


class Lms(ABC):
    name = ""

    @abstractmethod
    def sender(self, path: str) -> Sender | None:
        """What a path says, if this system made it."""

    @abstractmethod
    def candidates(self, directory: Directory, sender: Sender) -> list[Student]:
        """Those whom a path could mean. There are several only among namesakes."""

    @abstractmethod
    def export(self, book: Gradebook, folder: Path) -> None:
        """Write the files that this system imports."""

    def _zip_feedback(self, book: Gradebook, folder: Path, name: Callable[[Sender], str]) -> None:
        sent = [(entry, sender) for entry in book.entries if (sender := entry.sender(self.name))]
        if not (sent and book.page_of):
            return
        with zipfile.ZipFile(
            folder / f"{self.name}-feedback.zip", "w", zipfile.ZIP_DEFLATED
        ) as out:
            for entry, sender in sent:
                page = book.page_of(entry.student)
                # The members of a group share a folder, so each page keeps its own name.
                out.writestr(f"{name(sender)}feedback-{page.name}", page.read_bytes())
