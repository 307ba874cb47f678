"""One run of a notebook from its top: following a worker's events until it ends or must be ended.

A student's code can write events too, so only what has the right shape is taken from them.
"""

import io
import json
import math
import os
import threading
from contextlib import suppress
from queue import Empty, Full, Queue
from typing import Any, NamedTuple

from coursekit.classroom._running_processes import Worker
from coursekit.classroom._running_watch import GLANCE, Watch
from coursekit.classroom._worker_limits import LONGEST_TEXT

Answer = dict[str, Any] | None
Trouble = dict[str, Any]

_START_UP = 120.0  # s
_LONGEST_EVENT, _MOST_TROUBLES = 2_000_000, 200
_REPORTED = ("flood", "memory", "input", "syntax", "error")


class Interrupted(Exception):
    """The runner was stopped."""


class Step(NamedTuple):
    """A cell or, with an exercise, one reading of one of its parts during that cell."""

    cell: int
    exercise: str = ""
    part: int = 0
    turn: int = 0

    def trouble(self, kind: str, detail: str = "") -> Trouble:
        return {"kind": kind, "cell": self.cell, "exercise": self.exercise, "detail": detail}


class Attempt:
    def __init__(self, job: dict[str, Any], timeout: float, allowance: float) -> None:
        self._job, self._timeout, self._allowance = job, timeout, allowance
        self.checks: dict[str, tuple[int, list[Answer]]] = {}  # the last of each, with its cell
        self.named: dict[tuple[str, int], Answer] = {}  # by exercise and part
        self.troubles: list[Trouble] = []
        self.step: Step | None = None  # None until the first cell
        self.detail = ""  # why the worker failed
        self._seconds = self._cell_seconds = self._reading_seconds = 0.0

    def follow(self, worker: Worker, stop: threading.Event) -> str:
        """Return how it ended: "done", "failed", "suspended", or a kind of trouble."""
        events: Queue[dict[str, Any]] = Queue(100)
        is_over = threading.Event()
        # The thread gets its own descriptor, which cannot be closed and reused under it.
        jobs = os.dup(worker.jobs.fileno())
        threading.Thread(target=_give, args=(jobs, self._job), daemon=True).start()
        threading.Thread(target=_hear, args=(worker.events, events, is_over), daemon=True).start()
        watch, ending = Watch(worker.root, worker.overhead), ""
        try:
            while not ending and not stop.is_set():
                with suppress(Empty):
                    ending = self._take(events.get(timeout=GLANCE))
                if not ending and watch.is_due:
                    ending = self._look(watch)
        finally:
            is_over.set()
        if stop.is_set():
            raise Interrupted
        worker.has_ended = ending in ("done", "crash")
        return ending

    def _look(self, watch: Watch) -> str:
        seconds = watch.glance()
        self._seconds += seconds
        if self.step is None:
            return "timeout" if self._seconds > _START_UP else ""
        if self.step.exercise:
            self._reading_seconds += seconds
        else:
            self._cell_seconds += seconds
        if excess := watch.excess():
            return excess
        if (self._reading_seconds if self.step.exercise else self._cell_seconds) > self._timeout:
            return "suspended" if watch.is_suspended() else "timeout"
        return "unfinished" if self._seconds > self._allowance else ""

    def _take(self, event: dict[str, Any]) -> str:
        """Note an event, and return the ending that it brings, if any."""
        match event:
            case {"event": "done" | "crash" as ending}:
                return str(ending)
            case {"event": "failed", "detail": detail}:
                self.detail = _plain(detail)
                return "failed"
            case {"event": "exceeded", "kind": "memory" | "processes" as kind}:
                return str(kind)
            case {"event": "noise", "detail": detail} if self.step is None:
                self.detail = _plain(detail)
            case {"event": "cell", "cell": int(cell)} if self._is_later(cell):
                if self.step is None:
                    self._seconds = 0.0  # starting up is not the notebook's doing
                self.step, self._cell_seconds, self._reading_seconds = Step(cell), 0.0, 0.0
            case _ if self.step is not None:
                return self._take_within(self.step, event)
        return ""

    def _take_within(self, step: Step, event: dict[str, Any]) -> str:
        match event:
            case {"event": "reading", "exercise": str(key), "part": int(part), "turn": int(turn)}:
                if self._has(key, part):
                    self.step = Step(step.cell, key, part, turn)
            case {"event": "read"}:
                # Repeats count for the cell as well, or an endless loop of checks would not.
                if step.turn > 0:
                    self._cell_seconds += self._reading_seconds
                self.step, self._reading_seconds = Step(step.cell), 0.0
                if self._cell_seconds > self._timeout:
                    return "timeout"
            case {"event": "check", "exercise": str(key), "answers": list(answers)}:
                parts = self._job["exercises"].get(key)
                if parts is not None and len(parts) == len(answers):
                    self.checks[key] = step.cell, list(map(_answer, parts, answers))
            case {"event": "name", "exercise": str(key), "part": int(part), "answer": answer}:
                if self._has(key, part):
                    self.named[key, part] = _answer(self._job["exercises"][key][part], answer)
            case {"event": "trouble", "kind": str(kind)}:
                if kind in _REPORTED and len(self.troubles) < _MOST_TROUBLES:
                    self.troubles.append(step.trouble(kind, _plain(event.get("detail", ""))))
        return ""

    def _is_later(self, cell: int) -> bool:
        return (self.step.cell if self.step else -1) < cell < len(self._job["cells"])

    def _has(self, key: str, part: int) -> bool:
        return 0 <= part < len(self._job["exercises"].get(key, ()))


def _answer(part: dict[str, Any], answer: object) -> Answer:
    count = len(part["names"] if part["cases"] is None else part["cases"])
    match answer:
        case {"text": str(text)} if part["is_text"]:
            return {"text": _plain(text, LONGEST_TEXT)}
        case {"values": list(values)} if not part["is_text"] and len(values) == count:
            if all(isinstance(value, float) and math.isfinite(value) for value in values):
                return {"values": values}
        case {"unreadable": str(message)}:
            return {"unreadable": _plain(message)}
    return None


def _plain(text: object, most: int = 1000) -> str:
    """Text that can be written as UTF-8."""
    return text[:most].encode(errors="replace").decode() if isinstance(text, str) else ""


def _give(descriptor: int, job: dict[str, Any]) -> None:
    # If the worker has gone, its events will show it.
    with suppress(OSError), os.fdopen(descriptor, "wb") as stream:
        stream.write(json.dumps(job).encode() + b"\n")


def _hear(stream: Any, events: "Queue[dict[str, Any]]", is_over: threading.Event) -> None:
    def put(event: dict[str, Any]) -> None:
        while not is_over.is_set():
            with suppress(Full):
                return events.put(event, timeout=GLANCE)

    with suppress(OSError), io.BufferedReader(stream) as lines:
        while line := lines.readline(_LONGEST_EVENT):
            if line.strip():
                put(_event(line))
    put({"event": "crash"})


def _event(line: bytes) -> dict[str, Any]:
    with suppress(ValueError, RecursionError):
        if isinstance(event := json.loads(line), dict):
            return event
    # Such as the last words of a Python that could not start.
    return {"event": "noise", "detail": line.decode(errors="replace").strip()}
