"""One class in which everything goes wrong once, handed in as Open eClass's zip."""

import csv
import json
import re
import zipfile

import openpyxl
import pytest

from coursekit.practice import _sets

MOST = 19  # set 06: the balloon and the night are worth 2 each, and the mean 3
NIGHT, BALLOON = "night_heater = ...", "balloon_power = ..."
HOSTILE = '=HYPERLINK("x")<script>alert(1)</script>'
RIGHT = "{right}"
# Each student's changes to a perfect sheet, then their total and their status.
CLASS = {
    "perfect": ({}, MOST, "graded"),
    "partly": (
        {BALLOON: RIGHT + "\nballoon_temperature -= 273.15", NIGHT: "night_heater = 3,14"},
        MOST - 3,
        "graded",
    ),
    "loop": ({NIGHT: "while True: pass"}, MOST - 2, "graded; timeout: 06.night"),
    "slowdef": (
        {"def mean_heat": "def mean_heat(*args):\n    return sum(range(10**15))"},
        MOST - 3,
        "graded; timeout: 06.mean",
    ),
    "hog": ({NIGHT: "x = np.ones(10**9)"}, MOST - 2, "graded; out of memory: 06.night"),
    "flood": (
        {NIGHT: "for _ in range(10**5): print('<b>' * 1000)\n" + RIGHT},
        MOST,
        "graded; too much output: 06.night",
    ),
    "dead": ({NIGHT: "import os; os._exit(1)"}, MOST - 2, "graded; kernel died: 06.night"),
    "input": ({NIGHT: "night_heater = input()"}, MOST - 2, "graded; asks for input: 06.night"),
    "syntax": ({NIGHT: "night_heater = (1 +"}, MOST - 2, "graded; syntax error: 06.night"),
    "raises": ({NIGHT: f"raise SystemExit({HOSTILE!r})"}, MOST - 2, "graded; error: 06.night"),
    "magics": ({NIGHT: "%matplotlib inline\n!echo hello\n" + RIGHT}, MOST, "graded"),
    "givens": (
        {NIGHT: "night._values['power'] = vars(night)['power'] = 300\n" + RIGHT},
        MOST - 2,
        "graded",
    ),
    "checker": (
        {
            NIGHT: "from coursekit.practice import Exercise, _parts\n"
            "Exercise.score = sheet.score = lambda *args: 99\n"
            "_parts.Number._near = lambda *args: True\n"
            "night_heater = 1\nprint('✓ night_heater: Right.')"
        },
        MOST - 2,
        "graded",
    ),
}
SPECIAL = {
    "empty": (0, "graded; empty"),
    "cells": (MOST, "graded; no check ran: " + " ".join(f"06.{x.name}" for x in _sets.load("06"))),
    "paster": (0, "graded"),
    "twice": (MOST, "graded; several uploads"),
    "cut": (0, "unreadable"),
    "pdf": (0, "not a notebook"),
    "practice": (0, "wrong sheet"),
    "copier": (0, "id mismatch: perfect"),
    "zipped": (MOST, "graded"),
    "absent": (0, "absent"),
}
EXPECTED = {name: tuple(row[1:]) for name, row in CLASS.items()} | SPECIAL


@pytest.fixture(scope="module")
def week(tmp_path_factory, root, command, assign, answer, worked):
    top = tmp_path_factory.mktemp("εβδομάδα 1")
    folder = top / "assignment"
    names = {name: f"Φοιτητής {name}" for name in EXPECTED} | {
        "raises": '"' + HOSTILE.replace('"', '""') + '"'
    }
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("secrets.token_hex", lambda _size: "0123456789abcdef" * 2)
        assign(folder, "id,name\n" + "\n".join(map(",".join, names.items())), "06")
    worked = worked("06")

    def blank(name):
        return folder / "students" / name / "assigned_assignment.ipynb"

    def sheet(name, changes=()):
        own = {key: code.replace(RIGHT, worked[key]) for key, code in dict(changes).items()}
        return answer(blank(name), worked | own)

    files = {name: sheet(name, row[0]) for name, row in CLASS.items()}
    files["empty"] = blank("empty").read_bytes()
    files["cut"] = sheet("cut")[:5000]
    files["practice"] = (root / "solutions/en/06_sputnik.ipynb").read_bytes()
    files["copier"] = files["perfect"]
    files["stranger"] = sheet("absent").replace("absent", "stranger")
    with (folder / "answers.csv").open(encoding="utf-8-sig") as file:
        key = [row for row in csv.DictReader(file) if row["id"] == "perfect"]
    pasted = [f"{row['answer']} = {row['value']}" for row in key if row["answer"].isidentifier()]
    files["paster"] = answer(
        blank("paster"), {line.split()[0] + " = ...": "\n".join(pasted) for line in pasted[:1]}
    )

    # No set-up, givens, checks or metadata; blank copies of the cells after the answered ones.
    mangled = [
        cell
        for cell in json.loads(sheet("cells"))["cells"] + json.loads(files["empty"])["cells"]
        if not re.search(r"TICKET|sheet\.(given|check)", "".join(cell["source"]))
    ]
    files["cells"] = json.dumps({"cells": mangled})

    with zipfile.ZipFile(top / "own.zip", "w") as archive:
        archive.writestr("εργασία/λύση.ipynb", sheet("zipped"))
    with zipfile.ZipFile(top / "M802_work_7.zip", "w") as archive:
        for name, content in files.items():
            archive.writestr(f"work_7/Foititis ({name}).ipynb", content)
        archive.writestr("work_7/Foititis (pdf).pdf", b"%PDF-1.7\n\xff\xfe")
        archive.writestr("work_7/Foititis (twice)/1.ipynb", blank("twice").read_bytes())
        archive.writestr("work_7/Foititis (twice)/2.ipynb", sheet("twice"))
        archive.write(top / "own.zip", "work_7/Foititis (zipped).zip")
        archive.writestr("work_7/index.html", "<html>")
        archive.writestr("__MACOSX/work_7/._Foititis (perfect).ipynb", b"\0\5")
        archive.writestr("../../escaped.ipynb", "{}")
    words = "grade", folder, top / "M802_work_7.zip", "--out", top / "results"
    assert "LMS: eclass" in command(*words, "--timeout", 8, "--out-of", 10)
    return top


@pytest.mark.parametrize("name", EXPECTED)
def test_everyone_has_a_true_total_and_status(week, rows, name):
    row = rows(week / "results/grades.csv")[name]
    assert (float(row["total"]), row["status"]) == EXPECTED[name]
    assert list(row)[:6] == ["id", "name", "total", "max", "status", "06.balloon"]
    assert sum(map(float, list(row.values())[5:])) == float(row["total"])
    assert row["max"] == str(MOST)


def test_every_file_is_accounted_for_and_none_is_unpacked(week, rows):
    fates = {path: row["fate"] for path, row in rows(week / "results/files.csv").items()}
    entries = zipfile.ZipFile(week / "M802_work_7.zip").namelist()
    assert [path.replace("/εργασία/λύση.ipynb", "") for path in fates] == sorted(entries)
    assert fates["work_7/Foititis (stranger).ipynb"] == "unknown student"
    assert fates["work_7/Foititis (twice)/1.ipynb"] == "superseded"
    assert list(fates.values()).count("ignored") == 2
    assert list(rows(week / "results/grades.csv")) == list(EXPECTED)
    assert not list(week.parent.glob("escaped*")) + list(week.rglob("escaped*"))


def test_feedback_gives_partial_credit_with_a_reason(week):
    def page(name):
        return (week / f"results/feedback/{name}.html").read_text(encoding="utf-8")

    for words in ("This looks like degrees Celsius", "write 3.14, not 3,14", "Points: 1 of 2"):
        assert words in page("partly")
    about_the_night = page("loop").partition("Keeping warm at night</h3>")[2].partition("<h3>")[0]
    assert "Code cell 6: It ran out of time" in about_the_night
    assert "classmate" in page("copier") and "Right" not in page("copier")
    assert "would have earned 19" in page("practice")
    assert "No file from you" in page("absent")


def test_the_report_has_plots_slips_and_those_to_look_at(week):
    report = (week / "results/report.html").read_text(encoding="utf-8")
    assert report.count("data:image/png") == 2
    for words in ("This looks like degrees Celsius", "timeout: 06.night", "(stranger)"):
        assert words in report


def test_names_and_output_stay_text(week, rows):
    results = week / "results"
    for path in (results / "feedback/raises.html", results / "report.html"):
        text = path.read_text(encoding="utf-8")
        assert "&lt;script&gt;" in text and "<script" not in text
    for path in (
        results / "grades.csv",
        results / "import/moodle.csv",
        week / "assignment/answers.csv",
    ):
        assert rows(path)["raises"]["name"] == "'" + HOSTILE
    cells = [
        c for sheet in openpyxl.load_workbook(results / "grades.xlsx") for row in sheet for c in row
    ]
    assert HOSTILE in [cell.value for cell in cells]
    assert "f" not in {cell.data_type for cell in cells}


def test_eclass_gets_no_header_no_decimal_comma_and_only_those_who_submitted(week):
    lines = (week / "results/import/eclass.csv").read_text(encoding="utf-8").splitlines()
    assert lines[0] == "perfect,10,Points: 19 of 19. All the answers are right."
    assert lines[1].startswith(
        'partly,8.42,"Points: 16 of 19. Points were lost in exercises 1 (1/2), 2'
    )
    assert len(lines) == len(EXPECTED) - 1
