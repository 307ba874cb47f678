"""Names for an instructor's files, and the refusal to overwrite them."""

import re
from collections.abc import Iterable
from hashlib import sha256
from pathlib import Path

from coursekit.i18n import gettext as _

_RESERVED = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)  # on Windows


class ClassroomError(Exception):
    """The command cannot go on; the message says why."""


def file_name(student_id: str) -> str:
    """A name for an id that is its own, is valid on any system, and stays in its folder."""
    plain = re.sub(r"[^\w@.+ -]|^[. -]|[. ]$", "_", student_id)
    if plain == student_id and len(plain.encode()) <= 200 and not _RESERVED.fullmatch(plain):
        return plain
    return f"{plain.replace('.', '_')[:40]}~{sha256(student_id.encode()).hexdigest()[:8]}"


def refuse_to_overwrite(folder: Path, names: Iterable[str], advice: str) -> None:
    if folder.exists() and not folder.is_dir():
        raise ClassroomError(_("{folder} is a file, not a folder").format(folder=folder))
    for name in names:
        if (folder / name).exists():
            raise ClassroomError(
                _("{path} exists already.").format(path=folder / name) + " " + advice
            )
