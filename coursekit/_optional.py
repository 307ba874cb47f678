"""Packages that only one lesson needs. The rest of the course works without them."""

from importlib import import_module
from typing import Any

from coursekit.i18n import gettext as _


class MissingPackageError(ModuleNotFoundError):
    def _render_traceback_(self) -> list[str]:
        """What Jupyter shows: the advice, without the code behind it."""
        return [str(self)]


def require(module: str) -> Any:
    """Import a module, or say what to type to get it."""
    package = module.partition(".")[0]
    try:
        return import_module(module)
    except ImportError as error:
        message = _("This needs the package {package}, which is not installed or does not load.")
        text = f"{message.format(package=package)} {how_to_install(package)}"
        raise MissingPackageError(text, name=package) from error


def how_to_install(package: str) -> str:
    message = _(
        "To install it, run “%pip install {options}” in a new cell, or “python -m pip install "
        "{options}” in a terminal. Then run this again."
    )
    return message.format(options=f"--only-binary :all: {package}")
