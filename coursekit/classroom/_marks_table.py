"""A table of marks that were given elsewhere, such as an exam's."""

import re
from dataclasses import dataclass
from pathlib import Path

from coursekit.classroom._blocks import (
    Block,
    Row,
    first_row,
    is_date,
    is_summary,
    read_blocks,
    refuse,
)
from coursekit.classroom._entries import id_columns
from coursekit.classroom._files import ClassroomError
from coursekit.classroom._headings import ID_KINDS, key, kind_in, kind_of, vocabulary
from coursekit.classroom._ids import is_rounded, repaired, without_zeros
from coursekit.classroom._tabular import folded, read_number, unwrapped
from coursekit.i18n import gettext as _
from coursekit.practice._assigned import canonical

_WORDS = vocabulary(
    marks="total, grade, mark, marks, points, score, exam, result, final, final grade, final mark, "
    "final score, final exam, exam grade, exam mark, exam score, total points, course total, "
    "Βαθμός, Βαθμ., Βαθμολογία, Σύνολο, Μονάδες, Εξέταση, Γραπτό, Τελικός, Τελικός βαθμός, "
    "Τελική βαθμολογία, Τελική εξέταση, Βαθμός εξέτασης, Βαθμός εξετάσεων, Βαθμός γραπτού",
    most="max, maximum, max points, max grade, maximum grade, out of, Άριστα, Μέγιστο, "
    "Μέγιστος βαθμός",
    comment="comment, comments, notes, Σχόλιο, Σχόλια, Παρατηρήσεις",
    other="year, semester, group, section, room, seat, phone, attempt, ects, Έτος, Εξάμηνο, "
    "Ομάδα, Τμήμα, Αίθουσα, Θέση, Τηλέφωνο, Έτος εισαγωγής, Ακαδημαϊκό έτος, Απουσίες",
)
_SERIAL_DATES = 36526  # from here on, a number is a date that Excel has made of a mark
_SCALE = re.compile(
    r"(?:(?<!\d)/|\bout of|\bmax\b[.:]?|\bαριστα(?: το)?|\bστα|\bαπο|\b0 ?[-–]) ?"
    r"(\d{1,3}(?:[.,]\d+)?)(?![\d/])"
)
_ABSENT = vocabulary(
    absent="absent, abs, no show, n/a, none, missing, excused, ex, απών, απούσα, απών/ούσα, απ, "
    "απουσία, απουσίαζε, δεν προσήλθε, Δ/Π, δεν εξετάστηκε, δεν συμμετείχε"
)


@dataclass(frozen=True)
class Mark:
    row: int
    id: str
    name: str
    points: float | None  # None for a student who was absent


@dataclass(frozen=True)
class MarksTable:
    rows: list[Mark]
    most: float | None
    column: str


def read_marks(path: Path) -> MarksTable:
    blocks, unread = read_blocks(path, _kind)
    if not blocks:
        message = _("{path} has no column of ids: head one id or ΑΜ. Its first row is: {row}")
        raise ClassroomError(message.format(path=path, row=first_row(unread)))
    blocks = [block for block in blocks if _students(block)]
    if not blocks:
        raise ClassroomError(f"{path}: " + _("there is no student below the header"))
    columns = [_marks_column(path, block) for block in blocks]
    most = _most(path, blocks, columns)
    marks, faults = [], []
    seen: dict[str, Row] = {}
    for block, column in zip(blocks, columns, strict=True):
        own = _id_column(block)
        for row in _students(block):
            try:
                student_id, points = _id(row, own, seen), _points(block, row, column, most)
            except ClassroomError as error:
                faults.append((row, str(error)))
                continue
            marks.append(Mark(row.number, student_id, _as_typed(block.name(row)), points))
    refuse(path, faults)
    return MarksTable(marks, most, blocks[0].header[columns[0]])


def _as_typed(text: str) -> str:
    """Without the apostrophe that our own files put before what looks like a formula."""
    return re.sub(r"^'(?=[=+@-])", "", text)


def _kind(heading: str) -> str:
    if kind := kind_of(heading):
        return kind
    bare = _SCALE.sub("", folded(heading))
    if bare != folded(heading) and not key(bare):  # "out of 20"
        return "marks"
    return kind_in(_WORDS, bare)


def _id_column(block: Block) -> int:
    columns = id_columns(block) or block.columns(*ID_KINDS)
    return next((column for column in columns if not block.is_empty(column)), columns[0])


def _students(block: Block) -> list[Row]:
    """The rows that are not totals, signatures or titles."""
    own, names = _id_column(block), block.name_columns
    rows = []
    is_below_list = False
    for row in block.rows:
        filled = [cell for cell in row.cells if cell]
        has_id = bool(re.fullmatch(r"\S*\d\S*", repaired(row.cells[own])))
        has_id = has_id and not is_date(row.cells[own]) and not is_summary(row.cells[own])
        is_text = " " in filled[0] or is_date(filled[0]) or not row.cells[own]
        is_note = len(filled) == 1 and is_text and read_number(filled[0]) is None
        is_total = is_summary(filled[0]) or any(is_summary(row.cell(i)) for i in [own, *names])
        is_test = any(row.cell(column) == "Student, Test" for column in names)
        is_below_list = is_total or (is_below_list and not row.cells[own] and not block.name(row))
        if not is_test and (has_id or not (is_note or is_below_list or row.is_rule)):
            rows.append(row)
    return rows


def _marks_column(path: Path, block: Block) -> int:
    rows = _students(block)

    def has_numbers(column: int) -> bool:
        return any(read_number(row.cells[column].partition("/")[0]) is not None for row in rows)

    named = block.columns("marks")
    unnamed = [column for column in block.columns("") if block.header[column]]
    numeric = list(filter(has_numbers, unnamed))
    candidates = list(filter(has_numbers, named)) or named or numeric
    if named and numeric and all(not row.cells[i] for row in rows for i in named):
        message = _(
            "{path}: {heading!r} is empty. Fill it in, or open the file in Excel and save it"
        )
        raise ClassroomError(message.format(path=path, heading=block.header[named[0]]))
    if len(candidates) == 1:
        return candidates[0]
    if candidates:
        message = _(
            "{path}: the marks could be in any of {choices}. Head the right column total, and "
            "delete or rename the others"
        )
    else:
        message = _("{path} has no column of marks: head one total. Its columns are {choices}")
    headings = [block.header[column] for column in candidates] or filter(None, block.header)
    raise ClassroomError(message.format(path=path, choices=", ".join(map(repr, headings))))


def _most(path: Path, blocks: list[Block], columns: list[int]) -> float | None:
    texts: list[str] = []
    for block, column in zip(blocks, columns, strict=True):
        heading = folded(block.header[column])
        texts += _SCALE.findall(heading) or _bracketed(block, heading)
        texts += ["100"] if "%" in heading else []
        texts += [row.cells[column] for row in block.rows if "Points Possible" in row.cells]
        for row in _students(block):
            texts += [row.cell(block.column("most")), row.cells[column].partition("/")[2]]
    stated = sorted({number for text in texts if (number := read_number(text))})
    if len(stated) > 1 or (stated and stated[0] < 0):
        message = _("{path} gives the top mark as {choices}: make it one positive number")
        choices = ", ".join(f"{number:g}" for number in stated[:10])
        raise ClassroomError(message.format(path=path, choices=choices))
    return stated[0] if stated else None


def _bracketed(block: Block, heading: str) -> list[str]:
    """The 10 of "Βαθμός (10)". Canvas puts an assignment's own number there instead."""
    is_canvas = any("Points Possible" in row.cells for row in block.rows[:3])
    return [] if is_canvas else re.findall(r"\((\d{1,3})\)", heading)


def _id(row: Row, column: int, seen: dict[str, Row]) -> str:
    student_id = repaired(row.cells[column])
    if not student_id:
        raise ClassroomError(_("it has no id: give it one, or delete the row"))
    if is_rounded(student_id):
        message = _("Excel has rounded the id to {id}: format the column as text and type it again")
        raise ClassroomError(message.format(id=student_id))
    earlier = seen.setdefault(without_zeros(canonical(student_id)), row)
    if earlier is not row:
        message = _("it repeats the id {id!r} of {earlier}: keep one of the two rows")
        raise ClassroomError(message.format(id=student_id, earlier=earlier.place))
    return student_id


def _points(block: Block, row: Row, column: int, most: float | None) -> float | None:
    text = unwrapped(row.cells[column])
    is_before_words = block.kinds[column + 1 : column + 2] in (["comment"], ["status"])
    if block.table.delimiter == "," and (
        block.overflows(row) or (is_before_words and block.splits_number(row, column))
    ):
        raise ClassroomError(_("a comma seems to have split a cell in two: write 7,5 as 7.5"))
    if re.fullmatch(r"[-–—−]*", text) or key(text) in _ABSENT:
        return None
    fraction = re.fullmatch(r"(.+)/ ?\d+", text)
    points = read_number(fraction[1] if fraction else text)
    if points is None or points >= _SERIAL_DATES:
        message = _("the mark {text!r} is not a number: write one, or leave it empty for absence")
    elif points < 0:
        message = _("the mark {text} is below 0: correct it")
    elif most is not None and points > most + 1e-9:
        message = _("the mark {text} is over the top mark, {most:g}: correct one of them")
    else:
        return points
    raise ClassroomError(message.format(text=text, most=most))
