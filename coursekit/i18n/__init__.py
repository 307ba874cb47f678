"""The language of labels, tables and error messages.

Messages are written in English. A language is a folder of gettext catalogues under
``locale/``, read as one; they are several files so that each stays close to one subject.
"""

from functools import cache
from pathlib import Path
from typing import Self

__all__ = ["N_", "get_language", "gettext", "languages", "set_language"]

_ORIGINAL = "en"
_LOCALE = Path(__file__).parent / "locale"
_language = _ORIGINAL


class Text(str):
    """An author's own words, in one language or more. They are never looked up in a catalogue.

    As a string it is the English version. A language that is missing falls back on another.

    Parameters
    ----------
    en, el : the words in English and in Greek.
    others : the same in any further language of the course, by its code.

    Examples
    --------
    >>> gettext(Text(en="Heater", el="Θερμαντήρας"), "el")
    'Θερμαντήρας'
    >>> gettext(Text(en="Quantity"), "el")
    'Quantity'
    """

    _versions: dict[str, str]

    def __new__(cls, en: str = "", el: str = "", **others: str) -> Self:
        for language in others:
            _require_known(language)
        versions = {"en": en, "el": el, **others}
        for words in versions.values():
            if not isinstance(words, str):
                message = gettext(N_("{value!r} is not text: put it in quotation marks"))
                raise TypeError(message.format(value=words))
        written = {language: str(words) for language, words in versions.items() if words.strip()}
        text = super().__new__(cls, next(iter(written.values()), ""))
        text._versions = written
        return text


def languages() -> tuple[str, ...]:
    """Return the codes of the course's languages, English first.

    >>> languages()[:2]
    ('en', 'el')
    """
    return (_ORIGINAL, *sorted({path.parent.name for path in _LOCALE.glob("*/*.po")}))


def get_language() -> str:
    """Return the code of the language in use."""
    return _language


def set_language(language: str) -> None:
    """Choose the language of labels, tables and error messages from here on.

    >>> set_language("el")
    >>> gettext("Quantity")
    'Μέγεθος'
    >>> set_language("en")
    """
    global _language
    _require_known(language)
    _language = language


def _require_known(language: str) -> None:
    if language not in languages():
        message = gettext(N_("language {value!r} is not one of {choices}"))
        raise ValueError(message.format(value=language, choices=", ".join(languages())))


def gettext(message: str, language: str | None = None) -> str:
    """Translate a message into `language`, by default the one in use."""
    if isinstance(message, Text):
        return message._versions.get(language or _language, str(message))
    return _translations(language or _language).get(message, message)


def N_(message: str) -> str:
    """Mark a message for the catalogues where it is defined, to be translated where it is shown."""
    return message


@cache
def _translations(language: str) -> dict[str, str]:
    return {
        message: translation
        for path in sorted((_LOCALE / language).glob("*.po"))
        for message, translation in _read_catalogue(path).items()
        if translation
    }


def _read_catalogue(path: Path) -> dict[str, str]:
    from babel.messages.pofile import read_po  # English needs no Babel

    with path.open(encoding="utf-8") as file:
        catalogue = read_po(file)
    return {
        str(entry.id): "" if entry.fuzzy else str(entry.string) for entry in catalogue if entry.id
    }
