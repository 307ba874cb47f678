"""The instructor's page about the whole class."""

import base64
from collections import Counter
from collections.abc import Iterator
from statistics import fmean, median

from coursekit.classroom import _reasons
from coursekit.classroom._assignment import Assignment
from coursekit.classroom._feedback import page_path
from coursekit.classroom._files import file_name
from coursekit.classroom._html import Html, link, page, paragraphs, table, tag
from coursekit.classroom._likeness import Likeness
from coursekit.classroom._results_file import UPLOADS
from coursekit.classroom._sorting import COMPANION, GRADED, IGNORED, File
from coursekit.classroom._standing import Standing
from coursekit.i18n import get_language
from coursekit.i18n import gettext as _


def report(
    assignment: Assignment,
    results: list[Standing],
    files: list[File],
    likeness: Likeness,
    notices: list[str],
) -> str:
    graded = [result for result in results if result.automatic or result.adjusted]
    counts = {"graded": len(graded), "students": len(results), "files": len(files)}
    summary = _("Students: {students}. Graded: {graded}. Files: {files}.").format(**counts)
    body: list[str] = [paragraphs([summary, *notices])]
    if any(task.written_parts for task in assignment.tasks.values()):
        body.append(tag("p", link(_("Mark the written answers"), "written.html")))
    if odd := [result for result in results if result.needs_a_look]:
        rows = [(*_who(result), _why(result)) for result in odd]
        header = ["id", _("Name"), _("Points"), _("Notebook"), _("Status")]
        body += [tag("h2", _("Students to look at")), table(header, rows)]
    body += _unused(files)
    body += _like_code(likeness, {result.student.id: result for result in results})
    if graded:
        body += _statistics(assignment, graded)
    everyone = [(*_who(result), result.status(get_language())) for result in results]
    header = ["id", _("Name"), _("Points"), _("Notebook"), _("Status")]
    body += [tag("h2", _("Everyone")), table(header, everyone)]
    return page(_("{title}: class report").format(title=assignment.title), body)


def _who(result: Standing) -> tuple[object, ...]:
    student = result.student
    return (
        link(student.id, page_path(student)),
        student.name,
        f"{result.total:g}",
        _notebooks(result),
    )


def _notebooks(result: Standing) -> Html:
    name = f"{file_name(result.student.id)}.ipynb"
    files = [file for file, _marked in result.sheets + result.practice]
    return Html(" ".join(link(name, f"{UPLOADS}/{x.upload.stored}", download=name) for x in files))


def _why(result: Standing) -> Html:
    """The status, and what the student has been told."""
    told = list(_reasons.about_the_whole(result)) if result.files else []
    for task in result.assignment.tasks.values():
        told += [f"{task.label}: {text}" for text in _reasons.about_an_exercise(result, task)]
    if withheld := sum(marked.total for file, marked in result.sheets if file.is_anothers):
        message = _("Its answers, judged on this student's numbers, would earn {points:g}.")
        told.append(message.format(points=withheld))
    return Html(tag("p", tag("strong", result.status(get_language()))) + paragraphs(told))


def _unused(files: list[File]) -> Iterator[str]:
    rows = [
        (
            _download(file),
            file.student.id if file.student else "",
            " ".join(file.ids),
            _(file.fate),
            file.reason and _(file.reason),
        )
        for file in files
        if file.fate not in (GRADED, IGNORED, COMPANION)
    ]
    if rows:
        yield tag("h2", _("Files that were not graded"))
        yield table([_("File"), _("Student"), _("Id on the sheet"), _("Status"), _("Reason")], rows)


def _download(file: File) -> str:
    """Only a notebook gets a link: a browser might run what else a student has sent."""
    if not file.upload.stored.endswith(".ipynb"):
        return file.upload.path
    return link(file.upload.path, f"{UPLOADS}/{file.upload.stored}", download="")


def _like_code(likeness: Likeness, results: dict[str, Standing]) -> Iterator[str]:
    if likeness.pairs or likeness.solutions:
        yield tag("h2", _("Like code"))
        yield tag("p", _("These are things to look at. They prove nothing, and change no mark."))
    if likeness.pairs:
        rows = [
            (_notebooks(results[first]), _notebooks(results[second]), f"{100 * share:.0f} %")
            for first, second, share in likeness.pairs
        ]
        yield table([_("Notebook"), _("Notebook"), _("Unusual code in common")], rows)
    if likeness.solutions:
        copies = [(_notebooks(results[x]), ", ".join(y)) for x, y in likeness.solutions.items()]
        yield table([_("Notebook"), _("Has the public solution's code in")], copies)


def _statistics(assignment: Assignment, graded: list[Standing]) -> Iterator[str]:
    from coursekit.figures import _marks  # matplotlib takes a second to load

    totals = [result.total for result in graded]
    message = _("Of {most:g} points, the mean is {mean:.1f} and the median {median:.1f}.")
    yield tag("h2", _("Exercises"))
    yield tag("p", message.format(most=assignment.most, mean=fmean(totals), median=median(totals)))
    everyones = [result.points for result in graded]
    shares, rows = {}, []
    for label, task in assignment.tasks.items():
        points, most = [own.get(label, 0.0) for own in everyones], task.exercise.points
        shares[label] = fmean(points) / (most or 1)
        figures = f"{fmean(points):.2f}", f"{most:g}", points.count(most), points.count(0)
        rows.append((label, _(task.exercise.title), *figures))
    for picture in (_marks.totals(totals, assignment.most), _marks.by_exercise(shares)):
        source = f"data:image/png;base64,{base64.b64encode(picture.png()).decode()}"
        yield tag("img", alt=picture.description, src=source)
    header = [_("Exercise"), "", _("Mean points"), _("Out of"), _("Full marks"), _("No marks")]
    yield table(header, rows)
    if slips := _commonest_slips(graded):
        yield tag("h2", _("The commonest slips"))
        lines = [(label, slip, count) for (label, slip), count in slips]
        yield table([_("Exercise"), _("Slip"), _("Students")], lines)


def _commonest_slips(results: list[Standing]) -> list[tuple[tuple[str, str], int]]:
    """Each exercise's label and slip, with how many students made it."""
    made = (
        dict.fromkeys((label, _(item.slip)) for item in verdicts if item.slip)
        for result in results
        for _file, marked in result.counted
        for label, verdicts in marked.verdicts.items()
    )
    return Counter(slip for slips in made for slip in slips).most_common(15)
