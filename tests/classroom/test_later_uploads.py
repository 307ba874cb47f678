"""What comes after the first zip: copies, mended files, and downloads of the same work again."""

import pytest

ROSTER = "id,name,username\n001,Demo Alpha,a.alpha\n002,Demo Beta,b.beta\n"
HEADER = "Identifier,Full name,Grade,Maximum Grade,Last modified (submission)\n"
ALPHA = "Demo Alpha_71_assignsubmission_file"
LATE = ("--received", "2027-01-13 10:00")


@pytest.fixture
def week(assign, tmp_path):
    assign(tmp_path / "week", ROSTER, "06.night=10", "--due", "2027-01-10", "--late-penalty", 10)
    return tmp_path / "week"


@pytest.fixture
def sheet(week, answer, sheet_of, worked):
    def fill(student, more="", right=True):
        code = worked("06")["night_heater = ..."] if right else "night_heater = 1"
        return answer(sheet_of(week, student), {"night_heater = ...": f"{more}\n{code}"})

    return fill


@pytest.fixture
def grade(week, command, pack, rows, tmp_path):
    """Returns what was said, and each student's total."""

    def run(files, *flags, day=None):
        words = [pack(tmp_path / "in.zip", files)] if files else []
        if day:
            text = f'{HEADER}Participant 71,Demo Alpha,,10.00,"{day} January 2027, 9:15 AM"'
            (tmp_path / "sheet.csv").write_text(text, encoding="utf-8")
            words += ["--worksheet", tmp_path / "sheet.csv"]
        said = command("grade", week, *words, "--out", tmp_path / "marks", *flags)
        return said, [float(row["total"]) for row in rows(tmp_path / "marks/grades.csv").values()]

    return run


def test_two_senders_of_one_id_are_not_final_until_the_instructor_chooses(
    grade, sheet, rows, tmp_path
):
    own, copy = sheet("001"), sheet("001", right=False)
    said = grade(
        {f"Participant_{n}_assignsubmission_file/a.ipynb": x for n, x in enumerate([own, copy])}
    )[0]
    assert "More than one person" in said and not rows(tmp_path / "marks/import/moodle.csv")
    assert grade({"001.ipynb": own}, "--update")[1] == [10, 0]
    assert list(rows(tmp_path / "marks/import/moodle.csv")) == ["001"]


def test_a_second_box_for_late_work_has_other_numbers_and_is_no_dispute(grade, sheet):
    grade({f"{ALPHA}/a.ipynb": sheet("001", right=False)})
    said, totals = grade({"Demo Alpha_99_assignsubmission_file/a.ipynb": sheet("001")}, "--update")
    assert totals == [10, 0] and "More than one" not in said


def test_a_time_is_kept_for_unchanged_work_and_corrected_by_a_worksheet(grade, sheet):
    first = {f"{ALPHA}/a.ipynb": sheet("001")}
    assert grade(first, day=12)[1] == [8, 0]
    assert grade({}, "--update", day=9)[1] == [10, 0]
    assert grade(first, "--update", *LATE)[1] == [10, 0]
    again = {f"{ALPHA}_a.ipynb": sheet("001"), "002.ipynb": sheet("002")}
    assert grade(again, "--update", *LATE)[1] == [10, 7]
    assert grade(again, "--update", "--received", "2027-01-11 10:00")[1] == [10, 9]


def test_canvas_is_believed_about_who_was_in_time(grade, sheet):
    files = {
        "alphademo_5_90_a.ipynb": sheet("001"),
        "betademo_LATE_6_91_a.ipynb": sheet("002", "open('d-1.csv')"),
    }
    assert grade(files | {"betademo_LATE_6_92_d-1.csv": "1"}, *LATE)[1] == [10, 7]


def test_a_module_that_is_mended_late_makes_the_work_late(grade, sheet):
    notebook = {f"{ALPHA}/a.ipynb": sheet("001", "import helpers")}
    assert grade(notebook | {f"{ALPHA}/helpers.py": "1 / 0"}, day=9)[1] == [0, 0]
    assert grade(notebook | {f"{ALPHA}/helpers.py": "1"}, "--update", *LATE)[1] == [7, 0]


def test_a_groups_module_serves_each_member(grade, sheet):
    files = {f"{x}.ipynb": sheet(x, "import helpers") for x in ("001", "002")} | {"helpers.py": "1"}
    assert grade({f"Group A_55_assignsubmission_file/{x}": y for x, y in files.items()})[1] == [
        10,
        10,
    ]


def test_a_blank_copy_never_wins_and_an_old_file_given_again_is_explained(
    grade, sheet, week, sheet_of
):
    first = {"001/a.ipynb": sheet("001"), "001/z.ipynb": sheet_of(week, "001").read_bytes()}
    assert grade(first)[1] == [10, 0]
    assert grade({"001/a.ipynb": sheet("001", right=False)}, "--update")[1] == [0, 0]
    assert "001/a.ipynb came before" in grade(first, "--update")[0]
    assert grade({"001/back.ipynb": sheet("001")}, "--update")[1] == [10, 0]


def test_beginning_again_keeps_the_scale(grade, sheet, rows, tmp_path):
    grade({"001.ipynb": sheet("001")}, "--out-of", 20)
    grade({"001.ipynb": sheet("001")}, "--overwrite")
    assert rows(tmp_path / "marks/import/moodle.csv")["001"]["week"] == "20"


def test_the_total_joins_lists_with_other_ids_by_their_logins(
    grade, sheet, assign, command, rows, tmp_path
):
    grade({"001.ipynb": sheet("001")})
    assign(tmp_path / "other", "username\na.alpha\nb.beta", "06.night")
    command("grade", tmp_path / "other", tmp_path / "other/students", "--out", tmp_path / "more")
    (tmp_path / "exam.csv").write_text("username,grade\na.alpha,5", encoding="utf-8")
    sources = [tmp_path / name for name in ("marks", "more", "exam.csv")]
    assert "the column 'grade'" in command("total", *sources, "--out", tmp_path / "term")
    totals = {key: row["total"] for key, row in rows(tmp_path / "term/grades.csv").items()}
    assert totals == {"001": "5", "002": "0"}
