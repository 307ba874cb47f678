"""What students really type, and what the sheet replies."""

import sys
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import sympy as sp

from coursekit import set_language
from coursekit.constants import MODERN
from coursekit.practice import Sheet, _cells, _replies, _sets
from coursekit.thermal import sputnik


@pytest.fixture
def sheet():
    return Sheet("06", seed=3)


@pytest.fixture
def reply(sheet, capsys):
    def check(*arguments):
        sheet.check(*arguments)
        shown = capsys.readouterr()
        assert shown.err == ""
        return shown.out

    return check


@pytest.fixture
def watts(sheet):
    given = sheet.given("balloon")
    return given.alpha * MODERN.solar_flux * np.pi * given.diameter**2 / 4


@pytest.fixture
def kelvin(sheet):
    given = sheet.given("balloon")
    return (given.alpha / given.epsilon * MODERN.solar_flux / (4 * MODERN.sigma)) ** 0.25


@pytest.mark.parametrize(
    "form",
    [
        np.float32,
        np.array,
        lambda x: np.array([x]),
        lambda x: [x],
        round,
        lambda x: float(f"{x:.3g}"),
        sp.Float,
        lambda x: sp.pi * sp.Rational(x / np.pi),
        lambda x: sp.solve(sp.Symbol("x") - x),
        Decimal,
        Fraction,
        complex,
    ],
)
def test_a_right_number_passes_in_any_form(form, reply, sheet, watts, kelvin):
    assert reply("balloon", form(watts), form(kelvin)).count("✓") == 2
    assert sheet.score() == 2


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        (..., "Not answered"),
        ("411", "This is text"),
        (np.str_("411 K"), "This is text"),
        (None, "None"),
        (float("nan"), "NaN"),
        (sp.nan, "NaN"),
        (np.inf, "infinite"),
        (10**400, "infinite"),
        ((3, 14), "write 3.14"),
        ((-8) ** 0.25, "complex"),
        (True, "True or False"),
        (np.arange(3), "3 values"),
        ([], "0 values"),
        (sp.Symbol("T") + 1, "symbols in it: T"),
        (sp.Eq(sp.Symbol("T"), 411), "symbols in it: T"),
        (np.sqrt, "a function"),
        ({"T": 411}, "dict"),
        (sputnik.lecture_balance(), "Balance"),
    ],
    ids=lambda value: type(value).__name__,
)
def test_what_is_no_number_is_explained_and_costs_only_its_part(answer, words, reply, sheet, watts):
    assert words in reply("balloon", watts, answer)
    assert sheet.score("balloon") == 1


def test_a_decimal_comma_in_the_call_is_explained(reply):
    assert "decimal comma" in reply("night", 3, 14)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda x: x - 273.15, "Celsius"),
        (lambda x: x * 2**0.5, "One area both absorbs and radiates"),
        (lambda x: -x, "sign"),
        (lambda x: x / 1000, "power of ten"),
        (lambda x: x * 1.02, "is close"),
        (lambda x: x * 7, "is not right"),
    ],
)
def test_a_wrong_number_is_diagnosed_without_the_answer(change, words, reply, watts, kelvin):
    text = reply("balloon", watts, change(kelvin))
    assert words in text and f"{kelvin:.0f}" not in text


def _printing(*arguments):
    print(42)


@pytest.mark.parametrize(
    ("function", "words"),
    [
        (lambda *arguments: ..., "Not answered"),
        (lambda *arguments: 1 / 0, "stopped with ZeroDivisionError"),
        (lambda *arguments: sys.exit(), "stopped with SystemExit"),
        (lambda radius: 1, "stopped with TypeError"),
        (_printing, "Write return in place of print"),
        (lambda *arguments: None, "returns nothing"),
        (lambda *arguments: np.sqrt(-1), "NaN"),
        (lambda *arguments: (1, 2), "comma"),
        (lambda *arguments: 1, "Wrong on 6 of 6 inputs"),
        (61.5, "not a function"),
    ],
)
def test_a_faulty_function_gets_a_reply_and_no_traceback(function, words, reply, sheet):
    assert words in reply("mean", function)
    assert sheet.score() == 0


def test_a_design_shows_the_requirement_that_it_misses(reply):
    assert "no" in reply("stripes", 0, 0).split("Hottest")[1].split("\n")[0].split()
    assert "unit asked for" in reply("stripes", 18, 0)
    assert "Choose stripes_black" in reply("stripes", 0.18, ...)


def test_the_reply_is_in_the_students_language(reply, watts, kelvin):
    set_language("el")
    assert "Κελσίου" in reply("balloon", watts, kelvin - 273.15)


def test_hints_come_one_at_a_time(sheet, capsys):
    counts = []
    for _ in range(4):
        sheet.hint("balloon")
        counts.append(capsys.readouterr().out.count("Hint "))
    assert counts == [1, 2, 3, 3]


def test_the_summary_follows_the_last_check(sheet, reply, capsys, watts, kelvin):
    reply("balloon", watts, kelvin)
    reply("balloon", watts, 0)
    reply("night", 0)
    sheet.summary()
    lines = capsys.readouterr().out.split("\n")
    assert "partly right" in lines[1] and "not right yet" in lines[2] and "not checked" in lines[3]
    assert "Run All" in lines[-2]
    assert sheet.score() == 1


def test_the_summary_of_a_reopened_sheet_gives_no_false_zero(sheet, capsys):
    sheet.summary()
    said = capsys.readouterr().out
    assert "Run All" in said and "Points" not in said and "not answered" not in said


def test_a_folded_hint_stays_text():
    exercise = replace(_sets.load("06")[0], hints=["Is a<b?\n\nIt costs $1 or $2.", "*No*"])
    folds = _cells.hints(exercise, "en")
    assert "a&lt;b? It costs <span>$</span>1" in folds and "\n\n" not in folds
    assert folds.count("<details") == folds.count("</details>") == 2


def test_a_seed_fixes_the_givens():
    def givens(seed):
        return repr(Sheet(6, seed=seed).given("night"))

    assert givens("0042") == givens("0042") != givens("42") == givens(42)


def test_givens_cannot_be_changed_and_a_typo_lists_them(sheet):
    with pytest.raises(AttributeError, match="cannot be changed"):
        sheet.given("balloon").diameter = 1
    with pytest.raises(AttributeError, match="it has diameter, alpha"):
        _ = sheet.given("balloon").radius


def test_unknown_names_are_refused_with_the_choices(sheet):
    with pytest.raises(ValueError, match="'balloon', 'night'"):
        sheet.hint(sheet.given("balloon"))
    with pytest.raises(ValueError, match="'00' has no exercises"):
        Sheet(0)
    with pytest.raises(ValueError, match="seed None"):
        Sheet(6, seed=None)


def test_a_students_text_stays_text():
    assert "<img" not in _replies.Reply(["<img src=x>"])._repr_html_()
