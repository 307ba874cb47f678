"""From a heap of files to one notebook for each student and set, with every file accounted for."""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from pathlib import PurePosixPath

from coursekit.classroom import _senders
from coursekit.classroom._assignment import Assignment
from coursekit.classroom._roster import Student
from coursekit.classroom._senders import Directory, Sender
from coursekit.classroom._sets import ExerciseSet
from coursekit.classroom._submission import NOT_A_NOTEBOOK, read_notebook
from coursekit.classroom._uploads import UnreadableError, Upload
from coursekit.i18n import N_

GRADED, IGNORED, SUPERSEDED = N_("graded"), N_("ignored"), N_("superseded")
UNKNOWN, WRONG_SHEET = N_("unknown student"), N_("wrong sheet")
UNREADABLE, NO_NOTEBOOK = N_("unreadable"), N_("not a notebook")
_UNNAMED = "_.ipynb"


@dataclass
class File:
    upload: Upload
    sender: Sender
    fate: str = GRADED
    reason: str = ""  # in English, marked for translation
    student: Student | None = None
    is_certain: bool = False  # whether the path, and not only the sheet, names the student
    exercise_set: ExerciseSet | None = None
    ids: list[str] = field(default_factory=list)  # on the sheet
    owners: list[Student] = field(default_factory=list)  # those of them who are in the class
    language: str = ""

    @property
    def is_anothers(self) -> bool:
        return any(owner != self.student for owner in self.owners)


def sort_files(
    uploads: list[Upload], assignment: Assignment, system: str | None
) -> tuple[str, list[File]]:
    """The LMS, and each file with its student and its fate."""
    if system is None:
        system = _senders.recognise([item.path for item in uploads if not item.is_debris])
    directory = Directory(assignment.students)
    files = [_examine(upload, assignment, directory, system) for upload in uploads]
    live = [file for file in files if file.fate != IGNORED]
    named = [directory.candidates(_own_part(file, assignment), file.sender) for file in live]
    paths_name_students = 2 * sum(map(bool, named)) > len(live)
    for file, candidates in zip(live, named, strict=True):
        has_no_name = _own_part(file, assignment) == _UNNAMED
        _attribute(file, candidates, paths_name_students and not has_no_name)
    _lend_identities(live)
    _choose_latest(live)
    return system, files


def _own_part(file: File, assignment: Assignment) -> str:
    """The path without the name that the sheet was handed out under, whose words name nobody."""
    path = file.upload.path
    if item := file.exercise_set:
        earlier_name = f"{item.name}.ipynb" if item.source else item.original("en").name
        path = path.replace(assignment.sheet_name(item).removesuffix(".ipynb"), "_")
        return _UNNAMED if path == earlier_name else path
    return path


def _examine(upload: Upload, assignment: Assignment, directory: Directory, system: str) -> File:
    file = File(upload, _senders.sender(upload.path, system))
    if upload.is_debris:
        file.fate = IGNORED
        return file
    try:
        notebook = read_notebook(upload)
    except UnreadableError as error:
        file.reason = error.args[0]
        file.fate = NO_NOTEBOOK if file.reason == NOT_A_NOTEBOOK else UNREADABLE
        return file
    file.exercise_set, file.language = notebook.sheet_of(assignment), notebook.language
    file.ids = notebook.ids[:5]
    file.owners = list(filter(None, map(directory.with_id, file.ids)))
    if not file.exercise_set:
        file.fate = WRONG_SHEET
        file.reason = N_(
            "This is not a sheet of this assignment. Is it a practice sheet, or an old one?"
        )
    return file


def _attribute(file: File, candidates: list[Student], paths_name_students: bool) -> None:
    claimed = [owner for owner in file.owners if owner in candidates]
    if len(candidates) == 1 or claimed:
        file.student, file.is_certain = (claimed or candidates)[0], True
    elif file.owners and not candidates and _may_trust_sheet(file, paths_name_students):
        file.student = file.owners[0]


def _may_trust_sheet(file: File, paths_name_students: bool) -> bool:
    """Whether nothing in the path says that the sender is someone else."""
    if file.sender.system:
        has_only_a_name = file.sender.system != "eclass"
        return has_only_a_name and Directory.could_be(file.owners[0], file.sender)
    return not paths_name_students


def _lend_identities(files: list[File]) -> None:
    """One sender's files are one student's. Those that are still nobody's are marked so."""
    known: dict[str, dict[str, Student]] = defaultdict(dict)
    for file in files:
        if file.student and file.sender.system:
            known[file.sender.user][file.student.id] = file.student
    for file in files:
        if not file.student and len(known[file.sender.user]) == 1:
            (file.student,) = known[file.sender.user].values()
        if not file.student:
            file.fate = UNKNOWN
            file.reason = N_("The file's name points to nobody on the class list.")


def _choose_latest(files: list[File]) -> None:
    def rank(file: File) -> tuple[object, ...]:
        stem = str(PurePosixPath(file.upload.path).with_suffix(""))
        natural = [word.zfill(20) if word.isdigit() else word for word in re.split(r"(\d+)", stem)]
        return file.is_certain, not file.is_anothers, file.sender.file, file.upload.time, natural

    rivals: dict[tuple[str, str], list[File]] = defaultdict(list)
    for file in files:
        if file.fate == GRADED and file.student and file.exercise_set:
            rivals[file.student.id, file.exercise_set.name].append(file)
    for group in rivals.values():
        for file in sorted(group, key=rank)[:-1]:
            file.fate = SUPERSEDED
