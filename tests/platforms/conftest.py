"""Real installations on other Pythons, and imitations of other machines. They need the network.

`python run.py test` leaves this folder out; `.ci/run` names it.
"""

import os
import shutil
import subprocess
import sys
import zipfile

import pytest

from coursekit.authoring._site import _downloads


@pytest.fixture(scope="session")
def call():
    def run(*command, **options):
        done = subprocess.run(list(map(str, command)), capture_output=True, **options)
        output = (done.stdout + done.stderr).decode(errors="replace")
        assert done.returncode == 0, output[-6000:]
        return done.stdout.decode(errors="replace")

    return run


@pytest.fixture(scope="session")
def python_of(call, tmp_path_factory):
    """Fetch a Python of a given version: from conda-forge if micromamba is there, or else by uv."""

    def fetch(version):
        folder = tmp_path_factory.mktemp("python") / version
        if shutil.which("micromamba"):
            call(
                "micromamba", "create", "-y", "-p", folder, "-c", "conda-forge", f"python={version}"
            )
            return folder / "bin/python"
        call(sys.executable, "-m", "uv", "python", "install", "--no-bin", "-i", folder, version)
        return next(folder.glob("*/bin/python3"))

    return fetch


@pytest.fixture
def unpack(root, tmp_path):
    """The site's download, unpacked into a folder."""

    def into(folder):
        _downloads.write_course(root, tmp_path)
        with zipfile.ZipFile(tmp_path / _downloads.COURSE) as archive:
            archive.extractall(folder)
        (course,) = folder.iterdir()
        return course

    return into


@pytest.fixture
def plain_environment():
    """The variables of a student's terminal, without those that run.py gave to this test."""
    return {key: text for key, text in os.environ.items() if not key.startswith("PYTHON")}
