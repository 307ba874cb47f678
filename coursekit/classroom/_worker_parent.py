"""A process inside bubblewrap that imports the libraries once, and forks a worker per notebook.

It never holds a job. Its standard input is a socket, on which the grader passes it the two pipes
of the next worker; it answers with a byte when that worker and all that it started have ended.
"""

import gc
import os
import socket
import sys
from collections.abc import Callable
from contextlib import suppress
from importlib import import_module
from typing import TYPE_CHECKING, NoReturn

import numpy as np

from coursekit.classroom import _worker, _worker_namespaces
from coursekit.classroom._worker_shell import Shell
from coursekit.i18n import gettext
from coursekit.practice import _sets

# Any system can import this file, but it runs, and has its types checked, on Linux only.
assert sys.platform == "linux" or not TYPE_CHECKING


def _serve(language: str, libraries: list[str], shown: list[str]) -> None:
    shell = Shell()
    for library in libraries:
        with suppress(ImportError):  # the notebook that needs it will say so
            import_module(library)
    for number in _sets.numbers():
        with suppress(ImportError):
            _sets.load(number)
    gettext("", language)  # reads the catalogues
    gc.freeze()  # or each worker's first collection would copy most of the shared memory

    grader = socket.socket(fileno=os.dup(0))
    while pipes := socket.recv_fds(grader, 1, 2)[1]:
        if (child := os.fork()) == 0:
            grader.close()
            _live_as(lambda: _confine(pipes, shell, shown))
        for pipe in pipes:
            os.close(pipe)
        os.waitpid(child, 0)
        grader.sendall(b".")


def _confine(pipes: list[int], shell: Shell, shown: list[str]) -> None:
    for descriptor, pipe in enumerate(pipes):
        os.dup2(pipe, descriptor)
        os.close(pipe)
    _worker_namespaces.separate()
    # Only a child is inside the new namespace for processes.
    if (first := os.fork()) == 0:
        _live_as(lambda: _be_first(shell, shown))
    os.waitpid(first, 0)


def _be_first(shell: Shell, shown: list[str]) -> None:
    """Be process 1: it is deaf to signals, and when it ends the kernel ends all the others."""
    os.setsid()
    _worker_namespaces.furnish(shown)
    _worker_namespaces.give_up_privileges()
    if (worker := os.fork()) == 0:
        np.random.seed()  # noqa: NPY002 (Python reseeds its own generator after a fork)
        _worker.work(shell)
    while os.wait()[0] != worker:
        pass


def _live_as(life: Callable[[], None]) -> NoReturn:
    """Whatever goes wrong in a child, it never returns to its parent's code."""
    try:
        life()
    finally:
        os._exit(0)


if __name__ == "__main__":
    _language, _libraries, *_shown = sys.argv[1:]
    del sys.argv[1:]
    _serve(_language, _libraries.split(), _shown)
