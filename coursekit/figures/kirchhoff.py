"""The figures of lesson 03: real surfaces and Kirchhoff's law."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Circle, Polygon, Rectangle

from coursekit.constants import MODERN
from coursekit.figures import Choice, Explorer, Picture, Slider
from coursekit.figures import _style as look
from coursekit.figures._style import arrow, legend_below, plot, sketch, styled
from coursekit.i18n import gettext as _
from coursekit.radiation import blackbody, kirchhoff, stefan_boltzmann

__all__ = ["cavity", "coating_explorer", "selective_explorer", "source_explorer", "three_fates"]

_SUN = stefan_boltzmann.star_temperature(
    MODERN.solar_flux, MODERN.sun_radius, MODERN.astronomical_unit
)
_MICROMETRE = 1e-6
_SHORTEST, _LONGEST = 0.1, 300.0  # µm


class _Step(NamedTuple):
    """A spectrum with one edge, in m, and a value on each side of it."""

    edge: float
    values: Sequence[float]


@styled
def three_fates() -> Picture:
    """Radiation reflected, absorbed and transmitted by a sheet, and the sheet's own emission."""
    figure, axes = plot(3.0)
    sketch(axes, (-6.5, 6.5), (-2.1, 2.7))
    axes.add_patch(Rectangle((-6.2, -0.8), 12.4, 0.8, facecolor=look.PALE, edgecolor=look.GREY))
    arrow(axes, (-5.2, 2), (-3.2, 0), look.SOLAR, 4.5)
    axes.text(-5.2, 2.25, _("Arriving"), ha="center")
    arrow(axes, (-3.2, 0), (-1.2, 2), look.SOLAR)
    axes.text(-1.2, 2.25, _("Reflected") + r"  $\rho_\lambda$", ha="center")
    arrow(axes, (-3.2, 0), (-2.8, -0.8), look.SOLAR, 2.5, arrowstyle="-")
    arrow(axes, (-3, -0.4), (-1.9, -0.4), look.SOLAR)
    axes.text(-1.8, -0.4, _("Absorbed") + r"  $\alpha_\lambda$", va="center")
    arrow(axes, (-2.8, -0.8), (-1.8, -1.8), look.SOLAR)
    axes.text(-1.65, -1.8, _("Transmitted") + r"  $\tau_\lambda$", va="center")
    origin = np.array([3.6, 0])
    for angle in np.radians([30, 60, 90, 120, 150]):
        ray = 2 * np.sin(angle) * np.array([np.cos(angle), np.sin(angle)])  # Lambert's cosine law
        arrow(axes, origin, origin + ray, look.EMITTED)
    emitted = _("Emitted") + r"  $\varepsilon_\lambda E_{b\lambda}(T)$"
    axes.text(origin[0], 2.25, emitted, ha="center")
    axes.text(origin[0], -0.4, "$T$", ha="center", va="center")
    return Picture(
        figure,
        _(
            "A beam that meets a sheet is partly reflected, partly absorbed and partly "
            "transmitted. The sheet also emits, according to its own temperature."
        ),
    )


@styled
def cavity() -> Picture:
    """The thought experiment behind Kirchhoff's law."""
    figure, axes = plot(3.1)
    sketch(axes, (-6.5, 6.5), (-2.5, 2.5))
    walls = Rectangle((-6, -2.3), 12, 4.6, fill=False, edgecolor=look.INK, linewidth=7)
    axes.add_patch(walls)
    axes.text(-5.7, 1.75, _("Black walls at") + " $T_w$")
    axes.add_patch(Circle((0, 0), 0.8, facecolor=look.PALE, edgecolor=look.INK))
    axes.text(0, 0, _("Sample") + "\n$T$", ha="center", va="center")
    axes.add_patch(Circle((0, 0), 1.25, fill=False, color=look.BLUE, linestyle="--", linewidth=2))
    caption = _("Filter: passes one wavelength, reflects all others")
    axes.text(0, -1.7, caption, ha="center", color=look.BLUE)
    arrow(axes, (-5.8, 0), (-0.85, 0), look.INFRARED, 3)
    absorbed = _("Absorbed") + r"  $\alpha_\lambda E_{b\lambda}(T_w)$"
    axes.text(-3.6, 0.3, absorbed, ha="center")
    arrow(axes, (0.85, 0), (5.8, 0), look.EMITTED, 3)
    emitted = _("Emitted") + r"  $\varepsilon_\lambda E_{b\lambda}(T)$"
    axes.text(3.6, 0.3, emitted, ha="center")
    arrow(axes, (2.1, 2.15), (0.72, 1.02), look.GREY, 1.2, arrowstyle="-")
    arrow(axes, (0.72, 1.02), (1.2, 2.15), look.GREY, 1.2)
    axes.text(1.9, 1.45, _("Other wavelengths"), color=look.GREY)
    return Picture(
        figure,
        _(
            "A sample in a closed black box, inside a filter. It exchanges heat with the walls "
            "at one wavelength only."
        ),
    )


@styled
def source_explorer() -> Explorer:
    """One spectrum, averaged over a source's radiation and over the surface's own."""
    figure, (top, bottom) = plot(4.6, rows=2, sharex=True)
    show = _weighted_spectra(top, bottom)
    legend_below(figure)
    spectra = {"paint": (0.2, 0.95), "absorber": (0.95, 0.05), "grey": (0.5, 0.5)}
    names = {"paint": _("White paint"), "absorber": _("Solar absorber"), "grey": _("Grey body")}

    def update(surface: str, source_temperature: float, temperature: float) -> None:
        show(_Step(3 * _MICROMETRE, spectra[surface]), source_temperature, temperature)

    def kelvin(label: str, highest: float, value: float) -> Slider:
        # The browser snaps a slider to its steps; these fall on both 5772 K and 300 K.
        step = float(np.log10(5772 / 100)) / 443
        return Slider(label, 100, highest, value=value, step=step, log=True, readout=".0f")

    return Explorer(
        figure,
        _(
            "Top: the source's spectrum, with the absorbed part shaded. Bottom: a blackbody's "
            "spectrum at the surface's temperature, with the emitted part shaded. The same "
            "spectral curve shades both, but the two spectra lie under different parts of it."
        ),
        update,
        {
            "surface": Choice(_("Surface"), names, value="paint"),
            "source_temperature": kelvin(_("Source temperature (K)"), 10_000, round(_SUN)),
            "temperature": kelvin(_("Surface temperature (K)"), 1000, 300),
        },
    )


@styled
def coating_explorer() -> Explorer:
    """The handbook's coatings among lines of equal temperature, for a plate facing the Sun."""
    figure, axes = plot(4.7)
    axes.set(xscale="log", yscale="log", xlim=(0.02, 1.1), ylim=(0.04, 1.25))
    axes.set(xlabel=_("Infrared emissivity ε"), ylabel=_("Solar absorptivity α"))
    axes.grid(False)
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_ticks([0.05, 0.1, 0.2, 0.5, 1])
        axis.set_major_formatter("{x:g}")
        axis.set_minor_formatter("")
    _draw_isotherms(axes)
    _draw_coatings(axes)
    (point,) = axes.plot([], [], "o", color=look.RED, markersize=13, fillstyle="none", mew=2)

    def update(absorptivity: float, emissivity: float) -> None:
        point.set_data([emissivity], [absorptivity])
        title = _("Your coating (the ring): α/ε = {ratio:.2f}, T = {kelvin:.0f} K")
        kelvin = kirchhoff.equilibrium_temperature(absorptivity, emissivity)
        axes.set_title(title.format(ratio=absorptivity / emissivity, kelvin=kelvin))

    start = kirchhoff.COATINGS["polished_aluminium"]
    return Explorer(
        figure,
        _(
            "Coatings by emissivity and absorptivity, on logarithmic axes. Lines of equal "
            "temperature are parallel diagonals: metals lie on the hot side, black paint and "
            "solar cells in the middle, white paint and mirrors under glass on the cold side."
        ),
        update,
        {
            "absorptivity": Slider(
                _("Solar absorptivity α"), 0.05, 1, value=start.absorptivity, step=0.01
            ),
            "emissivity": Slider(
                _("Infrared emissivity ε"), 0.03, 1, value=start.emissivity, step=0.01
            ),
        },
    )


@styled
def selective_explorer() -> Explorer:
    """A plate in sunlight whose spectrum has one edge, at the temperature that it reaches."""
    figure, (top, bottom) = plot(4.6, rows=2, sharex=True)
    show = _weighted_spectra(top, bottom)
    legend_below(figure)

    def update(edge_um: float, below: float, above: float) -> None:
        step = _Step(edge_um * _MICROMETRE, (below, above))
        settled = kirchhoff.selective_equilibrium([step.edge], step.values)
        show(step, _SUN, float(settled.temperature))

    return Explorer(
        figure,
        _(
            "Top: sunlight, with the absorbed part shaded. Bottom: the plate's emission at its "
            "equilibrium temperature. A dashed step, the same in both, is the plate's spectrum."
        ),
        update,
        {
            "edge_um": Slider(_("Edge (µm)"), 0.3, 15, value=3, step=0.1),
            "below": Slider(_("Absorptivity below the edge"), 0.05, 0.95, value=0.95, step=0.01),
            "above": Slider(_("Absorptivity above the edge"), 0.05, 0.95, value=0.05, step=0.01),
        },
    )


def _weighted_spectra(top: Axes, bottom: Axes) -> Callable[[_Step, float, float], None]:
    """Draw a panel for absorption and one for emission; return the function that sets both."""
    absorbed = _weighted_spectrum(top, look.SOLAR, _("Absorbed"))
    emitted = _weighted_spectrum(bottom, look.EMITTED, _("Emitted"))
    bottom.lines[-1].set_label(r"$\alpha_\lambda = \varepsilon_\lambda$")
    bottom.set_xlabel(_("Wavelength (µm)"))

    def show(step: _Step, source: float, surface: float) -> None:
        title = _("Source at {kelvin:.0f} K: α = {total:.3f}")
        top.set_title(title.format(kelvin=source, total=absorbed(step, source)))
        title = _("Surface at {kelvin:.0f} K: ε = {total:.3f}")
        bottom.set_title(title.format(kelvin=surface, total=emitted(step, surface)))

    return show


def _weighted_spectrum(axes: Axes, colour: str, label: str) -> Callable[[_Step, float], float]:
    """Draw a blackbody's curve, shaded in part; the function sets it and gives the shaded share."""
    axes.set(xscale="log", xlim=(_SHORTEST, _LONGEST), ylim=(0, 1.05))
    axes.set_xticks([0.1, 0.3, 1, 3, 10, 30, 100])
    axes.xaxis.set_major_formatter("{x:g}")
    axes.set_ylabel(r"$\lambda E_{b\lambda}$ " + _("(peak = 1)"))
    shaded = Polygon([(1, 0)], color=colour, alpha=0.6, linewidth=0, label=label)
    axes.add_patch(shaded)
    (outline,) = axes.plot([], [], color=colour, linewidth=1.5)
    (spectral,) = axes.plot([], [], color=look.INK, linewidth=1.3, linestyle="--")

    def show(step: _Step, kelvin: float) -> float:
        edge, count = step.edge / _MICROMETRE, 150
        # The edge is in the grid twice, so that the step is upright.
        microns = np.geomspace([_SHORTEST, edge], [edge, _LONGEST], count, axis=1).ravel()
        levels = np.repeat(step.values, count)
        # Times the wavelength, so that on a logarithmic axis equal areas are equal powers.
        curve = microns * blackbody.planck(microns * _MICROMETRE, kelvin)
        curve /= curve.max()
        outline.set_data(microns, curve)
        spectral.set_data(microns, levels)
        shaded.set_xy([(_SHORTEST, 0), *zip(microns, levels * curve, strict=True), (_LONGEST, 0)])
        return float(kirchhoff.band_average([step.edge], step.values, kelvin))

    return show


def _draw_isotherms(axes: Axes) -> None:
    ends = np.array(axes.get_xlim())
    black = kirchhoff.equilibrium_temperature(1, 1)
    axes.plot(ends, ends, color=look.INK, linewidth=1, linestyle="--")
    _label_diagonal(axes, 1, 0.42, _("grey bodies, {kelvin:.0f} K").format(kelvin=black))
    for kelvin in (200, 250, 300, 350, 500, 600, 700, 800):
        ratio = float((kelvin / black) ** 4)
        axes.plot(ends, ratio * ends, color=look.SKY, linewidth=1)
        _label_diagonal(axes, ratio, 0.7 if ratio > 1 else 0.048, f"{kelvin} K")


def _label_diagonal(axes: Axes, ratio: float, absorptivity: float, text: str) -> None:
    axes.text(
        absorptivity / ratio,
        absorptivity,
        text,
        rotation=np.degrees(np.arctan(ratio)),
        transform_rotates_text=True,
        ha="center",
        va="center",
        bbox={"facecolor": "white", "linewidth": 0, "pad": 1},
    )


def _draw_coatings(axes: Axes) -> None:
    backing = {"facecolor": "white", "linewidth": 0, "pad": 0.5}
    shifts = {"black_paint": 5, "solar_cells": -4, "silvered_fep": 2, "optical_solar_reflector": -2}
    for key, coating in kirchhoff.COATINGS.items():
        place = (coating.emissivity, coating.absorptivity)
        axes.plot(*place, "o", color=look.INK, markersize=5)
        side = -1 if coating.emissivity > 0.5 else 1
        axes.annotate(
            coating.name,
            place,
            (10 * side, shifts.get(key, 0)),
            textcoords="offset points",
            ha="right" if side < 0 else "left",
            va="center",
            bbox=backing,
        )
