"""What a submitted notebook holds, and which sheet it is."""

import base64
import json
import re
import zlib
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from coursekit.classroom._assignment import Assignment, Paper
from coursekit.classroom._handout import work_cells
from coursekit.i18n import N_, languages
from coursekit.practice import _cells

NOT_A_NOTEBOOK = N_("The file is not a notebook. Hand in the .ipynb file itself.")
_DAMAGED = N_("The notebook is cut short or damaged, and cannot be read.")
_MOST_CELLS, _MOST_CODE = 2000, 2_000_000
_PRACTICE = re.compile(
    r"""^sheet *= *Sheet\(\s*["']?(\d{1,2})[^,)]*"""
    r"""(?:,\s*seed *= *["']?([^"')\n]{1,100}))?""",
    re.MULTILINE,
)


class UnreadableError(Exception):
    """A file cannot be graded. The argument is the reason, in English, marked for translation."""


@dataclass(frozen=True)
class Notebook:
    code: list[str]
    shown: list[list[str]]  # for each code cell, the text of each output that it displayed
    marks: dict[str, Any]  # the metadata that `assign` wrote, if it is still there

    @property
    def ids(self) -> list[str]:
        """Whose sheet it says it is, in its code and in its metadata."""
        pattern = r"""^STUDENT_ID *= *("(?:[^"\\\n]|\\.){0,200}"|'[^'\n]{0,200}'|\d{1,200})"""
        ids = []
        for literal in re.findall(pattern, "\n".join(self.code), re.MULTILINE):
            with suppress(ValueError):
                ids.append(json.loads(literal) if literal[0] == '"' else literal.strip("'"))
        ids.append(self.marks.get("student"))
        return [text for text in dict.fromkeys(map(_text, ids)) if text.strip()]

    @property
    def language(self) -> str:
        named = _text(self.marks.get("language"))
        return named if named in languages() else ""

    @property
    def practice(self) -> tuple[str, str] | None:
        """The lesson and the seed, if this is a practice sheet."""
        match = _PRACTICE.search("\n".join(self.code))
        return (match[1].zfill(2), _text(match[2] or "0").strip()) if match else None

    def is_blank(self, paper: Paper) -> bool:
        """Whether it has no code but what was handed out."""
        handed_out = ["sheet.summary()"]
        for task in paper.tasks:
            handed_out += [
                _cells.given(task.exercise, task.key),
                _cells.check(task.exercise, task.key),
            ]
            handed_out += [cell["source"] for cell in work_cells(task, self.language or "en")]
        own = [cell for cell in self.code if "TICKET" not in cell]
        return _lines(own) <= _lines(handed_out)

    def paper_of(self, assignment: Assignment) -> Paper | None:
        """Which of the assignment's sheets this is; None for any other notebook."""
        text, papers = "\n".join(self.code), {paper.name: paper for paper in assignment.papers}
        for salt, name in (_ticket(text), (self.marks.get("assignment"), self.marks.get("set"))):
            if salt:
                return papers.get(_text(name)) if salt == assignment.salt else None
        if self.practice:
            return None
        # Work that was typed into a new notebook is known by its answers' names.
        words = set(re.findall(r"\w+", text))
        shared = {
            name: sum(len(words & task.exercise.variables.keys()) for task in paper.tasks)
            for name, paper in papers.items()
        }
        best = max(shared, key=shared.__getitem__)
        return papers[best] if shared[best] else None


def _lines(cells: list[str]) -> set[str]:
    return {line.partition("#")[0].strip() for cell in cells for line in cell.split("\n")} | {""}


def _text(value: object) -> str:
    """Text that can be written to any file; JSON allows halves of surrogate pairs."""
    return value[:200].encode(errors="replace").decode() if isinstance(value, str) else ""


def _ticket(code: str) -> tuple[str, str]:
    """The salt and the set at the head of a ticket."""
    if match := re.search(r'^TICKET = "([\w+/]{80,2000})', code, re.MULTILINE | re.ASCII):
        with suppress(ValueError, zlib.error):
            packed = base64.b64decode(match[1][: len(match[1]) // 4 * 4] + "==")
            head = zlib.decompressobj().decompress(packed, 1000).decode()
            if found := re.search(r'"salt":"(\w+)","set":("[^"]+")', head):
                return found[1], json.loads(found[2])
    return "", ""


def read_notebook(content: bytes, path: str) -> Notebook:
    """A notebook is known by its content, since browsers and LMSs rename files."""
    is_meant = path.lower().endswith(".ipynb") and not content.lstrip().startswith((b"%PDF", b"<"))
    if is_meant and not content.strip():
        raise UnreadableError(N_("The file is empty. Save the notebook, and hand it in again."))
    try:
        document = json.loads(content)
        cells = [cell for cell in _all_cells(document) if cell["cell_type"] == "code"]
        code = ["".join(cell["source"] if "source" in cell else cell["input"]) for cell in cells]
        marks = dict(document.get("metadata") or {}).get("coursekit")
    except (ValueError, LookupError, TypeError, RecursionError):
        raise UnreadableError(_DAMAGED if is_meant else NOT_A_NOTEBOOK) from None
    if len(code) > _MOST_CELLS or sum(map(len, code)) > _MOST_CODE:
        raise UnreadableError(N_("The notebook has over 2000 cells or over 2 MB of code."))
    return Notebook(code, list(map(_shown, cells)), marks if isinstance(marks, dict) else {})


def _all_cells(document: dict[str, Any]) -> list[dict[str, Any]]:
    if "worksheets" in document:  # nbformat 3, which JupyterLab still opens
        return [cell for sheet in document["worksheets"] for cell in sheet["cells"]]
    return document["cells"]


def _shown(cell: dict[str, Any]) -> list[str]:
    with suppress(LookupError, TypeError, AttributeError):
        displayed = [x for x in cell["outputs"] if x["output_type"] == "display_data"]
        return ["".join(output["data"].get("text/plain", "")) for output in displayed]
    return []
