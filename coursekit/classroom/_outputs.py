"""Everything that `grade` writes for people and for the LMS. All of it follows from the record."""

from dataclasses import dataclass
from pathlib import Path

from coursekit.classroom import _feedback, _lms, _reasons, _report, _tables, _written
from coursekit.classroom._adjustments import Adjustment
from coursekit.classroom._assignment import Assignment
from coursekit.classroom._likeness import Likeness
from coursekit.classroom._results_file import digest
from coursekit.classroom._sorting import File
from coursekit.classroom._standing import Standing
from coursekit.classroom._worksheet import Worksheet

NAMES = (
    "feedback",
    "import",
    "files.csv",
    "grades.xlsx",
    "report.html",
    "written.html",
    "grades.csv",
)


@dataclass(frozen=True)
class Outputs:
    assignment: Assignment
    results: list[Standing]
    files: list[File]
    likeness: Likeness
    notices: list[str]
    written_marks: list[Adjustment]
    out_of: float | None
    worksheet: Worksheet | None
    participants: dict[str, str]  # each student's number in the worksheet

    def write(self, folder: Path) -> None:
        assignment, results = self.assignment, self.results
        (folder / "feedback").mkdir()
        for result in results:
            with _reasons.speaking(result.language):
                page = _feedback.feedback(result, self.out_of)
            _write_page(folder / _feedback.page_path(result.student), page)
        report = _report.report(assignment, results, self.files, self.likeness, self.notices)
        _write_page(folder / "report.html", report)
        if any(task.written_parts for task in assignment.tasks.values()):
            page = _written.written_page(assignment, results, self.written_marks)
            _write_page(folder / "written.html", page)
        _tables.write_tables(folder, assignment, results, self.files)
        self._write_imports(folder)

    def _write_imports(self, folder: Path) -> None:
        """A mark that is not final is left out, so that it cannot pass for final."""
        entries, shares = [], {}
        for result in (x for x in self.results if x.is_present and x.is_final):
            with _reasons.speaking(result.language):
                comment = _reasons.comment(result)
            entries.append(
                _lms.Entry(result.student, result.grade(self.out_of), comment, result.senders)
            )
            if number := self.participants.get(result.student.id):
                shares[number] = result.total / (self.assignment.most or 1), comment
        top = self.out_of or self.assignment.most
        book = _lms.Gradebook(
            self.assignment.title, top, entries, lambda x: folder / _feedback.page_path(x)
        )
        (folder / "import").mkdir()
        for lms in _lms.SYSTEMS.values():
            lms.export(book, folder / "import")
        if self.worksheet:
            self.worksheet.write(folder / "import/moodle-worksheet.csv", shares)


def _write_page(path: Path, text: str) -> None:
    # With Windows's line ends, a script would no longer match its digest.
    path.write_text(text, encoding="utf-8", errors="replace", newline="\n")


def digests(folder: Path) -> dict[str, str]:
    """Of each output, to see later whether the instructor has changed it."""
    found = {}
    for path in (folder / name for name in NAMES if (folder / name).exists()):
        files = sorted(x for x in [path, *path.rglob("[!.]*")] if x.is_file())
        found[path.name] = digest("".join(digest(x.read_bytes()) for x in files).encode())
    return found
