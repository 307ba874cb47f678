"""The live check of sheets that were handed out with tickets of format 1.

Their right answers and slips went along as short digests of the rounded values.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from hashlib import blake2b

from coursekit.i18n import gettext as _
from coursekit.practice._parts import Draw, Verdict
from coursekit.practice._sealed_parts import Checked, Seals

# Four bins make a tolerance and three either way are accepted, so a mark is never stricter.
_BINS, _REACH = 4, 3
_PICK_TOLERANCE = 0.01


@dataclass(frozen=True, kw_only=True)
class Digested(Checked):
    """A part that is judged by its digests."""

    seals: Seals
    relative: float = 0.0
    absolute: float = _PICK_TOLERANCE
    slips: Sequence[str] = ()

    def judge(self, draw: Draw, values: Sequence[float]) -> Verdict:
        near = [set(self._near(draw, value)) for value in values]
        for slip, digests in zip([None, *self.slips], self.seals, strict=True):
            if all(digest in own for digest, own in zip(digests, near, strict=True)):
                return (
                    Verdict("slip", _(slip), slip=slip) if slip else Verdict("right", _("Right."))
                )
        return Verdict("wrong", _("Not right yet. If you rounded, keep four figures."))

    def _near(self, draw: Draw, value: float) -> Iterator[str]:
        sign, middle = _bin(value, self.relative, self.absolute)
        return (_digest(draw, (sign, middle + step)) for step in range(-_REACH, _REACH + 1))


def _bin(value: float, relative: float, absolute: float) -> tuple[int, int]:
    if absolute:
        return 0, round(value / absolute * _BINS) if abs(value) < 1e100 else 0
    if abs(value) < 1e-200:
        return 0, 0
    return (1 if value > 0 else -1), round(math.log(abs(value)) / math.log1p(relative) * _BINS)


def _digest(draw: Draw, place: tuple[int, int]) -> str:
    return blake2b(f"{draw.key}/{place}".encode(), digest_size=3).hexdigest()
