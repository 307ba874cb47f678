"""The code that a design's live check needs, and nothing else of the instructor's file.

It starts from the function of the requirements and follows the names that it uses. Plain values go
as they are, without the working behind them; comments and docstrings stay behind.
"""

import ast
import dis
import math
import sys
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from copy import deepcopy
from functools import partial
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np

from coursekit.i18n import gettext as _
from coursekit.practice import Exercise, Function, Number, Pick, Written
from coursekit.practice._sealed_parts import REQUIREMENTS

_WITH_ANSWERS = (Exercise, Function, Number, Pick, Written)


class CannotTravel(Exception):
    """The message says what stands in the way."""


class Extract:
    """The definitions of one file that a function needs."""

    def __init__(self, function: object, path: Path, tree: ast.Module, names: Mapping[str, Any]):
        self._file, self._tree, self._names = str(path), tree, names
        self._lines: list[str] = []
        self.sent: dict[str, object] = {}
        self._define(REQUIREMENTS, function)

    @property
    def code(self) -> str:
        return "\n".join(self._lines)

    def _define(self, name: str, value: object) -> None:
        if name in self.sent:
            if self.sent[name] is not value:
                raise _cannot_send(name)
            return
        self.sent[name] = value
        if isinstance(value, _WITH_ANSWERS) or any(value is kind for kind in _WITH_ANSWERS):
            raise _cannot_send(name)
        if lines := self._imports(name):
            self._lines += lines
        elif isinstance(value, FunctionType) and value.__code__.co_filename == self._file:
            self._define_function(name, value)
        elif isinstance(value, partial):
            self._define_partial(name, value)
        elif isinstance(value, ModuleType):
            self._lines.append(f"import {value.__name__} as {name}")
        elif (literal := _literal(value)) is not None:
            self._lines.append(f"{name} = {literal}")
        else:
            self._copy_statement(name, value)

    def _imports(self, name: str) -> list[str]:
        """The file's own imports of a name, each cut down to that name."""
        lines = []
        value = self.sent[name]
        for node in ast.walk(self._tree):
            if not isinstance(node, ast.Import | ast.ImportFrom):
                continue
            for alias in node.names:
                if isinstance(node, ast.Import):
                    is_named = (alias.asname or alias.name.partition(".")[0]) == name
                    if is_named and isinstance(value, ModuleType):
                        lines.append(ast.unparse(ast.Import([alias])))
                elif alias.name == "*" or (alias.asname or alias.name) == name:
                    original = name if alias.name == "*" else alias.name
                    if getattr(sys.modules.get(node.module or ""), original, ...) is value:
                        renamed = "" if original == name else f" as {name}"
                        lines.append(f"from {node.module} import {original}{renamed}")
        return lines

    def _define_function(self, name: str, function: FunctionType) -> None:
        node = deepcopy(self._node_of(function.__code__, name))
        for used, value in _used_by(function):
            self._define(used, value)
        # Defaults were worked out when the file ran, so they go as values.
        defaults = enumerate(function.__defaults__ or ())
        node.args.defaults = [self._helper(f"{name}_{place}", x) for place, x in defaults]
        keywords = function.__kwdefaults__ or {}
        node.args.kw_defaults = [
            self._helper(f"{name}_{x.arg}", keywords[x.arg]) if x.arg in keywords else None
            for x in node.args.kwonlyargs
        ]
        if isinstance(node, ast.Lambda):
            self._lines.append(f"{name} = {ast.unparse(node)}")
            return
        # The function is here as it was before any decorator wrapped it.
        node.name, node.decorator_list, node.returns = name, [], None
        for argument in ast.walk(node.args):
            if isinstance(argument, ast.arg):
                argument.annotation = None
        self._lines.append(_without_docstrings(node))

    def _define_partial(self, name: str, value: partial[Any]) -> None:
        function = self._helper(f"{name}_function", value.func).id
        arguments = [self._helper(f"{name}_{i}", x).id for i, x in enumerate(value.args)]
        for keyword, argument in value.keywords.items():
            arguments.append(f"{keyword}={self._helper(f'{name}_{keyword}', argument).id}")
        self._lines.append("import functools")
        self._lines.append(f"{name} = functools.partial({', '.join([function, *arguments])})")

    def _helper(self, name: str, value: object) -> ast.Name:
        self._define(f"_{name}", value)
        return ast.Name(f"_{name}")

    def _node_of(self, code: CodeType, name: str) -> ast.FunctionDef | ast.Lambda:
        """One line may hold several lambdas, so the place of the code's instructions decides."""
        places = [
            (line, column)
            for line, _last, column, end in code.co_positions()
            if line is not None and column is not None and end
        ]
        found: list[ast.FunctionDef | ast.Lambda] = []
        for node in ast.walk(self._tree):
            if isinstance(node, ast.FunctionDef) and node.name == code.co_name:
                top = min([node.lineno, *(x.lineno for x in node.decorator_list)])
                if top == code.co_firstlineno:
                    found.append(node)
            elif isinstance(node, ast.Lambda) and node.lineno == code.co_firstlineno:
                body = node.body
                start = body.lineno, body.col_offset
                end = body.end_lineno or 0, body.end_col_offset or 0
                if code.co_name == "<lambda>" and any(start <= x < end for x in places):
                    found.append(node)
        if not found:
            raise _cannot_send(name)
        # The walk goes inwards, and a lambda's instructions also lie in every lambda around it.
        return found[-1]

    def _copy_statement(self, name: str, value: object) -> None:
        """For a class or an object: the one statement at the top of the file that makes it."""
        homes = [known for known, other in self._names.items() if other is value]
        statements = [node for node in self._tree.body if _made_by(node) in homes]
        if not statements:
            raise _cannot_send(name)
        statement = statements[0]
        made = _made_by(statement)
        if made != name:
            self._define(made, value)
            self._lines.append(f"{name} = {made}")
            return
        code = compile(ast.Module([statement], []), self._file, "exec", dont_inherit=True)
        for used in _global_names(code):
            if used in self._names and not used.startswith("__"):
                self._define(used, self._names[used])
        self._lines.append(_without_docstrings(deepcopy(statement)))


def _cannot_send(name: str) -> CannotTravel:
    message = _("its requirements use {name}, which cannot be sent apart from the rest of the file")
    return CannotTravel(message.format(name=name.lstrip("_")))


def _made_by(node: ast.stmt) -> str:
    if isinstance(node, ast.FunctionDef | ast.ClassDef):
        return node.name
    if isinstance(node, ast.Assign | ast.AnnAssign):
        target = node.targets[0] if isinstance(node, ast.Assign) else node.target
        return target.id if isinstance(target, ast.Name) else ""
    return ""


def _without_docstrings(tree: ast.stmt) -> str:
    for node in ast.walk(tree):
        if isinstance(node, ast.FunctionDef | ast.ClassDef) and ast.get_docstring(node):
            node.body = node.body[1:] or [ast.Pass()]
    return ast.unparse(tree)


def _literal(value: Any) -> str | None:
    """Source for a plain value, or None for any other."""
    if isinstance(value, np.generic):
        value = value.item()
    if type(value) is float and not math.isfinite(value):
        return f"float('{value}')"
    if value is None or type(value) in (bool, int, float, complex, str, bytes):
        return repr(value)
    if type(value) is np.ndarray:
        items = _literal(value.tolist())
        return items and f"__import__('numpy').array({items})"
    if type(value) is dict:
        pairs = _literal(list(value.items()))
        return pairs and f"{{key: value for key, value in {pairs}}}"
    if type(value) in (list, tuple):
        literals = list(map(_literal, value))
        if None not in literals:
            inside = "".join(f"{literal}, " for literal in literals)
            return f"[{inside}]" if type(value) is list else f"({inside})"
    return None


def _global_names(code: CodeType) -> Iterator[str]:
    for instruction in dis.get_instructions(code):
        if instruction.opname in ("LOAD_GLOBAL", "LOAD_NAME"):
            yield instruction.argval
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _global_names(constant)


def _used_by(function: FunctionType) -> Iterator[tuple[str, object]]:
    """The names that a function takes from outside itself, with their values."""
    for name in _global_names(function.__code__):
        if name in function.__globals__:
            yield name, function.__globals__[name]
    for name, cell in zip(function.__code__.co_freevars, function.__closure__ or (), strict=True):
        with suppress(ValueError):  # a variable that was never set
            yield name, cell.cell_contents


def functions_behind(values: Iterable[object], path: Path) -> set[FunctionType]:
    """The functions of a file that these values are, hold or call."""
    waiting, seen, functions = list(values), {}, set()
    while waiting:
        value = waiting.pop()
        if id(value) in seen or isinstance(value, (ModuleType, *_WITH_ANSWERS)):
            continue
        seen[id(value)] = value  # kept, so that no other object takes its id
        if isinstance(value, FunctionType) and value.__code__.co_filename == str(path):
            functions.add(value)
            waiting += [used for _name, used in _used_by(value)]
            waiting += [value.__defaults__, value.__kwdefaults__]
        else:
            waiting += _held_by(value)
    return functions


def _held_by(value: Any) -> list[object]:
    if isinstance(value, dict):
        return list(value.values())
    if isinstance(value, list | tuple):
        return [type(value), *value]
    if isinstance(value, partial):
        return [value.func, value.args, value.keywords]
    if isinstance(value, type):
        return [*vars(value).values(), *value.__bases__] if _is_files_own(value) else []
    # Wrappers, methods and properties keep their functions under these names.
    holders = ("__wrapped__", "__func__", "__self__", "fget", "pyfunc")
    held: list[object] = [type(value), *(getattr(value, name, None) for name in holders)]
    if _is_files_own(type(value)):
        held.append(getattr(value, "__dict__", None))
    return held


def _is_files_own(kind: type) -> bool:
    """Every module stays loaded, except the instructor's file."""
    return kind.__module__ not in sys.modules
