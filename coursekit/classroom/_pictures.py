"""The pictures in an instructor's statement: finding them, and putting them into the text."""

import base64
import re
import textwrap
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from html import escape, unescape
from pathlib import Path, PureWindowsPath
from urllib.parse import unquote

from coursekit.classroom._files import ClassroomError
from coursekit.i18n import gettext as _

_SVG = "image/svg+xml"
_SIGNATURES = {b"\x89PNG": "image/png", b"\xff\xd8\xff": "image/jpeg", b"GIF8": "image/gif"}

# What only shows the way to write a picture is left alone: code, and comments.
_QUOTED = re.compile(
    r"^ *(```+|~~~+)[^`\n]*\n.*?^ *\1|(`+)(?:(?!\n\n).)+?\2|<!--.*?-->", re.DOTALL | re.MULTILINE
)
_CAPTION = r"(?<!\\)!\[(?P<caption>(?:[^\[\]]|\[[^\[\]]*\])*)\]"
_INLINE = re.compile(
    _CAPTION + r"""\(\s*(?P<address><[^>\n]+>|(?:[^()\n]|\([^()\n]*\))+?)"""
    r"""(?P<title>\s+"[^"]*"|\s+'[^']*')?\s*\)"""
)
_BY_REFERENCE = re.compile(_CAPTION + r"(?!\()(?:\[(?P<label>[^\[\]]*)\])?")
_DEFINITION = re.compile(r"^ {0,3}\[([^\[\]]+)\]:\s*(<[^>\n]+>|\S+)", re.MULTILINE)
_TAG = re.compile(
    r"""<img\b(?:"[^"]*"|'[^']*'|[^>"'])*?\ssrc\s*=\s*(?P<address>"[^"]*"|'[^']*'|[^\s>]+)""",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Picture:
    address: str
    span: tuple[int, int]  # what its embedded form replaces
    caption: str | None  # None in an <img>, where only the address is replaced
    title: str = ""

    @property
    def is_local(self) -> bool:
        return not re.match(r"https?://|//|data:", self.address, re.IGNORECASE)

    def path(self, folder: Path) -> Path:
        """Its file, which a copy of the folder has in the same place."""
        for address in (self.address, unquote(self.address)):
            place = PureWindowsPath(address)  # which understands both kinds of slash
            if place.anchor or ".." in place.parts or address.startswith("file:"):
                message = _(
                    "the picture {name} must be in this file's folder or below it, and named from "
                    "there"
                )
                raise ClassroomError(message.format(name=self.address))
            if _is_file(path := folder.joinpath(*place.parts)):
                return path
        message = _("the picture {name} is missing: put it in {folder}")
        raise ClassroomError(message.format(name=self.address, folder=folder.absolute()))

    def embedded(self, folder: Path) -> str:
        """Colab shows no attachments, so the picture becomes its own address."""
        content = self.path(folder).read_bytes()
        kind = self._kind(content)
        address = f"data:{kind};base64,{base64.b64encode(content).decode()}"
        if self.caption is None:
            return f'"{address}"'
        if kind == _SVG:
            # VS Code's Markdown refuses SVG data. A tag alone on its line would begin raw HTML.
            return f'<span><img src="{address}" alt="{escape(self.caption)}"></span>'
        return f"![{self.caption}]({address}{self.title})"

    def _kind(self, content: bytes) -> str:
        for signature, kind in _SIGNATURES.items():
            if content.startswith(signature):
                return kind
        if content.lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"<") and b"<svg" in content:
            return _SVG
        message = _("the picture {name} is not PNG, JPEG, GIF or SVG: save it as one of these")
        raise ClassroomError(message.format(name=self.address))


def _is_file(path: Path) -> bool:
    try:
        return path.is_file()
    except OSError:  # a name that this system cannot have
        return False


def tidy(text: str) -> str:
    """A text without the indentation of the Python around it."""
    first, _newline, rest = text.partition("\n")
    # A text may begin right after its quotation marks. A shallower indent is Markdown's own.
    is_deep = all(line.startswith(" " * 8) for line in rest.splitlines() if line.strip())
    if is_deep and first[:1].strip():
        return f"{first}\n{textwrap.dedent(rest)}".strip()
    return textwrap.dedent(text).strip()


def find(text: str) -> list[Picture]:
    quoted = [match.span() for match in _QUOTED.finditer(text)]
    shown = [
        picture
        for picture in _candidates(text)
        if not any(start <= picture.span[0] < end for start, end in quoted)
    ]
    return sorted(shown, key=lambda picture: picture.span)


def _candidates(text: str) -> Iterator[Picture]:
    for match in _INLINE.finditer(text):
        yield Picture(
            match["address"].strip("<>"), match.span(), match["caption"], match["title"] or ""
        )
    defined = {label.casefold(): address for label, address in _DEFINITION.findall(text)}
    for match in _BY_REFERENCE.finditer(text):
        if address := defined.get((match["label"] or match["caption"]).casefold()):
            yield Picture(address.strip("<>"), match.span(), match["caption"])
    for match in _TAG.finditer(text):
        address = unescape(match["address"].removesuffix("/").strip("\"'"))
        yield Picture(address, match.span("address"), None)


def embed(text: str, folder: Path) -> str:
    """A picture that cannot be embedded stays as written: an old assignment may have one."""
    for picture in reversed(find(text)):
        if picture.is_local:
            start, end = picture.span
            with suppress(ClassroomError):
                text = text[:start] + picture.embedded(folder) + text[end:]
    return text
