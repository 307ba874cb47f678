"""The student's folder: a copy of the course in which nothing that they changed is overwritten.

``.coursekit.json`` in the folder holds the language and a digest of each file as it was laid out.
A file that still has that digest is ours to replace; any other is the student's.
"""

import hashlib
import json
import os
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path

from coursekit.i18n import gettext as _
from coursekit.i18n import languages

RECORD = ".coursekit.json"
_FORMAT = 1
_PACKAGE = Path(__file__).parent


class FolderError(Exception):
    """The folder cannot be laid out; the message says why."""


@dataclass
class Record:
    language: str = "en"
    files: dict[str, str] = field(default_factory=dict)  # the digest last offered for each file
    damaged: bool = False


@dataclass
class Changes:
    added: list[Path] = field(default_factory=list)
    updated: list[Path] = field(default_factory=list)
    kept: dict[Path, Path] = field(
        default_factory=dict
    )  # a student's file: the newer one beside it


def course_root() -> Path:
    """Where the built notebooks are: inside an installed package, or beside it in a checkout."""
    installed = _PACKAGE / "_course"
    return installed if installed.is_dir() else _PACKAGE.parent


def read_record(folder: Path) -> Record:
    try:
        stored = json.loads((folder / RECORD).read_bytes())
        if stored["format"] > _FORMAT:
            message = _("{folder} was made by a newer coursekit: update coursekit first")
            raise FolderError(message.format(folder=folder))
        language = stored["language"] if stored["language"] in languages() else "en"
        files = dict(stored["files"])
        if not all(isinstance(text, str) for entry in files.items() for text in entry):
            return Record(language, damaged=True)
        return Record(language, files)
    except (FileNotFoundError, NotADirectoryError):
        return Record()
    except (ValueError, LookupError, TypeError):
        # With no digests, every file that differs counts as the student's.
        return Record(damaged=True)


def lay_out(folder: Path, record: Record, course: Path, *, solutions: bool) -> Changes:
    """Copy the course into a folder, in every language so that links between them work."""
    if folder.exists() and not folder.is_dir():
        raise FolderError(_("{folder} is a file, not a folder").format(folder=folder))
    if folder.resolve() == course.resolve():
        message = _("{folder} holds the course's originals: choose another folder")
        raise FolderError(message.format(folder=folder))
    # Solutions that were once asked for are kept up to date, until the student deletes them.
    asked = any(name.startswith("solutions/") for name in record.files)
    solutions = solutions or (asked and (folder / "solutions").is_dir())
    originals = [
        path
        for part in ("notebooks", "exercises", *(["solutions"] if solutions else []))
        for language in languages()
        for path in course.glob(f"{part}/{language}/*.ipynb")
    ]
    if not originals:
        raise FolderError(
            _("no lessons in {folder}: install coursekit again").format(folder=course)
        )
    changes = Changes()
    for original in sorted(originals):
        name = original.relative_to(course).as_posix()
        content = original.read_bytes()
        _place(folder / name, content, record.files.get(name), changes)
        record.files[name] = _digest(content)
    stored = {"format": _FORMAT, "language": record.language, "files": record.files}
    _replace(folder / RECORD, json.dumps(stored, indent=1, sort_keys=True).encode())
    return changes


def _place(path: Path, content: bytes, offered: str | None, changes: Changes) -> None:
    present = _digest(path.read_bytes()) if path.is_file() else None
    if not os.path.lexists(path):
        _replace(path, content)
        changes.added.append(path)
    elif _digest(content) in (present, offered):
        return
    elif present and present == offered and not path.is_symlink():
        _replace(path, content)
        changes.updated.append(path)
    else:
        names = (f"{path.stem}.new{n if n > 1 else ''}{path.suffix}" for n in count(1))
        beside = next(
            other
            for other in map(path.with_name, names)
            if not os.path.lexists(other) or (other.is_file() and other.read_bytes() == content)
        )
        _replace(beside, content)
        changes.kept[path] = beside


def _replace(path: Path, content: bytes) -> None:
    """Write a file whole or not at all."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.{os.getpid()}.partial")
    try:
        partial.write_bytes(content)
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
