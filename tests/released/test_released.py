"""What users stored with an earlier release still opens. Add to these files; never change them."""

import csv
import json
import shutil
import subprocess
import sys
from hashlib import sha256
from pathlib import Path

from coursekit.practice import Function, _sets

HERE = Path(__file__).parent


def shapes():
    """For each exercise, a digest of all that a sheet which is already handed out relies on."""
    found = {}
    for number in _sets.numbers():
        for exercise in _sets.load(number):
            draws = [exercise._attempt("released", attempt) for attempt in range(5)]
            functions = [part for part in exercise.parts if isinstance(part, Function)]
            givens = [draw.givens._values for draw in draws]
            cases = [part.cases(draws[0])[:5] for part in functions]
            shape = json.dumps([list(exercise.variables), givens, cases])
            found[f"{number}.{exercise.name}"] = sha256(shape.encode()).hexdigest()[:12]
    return found


def test_every_exercise_keeps_its_names_and_its_givens():
    assert shapes() == json.loads((HERE / "exercises.json").read_bytes())


def coursekit(folder, words):
    command = [sys.executable, "-m", "coursekit", *words.split()]
    done = subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr
    return done.stdout


def first_row(path):
    with path.open(encoding="utf-8-sig") as file:
        return next(csv.DictReader(file))


def test_an_assignment_of_format_1_is_graded_as_it_was_and_takes_a_late_student(tmp_path):
    shutil.copytree(HERE / "format1", tmp_path, dirs_exist_ok=True)
    (tmp_path / "list.csv").write_text("id\ndemo01\ndemo02", encoding="utf-8")
    coursekit(tmp_path, "assign --roster list.csv --out . --add")
    assert len(list(tmp_path.glob("students/demo02/*.ipynb"))) == 2
    coursekit(tmp_path, "grade . submitted --out marks")
    row = first_row(tmp_path / "marks/grades.csv")
    assert (row["total"], row["06.night"], row["radiator.probe"]) == ("4", "2", "2")


def test_results_of_format_1_are_totalled_and_updated(tmp_path):
    shutil.copytree(HERE / "format1", tmp_path / "week")
    marks = shutil.copytree(HERE / "format1-marks", tmp_path / "marks")
    coursekit(tmp_path, "total marks --out-of 22 --out before")
    assert first_row(tmp_path / "before/grades.csv")["total"] == "4"

    said = coursekit(tmp_path, "grade week --out marks --update")
    assert "Marks that changed: 0" in said and "seem to be out of 10" in said
    assert first_row(marks / "import/moodle.csv")["week"] == "1.82"  # still out of 10
    assert "Keeping warm at night" in (marks / "feedback/demo01.html").read_text(encoding="utf-8")
    assert first_row(marks / "replaced-1/grades.csv") == first_row(marks / "grades.csv")

    # A late sheet for one set leaves the marks of the other as they were.
    late = (tmp_path / "week/submitted/06_sputnik.json").read_bytes().replace(b"427.69", b"1")
    (tmp_path / "demo01.ipynb").write_bytes(late)
    (marks / "adjustments.csv").write_text("id,exercise,points\ndemo01,06.mean,3", encoding="utf-8")
    assert "4 → 5" in coursekit(tmp_path, "grade week demo01.ipynb --out marks --update")
    coursekit(tmp_path, "total marks --out-of 22 --out after")
    assert first_row(tmp_path / "after/grades.csv")["total"] == "5"


def test_its_sheets_still_check_their_answers():
    for path in (HERE / "format1/submitted").iterdir():
        names = {}
        for cell in json.loads(path.read_bytes())["cells"]:
            exec(cell["source"], names)
        assert names["sheet"].score() == 2
