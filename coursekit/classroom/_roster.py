"""The class list, and an account of how it was read."""

import re
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path

from coursekit.classroom._blocks import Block, Row, first_row, read_blocks
from coursekit.classroom._entries import (
    STAFF,
    Entries,
    is_blank,
    rival_columns,
    sort_rows,
)
from coursekit.classroom._files import ClassroomError
from coursekit.classroom._headings import ID_KINDS, key, kind_of
from coursekit.classroom._ids import is_rounded, repaired, without_zeros
from coursekit.classroom._tabular import Table, folded, unwrapped
from coursekit.i18n import gettext as _
from coursekit.i18n import languages
from coursekit.practice._assigned import canonical

_LONGEST_ID, _LONGEST_NAME = 100, 200
_SPOKEN = {"english": "en", "αγγλικα": "en", "greek": "el", "gr": "el", "ελληνικα": "el"}
_GONE = re.compile(r"διαγρ|ανενεργ|αναστολ|αποχωρ|withdr|dropped|inactive|suspended")
_MADE_A_DATE = re.compile(r"\d{4}-\d\d-\d\d|\d\d?/\d\d?/\d{4}|\d\d?-[^\W\d]{3,4}(-\d\d)?")


@dataclass(frozen=True)
class Student:
    id: str
    name: str = ""
    language: str = "en"
    # By kind: "login", "email", "id" (Canvas's own), "identifier" (Moodle's), "sis", "number".
    other_ids: dict[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class ClassList:
    students: list[Student]
    account: list[str]  # lines for the instructor: what was read, repaired and left out


def read_roster(path: Path, language: str, id_column: str | None = None) -> list[Student]:
    """The students alone. Only `read_class_list` tells who was left out."""
    return read_class_list(path, language, id_column).students


def read_class_list(path: Path, language: str, id_column: str | None = None) -> ClassList:
    blocks, unread = _find_blocks(path, id_column)
    reader = _Reader(language, id_column)
    reader.account += map(_about_unread, unread)
    for block in blocks:
        try:
            reader.read(block, is_alone=len(blocks) == 1)
        except ClassroomError as error:
            sheet = f" ({block.table.sheet})" if block.table.sheet else ""
            raise ClassroomError(f"{path}{sheet}: {error}") from None
    students = [student for _row, student in reader.found.values()]
    if not students:
        problem = f"{path}: " + _("there is no student below the header")
        raise ClassroomError("\n".join([problem, *reader.account[:10]]))
    first, last = (f"{one.id} {one.name}".strip() for one in (students[0], students[-1]))
    count = _("Students read: {count}. The first is {first}, and the last is {last}.")
    count = count.format(count=len(students), first=first, last=last)
    return ClassList(students, [*reader.account, *_doubts(students), count])


def _find_blocks(path: Path, id_column: str | None) -> tuple[list[Block], list[Table]]:
    def kind(heading: str) -> str:
        is_named = id_column is not None and key(heading) == key(id_column)
        return "number" if is_named and kind_of(heading) not in ID_KINDS else kind_of(heading)

    blocks, unread = read_blocks(path, kind)
    if blocks:
        return blocks, unread
    message = _(
        "{path} has no column of ids. Head one id, username or ΑΜ, or name it with "
        "--id-column. Its first row is: {row}"
    )
    lines = [message.format(path=path, row=first_row(unread))]
    lines += [_about_unread(table) for table in unread if table.is_hidden]
    if "??" in first_row(unread):
        lines.append(_lost_letters())
    raise ClassroomError("\n".join(lines))


def _about_unread(table: Table) -> str:
    if table.is_hidden:
        message = _("The sheet {sheet!r} was not read, since it is hidden.")
    else:
        message = _("The sheet {sheet!r} was not read, since it has no column headed id or ΑΜ.")
    return message.format(sheet=table.sheet)


def _lost_letters() -> str:
    return _("Letters became question marks when the list was saved: save it as CSV UTF-8 or xlsx.")


def _doubts(students: list[Student]) -> list[str]:
    """What is accepted, but worth a look."""
    lines = []
    if any("??" in student.name for student in students):
        lines.append(_lost_letters())
    numbers = [student.id for student in students if student.id.isdecimal()]
    lengths = Counter(map(len, numbers))
    usual = max(lengths, key=lambda length: (lengths[length], length), default=0)
    odd = [student.id for student in students if not student.id.isdecimal()]
    if odd and len(odd) < len(numbers):
        lines.append(_("These ids are not numbers, as most are: {ids}.").format(ids=_some(odd)))
    if usual >= 5 and (short := [number for number in numbers if len(number) < usual]):
        message = _("These ids are shorter than most, so Excel may have dropped zeros: {ids}.")
        lines.append(message.format(ids=_some(short)))
    return lines


def _some(texts: list[str]) -> str:
    return ", ".join(texts if len(texts) <= 10 else [*texts[:10], "…"])


class _Reader:
    """Gathers one class from the blocks of a file."""

    def __init__(self, language: str, id_column: str | None) -> None:
        self.found: dict[str, tuple[Row, Student]] = {}
        self.account: list[str] = []
        self._language, self._id_column = language, id_column
        self._spellings: dict[tuple[str, str], str] = {}
        self._first_ids: tuple[str, str] | None = None  # the kind and heading of the first column

    def read(self, block: Block, *, is_alone: bool) -> None:
        left_out = [(row, _("it is above the header")) for row in block.above]
        sheet = folded(block.table.sheet)
        if not is_alone and (STAFF.match(sheet) or _GONE.match(sheet)):
            reason = _("the name of its sheet suggests that it is not part of the class")
            left_out += [(row, reason) for row in block.rows]
        elif block.rows:
            left_out += self._read_rows(block)
        for row, reason in sorted(left_out, key=lambda pair: pair[0].number):
            message = _("Left out {place} ({text}): {reason}.")
            self.account.append(message.format(place=row.place, text=row.text, reason=reason))

    def _read_rows(self, block: Block) -> list[tuple[Row, str]]:
        """Take the students, and return the other rows, each with a reason."""
        entries = sort_rows(block, self._chosen_column(block))
        if entries.students:
            self._check_same_kind(block, entries.column)
            self.account += _about_columns(block, entries)
        left_out = list(entries.left_out)
        for row, column in entries.students:
            student = _student(block, row, column, self._language)
            # 0051 and 51 under one name are one student, whose zeros Excel dropped once.
            person = without_zeros(canonical(student.id)), folded(student.name)
            spelling = canonical(student.id)
            if student.name:
                spelling = self._spellings.setdefault(person, spelling)
            earlier, first = self.found.setdefault(spelling, (row, student))
            if earlier is row:
                self.account += _about_student(block, row, column, entries.column)
            elif sorted(folded(first.name).split()) == sorted(folded(student.name).split()):
                reason = _("the same student is in {earlier}")
                left_out.append((row, reason.format(earlier=earlier.place)))
            else:
                message = _("row {row} repeats the id {id!r} of row {earlier}")
                there = f"{earlier.number} ({earlier.sheet})" if earlier.sheet else earlier.number
                raise ClassroomError(message.format(row=row.number, id=student.id, earlier=there))
        return left_out

    def _chosen_column(self, block: Block) -> int | None:
        if self._id_column is None:
            rivals = rival_columns(block)
        else:
            wanted = key(self._id_column)
            rivals = [column for column, text in enumerate(block.header) if key(text) == wanted]
            if not rivals:
                message = _("no column is headed {heading!r}: give --id-column one of {choices}")
                choices = ", ".join(repr(text) for text in block.header if text)
                raise ClassroomError(message.format(heading=self._id_column, choices=choices))
        contents = {tuple(row.cells[column] for row in block.rows) for column in rivals}
        if len(contents) > 1:
            headings = [block.header[column] for column in rivals]
            if len(set(map(key, headings))) == 1:
                message = _("the ids could be in any of {choices}: rename all but one")
            else:
                message = _("the ids could be in any of {choices}: choose with --id-column")
            raise ClassroomError(message.format(choices=", ".join(map(repr, headings))))
        return None if self._id_column is None else rivals[0]

    def _check_same_kind(self, block: Block, column: int) -> None:
        """A list by number and another by e-mail may well hold the same people twice."""
        kind = block.kinds[column] if block.kinds[column] in ("login", "email") else "number"
        self._first_ids = self._first_ids or (kind, block.header[column])
        if kind != self._first_ids[0]:
            message = _(
                "one list has its ids under {first!r} and another under {second!r}: keep one "
                "list, or give both the same column"
            )
            first, second = self._first_ids[1], block.header[column]
            raise ClassroomError(message.format(first=first, second=second))


def _about_columns(block: Block, entries: Entries) -> list[str]:
    if names := [repr(block.header[column]) for column in block.name_columns]:
        message = _("Read rows {first} to {last}, with ids from {ids!r} and names from {names}.")
    else:
        message = _("Read rows {first} to {last}, with ids from {ids!r}. No column gave names.")
    line = message.format(
        first=entries.students[0][0].number,
        last=entries.students[-1][0].number,
        ids=block.header[entries.column],
        names=", ".join(name for name in names if name != "''"),
    )
    if block.table.sheet:
        line = _("Sheet {sheet!r}:").format(sheet=block.table.sheet) + " " + line
    return [line, *(_about_gaps(block, entries, column) for column in entries.passed_over)]


def _about_gaps(block: Block, entries: Entries, column: int) -> str:
    lacking = [row.cells[own] for row, own in entries.students if is_blank(row.cells[column])]
    if 0 < len(lacking) < len(entries.students):
        message = _(
            "Too many have nothing under {heading!r} for it to give the ids. Check that these are "
            "students and not teachers: {ids}."
        )
    else:
        message = _("The column {heading!r} does not give the ids, since it holds none.")
    return message.format(heading=block.header[column], ids=_some(lacking))


def _about_student(block: Block, row: Row, column: int, usual_column: int) -> list[str]:
    cell, status = row.cells[column], row.cell(block.column("status"))
    messages = []
    if column != usual_column:
        messages.append(_("In {place}, {heading!r} is empty, so the id is {id}."))
    if repaired(cell) != unwrapped(cell):
        messages.append(_("In {place}, the id {cell} was read as {id}."))
    if _GONE.search(folded(status)):
        messages.append(_("In {place}, {id} is marked {status!r}, but was kept in the class."))
    heading = block.header[usual_column]
    return [
        message.format(
            place=row.place, heading=heading, cell=cell, id=repaired(cell), status=status
        )
        for message in messages
    ]


def _student(block: Block, row: Row, column: int, language: str) -> Student:
    student_id, name = repaired(row.cells[column]), block.name(row)
    _check(block, row, column)
    other_ids: dict[str, str] = {}
    for other in block.columns("sis", "number", "id", "login", "email", "identifier"):
        kind, cell = block.kinds[other], row.cells[other]
        if is_blank(cell) or (other == column and kind not in ("login", "email")):
            continue
        other_ids.setdefault(kind, repaired(cell))
    spoken = _language(row.number, row.cell(block.column("language")))
    return Student(student_id, name, spoken or language, other_ids)


def _check(block: Block, row: Row, column: int) -> None:
    student_id, delimiter = repaired(row.cells[column]), block.table.delimiter
    typed = [row.typed[other].strip() for other in (column, *block.name_columns)]
    if delimiter and any(delimiter in cell and re.search(r"[\r\n].*\d", cell) for cell in typed):
        message = _('in row {row}, quotes (") enclose the rows below as well: delete them')
    elif len(student_id) > _LONGEST_ID or len(block.name(row)) > _LONGEST_NAME:
        message = _("row {row} has an id of over 100 characters or a name of over 200")
    elif is_rounded(student_id):
        message = _("in row {row}, Excel has rounded the id to {id}: format the column as text")
    elif _MADE_A_DATE.fullmatch(student_id) or re.fullmatch(r"#\D+[!?A]", student_id):
        message = _("in row {row}, Excel has turned the id into {id}: type it again as text")
    elif delimiter == "," and any(row.cells[block.width :]):
        message = _("row {row} has more cells than the header: a comma in a name without quotes?")
    elif re.search(r"\d{3}[,;\t|].*[^\W\d]", student_id):
        message = _("row {row} separates its cells in another way than the header: retype it")
    else:
        return
    raise ClassroomError(message.format(row=row.number, id=student_id))


def _language(row: int, text: str) -> str:
    word = re.split(r"[-_ ]", folded(text))[0]  # as in en_US, or English (en)
    code = _SPOKEN.get(word, word)
    if code and code not in languages():
        message = _("in row {row}, language {value!r} is not one of {choices}")
        raise ClassroomError(message.format(row=row, value=text, choices=", ".join(languages())))
    return code
