"""A folder is changed by one command at a time, and whole or not at all."""

import subprocess
import sys

import pytest

from coursekit.classroom import _writing

KILLED = """
import os, pathlib, sys
from coursekit.classroom import _writing
left, rename = int(sys.argv[2]), pathlib.Path.rename
def rename_or_die(path, target):
    global left
    left -= 1
    return rename(path, target) if left else os._exit(9)
pathlib.Path.rename = rename_or_die
with _writing.claim(pathlib.Path(sys.argv[1])) as folder:
    with folder.replacing(["a", "b", "gone"], keep=["a"]) as place:
        for name in "ab":
            (place / name).write_bytes(b"new")
        if not left:
            os._exit(9)
"""


@pytest.mark.parametrize("step", range(6))
def test_a_command_that_is_killed_is_undone_or_finished_by_the_next(step, tmp_path, snapshot):
    for name in ("a", "b", "gone"):
        (tmp_path / name).write_bytes(b"old")
    before = snapshot(tmp_path)
    assert subprocess.run([sys.executable, "-c", KILLED, tmp_path, str(step)]).returncode == 9
    with _writing.claim(tmp_path):
        pass
    after = {tmp_path / "a": b"new", tmp_path / "b": b"new", tmp_path / "replaced-1/a": b"old"}
    assert snapshot(tmp_path) == (after if step else before)


def test_a_second_command_on_one_folder_is_refused(assign, command, tmp_path):
    assign(tmp_path / "week", "id\n1", "06.night")
    with _writing.claim(tmp_path / "week"), _writing.claim(tmp_path / "marks"):
        assert "Another coursekit" in assign(tmp_path / "week", "id\n2", "", "--add", status=1)
        words = "grade", tmp_path / "week", tmp_path / "week/students", "--out", tmp_path / "marks"
        assert "Another coursekit" in command(*words, status=1)
