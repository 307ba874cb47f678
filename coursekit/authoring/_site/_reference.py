"""The library's reference: a page for each public module, from its docstrings."""

import inspect
import re
from collections.abc import Iterator
from functools import cache
from importlib import import_module
from pathlib import Path
from types import ModuleType

import coursekit
from coursekit.authoring._site import _examples

_COMMANDS = {"coursekit.cli", "coursekit.hub"}  # the manual describes these
_SECTION = re.compile(r"^(\w[\w ]*)\n-{3,}$", re.MULTILINE)
_ENTRY = re.compile(r"^(\S.*?) : ", re.MULTILINE)
_CITATION = re.compile(r" ?\[\d+\]_")
_INITIAL = re.compile(r"^(\.\. \[\d+\] )(?=[A-Z]\. )", re.MULTILINE)
_LISTS = {"Parameters", "Attributes"}


def modules() -> Iterator[ModuleType]:
    """Every module that has public names of its own."""
    package = Path(coursekit.__file__).parent
    paths = (path.relative_to(package.parent).with_suffix("") for path in package.rglob("*.py"))
    for name in sorted(".".join(path.parts).removesuffix(".__init__") for path in paths):
        if "._" not in name and name not in _COMMANDS and _members(module := import_module(name)):
            yield module


def pages() -> Iterator[tuple[str, str]]:
    """The name and the reStructuredText of each page."""
    groups: dict[str, str] = {}
    for module in modules():
        name = module.__name__
        yield f"reference/{name}", _page(module)
        package = ".".join((module.__package__ or name).split(".")[:2])
        summary = " ".join(_CITATION.sub("", module.__doc__ or "").split("\n\n")[0].split())
        groups.setdefault(package, _heading(package, "-"))
        groups[package] += f":mod:`{name}`\n    {summary}\n\n"
    units = "Units are SI and kelvin, unless a name ends in ``_deg`` or ``_db``.\n\n"
    examples = "Every example runs as it is pasted. Its comments show the results.\n\n"
    yield "reference/index", _heading("The library") + units + examples + "".join(groups.values())


def _members(module: ModuleType) -> dict[str, object]:
    items = {name: getattr(module, name) for name in getattr(module, "__all__", ())}
    return {name: item for name, item in items.items() if not inspect.ismodule(item)}


def _heading(title: str, rule: str = "=") -> str:
    return f"{title}\n{rule * len(title)}\n\n"


def _page(module: ModuleType) -> str:
    text = _heading(module.__name__) + f".. automodule:: {module.__name__}\n"
    for name, item in _members(module).items():
        if inspect.isclass(item):
            text += f"\n.. autoclass:: {name}\n   :members:\n"
            text += "   :inherited-members: BaseException, Mapping, int, str, tuple\n"
        elif inspect.isroutine(inspect.unwrap(item) if callable(item) else item):
            text += f"\n.. autofunction:: {name}\n"
        else:
            text += f"\n.. autodata:: {name}\n"
            text += "" if isinstance(item, int | float) else "   :no-value:\n"
    return text


@cache
def _public_modules() -> list[ModuleType]:
    return list(modules())


def with_runnable_examples(docstring: str, name: str, item: object) -> str:
    """`name` is the item's full name in the reference, and its imports prefer that module."""
    if ">>>" not in docstring:
        return docstring
    public = _public_modules()
    page = max(
        (module for module in public if f"{name}.".startswith(f"{module.__name__}.")),
        key=lambda module: len(module.__name__),
    )
    written = getattr(item, "fget", None) or getattr(item, "func", item)  # a property's function
    is_defined = inspect.isclass(written) or inspect.isroutine(written)
    home = (inspect.getmodule(written) if is_defined else None) or page
    return _examples.runnable(docstring, home, [page, *public])


def restructure(docstring: str) -> str:
    """Turn NumPy's sections into reStructuredText.

    Napoleon will not do: it takes the ``K.`` of ``temperature : K.`` for a type.
    """
    # Unescaped, the initial of "V. Lappas" would begin a lettered list.
    text, *sections = _SECTION.split(_INITIAL.sub(r"\1\\", docstring))
    for title, body in zip(sections[::2], sections[1::2], strict=True):
        if title in _LISTS:
            body = re.sub(r"(?m)^ +", "  ", _ENTRY.sub(r"* ``\1``: ", body))
        text += f".. rubric:: {title}\n{body}"
    return text
