"""The course as a student meets it, on two days: real JupyterLab in a real browser."""

import csv
import json
import subprocess
import sys
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect, sync_playwright

from coursekit._jupyter.stills import WIDGET_VIEW

PATIENCE = 120_000  # ms
FOLDER = "το μάθημά μου"
NOTEBOOK = "jupyterapp.shell.currentWidget"


class Lab:
    """What a student does in JupyterLab. Cells are found by a piece of their source."""

    def __init__(self, page):
        self.page = page

    def wait_for(self, title):
        self.page.wait_for_function(
            f"""title => window.{NOTEBOOK.replace(".", "?.")}?.content?.widgets?.some(
                cell => cell.model.sharedModel.getSource().startsWith("# " + title))""",
            arg=title,
        )
        self.page.evaluate(f"{NOTEBOOK}.sessionContext.ready")

    def command(self, name, **arguments):
        script = "([name, arguments]) => jupyterapp.commands.execute(name, arguments).then(Boolean)"
        return self.page.evaluate(script, [name, arguments])

    def open(self, path, title):
        self.command("docmanager:open", path=path)
        self.wait_for(title)

    def cell(self, text):
        """Select a cell and scroll to it, since JupyterLab draws only the cells in view."""
        panel = self.page.evaluate(
            f"""async text => {{
                const notebook = {NOTEBOOK}.content;
                const holds = cell => cell.model.sharedModel.getSource().includes(text);
                notebook.deselectAll();
                notebook.activeCellIndex = notebook.widgets.findIndex(holds);
                await notebook.scrollToItem(notebook.activeCellIndex, "start");
                return {NOTEBOOK}.id;
            }}""",
            text,
        )
        return self.page.locator(f"#{panel} .jp-Cell.jp-mod-active")

    def output(self, text):
        return self.cell(text).locator(".jp-OutputArea")

    def run(self, text):
        output = self.output(text)
        self.command("notebook:run-cell")
        return output

    def run_all(self):
        assert self.command("notebook:run-all-cells")

    def retype(self, text, new):
        self.cell(text).locator(".cm-content").click()
        self.page.keyboard.press("ControlOrMeta+a")
        self.page.keyboard.insert_text(new)

    def save(self):
        self.page.evaluate(f"{NOTEBOOK}.context.save()")


@pytest.fixture
def day(program, serve, tmp_path):
    """Start `coursekit lab --lang el` and a browser with a low page; shut both down afterwards."""
    chromium = program("chromium", "chromium-browser", "google-chrome")
    command = (sys.executable, "-m", "coursekit", "lab", "--lang", "el", "--dir", FOLDER)
    expect.set_options(timeout=PATIENCE)

    @contextmanager
    def start():
        with serve(*command, "--expose-app-in-browser", cwd=tmp_path) as address:
            page = browser.new_page(viewport={"width": 1300, "height": 650})
            page.set_default_timeout(PATIENCE)
            page.goto(f"{address}/?token=test")
            lab = Lab(page)
            lab.wait_for("00 ·")
            yield lab
            page.close()

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium)
        yield start
        browser.close()


def type_beside(slider, text):
    slider.locator(".widget-readout").click()
    slider.page.keyboard.press("ControlOrMeta+a")
    slider.page.keyboard.type(text)
    slider.page.keyboard.press("Enter")


def use_the_sliders(lab, explorer):
    picture = explorer.locator("img.widget-image")
    expect(picture).to_have_js_property("naturalWidth", 1000)
    address, before = picture.get_attribute("src"), picture.screenshot()
    slider = explorer.locator(".widget-slider", has_text="Ικανότητα εκπομπής")
    type_beside(slider, "0,3")
    expect(slider.locator(".widget-readout")).to_have_text("0.30")
    expect(picture).not_to_have_attribute("src", address)
    expect(picture).to_have_js_property("complete", True)
    assert picture.screenshot() != before
    for nonsense in ("0,0,5", "5 %", "1,000"):
        type_beside(slider, nonsense)
        expect(slider.locator(".widget-readout")).to_have_text("0.30")
    slider.locator(".noUi-base").click()
    expect(slider.locator(".widget-readout")).not_to_have_text("0.30")


def expect_a_still_picture(explorer):
    expect(explorer.locator(".jp-RenderedImage img")).to_be_visible()
    expect(explorer.locator(".widget-slider")).to_have_count(0)
    expect(explorer).not_to_contain_text("model not found")


def test_a_lesson_and_a_sheet_are_as_they_were_left_on_the_second_day(day, tmp_path):
    with day() as lab:
        lab.cell("06_sputnik.ipynb").locator("a[href*='06_sputnik']").first.click()
        lab.wait_for("06 · Πόσο ζεσταίνεται")
        expect_a_still_picture(lab.output("coating_explorer"))
        lab.run_all()
        expect(lab.output("T_hot =")).to_contain_text("T = 411 K = 138 °C")
        lab.save()
        use_the_sliders(lab, lab.output("coating_explorer"))

        lab.cell("../../exercises/").locator("a[href*='exercises']").click()
        lab.wait_for("06 · Ασκήσεις")
        lab.retype("night_heater = ...", "night_heater = 3,14")
        lab.run_all()
        expect(lab.output('check("night"')).to_contain_text("γράψτε 3.14 και όχι 3,14")
        hints = lab.cell("Υπόδειξη 1")
        expect(hints.locator("p").first).to_be_hidden()
        hints.locator("summary", has_text="κάντε κλικ για να ανοίξει").first.click()
        expect(hints.locator("p").first).to_be_visible()
        expect(lab.run('check("balloon"')).to_contain_text("balloon_power")
        expect(lab.cell("Υπόδειξη 1").locator("p").nth(1)).to_be_hidden()
        lab.save()

    saved = (tmp_path / FOLDER / "notebooks/el/06_sputnik.ipynb").read_text(encoding="utf-8")
    assert WIDGET_VIEW not in saved and saved.count("<Explorer>") == 3
    # Another program, or an earlier release, leaves the widgets in the file.
    view = json.dumps({WIDGET_VIEW: {"model_id": "gone", "version_major": 2}})[1:-1]
    older = saved.replace('"image/png": "', f'{view}, "image/png": "')

    with day() as lab:
        lab.open("notebooks/el/06_sputnik.ipynb", "06 · Πόσο ζεσταίνεται")
        for name in ("coating_explorer", "orbit_explorer", "mass_explorer"):
            expect_a_still_picture(lab.output(name))
        use_the_sliders(lab, lab.run("coating_explorer"))

        (tmp_path / FOLDER / "older.ipynb").write_text(older, encoding="utf-8")
        opened = lab.page.request.get(lab.page.url.split("/lab")[0] + "/api/contents/older.ipynb")
        outputs = [x for cell in opened.json()["content"]["cells"] for x in cell.get("outputs", ())]
        explorers = [x["data"] for x in outputs if "<Explorer>" in x.get("data", {}).values()]
        assert [sorted(data) for data in explorers] == [["image/png", "text/plain"]] * 3

        lab.open("exercises/el/06_sputnik.ipynb", "06 · Ασκήσεις")
        expect(lab.cell("night_heater = 3,14")).to_contain_text("3,14")
        expect(lab.run("sheet.summary()")).to_contain_text("Διαλέξτε Run → Run All Cells")
        lab.run("sheet = Sheet(")
        expect(lab.run("sheet.summary()")).to_contain_text("Για να δείτε όλες τις μονάδες σας")


def test_an_assigned_sheet_is_uploaded_solved_and_graded(day, tmp_path):
    def coursekit(words):
        command = [sys.executable, "-m", "coursekit", *words.split()]
        subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)

    def table(path):
        with (tmp_path / path).open(encoding="utf-8-sig") as file:
            return list(csv.DictReader(file))

    (tmp_path / "list.csv").write_text("id\n001\n002\n", encoding="utf-8")
    coursekit("assign --roster list.csv --sets 06 --lang el --out week3")
    (sheet,) = (tmp_path / "week3/class/el").glob("*.ipynb")
    right = {(x["id"], x["answer"]): x["value"] for x in table("week3/answers.csv")}

    with day() as lab:
        with lab.page.expect_file_chooser() as chooser:
            lab.page.locator("[data-jp-item-name='uploader'] > *").first.click()
        chooser.value.set_files(sheet)
        lab.page.locator(".jp-DirListing-item", has_text=sheet.name).dblclick()
        lab.wait_for("week3")
        expect(lab.run('sheet.given("night")')).to_contain_text("Διαλέξτε Run → Run All Cells")
        expect(lab.run("STUDENT_ID =")).to_contain_text("γράψτε τον αριθμό μητρώου σας")
        lab.cell("STUDENT_ID =").locator(".cm-line").first.click(position={"x": 2, "y": 5})
        for _ in 'STUDENT_ID = "':
            lab.page.keyboard.press("ArrowRight")
        lab.page.keyboard.type("002")
        lab.retype("night_heater = ...", f"night_heater = {right['002', 'night_heater']}")
        lab.run_all()
        expect(lab.output("sheet.summary()")).to_contain_text("Μονάδες: 2 από 19")
        lab.save()

        lab.open("notebooks/el/10_thermal_design.ipynb", "10 ·")
        tallest = lab.run("eclipse_fraction=shadow)").locator(".coursekit-explorer")
        expect(tallest.locator("img.widget-image")).to_have_js_property("naturalWidth", 1000)
        room = lab.page.evaluate(f"{NOTEBOOK}.content.node.clientHeight")
        assert room - 40 < tallest.bounding_box()["height"] <= room

    (tmp_path / "in").mkdir()
    next((tmp_path / FOLDER).rglob(sheet.name)).rename(tmp_path / "in" / sheet.name)
    coursekit("grade week3 in --out marks")
    assert {x["id"]: x["total"] for x in table("marks/grades.csv")} == {"001": "0", "002": "2"}
