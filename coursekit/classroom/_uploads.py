"""Reading a folder or a zip of submissions. No path from it is ever used on disk."""

import io
import os
import re
import unicodedata
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path

from coursekit.classroom._files import ClassroomError
from coursekit.i18n import N_
from coursekit.i18n import gettext as _

MOST_FILES, MOST_BYTES, MOST_IN_ALL = 50_000, 30_000_000, 20e9
_MOST_IN_OWN_ZIP = 200
_DEBRIS = re.compile(
    r"(^|/)(__MACOSX/|__pycache__/|\.(ipynb_checkpoints|git|venv)/|\._[^/]*$|\.DS_Store$)"
    r"|(^|/)(Thumbs\.db|desktop\.ini)$"
    r"|^([^/]*/)?work_\d+/index\.html$"  # Open eClass's list
    r"|_attempt_[\d-]+\.txt$"  # Blackboard's receipt
)
_TOO_LARGE = N_("The file is over 30 MB. Clear its outputs and hand it in again.")
_CANNOT_OPEN = N_("The file cannot be opened: it is damaged, locked, or only a link.")


@dataclass(frozen=True)
class Arrival:
    """A file that came, with its content or else the reason that there is none."""

    path: str  # within the submissions, with forward slashes
    time: tuple[int, ...]  # only for putting a student's files in order
    content: bytes = b""
    reason: str = ""  # in English, marked for translation


def is_debris(path: str) -> bool:
    return bool(_DEBRIS.search(path))


def receive(source: Path, skip: list[Path]) -> Iterator[Arrival]:
    """Every file, also those inside a student's own zip. `skip` is the instructor's own folders."""
    count, size, has_work = 0, 0, False
    for outer in _in_folder(source, skip) if source.is_dir() else _in_download(source):
        for arrival in _unpacked(outer):
            count, size = count + 1, size + len(arrival.content)
            _refuse_too_many(source, count, size)
            has_work = has_work or not is_debris(arrival.path)
            yield arrival
    if not has_work:
        raise ClassroomError(_("there are no submissions in {path}").format(path=source))


def _refuse_too_many(source: Path, count: int, size: int) -> None:
    if count > MOST_FILES or size > MOST_IN_ALL:
        message = _(
            "{path} holds more than one class could: the limits are {count} files and 20 GB"
        )
        raise ClassroomError(message.format(path=source, count=MOST_FILES))


def _in_folder(folder: Path, skip: list[Path]) -> Iterator[Arrival]:
    def give_up(error: OSError) -> None:
        raise error  # a folder that we cannot read is not a student's absence

    skipped = {path.resolve() for path in skip}
    for place, folders, files in os.walk(folder, onerror=give_up):
        folders[:] = [name for name in folders if Path(place, name).resolve() not in skipped]
        for path in (Path(place, name) for name in files):
            yield _from_disk(path, _decode(os.fsencode(path.relative_to(folder).as_posix())))


def _from_disk(path: Path, name: str) -> Arrival:
    status = path.lstat()
    arrival = Arrival(name, datetime.fromtimestamp(status.st_mtime).timetuple()[:6])
    if is_debris(name):
        return arrival
    if path.is_symlink() or not path.is_file():
        return replace(arrival, reason=_CANNOT_OPEN)
    if status.st_size > MOST_BYTES:
        return replace(arrival, reason=_TOO_LARGE)
    return replace(arrival, content=path.read_bytes())


def _in_download(source: Path) -> Iterator[Arrival]:
    """Damage to the LMS's own zip is no student's doing, so it stops the command."""
    if source.suffix.lower() == ".ipynb" and source.is_file():
        yield _from_disk(source.resolve(), _decode(os.fsencode(source.name)))
        return
    try:
        with zipfile.ZipFile(source) as archive:
            _refuse_too_many(source, len(archive.infolist()), 0)
            yield from _in_zip(archive)
    except ClassroomError:
        raise
    except Exception:  # each kind of compression and of damage has its own
        message = _("{path} is neither a folder nor a whole zip: download it again?")
        raise ClassroomError(message.format(path=source)) from None


def _in_zip(archive: zipfile.ZipFile) -> Iterator[Arrival]:
    for entry in archive.infolist():
        arrival = Arrival(_entry_name(entry), entry.date_time)
        if arrival.path.endswith("/"):
            continue
        if is_debris(arrival.path):
            yield arrival
        elif entry.file_size > MOST_BYTES:
            yield replace(arrival, reason=_TOO_LARGE)
        elif entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            # With other methods, zipfile would unpack a whole block however little is asked for.
            raise zipfile.BadZipFile
        else:
            with archive.open(entry) as file:
                yield replace(arrival, content=file.read(entry.file_size + 1))


def _unpacked(outer: Arrival) -> list[Arrival]:
    """The files in a student's zip. Any other file comes as it is."""
    name = outer.path.lower()
    if outer.reason or is_debris(outer.path):
        return [outer]
    if name.endswith((".rar", ".7z", ".tar", ".gz", ".tgz")):
        return [replace(outer, reason=N_("This kind of archive is not read. Hand in a zip file."))]
    # A zip may have been renamed to get past an LMS; a Word file is a zip too.
    if not name.endswith(".zip") and not (name.endswith(".ipynb") and outer.content[:2] == b"PK"):
        return [outer]
    try:
        with zipfile.ZipFile(io.BytesIO(outer.content)) as archive:
            reason = _fault_of_own_zip(archive)
            inner = [] if reason else [x for x in _in_zip(archive) if not is_debris(x.path)]
    except Exception:
        reason, inner = N_("The zip file is damaged, or packed in an unusual way."), []
    if reason:
        return [replace(outer, reason=reason)]
    return [replace(x, path=f"{outer.path}/{x.path}", time=outer.time) for x in inner]


def _fault_of_own_zip(archive: zipfile.ZipFile) -> str:
    entries = [x for x in archive.infolist() if not (x.is_dir() or is_debris(_entry_name(x)))]
    if not entries:
        return N_("The zip file is empty.")
    if any(entry.flag_bits & 1 for entry in entries):
        return N_("The zip file is locked with a password.")
    if len(entries) > _MOST_IN_OWN_ZIP:
        return N_("The zip file holds over 200 files. Hand in only the sheet and what it needs.")
    if sum(entry.file_size for entry in entries) > 3 * MOST_BYTES:
        return N_("The zip file holds over 90 MB. Hand in only the sheet and what it needs.")
    return ""


def _entry_name(entry: zipfile.ZipInfo) -> str:
    is_utf8 = entry.flag_bits & 0x800
    try:
        raw = entry.filename.encode("utf-8" if is_utf8 else "cp437")
    except UnicodeEncodeError:  # Python 3.12 has read the entry's Unicode field
        raw = entry.filename.encode()
    return _decode(raw).replace("\\", "/")


def _decode(raw: bytes) -> str:
    """A name in UTF-8, or in whichever Greek code page makes the likeliest words of it."""
    try:
        return unicodedata.normalize("NFC", raw.decode())
    except UnicodeDecodeError:
        guesses = [raw.decode(page, "replace") for page in ("cp737", "cp1253", "cp869")]
        return max(guesses, key=lambda name: len(re.findall("(?=[Α-Ω]{2}|[Ά-ώ][ά-ώ])", name)))
