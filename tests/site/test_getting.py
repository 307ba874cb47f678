"""The site is enough by itself. tests/platforms installs from its downloads."""

import json
import zipfile

import nbformat
import pytest

from coursekit.authoring._site import _colab, _downloads, _getting
from coursekit.authoring._site._output import SiteError


@pytest.mark.parametrize("suffix", ["", ".el"])
def test_a_first_visit_leads_to_the_download_and_to_steps_for_each_system(site, pages, suffix):
    steps = site / f"docs/quickstart{suffix}.html"
    for path in (site / f"index{suffix}.html", steps):
        (link,) = (link["href"] for link in pages[path].all("a") if "download" in link)
        assert (path.parent / link).resolve() == site / _downloads.COURSE
    assert {"windows", "macos", "linux", "vs-code", "colab"} <= pages[steps].ids
    lesson = pages[site / f"notebooks/{suffix[1:] or 'en'}/06_sputnik.html"]
    assert f'href="../../docs/{steps.name}">' in lesson.html.partition("course-notice")[2]


def test_the_download_has_the_course_and_none_of_an_instructors_files(root, tmp_path):
    for name in ("run.py", "marks.csv", "week1/answers.csv", "examples/class.xlsx", "docs/a.md"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).touch()
    assert sorted(_downloads._names(tmp_path)) == ["docs/a.md", "run.py"]
    _downloads.write_course(root, tmp_path)
    names = {x.partition("/")[2] for x in zipfile.ZipFile(tmp_path / _downloads.COURSE).namelist()}
    assert {"run.py", "coursekit/figures/_typing.js", "exercises/el/06_sputnik.ipynb"} <= names
    assert not any("__pycache__" in name for name in names)


@pytest.mark.parametrize(
    ("github", "link"),
    [
        (None, "https://example.org/my%20course/exercises/el/06_sputnik.html"),
        (
            "https://github.com/owner/repo/tree/gh-pages/",
            "https://colab.research.google.com/github/owner/repo/blob/gh-pages/colab/exercises/el/",
        ),
    ],
)
def test_a_colab_copy_installs_from_the_site_and_its_links_lead_out(root, tmp_path, github, link):
    colab = _colab.from_flags("https://example.org/my course/index.el.html", github)
    colab.write(root, tmp_path, ["notebooks/el/06_sputnik"])
    copy = nbformat.read(tmp_path / "colab/notebooks/el/06_sputnik.ipynb", as_version=4)
    nbformat.validate(copy)
    assert "--find-links https://example.org/my%20course/colab/packages.htm" in copy.cells[0].source
    assert link in json.dumps(copy) and "](../" not in json.dumps(copy)
    (wheel,) = tmp_path.glob("colab/*.whl")
    assert wheel.name in (tmp_path / "colab/packages.htm").read_text(encoding="utf-8")
    assert copy.cells[0].source in _getting.fill("<!-- colab -->", "docs/quickstart.el", colab)


@pytest.mark.parametrize(
    ("url", "github"),
    [
        ("example.org", None),
        ("https://a.org;ls/", None),
        (None, "https://github.com/owner/repo/tree/main"),
        ("https://a.org", "owner/repo"),
    ],
)
def test_a_wrong_address_is_refused(url, github):
    with pytest.raises(SiteError, match=r"--url|--github"):
        _colab.from_flags(url, github)
