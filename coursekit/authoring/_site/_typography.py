"""The small points of typesetting that Markdown has no way to ask for."""

import re

from docutils import nodes
from sphinx.application import Sphinx

from coursekit.authoring._typography import bind_in_text

_PERSIAN = re.compile(r"<p>(?=[\u0600-\u06ff])")


def tie_units(app: Sphinx, doctree: nodes.document) -> None:
    """No line may end between a number and its unit."""
    for text in list(doctree.findall(nodes.Text)):
        is_prose = isinstance(text.parent, nodes.paragraph | nodes.strong | nodes.emphasis)
        if is_prose and (bound := bind_in_text(text)) != text:
            text.parent.replace(text, nodes.Text(bound))


def mark_persian(html: str) -> str:
    return _PERSIAN.sub('<p lang="fa" dir="rtl">', html)
