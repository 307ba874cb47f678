"""Running notebooks under limits, to learn what their checks were given.

A step that hangs or kills its process costs only itself: the notebook is started again without it.
"""

import threading
from dataclasses import dataclass, field
from typing import Any, Self

from coursekit.classroom._files import ClassroomError
from coursekit.classroom._running_attempt import Answer, Attempt, Interrupted, Step, Trouble
from coursekit.classroom._running_processes import Launcher
from coursekit.classroom._sandbox import Sandbox
from coursekit.i18n import gettext as _

__all__ = ["Answer", "Interrupted", "Outcome", "Runner"]

_STARTS = 3  # tries at starting a worker
_SPARE_LOSSES = 20  # steps that a notebook may lose, beyond two for each part


@dataclass
class Outcome:
    """What running a notebook gave, as plain JSON."""

    # For each part: None, {"values": [...]}, {"text": ...} or {"unreadable": why}.
    answers: dict[str, list[Answer]] = field(default_factory=dict)
    checked: dict[str, int] = field(default_factory=dict)  # the cell of the check that counts
    troubles: list[Trouble] = field(default_factory=list)  # kind, cell, exercise and detail


@dataclass
class _Losses:
    """The steps that are left out, and what their cells gave before they were lost."""

    steps: list[Step] = field(default_factory=list)
    troubles: list[Trouble] = field(default_factory=list)
    checks: dict[str, tuple[int, list[Answer]]] = field(default_factory=dict)

    def add(self, step: Step, kind: str, attempt: Attempt) -> None:
        self.steps.append(step)
        self.troubles.append(step.trouble(kind))
        if not step.exercise:
            self.checks |= {key: x for key, x in attempt.checks.items() if x[0] == step.cell}

    def orders(self) -> dict[str, Any]:
        return {
            "lost_cells": [step.cell for step in self.steps if not step.exercise],
            "lost_readings": [step for step in self.steps if step.exercise],
        }


class Runner:
    """`timeout` is the seconds for a cell, or for reading an answer. Threads may share a runner."""

    def __init__(self, sandbox: Sandbox, timeout: float) -> None:
        self.sandbox, self.timeout = sandbox, timeout
        self._launcher = Launcher(sandbox)
        self._stop = threading.Event()
        self._calls = 0
        self._change = threading.Condition()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_error: object) -> None:
        self.stop()
        with self._change:
            self._change.wait_for(lambda: self._calls == 0)
        self._launcher.close()

    def stop(self) -> None:
        """Make every call of `run`, now or later, raise Interrupted."""
        self._stop.set()

    def run(self, job: dict[str, Any]) -> Outcome:
        """Run a notebook. A fault of the machine or of the grader raises ClassroomError."""
        with self._change:
            self._calls += 1
        try:
            return self._run(job | {"is_confined": self.sandbox.is_confined, "unchecked": []})
        finally:
            with self._change:
                self._calls -= 1
                self._change.notify_all()

    def _run(self, job: dict[str, Any]) -> Outcome:
        losses = _Losses()
        attempt = self._run_through(job, losses)
        outcome = Outcome(troubles=[*losses.troubles, *attempt.troubles])
        for key in job["exercises"]:
            checks = [found[key] for found in (attempt.checks, losses.checks) if key in found]
            if checks:
                outcome.checked[key], outcome.answers[key] = max(checks, key=lambda x: x[0])
        if unchecked := [key for key in job["exercises"] if key not in outcome.checked]:
            self._fall_back(job | {"unchecked": unchecked}, losses, outcome)
        outcome.troubles.sort(key=lambda trouble: trouble["cell"])
        return outcome

    def _fall_back(self, job: dict[str, Any], losses: _Losses, outcome: Outcome) -> None:
        """Take the answers of unchecked exercises from their names.

        That needs a run of its own, since trying a function could change what a check is given.
        """
        ends = [one["cell"] for one in outcome.troubles if one["kind"] == "unfinished"]
        losses = _Losses(steps=losses.steps)
        attempt = self._run_through(
            job | {"cells": job["cells"][: min(ends, default=None)]}, losses
        )
        for key in job["unchecked"]:
            parts = range(len(job["exercises"][key]))
            outcome.answers[key] = [attempt.named.get((key, part)) for part in parts]
        outcome.troubles += losses.troubles

    def _run_through(self, job: dict[str, Any], losses: _Losses) -> Attempt:
        """Start the notebook as often as it takes, and return the last attempt."""
        parts = sum(map(len, job["exercises"].values()))
        allowance = (2 * parts + 2) * (self.timeout + 5)  # time for every part to hang twice
        suspects: set[Step] = set()
        while True:
            attempt, ending = self._attempt(job | losses.orders(), allowance)
            if ending == "done":
                return attempt
            step = attempt.step
            assert step is not None
            # A signal from outside looks the same, but does not come twice at one place.
            is_doubtful = ending in ("crash", "suspended") and step not in suspects
            if is_doubtful and len(suspects) < 2 * (parts + _SPARE_LOSSES):
                suspects.add(step)
                continue
            if ending in ("timeout", "suspended"):
                ending, allowance = "timeout", allowance - self.timeout
            is_hopeless = step in losses.steps or len(losses.steps) >= 2 * parts + _SPARE_LOSSES
            if ending != "unfinished":
                losses.add(step, ending, attempt)
            if ending == "unfinished" or is_hopeless or allowance <= 0:
                losses.troubles.append(Step(step.cell).trouble("unfinished"))
                return attempt

    def _attempt(self, job: dict[str, Any], allowance: float) -> tuple[Attempt, str]:
        """An attempt that got as far as the student's code, and how it ended."""
        for _start in range(_STARTS):
            if self._stop.is_set():
                raise Interrupted
            attempt = Attempt(job, self.timeout, allowance)
            try:
                with self._launcher.worker(job) as worker:
                    ending = attempt.follow(worker, self._stop)
            except (OSError, RuntimeError) as error:  # no more processes, threads or pipes
                reason = str(error)
                continue
            if ending == "failed":
                message = _("a notebook could not be run, through no fault of its own: {reason}")
                raise ClassroomError(message.format(reason=attempt.detail))
            if ending == "done" or attempt.step is not None:
                return attempt, ending
            reason = attempt.detail or ending
            if worker.is_forked:
                self._launcher.can_fork = False  # this kernel may refuse the namespaces
            elif ending == "timeout":
                break
        message = _("cannot start a process to run the notebooks in: {reason}")
        raise ClassroomError(message.format(reason=reason))
