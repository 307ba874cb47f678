"""results.json and the folder ``uploads``: all that is needed to make the marks again."""

import json
from dataclasses import asdict, dataclass, field
from hashlib import sha256
from pathlib import Path
from typing import Any

from coursekit.classroom._files import ClassroomError
from coursekit.classroom._uploads import Arrival
from coursekit.classroom._writing import write_whole
from coursekit.i18n import gettext as _

RECORD, UPLOADS = "results.json", "uploads"
FORMAT = 2


@dataclass
class Upload:
    path: str  # within the submissions
    batch: int  # 0 for the first submissions, and one more for each --update that added some
    time: list[int]  # from the zip or the disk: good for putting files in order, not for lateness
    stored: str = ""  # its name in `uploads`
    reason: str = ""  # why it cannot be read, in English
    sent: str = ""  # when it was handed in, if the LMS or the instructor has said


@dataclass
class Results:
    assignment: str  # its salt
    title: str = ""
    round: int = 0  # one more with each --overwrite, so that every notebook is run again
    timeout: float = 30.0
    lms: str | None = None  # as the instructor chose it
    out_of: float | None = None
    due: str = ""  # this and the penalty, where `grade` was given others than `assign`
    late_penalty: float | None = None
    worksheet: str = ""  # the text of Moodle's
    confined: bool = True
    uploads: list[Upload] = field(default_factory=list)
    earlier: dict[str, Any] = field(default_factory=dict)  # the marks of format 1; see _earlier.py
    # What the last run made of all that, for `total` and for the list of changes.
    most: float = 0.0
    marks: dict[str, dict[str, Any]] = field(default_factory=dict)
    digests: dict[str, str] = field(default_factory=dict)  # of what it read and wrote

    def text(self) -> str:
        return json.dumps({"format": FORMAT, **asdict(self)}, ensure_ascii=False, indent=1)


def read_stored(folder: Path) -> dict[str, Any]:
    """results.json as it is, of any format that this release knows."""
    try:
        stored = json.loads((folder / RECORD).read_bytes())
        is_newer = stored["format"] > FORMAT
    except (FileNotFoundError, NotADirectoryError):
        message = _("{folder} has no {record}: name a folder that coursekit grade made")
        raise ClassroomError(message.format(folder=folder, record=RECORD)) from None
    except (ValueError, LookupError, TypeError):
        raise damaged(folder) from None
    if is_newer:
        message = _("{folder} was made by a newer coursekit: update coursekit first")
        raise ClassroomError(message.format(folder=folder))
    return stored


def from_stored(stored: dict[str, Any], folder: Path) -> Results:
    try:
        fields = {name: stored[name] for name in Results.__dataclass_fields__}
        fields["uploads"] = [Upload(**item) for item in stored["uploads"]]
        return Results(**fields)
    except (LookupError, TypeError):
        raise damaged(folder) from None


def damaged(folder: Path) -> ClassroomError:
    message = _("{record} in {folder} is damaged: put back a copy of it")
    return ClassroomError(message.format(record=RECORD, folder=folder))


class Store:
    """The files that came, each under a digest of its content. None is ever deleted."""

    def __init__(self, results_folder: Path) -> None:
        self._folder = results_folder / UPLOADS

    def add(self, arrival: Arrival, batch: int) -> Upload:
        upload = Upload(arrival.path, batch, list(arrival.time), reason=arrival.reason)
        if arrival.content and not arrival.reason:
            looks_like_a_notebook = b'"cell_type"' in arrival.content
            upload.stored = digest(arrival.content) + (".ipynb" if looks_like_a_notebook else "")
            if not self._holds(upload):
                write_whole(self._folder / upload.stored, arrival.content)
        return upload

    def read(self, upload: Upload) -> bytes:
        if not upload.stored:
            return b""
        if not self._holds(upload):
            message = _(
                "{stored}, the copy of {path}, is missing or has been changed. Give the zip that "
                "it came in again, with --update."
            )
            raise ClassroomError(message.format(stored=self._path(upload), path=upload.path))
        return self._path(upload).read_bytes()

    def _holds(self, upload: Upload) -> bool:
        path = self._path(upload)
        return path.is_file() and upload.stored.startswith(digest(path.read_bytes()))

    def _path(self, upload: Upload) -> Path:
        return self._folder / upload.stored


def digest(content: bytes) -> str:
    return sha256(content).hexdigest()[:24]
