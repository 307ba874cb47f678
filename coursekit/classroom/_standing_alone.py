"""An instructor's file is copied into the assignment, so it must need nothing beside it."""

import ast
import sys
from collections.abc import Collection, Iterator
from contextlib import suppress
from pathlib import Path

from coursekit.i18n import gettext as _


def imports_beside(path: Path, tree: ast.Module) -> Iterator[str]:
    """A message for each import of a module in the file's own folder."""
    message = _(
        "{path}:{line}: {name} is imported from beside this file, but only this file is kept with "
        "the assignment. Copy what it needs into it."
    )
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            names = [x.name for x in node.names if _is_beside(x.name, path.parent)]
        elif isinstance(node, ast.ImportFrom):
            name = node.module or node.names[0].name
            names = [name] if node.level or _is_beside(name, path.parent) else []
        else:
            continue
        yield from (message.format(path=path, line=node.lineno, name=name) for name in names)


def _is_beside(module: str, folder: Path) -> bool:
    name = module.partition(".")[0]
    if name == "coursekit":
        return False
    origin = str(getattr(sys.modules.get(name), "__file__", ""))
    if name in sys.stdlib_module_names or "-packages" in origin:  # an installed one came first
        return False
    return (folder / f"{name}.py").is_file() or any((folder / name).glob("*.py"))


def looks_beside(tree: ast.Module) -> bool:
    """Whether the file asks where it is. Its copy would then look in another folder."""
    return any(isinstance(node, ast.Name) and node.id == "__file__" for node in ast.walk(tree))


def files_beside(path: Path, tree: ast.Module, pictures: Collection[Path]) -> Iterator[str]:
    """A message for each string that names a file in the same folder, such as a table of data."""
    message = _(
        "{path}:{line}: {name} is a file beside this one, but only this file and its pictures are "
        "kept with the assignment. Put its contents into this file."
    )
    for node in ast.walk(tree):
        if isinstance(node, ast.Constant) and isinstance(node.value, str) and "." in node.value:
            named = path.parent / node.value
            if Path(node.value).is_absolute() or named == path or named in pictures:
                continue
            with suppress(OSError, ValueError):  # most strings are not names of files
                if named.is_file():
                    yield message.format(path=path, line=node.lineno, name=node.value)
