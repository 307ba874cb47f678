"""The glossary, misprints and sources in other languages, from ``translated/NAME.LANGUAGE.md``.

There ``<!-- rows -->`` stands under a table's header, for the rows that the course's data give.
"""

import unicodedata
from collections.abc import Iterator
from pathlib import Path

from coursekit import ledger
from coursekit.authoring._pages import computed_and_unit
from coursekit.authoring._site._names import language_of, twin
from coursekit.i18n import N_, get_language, gettext, glossary, set_language

_FOLDER = Path(__file__).parent / "translated"
_SOURCES = (N_("lecture"), N_("environment"), N_("design"), N_("panels"), N_("attitude"))


def sources(language: str) -> str | None:
    path = _FOLDER / f"sources.{language}.md"
    return path.read_text(encoding="utf-8") if path.is_file() else None


def pages() -> Iterator[tuple[str, str]]:
    before = get_language()
    makers = {"glossary": _terms, "misprints": _misprints}
    for path in sorted(path for name in makers for path in _FOLDER.glob(f"{name}.*.md")):
        set_language(language_of(path.stem))
        try:
            rows = makers[twin(path.stem, "en")]()
        finally:
            set_language(before)
        table = "\n".join(f"| {' | '.join(row)} |" for row in rows)
        yield f"docs/{path.stem}", path.read_text(encoding="utf-8").replace("<!-- rows -->", table)


def _terms() -> list[list[str]]:
    rows = [
        [*(term.names[key] for key in (get_language(), "en", "fa")), gettext(source) or "†"]
        for term in glossary.terms().values()
        for source in [term.persian_source]
    ]
    return sorted(rows, key=lambda row: _alphabetical(row[0]))


def _alphabetical(term: str) -> str:
    return "".join(filter(str.isalpha, unicodedata.normalize("NFD", term.casefold())))


def _misprints() -> list[list[str]]:
    misprints = [row for row in ledger.entries() if row.verdict == "misprint"]
    return [
        [
            *(row.lesson, gettext(row.source), row.quantity, row.printed.replace(" to ", " … ")),
            *(*computed_and_unit(row), row.remark),
        ]
        for row in misprints
    ]
