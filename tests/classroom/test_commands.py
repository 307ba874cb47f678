"""The two commands, mostly on the example of an instructor's own set."""

import base64
import csv
import json
import re
import shutil
import socket
import sys
import zipfile
import zlib

import nbformat
import pytest

from coursekit import set_language
from coursekit.classroom import _marking, _running
from coursekit.classroom._files import ClassroomError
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
        sheet = answer(folder / f"students/{student}/assigned_week.ipynb", answers)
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
        own = tmp_path / f"week/students/{student}/assigned_week.ipynb"
        nbformat.validate(nbformat.read(own, as_version=4))
        text = own.read_text(encoding="utf-8")
        assert "SOLUTION" not in text and "../" not in text and "--solutions" not in text
        assert run(text)["sheet"].score() == 0
        solved = {"night_heater = ...": f"night_heater = {value}"}
        assert run(answer(own, solved))["sheet"].score() == 2
        shared = answer(tmp_path / f"week/class/{language}/assigned_week.ipynb", solved)
        assert run(shared.replace('ID = \\"\\"', f'ID = \\" {student}\\"'))["sheet"].score() == 2
    with pytest.raises(ValueError, match="STUDENT_ID"):
        run(shared)
    with pytest.raises(ValueError, match="'7'"):
        run(shared.replace('ID = \\"\\"', "ID = '7'"))
    assert run(shared.replace('ID = \\"\\"', "ID = 2"))["sheet"].score() == 2


def test_each_assignment_and_each_student_has_other_numbers(assign, tmp_path):
    drawn = []
    for name in ("first", "second"):
        assign(tmp_path / name, ROSTER, "06")
        drawn += json.loads((tmp_path / name / "assignment.json").read_bytes())["givens"].values()
    assert len(set(map(str, drawn))) == 4


def test_an_own_exercise_is_checked_live_without_its_answer(folder, answer, rows, capsys):
    path = folder / "students/001/assigned_week.ipynb"
    names = run(answer(path, PERFECT))
    assert names["sheet"].score() == 3
    for factor, points in [(1.009, 2), (0.991, 2), (1.012, 0), (0.988, 0)]:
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
        tmp_path / "week/students/001/assigned_week.ipynb",
        {"night_heater = ...": "night_heater = 1"},
    )
    run(sheet)["sheet"].check("night", (3, 14))
    said = capsys.readouterr().out
    assert "It is marked after you hand it in" in said and "write 3.14" in said and "✗" not in said


def test_an_own_set_is_graded_in_each_students_language(hand_in, grade, rows, snapshot, tmp_path):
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
        ("within=(0.05, 2)", "within=(50, 60)", "probe: the answer of probe_area falls outside"),
    ],
)
def test_a_fault_in_an_own_set_is_named_and_nothing_is_written(
    assign, own_set, snapshot, tmp_path, old, new, message
):
    text = own_set.read_text(encoding="utf-8").replace(old, new)
    (tmp_path / "mine.py").write_text(text, encoding="utf-8")
    assert re.search(message, assign(tmp_path / "week", ROSTER, tmp_path / "mine.py", status=1))
    assert not snapshot(tmp_path / "week")


def test_an_assignment_is_never_overwritten_and_takes_late_students(
    assign, folder, own_set, snapshot
):
    before = snapshot(folder / "students")
    assert "--overwrite" in assign(folder, ROSTER, "06", status=1)
    assign(folder, ROSTER + "../../3,Demo Gamma,", own_set, "--add")
    after = snapshot(folder / "students")
    assert before.items() < after.items() and len(after) == 3
    shared = (folder / "class/en/assigned_week.ipynb").read_text(encoding="utf-8")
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
    assert "Graded: 2 of 2" in grade()
    assert runs == []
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
    assert lines == [
        "Student,ID,SIS User ID,SIS Login ID,Section,week",
        "Points Possible,,,,,3",
        "Demo Alpha,4711,,,,3",
    ]
    names = zipfile.ZipFile(tmp_path / "out/import/canvas-feedback.zip").namelist()
    assert names == ["demoalpha_LATE_4711_90_feedback-001.html"]
    assert rows(tmp_path / "out/grades.csv")["001"]["status"] == "graded; late"


def test_a_wrong_folder_a_newer_format_and_a_broken_zip_are_explained(command, folder, tmp_path):
    def refusal(assignment):
        return command(
            "grade", assignment, tmp_path / "week.csv", "--out", tmp_path / "out", status=1
        )

    assert "neither a folder nor a whole zip" in refusal(folder)
    assert "has no assignment.json" in refusal(folder / "students")
    (folder / "assignment.json").write_text('{"format": 3}', encoding="utf-8")
    assert "newer coursekit" in refusal(folder)


def test_without_sets_it_lists_the_exercises(command):
    assert re.search(r"06\.night +2 +Keeping warm at night", command("assign"))


def test_picked_exercises_make_one_sheet_under_the_title_as_written(
    assign, own_set, sheet_of, tmp_path
):
    sets = f"06.night=1.5,02.probe,{own_set}.probe=4"
    said = assign(
        tmp_path / "week", ROSTER, sets, "--title", "Hot case <b> *1*", "--due", "2027-01-10"
    )
    assert "Demo Beta" in said
    path = sheet_of(tmp_path / "week", "001")
    text = "\n".join(cell.source for cell in nbformat.read(path, as_version=4).cells)
    assert text.startswith("# Hot case &lt;b&gt; \\*1\\*") and "2027-01-10 23:59" in text
    assert "**For exercise 1.** The solar flux is" in text and "Seven problems" not in text
    assert re.findall(r"(?m)^## (\d)\..*points: (.*)\)", text)[::2] == [("1", "1.5"), ("3", "4")]
    solved = answer_of_probe(path)
    assert solved.score("radiator.probe") == 4 and solved.score("02.probe") == 0
    (zipped,) = (tmp_path / "week/class").glob("*_el.zip")
    assert zipfile.ZipFile(zipped).namelist() == [path.name]


def answer_of_probe(path):
    text = path.read_text(encoding="utf-8").replace("probe_area = ...", AREA.format(273.15))
    return run(text)["sheet"]


@pytest.mark.parametrize(
    ("sets", "words"),
    [
        ("06.nite", "That set has: 06.balloon, 06.night"),
        ("06,06.night", "06.night twice"),
        ("06=3", "points follow a single exercise"),
        ("06.night=1,5", "could mean two things"),
        ("06.night=-1", "points follow a single exercise"),
        ("06.night=0", "at least one exercise that has points"),
    ],
)
def test_a_doubtful_choice_is_refused(assign, tmp_path, sets, words):
    assert words in assign(tmp_path / "week", ROSTER, sets, status=1)
    assert not (tmp_path / "week").exists()


@pytest.mark.parametrize(
    ("damage", "words"),
    [
        (lambda record: record.pop("givens"), "'givens'"),
        (lambda record: record["sets"].clear(), "'sets'"),
        (lambda record: record["givens"].pop("002"), "'givens', 002"),
        (lambda record: record["givens"]["001"]["radiator.probe"][1].pop("power"), "'power'"),
        (lambda record: record["givens"]["001"]["radiator.probe"][1].update(power="x"), "power"),
        (lambda record: record["points"].update({"radiator.probe": None}), "'points'"),
    ],
)
def test_a_damaged_record_is_refused_with_the_place(folder, hand_in, grade, damage, words):
    record = json.loads((folder / "assignment.json").read_bytes())
    damage(record)
    (folder / "assignment.json").write_text(json.dumps(record), encoding="utf-8")
    hand_in("001")
    said = grade(status=1)
    assert words in said and "assignment.json" in said


def test_saved_points_that_a_clean_run_does_not_give_are_told_to_both(
    hand_in, grade, rows, tmp_path
):
    hand_in("002", PERFECT | {"probe_area = ...": "probe_area = area_from_a_deleted_cell"})
    notebook = nbformat.read(tmp_path / "in/002.ipynb", as_version=4)
    for marker, text in (('check("probe"', "Μονάδες: 2 από 2"), ("summary()", "Μονάδες: 3 από 3")):
        cell = next(cell for cell in notebook.cells if marker in cell.source)
        cell.outputs = [nbformat.v4.new_output("display_data", {"text/plain": f"✓ …\n{text}"})]
    nbformat.write(notebook, tmp_path / "in/002.ipynb")
    grade()
    row = rows(tmp_path / "out/grades.csv")["002"]
    assert row["total"] == "1" and "saved output differs: radiator.probe" in row["status"]
    page, report = (
        (tmp_path / "out" / x).read_text(encoding="utf-8")
        for x in ("feedback/002.html", "report.html")
    )
    assert "σύνοψη δείχνει 3 μονάδες" in page and "area_from_a_deleted_cell" in page
    assert "The saved check shows 2, but" in report and 'href="feedback/002.html"' in report
    assert (tmp_path / "out" / re.search(r'href="(uploads/.*?)"', report)[1]).exists()


def test_a_perfect_sheet_with_its_own_module_and_a_harmless_error_gets_plain_words(
    hand_in, grade, rows, tmp_path
):
    own = {"def radiator_area": "from helpers import radiator_area", "sheet.summary()": "oops"}
    hand_in("002", PERFECT | own, name="002/a.ipynb")
    module = "from coursekit.constants import MODERN\n" + PERFECT["def radiator_area"]
    (tmp_path / "in/002/helpers.py").write_text(module, encoding="utf-8")
    grade()
    comment = rows(tmp_path / "out/import/moodle.csv")["002"]["feedback"]
    assert comment == "Μονάδες: 3 από 3. Όλες οι απαντήσεις είναι σωστές."
    assert (tmp_path / "out/grades.csv").read_bytes().startswith(b"\xef\xbb\xbf")


def test_a_blocked_sandbox_stops_the_command_before_any_code_runs(hand_in, grade, monkeypatch):
    monkeypatch.setattr(shutil, "which", lambda _name: sys.executable)  # which is no bubblewrap
    hand_in("001")
    assert "--unconfined" in grade(status=1)
    assert "Graded: 1 of 2" in grade("--unconfined")


def test_a_fault_of_the_grader_costs_no_point_and_holds_nobody_else_up(
    hand_in, grade, rows, tmp_path, monkeypatch
):
    def fail_for_one(runner, job):
        if job["language"] == "el":
            raise ClassroomError("No space left on device")
        return real(runner, job)

    hand_in("001")
    hand_in("002")
    real = _running.Runner.run
    with monkeypatch.context() as patch:
        patch.setattr(_running.Runner, "run", fail_for_one)
        assert "002 could not be run: No space left" in grade()
    assert rows(tmp_path / "out/grades.csv")["002"]["status"] == "not run"
    assert list(rows(tmp_path / "out/import/moodle.csv")) == ["001"]
    assert "002 Demo Beta: 0 → 3" in grade("--update")
