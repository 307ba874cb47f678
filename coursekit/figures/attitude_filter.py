"""The figures of lesson 13 that show a filter and its errors."""

from __future__ import annotations

from collections.abc import Callable, Mapping

import numpy as np
from numpy.typing import ArrayLike

from coursekit._checks import Array
from coursekit.attitude.errors import Errors
from coursekit.attitude.study import Study
from coursekit.figures import Explorer, Picture, Slider
from coursekit.figures import _style as look
from coursekit.figures._style import legend_below, plot, styled
from coursekit.figures.attitude import _shade
from coursekit.i18n import gettext as _

__all__ = ["cases", "each_run", "errors", "sigma_points", "tuning_explorer"]

_BAND = "#CFE6F5"


@styled
def sigma_points(
    reading: Callable[[Array], Array], mean: float, variance: float, points: ArrayLike
) -> Picture:
    """A belief about an angle (°, °²), and its sigma points on the sensor's curve (K/s)."""
    figure, (top, bottom) = plot(3.6, 2, sharex=True, height_ratios=[2.4, 1])
    angles, chosen = np.linspace(-60, 150, 421), np.asarray(points, dtype=float)
    top.plot(angles, reading(angles), color=look.SOLAR, label=_("What the sensor would read"))
    top.plot(chosen, reading(chosen), "o", color=look.INK, label=_("Sigma points"))
    top.set_ylabel(_("Warming (K/s)"))
    belief = np.exp(-((angles - mean) ** 2) / (2 * variance))
    bottom.fill_between(angles, belief, color=_BAND, label=_("What we believe of the angle"))
    bottom.set(xmargin=0, ylim=(0, 1.1), yticks=[], xlabel=_("Angle from the Sun γ (°)"))
    for axes in (top, bottom):
        for point in chosen:
            axes.axvline(point, color=look.INK, linestyle=":", linewidth=1)
    legend_below(figure)
    return Picture(
        figure,
        _(
            "Three angles stand in for the whole bell curve. Passed through the sensor's curve, "
            "they show how it bends, and that one side of the belief lies in the shade."
        ),
    )


@styled
def tuning_explorer(track: Callable[[float], Array], true_angle: Array) -> Explorer:
    """A filter of one angle, for any process noise.

    Parameters
    ----------
    track : takes the wander that the filter allows for in a step, in degrees, and returns its
        estimate and its variance at each step: (steps, 2).
    true_angle : from the Sun, in degrees, once a second.
    """
    figure, axes = plot(3.6)
    time = np.arange(len(true_angle))
    dark = np.cos(np.radians(true_angle)) < 0
    label = _("Face in its own shade")
    axes.fill_between(time, -40, 40, where=dark, color=look.SHADOW, linewidth=0, label=label)
    (band,) = axes.plot([], [], "--", color=look.BLUE, linewidth=1.2, label=_("The filter's ±3σ"))
    (line,) = axes.plot([], [], color=look.INK, linewidth=1.2, label=_("Actual error"))
    axes.set(xlim=(0, len(time)), ylim=(-40, 40), xlabel=_("Time (s)"))
    axes.set_ylabel(_("Error of the angle (°)"))
    legend_below(figure)

    def update(wander: float) -> None:
        estimate, variance = track(wander).T
        error, reach = true_angle - estimate, 3 * np.sqrt(variance)
        line.set_data(time, error)
        band.set_data(np.r_[time, np.nan, time], np.r_[reach, np.nan, -reach])
        title = _("Root mean square error {rms:.1f}°; within the band {share:.0%} of the time")
        rms, share = np.sqrt(np.mean(error**2)), np.mean(abs(error) < reach)
        axes.set_title(title.format(rms=rms, share=share))

    slider = Slider(_("Wander allowed for (° a step)"), 0.01, 10, value=0.5, step=0.1, log=True)
    return Explorer(
        figure,
        _(
            "The error of the filter of one angle, between the limits that it claims for itself. "
            "They close while the face is lit, and open while it is not."
        ),
        update,
        {"wander": slider},
    )


@styled
def errors(found: Errors) -> Picture:
    """One run's errors about each body axis, in their 3σ bands."""
    figure, grid = plot(4.8, 3, 2, sharex=True, sharey="col")
    minutes = found.time / 60
    columns = [
        (_("Attitude error (°)"), found.attitude_deg, found.attitude_band_deg, 28),
        (_("Error of the angular velocity (°/s)"), found.rate_deg, found.rate_band_deg, 0.7),
    ]
    for panels, (title, error, band, limit) in zip(grid.T, columns, strict=True):
        for axes, name, actual, reach in zip(panels, "xyz", error.T, band.T, strict=True):
            axes.fill_between(
                minutes, -reach, reach, color=look.SKY, alpha=0.4, lw=0, label=_("The filter's ±3σ")
            )
            axes.plot(minutes, actual, color=look.INK, linewidth=0.7, label=_("Actual error"))
            _shade(axes, found.time, found.eclipse, named=True)
            axes.set(ylim=(-limit, limit), ylabel=name)
        panels[0].set_title(title)
        panels[-1].set_xlabel(_("Time (min)"))
    figure.legend(*axes.get_legend_handles_labels(), loc="outside lower center", ncols=3)
    return Picture(
        figure,
        _(
            "One run: the errors about the cube's three axes, in the bands that the filter "
            "claims. The first moments are off the scale. The bands swell in the eclipse and "
            "shrink again at sunrise."
        ),
    )


@styled
def cases(study: Study) -> Picture:
    """The root mean square errors of each case against time."""
    figure, (top, bottom) = plot(4.8, 2, sharex=True)
    for place, name in enumerate(study):
        curves, label = study[name].curves, _(study.settings["cases"][name]["label"])
        # The first is drawn wide, since the second may lie right on it.
        pen = {"color": look.SKY, "linewidth": 4} if place == 0 else {"linewidth": 1.3}
        top.plot(curves.time / 60, curves.angle_deg, label=label, **pen)
        bottom.plot(curves.time / 60, curves.rate_deg, **pen)
    for axes in (top, bottom):
        _shade(axes, curves.time, curves.eclipse, named=axes is top)
    top.set_title("RMSE")
    top.set(ylim=(0, 20), ylabel=_("Attitude (°)"))
    bottom.set(ylim=(0, 1), ylabel=_("Angular velocity (°/s)"), xlabel=_("Time (min)"))
    legend_below(figure)
    return Picture(
        figure,
        _(
            "The root mean square error over the runs, in each case. Without conduction and "
            "with conduction modelled, the curves coincide. Heat of which the filter knows "
            "nothing raises them."
        ),
    )


@styled
def each_run(errors_deg: Mapping[str, ArrayLike]) -> Picture:
    """A dot for each run's attitude error, in a named row for each design."""
    figure, axes = plot(1.0 + 0.6 * len(errors_deg))
    for row, values in enumerate(errors_deg.values()):
        dots = np.ravel(values)
        axes.plot(dots, row + np.linspace(-0.2, 0.2, len(dots)), "o", markersize=5)
    axes.set_yticks(range(len(errors_deg)), list(errors_deg))
    axes.set(xscale="log", xlim=(0.5, 200), ylim=(len(errors_deg) - 0.5, -0.5))
    axes.xaxis.set_major_formatter("{x:g}")
    axes.set_xlabel(_("Attitude error (°)"))
    axes.yaxis.grid(False)
    return Picture(
        figure,
        _(
            "Each dot is one run from a random attitude. With three sensors some filters settle "
            "on an attitude that is far from the true one."
        ),
    )
