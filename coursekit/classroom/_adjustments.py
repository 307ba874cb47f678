"""The files in which an instructor has the last word: adjustments and extensions."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from pathlib import Path

from coursekit.classroom._blocks import Block, Row, first_row, read_blocks, refuse
from coursekit.classroom._dates import read_time
from coursekit.classroom._files import ClassroomError
from coursekit.classroom._headings import ID_KINDS, kind_in, kind_of, vocabulary
from coursekit.classroom._ids import Ids, is_rounded
from coursekit.classroom._roster import Student
from coursekit.classroom._tabular import folded, read_number, unwrapped
from coursekit.i18n import gettext as _

_COMMENT = "comment, comments, feedback, Σχόλιο, Σχόλια"
# Beside a column of comments, these are the instructor's own, and students do not see them.
_REMARK = "reason, remark, remarks, Παρατήρηση, Παρατηρήσεις, Αιτιολογία, Αιτία, Λόγος"
_ADJUSTMENTS = vocabulary(
    exercise="exercise, question, problem, Άσκηση, Ερώτηση, Θέμα",
    points="points, point, mark, marks, grade, score, Μονάδες, Βαθμός, Βαθμοί, Βαθμολογία, "
    "Μόρια, Πόντοι",
    comment=_COMMENT,
    remark=_REMARK,
)
_EXTENSIONS = vocabulary(
    due="due, due date, deadline, new deadline, extension, until, Προθεσμία, Νέα προθεσμία, "
    "Παράταση, Λήξη, Έως, Καταληκτική ημερομηνία",
    days="days, extra days, Ημέρες, Μέρες, Ημέρες παράτασης",
    submitted="submitted, submitted at, submitted on, submission, received, handed in, Υποβολή, "
    "Υποβλήθηκε, Παράδοση, Παραδόθηκε, Ημερομηνία υποβολής, Ώρα υποβολής",
    comment=_COMMENT,
    remark=_REMARK,
)
_MOST_DAYS = 366
_DATE = re.compile(r"\d+[-/]\w+([-/]\d+)?( .*)?|[^\W\d]+[-/]\d+|\d+\.\d+\.\d+|[45]\d{4}")
_EXCEL_ERROR = re.compile(r"#(NAME\?|ΟΝΟΜΑ\?|ΌΝΟΜΑ\?|VALUE!|ΤΙΜΗ!|REF!|ΑΝΑΦ!)|Err:\d+")


@dataclass(frozen=True)
class Adjustment:
    student: str  # the id, as on the class list
    exercise: str = ""
    points: float | None = None
    comment: str = ""


@dataclass(frozen=True)
class Extension:
    due: datetime | None = None
    submitted: datetime | None = None
    comment: str = ""


def read_adjustments(
    path: Path, students: Sequence[Student], most: Mapping[str, float]
) -> list[Adjustment]:
    """`most` gives the top points of each exercise, by its label."""
    ids = Ids(student.id for student in students)
    adjustments, faults = [], []
    marked: dict[tuple[str, str], tuple[Row, float]] = {}
    for block, row in _rows(path, _ADJUSTMENTS, "id,exercise,points,comment"):
        try:
            adjustment = _adjustment(block, row, ids, most)
        except ClassroomError as error:
            faults.append((row, str(error)))
            continue
        if adjustment.points is not None:
            subject = adjustment.student, adjustment.exercise
            earlier, points = marked.setdefault(subject, (row, adjustment.points))
            if points != adjustment.points:
                message = _("{earlier} gives this student other points for {exercise}: keep one")
                faults.append((row, message.format(earlier=earlier.place, exercise=subject[1])))
        if adjustment.points is not None or adjustment.comment:
            adjustments.append(adjustment)
    refuse(path, faults)
    return list(dict.fromkeys(adjustments))


def read_extensions(
    path: Path, students: Sequence[Student], due: datetime | None
) -> dict[str, Extension]:
    """Each student's own times, by id. `due` is the deadline of the class."""
    ids = Ids(student.id for student in students)
    found: dict[str, tuple[Row, Extension]] = {}
    faults = []
    for block, row in _rows(path, _EXTENSIONS, "id,due,submitted,comment"):
        try:
            student, extension = _student(block, row, ids), _extension(block, row, due)
        except ClassroomError as error:
            faults.append((row, str(error)))
            continue
        if extension == Extension():
            continue
        earlier, first = found.setdefault(student, (row, extension))
        if first != extension:
            message = _("{earlier} is about the same student: join the two rows")
            faults.append((row, message.format(earlier=earlier.place)))
    refuse(path, faults)
    return {student: extension for student, (_row, extension) in found.items()}


def _rows(path: Path, words: dict[str, str], template: str) -> list[tuple[Block, Row]]:
    blocks, unread = read_blocks(path, lambda heading: kind_in(words, heading) or kind_of(heading))
    if unread and not blocks:
        message = _("{path} must begin with the header {header}. Its first row is: {row}")
        raise ClassroomError(message.format(path=path, header=template, row=first_row(unread)))
    for block in blocks:
        _check_header(path, block, template)
        # A row that was typed above the header would otherwise pass for a title.
        misplaced = [row for row in block.above if sum(map(bool, row.cells)) > 1]
        misplaced = [row for row in misplaced if re.fullmatch(r"\S*\d\S*", row.cells[0])]
        refuse(path, [(row, _("it is above the header: move it below")) for row in misplaced])
    return [(block, row) for block in blocks for row in block.rows if not row.is_rule]


def _check_header(path: Path, block: Block, template: str) -> None:
    needed = set(template.split(",")[1:])
    stand_ins = {"days": "due", "remark": "comment"}
    missing = needed - {stand_ins.get(kind, kind) for kind in block.kinds}
    for column, (heading, kind) in enumerate(zip(block.header, block.kinds, strict=True)):
        if block.is_empty(column):
            continue
        if not heading and missing:
            message = _("{path}: column {column} has no heading. The header should be {header}")
            raise ClassroomError(message.format(path=path, column=column + 1, header=template))
        if kind in needed and column != block.column(kind):
            message = _("{path} has two columns for {kind}: keep one")
            raise ClassroomError(message.format(path=path, kind=kind))
        # A column of the instructor's own is welcome, unless it may be one of ours misspelt.
        if heading and not kind and missing:
            message = _("{path} has an unknown column, {heading!r}: the header should be {header}")
            raise ClassroomError(message.format(path=path, heading=heading, header=template))


def _student(block: Block, row: Row, ids: Ids) -> str:
    if block.overflows(row):
        raise ClassroomError(
            _(
                "it has more cells than the header: put a number or a comment that holds a comma "
                "in quotes, or move the extra cells"
            )
        )
    cells = [row.cells[column] for kind in ID_KINDS for column in block.columns(kind)]
    cells = [cell for cell in cells if cell]
    if not cells:
        raise ClassroomError(_("it has no id: give it one, or delete the row"))
    if student := next(filter(None, map(ids.find, cells)), None):
        return student
    if is_rounded(cells[0]):
        message = _("Excel has rounded the id to {id}: format the column as text and type it again")
    else:
        message = _("{id!r} is not the id of one student of the class: copy it from the class list")
    raise ClassroomError(message.format(id=cells[0]))


def _comment(block: Block, row: Row) -> str:
    columns = block.columns("comment") or block.columns("remark")
    text = row.typed[columns[0]] if columns else ""
    text = re.sub(r"[\x00-\x08\x0e-\x1f]", "", text).strip()  # no page can show these
    if _EXCEL_ERROR.fullmatch(text):
        message = _("Excel took the comment for a formula and left {text}: begin it with a word")
        raise ClassroomError(message.format(text=text))
    return re.sub(r"\A'(?=\s*[=+@-])", "", re.sub(r"\r\n?", "\n", text))


def _refuse_split_number(block: Block, row: Row, kind: str) -> None:
    column = block.column(kind)
    if column is None or not block.splits_number(row, column):
        return
    if block.kinds[column + 1] not in ID_KINDS:
        message = _("a decimal comma seems to have split a number in two: write {number}")
        raise ClassroomError(message.format(number=".".join(row.cells[column : column + 2])))


def _adjustment(block: Block, row: Row, ids: Ids, most: Mapping[str, float]) -> Adjustment:
    _refuse_split_number(block, row, "points")
    student = _student(block, row, ids)
    exercise = _exercise(unwrapped(row.cell(block.column("exercise"))), most)
    text = row.cell(block.column("points"))
    if text and not exercise:
        message = _("it gives points but no exercise: name one of {choices}")
        raise ClassroomError(message.format(choices=", ".join(most)))
    points = _points(text, exercise, most[exercise]) if text else None
    return Adjustment(student, exercise, points, _comment(block, row))


def _exercise(text: str, most: Mapping[str, float]) -> str:
    if not text or text in most:
        return text
    name = folded(text)
    fitting = [label for label in most if folded(label) == name]
    fitting = fitting or [label for label in most if folded(label).endswith(f".{name}")]
    if len(fitting) == 1:
        return fitting[0]
    message = _("{text!r} is not the name of one exercise: write one of {choices}")
    raise ClassroomError(message.format(text=text, choices=", ".join(fitting or most)))


def _points(text: str, exercise: str, most: float) -> float:
    points = read_number(text)
    if _DATE.fullmatch(text) and (points is None or points > most):
        message = _(
            "the points {text!r} are not a plain number, and Excel may have made a date of them: "
            "format the column as numbers and type them again"
        )
    elif points is None:
        message = _("the points {text!r} are not a number: write one from 0 to {most:g}")
    elif unwrapped(text).startswith("+"):
        message = _("{text} has a sign, but points replace the mark: write what it earns in all")
    elif not 0 <= points <= most + 1e-9:
        message = _(
            "{exercise} can have from 0 to {most:g} points, not {text}: "
            "write the points that it earns in all"
        )
    else:
        return min(abs(points), most)
    raise ClassroomError(message.format(text=text, exercise=exercise, most=most))


def _extension(block: Block, row: Row, due: datetime | None) -> Extension:
    _refuse_split_number(block, row, "days")
    _refuse_split_number(block, row, "due")
    texts = filter(None, (row.cell(block.column(kind)) for kind in ("due", "days")))
    deadlines = {_deadline(text, due) for text in texts}
    if len(deadlines) > 1:
        raise ClassroomError(_("its date and its number of days disagree: keep one"))
    text = row.cell(block.column("submitted"))
    submitted = read_time(text, due) if text else None
    if submitted and due and not -_MOST_DAYS / 2 < (submitted - due).days < _MOST_DAYS:
        raise _too_far(text, due)
    return Extension(next(iter(deadlines), None), submitted, _comment(block, row))


def _deadline(text: str, due: datetime | None) -> datetime:
    days = read_number(re.sub(r"^=(?=\+)| ?(days?|d|η?μερ(α|εσ))$", "", folded(text)))
    if days is None or days > 10_000:  # Excel's own count of days is a date
        deadline = read_time(text, due)
    elif due is None:
        raise ClassroomError(_("the assignment has no deadline to add days to: write a date"))
    else:
        deadline = due + timedelta(days=max(days, -1))
    if due and deadline < due:
        message = _("{text!r} is before the deadline of the class, {due}: write a later one")
        raise ClassroomError(message.format(text=text, due=f"{due:%Y-%m-%d %H:%M}"))
    if due and deadline - due >= timedelta(days=_MOST_DAYS - 1):
        raise _too_far(text, due)
    return deadline


def _too_far(text: str, due: datetime) -> ClassroomError:
    message = _("{text!r} is many months from the deadline of the class, {due}: check the year")
    return ClassroomError(message.format(text=text, due=f"{due:%Y-%m-%d %H:%M}"))
