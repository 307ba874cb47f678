"""What the search reads: the text of every page, as a script for each language.

A page opened from a folder may load a script but may not fetch a file. The matching is all in
``static/course-match.js``, so that the results and the page that they open agree about a word.
"""

import json
import re
from html.parser import HTMLParser
from pathlib import Path
from typing import Any

import sphinx.search
from sphinx.application import Sphinx
from sphinx.search.en import SearchEnglish

from coursekit.authoring._site._names import language_of
from coursekit.i18n import languages

_ORDER = ("notebooks", "formulas", "docs/glossary", "exercises", "solutions", "docs", "")
_STEMMERS = Path(sphinx.search.__file__).parent / "minified-js"
_GREEK_STOP_WORDS = "ο η το οι τα του της των τον την τη τους τις και σε στο στη στην με για από"
# Any other tag ends a word. course-landing.js reads the open page by the same two rules.
_INLINE = ("a", "abbr", "b", "cite", "code", "em", "i", "span", "strong", "wbr")
_UNREAD = ("headerlink", "backrefs")


class Index:
    def __init__(self) -> None:
        self._pages: dict[str, dict[str, object]] = {}

    def connect(self, app: Sphinx) -> None:
        app.builder.search = False  # type: ignore[attr-defined]
        app.connect("html-page-context", self._read, priority=950)  # after the frame
        app.connect("build-finished", self._write)

    def _read(self, app: Sphinx, page: str, template: str, context: Any, tree: Any) -> None:
        if context["body"]:
            reader = _Reader()
            reader.feed(context["body"])
            self._pages[page] = {
                "address": f"{page}.html",
                "place": next(i for i, start in enumerate(_ORDER) if page.startswith(start)),
                "title": reader.headings[0],
                "headings": "\n".join(reader.headings),
                "names": reader.names,
                "text": reader.text,
            }

    def _write(self, app: Sphinx, error: Exception | None) -> None:
        if error:
            return
        static = Path(app.outdir) / "_static"
        for language in languages():
            pages = [
                self._pages[key] for key in sorted(self._pages) if language_of(key) == language
            ]
            script = _constant("searchPages", pages)
            (static / f"course-pages.{language}.js").write_text(script, encoding="utf-8")
        stemmers = (_STEMMERS / f"{name}-stemmer.js" for name in ("base", "english", "greek"))
        stop_words = [*sorted(SearchEnglish.stopwords), *_GREEK_STOP_WORDS.split()]
        parts = [path.read_text(encoding="utf-8") for path in stemmers]
        parts.append(_constant("searchRules", {"stopWords": stop_words, "inline": _INLINE}))
        (static / "course-words.js").write_text("\n;".join(parts), encoding="utf-8")


def _constant(name: str, value: object) -> str:
    return f"const {name} = {json.dumps(value, ensure_ascii=False)};\n"


class _Reader(HTMLParser):
    """A page's text, its headings, and the line on which each name of the library is described."""

    def __init__(self) -> None:
        super().__init__()
        self.headings: list[str] = []
        self.names: dict[str, int] = {}
        self._lines: list[str] = []
        self._line = ""
        self._skipped: list[str] = []  # the open tags of an element that is not read

    @property
    def text(self) -> str:
        return "\n".join(self._lines)

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        attributes = {key: value or "" for key, value in attrs}
        classes = attributes.get("class", "").split()
        if self._skipped:
            self._skipped += [tag] * (tag == self._skipped[0])
            return
        if tag not in _INLINE:
            self._end_line()
        if "sig-object" in classes and "id" in attributes:
            self.names[attributes["id"]] = len(self._lines)
        if "data-text" in attributes:
            self._line += (
                f" {attributes['data-text']} " if tag == "div" else attributes["data-text"]
            )
        if "data-text" in attributes or tag in {"script", "style"} or set(classes) & set(_UNREAD):
            self._skipped = [tag]

    def handle_endtag(self, tag: str) -> None:
        if self._skipped:
            if tag == self._skipped[0]:
                self._skipped.pop()
        elif tag not in _INLINE:
            self._end_line()
            if re.fullmatch(r"h\d", tag):
                self.headings.append(self._lines[-1])

    def handle_data(self, data: str) -> None:
        if not self._skipped:
            self._line += data

    def _end_line(self) -> None:
        if line := re.sub(r"[ \n]+", " ", self._line).strip():
            self._lines.append(line)
        self._line = ""
