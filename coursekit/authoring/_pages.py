"""The tables in the docs that are made from the course's own data."""

import re
from collections.abc import Callable, Iterator
from pathlib import Path

from coursekit import ledger
from coursekit.authoring import _validation
from coursekit.authoring._navigation import language_name, markdown_table
from coursekit.authoring._source import title
from coursekit.i18n import glossary, languages

_REGION = re.compile(r"(<!-- built: (\w+) -->\n).*?(<!-- end -->)", re.DOTALL)


def pages(root: Path) -> Iterator[tuple[Path, str]]:
    """Each page that has a ``<!-- built: NAME -->`` region, with the text it should have."""
    for path in sorted([*root.glob("*.md"), *root.glob("docs/*.md")]):
        text = path.read_text(encoding="utf-8")
        if _REGION.search(text):
            yield path, _REGION.sub(lambda at: f"{at[1]}{_TABLES[at[2]](root)}\n{at[3]}", text)


def _lessons(root: Path) -> str:
    rows = [
        [f"[{title(path, key)}](notebooks/{key}/{path.stem}.ipynb)" for key in languages()]
        for path in sorted(root.glob("notebooks/src/*.md"))
    ]
    return markdown_table([*map(language_name, languages())], rows)


def _glossary(root: Path) -> str:
    keys = [*dict.fromkeys([*languages(), "fa"])]
    terms = sorted(glossary.terms().values(), key=lambda term: term.names["en"].lower())
    rows = [[*(term.names[key] for key in keys), term.persian_source or "†"] for term in terms]
    return markdown_table([*map(language_name, keys), "Persian from"], rows)


def computed_and_unit(row: ledger.Entry) -> tuple[str, str]:
    """With a power of ten written as the printed values have it: 1.496e11, not 1.496e+11."""
    return f"{row.computed:.4g}".replace("e+", "e"), ledger._typeset(row.unit)


def _misprints(root: Path) -> str:
    rows = []
    for row in ledger.entries():
        if row.verdict == "misprint":
            figures = [row.printed, *computed_and_unit(row)]
            rows.append([row.lesson, row.source, row.quantity, *figures, row.remark])
    header = ["Lesson", "Source", "Quantity", "Printed", "Computed", "Unit", "Remark"]
    return markdown_table(header, rows)


_TABLES: dict[str, Callable[[Path], str]] = {
    "lessons": _lessons,
    "glossary": _glossary,
    "misprints": _misprints,
    "validation": lambda root: _validation.table(),
}
