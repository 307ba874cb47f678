"""A student's feedback page, in the language in use. It names slips, but gives no right answer."""

from collections.abc import Iterator

from coursekit.classroom import _reasons
from coursekit.classroom._assignment import Paper, Task
from coursekit.classroom._files import file_name
from coursekit.classroom._html import page, paragraphs, tag
from coursekit.classroom._marking import Marked
from coursekit.classroom._roster import Student
from coursekit.classroom._standing import Standing
from coursekit.i18n import gettext as _
from coursekit.practice import _replies


def page_path(student: Student) -> str:
    return f"feedback/{file_name(student.id)}.html"


def feedback(result: Standing, out_of: float | None) -> str:
    assignment, student = result.assignment, result.student
    body = [
        tag("p", f"{student.name} ({student.id})".strip()),
        tag("p", tag("strong", _reasons.points_line(result.total, assignment.most))),
    ]
    if out_of:
        grade = _("Grade: {grade:g} of {top:g}").format(grade=result.grade(out_of), top=out_of)
        body.append(tag("p", tag("strong", grade)))
    body.append(paragraphs(_reasons.about_the_whole(result)))
    sheets = [text for paper in assignment.papers for text in _paper(result, paper)]
    return page(assignment.title, [*body, *sheets])


def _paper(result: Standing, paper: Paper) -> Iterator[str]:
    papers = result.assignment.papers
    if len(papers) > 1:
        yield tag("h2", paper.name)
    marked = next((marked for file, marked in result.counted if file.paper is paper), None)
    if marked is None and result.earlier:
        yield from result.earlier.sections[papers.index(paper) :][:1]
    elif not any(file.paper is paper for file, _marked in result.sheets) and result.files:
        yield tag("p", _("This sheet was not graded, since no readable copy came."))
    for task in paper.tasks:
        reasons = list(_reasons.about_an_exercise(result, task))
        if marked or reasons:
            yield tag("h3", f"{task.number}. {_(task.exercise.title)}")
            yield from _verdicts(result, task, marked) if marked else ()
            yield paragraphs(reasons)


def _verdicts(result: Standing, task: Task, marked: Marked) -> Iterator[str]:
    exercise, verdicts = task.exercise, marked.verdicts[task.label]
    if task.label in result.adjusted:
        # The check's own reply would end on points that no longer hold.
        yield tag(
            "p", tag("strong", _reasons.points_line(result.points[task.label], exercise.points))
        )
        for part, verdict in zip(exercise.parts, verdicts, strict=True):
            if verdict.status != "noted":
                yield tag("p", f"{', '.join(part.variables)}: {verdict.message}")
    else:
        yield _replies.feedback(exercise, verdicts)._repr_html_()
    yield from (tag("blockquote", text) for text in marked.texts.get(task.label, {}).values())
