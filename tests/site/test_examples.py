"""The reference's examples run as a reader pastes them."""

import ast
import code
import re
import textwrap
from html import unescape

import pytest

from coursekit.authoring._site import _examples
from coursekit.space import orbit


def examples(page):
    blocks = re.findall(r"(?s)course-example.*?<pre>(.*?)</pre>", page)
    return [unescape(re.sub(r"<[^>]+>", "", block)) for block in blocks]


def paste(example):
    """Type it into an empty Python, whose prompt is stricter than a script or a notebook."""
    namespace, waiting = {}, ""
    for line in [*example.splitlines(), ""]:
        waiting += line + "\n"
        if compiled := code.compile_command(waiting[:-1]):
            exec(compiled, namespace)
            waiting = ""
    assert waiting == ""
    return namespace


def test_every_example_runs_in_an_empty_namespace(site, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    pages = [path.read_text(encoding="utf-8") for path in site.glob("reference/*.html")]
    assert not any("&gt;&gt;&gt;" in page for page in pages)
    found, faults = sorted({example for page in pages for example in examples(page)}), []
    for example in found:
        try:
            paste(example)
        except Exception as error:
            faults.append(f"{example}{error!r}")
    assert len(found) > 150 and faults == []
    imports = [node for example in found for node in ast.parse(example).body]
    lines = {ast.unparse(node) for node in imports if isinstance(node, ast.Import | ast.ImportFrom)}
    assert [line for line in lines if re.search(r"[. ]_", line)] == []  # nothing private


def test_the_button_and_a_selection_both_copy_the_example(tab, visit, site):
    name = "reference/coursekit.space.orbit.el.html"
    example = examples((site / name).read_text(encoding="utf-8"))[0]
    tab.set_viewport_size({"width": 360, "height": 740})
    visit(name)
    tab.evaluate("document.body.append(document.createElement('textarea'))")

    def pasted():
        tab.locator("textarea").fill("")
        tab.keyboard.press("ControlOrMeta+V")
        return tab.locator("textarea").input_value().strip()

    tab.get_by_role("button", name="Αντιγραφή του παραδείγματος").first.click()
    assert pasted() == example.strip()
    tab.locator(".course-example").nth(1).select_text()
    tab.keyboard.press("ControlOrMeta+C")
    assert pasted() == examples((site / name).read_text(encoding="utf-8"))[1].strip()


@pytest.mark.parametrize(
    ("docstring", "value"),
    [
        (">>> low = 408e3\n\nAnd then:\n\n>>> x = round(period(low) / 60)", 93),
        (">>> for h in [408e3]:\n...     x = round(period(h) / 60)\n>>> x\n93", 93),
        (">>> x = [round(period(h) / 60) for h in [408e3]]", [93]),
        (">>> period = 5\n>>> x = period\n>>> x = 0  # doctest: +SKIP", 5),
        (">>> x = 1\n>>> 1 / 0\nTraceback (most recent call last):\nZeroDivisionError: no", 1),
    ],
)
def test_each_kind_of_doctest_becomes_code_that_stands_alone(docstring, value):
    last = _examples.runnable(docstring, orbit, [orbit]).rpartition("course-example\n")[2]
    assert paste(textwrap.dedent(last))["x"] == value
