"""``coursekit grade``: add uploads to the record, run what is new, and write the marks anew."""

import shutil
from collections import Counter, defaultdict
from collections.abc import Callable
from copy import deepcopy
from dataclasses import asdict, dataclass, replace
from datetime import datetime
from pathlib import Path

from coursekit.classroom import _earlier, _edits, _likeness, _notices, _outputs, _times, _worksheet
from coursekit.classroom._assignment import Assignment, Rules
from coursekit.classroom._files import ClassroomError, refuse_to_overwrite
from coursekit.classroom._results_file import RECORD, Results, Store, Upload, read_stored
from coursekit.classroom._runs import Progress, Runs, Work
from coursekit.classroom._sandbox import Sandbox
from coursekit.classroom._sorting import File, sort_files
from coursekit.classroom._standing import Standing
from coursekit.classroom._uploads import receive
from coursekit.classroom._writing import Folder
from coursekit.i18n import gettext as _


@dataclass(frozen=True)
class Options:
    """What the command was given. None keeps what an earlier run was given."""

    submissions: Path | None
    workers: int
    update: bool = False
    overwrite: bool = False
    unconfined: bool = False
    timeout: float | None = None
    lms: str | None = None
    out_of: float | None = None
    worksheet: Path | None = None
    received: datetime | None = None
    due: datetime | None = None
    late_penalty: float | None = None


class Grading:
    """One run of the command."""

    def __init__(
        self,
        assignment: Assignment,
        home: Path,
        out: Folder,
        options: Options,
        say: Callable[[str], None],
    ) -> None:
        self._assignment, self._home, self._out = assignment, home, out
        self._options, self._say = options, say
        self._before = self._earlier_record()
        self._record = self._starting_record()
        self._rules = self._rules_in_force()
        self._store = Store(out.path)
        self._new_batch: int | None = None

    def run(self, progress: Progress) -> _outputs.Outputs:
        # The instructor's files come first: a slip in one must stop us before anything changes.
        edits = _edits.read_edits(self._out.path, self._assignment, self._rules.due)
        given = self._take_in()
        record = self._record
        files = sort_files(record.uploads, self._store.read, self._assignment, record.lms)
        systems = Counter(x.sender.system for x in files if x.sender.system)
        names = ", ".join(name for name, _count in systems.most_common()) or _("none recognised")
        self._say(_("Files: {count}. LMS: {system}.").format(count=len(files), system=names))
        results = self._standings(files, edits)
        worksheet = _worksheet.parse(record.worksheet)
        participants = self._use_worksheet(worksheet, results) if worksheet else None
        code = self._mark(files, results, progress)

        ordered = list(results.values())
        notices = list(_notices.unfinished_business(ordered, participants))
        if strays := _edits.strays(self._out.path):
            message = _("These files were not read, because of their names: {names}")
            notices.append(message.format(names=", ".join(strays)))
        outputs = _outputs.Outputs(
            self._assignment,
            ordered,
            files,
            _likeness.compare(self._assignment, code),
            notices,
            edits.written,
            record.out_of,
            worksheet,
            participants or {},
        )
        self._write(outputs, edits)
        changes = _notices.changes(self._before, ordered, self._new_batch) if self._before else ()
        for line in (*changes, *_notices.passed_over(ordered, given), *notices):
            self._say(line)
        return outputs

    def _earlier_record(self) -> Results | None:
        options, out = self._options, self._out.path
        if options.update and options.overwrite:
            raise ClassroomError(_("Pass either --update or --overwrite, not both."))
        if not (options.update or options.overwrite or self._out.was_finished):
            advice = _(
                "Pass --update to add uploads or apply your changes, or --overwrite to grade "
                "again, or choose another folder."
            )
            refuse_to_overwrite(out, (*reversed(_outputs.NAMES), RECORD), advice)
        can_begin_anew = options.submissions and not options.update
        if not (options.submissions or options.update or options.overwrite):
            raise ClassroomError(
                _("Name the LMS's zip or a folder of submissions, or pass --update.")
            )
        try:
            before = _earlier.read_results(out, self._assignment.students)
        except ClassroomError:
            if can_begin_anew:
                return None
            raise
        if before.assignment != self._assignment.salt:
            has_edits = _edits.read_edits(out, self._assignment, None).adjustments
            if can_begin_anew and not has_edits:
                return None
            message = _("{folder} holds the marks of another assignment: choose another folder")
            raise ClassroomError(message.format(folder=out))
        return before

    def _starting_record(self) -> Results:
        options, before = self._options, self._before
        record = Results(self._assignment.salt)
        if before and options.overwrite and options.submissions:
            record = replace(before, uploads=[], earlier={}, lms=None, confined=True)
        elif before:
            record = deepcopy(before)
        if before and options.overwrite:
            record.round = before.round + 1
        for name in ("timeout", "lms", "out_of", "late_penalty"):
            if getattr(options, name) is not None:
                setattr(record, name, getattr(options, name))
        if record.out_of and not options.out_of and before and not before.digests:  # format 1
            message = _(
                "The earlier grades seem to be out of {top:g}. If that is wrong, run this again "
                "with --out-of."
            )
            self._say(message.format(top=record.out_of))
        if options.due:
            record.due = options.due.isoformat(" ")
        if options.worksheet:
            record.worksheet = _worksheet.read_file(options.worksheet)
        return record

    def _rules_in_force(self) -> Rules:
        rules, record = self._assignment.rules, self._record
        if record.due:
            rules = replace(rules, due=datetime.fromisoformat(record.due))
        if record.late_penalty is not None:
            rules = replace(rules, late_penalty=record.late_penalty)
        if rules.late_penalty and not rules.due:
            raise ClassroomError(_("--late-penalty needs a deadline: give --due too"))
        return rules

    def _take_in(self) -> list[Upload]:
        """Copy the submissions into the record. Return them, old and new."""
        options, uploads = self._options, self._record.uploads
        if options.submissions is None:
            if options.received:
                raise ClassroomError(_("--received needs the submissions that came at that time"))
            return []
        known = {(x.path, x.stored): x for x in uploads}
        earlier = {(x.path, x.stored): x for x in self._before.uploads} if self._before else {}
        # A file that is downloaded again under another path was still sent when it first came.
        times = {x.stored: x.sent for x in reversed(earlier.values()) if x.stored}
        batch = max((x.batch for x in uploads), default=0 if self._record.earlier else -1) + 1
        given = []
        for arrival in receive(options.submissions, skip=[self._out.path, self._home]):
            upload = self._store.add(arrival, batch)
            key = upload.path, upload.stored
            if key not in known:
                upload.sent = earlier[key].sent if key in earlier else times.get(upload.stored, "")
                uploads.append(known.setdefault(key, upload))
                self._new_batch = batch
            given.append(known[key])
        uploads.sort(key=lambda upload: (upload.batch, upload.path))
        if dropped := [x for key, x in earlier.items() if key not in known and x.batch]:
            message = _(
                "Warning: files that --update had added are left out now: {count}. Add them again "
                "with --update. To grade all again, pass --overwrite without submissions."
            )
            self._say(message.format(count=len(dropped)))
        if options.received:
            _times.from_instructor(self._received_now(given), options.received)
        return given

    def _received_now(self, given: list[Upload]) -> list[Upload]:
        """Those of the files just given that --received is about."""
        if self._before is None or self._options.overwrite:
            return given
        seen = {upload.stored for upload in self._before.uploads}
        if self._new_batch is not None:
            return [upload for upload in given if upload.stored not in seen]
        # With nothing new, it corrects the time of an earlier late upload.
        last = max(upload.batch for upload in given)
        first_seen = {upload.stored for upload in self._before.uploads if upload.batch < last}
        return [x for x in given if x.batch == last > 0 and x.stored not in first_seen]

    def _standings(self, files: list[File], edits: _edits.Edits) -> dict[str, Standing]:
        assignment = self._assignment
        results = {x.id: Standing(x, assignment, self._rules) for x in assignment.students}
        for file in files:
            if file.student:
                results[file.student.id].files.append(file)
        for adjustment in edits.adjustments:
            results[adjustment.student].adjustments.append(adjustment)
        for student_id, result in results.items():
            result.extension = edits.extensions.get(student_id)
            if student_id in self._record.earlier:
                result.earlier = _earlier.Earlier(**self._record.earlier[student_id])
        return results

    def _use_worksheet(
        self, worksheet: _worksheet.Worksheet, results: dict[str, Standing]
    ) -> dict[str, str]:
        """Find each student's row and, from a worksheet that was just given, their time."""
        senders = {
            student_id: next((x for x in result.senders if x.system == "moodle"), None)
            for student_id, result in results.items()
        }
        participants = worksheet.participants(senders, self._assignment.students)
        for student_id, number in participants.items() if self._options.worksheet else ():
            result = results[student_id]
            _times.from_worksheet(result, worksheet, number)
            if result.earlier:
                self._record.earlier[student_id] = asdict(result.earlier)
        return participants

    def _mark(
        self, files: list[File], results: dict[str, Standing], progress: Progress
    ) -> dict[str, list[str]]:
        """Mark every sheet. Return each student's code."""
        runs = Runs(self._assignment, self._record, self._out.path)
        works = runs.plan(files)
        if waiting := {work.saved_in: work for work in works if runs.outcome(work) is None}:
            if done := sum(work.saved_in not in waiting for work in works):
                self._say(_("Notebooks that have been run before: {count}.").format(count=done))
            self._run(runs, list(waiting.values()), progress)
        if works and len(runs.faults) == len(works):
            raise ClassroomError(f"{works[0].file.upload.path}: {runs.faults[works[0].saved_in]}")
        code: dict[str, list[str]] = defaultdict(list)
        for work in works:
            assert work.file.student
            result = results[work.file.student.id]
            if work.saved_in in runs.faults:
                result.fault = runs.faults[work.saved_in]
                continue
            sheets = result.practice if work.sitting.is_practice else result.sheets
            sheets.append((work.file, runs.mark(work)))
            if not work.sitting.is_practice:
                code[result.student.id] += runs.notebook(work.file).code
        return code

    def _run(self, runs: Runs, works: list[Work], progress: Progress) -> None:
        options = self._options
        given = [options.submissions] if options.submissions else []
        sandbox = Sandbox(secrets=[self._home, self._out.path, *given])
        if sandbox.is_blocked and not options.unconfined:
            raise ClassroomError(sandbox.obstacle)
        if not sandbox.is_confined:
            self._record.confined = False
            self._say(sandbox.obstacle)
            self._say(
                _(
                    "Warning: the students' code runs unconfined, with your access to files and "
                    "to the network."
                )
            )
        runs.run(works, sandbox, options.workers, progress)

    def _write(self, outputs: _outputs.Outputs, edits: _edits.Edits) -> None:
        out, record, before = self._out, self._record, self._before
        record.title, record.most = self._assignment.title, self._assignment.most
        record.marks = {
            x.student.id: _earlier.mark_record(
                x.student, x.total, x.senders, x.is_present, x.is_final
            )
            for x in outputs.results
        }
        names = (*_outputs.NAMES, RECORD)
        # Earlier outputs are simply replaced, unless the instructor has changed them.
        written = before.digests if before else {}
        keep = [
            name for name, now in _outputs.digests(out.path).items() if written.get(name) != now
        ]
        if self._options.overwrite or (before and read_stored(out.path)["format"] == 1):
            keep = list(names)
        with out.replacing(names, keep=keep) as place:
            outputs.write(place)
            templates = _edits.make_templates(out.path)
            record.digests = edits.digests | templates | _outputs.digests(place)
            (place / RECORD).write_text(record.text(), encoding="utf-8", errors="replace")
        shutil.rmtree(out.path / ".progress", ignore_errors=True)  # as format 1 left it
