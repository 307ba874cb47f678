"""The ``coursekit`` command."""

import io
import json
import os
import platform
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from enum import StrEnum
from importlib import metadata
from pathlib import Path
from typing import Annotated, TypeVar

import typer

from coursekit import _folder, _terminal
from coursekit.i18n import N_, languages
from coursekit.i18n import gettext as _

__all__ = ["main"]

_app = typer.Typer(
    help="A course on spacecraft thermal control and link budgets.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)

_FolderLanguage = Annotated[
    str | None,
    typer.Option(
        "--lang",
        metavar="|".join(languages()),
        help="The language to work in. The folder remembers it; at first it is English.",
    ),
]
_Solutions = Annotated[bool, typer.Option("--solutions", help="Add the worked solutions.")]
_Overwrite = Annotated[
    bool, typer.Option("--overwrite", help="Begin again. The earlier files are moved aside.")
]
_Item = TypeVar("_Item")


class _System(StrEnum):
    MOODLE, CANVAS, ECLASS = "moodle", "canvas", "eclass"


def main() -> None:
    """Run the command line."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")  # a pipe on Windows is not UTF-8
    _app(prog_name="coursekit")


def _show_version(is_asked: bool) -> None:
    if is_asked:
        python = f"Python {platform.python_version()}, {platform.system()} {platform.machine()}"
        typer.echo(f"coursekit {metadata.version('coursekit')} ({python})")
        raise typer.Exit


@_app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    pass


@_app.command("lab", context_settings={"allow_extra_args": True, "ignore_unknown_options": True})
def _lab(
    context: typer.Context,
    language: _FolderLanguage = None,
    folder: Annotated[
        Path | None,
        typer.Option("--dir", help="Your folder: this one if it is one, otherwise my-course."),
    ] = None,
    solutions: _Solutions = False,
) -> None:
    """Make or update your folder, then open it in JupyterLab. Other flags go to JupyterLab."""
    folder = folder or (Path() if Path(_folder.RECORD).exists() else _terminal.DEFAULT_FOLDER)
    first = _terminal.prepare_folder(folder, language, solutions)
    # The kernel must be this environment's, whatever else the user has registered.
    os.environ.setdefault("JUPYTER_PREFER_ENV_PATH", "1")
    from jupyterlab.labapp import LabApp

    LabApp.launch_instance(
        [
            f"--ServerApp.root_dir={folder.expanduser().resolve()}",
            f"--LabApp.default_url=/lab/tree/{first}",
            *context.args,
        ]
    )


@_app.command("init")
def _init(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="Your folder.")],
    language: _FolderLanguage = None,
    solutions: _Solutions = False,
) -> None:
    """Make or update your folder. A file that you changed is never overwritten."""
    first = _terminal.prepare_folder(folder, language, solutions)
    typer.echo(_("Begin with {path}").format(path=folder / first))


@_app.command("verify")
def _verify(
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON.")] = False,
    language: Annotated[str, typer.Option("--lang", metavar="|".join(languages()))] = "en",
) -> None:
    """Recompute the sources' worked numbers. Fails if one has moved from its recorded value."""
    from coursekit import ledger
    from coursekit.ledger import _report

    _terminal.speak(language)
    rows = ledger.entries()
    typer.echo(json.dumps(_report.records(rows), indent=1) if as_json else _report.text(rows))
    if moved := [_report.movement(row) for row in rows if row.moved]:
        _terminal.fail("\n".join(moved))


@_app.command("assign")
def _assign(
    roster: Annotated[Path, typer.Option(metavar="FILE", help="The class list: CSV or xlsx.")],
    out: Annotated[Path, typer.Option(metavar="DIR", help="The assignment's folder.")],
    sets: Annotated[
        str, typer.Option(metavar="02,06", help="Lessons' numbers, or .py files of your own.")
    ] = "",
    language: Annotated[str, typer.Option("--lang", metavar="|".join(languages()))] = "en",
    title: Annotated[str, typer.Option(help="As in your LMS. By default, the folder's name.")] = "",
    id_column: Annotated[str | None, typer.Option(help="The header of the ids' column.")] = None,
    checks: Annotated[bool, typer.Option(help="Whether the sheets say what is right.")] = True,
    add: Annotated[bool, typer.Option("--add", help="Add late students to DIR.")] = False,
    overwrite: _Overwrite = False,
) -> None:
    """For instructors: make each student a sheet with numbers of their own."""
    from coursekit.classroom import _assign, _assignment, _roster

    _terminal.speak(language)
    out, progress = out.expanduser(), _progress(N_("Students"))
    with _explained():
        if add:
            assignment = _assignment.load(out)
            _terminal.speak(assignment.language)
            students = _roster.read_roster(roster.expanduser(), assignment.language, id_column)
            count = _assign.add(assignment, students, out, progress)
        else:
            students = _roster.read_roster(roster.expanduser(), language, id_column)
            assignment = _assign.new(title or out.resolve().name, sets, language, checks)
            _moved(_assign.assign(assignment, students, out, progress, overwrite=overwrite))
            count = len(students)
    message = _(
        "Students given sheets: {count}. Hand out each one's folder in {students}, or to all the "
        "notebooks in {shared}. Keep the rest of {folder} to yourself: grading needs it."
    )
    places = {"students": out / _assign.STUDENTS, "shared": out / _assign.CLASS}
    typer.echo(message.format(count=count, folder=out, **places))


@_app.command("grade")
def _grade(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The assignment's folder.")],
    submissions: Annotated[Path, typer.Argument(help="The LMS's zip, or a folder.")],
    out: Annotated[Path, typer.Option(metavar="RESULTS", help="The folder for the results.")],
    timeout: Annotated[
        float, typer.Option(metavar="SECONDS", min=0.1, max=3600, help="For each cell.")
    ] = 30,
    lms: Annotated[
        _System | None, typer.Option(case_sensitive=False, help="By default, it is recognised.")
    ] = None,
    out_of: Annotated[
        float | None, typer.Option(min=0.01, help="Scale the import files to this top grade.")
    ] = None,
    worksheet: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Moodle's grading worksheet, to fill in.")
    ] = None,
    workers: Annotated[
        int | None, typer.Option(min=1, help="Notebooks at a time. By default, one a core.")
    ] = None,
    overwrite: _Overwrite = False,
) -> None:
    """For instructors: grade what was handed in. If interrupted, run it again to go on."""
    from coursekit.classroom import _assignment, _grade, _sorting

    folder, submissions, out = (path.expanduser() for path in (folder, submissions, out))
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    system = lms.value if lms else None
    options = _grade.Options(timeout, system, workers or cores or 1, out_of, worksheet, overwrite)
    with _explained():
        assignment = _assignment.load(folder)
        _terminal.speak(assignment.language)
        try:
            progress = _progress(N_("Notebooks"))
            done = _grade.grade(assignment, folder, submissions, out, options, typer.echo, progress)
        except KeyboardInterrupt:
            typer.echo(_("Interrupted. Run the same command again to go on."), err=True)
            raise typer.Exit(130) from None
    _moved(done.aside)
    message = _(
        "Graded: {graded} of {students}. Students to look at: {flagged}. Files from nobody on the "
        "list: {unknown}. Begin with {report}"
    )
    counts = {
        "graded": sum(bool(result.counted) for result in done.results),
        "flagged": sum(result.needs_a_look for result in done.results),
        "unknown": sum(file.fate == _sorting.UNKNOWN for file in done.files),
    }
    typer.echo(message.format(students=len(done.results), report=out / "report.html", **counts))


def _progress(label: str) -> Callable[[list[_Item]], Iterable[_Item]]:
    from rich.console import Console
    from rich.progress import track

    return lambda items: track(items, _(label), console=Console(stderr=True))


@contextmanager
def _explained() -> Iterator[None]:
    from coursekit.classroom._files import ClassroomError

    try:
        yield
    except (ClassroomError, OSError) as error:
        _terminal.fail(str(error))


def _moved(aside: Path | None) -> None:
    if aside:
        typer.echo(_("The earlier files are now in {folder}").format(folder=aside))


@_app.command("build")
def _build(
    lessons: Annotated[
        list[str] | None,
        typer.Argument(help="Numbers such as 06, or sources' paths. By default, all."),
    ] = None,
    check: Annotated[
        bool, typer.Option("--check", help="Write nothing; fail if anything is stale.")
    ] = False,
) -> None:
    """For authors: build the notebooks from their sources."""
    root = _checkout("build")
    try:
        from coursekit.authoring._build import build
        from coursekit.authoring._source import SourceError
    except ModuleNotFoundError as error:
        _terminal.fail(f'building needs {error.name}: run `pip install -e ".[dev]"`')
    try:
        problems = build(root, lessons or (), check=check, report=typer.echo)
    except SourceError as error:
        problems = list(error.args)
    if problems:
        _terminal.fail("\n".join(problems))


@_app.command("site")
def _site(
    out: Annotated[Path, typer.Option(metavar="DIR", help="A new folder, or an earlier site.")],
    url: Annotated[
        str | None,
        typer.Option(help="Where the site will be published. With it come notebooks for Colab."),
    ] = None,
    github: Annotated[
        str | None,
        typer.Option(help="Where on GitHub the site's files will be, for one click to Colab."),
    ] = None,
) -> None:
    """Write the course as a static web site, which needs no network."""
    root, out = _checkout("site"), out.expanduser()
    try:
        from coursekit.authoring._site._build import build
        from coursekit.authoring._site._colab import from_flags
        from coursekit.authoring._site._output import SiteError
    except ModuleNotFoundError as error:
        _terminal.fail(f'the site needs {error.name}: run `pip install -e ".[dev]"`')
    try:
        warnings = build(root, out, typer.echo, from_flags(url, github))
    except (SiteError, OSError) as error:
        _terminal.fail(str(error))
    typer.echo(f"Open {out / 'index.html'}")
    if warnings:
        _terminal.fail("\n".join(["The site was written, but has these faults:", *warnings]))


def _checkout(command: str) -> Path:
    root = _folder.course_root()
    if not (root / "notebooks" / "src").is_dir():
        advice = f"run `python run.py {command}` in a clone of the repository"
        _terminal.fail(f"building needs the sources: {advice}")
    return root
