"""What the pages hold, checked as files."""

import json
import re
from functools import cache
from html import unescape
from pathlib import Path
from urllib.parse import unquote, urlsplit

import pytest

from coursekit.authoring._site import _formulas, _reference

ROOT = Path(__file__).parents[2]
NOTEBOOKS = sorted(path.relative_to(ROOT) for path in ROOT.glob("*/e[nl]/[0-9]*.ipynb"))
RAW_LATEX = re.compile(r"\$|\\[A-Za-z]{2,}|\\[(\[]|:math:|math::|\]_")


def test_every_link_and_picture_leads_to_something_in_the_site(site, pages):
    @cache
    def leads_somewhere(folder, address):
        target = (folder / unquote(address.path)).resolve()
        if not (target.is_file() and target.is_relative_to(site)):
            return False
        return not address.fragment or unquote(address.fragment) in pages[target].ids

    broken = []
    for path, page in pages.items():
        for tag, attributes in page.tags:
            for link in filter(None, map(attributes.get, ("href", "src", "action"))):
                address = urlsplit(link)
                if address.scheme == "data" or (tag == "a" and address.scheme == "https"):
                    continue
                address = address._replace(path=address.path or path.name)
                if address.netloc or not leads_somewhere(path.parent, address):
                    broken.append(f"{path.relative_to(site)}: {link}")
    assert broken == []


def test_no_page_shows_raw_latex_or_markup(site, pages):
    found = {path.relative_to(site): RAW_LATEX.findall(page.text) for path, page in pages.items()}
    assert {path: marks for path, marks in found.items() if marks} == {}


def test_the_language_switch_leads_to_the_same_page_and_back(pages):
    for path, page in pages.items():
        other = (path.parent / page.switch["href"]).resolve()
        assert other.name.replace(".el.", ".") == path.name.replace(".el.", ".")
        assert (other.parent / pages[other].switch["href"]).resolve() == path
        language = page.all("html")[0]["lang"]
        assert {language, page.switch["hreflang"]} == {"en", "el"}
        assert (language == "el") == (path.parent.name == "el" or ".el." in path.name)
        for english, greek in ("Skip to main content", "Μετάβαση"), ("To look up", "Βοηθήματα"):
            assert (greek if language == "el" else english) in page.text
            assert language == "en" or english not in page.text


def test_every_notebook_comes_through_whole_and_can_be_downloaded(site, pages):
    assert len(NOTEBOOKS) > 60
    for name in NOTEBOOKS:
        page = pages[site / name.with_suffix(".html")]
        assert [link["href"] for link in page.all("a") if "download" in link] == [name.name]
        cells = json.loads((site / name).read_bytes())["cells"]
        assert cells == json.loads((ROOT / name).read_bytes())["cells"]
        outputs = [
            output for cell in cells for output in cell.get("outputs", ()) if "data" in output
        ]
        alts = [
            out["metadata"]["image/png"]["alt"] for out in outputs if "image/png" in out["data"]
        ]
        assert [picture["alt"] for picture in page.all("img")] == alts
        for output in outputs:  # tables and captions
            assert "".join(output["data"].get("text/html", "")) in page.html
        prose = "".join("".join(cell["source"]) for cell in cells)
        assert sum("style" in fold for fold in page.all("details")) == prose.count("<details style")


def test_the_reference_has_every_public_name_with_its_equation(site, pages):
    for module in _reference.modules():
        page = pages[site / f"reference/{module.__name__}.html"]
        assert {f"{module.__name__}.{name}" for name in _reference._members(module)} <= page.ids
    page = pages[site / "reference/coursekit.radiation.blackbody.html"]
    assert any(formula.startswith(r"E_{b\lambda} =") for formula in page.formulas)
    assert re.search(r"<li><p><code[^>]*><span[^>]*>temperature</span></code>: K\.", page.html)
    assert "V. Lappas" in page.text  # and not item V of a list


def test_no_constant_is_described_by_its_type(pages):
    assert [path.name for path, page in pages.items() if "Built-in immutable" in page.text] == []


def test_both_home_pages_credit_the_sources(site, pages):
    for name in "index.html", "index.el.html":
        for words in "Lappas", "orbital environment", "Thermal design", "Anvari", "Moghanipour":
            assert words in pages[site / name].text
    titles = re.findall(r"<em>(.*?)</em>", pages[site / "index.html"].html, re.DOTALL)
    assert len(titles) == 5
    for title in titles:
        assert " ".join(unescape(title).split()) in pages[site / "index.el.html"].text


def test_persian_runs_from_right_to_left(site, pages):
    for name in "glossary.html", "glossary.el.html":
        tags = re.findall(r"<p([^>]*)>[^<]*[\u0600-\u06ff]", pages[site / "docs" / name].html)
        assert set(tags) == {' lang="fa" dir="rtl"'}


def test_a_number_stays_on_the_line_of_its_unit(site, pages):
    assert "58\N{NO-BREAK SPACE}cm" in pages[site / "notebooks/el/06_sputnik.html"].html


def test_the_glossary_and_the_misprints_have_the_same_rows_in_greek(site, pages):
    def first_cells(name):
        html = pages[site / "docs" / name].html
        return re.findall(r"<tr[^>]*><td[^>]*><p>(.*?)</p>", html)

    assert len(first_cells("glossary.el.html")) == len(first_cells("glossary.html")) > 100
    assert first_cells("misprints.el.html") == first_cells("misprints.html") != []


@pytest.mark.parametrize("lesson", sorted(ROOT.glob("notebooks/en/*.ipynb")), ids=lambda p: p.stem)
def test_each_formula_of_the_sheet_stands_in_its_lesson(lesson):
    cells = json.loads(lesson.read_bytes())["cells"]
    prose = "".join("".join("".join(cell["source"]).split()) for cell in cells)
    for _, *formulas in _formulas.FORMULAS[lesson.name[:2]]:
        for formula in formulas:
            assert "".join(formula.replace(r"\\", "").split()) in prose
