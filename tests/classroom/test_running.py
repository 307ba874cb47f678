"""Running notebooks, through the runner's own interface."""

import base64
import json
import os
import shutil
import signal
import socket
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict

import psutil
import pytest

from coursekit.classroom import _running_watch, _sandbox_advice
from coursekit.classroom._files import ClassroomError
from coursekit.classroom._running import Interrupted, Outcome, Runner
from coursekit.classroom._sandbox import Sandbox
from coursekit.classroom._worker_limits import is_alive

posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX")
linux = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux")

# The runner knows a sheet only by its class and its keys.
PRELUDE = """
import os, time
import numpy as np
from coursekit.practice import AssignedSheet, Sheet
practice = Sheet("06")
sheet = AssignedSheet.__new__(AssignedSheet)
vars(sheet).update(vars(Sheet("06")))
sheet._exercises["06.pair"] = sheet._exercises["balloon"]
"""
NUMBER = {"names": ["x"], "cases": None, "is_text": False}
FUNCTION = {"names": ["f"], "cases": [[1.0], [2.0]], "is_text": False}
TEXT = {"names": ["why"], "cases": None, "is_text": True}
PAIR = {"06.pair": [FUNCTION, NUMBER]}
CHECK = "sheet.check('night', x)"


def job(*cells, files=(), **changes):
    packed = {name: base64.b64encode(text.encode()).decode() for name, text in dict(files).items()}
    usual = {"prelude": PRELUDE, "cells": list(cells), "files": packed, "language": "en"}
    return usual | {"practice": False, "exercises": {"night": [NUMBER]}} | changes


def values(*numbers):
    return {"values": list(numbers)}


def troubles(outcome):
    return [(one["kind"], one["cell"], one["exercise"]) for one in outcome.troubles]


def eventually(condition):
    deadline = time.monotonic() + 120
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return found


def bare_sandbox():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(shutil, "which", lambda _name: None)
        return Sandbox([])


@pytest.fixture(scope="module")
def sandbox():
    return Sandbox([])


@pytest.fixture(scope="module")
def shared(sandbox):
    with Runner(sandbox, 30) as runner:
        yield runner


@pytest.fixture
def run(shared):
    def run(*cells, timeout=30, **changes):
        shared.timeout = timeout
        return shared.run(job(*cells, **changes))

    return run


@pytest.fixture
def confined(sandbox, missing):
    if not sandbox.is_confined:
        missing("bubblewrap")


@pytest.mark.parametrize(
    ("cells", "answer", "cell"),
    [
        (["x = 2", CHECK, "x *= 1e4", "del x"], values(2), 1),
        (["x = np.array([2.0])", CHECK + "\nx[0] = 3"], values(2), 1),
        (["x = 1\ny = 3", "other = sheet\nother.check('night', y - 1)"], values(2), 1),
        (["def go(x):\n    " + CHECK, "for n in (1, 2): go(n)"], values(2), 1),
        (["x = 2", CHECK, "sheet.check('night', ...)"], None, 2),
        (["x = 2", CHECK, "practice.check('night', 3)"], values(2), 1),
        (["x = 2", CHECK, "sheet.hint('night'), sheet.summary(), sheet.score()"], values(2), 1),
        (["x = 1", "x = 2", "x = ...", "del x"], values(2), None),
        (["x = np.array([1.0])", "x *= 2"], values(2), None),
        ([], None, None),
    ],
)
def test_the_last_check_counts_and_names_only_without_one(run, cells, answer, cell):
    outcome = run(*cells)
    assert outcome == Outcome({"night": [answer]}, {} if cell is None else {"night": cell}, [])
    assert Outcome(**json.loads(json.dumps(asdict(outcome)))) == outcome


def test_a_practice_sheet_counts_when_asked_for(run):
    outcome = run("practice.check('night', 3)", "sheet.check('night', 2)", practice=True)
    assert outcome.answers == {"night": [values(3)]}


def test_faulty_checks_do_as_they_do_live(run):
    outcome = run("sheet.check('nite', 1)", "sheet.check('night', 3,14)", language="el")
    assert "Ο έλεγχος δέχεται ακριβώς τα εξής: x." in outcome.answers["night"][0]["unreadable"]
    assert troubles(outcome) == [("error", 0, "")]
    assert outcome.troubles[0]["detail"].startswith("ValueError: name the exercise")


def test_a_function_is_tried_at_its_check_and_at_no_other_time(run):
    cells = "calls = []\ndef f(a):\n    calls.append(a)\n    return k * len(calls)", "k = 10"
    exercises = {"mean": [FUNCTION], "dawn": [FUNCTION]}
    outcome = run(*cells, "sheet.check('mean', f)", "k = 0", exercises=exercises)
    assert outcome.answers["mean"] == [values(10, 20)]


def test_an_unchecked_function_may_use_a_later_cell_and_outlives_a_blank_copy(run):
    exercises = {"mean": [FUNCTION]}
    for cells in (["f = lambda a: k * a", "k = 2"], ["f = lambda a: 2 * a", "f = lambda a: ..."]):
        assert run(*cells, exercises=exercises).answers == {"mean": [values(2, 4)]}


def test_written_answers(run):
    def read(source):
        return run(f"sheet.check('night', {source})", exercises={"night": [TEXT]}).answers["night"]

    assert read("'🛰' * 20_000") == [{"text": "🛰" * 10_000}]
    assert read("' \\n'") == read("...") == read("'...'") == [None]
    assert "not text" in read("3")[0]["unreadable"]


def test_cells_run_as_in_a_kernel(run):
    outcome = run(
        "assert (_, Out, len(In)) == ('', {}, 2)",
        "",
        "5",
        "7",
        "9;",
        "assert (_, __, Out[2], _3, In[2]) == (7, 5, 5, 7, '5')",
        "import asyncio\nawait asyncio.sleep(0)\ndisplay(1)",
        "%%time\nx = _ + 1",
        "len?\n!echo hello",
        CHECK,
    )
    assert (outcome.answers, outcome.troubles) == ({"night": [values(8)]}, [])


def test_plots_and_widgets(run):
    outcome = run(
        "import matplotlib.pyplot as plt\nplt.plot([1, 2])",
        "assert not plt.get_fignums()",
        "%matplotlib inline\nplt.plot([1, 2])\nplt.show()",
        "import ipywidgets\nipywidgets.interact(lambda a=1: a)\nx = 1",
        CHECK,
    )
    assert (outcome.answers, outcome.troubles) == ({"night": [values(1)]}, [])


def test_errors_cost_only_their_cells(run):
    flood = "for n in range(6): print('x' * 10**6)"
    outcome = run("1 +", "input()", "raise SystemExit", "exit()", flood, "x = 1", CHECK)
    kinds = [one["kind"] for one in outcome.troubles]
    assert kinds == ["syntax", "input", "error", "error", "flood"]
    assert outcome.answers == {"night": [values(1)]}


def test_a_students_files_are_beside_the_notebook(run):
    files = {"helpers.py": "k = 2", "data/a.csv": "3", "data/a.csv/b": "", "nul\0": ""}
    files |= dict.fromkeys(["numpy.py", "random.py", "json.py", "babel.py"], "1 / 0")
    files |= dict.fromkeys(["../out.txt", "/out.txt", "C:\\out.txt", "a\\..\\..\\out.txt"], "")
    cell = "from helpers import k\nx = k * np.loadtxt('data/a.csv')"
    stray = "assert not any(map(os.path.exists, ['out.txt', '../out.txt', 'a']))"
    outcome = run(cell, stray, CHECK, files=files, language="el")
    assert (outcome.answers, outcome.troubles) == ({"night": [values(6)]}, [])


@linux
def test_processes_and_threads_may_do_the_work(run):
    outcome = run(
        "import multiprocessing\nfork = multiprocessing.get_context('fork')",
        "from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor\n"
        "def double(a):\n    print(a)\n    sheet.check('night', 0)\n    return 2 * a",
        "with fork.Pool(2) as pool: x = sum(pool.map(double, [1, 2]))",
        "with ProcessPoolExecutor(2, fork) as pool: x += pool.submit(double, 3).result()",
        "with ThreadPoolExecutor(40) as pool: list(pool.map(time.sleep, [0.05] * 40))",
        CHECK,
        "if os.fork(): os.wait()\nelse: x = 0",
    )
    assert outcome == Outcome({"night": [values(12)]}, {"night": 5}, [])


def test_no_two_notebooks_draw_the_same_random_numbers(run):
    for source in ("np.random.rand()", "__import__('random').random()"):
        cell = f"sheet.check('night', {source})"
        assert run(cell).answers != run(cell).answers


@pytest.mark.parametrize(
    ("cell", "kind"),
    [("while True: pass", "timeout"), ("time.sleep(10**6)", "timeout"), ("os._exit(0)", "crash")],
)
def test_a_lost_cell_costs_only_itself_and_its_earlier_check_stands(run, cell, kind):
    exercises = {"night": [NUMBER], "chamber": [NUMBER]}
    cells = "x = 1", f"{CHECK}\n{cell}", "sheet.check('chamber', 2)"
    outcome = run(*cells, timeout=0.7, exercises=exercises)
    assert outcome.answers == {"night": [values(1)], "chamber": [values(2)]}
    assert troubles(outcome) == [(kind, 1, "")]


@pytest.mark.parametrize(
    ("body", "kind"), [("sum(range(10**15))", "timeout"), ("os._exit(1)", "crash")]
)
def test_a_lost_function_costs_only_its_part(run, body, kind):
    cell = f"sheet.check('06.pair', lambda a: {body}, 2)\nx = 3"
    outcome = run(cell, CHECK, timeout=0.7, exercises=PAIR | {"night": [NUMBER]})
    lost, kept = outcome.answers["06.pair"]
    assert "unreadable" in lost and kept == values(2) and outcome.answers["night"] == [values(3)]
    assert troubles(outcome) == [(kind, 0, "06.pair")]


def test_a_mended_function_counts_in_the_same_cell(run):
    cell = "for f in (lambda a: os._exit(1), abs): sheet.check('06.pair', f, 2)"
    assert run(cell, exercises=PAIR).answers == {"06.pair": [values(1, 2), values(2)]}


def test_an_endless_loop_of_checks_ends(run):
    outcome = run("x = 1", f"while True: {CHECK}", timeout=0.7)
    assert (outcome.answers, troubles(outcome)) == ({"night": [values(1)]}, [("timeout", 1, "")])


@linux
def test_memory_and_processes_are_told_apart(run):
    def spawn(count, seconds):
        return f"for n in range({count}):\n    if not os.fork(): time.sleep({seconds}); os._exit(0)"

    assert troubles(run("np.ones(10**9)", spawn(31, 99), "1")) == [
        ("memory", 0, ""),
        ("processes", 1, ""),
    ]
    assert troubles(run("a = np.ones(10**7)", spawn(30, 99), "time.sleep(0.5)\nx = 1", CHECK)) == []


@linux
def test_waiting_for_a_processor_is_not_counted(monkeypatch):
    monkeypatch.setattr(_running_watch, "_processor_time", lambda _process: 0.0)
    watch = _running_watch.Watch(os.getpid(), overhead=1)  # this thread is running, to no effect
    time.sleep(_running_watch.GLANCE)
    assert watch.glance() < _running_watch.GLANCE / 10


def test_a_fault_of_ours_gives_no_outcome(run):
    with pytest.raises(ClassroomError, match="ZeroDivisionError"):
        run("x = 1", prelude="1 / 0")


def test_a_machine_that_starts_no_process_gives_no_outcome(sandbox, monkeypatch):
    def refuse(*_words, **_options):
        raise BlockingIOError("no more processes")

    monkeypatch.setattr(subprocess, "Popen", refuse)
    with Runner(sandbox, 30) as runner, pytest.raises(ClassroomError, match="no more processes"):
        runner.run(job("x = 1"))


@posix
def test_a_cell_that_the_machine_refuses_a_process_gives_no_outcome(run):
    refusal = "raise OSError(__import__('errno').EAGAIN, 'no more processes')"
    assert troubles(run(refusal)) == [("error", 0, "")]
    with pytest.raises(ClassroomError, match="no more processes"):
        run("os.fork()", prelude=f"import os\ndef refuse(): {refusal}\nos.fork = refuse")


def test_a_full_disk_gives_no_outcome():
    full = "import shutil\nshutil.disk_usage = lambda _path: type('Usage', (), {'free': 0})"
    with Runner(bare_sandbox(), 30) as runner, pytest.raises(ClassroomError, match="No space"):
        runner.run(job("raise OSError(28, 'No space')", prelude=full))


def announce(path):
    """Code that writes its process's id and folder to `path`."""
    new = str(path.with_suffix(".new"))
    writing = f"open({new!r}, 'w').write(f'{{os.getpid()}} {{os.getcwd()}}')"
    return f"{writing}\nos.replace({new!r}, {str(path)!r})\n"


def announced(path):
    eventually(path.exists)
    process, folder = path.read_text(encoding="utf-8").split(" ", 1)
    return psutil.Process(int(process)), folder


@posix
def test_signals_from_outside_cost_nothing(tmp_path):
    sign, go = tmp_path / "sign", tmp_path / "go"
    cell = announce(sign) + f"while not os.path.exists({str(go)!r}): time.sleep(0.02)\nx = 1"
    with Runner(bare_sandbox(), 60) as runner, ThreadPoolExecutor() as pool:
        running = pool.submit(runner.run, job(cell, CHECK))
        worker, _folder = announced(sign)
        sign.unlink()
        worker.kill()
        announced(sign)[0].send_signal(signal.SIGINT)
        go.touch()
        assert running.result() == Outcome({"night": [values(1)]}, {"night": 1}, [])


def test_stopping_interrupts_and_leaves_no_process(sandbox):
    before = set(psutil.Process().children(recursive=True))
    with Runner(sandbox, 600) as runner:
        threading.Timer(0.5, runner.stop).start()
        with pytest.raises(Interrupted):
            runner.run(job("while True: pass"))
    assert set(psutil.Process().children(recursive=True)) <= before


@pytest.fixture
def grader(tmp_path, root):
    """Start a grader without bubblewrap, in a process of its own."""
    script = """
import json, sys
from coursekit.classroom._running import Runner
from coursekit.classroom._sandbox import Sandbox
with Runner(Sandbox([]), float(sys.argv[1])) as runner:
    print(runner.run(json.loads(sys.argv[2])).troubles)
"""
    started = []

    def start(timeout, *cells):
        words = [sys.executable, "-c", script, str(timeout), json.dumps(job(*cells))]
        variables = os.environ | {"PATH": str(tmp_path), "PYTHONPATH": str(root)}
        started.append(subprocess.Popen(words, env=variables, stdout=subprocess.PIPE, text=True))
        return started[-1]

    yield start
    for process in started:
        process.kill()
        process.communicate()


@posix
def test_a_killed_grader_leaves_nothing_behind(grader, tmp_path):
    child = "if not os.fork():\n    os.setsid()\n    time.sleep(600)\n"
    process = grader(600, child + announce(tmp_path / "sign") + "sum(range(10**15))")
    _worker, folder = announced(tmp_path / "sign")
    family = psutil.Process(process.pid).children(recursive=True)
    assert len(family) == 3
    process.kill()
    eventually(lambda: not any(map(is_alive, family)) and not os.path.exists(folder))  # noqa: PTH110


@posix
def test_a_suspended_grader_costs_nothing(grader, tmp_path):
    go = tmp_path / "go"
    waiting = f"while not os.path.exists({str(go)!r}): time.sleep(0.02)"
    process = grader(2, announce(tmp_path / "sign") + waiting, "x = 1", CHECK)
    announced(tmp_path / "sign")
    process.send_signal(signal.SIGSTOP)
    time.sleep(2.5)
    process.send_signal(signal.SIGCONT)
    time.sleep(0.3)
    go.touch()
    assert process.stdout.readline() == "[]\n"


@pytest.mark.parametrize("is_forked", [True, False])
def test_a_notebook_is_confined(confined, sandbox, tmp_path, monkeypatch, is_forked):
    monkeypatch.setenv("COURSE_SECRET", "1")
    (tmp_path / "answers.csv").touch()
    leave = """
import socket
for folder in ("/tmp", "/dev/shm"): open(folder + "/left", "w").close()
server = socket.create_server(("127.0.0.1", 4711))
if not os.fork():
    os.setsid()
    time.sleep(600)
secret = "of the first" + " student"
"""
    with socket.create_server(("127.0.0.1", 0)) as server, Runner(sandbox, 30) as runner:
        runner._launcher.can_fork = is_forked
        probes = [
            "import socket, psutil",
            f"assert not os.path.exists({str(tmp_path / 'answers.csv')!r})",
            "assert 'COURSE_SECRET' not in os.environ",
            f"assert socket.socket().connect_ex({server.getsockname()!r})",
            "assert socket.socket().connect_ex(('127.0.0.1', 4711))",
            "assert not os.path.exists('/tmp/left') and not os.listdir('/dev/shm')",
            "assert 'secret' not in globals() and psutil.pids() == [1, 2]",
            "assert not any(os.access(x, os.W_OK) for x in (np.__file__, '/', '/dev'))",
            "assert not os.access('/proc/sys/kernel/core_pattern', os.W_OK)",
            "status = dict(line.split(':', 1) for line in open('/proc/self/status'))",
            "assert not any(int(status[name], 16) for name in status if name[:3] == 'Cap')",
            "assert not [x for x in os.scandir('/proc/self/fd') if 'socket' in os.readlink(x)]",
            "assert os.getsid(0) == 1 and int(status['NoNewPrivs'])",
            "assert os.statvfs('/dev/shm').f_blocks and os.getcwd() == '/tmp'",
        ]
        assert runner.run(job(leave, "x = 1", CHECK)).troubles == []
        assert runner.run(job(*probes, "x = 1", CHECK)).troubles == []
        if is_forked and not runner._launcher.can_fork:
            pytest.skip("this kernel refuses namespaces inside bubblewrap")


def test_a_secret_inside_pythons_own_folders_is_hidden(confined, tmp_path, monkeypatch):
    (tmp_path / "week").mkdir()
    for name in ("week/answers.csv", "shown.txt"):
        (tmp_path / name).touch()
    monkeypatch.setattr("site.ENABLE_USER_SITE", True)
    monkeypatch.setattr("site.getusersitepackages", lambda: str(tmp_path))
    probes = [
        f"os.chdir({str(tmp_path)!r})",
        "assert os.path.exists('shown.txt') and not os.listdir('week')",
        "assert not os.access('.', os.W_OK) and not os.access('week', os.W_OK)",
    ]
    with Runner(Sandbox([tmp_path / "week", tmp_path / "week/answers.csv"]), 30) as runner:
        assert runner.run(job(*probes, "x = 1", CHECK)).troubles == []


def fake_bubblewrap(folder, monkeypatch, script):
    (folder / "bwrap").write_text(f"#!/bin/sh\n{script}\n", encoding="utf-8")
    (folder / "bwrap").chmod(0o755)
    monkeypatch.setenv("PATH", f"{folder}{os.pathsep}{os.environ['PATH']}")


def test_where_forking_is_refused_each_notebook_has_its_own_bubblewrap(
    confined, tmp_path, monkeypatch
):
    script = f'case "$*" in *--cap-add*) exit 1;; esac\nexec {shutil.which("bwrap")} "$@"'
    fake_bubblewrap(tmp_path, monkeypatch, script)
    with Runner(Sandbox([]), 30) as runner:
        assert runner.run(job("x = os.getpid()", CHECK)).answers == {"night": [values(2)]}


@posix
@pytest.mark.parametrize(
    ("complaint", "is_in_container", "advice"),
    [
        ("setting up uid map: Permission denied", False, "apparmor_parser"),
        ("loopback: Failed RTM_NEWADDR: Operation not permitted", False, "apparmor_parser"),
        ("No permissions to create new namespace", True, "This is a container"),
        ("No permissions to create new namespace", False, "user.max_user_namespaces"),
    ],
)
def test_a_blocked_bubblewrap_is_explained(
    tmp_path, monkeypatch, complaint, is_in_container, advice
):
    fake_bubblewrap(tmp_path, monkeypatch, f"echo 'bwrap: {complaint}' >&2; exit 1")
    monkeypatch.setattr(_sandbox_advice, "_CONTAINER_SIGNS", [tmp_path] * is_in_container)
    monkeypatch.setattr(_sandbox_advice, "_APPARMOR_SWITCH", tmp_path / "absent")
    blocked = Sandbox([])
    assert blocked.is_blocked and not blocked.is_confined
    assert all(words in blocked.obstacle for words in (complaint, advice, "--unconfined"))


@pytest.mark.parametrize(
    ("system", "advice"), [("linux", "apt install"), ("darwin", "macOS"), ("win32", "WSL")]
)
def test_a_missing_bubblewrap_is_explained(monkeypatch, system, advice):
    bare = bare_sandbox()
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", system)
        obstacle = bare.obstacle
    assert advice in obstacle and not bare.is_blocked and not bare.is_confined
