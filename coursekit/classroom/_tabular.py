"""Tables as people save them, and the CSV files that we write."""

import csv
import io
import re
import unicodedata
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime, time
from functools import cached_property
from itertools import islice
from pathlib import Path
from typing import Any

from coursekit import _spreadsheet
from coursekit.classroom._decoding import decode
from coursekit.classroom._files import ClassroomError
from coursekit.i18n import gettext as _

Rows = list[list[str]]

MOST_ROWS = 5000
DELIMITERS = ",;\t|"
_MOST_BYTES, _MOST_UNPACKED, _MOST_COLUMNS, _SPARE_ROWS = 10e6, 100e6, 500, 5000
_OUR_HEADER = r"id(?:,[a-z]+)+"
_ZIP, _OLD_EXCEL, _PDF = b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"%PDF"


@dataclass(frozen=True)
class Table:
    """One sheet of a workbook, or a text split at one delimiter. Rows are numbered from 1."""

    typed: Rows  # with its spaces and line breaks
    delimiter: str = ""
    sheet: str = ""
    is_hidden: bool = False
    hidden_rows: frozenset[int] = frozenset()
    open_quote: int | None = None  # the row where a quote swallows the rows below

    @cached_property
    def rows(self) -> Rows:
        return [[trim(cell) for cell in row] for row in self.typed]


def folded(text: str) -> str:
    """Without case or accents."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def trim(cell: str) -> str:
    """On one line, and without what cannot be seen."""
    unseen = "[\ufeff\u00ad\u2060\u200b-\u200f\u202a-\u202e\x00-\x08\x0e-\x1b]"
    return " ".join(re.sub(unseen, "", unicodedata.normalize("NFC", cell)).split())


def unwrapped(cell: str) -> str:
    """Without the marks that make Excel keep a cell as text: ="007" and '007."""
    formula = re.fullmatch(r'="(.*)"', cell)
    return formula[1].strip() if formula else cell.removeprefix("'").strip()


def read_number(text: str) -> float | None:
    """A number with either decimal mark, or None."""
    text = unwrapped(trim(text)).replace("−", "-")
    if re.fullmatch(r"[+-]?\d{1,3}(\.\d{3})+,\d+", text):
        text = text.replace(".", "")
    elif re.fullmatch(r"[+-]?\d{1,3}(,\d{3})+\.\d+", text):
        text = text.replace(",", "")
    if not re.fullmatch(r"[+-]?(\d{1,30}[.,]?|\d{0,30}[.,]\d+)([eE][+-]?\d\d?)?", text):
        return None
    return float(text.replace(",", "."))


def read_text(path: Path) -> str:
    """A text file, decoded as the tables are and otherwise untouched."""
    content = _read_bytes(path)
    if content.startswith(_ZIP):
        message = _("{path} is a workbook or a zip, not text: save it as CSV UTF-8")
        raise ClassroomError(message.format(path=path))
    return decode(path, content)


def readings(path: Path) -> Iterator[Rows]:
    """The ways to read a file as a table: each sheet of a workbook, or each delimiter of a text."""
    return (table.rows for table in read_tables(path) if not table.is_hidden)


def read_tables(path: Path) -> list[Table]:
    content = _read_bytes(path)
    if content.startswith(_ZIP):
        return _workbook(path, content)
    text = decode(path, content)
    if re.match(r"\s*<(!doctype|html|table|\?xml|meta)", text, re.IGNORECASE):
        raise _unknown_format(path)  # some registries call a web page .xls
    # Excel obeys this first line and does not show it.
    text = re.sub(r'\A"?sep=.?"?[,;]*(\r\n|\r|\n)', "", text)
    tables, delimiters = [], sorted(DELIMITERS, key=lambda mark: -text.count(mark))
    if padded := re.match(rf'"?{_OUR_HEADER}"?([;\t])', text):
        delimiters = [padded[1]]
    for delimiter in delimiters:
        try:
            tables.append(_split(path, text, delimiter))
        except csv.Error:  # a cell of over 128 kB
            continue
    if not tables:
        raise _unknown_format(path)
    return tables


def _read_bytes(path: Path) -> bytes:
    try:
        if path.stat().st_size > _MOST_BYTES:
            raise _too_large(path)
        content = path.read_bytes()
    except OSError as error:
        message = _("cannot read {path}: {error}")
        raise ClassroomError(message.format(path=path, error=error.strerror)) from None
    if content.startswith((_OLD_EXCEL, _PDF)):
        raise _unknown_format(path)
    return content


def _split(path: Path, text: str, delimiter: str) -> Table:
    lines = io.StringIO(text, newline="").readlines()
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    rows: Rows = []
    open_quote, start = None, 0
    for row in reader:
        rows.append(row)
        own_lines, start = lines[start : reader.line_num], reader.line_num
        if open_quote is None and len(own_lines) > 1 and not _quotes_close(own_lines, delimiter):
            open_quote = len(rows)
    return Table(_spread(_limited(path, rows)), delimiter, open_quote=open_quote)


def _spread(rows: Rows) -> Rows:
    """Greek Excel opens our CSV files with each row in one cell, and rows are added either way."""
    if not (rows and rows[0] and re.fullmatch(_OUR_HEADER, rows[0][0])):
        return rows
    return [row if any(row[1:]) else next(csv.reader(row[:1]), []) for row in rows]


def _quotes_close(lines: list[str], delimiter: str) -> bool:
    bare = [line.rstrip() + "\n" for line in lines]
    try:
        list(csv.reader(bare, delimiter=delimiter, skipinitialspace=True, strict=True))
    except csv.Error:
        return False
    return True


def _workbook(path: Path, content: bytes) -> list[Table]:
    import openpyxl

    try:
        archive = zipfile.ZipFile(io.BytesIO(content))
        if sum(item.file_size for item in archive.filelist) > _MOST_UNPACKED:
            raise _too_large(path)
        with warnings.catch_warnings(action="ignore"):  # about styles that openpyxl lacks
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            return [_sheet(path, archive, sheet) for sheet in book.worksheets]
    except ClassroomError:
        raise
    except Exception:  # openpyxl raises whatever its parsers do
        raise _unknown_format(path) from None


def _sheet(path: Path, archive: zipfile.ZipFile, sheet: Any) -> Table:
    sheet.reset_dimensions()  # some programs state them wrongly
    rows = _spread(_limited(path, (map(_shown, row) for row in sheet.iter_rows())))
    # openpyxl tells of hidden rows only if it holds every cell in memory.
    tags = re.findall(rb"<(?:\w+:)?row [^>]*>", archive.read(sheet._worksheet_path))
    hidden = [tag for tag in tags if re.search(rb' hidden="(1|true)"', tag)]
    numbers = frozenset(int(n) for tag in hidden for n in re.findall(rb' r="(\d+)"', tag))
    is_hidden = sheet.sheet_state != "visible"
    return Table(rows, sheet=sheet.title, is_hidden=is_hidden, hidden_rows=numbers)


def _shown(cell: Any) -> str:
    """A cell as Excel shows it: a number formatted as 00000 keeps its zeros."""
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, datetime):
        return str(value.date() if value.time() == time() else value.replace(microsecond=0))
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value).replace("_x000D_", "")  # how a workbook spells a carriage return
    style = cell.number_format or ""
    if style.endswith("%"):
        return f"{100 * value:.12g}%"
    if abs(value) >= 1e15:  # Excel keeps 15 digits
        return f"{value:.14E}"
    if value != int(value):
        return f"{value:.15g}"
    return str(int(value)).zfill(len(style) if re.fullmatch("0+", style) else 0)


def _limited(path: Path, rows: Iterable[Iterable[str]]) -> Rows:
    """Empty rows stay, so that messages can give row numbers."""
    table: Rows = []
    filled = 0
    for number, row in enumerate(rows):
        cells = list(islice(row, _MOST_COLUMNS))
        is_filled = any(cell.strip() for cell in cells)
        filled += is_filled
        if number < MOST_ROWS + _SPARE_ROWS:
            table.append(cells)
        elif is_filled:
            raise _too_large(path)
        if filled > MOST_ROWS + 50:
            raise _too_large(path)
    return table


def _too_large(path: Path) -> ClassroomError:
    message = _("{path} is too large for a class list: the limits are {rows} rows and 10 MB")
    return ClassroomError(message.format(path=path, rows=MOST_ROWS))


def _unknown_format(path: Path) -> ClassroomError:
    return ClassroomError(_("{path} is neither CSV nor xlsx: save it as one").format(path=path))


def write_csv(path: Path, rows: Iterable[Iterable[object]], encoding: str = "utf-8") -> None:
    with path.open("w", encoding=encoding, newline="") as file:
        csv.writer(file).writerows(map(_spreadsheet.cell, row) for row in rows)
