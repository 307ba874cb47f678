from datetime import datetime

import openpyxl
import pytest

from coursekit.classroom._adjustments import (
    Adjustment,
    Extension,
    read_adjustments,
    read_extensions,
)
from coursekit.classroom._files import ClassroomError
from coursekit.classroom._roster import Student

STUDENTS = [Student("0051234", "Test A"), Student("up2", "Test B")]
MOST = {"06.balloon": 3, "06.night": 2, "02.night": 2}
DUE = datetime(2027, 1, 10, 23, 59)
HEADER = "id,exercise,points,comment\n"


def saved(tmp_path, text, encoding="utf-8"):
    (tmp_path / "edited.csv").write_bytes(text.encode(encoding))
    return tmp_path / "edited.csv"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1253"])
@pytest.mark.parametrize(
    "text",
    [
        HEADER + '0051234,06.balloon,2.5,"- Καλά,\n  αλλά"\nup2,,,Ναι\nup2,06.night,,\n',
        'Σχόλιο;Μονάδες;Άσκηση;Α.Μ.;Όνομα\r\n"\'- Καλά,\r\n  αλλά";2,5;Balloon;51234;Α\r\n'
        "Ναι;;;UP2",
    ],
)
def test_each_form_gives_the_same_adjustments(tmp_path, text, encoding):
    assert read_adjustments(saved(tmp_path, text, encoding), STUDENTS, MOST) == [
        Adjustment("0051234", "06.balloon", 2.5, "- Καλά,\n  αλλά"),
        Adjustment("up2", "", None, "Ναι"),
    ]


@pytest.mark.parametrize(
    "text",
    [
        HEADER + "up2,balloon,0,note\n-----",
        "id,exercise,points,comment,remarks\nup2,balloon,0,note\0,private",
        "id,exercise,points,reason\nup2,balloon,0,note",
        "id,exercise,points,comment;;;\nup2;balloon;0;note",
        '"id,exercise,points,comment"\n"up2,balloon,0,note"',
    ],
)
def test_stray_cells_and_a_header_that_excel_kept_in_one_cell(tmp_path, text):
    found = read_adjustments(saved(tmp_path, text), STUDENTS, MOST)
    assert found == [Adjustment("up2", "06.balloon", 0, "note")]


@pytest.mark.parametrize("text", ["", "\ufeff\r\n", HEADER, HEADER + ",,,\n"])
def test_a_file_without_rows(tmp_path, text):
    assert read_adjustments(saved(tmp_path, text), STUDENTS, MOST) == []


BAD_ADJUSTMENTS = {
    "up9,balloon,1,": "'up9' is not the id",
    ",balloon,1,": "it has no id",
    ",,,note": "it has no id",
    "up2,night,1,": "write one of 06.night, 02.night",
    "up2,kite,1,": "'kite' is not the name",
    "up2,balloon,4,": "from 0 to 3 points, not 4",
    "up2,balloon,-1,": "not -1",
    "up2,balloon,+1,": "has a sign",
    "up2,balloon,2-Μαϊ,": "made a date",
    "up2,balloon,46144,": "made a date",
    "up2,balloon,full,": "not a number",
    "up2,,1,": "points but no exercise",
    "up2,balloon,2,5": "write 2.5",
    "up2,balloon,2,5,good": "write 2.5",
    "up2,balloon,2,good, but late": "more cells",
    "up2,balloon,2,#NAME?": "for a formula",
}


@pytest.mark.parametrize("row", BAD_ADJUSTMENTS)
def test_a_bad_adjustment_is_refused_by_row(tmp_path, row):
    with pytest.raises(ClassroomError, match=f"edited.csv.*\n  row 2: .*{BAD_ADJUSTMENTS[row]}"):
        read_adjustments(saved(tmp_path, HEADER + row), STUDENTS, MOST)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (HEADER + "up2,balloon,1,\nUP2,06.balloon,2,", "row 3: row 2 gives this student other"),
        (HEADER + "up9,,,x\n" * 12, "row 11: .*\n  Further bad rows: 2"),
        ("id,exercise,pionts,comment\nup2,balloon,1,", "unknown column, 'pionts'"),
        ("id,exercise,,comment\nup2,balloon,1,", "has no heading"),
        ("up2,balloon,1,", "must begin with the header"),
        ("up2,balloon,1,\n" + HEADER, "row 1: it is above the header"),
        (HEADER + 'up2,,,"good\nup2,balloon,1,\n', "row 2 opens a quote"),
    ],
)
def test_no_row_is_lost_silently(tmp_path, text, message):
    with pytest.raises(ClassroomError, match=message):
        read_adjustments(saved(tmp_path, text), STUDENTS, MOST)


@pytest.mark.parametrize("due", ["3", "+3", "'+3", "3 ημέρες", "2027-01-13", "1/13/27", "46400"])
def test_each_form_gives_the_same_extension(tmp_path, due):
    path = saved(tmp_path, f"id,due,submitted,comment\n51234,{due},12/1/2027 9:15,ill\nup2,,,")
    own = Extension(datetime(2027, 1, 13, 23, 59), datetime(2027, 1, 12, 9, 15), "ill")
    assert read_extensions(path, STUDENTS, DUE) == {"0051234": own}


def test_the_date_cells_of_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["ΑΜ", "Προθεσμία", "Ημέρες", "Υποβολή"])
    book.active.append([51234, datetime(2027, 2, 1), None, datetime(2027, 1, 12, 9, 15)])
    book.active.append(["up2", None, 0.5])
    book.save(tmp_path / "edited.xlsx")
    assert read_extensions(tmp_path / "edited.xlsx", STUDENTS, DUE) == {
        "0051234": Extension(datetime(2027, 2, 1, 23, 59), datetime(2027, 1, 12, 9, 15)),
        "up2": Extension(datetime(2027, 1, 11, 11, 59)),
    }


BAD_EXTENSIONS = {
    "up2,2027-01-09,,": "before the deadline",
    "up2,-2,,": "before the deadline",
    "up2,2072-01-13,,": "check the year",
    "up2,,,2026-01-12": "check the year",
    "up2,1/2/2027,,": "could be",
    "up2,2027-01-13,2,": "disagree",
    "up2,3,,\nup2,4,,": "same student",
    "up9,3,,": "not the id",
}


@pytest.mark.parametrize("rows", BAD_EXTENSIONS)
def test_a_bad_extension_is_refused_by_row(tmp_path, rows):
    with pytest.raises(ClassroomError, match=rf"row \d: .*{BAD_EXTENSIONS[rows]}"):
        read_extensions(saved(tmp_path, "id,due,days,submitted\n" + rows), STUDENTS, DUE)


def test_days_need_a_deadline(tmp_path):
    with pytest.raises(ClassroomError, match="no deadline to add days to"):
        read_extensions(saved(tmp_path, "id,days\nup2,3"), STUDENTS, None)


@pytest.mark.parametrize("mark", [";", "\t"])
def test_our_empty_file_is_read_as_greek_excel_opens_and_saves_it(tmp_path, mark):
    lines = ["id,exercise,points,comment;;;", "7;06.night;1,5;Ναι, σωστά", "7,06.dawn,0.5,x;;;"]
    (tmp_path / "a.csv").write_bytes("\r\n".join(lines).replace(";", mark).encode("cp1253"))
    found = read_adjustments(tmp_path / "a.csv", [Student("7")], {"06.night": 2, "06.dawn": 2})
    assert [(x.points, x.comment) for x in found] == [(1.5, "Ναι, σωστά"), (0.5, "x")]
