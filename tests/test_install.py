"""The commands when installed from a wheel or a git URL, far from the checkout."""

import json
import os
import shutil
import subprocess
import sys
import sysconfig
import tomllib
import venv
from importlib import metadata
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

import pytest
import yaml
from packaging.requirements import Requirement


def run(*command, cwd=None):
    done = subprocess.run(command, cwd=cwd, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr
    return done.stdout


def notebooks(folder):
    return {path.relative_to(folder) for path in folder.glob("*/??/*.ipynb")}


@pytest.fixture
def sources(root, tmp_path):
    copy = tmp_path / "sources"
    unwanted = shutil.ignore_patterns(".*", "__pycache__", "my-course", "tests", "docs")
    shutil.copytree(root, copy, ignore=unwanted)
    return copy


def from_wheel(sources, program):
    run(sys.executable, "-m", "hatchling", "build", "--target", "wheel", cwd=sources)
    return next((sources / "dist").glob("*.whl"))


def from_git(sources, program):
    git = (program("git"), "-c", "user.name=test", "-c", "user.email=test@example.invalid")
    for words in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "Course"]):
        run(*git, *words, cwd=sources)
    return f"git+{sources.as_uri()}"


@pytest.mark.parametrize("origin", [from_wheel, from_git])
def test_init_verify_and_lab_work_once_installed(origin, sources, root, tmp_path, program, serve):
    environment = tmp_path / "περιβάλλον python"
    venv.create(environment, symlinks=os.name != "nt")
    paths = sysconfig.get_paths("venv", vars={"base": environment, "platbase": environment})
    python = Path(paths["scripts"]) / "python"
    # Borrow this environment's libraries, but not its link to the checkout, and stay offline.
    borrowed = Path(paths["purelib"]) / "borrowed.pth"
    borrowed.write_text(sysconfig.get_path("purelib"), encoding="utf-8")
    flags = ["--no-deps", "--no-build-isolation", "--no-index", "--no-cache", "--python", python]
    run(sys.executable, "-m", "uv", "pip", "install", *flags, origin(sources, program))
    shutil.rmtree(sources, ignore_errors=True)

    work = tmp_path / "Τα έγγραφά μου"
    work.mkdir()
    coursekit = python.with_name("coursekit")
    assert str(environment) in run(python, "-c", "import coursekit; print(coursekit)", cwd=work)
    assert run(coursekit, "--version").startswith(f"coursekit {metadata.version('coursekit')} (")
    assert (environment / "etc/jupyter/jupyter_server_config.d/coursekit.json").exists()
    assert json.loads(run(coursekit, "verify", "--json", cwd=work))
    run(coursekit, "init", "μάθημα 1", "--lang", "el", "--solutions", cwd=work)
    assert notebooks(work / "μάθημα 1") == notebooks(root)

    lesson = work / "μάθημα 1/notebooks/el/06_sputnik.ipynb"
    lesson.write_text("οι σημειώσεις μου", encoding="utf-8")
    assets = f"--app-dir={Path(sys.prefix) / 'share/jupyter/lab'}"
    with (
        serve(coursekit, "lab", "--dir", "μάθημα 1", assets, cwd=work) as address,
        build_opener(ProxyHandler({})).open(f"{address}/?token=test") as page,
    ):
        assert "/lab/tree/notebooks/el/00_start.ipynb" in page.url
    assert lesson.read_text(encoding="utf-8") == "οι σημειώσεις μου"


@pytest.fixture
def project(root):
    return tomllib.loads((root / "pyproject.toml").read_text(encoding="utf-8"))["project"]


def test_conda_gets_the_same_requirements(root, project):
    *conda, pip = yaml.safe_load((root / "environment.yml").read_bytes())["dependencies"]
    expected = {"python=3.12", "pip", "--editable ."}  # Binder understands no other form
    assert {*conda, *pip["pip"]} == expected | set(project["dependencies"])


def test_every_requirement_is_pinned_to_a_version_that_it_allows(root, project):
    lines = (root / "constraints.txt").read_text(encoding="utf-8").splitlines()
    pins = dict(line.split(" ;")[0].split("==") for line in lines if not line.startswith("#"))
    for text in project["dependencies"] + project["optional-dependencies"]["dev"]:
        requirement = Requirement(text)
        assert pins[requirement.name] in requirement.specifier
