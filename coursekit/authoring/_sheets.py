"""From one source to a worked solution and the sheet that a student fills in.

A prose cell tagged ``exercise:NAME`` opens an exercise. The build adds its heading, its givens
and, after the code cell with the solution markers, its check. Prose tagged ``solution`` and the
code between the markers stay off the sheet. The solution carries nbgrader's metadata.
"""

import re
from collections.abc import Iterator

from nbformat import NotebookNode, v4

from coursekit.authoring import _code, _navigation, _notebook
from coursekit.authoring._source import Code, Prose, Source, SourceError
from coursekit.i18n import gettext as _
from coursekit.practice import _cells, _sets
from coursekit.practice._exercise import Exercise

_SOLUTION = re.compile(
    r"^( *)### BEGIN SOLUTION\n.*?^ *### END SOLUTION$", re.DOTALL | re.MULTILINE
)
_OPENER = "exercise:"


def notebook(source: Source, language: str, *, solved: bool) -> NotebookNode:
    """The worked solution, or the fresh sheet."""
    lead, sections = _split(source)
    cells = [
        v4.new_markdown_cell(_navigation.sheet_links(source, language, solved=solved)),
        *(_notebook.cell(cell, language) for cell in lead),
        v4.new_markdown_cell(_instructions(language)),
        v4.new_code_cell(_set_up(source.name[:2], language)),
    ]
    for number, (exercise, own) in enumerate(sections, 1):
        cells += _exercise(number, exercise, own, language, solved)
    cells.append(v4.new_markdown_cell(_closing(language, solved)))
    cells.append(v4.new_code_cell("sheet.summary()"))
    return _notebook.assemble(source.name, cells, language)


def exercises(source: Source) -> tuple[Exercise, ...]:
    try:
        return _sets.load(source.name[:2])
    except ValueError as error:
        raise SourceError(str(error)) from error


def _split(source: Source) -> tuple[list[Code | Prose], list[tuple[Exercise, list[Code | Prose]]]]:
    groups: list[list[Code | Prose]] = [[]]
    names = []
    for cell in source.cells:
        for tag in cell.tags:
            if tag.startswith(_OPENER):
                names.append(tag.removeprefix(_OPENER))
                groups.append([])
        groups[-1].append(cell)
    defined = exercises(source)
    if names != [exercise.name for exercise in defined]:
        expected = ", ".join(_OPENER + exercise.name for exercise in defined)
        raise SourceError(f"the statements must be tagged, in order, {expected}")
    for name, cells in zip(names, groups[1:], strict=True):
        code = [cell.text for cell in cells if isinstance(cell, Code)]
        marked = [text for text in code if "SOLUTION" in text]
        if len(marked) != 1 or "SOLUTION" in _SOLUTION.sub("", marked[0], count=1):
            raise SourceError(f"{name} needs one pair of ### BEGIN SOLUTION and ### END SOLUTION")
        if not any("solution" in cell.tags for cell in cells if isinstance(cell, Prose)):
            raise SourceError(f"{name} needs an explanation, in prose tagged 'solution'")
        if any(cell.tags for cell in cells if isinstance(cell, Code)):
            raise SourceError(f"{name}: a tag does not hide code; put it between the markers")
    return groups[0], list(zip(defined, groups[1:], strict=True))


def _exercise(
    number: int, exercise: Exercise, cells: list[Code | Prose], language: str, solved: bool
) -> Iterator[NotebookNode]:
    name = exercise.name
    statement = _notebook.cell(cells[0], language)
    statement.source = f"{_cells.heading(number, exercise, language)}\n\n{statement.source}"
    yield statement
    if exercise.givens:
        yield v4.new_code_cell(_cells.given(exercise))
    for index, cell in enumerate(cells[1:]):
        if isinstance(cell, Code) and _SOLUTION.search(cell.text):
            yield from (_worked if solved else _blank)(exercise, cell.text, language)
        elif "solution" not in cell.tags:
            yield _notebook.cell(cell, language)
        elif solved:
            # Only in a cell that it marks by hand does nbgrader remove prose from the release.
            explanation = _notebook.cell(cell, language)
            explanation.source = (
                f"**{_('The reasoning', language)}**\n\n"
                f"<!-- BEGIN SOLUTION -->\n\n{explanation.source}\n\n<!-- END SOLUTION -->"
            )
            yield _for_nbgrader(explanation, f"{name}-reasoning-{index}", solution=True, points=0)


def _blank(exercise: Exercise, code: str, language: str) -> Iterator[NotebookNode]:
    stub = _cells.stub(exercise, language)
    answer = _SOLUTION.sub(
        lambda region: "\n".join((region[1] + line).rstrip() for line in stub),
        _code.translate(code, language),
    )
    yield v4.new_code_cell(answer)
    yield v4.new_code_cell(_cells.check(exercise))
    if exercise.hints:
        yield v4.new_markdown_cell(_cells.hints(exercise, language))


def _worked(exercise: Exercise, code: str, language: str) -> Iterator[NotebookNode]:
    names = [
        name + (f" ({unit})" if unit else "") for name, unit in _cells.values(exercise).items()
    ]
    header = f"# {_('The answer goes in', language)} {', '.join(names)}\n" if names else ""
    answer = v4.new_code_cell(header + _code.translate(code, language))
    yield _for_nbgrader(answer, f"{exercise.name}-answer", solution=True)
    # nbgrader takes a cell's last value as its partial credit.
    test = v4.new_code_cell(f'{_cells.check(exercise)}\nsheet.score("{exercise.name}")')
    yield _for_nbgrader(test, f"{exercise.name}-check", solution=False, points=exercise.points)


def _for_nbgrader(
    cell: NotebookNode, grade_id: str, *, solution: bool, points: float | None = None
) -> NotebookNode:
    flags = {"grade": points is not None, "locked": not solution, "solution": solution}
    cell.metadata["nbgrader"] = flags | {"grade_id": grade_id, "schema_version": 3, "task": False}
    if points is not None:
        cell.metadata["nbgrader"]["points"] = points
    return cell


def _set_up(lesson: str, language: str) -> str:
    comment = _("another seed gives fresh numbers", language)
    return f'{_cells.imports("Sheet", language)}\nsheet = Sheet("{lesson}", seed=0)  # {comment}'


def _instructions(language: str) -> str:
    return _(
        "Whenever you open this sheet, choose Run → Run All Cells. In each exercise, write your "
        "work in the answer cell, run that cell, and then run the check below it. The check tells "
        "you whether you are right, and often what went wrong. Three significant figures are "
        "enough. The exercises can be done in any order.\n\nUnless an exercise says otherwise, "
        "use today's constants: `MODERN.sigma`, `MODERN.earth_radius` and so on, all in SI units. "
        "For fresh numbers, change the seed and run everything again.",
        language,
    )


def _closing(language: str, solved: bool) -> str:
    text = f"## {_('Your progress', language)}"
    if not solved:
        text += "\n\n" + _(
            "When you have had a good try, start the course with `--solutions` added to the "
            "command, and the worked solutions appear in the folder `solutions`.",
            language,
        )
    return text
