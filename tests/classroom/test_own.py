"""An instructor's own exercises: texts, pictures, live checks, designs and the trial of a file."""

import base64
import copy
import json
import math
import pickle
import time
import zlib
from dataclasses import replace
from random import Random

import pytest

from coursekit import set_language
from coursekit.classroom import _own_cells, _sets, _trial
from coursekit.classroom._files import ClassroomError
from coursekit.i18n import gettext
from coursekit.practice import (
    Exercise,
    Function,
    Given,
    Number,
    Pick,
    Text,
    Written,
    _replies,
    _sealed,
    _slips,
)
from coursekit.practice._parts import Verdict

PNG = b"\x89PNG\r\n\x1a\n" + bytes(20)
NUMBER = 'Number("x", "W", lambda g: 2 * g.p, within=(0, 100))'
CHOICE = '{"a": Given("A", "", 0, 10)}'


@pytest.fixture(autouse=True)
def english():
    yield
    set_language("en")


@pytest.fixture
def write(tmp_path):
    """Write a file with one exercise. Its fields are given as source."""

    def file(parts=NUMBER, before="", **fields):
        usual = {"name": '"one"', "title": '"T"', "kind": '"design"', "points": "2"}
        usual |= {"statement": '"S"', "givens": '{"p": Given("Hot case", "W", 1, 9, 1)}'}
        arguments = "".join(f"{name}={value}, " for name, value in (usual | fields).items())
        path = tmp_path / "mine.py"
        path.write_text(
            f"from coursekit.practice import *\n{before}\n"
            f"EXERCISES = [Exercise({arguments}parts=[{parts}])]\n",
            encoding="utf-8",
        )
        return path

    return file


def only(path):
    return _sets.own(path).exercises[0]


def on_sheet(exercise, draw, checks=True):
    seals = [_sealed.seal(part, draw) for part in exercise.parts] if checks else None
    return _sealed.unpack(
        *json.loads(json.dumps([_sealed.describe(exercise, checks=checks), seals]))
    )


def reply(exercise, checks=True, **answers):
    draw = exercise.draw("seed")
    live = on_sheet(exercise, draw, checks)
    return repr(_replies.feedback(live, live.judge(draw, answers)))


def report(path, seeds=5):
    lines = []
    return _trial.check(path, seeds, lines.append), "\n".join(lines)


def made(*parts, points=2, **fields):
    return Exercise(name="e", title="T", kind="fault", points=points, parts=parts, **fields)


def test_a_text_falls_back_and_survives_copying():
    text = Text(el="Ισχύς")
    assert (text, gettext(text, "en"), gettext(text, "el")) == ("Ισχύς",) * 3
    both = Text(en="Quantity", el="Ποσότητα")
    for clone in (copy.deepcopy(both), pickle.loads(pickle.dumps(both))):
        assert (gettext(clone, "en"), gettext(clone, "el")) == ("Quantity", "Ποσότητα")


def test_plain_texts_are_never_translated_and_dictionaries_are(write):
    design = f"""Design({CHOICE}, lambda g, a: [
        Requirement("Hot case", a, "", lowest=5), Requirement({{"el": "Βήτα"}}, a, "")])"""
    number = """Number("x", "W", lambda g: g.p, within=(0, 100),
        slips={"Check the sign.": lambda g: 3 * g.p, Text("Four", "Τέσσερα"): lambda g: 4 * g.p})"""
    pick = 'Pick("k", 1, {2: {"en": "No", "el": "Όχι το 2"}, 3: "Right."})'
    hints = '{"en": ["Quantity", "Two"], "el": ["", "Δύο"]}'
    exercise = only(write(f"{design}, {number}, {pick}", title='"Exercise"', hints=hints))
    draw = exercise.draw("seed")
    set_language("el")
    for version in (exercise, on_sheet(exercise, draw)):
        assert list(map(gettext, [version.title, *version.hints])) == [
            "Exercise",
            "Quantity",
            "Δύο",
        ]
        assert "Hot case" in repr(version._attempt("seed", 0).givens)
        for factor, option, expected in [
            (3, 2, ["Check the sign.", "Όχι το 2"]),
            (4, 3, ["Τέσσερα", "Right."]),
        ]:
            verdicts = version.judge(draw, {"a": 6, "x": factor * draw.givens.p, "k": option})
            assert [row[0] for row in verdicts[0].table.rows] == ["Hot case", "Βήτα"]
            assert [verdict.message for verdict in verdicts[1:]] == expected
            assert gettext(verdicts[1].slip, "el") == expected[0]


@pytest.mark.parametrize(
    ("markup", "name"),
    [
        ("![a](rad.png)", "rad.png"),
        ('![a [b]](./img/rad.png "title")', "img/rad.png"),
        ("![a](<my rad.png>)", "my rad.png"),
        ("![a](my%20rad.png)", "my rad.png"),
        ("![a](σχήμα (1).png)", "σχήμα (1).png"),
        ("![a](img\\rad.png)", "img/rad.png"),
        ("![a][Fig]\n\n[fig]: rad.png", "rad.png"),
        ('<img alt="a > b" width=200 src="rad.png">', "rad.png"),
        ("<IMG\nSRC=rad.png />", "rad.png"),
    ],
)
def test_pictures_are_embedded(write, tmp_path, markup, name):
    (tmp_path / name).parent.mkdir(exist_ok=True)
    (tmp_path / name).write_bytes(PNG)
    item = _sets.own(write(statement=repr({"en": "`![no](code.png)`", "el": f"Δείτε {markup}"})))
    _trial.require_sound(item)
    assert item.files == (tmp_path / name,)
    cell = _own_cells.statement(item.exercises[0], tmp_path, "el")
    assert f"data:image/png;base64,{base64.b64encode(PNG).decode()}" in cell["source"]
    assert _own_cells.statement(item.exercises[0], tmp_path, "en")["source"] == "`![no](code.png)`"


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"statement": '"![a](gone.png)"'}, "gone.png is missing"),
        ({"statement": '"![a](../out.png)"'}, "must be in this file's folder"),
        ({"statement": '"![a](C:/out.png)"'}, "must be in this file's folder"),
        ({"statement": '"![a](data.csv)"'}, "not PNG, JPEG, GIF or SVG"),
        ({"before": "def later():\n    import helpers"}, "mine.py:3: helpers is imported"),
        ({"before": "TABLE = __file__, 'data.csv'"}, "mine.py:2: data.csv is a file beside"),
        ({"points": "-1"}, "points must be"),
        ({"givens": '{"p": Given("P", "W", 9, 1, 1)}'}, "the lowest first"),
        ({"parts": f"{NUMBER}, {NUMBER}"}, "two parts are named x"),
        ({"parts": NUMBER.replace("within", "relative=5, within")}, "tolerance"),
        ({"parts": NUMBER.replace("100", "1")}, "falls outside within"),
        ({"parts": NUMBER.replace("g.p", "g.q")}, "mine.py:3: AttributeError"),
        (
            {"parts": NUMBER.replace("within", "slips={'s': lambda g: 2 * g.p}, within")},
            "same value",
        ),
        (
            {
                "parts": NUMBER.replace("2 *", "10 * random() +"),
                "before": "from random import random",
            },
            "same result each time",
        ),
        ({"parts": f"Design({CHOICE}, list, example=lambda g: (1, 2))"}, "one value for each"),
        ({"sensible": "lambda g: False"}, "sensible= rejects"),
        ({"parts": f"Design({CHOICE}, lambda g, a: [1 / 0])"}, "mine.py:3: ZeroDivisionError"),
    ],
)
def test_an_unsound_file_loads_but_does_not_go_out(write, tmp_path, fields, words):
    (tmp_path / "helpers.py").write_text("", encoding="utf-8")
    (tmp_path / "data.csv").write_text("1,2", encoding="utf-8")
    item = _sets.own(write(**fields))
    with pytest.raises(ClassroomError, match=words):
        _trial.require_sound(item)
    is_fit, text = report(item.source)
    assert not is_fit
    assert words in text


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"before": "x = (1,,)"}, "mine.py:2: SyntaxError"),
        ({"before": "raise SystemExit"}, "mine.py:2: SystemExit"),
        ({"before": "import helpers"}, "mine.py:2: helpers is imported from beside"),
        ({"title": '{"en": "a", "gr": "b"}'}, "'gr' is not one of en, el"),
        ({"statement": '{"en": " "}'}, "each with a statement"),
        ({"before": "slips = {{'en': 'a'}: abs}"}, "mine.py:2: .* write Text"),
        ({"parts": "5"}, "each with a statement and parts"),
        ({"name": '"sheet"'}, "must be a Python name"),
    ],
)
def test_a_file_that_cannot_load_says_why(write, tmp_path, fields, words):
    (tmp_path / "helpers.py").write_text("", encoding="utf-8")
    with pytest.raises(ClassroomError, match=words):
        _sets.own(write(**fields))


def test_an_impossible_design_is_refused_quickly(write):
    item = _sets.own(write(f'Design({CHOICE}, lambda g, a: [Requirement("R", a, "", lowest=11)])'))
    start = time.monotonic()
    with pytest.raises(ClassroomError, match="no values of a were found"):
        _trial.require_sound(item)
    assert time.monotonic() - start < 15


def test_nobody_gets_a_draw_with_no_design(write):
    design = f'Design({CHOICE}, lambda g, a: [Requirement("R", a, "", lowest=g.p + 6.5)])'
    exercise = only(write(design))
    assert {exercise.draw(str(seed)).givens.p for seed in range(20)} == {1, 2, 3}


@pytest.mark.parametrize(
    ("ranges", "limits", "more"),
    [
        ([(0, 10)], [("a ** 3", "g.p", "g.p + 1e-5")], ""),
        ([(0, 10), (0, 10)], [("a * b", "g.p", "g.p * 1.0001"), ("a / b", 2, 2.0002)], ""),
        ([(0, 10)] * 3, [("a + b", 7, 7.01), ("b * c", 9, 9.01), ("c - a", 1, 1.01)], ""),
        ([(1e-9, 1e3)], [("float(1e-6 < a < 2e-6)", 1, 1)], ""),
        ([(0, "float('inf')")], [("1 / a", 3, 3.01)], ""),
        ([(1, 40)], [("a % 1", 0, 0), ("a", 17, 18)], ""),
        ([(0, 10)], [("float(a == g.p / 7.7)", 1, 1)], ", example=lambda g: g.p / 7.7"),
    ],
)
def test_narrow_designs_are_found(write, ranges, limits, more):
    names = "abc"[: len(ranges)]
    choices = ", ".join(
        f'"{name}": Given("", "", {low}, {high})'
        for name, (low, high) in zip(names, ranges, strict=True)
    )
    rows = ", ".join(
        f'Requirement("", {x}, "", lowest={low}, highest={high})' for x, low, high in limits
    )
    exercise = only(write(f"Design({{{choices}}}, lambda g, {', '.join(names)}: [{rows}]{more})"))
    for seed in range(5):
        draw, (design,) = exercise.draw(str(seed)), exercise.parts
        assert draw.key.endswith("/0")
        assert design.judge(draw, design.passing[draw.key]).status == "right"


LIMITED = 'lambda g, a: [Requirement("R", {}, "", lowest=5)]'


@pytest.mark.parametrize(
    ("before", "requirements"),
    [
        (
            "import numpy as np, os\nK = {'k': np.array([0.0])}\nK['k'] += 1",
            LIMITED.format("a * K['k'][0]"),
        ),
        ("from math import *\nONE = secret(1) / 777", LIMITED.format("sqrt(a * a) * ONE")),
        (
            "def f(x: float, k=secret(0) + 1):\n    '777'\n    return k * x  # 777",
            LIMITED.format("f(a)"),
        ),
        ("from functools import cache\n@cache\ndef f(x):\n    return x", LIMITED.format("f(a)")),
        ("make = lambda k: " + LIMITED.format("a * k"), "make(1)"),
        (
            "from functools import partial\n"
            "def f(k, g, a):\n    return [Requirement('R', a * k, '', lowest=5)]",
            "partial(f, 1)",
        ),
        (
            "from dataclasses import dataclass\n"
            "@dataclass\nclass Paint:\n    k: float\nWHITE = Paint(1)",
            LIMITED.format("a * WHITE.k"),
        ),
    ],
)
def test_a_design_has_a_live_check_that_holds_nothing_else(write, before, requirements):
    number = 'Number("x", "", lambda g: secret(g.p), within=(0, 1e9))'
    before = f"def secret(p):\n    return 777 * p\n{before}"
    exercise = only(write(f"{number}, Design({CHOICE}, {requirements})", before))
    described = json.dumps(_sealed.describe(exercise))
    assert "777" not in described
    assert "secret" not in described
    assert "✓ a: The design meets every requirement" in reply(exercise, x=..., a=6)
    assert "≥ 5" in reply(exercise, x=..., a=4)
    assert "outside the range" in reply(exercise, x=..., a=11)


@pytest.mark.parametrize(
    ("before", "value", "words"),
    [
        ("", "secret(a)", "would give away"),
        ("def outer(a):\n    return secret(a)", "outer(a)", "would give away"),
        (
            "from scipy.interpolate import interp1d\nF = interp1d([0, 10], [0, secret(10)])",
            "F(a)",
            "would give away",
        ),
        ("class Box:\n    k = 1\nBox.k = 777", "Box.k * a", "other results"),
        ("", "a * len(EXERCISES)", "cannot be sent"),
    ],
)
def test_a_design_that_cannot_travel_is_marked_later(write, before, value, words):
    number = 'Number("x", "", lambda g: secret(g.p), within=(0, 1e9))'
    before = f"def secret(p):\n    return 777 * p\n{before}"
    item = _sets.own(write(f"{number}, Design({CHOICE}, {LIMITED.format(value)})", before))
    _trial.require_sound(item)
    assert words in _trial.remarks(item)[0]
    assert words in report(item.source)[1]
    assert "777" not in json.dumps(_sealed.describe(item.exercises[0]))
    assert "marked after you hand it in" in reply(item.exercises[0], x=..., a=6)


@pytest.mark.parametrize(("live", "expected"), [(True, "meets every"), (False, "marked after")])
def test_the_instructor_decides_what_travels(write, live, expected):
    number = 'Number("x", "", lambda g: f(g.p), within=(0, 99))'
    design = f"Design({CHOICE}, {LIMITED.format('f(a)')}, live={live})"
    assert expected in reply(only(write(f"{number}, {design}", "f = lambda x: x")), x=..., a=6)


@pytest.mark.parametrize("unit", ["W", "K", "°C", "°"])
@pytest.mark.parametrize(
    "tolerance",
    [
        {},
        {"relative": 1e-6},
        {"relative": 0},
        {"relative": 0.3},
        {"absolute": 0.1},
        {"absolute": 5},
    ],
)
def test_a_sealed_number_is_judged_exactly_as_it_is_marked(unit, tolerance):
    generator = Random(1)
    for right in (0.0, 12.35, -273.15, 20.0, 12345.6, 3e-19, -7e22):
        slips = {"s": lambda g, right=right: 1.7 * right + 3}
        part = Number("x", unit, lambda g, x=right: x, within=(0, 0), slips=slips, **tolerance)
        draw = made(part)._attempt(str(right), 0)
        (live,) = on_sheet(made(part), draw).parts
        for target in [right, 1.7 * right + 3, *(x for _, x in part._general_slips(right))][:7]:
            width = part.absolute or part.relative * abs(target)
            steps = [0, 1, -1, 3, -3, generator.uniform(-4, 4)]
            values = [target + step * width for step in steps]
            values += [math.nextafter(values[1], math.inf), float(f"{target:.3g}"), 1e308]
            for value in values:
                assert live.judge(draw, [value]) == part.judge(draw, [value])


def test_a_sealed_function_is_judged_exactly_as_it_is_marked():
    slips = {"s": lambda x: x**3}
    part = Function("f", [Given("", "", 2, 90, 1)], lambda x: x**2, slips=slips, edge_cases=[[0]])
    draw = made(part).draw("seed")
    (live,) = on_sheet(made(part), draw).parts
    functions = [lambda x, k=k: k * x**2 + 1e-15 for k in (1, 1.0099, 0.9901, 1.0101, -1)]
    functions += [lambda x: x**3, lambda x: x**2 + 1]
    marks = [part.judge(draw, part.read(draw, [function])) for function in functions]
    assert [live.judge(draw, live.read(draw, [function])) for function in functions] == marks
    assert [x.status for x in marks] == ["right"] * 3 + ["wrong"] * 2 + ["slip", "wrong"]


def test_the_seals_of_a_large_class_are_small(own_set):
    exercises = _sets.own(own_set).exercises
    seals = [_sealed.seal(x.parts[0], x.draw(str(seed))) for seed in range(300) for x in exercises]
    assert len(base64.b64encode(zlib.compress(json.dumps(seals).encode()))) < 35_000


def test_a_written_answer_waits_while_the_rest_earns(write):
    exercise = only(write(f'{NUMBER}, Written("why", "MODEL")', points="3"))
    right = 2 * exercise.draw("seed").givens.p
    assert "MODEL" not in json.dumps(_sealed.describe(exercise))
    assert reply(exercise, x=right, why="Because.").splitlines()[-2:] == [
        "Your instructor can add up to 1.5 for what you wrote.",
        "Points: 1.5 of 3",
    ]
    assert "? why: This is not text" in reply(exercise, x=right, why=5)
    names = {}
    for cell in _own_cells.answer_cells(exercise, "el"):
        exec(cell["source"], names)
    assert reply(exercise, x=names["x"], why=names["why"]).count("Not answered yet") == 2
    verdicts = exercise.judge(exercise.draw("seed"), {"x": right, "why": "Because."})
    summary = repr(_replies.summary([(exercise, verdicts)]))
    assert "✓ right, ● to be marked" in summary
    assert summary.endswith("for what you wrote.\nPoints: 1.5 of 3")


def test_without_checks_nothing_is_revealed(write):
    number = NUMBER.replace("within", "slips={'SLIP': lambda g: g.p}, within")
    design = f"Design({CHOICE}, {LIMITED.format('a')})"
    exercise = only(write(f'{number}, {design}, Pick("k", 1, {{2: "No"}}), Written("why", "M")'))
    described = json.dumps(_sealed.describe(exercise, checks=False))
    assert not any(word in described for word in ("SLIP", "Requirement", "options"))
    right = reply(exercise, False, x=2 * exercise.draw("seed").givens.p, a=6, k=1, why="So.")
    assert right == reply(exercise, False, x=0, a=1, k=2, why="So.")
    assert "Points" not in right


def test_slip_credit():
    number = Number("x", "", lambda g: 1.0, within=(0, 2))
    exercise = made(Pick("k", 1, {2: "No"}), number, points=4, slip_credit=0.5)
    right, slip = Verdict("right", ""), Verdict("slip", "", slip="Check the sign.")
    free = replace(slip, slip=_slips.UNMENDED)
    assert [exercise.score([right, verdict]) for verdict in (right, slip, free)] == [4, 1, 0]
    assert reply(exercise, k=1, x=-1).splitlines()[-3:] == [
        "The choice earns its points once the rest is right too.",
        "A slip that the check can name earns 50 % of its part's points.",
        "Points: 1 of 4",
    ]


@pytest.mark.parametrize(
    ("points", "expected"),
    [
        (0, "0 of 0"),
        (3.0, "1 of 3"),
        (2, "0.667 of 2"),
        (36.75, "12.25 of 36.75"),
        (3000, "1000 of 3000"),
    ],
)
def test_points_print_well(points, expected):
    parts = [Number(name, "", lambda g: 1.0, within=(0, 2)) for name in "xyz"]
    lines = reply(made(*parts, points=points), x=1, y=7, z=7).splitlines()
    assert lines[3:] == [f"Points: {expected}"]


def test_the_courses_own_slip_keeps_its_translation_and_earns_nothing(write):
    number = NUMBER.replace("within", "slips={UNMENDED: lambda g: g.p}, within")
    exercise = replace(only(write(number)), slip_credit=1)
    set_language("el")
    text = reply(exercise, x=exercise.draw("seed").givens.p)
    assert text == f"✗ x: {gettext(_slips.UNMENDED, 'el')}\nΜονάδες: 0 από 2"


def test_a_pick_beside_a_written_answer_waits_with_it():
    exercise = made(Pick("k", 1, {2: "No"}), Written("why", "M"))
    assert reply(exercise, k=1, why="So.").endswith("up to 2 for what you wrote.\nPoints: 0 of 2")


def test_remarks_do_not_fail_a_file(write):
    statement = r'"$\alpha$ [data](t.csv) ![a](https://example.org/a.png)"'
    is_fit, text = report(write(statement=statement, hints='["![a](b.png)"]', name='"max"'))
    assert is_fit
    for words in ("backslash", "t.csv", "internet", "only a statement", "hides", "every language"):
        assert words in text


@pytest.mark.parametrize("language", ["en", "el"])
def test_the_example_is_fit_and_complete(root, language):
    set_language(language)
    is_fit, text = report(root / "examples/heater.py", 20)
    assert is_fit
    assert "\n!" not in text
    assert "def _requirements" in text
    assert "heater_power" not in text
    cell = _own_cells.statement(only(root / "examples/heater.py"), root / "examples", language)
    assert '\n<span><img src="data:image/svg+xml;base64,' in cell["source"]
