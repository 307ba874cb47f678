"""Each student's result: what their sheets earned, what the instructor changed, and lateness."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime, timedelta

from coursekit.classroom._adjustments import Adjustment, Extension
from coursekit.classroom._assignment import Assignment, Rules
from coursekit.classroom._earlier import Earlier
from coursekit.classroom._lms import Sender
from coursekit.classroom._marking import TROUBLES, Marked
from coursekit.classroom._results_file import Upload
from coursekit.classroom._roster import Student
from coursekit.classroom._sorting import COMPANION, GRADED, SUPERSEDED, File
from coursekit.i18n import N_, gettext

ABSENT, OTHER_ID, TO_MARK = N_("absent"), N_("id mismatch"), N_("written answer to mark")
ADJUSTED, EXTENDED, LATE = N_("adjusted"), N_("extension"), N_("late")
Flag = tuple[str, str]  # a word that is marked for translation, and what it is about
_USED = (GRADED, SUPERSEDED, COMPANION)


def language_of(file: File, student: Student) -> str:
    """A student who took the other language's sheet is answered in that language."""
    return file.language or student.language


@dataclass
class Standing:
    student: Student
    assignment: Assignment
    rules: Rules
    files: list[File] = field(default_factory=list)
    sheets: list[tuple[File, Marked]] = field(default_factory=list)
    practice: list[tuple[File, Marked]] = field(default_factory=list)  # handed in by mistake
    adjustments: list[Adjustment] = field(default_factory=list)
    extension: Extension | None = None
    earlier: Earlier | None = None
    fault: str = ""  # of the machine or of the grader, which kept a sheet from being run

    @property
    def counted(self) -> list[tuple[File, Marked]]:
        """A classmate's sheet earns nothing."""
        return [(file, marked) for file, marked in self.sheets if not file.is_anothers]

    @property
    def automatic(self) -> dict[str, float]:
        points = dict(self.earlier.points) if self.earlier else {}
        for _file, marked in self.counted:
            points |= marked.points
        return points

    @property
    def adjusted(self) -> dict[str, float]:
        return {x.exercise: x.points for x in self.adjustments if x.points is not None}

    @property
    def points(self) -> dict[str, float]:
        return self.automatic | self.adjusted

    @property
    def to_mark(self) -> list[str]:
        """The exercises with a written answer that waits for the instructor."""
        written = [label for _file, marked in self.counted for label in marked.texts]
        tasks = self.assignment.tasks
        return [x for x in written if x not in self.adjusted and tasks[x].exercise.points]

    @property
    def is_disputed(self) -> bool:
        return any(file.is_disputed for file, _marked in self.counted)

    @property
    def uploads(self) -> list[Upload]:
        """The files that the mark rests on."""
        return [
            x for file, _marked in self.counted for x in (file.upload, *file.companions.values())
        ]

    @property
    def is_final(self) -> bool:
        is_marked_by_hand = self.adjusted.keys() == self.assignment.tasks.keys()
        return is_marked_by_hand or not (self.to_mark or self.fault or self.is_disputed)

    @property
    def is_present(self) -> bool:
        """Only those who are get a grade in an import: what absence costs is not ours to say."""
        return bool(self.files or self.earlier or self.adjusted)

    @property
    def due(self) -> datetime | None:
        return self.extension.due if self.extension and self.extension.due else self.rules.due

    @property
    def sent(self) -> datetime | None:
        if self.extension and self.extension.submitted:
            return self.extension.submitted
        times = [upload.sent for upload in self.uploads if upload.sent]
        times += [self.earlier.sent] if self.earlier and self.earlier.sent else []
        return datetime.fromisoformat(max(times)) if times else None

    @property
    def days_late(self) -> int:
        """Each day that has begun. The deadline's own minute is still in time."""
        if not (self.due and self.sent):
            return 0
        delay = self.sent.replace(second=0, microsecond=0) - self.due
        return max(0, math.ceil(delay / timedelta(days=1)))

    @property
    def penalty_percent(self) -> float:
        return min(100.0, self.days_late * self.rules.late_penalty)

    @property
    def penalty(self) -> float:
        return round(sum(self.points.values()) * self.penalty_percent / 100, 2)

    @property
    def total(self) -> float:
        return round(float(sum(self.points.values())) - self.penalty, 2)

    def grade(self, top: float | None) -> float:
        """The total on another scale, and never above its top."""
        top = top or self.assignment.most
        return min(top, round(self.total * top / (self.assignment.most or 1), 2))

    @property
    def language(self) -> str:
        if self.sheets:
            return language_of(self.sheets[0][0], self.student)
        return self.student.language

    @property
    def senders(self) -> list[Sender]:
        """Who the LMS says sent this student's work, the most trusted first."""
        files = [file for file in self.files if file.sender.is_certain or file.fate in _USED]
        files = [file for file in files if not file.is_disputed]
        files.sort(key=lambda x: (x.sender.is_certain, x.fate == GRADED, x.upload.batch))
        earlier = self.earlier.senders if self.earlier else []
        return [file.sender for file in reversed(files)] + earlier

    @property
    def flags(self) -> list[Flag]:
        return [*self._about_the_work(), *self._about_time(), *self._about_the_instructor()]

    @property
    def needs_a_look(self) -> bool:
        settled = (GRADED, ADJUSTED, EXTENDED)
        return any(word not in settled for word, _subject in self.flags)

    def status(self, language: str = "en") -> str:
        about: dict[str, dict[str, None]] = defaultdict(dict)
        for word, subject in self.flags:
            about[gettext(word, language)][subject] = None
        parts = (f"{word}: {' '.join(x)}" if any(x) else word for word, x in about.items())
        # In Greek a semicolon is a question mark.
        return ("; " if language == "en" else " · ").join(parts)

    def _about_the_work(self) -> Iterator[Flag]:
        if not self.files:
            yield from self.earlier.flags if self.earlier else [(ABSENT, "")]
            return
        if self.fault:
            yield N_("not run"), ""
        if self.counted or self.earlier:
            yield GRADED, ""
        for file, marked in self.sheets:
            yield from self._about_a_sheet(file, marked)
        handed_in = [file.paper for file, _marked in self.sheets]
        unused = [file.fate for file in self.files if file.fate not in _USED]
        missing = [paper.name for paper in self.assignment.papers if paper not in handed_in]
        if missing:
            yield from ((fate, "") for fate in unused)
        elif unused:
            yield N_("other files not graded"), ""
        if self.earlier:
            missing = [name for name in missing if not self.earlier.has_marked(name)]
        if handed_in:
            yield from ((N_("missing"), name) for name in missing)
        if any(file.fate == SUPERSEDED for file in self.files):
            yield N_("several uploads"), ""

    def _about_a_sheet(self, file: File, marked: Marked) -> Iterator[Flag]:
        name = file.paper.name if file.paper and not self.assignment.one_sheet else ""
        if file.is_anothers or len(file.ids) > len(file.owners):
            yield from ((OTHER_ID, text) for text in file.ids if text != self.student.id)
        if file.is_disputed:
            yield N_("several senders"), ""
        if not file.sender.is_certain:
            yield N_("check the sender"), file.sender.name if file.sender.system else ""
        statuses = {item.status for verdicts in marked.verdicts.values() for item in verdicts}
        if statuses == {"unanswered"} and not marked.troubles:
            yield N_("empty"), name
        first: dict[str, str] = {}
        for trouble in marked.troubles:
            # A check that fails after its answer's cell did is no news.
            is_first = first.setdefault(trouble.exercise, trouble.kind) == trouble.kind
            if is_first or trouble.kind != "error":
                yield TROUBLES[trouble.kind][0], trouble.exercise or name
        yield from ((N_("no check ran"), label) for label in marked.unchecked)
        yield from ((N_("not judged"), label) for label in marked.unjudged)
        if marked.saved or marked.saved_total is not None:
            yield from ((N_("saved output differs"), label) for label in marked.saved or [""])

    def _about_time(self) -> Iterator[Flag]:
        files = [file for file, _marked in self.counted]
        is_extended = bool(self.extension and self.extension.due)
        if is_extended:
            yield EXTENDED, ""
        if self.days_late:
            yield LATE, f"−{self.penalty_percent:g} %" if self.penalty_percent else ""
        elif not is_extended:
            is_said_late = any(file.sender.is_late for file in files)
            if is_said_late and not (self.sent and self.due):
                yield LATE, ""
            came_later = any(upload.batch and not upload.sent for upload in self.uploads)
            may_be_late = (is_said_late and not self.sent) or (came_later and not self._is_timed)
            if may_be_late and self.rules.late_penalty:
                yield N_("time unknown"), ""

    @property
    def _is_timed(self) -> bool:
        return bool(self.extension and self.extension.submitted)

    def _about_the_instructor(self) -> Iterator[Flag]:
        yield from ((ADJUSTED, label) for label in self.adjusted)
        yield from ((TO_MARK, label) for label in self.to_mark)
