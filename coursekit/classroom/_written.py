"""One page with everyone's written answers, on which they are marked."""

import re
from collections.abc import Iterator
from pathlib import Path

from coursekit.classroom._adjustments import Adjustment
from coursekit.classroom._assignment import Assignment, Task
from coursekit.classroom._feedback import page_path
from coursekit.classroom._html import Html, link, page, paragraphs, table, tag
from coursekit.classroom._standing import Standing
from coursekit.i18n import gettext as _

MARKS = "adjustments-written.csv"
_PICTURE = re.compile(r"!\[[^]]*\]\([^)]*\)|<img[^>]*>")


def written_page(assignment: Assignment, results: list[Standing], given: list[Adjustment]) -> str:
    """`given` is what `MARKS` holds now. The page saves that whole file again."""
    steps = _(
        "Give each student the points for the whole exercise, with those that its checks earned. "
        "Then save the marks, put the file {name} beside this page, and run coursekit grade with "
        "--update. You can stop and go on later. A row in adjustments.csv has the last word."
    )
    body = [
        tag("p", steps.format(name=MARKS)),
        tag("p", tag("button", _("Save the marks"), data_file=MARKS, data_sheet=assignment.salt)),
    ]
    earlier = {(item.student, item.exercise): item for item in given}
    for task in (task for task in assignment.tasks.values() if task.written_parts):
        body += _question(task, results, earlier)
    # A mark whose answer has gone, with a newer upload, must not be lost by saving.
    body += [tag("p", _inputs(*key, x, None), hidden="") for key, x in earlier.items()]
    script = (Path(__file__).parent / "_written.js").read_text(encoding="utf-8")
    title = _("{title}: written answers").format(title=assignment.title)
    return page(title, [*body, body[1]], script)


def _question(
    task: Task, results: list[Standing], earlier: dict[tuple[str, str], Adjustment]
) -> Iterator[Html]:
    exercise = task.exercise
    yield tag("h2", f"{task.number}. {_(exercise.title)} ({task.label})")
    yield paragraphs(_PICTURE.sub("", _(exercise.statement)).split("\n\n"))
    yield tag("h3", _("A model answer"))
    yield from (tag("blockquote", _(part.model_answer).strip()) for part in task.written_parts)
    rows = []
    for result in results:
        student = result.student
        for marked in (marked for _file, marked in result.counted if task.label in marked.texts):
            texts = "".join(tag("blockquote", x.strip()) for x in marked.texts[task.label].values())
            given = earlier.pop((student.id, task.label), None)
            now = result.adjusted.get(task.label)
            inputs = _inputs(student.id, task.label, given, exercise.points)
            points = f"{marked.points[task.label]:g}", "" if now is None else f"{now:g}"
            rows.append((link(student.id, page_path(student)), Html(texts), *points, inputs))
    top = _("Points of {most:g}, and comment").format(most=exercise.points)
    yield table(["id", _("Answer"), _("From the checks"), _("In force"), top], rows)


def _inputs(student: str, label: str, given: Adjustment | None, most: float | None) -> Html:
    value = "" if given is None or given.points is None else f"{given.points:g}"
    limit = "" if most is None else most
    points = tag("input", value=value, size=4, data_most=limit, aria_label=_("Points"))
    comment = tag("input", value=given.comment if given else "", size=28, aria_label=_("Comment"))
    return tag("span", points, " ", comment, data_student=student, data_exercise=label)
