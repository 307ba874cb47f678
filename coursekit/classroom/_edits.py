"""The files in a folder of results that the instructor edits. We only ever make empty ones."""

from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from coursekit.classroom._adjustments import (
    Adjustment,
    Extension,
    read_adjustments,
    read_extensions,
)
from coursekit.classroom._assignment import Assignment
from coursekit.classroom._files import ClassroomError
from coursekit.classroom._results_file import digest
from coursekit.classroom._writing import write_whole
from coursekit.classroom._written import MARKS
from coursekit.i18n import gettext as _

_HEADERS = {"adjustments": "id,exercise,points,comment", "extensions": "id,due,submitted,comment"}
NAMES = (*(f"{stem}.{kind}" for stem in _HEADERS for kind in ("csv", "xlsx")), MARKS)


@dataclass(frozen=True)
class Edits:
    adjustments: list[Adjustment]
    written: list[Adjustment]  # all that the page of written answers saved
    extensions: dict[str, Extension]
    digests: dict[str, str]


def read_edits(folder: Path, assignment: Assignment, due: datetime | None) -> Edits:
    students = assignment.students
    most = {label: task.exercise.points for label, task in assignment.tasks.items()}
    before = digests(folder)
    adjustments = [read_adjustments(x, students, most) for x in _forms(folder, "adjustments")]
    extensions = [read_extensions(x, students, due) for x in _forms(folder, "extensions")]
    for stem, forms in (("adjustments", adjustments), ("extensions", extensions)):
        if len(forms) > 1 and all(forms) and forms[0] != forms[1]:
            message = _(
                "{folder} has rows both in {stem}.csv and in {stem}.xlsx. Keep one of them."
            )
            raise ClassroomError(message.format(folder=folder, stem=stem))
    own: list[Adjustment] = next(filter(None, adjustments), [])
    written = read_adjustments(folder / MARKS, students, most) if MARKS in before else []
    overruled = {(x.student, x.exercise) for x in own if x.points is not None}
    standing = [x for x in written if (x.student, x.exercise) not in overruled]
    return Edits([*standing, *own], written, next(filter(None, extensions), {}), before)


def _forms(folder: Path, stem: str) -> list[Path]:
    """Excel offers to save a CSV file as a workbook, and then the rows are there."""
    return [path for kind in ("csv", "xlsx") if (path := folder / f"{stem}.{kind}").exists()]


def digests(folder: Path) -> dict[str, str]:
    return {x: digest((folder / x).read_bytes()) for x in NAMES if (folder / x).exists()}


def strays(folder: Path) -> list[str]:
    """Files such as "adjustments (1).csv", which look as if they counted and do not."""
    alike = (path.name for stem in _HEADERS for path in folder.glob(f"{stem}*"))
    return sorted(name for name in alike if name not in NAMES)


def make_templates(folder: Path) -> dict[str, str]:
    """Return the digests of those that were missing."""
    made = {}
    for stem, header in _HEADERS.items():
        if not _forms(folder, stem):
            content = (header + "\r\n").encode("utf-8-sig")
            write_whole(folder / f"{stem}.csv", content)
            made[f"{stem}.csv"] = digest(content)
    return made
