"""Searching, and the page that a result opens."""

import json
import re
from urllib.parse import urlencode

import pytest
from playwright.sync_api import expect

from coursekit.authoring._site._plain_math import plain

IN_VIEW = """mark => {
    const {x, y, width, height} = mark.getClientRects()[0];
    return mark.contains(document.elementFromPoint(x + width / 2, y + height / 2));
}"""


@pytest.fixture
def search(tab, site):
    """The addresses found, the best first."""

    def results(query, language="en", root=None):
        page = "search.html" if language == "en" else f"search.{language}.html"
        tab.goto(f"{root or site.as_uri()}/{page}?{urlencode({'q': query})}")
        links = tab.locator("#search-results a")
        return links.evaluate_all("links => links.map(link => link.getAttribute('href'))")

    return results


def land(tab, address):
    """Follow the first result that starts so, and give the mark that is brought into view."""
    tab.locator(f"#search-results a[href^='{address}']").first.click()
    mark = tab.locator("mark.course-focus")
    assert mark.evaluate(IN_VIEW)
    return mark


@pytest.mark.parametrize(
    ("home", "found"), [("index.html", "Pages found"), ("index.el.html", "Σελίδες που βρέθηκαν")]
)
def test_the_search_box_leads_to_the_results(tab, visit, home, found):
    visit(home)
    tab.locator(".search-button-field").click()
    tab.locator("dialog input[name=q]").fill("Sputnik")
    tab.keyboard.press("Enter")
    tab.get_by_text(found).wait_for()
    assert tab.locator("#search-results a").first.inner_text().startswith("06")


@pytest.mark.parametrize(
    ("language", "query", "first", "marked"),
    [
        ("en", "eclipses", "notebooks/en/07", "eclipse"),
        ("en", "eclipse_fraction", "reference/coursekit.space.orbit.html#", "eclipse_fraction"),
        ("en", "Boltzm", "notebooks/en/02", "boltzmann"),
        ("en", "411", "notebooks/en/06", "411"),
        ("en", "16,6", "notebooks/en/08", "16.6"),
        ("el", "16.6", "notebooks/el/08", "16"),
        ("el", "ΚΕΡΑΙΩΝ", "notebooks/el/08", "κερα"),
    ],
)
def test_search_finds_a_word_in_any_form_and_marks_it(tab, search, language, query, first, marked):
    found = search(query, language)
    assert found[0].startswith(first)
    assert tab.locator("#search-results li:has(p mark)").count() == len(found)
    assert tab.locator("#search-results mark").first.inner_text().lower().startswith(marked)


@pytest.mark.parametrize("forms", [("τροχια", "τροχιές"), ("πλαινη", "πλαϊνές")])
def test_a_greek_search_minds_neither_accents_nor_endings(search, forms):
    one, other = ({found.partition("#")[0] for found in search(form, "el")} for form in forms)
    assert one == other != set()


def test_which_words_of_a_text_answer_a_query(tab, search):
    search("")
    cases = [
        ("ισχυς", "ισχύς ισχύος ισχύ", "ισχυρός"),
        ("γη", "Γη Γης", "γ"),
        ("σωμα", "σώματος σωμάτων", "σωλήνας"),
        ("411", "411 411.5 411,47", "4110 0.411 41"),
        ("16,6", "16.6 16,6 16.62", "166 116.6 16"),
        ("35 786", "35786 35_786 35\N{NARROW NO-BREAK SPACE}786", "35 and 786"),
        ("35,786", "35786", "357.86"),
        ("the heater", "heaters Heater", "the"),
        ('"view factor"', "view-factors", "a view of a factor"),
    ]
    marked = """([query, text]) => courseMatch.hits(text, courseMatch.terms(query))
        .map(hit => text.slice(hit.start, hit.end)).join(" ")"""
    for query, wanted, others in cases:
        assert tab.evaluate(marked, [query, f"{wanted} {others}"]) == wanted


def test_search_keeps_to_the_readers_language(tab, search):
    found = search("Voyager", "el")
    assert found[0].startswith("notebooks/el/08")
    assert any(address.startswith("reference/") for address in found)
    assert [address for address in found if not re.search(r"/el/|\.el\.html", address)] == []
    assert search("σημειωματάριο") == []
    tab.locator("#search-nothing a").click()
    assert "/el/" in tab.locator("#search-results a").first.get_attribute("href")


def test_a_result_opens_at_its_word_wherever_that_is(tab, visit, search, served):
    lesson = "notebooks/el/06_sputnik.html"
    tab.set_viewport_size({"width": 390, "height": 740})
    visit(f"{served}/{lesson}")
    # For each place, a word that stands nowhere else, whatever the lesson says today.
    only_there = r"""boxes => {
        const article = document.querySelector("article").textContent;
        const isAlone = word => courseMatch.hits(article, courseMatch.terms(word)).length === 1;
        const words = boxes.flatMap(box => box.textContent.split(/[\s(]/));
        return words.findLast(word => /^(\p{L}{5,}|\d+\.\d+)$/u.test(word) && isAlone(word));
    }"""
    places = ["details p", ".cell_input pre", ".cell_output pre", ".cell_output td div"]
    words = {place: tab.locator(f"article {place}").evaluate_all(only_there) for place in places}
    assert all(words.values()), words
    search(words["details p"].upper(), "el", served)
    mark = land(tab, lesson)
    for place, word in words.items():
        if place != places[0]:
            tab.goto(f"{served}/{lesson}#{urlencode({'find': word})}")
        expect(tab.locator(f"{place} .course-focus")).to_have_text(word)
        assert mark.evaluate(IN_VIEW)


def test_a_result_opens_at_a_formula_or_a_function_and_its_marks_can_go(tab, search):
    search("Eb/N0")
    assert land(tab, "formulas").locator("svg").count() > 0
    search("orbit.Orbit.circular()")
    entry = land(tab, "reference/").evaluate("mark => mark.closest('dt').id")
    assert entry == "coursekit.space.orbit.Orbit.circular"
    tab.get_by_role("button", name="Remove the marks").click()
    assert tab.locator("article mark").count() == 0


def test_a_query_is_only_text(tab, search):
    for query in '<img src="x">', '(.*[\\%"':
        assert search(query) == []
        assert tab.locator("main input[name=q]").input_value() == query
        assert tab.locator("main img").count() == 0


@pytest.mark.parametrize("language", ["en", "el"])
def test_no_excerpt_can_show_raw_latex(site, language):
    script = (site / f"_static/course-pages.{language}.js").read_text(encoding="utf-8")
    pages = json.loads(script.partition(" = ")[2].rstrip(";\n"))
    # The manual shows LaTeX as code, where it tells an author how to write.
    texts = [page["text"] for page in pages if not page["address"].startswith("docs/")]
    assert len(texts) > 80
    assert re.findall(r".{0,20}\\(?:[a-mo-z][a-z]+|[(\[]).{0,20}", "\n".join(texts)) == []


@pytest.mark.parametrize(
    ("tex", "text"),
    [
        (r"\varepsilon\sigma T^4", "εσ T⁴"),
        (r"35\,786\,h", "35\N{NARROW NO-BREAK SPACE}786 h"),
        (r"5{,}67 \times 10^{-8}", "5,67 × 10⁻⁸"),
        (r"\frac{Q_\mathrm{in}}{1 - a}", "Qin/(1 - a)"),
        (r"\sqrt{a + b} \left( e^{x/2} \right)", "√(a + b) (e^(x/2))"),
        (r"\begin{aligned} a &= \cos\Omega \\ &\le 1 \end{aligned}", "a = cos Ω ≤ 1"),
    ],
)
def test_a_formula_reads_as_plain_text(tex, text):
    assert plain(tex) == text
