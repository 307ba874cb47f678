"""Notebooks that come out the same, byte for byte, whenever they are built."""

import re
import tempfile
from collections.abc import Iterable, Iterator
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, CellTimeoutError
from nbformat import NotebookNode, v4

import coursekit
from coursekit._jupyter.stills import keep_stills
from coursekit.authoring import _catalogues, _code
from coursekit.authoring._source import Code, Prose, SourceError, digest, excerpt
from coursekit.authoring._typography import bind_units
from coursekit.i18n import gettext
from coursekit.practice._cells import FOLD

_PACKAGE = Path(coursekit.__file__).parent
_FORMAT = 1


def cell(source: Code | Prose, language: str) -> NotebookNode:
    if isinstance(source, Code):
        return v4.new_code_cell(_code.translate(source.text, language))
    return v4.new_markdown_cell(bind_units(source.texts[language]).replace("<details>", FOLD))


def assemble(name: str, cells: list[NotebookNode], language: str) -> NotebookNode:
    """A notebook that has not run yet."""
    for index, item in enumerate(cells):
        item.id = f"cell-{index:02}"
    code = "\n".join(item.source for item in cells if item.cell_type == "code")
    figures = _fingerprint(figure_modules(code), language)
    metadata = {
        "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
        "language_info": {"name": "python"},
        "coursekit": {"format": _FORMAT, "name": name, "language": language, "figures": figures},
    }
    return v4.new_notebook(cells=cells, metadata=metadata)


def figure_modules(code: str) -> set[Path]:
    """The files of ``coursekit.figures`` that some code imports, directly or not."""
    found: set[Path] = set()
    pending = [code]
    while pending:
        imports = re.findall(r"from coursekit\.figures(?:\.| import )(\w+)", pending.pop())
        for path in {_PACKAGE / "figures" / f"{name}.py" for name in imports} - found:
            if path.stem.islower() and path.exists():
                found.add(path)
                pending.append(path.read_text(encoding="utf-8"))
    return found


def _fingerprint(modules: Iterable[Path], language: str) -> str:
    """What the pictures depend on beyond the numbers: nbval does not look at pictures."""
    parts = []
    for path in sorted(modules, key=lambda path: path.name):
        parts.append(path.read_text(encoding="utf-8"))
        parts += [gettext(message, language) for message in _catalogues.messages(path)]
    return digest("\n".join(parts))[:12]


def execute(notebook: NotebookNode) -> None:
    """Run a notebook, and keep of its outputs what a reader without a kernel can use."""
    metadata = nbformat.from_dict(notebook.metadata)
    with tempfile.TemporaryDirectory() as folder:
        client = NotebookClient(
            notebook,
            timeout=120,
            record_timing=False,
            store_widget_state=False,
            coalesce_streams=True,
            extra_arguments=["--IPKernelApp.log_level=ERROR"],
            resources={"metadata": {"path": folder}},
        )
        try:
            client.execute()
        except (CellExecutionError, CellTimeoutError) as error:
            raise SourceError(re.sub(r"\x1b\[[\d;]*m", "", str(error))) from error
    notebook.metadata = metadata
    for item in notebook.cells:
        for output in item.get("outputs", ()):
            if output.get("name") == "stderr":
                raise SourceError(f"{excerpt(item.source)} wrote to stderr: {output.text}")
    keep_stills(notebook)


def evidence(notebook: NotebookNode) -> Iterator[str]:
    """The code of a notebook, and the text that it printed or displayed."""
    for item in notebook.cells:
        if item.cell_type == "code":
            yield item.source
            for output in item.outputs:
                data = output.get("data", {})
                yield output.get("text") or data.get("text/plain", "")


def is_built(path: Path, notebook: NotebookNode, *, executed: bool = True) -> bool:
    """Whether a file holds this notebook. Whether its outputs are right is for nbval to say."""
    try:
        stored = nbformat.read(path, as_version=4)
    except (OSError, ValueError, nbformat.ValidationError):
        return False

    def inputs(document: NotebookNode) -> list[object]:
        cells = [(item.id, item.cell_type, item.source, item.metadata) for item in document.cells]
        return [document.metadata, *cells]

    code = [item for item in stored.cells if item.cell_type == "code"]
    return inputs(stored) == inputs(notebook) and all(
        bool(item.execution_count) == executed for item in code
    )
