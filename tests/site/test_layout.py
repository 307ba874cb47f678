"""The pages in Chromium: on a desktop, on a phone and on paper."""

import json
import re
from pathlib import Path

import pytest

FAULTS = Path(__file__).with_name("faults.js").read_text(encoding="utf-8")
PHONE = {"width": 360, "height": 740}
# The medium, the window, and the least legible size in pixels. Paper is A4 less its margins.
VIEWS = [
    ("screen", PHONE, 10),
    ("screen", {"width": 1400, "height": 900}, 10),
    ("print", {"width": 680, "height": 1000}, 8),
]


def test_mathjax_understands_every_formula(tab, visit, pages):
    formulas = sorted({formula for page in pages.values() for formula in page.formulas})
    visit("formulas.html")
    wrong = """formulas => formulas.filter(
        tex => /<merror|mathcolor="red"/.test(MathJax.tex2mml(tex)))"""
    slips = [r"\frac{1", r"\nosuchthing"]
    assert len(formulas) > 500 and tab.evaluate(wrong, formulas + slips) == slips


@pytest.mark.parametrize(
    "pattern",
    [
        "notebooks/en/*.html",
        "notebooks/el/*.html",
        "exercises/*/*.html",
        "solutions/*/10*.html",
        "*.html",
        "docs/[agmv]*.el.html",
        "reference/index.html",
        "reference/coursekit.radiation.view_factors.html",
        "reference/coursekit.thermal.network.el.html",
    ],
)
def test_nothing_is_cut_on_a_phone_a_desktop_or_paper(tab, visit, site, pattern):
    paths, views, faults = sorted(site.glob(pattern)), list(VIEWS), []
    for path in paths:
        # Paper is tried in Greek alone, where the words are longer, to keep the test short.
        is_greek = path.parent.name == "el" or ".el." in path.name
        for place, (medium, window, smallest) in enumerate(views if is_greek else views[:2]):
            tab.emulate_media(media=medium)
            tab.set_viewport_size(window)
            if place == 0:
                visit(path)
                assert tab.locator("a[hreflang]").is_visible()
            faults += [(path.name, window, fault) for fault in tab.evaluate(FAULTS, smallest)]
        views[:2] = views[1::-1]  # every other page opens wide and is then made narrow
    assert paths and faults == []


def test_wrapped_code_hangs_under_its_start_and_is_copied_exactly(tab, visit, site):
    name = "notebooks/el/07_thermal_environment"
    tab.set_viewport_size(PHONE)
    visit(f"{name}.html")
    cells = json.loads((site / f"{name}.ipynb").read_bytes())["cells"]
    sources = ["".join(cell["source"]).rstrip() for cell in cells if cell["cell_type"] == "code"]
    selected = """blocks => blocks.map(block => {
        getSelection().selectAllChildren(block);
        return getSelection().toString().trimEnd();
    })"""
    assert tab.locator(".cell_input pre").evaluate_all(selected) == sources

    overhangs = """indents => indents.flatMap(indent => {
        const line = new Range(), {right, bottom} = indent.getBoundingClientRect();
        line.selectNodeContents(indent.closest(".course-line"));
        const wrapped = [...line.getClientRects()].filter(box => box.top > bottom - 2);
        return wrapped.map(box => box.left - right);
    })"""
    assert min(tab.locator(".cell_input .course-indent").evaluate_all(overhangs)) > 10


def test_a_formula_in_pieces_loses_no_symbol(tab, visit):
    tab.set_viewport_size(PHONE)
    visit("notebooks/el/13_attitude_from_temperature.html")
    symbols = """() => [...MathJax.startup.document.math]
        .filter(formula => formula.typesetRoot.querySelector(".course-pieces"))
        .map(formula => [formula.typesetRoot, MathJax.tex2svg(formula.math)]
            .map(root => [...root.querySelectorAll("use:not([data-c=A0])")])  // A0 is a space
            .map(symbols => symbols.map(symbol => symbol.dataset.c).join()))"""
    shown, whole = zip(*tab.evaluate(symbols), strict=True)
    assert shown == whole and len(shown) > 3


def test_a_phone_shows_each_misprint_whole_under_its_headings(tab, visit):
    tab.set_viewport_size(PHONE)
    visit("docs/misprints.el.html")
    remark = tab.locator("article td:last-child").first
    box = remark.bounding_box()
    assert box["x"] + box["width"] <= PHONE["width"]
    assert remark.inner_text().startswith("Σχόλιο")


def test_paper_has_the_folded_answers_and_no_menus(tab, visit):
    visit("notebooks/en/01_blackbody_wien.html")
    closed = "document.querySelectorAll('article details:not([open])').length"
    before = tab.evaluate(closed)
    tab.evaluate(f"addEventListener('beforeprint', () => window.closedOnPaper = {closed})")
    tab.pdf(page_ranges="1")
    assert tab.evaluate("closedOnPaper") == 0 < before == tab.evaluate(closed)
    tab.emulate_media(media="print")
    assert tab.locator("nav:visible, button:visible, footer:visible").count() == 0
    assert tab.locator("article h1").is_visible()


@pytest.mark.parametrize("name", ["formulas", "formulas.el"])
def test_the_formula_sheet_prints_on_one_page(tab, visit, name):
    visit(f"{name}.html")
    assert len(re.findall(rb"/Type /Page\b", tab.pdf(prefer_css_page_size=True))) == 1


def test_a_student_on_a_phone_finds_a_lesson_under_a_prefix(tab, visit, served):
    tab.set_viewport_size(PHONE)
    visit(f"{served}/index.el.html")
    tab.get_by_role("button", name="Μενού").click()
    tab.locator("dialog .course-menu a[href*='notebooks/el/06']").click()
    tab.wait_for_url("**/notebooks/el/06_sputnik.html")
    answer = tab.locator("article details p").first
    assert not answer.is_visible()
    tab.locator("article summary").first.click()
    assert answer.is_visible()
    tab.locator("a[hreflang]").click()
    tab.wait_for_url("**/notebooks/en/06_sputnik.html")
