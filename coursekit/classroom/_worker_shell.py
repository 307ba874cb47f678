"""An IPython shell that runs cells as a kernel does, and shows nothing."""

import builtins
import getpass
import io
import sys
import sysconfig
from collections.abc import Callable
from contextlib import nullcontext
from typing import Any, NoReturn

from IPython.core.interactiveshell import InteractiveShell
from traitlets.config import Config

_FLOOD = 5_000_000  # characters from one cell
_KERNEL_MAGICS = ("autosave", "clear", "cls", "connect_info", "less", "man", "more")


class AsksForInput(Exception):
    pass


def _no_input(*_prompt: object, **_options: object) -> NoReturn:
    raise AsksForInput("input()")


def _nothing(*_args: object, **_kwargs: object) -> None:
    pass


class _Sink(io.TextIOBase):
    """Counts what is printed, and keeps none of it."""

    encoding = "utf-8"

    def __init__(self) -> None:
        self.count = 0
        self.on_flood: Callable[[], None] = _nothing

    def write(self, text: str) -> int:
        self.count += len(text)
        if self.count > _FLOOD >= self.count - len(text):
            self.on_flood()
        return len(text)

    def writable(self) -> bool:
        return True

    def fileno(self) -> int:
        return 1  # which leads nowhere

    def close(self) -> None:
        pass


class Shell:
    """It is made before any job is known, so that one can serve as the start of many."""

    def __init__(self) -> None:
        config = Config({"HistoryManager": {"enabled": False}})  # no database; In and Out remain
        shell: Any = InteractiveShell.instance(config=config, display_page=True)
        shell.enable_gui = shell.showtraceback = shell.showsyntaxerror = _nothing
        shell.ask_exit = sys.exit
        shell.display_formatter.active_types = ["text/plain"]  # pictures would only cost time
        shell._tee = lambda channel: nullcontext()  # IPython 9 would keep all that is printed
        for name in _KERNEL_MAGICS:
            shell.register_magic_function(lambda line: None, magic_name=name)
        self._shell, self._sink = shell, _Sink()

    @property
    def names(self) -> dict[str, Any]:
        return self._shell.user_ns

    def begin(self, prelude: str, on_flood: Callable[[], None]) -> None:
        """Run the prelude, which leaves no trace in In, Out or the count of cells."""
        builtins.input = getpass.getpass = _no_input
        sys.stdout = sys.stderr = self._sink
        self._shell.run_cell(prelude, silent=True).raise_error()
        self._sink.on_flood = on_flood
        # As in a kernel, the working folder comes after Python's own library.
        packages = sysconfig.get_path("purelib")
        sys.path.insert(sys.path.index(packages) if packages in sys.path else len(sys.path), "")

    def run(self, source: str) -> BaseException | None:
        """Run a cell, and return what stopped it."""
        self._sink.count = 0
        try:
            result = self._shell.run_cell(source, store_history=True)
        except BaseException as error:  # the cell has broken something that IPython relies on
            return error
        if result.error_before_exec is not None:
            return result.error_before_exec
        return result.error_in_exec
