"""Gives a forked worker what a bubblewrap of its own would: nothing in common with any other.

Any refusal by the kernel raises OSError, before the worker has read its job.
"""

import ctypes
import os
import socket
import struct
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from coursekit.classroom._worker_limits import SCRATCH, SCRATCH_BYTES, SHARED_MEMORY

# Any system can import this file, but it runs, and has its types checked, on Linux only.
assert sys.platform == "linux" or not TYPE_CHECKING

# From Linux's headers.
_CLONE_NEWNS, _CLONE_NEWCGROUP, _CLONE_NEWUTS = 0x20000, 0x2000000, 0x4000000
_CLONE_NEWIPC, _CLONE_NEWUSER = 0x8000000, 0x10000000
_CLONE_NEWPID, _CLONE_NEWNET = 0x20000000, 0x40000000
_MS_RDONLY, _MS_NOSUID, _MS_NODEV, _MS_NOEXEC, _MS_REMOUNT = 1, 2, 4, 8, 32
_MS_BIND, _MS_REC, _MS_PRIVATE = 0x1000, 0x4000, 0x40000
_SIOCSIFFLAGS, _IFF_UP = 0x8914, 1
_PR_CAPBSET_DROP, _CAPABILITY_VERSION_3 = 24, 0x20080522

if sys.platform == "linux":
    import fcntl

    _libc = ctypes.CDLL(None, use_errno=True)


def separate() -> None:
    """Take new namespaces for mounts, processes, the network and all that processes share."""
    kinds = _CLONE_NEWNS | _CLONE_NEWPID | _CLONE_NEWNET
    _require(_libc.unshare(kinds | _CLONE_NEWIPC | _CLONE_NEWUTS | _CLONE_NEWCGROUP))
    _mount("none", "/", flags=_MS_REC | _MS_PRIVATE)


def furnish(shown: list[str]) -> None:
    """Replace every place that can be written to, and bring up a loopback of our own."""
    harmless = _MS_NOSUID | _MS_NODEV | _MS_NOEXEC
    _mount("proc", "/proc", "proc", harmless)
    # If the grader is root, these would let a notebook change the machine's settings.
    for path in ("/proc/sys", "/proc/sysrq-trigger", "/proc/irq", "/proc/bus"):
        if Path(path).exists():
            _mount(path, path, flags=_MS_BIND)
            _mount("none", path, flags=_MS_REMOUNT | _MS_BIND | _MS_RDONLY | harmless)
    _mount("devpts", "/dev/pts", "devpts", _MS_NOSUID | _MS_NOEXEC, "newinstance,ptmxmode=0666")
    for folder in (SCRATCH, SHARED_MEMORY):
        _empty(folder, [path for path in shown if Path(path).is_relative_to(folder)])
    os.chdir(SCRATCH)
    with socket.socket() as handle:
        fcntl.ioctl(handle, _SIOCSIFFLAGS, struct.pack("16sH22x", b"lo", _IFF_UP))


def _empty(folder: str, kept: list[str]) -> None:
    """`kept` are the read-only folders inside it, for Python may be installed there."""
    handles = {path: os.open(path, os.O_PATH) for path in sorted(kept) if Path(path).exists()}
    _mount("tmpfs", folder, "tmpfs", _MS_NOSUID | _MS_NODEV, f"size={SCRATCH_BYTES},mode=0755")
    for path, handle in handles.items():
        Path(path).mkdir(parents=True, exist_ok=True)
        _mount(f"/proc/self/fd/{handle}", path, flags=_MS_BIND | _MS_REC)
        os.close(handle)


def give_up_privileges() -> None:
    """From a new namespace for users, nothing that was set up above can be undone."""
    user, group = os.getuid(), os.getgid()
    _require(_libc.unshare(_CLONE_NEWUSER))
    Path("/proc/self/setgroups").write_bytes(b"deny")
    Path("/proc/self/uid_map").write_bytes(f"{user} {user} 1".encode())
    Path("/proc/self/gid_map").write_bytes(f"{group} {group} 1".encode())
    for capability in range(int(Path("/proc/sys/kernel/cap_last_cap").read_bytes()) + 1):
        _require(_libc.prctl(_PR_CAPBSET_DROP, *map(ctypes.c_ulong, (capability, 0, 0, 0))))
    header = (ctypes.c_uint32 * 2)(_CAPABILITY_VERSION_3, 0)
    no_capabilities = (ctypes.c_uint32 * 6)()
    _require(_libc.capset(header, no_capabilities))


def _mount(source: str, target: str, kind: str = "", flags: int = 0, options: str = "") -> None:
    names = map(os.fsencode, (source, target, kind))
    _require(_libc.mount(*names, ctypes.c_ulong(flags), options.encode()))


def _require(result: int) -> None:
    if result != 0:
        raise OSError(ctypes.get_errno(), os.strerror(ctypes.get_errno()))
