"""Keeping a number on one line with its unit. Authors type plain spaces."""

import re

_NO_BREAK = "\u00a0"
_VERBATIM = re.compile(
    r"(```.*?```|`[^`]+`|\$\$.+?\$\$|\$.+?\$|<[a-z/][^>]*>|\]\([^)]*\))", re.DOTALL
)
_SYMBOL = (
    r"(?:[nµmckMGT]?(?:m|W|J|Hz|g|s|bit|B)|K|°[CF]|%|A|V|N|h|min|au|bar|Btu|sfu|dB[Wmi]?)[²³⁴]?"
)
_UNIT = re.compile(rf" {_SYMBOL}(?: K)?(?:/\([^()]*\))?(?![\w'])")
_THOUSANDS = re.compile(r"(?<=\d) (?=\d{3}(?!\d))")


def bind_units(markdown: str) -> str:
    """Put no-break spaces in ``36 000 km`` and ``40 J/(m² K)``, but not in code or formulas."""
    pieces = _VERBATIM.split(markdown)  # text and verbatim parts take turns
    for index in range(0, len(pieces), 2):
        after_number = index > 0 and bool(re.search(r"\d\}?\$$", pieces[index - 1]))
        pieces[index] = bind_in_text(pieces[index], after_number)
    return "".join(pieces)


def bind_in_text(text: str, after_number: bool = False) -> str:
    """The same for plain text, which may follow a formula that ends in a number."""

    def bound(unit: re.Match[str]) -> str:
        follows_number = text[unit.start() - 1].isdigit() if unit.start() else after_number
        return unit[0].replace(" ", _NO_BREAK) if follows_number else unit[0]

    return _THOUSANDS.sub(_NO_BREAK, _UNIT.sub(bound, text))
