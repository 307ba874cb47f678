import csv
import re
import zipfile

import nbformat
import pytest
from typer.testing import CliRunner

from coursekit import cli, set_language


@pytest.fixture(scope="session")
def command():
    """Run `coursekit`, require an exit status, and return what it said."""

    def run(*words, status=0):
        try:
            done = CliRunner().invoke(cli._app, list(map(str, words)), catch_exceptions=False)
        finally:
            set_language("en")
        assert done.exit_code in (status if isinstance(status, tuple) else [status]), done.output
        return done.output

    return run


@pytest.fixture(scope="session")
def assign(command):
    def run(folder, roster, sets, *flags, **options):
        path = folder.with_name(folder.name + ".csv")
        path.write_text(roster, encoding="utf-8")
        return command(
            "assign", "--roster", path, "--sets", sets, "--out", folder, *flags, **options
        )

    return run


@pytest.fixture(scope="session")
def own_set(root):
    return root / "examples/radiator.py"


@pytest.fixture(scope="session")
def answer():
    """Fill in a sheet: each key finds the cell that holds it, and its value replaces that cell."""

    def fill(path, answers):
        notebook = nbformat.read(path, as_version=4)
        for marker, code in answers.items():
            cell = next(x for x in notebook.cells if x.cell_type == "code" and marker in x.source)
            cell.source = code
        return nbformat.writes(notebook)

    return fill


@pytest.fixture(scope="session")
def rows():
    """A CSV file's rows, by their first cell."""

    def read(path):
        with path.open(encoding="utf-8-sig", newline="") as file:
            return {next(iter(row.values())): row for row in csv.DictReader(file)}

    return read


@pytest.fixture(scope="session")
def worked(root):
    """For a lesson: the public solution of each exercise, by a piece of its blank cell."""

    def solutions(lesson):
        (path,) = root.glob(f"solutions/en/{lesson}_*.ipynb")
        found = {}
        for cell in nbformat.read(path, as_version=4).cells:
            if "BEGIN SOLUTION" in cell.source and cell.cell_type == "code":
                name = re.search(r"goes in (\w+)|(def \w+)", cell.source)
                found[name[2] or f"{name[1]} = ..."] = cell.source
        return found

    return solutions


@pytest.fixture(scope="session")
def sheet_of():
    def find(folder, student):
        (path,) = (folder / "students" / student).iterdir()
        return path

    return find


@pytest.fixture(scope="session")
def pack():
    def write(path, files):
        with zipfile.ZipFile(path, "w") as archive:
            for name, content in files.items():
                archive.writestr(name, content)
        return path

    return write


@pytest.fixture(scope="session")
def snapshot():
    return lambda folder: {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}
