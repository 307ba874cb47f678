"""A planet's heat balance: sunlight in over a disc, infrared out over a sphere.

References
----------
.. [1] V. Lappas, M802 Fundamentals of Satellite Systems & Subsystems, lecture 11, 2023.
.. [2] D. J. Jacob, Introduction to Atmospheric Chemistry, chapter 7, 1999.
.. [3] D. R. Williams, Planetary Fact Sheets, NASA Space Science Data Coordinated Archive,
   https://nssdc.gsfc.nasa.gov/planetary/factsheet/. Second hand: not checked against the sheets.
.. [4] A. Mallama, The spherical bolometric albedo of planet Mercury, arXiv preprint, 2017.
.. [5] NASA Planetary Data System, Atmospheres Node, Heat Balance,
   https://pds-atmospheres.nmsu.edu/education_and_outreach/encyclopedia/heat_balance.htm.
.. [6] L. Li and others, Less absorbed solar energy and more internal heat for Jupiter, Nature
   Communications 9, 3709, 2018.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from coursekit import _checks as check
from coursekit._checks import Values, plain
from coursekit._naming import named_mapping
from coursekit.constants import MODERN, Constants
from coursekit.i18n import N_
from coursekit.i18n import gettext as _
from coursekit.radiation.stefan_boltzmann import (
    emissive_power,
    star_flux,
    star_temperature,
    temperature_from_flux,
)
from coursekit.tables import Table, _quantity, _Result

__all__ = [
    "PLANETS",
    "Greenhouse",
    "Planet",
    "PlanetFluxes",
    "cruise_temperature",
    "effective_temperature",
    "emitted_flux",
    "greenhouse",
    "layer_emissivity_for",
    "local_temperature",
    "planet_fluxes",
    "planet_table",
    "solar_flux_at",
]


@dataclass(frozen=True)
class Planet(_Result):
    """A body's semi-major axis about the Sun, in m, Bond albedo, and mean temperature, in K.

    `internal_flux` is the heat from within that leaves each square metre, in W/m2.
    """

    english_name: str
    distance: float = field(metadata=_quantity(N_("Distance from the Sun"), "m"))
    albedo: float = field(metadata=_quantity(N_("Bond albedo")))
    surface_temperature: float = field(metadata=_quantity(N_("Surface temperature"), "K", ".0f"))
    internal_flux: float = field(default=0.0, metadata=_quantity(N_("Heat from within"), "W/m²"))

    @property
    def name(self) -> str:
        """The name in the language in use."""
        return _(self.english_name)


@dataclass(frozen=True)
class Greenhouse(_Result):
    """The temperatures of a one-layer greenhouse, in K, and its fluxes, in W/m2.

    The layer sends `layer_flux` up and as much again down. What leaves for space, `layer_flux`
    and `transmitted_flux` together, equals `absorbed_flux`.
    """

    surface_temperature: Values = field(metadata=_quantity(N_("Surface temperature"), "K", ".1f"))
    layer_temperature: Values = field(metadata=_quantity(N_("Layer temperature"), "K", ".1f"))
    absorbed_flux: Values = field(metadata=_quantity(N_("Sunlight absorbed"), "W/m²", ".1f"))
    surface_flux: Values = field(metadata=_quantity(N_("Emitted by the surface"), "W/m²", ".1f"))
    layer_flux: Values = field(
        metadata=_quantity(N_("Emitted by the layer, each way"), "W/m²", ".1f")
    )
    transmitted_flux: Values = field(
        metadata=_quantity(N_("Passing through the layer"), "W/m²", ".1f")
    )


@dataclass(frozen=True)
class PlanetFluxes(_Result):
    """The fluxes near a planet, in W/m2. The last two reach a surface times its view factor."""

    solar: float = field(metadata=_quantity(N_("Sunlight"), "W/m²", ".1f"))
    reflected: float = field(metadata=_quantity(N_("Reflected at noon"), "W/m²", ".1f"))
    infrared: float = field(metadata=_quantity(N_("Planet's infrared"), "W/m²", ".1f"))


PLANETS: Mapping[str, Planet] = named_mapping(
    "PLANETS",
    {
        "mercury": Planet(N_("Mercury"), 57.9e9, 0.088, 440.0),
        "venus": Planet(N_("Venus"), 108.2e9, 0.77, 737.0),
        "earth": Planet(N_("Earth"), 149.6e9, 0.306, 288.0),
        "moon": Planet(N_("Moon"), 149.6e9, 0.11, 200.0),
        "mars": Planet(N_("Mars"), 228.0e9, 0.250, 208.0),
        "jupiter": Planet(N_("Jupiter"), 778.5e9, 0.343, 163.0, 5.44),
        "saturn": Planet(N_("Saturn"), 1432.0e9, 0.342, 133.0, 2.01),
    },
)
"""Mercury to Saturn and the Moon: NASA's fact sheets [3] at second hand, except as said here.

Mercury's albedo is from [4]. Those of the Earth, Mars, Jupiter and Saturn agree with [5]. The last
two date from Voyager; Cassini found both higher, and Jupiter's to be 0.503 [6]. The Moon's is also
given as 0.12, and the Earth's as 0.294.

The Moon's temperature is the mean over its surface, rounded: analyses of the Diviner radiometer's
data give 197 to 201 K, well below the 250 K or so that tables often list. Mercury's is nominal,
little more than its effective temperature, and no test of a model. Jupiter and Saturn have no
surface: theirs is the temperature at a pressure of 1 bar, and heat from within adds to their
sunlight. That heat is from [5], and goes with the Voyager albedos.
"""


def solar_flux_at(distance: ArrayLike, *, constants: Constants = MODERN) -> Values:
    r"""Sunlight on a surface that faces the Sun, by the inverse square law, W/m2 [1]_.

    .. math:: S = S_0 \left(\frac{1\,\text{au}}{d}\right)^2

    Parameters
    ----------
    distance : from the Sun's centre, m.

    Examples
    --------
    >>> round(solar_flux_at(PLANETS["mars"].distance))
    586
    """
    radius = constants.sun_radius
    sun = star_temperature(
        constants.solar_flux, radius, constants.astronomical_unit, constants=constants
    )
    return star_flux(sun, radius, distance, constants=constants)


def emitted_flux(solar_flux: ArrayLike, albedo: ArrayLike) -> Values:
    r"""The mean infrared flux that leaves a planet in balance with its sunlight, W/m2 [1]_.

    .. math:: \varphi = \frac{(1 - a) \, S \, \pi R^2}{4 \pi R^2} = \frac{(1 - a) \, S}{4}

    Parameters
    ----------
    solar_flux : at the planet's distance, W/m2.
    albedo : the Bond albedo, the share of all sunlight that is reflected, 0 to 1.

    Examples
    --------
    >>> round(emitted_flux(1361, 0.3))
    238
    """
    sunlight = check.non_negative("solar_flux", solar_flux)
    return plain(sunlight * (1 - check.fraction("albedo", albedo)) / 4)


def effective_temperature(
    solar_flux: ArrayLike, albedo: ArrayLike, *, constants: Constants = MODERN
) -> Values:
    r"""The temperature of a uniform black sphere that emits what the planet absorbs, K [1]_.

    .. math:: T_e = \left(\frac{(1 - a) \, S}{4 \sigma}\right)^{1/4}

    Parameters
    ----------
    solar_flux : at the planet's distance, W/m2.
    albedo : the Bond albedo, 0 to 1.

    Examples
    --------
    >>> round(effective_temperature(1361, 0.306), 1)
    254.0
    """
    return temperature_from_flux(emitted_flux(solar_flux, albedo), constants=constants)


def local_temperature(
    solar_flux: ArrayLike,
    albedo: ArrayLike,
    angle_deg: ArrayLike,
    shared: ArrayLike = 0.0,
    *,
    constants: Constants = MODERN,
) -> Values:
    r"""The temperature of a black patch of an airless planet that shares some of its heat, K.

    .. math::
        \sigma T^4 = (1 - a) \, S \left[(1 - f) \max(\cos\theta, 0) + \frac{f}{4}\right]

    With f = 1 it is the uniform planet of [1]_. The rest is this course's own teaching model: one
    number stands for all that stores heat or carries it round the planet.

    Parameters
    ----------
    solar_flux : at the planet's distance, W/m2.
    albedo : the Bond albedo, 0 to 1.
    angle_deg : from the subsolar point; it is night from 90 to 180.
    shared : the fraction f of the absorbed heat that is spread evenly over the sphere, 0 to 1.

    Examples
    --------
    >>> local_temperature(1361, 0.11, [0, 180], shared=0.02).round().tolist()
    [381.0, 102.0]
    """
    sunlit = np.maximum(np.cos(np.radians(check.number("angle_deg", angle_deg))), 0)
    spread = check.fraction("shared", shared)
    flux = emitted_flux(solar_flux, albedo) * (4 * (1 - spread) * sunlit + spread)
    return temperature_from_flux(flux, constants=constants)


def greenhouse(
    solar_flux: ArrayLike,
    albedo: ArrayLike,
    layer_emissivity: ArrayLike = 1.0,
    *,
    constants: Constants = MODERN,
) -> Greenhouse:
    r"""A black surface under one layer that passes sunlight and absorbs some infrared [2]_.

    .. math::
        T_s = T_e \left(\frac{2}{2 - \varepsilon}\right)^{1/4}, \qquad T_a = \frac{T_s}{2^{1/4}}

    Parameters
    ----------
    solar_flux : at the planet's distance, W/m2.
    albedo : the Bond albedo, 0 to 1.
    layer_emissivity : in the infrared, and so also the share that the layer absorbs, 0 to 1.

    Examples
    --------
    >>> greenhouse(1361, 0.3, [0, 0.78, 1]).surface_temperature.round().tolist()
    [255.0, 288.0, 303.0]
    """
    absorbed, grey = np.broadcast_arrays(
        emitted_flux(solar_flux, albedo), check.fraction("layer_emissivity", layer_emissivity)
    )
    surface = absorbed / (1 - grey / 2)
    return Greenhouse(
        surface_temperature=temperature_from_flux(surface, constants=constants),
        layer_temperature=temperature_from_flux(surface / 2, constants=constants),
        absorbed_flux=plain(absorbed.copy()),
        surface_flux=plain(surface),
        layer_flux=plain(grey * surface / 2),
        transmitted_flux=plain((1 - grey) * surface),
    )


def layer_emissivity_for(
    solar_flux: ArrayLike,
    albedo: ArrayLike,
    surface_temperature: ArrayLike,
    *,
    constants: Constants = MODERN,
) -> Values:
    r"""The emissivity with which :func:`greenhouse` gives a measured surface temperature [2]_.

    .. math:: \varepsilon = 2 \left(1 - \frac{T_e^4}{T_s^4}\right)

    One layer warms the surface by at most 19 %. A temperature beyond that, like that of Venus,
    raises ValueError.

    Parameters
    ----------
    solar_flux : at the planet's distance, W/m2.
    albedo : the Bond albedo, 0 to 1.
    surface_temperature : K.

    Examples
    --------
    >>> round(layer_emissivity_for(1361, 0.3, 288), 2)
    0.78
    """
    name = "surface_temperature"
    kelvin = check.temperature(name, surface_temperature, allow_zero=False)
    grey = 2 * (1 - emitted_flux(solar_flux, albedo) / emissive_power(kelvin, constants=constants))
    message = _("{name} {value} K is below the effective temperature, and a layer warms: Celsius?")
    check.refuse(grey < -1e-9, name, kelvin, message)
    message = _("{name} {value} K is more than one layer can give: a thicker atmosphere?")
    check.refuse(grey > 1 + 1e-9, name, kelvin, message)
    return plain(np.clip(grey, 0, 1))


def planet_fluxes(planet: Planet, *, constants: Constants = MODERN) -> PlanetFluxes:
    r"""Sunlight at a planet, the light leaving its subsolar point, and its mean infrared [5]_.

    .. math:: S, \qquad a S, \qquad \varphi = \frac{(1 - a) \, S}{4} + \varphi_\text{int}

    The mean says little of an airless body: see :func:`local_temperature`.

    Parameters
    ----------
    planet : one of `PLANETS`, or a :class:`Planet` of your own.

    Examples
    --------
    >>> saturn = planet_fluxes(PLANETS["saturn"])
    >>> round(saturn.solar, 1), round(saturn.reflected, 1), round(saturn.infrared, 1)
    (14.9, 5.1, 4.5)
    """
    if not isinstance(planet, Planet):
        message = _("planet {value!r} is not a Planet: write PLANETS['mars'], for example")
        raise ValueError(message.format(value=planet))
    sunlight = solar_flux_at(planet.distance, constants=constants)
    within = check.non_negative("internal_flux", planet.internal_flux)
    infrared = plain(emitted_flux(sunlight, planet.albedo) + within)
    return PlanetFluxes(sunlight, planet.albedo * sunlight, infrared)


def cruise_temperature(
    distance: ArrayLike,
    absorptivity: ArrayLike,
    emissivity: ArrayLike,
    power_per_area: ArrayLike = 0.0,
    *,
    constants: Constants = MODERN,
) -> Values:
    r"""The equilibrium of a spherical probe far from any planet, K [1]_.

    .. math:: \varepsilon \sigma T^4 = \frac{\alpha S(d)}{4} + \frac{Q_\text{int}}{A}

    Parameters
    ----------
    distance : from the Sun's centre, m.
    absorptivity, emissivity : for sunlight and for infrared, 0 to 1.
    power_per_area : the internal heat over the sphere's whole surface, W/m2.

    Examples
    --------
    >>> [round(cruise_temperature(PLANETS[key].distance, 1, 1)) for key in ("venus", "saturn")]
    [327, 90]
    """
    alpha = check.fraction("absorptivity", absorptivity)
    absorbed = alpha * solar_flux_at(distance, constants=constants) / 4
    within = check.non_negative("power_per_area", power_per_area)
    return temperature_from_flux(absorbed + within, emissivity, constants=constants)


def planet_table(
    planets: Mapping[str, Planet] = PLANETS, *, constants: Constants = MODERN
) -> Table:
    r"""A table of planets, with the effective temperature beside that of the surface [3]_.

    .. math:: T_e \propto \frac{(1 - a)^{1/4}}{\sqrt{d}}

    Parameters
    ----------
    planets : `PLANETS`, or a dictionary of your own.

    Examples
    --------
    >>> print(planet_table({"venus": PLANETS["venus"]}))
    Body   Distance (au)  Solar flux (W/m²)  Bond albedo  Effective (K)  Surface (K)
    Venus          0.723             2601.7        0.770            227          737
    """
    header = [
        _("Body"),
        _("Distance (au)"),
        _("Solar flux (W/m²)"),
        _("Bond albedo"),
        _("Effective (K)"),
        _("Surface (K)"),
    ]
    rows = []
    for body in planets.values():
        flux = solar_flux_at(body.distance, constants=constants)
        effective = effective_temperature(flux, body.albedo, constants=constants)
        away = body.distance / constants.astronomical_unit
        rows.append((body.name, away, flux, body.albedo, effective, body.surface_temperature))
    return Table(header, rows, ["", ".3f", ".1f", ".3f", ".0f", ".0f"])
