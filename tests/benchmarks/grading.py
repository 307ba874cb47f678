"""`coursekit grade` beside nbgrader on the same submissions, and then on a class ten times larger.

Run with ``python tests/benchmarks/grading.py [30 300]`` in the course's environment.
Each submission is sheet 06 with its worked solution, in a form that both graders take.
"""

import csv
import os
import shutil
import subprocess
import sys
import sysconfig
import tempfile
import time
from pathlib import Path

import nbformat
import psutil
from nbgrader.api import Gradebook

from coursekit.tables import Table

NAME = "06_sputnik.ipynb"
SOLUTION = Path(__file__).parents[2] / "solutions/en" / NAME
WORKERS = 2


def megabytes_of(process):
    """A page that forked processes share counts once, where the system can tell."""
    memory = process.memory_full_info()
    return getattr(memory, "pss", memory.rss) / 1e6


def measure(*commands, environment=None):
    """Run (folder, words) side by side; return the seconds and the peak MB of all processes."""
    start, peak = time.perf_counter(), 0
    running = [
        psutil.Popen(
            [sys.executable, "-m", *words],
            cwd=folder,
            env=environment,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )
        for folder, words in commands
    ]
    while alive := [process for process in running if process.poll() is None]:
        try:
            family = [x for process in alive for x in (process, *process.children(recursive=True))]
            peak = max(peak, sum(map(megabytes_of, family)))
        except psutil.Error:
            pass
        time.sleep(0.2)
    assert not any(process.returncode for process in running), commands
    return time.perf_counter() - start, peak


def hand_in(top, count):
    ids = [f"demo{number:03}" for number in range(count)]
    (top / "roster.csv").write_text("\n".join(["id", *ids]), encoding="utf-8")
    words = "coursekit assign --roster roster.csv --sets 06 --out week"
    measure((top, words.split()))
    for student in ids:
        own = nbformat.read(top / "week/students" / student / "assigned_week.ipynb", as_version=4)
        notebook = nbformat.read(SOLUTION, as_version=4)
        set_up = next(cell for cell in notebook.cells if "Sheet(" in cell.source)
        set_up.source = own.cells[2].source
        (top / "submitted" / student / "week").mkdir(parents=True)
        nbformat.write(notebook, top / "submitted" / student / "week" / NAME)
    return ids


def ours(top, environment=None):
    words = f"coursekit grade week submitted --out results --overwrite --workers {WORKERS}".split()
    cost = measure((top, words), environment=environment)
    with (top / "results/grades.csv").open(encoding="utf-8-sig") as file:
        assert all(row["total"] == row["max"] for row in csv.DictReader(file))
    return cost


def nbgrader(top, ids):
    """nbgrader uses one core, so each core gets a course of its own with half of the class."""
    courses = [top / f"course{index}" for index in range(WORKERS)]
    for index, course in enumerate(courses):
        (course / "source/week").mkdir(parents=True)
        shutil.copy(SOLUTION, course / "source/week")
        measure((course, ["nbgrader", "generate_assignment", "week"]))
        for student in ids[index::WORKERS]:
            shutil.copytree(top / "submitted" / student, course / "submitted" / student)
    cost = measure(*((course, ["nbgrader", "autograde", "week"]) for course in courses))
    for course in courses:
        with Gradebook(f"sqlite:///{course / 'gradebook.db'}") as book:
            assert all(x.score == x.max_score for x in book.assignment_submissions("week"))
    return cost


if __name__ == "__main__":
    os.environ["PATH"] = sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"]
    rows, peer = [], None
    for count in map(int, sys.argv[1:] or [30, 300]):
        with tempfile.TemporaryDirectory() as folder:
            ids = hand_in(Path(folder), count)
            costs = {} if peer else {"nbgrader": nbgrader(Path(folder), ids)}
            peer = peer or costs["nbgrader"][0] / count
            costs["coursekit"] = ours(Path(folder))
            if "nbgrader" in costs:  # as on macOS and Windows, where there is no bubblewrap
                costs["coursekit, unconfined"] = ours(Path(folder), os.environ | {"PATH": ""})
        for name, (seconds, megabytes) in costs.items():
            rows.append((name, count, seconds, seconds / count, peer * count / seconds, megabytes))
    header = ["Grader", "Submissions", "s", "s each", "Ratio", "MB"]
    print(Table(header, rows, ["", "", ".0f", ".2f", ".1f", ".0f"]))
