import openpyxl
import pytest

from coursekit.classroom._files import ClassroomError, file_name
from coursekit.classroom._ids import Ids, find_id
from coursekit.classroom._roster import read_class_list, read_roster
from coursekit.classroom._tabular import read_number, read_text

CLASS = [("00123", "Δοκιμή Άλφα"), ("1045", "Δοκιμή Βήτα")]
TEXTS = [
    "id,name\n00123,Δοκιμή Άλφα\n1045,Δοκιμή Βήτα\n",
    "Α.Μ.;ΟΝΟΜΑΤΕΠΩΝΥΜΟ\r\n00123;Δοκιμή Άλφα\r\n\r\n;\r\n1045;Δοκιμή Βήτα",
    "Μ802, χειμερινό, 2026;;;\n\nΑ/Α;Όνομα;Επώνυμο;Αριθμός Μητρώου\n"
    "1;Άλφα;Δοκιμή;00123\n2;Βήτα;Δοκιμή;1045",
    "A.M.\tονοματεπωνυμο\n00123\tΔοκιμή  Άλφα \n 1045\tΔοκιμή Βήτα\n",
    'sep=;\nUsername;Full name\n="00123";"Δοκιμή Άλφα"\n1045;Δοκιμή Βήτα\n',
    "Student,ID,SIS User ID\n  Points Possible,,\nΔοκιμή Άλφα,7,00123\nΔοκιμή Βήτα,8,1045\n",
    "username,ΑΜ,Last name,First name\nu1,00123,Δοκιμή,Άλφα\nu2,1045,Δοκιμή,Βήτα\n",
    "Α.Μ. Φοιτητή;Ονοματεπώνυμο Φοιτητή/τριας\n00123;Δοκιμή Άλφα\n1045;Δοκιμή Βήτα\n",
    "Αρ. Μητρώου (ΑΜ);Επώνυμο/Όνομα\n'00123;Δοκιμή Άλφα\n1.045;Δοκιμή Βήτα\n",
    "ΑΕΜ;Επώνυμο / Surname;Όνομα / Name;Όνομα πατρός\n00123;Δοκιμή;Άλφα;Χ\n1045,00;Δοκιμή;Βήτα;Ψ",
    "ΑΜ;Στοιχεία φοιτητή;\n;Επώνυμο;Όνομα\n00123;Δοκιμή;Άλφα\n1045;Δοκιμή;Βήτα\n",
    "Στοιχεία φοιτητή;;\nΑΜ;Επώνυμο;Όνομα\n00123;Δοκιμή;Άλφα\n1045;Δοκιμή;Βήτα\n",
    "Αριθμός;Ονοματεπώνυμο\nΜητρώου;\n00123;Δοκιμή Άλφα\n1045;Δοκιμή Βήτα\n123;Δοκιμή Άλφα",
    "Μητρώο;Ονοματεπώνυμο;\n00123;Δοκιμή;Άλφα\n1045;Δοκιμή;Βήτα\n",
    "ΑΜ;Ονοματεπώνυμο;;ΑΜ;Ονοματεπώνυμο\n00123;Δοκιμή Άλφα;;1045;Δοκιμή Βήτα\n",
    "Ομάδα Α\nΑΜ;Όνομα\n00123;Δοκιμή Άλφα\n\nΟμάδα 2\nΌνομα;Α.Μ.\nΔοκιμή Βήτα;1045\n",
    "Κωδικός:;Μ802;Όνομα:;Δορυφόροι\nΑΜ;Όνομα\n00123;Δοκιμή Άλφα\nΣελίδα 1 από 2\n"
    "ΠΑΝΕΠΙΣΤΗΜΙΟ ΔΟΚΙΜΩΝ\nΚωδικός:;Μ802;Όνομα:;Δορυφόροι\nΑΜ;Όνομα\n1045;Δοκιμή Βήτα\n",
    '"ΑΜ,Όνομα"\n"00123,Δοκιμή Άλφα"\n"1045,Δοκιμή Βήτα"\n',
    "ΑΜ;Όνομα\n00123;Δοκιμή Άλφα;ήρθε αργά\n1045;Δοκιμή Βήτα\n1045;ΒΗΤΑ ΔΟΚΙΜΗ\n",
    "Last name,First name,ID number,Username\nΔοκιμή,Άλφα,,00123\nΔοκιμή,Βήτα,,1045\n",
    "LastName,FirstName,ID,SIS User ID,SIS Login ID,Quiz (7)\n,,,,,Manual Posting\n"
    "  Points Possible,,,,,10\nΔοκιμή,Άλφα,7,,00123,\nΔοκιμή,Βήτα,8,,1045,\nStudent,Test,9,,a1f3,",
    "ΑΜ;Όνομα;Ρόλος\n;Δοκιμή Ωμέγα;Εκπαιδευτής\n00123;Δοκιμή Άλφα;Εκπαιδευόμενος\n"
    "7001;Δοκιμή Ψι;Non-editing teacher\n1045;Δοκιμή Βήτα;Φοιτητής\n",
]


def read(path, **options):
    return [(student.id, student.name) for student in read_roster(path, "en", **options)]


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1253", "iso-8859-7"]
)
@pytest.mark.parametrize("text", TEXTS, ids=range(len(TEXTS)))
def test_each_form_gives_the_same_class(tmp_path, text, encoding):
    (tmp_path / "list.csv").write_bytes(text.encode(encoding))
    assert read(tmp_path / "list.csv") == CLASS


def test_a_workbook_with_a_title_and_zeros_that_are_only_a_format(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Notes"])
    sheet = book.create_sheet()
    for row in (
        ["Μ802"],
        [],
        ["ΑΜ", "Ονοματεπώνυμο"],
        [123, CLASS[0][1]],
        [],
        [1045.0, CLASS[1][1]],
    ):
        sheet.append(row)
    sheet["A4"].number_format = "00000"
    book.save(tmp_path / "list.xlsx")
    assert read(tmp_path / "list.xlsx") == CLASS


REFUSED = {
    "row 4 repeats the id 'UP1' of row 2": b"id,name\nup1,A\n\nUP1,B",
    "any of 'id', 'AM'": b"id,AM\n1,2",
    "no column of ids.*first row is: 123 | A": b"123,A\n124,B",
    "row 3, 'B', has no id": b"No,id,name\n1,1,A\n2,,B",
    "row 3, 'C', has no id": b"id,name\n1,A\n,C\n,D",
    "row 2 opens a quote": b'id,name\n1,"Test A\n2,Test B\n3,Test C\n',
    "row 3 opens a quote": b'id,name\n1,A\n2,"Test B\n3,"Test C"\n',
    "row 2, quotes .* enclose": b'id,name\n1,"Test A\n2,Test B"\n3,Test C\n',
    "participant numbers change": b"Identifier,Full name\nParticipant 811,Test A",
    "turned the id into 2019-01-12": b"id,name\n2019-01-12,Test A\n13/2019,B\n14/2019,C",
    "turned the id into #REF!": b"id,name\n#REF!,A\n1051234,B",
    "row 3 separates its cells": b"id;name\n1051234;A\n1051235,Test B\n1051236;C",
    "rename all but one": b"AM;AM;name\n1;2;A",
    "question marks": b"??;?????\n1;????",
    "one list has its ids under 'id'": b"id,name\n1,A\n\nemail,name\na@example.org,A",
    "neither CSV nor xlsx: save": b"<html><table><tr><td>AM",
    "not in UTF-8": "ΑΜ;Όνομα\n1;Δοκιμή Άλφα".encode("cp737"),
    "not in UTF-8, UTF-16": "id,name\n1,Δοκιμή\n".encode() + "2,Βήτα".encode("cp1253"),
    "row 2 has more cells": b"id,name\n1,A, B",
    "row 2, Excel has rounded": b"id;name\n1,11520E+12;A",
    "row 2, language 'fr'": b"id,language\n1,fr",
    "no student below": b"id,name\n",
    "save it as CSV UTF-8": "id,name\n1,José".encode("cp1252"),
    "neither CSV nor xlsx": b"PK\x03\x04 cut short",
    "limits are 5000 rows": b"id\n" + b"\n".join(b"%d" % n for n in range(6000)),
}


@pytest.mark.parametrize("message", REFUSED)
def test_an_unclear_list_is_refused_with_the_row_or_the_choices(tmp_path, message):
    (tmp_path / "list.csv").write_bytes(REFUSED[message])
    with pytest.raises(ClassroomError, match=message):
        read(tmp_path / "list.csv")


def test_the_column_can_be_named(tmp_path):
    (tmp_path / "list.csv").write_bytes(b"id,Matrikel\n1,77")
    assert read(tmp_path / "list.csv", id_column="matrikel") == [("77", "")]


def test_each_id_has_a_file_name_of_its_own_that_stays_in_its_folder():
    ids = ["..", "../x", "/etc/x", "a\\b", "a/b", "a_b", "C:", "nul", "x.", ".x", "00123", "ΑΒ-1"]
    names = list(map(file_name, ids))
    assert len(set(names)) == len(ids) and names[-2:] == ids[-2:] and "nul" not in names
    assert not any(set(name) & set("/\\:") or name != name.strip(".") for name in names)


def class_list(tmp_path, text, **options):
    (tmp_path / "list.csv").write_text(text, encoding="utf-8")
    return read_class_list(tmp_path / "list.csv", "en", **options)


FEET = [
    "Σύνολο;2",
    "ΣΥΝΟΛΟ ΦΟΙΤΗΤΩΝ: 2",
    "Ο Διδάσκων",
    ";Η Διδάσκουσα",
    "Δ. Δοκιμάκης",
    "Δοκιμάκης",
    "12/10/2026",
    "Αθήνα, 12 Οκτωβρίου 2026",
    "Αθήνα;12/10/2026",
    "Ημερομηνία εκτύπωσης:;12/10/2026",
    "Total;2",
    "2;φοιτητές",
    "2026-2027;Χειμερινό",
    "Πάτρα, 12/10/2026;Δ. Δοκιμάκης",
    "1η ομάδα;Τρίτη 10-12",
    "2",
    "Page 1 of 1",
    "Τμήμα Β;Τρίτη",
    "* με επιφύλαξη",
    "-;Δοκιμή Ωμέγα",
    ";Δοκιμή Ωμέγα",
]


@pytest.mark.parametrize("header", ["ΑΜ;Όνομα", "Όνομα;ΑΜ"])
@pytest.mark.parametrize("foot", FEET)
def test_a_row_that_is_no_student_is_left_out_and_said(tmp_path, header, foot):
    step = 1 if header.startswith("ΑΜ") else -1
    rows = [";".join(row[::step]) for row in (["1051234", "Δοκιμή Α"], ["1051235", "Δοκιμή Β"])]
    found = class_list(tmp_path, "\n".join([header, *rows, foot]))
    assert [student.id for student in found.students] == ["1051234", "1051235"]
    assert sum(line.startswith("Left out row 4 ") for line in found.account) == 1


def test_students_with_odd_ids_or_names_stay(tmp_path):
    rows = ["1051234;Total Test", "1051235;", "erasmus;Test C", "ΕΡ-7;Test D", "total;Test E"]
    found = class_list(tmp_path, "\n".join(["id;name", *rows]))
    assert [f"{student.id};{student.name}" for student in found.students] == rows


def test_the_account_tells_the_columns_the_repairs_and_the_count(tmp_path):
    text = "Μ802\nΑΜ;Επώνυμο;Όνομα\n1051234.0;Test;A\n;Test;T\n1.051.235;Test;B\n51236;Test;C\n"
    assert class_list(tmp_path, text).account == [
        "Read rows 3 to 6, with ids from 'ΑΜ' and names from 'Επώνυμο', 'Όνομα'.",
        "In row 3, the id 1051234.0 was read as 1051234.",
        "In row 5, the id 1.051.235 was read as 1051235.",
        "Left out row 1 (Μ802): it is above the header.",
        "Left out row 4 (Test | T): it has no id under 'ΑΜ'; if this is a student, fill it in.",
        "These ids are shorter than most, so Excel may have dropped zeros: 51236.",
        "Students read: 3. The first is 1051234 Test A, and the last is 51236 Test C.",
    ]


def test_a_known_student_without_a_number_goes_by_the_login(tmp_path):
    text = "ΑΜ;Όνομα;Username;Ρόλος\n;Test A;ta;Φοιτητής\n1051235;Test B;tb;Φοιτητής\n"
    found = class_list(tmp_path, text)
    assert [student.id for student in found.students] == ["ta", "1051235"]
    assert "In row 2, 'ΑΜ' is empty, so the id is ta." in found.account


def test_a_worksheet_of_moodle_gives_ids_that_last(tmp_path):
    text = "Identifier,Full name,Email address\nParticipant 811,Test A,a@example.org\n"
    (student,) = class_list(tmp_path, text).students
    assert student.id == "a@example.org"
    assert student.other_ids == {"identifier": "Participant 811", "email": "a@example.org"}
    with pytest.raises(ClassroomError, match="participant numbers change"):
        class_list(tmp_path, text, id_column="Identifier")


def test_a_status_that_mentions_a_teacher_is_no_role(tmp_path):
    text = "Διεύθυνση ηλε.ταχυδρομείου,Status\na@example.org,Extension granted by teacher\n"
    assert [student.id for student in class_list(tmp_path, text).students] == ["a@example.org"]


def test_a_column_with_many_gaps_gives_way_and_the_gaps_are_told(tmp_path):
    found = class_list(tmp_path, "ΑΜ;username\n;ta\n;tb\n1051234;tc\n")
    assert [student.id for student in found.students] == ["ta", "tb", "tc"]
    assert found.account[1].endswith("students and not teachers: ta, tb.")


def test_canvas_keeps_its_own_id_and_the_login(tmp_path):
    text = 'Student,ID,SIS User ID,SIS Login ID\n"Test, A",7,1051234,ta\n"Student, Test",9,,f3\n'
    (student,) = class_list(tmp_path, text).students
    assert (student.id, student.other_ids) == ("1051234", {"id": "7", "login": "ta"})


def test_visible_sheets_are_joined_and_what_is_hidden_is_said(tmp_path):
    book = openpyxl.Workbook()
    sheets = {
        "Old": [["ΑΜ", "Επώνυμο", "Όνομα"], [9001, "Test", "Old"]],
        "A": [["ΑΜ", "Όνομα"], [1001, "Test A"], [1002, "Test Hidden"]],
        "B": [["Α.Μ.", "Όνομα"], [1003, "Test B"], [1001, "Test A"]],
        "Διαγραφές": [["ΑΜ", "Όνομα"], [1004, "Test Gone"]],
        "Notes": [["Room 3"]],
    }
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book["Old"].sheet_state = "hidden"
    book["A"].row_dimensions[3].hidden = True
    book.save(tmp_path / "list.xlsx")
    found = read_class_list(tmp_path / "list.xlsx", "en")
    assert [student.id for student in found.students] == ["1001", "1003"]
    for words in ("'Old' was not read", "'Notes' was not", "Hidden): it is hidden", "Test Gone"):
        assert words in "\n".join(found.account)


@pytest.mark.parametrize(
    "cell",
    ["51234", "51234.0", "51234,00", "51.234", '="0051234"', "'0051234", " 005 1234", "5.1234E+04"],
)
def test_an_id_is_found_after_excel(cell):
    assert find_id(cell, ["0051234", "512340", "up1"]) == "0051234"


def test_an_exact_id_wins_and_a_doubtful_one_is_not_found():
    ids = Ids(["0123", "123", "UP1", "12", "12000", "1115200000000"])
    assert [ids.find(cell) for cell in ("0123", "123", "123.0")] == ["0123", "123", "123"]
    assert ids.find("up 1") == "UP1"
    assert {ids.find(cell) for cell in ("00123", "12.000", "1,11520E+12", "", "up")} == {None}


def test_numbers_and_text(tmp_path):
    numbers = {"2,5": 2.5, " 2.5": 2.5, "'+3": 3, "−1": -1, "1.234,5": 1234.5, ",5": 0.5}
    assert {text: read_number(text) for text in numbers} == numbers
    assert {read_number(text) for text in ("", "nan", "inf", "1_0", "2/5", "1.2.3")} == {None}
    (tmp_path / "a.csv").write_bytes("Άλφα  ,\r\n - x".encode("iso-8859-7"))
    assert read_text(tmp_path / "a.csv") == "Άλφα  ,\r\n - x"
