import pytest

from coursekit.classroom._files import ClassroomError
from coursekit.classroom._marks_table import Mark, read_marks


def read(tmp_path, text):
    (tmp_path / "exam.csv").write_text(text, encoding="utf-8")
    return read_marks(tmp_path / "exam.csv")


def test_our_own_grades(tmp_path):
    text = "\ufeffid,name,total,max,status,06.balloon\n007,'-Test A,2.5,3,graded,2.5\n"
    table = read(tmp_path, text)
    assert (table.rows, table.most, table.column) == ([Mark(2, "007", "-Test A", 2.5)], 3, "total")


TABLES = {
    "id,Grade (/20)\n1001,7.5\n1002,absent": ("Grade (/20)", 20),
    "ΑΜ;Θέμα 1;Βαθμός /10\n1001;3;7,5\n1002;;ΑΠΩΝ\nΜέσος όρος;3;7,5": ("Βαθμός /10", 10),
    "id,out of 20\n1001,7.5\n1002,-": ("out of 20", 20),
    "ΑΜ;Βαθμολογία (0-10)\n1.001;7,5\n1002;\nΟ Διδάσκων\n12/2/2027": ("Βαθμολογία (0-10)", 10),
    "Α/Α;ΑΜ;Εξάμηνο;Ιούνιος\n1;1001;8;7,5\n2;1002;8;δεν προσήλθε": ("Ιούνιος", None),
    "id;mark\n1001;7,5/10\n1002;": ("mark", 10),
    "Student,ID,SIS User ID,Exam (412)\nPoints Possible,,,20\nA,7,1001,7.5\nB,8,1002,": (
        "Exam (412)",
        20,
    ),
    "ΑΜ;Όνομα;Βαθμός\n1001;Α;7,5\n1002;Β;\n;Σύνολο;7,5\n;;7,5": ("Βαθμός", None),
}


@pytest.mark.parametrize("text", TABLES, ids=range(len(TABLES)))
def test_each_form_gives_the_same_marks(tmp_path, text):
    table = read(tmp_path, text)
    assert [(mark.id, mark.points) for mark in table.rows] == [("1001", 7.5), ("1002", None)]
    assert (table.column, table.most) == TABLES[text]


REFUSED = {
    "id,grade,exam\n1,2,3": "any of 'grade', 'exam'",
    "id,Q1,Q2\n1,2,3": "any of 'Q1', 'Q2'",
    "id,Q1,Q2,total\n1,2,3,": "'total' is empty",
    "id,name\n1,A": "no column of marks",
    "name,grade\nA,1": "no column of ids",
    "id,grade\nup1,2\nUP1,3": "row 3: it repeats the id 'UP1' of row 2",
    "id,grade\n007,2\n7,3": "row 3: it repeats the id '7' of row 2",
    "id,grade\n1,good": "row 2: the mark 'good' is not a number",
    "id,grade\n1,-1": "row 2: the mark -1 is below 0",
    "id,grade /10\n1,11": "row 2: the mark 11 is over",
    "id,grade\n1,46149": "row 2: the mark '46149' is not a number",
    "id,grade\n1,7,5": "row 2: .*7.5",
    "id,grade,comment\n1,7,5\n2,8,good": "row 2: .*7.5",
    "id,name,grade\n1,A,5\n,B,6": "row 3: it has no id",
    "id,grade,max\n1,5,10\n2,5,20": "top mark as 10, 20",
}


@pytest.mark.parametrize("text", REFUSED)
def test_a_doubtful_table_is_refused_with_the_cause(tmp_path, text):
    with pytest.raises(ClassroomError, match=REFUSED[text]):
        read(tmp_path, text)
