"""The class list."""

import re
from dataclasses import dataclass, field
from pathlib import Path

from coursekit.classroom._files import ClassroomError
from coursekit.classroom._tabular import Rows, folded, readings
from coursekit.i18n import gettext as _
from coursekit.i18n import languages
from coursekit.practice._assigned import canonical

_LONGEST_ID, _LONGEST_NAME, _TITLE_ROWS = 100, 200, 50


def _key(header: str) -> str:
    # Α and Μ are as often typed in Latin letters as in Greek ones.
    return re.sub(r"[\W_]", "", folded(header)).replace("α", "a").replace("μ", "m")


def _keys(*headers: str) -> frozenset[str]:
    return frozenset(map(_key, headers))


_LOGIN = _keys("username", "login", "SIS Login ID", "Όνομα χρήστη")
# From the best kind of id to the least good. Those not chosen still help to recognise uploads.
_IDS = (
    _keys("SIS User ID"),
    _keys("id", "student id", "id number", "student number", "registration number", "ΑΜ", "ΑΕΜ")
    | _keys("Αριθμός Μητρώου", "Αρ. Μητρώου", "Αριθμ. Μητρώου", "Αριθμός ID"),
    _LOGIN,
    _keys("identifier", "Αναγνωριστικό", "Κωδικός"),
    _keys("email", "email address", "Διεύθυνση ηλεκτρονικού ταχυδρομείου"),
)
_FULL = _keys("full name", "student", "student name", "Ονοματεπώνυμο", "Ονομ/νυμο", "Πλήρες όνομα")
_FAMILY = _keys("surname", "last name", "family name", "Επώνυμο", "Επίθετο")
_GIVEN = _keys("name", "first name", "given name", "Όνομα", "Μικρό όνομα")
_LANGUAGE = _keys("language", "lang", "Γλώσσα")
_SPOKEN = {"english": "en", "αγγλικα": "en", "greek": "el", "gr": "el", "ελληνικα": "el"}


@dataclass(frozen=True)
class Student:
    id: str
    name: str = ""
    language: str = "en"
    other_ids: dict[str, str] = field(default_factory=dict)  # by kind, such as "login"


@dataclass(frozen=True)
class ClassList:
    students: list[Student]
    account: list[str]


def read_class_list(path: Path, language: str, id_column: str | None = None) -> ClassList:
    return ClassList(read_roster(path, language, id_column), [])


def read_roster(path: Path, language: str, id_column: str | None = None) -> list[Student]:
    wanted = _keys(id_column) if id_column else frozenset().union(*_IDS)
    first_row: list[str] = []
    found: list[tuple[Rows, int]] = []
    for rows in readings(path):
        first_row = first_row or next((row for row in rows if any(row)), [])
        headers = [i for i, row in enumerate(rows[:_TITLE_ROWS]) if wanted & set(map(_key, row))]
        if headers:
            found.append((rows, max(headers, key=lambda i: _known_columns(rows[i]))))
    if not found:
        message = _(
            "{path} has no column of ids. Head one id, username or ΑΜ, or name it with "
            "--id-column. Its first row is: {row}"
        )
        raise ClassroomError(message.format(path=path, row=" | ".join(first_row)[:300]))
    rows, start = max(found, key=lambda table: _known_columns(table[0][table[1]]))
    lists = {tuple(map(tuple, other)) for other, at in found if other[at] == rows[start]}
    if len(lists) > 1 and path.suffix.lower().startswith(".xls"):
        message = _("{path} has more than one sheet with a class list: keep one, or join them")
        raise ClassroomError(message.format(path=path))
    try:
        return _students(rows, start, language, id_column)
    except ClassroomError as error:
        raise ClassroomError(f"{path}: {error}") from None


def _kind(key: str) -> str:
    return "login" if key in _LOGIN else key


def _known_columns(row: list[str]) -> int:
    known = _FULL.union(_FAMILY, _GIVEN, *_IDS)
    return sum(_key(cell) in known for cell in row)


def _id_column(header: list[str], chosen: str | None) -> int:
    keys = list(map(_key, header))
    for kind in [_keys(chosen)] if chosen else _IDS:
        columns = [column for column, key in enumerate(keys) if key in kind]
        if len(columns) > 1:
            choices = ", ".join(repr(header[column]) for column in columns)
            message = _("the ids could be in any of {choices}: choose with --id-column")
            raise ClassroomError(message.format(choices=choices))
        if columns:
            break
    return columns[0]


def _students(rows: Rows, start: int, language: str, id_column: str | None) -> list[Student]:
    header, keys = rows[start], list(map(_key, rows[start]))
    own = _id_column(header, id_column)
    others = [i for i, key in enumerate(keys) if i != own and any(key in kind for kind in _IDS)]

    def column(kind: frozenset[str]) -> list[int]:
        return [i for i, key in enumerate(keys) if key in kind][:1]

    names = column(_FULL) or column(_FAMILY) + column(_GIVEN)
    students, seen = [], dict[str, int]()
    for number, row in enumerate(rows[start + 1 :], start + 2):
        cells = row + [""] * len(header)
        student_id = re.sub(
            r'^="(.*)"$|^\'(?=\d)', r"\1", cells[own]
        )  # ways to keep zeros in Excel
        name = " ".join(filter(None, (cells[i] for i in names)))
        # Canvas's export has rows of its own, and a long list may repeat its header.
        if not any(row) or row == header or name in ("Points Possible", "Student, Test"):
            continue
        if not re.search(r"\w", student_id + name) and not any(cells[i] for i in others):
            continue
        _check(number, student_id, name, is_long=any(row[len(header) :]))
        if (earlier := seen.setdefault(canonical(student_id), number)) != number:
            message = _("row {row} repeats the id {id!r} of row {earlier}")
            raise ClassroomError(message.format(row=number, id=student_id, earlier=earlier))
        spoken = _language(number, "".join(cells[i] for i in column(_LANGUAGE))) or language
        other_ids = {_kind(keys[i]): cells[i] for i in others if cells[i]}
        students.append(Student(student_id, name, spoken, other_ids))
    if not students:
        raise ClassroomError(_("there is no student below the header"))
    return students


def _check(row: int, student_id: str, name: str, *, is_long: bool) -> None:
    if not student_id:
        message = _("row {row}, {name!r}, has no id: give it one, or delete the row")
    elif len(student_id) > _LONGEST_ID or len(name) > _LONGEST_NAME:
        message = _("row {row} has an id of over 100 characters or a name of over 200")
    elif re.fullmatch(r"\d[.,]\d+E\+\d+", student_id):
        message = _("in row {row}, Excel has rounded the id to {id}: format the column as text")
    elif is_long:
        message = _("row {row} has more cells than the header: a comma in a name without quotes?")
    else:
        return
    raise ClassroomError(message.format(row=row, id=student_id, name=name))


def _language(row: int, text: str) -> str:
    code = _SPOKEN.get(folded(text), folded(text))
    if code and code not in languages():
        message = _("in row {row}, language {value!r} is not one of {choices}")
        raise ClassroomError(message.format(row=row, value=text, choices=", ".join(languages())))
    return code
