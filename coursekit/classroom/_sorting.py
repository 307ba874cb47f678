"""From a heap of files to each student's notebook, with every file accounted for."""

import re
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from pathlib import PurePosixPath

from coursekit.classroom import _lms
from coursekit.classroom._assignment import Assignment, Paper
from coursekit.classroom._directory import Directory
from coursekit.classroom._results_file import Upload
from coursekit.classroom._roster import Student
from coursekit.classroom._submission import NOT_A_NOTEBOOK, UnreadableError, read_notebook
from coursekit.classroom._uploads import is_debris
from coursekit.i18n import N_

GRADED, IGNORED, SUPERSEDED = N_("graded"), N_("ignored"), N_("superseded")
UNKNOWN, WRONG_SHEET = N_("unknown student"), N_("wrong sheet")
UNREADABLE, NO_NOTEBOOK = N_("unreadable"), N_("not a notebook")
COMPANION = N_("placed beside the sheet")
# What a notebook may well import or read.
_COMPANIONS = (
    ".py",
    ".csv",
    ".tsv",
    ".txt",
    ".dat",
    ".json",
    ".toml",
    ".npy",
    ".npz",
    ".xlsx",
    ".png",
    ".jpg",
    ".jpeg",
)


@dataclass
class File:
    upload: Upload
    sender: _lms.Sender
    fate: str = GRADED
    reason: str = ""  # in English, marked for translation
    student: Student | None = None
    paper: Paper | None = None
    practice: tuple[str, str] | None = None  # the lesson and the seed of a practice sheet
    ids: list[str] = field(default_factory=list)  # on the sheet
    owners: list[Student] = field(default_factory=list)  # those of them who are in the class
    language: str = ""
    is_named_alone: bool = False  # its path can mean no other student
    is_blank: bool = False  # as it was handed out
    is_disputed: bool = False  # another account in the LMS sent a sheet with the same id
    companions: dict[str, Upload] = field(default_factory=dict)  # by their names beside it

    @property
    def is_anothers(self) -> bool:
        return any(owner != self.student for owner in self.owners)


def sort_files(
    uploads: list[Upload],
    read: Callable[[Upload], bytes],
    assignment: Assignment,
    system: str | None,
) -> list[File]:
    """Each file with its student and its fate."""
    directory, files = Directory(assignment.students), []
    for upload in uploads:
        lms, sender = _lms.recognise(upload.path, system)
        file = File(upload, sender, IGNORED if is_debris(upload.path) else GRADED)
        if file.fate != IGNORED:
            _examine(file, read, assignment, directory)
            _attribute(file, _candidates(file, lms, assignment, directory))
        files.append(file)
    live = [file for file in files if file.fate != IGNORED]
    _lend_identities(live)
    by_student: dict[str, list[File]] = defaultdict(list)
    for file in live:
        if file.student:
            by_student[file.student.id].append(file)
    for own in by_student.values():
        _choose_latest(own)
        _find_companions(own)
    _share_within_groups(live)
    return files


def _examine(
    file: File, read: Callable[[Upload], bytes], assignment: Assignment, directory: Directory
) -> None:
    try:
        if file.upload.reason:
            raise UnreadableError(file.upload.reason)
        notebook = read_notebook(read(file.upload), file.upload.path)
    except UnreadableError as error:
        file.reason = error.args[0]
        file.fate = NO_NOTEBOOK if file.reason == NOT_A_NOTEBOOK else UNREADABLE
        return
    file.paper, file.language = notebook.paper_of(assignment), notebook.language
    file.ids = notebook.ids[:5]
    file.owners = list(filter(None, map(directory.with_id, file.ids)))
    if file.paper:
        file.is_blank = notebook.is_blank(file.paper)
    else:
        file.fate, file.practice = WRONG_SHEET, notebook.practice
        file.reason = N_(
            "This is not a sheet of this assignment. Is it a practice sheet, or an old one?"
        )


def _candidates(
    file: File, lms: _lms.Lms, assignment: Assignment, directory: Directory
) -> list[Student]:
    if lms is not _lms.OTHER:
        return lms.candidates(directory, file.sender) or _if_renamed(file, directory)
    # The words of the name that the sheet was handed out under name nobody.
    name = file.sender.name
    for paper in assignment.papers:
        name = name.replace(assignment.sheet_name(paper).removesuffix(".ipynb"), " ")
    return lms.candidates(directory, replace(file.sender, name=name))


def _if_renamed(file: File, directory: Directory) -> list[Student]:
    """A name such as maria_1051234_2_final.ipynb only looks like an LMS's."""
    if file.sender.system == "moodle" or re.search(r"(^|/)work_\d+/", file.upload.path):
        return []
    named = _lms.OTHER.candidates(directory, _lms.Sender(name=file.sender.prefix))
    return [student for student in named if student in file.owners]


def _attribute(file: File, candidates: list[Student]) -> None:
    """Where a path names nobody, or several, the id on the sheet decides."""
    claimed = [owner for owner in file.owners if owner in candidates]
    if claimed or len(candidates) == 1:
        file.student = (claimed or candidates)[0]
        file.sender = replace(file.sender, is_certain=True)
        file.is_named_alone = len(candidates) == 1
    elif file.owners:
        file.student = file.owners[0]


def _lend_identities(files: list[File]) -> None:
    """A file with no id goes with the sheet that came with it. What is still nobody's is marked."""
    known: dict[str, dict[str, Student]] = defaultdict(dict)
    for file in files:
        if file.student and file.owners and file.sender.prefix:
            known[file.sender.prefix][file.student.id] = file.student
    for file in (file for file in files if not file.student):
        # In a plain folder a nameless notebook may be anybody's.
        may_borrow = file.sender.system or file.fate == NO_NOTEBOOK
        neighbours = _sheets_beside(file, known)
        if may_borrow and not file.ids and len(neighbours) == 1:
            (file.student,) = neighbours.values()
        else:
            file.fate = UNKNOWN
            file.reason = N_("Neither the file's name nor an id in it is on the class list.")


def _sheets_beside(file: File, known: dict[str, dict[str, Student]]) -> dict[str, Student]:
    """The owners of the sheets in a file's folder, or else in the nearest folder above it."""
    prefix = PurePosixPath(file.sender.prefix)
    places = (known.get(str(place)) for place in (prefix, *prefix.parents))
    return next(filter(None, places), {})


def _choose_latest(files: list[File]) -> None:
    def rank(file: File) -> tuple[object, ...]:
        sender, upload = file.sender, file.upload
        stem = str(PurePosixPath(upload.path).with_suffix(""))
        natural = [word.zfill(20) if word.isdigit() else word for word in re.split(r"(\d+)", stem)]
        # What a stranger sent through the LMS never displaces the student's own upload.
        is_trusted = sender.is_certain or not sender.system
        order = upload.batch, sender.is_certain, sender.upload, upload.time, natural
        return is_trusted, not file.is_anothers, not file.is_blank, *order

    rivals: dict[str, list[File]] = defaultdict(list)
    for file in files:
        if file.fate == GRADED and file.paper:
            rivals[file.paper.name].append(file)
    for group in rivals.values():
        for file in sorted(group, key=rank)[:-1]:
            file.fate = SUPERSEDED
        _note_disputes([file for file in group if file.sender.system and not file.is_anothers])


def _note_disputes(files: list[File]) -> None:
    """With namesakes or blind marking, nothing says which of two senders owns an id."""
    if any(file.is_named_alone for file in files):
        return
    claimants = [file for file in files if file.sender.is_certain] or files
    accounts = {(file.sender.system, file.sender.user) for file in claimants}
    if len(accounts) > len({system for system, _user in accounts}):
        for file in claimants:
            file.is_disputed = True


def _find_companions(files: list[File]) -> None:
    """Put a student's own modules and data beside their notebooks. The latest of a name wins."""
    notebooks = [file for file in files if file.fate == GRADED or file.practice]
    others = [file for file in files if file.fate == NO_NOTEBOOK]
    for other in sorted(others, key=lambda file: (file.upload.batch, file.sender.upload)):
        if notebooks and other.upload.path.lower().endswith(_COMPANIONS):
            other.fate, other.reason = COMPANION, ""
            for notebook in notebooks:
                _put_beside(notebook, other)


def _share_within_groups(files: list[File]) -> None:
    """A module in a group's folder serves each member's sheet."""
    sheets: dict[str, list[File]] = defaultdict(list)
    for file in files:
        if file.fate == GRADED and file.sender.system:
            sheets[file.sender.prefix].append(file)
    for other in files:
        is_companion = other.upload.path.lower().endswith(_COMPANIONS)
        if other.fate == UNKNOWN and is_companion and other.sender.system:
            for notebook in sheets[other.sender.prefix]:
                other.fate, other.reason = COMPANION, ""
                _put_beside(notebook, other)


def _put_beside(notebook: File, other: File) -> None:
    name = _name_beside(notebook, other)
    notebook.companions[name] = other.upload
    if other.sender.system == "canvas":
        # Canvas numbers a file that is uploaded again, as in helpers-1.py, but so may a student.
        plain = re.sub(r"-\d+(?=\.\w+$)", "", name)
        namesake = notebook.companions.get(plain)
        if namesake is None or namesake.batch < other.upload.batch or name.endswith(".py"):
            notebook.companions[plain] = other.upload


def _name_beside(notebook: File, other: File) -> str:
    home = PurePosixPath(notebook.upload.path).parent
    path = PurePosixPath(other.upload.path)
    if home in path.parents and path.parent != home:
        return str(path.relative_to(home))
    return PurePosixPath(other.sender.file_name).name or path.name
