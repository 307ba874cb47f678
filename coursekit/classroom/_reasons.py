"""Why a student has their mark, in sentences. The student and the instructor read the same ones."""

from collections.abc import Iterator
from contextlib import contextmanager

from coursekit.classroom._assignment import Task
from coursekit.classroom._marking import TROUBLES, Marked, Trouble
from coursekit.classroom._sorting import SUPERSEDED, File
from coursekit.classroom._standing import Standing
from coursekit.i18n import get_language, set_language
from coursekit.i18n import gettext as _

_LONGEST_COMMENT = 1000


@contextmanager
def speaking(language: str) -> Iterator[None]:
    before = get_language()
    set_language(language)
    try:
        yield
    finally:
        set_language(before)


def points_line(earned: float, most: float) -> str:
    return _("Points: {earned:g} of {most:g}").format(earned=earned, most=most)


def about_the_whole(result: Standing) -> Iterator[str]:
    if not (result.files or result.earlier):
        yield _("No file from you was found.")
    yield from (x.comment for x in result.adjustments if x.comment and not x.exercise)
    yield from _about_time(result)
    if result.fault and not result.is_final:
        yield _("This mark is not final: the grader could not run the sheet.")
    if result.is_disputed and not result.is_final:
        yield _("This mark is not final: more than one person sent a sheet with this id.")
    if result.to_mark:
        yield _("This mark is not final: a written answer is still to be marked.")
    tried = [file for file, _marked in result.practice]
    for file in result.files:
        if file.reason and file not in tried:
            yield f"{_file_name(file)}: {_(file.reason)}"
    if any(file.fate == SUPERSEDED for file in result.files):
        names = ", ".join(_file_name(file) for file, _marked in result.sheets)
        yield _("Several copies of the sheet came. The one marked is {name}.").format(name=names)
    for file, marked in result.practice:
        message = _(
            "{name} is the practice sheet, with its own numbers, so it is not counted. Its answers "
            "to the assigned exercises would have earned {points:g}."
        )
        yield message.format(name=_file_name(file), points=marked.total)
    for file, marked in result.sheets:
        yield from _about_a_sheet(file, marked)


def _about_time(result: Standing) -> Iterator[str]:
    if result.extension and result.extension.due:
        yield _("The deadline was extended to {due:%Y-%m-%d %H:%M}.").format(due=result.due)
    if result.extension and result.extension.comment:
        yield result.extension.comment
    if result.days_late:
        message = _(
            "The work came on {sent:%Y-%m-%d %H:%M} and was due on {due:%Y-%m-%d %H:%M}. Days "
            "late: {days}."
        )
        yield message.format(sent=result.sent, due=result.due, days=result.days_late)
    if result.penalty:
        message = _("The penalty is {share:g} % of the points earned, which is {points:g}.")
        yield message.format(share=result.penalty_percent, points=result.penalty)


def _about_a_sheet(file: File, marked: Marked) -> Iterator[str]:
    if file.is_anothers:
        yield _("This sheet carries a classmate's id, so it earns nothing. See your instructor.")
        return
    if len(file.ids) > len(file.owners):
        yield _("The id on the sheet is not on the class list. Your own numbers were used.")
    if marked.saved_total is not None:
        message = _(
            "The saved summary shows {saved:g} points, but running the notebook from the top gives "
            "{points:g}. Only that run counts."
        )
        yield message.format(saved=marked.saved_total, points=marked.total)
    yield from (_about_a_cell(trouble) for trouble in marked.troubles if not trouble.exercise)
    if any(trouble.kind != "flood" for trouble in marked.troubles):
        yield _("A cell failed, and Run All would stop there. The marking went on past it.")


def about_an_exercise(result: Standing, task: Task) -> Iterator[str]:
    """What departs from the exercise's own check."""
    label = task.label
    for marked in (marked for _file, marked in result.counted if label in marked.points):
        yield from (_about_a_cell(x) for x in marked.troubles if x.exercise == label)
        if label in marked.unchecked:
            yield _("Its check did not run, so the answers were taken by their names.")
        if label in marked.saved:
            message = _(
                "The saved check shows {saved:g}, but running the notebook from the top gives "
                "{points:g}. A cell may have been changed, deleted or run out of order, or may "
                "need a file that was not handed in."
            )
            yield message.format(saved=marked.saved[label], points=marked.points[label])
    if label in result.adjusted:
        message = _("The instructor has set the points to {points:g}, in place of {automatic:g}.")
        automatic = result.automatic.get(label, 0)
        yield message.format(points=result.adjusted[label], automatic=automatic)
    yield from (x.comment for x in result.adjustments if x.comment and x.exercise == label)


def _about_a_cell(trouble: Trouble) -> str:
    cell = _("Code cell {number}").format(number=trouble.cell)
    return f"{cell}: {_(TROUBLES[trouble.kind][1])} {trouble.detail}".strip()


def _file_name(file: File) -> str:
    return file.sender.file_name or file.upload.path.rpartition("/")[2]


def comment(result: Standing) -> str:
    """One line for an LMS's comment column."""
    assignment, points = result.assignment, result.points
    sentences = [points_line(result.total, assignment.most) + "."]
    is_perfect = result.total == assignment.most and not result.adjustments
    if is_perfect and not (result.extension or result.days_late):
        return f"{sentences[0]} {_('All the answers are right.')}"
    sentences += about_the_whole(result)
    verdicts = {x: y for _file, marked in result.counted for x, y in marked.verdicts.items()}
    lost, reasons = [], []
    for label, task in assignment.tasks.items():
        earned, most = points.get(label, 0), task.exercise.points
        name = f"{task.number if assignment.one_sheet else label}"
        why = list(about_an_exercise(result, task))
        if earned < most and label in points:
            lost.append(f"{name} ({earned:g}/{most:g})")
            wrong = [
                x.message for x in verdicts.get(label, ()) if x.status not in ("right", "noted")
            ]
            why += wrong[:1] if label not in result.adjusted else []
        if why:
            reasons.append(_("Exercise {name}: {reason}").format(name=name, reason=" ".join(why)))
    if lost:
        sentences.append(_("Points were lost in exercises {names}.").format(names=", ".join(lost)))
    return _shortened([*sentences, *reasons])


def _shortened(sentences: list[str]) -> str:
    text = " ".join(" ".join(sentences).split())
    if len(text) <= _LONGEST_COMMENT:
        return text
    return f"{text[:_LONGEST_COMMENT].rpartition(' ')[0]} … {_('The feedback page has the rest.')}"
