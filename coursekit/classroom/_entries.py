"""Which rows of a class list are students, and which column holds their ids."""

import re
from collections import Counter
from dataclasses import dataclass

from coursekit.classroom._blocks import Block, Row, is_date, is_summary
from coursekit.classroom._files import ClassroomError
from coursekit.classroom._headings import ID_KINDS
from coursekit.classroom._ids import repaired
from coursekit.classroom._tabular import folded
from coursekit.i18n import gettext as _

STAFF = re.compile(
    r"teacher|instructor|lecturer|professor|tutor|assistant|manager|admin|observer|designer|guest"
    r"|grader|staff|\bta\b|διδασκ|καθηγ|εκπαιδευτ|διαχειριστ|βοηθ|επισκεπτ|λεκτορ|\bδεπ\b|\bεδιπ\b"
)
_STUDENT = re.compile(r"student|learner|φοιτητ|σπουδαστ|εκπαιδευομεν|μαθητ")
_TEST_STUDENTS = ("student, test", "student test", "test student")
_PARTICIPANT = re.compile(r"(participant|συμμετεχ)\D*\d+|\D{8,} \d+")
_PLACEHOLDER = re.compile(r"[\W_]*|0+|n/?a|none|null|nan|tb[ad]|pending|unknown")
_GROUP = re.compile(r"(ομαδα|τμημα|εργαστηριο|μαθημα|εξαμηνο|group|section|lab|course)[ :]")
_FEW = 3  # a course may have this many teachers, who have no registration number


@dataclass(frozen=True)
class Entries:
    """The rows of one block, sorted."""

    column: int
    students: list[tuple[Row, int]]  # each with the column of its own id
    left_out: list[tuple[Row, str]]  # each with the reason
    passed_over: list[int]  # better columns of ids, which have too many gaps


def sort_rows(block: Block, chosen: int | None) -> Entries:
    """`chosen` is the column of ids, if the instructor has named it."""
    rows, left_out = [], []
    for row in block.rows:
        if reason := _not_a_student(block, row):
            left_out.append((row, reason))
        else:
            rows.append(row)
    columns = id_columns(block) if chosen is None else [chosen]
    if not columns or _is_participant_column(block, columns[0]):
        raise ClassroomError(
            _(
                "Moodle's participant numbers change with each assignment, so they cannot be the "
                "ids: use a list with ID numbers, usernames or e-mail addresses"
            )
        )
    for rank, column in enumerate(columns):
        people, notes = _without_notes(block, rows, column)
        lacking = [row for row, has_id in people if not has_id]
        if len(lacking) <= min(max(_FEW, len(people) / 10), len(people) / 2):
            students, without = _settle(block, people, column, columns[rank + 1 :])
            return Entries(column, students, left_out + notes + without, columns[:rank])
    people, _notes = _without_notes(block, rows, columns[0])
    raise _no_id(block, next(row for row, has_id in people if not has_id))


def id_columns(block: Block) -> list[int]:
    """The columns that could serve as ids, the best first."""
    kinds = list(ID_KINDS)
    if _is_canvas(block):  # students know their login, but not Canvas's own number
        kinds.remove("id")
        kinds.append("id")
    columns = [column for kind in kinds for column in block.columns(kind)]
    return [column for column in columns if not _is_participant_column(block, column)]


def rival_columns(block: Block) -> list[int]:
    """The filled columns with an equal claim to be the ids."""
    if _is_canvas(block):
        return []
    return [column for column in block.columns("number", "id") if not block.is_empty(column)]


def _is_participant_column(block: Block, column: int) -> bool:
    cells = (folded(row.cells[column]) for row in block.rows)
    return block.kinds[column] == "identifier" and any(map(_PARTICIPANT.fullmatch, cells))


def is_blank(cell: str) -> bool:
    return bool(_PLACEHOLDER.fullmatch(folded(cell)))


def _is_canvas(block: Block) -> bool:
    has_sis = any(heading.upper().startswith("SIS ") for heading in block.header)
    return has_sis or any("Points Possible" in row.cells for row in block.rows[:3])


def _role(block: Block, row: Row) -> str:
    # A status may be a role, but not when it is a sentence about a submission.
    statuses = [row.cells[column] for column in block.columns("status")]
    roles = [row.cells[column] for column in block.columns("role")]
    return " ".join(roles + [text for text in statuses if len(text.split()) <= 2]).strip()


def _not_a_student(block: Block, row: Row) -> str:
    """The reason, where it does not depend on the ids."""
    role = folded(_role(block, row))
    if row.is_hidden:
        return _("it is hidden in the workbook; unhide it if this is a student")
    if STAFF.search(role) and not _STUDENT.search(role):
        return _("its role is {role!r}").format(role=_role(block, row))
    if folded(block.name(row)) in _TEST_STUDENTS:
        has_number = any(row.cells[column] for column in block.columns("sis", "number"))
        if _is_canvas(block) and not has_number:
            return _("it is Canvas's test student")
    return ""


def _without_notes(
    block: Block, rows: list[Row], column: int
) -> tuple[list[tuple[Row, bool]], list[tuple[Row, str]]]:
    """The people, each with whether they have an id, and the rows that are something else."""
    ids = [repaired(row.cells[column]) for row in rows if not _is_caption(block, row, column)]
    usual = _Usual.of([text for text in ids if not is_blank(text)])
    people, notes = [], []
    is_below_list = False  # after a total or a date, a name alone is a signature
    for row in rows:
        text, name = repaired(row.cells[column]), block.name(row)
        others = [row.cells[other] for other in block.columns(*ID_KINDS) if other != column]
        is_described = bool(re.search(r"[^\W\d]", name) and not is_date(name)) or any(others)
        has_id = not is_blank(text) and usual.allows(text, name, is_described=is_described)
        is_dateline = is_date(text) and " " not in name and not usual.has_date  # "Αθήνα | 1/2/27"
        is_title = usual.is_long_number and _is_phrase(text) and any(map(str.isdigit, text))
        is_note = is_dateline or is_title or _is_caption(block, row, column)
        if is_note or not (has_id or is_described):
            is_below_list = is_below_list or any(map(is_summary, row.cells))
            notes.append(row)
        elif not has_id and is_below_list and not any(others):
            notes.append(row)
        else:
            is_below_list = False
            people.append((row, has_id))
    reason = _("it looks like a title, a total, a date or a signature")
    return people, [(row, reason) for row in notes]


def _is_caption(block: Block, row: Row, column: int) -> bool:
    """Whether the row's words make it a total, a signature or the title of a group."""
    text, name = repaired(row.cells[column]), block.name(row)
    # Someone may be called Total, or log in as total.
    if re.fullmatch(r"\S*\d{4}\S*", text) and not is_date(text) and not is_summary(text):
        return False
    if re.fullmatch("[a-z]+", text) and re.search(r"[^\W\d]", name) and not is_summary(name):
        return False
    first = next(filter(None, row.cells))
    is_full = len(text) > 3 and bool(name)
    is_group = _GROUP.match(folded(text)) or (not text and _GROUP.match(folded(name)))
    return (
        bool(is_group)
        or is_summary(text)
        or is_summary(name)
        or (is_summary(first) and not is_full)
    )


@dataclass(frozen=True)
class _Usual:
    """What most ids of a list look like."""

    has_digit: bool
    has_space: bool
    has_date: bool
    is_latin: bool
    is_long_number: bool
    length: int

    @classmethod
    def of(cls, ids: list[str]) -> "_Usual":
        def share(pattern: str) -> float:
            return sum(bool(re.search(pattern, text)) for text in ids) / max(len(ids), 1)

        plain = [text for text in ids if " " not in text and not is_date(text)]
        lengths = Counter(map(len, plain or ids))
        length = max(lengths, key=lambda size: (lengths[size], size), default=0)
        has_number = any(re.fullmatch(r"\d{4,}", text) for text in ids)
        has_digit = has_number or share(r"\d") >= 0.5
        has_space = not has_number and share(" ") > 0.5
        has_date = 2 * sum(map(is_date, ids)) >= len(ids)
        is_latin = share("^[ -~]+$") > 0.5
        is_long_number = sum(bool(re.fullmatch(r"\d{5,}", text)) for text in ids) >= 2
        return cls(has_digit, has_space, has_date, is_latin, is_long_number and length >= 5, length)

    def allows(self, text: str, name: str, *, is_described: bool) -> bool:
        """Whether a cell can be an id. Less is asked where the row also names someone."""
        has_digit = bool(re.search(r"\d", text))
        is_wordy = " " in text and not self.has_space
        is_greek_word = not has_digit and not text.isascii() and (self.has_digit or self.is_latin)
        if self.is_long_number and (_is_phrase(text) or (len(text) <= 3 and " " not in name)):
            return False
        if is_described:
            return has_digit or not (is_wordy or is_greek_word)
        if re.search(r"\d{4}[,;\t|].*[^\W\d]", text) and not is_date(text):
            return True  # a whole row in one cell, which is refused later
        if is_date(text):
            return self.has_date
        if is_wordy:
            return bool(re.fullmatch(r"[^\W\d]{1,3} \d{4,}", text))  # as in "up 1051234"
        if text.isdecimal() and len(text) <= 3:  # a count, or a page's number
            return self.length <= len(text) + 2 and self.has_digit
        if is_greek_word:
            return False
        return has_digit or not self.has_digit or bool(re.fullmatch(r"[a-z][a-z._@-]+", text))


def _is_phrase(text: str) -> bool:
    """Whether a cell is an academic year, or words with no long number among them."""
    is_year = re.fullmatch(r"20\d\d ?[-–] ?(20)?\d\d", text)
    return bool(is_year or (re.search(r"\S \S", text) and not re.search(r"\d{5}|^\w+ \d+$", text)))


def _settle(
    block: Block, people: list[tuple[Row, bool]], column: int, spare: list[int]
) -> tuple[list[tuple[Row, int]], list[tuple[Row, str]]]:
    """Someone without an id is taken for a teacher, unless the list shows otherwise."""
    has_only_students = _is_canvas(block) or any(
        _is_participant_column(block, other) for other in block.columns("identifier")
    )
    students, left_out = [], []
    for row, has_id in people:
        is_numbered = row.cell(block.column("serial")).rstrip(".").isdecimal()
        filled = [other for other in spare if not is_blank(row.cells[other])]
        if has_id:
            students.append((row, column))
        elif not (has_only_students or is_numbered or _STUDENT.search(folded(_role(block, row)))):
            reason = _("it has no id under {heading!r}; if this is a student, fill it in")
            left_out.append((row, reason.format(heading=block.header[column])))
        elif filled:
            students.append((row, filled[0]))
        else:
            raise _no_id(block, row)
    return students, left_out


def _no_id(block: Block, row: Row) -> ClassroomError:
    message = _("row {row}, {name!r}, has no id: give it one, or delete the row")
    return ClassroomError(message.format(row=row.number, name=block.name(row) or row.text))
