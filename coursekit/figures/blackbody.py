"""The figures of lesson 01: Planck's curve, its peak, and the Sun."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import cycle

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Polygon, Wedge

from coursekit._checks import Array
from coursekit.constants import MODERN
from coursekit.figures import Choice, Explorer, Picture, Slider
from coursekit.figures import _style as look
from coursekit.figures._style import arrow, legend_below, plot, sketch, styled
from coursekit.i18n import gettext as _
from coursekit.radiation.blackbody import (
    peak_frequency,
    peak_wavelength,
    planck,
    planck_per_hertz,
    solar_spectrum,
)

__all__ = ["band_explorer", "cavity", "planck_explorer", "spectra", "sun_explorer"]

_SKIN, _SUN = 300.0, 5772.0  # K
_VISIBLE = (0.4, 0.7)  # µm


@styled
def cavity() -> Picture:
    """A hole in a closed box, as an absorber and as an emitter."""
    figure, (left, right) = plot(2.9, columns=2)
    for axes in (left, right):
        sketch(axes, (-2.7, 1.3), (-1.25, 1.25))
        axes.add_patch(Wedge((0, 0), 1.15, -172, 172, width=0.15, color=look.GREY))

    # In a circle, each mirror reflection moves a ray on by the same angle.
    angles = np.radians(180 - 141 * np.arange(6))
    path = np.column_stack([np.cos(angles), np.sin(angles)])
    path[0] -= 0.75 * (path[1] - path[0])
    for bounce in range(len(path) - 1):
        arrow(left, path[bounce], path[bounce + 1], look.SOLAR, 4 * 0.55**bounce)
    left.text(-2.0, 0.1, _("Light from\noutside"), ha="center")
    left.set_title(_("Almost nothing that enters gets out"))

    for angle in np.radians(np.arange(-135, 136, 45)):
        direction = np.array([np.cos(angle), np.sin(angle)])
        arrow(right, 0.98 * direction, 0.58 * direction, look.EMITTED, 1.5)
    hole = np.array([-1.1, 0])
    for angle in np.radians(np.arange(130, 231, 25)):
        direction = np.array([np.cos(angle), np.sin(angle)])
        arrow(right, hole + 0.12 * direction, hole + 1.1 * direction, look.EMITTED)
    right.text(0, 0, _("Walls\nat $T$"), ha="center", va="center")
    right.set_title(_("What comes out depends on $T$ alone"))
    return Picture(
        figure,
        _(
            "A hollow body with a small hole. Left: a ray enters, and weakens at each "
            "reflection. Right: the walls glow, and the hole lets out a sample of that glow."
        ),
    )


@styled
def planck_explorer() -> Explorer:
    """Planck's curve at any temperature beside that of skin, on linear and logarithmic axes."""
    figure, (left, right) = plot(3.8, columns=2)
    microns = np.geomspace(1, 100, 300)
    skin = _per_micron(microns, _SKIN)
    moving = []
    for axes in (left, right):
        (curve,) = axes.plot([], [], color=look.RED, label=_("Your blackbody"))
        axes.plot(microns, skin, color=look.GREY, alpha=0.4, linewidth=5, label=_("Skin, 300 K"))
        (probe,) = axes.plot([], [], "o-", color=look.BLUE, linewidth=1, markersize=5)
        probe.set_label(_("Chosen wavelength"))
        moving.append((curve, probe))
        _label_spectrum(axes)
    left.set(xlim=(0, 31), ylim=(0, 1050))
    right.set(xscale="log", yscale="log", xlim=(1, 100), ylim=(1e-3, 3e3))
    right.xaxis.set_major_formatter("{x:g}")
    figure.legend(handles=left.get_lines(), loc="outside lower center", ncols=3)

    def update(temperature: float, wavelength_um: float) -> None:
        chosen = np.full(2, wavelength_um)
        pair = _per_micron(chosen, np.array([_SKIN, temperature]))
        for curve, probe in moving:
            curve.set_data(microns, _per_micron(microns, temperature))
            probe.set_data(chosen, pair)
        peak = peak_wavelength(temperature)
        gain = planck(peak, temperature) / planck(peak_wavelength(_SKIN), _SKIN)
        title = _("Peak at {peak:.2f} µm, height × {gain:.3g}")
        left.set_title(title.format(peak=peak * 1e6, gain=gain))
        title = _("At {wavelength:g} µm: skin × {ratio:.4g}")
        ratio = float(f"{pair[1] / pair[0]:.3g}")  # three figures, yet no exponent for thousands
        right.set_title(title.format(wavelength=wavelength_um, ratio=ratio))

    return Explorer(
        figure,
        _(
            "Planck's curve on linear axes (left) and logarithmic axes (right): a steep rise, "
            "one peak and a long tail. Your blackbody starts at the temperature of skin."
        ),
        update,
        {
            "temperature": Slider(_("Temperature (K)"), 200, 600, value=_SKIN, step=5),
            "wavelength_um": Slider(_("Wavelength (µm)"), 3, 30, value=10, step=0.5),
        },
    )


@styled
def spectra(bodies: Mapping[str, float]) -> Picture:
    """The curves of named blackbodies, given their temperatures (K), and the line of the peaks."""
    figure, axes = plot(4.4)
    microns = np.geomspace(0.05, 1000, 500)
    colours = cycle([look.SOLAR, look.INFRARED, look.BLUE, look.GREEN, look.PURPLE, look.SKY])
    for (name, kelvin), colour in zip(bodies.items(), colours, strict=False):
        axes.plot(
            microns, _per_micron(microns, kelvin), color=colour, label=f"{name}, {kelvin:g} K"
        )
        peak = peak_wavelength(kelvin)
        axes.plot(peak * 1e6, planck(peak, kelvin) * 1e-6, "o", color=colour, markersize=5)
    ends = np.array([9000.0, 10.0])
    peaks = np.multiply(peak_wavelength(ends), 1e6)
    axes.plot(peaks, _per_micron(peaks, ends), ":", color=look.INK, linewidth=1.2)
    axes.get_lines()[-1].set_label(_("Wien's law"))
    axes.axvspan(*_VISIBLE, color=look.YELLOW, alpha=0.3, linewidth=0)
    for place, band in ((0.13, _("Ultraviolet")), (0.53, _("Visible")), (25, _("Infrared"))):
        axes.text(place, 1.02, band, ha="center", transform=axes.get_xaxis_transform())
    axes.set(xscale="log", yscale="log", xlim=(0.05, 1000), ylim=(1e-5, 1e9))
    axes.xaxis.set_major_formatter("{x:g}")
    _label_spectrum(axes)
    axes.legend(loc="upper right")
    return Picture(
        figure,
        _(
            "On logarithmic axes all blackbodies have one shape. Cooling slides it down and to "
            "the right, along the dotted line through the peaks. No two curves cross."
        ),
    )


@styled
def sun_explorer() -> Explorer:
    """Measured sunlight beside that of a blackbody of the Sun's size, at the Sun's distance."""
    figure, axes = plot(3.9)
    measured = {width: solar_spectrum(width * 1e-9) for width in (1, 10, 50)}
    dilution = (MODERN.sun_radius / MODERN.astronomical_unit) ** 2
    microns = np.linspace(0.01, 3, 400)
    axes.axvspan(*_VISIBLE, color=look.YELLOW, alpha=0.15, linewidth=0, label=_("Visible"))
    (data,) = axes.plot([], [], color=look.SOLAR, linewidth=1.5, label=_("Measured sunlight"))
    (model,) = axes.plot([], [], "--", color=look.INK, linewidth=1.5, label=_("Blackbody"))
    axes.set(xlim=(0, 3), ylim=(0, 3300), xlabel=_("Wavelength (µm)"))
    axes.set_ylabel(_("Spectral flux (W/(m² µm))"))
    legend_below(figure)

    def update(temperature: float, resolution_nm: int) -> None:
        sun = measured[resolution_nm]
        blackbody = dilution * _per_micron(microns, temperature)
        data.set_data(sun.wavelength * 1e6, sun.irradiance * 1e-6)
        model.set_data(microns, blackbody)
        title = _(
            "Measured: peak at {peak:.3f} µm, area {area:.0f} W/m²\n"
            "Blackbody: peak at {model_peak:.3f} µm, area {model_area:.0f} W/m²"
        )
        axes.set_title(
            title.format(
                peak=sun.wavelength[sun.irradiance.argmax()] * 1e6,
                area=sun.total,
                model_peak=peak_wavelength(temperature) * 1e6,
                model_area=np.trapezoid(blackbody, microns),
            )
        )

    widths = {width: f"{width} nm" for width in measured}
    return Explorer(
        figure,
        _(
            "Sunlight above the atmosphere, and a blackbody of the Sun's size seen from the same "
            "distance. The measured curve is jagged near its peak and smooth in the infrared."
        ),
        update,
        {
            "temperature": Slider(_("Temperature (K)"), 5000, 6500, value=_SUN, step=4),
            "resolution_nm": Choice(_("Average over bands of"), widths, value=10),
        },
    )


@styled
def band_explorer() -> Explorer:
    """One band of the Sun's blackbody spectrum, drawn by wavelength and by frequency."""
    figure, (left, right) = plot(3.7, columns=2)
    microns_per_picosecond = MODERN.light_speed * 1e-6  # divided by µm, it gives THz

    def by_wavelength(microns: Array) -> Array:
        return np.column_stack([microns, _per_micron(microns, _SUN) * 1e-6])

    def by_frequency(microns: Array) -> Array:
        terahertz = microns_per_picosecond / microns
        per_hertz = planck_per_hertz(terahertz * 1e12, _SUN)
        return np.column_stack([terahertz, np.multiply(per_hertz, 1e6)])

    per_hertz_peak = microns_per_picosecond / (peak_frequency(_SUN) * 1e-12)
    peaks = (peak_wavelength(_SUN) * 1e6, per_hertz_peak)
    panels = []
    for axes, points, peak in zip((left, right), (by_wavelength, by_frequency), peaks, strict=True):
        axes.plot(*points(np.geomspace(0.05, 100, 500)).T, color=look.INK, linewidth=1.5)
        axes.plot(*points(np.array([peak])).T, "o", color=look.INK, markersize=5)
        strip = Polygon([(0, 0)], color=look.SOLAR, alpha=0.6, linewidth=0)
        axes.add_patch(strip)
        panels.append((axes, points, strip))
    left.set(xlim=(0, 2.5), ylim=(0, 90), xlabel=_("Wavelength (µm)"))
    left.set_ylabel(r"$E_{b\lambda}$ (MW/(m² µm))")
    right.set(xlim=(0, 1300), ylim=(0, 0.13), xlabel=_("Frequency (THz)"))
    right.set_ylabel(r"$E_{b\nu}$ (MW/(m² THz))")

    def update(centre_um: float) -> None:
        band = np.linspace(centre_um - 0.05, centre_um + 0.05, 60)
        for (axes, points, strip), unit in zip(panels, ("µm", "THz"), strict=True):
            top = points(band)
            x, height = top.T
            strip.set_xy(np.vstack([(x[0], 0), top, (x[-1], 0)]))
            title = _("Width {width:.3g} {unit}, area {area:.2f} MW/m²")
            area = abs(np.trapezoid(height, x))
            axes.set_title(title.format(width=np.ptp(x), unit=unit, area=area))

    return Explorer(
        figure,
        _(
            "A blackbody at 5772 K, per unit of wavelength (left) and per unit of frequency "
            "(right). The dots mark the peaks. The two shaded strips are the same light."
        ),
        update,
        {"centre_um": Slider(_("Centre of the band (µm)"), 0.3, 2, value=0.35, step=0.01)},
    )


def _per_micron(microns: Array, kelvin: float | Array) -> Array:
    return np.asarray(planck(microns * 1e-6, kelvin)) * 1e-6


def _label_spectrum(axes: Axes) -> None:
    axes.set(xlabel=_("Wavelength (µm)"), ylabel=r"$E_{b\lambda}$ (W/(m² µm))")
