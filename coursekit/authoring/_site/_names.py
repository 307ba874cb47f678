"""What a page is called in each language.

The site has the repository's layout, so that relative links need no change. A notebook's language
is its folder, as in ``notebooks/el/06_sputnik``; any other page's is a suffix, as in ``index.el``.
"""

import re

from coursekit.i18n import N_, languages

KINDS = ("notebooks", "exercises", "solutions")
FIRST_STEPS = "docs/quickstart"
AIDS = {
    FIRST_STEPS: N_("First steps"),
    "formulas": N_("Formula sheet"),
    "docs/glossary": N_("Glossary"),
    "docs/misprints": N_("Misprints"),
    "reference/index": N_("The library"),
}
_NOTEBOOK = re.compile(rf"({'|'.join(KINDS)})/(\w+)/(.+)")


def is_notebook(page: str) -> bool:
    return bool(_NOTEBOOK.fullmatch(page))


def language_of(page: str) -> str:
    notebook = _NOTEBOOK.fullmatch(page)
    code = notebook[2] if notebook else page.rpartition(".")[2]
    return code if code in languages() else "en"


def twin(page: str, language: str) -> str:
    """The same page in `language`."""
    if notebook := _NOTEBOOK.fullmatch(page):
        return f"{notebook[1]}/{language}/{notebook[3]}"
    english = page.removesuffix(f".{language_of(page)}")
    return english if language == "en" else f"{english}.{language}"
