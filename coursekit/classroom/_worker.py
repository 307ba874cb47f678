"""Runs one student's notebook, in a process of its own, and reports what its checks were given.

The job comes as a line of JSON on standard input. Events go out as lines of JSON, and are not
trusted: they carry only numbers and messages, never marks.
"""

import base64
import errno
import json
import os
import shutil
import signal
import sys
import threading
from contextlib import suppress
from pathlib import Path, PureWindowsPath
from typing import Any, NoReturn

from coursekit.classroom import _worker_limits
from coursekit.classroom._worker_checks import Checks
from coursekit.classroom._worker_shell import AsksForInput, Shell

_NO_ROOM = (errno.ENOSPC, errno.EDQUOT)
_MACHINE_FAULTS = (*_NO_ROOM, errno.EIO, errno.EROFS, errno.ENOMEM, errno.EMFILE, errno.ENFILE)
_KINDS = {MemoryError: "memory", AsksForInput: "input", SyntaxError: "syntax"}


class _Events:
    """The line to the grader, which neither printing nor a forked child can get into."""

    def __init__(self) -> None:
        self._stream = os.fdopen(os.dup(1), "wb")
        self._encode = json.JSONEncoder().encode
        self._lock = threading.RLock()
        self._owner = os.getpid()

    @property
    def is_forked(self) -> bool:
        return os.getpid() != self._owner

    def send(self, **event: object) -> None:
        if not self.is_forked:
            with self._lock:
                # The first newline ends whatever a student's code may have written here.
                self._stream.write(f"\n{self._encode(event)}\n".encode())
                self._stream.flush()


def work(shell: Shell) -> NoReturn:
    """Do the job that waits on standard input, and end the process."""
    events = _Events()
    try:
        # IPython would report a Ctrl+C that was meant for the grader as the cell's error.
        signal.signal(signal.SIGINT, lambda *_details: None)
        with open(0, "rb", closefd=False) as stream:
            job = json.loads(stream.readline())
        nowhere = os.open(os.devnull, os.O_RDWR)
        for descriptor in (0, 1, 2):
            os.dup2(nowhere, descriptor)
        _run(job, shell, events)
        events.send(event="done")
    except MemoryError:
        events.send(event="exceeded", kind="memory")
    except Exception as error:
        events.send(event="failed", detail=_describe(error))
    finally:
        os._exit(0)  # without waiting for a student's threads


def _run(job: dict[str, Any], shell: Shell, events: _Events) -> None:
    for name, content in job.pop("files").items():
        _put(name, base64.b64decode(content))
    _worker_limits.impose()
    checks = Checks(job, events.send)
    shell.begin(job["prelude"], on_flood=lambda: events.send(event="trouble", kind="flood"))
    checks.listen()
    for cell, source in enumerate(job["cells"]):
        if cell in job["lost_cells"]:
            continue
        checks.enter(cell)
        events.send(event="cell", cell=cell)
        error = shell.run(source)
        if events.is_forked:
            return  # a child that ran off the end of its cell
        # Found out here, it cannot be put down to a later cell.
        if _worker_limits.has_too_many_children():
            events.send(event="exceeded", kind="processes")
            return
        if error is not None:
            if _is_the_machines(error, job["is_confined"]):
                raise error
            _report(error, events)
        checks.read_names(shell.names)
    checks.read_names(shell.names, is_last=True)


def _put(name: str, content: bytes) -> None:
    """Write one of the student's files, unless its name is no good."""
    path = PureWindowsPath(name)  # which knows both kinds of slash, and drives
    if path.anchor or ".." in path.parts:
        return
    try:
        target = Path(*path.parts)
        target.parent.mkdir(parents=True, exist_ok=True)
        target.write_bytes(content)
    except ValueError:
        pass
    except OSError as error:
        if error.errno in _MACHINE_FAULTS:
            raise


def _is_the_machines(error: BaseException, is_confined: bool) -> bool:
    """Whether a cell failed because the machine has no disk or no process to spare."""
    if not isinstance(error, OSError):
        return False
    # A confined notebook has a scratch folder to itself; any other shares the machine's disk.
    if error.errno in _NO_ROOM and not is_confined:
        return shutil.disk_usage(Path.home()).free < _worker_limits.SCRATCH_BYTES
    return error.errno == errno.EAGAIN and not _can_fork()


def _can_fork() -> bool:
    if sys.platform != "win32":
        try:
            child = os.fork()
        except OSError:
            return False
        if child == 0:
            os._exit(0)
        with suppress(ChildProcessError):
            os.waitpid(child, 0)
    return True


def _report(error: BaseException, events: _Events) -> None:
    error.__traceback__ = None  # which would keep a hog's memory alive
    kind = next((name for cls, name in _KINDS.items() if isinstance(error, cls)), "error")
    detail = _describe(error) if kind in ("syntax", "error") else ""
    events.send(event="trouble", kind=kind, detail=detail)


def _describe(error: BaseException) -> str:
    with suppress(BaseException):  # a student's own exception may fail to print
        return f"{type(error).__name__}: {str(error)[:300]}"
    return type(error).__name__


if __name__ == "__main__":
    work(Shell())
