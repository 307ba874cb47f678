"""The cells of a sheet that are particular to an instructor's own exercise."""

import inspect
import textwrap
from dataclasses import replace
from pathlib import Path
from typing import Any

from coursekit.classroom import _pictures
from coursekit.i18n import gettext as _
from coursekit.practice import Design, Exercise, Function, Number, Pick, Written, _cells

Cell = dict[str, Any]


def statement(exercise: Exercise, folder: Path, language: str) -> Cell:
    """The statement, with the pictures from `folder` inside it."""
    text = _pictures.embed(_pictures.tidy(_(exercise.statement, language)), folder)
    return {"cell_type": "markdown", "metadata": {}, "source": text}


def answer_cells(exercise: Exercise, language: str) -> list[Cell]:
    """The code that the student is handed, and the blanks to fill in."""
    sources = [textwrap.dedent(_(exercise.code, language)).strip()]
    sources += [_function(x, language) for x in exercise.parts if isinstance(x, Function)]
    if values := [x for x in exercise.parts if isinstance(x, Number | Pick | Design)]:
        sources.append("\n".join(_cells.stub(replace(exercise, parts=values), language)))
    sources += [_written(x, language) for x in exercise.parts if isinstance(x, Written)]
    return [_code(source) for source in sources if source]


def _code(source: str) -> Cell:
    unrun: Cell = {"execution_count": None, "outputs": []}
    return {"cell_type": "code", "metadata": {}, "source": source, **unrun}


def _function(part: Function, language: str) -> str:
    comment = _("Your work here", language)
    return f"def {part.name}({', '.join(_argument_names(part))}):\n    # {comment}\n    return ..."


def _argument_names(part: Function) -> list[str]:
    try:
        parameters = list(inspect.signature(part.right).parameters.values())
    except (TypeError, ValueError):  # some built-in functions have no signature
        parameters = []
    names = [x.name for x in parameters if x.kind in (x.POSITIONAL_ONLY, x.POSITIONAL_OR_KEYWORD)]
    count = len(part.arguments)
    return names[:count] if len(names) >= count else [f"x{n}" for n in range(1, count + 1)]


def _written(part: Written, language: str) -> str:
    comment = _("Write a few sentences in place of the three dots, and run this cell.", language)
    return f'# {comment}\n{part.name} = r"""\n...\n"""'
