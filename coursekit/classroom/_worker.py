"""Runs one student's notebook, in a process of its own, and reports the answers that it leaves.

The job comes as JSON on standard input. Events go out as lines of JSON, and are not trusted: they
carry only numbers and messages, never marks.
"""

import builtins
import io
import json
import os
import sys
from collections.abc import Callable
from contextlib import nullcontext, suppress
from typing import Any, NoReturn

_FLOOD = 5_000_000  # characters from one cell


class _Sink(io.TextIOBase):
    """Counts what is printed, and keeps none of it."""

    encoding = "utf-8"
    count = 0

    def write(self, text: str) -> int:
        self.count += len(text)
        if self.count > _FLOOD >= self.count - len(text):
            self.on_flood()
        return len(text)

    on_flood: Callable[[], None]


class _AsksForInput(Exception):
    pass


def _no_input(*_prompt: object) -> NoReturn:
    raise _AsksForInput("input()")


def _nothing(*_args: object, **_kwargs: object) -> None:
    pass


class _Session:
    def __init__(self, job: dict[str, Any], send: Callable[..., None]) -> None:
        from IPython.core.interactiveshell import InteractiveShell
        from traitlets.config import Config

        from coursekit.practice import Sheet

        self._job, self._send, self._sink = job, send, _Sink()
        self._sink.on_flood = lambda: send(trouble="flood", detail="")
        shell: Any = InteractiveShell.instance(
            config=Config({"HistoryManager": {"enabled": False}})
        )
        self._shell = shell
        shell.enable_gui = shell.showtraceback = shell.showsyntaxerror = _nothing
        shell.ast_node_interactivity = "none"
        shell._tee = lambda channel: nullcontext()  # IPython 9 would keep all that is printed
        # The sheet's own checks would only cost time.
        Sheet.check = Sheet.hint = Sheet.summary = _nothing  # type: ignore[method-assign]
        builtins.input = _no_input
        sys.stdout = sys.stderr = self._sink
        self._bound: dict[str, tuple[list[Any], int]] = {}  # each part's answers, and their cell
        self._unsettled: set[str] = set()

    def run(self) -> None:
        parts, cells = self._job["parts"], self._job["cells"]
        if error := self._shell.run_cell(self._job["prelude"]).error_in_exec:
            raise error
        for index, source in enumerate(cells):
            if self._begin(f"cell {index}"):
                result = self._shell.run_cell(source)
                if error := result.error_before_exec or result.error_in_exec:
                    self._report(error)
            # An answer is read where it was checked, before later cells change what it uses.
            for key, part in parts.items():
                if self._rebound(key, index) or index in part["checked_in"]:
                    self._read(key)
        for key in sorted(self._unsettled):
            self._read(key)
        self._send(done=True)

    def _begin(self, step: str) -> bool:
        if step in self._job["skip"]:
            return False
        self._sink.count = 0
        self._send(step=step)
        return True

    def _report(self, error: BaseException) -> None:
        kinds = {MemoryError: "memory", _AsksForInput: "input", SyntaxError: "syntax"}
        kind = next((name for cls, name in kinds.items() if isinstance(error, cls)), "error")
        detail = type(error).__name__
        with suppress(Exception):
            detail += f": {str(error)[:300]}"
        error.__traceback__ = None  # which would keep a hog's memory alive
        self._send(trouble=kind, detail=detail * (kind in ("syntax", "error")))

    def _rebound(self, key: str, index: int) -> bool:
        now = [self._shell.user_ns.get(name, ...) for name in self._job["parts"][key]["names"]]
        before = self._bound.get(key, ([...] * len(now), 0))[0]
        if all(new is old for new, old in zip(now, before, strict=True)):
            return False
        self._bound[key] = now, index
        return True

    def _read(self, key: str) -> None:
        from coursekit import set_language
        from coursekit.practice import _reading

        part = self._job["parts"][key]
        if key not in self._bound or not self._begin(f"answer {key} {self._bound[key][1]}"):
            return
        answers = self._bound[key][0]
        set_language(self._job["language"])
        try:
            if part["cases"] is None:
                values = _reading.numbers(part["names"], answers)
            else:
                values = _reading.results(answers[0], part["names"][0], part["cases"])
        except _reading.Unanswered:
            return  # a blank copy of a cell does not undo an answer
        except _reading.Unreadable as reason:
            self._unsettled.add(key)
            self._send(part=key, unreadable=str(reason)[:1000])
        else:
            self._unsettled.discard(key)
            self._send(part=key, values=values)


def _limit(memory: int) -> None:
    if sys.platform != "win32":  # Windows has only the grader's own watch on memory
        import resource

        limits = {
            resource.RLIMIT_AS: memory,
            resource.RLIMIT_FSIZE: 100_000_000,
            resource.RLIMIT_CORE: 0,
        }
        for kind, most in limits.items():
            with suppress(ValueError, OSError):
                resource.setrlimit(kind, (most, most))


def _main() -> None:
    job = json.load(sys.stdin)
    events = os.fdopen(os.dup(1), "w", encoding="ascii")
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    encode = json.JSONEncoder().encode

    def send(**event: object) -> None:
        events.write(encode(event) + "\n")
        events.flush()

    _limit(job["memory"])
    try:
        session = _Session(job, send)
        session.run()
    except Exception as error:
        send(failed=f"{type(error).__name__}: {error}"[:1000])
    os._exit(0)  # without waiting for a student's threads


if __name__ == "__main__":
    _main()
