"""Tables as an xlsx file, in which text stays text."""

from collections.abc import Iterable, Mapping
from pathlib import Path

from openpyxl import Workbook
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.styles import Font


def write_workbook(path: Path, tables: Mapping[str, Iterable[Iterable[object]]]) -> None:
    book = Workbook()
    book.remove(book.worksheets[0])
    for title, rows in tables.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(
                [ILLEGAL_CHARACTERS_RE.sub("", x) if isinstance(x, str) else x for x in row]
            )
        for column in sheet.columns:
            widest = max(len(str(cell.value)) for cell in column)
            sheet.column_dimensions[column[0].column_letter].width = min(widest + 4, 60)
            column[0].font = Font(bold=True)
            for cell in column:
                if isinstance(cell.value, str):
                    cell.data_type, cell.quotePrefix = "s", True  # text, even if it begins with =
        sheet.freeze_panes, sheet.auto_filter.ref = "B2", sheet.dimensions
    book.save(path)
