"""The small points of typesetting that Markdown has no way to ask for."""

import re

from docutils import nodes
from sphinx.application import Sphinx

_BEFORE_UNIT = re.compile(
    r"(?<=\d) (?=(?:°C|%|K|[km]?W|[kcmnµ]?m²?|dB\w?|[kMG]Hz|kg|s|h|au)(?!\w))"
)
_PERSIAN = re.compile(r"<p>(?=[\u0600-\u06ff])")


def tie_units(app: Sphinx, doctree: nodes.document) -> None:
    """No line may end between a number and its unit."""
    for text in list(doctree.findall(nodes.Text)):
        is_prose = isinstance(text.parent, nodes.paragraph | nodes.strong | nodes.emphasis)
        if is_prose and _BEFORE_UNIT.search(text):
            text.parent.replace(text, nodes.Text(_BEFORE_UNIT.sub("\N{NO-BREAK SPACE}", text)))


def mark_persian(html: str) -> str:
    return _PERSIAN.sub('<p lang="fa" dir="rtl">', html)
