"""The ``coursekit`` command."""

import io
import json
import os
import platform
import sys
from importlib import metadata
from pathlib import Path
from typing import Annotated

import typer

from coursekit import _folder, _terminal
from coursekit.classroom import _commands
from coursekit.i18n import gettext as _
from coursekit.i18n import languages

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


for _command in (_commands.check, _commands.assign, _commands.grade, _commands.total):
    _app.command()(_command)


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
