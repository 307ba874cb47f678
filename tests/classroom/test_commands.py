"""The two commands, mostly on the example of an instructor's own set."""

import base64
import csv
import json
import re
import shutil
import socket
import zlib

import nbformat
import pytest

from coursekit import set_language
from coursekit.classroom import _marking, _running
from coursekit.classroom._sandbox import Sandbox

ROSTER = "id,name,language\n001,Demo Alpha,\n002,Demo Beta,el\n"
AREA = "probe_area = probe.power / (probe.emissivity * MODERN.sigma * (probe.celsius + {})**4)"
PERFECT = {
    "probe_area = ...": AREA.format(273.15),
    "def radiator_area": "def radiator_area(p, e, t): return p / (e * MODERN.sigma * t**4)",
}


@pytest.fixture
def folder(tmp_path, assign, own_set):
    assign(tmp_path / "week", ROSTER, own_set)
    return tmp_path / "week"


@pytest.fixture
def hand_in(folder, answer, tmp_path):
    def write(student, answers=PERFECT, name=None):
        path = tmp_path / "in" / (name or f"{student}.ipynb")
        path.parent.mkdir(parents=True, exist_ok=True)
        sheet = answer(folder / f"students/{student}/assigned_week_radiator.ipynb", answers)
        path.write_text(sheet, encoding="utf-8")

    return write


@pytest.fixture
def grade(command, folder, tmp_path):
    words = "grade", folder, tmp_path / "in", "--out", tmp_path / "out"
    return lambda *flags, **options: command(*words, *flags, **options)


def run(text):
    """Run a notebook as its student would; return its names."""
    names = {}
    try:
        for cell in nbformat.reads(text, as_version=4).cells:
            if cell.cell_type == "code":
                exec(cell.source, names)
    finally:
        set_language("en")
    return names


def snapshot(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.parametrize("language", ["en", "el"])
def test_sheets_run_hold_no_solution_and_have_the_answer_sheets_numbers(
    assign, answer, tmp_path, language
):
    assign(tmp_path / "week", "id\n001\n002", "2,06", "--lang", language)
    with (tmp_path / "week/answers.csv").open(encoding="utf-8-sig") as file:
        key = {
            row["id"]: row["value"]
            for row in csv.DictReader(file)
            if row["answer"] == "night_heater"
        }
    for student, value in key.items():
        own = tmp_path / f"week/students/{student}/assigned_week_06.ipynb"
        nbformat.validate(nbformat.read(own, as_version=4))
        text = own.read_text(encoding="utf-8")
        assert "SOLUTION" not in text and "../" not in text and "--solutions" not in text
        assert run(text)["sheet"].score() == 0
        solved = {"night_heater = ...": f"night_heater = {value}"}
        assert run(answer(own, solved))["sheet"].score() == 2
        shared = answer(tmp_path / f"week/class/{language}/assigned_week_06.ipynb", solved)
        assert run(shared.replace('ID = \\"\\"', f'ID = \\" {student}\\"'))["sheet"].score() == 2
    with pytest.raises(ValueError, match="STUDENT_ID"):
        run(shared)
    with pytest.raises(ValueError, match="'1'"):
        run(shared.replace('ID = \\"\\"', "ID = '1'"))


def test_each_assignment_and_each_student_has_other_numbers(assign, tmp_path):
    drawn = []
    for name in ("first", "second"):
        assign(tmp_path / name, ROSTER, "06")
        drawn += json.loads((tmp_path / name / "assignment.json").read_bytes())["givens"].values()
    assert len(set(map(str, drawn))) == 4


def test_an_own_exercise_is_checked_live_without_its_answer(folder, answer, rows, capsys):
    path = folder / "students/001/assigned_week_radiator.ipynb"
    names = run(answer(path, PERFECT))
    assert names["sheet"].score() == 3
    for factor, points in [(1.006, 2), (0.994, 2), (1.01, 0), (0.99, 0)]:
        names["sheet"].check("probe", names["probe_area"] * factor)
        assert names["sheet"].score("probe") == points
    assert run(answer(path, {"probe_area = ...": AREA.format(0)}))["sheet"].score() == 0
    assert "Radiation needs kelvin." in capsys.readouterr().out
    seen = (
        path.read_text(encoding="utf-8")
        + zlib.decompress(base64.b64decode(names["TICKET"])).decode()
    )
    assert "sigma" not in seen and f"{names['probe_area']:.4f}"[:-1] not in seen


def test_checks_can_be_turned_off(assign, answer, tmp_path, capsys):
    assign(tmp_path / "week", ROSTER, "06", "--no-checks")
    sheet = answer(
        tmp_path / "week/students/001/assigned_week_06.ipynb",
        {"night_heater = ...": "night_heater = 1"},
    )
    run(sheet)["sheet"].check("night", (3, 14))
    said = capsys.readouterr().out
    assert "It is marked after you hand it in" in said and "write 3.14" in said and "✗" not in said


def test_an_own_set_is_graded_in_each_students_language(hand_in, grade, rows, tmp_path):
    hand_in("001")
    hand_in("002", PERFECT | {"probe_area = ...": AREA.format(0)})
    grade()
    assert [row["total"] for row in rows(tmp_path / "out/grades.csv").values()] == ["3", "1"]
    assert "Points: 3 of 3" in (tmp_path / "out/feedback/001.html").read_text(encoding="utf-8")
    greek = (tmp_path / "out/feedback/002.html").read_text(encoding="utf-8")
    assert "Μονάδες: 1 από 3" in greek and "Radiation needs kelvin." in greek

    (tmp_path / "out/grades.csv").write_text("changed by hand", encoding="utf-8")
    before = snapshot(tmp_path / "out")
    assert "--overwrite" in grade(status=1) and snapshot(tmp_path / "out") == before
    assert "replaced-1" in grade("--overwrite")
    assert (tmp_path / "out/replaced-1/grades.csv").read_text(encoding="utf-8") == "changed by hand"


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("kelvin**4)", "kelvn**4)", r"mine\.py:8: NameError"),
        ("EXERCISES", "TASKS", "must set EXERCISES"),
        ('"probe_area"', '"probe"', "'probe' must be a Python name"),
        ("within=(0.05, 2)", "within=(50, 60)", "probe: none of 500 draws"),
    ],
)
def test_a_fault_in_an_own_set_is_named_and_nothing_is_written(
    assign, own_set, tmp_path, old, new, message
):
    text = own_set.read_text(encoding="utf-8").replace(old, new)
    (tmp_path / "mine.py").write_text(text, encoding="utf-8")
    assert re.search(message, assign(tmp_path / "week", ROSTER, tmp_path / "mine.py", status=1))
    assert not snapshot(tmp_path / "week")


def test_an_assignment_is_never_overwritten_and_takes_late_students(assign, folder, own_set):
    before = snapshot(folder / "students")
    assert "--overwrite" in assign(folder, ROSTER, "06", status=1)
    assign(folder, ROSTER + "../../3,Demo Gamma,", own_set, "--add")
    after = snapshot(folder / "students")
    assert before.items() < after.items() and len(after) == 3
    shared = (folder / "class/en/assigned_week_radiator.ipynb").read_text(encoding="utf-8")
    assert run(shared.replace('ID = \\"\\"', "ID = '../../3'"))["probe"].power >= 40
    assign(folder, ROSTER, "06", "--overwrite")
    assert sorted(snapshot(folder / "replaced-2/students").values()) == sorted(after.values())


def test_an_interrupted_run_goes_on_where_it_stopped(hand_in, grade, rows, tmp_path, monkeypatch):
    def interrupt(*_args):
        raise KeyboardInterrupt

    hand_in("001")
    hand_in("002")
    with monkeypatch.context() as patch:
        patch.setattr(_marking, "mark", interrupt)
        assert "Run the same command again" in grade("--workers", 1, status=130)
    assert not (tmp_path / "out/grades.csv").exists()
    runs, real = [], _running.Runner.run
    monkeypatch.setattr(_running.Runner, "run", lambda *args: runs.append(1) or real(*args))
    assert "notebooks done: 1" in grade()
    assert len(runs) == 1
    assert [row["total"] for row in rows(tmp_path / "out/grades.csv").values()] == ["3", "3"]


def test_a_notebook_reaches_neither_the_record_nor_a_classmate_nor_a_server(
    folder, hand_in, grade, rows, tmp_path, missing, monkeypatch
):
    if not Sandbox([]).is_confined:
        missing("bubblewrap")
    monkeypatch.setenv("COURSE_SECRET", "1")
    with socket.create_server(("127.0.0.1", 0)) as server:
        paths = [str(folder / "assignment.json"), str(tmp_path / "in/002.ipynb")]
        probe = f"""
import os, socket
assert not any(map(os.path.exists, {paths!r})) and "COURSE_SECRET" not in os.environ
assert socket.socket().connect_ex({server.getsockname()!r})
assert not os.access(np.__file__, os.W_OK)
open("notes.txt", "w").write("a scratch folder")
"""
        hand_in("001", PERFECT | {"probe_area = ...": probe + PERFECT["probe_area = ..."]})
        hand_in("002")
        assert "unconfined" not in grade()
    assert rows(tmp_path / "out/grades.csv")["001"]["total"] == "3"


def test_without_bubblewrap_it_says_so_and_still_stops_a_loop(
    hand_in, grade, rows, tmp_path, monkeypatch
):
    monkeypatch.setattr(shutil, "which", lambda _name: None)
    hand_in("001", PERFECT | {"probe_area = ...": "while True: print('x' * 10**6)"})
    assert "unconfined" in grade("--timeout", 2)
    row = rows(tmp_path / "out/grades.csv")["001"]
    assert row["total"] == "1" and "timeout: radiator.probe" in row["status"]


def test_moodles_worksheet_is_filled_in(hand_in, grade, rows, tmp_path):
    hand_in("001", name="Alpha Demo_77_assignsubmission_file/x.ipynb")
    lines = ["Αναγνωριστικό,Ονοματεπώνυμο,Κατάσταση,Βαθμός,Μέγιστος βαθμός,Τελευταία τροποποίηση"]
    lines += [f'Συμμετέχων {number},Demo,Υποβλήθηκε,,"10,00",-' for number in (77, 78)]
    (tmp_path / "sheet.csv").write_text("\n".join(lines), encoding="utf-8-sig")
    grade("--worksheet", tmp_path / "sheet.csv")
    lines[1] = lines[1].replace(",,", ',"10,00",')
    filled = tmp_path / "out/import/moodle-worksheet.csv"
    assert filled.read_text(encoding="utf-8-sig").splitlines() == lines
    assert rows(tmp_path / "out/import/moodle.csv")["001"]["week"] == "3"


def test_canvas_gets_its_own_user_id(hand_in, grade, rows, tmp_path):
    hand_in("001", name="demoalpha_LATE_4711_90_radiator.ipynb")
    grade()
    lines = (tmp_path / "out/import/canvas.csv").read_text(encoding="utf-8").splitlines()
    assert lines == ["Student,ID,SIS User ID,SIS Login ID,Section,week", "Demo Alpha,4711,,,,3"]
    assert rows(tmp_path / "out/grades.csv")["001"]["status"] == "graded; late"


def test_a_wrong_folder_a_newer_format_and_a_broken_zip_are_explained(command, folder, tmp_path):
    def refusal(assignment):
        return command(
            "grade", assignment, tmp_path / "week.csv", "--out", tmp_path / "out", status=1
        )

    assert "neither a folder nor a whole zip" in refusal(folder)
    assert "has no assignment.json" in refusal(folder / "students")
    (folder / "assignment.json").write_text('{"format": 2}', encoding="utf-8")
    assert "newer coursekit" in refusal(folder)
