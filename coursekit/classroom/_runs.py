"""Running and marking a class's notebooks. Each run is kept, so none is made twice."""

import base64
import json
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from coursekit.classroom import _marking
from coursekit.classroom._assignment import Assignment
from coursekit.classroom._files import ClassroomError
from coursekit.classroom._marking import Marked, Sitting
from coursekit.classroom._reasons import speaking
from coursekit.classroom._results_file import Results, Store, digest
from coursekit.classroom._running import Outcome, Runner
from coursekit.classroom._sandbox import Sandbox
from coursekit.classroom._sorting import GRADED, File
from coursekit.classroom._standing import language_of
from coursekit.classroom._submission import Notebook, read_notebook
from coursekit.classroom._writing import write_whole

RUNS = "runs"
_MOST_COMPANION_BYTES = 50_000_000
Progress = Callable[[list[Any]], Iterable[Any]]


@dataclass(frozen=True)
class Work:
    """A notebook to mark."""

    file: File
    sitting: Sitting
    language: str
    saved_in: Path  # its run


class Runs:
    def __init__(self, assignment: Assignment, record: Results, folder: Path) -> None:
        self._assignment, self._record = assignment, record
        self._store, self._folder = Store(folder), folder / RUNS
        self.faults: dict[Path, str] = {}  # of the machine or of the grader, by a run's path

    def plan(self, files: list[File]) -> list[Work]:
        """The sheets that count, and the practice sheet of a student who has none."""
        has_sheet = {file.student.id for file in files if file.student and file.fate == GRADED}
        works = []
        for file in files:
            if not file.student:
                continue
            language = language_of(file, file.student)
            if file.fate == GRADED and file.paper:
                sitting = _marking.assigned(self._assignment, file.student, file.paper, language)
            elif file.practice and file.student.id not in has_sheet:
                sitting = _marking.practice(self._assignment, *file.practice, language)
            else:
                continue
            if sitting.tasks:
                works.append(Work(file, sitting, language, self._path(file, sitting, language)))
        return works

    def _path(self, file: File, sitting: Sitting, language: str) -> Path:
        """By who sent what, so that a mended hint or a newer coursekit runs nothing again."""
        assert file.student
        asked = _marking.job(sitting, [], {}, language)["exercises"]
        beside = {name: upload.stored for name, upload in file.companions.items()}
        key = [self._record.assignment, self._record.round, file.student.id, file.upload.stored]
        return self._folder / f"{digest(json.dumps([*key, beside, asked]).encode())}.json"

    def outcome(self, work: Work) -> Outcome | None:
        """The kept run, unless it ran out of time and there is more time now."""
        with suppress(OSError, ValueError, TypeError, LookupError):
            stored = json.loads(work.saved_in.read_bytes())
            outcome = Outcome(**stored["outcome"])
            timed_out = any(x["kind"] in ("timeout", "unfinished") for x in outcome.troubles)
            if not (timed_out and stored["timeout"] < self._record.timeout):
                return outcome
        return None

    def run(self, works: list[Work], sandbox: Sandbox, workers: int, progress: Progress) -> None:
        with Runner(sandbox, self._record.timeout) as runner:
            pool = ThreadPoolExecutor(workers)
            try:
                for running in progress([pool.submit(self._run_one, x, runner) for x in works]):
                    # Waiting in short spells lets Ctrl+C through on Windows.
                    while not running.done():
                        with suppress(TimeoutError):
                            running.exception(timeout=0.5)
                    running.result()
            finally:
                runner.stop()
                pool.shutdown(cancel_futures=True)

    def _run_one(self, work: Work, runner: Runner) -> None:
        code, files = self.notebook(work.file).code, dict(self._companions(work.file))
        try:
            outcome = runner.run(_marking.job(work.sitting, code, files, work.language))
        except ClassroomError as error:  # one notebook must not hold up the class's marks
            self.faults[work.saved_in] = str(error)
            return
        stored = {"timeout": self._record.timeout, "outcome": asdict(outcome)}
        write_whole(work.saved_in, json.dumps(stored).encode())

    def _companions(self, file: File) -> Iterator[tuple[str, str]]:
        room = _MOST_COMPANION_BYTES
        for name in sorted(file.companions, key=lambda name: not name.endswith(".py")):
            content = self._store.read(file.companions[name])
            if len(content) <= room:
                room -= len(content)
                yield name, base64.b64encode(content).decode()

    def notebook(self, file: File) -> Notebook:
        return read_notebook(self._store.read(file.upload), file.upload.path)

    def mark(self, work: Work) -> Marked:
        """Judged here, outside the student's process, and in one thread: the language is global."""
        outcome = self.outcome(work)
        assert outcome
        with speaking(work.language):
            return _marking.mark(work.sitting, self.notebook(work.file), outcome)
