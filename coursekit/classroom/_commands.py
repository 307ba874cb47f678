"""The instructor's commands. Each imports what it needs itself, so that the others start fast."""

import os
import signal
import sys
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from datetime import datetime
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from coursekit import _terminal
from coursekit.classroom._files import ClassroomError
from coursekit.i18n import N_, languages
from coursekit.i18n import gettext as _

_Language = Annotated[str, typer.Option("--lang", metavar="|".join(languages()))]
_Overwrite = Annotated[
    bool, typer.Option("--overwrite", help="Begin again. The earlier files are moved aside.")
]
_Due = Annotated[str | None, typer.Option(metavar="TIME", help='Such as "2027-01-10 23:59".')]
_Penalty = Annotated[
    float | None, typer.Option(min=0, max=100, help="Per cent of the points, for each day late.")
]


class _System(StrEnum):
    MOODLE, CANVAS, ECLASS, NONE = "moodle", "canvas", "eclass", "none"


def assign(
    roster: Annotated[
        Path | None, typer.Option(metavar="FILE", help="The class list: CSV or xlsx.")
    ] = None,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="The assignment's folder.")
    ] = None,
    sets: Annotated[
        str,
        typer.Option(
            metavar="06.balloon=3,02,mine.py",
            help="Exercises with their points, lessons, or files of your own. Without it, a list.",
        ),
    ] = "",
    language: _Language = "en",
    title: Annotated[str, typer.Option(help="As in your LMS. By default, the folder's name.")] = "",
    id_column: Annotated[str | None, typer.Option(help="The header of the ids' column.")] = None,
    checks: Annotated[bool, typer.Option(help="Whether the sheets say what is right.")] = True,
    due: _Due = None,
    late_penalty: _Penalty = None,
    slip_credit: Annotated[
        str, typer.Option(metavar="SHARE", help="What a named slip earns, as 0.5 or 50%.")
    ] = "0",
    add: Annotated[bool, typer.Option("--add", help="Add late students to DIR.")] = False,
    overwrite: _Overwrite = False,
) -> None:
    """For instructors: make each student a sheet with numbers of their own."""
    import secrets

    from coursekit.classroom import _assign, _assignment_file, _picking, _roster, _trial, _writing
    from coursekit.classroom._assignment import Assignment, Rules

    _terminal.speak(language)
    if not (sets or add):
        typer.echo(_picking.catalogue())
        typer.echo(_("Choose with --sets, as in --sets 06.balloon=3,06.night,02,mine.py"))
        raise typer.Exit(1 if out else 0)
    if not (roster and out):
        _terminal.fail(_("assign needs the class list as --roster, and a folder as --out"))
    out, progress = out.expanduser(), _progress(N_("Students"))
    command = repr([sets, language, title, checks, due, late_penalty, slip_credit, add])
    with _explained(), _writing.claim(out, command) as folder:
        if add or folder.was_finished:
            assignment = _assignment_file.load(out)
            _terminal.speak(assignment.language)
        else:
            rules = Rules(_time(due), late_penalty or 0.0, _share(slip_credit))
            if rules.late_penalty and not rules.due:
                raise ClassroomError(_("--late-penalty needs a deadline: give --due too"))
            name, salt = title or out.resolve().name, secrets.token_hex(16)
            assignment = Assignment(name, salt, language, checks, _picking.pick(sets), rules)
            for item in (item for item in assignment.sets if item.source):
                for remark in _trial.remarks(item):
                    typer.echo(remark)
        listed = _roster.read_class_list(roster.expanduser(), assignment.language, id_column)
        typer.echo("\n".join(listed.account))
        if add or folder.was_finished:
            late = _assign.add(assignment, listed.students, folder, progress)
            count = len(late if add else listed.students)
        else:
            _assign.assign(assignment, listed.students, folder, progress, overwrite=overwrite)
            count = len(listed.students)
        _moved(folder.aside)
    message = _(
        "Students given sheets: {count}. Exercises: {exercises}, for {most:g} points. Hand out to "
        "all the notebook in {shared} (for Open eClass, its zip), or to each their own in "
        "{students}. Keep the rest of {folder} to yourself: grading needs it."
    )
    places = {"students": out / _assign.STUDENTS, "shared": out / _assign.CLASS, "folder": out}
    figures = {"count": count, "exercises": len(assignment.tasks), "most": assignment.most}
    typer.echo(message.format(**figures, **places))


def grade(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The assignment's folder.")],
    out: Annotated[Path, typer.Option(metavar="RESULTS", help="The folder for the results.")],
    submissions: Annotated[
        Path | None, typer.Argument(help="The LMS's zip, a folder, or one notebook.")
    ] = None,
    update: Annotated[
        bool,
        typer.Option("--update", help="Add late uploads, and apply the files that you edited."),
    ] = False,
    timeout: Annotated[
        float | None,
        typer.Option(metavar="SECONDS", min=0.1, max=3600, help="For each cell. At first, 30."),
    ] = None,
    lms: Annotated[
        _System | None, typer.Option(case_sensitive=False, help="By default, it is recognised.")
    ] = None,
    out_of: Annotated[
        float | None, typer.Option(min=0.01, help="Scale the grades to this top grade.")
    ] = None,
    worksheet: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Moodle's grading worksheet, to fill in.")
    ] = None,
    received: Annotated[
        str | None, typer.Option(metavar="TIME", help="When these new uploads were handed in.")
    ] = None,
    due: _Due = None,
    late_penalty: _Penalty = None,
    workers: Annotated[
        int | None, typer.Option(min=1, help="Notebooks at a time. By default, one a core.")
    ] = None,
    unconfined: Annotated[
        bool, typer.Option("--unconfined", help="Go on even if bubblewrap is blocked.")
    ] = False,
    overwrite: _Overwrite = False,
) -> None:
    """For instructors: grade what was handed in. If interrupted, run it again to go on."""
    from coursekit.classroom import _assignment_file, _grade, _sorting, _writing

    folder, out = folder.expanduser(), out.expanduser()
    with _explained():
        assignment = _assignment_file.load(folder)
        _terminal.speak(assignment.language)
        options = _grade.Options(
            submissions.expanduser() if submissions else None,
            workers or _cores(),
            update=update,
            overwrite=overwrite,
            unconfined=unconfined,
            timeout=timeout,
            lms=lms.value if lms else None,
            out_of=out_of,
            worksheet=worksheet.expanduser() if worksheet else None,
            received=_time(received, assignment.rules.due),
            due=_time(due),
            late_penalty=late_penalty,
        )
        with _writing.claim(out, repr([assignment.salt, submissions])) as results:
            grading = _grade.Grading(assignment, folder, results, options, typer.echo)
            done = grading.run(_progress(N_("Notebooks")))
            _moved(results.aside)
    message = _(
        "Graded: {graded} of {students}. Students to look at: {flagged}. Files from nobody on the "
        "list: {unknown}. Begin with {report}"
    )
    counts = {
        "graded": sum(bool(result.points) for result in done.results),
        "flagged": sum(result.needs_a_look for result in done.results),
        "unknown": sum(file.fate == _sorting.UNKNOWN for file in done.files),
    }
    typer.echo(message.format(students=len(done.results), report=out / "report.html", **counts))


def total(
    sources: Annotated[
        list[str], typer.Argument(help="Folders of results, and tables such as exam.csv=20.")
    ],
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder for the term's grades.")],
    weights: Annotated[
        str | None, typer.Option(metavar="10,10,80", help="One for each. By default, equal.")
    ] = None,
    out_of: Annotated[float, typer.Option(min=0.01, help="The top grade.")] = 10,
    title: Annotated[str, typer.Option(help="As in your LMS. By default, the folder's name.")] = "",
    language: _Language = "en",
    overwrite: _Overwrite = False,
) -> None:
    """For instructors: add the term's marks up."""
    from coursekit.classroom import _total, _writing

    _terminal.speak(language)
    out, term = out.expanduser(), _total.Term(out_of, typer.echo)
    with _explained():
        term.read(sources, weights)
        with _writing.claim(out, repr([sources, weights, out_of])) as folder:
            term.write(folder, title or out.resolve().name, overwrite=overwrite)
            _moved(folder.aside)


def check(
    file: Annotated[Path, typer.Argument(metavar="FILE.py", help="Your own exercises.")],
    seeds: Annotated[int, typer.Option(min=1, help="How many students to imitate.")] = 200,
    language: _Language = "en",
) -> None:
    """For instructors: try your own exercises before they go out."""
    from coursekit.classroom import _trial

    _terminal.speak(language)
    with _explained():
        is_fit = _trial.check(file.expanduser(), seeds, typer.echo)
    raise typer.Exit(0 if is_fit else 1)


def _time(text: str | None, near: datetime | None = None) -> datetime | None:
    from coursekit.classroom._dates import read_time

    return read_time(text, near) if text else None


def _share(text: str) -> float:
    from coursekit.classroom._tabular import read_number

    number = read_number(text.rstrip("% "))
    if number is None or not 0 <= number <= 100:
        raise ClassroomError(_("--slip-credit takes a share, such as 0.5 or 50%"))
    return number / 100 if "%" in text or number > 1 else number


def _cores() -> int:
    if sys.platform == "linux":
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def _progress(label: str) -> Callable[[list[Any]], Iterable[Any]]:
    from rich.console import Console
    from rich.progress import track

    return lambda items: track(items, _(label), console=Console(stderr=True))


@contextmanager
def _explained() -> Iterator[None]:
    """Turn a refusal into its message, and any request to stop into a clean stop."""
    is_main = threading.current_thread() is threading.main_thread()
    before = signal.signal(signal.SIGTERM, signal.default_int_handler) if is_main else None
    try:
        yield
    except (ClassroomError, OSError) as error:
        _terminal.fail(str(error))
    except KeyboardInterrupt:
        typer.echo(_("Interrupted. Run the same command again to go on."), err=True)
        raise typer.Exit(130) from None
    finally:
        if before is not None:
            signal.signal(signal.SIGTERM, before)


def _moved(aside: Path | None) -> None:
    if aside:
        typer.echo(_("The earlier files are now in {folder}").format(folder=aside))
