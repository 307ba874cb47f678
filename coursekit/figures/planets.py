"""The figures of lesson 05: the temperature of the Earth and of other planets."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Circle, Ellipse, FancyArrow, Rectangle, Wedge

from coursekit.constants import MODERN
from coursekit.figures import Explorer, Picture, Slider
from coursekit.figures import _style as look
from coursekit.figures._style import arrow, legend_below, plot, sketch, styled
from coursekit.i18n import gettext as _
from coursekit.space import planets
from coursekit.space.planets import PLANETS, Greenhouse

__all__ = [
    "balance_explorer",
    "disc_and_sphere",
    "greenhouse_explorer",
    "layer_flows",
    "sharing_explorer",
]

_SUNLIGHT, _ALBEDO, _AU = MODERN.solar_flux, MODERN.earth_albedo, MODERN.astronomical_unit
_THIN_DASHES = {"linestyle": "--", "linewidth": 1.2}


@styled
def disc_and_sphere() -> Picture:
    """Sunlight caught by a disc, and infrared given off by a sphere."""
    figure, axes = plot(3.3)
    sketch(axes, (-6.2, 4.2), (-2.1, 2.2))
    axes.add_patch(Wedge((0, 0), 1, 90, 270, color=look.EARTH))
    axes.add_patch(Wedge((0, 0), 1, -90, 90, color=look.NIGHT))
    axes.plot([0, 0], [0, 1], color=look.INK, linewidth=1.2)
    axes.text(0.08, 0.42, "$R$")
    axes.add_patch(Ellipse((-3.6, 0), 0.6, 2, color=look.SOLAR, alpha=0.3, linewidth=0))
    for height in (-1.0, 1.0):
        axes.plot([-3.6, 0], [height, height], color=look.GREY, linestyle=":", linewidth=1)
    for height in (-0.75, -0.25, 0.25, 0.75):
        arrow(axes, (-6, height), (-3.6, height), look.SOLAR)
    axes.text(-5, 1.1, _("Sunlight") + "  $S$", ha="center")
    axes.text(-3.9, -1.2, _("In through a disc") + "\n" + r"$S\,\pi R^2$", ha="center", va="top")
    bounce = (-0.97, 0.35)
    arrow(axes, (-3.3, 0.35), bounce, look.SOLAR, 1.2, arrowstyle="-")
    arrow(axes, bounce, (-2.4, 1.55), look.ALBEDO)
    axes.text(-2.4, 1.7, _("Reflected") + r"  $a\,S\,\pi R^2$", ha="center")
    for angle in np.radians([-135, -90, -45, 0, 45, 90, 120, 180]):
        direction = np.array([np.cos(angle), np.sin(angle)])
        arrow(axes, 1.1 * direction, 1.8 * direction, look.INFRARED)
    label = _("Out over the\nwhole sphere") + "\n" + r"$4\pi R^2\,\sigma T_e^4$"
    axes.text(2, 0, label, va="center")
    return Picture(
        figure,
        _(
            "The Earth catches the sunlight that passes through a disc of its own radius, and "
            "reflects part of it. It gives off infrared from four times that area, by day and by "
            "night."
        ),
    )


@styled
def balance_explorer() -> Explorer:
    """The effective temperature of a planet at any distance and with any albedo."""
    figure, (left, right) = plot(3.5, columns=2, width_ratios=[1, 1.5])
    names = [_("Arriving"), _("Reflected"), _("Emitted")]
    bars = left.barh(names, 0, color=[look.SOLAR, look.ALBEDO, look.INFRARED])
    labels = [left.text(0, place, "", va="center") for place in range(len(names))]
    left.set(xlim=(0, 1150), xlabel=_("Mean flux (W/m²)"))
    left.invert_yaxis()
    left.yaxis.grid(False)

    distances = np.linspace(0.55, 2.05, 80)
    sunlight = planets.solar_flux_at(distances * _AU)
    earth_like = planets.effective_temperature(sunlight, _ALBEDO)
    right.plot(distances, earth_like, color=look.GREY, label=_("Earth's albedo"), **_THIN_DASHES)
    (curve,) = right.plot([], [], color=look.BLUE, label=_("Your albedo"))
    (point,) = right.plot([], [], "o", color=look.INK)
    for key in ("venus", "earth", "mars"):
        place = PLANETS[key].distance / _AU
        right.plot([place, place], [50, 60], color=look.INK, linewidth=1.2)
        right.text(place, 66, PLANETS[key].name, ha="center")
    right.set(xlim=(0.55, 2.05), ylim=(50, 400), xlabel=_("Distance from the Sun (au)"))
    right.set_ylabel(_("Effective temperature (K)"))
    right.legend(loc="upper right")

    def update(distance_au: float, albedo: float) -> None:
        flux = planets.solar_flux_at(distance_au * _AU)
        means = (flux / 4, albedo * flux / 4, planets.emitted_flux(flux, albedo))
        for bar, label, mean in zip(bars, labels, means, strict=True):
            bar.set_width(mean)
            label.set(x=mean, text=f" {mean:.0f}")
        kelvin = planets.effective_temperature(flux, albedo)
        curve.set_data(distances, planets.effective_temperature(sunlight, albedo))
        point.set_data([distance_au], [kelvin])
        left.set_title(f"S = {flux:.0f} W/m²")
        right.set_title(f"{kelvin:.0f} K")

    return Explorer(
        figure,
        _(
            "Left: the sunlight that arrives, averaged over the sphere, and the two ways in which "
            "it leaves. Right: the effective temperature, which falls slowly with distance."
        ),
        update,
        {
            "distance_au": Slider(_("Distance from the Sun (au)"), 0.6, 2, value=1, step=0.01),
            "albedo": Slider(_("Albedo a"), 0, 0.9, value=_ALBEDO, step=0.01),
        },
    )


@styled
def layer_flows() -> Picture:
    """The five fluxes of the one-layer greenhouse, in symbols."""
    figure, axes = plot(3.3)
    show = _layer_diagram(axes, 14.5)
    from_layer = r"$\varepsilon_a \sigma T_a^4$"
    labels = [
        _("Sunlight\nabsorbed") + "\n$(1-a)\\,S/4$",
        _("From the surface") + "\n" + r"$\sigma T_s^4$",
        _("Passes through") + "\n" + r"$(1-\varepsilon_a)\,\sigma T_s^4$",
        _("Layer to space") + "\n" + from_layer,
        _("Layer to surface") + "\n" + from_layer,
    ]
    show(planets.greenhouse(_SUNLIGHT, _ALBEDO, 0.7), labels, "$T_s$", "$T_a$")
    return Picture(
        figure,
        _(
            "Sunlight passes through the layer to the surface. The layer absorbs most of the "
            "surface's infrared, and radiates equally upwards and downwards."
        ),
    )


@styled
def greenhouse_explorer() -> Explorer:
    """The fluxes and temperatures under a layer of any emissivity."""
    figure, (left, right) = plot(3.5, columns=2, width_ratios=[1.3, 1])
    show = _layer_diagram(left, 9)
    measured = PLANETS["earth"].surface_temperature
    (curve,) = right.plot([], [], color=look.BLUE, label=_("Surface temperature"))
    (effective,) = right.plot([], [], color=look.INFRARED, label=_("Effective temperature"))
    right.axhline(measured, color=look.INK, label=_("Measured mean"), **_THIN_DASHES)
    (point,) = right.plot([], [], "o", color=look.INK, clip_on=False)
    right.set(xlim=(0, 1), ylim=(210, 330), xlabel=_("Emissivity of the layer"))
    right.set_ylabel(_("Temperature (K)"))
    legend_below(figure)

    def update(emissivity: float, albedo: float) -> None:
        model = planets.greenhouse(_SUNLIGHT, albedo, emissivity)
        surface = f"{model.surface_temperature:.0f} K"
        # A layer that neither absorbs nor emits has no temperature of its own.
        layer = f"{model.layer_temperature:.0f} K" if emissivity else ""
        show(model, [f"{flux:.0f}" for flux in _fluxes(model)], surface, layer)
        leaving = model.transmitted_flux + model.layer_flux
        left.set_title(_("Infrared to space: {flux:.0f} W/m²").format(flux=leaving))
        # The lines grow with the slider, so that the still picture leaves the prediction open.
        emissivities = np.linspace(0, emissivity, 41)
        warmed = planets.greenhouse(_SUNLIGHT, albedo, emissivities).surface_temperature
        curve.set_data(emissivities, warmed)
        effective.set_data([0, emissivity], [planets.effective_temperature(_SUNLIGHT, albedo)] * 2)
        point.set_data([emissivity], [model.surface_temperature])

    return Explorer(
        figure,
        _(
            "Left: the fluxes in W/m², with arrows as wide as they are strong. Right: the "
            "temperature of the surface, traced as the emissivity of the layer rises."
        ),
        update,
        {
            "emissivity": Slider(_("Emissivity of the layer"), 0, 1, value=0, step=0.01),
            "albedo": Slider(_("Albedo a"), 0.1, 0.6, value=_ALBEDO, step=0.01),
        },
    )


@styled
def sharing_explorer() -> Explorer:
    """The Moon's temperatures when any fraction of its heat is spread over the sphere."""
    figure, (left, right) = plot(3.5, columns=2, width_ratios=[1, 1.5])
    albedo = PLANETS["moon"].albedo
    sketch(left, (-1.7, 1.05), (-1.2, 1.2))
    for height in (-0.6, 0, 0.6):
        arrow(left, (-1.7, height), (-1.15, height), look.SOLAR)
    # Slices of equal thickness have equal areas, so the picture's columns also give the mean.
    slices_deg = np.degrees(np.arccos((np.arange(200, -200, -1) - 0.5) / 200))
    globe = left.imshow([[0]], extent=(-1, 1, -1, 1), cmap="inferno", vmin=0, vmax=400)
    globe.set_clip_path(Circle((0, 0), 1, transform=left.transData))
    figure.colorbar(globe, ax=left, shrink=0.85, pad=0.03, format="%d K")

    angles_deg = np.linspace(0, 180, 361)
    effective = planets.effective_temperature(_SUNLIGHT, albedo)
    right.axvspan(90, 180, color=look.SHADOW, zorder=0)
    right.text(135, 375, _("Night side"), ha="center")
    (curve,) = right.plot([], [], color=look.BLUE, label=_("Local temperature"))
    right.axhline(effective, color=look.INFRARED, label=_("Effective temperature"))
    mean = right.axhline(0, color=look.INK, label=_("Mean over the surface"), **_THIN_DASHES)
    right.set(xlim=(0, 180), ylim=(-10, 410), xticks=range(0, 181, 30))
    right.set(xlabel=_("Angle from the subsolar point θ (°)"), ylabel=_("Temperature (K)"))
    legend_below(figure)

    def update(shared: float) -> None:
        slices = np.asarray(planets.local_temperature(_SUNLIGHT, albedo, slices_deg, shared))
        globe.set_data(slices[np.newaxis])
        curve.set_data(angles_deg, planets.local_temperature(_SUNLIGHT, albedo, angles_deg, shared))
        mean.set_ydata([slices.mean()] * 2)
        title = _("Noon {noon:.0f} K, night {night:.0f} K, mean {mean:.0f} K")
        right.set_title(title.format(noon=slices[0], night=slices[-1], mean=slices.mean()))

    return Explorer(
        figure,
        _(
            "Left: the Moon, lit from the left and coloured by temperature. Right: its "
            "temperature from noon to midnight. The less heat is shared, the further the mean "
            "falls below the effective temperature."
        ),
        update,
        {"shared": Slider(_("Fraction of heat shared f"), 0, 1, value=0.5, step=0.01)},
    )


def _fluxes(model: Greenhouse) -> list[float]:
    """The fluxes in the order of the diagram's arrows."""
    through = (model.absorbed_flux, model.surface_flux, model.transmitted_flux)
    return [float(flux) for flux in (*through, model.layer_flux, model.layer_flux)]


def _layer_diagram(
    axes: Axes, width: float
) -> Callable[[Greenhouse, Sequence[str], str, str], None]:
    """Draw the surface and the layer, and return the function that sets arrows and labels."""
    ground, bottom, top, space = 0.8, 2.8, 3.6, 5.7
    sketch(axes, (0, width), (0, 5.8))
    axes.add_patch(Rectangle((0, 0), width, ground, color=look.EARTH))
    axes.add_patch(Rectangle((0, bottom), width, top - bottom, color=look.PALE))
    surface, layer = (
        axes.text(width - 0.2, height, "", ha="right", va="center")
        for height in (ground / 2, (bottom + top) / 2)
    )
    routes = [
        (0.09 * width, space, ground, look.SOLAR),
        (0.40 * width, ground, bottom, look.INFRARED),
        (0.40 * width, top, space, look.INFRARED),
        (0.72 * width, top, space, look.EMITTED),
        (0.72 * width, bottom, ground, look.EMITTED),
    ]
    arrows, texts = [], []
    for x, tail, head, colour in routes:
        shape = FancyArrow(x, tail, 0, head - tail, head_length=0.5, length_includes_head=True)
        shape.set(color=colour, linewidth=0)
        axes.add_patch(shape)
        arrows.append(shape)
        height = (top + space) / 2 if space in (tail, head) else (ground + bottom) / 2
        texts.append(axes.text(x + 0.7, height - 0.1, "", va="center"))

    def show(model: Greenhouse, labels: Sequence[str], surface_note: str, layer_note: str) -> None:
        for shape, text, flux, label in zip(arrows, texts, _fluxes(model), labels, strict=True):
            shaft = flux / 550
            shape.set_data(width=shaft, head_width=shaft + min(0.35, 3 * shaft))
            text.set_text(label)
        surface.set_text(_("Surface") + "  " + surface_note)
        layer.set_text(_("Layer") + "  " + layer_note)

    return show
