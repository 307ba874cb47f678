"""Looks after a worker that has no bubblewrap, and cleans up even if the grader is killed.

The job is the first line of standard input, which the grader then holds open: its end says that
the worker is wanted no longer. This file is run as a script, to start without importing NumPy.
"""

import ctypes
import os
import signal
import subprocess
import sys
import tempfile
import threading
from contextlib import suppress

import psutil

_HOMES = ("HOME", "USERPROFILE", "TMPDIR", "TEMP", "TMP")
_PR_SET_CHILD_SUBREAPER = 36


def _keep(temporary: str, command: list[str]) -> None:
    is_over = threading.Event()
    signal.signal(signal.SIGINT, lambda *_details: None)
    signal.signal(signal.SIGTERM, lambda *_details: is_over.set())
    if sys.platform == "linux":  # orphans then stay in the family, where they can be found
        ctypes.CDLL(None).prctl(_PR_SET_CHILD_SUBREAPER, *map(ctypes.c_ulong, (1, 0, 0, 0)))
    job = sys.stdin.buffer.readline()
    with tempfile.TemporaryDirectory(dir=temporary, ignore_cleanup_errors=True) as scratch:
        worker = subprocess.Popen(
            command,
            stdin=subprocess.PIPE,
            cwd=scratch,
            env=os.environ | dict.fromkeys(_HOMES, scratch),
            start_new_session=True,
        )

        def await_worker() -> None:
            worker.communicate(job)
            is_over.set()

        def await_grader() -> None:
            os.read(0, 1)
            is_over.set()

        for task in (await_worker, await_grader):
            threading.Thread(target=task, daemon=True).start()
        while not is_over.wait(0.5):
            pass  # a signal's handler runs only when this thread wakes
        _end_family(worker.pid)


def _end_family(worker: int) -> None:
    family = psutil.Process().children(recursive=True)
    if sys.platform != "win32":
        with suppress(OSError):
            os.killpg(worker, signal.SIGKILL)
    for _round in range(5):  # a process may start another while it is being ended
        for member in family:
            with suppress(psutil.Error):
                member.kill()
        psutil.wait_procs(family, timeout=1)
        if not (family := psutil.Process().children(recursive=True)):
            return


if __name__ == "__main__":
    _keep(sys.argv[1], sys.argv[2:])
