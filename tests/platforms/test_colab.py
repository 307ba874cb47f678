"""Colab, imitated by its Python and its packages' versions. The site is served on loopback.

Colab's own page cannot be had, so the sliders are tried in the classic notebook that it installs.
"""

import json
import sys
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread

import pytest
from playwright.sync_api import expect, sync_playwright

# From pip-freeze.txt in github.com/googlecolab/backend-info, for Python 3.13, October 2026.
COLAB = """
babel==2.18.0 ipykernel==6.17.1 ipython==7.34.0 ipywidgets==7.7.1 jupyter_client==7.4.9
jupyter_core==5.9.1 jupyter_server==2.20.0 jupyterlab_widgets==3.0.17 matplotlib==3.10.0
nbclient==0.10.4 nbconvert==7.17.2 nbformat==5.11.1 notebook==6.5.7 numpy==2.1.3 openpyxl==3.1.5
pillow==11.3.0 psutil==5.9.5 pyzmq==27.0.2 rich==13.9.4 scipy==1.16.3 setuptools==80.10.2
sympy==1.14.0 tornado==6.6 traitlets==5.7.1 typer==0.27.3 widgetsnbextension==3.6.10
"""
RUN_ALL = "import sys, nbclient, nbformat; nbclient.execute(nbformat.read(sys.argv[1], 4))"


@contextmanager
def served(folder):
    handler = partial(SimpleHTTPRequestHandler, directory=folder)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


@pytest.fixture(scope="module")
def site(call, tmp_path_factory):
    web = tmp_path_factory.mktemp("web")
    with served(web) as address:
        out = web / "το μάθημα"
        call(
            sys.executable,
            "-m",
            "coursekit",
            "site",
            "--out",
            out,
            "--url",
            f"{address}/{out.name}",
        )
        yield out


@pytest.fixture(scope="module")
def python(python_of, call, tmp_path_factory):
    folder = tmp_path_factory.mktemp("colab")
    call(python_of("3.13"), "-m", "venv", folder)
    python = folder / "bin/python"
    call(sys.executable, "-m", "uv", "pip", "install", "--python", python, *COLAB.split())
    return python


@pytest.fixture(scope="module")
def colabs_own(python, call):
    return set(call(python, "-m", "pip", "freeze").split())


def test_even_a_plain_install_would_replace_nothing(site, python, colabs_own, call):
    (wheel,) = site.glob("colab/*.whl")
    plan = json.loads(call(python, "-m", "pip", "install", "-q", "--dry-run", "--report=-", wheel))
    added = {item["metadata"]["name"].lower().replace("_", "-") for item in plan["install"]}
    present = {line.partition("==")[0].lower().replace("_", "-") for line in colabs_own}
    assert "coursekit" in added and not added & present


def test_a_notebook_installs_the_course_and_has_live_sliders(
    site, python, colabs_own, call, serve, program
):
    notebook = (
        python,
        "-m",
        "notebook",
        "--NotebookApp.token=test",
        "--NotebookApp.port_retries=0",
    )
    with (
        serve(*notebook, cwd=site / "colab") as address,
        sync_playwright() as playwright,
    ):
        browser = playwright.chromium.launch(executable_path=program("chromium"))
        page = browser.new_page()
        with page.expect_websocket(timeout=120_000) as socket:
            page.goto(f"{address}/notebooks/notebooks/el/06_sputnik.ipynb?token=test")
        # This page drops any widget that is shown before it has asked the kernel for earlier ones.
        socket.value.wait_for_event(
            "framereceived", lambda frame: "comm_info_reply" in str(frame), timeout=120_000
        )
        page.evaluate("Jupyter.notebook.execute_all_cells()")
        explorers = page.locator(".coursekit-explorer")
        expect(explorers).to_have_count(3, timeout=300_000)
        picture = explorers.first.locator("img.widget-image")
        expect(picture).to_have_js_property("naturalWidth", 1000, timeout=60_000)
        before = picture.get_attribute("src")
        number = explorers.first.locator(".widget-readout").nth(1)
        number.click()
        page.keyboard.press("ControlOrMeta+a")
        page.keyboard.type("0,3")
        page.keyboard.press("Enter")
        expect(number).to_have_text("0.30")
        expect(picture).not_to_have_attribute("src", before, timeout=60_000)
        expect(page.locator(".output_error, .output_stderr")).to_have_count(0)
        browser.close()
    now = set(call(python, "-m", "pip", "freeze").split())
    added = {line.partition("==")[0] for line in now - colabs_own}
    assert colabs_own < now and added == {"coursekit", "fluids", "ht", "pymsis", "sgp4"}


def test_every_lesson_and_a_solved_sheet_run(site, python, call, tmp_path):
    paths = [
        *site.glob("colab/notebooks/en/*.ipynb"),
        site / "colab/solutions/el/11_thermal_networks.ipynb",
    ]
    assert len(paths) > 14
    for path in paths:
        call(python, "-c", RUN_ALL, path, cwd=tmp_path)
