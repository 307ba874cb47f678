"""Locks that open only for an answer that is already near.

A value is masked with a key made from its rough size, so it cannot be read off a ticket. A nearby
answer has the same rough size and opens the lock, and is then judged exactly as it will be marked.
Like any live check, this gives way to a program that tries every size.
"""

from __future__ import annotations

import base64
import math
import struct
from dataclasses import dataclass
from hashlib import shake_128

_LAYOUT = struct.Struct(">Bd")  # a zero, which shows that the key fitted, and the value
_NARROWEST = 0.02  # of a value: well over what rounding to three figures moves it
_TOLERANCES = 4  # in one step of size, since an answer within three is told that it is close


def lock(content: bytes, key: str) -> str:
    return base64.b64encode(_mask(content, key)).decode()


def unlock(locked: str, key: str) -> bytes:
    return _mask(base64.b64decode(locked), key)


def _mask(content: bytes, key: str) -> bytes:
    stream = shake_128(key.encode()).digest(len(content))
    return bytes(byte ^ mask for byte, mask in zip(content, stream, strict=True))


@dataclass(frozen=True)
class NumberLock:
    """The lock of one value, with the tolerance of the part that it belongs to."""

    key: str
    relative: float
    absolute: float

    def close(self, value: float) -> str:
        sign, step = self._size(value)
        return lock(_LAYOUT.pack(0, value), f"{self.key}/{sign}/{step}")

    def open(self, locked: str, *guesses: float) -> float:
        """The value if a guess is near it, and otherwise NaN, which nothing is near."""
        for guess in filter(math.isfinite, guesses):
            sign, middle = self._size(guess)
            for step in (middle - 1, middle, middle + 1):
                zero, value = _LAYOUT.unpack(unlock(locked, f"{self.key}/{sign}/{step}"))
                if zero == 0 and self._has_size(value, sign, step):
                    return value
        return math.nan

    def _has_size(self, value: float, sign: int, step: int) -> bool:
        if not math.isfinite(value):
            return False
        own_sign, own_step = self._size(value)
        # Another machine's logarithm may put a value on the other side of a step's edge.
        return own_sign == sign and abs(own_step - step) <= 1

    def _size(self, value: float) -> tuple[int, int]:
        if self.absolute:
            # Steps are even near zero, and grow with the value far from it.
            scaled = float(value) * _NARROWEST / (_TOLERANCES * self.absolute)
            return 0, round(math.asinh(max(-1e300, min(scaled, 1e300))) / _NARROWEST)
        if value == 0:
            return 0, 0
        reach = min(max(_TOLERANCES * self.relative, _NARROWEST), 0.999999)
        return (1 if value > 0 else -1), round(math.log(abs(value)) / -math.log1p(-reach))
