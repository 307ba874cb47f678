"""A docstring's examples, rewritten as code that runs when it is pasted anywhere.

A doctest runs among its module's names and shows prompts. Here each block imports what it needs and
has no prompts, and its results are comments.
"""

import ast
import doctest
import inspect
import re
import symtable
import sys
import textwrap
from collections.abc import Iterable, Sequence
from functools import cache
from types import ModuleType

_BLOCK = re.compile(r"^( *)>>> .*(?:\n.*\S.*)*", re.MULTILINE)
_DIRECTIVE = re.compile(r" *# *doctest:.*")


def runnable(docstring: str, home: ModuleType, public: Sequence[ModuleType]) -> str:
    """`home` is where the docstring is written. A name comes from the first of `public` with it."""
    earlier: list[str] = []

    def rewritten(block: re.Match[str]) -> str:
        examples = doctest.DocTestParser().get_examples(block[0])
        steps = [_step(example) for example in examples]
        # A later block may go on from an earlier one, but it is copied alone.
        whole = [*earlier, *steps] if _needed(steps) & _bound(earlier) else steps
        earlier.extend(_step(example) for example in examples if not example.want)
        code = _with_imports(whole, home, public)
        directive = ".. code-block:: python\n   :class: course-example\n\n"
        return textwrap.indent(directive + textwrap.indent(code, "   "), block[1])

    return _BLOCK.sub(rewritten, docstring)


def _step(example: doctest.Example) -> str:
    source = _DIRECTIVE.sub("", example.source)
    if example.exc_msg:
        return _comment(source + "raises " + example.exc_msg)
    if example.options.get(doctest.SKIP):
        return _comment(source + example.want)
    # At Python's own prompt, only an empty line ends a loop or a definition.
    is_compound = any(hasattr(statement, "body") for statement in ast.parse(source).body)
    return source + "\n" * is_compound + _comment(example.want.replace("<BLANKLINE>", ""))


def _comment(text: str) -> str:
    return textwrap.indent(text, "# ")


def _bound(steps: Iterable[str]) -> set[str]:
    symbols = symtable.symtable("".join(steps), "example", "exec").get_symbols()
    return {symbol.get_name() for symbol in symbols if symbol.is_assigned() or symbol.is_imported()}


def _needed(steps: Sequence[str]) -> set[str]:
    """The names that a step reads and that no step before it has set."""
    return {
        name
        for place, step in enumerate(steps)
        for name in _read(symtable.symtable(step, "example", "exec")) - _bound(steps[:place])
    }


def _read(scope: symtable.SymbolTable) -> set[str]:
    symbols = scope.get_symbols()
    own = {symbol.get_name() for symbol in symbols if symbol.is_referenced() and symbol.is_global()}
    return own.union(*map(_read, scope.get_children()))


def _with_imports(steps: Sequence[str], home: ModuleType, public: Sequence[ModuleType]) -> str:
    imports = [_import(name, home, public) for name in _needed(steps) if name in vars(home)]
    imports += [step for step in steps if _is_import(step)]
    body = "".join(step for step in steps if not _is_import(step))
    return f"{_tidy(imports)}\n\n{body}".strip()


def _is_import(step: str) -> bool:
    return step.startswith(("import ", "from "))


def _import(name: str, home: ModuleType, public: Sequence[ModuleType]) -> str:
    item = vars(home)[name]
    for module in public:
        if name in module.__all__ and getattr(module, name) is item:
            return f"from {module.__name__} import {name}"
    return _own_imports(home).get(name, f"from {home.__name__} import {name}")


@cache
def _own_imports(module: ModuleType) -> dict[str, str]:
    """The statement by which `module` itself imports each name."""
    found = {}
    for node in ast.parse(inspect.getsource(module)).body:
        if isinstance(node, ast.Import | ast.ImportFrom):
            start = ast.unparse(node).partition("import ")[0]
            for alias in node.names:
                name = alias.asname or alias.name.partition(".")[0]
                found[name] = f"{start}import {ast.unparse(alias)}"
    return found


def _tidy(imports: Iterable[str]) -> str:
    """A line for each module: Python's own first, and the course's last."""
    names: dict[str, set[str]] = {}
    for node in ast.parse("\n".join(imports)).body:
        if isinstance(node, ast.ImportFrom):
            names.setdefault(f"from {node.module} import ", set()).update(
                map(ast.unparse, node.names)
            )
        else:
            names[ast.unparse(node)] = set()

    def order(start: str) -> tuple[bool, bool, str]:
        module = start.split()[1]
        package = module.partition(".")[0]
        return package == "coursekit", package not in sys.stdlib_module_names, module

    return "\n".join(start + ", ".join(sorted(names[start])) for start in sorted(names, key=order))
