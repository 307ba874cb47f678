"""The text of a file, in whichever encoding Excel or a registry saved it."""

import codecs
import re
from pathlib import Path

from coursekit.classroom._files import ClassroomError
from coursekit.i18n import gettext as _


def decode(path: Path, content: bytes) -> str:
    for encoding in _likely_encodings(content):
        try:
            text = content.decode(encoding)
        except UnicodeDecodeError:
            continue
        if encoding.startswith("utf") or _is_greek(content, text):
            return text
    message = _("{path} is not in UTF-8, UTF-16 or Windows-1253: save it as CSV UTF-8 or as xlsx")
    raise ClassroomError(message.format(path=path))


def _likely_encodings(content: bytes) -> list[str]:
    if content.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return ["utf-32"]
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return ["utf-16"]
    if 30 * content[:4096].count(0) > len(content[:4096]):  # more than a stray zero
        is_little = content[1:4096:2].count(0) >= content[:4096:2].count(0)
        return ["utf-16-le" if is_little else "utf-16-be"]
    # The two Greek code pages differ in one letter: ISO has Ά where Windows has ¶.
    if b"\xb6" in content and not re.search(rb"[\x80-\x9f]", content):
        return ["utf-8-sig", "iso-8859-7"]
    return ["utf-8-sig", "cp1253"]


def _is_greek(content: bytes, text: str) -> bool:
    """Whether a Greek code page gave sense. Almost any bytes can be read in one."""
    is_western = re.search("[a-z]{2}[Ά-ώ]|[Ά-ώ][a-z]{2}", text)  # José comes out as Josι
    is_partly_utf8 = re.search(rb"([\xce\xcf][\x80-\xbf]){3}", content)
    is_from_dos = re.search("[ƒ†‡‰‹›™¤¦¨©¬®]{2}|[ƒ‡¤¦¨¬]", text)
    return not (is_western or is_partly_utf8 or is_from_dos)
