"""Students' ids, after Excel has taken them for numbers."""

import re
from collections import defaultdict
from collections.abc import Iterable

from coursekit.classroom._tabular import trim, unwrapped
from coursekit.practice._assigned import canonical

_DECIMALS = re.compile(r"(\d+)[.,]0+")
_THOUSANDS = re.compile(r"([1-9]\d{0,2}([., '’])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,]0+)?")
_EXPONENT = re.compile(r"(\d)(?:[.,](\d+))?E\+(\d\d?)", re.IGNORECASE)


def repaired(cell: str) -> str:
    """The id that was typed, as far as the cell still holds it."""
    text = unwrapped(trim(cell))
    if match := _THOUSANDS.fullmatch(text):
        return re.sub(r"\D", "", match[1])
    if match := _DECIMALS.fullmatch(text):
        return match[1]
    if (match := _EXPONENT.fullmatch(text)) and len(match[2] or "") == int(match[3]):
        return match[1] + (match[2] or "")
    return text


def is_rounded(cell: str) -> bool:
    """Whether digits are lost for good, as in 1,11520E+12."""
    return bool(_EXPONENT.fullmatch(repaired(cell)))


def without_zeros(text: str) -> str:
    return re.sub(r"^0+(?=\d+$)", "", text)


class Ids:
    """The ids of a class, to be found from what a cell holds."""

    def __init__(self, ids: Iterable[str]) -> None:
        self._exact = set(ids)
        self._by_spelling: dict[str, set[str]] = defaultdict(set)
        self._by_value: dict[str, set[str]] = defaultdict(set)
        for student_id in self._exact:
            self._by_spelling[canonical(student_id)].add(student_id)
            self._by_value[without_zeros(canonical(repaired(student_id)))].add(student_id)

    def find(self, text: str) -> str | None:
        """The one id that the cell means, or None if none or several fit."""
        bare = unwrapped(trim(text))
        for spelling in (text, bare):
            if spelling in self._exact:
                return spelling
        meanings = {canonical(repaired(bare))}
        if match := _DECIMALS.fullmatch(bare):
            meanings.add(match[1])  # 12.000 is twelve or twelve thousand
        fitting = (
            self._by_spelling.get(canonical(bare))
            or _union(self._by_spelling, meanings)
            or _union(self._by_value, map(without_zeros, meanings))
        )
        return next(iter(fitting)) if len(fitting) == 1 else None


def _union(index: dict[str, set[str]], keys: Iterable[str]) -> set[str]:
    return {student_id for key in keys for student_id in index.get(key, ())}


def find_id(text: str, ids: Iterable[str]) -> str | None:
    """The one id of `ids` that a cell means. To look up many cells, keep an `Ids`."""
    return Ids(ids).find(text)
