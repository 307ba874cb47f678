"""The lessons print the same numbers on the newest Python, which has other NumPy and SciPy."""

import re


def test_nbval_passes_the_lessons_on_python_3_15(
    python_of, unpack, call, tmp_path, plain_environment
):
    course = unpack(tmp_path / "course")
    run = (python_of("3.15"), "run.py")
    said = call(*run, "test", "notebooks", cwd=course, env=plain_environment)
    assert "Python 3.15" in said and int(re.search(r"(\d+) passed", said)[1]) > 500
