"""The static site, built once. Each page is checked as a file, and the course's in Chromium."""

import json
import re
import subprocess
import sys
from functools import cache, partial
from html import unescape
from html.parser import HTMLParser
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from threading import Thread
from urllib.parse import unquote, urlsplit

import pytest
from playwright.sync_api import sync_playwright
from typer.testing import CliRunner

from coursekit import cli
from coursekit.authoring._site import _formulas, _output, _reference

ROOT = Path(__file__).parents[1]
NOTEBOOKS = sorted(path.relative_to(ROOT) for path in ROOT.glob("*/e[nl]/[0-9]*.ipynb"))
DESKTOP, PHONE = {"width": 1400, "height": 900}, {"width": 360, "height": 740}
RAW_LATEX = re.compile(r"\$|\\[A-Za-z]{2,}|\\[(\[]|:math:|math::|\]_")


class Page(HTMLParser):
    """A page's tags, its formulas, and its text outside formulas and code."""

    def __init__(self, path):
        super().__init__()
        self.tags, self.formulas, self.words, self._inside = [], [], [], None
        self.html = path.read_text(encoding="utf-8")
        self.feed(self.html)
        self.ids = {attributes.get("id") for _, attributes in self.tags}
        self.text = " ".join("".join(self.words).split())

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))
        is_math = "math" in dict(attributes).get("class", "").split()
        if not self._inside and (is_math or tag in {"script", "style", "pre", "code"}):
            self._inside = (tag, is_math)

    def handle_endtag(self, tag):
        if self._inside and self._inside[0] == tag:
            self._inside = None

    def handle_data(self, data):
        if not self._inside:
            self.words.append(data)
        elif self._inside[1]:
            self.formulas.append(data.strip()[2:-2])

    def all(self, name):
        return [attributes for tag, attributes in self.tags if tag == name]

    @property
    def switch(self):
        (link,) = (link for link in self.all("a") if "hreflang" in link)
        return link


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    out = tmp_path_factory.mktemp("web") / "ο ιστότοπος"
    command = [sys.executable, "-m", "coursekit", "site", "--out", out]
    done = subprocess.run(command, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr
    return out.resolve()


@pytest.fixture(scope="module")
def pages(site):
    return {path: Page(path) for path in site.rglob("*.html") if "_static" not in path.parts}


@pytest.fixture(scope="module")
def browser(program):
    chromium = program("chromium", "chromium-browser", "google-chrome")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium)
        yield browser
        browser.close()


@pytest.fixture(scope="module")
def served(site):
    """The site's address on loopback, under a prefix."""

    class Quiet(SimpleHTTPRequestHandler):
        def log_message(self, *arguments):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Quiet, directory=site.parent)) as server:
        Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/{site.as_uri().rpartition('/')[2]}"
        server.shutdown()


@pytest.fixture
def tab(browser, site, served):
    """A tab that fails its test on a script's error, a failed request, or one outside the site."""
    tab, faults = browser.new_page(viewport=DESKTOP), []
    tab.set_default_timeout(60_000)

    def refuse(route):
        faults.append(route.request.url)
        route.abort()

    tab.route(re.compile(f"^(?!{re.escape(site.as_uri())}/|{re.escape(served)}/)"), refuse)
    tab.on("pageerror", lambda error: faults.append(error.message))
    tab.on("console", lambda message: message.type != "error" or faults.append(message.text))
    tab.on("requestfailed", lambda request: faults.append(request.url))
    tab.on("response", lambda response: response.status < 400 or faults.append(response.url))
    yield tab
    assert faults == []
    tab.close()


def visit(tab, address):
    tab.goto(address)
    tab.evaluate("window.MathJax?.startup?.promise.then(() => null)")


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


def test_mathjax_understands_every_formula(tab, site, pages):
    formulas = sorted({formula for page in pages.values() for formula in page.formulas})
    visit(tab, (site / "formulas.html").as_uri())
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
        "docs/[gm]*.html",
        "reference/index.html",
        "reference/coursekit.thermal.network.el.html",
    ],
)
def test_pages_open_from_a_folder_at_desktop_and_phone_width(tab, site, pattern):
    look = """() => {
        document.querySelectorAll("article details").forEach(fold => fold.open = true);
        const boxes = [document.documentElement, document.querySelector(".bd-article-container")];
        return Object.entries({
            formula: document.querySelector(".math:not(:has(svg)), [data-mjx-error]"),
            picture: [...document.images].some(picture => !picture.naturalWidth),
            switch: !document.querySelector("a[hreflang]").offsetWidth,
            overflow: boxes.some(box => box.scrollWidth > box.clientWidth),
        }).filter(([, fault]) => fault).map(([name]) => name);
    }"""
    paths, sizes, faults = sorted(site.glob(pattern)), [DESKTOP, PHONE], []
    for path in paths:
        visit(tab, path.as_uri())
        faults += [(path, sizes[0], fault) for fault in tab.evaluate(look)]
        sizes.reverse()  # the next page opens at the width at which this one is left
        tab.set_viewport_size(sizes[0])
        faults += [(path, sizes[0], fault) for fault in tab.evaluate(look)]
    assert paths and faults == []


def test_a_phone_shows_each_misprint_whole_under_its_headings(tab, site):
    tab.set_viewport_size(PHONE)
    visit(tab, (site / "docs/misprints.el.html").as_uri())
    remark = tab.locator("article td:last-child").first
    box = remark.bounding_box()
    assert box["x"] + box["width"] <= PHONE["width"]
    assert "Σχόλιο" in remark.evaluate("cell => getComputedStyle(cell, '::before').content")


@pytest.mark.parametrize("name", ["formulas", "formulas.el"])
def test_the_formula_sheet_prints_on_one_page(tab, site, name):
    visit(tab, (site / f"{name}.html").as_uri())
    assert len(re.findall(rb"/Type /Page\b", tab.pdf(prefer_css_page_size=True))) == 1


def test_a_student_on_a_phone_finds_a_lesson_under_a_prefix(tab, served):
    tab.set_viewport_size(PHONE)
    visit(tab, f"{served}/index.el.html")
    tab.get_by_role("button", name="Μενού").click()
    tab.locator("dialog .course-menu a[href*='notebooks/el/06']").click()
    tab.wait_for_url("**/notebooks/el/06_sputnik.html")
    answer = tab.locator("article details p").first
    assert not answer.is_visible()
    tab.locator("article summary").first.click()
    assert answer.is_visible()
    tab.locator("a[hreflang]").click()
    tab.wait_for_url("**/notebooks/en/06_sputnik.html")


def search(tab, site, home, query):
    """The addresses found, the best first."""
    visit(tab, (site / f"{home}.html").as_uri())
    tab.locator(".search-button-field").click()
    tab.locator("dialog input[name=q]").fill(query)
    tab.keyboard.press("Enter")
    tab.get_by_text("Σελίδες που βρέθηκαν" if home.endswith(".el") else "Pages found").wait_for()
    links = tab.locator("#search-results a")
    return links.evaluate_all("links => links.map(link => link.getAttribute('href'))")


@pytest.mark.parametrize(
    ("home", "query", "first"),
    [
        ("index", "eclipses", "notebooks/en/07"),
        ("index", "eclipse_fraction", "reference/coursekit.space.orbit.html#"),
        ("index.el", "ΚΕΡΑΙΩΝ", "notebooks/el/08"),
    ],
)
def test_search_finds_a_word_in_any_form(tab, site, home, query, first):
    assert search(tab, site, home, query)[0].startswith(first)


@pytest.mark.parametrize("forms", [("τροχια", "τροχιές"), ("πλαινη", "πλαϊνές")])
def test_a_greek_search_minds_neither_accents_nor_endings(tab, site, forms):
    one, other = (
        {found.partition("#")[0] for found in search(tab, site, "index.el", form)} for form in forms
    )
    assert one == other != set()


def test_search_keeps_to_the_readers_language(tab, site):
    found = search(tab, site, "index.el", "Voyager")
    assert found[0].startswith("notebooks/el/08")
    assert any(address.startswith("reference/") for address in found)
    assert [address for address in found if not re.search(r"/el/|\.el\.html", address)] == []


@pytest.mark.parametrize("out", [".", "thesis.tex"])
def test_what_is_not_a_site_is_never_overwritten(tmp_path, out):
    (tmp_path / "thesis.tex").write_text("mine", encoding="utf-8")
    result = CliRunner().invoke(cli._app, ["site", "--out", str(tmp_path / out)])
    assert result.exit_code == 1 and "choose another --out" in result.output
    assert [path.read_text(encoding="utf-8") for path in tmp_path.iterdir()] == ["mine"]


def test_a_new_site_replaces_the_earlier_one_and_nothing_else(tmp_path):
    out = tmp_path / "out"
    for name in "old", "new":
        (tmp_path / name).mkdir()
        (tmp_path / name / f"{name}.html").touch()
        _output.publish(tmp_path / name, out)
        (out / f"mine-after-{name}").touch()
    names = sorted(path.name for path in out.glob("[!.]*"))
    assert names == ["mine-after-new", "mine-after-old", "new.html"]
