"""The static site, built once for all workers, and a browser to open it in."""

import re
import subprocess
import sys
import time
from functools import partial
from html.parser import HTMLParser
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread

import pytest
from playwright.sync_api import sync_playwright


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


@pytest.fixture(scope="session")
def site(tmp_path_factory, pytestconfig):
    """The first worker to make the folder builds the site, and any other waits for it."""
    own = tmp_path_factory.getbasetemp()
    folder = (own.parent if hasattr(pytestconfig, "workerinput") else own) / "web"
    out, log, built, ended = (folder / name for name in ("ο ιστότοπος", "log", "built", "ended"))
    try:
        folder.mkdir()
    except FileExistsError:
        deadline = time.monotonic() + 600
        while not ended.exists():
            assert time.monotonic() < deadline, "another worker did not finish the site"
            time.sleep(0.2)
    else:
        try:
            command = [sys.executable, "-m", "coursekit", "site", "--out", out]
            with log.open("wb") as file:
                if subprocess.run(command, stdout=file, stderr=file).returncode == 0:
                    built.touch()
        finally:
            ended.touch()
    assert built.exists(), log.read_text(encoding="utf-8", errors="replace")
    return out.resolve()


@pytest.fixture(scope="session")
def pages(site):
    return {path: Page(path) for path in site.rglob("*.html") if "_static" not in path.parts}


@pytest.fixture(scope="module")
def browser(program):
    """One for each module, since two Playwrights cannot be open in one process."""
    chromium = program("chromium", "chromium-browser", "google-chrome")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium)
        yield browser
        browser.close()


@pytest.fixture(scope="session")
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
    tab, faults = browser.new_page(viewport={"width": 1400, "height": 900}), []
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


@pytest.fixture
def visit(tab, site):
    """Open an address, or a page of the site from its folder, and wait for its formulas."""

    def go(address):
        tab.goto(address if "://" in str(address) else (site / address).as_uri())
        tab.evaluate("window.MathJax?.startup?.promise.then(() => null)")

    return go
