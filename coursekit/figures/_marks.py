"""The plots of a class report."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.ticker import MaxNLocator

from coursekit.figures._style import BLUE, plot, styled
from coursekit.figures.picture import Picture
from coursekit.i18n import gettext as _


@styled
def totals(points: Sequence[float], most: float) -> Picture:
    figure, axes = plot(2.8)
    axes.hist(points, np.linspace(0, most or 1, 11), color=BLUE, edgecolor="white")
    axes.set(xlabel=_("Points"), ylabel=_("Students"))
    axes.yaxis.set_major_locator(MaxNLocator(integer=True))
    return Picture(figure, _("How many students have each total, in ten bands."))


@styled
def by_exercise(shares: Mapping[str, float]) -> Picture:
    figure, axes = plot(0.9 + 0.26 * len(shares))
    axes.barh(list(shares), [100 * share for share in shares.values()], color=BLUE)
    axes.set(xlim=(0, 100), ylim=(len(shares) - 0.4, -0.6), xlabel=_("Mean score (%)"))
    return Picture(figure, _("The class's mean score on each exercise."))
