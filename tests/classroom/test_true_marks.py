"""A sheet earns what its own checks show after Restart and Run All."""

import json
import random
import subprocess
import sys

import nbformat
from nbformat import v4

STUDENTS = [f"s{number:02}" for number in range(24)]
AREA = "probe.power / (probe.emissivity * MODERN.sigma * (probe.celsius + 273.15)**4)"
NIGHT = "{night_heater}"
# Cells that leave every name defined, so that Run All reaches the end.
STEPS = [
    [f"probe_area = {AREA}"],
    [f"probe_area = 2 * {AREA}"],
    [AREA, "probe_area = _"],
    [AREA, "probe_area = Out[max(Out)]"],
    [f"probe_area = np.array([{AREA}])", 'sheet.check("probe", probe_area)', "probe_area *= 3"],
    ["probe_area = ..."],
    ["for probe_area in (0.5, 1, 2): pass"],
    ['sheet.check("probe", probe_area)'],
    [f'sheet.check("probe", {AREA})'],
    ['sheet.check("probe", probe_area)\nprobe_area = 1e4'],
    ['sheet.check("probe", 0, 5)'],
    ['if False: sheet.check("probe", 1)\n# sheet.check("probe", 2)'],
    ["del probe_area", "probe_area = None"],
    ["sigma = MODERN.sigma"],
    ["sigma = 1"],
    ["def radiator_area(p, e, t): return p / (e * sigma * t**4)"],
    ["radiator_area = 4"],
    ['sheet.check("any_probe", radiator_area)'],
    ['name, own = "any_probe", sheet\nown.check(name, radiator_area)'],
    [f"night_heater = {NIGHT}"],
    ["night_heater = 0.01 if night_heater is ... else night_heater * 1e4"],
    ['sheet.check("night", night_heater)'],
]
ENDINGS = ["del probe_area, radiator_area, night_heater", "sigma = night_heater = 0", ""]
# The student's side, with the real checks, in an IPython shell.
RUN_ALL = """
import contextlib, io, json, sys
from IPython.core.interactiveshell import InteractiveShell
from traitlets.config import Config
shell, scores = InteractiveShell.instance(config=Config({"HistoryManager": {"enabled": False}})), {}
for student, cells in json.load(sys.stdin).items():
    shell.reset()
    with contextlib.redirect_stdout(io.StringIO()):
        for cell in cells:
            shell.run_cell(cell, store_history=True).raise_error()
    scores[student] = [shell.user_ns["sheet"].score(x) for x in ("probe", "any_probe", "night")]
print(json.dumps(scores))
"""


def generate(generator, blank, right):
    cells = [cell.source for cell in blank.cells if cell.cell_type == "code"]
    cells.append("sigma = MODERN.sigma\ndef radiator_area(p, e, t): return p / (e * sigma * t**4)")
    for step in generator.choices(STEPS, k=25):
        cells += [cell.replace(NIGHT, right) for cell in step]
    return [*cells, generator.choice(ENDINGS)]


def test_the_grade_is_the_score_after_run_all(assign, command, own_set, sheet_of, rows, tmp_path):
    week = tmp_path / "week"
    assign(week, "\n".join(["id", *STUDENTS]), f"{own_set},06.night=3", "--slip-credit", "50%")
    key = (week / "answers.csv").read_text(encoding="utf-8-sig").splitlines()
    right = {line[:3]: line.split(",")[-2] for line in key if "night_heater" in line}
    generator, code = random.Random(12), {}
    (tmp_path / "in").mkdir()
    for student in STUDENTS:
        notebook = nbformat.read(sheet_of(week, student), as_version=4)
        code[student] = generate(generator, notebook, right[student])
        notebook.cells = list(map(v4.new_code_cell, code[student]))
        nbformat.write(notebook, tmp_path / f"in/{student}.ipynb")

    words = [sys.executable, "-c", RUN_ALL]
    shown = json.loads(subprocess.check_output(words, input=json.dumps(code).encode()))
    command("grade", week, tmp_path / "in", "--out", tmp_path / "marks")
    labels = ("radiator.probe", "radiator.any_probe", "06.night")
    marks = rows(tmp_path / "marks/grades.csv")
    assert {key: [float(row[label]) for label in labels] for key, row in marks.items()} == shown
    assert len({tuple(points) for points in shown.values()}) >= 6
