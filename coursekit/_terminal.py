"""What the commands share: their language, how they fail, and making a student's folder."""

from contextlib import suppress
from pathlib import Path
from typing import NoReturn

import typer

from coursekit import _folder
from coursekit.i18n import gettext as _
from coursekit.i18n import set_language

DEFAULT_FOLDER = Path("my-course")


def prepare_folder(folder: Path, language: str | None, solutions: bool) -> str:
    """Lay the folder out, say what happened, and return the first lesson's path within it."""
    folder = folder.expanduser()
    with suppress(ValueError):
        set_language(language or "en")
    try:
        record = _folder.read_record(folder)
        record.language = language or record.language
        speak(record.language)
        changes = _folder.lay_out(folder, record, _folder.course_root(), solutions=solutions)
    except _folder.FolderError as error:
        fail(str(error))
    except OSError as error:
        fail(_("cannot lay out {folder}: {error}").format(folder=folder, error=error))
    if record.damaged:
        message = _("{path} was damaged and has been made anew; your notebooks are untouched.")
        typer.echo(message.format(path=folder / _folder.RECORD))
    for own, newer in changes.kept.items():
        typer.echo(_("Kept your {own}; the newer version is {newer}").format(own=own, newer=newer))
    message = _("Your course is in {folder} (new files: {added}, updated: {updated}).")
    counts = {"added": len(changes.added), "updated": len(changes.updated)}
    typer.echo(message.format(folder=folder.resolve(), **counts))
    return f"notebooks/{record.language}/00_start.ipynb"


def speak(language: str) -> None:
    try:
        set_language(language)
    except ValueError as error:
        raise typer.BadParameter(str(error), param_hint="--lang") from None


def fail(message: str) -> NoReturn:
    typer.echo(message, err=True)
    raise typer.Exit(1)
