"""``coursekit assign``: a sheet for each student, one for the class, and the record of them."""

import secrets
import shutil
import tempfile
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from coursekit.classroom import _handout, _sets
from coursekit.classroom._assignment import OWN_SETS, RECORD, Assignment, label
from coursekit.classroom._files import file_name, refuse_to_overwrite, set_aside
from coursekit.classroom._roster import Student
from coursekit.classroom._tabular import write_csv
from coursekit.i18n import gettext as _
from coursekit.practice import Function, Number, Pick
from coursekit.practice._assigned import canonical
from coursekit.practice._parts import Draw, Part
from coursekit.practice._reading import describe_call

STUDENTS, CLASS, ANSWERS = "students", "class", "answers.csv"
_SHARED = (CLASS, ANSWERS, RECORD)  # the record last: it says that the rest is there
Progress = Callable[[list[Student]], Iterable[Student]]


def new(title: str, sets: str, language: str, checks: bool) -> Assignment:
    return Assignment(title, secrets.token_hex(16), language, checks, _sets.choose(sets))


def assign(
    assignment: Assignment,
    students: list[Student],
    folder: Path,
    progress: Progress,
    *,
    overwrite: bool,
) -> Path | None:
    """Write a new assignment. Returns where an earlier one was moved to, if there was one."""
    everything = (STUDENTS, OWN_SETS, *_SHARED)
    advice = _(
        "Choose another folder, or pass --add for late students, or --overwrite to begin again "
        "with other numbers."
    )
    refuse_to_overwrite(folder, () if overwrite else everything, advice)
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=".partial-", dir=folder) as scratch:
        _write(assignment, students, Path(scratch), progress)
        for item in assignment.sets:
            if item.source:
                (Path(scratch) / OWN_SETS).mkdir(exist_ok=True)
                shutil.copyfile(item.source, Path(scratch) / OWN_SETS / item.source.name)
        aside = set_aside(folder, everything)
        for name in everything:
            if (Path(scratch) / name).exists():
                (Path(scratch) / name).rename(folder / name)
    return aside


def add(assignment: Assignment, students: list[Student], folder: Path, progress: Progress) -> int:
    """Give sheets to those who have none yet, and return how many they are."""
    known = {canonical(student.id) for student in assignment.students}
    late = [student for student in students if canonical(student.id) not in known]
    if late:
        names = [f"{STUDENTS}/{file_name(student.id)}" for student in late]
        refuse_to_overwrite(folder, names, _("Move it away first."))
        with tempfile.TemporaryDirectory(prefix=".partial-", dir=folder) as scratch:
            _write(assignment, late, Path(scratch), progress)
            set_aside(folder, _SHARED)
            (folder / STUDENTS).mkdir(exist_ok=True)
            for name in (*names, *_SHARED):
                (Path(scratch) / name).rename(folder / name)
    return len(late)


def _write(
    assignment: Assignment, students: list[Student], folder: Path, progress: Progress
) -> None:
    def write(place: Path, student: Student | None, language: str) -> None:
        place.mkdir(parents=True)
        for item in assignment.sets:
            text = _handout.notebook(assignment, item, student, language)
            (place / assignment.sheet_name(item)).write_text(text, encoding="utf-8")

    for student in progress(students):
        try:
            assignment.enrol(student)
        except Exception as error:
            raise _blame(assignment, error) from None
        write(folder / STUDENTS / file_name(student.id), student, student.language)
    for language in {student.language for student in assignment.students}:
        write(folder / CLASS / language, None, language)
    write_csv(folder / ANSWERS, _answers(assignment), "utf-8-sig")
    assignment.save(folder)


def _blame(assignment: Assignment, error: Exception) -> Exception:
    """A draw can fail only in an instructor's own file; anything else is a fault of ours."""
    faults = [_sets.fault(item.source, error) for item in assignment.sets if item.source]
    return max(faults, key=lambda fault: len(str(fault)), default=error)


def _answers(assignment: Assignment) -> Iterator[tuple[object, ...]]:
    yield "id", "name", "exercise", "givens", "answer", "value", "unit"
    for student in assignment.students:
        for item in assignment.sets:
            for exercise in item.exercises:
                draw = assignment.draw(student, item, exercise)
                givens = ", ".join(f"{name} = {x:.10g}" for name, x in draw.givens._values.items())
                for part in exercise.parts:
                    for answer in _right(part, draw):
                        yield student.id, student.name, label(item, exercise), givens, *answer


def _right(part: Part, draw: Draw) -> list[tuple[str, object, str]]:
    if isinstance(part, Number):
        return [(part.name, float(f"{part.right(draw.givens):.5g}"), part.unit)]
    if isinstance(part, Pick):
        return [(part.name, part.right, "")]
    if isinstance(part, Function):
        case = part.cases(draw)[0]
        return [(describe_call(part.name, case), float(f"{part.right(*case):.5g}"), "")]
    return [(", ".join(part.variables), _("any that meet the requirements"), "")]
