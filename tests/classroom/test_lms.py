"""Which file is whose, for each LMS. Nothing is run here."""

import unicodedata
import zipfile
from contextlib import ExitStack

import pytest

from coursekit.classroom import _assignment, _uploads
from coursekit.classroom._files import ClassroomError
from coursekit.classroom._sorting import sort_files

ROSTER = """ΑΜ;Επώνυμο;Όνομα
0011;Δοκιμάκης;Γιώργος
0012;Ψευδού;Άννα
0013;Ψευδού;Άννα
0014;Φανταστικού;Εύα
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory, assign, own_set):
    folder = tmp_path_factory.mktemp("lms") / "assignment"
    assign(folder, ROSTER, own_set)
    return folder


@pytest.fixture
def sort(folder, tmp_path):
    """From each path and the id of the sheet in it, the LMS and each path's student and fate."""

    def run(entries, system=None, code_page=None):
        with zipfile.ZipFile(tmp_path / "all.zip", "w") as archive:
            for path, student in entries.items():
                name = "~" * len(path) if code_page else path
                archive.writestr(name, next(folder.glob(f"students/{student}/*")).read_bytes())
        if code_page:  # zipfile itself writes only UTF-8
            content = (tmp_path / "all.zip").read_bytes()
            (tmp_path / "all.zip").write_bytes(
                content.replace(name.encode(), path.encode(code_page))
            )
        with ExitStack() as stack:
            uploads = _uploads.list_uploads(tmp_path / "all.zip", stack, [])
            system, files = sort_files(uploads, _assignment.load(folder), system)
        return system, {f.upload.path: (f.student and f.student.id, f.fate) for f in files}

    return run


RIGHTLY_NAMED = {
    "moodle": {
        "Γιώργος Δοκιμάκης_901_assignsubmission_file_/λύση.ipynb": "0011",
        "ΑΝΝΑ ΨΕΥΔΟΥ_902_assignsubmission_file/radiator.ipynb": "0012",
        "Άννα Ψευδού_903_assignsubmission_file_radiator.ipynb": "0013",
        "Eva-Maria Fantastikou_904_assignsubmission_file/a (1).ipynb": "0014",
    },
    "canvas": {
        "dokimakisgiorgos_12_5001_radiator.ipynb": "0011",
        "ψευδούάννα_LATE_13_5002_my_work_2.ipynb": "0013",
        "fantastikoueva_0011_5003_radiator-1.ipynb": "0014",
    },
    "eclass": {
        "work_3/Dokimakis Giorgos 0011 (gdok).ipynb": "0011",
        "work_3/Psevdou Anna (apse).ipynb": "0013",
        "work_3/Fantastikou Eva 0014 (efan)/1.ipynb": "0014",
    },
    "": {"week/0011/radiator.ipynb": "0011", "0012.ipynb": "0012", "06_0013 (1).ipynb": "0013"},
}


@pytest.mark.parametrize("system", RIGHTLY_NAMED)
def test_the_lms_and_its_senders_are_recognised(sort, system):
    entries = RIGHTLY_NAMED[system]
    assert sort(entries) == (system, {path: (who, "graded") for path, who in entries.items()})


@pytest.mark.parametrize("system", RIGHTLY_NAMED)
def test_a_stranger_with_a_classmates_sheet_displaces_nobody(sort, system):
    stranger = {
        "moodle": "Zeta Nobody_999_assignsubmission_file/z.ipynb",
        "canvas": "nobodyzeta_99_9999_z.ipynb",
        "eclass": "work_3/Nobody Zeta 0099 (znob).ipynb",
        "": "0099/radiator.ipynb",
    }[system]
    found = sort(RIGHTLY_NAMED[system] | {stranger: "0011"})[1]
    assert found.pop(stranger) == (None, "unknown student")
    assert {fate for _student, fate in found.values()} == {"graded"}


def test_files_with_no_name_go_by_the_sheet_and_the_flag_overrides(sort):
    assert sort({"a.ipynb": "0012"}) == ("", {"a.ipynb": ("0012", "graded")})
    assert sort({"x (0011).ipynb": "0012", "y": "0013"}, "eclass")[1]["x (0011).ipynb"][0] == "0011"


def test_canvas_counts_the_later_upload(sort):
    found = sort(
        {"dokimakisgiorgos_1_100_a.ipynb": "0011", "dokimakisgiorgos_1_99_b.ipynb": "0011"}
    )
    assert [fate for _student, fate in found[1].values()] == ["graded", "superseded"]


@pytest.mark.parametrize("code_page", ["cp737", "cp1253", "cp869", "nfd"])
def test_greek_names_in_zips_from_windows_and_macos(sort, code_page):
    path = "Γιώργος Δοκιμάκης_901_assignsubmission_file/λύση.ipynb"
    if code_page == "nfd":
        found = sort({unicodedata.normalize("NFD", path): "0011", "__MACOSX/._a": "0011"})[1]
        assert found.pop("__MACOSX/._a") == (None, "ignored")
    else:
        found = sort({path: "0011"}, code_page=code_page)[1]
    assert found == {path: ("0011", "graded")}


def test_a_huge_file_and_a_link_cost_only_themselves(folder, tmp_path):
    with zipfile.ZipFile(tmp_path / "0011.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("a.ipynb", b" " * (_uploads.MOST_BYTES + 1))
    try:
        (tmp_path / "0012.ipynb").symlink_to(next(folder.glob("students/0012/*.ipynb")))
    except OSError:
        pytest.skip("Windows lets only an administrator make a link")
    files = sort_files(
        _uploads.list_uploads(tmp_path, ExitStack(), []), _assignment.load(folder), None
    )[1]
    assert [(file.student.id, file.fate) for file in files] == [
        ("0011", "unreadable"),
        ("0012", "unreadable"),
    ]
    assert "over 30 MB" in files[0].reason


def test_too_many_files_are_refused(tmp_path):
    with zipfile.ZipFile(tmp_path / "all.zip", "w") as archive:
        for number in range(_uploads.MOST_FILES + 1):
            archive.writestr(str(number), "")
    with ExitStack() as stack, pytest.raises(ClassroomError, match="limits are 50000 files"):
        _uploads.list_uploads(tmp_path / "all.zip", stack, [])


def test_a_file_that_the_instructor_renames_to_an_id_is_that_students(sort):
    found = sort(RIGHTLY_NAMED["canvas"] | {"0012.ipynb": "0012"})
    assert found[1]["0012.ipynb"] == ("0012", "graded")
