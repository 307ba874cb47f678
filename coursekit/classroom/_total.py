"""``coursekit total``: the term's grade, from folders of results and tables of other marks."""

import json
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path

from coursekit.classroom import _earlier, _edits, _lms
from coursekit.classroom._files import ClassroomError, refuse_to_overwrite
from coursekit.classroom._ids import Ids
from coursekit.classroom._marks_table import read_marks
from coursekit.classroom._roster import Student
from coursekit.classroom._tabular import read_number, write_csv
from coursekit.classroom._workbook import write_workbook
from coursekit.classroom._writing import Folder, is_half_written
from coursekit.i18n import gettext as _
from coursekit.practice._assigned import canonical

_FORMAT = 1
_NAMES = ("import", "grades.xlsx", "total.json", "grades.csv")


@dataclass
class _Column:
    """One assignment or exam."""

    name: str
    most: float
    points: dict[str, float] = field(default_factory=dict)  # by id; the absent have none
    provisional: set[str] = field(default_factory=set)
    weight: float = 1.0


class Term:
    def __init__(self, out_of: float, say: Callable[[str], None]) -> None:
        self._out_of, self._say = out_of, say
        self._students: dict[str, Student] = {}
        self._senders: dict[str, list[_lms.Sender]] = {}
        self._strangers: set[str] = set()  # in a table, but on no assignment's list
        self._columns: list[_Column] = []

    def read(self, sources: list[str], weights: str | None) -> None:
        paths = [_split(source) for source in sources]
        if len({path.resolve() for path, _most in paths}) < len(paths):
            raise ClassroomError(_("a folder or a file is named twice"))
        # The folders come first, since they have the class list.
        folders = {path: self._from_results(path) for path, _most in paths if path.is_dir()}
        for path, most in paths:
            self._columns.append(folders.get(path) or self._from_table(path, most, bool(folders)))
        shares = _weights(weights, len(paths))
        for column, share in zip(self._columns, shares, strict=True):
            column.weight = share / sum(shares)
            message = _("{name}: {share:.4g} % of the grade. Marks: {count}, each out of {most:g}.")
            figures = {"share": 100 * column.weight, "count": len(column.points)}
            self._say(message.format(name=column.name, most=column.most, **figures))

    def _finder(self) -> Callable[[str], str | None]:
        """Finds the one student so far who has an id, a login or an e-mail address."""
        ids, owners = Ids(list(self._students)), defaultdict(set)
        for student in self._students.values():
            for text in _names_of(student):
                owners[canonical(text)].add(student.id)

        def find(text: str) -> str | None:
            found = owners.get(canonical(text), ())
            return ids.find(text) or (next(iter(found)) if len(found) == 1 else None)

        return find

    def _from_results(self, folder: Path) -> _Column:
        record = None if is_half_written(folder) else _earlier.read_results(folder)
        applied = {x: y for x, y in record.digests.items() if x in _edits.NAMES} if record else {}
        if record is None or applied != _edits.digests(folder):
            message = _(
                "{folder} has changes that are not in its marks yet. Run coursekit grade with "
                "--update on it first."
            )
            raise ClassroomError(message.format(folder=folder))
        column, find = _Column(folder.resolve().name, record.most), self._finder()
        for listed_id, mark in record.marks.items():
            # Another week's list may have lost its leading zeros, or have other columns.
            student = Student(**mark["student"])
            known = next(filter(None, map(find, _names_of(student))), None)
            student_id = known if known and known not in record.marks else listed_id
            first = self._students.get(student_id, student)
            other_ids = student.other_ids | first.other_ids
            name = first.name or student.name
            self._students[student_id] = replace(first, name=name, other_ids=other_ids)
            senders = self._senders.setdefault(student_id, [])
            senders += [_lms.Sender(**sender) for sender in mark["senders"]]
            senders.sort(key=lambda sender: not sender.is_certain)
            if mark["is_present"]:
                column.points[student_id] = mark["total"]
            if not mark["is_final"]:
                column.provisional.add(student_id)
        return column

    def _from_table(self, path: Path, most: float | None, has_list: bool) -> _Column:
        table, find = read_marks(path), self._finder()
        message = _("{path}: the marks are read from the column {column!r}.")
        self._say(message.format(path=path, column=table.column))
        if not (most or table.most):
            message = _(
                "{path} does not say what its marks are out of, so {most:g} is assumed. If that "
                "is wrong, name it as {path}=20, with the right number."
            )
            self._say(message.format(path=path, most=self._out_of))
        column = _Column(path.name, most or table.most or self._out_of)
        for mark in (mark for mark in table.rows if mark.points is not None):
            student_id, points = find(mark.id) or mark.id, mark.points or 0.0
            details = {"path": path, "row": mark.row, "id": mark.id, "most": column.most}
            if points > column.most:
                message = _(
                    "{path}, row {row}: the mark is over {most:g}. Mend it, or name the file as "
                    "{path}=100, with what its marks are out of."
                )
                raise ClassroomError(message.format(**details))
            if student_id in column.points:
                raise ClassroomError(
                    _("{path}, row {row}: {id} has a mark already").format(**details)
                )
            column.points[student_id] = points
            if student_id not in self._students:
                self._students[student_id] = Student(student_id, mark.name)
                if has_list:
                    self._strangers.add(student_id)
                    message = _(
                        "Warning: {path}, row {row}: {id} is on no class list. That student is in "
                        "grades.csv, but not in the import files."
                    )
                    self._say(message.format(**details))
        return column

    def _grade(self, student_id: str) -> float:
        shares = (x.weight * x.points.get(student_id, 0) / x.most for x in self._columns)
        # The small addend makes an exact half round up, as an instructor would have it.
        return min(self._out_of, round(self._out_of * sum(shares) + 1e-9, 2))

    def _status(self, student_id: str) -> str:
        lacking = [x.name for x in self._columns if student_id not in x.points]
        waiting = [x.name for x in self._columns if student_id in x.provisional]
        flags = ["not final: " + " ".join(waiting) if waiting else "final"]
        flags += ["no mark: " + " ".join(lacking)] if lacking else []
        flags += ["on no class list"] if student_id in self._strangers else []
        return "; ".join(flags)

    def _rows(self) -> Iterator[tuple[object, ...]]:
        headers = (f"{x.name} (/{x.most:g}, {100 * x.weight:.4g} %)" for x in self._columns)
        yield "id", "name", "total", "max", "status", *headers
        for key, student in self._students.items():
            points = (column.points.get(key, "") for column in self._columns)
            yield key, student.name, self._grade(key), self._out_of, self._status(key), *points

    def _entries(self) -> Iterator[_lms.Entry]:
        for key, student in self._students.items():
            is_waiting = any(key in column.provisional for column in self._columns)
            has_marks = any(key in column.points for column in self._columns)
            if has_marks and not is_waiting and key not in self._strangers:
                parts = (f"{x.name}: {x.points.get(key, 0):g}/{x.most:g}" for x in self._columns)
                senders = self._senders.get(key, [])
                yield _lms.Entry(student, self._grade(key), ", ".join(parts), senders)

    def write(self, out: Folder, title: str, *, overwrite: bool) -> None:
        if (out.path / "results.json").exists():
            message = _("{folder} holds the marks of another assignment: choose another folder")
            raise ClassroomError(message.format(folder=out.path))
        advice = _("Choose another folder, or pass --overwrite to add up again.")
        refuse_to_overwrite(out.path, () if overwrite or out.was_finished else _NAMES, advice)
        book = _lms.Gradebook(title, self._out_of, list(self._entries()))
        parts = [{"name": x.name, "most": x.most, "weight": x.weight} for x in self._columns]
        record = {"format": _FORMAT, "out_of": self._out_of, "parts": parts}
        with out.replacing(_NAMES, keep=_NAMES) as place:
            write_csv(place / "grades.csv", self._rows(), "utf-8-sig")
            write_workbook(place / "grades.xlsx", {_("Grades"): self._rows()})
            (place / "total.json").write_text(json.dumps(record, indent=1), encoding="utf-8")
            (place / "import").mkdir()
            for lms in _lms.SYSTEMS.values():
                lms.export(book, place / "import")
        if waiting := {key for column in self._columns for key in column.provisional}:
            message = _(
                "Students whose marks are not all final: {count}. They are left out of the import "
                "files."
            )
            self._say(message.format(count=len(waiting)))
        message = _("Students: {count}. A missing mark counts as 0. The grades are in {path}")
        self._say(message.format(count=len(self._students), path=out.path / "grades.xlsx"))


def _names_of(student: Student) -> list[str]:
    """What stays the same from one list to the next."""
    others = (student.other_ids.get(kind) for kind in ("login", "email"))
    return [student.id, *filter(None, others)]


def _split(source: str) -> tuple[Path, float | None]:
    """``exam.csv=20`` says what the marks in a table are out of."""
    name, _equals, most = source.rpartition("=")
    number = read_number(most)
    if name and number and number > 0 and not Path(source).exists():
        return Path(name).expanduser(), number
    return Path(source).expanduser(), None


def _weights(text: str | None, count: int) -> list[float]:
    if text is None:
        return [1.0] * count
    numbers = [read_number(word.strip(" %")) for word in text.split(",")]
    weights = [number for number in numbers if number is not None and number >= 0]
    if not (len(weights) == len(numbers) == count and sum(weights) > 0):
        message = _(
            "--weights takes one number for each folder or file, here {count}, parted by commas. "
            "Write decimals with a point, as in 12.5."
        )
        raise ClassroomError(message.format(count=count))
    return weights
