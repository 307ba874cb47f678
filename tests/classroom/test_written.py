"""Written answers, from the sheet to the page on which they are marked, in a real browser."""

from playwright.sync_api import sync_playwright

HEATER = "idle_box.emissivity * MODERN.sigma * idle_box.area * (idle_box.celsius + 273.15)**4"
HOSTILE = "Μεγαλύτερη <script>document.title = 1</script>\nεπιφάνεια."


def test_they_are_marked_on_one_page_and_are_not_final_until_then(
    assign, command, answer, sheet_of, pack, rows, root, program, tmp_path
):
    week, marks = tmp_path / "week", tmp_path / "marks"
    assign(week, "id,language\n001,el\n002,en\n003,en", f"{root / 'examples/heater.py'}.idle_box")
    assert (week / "sets/heater.svg").exists()
    solved = {"idle_heater = ...": f"idle_heater = {HEATER} - idle_box.idle"}
    files = {"003.ipynb": answer(sheet_of(week, "003"), solved)}
    for student in ("001", "002"):
        written = {'idle_reason = r"""': f'idle_reason = r"""{HOSTILE}"""'}
        files[f"{student}.ipynb"] = answer(sheet_of(week, student), solved | written)
    said = command("grade", week, pack(tmp_path / "all.zip", files), "--out", marks)
    assert "written answer to mark: 2" in said
    assert "written answer to mark" in rows(marks / "grades.csv")["001"]["status"]
    assert list(rows(marks / "import/moodle.csv")) == ["003"]
    command("total", marks, "--out", tmp_path / "term")
    assert list(rows(tmp_path / "term/import/moodle.csv")) == ["003"]

    def mark(page, student, points, comment):
        page.goto((marks / "written.html").as_uri())
        page.locator(f"[data-student='{student}'] input").first.fill(points)
        page.locator(f"[data-student='{student}'] input").last.fill(comment)
        page.reload()  # what was typed is still there
        with page.expect_download() as download:
            page.get_by_role("button").first.click()
        download.value.save_as(marks / download.value.suggested_filename)
        return command("grade", week, "--out", marks, "--update")

    with sync_playwright() as playwright:
        chromium = program("chromium", "chromium-browser", "google-chrome")
        page = playwright.chromium.launch(executable_path=chromium).new_page()
        assert "001: 1.5 → 2.5" in mark(page, "001", "2,5", '=Καλά, αλλά "σύντομα"')
        assert page.locator("td blockquote").first.inner_text() == HOSTILE
        assert "must supply all of the increase" in page.inner_text("body")
        assert "changed: 1.\n  002: 1.5 → 3" in mark(page, "002", "3", "")

    imported = rows(marks / "import/moodle.csv")
    assert [row["week"] for row in imported.values()] == ["2.5", "3", "1.5"]
    assert ' =Καλά, αλλά "σύντομα"' in imported["001"]["feedback"]
    (marks / "adjustments.csv").write_text("id,exercise,points\n1,idle_box,3", encoding="utf-8")
    assert "001: 2.5 → 3" in command("grade", week, "--out", marks, "--update")
