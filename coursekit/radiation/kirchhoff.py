"""Real surfaces: what they absorb, emit and reflect, and how warm they become in sunlight.

Kirchhoff's law equates a diffuse surface's absorptivity and emissivity at each wavelength. The
totals differ, because sunlight and the surface's own emission lie at different wavelengths.

References
----------
.. [1] V. Lappas, M802 Fundamentals of Satellite Systems & Subsystems, lecture 11, 2023.
.. [2] F. P. Incropera and others, Fundamentals of Heat and Mass Transfer.
.. [3] P. Fortescue, G. Swinerd and J. Stark, Spacecraft Systems Engineering, 4th edition,
   table 11.3. Second hand: read in a public transcription, not in the book.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from types import MappingProxyType

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq

from coursekit import _checks as check
from coursekit._checks import Array, Values, plain
from coursekit._naming import named_mapping
from coursekit.constants import MODERN, Constants
from coursekit.i18n import N_
from coursekit.i18n import gettext as _
from coursekit.radiation._spectral import band_share, doubt_wavelengths
from coursekit.radiation.stefan_boltzmann import star_temperature, temperature_from_flux
from coursekit.tables import Table, _quantity, _Result

__all__ = [
    "COATINGS",
    "LECTURE_COATINGS",
    "Coating",
    "Equilibrium",
    "band_average",
    "coating_table",
    "equilibrium_temperature",
    "reflectivity",
    "selective_equilibrium",
]


@dataclass(frozen=True)
class Coating(_Result):
    """A surface finish: its absorptivity for sunlight and its emissivity in the infrared."""

    english_name: str
    absorptivity: float = field(metadata=_quantity(N_("Solar absorptivity")))
    emissivity: float = field(metadata=_quantity(N_("Infrared emissivity")))

    @property
    def name(self) -> str:
        """The name in the language in use."""
        return _(self.english_name)


@dataclass(frozen=True)
class Equilibrium(_Result):
    """A selective surface's totals in sunlight, and the temperature at which it settles, in K."""

    absorptivity: float = field(metadata=_quantity(N_("Solar absorptivity"), "", ".3f"))
    emissivity: Values = field(metadata=_quantity(N_("Infrared emissivity"), "", ".3f"))
    temperature: Values = field(metadata=_quantity(N_("Equilibrium temperature"), "K", ".1f"))


COATINGS: Mapping[str, Coating] = named_mapping(
    "COATINGS",
    {
        "polished_aluminium": Coating(N_("Polished aluminium"), 0.24, 0.08),
        "gold": Coating(N_("Gold"), 0.25, 0.04),
        "black_paint": Coating(N_("Black epoxy paint"), 0.95, 0.85),
        "white_paint": Coating(N_("White silicate paint"), 0.12, 0.90),
        "solar_cells": Coating(N_("GaAs solar cells"), 0.88, 0.80),
        "silvered_fep": Coating(N_("Silvered FEP"), 0.08, 0.78),
        "optical_solar_reflector": Coating(N_("Optical solar reflector"), 0.07, 0.74),
    },
)
"""Typical values from Fortescue, Swinerd and Stark, at second hand. Handbooks differ."""

LECTURE_COATINGS: Mapping[str, Coating] = MappingProxyType(
    {
        "polished_aluminium": Coating(N_("Polished aluminium"), 0.2, 0.05),
        "polished_silver": Coating(N_("Polished silver"), 0.1, 0.01),
        "black_paint": Coating(N_("Black paint"), 0.95, 0.90),
        "white_paint": Coating(N_("White paint"), 0.2, 0.95),
    }
)
"""The lecture's pairs. It also has one value each for gold (α 0.5) and oxidised metal (ε 0.2)."""


def band_average(
    edges: ArrayLike, values: ArrayLike, temperature: ArrayLike, *, constants: Constants = MODERN
) -> Values:
    r"""The total of a property that is constant within bands, weighted by Planck's law [2]_.

    .. math:: \bar\varepsilon = \sum_i \varepsilon_i \, f(\lambda_{i-1}, \lambda_i, T)

    Here f is a blackbody's share in a band. The first band starts at 0, and the last has no end.

    Parameters
    ----------
    edges : the wavelengths at which the property changes, in rising order, m.
    values : the property in each band, 0 to 1; one more than there are edges.
    temperature : K. The surface's own gives its emissivity; the source's, its absorptivity.

    Examples
    --------
    A white paint is dark only beyond 3 µm:

    >>> band_average([3e-6], [0.2, 0.9], [5772, 300]).round(3).tolist()
    [0.215, 0.9]
    """
    bounds, levels = _bands(edges, values)
    kelvin = check.temperature("temperature", temperature, allow_zero=False)
    return _average(bounds, levels, kelvin, constants)


def reflectivity(absorptivity: ArrayLike, transmissivity: ArrayLike = 0.0) -> Values:
    r"""The share of the incident radiation that is neither absorbed nor let through [2]_.

    .. math:: \rho = 1 - \alpha - \tau

    Parameters
    ----------
    absorptivity : 0 to 1.
    transmissivity : 0 to 1, for the same radiation; 0 for an opaque body.

    Examples
    --------
    >>> round(reflectivity(0.07, transmissivity=0.85), 2)
    0.08
    """
    passed = check.fraction("transmissivity", transmissivity)
    rest = 1 - check.fraction("absorptivity", absorptivity) - passed
    message = _("{name} {value} and the absorptivity add up to more than 1: from different bands?")
    check.refuse(rest < -1e-12, "transmissivity", passed, message)
    return plain(np.maximum(rest, 0))


def equilibrium_temperature(
    absorptivity: ArrayLike,
    emissivity: ArrayLike,
    solar_flux: ArrayLike | None = None,
    area_ratio: ArrayLike = 1.0,
    *,
    constants: Constants = MODERN,
) -> Values:
    r"""The temperature of a body that is warmed by sunlight alone and radiates to space, K [1]_.

    .. math:: T = \left(\frac{\alpha}{\varepsilon} \frac{A_p}{A} \frac{S}{\sigma}\right)^{1/4}

    Parameters
    ----------
    absorptivity : for sunlight, 0 to 1.
    emissivity : in the infrared; above 0, up to 1.
    solar_flux : W/m2; by default that of `constants`.
    area_ratio : the area projected towards the Sun over the area that radiates: 1 for a plate
        that faces the Sun and has an insulated back, 1/2 if both sides radiate, 1/4 for a sphere.

    Examples
    --------
    >>> paint = COATINGS["white_paint"]
    >>> round(equilibrium_temperature(paint.absorptivity, paint.emissivity))
    238
    """
    incident = _mean_flux(solar_flux, area_ratio, constants)
    absorbed = check.fraction("absorptivity", absorptivity) * incident
    return temperature_from_flux(absorbed, emissivity, constants=constants)


def selective_equilibrium(
    edges: ArrayLike,
    values: ArrayLike,
    solar_flux: ArrayLike | None = None,
    area_ratio: ArrayLike = 1.0,
    *,
    constants: Constants = MODERN,
) -> Equilibrium:
    r"""The equilibrium in sunlight of a surface whose emissivity depends on wavelength [2]_.

    .. math:: \bar\varepsilon(T_{Sun}) \frac{A_p}{A} S = \bar\varepsilon(T) \, \sigma T^4

    As the surface warms, its emission moves into other bands, so the emissivity is found together
    with the temperature. The Sun is a blackbody: at 5772 K with today's constants.

    Parameters
    ----------
    edges : the wavelengths at which the emissivity changes, in rising order, m.
    values : the emissivity in each band, 0 to 1; one more than there are edges.
    solar_flux : W/m2; by default that of `constants`.
    area_ratio : as in :func:`equilibrium_temperature`.

    Examples
    --------
    >>> absorber = selective_equilibrium([2e-6], [0.95, 0.05])
    >>> round(absorber.emissivity, 2), round(absorber.temperature)
    (0.06, 764)
    """
    bounds, levels = _bands(edges, values)
    incident = _mean_flux(solar_flux, area_ratio, constants)
    sun = star_temperature(
        constants.solar_flux, constants.sun_radius, constants.astronomical_unit, constants=constants
    )
    message = _("{name} gives {value} W/m², more than at the Sun's surface: a power in watts?")
    check.refuse(incident > constants.sigma * sun**4, "solar_flux", incident, message)

    def total(kelvin: ArrayLike) -> Values:
        return _average(bounds, levels, np.asarray(kelvin), constants)

    absorptivity = total(sun)
    message = _("{name} give an absorptivity of {value}: a perfect mirror has no equilibrium")
    check.refuse(absorptivity == 0, "values", absorptivity, message)

    def settle(black: float) -> float:
        if black == 0:
            return 0.0
        # No surface is colder than a black one that absorbs as much, or hotter than the Sun.
        return brentq(lambda kelvin: kelvin * total(kelvin) ** 0.25 - black, black / 2, 2 * sun)

    black = temperature_from_flux(absorptivity * incident, constants=constants)
    kelvin = np.vectorize(settle, otypes=[float])(black)
    # The endless last band has no share at exactly 0 K, so take the limit.
    return Equilibrium(absorptivity, total(np.maximum(kelvin, 1e-30)), plain(kelvin))


def coating_table(
    coatings: Mapping[str, Coating] = COATINGS,
    solar_flux: float | None = None,
    area_ratio: float = 1.0,
    *,
    constants: Constants = MODERN,
) -> Table:
    r"""A table of coatings, each with the temperature that it reaches in sunlight.

    .. math:: T \propto \left(\alpha / \varepsilon\right)^{1/4}

    Parameters
    ----------
    coatings : `COATINGS` [3]_, `LECTURE_COATINGS` [1]_ or a dictionary of your own.
    solar_flux : W/m2; by default that of `constants`.
    area_ratio : as in :func:`equilibrium_temperature`.

    Examples
    --------
    >>> print(coating_table(LECTURE_COATINGS))
    Coating                α     ε    α/ε  T (K)
    Polished aluminium  0.20  0.05   4.00    557
    Polished silver     0.10  0.01  10.00    700
    Black paint         0.95  0.90   1.06    399
    White paint         0.20  0.95   0.21    267
    """
    rows = []
    for coating in coatings.values():
        alpha, epsilon = coating.absorptivity, coating.emissivity
        kelvin = equilibrium_temperature(
            alpha, epsilon, solar_flux, area_ratio, constants=constants
        )
        rows.append((coating.name, alpha, epsilon, alpha / epsilon, kelvin))
    return Table([_("Coating"), "α", "ε", "α/ε", "T (K)"], rows, ["", ".2f", ".2f", ".2f", ".0f"])


def _bands(edges: ArrayLike, values: ArrayLike) -> tuple[Array, Array]:
    """The bounds of the bands, from 0 to infinity, and the value in each."""
    inner = np.atleast_1d(check.non_negative("edges", edges, allow_infinite=True))
    levels = np.atleast_1d(check.fraction("values", values))
    if inner.ndim > 1 or levels.shape != (inner.size + 1,):
        message = _(
            "values has {count} numbers and edges has {edges}: give two flat lists, with a value "
            "below the first edge and one after each edge"
        )
        raise ValueError(message.format(count=levels.size, edges=inner.size))
    message = _("{name} falls back to {value} m: list the wavelengths from short to long")
    check.refuse(inner[1:] < inner[:-1], "edges", inner[1:], message)
    doubt_wavelengths(edges=inner)
    return np.concatenate([[0], inner, [np.inf]]), levels


def _average(bounds: Array, levels: Array, kelvin: Array, constants: Constants) -> Values:
    shares = band_share(bounds[:-1], bounds[1:], kelvin[..., None], constants)
    # The shares add up to 1 only to within rounding.
    return plain(np.clip(shares @ levels, levels.min(), levels.max()))


def _mean_flux(solar_flux: ArrayLike | None, area_ratio: ArrayLike, constants: Constants) -> Array:
    """Sunlight per square metre of the radiating area, W/m2."""
    flux = constants.solar_flux if solar_flux is None else solar_flux
    ratio = check.non_negative("area_ratio", area_ratio)
    message = _("{name} {value} is above 1: upside down? A sphere's is 0.25")
    check.refuse(ratio > 1, "area_ratio", ratio, message)
    return check.non_negative("solar_flux", flux) * ratio
