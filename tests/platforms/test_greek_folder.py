"""The course in a Greek folder, under the code page of Greek Windows, imitated on Linux."""

import json
import os
import sys
from urllib.request import ProxyHandler, build_opener

import pytest

RUN_A_LESSON = """
import sys, nbclient, nbformat
nbclient.execute(nbformat.read("my-course/notebooks/el/09_other_heat_loads.ipynb", 4), "my-course")
"""


@pytest.fixture
def greek(program, call, tmp_path, plain_environment):
    (tmp_path / "locales").mkdir()
    call(program("localedef"), "-f", "CP1253", "-i", "el_GR", tmp_path / "locales/el_GR.CP1253")
    settings = plain_environment | {"LOCPATH": str(tmp_path / "locales"), "LC_ALL": "el_GR.CP1253"}
    encoding = call(
        sys.executable, "-c", "import locale; print(locale.getencoding())", env=settings
    )
    assert encoding.strip() == "CP1253"
    return settings


@pytest.mark.parametrize("encoding", ["utf-8", "cp1253"])
def test_it_installs_starts_and_can_be_moved(encoding, greek, unpack, call, serve, tmp_path):
    def folder(name):
        return tmp_path / os.fsdecode(name.encode(encoding))

    def lab_lists_the_lessons(course, environment):
        lab = (sys._base_executable, "run.py", "lab", "--lang", "el")
        with (
            serve(*lab, cwd=course, environment=environment) as address,
            build_opener(ProxyHandler({})).open(
                f"{address}/api/contents/notebooks/el?token=test"
            ) as answer,
        ):
            return "00_start.ipynb" in [item["name"] for item in json.load(answer)["content"]]

    course = unpack(folder("Γιώργος #1 (50%)"))
    call(sys._base_executable, "run.py", "init", "my-course", cwd=course, env=greek)
    assert lab_lists_the_lessons(course, greek)
    # As VS Code does, without run.py.
    call(course / ".venv/bin/python", "-P", "-c", RUN_A_LESSON, cwd=course, env=greek)

    course = folder("Γιώργος #1 (50%)").rename(folder("Ελένη")) / course.name
    assert lab_lists_the_lessons(course, greek | {"PIP_NO_INDEX": "1", "UV_OFFLINE": "1"})
    where = "import coursekit, os; print(os.path.samefile(coursekit.__path__[0], 'coursekit'))"
    found = call(course / ".venv/bin/python", "-P", "-c", where, cwd=course, env=greek)
    assert found.strip() == "True"
