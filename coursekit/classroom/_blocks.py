"""The headers in a file, and the rows below each."""

import csv
import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise
from pathlib import Path

from coursekit.classroom._files import ClassroomError
from coursekit.classroom._headings import ID_KINDS, NAME_KINDS, key
from coursekit.classroom._tabular import DELIMITERS, Table, folded, read_number, read_tables
from coursekit.i18n import gettext as _

KindOf = Callable[[str], str]

_MOST_FAULTS = 10
_DATE = re.compile(
    r"(?<![\d./-])(\d\d?([./-])\d\d?\2(20)?\d\d|\d{4}-\d\d-\d\d)(?![\d/-])"
    r"|\b\d\d?[ -][^\W\d]{3,}[ ,-]+(20)?\d\d\b"
)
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
    def is_rule(self) -> bool:
        """Whether it is only a line of dashes or the like."""
        return not re.search(r"[^\W_]", "".join(self.cells))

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
    width: int  # of the header as it was saved, with any empty headings
    rows: list[Row] = field(default_factory=list)
    above: list[Row] = field(default_factory=list)  # titles, before a sheet's first header

    def columns(self, *kinds: str) -> list[int]:
        return [column for column, kind in enumerate(self.kinds) if kind in kinds]

    def column(self, kind: str) -> int | None:
        return next(iter(self.columns(kind)), None)

    def is_empty(self, column: int) -> bool:
        return not any(row.cells[column] for row in self.rows)

    @cached_property
    def name_columns(self) -> list[int]:
        full, family, given = (
            [column for column in self.columns(kind) if not self.is_empty(column)][:1]
            for kind in NAME_KINDS
        )
        if family and given:
            return family + given
        if full and self._continues(full[0]):
            return [full[0], full[0] + 1]
        return full or family + given

    def _continues(self, column: int) -> bool:
        """Whether a heading was merged over this column and the next."""
        if column + 1 >= self.width or self.header[column + 1]:
            return False
        pairs = [row.cells[column : column + 2] for row in self.rows if row.cells[column]]
        return sum(second.replace(" ", "").isalpha() for _first, second in pairs) > len(pairs) / 2

    def name(self, row: Row) -> str:
        name = " ".join(filter(None, map(row.cell, self.name_columns)))
        return name or row.cell(self.column("full"))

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


def is_date(text: str) -> bool:
    """Whether a cell holds a date, such as the one on which a list was printed."""
    return bool(_DATE.search(text))


def read_blocks(path: Path, kind_of: KindOf) -> tuple[list[Block], list[Table]]:
    """The blocks whose header has a column of ids, and the filled tables that gave none."""
    tables = [table for table in read_tables(path) if any(map(any, table.rows))]
    if tables and tables[0].delimiter:
        tables = [_best_delimiter(tables, kind_of)]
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
    if any(a.endswith(":") and b and not b.endswith(":") for a, b in pairwise(cells)):
        return 0  # labels and their values, as in "Κωδικός: | Μ802"
    kinds = [kind for cell in cells if cell and (kind := kind_of(cell))]
    return len(kinds) if set(kinds) & set(ID_KINDS) else 0


def _best_header(table: Table, kind_of: KindOf) -> int:
    return max((_weight(row, kind_of) for row in table.rows[:100]), default=0)


def _best_delimiter(tables: list[Table], kind_of: KindOf) -> Table:
    best = max(tables, key=lambda table: _best_header(table, kind_of))
    top = next(row for row in best.rows if any(row))
    if best.delimiter == "," and top[-1].endswith(";"):
        # Greek Excel kept our header in one cell, and the instructor typed in the columns.
        return next((table for table in tables if table.delimiter == ";"), best)
    return best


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
    # A title such as "Κωδικός | Μ802" is no header if a fuller one follows.
    least = 2 if _best_header(table, kind_of) >= 2 else 1
    index = 0
    while index < len(rows):
        header, height = _header_at(rows, index, kind_of)
        if blocks and list(map(key, header)) == list(map(key, blocks[-1].header)):
            index += height  # each printed page repeats the header
        elif _is_header(header, kind_of, least, is_first=not blocks):
            kinds = [kind_of(cell) if cell else "" for cell in header]
            own_width = len(table.rows[index]) if table.delimiter else width
            blocks.append(Block(table, header, kinds, own_width, above=[] if blocks else titles))
            index += height
        else:
            if any(rows[index]):
                typed = table.typed[index] + [""] * (width - len(table.typed[index]))
                row = Row(index + 1, rows[index], typed, sheet, index + 1 in table.hidden_rows)
                (blocks[-1].rows if blocks else titles).append(row)
            index += 1
    return [part for block in blocks for part in _side_by_side(block)]


def _is_header(cells: list[str], kind_of: KindOf, least: int, *, is_first: bool) -> bool:
    if is_first:
        return _weight(cells, kind_of) >= least
    # A student's row may hold words such as User and Student, but it holds more than words.
    has_data = any(read_number(cell) is not None or "@" in cell for cell in cells)
    return _weight(cells, kind_of) >= 2 and not has_data


def _header_at(rows: list[list[str]], index: int, kind_of: KindOf) -> tuple[list[str], int]:
    """A row as a header, and its height: merged headings continue in the row below."""
    upper = rows[index]
    if index + 1 == len(rows) or any(re.search(r"\d{3}", cell) for cell in rows[index + 1]):
        return upper, 1
    merged, gains, keeps = [], False, False
    for above, below in zip(upper, rows[index + 1], strict=True):
        above_kind, below_kind = (kind_of(cell) if cell else "" for cell in (above, below))
        is_new = below not in ("", above)
        if is_new and not above_kind and not below_kind and kind_of(f"{above} {below}"):
            below, below_kind = f"{above} {below}", kind_of(f"{above} {below}")  # one long heading
        if is_new and (above_kind in ID_KINDS or (above_kind in NAME_KINDS and not below_kind)):
            return upper, 1  # the row below is a student's
        gains = gains or (is_new and below_kind not in ("", "full", above_kind))
        keeps = keeps or (bool(above_kind) and not is_new)
        merged.append(below if below_kind or not above else above)
    return (merged, 2) if gains and keeps else (upper, 1)


def _side_by_side(block: Block) -> list[Block]:
    """Two groups may stand next to each other, under the same headings."""
    keys = list(map(key, block.header))
    first = next(filter(None, keys))
    starts = [column for column, heading in enumerate(keys) if heading == first]
    parts = [slice(start, end) for start, end in zip(starts, [*starts[1:], None], strict=True)]
    headings = {tuple(filter(None, keys[part])) for part in parts}
    if len(parts) == 1 or len(headings) > 1 or len(headings.pop()) == 1:
        return [block]
    blocks: list[Block] = []
    for part in parts:
        rows = [replace(row, cells=row.cells[part], typed=row.typed[part]) for row in block.rows]
        rows = [row for row in rows if any(row.cells)]
        header, above = block.header[part], [] if blocks else block.above
        blocks.append(Block(block.table, header, block.kinds[part], len(header), rows, above))
    return blocks
