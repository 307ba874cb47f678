"""What `grade` tells the instructor about the class as a whole, and about what it changed."""

from collections.abc import Iterator
from typing import Any

from coursekit.classroom._results_file import Results, Upload
from coursekit.classroom._sorting import SUPERSEDED
from coursekit.classroom._standing import Standing
from coursekit.i18n import gettext as _


def changes(before: Results, results: list[Standing], new_batch: int | None) -> Iterator[str]:
    """Each mark that differs from the last run's, and each new upload under an adjustment."""
    lines = []
    for result in results:
        student = result.student
        old: dict[str, Any] = before.marks.get(student.id, {"total": 0, "is_present": False})
        if (old["total"], old["is_present"]) != (result.total, result.is_present):
            was = f"{old['total']:g}" if old["is_present"] else _("absent")
            now = f"{result.total:g}" if result.is_present else _("absent")
            lines.append(f"  {student.id} {student.name}".rstrip() + f": {was} → {now}")
    yield _("Marks that changed: {count}.").format(count=len(lines))
    yield from lines
    for result in results:
        for file, marked in result.counted:
            covered = [label for label in result.adjusted if label in marked.points]
            for label in covered if file.upload.batch == new_batch else ():
                message = _(
                    "Warning: the new upload of {id} earns {points:g} in {label}, but your "
                    "adjustment to {adjusted:g} still stands. Delete its row if it should not."
                )
                figures = {"points": marked.points[label], "adjusted": result.adjusted[label]}
                yield message.format(id=result.student.id, label=label, **figures)


def passed_over(results: list[Standing], given: list[Upload]) -> Iterator[str]:
    """Files that were given again, though a later upload has replaced them."""
    again = {(upload.path, upload.stored) for upload in given}
    for result in results:
        latest = max((file.upload.batch for file, _marked in result.sheets), default=0)
        for upload in (file.upload for file in result.files if file.fate == SUPERSEDED):
            if upload.batch < latest and (upload.path, upload.stored) in again:
                message = _(
                    "{path} came before, and a later upload is marked in its place. To go back to "
                    "it, give a copy of it under another name."
                )
                yield message.format(path=upload.path)


def unfinished_business(
    results: list[Standing], participants: dict[str, str] | None
) -> Iterator[str]:
    for result in (result for result in results if result.fault and not result.is_final):
        message = _(
            "The sheet of {id} could not be run: {fault}. It has no grade in the import files. "
            "Try again with --update, or mark each exercise in adjustments.csv."
        )
        yield message.format(id=result.student.id, fault=result.fault)
    for result in (result for result in results if result.is_disputed and not result.is_final):
        message = _(
            "More than one person sent a sheet with the id {id}: {paths}. It has no grade in the "
            "import files. Name a copy of the right one {id}.ipynb, and give it with --update."
        )
        paths = ", ".join(file.upload.path for file in result.files if file.is_disputed)
        yield message.format(id=result.student.id, paths=paths)
    if waiting := [result for result in results if result.to_mark]:
        message = _(
            "Students with a written answer to mark: {count}. They are left out of the import "
            "files until you have marked it, in written.html."
        )
        yield message.format(count=len(waiting))
    if untimed := [x for x in results if x.rules.late_penalty and x.automatic and not x.sent]:
        message = _(
            "Sheets with no time of handing in, and so with no late penalty: {count}. Give the "
            "time with --worksheet or --received, or in extensions.csv."
        )
        yield message.format(count=len(untimed))
    if participants is not None and (
        unlisted := [
            x.student.id for x in results if x.is_present and x.student.id not in participants
        ]
    ):
        message = _("These students were not found in the worksheet: {ids}")
        yield message.format(ids=", ".join(unlisted))
