"""The kernel's extension, in a shell of its own. test_jupyterlab.py has it in the real thing."""

import json
import sys

import pytest
from IPython.core.interactiveshell import InteractiveShell
from traitlets.config import Config

from coursekit._jupyter import kernel
from coursekit._jupyter.stills import WIDGET_VIEW, keep_stills

EXPLORER = {"data": {"image/png": "", "text/plain": ["<Explorer>"], WIDGET_VIEW: {}}}
CELLS = {"first": "a = 1; runs = []", "second": "b = a + 1; runs.append(2); print('noise')"}
CELLS |= {"figure": "shown = b", "check": "verdict = b", "later": "runs.append(5)"}


@pytest.fixture
def reopen(tmp_path, monkeypatch):
    def start(cells=CELLS, metadata=None):
        saved = [
            {"cell_type": "code", "id": key, "source": [code], "outputs": []}
            for key, code in cells.items()
        ]
        saved[2]["outputs"] = [EXPLORER]
        metadata = {"coursekit": {"language": "en"}} if metadata is None else metadata
        path = tmp_path / "lesson.ipynb"
        path.write_text(json.dumps({"cells": saved, "metadata": metadata}), encoding="utf-8")
        monkeypatch.setenv("JPY_SESSION_NAME", str(path))
        shell = InteractiveShell.instance(config=Config({"HistoryManager": {"enabled": False}}))
        kernel.load_ipython_extension(shell)
        return shell

    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])  # a shell replaces it
    yield start
    InteractiveShell.clear_instance()


def test_an_explorer_runs_the_cells_above_it_once_and_quietly(reopen, capsys):
    shell = reopen()
    for _ in range(2):
        assert shell.run_cell(CELLS["figure"], cell_id="figure").success
    assert (shell.user_ns["shown"], shell.user_ns["runs"]) == (2, [2])
    assert capsys.readouterr().out == "This figure needs the cells above, so they are run first.\n"


def test_a_cell_that_the_student_changed_and_ran_is_not_run_again_as_saved(reopen):
    shell = reopen()
    shell.run_cell("a = 10; runs = []", cell_id="first")
    shell.run_cell(CELLS["figure"], cell_id="figure")
    assert shell.user_ns["shown"] == 11


def test_an_error_above_stops_the_catching_up(reopen):
    shell = reopen(CELLS | {"first": "1 / 0", "second": "b = 2"})
    assert not shell.run_cell(CELLS["figure"], cell_id="figure").success
    assert "b" not in shell.user_ns


def test_any_other_cell_is_told_what_to_run_but_a_typo_is_not(reopen, capsys):
    shell = reopen()
    assert not shell.run_cell(CELLS["check"], cell_id="check").success
    assert "b comes from another cell" in capsys.readouterr().out and "a" not in shell.user_ns
    shell.run_cell("verdict = bb", cell_id="check")
    assert "Run All" not in capsys.readouterr().out


def test_a_notebook_that_is_not_the_courses_is_left_alone(reopen, capsys):
    shell = reopen(metadata={})
    assert not shell.run_cell(CELLS["figure"], cell_id="figure").success
    assert "Run All" not in capsys.readouterr().out and "a" not in shell.user_ns


def test_only_an_explorer_loses_its_widgets():
    own = {"data": {"image/png": "", "text/plain": "Canvas()", WIDGET_VIEW: {}}}
    explorer = {"data": dict(EXPLORER["data"])}
    keep_stills({"cells": [{"outputs": [own, {"text": "x"}, explorer]}, {}]})
    assert WIDGET_VIEW in own["data"] and list(explorer["data"]) == ["image/png", "text/plain"]
