"""The server's extension: a notebook is saved, and opened, with its explorers' still pictures."""

import inspect
from typing import Any

from coursekit._jupyter.stills import keep_stills


def _jupyter_server_extension_points() -> list[dict[str, str]]:
    return [{"module": __name__}]


def _link_jupyter_server_extension(server: Any) -> None:
    """Extend whichever contents manager the server is about to make."""
    manager = server.contents_manager_class
    if not inspect.iscoroutinefunction(manager.get):
        server.log.warning("coursekit cannot extend %s, which is not asynchronous", manager)
        return

    class StillsManager(manager):  # type: ignore[misc, valid-type]
        # Opening matters too, for a notebook that another program or an earlier release saved.
        async def get(self, *args: Any, **kwargs: Any) -> Any:
            return _with_stills(await super().get(*args, **kwargs))

        async def save(self, model: dict[str, Any], path: str = "") -> Any:
            return await super().save(_with_stills(model), path)

    server.contents_manager_class = StillsManager


def _load_jupyter_server_extension(server: Any) -> None:
    """Jupyter requires this function, but by now the manager has been made."""


def _with_stills(model: dict[str, Any]) -> dict[str, Any]:
    if model.get("type") == "notebook" and isinstance(model.get("content"), dict):
        keep_stills(model["content"])
    return model
