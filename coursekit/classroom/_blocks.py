"""The headers in a file, and the rows below each."""

import csv
import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from pathlib import Path

from coursekit.classroom._files import ClassroomError
from coursekit.classroom._headings import ID_KINDS, NAME_KINDS, key
from coursekit.classroom._tabular import DELIMITERS, Table, folded, read_number, read_tables
from coursekit.i18n import gettext as _

KindOf = Callable[[str], str]

_MOST_FAULTS = 10
_SUMMARY = re.compile(
    r"((γενικο|μερικο) )?(συνολ(ο|α|ικα|ικοσ)|πληθοσ|αθροισμα|μεσοσ οροσ|μ\.ο|σελιδα|σελ"
    r"|ημερομηνια|ημ/νια|εκτυπωση|εκτυπωθηκε|υπογραφη|σφραγιδα|παρατηρησεισ|σημειωση"
    r"|αριθμοσ (φοιτητων|εγγεγραμμενων)"
    r"|(ο|η|οι|ο/η) (διδασκ|καθηγ|προεδρ|προιστ|γραμματ|υπευθυν|εξεταστ|εισηγ)\w+"
    r"|διδασκων|διδασκουσα|γραμματεια|points possible|number of students|page \d+"
    r"|(grand |sub)?totals?|(overall )?average|printed|signature|the (instructor|lecturer))"
    r"(?![\w@-]|\.\w)|(sum|count|mean|median|date|signed|instructor|lecturer|note)(:|$)"
)


@dataclass(frozen=True)
class Row:
    number: int
    cells: list[str]  # trimmed, and at least as many as the header has
    typed: list[str]
    sheet: str  # only where there are several
    is_hidden: bool

    def cell(self, column: int | None) -> str:
        return "" if column is None else self.cells[column]

    @property
    def text(self) -> str:
        return " | ".join(filter(None, self.cells))[:120]

    @property
    def place(self) -> str:
        if self.sheet:
            return _("sheet {sheet!r}, row {row}").format(sheet=self.sheet, row=self.number)
        return _("row {row}").format(row=self.number)


@dataclass
class Block:
    """A header and the rows down to the next one."""

    table: Table
    header: list[str]
    kinds: list[str]
    rows: list[Row] = field(default_factory=list)
    above: list[Row] = field(default_factory=list)  # titles, before a sheet's first header

    def columns(self, *kinds: str) -> list[int]:
        return [column for column, kind in enumerate(self.kinds) if kind in kinds]

    def column(self, kind: str) -> int | None:
        return next(iter(self.columns(kind)), None)

    def is_empty(self, column: int) -> bool:
        return not any(row.cells[column] for row in self.rows)

    def name_columns(self) -> list[int]:
        full, family, given = (
            [column for column in self.columns(kind) if not self.is_empty(column)][:1]
            for kind in NAME_KINDS
        )
        return family + given if family and given else full or family + given

    def overflows(self, row: Row) -> bool:
        """Whether the row has cells to the right of the last heading."""
        width = max(column for column, heading in enumerate(self.header) if heading) + 1
        return any(row.cells[width:])

    def splits_number(self, row: Row, column: int) -> bool:
        """Whether 2,5 without quotes seems to have become the cells 2 and 5."""
        pair = ",".join(row.typed[column : column + 2])
        return self.table.delimiter == "," and bool(re.fullmatch(r"\d+,\d{1,3}", pair.strip()))


def is_summary(text: str) -> bool:
    """Whether a cell begins a total, a signature or a page's foot."""
    return bool(_SUMMARY.match(folded(text)))


def read_blocks(path: Path, kind_of: KindOf) -> tuple[list[Block], list[Table]]:
    """The blocks whose header has a column of ids, and the filled tables that gave none."""
    tables = [table for table in read_tables(path) if any(map(any, table.rows))]
    if tables and tables[0].delimiter:
        tables = [max(tables, key=lambda table: _best_header(table, kind_of))]
    blocks, unread = [], []
    for table in tables:
        if table.open_quote:
            message = _('{path}: row {row} opens a quote (") and never closes it: add or delete it')
            raise ClassroomError(message.format(path=path, row=table.open_quote))
        sheet = table.sheet if len(tables) > 1 else ""
        found = [] if table.is_hidden else _blocks(table, sheet, kind_of)
        if not found and not table.is_hidden:
            found = _blocks(_unpacked(table, kind_of), sheet, kind_of)
        blocks += found
        if not found:
            unread.append(table)
    return blocks, unread


def first_row(tables: list[Table]) -> str:
    rows = (row for table in tables if not table.is_hidden for row in table.rows if any(row))
    return " | ".join(next(rows, []))[:300]


def refuse(path: Path, faults: list[tuple[Row, str]]) -> None:
    """Stop with the bad rows, if there are any, so that they can be mended in one go."""
    if not faults:
        return
    lines = [_("{path} cannot be used until these rows are corrected:").format(path=path)]
    lines += [f"  {row.place}: {fault}" for row, fault in faults[:_MOST_FAULTS]]
    if len(faults) > _MOST_FAULTS:
        lines.append("  " + _("Further bad rows: {count}").format(count=len(faults) - _MOST_FAULTS))
    raise ClassroomError("\n".join(lines))


def _weight(cells: list[str], kind_of: KindOf) -> int:
    """How many known headings a row has, if one of them is of ids."""
    kinds = [kind for cell in cells if cell and (kind := kind_of(cell))]
    return len(kinds) if set(kinds) & set(ID_KINDS) else 0


def _best_header(table: Table, kind_of: KindOf) -> int:
    return max((_weight(row, kind_of) for row in table.rows[:100]), default=0)


def _unpacked(table: Table, kind_of: KindOf) -> Table:
    """Excel puts whole lines in column A when it expects another delimiter."""

    def split(row: list[str], delimiter: str) -> list[str]:
        if not row or any(row[1:]):
            return row
        return next(csv.reader([row[0].replace("\n", " ").replace("\r", "")], delimiter=delimiter))

    tables = [
        replace(table, typed=[split(row, mark) for row in table.typed], delimiter=mark)
        for mark in DELIMITERS
    ]
    return max(tables, key=lambda table: _best_header(table, kind_of))


def _blocks(table: Table, sheet: str, kind_of: KindOf) -> list[Block]:
    blocks: list[Block] = []
    titles: list[Row] = []
    width = max(map(len, table.rows))
    rows = [row + [""] * (width - len(row)) for row in table.rows]
    # A title such as "Κωδικός: | Μ802" is no header if a fuller one follows.
    least = min(2, max(1, _best_header(table, kind_of)))
    index = 0
    while index < len(rows):
        header, height = _header_at(rows, index, kind_of)
        is_repeat = bool(blocks) and list(map(key, header)) == list(map(key, blocks[-1].header))
        is_header = _weight(header, kind_of) >= (2 if blocks else least)
        if is_header and blocks:  # a student may be called User or Name
            is_header = not any(read_number(cell) is not None or "@" in cell for cell in header)
        if is_header and not is_repeat:
            kinds = [kind_of(cell) if cell else "" for cell in header]
            blocks.append(Block(table, header, kinds, above=[] if blocks else titles))
        elif not is_repeat:
            height = 1
            if any(rows[index]):
                typed = table.typed[index] + [""] * (width - len(table.typed[index]))
                row = Row(index + 1, rows[index], typed, sheet, index + 1 in table.hidden_rows)
                (blocks[-1].rows if blocks else titles).append(row)
        index += height
    return blocks


def _header_at(rows: list[list[str]], index: int, kind_of: KindOf) -> tuple[list[str], int]:
    """A row as a header, and its height: merged headings continue in the row below."""
    upper = rows[index]
    lower = rows[index + 1] if index + 1 < len(rows) else []
    ids = [column for column, cell in enumerate(upper) if cell and kind_of(cell) in ID_KINDS]
    if not ids or any(lower[column] not in ("", upper[column]) for column in ids if lower):
        return upper, 1
    pairs = list(zip(upper, lower, strict=False))
    has_digits = any(re.search(r"\d{3}", cell) for cell in lower)
    if has_digits or not any(below != above and below and kind_of(below) for above, below in pairs):
        return upper, 1
    return [below if kind_of(below) or not above else above for above, below in pairs], 2
