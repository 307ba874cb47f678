"""Laying out what Sphinx reads: the notebooks, the manual, and the pages made for the site."""

import json
import re
import shutil
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from coursekit.authoring import _pages
from coursekit.authoring._navigation import markdown_table
from coursekit.authoring._site import _formulas, _getting, _reference, _translated
from coursekit.authoring._site._colab import Colab
from coursekit.authoring._site._names import AIDS, FIRST_STEPS, KINDS, language_of, twin
from coursekit.authoring._source import write_if_changed
from coursekit.i18n import gettext as _
from coursekit.i18n import languages

_LINK = re.compile(r"\]\((?!\w+:|#)([^)#\s]+)(#[^)]*)?\)")
_SOLUTION_MARK = re.compile(r"^ *### (BEGIN|END) SOLUTION\n?", re.MULTILINE)


@dataclass
class Contents:
    """What has been laid out, by page name."""

    titles: dict[str, str] = field(default_factory=dict)
    alts: dict[str, list[str]] = field(default_factory=dict)  # of a notebook's pictures, in order
    manual: list[str] = field(default_factory=list)

    def notebooks(self, kind: str, language: str) -> list[str]:
        return sorted(page for page in self.titles if page.startswith(f"{kind}/{language}/"))


def lay_out(root: Path, folder: Path, colab: Colab | None) -> Contents:
    contents = Contents()
    for kind in KINDS:
        for path in sorted(root.glob(f"{kind}/*/*.ipynb")):
            if path.parent.name in languages():
                _notebook(root, path, folder, contents)
    for page, text in [*_manual(root), *_made(root, contents)]:
        contents.titles[page] = _title(text)
        text = _getting.fill(_relink(text, page, root, folder), page, colab)
        write_if_changed(folder / f"{page}.md", text)
    for page, text in _reference.pages():
        contents.titles[page] = text.partition("\n")[0]
        write_if_changed(folder / f"{page}.rst", text)
    # The README lists the manual in the order in which to read it.
    listed = re.findall(r"\((docs/[\w-]+)\.md", (root / "README.md").read_text(encoding="utf-8"))
    found = [twin(page, "en") for page in contents.titles if page.startswith("docs/")]
    contents.manual = [page for page in dict.fromkeys([*listed, *found]) if page in found]
    return contents


def _title(text: str) -> str:
    return next(line[2:].strip() for line in text.splitlines() if line.startswith("# "))


def _notebook(root: Path, path: Path, folder: Path, contents: Contents) -> None:
    page = path.relative_to(root).with_suffix("").as_posix()
    notebook = json.loads(path.read_bytes())
    cells = notebook["cells"]
    del cells[0]  # its links are in the site's own header
    for cell in cells:
        cell["source"] = "".join(cell["source"])
        if cell["cell_type"] == "markdown":
            cell["source"] = _relink(cell["source"], page, root, folder)
        else:
            cell["source"] = _SOLUTION_MARK.sub("", cell["source"]).rstrip()
    title = _title(cells[0]["source"])
    solved = f" ({_('with solutions', language_of(page))})" * page.startswith("solutions/")
    cells[0]["source"] = cells[0]["source"].replace(title, title + solved, 1)
    contents.titles[page] = title + solved
    contents.alts[page] = [
        output["metadata"].get("image/png", {}).get("alt", "")
        for cell in cells
        for output in cell.get("outputs", ())
        if "image/png" in output.get("data", ())
    ]
    notebook["metadata"]["language_info"]["pygments_lexer"] = "python"
    write_if_changed(folder / f"{page}.ipynb", json.dumps(notebook))


def _relink(text: str, page: str, root: Path, folder: Path) -> str:
    """The README becomes the home page, and a file that is not a page becomes a download."""

    def relinked(link: re.Match[str]) -> str:
        target = ((root / page).parent / link[1]).resolve()
        if target == root / "README.md":
            home = link[1].replace("README", twin("index", language_of(page)))
            return f"]({home}{(link[2] or '') if language_of(page) == 'en' else ''})"
        is_page = target.suffix == ".ipynb" or (target.suffix, target.parent.name) == (
            ".md",
            "docs",
        )
        if is_page or not target.is_file() or not target.is_relative_to(root):
            return link[0]
        copy = folder / target.relative_to(root)
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(target, copy)
        return link[0] if target.suffix in {".png", ".svg", ".jpg"} else f"](path:{link[1]})"

    return _LINK.sub(relinked, text)


def _manual(root: Path) -> Iterator[tuple[str, str]]:
    filled = dict(_pages.pages(root))
    for path in sorted(root.glob("docs/*.md")):
        yield f"docs/{path.stem}", filled.get(path) or path.read_text(encoding="utf-8")
    yield from _translated.pages()


def _made(root: Path, contents: Contents) -> Iterator[tuple[str, str]]:
    for language in languages():
        yield twin("index", language), _home(root, contents, language)
        lessons = {
            page: contents.titles[page] for page in contents.notebooks("notebooks", language)
        }
        yield twin("formulas", language), _formulas.sheet(lessons, language)


def _home(root: Path, contents: Contents, language: str) -> str:
    def link(page: str, label: str) -> str:
        return f"[{label}]({page}.{'rst' if page.startswith('reference/') else 'md'})"

    sheets = {"exercises": _("Exercises", language), "solutions": _("Solutions", language)}
    rows = []
    for lesson in contents.notebooks("notebooks", language):
        row = {lesson: contents.titles[lesson]}
        row |= {lesson.replace("notebooks", kind, 1): label for kind, label in sheets.items()}
        rows.append([f"[{row[page]}]({page}.ipynb)" * (page in contents.titles) for page in row])
    readme = (root / "README.md").read_text(encoding="utf-8")
    sources = re.findall(r"(?m)^\d\. .*(?:\n   .*)*", readme.partition("## Sources")[2])
    parts = [
        "# " + _("Spacecraft thermal control and link budgets", language),
        _(
            "An open course for master's students in engineering or physics. You derive each "
            "result, write it in a few lines of Python, and then solve exercises whose checks name "
            "your mistake.",
            language,
        ),
        _(
            "Lessons 01 to 05 build the laws of thermal radiation, 06 and 07 apply them to a "
            "satellite in orbit, and 08 is the radio link. Lessons 09 to 13 go on to the smaller "
            "heat loads, radiators and heaters, thermal networks, solar panels, and attitude "
            "estimation.",
            language,
        ),
        " · ".join(link(page, _(label, language)) for page, label in AIDS.items()),
        "## " + _("Lessons", language),
        markdown_table([_("Lesson", language), *sheets.values()], rows),
        "## " + _("Running the notebooks", language),
        _(
            "These pages show the notebooks already run, with still pictures in place of the "
            "sliders. To move the sliders and have your answers checked, download the course, "
            "unpack it, and run the command below in its folder, with Python 3.11 to 3.15.",
            language,
        ),
        _getting.DOWNLOAD,
        f"```text\npython run.py lab --lang {language}\n```",
        link(
            FIRST_STEPS,
            _("Step by step, for Windows, macOS, Linux, VS Code and Colab", language),
        ),
        *(re.findall(r"(?m)^!\[.*", readme) if language == "en" else ()),  # it shows English
        "## " + _("For instructors", language),
        _(
            "One command gives each student a sheet with numbers of their own, and another marks "
            "the zip from Moodle, Canvas or Open eClass. See the [schedule and the "
            "commands](docs/instructors.md), and [what the results were checked "
            "against](docs/validation.md).",
            language,
        ),
        "" if language == "en" else '<div id="sources"></div>',  # Sphinx makes no id of Greek
        "## " + _("Sources", language),
        _(
            "The course is an independent companion to five texts, and takes their facts and "
            "figures but not their words.",
            language,
        ),
        _translated.sources(language) or "\n".join(sources),
    ]
    return "\n\n".join(parts) + "\n"
