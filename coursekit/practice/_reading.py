"""Making a number of what a student typed, or saying kindly why it is not one."""

from __future__ import annotations

import copy
import io
import math
import warnings
from collections.abc import Sequence
from contextlib import redirect_stdout
from numbers import Number
from typing import Any

import numpy as np

from coursekit.i18n import gettext as _


class Unanswered(Exception):
    """The answer is still the sheet's ``...``."""


class Unreadable(Exception):
    """The answer is not a number; the message says what it is."""


def number(answer: Any) -> float:
    """The one real number in an answer."""
    if answer is ...:
        raise Unanswered
    if isinstance(answer, np.ndarray | np.generic) and answer.size == 1:
        answer = answer.item()
    elif isinstance(answer, list | tuple) and len(answer) == 1 and answer[0] is not answer:
        return number(answer[0])
    if reason := _not_a_number(answer):
        raise Unreadable(reason)
    try:
        value = complex(answer)
    except OverflowError:
        value = complex(math.inf)
    except Exception:
        message = _("This is a {kind}, not a number. Pick out the one value that is asked for.")
        raise Unreadable(message.format(kind=type(answer).__name__)) from None
    if math.isnan(value.real):
        raise Unreadable(_("This is NaN, “not a number”: a root or logarithm of a negative value?"))
    if math.isinf(value.real):
        raise Unreadable(_("This is infinite: a division by zero, or an overflow?"))
    if abs(value.imag) > 1e-12 * abs(value.real):
        raise Unreadable(_("This is a complex number: a root of a negative value?"))
    return value.real


def numbers(names: Sequence[str], answers: Sequence[Any]) -> list[float]:
    """The numbers of answers that are judged together."""
    blank = [name for name, answer in zip(names, answers, strict=True) if answer is ...]
    if 0 < len(blank) < len(answers):
        raise Unreadable(_("Choose {names} too.").format(names=", ".join(blank)))
    return [number(answer) for answer in answers]


def text(answer: Any) -> str:
    """The sentences of a written answer."""
    if answer is ...:
        raise Unanswered
    if not isinstance(answer, str):
        raise Unreadable(_("This is not text. Write your sentences between the quotation marks."))
    if not answer.replace(".", "").replace("…", "").strip():
        raise Unanswered
    return answer.strip()


def _not_a_number(answer: Any) -> str:
    if answer is None:
        return _("This is None, which is what print() and a function with no return give.")
    if isinstance(answer, bool):
        return _("This is True or False, not a number: == for =, or a comparison left in?")
    if isinstance(answer, str | bytes):
        return _("This is text. Give the number alone, with no quotation marks and no unit.")
    if isinstance(answer, tuple) and answer and all(isinstance(x, Number) for x in answer):
        return _("Python reads a comma as a list of values. For a decimal, write 3.14, not 3,14.")
    if isinstance(answer, list | tuple | np.ndarray):
        count = answer.size if isinstance(answer, np.ndarray) else len(answer)
        return _("This holds {count} values, and one is asked for.").format(count=count)
    if symbols := getattr(answer, "free_symbols", None):
        names = ", ".join(sorted(map(str, symbols))) if isinstance(symbols, set) else "?"
        return _("This still has symbols in it: {names}. Put numbers in with .subs().").format(
            names=names
        )
    if callable(answer):
        return _("This is a function, not a number. Call it, with its arguments in brackets.")
    return ""


def results(function: Any, name: str, cases: Sequence[Sequence[object]]) -> list[float]:
    """What a student's function returns for each list of arguments."""
    if function is ...:
        raise Unanswered
    if not callable(function):
        message = _(
            "This is not a function. Define it with def {name}(…), and do not call it here."
        )
        raise Unreadable(message.format(name=name))
    return [_result(function, describe_call(name, case), case) for case in cases]


def describe_call(name: str, arguments: Sequence[object]) -> str:
    shown = (f"{x:.10g}" if isinstance(x, float) else str(x) for x in arguments)
    return f"{name}({', '.join(shown)})"


def _result(function: Any, call: str, arguments: Sequence[object]) -> float:
    printed = io.StringIO()
    try:
        with redirect_stdout(printed), warnings.catch_warnings(action="ignore"):
            result = function(*copy.deepcopy(arguments))
    except NotImplementedError:
        raise Unanswered from None
    except (Exception, SystemExit) as error:
        message = _("{call} stopped with {kind}: {error}. Call it yourself to see where.")
        details = {"kind": type(error).__name__, "error": str(error)[:200].rstrip(".")}
        raise Unreadable(message.format(call=call, **details)) from None
    if result is None and printed.getvalue():
        raise Unreadable(_("Your function prints its result. Write return in place of print."))
    if result is None:
        raise Unreadable(_("{call} returns nothing: is a return missing?").format(call=call))
    try:
        return number(result)
    except Unreadable as reason:
        raise Unreadable(f"{call}: {reason}") from None
