"""A figure with controls: live in JupyterLab, a still picture everywhere else."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any, Self

from matplotlib.figure import Figure

from coursekit._jupyter.stills import MARK, WIDGET_VIEW
from coursekit.figures._layers import Layers
from coursekit.figures._style import style
from coursekit.figures._view import View
from coursekit.figures.controls import Choice, Slider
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
        self._view: View | None = None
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
        if self._view is None:
            self._view = View(
                self.controls, self._values, self._move, width=self._width, slow=self._slow
            )
            self._view.show(self._values, bundle["image/png"])
        # The text marks an explorer in a saved notebook, so it is the same for a subclass.
        return bundle | {WIDGET_VIEW: self._view.reference, "text/plain": MARK}
