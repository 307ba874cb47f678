"""The feedback page of each student, and the class report. Whatever users wrote is escaped."""

import base64
from collections import Counter
from collections.abc import Iterator
from html import escape
from statistics import fmean, median

from coursekit.classroom._assignment import Assignment
from coursekit.classroom._exports import file_rows
from coursekit.classroom._files import file_name
from coursekit.classroom._marking import TROUBLES, Marked
from coursekit.classroom._sorting import GRADED, IGNORED, SUPERSEDED, File
from coursekit.classroom._standing import Standing
from coursekit.i18n import get_language
from coursekit.i18n import gettext as _
from coursekit.practice import _replies
from coursekit.tables import Table

_STYLE = """
body { font: 16px/1.5 system-ui, sans-serif; max-width: 56em; margin: 2em auto; padding: 0 1em }
h3 { margin: 1.4em 0 .4em } p, td { overflow-wrap: anywhere } img { max-width: 100% }
table { border-collapse: collapse; margin: .6em 0 } td:first-child { min-width: 7em }
td, th { padding: .25em .7em; border-bottom: 1px solid #ddd; vertical-align: top }
"""


def _page(title: str, body: list[str]) -> str:
    policy = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"
    head = [
        f'<!DOCTYPE html>\n<html lang="{get_language()}">\n<meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f'<meta http-equiv="Content-Security-Policy" content="{policy}">',
        f"{_tag('title', title)}\n<style>{_STYLE}</style>\n{_tag('h1', title)}",
    ]
    return "\n".join([*head, *body, "</html>\n"])


def _tag(name: str, text: str) -> str:
    return f"<{name}>{escape(text)}</{name}>"


def feedback(assignment: Assignment, result: Standing) -> str:
    """In the language in use. It names slips, but gives no right answer."""
    student = result.student
    points = _("Points: {earned:g} of {most:g}").format(earned=result.total, most=assignment.most)
    body = [_tag("p", f"{student.name} ({student.id})".strip()), f"<p>{_tag('strong', points)}</p>"]
    if not result.files:
        body.append(_tag("p", _("No file from you was found.")))
    for file in result.files:
        note = (
            _("A later upload was graded instead.") if file.fate == SUPERSEDED else _(file.reason)
        )
        body += [_tag("p", f"{file.upload.path.rpartition('/')[2]}: {note}")] * bool(note)
    graded = {
        file.exercise_set.name: (file, marked)
        for file, marked in result.sheets
        if file.exercise_set
    }
    for item in assignment.sets:
        body.append(_tag("h2", assignment.sheet_name(item)))
        if item.name not in graded:
            body.append(_tag("p", _("This sheet was not graded, since no readable copy came.")))
        elif graded[item.name][0].is_anothers:
            message = _(
                "This sheet carries a classmate's id, so it earns nothing. See your instructor."
            )
            body.append(_tag("p", message))
        else:
            body += _sheet(assignment, item.name, graded[item.name][1])
    return _page(assignment.title, body)


def _sheet(assignment: Assignment, name: str, marked: Marked) -> Iterator[str]:
    def troubles(where: str) -> Iterator[str]:
        for trouble in marked.troubles:
            if trouble.exercise == where:
                cell = _("Code cell {number}").format(number=trouble.cell)
                yield _tag("p", f"{cell}: {_(TROUBLES[trouble.kind][1])} {trouble.detail}".strip())

    yield from troubles(name)
    for number, (label, verdicts) in enumerate(marked.verdicts.items(), 1):
        exercise = assignment.exercises[label]
        yield _tag("h3", f"{number}. {_(exercise.title)}")
        yield from troubles(label)
        yield _replies.feedback(exercise, verdicts)._repr_html_()


def report(assignment: Assignment, results: list[Standing], files: list[File]) -> str:
    from coursekit.figures import _marks  # matplotlib takes a second to load

    graded = [result for result in results if result.counted]
    counts = {"graded": len(graded), "students": len(results), "files": len(files)}
    body = [
        _tag("p", _("Students: {students}. Graded: {graded}. Files: {files}.").format(**counts))
    ]
    if graded:
        totals = [result.total for result in graded]
        message = _("Of {most:g} points, the mean is {mean:.1f} and the median {median:.1f}.")
        body.append(
            _tag(
                "p", message.format(most=assignment.most, mean=fmean(totals), median=median(totals))
            )
        )
        shares = {
            name: fmean(result.points.get(name, 0) for result in graded) / (exercise.points or 1)
            for name, exercise in assignment.exercises.items()
        }
        for picture in (_marks.totals(totals, assignment.most), _marks.by_exercise(shares)):
            png = base64.b64encode(picture.png()).decode()
            body.append(
                f'<img alt="{escape(picture.description)}" src="data:image/png;base64,{png}">'
            )
        body += [_tag("h2", _("Exercises")), _exercises(assignment, graded)._repr_html_()]
    if slips := _commonest_slips(graded):
        rows = [(name, _(slip), count) for (name, slip), count in slips]
        table = Table([_("Exercise"), _("Slip"), _("Students")], rows)
        body += [_tag("h2", _("The commonest slips")), table._repr_html_()]
    if odd := [result for result in results if result.needs_a_look]:
        lines = [(r.student.id, r.student.name, r.total, _why(r)) for r in odd]
        table = Table(["id", _("Name"), _("Points"), _("Status")], lines)
        body += [_tag("h2", _("Students to look at")), table._repr_html_()]
    if unused := [file for file in files if file.fate not in (GRADED, IGNORED)]:
        header = [_("File"), _("Student"), _("Id on the sheet"), _("Status"), _("Reason")]
        table = Table(header, list(file_rows(unused, get_language()))[1:])
        body += [_tag("h2", _("Files that were not graded")), table._repr_html_()]
    return _page(_("{title}: class report").format(title=assignment.title), body)


def page_name(result: Standing) -> str:
    return f"{file_name(result.student.id)}.html"


def _why(result: Standing) -> str:
    withheld = sum(
        sum(marked.points.values()) for file, marked in result.sheets if file.is_anothers
    )
    note = _("Its answers, judged on this student's numbers, would earn {points:g}.").format(
        points=withheld
    )
    return result.status(get_language()) + f". {note}" * bool(withheld)


def _exercises(assignment: Assignment, graded: list[Standing]) -> Table:
    rows = []
    for name, exercise in assignment.exercises.items():
        points = [result.points.get(name, 0.0) for result in graded]
        full = sum(x == exercise.points for x in points)
        rows.append(
            (name, _(exercise.title), fmean(points), exercise.points, full, points.count(0))
        )
    header = [_("Exercise"), "", _("Mean points"), _("Out of"), _("Full marks"), _("No marks")]
    return Table(header, rows, ["", "", ".2f", "", "", ""])


def _commonest_slips(results: list[Standing]) -> list[tuple[tuple[str, str], int]]:
    """Each exercise's label and slip, with how many students made it."""
    made = (
        dict.fromkeys((name, item.slip) for item in verdicts if item.slip)
        for result in results
        for marked in result.counted
        for name, verdicts in marked.verdicts.items()
    )
    return Counter(slip for slips in made for slip in slips).most_common(15)
