"""Every pinned package has a wheel on every machine that the course supports."""

import os
import sys
from itertools import product

import pytest

MACHINES = [
    "x86_64-pc-windows-msvc",
    "aarch64-pc-windows-msvc",
    "x86_64-apple-darwin",
    "aarch64-apple-darwin",
    "x86_64-manylinux_2_28",
    "aarch64-manylinux_2_28",
]
PYTHONS = ["3.11", "3.12", "3.13", "3.14", "3.15"]
SUPPORTED = list(product(MACHINES, PYTHONS))
SUPPORTED.remove(("aarch64-pc-windows-msvc", "3.11"))  # PyYAML has no wheel for it


@pytest.mark.parametrize("extras", [[], ["--extra=dev"]], ids=["student", "author"])
@pytest.mark.parametrize(("machine", "python"), SUPPORTED)
def test_wheels_resolve(machine, python, extras, root, call):
    resolve = [sys.executable, "-m", "uv", "pip", "compile", "pyproject.toml", *extras]
    resolve += ["-c", "constraints.txt", "--only-binary", ":all:", "--no-header", "--no-annotate"]
    resolve += ["--python", sys.executable, "--python-version", python]
    oldest_mac = os.environ | {"MACOSX_DEPLOYMENT_TARGET": "13.0"}
    chosen = call(*resolve, "--python-platform", machine, cwd=root, env=oldest_mac).split()
    pinned = (root / "constraints.txt").read_text(encoding="utf-8").split()
    assert len(chosen) > 80 and set(chosen) <= set(pinned)
