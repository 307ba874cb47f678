"""Every exercise of every sheet, over many seeds."""

import json
import re
from collections import Counter
from functools import partial

import nbformat
import pytest

from coursekit.practice import Sheet, _sets
from coursekit.practice._parts import Design, Function, Number, Pick, _evaluate

SEEDS = range(200)
EVERY = [(number, item) for number in _sets.numbers() for item in _sets.load(number)]
each_exercise = pytest.mark.parametrize(
    ("number", "exercise"), EVERY, ids=[f"set{number}-{item.name}" for number, item in EVERY]
)
each_sheet = pytest.mark.parametrize("number", _sets.numbers(), ids="set{}".format)


def read(root, folder, number, language="en"):
    (path,) = root.glob(f"{folder}/{language}/{number}_*.ipynb")
    return nbformat.read(path, as_version=4)


def section(notebook, number, exercise):
    """The set-up cell, and the cells of one exercise."""
    starts = [i for i, cell in enumerate(notebook.cells) if cell.source.startswith("## ")]
    place = _sets.load(number).index(exercise)
    set_up = next(cell for cell in notebook.cells if "Sheet(" in cell.source)
    return set_up, notebook.cells[starts[place] : starts[place + 1]]


def text_of(cells):
    outputs = [output for cell in cells for output in cell.get("outputs", ())]
    return "\n".join(out.get("text") or out["data"]["text/plain"] for out in outputs)


def draws(number, exercise):
    return [Sheet(number, seed=seed)._draw(exercise.name) for seed in SEEDS]


def rounded(value):
    return float(f"{value:.3g}")


@each_sheet
def test_a_sheet_has_six_exercises_of_four_kinds(number):
    exercises = _sets.load(number)
    assert len(exercises) >= 6
    assert {item.kind for item in exercises} == {"calculation", "function", "fault", "design"}
    assert all(len(item.hints) >= 2 for item in exercises)
    names = Counter(name for item in exercises for name in (item.name, *item.variables))
    assert max(names.values()) == 1


@each_exercise
def test_the_worked_solution_passes_alone_for_every_seed(root, number, exercise):
    set_up, cells = section(read(root, "solutions", number), number, exercise)
    code = [compile(cell.source, cell.id, "exec") for cell in cells if cell.cell_type == "code"]
    for seed in SEEDS:
        names = {}
        exec(set_up.source.replace("seed=0", f"seed={seed}"), names)
        for cell in code:
            exec(cell, names)
        assert names["sheet"].score() == exercise.points, f"seed {seed}"


@each_exercise
def test_each_slip_is_named_and_fails_for_every_seed(number, exercise):
    parts = [part for part in exercise.parts if isinstance(part, Number | Function)]
    assert exercise.kind == "design" or any(part.slips for part in parts)
    for draw in draws(number, exercise):
        for part in parts:
            for message, method in {"": part.right, **part.slips}.items():
                answer = (
                    partial(_evaluate, method)
                    if isinstance(part, Function)
                    else method(draw.givens)
                )
                exact = part.read(draw, [answer])
                for values in (exact, [rounded(value) for value in exact]):
                    verdict = part.judge(draw, values)
                    assert (verdict.status, verdict.slip) == (
                        "slip" if message else "right",
                        message,
                    )


@each_exercise
def test_draws_are_sensible_and_varied(number, exercise):
    drawn = draws(number, exercise)
    for part in exercise.parts:
        if isinstance(part, Number):
            answers = [part.right(draw.givens) for draw in drawn]
            assert part.within[0] <= min(answers) and max(answers) <= part.within[1]
            # A classmate's answer should seldom do.
            passes = [
                part.judge(draw, [x]).status for draw, x in zip(drawn[1:], answers, strict=False)
            ]
            assert passes.count("right") < len(SEEDS) / 4
    if exercise.givens:
        assert len({repr(draw.givens) for draw in drawn}) > len(SEEDS) / 4
        # Were most draws rejected, some seed would one day find none.
        assert sum(int(draw.key.split("/")[-1]) for draw in drawn) < 15 * len(SEEDS)


@each_exercise
def test_a_lazy_answer_gets_a_reply_and_no_points(number, exercise):
    draw = Sheet(number)._draw(exercise.name)
    for part in exercise.parts:
        if isinstance(part, Design):
            ends = [(spec.lowest, spec.highest) for spec in part.choices.values()]
            lazy = [[low + share * (high - low) for low, high in ends] for share in (-1, 0, 1, 2)]
        elif isinstance(part, Pick):
            lazy = [[option] for option in (*part.replies, 0.5)]
        else:
            count = len(part.cases(draw)) if isinstance(part, Function) else 1
            lazy = [[value] * count for value in (0.0, -1e300, 1e300)]
        assert not any(part.judge(draw, values).status == "right" for values in lazy)


@each_sheet
@pytest.mark.parametrize("language", ["en", "el"])
def test_a_solution_earns_everything_and_a_fresh_sheet_nothing(root, number, language):
    """These are the stored outputs, to which nbval holds a real run."""
    most = sum(item.points for item in _sets.load(number))
    for folder, earned in (("solutions", most), ("exercises", 0)):
        total = text_of(read(root, folder, number, language).cells[-1:]).split("\n")[-1]
        assert re.findall(r"\d+", total) == [str(earned), str(most)]


@each_exercise
@pytest.mark.parametrize("language", ["en", "el"])
def test_no_sheet_holds_its_solution(root, number, exercise, language):
    sheet = read(root, "exercises", number, language)
    blank = section(sheet, number, exercise)[1]
    worked = section(read(root, "solutions", number, language), number, exercise)[1]
    everything = json.dumps(sheet, ensure_ascii=False)
    assert "SOLUTION" not in everything and not any(cell.metadata for cell in sheet.cells)

    region = re.compile(r"BEGIN SOLUTION[^\n]*\n(.*?)\n[^\n]*END SOLUTION", re.DOTALL)
    secrets = [
        line.strip()
        for cell in worked
        for x in region.findall(cell.source)
        for line in x.split("\n")
    ]
    shown = "\n".join(cell.source for cell in blank)
    # A solution may repeat the sound steps of a faulty working, but not what gives the answer.
    telling = [x for x in secrets if len(x) > 120 or x.startswith(tuple(exercise.variables))]
    assert telling and not [line for line in telling if line in shown]

    draw = Sheet(number)._draw(exercise.name)
    printed = {float(x) for x in re.findall(r"-?\d+\.?\d*(?:e[-+]?\d+)?", text_of(blank))}
    printed -= set(draw.givens._values.values())
    for part in exercise.parts:
        if isinstance(part, Number):
            assert not any(part.judge(draw, [x]).status == "right" for x in printed)
