"""Starting and ending workers: forked from a warm parent where that works, and afresh elsewhere."""

import os
import re
import signal
import socket
import subprocess
import sys
import tempfile
import threading
import time
from collections import defaultdict
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any

import psutil

from coursekit.classroom._sandbox import PYTHON, Sandbox
from coursekit.classroom._worker_limits import is_alive

_WORKER = (*PYTHON, "-m", "coursekit.classroom._worker")
_PARENT = (*PYTHON, "-m", "coursekit.classroom._worker_parent")
_KEEPER = (*PYTHON, str(Path(__file__).with_name("_worker_keeper.py")))
# They hold inside bubblewrap's namespaces only, and a worker gives them up before it reads a job.
_CAPABILITIES = ("CAP_SYS_ADMIN", "CAP_NET_ADMIN", "CAP_SETFCAP")
_PLOTS = re.compile(r"matplotlib|pylab|coursekit\.figures|import figures")
_PATIENCE = 10.0  # s, for processes to end

if sys.platform == "win32":
    _OWN_GROUP = subprocess.CREATE_NEW_PROCESS_GROUP
else:
    _OWN_GROUP = 0


@dataclass
class Worker:
    root: int  # the process from which all the others descend
    overhead: int  # how many of them are ours, with the worker itself
    jobs: IO[bytes]
    events: IO[bytes]
    is_forked: bool = False
    has_ended: bool = False  # by itself


@dataclass(frozen=True)
class _Parent:
    process: "subprocess.Popen[bytes]"
    line: socket.socket

    def fork_worker(self, jobs: IO[bytes], events: IO[bytes]) -> None:
        if sys.platform == "linux":
            with suppress(OSError):  # a dead parent shows as a worker that says nothing
                socket.send_fds(self.line, [b"."], [jobs.fileno(), events.fileno()])

    def await_worker(self) -> bool:
        """Whether nothing is left of the last worker, so that the next may start."""
        with suppress(OSError):
            return self.line.recv(1) == b"."
        return False

    def end(self) -> None:
        _kill(self.process)
        self.line.close()


class Launcher:
    def __init__(self, sandbox: Sandbox) -> None:
        self.can_fork = sandbox.is_confined
        self._sandbox = sandbox
        self._idle: dict[tuple[str, str], list[_Parent]] = defaultdict(list)
        self._lock = threading.Lock()
        # Bubblewrap dies with the thread that started it, so one lasting thread starts them all.
        self._starter = ThreadPoolExecutor(1)

    @contextmanager
    def worker(self, job: dict[str, Any]) -> Iterator[Worker]:
        """A worker that suits `job`. Afterwards it is gone, with all that it started."""
        with self._forked(job) if self.can_fork else self._fresh() as worker:
            yield worker

    def close(self) -> None:
        for parents in self._idle.values():
            while parents:
                parents.pop().end()
        self._starter.shutdown()

    @contextmanager
    def _fresh(self) -> Iterator[Worker]:
        if self._sandbox.is_confined:
            command, overhead = [*self._sandbox.wrapper, *_WORKER], 3
        else:
            # On Windows each Python of an environment has a launcher in front of it.
            overhead = 4 if sys.platform == "win32" else 2
            command = [*_KEEPER, tempfile.gettempdir(), *_WORKER]
        process = self._start(command, subprocess.PIPE, subprocess.PIPE)
        assert process.stdin and process.stdout
        worker = Worker(process.pid, overhead, process.stdin, process.stdout)
        try:
            yield worker
        finally:
            family = _family(process)  # now, in case it is the keeper that goes first
            process.stdin.close()  # on which the keeper cleans up
            if worker.has_ended or not self._sandbox.is_confined:
                with suppress(subprocess.TimeoutExpired):
                    process.wait(_PATIENCE)
            _kill(process, family)

    @contextmanager
    def _forked(self, job: dict[str, Any]) -> Iterator[Worker]:
        # What is imported already depends on this job alone, and not on those before it.
        libraries = "matplotlib.pyplot" if any(map(_PLOTS.search, job["cells"])) else ""
        kind = job["language"], libraries
        parent, is_reusable = self._parent(kind), False
        try:
            with ExitStack() as ours:
                with ExitStack() as theirs:
                    their_jobs, jobs = _pipe(reader=theirs, writer=ours)
                    events, their_events = _pipe(reader=None, writer=theirs)
                    parent.fork_worker(their_jobs, their_events)
                worker = Worker(parent.process.pid, 6, jobs, events, is_forked=True)
                yield worker
            is_reusable = worker.has_ended and parent.await_worker()
        finally:
            if is_reusable:
                with self._lock:
                    self._idle[kind].append(parent)
            else:
                parent.end()

    def _parent(self, kind: tuple[str, str]) -> _Parent:
        with self._lock:
            while self._idle[kind]:
                parent = self._idle[kind].pop()
                if parent.process.poll() is None:
                    return parent
                parent.end()
        command = [*self._sandbox.wrapper, "--unshare-user"]
        for capability in _CAPABILITIES:
            command += ["--cap-add", capability]
        command += [*_PARENT, *kind, *self._sandbox.shown]
        line, their_line = socket.socketpair()
        with their_line, ExitStack() as on_failure:
            on_failure.enter_context(line)
            process = self._start(command, their_line.fileno(), subprocess.DEVNULL)
            on_failure.pop_all()
        line.settimeout(_PATIENCE)
        return _Parent(process, line)

    def _start(self, command: list[str], stdin: int, stdout: int) -> "subprocess.Popen[bytes]":
        def start() -> "subprocess.Popen[bytes]":
            return subprocess.Popen(
                command,
                bufsize=0,
                stdin=stdin,
                stdout=stdout,
                stderr=subprocess.STDOUT,
                env=self._sandbox.environment(),
                # Ctrl+C is for the grader, and is no fault of a student's.
                start_new_session=True,
                creationflags=_OWN_GROUP,
            )

        return self._starter.submit(start).result()


def _pipe(reader: ExitStack | None, writer: ExitStack) -> tuple[IO[bytes], IO[bytes]]:
    """A pipe's two ends, each to be closed with its stack."""
    out_of, into = os.pipe()
    reading, writing = os.fdopen(out_of, "rb", 0), os.fdopen(into, "wb", 0)
    if reader is not None:
        reader.enter_context(reading)
    return reading, writer.enter_context(writing)


def _family(process: "subprocess.Popen[bytes]") -> list[psutil.Process]:
    if process.poll() is None:
        with suppress(psutil.Error):
            return psutil.Process(process.pid).children(recursive=True)
    return []


def _kill(process: "subprocess.Popen[bytes]", known: list[psutil.Process] | None = None) -> None:
    """End a process and whatever it started, and wait until they are gone."""
    family = [*(known or []), *_family(process)]
    if sys.platform != "win32" and process.returncode is None:
        with suppress(OSError):
            os.killpg(process.pid, signal.SIGKILL)
    process.kill()
    for member in family:
        with suppress(psutil.Error):
            member.kill()
    process.wait()
    deadline = time.monotonic() + _PATIENCE
    while any(map(is_alive, family)) and time.monotonic() < deadline:
        time.sleep(0.005)
