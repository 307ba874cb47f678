"""An explorer's output holds live widgets and a still picture. Only the picture can be stored."""

from typing import Any

WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
MARK = "<Explorer>"


def keep_stills(notebook: dict[str, Any]) -> None:
    """Drop the widgets of each explorer. Without their kernel they show "model not found"."""
    for cell in notebook.get("cells", ()):
        for output in filter(is_explorer, cell.get("outputs", ())):
            output["data"].pop(WIDGET_VIEW, None)


def is_explorer(output: dict[str, Any]) -> bool:
    data = output.get("data", {})
    # Text is stored whole or as a list of lines.
    return "image/png" in data and "".join(data.get("text/plain", "")) == MARK
