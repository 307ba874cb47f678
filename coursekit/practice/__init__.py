"""Exercises that check an answer in the notebook and name the mistake.

A student uses a :class:`Sheet`, or the :class:`AssignedSheet` that an instructor hands out. The
other names are for writing exercises.
"""

from coursekit.i18n import Text
from coursekit.practice import _slips
from coursekit.practice._assigned import AssignedSheet
from coursekit.practice._exercise import Exercise
from coursekit.practice._givens import Given
from coursekit.practice._parts import Design, Function, Number, Pick, Requirement, Written
from coursekit.practice._sheet import Sheet

__all__ = [
    "UNMENDED",
    "AssignedSheet",
    "Design",
    "Exercise",
    "Function",
    "Given",
    "Number",
    "Pick",
    "Requirement",
    "Sheet",
    "Text",
    "Written",
]

UNMENDED = _slips.UNMENDED
"""The slip of copying the result of a faulty working that was handed out. It earns no credit."""
