"""A formula as a line of ordinary text, to search in and to show in an excerpt."""

import re
import unicodedata
from collections.abc import Iterator
from html import escape, unescape

_FORMULA = re.compile(r'(<(?:span|div) class="[^"]*\bmath\b[^>]*)>\s*\\[(\[]([^<]*)\\[)\]]')
_TOKEN = re.compile(r"\\(?:begin|end)\{\w+\*?\}|\\[A-Za-z]+|\\.|.", re.DOTALL)
_THOUSANDS = re.compile(r"(?<=\d)\\,(?=\d{3})")
_SIGNS = {
    **{"times": " × ", "cdot": "·", "otimes": " ⊗ ", "pm": " ± ", "mp": " ∓ ", "approx": " ≈ "},
    **{"le": " ≤ ", "leq": " ≤ ", "ge": " ≥ ", "geq": " ≥ ", "ne": " ≠ ", "ll": " ≪ ", "gg": " ≫ "},
    **{"sim": " ~ ", "propto": " ∝ ", "to": " → ", "mapsto": " ↦ ", "leftarrow": " ← "},
    **{"Rightarrow": " ⇒ ", "sum": "∑", "int": "∫", "sqrt": "√", "partial": "∂", "infty": "∞"},
    **{"circ": "°", "star": "*", "dots": "…", "ell": "ℓ", "langle": "⟨", "rangle": "⟩", "%": "%"},
    **{"lambda": "λ", "Lambda": "Λ", "!": ""},
    **dict.fromkeys(("quad", "qquad", ",", ";", ":", "\\", ""), " "),
}
_FUNCTION = re.compile(r"(arc)?(sin|cos|tan)h?|ln|log|exp|min|max|arg|lim|det")
_ACCENTS = {"hat": "\u0302", "bar": "\u0304", "dot": "\u0307", "tilde": "\u0303"}
_RAISED = str.maketrans("0123456789+-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻")


def label_formulas(html: str) -> str:
    """Give each formula its text as ``data-text``, which outlasts the typesetting."""

    def labelled(formula: re.Match[str]) -> str:
        text = escape(plain(unescape(formula[2])))
        return f'{formula[1]} data-text="{text}"{formula[0].removeprefix(formula[1])}'

    return _FORMULA.sub(labelled, html)


def plain(tex: str) -> str:
    tex = re.sub(r"\\(left|right)\.", "", _THOUSANDS.sub("\N{NARROW NO-BREAK SPACE}", tex))
    text = re.sub(r"[ \n]+", " ", _group(iter(_TOKEN.findall(tex))))
    return re.sub(r"(?<=\() | (?=[),⁰¹²³⁴⁵⁶⁷⁸⁹])", "", text).strip()


def _group(tokens: Iterator[str]) -> str:
    text = ""
    while (token := next(tokens, "}")) != "}":
        text += _item(token, tokens)
    return text


def _argument(tokens: Iterator[str]) -> str:
    return _item(next((token for token in tokens if token.strip()), ""), tokens).strip()


def _item(token: str, tokens: Iterator[str]) -> str:
    if token == "{":
        return _group(tokens)
    if token == "_":
        return _argument(tokens)
    if token == "^":
        power = _argument(tokens)
        is_simple = re.fullmatch(r"[-+\d*°]+", power)
        return power.translate(_RAISED) if is_simple else f"^{_bracketed(power)}"
    if token.startswith("\\"):
        return _command(token[1:].strip(), tokens)
    return {"&": "", "~": " "}.get(token, token)


def _command(name: str, tokens: Iterator[str]) -> str:
    if name in _SIGNS:
        return _SIGNS[name] + (_bracketed(_argument(tokens)) if name == "sqrt" else "")
    if name.endswith("frac"):
        return f"{_bracketed(_argument(tokens))}/{_bracketed(_argument(tokens))} "
    if name in _ACCENTS:
        return _argument(tokens) + _ACCENTS[name]
    if name.startswith(("math", "text", "bold", "operatorname")):
        return _argument(tokens)
    if _FUNCTION.fullmatch(name):
        return f" {name} "
    case = "CAPITAL" if name[0].isupper() else "SMALL"
    try:
        return unicodedata.lookup(f"GREEK {case} LETTER {name.removeprefix('var')}")
    except KeyError:
        return ""  # what is left sets sizes and layout


def _bracketed(text: str) -> str:
    return f"({text})" if re.search(r"[-+/\s]", text) else text
