"""The figures of lesson 12 that show the study's results."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from coursekit.constants import ZERO_CELSIUS
from coursekit.figures import Choice, Explorer, Picture, Slider
from coursekit.figures import _style as look
from coursekit.figures._style import legend_below, plot, styled
from coursekit.figures.solar_panels import _COLOURS, _panel_names
from coursekit.i18n import gettext as _
from coursekit.thermal import panels
from coursekit.thermal.panels import ALTITUDE, CELL_LIMITS, HOT, PanelOrbit

__all__ = ["criterion_explorer", "orbit_explorer", "search"]

_DASHES = ("-", "--", "-.", ":")


@styled
def search(beta_deg: ArrayLike, opening_deg: ArrayLike, sunlight: ArrayLike) -> Picture:
    """Mean sunlight in W/m2, a row for each beta, and the opening with the best worst case."""
    figure, axes = plot(3.6)
    openings, table = np.asarray(opening_deg, float), np.asarray(sunlight, float)
    for k, (beta, row) in enumerate(zip(np.ravel(beta_deg), table, strict=True)):
        axes.plot(openings, row, _DASHES[k % 4], color=_COLOURS[k % 4], label=f"β = {beta:g}°")
    worst = table.min(axis=0)
    axes.plot(openings, worst, color=look.PALE, linewidth=9, zorder=1, label=_("The worst β"))
    axes.plot(openings[worst.argmax()], worst.max(), "o", color=look.INK)
    axes.set(xlim=(0, 90), xticks=range(0, 91, 15), ylim=(0, None))
    axes.set(xlabel=_("Opening γ (°)"), ylabel=_("Mean sunlight (W/m²)"))
    legend_below(figure, 5)
    return Picture(
        figure,
        _(
            "Opening the panels helps at a low beta angle and hurts at a high one. The grey band "
            "follows the lowest curve, and the dot marks its peak."
        ),
    )


@styled
def orbit_explorer(
    beta_deg: ArrayLike, opening_deg: ArrayLike, study: Mapping[tuple[str, bool], PanelOrbit]
) -> Explorer:
    """Flux and temperature round the orbit, for each beta and opening.

    `study` holds results with a row for each beta and a column for each opening, under the keys
    ("hot" or "cold", whether the satellite spins).
    """
    betas, openings = np.ravel(beta_deg), np.ravel(opening_deg)
    figure, grid = plot(5.2, 2, len(betas), sharex=True, sharey="row", squeeze=False)
    curves = {}
    for (row, column), axes in np.ndenumerate(grid):
        for k, opening in enumerate(openings):
            label = None if row or column else f"γ = {opening:g}°"
            style = {"color": _COLOURS[k % 4], "linewidth": 1.6, "label": label}
            (curves[row, column, k],) = axes.plot([], [], _DASHES[k % 4], **style)
    limits = CELL_LIMITS.lowest - ZERO_CELSIUS, CELL_LIMITS.highest - ZERO_CELSIUS
    for column, (beta, top, bottom) in enumerate(zip(betas, *grid, strict=True)):
        top.set_title(f"β = {beta:g}°")
        label = None if column else _("Within limits")
        bottom.axhspan(*limits, color=look.GREEN, alpha=0.12, linewidth=0, label=label)
        bottom.set(xlim=(0, 360), xticks=(0, 180, 360), xlabel="θ (°)")
    grid[0, 0].set(ylim=(0, 1450), ylabel=_("Absorbed flux (W/m²)"))
    grid[1, 0].set(ylim=(-110, 120), ylabel=_("Cells (°C)"))
    legend_below(figure, 5)

    def update(case: str, panel: str) -> None:
        state = study[case, panel == "spin"]
        index = 0 if panel == "spin" else panels.NAMES.index(panel)
        shown = state.absorbed, state.front - ZERO_CELSIUS
        for (row, column, k), curve in curves.items():
            curve.set_data(state.angle_deg, shown[row][column, k, index])

    which = dict(zip(panels.NAMES, _panel_names(), strict=True)) | {"spin": _("any, with spin")}
    return Explorer(
        figure,
        _(
            "One panel from noon to noon. Above: what its two sides absorb from the Sun and the "
            "Earth. Below: the temperature of its cells, which follows some minutes behind."
        ),
        update,
        {
            "panel": Choice(_("Panel"), which, value="+x"),
            "case": Choice(_("Case"), {"hot": _("hot"), "cold": _("cold")}, value="hot"),
        },
    )


@styled
def criterion_explorer() -> Explorer:
    """The best opening for any range of beta, by either criterion, with and without spin."""
    figure, axes = plot(3.6)
    degrees = np.arange(91)
    tables = {
        spin: panels.mean_sunlight(ALTITUDE, degrees[:, None], degrees, HOT.solar_flux, spin=spin)
        for spin in (False, True)
    }
    label = _("All β in the range")
    (band,) = axes.fill([0], [0], color=look.SKY, alpha=0.3, linewidth=0, label=label)
    (curve,) = axes.plot([], [], color=look.BLUE, label=_("The criterion"))
    (peak,) = axes.plot([], [], "o", color=look.INK, clip_on=False)
    axes.set(xlim=(0, 90), xticks=range(0, 91, 15), ylim=(0, 480))
    axes.set(xlabel=_("Opening γ (°)"), ylabel=_("Mean sunlight (W/m²)"))
    legend_below(figure)

    def update(from_deg: float, to_deg: float, criterion: str, spin: bool) -> None:
        first, last = sorted((round(from_deg), round(to_deg)))
        table = tables[spin][first : last + 1]
        score = table.min(axis=0) if criterion == "worst" else table.mean(axis=0)
        outline = np.r_[degrees, degrees[::-1]], np.r_[table.min(axis=0), table.max(axis=0)[::-1]]
        band.set_xy(np.transpose(outline))
        curve.set_data(degrees, score)
        peak.set_data([score.argmax()], [score.max()])
        title = _("Best: {opening}°, with {best:.0f} W/m². At 30°: {usual:.0f} W/m²")
        axes.set_title(title.format(opening=score.argmax(), best=score.max(), usual=score[30]))

    criteria = {"worst": _("the worst β"), "mean": _("the mean over β")}
    return Explorer(
        figure,
        _(
            "The band holds the mean sunlight for every beta angle in the range. The line is the "
            "figure by which an opening is judged, and the dot is the winner."
        ),
        update,
        {
            "from_deg": Slider(_("β from (°)"), 0, 90, value=0, step=1),
            "to_deg": Slider(_("β to (°)"), 0, 90, value=90, step=1),
            "criterion": Choice(_("Judge by"), criteria, value="worst"),
            "spin": Choice(_("Spin"), {False: _("no"), True: _("yes")}, value=False),
        },
    )
