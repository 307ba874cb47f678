"""What one notebook may use."""

import os
import sys
from contextlib import suppress

import psutil

MEMORY = 2_000_000_000  # bytes
MOST_CHILDREN = 30  # processes
LONGEST_TEXT = 10_000  # characters of a written answer
SCRATCH, SHARED_MEMORY = "/tmp", "/dev/shm"
SCRATCH_BYTES = 200_000_000  # in each of the two
_LARGEST_FILE = 100_000_000  # bytes
_MOST_CORES = 8


def impose() -> None:
    """Limit this process. Windows has only the grader's own watch on it."""
    # A plain Pool() starts a process for each core, which a large machine must not make a fault.
    cores = min(os.cpu_count() or 1, _MOST_CORES)
    for name in ("cpu_count", "process_cpu_count"):
        if hasattr(os, name):
            setattr(os, name, lambda: cores)
    if sys.platform != "win32":
        import resource

        limits = {
            resource.RLIMIT_AS: MEMORY,
            resource.RLIMIT_FSIZE: _LARGEST_FILE,
            resource.RLIMIT_CORE: 0,
        }
        for kind, most in limits.items():
            with suppress(ValueError, OSError):
                resource.setrlimit(kind, (most, most))


def has_too_many_children() -> bool:
    if sys.platform == "linux":  # far quicker than listing the machine's processes
        try:
            os.waitid(os.P_ALL, 0, os.WEXITED | os.WNOHANG | os.WNOWAIT)
        except ChildProcessError:
            return False
    return sum(map(is_alive, psutil.Process().children(recursive=True))) > MOST_CHILDREN


def is_alive(process: psutil.Process) -> bool:
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.Error:
        return False
