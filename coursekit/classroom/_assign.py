"""``coursekit assign``: a sheet for each student, one for the class, and the record of them."""

import shutil
import zipfile
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from pathlib import Path

from coursekit.classroom import _assignment_file, _handout, _sets
from coursekit.classroom._assignment import Assignment
from coursekit.classroom._assignment_file import OWN_SETS, RECORD
from coursekit.classroom._files import file_name, refuse_to_overwrite
from coursekit.classroom._ids import Ids
from coursekit.classroom._roster import Student
from coursekit.classroom._tabular import write_csv
from coursekit.classroom._writing import Folder
from coursekit.i18n import gettext as _
from coursekit.practice import Function, Number, Pick, Written
from coursekit.practice._parts import Draw, Part
from coursekit.practice._reading import describe_call

STUDENTS, CLASS, ANSWERS = "students", "class", "answers.csv"
_SHARED = (CLASS, ANSWERS, RECORD)
Progress = Callable[[list[Student]], Iterable[Student]]


def assign(
    assignment: Assignment,
    students: list[Student],
    folder: Folder,
    progress: Progress,
    *,
    overwrite: bool,
) -> None:
    """Write a new assignment."""
    everything = (STUDENTS, OWN_SETS, *_SHARED)
    advice = _(
        "Choose another folder, or pass --add for late students, or --overwrite to begin again "
        "with other numbers."
    )
    refuse_to_overwrite(folder.path, () if overwrite else everything, advice)
    with folder.replacing(everything, keep=everything) as place:
        _copy_own_sets(assignment, place / OWN_SETS)
        _write(assignment, students, place, progress)


def add(
    assignment: Assignment, students: list[Student], folder: Folder, progress: Progress
) -> list[Student]:
    """Give sheets to those who have none yet, and return them."""
    known = Ids([student.id for student in assignment.students])
    late = [student for student in students if known.find(student.id) is None]
    if late:
        names = [f"{STUDENTS}/{file_name(student.id)}" for student in late]
        refuse_to_overwrite(folder.path, names, _("Move it away first."))
        with folder.replacing([*names, *_SHARED], keep=_SHARED) as place:
            _write(assignment, late, place, progress)
    return late


def _copy_own_sets(assignment: Assignment, place: Path) -> None:
    for item in assignment.sets:
        if item.source:
            home = item.source.parent.resolve()
            for path in (home / item.source.name, *item.files):
                copy = place / path.parent.resolve().relative_to(home) / path.name
                copy.parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(path, copy)


def _write(
    assignment: Assignment, students: list[Student], folder: Path, progress: Progress
) -> None:
    @cache
    def bodies(language: str) -> list[list[_handout.Cell]]:
        return [_handout.body(paper, language) for paper in assignment.papers]

    def write(place: Path, student: Student | None, language: str) -> None:
        place.mkdir(parents=True)
        for paper, body in zip(assignment.papers, bodies(language), strict=True):
            text = _handout.notebook(assignment, paper, body, student, language)
            (place / assignment.sheet_name(paper)).write_text(text, encoding="utf-8")

    for student in progress(students):
        _enrol(assignment, student)
        write(folder / STUDENTS / file_name(student.id), student, student.language)
    for language in {student.language for student in assignment.students}:
        write(folder / CLASS / language, None, language)
        _zip_for_eclass(folder / CLASS / language)
    write_csv(folder / ANSWERS, _answers(assignment), "utf-8-sig")
    _assignment_file.save(assignment, folder)


def _enrol(assignment: Assignment, student: Student) -> None:
    for task in assignment.tasks.values():
        try:
            assignment.give_numbers(student, task)
        except Exception as error:
            if task.set.source is None:
                raise  # a fault of ours
            raise _sets.fault(task.set.source, error) from None
    assignment.students.append(student)


def _zip_for_eclass(place: Path) -> None:
    """By default Open eClass takes a zip from a teacher, but no notebook."""
    sheets = sorted(place.iterdir())
    name = f"{sheets[0].stem}_{place.name}.zip"
    with zipfile.ZipFile(place.parent / name, "w", zipfile.ZIP_DEFLATED) as archive:
        for sheet in sheets:
            archive.write(sheet, sheet.name)


def _answers(assignment: Assignment) -> Iterator[tuple[object, ...]]:
    yield "id", "name", "exercise", "givens", "answer", "value", "unit"
    for student in assignment.students:
        for label, task in assignment.tasks.items():
            draw = assignment.draw(student, task)
            givens = ", ".join(f"{name} = {x:.10g}" for name, x in draw.givens._values.items())
            for part in task.exercise.parts:
                yield student.id, student.name, label, givens, *_right(part, draw)


def _right(part: Part, draw: Draw) -> tuple[str, object, str]:
    if isinstance(part, Number):
        return part.name, float(f"{part.right(draw.givens):.5g}"), part.unit
    if isinstance(part, Pick):
        return part.name, part.right, ""
    if isinstance(part, Function):
        case = part.cases(draw)[0]
        return describe_call(part.name, case), float(f"{part.right(*case):.5g}"), ""
    if isinstance(part, Written):
        return part.name, _(part.model_answer), ""
    return ", ".join(part.variables), _("any that meet the requirements"), ""
