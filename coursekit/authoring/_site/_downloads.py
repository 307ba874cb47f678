"""The course itself, as the site hands it out: a zip for a laptop, and a wheel for Colab."""

import zipfile
from collections.abc import Iterator
from pathlib import Path

from hatchling.builders.wheel import WheelBuilder

COURSE = "spacecraft-course.zip"
# Named one by one, so that an instructor's class lists and marks beside them are never published.
_FILES = (
    "LICENSE",
    "README.md",
    "conftest.py",
    "constraints.txt",
    "environment.yml",
    "pyproject.toml",
    "run.py",
    "examples/roster.csv",
)
_PATTERNS = (
    "coursekit/**/*",
    "docs/*.md",
    "docs/*.png",
    "examples/*.py",
    "examples/*.svg",
    "exercises/*/[0-9]*.ipynb",
    "hub/*.py",
    "notebooks/*/[0-9]*",
    "solutions/*/[0-9]*",
    "tests/**/*",
)


def write_course(root: Path, folder: Path) -> None:
    top = COURSE.removesuffix(".zip")
    with zipfile.ZipFile(folder / COURSE, "w") as archive:
        for name in sorted(_names(root)):
            # With no dates in it, the zip changes only when the course does.
            entry = zipfile.ZipInfo(f"{top}/{name}")
            entry.external_attr = 0o644 << 16
            archive.writestr(entry, (root / name).read_bytes(), zipfile.ZIP_DEFLATED)


def _names(root: Path) -> Iterator[str]:
    yield from (name for name in _FILES if (root / name).is_file())
    for path in (path for pattern in _PATTERNS for path in root.glob(pattern)):
        name = path.relative_to(root)
        is_debris = any(part.startswith((".", "__pycache__")) for part in name.parts)
        if path.is_file() and not is_debris:
            yield name.as_posix()


def write_wheel(root: Path, folder: Path) -> str:
    """Build the package's wheel, and return its file's name."""
    (wheel,) = WheelBuilder(str(root)).build(directory=str(folder), versions=["standard"])
    return Path(wheel).name
