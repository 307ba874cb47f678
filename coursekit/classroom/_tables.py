"""An assignment's marks and files as tables."""

from collections.abc import Iterator
from pathlib import Path

from coursekit.classroom._assignment import Assignment
from coursekit.classroom._sorting import File
from coursekit.classroom._standing import Standing
from coursekit.classroom._tabular import write_csv
from coursekit.classroom._workbook import write_workbook
from coursekit.i18n import gettext as _

Row = tuple[object, ...]


def write_tables(
    folder: Path, assignment: Assignment, results: list[Standing], files: list[File]
) -> None:
    """The CSV files are in English, for programs. Excel needs their byte-order mark for Greek."""
    write_csv(folder / "grades.csv", _grades(assignment, results, "en"), "utf-8-sig")
    write_csv(folder / "files.csv", _files(results, files, "en"), "utf-8-sig")
    language = assignment.language
    tables = {
        _("Grades", language): _grades(assignment, results, language),
        _("Answers", language): _answers(assignment, results),
        _("Files", language): _files(results, files, language),
    }
    write_workbook(folder / "grades.xlsx", tables)


def _grades(assignment: Assignment, results: list[Standing], language: str) -> Iterator[Row]:
    has_penalty = any(result.rules.late_penalty for result in results)
    penalty = ["late penalty"] if has_penalty else []
    yield "id", "name", "total", "max", "status", *assignment.tasks, *penalty
    for result in results:
        student, earned = result.student, result.points
        points = [float(earned.get(label, 0)) for label in assignment.tasks]
        points += [0.0 - result.penalty] if has_penalty else []
        yield (
            student.id,
            student.name,
            result.total,
            assignment.most,
            result.status(language),
            *points,
        )


def _files(results: list[Standing], files: list[File], language: str) -> Iterator[Row]:
    yield "file", "student", "id on the sheet", "fate", "reason", "copy in uploads"
    for result in results:
        for row in result.earlier.files if result.earlier else ():
            yield *[*row, ""][:5], ""
    for file in files:
        student = file.student.id if file.student else ""
        fate = _(file.fate, language), file.reason and _(file.reason, language)
        yield file.upload.path, student, " ".join(file.ids), *fate, file.upload.stored


def _answers(assignment: Assignment, results: list[Standing]) -> Iterator[Row]:
    yield "id", "exercise", "answer", "verdict", "feedback"
    for result in results:
        for _file, marked in result.counted:
            for label, verdicts in marked.verdicts.items():
                parts = assignment.tasks[label].exercise.parts
                for part, verdict in zip(parts, verdicts, strict=True):
                    names = ", ".join(part.variables)
                    yield result.student.id, label, names, verdict.status, verdict.message
