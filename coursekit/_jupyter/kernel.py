"""The kernel's extension, for a student who reopens a notebook and begins in its middle.

An explorer's cell first runs the saved cells above it, if it needs them. Any other cell is left to
fail, since it may rest on answers that are not saved yet, and a line then says what to run.
"""

import builtins
import json
import os
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from symtable import Symbol, symtable
from typing import Any

from IPython.utils.capture import capture_output

from coursekit._jupyter.stills import is_explorer
from coursekit.i18n import gettext as _


@dataclass(frozen=True)
class _Cell:
    id: str
    source: str
    has_explorer: bool

    def is_asked_for(self, request: Any) -> bool:
        return bool(self.id == request.cell_id or self.source == request.raw_cell)


def load_ipython_extension(shell: Any) -> None:
    guide = _Guide(shell)
    shell.events.register("pre_run_cell", guide.before)
    shell.events.register("post_run_cell", guide.after)


class _Guide:
    def __init__(self, shell: Any) -> None:
        self._shell = shell
        self._done: set[str] = set()  # the ids and the sources of the cells that have run

    def before(self, request: Any) -> None:
        language, cells = self._saved()
        for place, cell in enumerate(cells):
            if cell.has_explorer and cell.is_asked_for(request):
                if self._lacks_a_name(request.raw_cell):
                    self._catch_up(self._waiting(cells[:place]), language)
                return

    def after(self, result: Any) -> None:
        if result is None or result.info is None:
            return
        if result.success:
            self._done |= {result.info.cell_id, result.info.raw_cell}
        elif isinstance(result.error_in_exec, NameError):
            self._advise(result.error_in_exec.name, result.info)

    def _catch_up(self, cells: list[_Cell], language: str) -> None:
        if cells:
            print(_("This figure needs the cells above, so they are run first.", language))
        for cell in cells:
            with capture_output():
                result = self._shell.run_cell(cell.source, silent=True)
            if not result.success:
                return
            self._done |= {cell.id, cell.source}

    def _advise(self, name: str | None, request: Any) -> None:
        language, cells = self._saved()
        others = [cell for cell in self._waiting(cells) if not cell.is_asked_for(request)]
        if any(name in self._defined(cell.source) for cell in others):
            message = _(
                "{name} comes from another cell, which has not run since Python started. "
                "Choose Run → Run All Cells.",
                language,
            )
            print(message.format(name=name))

    def _waiting(self, cells: list[_Cell]) -> list[_Cell]:
        return [cell for cell in cells if not self._done & {cell.id, cell.source}]

    def _saved(self) -> tuple[str, list[_Cell]]:
        """The language and the code of this kernel's notebook, if it is one of the course's."""
        # VS Code and Jupyter's server each have their own way to name it.
        path = self._shell.user_ns.get("__vsc_ipynb_file__") or os.environ.get("JPY_SESSION_NAME")
        with suppress(OSError, ValueError, LookupError, TypeError, AttributeError):
            notebook = json.loads(Path(path or "").read_bytes())
            language = notebook["metadata"]["coursekit"]["language"]
            return language, [
                _Cell(cell["id"], "".join(cell["source"]), any(map(is_explorer, cell["outputs"])))
                for cell in notebook["cells"]
                if cell["cell_type"] == "code"
            ]
        return "", []

    def _lacks_a_name(self, source: str) -> bool:
        known = {*self._shell.user_ns, *vars(builtins), *self._defined(source)}
        return any(symbol.get_name() not in known for symbol in self._symbols(source))

    def _defined(self, source: str) -> set[str]:
        return {x.get_name() for x in self._symbols(source) if x.is_assigned() or x.is_imported()}

    def _symbols(self, source: str) -> list[Symbol]:
        try:
            return symtable(self._shell.transform_cell(source), "cell", "exec").get_symbols()
        except (SyntaxError, ValueError):
            return []
