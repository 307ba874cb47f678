"""A whole term, as an instructor types it: once in peace, and once with interruptions."""

import csv
import io
import random
import shutil
import zipfile
from pathlib import Path

import pytest

ROSTER = "ΑΜ;Ονοματεπώνυμο\n0011;Demo Alpha\n0012;Demo Beta\n0013;Δοκιμή Γάμμα\n"
DUE = ("--due", "2027-01-10 23:59", "--late-penalty", 10)
WORKSHEET = """\
Identifier,Full name,Status,Grade,Maximum Grade,Last modified (submission),Feedback comments
Participant 71,Demo Alpha,Submitted,,10.00,"Sunday, 10 January 2027, 11:59 PM",
Participant 72,Demo Beta,Submitted,,10.00,"Tuesday, 12 January 2027, 9:15 AM",
Participant 73,Δοκιμή Γάμμα,No submission,,10.00,-,
"""
WEEKS = {"week1": "06.balloon=3,06.night", "week2": "02.panel=1,05.panel=1", "week3": "06.night=4"}


class Interrupter:
    """Presses Ctrl+C before a random change to the disk."""

    def __init__(self, monkeypatch, seed):
        self.generator, self.left, self.count = random.Random(seed), None, 0
        for name in ("rename", "replace", "unlink", "write_bytes", "write_text"):
            monkeypatch.setattr(Path, name, self._guarded(getattr(Path, name)))

    def _guarded(self, real):
        def guarded(path, *arguments, **options):
            if self.left is not None and path.name != ".lock":
                self.left -= 1
                if self.left == 0:
                    self.count += 1
                    raise KeyboardInterrupt
            return real(path, *arguments, **options)

        return guarded

    def run(self, command, *words):
        for _ in range(2):
            self.left = self.generator.randint(1, 24)
            count = self.count
            said = command(*words, status=(0, 130))
            self.left = None
            if self.count == count:
                return said
        return command(*words)


def term(run, top, answer, worked, sheet_of, pack):
    """Returns what the commands said after each change."""
    (top / "list.csv").write_text(ROSTER.rpartition("0013")[0], encoding="utf-8")
    (top / "longer.csv").write_text(ROSTER, encoding="utf-8")
    for week, sets in WEEKS.items():
        run("assign", "--roster", top / "list.csv", "--sets", sets, "--out", top / week, *DUE)
        run("assign", "--roster", top / "longer.csv", "--out", top / week, "--add")

    def sheet(week, student, *wrong):
        blank = sheet_of(top / week, student)
        text = blank.read_text(encoding="utf-8")
        solutions = worked("06") if week != "week2" else worked("02") | worked("05")
        right = {x: y for x, y in solutions.items() if x in text and x.split()[0] not in wrong}
        return answer(blank, right)

    def grade(week, *words):
        return run("grade", top / week, *words, "--out", top / week.replace("week", "marks"))

    eclass = {
        "work_1/Demo Alpha 0011 (alpha).ipynb": sheet("week1", "0011"),
        "work_1/Demo Beta 0012 (beta).ipynb": sheet("week1", "0012", "night_heater"),
    }
    grade("week1", pack(top / "1.zip", eclass))
    grade("week2", pack(top / "2.zip", {f"{x}.ipynb": sheet("week2", x) for x in ("0011", "0013")}))
    moodle = {
        "Demo Alpha_71_assignsubmission_file/a.ipynb": sheet("week3", "0011"),
        "Demo Beta_72_assignsubmission_file_/b.ipynb": sheet("week3", "0012"),
    }
    (top / "sheet.csv").write_text(WORKSHEET, encoding="utf-8")
    grade("week3", pack(top / "3.zip", moodle), "--worksheet", top / "sheet.csv", "--out-of", 10)

    # As Greek Excel saves them: semicolons, a decimal comma, cp1253, and no leading zeros.
    appeal = "id;exercise;points;comment\n12;06.night;1,5;Σωστή μέθοδος\n"
    (top / "marks1/adjustments.csv").write_bytes(appeal.encode("cp1253"))
    said = {"appeal": grade("week1", "--update")}
    late = pack(top / "late.zip", {"from mail.ipynb": sheet("week3", "0013")})
    said["late"] = grade("week3", late, "--update", "--received", "2027-01-13 10:00")
    (top / "marks3/extensions.csv").write_bytes(b"id;due\n13;14/1/2027 23:59\n")
    said["extension"] = grade("week3", "--update")
    grade("week1", top / "1.zip", "--overwrite")
    grade("week3", "--overwrite")
    (top / "exam.csv").write_text("ΑΜ;Βαθμός\n11;9\n12;6,5\n13;απών\n", encoding="utf-8")
    sources = [top / name for name in ("marks1", "marks2", "marks3", "exam.csv")]
    run("total", *sources, "--weights", "10,10,10,70", "--out-of", 10, "--out", top / "term")
    return said


@pytest.fixture(scope="module")
def calm(tmp_path_factory, command, answer, worked, sheet_of, pack):
    top = tmp_path_factory.mktemp("term")
    return top, term(command, top, answer, worked, sheet_of, pack)


def test_the_term_adds_up(calm, rows):
    totals = {key: float(row["total"]) for key, row in rows(calm[0] / "term/grades.csv").items()}
    # Beta: 4.5 of 5 after the appeal, nothing, two days late, and 6.5 in the exam.
    assert totals == {"0011": 1 + 1 + 1 + 6.3, "0012": pytest.approx(0.9 + 0.8 + 4.55), "0013": 2}
    assert rows(calm[0] / "term/grades.csv")["0013"]["status"] == "final; no mark: marks1 exam.csv"
    lines = (calm[0] / "term/import/eclass.csv").read_text(encoding="utf-8").splitlines()
    assert lines[0].startswith('alpha,9.3,"marks1: 5/5, marks2: 2/2')


def test_each_update_lists_the_marks_that_it_changed(calm):
    said = calm[1]
    assert "changed: 1.\n  0012 Demo Beta: 3 → 4.5" in said["appeal"]
    assert "changed: 1.\n  0013 Δοκιμή Γάμμα: absent → 2.8" in said["late"]
    assert "changed: 1.\n  0013 Δοκιμή Γάμμα: 2.8 → 4" in said["extension"]


def test_every_output_follows_the_instructor_and_the_clock(calm, rows):
    top = calm[0]
    page = (top / "marks1/feedback/0012.html").read_text(encoding="utf-8")
    assert "Points: 4.5 of 5" in page and "Σωστή μέθοδος" in page
    assert "beta,4.5," in (top / "marks1/import/eclass.csv").read_text(encoding="utf-8")
    statuses = [row["status"] for row in rows(top / "marks3/grades.csv").values()]
    assert statuses == ["graded", "graded; late: −20 %", "graded; check the sender; extension"]
    worksheet = rows(top / "marks3/import/moodle-worksheet.csv")
    assert [row["Grade"] for row in worksheet.values()] == ["10.00", "8.00", "10.00"]
    assert "Days late: 2" in worksheet["Participant 72"]["Feedback comments"]
    with zipfile.ZipFile(top / "marks3/import/moodle-feedback.zip") as archive:
        first, second = archive.namelist()
        assert first == "Demo Alpha_71_assignsubmission_file/feedback-0011.html"
        assert second.startswith("Demo Beta_72_assignsubmission_file_/")
        assert "Grade: 8 of 10" in archive.read(second).decode()


def test_interrupted_at_random_it_loses_nothing_and_gives_the_same_marks(
    calm, tmp_path, monkeypatch, command, answer, worked, sheet_of, pack
):
    interrupter = Interrupter(monkeypatch, seed=3)
    term(lambda *words: interrupter.run(command, *words), tmp_path, answer, worked, sheet_of, pack)
    assert interrupter.count > 15
    for name in ("marks1", "marks2", "marks3", "term"):
        for table in ("grades.csv", "import/moodle.csv"):
            assert (tmp_path / name / table).read_bytes() == (calm[0] / name / table).read_bytes()
    for name in ("marks1/adjustments.csv", "marks3/extensions.csv"):
        assert (tmp_path / name).read_bytes() == (calm[0] / name).read_bytes()
    assert [path for path in tmp_path.rglob(".*") if path.is_dir() or path.name == ".lock"] == []


@pytest.fixture
def top(calm, tmp_path):
    return Path(shutil.copytree(calm[0], tmp_path / "copy"))


@pytest.mark.parametrize("row", ["99,06.night,1,", "11,06.dawn,1,", "11,06.night,2.5,"])
def test_a_bad_row_is_refused_by_its_number_and_changes_nothing(top, row, command, snapshot):
    text = f"id,exercise,points,comment\n11,06.balloon,1,\n{row}\n"
    (top / "marks1/adjustments.csv").write_text(text, encoding="utf-8")
    before = snapshot(top)
    words = "grade", top / "week1", top / "2.zip", "--out", top / "marks1", "--update"
    assert "ow 3" in command(*words, status=1) and snapshot(top) == before
    said = command("total", top / "marks1", "--out", top / "other", status=1)
    assert "not in its marks yet" in said and snapshot(top) == before


def test_a_new_upload_under_an_adjustment_is_warned_of(
    top, command, answer, worked, sheet_of, rows
):
    better = {key: worked("06")[key] for key in ("balloon_power = ...", "night_heater = ...")}
    (top / "0012.ipynb").write_text(
        answer(sheet_of(top / "week1", "0012"), better), encoding="utf-8"
    )
    (top / "marks1/grades.csv").write_text("my own notes", encoding="utf-8")
    said = command("grade", top / "week1", top / "0012.ipynb", "--out", top / "marks1", "--update")
    assert "new upload of 0012 earns 2 in 06.night, but your adjustment to 1.5" in said
    assert "time unknown" in rows(top / "marks1/grades.csv")["0012"]["status"]
    assert "my own notes" in [
        x.read_text(encoding="utf-8") for x in top.glob("marks1/*/grades.csv")
    ]


def test_beginning_again_says_that_it_leaves_the_late_upload_out(top, command):
    said = command("grade", top / "week3", top / "3.zip", "--out", top / "marks3", "--overwrite")
    assert "left out now: 1" in said and "0013 Δοκιμή Γάμμα: 4 → absent" in said


def test_another_assignments_results_are_not_updated(top, command):
    said = command("grade", top / "week2", "--out", top / "marks3", "--update", status=1)
    assert "another assignment" in said


@pytest.mark.parametrize(
    ("exam", "flags", "words"),
    [
        ("id,grade\n11,85\n", [], "row 2: the mark is over 10"),
        ("id,grade\n11,8\n", ["--weights", "30,30,40"], "here 2"),
    ],
)
def test_a_doubtful_total_is_refused(top, command, exam, flags, words):
    (top / "e.csv").write_text(exam, encoding="utf-8")
    assert words in command(
        "total", top / "marks1", top / "e.csv", *flags, "--out", top / "t", status=1
    )
    assert not (top / "t").exists()


def test_an_exam_has_its_own_top_and_a_stranger_in_it_is_kept_and_named(top, command, rows):
    (top / "e.csv").write_text("id,name,grade\n11,,85\n99,=1+1,50\n", encoding="utf-8")
    said = command("total", top / "marks1", f"{top / 'e.csv'}=100", "--out", top / "t")
    assert "99 is on no class list" in said
    grades = rows(top / "t/grades.csv")
    assert (grades["0011"]["total"], grades["99"]["name"]) == ("9.25", "'=1+1")
    imported = (top / "t/import/moodle.csv").read_text(encoding="utf-8")
    assert [row[0] for row in csv.reader(io.StringIO(imported))] == ["id", "0011", "0012"]
    assert "--overwrite" in command("total", top / "marks1", "--out", top / "t", status=1)
