"""What a worker may see: the command for bubblewrap, and the variables that it is given."""

import os
import shutil
import site
import subprocess
import sys
from pathlib import Path

import coursekit
from coursekit.classroom import _sandbox_advice
from coursekit.classroom._worker_limits import SCRATCH, SCRATCH_BYTES, SHARED_MEMORY

_PACKAGE = Path(coursekit.__file__).resolve().parent
_SYSTEM = ("/usr", "/bin", "/lib", "/lib64", "/etc/ld.so.cache", "/etc/alternatives", "/etc/fonts")
_ONE_THREAD = ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS")
_HOMES = ("HOME", "USERPROFILE", "TMPDIR", "TEMP", "TMP")
# With -P, a student's random.py in the working folder is not taken for Python's own.
PYTHON = (sys.executable, "-P")


class Sandbox:
    """`secrets` are paths to hide even if they lie inside Python's own folders."""

    def __init__(self, secrets: list[Path]) -> None:
        user = [site.getusersitepackages()] * bool(site.ENABLE_USER_SITE)
        # Named outright, since Python may ignore the link that an editable install leaves.
        self._libraries = [str(_PACKAGE.parent), *user]
        shown = [*_SYSTEM, sys.prefix, sys.base_prefix, str(_PACKAGE), *user]
        shown.append(str(Path(sys.executable).resolve().parents[1]))
        self.shown = [path for path in dict.fromkeys(shown) if Path(path) != Path("/")]
        self.wrapper: list[str] = []  # what goes before a command to confine it
        self._complaint = ""
        self._bubblewrap = shutil.which("bwrap")
        if self._bubblewrap:
            # Before version 0.7 there is no --size.
            for size in (["--size", str(SCRATCH_BYTES)], []):
                wrapper = [self._bubblewrap, *self._options(secrets, size)]
                self._complaint = self._try(wrapper)
                if not self._complaint:
                    self.wrapper = wrapper
                    break

    @property
    def is_confined(self) -> bool:
        return bool(self.wrapper)

    @property
    def is_blocked(self) -> bool:
        """Whether bubblewrap is installed, but cannot run."""
        return bool(self._bubblewrap) and not self.is_confined

    @property
    def obstacle(self) -> str:
        """Why the students' code would run unconfined, and what to do about it."""
        if self.is_confined:
            return ""
        if self._bubblewrap:
            return _sandbox_advice.blocked(self._bubblewrap, self._complaint)
        return _sandbox_advice.missing()

    def environment(self) -> dict[str, str]:
        """None of the instructor's variables, which may hold passwords."""
        kept = ("PATH", "SYSTEMROOT", "LD_LIBRARY_PATH")
        variables = {name: os.environ[name] for name in kept if name in os.environ}
        variables |= dict.fromkeys((*_ONE_THREAD, "PYTHONUTF8"), "1")
        variables["PYTHONPATH"] = os.pathsep.join(self._libraries)
        variables["MPLBACKEND"] = "module://matplotlib_inline.backend_inline"  # as in a kernel
        variables["MALLOC_ARENA_MAX"] = "2"  # or each thread takes 64 MB of the limit on memory
        return variables | dict.fromkeys(_HOMES, SCRATCH)

    def _options(self, secrets: list[Path], size: list[str]) -> list[str]:
        options = ["--unshare-all", "--die-with-parent", "--new-session", "--cap-drop", "ALL"]
        options += ["--dev", "/dev", "--proc", "/proc"]
        if sys.platform == "linux" and os.geteuid() == 0:  # root could change the kernel's settings
            options += ["--ro-bind", "/proc/sys", "/proc/sys"]
        # The scratch folder comes first, since Python may be installed inside it.
        for folder in (SCRATCH, SHARED_MEMORY):
            options += [*size, "--tmpfs", folder]
        for path in self.shown:
            options += ["--ro-bind-try", path, path]
        # In this order a folder is covered after what it holds.
        for secret in sorted((path.resolve() for path in secrets if path.exists()), reverse=True):
            for place in self._places(secret):
                if secret.is_dir():
                    options += ["--tmpfs", place, "--remount-ro", place]
                else:
                    options += ["--ro-bind", os.devnull, place]
        return [*options, "--remount-ro", "/dev", "--remount-ro", "/", "--chdir", SCRATCH]

    def _places(self, secret: Path) -> set[str]:
        """Where a secret would show; a shown folder may be a link to the one that holds it."""
        return {
            str(path / secret.relative_to(path.resolve()))
            for path in map(Path, self.shown)
            if secret.is_relative_to(path.resolve())
        }

    def _try(self, wrapper: list[str]) -> str:
        """What goes wrong when Python is started in this way, if anything does."""
        trial = [*wrapper, *PYTHON, "-c", "import coursekit"]
        try:
            done = subprocess.run(
                trial, stdin=subprocess.DEVNULL, capture_output=True, env=self.environment()
            )
        except OSError as error:
            return str(error)
        if done.returncode == 0:
            return ""
        lines = done.stderr.decode(errors="replace").strip().splitlines()
        return lines[-1] if lines else f"exit {done.returncode}"
