"""Running a submission under limits. A step that hangs or kills its process costs only itself:
the notebook is started again without that step.
"""

import json
import math
import os
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from queue import Empty, Queue
from typing import IO, Any

import psutil

from coursekit.classroom._files import ClassroomError
from coursekit.classroom._sandbox import Sandbox
from coursekit.i18n import gettext as _

MEMORY = 2_000_000_000  # bytes
_MOST_PROCESSES, _MOST_EVENTS, _LONGEST_EVENT, _MOST_TROUBLES = 30, 50_000, 100_000, 200
_START_UP, _GLANCE = 120.0, 0.2  # s
_REPORTED = ("flood", "memory", "input", "syntax", "error")


class Interrupted(Exception):
    pass


@dataclass
class Outcome:
    """What running a notebook gave."""

    answers: dict[str, list[float] | str] = field(
        default_factory=dict
    )  # or why they are not numbers
    troubles: dict[str, str] = field(default_factory=dict)  # details, by "kind step"


@dataclass(frozen=True)
class Runner:
    sandbox: Sandbox
    timeout: float  # s, for a cell or for reading an answer
    stop: threading.Event

    def run(self, job: dict[str, Any], allowance: float) -> Outcome:
        """`allowance` is the seconds for the whole notebook, with its restarts."""
        outcome, skip = Outcome(), list[str]()
        deadline = time.monotonic() + allowance
        while ended := self._attempt(job | {"skip": skip, "memory": MEMORY}, outcome, deadline):
            kind, step = ended
            outcome.troubles[f"{kind} {step}"] = ""
            if step in skip or time.monotonic() > deadline:
                outcome.troubles[f"unfinished {step}"] = ""
                break
            skip.append(step)
        return outcome

    def _attempt(
        self, job: dict[str, Any], outcome: Outcome, deadline: float
    ) -> tuple[str, str] | None:
        """None if the notebook ran to its end; otherwise what stopped it, and in which step."""
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
            process = self.sandbox.start(scratch)
            try:
                return self._follow(process, job, outcome, deadline)
            finally:
                _end(process)

    def _follow(
        self,
        process: "subprocess.Popen[bytes]",
        job: dict[str, Any],
        outcome: Outcome,
        deadline: float,
    ) -> tuple[str, str] | None:
        events: Queue[dict[str, Any] | None] = Queue()
        threading.Thread(target=_talk, args=(process, job, events), daemon=True).start()
        step, limit, glanced = "", time.monotonic() + _START_UP, time.monotonic()
        while True:
            if self.stop.is_set():
                raise Interrupted
            try:
                event = events.get(timeout=_GLANCE)
            except Empty:
                event = {}
            now = time.monotonic()
            if not step and (event is None or "failed" in event or now > limit):
                message = _("cannot start a process to run the notebooks in: {reason}")
                raise ClassroomError(
                    message.format(reason=(event or {}).get("failed", process.poll()))
                )
            if event is None or "failed" in event:
                return "crash", step
            if "done" in event:
                return None
            if isinstance(event.get("step"), str):
                step, limit = (
                    event["step"][:200] or "?",
                    min(now + self.timeout, deadline + self.timeout),
                )
            elif now > limit and events.empty():
                return "timeout", step
            _note(event, step, job, outcome)
            if now - glanced > _GLANCE:
                glanced = now
                if step and _is_greedy(process):
                    return "memory", step


def _talk(process: "subprocess.Popen[bytes]", job: dict[str, Any], events: "Queue[Any]") -> None:
    assert process.stdin and process.stdout
    with suppress(OSError, ValueError, RecursionError), process.stdout:
        with process.stdin:
            process.stdin.write(json.dumps(job).encode())
        for event in _events(process.stdout):
            events.put(event)
    events.put(None)


def _events(stream: IO[bytes]) -> Iterator[dict[str, Any]]:
    for _count in range(_MOST_EVENTS):
        event = json.loads(stream.readline(_LONGEST_EVENT))
        if not isinstance(event, dict):
            return
        yield event


def _note(event: dict[str, Any], step: str, job: dict[str, Any], outcome: Outcome) -> None:
    """Take from an event only what has the right shape."""
    if event.get("trouble") in _REPORTED and len(outcome.troubles) < _MOST_TROUBLES:
        outcome.troubles[f"{event['trouble']} {step}"] = _plain(event.get("detail"))
    if isinstance(key := event.get("part"), str) and (part := job["parts"].get(key)):
        values, count = event.get("values"), len(part["cases"] or part["names"])
        is_list = isinstance(values, list) and len(values) == count
        if is_list and all(isinstance(x, float) and math.isfinite(x) for x in event["values"]):
            outcome.answers[key] = event["values"]
        else:
            outcome.answers[key] = _plain(event.get("unreadable"))


def _plain(text: object) -> str:
    return str(text)[:1000].encode(errors="replace").decode()


def _is_greedy(process: "subprocess.Popen[bytes]") -> bool:
    try:
        family = [psutil.Process(process.pid)]
        family += family[0].children(recursive=True)
        return len(family) > _MOST_PROCESSES or sum(p.memory_info().rss for p in family) > MEMORY
    except psutil.Error:
        return False


def _end(process: "subprocess.Popen[bytes]") -> None:
    """End a worker, and whatever it started."""
    family = []
    with suppress(psutil.Error):
        family = psutil.Process(process.pid).children(recursive=True)
    if sys.platform != "win32" and process.returncode is None:
        with suppress(OSError):
            os.killpg(process.pid, signal.SIGKILL)
    process.kill()
    for member in family:
        with suppress(psutil.Error):
            member.kill()
    process.wait()
