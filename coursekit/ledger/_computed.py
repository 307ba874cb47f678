"""What each ``_lessonNN.compute()`` yields."""

from __future__ import annotations

from typing import NamedTuple


class Computed(NamedTuple):
    """One number of a source, worked out by the physics modules, in the unit of printed.csv."""

    id: str
    quantity: str
    value: float
    remark: str = ""
