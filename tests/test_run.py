"""run.py, with the installers replaced by a recorder. tests/platforms has it with real ones."""

import importlib.util
import re
import shutil
import subprocess
import sys

import pytest

# What pip and venv say, and the words that the student must then read.
FAILURES = {
    "OSError: [Errno 28] No space left on device": "disk is full",
    "HINT: This error might have occurred since this system does not have Windows Long Path "
    "support enabled.": "path is too long",
    "OSError: [WinError 32] Δεν είναι δυνατή η πρόσβαση": "Another program",
    "Error: [Errno 30] Read-only file system: '.venv'": "cannot be written",
    "The virtual environment was not created successfully because ensurepip is not": "python3-venv",
    "Retrying (Retry(total=1)) after SSLError('[SSL: CERTIFICATE_VERIFY_FAILED]')": "certificate",
    "WARNING: Retrying (Retry(total=0)) after NewConnectionError\n"
    "ERROR: No matching distribution found for babel": "Check the network",
    "ERROR: No matching distribution found for scipy>=1.14": "scipy has no ready-built version",
    "The conflict is caused by:\n The user requested (constraint) numpy==2.4.6": "numpy has no",
    "Segmentation fault": "The lines above say why",
}


@pytest.fixture
def run(root, tmp_path):
    for name in ("run.py", "pyproject.toml", "constraints.txt"):
        shutil.copy(root / name, tmp_path)
    spec = importlib.util.spec_from_file_location("run", tmp_path / "run.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    module.calls, module.failing = [], {}

    def record(*command):
        line = " ".join(map(str, command[1:]))
        module.calls.append(line)
        module.SCRIPTS.mkdir(parents=True, exist_ok=True)
        return next((out for sign, out in module.failing.items() if re.search(sign, line)), "")

    module.attempt = record
    return module


def installs(run, for_authors=False):
    """The installers that were asked for NumPy, and whether they were asked for pytest too."""
    run.calls.clear()
    run.set_up(for_authors)
    return [(line.split()[1], "pytest" in line.split()) for line in run.calls if "numpy>" in line]


def test_it_installs_once_and_again_when_the_requirements_change(run):
    assert installs(run) == [("uv", False)]
    assert installs(run) == []
    (run.ROOT / "constraints.txt").write_text("numpy==2.0.0", encoding="utf-8")
    assert installs(run) == [("uv", False)]


def test_nothing_but_the_course_itself_is_ever_built(run):
    installs(run, for_authors=True)
    (built,) = (x for x in run.calls if " install " in x and "--only-binary :all:" not in x)
    assert "--no-deps --editable ." in built


def test_authors_tools_are_added_when_first_needed(run):
    installs(run)
    assert installs(run, for_authors=True) == [("uv", True)]
    assert installs(run) == installs(run, for_authors=True) == []


def test_pip_takes_over_when_uv_fails(run):
    run.failing = {"^-m uv": "no"}
    assert installs(run) == [("uv", False), ("pip", False)]


def test_it_goes_on_without_a_package_of_one_lesson(run, capsys):
    run.failing = {"pymsis|sgp4": "No matching distribution found for it"}
    assert installs(run) == [("uv", False)]
    assert re.findall(r"Going on without (\w+)", capsys.readouterr().err) == ["pymsis", "sgp4"]
    assert installs(run) == []


@pytest.mark.parametrize("output", FAILURES, ids=FAILURES.values())
def test_a_failure_names_its_cause_and_is_tried_again(run, output):
    run.failing = {"numpy>": output}
    with pytest.raises(SystemExit) as stop:
        installs(run)
    shown, _, advice = str(stop.value).partition("The installation failed.")
    assert output in shown and FAILURES[output] in advice
    run.failing = {}
    assert installs(run) == [("uv", False)]


def test_a_server_that_offers_nothing_is_not_taken_for_a_missing_wheel(run, monkeypatch):
    monkeypatch.setattr(sys, "argv", ["run.py", "lab", "--lang", "el"])
    run.failing = {" install ": "No matching distribution found for babel"}
    with pytest.raises(SystemExit, match="Ελέγξτε το δίκτυο"):
        installs(run)


def test_an_environment_whose_python_is_gone_is_made_anew(run):
    installs(run)
    (run.VENV / "pyvenv.cfg").touch()
    run.failing = {"^-c ": "No such file or directory"}
    assert installs(run) == [("uv", False)] and f"-m venv --clear {run.VENV}" in run.calls


@pytest.mark.parametrize("place", ["Lib/site-packages", "lib/python3.11/site-packages"])
def test_the_link_to_the_course_holds_no_name_of_a_folder(run, place):
    link = run.VENV / place / "_coursekit.pth"
    link.parent.mkdir(parents=True)
    link.write_text("C:/Users/Γιώργος/course", encoding="utf-8")
    installs(run)
    assert (link.parent / link.read_text(encoding="ascii").strip()).resolve() == run.ROOT


def test_run_py_alone_as_in_a_zip_that_is_not_unpacked_says_so(root, tmp_path):
    shutil.copy(root / "run.py", tmp_path)
    done = subprocess.run([sys.executable, tmp_path / "run.py", "lab"], capture_output=True)
    assert done.returncode == 1 and b"Unpack the whole zip" in done.stderr


def test_a_failed_static_check_fails_the_test_command(run, monkeypatch):
    monkeypatch.setattr(run.subprocess, "call", lambda words, **_: 0)
    assert run.test([]) == 0
    monkeypatch.setattr(run.subprocess, "call", lambda words, **_: int("mypy" in words))
    assert run.test([]) == 1
