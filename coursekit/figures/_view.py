"""The widgets of one explorer. They use only what both ipywidgets 7.7, in Colab, and 8 have."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from html import escape
from pathlib import Path
from typing import Any

import ipywidgets

from coursekit.figures.controls import Choice, Slider, _from_widget, _to_widget

# In pixels. The controls and the picture must be in view together on a page 650 high.
_LOW_PAGE = 650
_JUPYTER_FRAME = 135  # JupyterLab's menus, tabs and bars, and a small margin
_CONTROL_ROW = 32


class View:
    """Controls above a picture. `move` is told their values whenever the student changes one."""

    def __init__(
        self,
        controls: Mapping[str, Slider | Choice],
        values: Mapping[str, Any],
        move: Callable[[Mapping[str, Any]], None],
        *,
        width: int,
        slow: bool,
    ) -> None:
        self._move = move
        self._following = False
        self.inputs = {
            name: control._widget(values[name], continuous=not slow)
            for name, control in controls.items()
        }
        self.image = ipywidgets.Image(width=width, layout=_picture_layout(len(controls)))
        self.error = ipywidgets.HTML(layout={"display": "none"})
        self.box = ipywidgets.VBox([*self.inputs.values(), self.error, self.image, _typing_aid()])
        self.box.add_class("coursekit-explorer")
        for widget in self.inputs.values():
            widget.observe(self._changed, names="value")

    @property
    def reference(self) -> dict[str, Any]:
        """What an output holds in place of the widgets."""
        return {"model_id": self.box.model_id, "version_major": 2, "version_minor": 0}

    def show(self, values: Mapping[str, Any], png: bytes) -> None:
        self._following = True
        try:
            for name, value in values.items():
                self.inputs[name].value = _to_widget(value)
        finally:
            self._following = False
        self.image.value = png
        self.error.layout.display = "none"

    def _changed(self, change: object) -> None:
        if self._following:
            return
        try:
            self._move({name: _from_widget(item.value) for name, item in self.inputs.items()})
        except Exception as error:
            # JupyterLab sends a callback's traceback to a log that nobody has open.
            text = escape(f"{type(error).__name__}: {error}")
            self.error.value = f'<span style="color: #D55E00">{text}</span>'
            self.error.layout.display = None
            raise


def _picture_layout(controls: int) -> dict[str, str]:
    """The picture shrinks to the room that the controls leave, but no further than on a low page.

    Colab needs that limit, since there "the page" is a frame as high as the output itself.
    """
    taken = _JUPYTER_FRAME + controls * _CONTROL_ROW
    least = max(_LOW_PAGE - taken, 200)
    return {
        "height": "auto",
        "max_height": f"max({least}px, 100vh - {taken}px)",
        "object_fit": "contain",
        "object_position": "left",
    }


def _typing_aid() -> ipywidgets.HTML:
    """Load _typing.js. A widget runs no <script>, but it does run an element's handler."""
    script = (Path(__file__).parent / "_typing.js").read_text(encoding="utf-8")
    loader = f'<img src="data:," alt="" onerror="{escape(script)}">'
    return ipywidgets.HTML(loader, layout={"display": "none"})
