"""What surrounds a page's text, in the page's own language.

Sphinx and its theme speak one language a project, so the menus are made here. A page that exists in
one language only is parsed once, and written again inside each other language's frame.
"""

import posixpath
import re
from collections.abc import Iterator
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx

from coursekit.authoring._navigation import language_name
from coursekit.authoring._site._code import mark_lines
from coursekit.authoring._site._colab import Colab
from coursekit.authoring._site._names import AIDS, FIRST_STEPS, is_notebook, language_of, twin
from coursekit.authoring._site._plain_math import label_formulas
from coursekit.authoring._site._sources import Contents
from coursekit.authoring._site._typography import mark_persian
from coursekit.i18n import N_, languages
from coursekit.i18n import gettext as _

_Context = dict[str, Any]

_GROUPS = {"notebooks": N_("Lessons"), "exercises": N_("Exercises"), "solutions": N_("Solutions")}
# The manual's titles and the templates' words are listed for the catalogue's sake.
_TITLES = (
    N_("Architecture"),
    N_("Benchmarks"),
    N_("For instructors"),
    N_("Tests"),
    N_("The course on a JupyterHub"),
    N_("The site"),
    N_("Thermal networks"),
    N_("Using the course"),
    N_("Validation"),
    N_("Writing a lesson"),
    N_("Writing exercises"),
    N_("Your own exercises"),
    N_("How marking works"),
)
_TEMPLATE_WORDS = (
    N_("Back to top"),
    N_("Contents"),
    N_("Copied"),
    N_("Copy the example"),
    N_("Download the notebook"),
    N_("Download for Colab"),
    N_("Here the figures are still pictures and no answer is checked."),
    N_("Menu"),
    N_("Open in Colab"),
    N_("Run the course to get the sliders and the checks."),
    N_("next"),
    N_("next page"),
    N_("No page was found. Check the spelling, use fewer words, or search in another language:"),
    N_("Pages found:"),
    N_("previous"),
    N_("previous page"),
    N_("Remove the marks"),
    N_("Search"),
    N_("Skip to main content"),
    N_("The Greek is model-written and has had no native speaker's review."),
    N_("The course and its code are under the MIT licence."),
    N_("The search needs JavaScript."),
    N_("This page has not been translated."),
)
_PERMALINK = N_("Link to this heading")
_PAGE_LINK = re.compile(r'(?<=href=")([^":#]+)\.html')


class Frame:
    def __init__(self, contents: Contents, colab: Colab | None) -> None:
        self._contents, self._colab = contents, colab
        self._copies: list[tuple[str, _Context, str]] = []

    def connect(self, app: Sphinx) -> None:
        app.connect("doctree-read", self._describe_pictures)
        app.connect("html-page-context", self._keep, priority=100)
        app.connect("html-page-context", self._frame, priority=900)
        app.connect("html-collect-pages", self._other_pages)

    def _describe_pictures(self, app: Sphinx, doctree: nodes.document) -> None:
        """myst-nb drops the alt text that an output carries."""
        cells = (box for box in doctree.findall(nodes.container) if "cell_output" in box["classes"])
        pictures = [picture for cell in cells for picture in cell.findall(nodes.image)]
        for picture, alt in zip(
            pictures, self._contents.alts.get(app.env.docname, ()), strict=True
        ):
            picture["alt"] = alt

    def _keep(self, app: Sphinx, page: str, template: str, context: _Context, tree: Any) -> None:
        if tree is None:
            return
        kept = {key: context[key] for key in ("title", "body", "toc", "has_maths_elements")}
        for language in languages():
            if twin(page, language) not in self._contents.titles:
                copy = kept | {"written_in": language_of(page)}
                self._copies.append((twin(page, language), copy, template))

    def _other_pages(self, app: Sphinx) -> Iterator[tuple[str, _Context, str]]:
        yield from self._copies
        for language in languages():
            yield twin("search", language), {}, "course-search.html"

    def _frame(self, app: Sphinx, page: str, template: str, context: _Context, tree: Any) -> None:
        language, pathto = language_of(page), context["pathto"]

        def translate(message: str) -> str:
            return _(message, language)

        def in_language(target: str, *resource: Any, **options: Any) -> str:
            own = twin(target, language) if target in {"index", "search"} else target
            address = pathto(own, *resource, **options)
            return f"{posixpath.basename(own)}.html" if address == "#" else address

        menu = self._menu(language)
        body = label_formulas(mark_lines(mark_persian(context.get("body", ""))))
        context.update(
            gettext=translate,
            translate=translate,
            pathto=in_language,
            language=language,
            docstitle=_("Spacecraft thermal control and link budgets", language),
            theme_search_bar_text=translate("Search"),
            body=_keep_language(body, page).replace(_PERMALINK, translate(_PERMALINK)),
            this_page=page,
            menu=menu,
            twins=[(key, language_name(key), pathto(twin(page, key))) for key in languages()],
        )
        if is_notebook(page):
            kind, _slash, rest = page.partition("/")
            labels = _GROUPS | {"notebooks": N_("Lesson")}
            related = [(translate(label), f"{key}/{rest}") for key, label in labels.items()]
            context["related"] = [link for link in related if link[1] in self._contents.titles]
            context["download"] = posixpath.basename(page) + ".ipynb"
            context["first_steps"] = twin(FIRST_STEPS, language)
            if self._colab:
                context["colab_opener"] = self._colab.opener(page)
                context["colab_copy"] = pathto(self._colab.copy_of(page), 1)
            series = self._contents.notebooks(kind, language)
            for key, place in ("prev", series.index(page) - 1), ("next", series.index(page) + 1):
                if 0 <= place < len(series):
                    title = self._contents.titles[series[place]]
                    context[key] = {"link": pathto(series[place]), "title": title}

    def _menu(self, language: str) -> list[tuple[str, bool, dict[str, str]]]:
        """Each group's label, whether it is always open, and its pages' titles."""
        titles = self._contents.titles
        lessons, *sheets = (
            (
                _(label, language),
                {page: titles[page] for page in self._contents.notebooks(key, language)},
            )
            for key, label in _GROUPS.items()
        )
        aids = {twin(page, language): _(label, language) for page, label in AIDS.items()}
        manual = {
            twin(page, language): titles.get(twin(page, language)) or _(titles[page], language)
            for page in self._contents.manual
            if page not in AIDS and (page in titles or twin(page, language) in titles)
        }
        return [
            (lessons[0], True, lessons[1]),
            *((label, False, pages) for label, pages in sheets),
            (_("To look up", language), True, aids),
            (_("Manual", language), False, manual),
        ]


def _keep_language(body: str, page: str) -> str:
    """Keep a reader who follows a link in the language that they chose."""
    folder = posixpath.dirname(page)

    def moved(link: re.Match[str]) -> str:
        target = posixpath.normpath(posixpath.join(folder, link[1]))
        if language_of(target) != "en" or (is_notebook(page) and is_notebook(target)):
            return link[0]  # these change the language on purpose
        return posixpath.relpath(twin(target, language_of(page)), folder or ".") + ".html"

    return _PAGE_LINK.sub(moved, body)
