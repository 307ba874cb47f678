"""The public surface of the package, as data: names, signatures, commands and practice givens.

``python tests/released/surface.py COMMIT`` records the checked-out release in ``COMMIT/``.
"""

import ast
import dataclasses
import inspect
import json
import pkgutil
import sys
import typing
from importlib import import_module
from pathlib import Path

import typer

import coursekit
from coursekit import cli
from coursekit.practice import Sheet, _sets

SEEDS = (0, 1, 2024, "up1051234")
_PROTOCOL = {"__call__", "__contains__", "__getitem__", "__iter__", "__len__"}


def parameters(item):
    """Each parameter as [name, kind, default]. A default that is no literal is only noted."""
    try:
        signature = inspect.signature(item)
    except (TypeError, ValueError):
        return None
    return [[p.name, p.kind.name, _default(p.default)] for p in signature.parameters.values()]


def _default(value):
    if value is inspect.Parameter.empty:
        return "required"
    is_literal = type(value) in (type(None), bool, int, float, str)
    return repr(value) if is_literal else "optional"


def attributes(cls):
    """The public attributes that the course's own code gives to a class or to its instances."""
    names = set()
    for base in filter(_is_ours, cls.__mro__):
        names |= set(vars(base)) | set(inspect.get_annotations(base))
        if "__init__" in vars(base) and not dataclasses.is_dataclass(base):
            names |= _assigned_to_self(base)
    return {name for name in names if not name.startswith("_") or name in _PROTOCOL}


def _assigned_to_self(cls):
    nodes = ast.walk(ast.parse(inspect.getsource(cls)))
    stored = (x for x in nodes if isinstance(x, ast.Attribute) and isinstance(x.ctx, ast.Store))
    return {node.attr for node in stored if getattr(node.value, "id", "") == "self"}


def _is_ours(item):
    return getattr(item, "__module__", "").startswith("coursekit")


def _module_names(module):
    """What a module lists in ``__all__``, and whatever else it defines without an underscore."""
    names = set(getattr(module, "__all__", ()))
    for node in ast.parse(inspect.getsource(module)).body:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            names.add(node.name)
        elif isinstance(node, ast.Assign | ast.AnnAssign):
            stored = (x for x in ast.walk(node) if isinstance(getattr(x, "ctx", None), ast.Store))
            names |= {getattr(target, "id", "_") for target in stored} & set(vars(module))
    return sorted(name for name in names if not name.startswith("_"))


def _describe(path, item):
    is_callable = inspect.isclass(item) or inspect.isroutine(item) or hasattr(item, "__wrapped__")
    yield path, parameters(item) if is_callable else None
    if inspect.isclass(item) and _is_ours(item):
        for name in sorted(attributes(item)):
            member = getattr(item, name, None)
            yield f"{path}.{name}", parameters(member) if inspect.isroutine(member) else None


def names():
    """Every public name as "module:name" or "module:Class.member", with its parameters."""
    modules = [item.name for item in pkgutil.walk_packages(coursekit.__path__, "coursekit.")]
    found = {}
    for module in map(import_module, ["coursekit", *(x for x in modules if "._" not in x)]):
        found[f"{module.__name__}:"] = None
        for name in _module_names(module):
            found.update(_describe(f"{module.__name__}:{name}", getattr(module, name)))
    return found


def returned(function):
    """The attributes of what a function returns, if that is one of the course's classes."""
    result = typing.get_type_hints(function).get("return")
    return sorted(attributes(result)) if inspect.isclass(result) and _is_ours(result) else []


def commands():
    """Each command's arguments in order, and its flags, with whether they must be given."""
    found = {}
    for name, command in typer.main.get_command(cli._app).commands.items():
        arguments = [p for p in command.params if p.param_type_name == "argument"]
        options = [p for p in command.params if p.param_type_name == "option"]
        found[name] = {f"argument {i}": p.required for i, p in enumerate(arguments, 1)}
        found[name] |= {flag: p.required for p in options for flag in [*p.opts, *p.secondary_opts]}
    return found


def givens(number, seed):
    sheet = Sheet(number, seed=seed)
    return {item.name: sheet.given(item.name)._values for item in _sets.load(number)}


def _results():
    """The attributes of results whose own class has no public name."""
    public, found = names(), {}
    classes = {path.partition(":")[2] for path in public}
    for path in (path for path, signature in public.items() if signature is not None):
        item = pkgutil.resolve_name(path)
        if inspect.isroutine(item) and (members := returned(item)):
            is_named = typing.get_type_hints(item)["return"].__name__ in classes
            found |= {} if is_named else {path: members}
    return found


def _write(path, mapping):
    """One entry a line, so that a search finds it whole."""
    lines = (f"{json.dumps(key)}: {json.dumps(value)}" for key, value in mapping.items())
    path.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")


if __name__ == "__main__":
    folder = Path(__file__).parent / sys.argv[1]
    folder.mkdir()
    _write(folder / "names.json", names())
    _write(folder / "results.json", _results())
    _write(folder / "commands.json", commands())
    drawn = {json.dumps([x, seed]): givens(x, seed) for x in _sets.numbers() for seed in SEEDS}
    _write(folder / "givens.json", drawn)
