"""A package that one lesson needs costs only that lesson's cell."""

import json
import subprocess
import sys
import tomllib

import pytest

from coursekit import set_language
from coursekit.radiation import blackbody
from coursekit.space.orbit import CBERS_2_TLE, Orbit

EVERYTHING = """
import importlib, json, pathlib, sys
sys.modules.update(dict.fromkeys({blocked!r}))
for name in {modules!r}:
    importlib.import_module(name)
for path in {notebooks!r}:
    for cell in json.loads(pathlib.Path(path).read_bytes())["cells"]:
        if cell["cell_type"] == "code":
            exec("".join(cell["source"]))
"""


def test_every_module_and_sheet_works_without_the_packages_of_single_lessons(root):
    project = tomllib.loads((root / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    names = json.loads((root / "tests/released/8f628f1/names.json").read_bytes())
    script = EVERYTHING.format(
        blocked=project["optional-dependencies"]["lessons"],
        modules=[name[:-1] for name in names if name.endswith(":")],
        notebooks=[*map(str, root.glob("exercises/en/*")), *map(str, root.glob("*/en/09_*"))],
    )
    done = subprocess.run([sys.executable, "-X", "utf8", "-c", script], capture_output=True)
    assert done.returncode == 0, done.stderr.decode()
    assert done.stderr.count(b"%pip install --only-binary :all: pymsis") == 1


@pytest.mark.parametrize(("language", "words"), [("en", "in a new cell"), ("el", "σε νέο κελί")])
@pytest.mark.parametrize(
    ("package", "use"),
    [
        ("ht", blackbody._measured_sunlight.__wrapped__),
        ("sgp4", lambda: Orbit.from_tle(*CBERS_2_TLE)),
    ],
)
def test_the_cell_says_what_to_type(package, use, language, words, monkeypatch):
    for module in (package, f"{package}.api", f"{package}.io"):
        monkeypatch.setitem(sys.modules, module, None)
    set_language(language)
    with pytest.raises(ImportError, match=f"%pip install --only-binary :all: {package}. {words}"):
        use()
