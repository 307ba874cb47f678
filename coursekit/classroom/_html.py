"""The pieces of the results' pages. Whatever users wrote is escaped, and nothing is fetched."""

import base64
from collections.abc import Iterable
from hashlib import sha256
from html import escape
from urllib.parse import quote

from coursekit.i18n import get_language

_STYLE = """
body { font: 16px/1.5 system-ui, sans-serif; max-width: 62em; margin: 2em auto; padding: 0 1em }
h3 { margin: 1.4em 0 .4em } p, td { overflow-wrap: break-word } img { max-width: 100% }
table { border-collapse: collapse; margin: .6em 0 } td p { margin: 0 0 .3em }
td, th { padding: .25em .7em; border-bottom: 1px solid #ddd; vertical-align: top; text-align: left }
blockquote { white-space: pre-wrap; margin: .4em 0; padding: .4em .8em; background: #f4f4f4 }
input, button { font: inherit } input:invalid { outline: 2px solid #D55E00 }
"""


class Html(str):
    """Text that is HTML already."""


def page(title: str, body: Iterable[str], script: str = "") -> str:
    policy = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"
    if script:
        digest = base64.b64encode(sha256(script.encode()).digest()).decode()
        policy += f"; script-src 'sha256-{digest}'"
    head = [
        f'<!DOCTYPE html>\n<html lang="{get_language()}">\n<meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f'<meta http-equiv="Content-Security-Policy" content="{policy}">',
        f"{tag('title', title)}\n<style>{_STYLE}</style>\n{tag('h1', title)}",
    ]
    return "\n".join([*head, *body, f"<script>{script}</script>" if script else "", "</html>\n"])


def tag(name: str, *content: object, **attributes: object) -> Html:
    inner = "".join(x if isinstance(x, Html) else escape(str(x)) for x in content)
    named = "".join(f' {x.replace("_", "-")}="{escape(str(y))}"' for x, y in attributes.items())
    return Html(
        f"<{name}{named}>" if name in ("img", "input") else f"<{name}{named}>{inner}</{name}>"
    )


def link(text: str, path: str, **attributes: object) -> Html:
    return tag("a", text, href=quote(path), **attributes)


def table(header: list[str], rows: Iterable[Iterable[object]]) -> Html:
    lines = [tag("tr", *(tag("td", cell) for cell in row)) for row in rows]
    return tag("table", tag("tr", *(tag("th", text) for text in header)), *lines)


def paragraphs(texts: Iterable[str]) -> Html:
    return Html("\n".join(tag("p", text) for text in texts))
