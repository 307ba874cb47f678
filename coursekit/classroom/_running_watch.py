"""Watching a worker's processes from outside: their time, their number and their memory."""

import sys
import time
from contextlib import suppress
from pathlib import Path

import psutil

from coursekit.classroom._worker_limits import MEMORY, MOST_CHILDREN, is_alive

GLANCE = 0.2  # s
_LONGEST_GAP = 2 * GLANCE  # a longer one means that the grader was suspended, or the lid shut
_LEAST_SHARE = 0.02  # of the time that passes always counts, so that everything comes to an end


class Watch:
    def __init__(self, root: int, overhead: int) -> None:
        self._root, self._overhead = root, overhead
        self._family: list[psutil.Process] = []
        self._glanced = time.monotonic()
        self._used: float | None = None  # s of processor time

    @property
    def is_due(self) -> bool:
        return time.monotonic() - self._glanced >= GLANCE

    def glance(self) -> float:
        """Look again, and return the seconds that the notebook has really had since last time.

        Computing and sleeping count. Waiting for a processor on a busy machine does not.
        """
        with suppress(psutil.Error):
            root = psutil.Process(self._root)
            self._family = [root, *root.children(recursive=True)]
        now, used = time.monotonic(), sum(map(_processor_time, self._family))
        passed = min(now - self._glanced, _LONGEST_GAP)
        computed = 0.0 if self._used is None else used - self._used
        self._glanced, self._used = now, used
        if self._wants_a_processor(computed / passed):
            return min(max(computed, _LEAST_SHARE * passed), passed)
        return passed

    def excess(self) -> str:
        """The limit that was over at the last glance, if any."""
        if sum(map(is_alive, self._family)) > self._overhead + MOST_CHILDREN:
            return "processes"
        # The first sum is quick, but counts a page once for each process that shares it.
        if sum(map(_resident, self._family)) > MEMORY and sum(map(_own, self._family)) > MEMORY:
            return "memory"
        return ""

    def is_suspended(self) -> bool:
        for member in self._family:
            with suppress(psutil.Error):
                if member.status() == psutil.STATUS_STOPPED:
                    return True
        return False

    def _wants_a_processor(self, share: float) -> bool:
        if sys.platform == "linux":
            return any(map(_is_runnable, self._family))
        # Elsewhere even a sleeping process is said to be running.
        return psutil.cpu_percent() > 90 and share > _LEAST_SHARE


def _is_runnable(process: psutil.Process) -> bool:
    """Whether any of its threads runs, or waits for a processor or the disk."""
    with suppress(OSError):
        for thread in Path(f"/proc/{process.pid}/task").iterdir():
            after_name = (thread / "stat").read_bytes().rpartition(b") ")[2]
            if after_name.startswith((b"R", b"D")):
                return True
    return False


def _processor_time(process: psutil.Process) -> float:
    with suppress(psutil.Error):
        times = process.cpu_times()
        return times.user + times.system + times.children_user + times.children_system
    return 0.0


def _resident(process: psutil.Process) -> int:
    with suppress(psutil.Error):
        return process.memory_info().rss
    return 0


def _own(process: psutil.Process) -> int:
    """Its memory, with a fair share of what it has in common with others."""
    try:
        memory = process.memory_full_info()
    except psutil.AccessDenied:
        return _resident(process)
    except psutil.Error:
        return 0
    return getattr(memory, "pss", memory.uss)
