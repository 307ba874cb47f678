"""Changing an instructor's folder: one command at a time, and whole or not at all.

New files are written in ``.partial``. Once all are there, a plan is added, and they are moved into
place. The next command throws away a ``.partial`` that has no plan, and finishes one that has.
"""

import json
import os
import shutil
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path
from typing import IO

from coursekit.classroom._files import ClassroomError, refuse_to_overwrite
from coursekit.i18n import gettext as _

_LOCK, _PARTIAL, _PLAN = ".lock", ".partial", "plan.json"


class Folder:
    """A folder that this command alone may change. Get one from `claim`."""

    def __init__(self, path: Path, command: str) -> None:
        self.path = path
        self.aside: Path | None = None  # where earlier files were last moved to
        self._command = command
        self._partial = path / _PARTIAL
        # Whether this very command was interrupted in its last steps, and has now been finished.
        self.was_finished = self._finish() == command

    @contextmanager
    def replacing(self, names: Sequence[str], *, keep: Sequence[str] = ()) -> Iterator[Path]:
        """Give a place to write `names` in. Earlier files among `keep` are moved aside."""
        (self._partial / "new").mkdir(parents=True)
        try:
            yield self._partial / "new"
            kept = [name for name in keep if (self.path / name).exists()]
            asides = (f"replaced-{number}" for number in count(1))
            aside = next(name for name in asides if not (self.path / name).exists())
            new = [name for name in names if (self._partial / "new" / name).exists()]
            plan = {"command": self._command, "aside": aside, "kept": kept, "new": new}
            plan["dropped"] = [name for name in names if name not in new]
            write_whole(self._partial / _PLAN, json.dumps(plan).encode())
        except BaseException:
            shutil.rmtree(self._partial, ignore_errors=True)
            raise
        self._finish()

    def _finish(self) -> str | None:
        """Carry out the plan, if there is one. Each step can be repeated without harm."""
        plan = None
        if (self._partial / _PLAN).exists():
            plan = json.loads((self._partial / _PLAN).read_bytes())
            self.aside = self.path / plan["aside"] if plan["kept"] else None
            for name in [*plan["dropped"], *plan["new"]]:
                new = self._partial / "new" / name
                if name in plan["new"] and not new.exists():
                    continue
                old_place = self.path / plan["aside"] if name in plan["kept"] else self._partial
                _move(self.path / name, old_place / name)
                _move(new, self.path / name)
            (self._partial / _PLAN).unlink()
        for leftover in self.path.glob(f"{_PARTIAL}*"):
            shutil.rmtree(leftover)
        return plan["command"] if plan else None


def _move(source: Path, target: Path) -> None:
    if source.exists():
        target.parent.mkdir(parents=True, exist_ok=True)
        try:
            source.rename(target)
        except PermissionError:
            message = _(
                "{name} cannot be replaced. If it is open in Excel or another program, close it. "
                "Then run the same command again."
            )
            raise ClassroomError(message.format(name=source.name)) from None


def is_half_written(path: Path) -> bool:
    return (path / _PARTIAL / _PLAN).exists()


@contextmanager
def claim(path: Path, command: str = "") -> Iterator[Folder]:
    """Lock a folder. The system lifts the lock when the process ends, however it ends."""
    refuse_to_overwrite(path, (), "")
    is_new = not path.exists()
    path.mkdir(parents=True, exist_ok=True)
    with (path / _LOCK).open("ab") as file:
        if not _lock(file):
            message = _("Another coursekit command is working in {folder}. Wait until it ends.")
            raise ClassroomError(message.format(folder=path))
        try:
            yield Folder(path, command)
        finally:
            if sys.platform == "win32":
                file.close()  # Windows deletes no open file
            with suppress(OSError):
                (path / _LOCK).unlink()
                if is_new:
                    path.rmdir()  # which succeeds only if nothing was written


def _lock(file: IO[bytes]) -> bool:
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        # The last holder may have deleted this file since we opened it.
        return os.path.samestat(os.fstat(file.fileno()), Path(file.name).stat())
    except (BlockingIOError, PermissionError, FileNotFoundError):
        return False
    except OSError:
        return True  # some network drives have no locks


def write_whole(path: Path, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    unfinished = path.with_name(f".{path.name}.unfinished")
    unfinished.write_bytes(content)
    unfinished.replace(path)
