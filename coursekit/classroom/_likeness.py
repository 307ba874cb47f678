"""Code that is unusually like a classmate's, or like the public solution. It changes no mark."""

import json
import keyword
import re
from collections import Counter, defaultdict
from dataclasses import dataclass
from itertools import combinations

from coursekit import _folder
from coursekit.classroom import _handout
from coursekit.classroom._assignment import Assignment
from coursekit.i18n import languages

# Code is compared as runs of this many tokens, and fewer shared runs than this say nothing.
_RUN, _FEWEST_RUNS = 10, 20
_PAIR_SHARE, _SOLUTION_SHARE = 0.7, 0.8
_MOST_HOLDERS = 6  # of a run that is still unusual; this also keeps the work in proportion
_MOST_TOKENS = 20_000
_TOKEN = re.compile(r"""#.*|"[^"\n]*"|'[^'\n]*'|\d[\d._]*(?:[eE][-+]?\d+)?|\.?[^\W\d]\w*|\S""")


@dataclass(frozen=True)
class Likeness:
    pairs: list[tuple[str, str, float]]  # two ids, and the share of the shorter code in common
    solutions: dict[str, list[str]]  # by id: the exercises whose code is the public solution's


def compare(assignment: Assignment, code: dict[str, list[str]]) -> Likeness:
    """`code` holds each student's cells."""
    handed_out = [
        cell["source"]
        for language in languages()
        for task in assignment.tasks.values()
        for cell in _handout.work_cells(task, language)
        if cell["cell_type"] == "code"
    ]
    public = _public_solutions(assignment)
    blank = _runs(handed_out, rename=False)
    known = {label: _runs([text], rename=False) - blank for label, text in public.items()}
    usual = _runs([*handed_out, *public.values()], rename=True)
    solutions, own_runs = {}, {}
    for student, cells in code.items():
        cells = [cell for cell in cells if "AssignedSheet(" not in cell and "TICKET" not in cell]
        exact = _runs(cells, rename=False)
        solutions[student] = [
            label
            for label, runs in known.items()
            if len(runs) >= _FEWEST_RUNS and len(runs & exact) >= _SOLUTION_SHARE * len(runs)
        ]
        own_runs[student] = _runs(cells, rename=True) - usual
    return Likeness(_pairs(own_runs), {key: found for key, found in solutions.items() if found})


def _pairs(runs: dict[str, set[int]]) -> list[tuple[str, str, float]]:
    holders: dict[int, list[str]] = defaultdict(list)
    for student, own in runs.items():
        for run in own:
            holders[run].append(student)
    unusual = [group for group in holders.values() if len(group) <= _MOST_HOLDERS]
    sizes = Counter(student for group in unusual for student in group)
    shared = Counter(pair for group in unusual for pair in combinations(group, 2))
    pairs = [
        (first, second, count / min(sizes[first], sizes[second]))
        for (first, second), count in shared.items()
        if count >= _FEWEST_RUNS
    ]
    return sorted((x for x in pairs if x[2] >= _PAIR_SHARE), key=lambda x: (-x[2], x[0], x[1]))


def _runs(cells: list[str], *, rename: bool) -> set[int]:
    """With `rename`, it makes no difference what the variables are called."""
    runs, room = set[int](), _MOST_TOKENS
    for cell in cells:
        tokens = [_plain(x, rename) for x in _TOKEN.findall(cell) if not x.startswith("#")][:room]
        runs |= {hash(tuple(tokens[i : i + _RUN])) for i in range(len(tokens) - _RUN + 1)}
        room -= len(tokens)
    return runs


def _plain(token: str, rename: bool) -> str:
    if token[0] in "\"'":
        return "text"
    return "name" if rename and token.isidentifier() and not keyword.iskeyword(token) else token


def _public_solutions(assignment: Assignment) -> dict[str, str]:
    solutions = {}
    for item in (item for item in assignment.sets if not item.source):
        path = _folder.course_root() / "solutions/en" / item.original("en").name
        for cell in json.loads(path.read_bytes())["cells"]:
            name, _dash, kind = (
                cell["metadata"].get("nbgrader", {}).get("grade_id", "").partition("-")
            )
            if kind == "answer" and f"{item.name}.{name}" in assignment.tasks:
                # Whoever copies it may well drop the lines that only print.
                lines = (line for line in cell["source"] if not line.startswith("print("))
                solutions[f"{item.name}.{name}"] = "".join(lines)
    return solutions
