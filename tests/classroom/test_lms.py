"""Which file is whose, and what each LMS gets back. Nothing is run here."""

import csv
import json
import unicodedata
import zipfile

import pytest

from coursekit.classroom import _assignment_file, _lms, _uploads, _worksheet
from coursekit.classroom._files import ClassroomError
from coursekit.classroom._results_file import Store
from coursekit.classroom._roster import Student
from coursekit.classroom._sorting import sort_files

ROSTER = """ΑΜ;Επώνυμο;Όνομα;username
0011;Δοκιμάκης;Γιώργος;g.dokimakis
0012;Ψευδού;Άννα;
0013;Ψευδού;Άννα;
0014;Φανταστικού;Εύα;up7001
2026;Χρονιάς;Έτος;demou
0015;Δείγμα;Νίκη;n.demou
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory, assign, own_set):
    folder = tmp_path_factory.mktemp("lms") / "week 0014"
    assign(folder, ROSTER, own_set)
    return folder


@pytest.fixture
def files_in(folder, tmp_path):
    def read(source, system=None):
        store = Store(tmp_path / "results")
        uploads = [store.add(x, 0) for x in _uploads.receive(source, [tmp_path / "results"])]
        return sort_files(uploads, store.read, _assignment_file.load(folder), system)

    return read


@pytest.fixture
def sort(folder, files_in, sheet_of, pack, tmp_path):
    """From each path and the id of the sheet in it, each path's student, fate and certainty."""

    def run(entries, system=None):
        contents = {x: sheet_of(folder, y).read_bytes() if y else "x" for x, y in entries.items()}
        files = files_in(pack(tmp_path / "all.zip", contents), system)
        return {
            x.upload.path: (x.student and x.student.id, x.fate, x.sender.is_certain) for x in files
        }

    return run


BY_PATH = {
    "moodle": {
        "Γιώργος Δοκιμάκης_901_assignsubmission_file_/λύση.ipynb": "0011",
        "ΑΝΝΑ ΨΕΥΔΟΥ_902_assignsubmission_file/radiator.ipynb": "0012",
        "Άννα Ψευδού_903_assignsubmission_file_radiator.ipynb": "0013",
        "up7001 Mara Testou_811_assignsubmission_file/a (1).ipynb": "0014",
    },
    "canvas": {
        "dokimakisgiorgos_12_5001_radiator.ipynb": "0011",
        "ψευδούάννα_LATE_13_5002_my_work_2.ipynb": "0013",
        "fantastikoueva_0011_5003_radiator-1.ipynb": "0014",
    },
    "eclass": {
        "work_3/Dokimakis G (g_dokimakis).ipynb": "0011",
        "work_3/Psevdou Anna (apse).ipynb": "0013",
        "work_3/Fantastikou Eva 0014 (efan)/1.ipynb": "0014",
    },
    "": {
        "2026/0011/assigned_week-0014.ipynb": "0011",
        "0012.ipynb": "0012",
        "06_0013 (1).ipynb": "0013",
        "Week 1_n.demou_attempt_2026-10-19-21-04-11_02.ipynb": "0015",
        "Week 1_2026_attempt_2026-10-19-21-04-11_02.ipynb": "2026",
        "4711-815 - Εύα Φανταστικού - Oct 19, 2026 904 PM/hw.ipynb": "0014",
    },
}
BY_SHEET = {
    "Participant_811_assignsubmission_file/a.ipynb": "0011",
    "Ομάδα Α_12_assignsubmission_file/first.ipynb": "0012",
    "Ομάδα Α_12_assignsubmission_file/second.ipynb": "0013",
    "assigned_week-0014 (1).ipynb": "0015",
    "homework_2026.ipynb": "0014",
}


@pytest.mark.parametrize("system", BY_PATH)
def test_a_path_names_its_sender_whatever_else_is_in_the_zip(sort, system):
    entries = BY_PATH[system]
    assert {_lms.recognise(path)[0].name for path in entries} == {system}
    expected = {path: (who, "graded", True) for path, who in entries.items() if who != "2026"}
    assert expected.items() <= sort(entries).items()
    for path, who in entries.items():
        assert sort({path: who})[path][:2] == (who, "graded")


@pytest.mark.parametrize("system", [None, "none"])
def test_where_a_path_names_nobody_the_sheet_does_and_is_doubted(sort, system):
    assert sort(BY_SHEET, system) == {x: (who, "graded", False) for x, who in BY_SHEET.items()}


@pytest.mark.parametrize("system", BY_PATH)
def test_a_stranger_with_a_classmates_sheet_displaces_nobody(sort, system):
    stranger = {
        "moodle": "Zeta Nobody_999_assignsubmission_file/z.ipynb",
        "canvas": "nobodyzeta_99_9999_z.ipynb",
        "eclass": "work_3/Nobody Zeta 0099 (znob).ipynb",
        "": "0099/radiator.ipynb",
    }[system]
    found = sort(BY_PATH[system] | {stranger: "0011"})
    assert found.pop(stranger) == ("0011", "superseded", False)
    assert {fate for _student, fate, _certain in found.values()} == {"graded"}


def test_canvas_counts_the_later_upload(sort):
    found = sort(
        {"dokimakisgiorgos_1_100_a.ipynb": "0011", "dokimakisgiorgos_1_99_b.ipynb": "0011"}
    )
    assert [fate for _student, fate, _certain in found.values()] == ["graded", "superseded"]


@pytest.mark.parametrize(
    ("notebook", "other", "name"),
    [
        (
            "Participant_8_assignsubmission_file/a.ipynb",
            "Participant_8_assignsubmission_file/h.py",
            "h.py",
        ),
        (
            "Άννα Ψευδού_9_assignsubmission_file_a.ipynb",
            "Άννα Ψευδού_9_assignsubmission_file_h.py",
            "h.py",
        ),
        ("psevdouanna_7_100_a.ipynb", "psevdouanna_7_101_h-1.py", "h.py"),
        ("mail/hers/a.ipynb", "mail/hers/data/d.csv", "data/d.csv"),
        (
            "W_0012_attempt_2026-10-19-21-04-11_a.ipynb",
            "W_0012_attempt_2026-10-19-21-04-11_h.py",
            "h.py",
        ),
    ],
)
def test_a_students_own_files_go_beside_their_sheet(
    notebook, other, name, folder, sheet_of, files_in, pack, tmp_path
):
    contents = {notebook: sheet_of(folder, "0012").read_bytes(), other: "x", "stray.py": "x"}
    files = files_in(pack(tmp_path / "all.zip", contents))
    assert [list(file.companions)[-1] for file in files if file.fate == "graded"] == [name]


@pytest.mark.parametrize("code_page", ["cp737", "cp1253", "cp869", "nfd"])
def test_greek_names_in_zips_from_windows_and_macos(code_page, files_in, pack, tmp_path):
    path = "Γιώργος Δοκιμάκης_901_assignsubmission_file/λύση.ipynb"
    name = unicodedata.normalize("NFD", path) if code_page == "nfd" else "~" * len(path)
    archive = pack(tmp_path / "all.zip", {name: "x"})
    if code_page != "nfd":  # zipfile itself writes only UTF-8
        archive.write_bytes(archive.read_bytes().replace(name.encode(), path.encode(code_page)))
    assert [(file.upload.path, file.student.id) for file in files_in(archive)] == [(path, "0011")]


@pytest.mark.parametrize(
    ("inner", "reason"),
    [
        ({"a.ipynb": " " * (_uploads.MOST_BYTES + 1)}, "over 30 MB"),
        ({str(number): "" for number in range(201)}, "over 200 files"),
        ({"__MACOSX/._a": ""}, "zip file is empty"),
        ({"a.ipynb": ""}, "file is empty"),
    ],
    ids=range(4),
)
def test_what_is_wrong_with_a_students_own_zip_is_named(inner, reason, files_in, tmp_path):
    (tmp_path / "in").mkdir()
    with zipfile.ZipFile(tmp_path / "in/0011.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in inner.items():
            archive.writestr(name, content)
    (file,) = files_in(tmp_path / "in")
    assert (file.student.id, file.fate) == ("0011", "unreadable") and reason in file.reason


def test_a_link_is_not_followed(folder, sheet_of, files_in, tmp_path):
    try:
        (tmp_path / "0012.ipynb").symlink_to(sheet_of(folder, "0012"))
    except OSError:
        pytest.skip("Windows lets only an administrator make a link")
    assert [(file.student.id, file.fate) for file in files_in(tmp_path)] == [("0012", "unreadable")]


def test_a_notebook_of_nbformat_3_is_read(folder, sheet_of, files_in, pack, tmp_path):
    cells = json.loads(sheet_of(folder, "0012").read_bytes())["cells"]
    old = [{"cell_type": cell["cell_type"], "input": cell["source"]} for cell in cells]
    notebook = json.dumps({"nbformat": 3, "worksheets": [{"cells": old}]})
    (file,) = files_in(pack(tmp_path / "all.zip", {"a.ipynb": notebook}))
    assert (file.student.id, file.fate) == ("0012", "graded")


def test_a_download_that_is_emptied_while_it_is_read_costs_nobody_a_mark(pack, tmp_path):
    archive = pack(tmp_path / "all.zip", {f"{number}.ipynb": "x" * 99_999 for number in range(3)})
    arrivals = _uploads.receive(archive, [])
    next(arrivals)
    archive.write_bytes(b"")
    with pytest.raises(ClassroomError, match="download it again"):
        list(arrivals)


def test_too_many_files_are_refused(pack, tmp_path):
    archive = pack(
        tmp_path / "all.zip", dict.fromkeys(map(str, range(_uploads.MOST_FILES + 1)), "")
    )
    with pytest.raises(ClassroomError, match="limits are 50000 files"):
        next(_uploads.receive(archive, []))


@pytest.mark.parametrize(
    ("student", "user", "login"),
    [
        (Student("11", other_ids={"login": "g.dokimakis"}), "g_dokimakis", "g.dokimakis"),
        (Student("g.dokimakis"), "g_dokimakis", "g.dokimakis"),
        (Student("11"), "g_dokimakis", "11"),
        (Student("11"), "gdok", "gdok"),
    ],
)
def test_eclass_never_gets_a_login_that_a_files_name_may_have_changed(
    student, user, login, tmp_path
):
    entry = _lms.Entry(student, 7.5, "a<b", [_lms.Sender("eclass", user=user, is_certain=True)])
    _lms.SYSTEMS["eclass"].export(_lms.Gradebook("Week", 10, [entry]), tmp_path)
    assert (tmp_path / "eclass.csv").read_text(encoding="utf-8") == f"{login},7.5,a&lt;b\n"


WORKSHEET = (
    "Identifier,Full name,Status,Grade,Maximum Grade,"
    "Last modified (submission),Feedback comments\r\n"
    'Participant 77,Demo Alpha,Submitted,,10.00,"Monday, 11 January 2027, 9:15 AM",Well put.\r\n'
    "Participant 78,Demo Beta,No submission,,10.00,-,- resubmit part 2\r\n"
    'Participant 79,=Demo  Gamma ,No submission,4.00,10.00,-,"one\ntwo"\r\n'
)


def test_a_worksheet_changes_only_where_there_is_a_mark_and_keeps_the_instructors_words(tmp_path):
    text = WORKSHEET
    for comment in ("first", "second"):
        _worksheet.parse(text).write(tmp_path / "out.csv", {"77": (0.75, comment)})
        text = (tmp_path / "out.csv").read_bytes().decode("utf-8-sig")
    changed = WORKSHEET.replace("Submitted,,", "Submitted,7.50,")
    assert text == changed.replace("Well put.", "Well put. [coursekit] second")
    assert len(list(csv.reader(text.splitlines(keepends=True)))) == 4


def test_another_weeks_worksheet_is_refused_though_the_names_are_the_same():
    students = [Student("1", "Demo Alpha"), Student("2", "Demo Beta")]

    def rows_of(user):
        senders = {"1": _lms.Sender("moodle", user=user, is_certain=True), "2": None}
        return _worksheet.parse(WORKSHEET).participants(senders, students)

    assert rows_of("77") == {"1": "77", "2": "78"}
    with pytest.raises(ClassroomError, match="not this assignment's"):
        rows_of("177")
