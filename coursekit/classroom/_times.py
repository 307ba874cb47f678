"""When uploads were handed in. Only the instructor and Moodle's worksheet are believed."""

from dataclasses import replace
from datetime import datetime

from coursekit.classroom import _lms
from coursekit.classroom._files import ClassroomError
from coursekit.classroom._results_file import Upload
from coursekit.classroom._standing import Standing
from coursekit.classroom._worksheet import Worksheet


def from_instructor(uploads: list[Upload], received: datetime) -> None:
    """Where Canvas has marked some files as late, it knows that the others were in time."""
    senders = [_lms.recognise(upload.path)[1] for upload in uploads]
    tells_late = any(sender.is_late for sender in senders)
    for upload, sender in zip(uploads, senders, strict=True):
        if sender.is_late or not (tells_late and sender.system == "canvas"):
            upload.sent = str(received)


def from_worksheet(result: Standing, worksheet: Worksheet, participant: str) -> None:
    """Its time is that of a student's last change in Moodle, so it holds for all their files."""
    try:
        time = worksheet.time_of(participant, result.rules.due)
    except ClassroomError:
        if result.rules.due:
            raise
        return  # with no deadline, a time that cannot be read does not matter
    if time is None:
        return
    for file in result.files:
        for upload in (file.upload, *file.companions.values()):
            if file.sender.system == "moodle":
                upload.sent = str(time)
    if result.earlier:
        result.earlier = replace(result.earlier, sent=str(time))
