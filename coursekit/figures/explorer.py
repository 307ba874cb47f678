"""A figure with controls: live in JupyterLab, a still picture everywhere else."""

from collections.abc import Callable, Mapping
from typing import Any, Self

import ipywidgets
from matplotlib.figure import Figure

from coursekit.figures._layers import Layers
from coursekit.figures._style import style
from coursekit.figures.controls import Choice, Slider, _from_widget, _to_widget
from coursekit.figures.picture import Picture, _quick_png
from coursekit.i18n import gettext as _

__all__ = ["Explorer"]


class Explorer(Picture):
    """A figure that follows its controls.

    Parameters
    ----------
    figure : the figure, with everything on it that does not move.
    description : what it shows; see :class:`Picture`.
    update : takes each control's value by name and alters the figure's artists. The explorer
        finds out which ones changed and redraws only those, on top of the others. Changing the
        limits of the axes works too, at the price of a full drawing.
    controls : the sliders and menus, by name.
    slow : redraw when a slider is released, not while it is dragged.

    Examples
    --------
    >>> from matplotlib.figure import Figure
    >>> figure = Figure()
    >>> (line,) = figure.subplots().plot([0, 1], [0, 1])
    >>> explorer = Explorer(
    ...     figure,
    ...     "A line through the origin.",
    ...     lambda slope: line.set_ydata([0, slope]),
    ...     {"slope": Slider("Slope", 0, 1, value=1, step=0.1)},
    ... )
    >>> explorer.set(slope=0.5).values
    {'slope': 0.5}
    """

    def __init__(
        self,
        figure: Figure,
        description: str,
        update: Callable[..., object],
        controls: Mapping[str, Slider | Choice],
        *,
        slow: bool = False,
    ) -> None:
        super().__init__(figure, description)
        self.controls = dict(controls)
        self._update, self._slow = update, slow
        self._values = {name: item._checked(name, item.value) for name, item in controls.items()}
        self._view: _View | None = None
        with style():
            update(**self._values)
            super()._paint()
            self._layers = Layers(self._canvas)
            update(**self._values)  # a second time, to learn what moves

    @property
    def values(self) -> dict[str, Any]:
        """Where the controls stand."""
        return dict(self._values)

    def set(self, **values: Any) -> Self:
        """Move controls from code, as in ``explorer.set(mass=10)``, and return the explorer."""
        for name in values.keys() - self.controls.keys():
            message = _("this explorer has no control {name!r}; it has {choices}")
            raise ValueError(message.format(name=name, choices=", ".join(self.controls)))
        self._move({name: self.controls[name]._checked(name, x) for name, x in values.items()})
        return self

    def _move(self, values: Mapping[str, Any]) -> None:
        wanted = self._values | dict(values)
        with style():
            self._update(**wanted)
            self._values = wanted
            if self._view:
                self._view.show(wanted, self._frame())

    def _paint(self) -> None:
        self._layers.paint()

    def _frame(self) -> bytes:
        self._paint()
        return _quick_png(self._canvas)

    def _bundle(self) -> dict[str, Any]:
        bundle = super()._bundle()
        self._view = self._view or _View(self, bundle["image/png"])
        return self._view.box._repr_mimebundle_() | bundle


class _View:
    """The widgets of one explorer."""

    def __init__(self, explorer: Explorer, png: bytes) -> None:
        self._explorer = explorer
        self._following = False
        self.inputs = {
            name: control._widget(explorer.values[name], continuous=not explorer._slow)
            for name, control in explorer.controls.items()
        }
        self.image = ipywidgets.Image(value=png, width=explorer._width)
        self.image.layout.height = "auto"
        self.error = ipywidgets.Label(style={"text_color": "var(--jp-error-color1)"})
        self.error.layout.display = "none"
        self.box = ipywidgets.VBox([*self.inputs.values(), self.error, self.image])
        for widget in self.inputs.values():
            widget.observe(self._changed, names="value")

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
        values = {name: _from_widget(widget.value) for name, widget in self.inputs.items()}
        try:
            self._explorer._move(values)
        except Exception as error:
            # JupyterLab sends a callback's traceback to a log that nobody has open.
            self.error.value = f"{type(error).__name__}: {error}"
            self.error.layout.display = None
            raise
