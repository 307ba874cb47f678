"""Setting the course up in Google Colab, whose own packages must stay as they are."""

import re
import subprocess
import sys
import tempfile
from importlib import invalidate_caches, metadata
from pathlib import Path

from coursekit.i18n import gettext as _

__all__ = ["prepare"]


def prepare(language: str = "en") -> None:
    """Install those of the course's packages that are missing, and replace none that is there.

    A package that cannot be installed is left out. The cell that needs it says what to type.
    """
    present = {
        _key(item.name): item.version
        for item in reversed(list(metadata.distributions()))  # the first on the path is in use
        if item.name
    }
    wanted = [text for text in metadata.requires("coursekit") or () if "extra ==" not in text]
    # Colab is its own notebook server.
    missing = [text for text in wanted if _key(text) not in {*present, "jupyterlab"}]
    with tempfile.TemporaryDirectory() as folder:
        pins = Path(folder) / "present.txt"
        plain = {name: x for name, x in present.items() if re.fullmatch(r"[\d.]+", x)}
        pins.write_text("\n".join(f"{name}=={x}" for name, x in plain.items()), encoding="utf-8")
        pip = [sys.executable, "-m", "pip", "install", "--only-binary", ":all:", "-c", str(pins)]
        for requirement in missing:
            if subprocess.run([*pip, requirement], capture_output=True).returncode:
                message = _("Going on without {package}, which could not be installed.", language)
                print(message.format(package=_key(requirement)))
    invalidate_caches()
    print(_("The course is installed.", language))


def _key(requirement: str) -> str:
    """A package's name as pip compares it."""
    name = re.split(r"[^\w.-]", requirement)[0]
    return re.sub(r"[-_.]+", "-", name).lower()
