"""Sunlight, albedo and the Earth's infrared that fall on a satellite's surfaces.

The orbit frame has x along the velocity, y along the orbit normal and z to the zenith. Beta is
positive with the Sun on the +y side, and angles round the orbit start at noon, the point nearest
the Sun. The Earth is a uniform, diffuse sphere with a cylindrical shadow, and no part of the
satellite shades another. Fluxes are incident, in W/m2: :meth:`Loads.absorbed` applies a coating.

A surface is given by three arguments:

`normal`
    The outward normal of a flat plate in the satellite's own axes, of any length; several lie
    along the leading axes. Or "sphere", for the mean over a sphere's whole surface.
`attitude`
    "nadir": the satellite's axes are the orbit frame, so -z faces the Earth. "sun": +z faces the
    Sun, and x stays in the orbit's plane, along the velocity at noon.
`spin_axis`
    An axis of the satellite about which it spins so fast that only the mean over a turn counts.
    With "nadir", (0, 1, 0) makes a drum that stands on the orbit's plane and (0, 0, 1) a spin
    about the vertical. With "sun", (0, 1, 0) is the barbecue roll.

References
----------
.. [1] "Thermal and orbital environment of satellites", chapter 2, sections 1 to 3.
.. [2] D. G. Gilmore (editor), Spacecraft Thermal Control Handbook, volume 1, chapter 2.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from types import MappingProxyType
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from coursekit import _checks as check
from coursekit._checks import Array, Values, plain
from coursekit.constants import MODERN, Constants
from coursekit.i18n import N_
from coursekit.i18n import gettext as _
from coursekit.space._arguments import flux_or, one_of, unit_vectors
from coursekit.space._surfaces import Attitude, Surface, pointed, surface
from coursekit.space._time import When, reusable
from coursekit.space.orbit import Orbit, eclipse_fraction
from coursekit.space.sun import flux
from coursekit.tables import _quantity, _Result

__all__ = [
    "FACES",
    "Loads",
    "along_orbit",
    "around_orbit",
    "incident",
    "orbit_average",
    "sun_in_orbit_frame",
]

FACES: Mapping[str, tuple[int, int, int]] = MappingProxyType(
    {
        "+x": (1, 0, 0),
        "-x": (-1, 0, 0),
        "+y": (0, 1, 0),
        "-y": (0, -1, 0),
        "+z": (0, 0, 1),
        "-z": (0, 0, -1),
    }
)
"""The normals of a box's faces. Nadir-pointing, +x leads, +z faces space and -z the Earth."""

_AlbedoModel: TypeAlias = Literal["integral", "cosine"]

# Midpoints, from -1 to 1, of the steps of an orbit's mean. Sunlight is cheap and has corners.
_SUNLIGHT_STEPS = (np.arange(720) + 0.5) / 360 - 1
_EARTH_STEPS = (np.arange(120) + 0.5) / 60 - 1


@dataclass(frozen=True)
class Loads(_Result):
    """The fluxes that fall on a surface, in W/m2."""

    solar: Values = field(metadata=_quantity(N_("Sunlight"), "W/m²", ".1f"))
    albedo: Values = field(metadata=_quantity(N_("Albedo"), "W/m²", ".1f"))
    infrared: Values = field(metadata=_quantity(N_("Earth's infrared"), "W/m²", ".1f"))

    @property
    def total(self) -> Values:
        """The sum of the three, which a black surface would absorb, W/m2."""
        return self.solar + self.albedo + self.infrared

    def absorbed(self, absorptivity: ArrayLike, emissivity: ArrayLike) -> Values:
        """The flux that a coating takes in, W/m2; its emissivity is its infrared absorptivity.

        Examples
        --------
        >>> Loads(solar=1000, albedo=200, infrared=100).absorbed(0.25, 0.8)
        380.0
        """
        sunlight = check.fraction("absorptivity", absorptivity) * (self.solar + self.albedo)
        return plain(sunlight + check.fraction("emissivity", emissivity) * self.infrared)


def sun_in_orbit_frame(beta_deg: ArrayLike, angle_deg: ArrayLike) -> Array:
    r"""The unit vector to the Sun from a point of an orbit, along the last axis [2]_.

    .. math:: \hat s = (-\cos\beta \sin\theta,\ \sin\beta,\ \cos\beta \cos\theta)

    Parameters
    ----------
    beta_deg : angle from the orbit's plane to the Sun, -90 to 90.
    angle_deg : angle travelled from orbit noon.

    Examples
    --------
    >>> sun_in_orbit_frame(30, 60).round(3).tolist()
    [-0.75, 0.5, 0.433]
    """
    beta = np.radians(check.angle_deg("beta_deg", beta_deg, -90, 90))
    angle = np.radians(check.number("angle_deg", angle_deg))
    parts = -np.cos(beta) * np.sin(angle), np.sin(beta), np.cos(beta) * np.cos(angle)
    return np.stack(np.broadcast_arrays(*parts), axis=-1)


def incident(
    altitude: ArrayLike,
    sun_direction: ArrayLike,
    normal: ArrayLike,
    solar_flux: ArrayLike | None = None,
    albedo: ArrayLike | None = None,
    planet_ir: ArrayLike | None = None,
    *,
    attitude: Attitude = "nadir",
    spin_axis: ArrayLike | None = None,
    albedo_model: _AlbedoModel = "integral",
    constants: Constants = MODERN,
) -> Loads:
    r"""The fluxes on a surface at one place, with the Sun in a given direction [1]_.

    .. math::
        q_S = S \, [\text{lit}] \, (\hat n \cdot \hat s)_+, \qquad
        q_A = \frac{a S}{\pi} \int (\hat g \cdot \hat s)_+ (\hat n \cdot \hat d)_+ \, d\omega,
        \qquad q_{IR} = \varphi_E F

    The integral runs over the directions :math:`\hat d` of the Earth's disc, :math:`\hat g` is
    the vertical of the ground seen there, and :math:`(x)_+ = \max(x, 0)`. So albedo fades with
    the lit ground in view, and does not jump at the shadow's edge. It is summed to within 0.2 %
    of the most that a plate can get at that altitude.

    Parameters
    ----------
    altitude : m.
    sun_direction : towards the Sun in the orbit frame, of any length.
    normal, attitude, spin_axis : the surface, as :mod:`coursekit.space.loads` describes it.
    solar_flux : W/m2; by default that of `constants`, as are the next two.
    albedo : the share of sunlight that the planet reflects, 0 to 1.
    planet_ir : the flux that leaves the planet's surface, W/m2.
    albedo_model : "integral", or "cosine" for :math:`a S F (\hat z \cdot \hat s)_+`, which takes
        all the ground in view to be as bright as the point straight below.

    Examples
    --------
    Over the terminator the cosine finds no albedo, yet half the ground in view is lit:

    >>> round(incident(1000e3, (1, 0, 0), (1, 0, 0)).albedo, 1)
    12.1
    >>> incident(1000e3, (1, 0, 0), (1, 0, 0), albedo_model="cosine").albedo
    0.0
    """
    height = check.altitude("altitude", altitude)
    sun = unit_vectors("sun_direction", sun_direction)
    sources = _sources(solar_flux, albedo, planet_ir, constants)
    facing = pointed(surface(normal, spin_axis), attitude, sun)
    ratio = constants.earth_radius / (constants.earth_radius + height)
    lit = sun[..., 2] >= -np.sqrt(1 - ratio**2)
    from_earth = _earth_factors(facing, height, sun, albedo_model, constants)
    return _loads(sources, lit * facing.exposure(sun), *from_earth)


def around_orbit(
    altitude: ArrayLike,
    beta_deg: ArrayLike,
    normal: ArrayLike,
    angle_deg: ArrayLike,
    solar_flux: ArrayLike | None = None,
    albedo: ArrayLike | None = None,
    planet_ir: ArrayLike | None = None,
    *,
    attitude: Attitude = "nadir",
    spin_axis: ArrayLike | None = None,
    albedo_model: _AlbedoModel = "integral",
    constants: Constants = MODERN,
) -> Loads:
    r"""The fluxes of :func:`incident` at points of a circular orbit [2]_.

    .. math:: \theta = 360° \, t / P

    Parameters
    ----------
    altitude : m.
    beta_deg : angle from the orbit's plane to the Sun, -90 to 90.
    normal, attitude, spin_axis : the surface, as :mod:`coursekit.space.loads` describes it.
    angle_deg : angle travelled from orbit noon; 180 is midnight.
    solar_flux, albedo, planet_ir, albedo_model : as in :func:`incident`.

    Examples
    --------
    Each face of a box at noon, dusk, midnight and dawn:

    >>> angles = [0, 90, 180, 270]
    >>> box = {face: around_orbit(408e3, 0, normal, angles) for face, normal in FACES.items()}
    >>> box["+x"].solar.round().tolist()
    [0.0, 0.0, 0.0, 1361.0]
    >>> box["-z"].albedo.round().tolist()
    [359.0, 8.0, 0.0, 8.0]
    """
    return incident(
        altitude,
        sun_in_orbit_frame(beta_deg, angle_deg),
        normal,
        solar_flux,
        albedo,
        planet_ir,
        attitude=attitude,
        spin_axis=spin_axis,
        albedo_model=albedo_model,
        constants=constants,
    )


def orbit_average(
    altitude: ArrayLike,
    beta_deg: ArrayLike,
    normal: ArrayLike,
    solar_flux: ArrayLike | None = None,
    albedo: ArrayLike | None = None,
    planet_ir: ArrayLike | None = None,
    *,
    attitude: Attitude = "nadir",
    spin_axis: ArrayLike | None = None,
    albedo_model: _AlbedoModel = "integral",
    constants: Constants = MODERN,
) -> Loads:
    r"""The fluxes of :func:`around_orbit`, averaged over one circular orbit [2]_.

    .. math:: \bar q = \frac{1}{2\pi} \int_0^{2\pi} q(\theta) \, d\theta

    Parameters
    ----------
    altitude : m.
    beta_deg : angle from the orbit's plane to the Sun, -90 to 90.
    normal, attitude, spin_axis : the surface, as :mod:`coursekit.space.loads` describes it.
    solar_flux, albedo, planet_ir, albedo_model : as in :func:`incident`.

    Examples
    --------
    >>> nadir = orbit_average(408e3, 0, (0, 0, -1))
    >>> round(nadir.solar), round(nadir.albedo), round(nadir.infrared)
    (26, 115, 210)

    All the faces of a box at once:

    >>> orbit_average(408e3, 60, list(FACES.values())).solar.round().tolist()
    [182.0, 182.0, 871.0, 0.0, 217.0, 58.0]
    """
    # Every array gains an axis for the angle round the orbit.
    height = check.altitude("altitude", altitude)[..., None]
    beta = check.angle_deg("beta_deg", beta_deg, -90, 90)[..., None]
    sources = _sources(solar_flux, albedo, planet_ir, constants)
    body = surface(normal, spin_axis)
    body = Surface(
        None if body.axis is None else body.axis[..., None, :],
        None if body.cone is None else body.cone[..., None],
    )

    # Sunlight is averaged over the lit arc alone, so that no step straddles the shadow's edge.
    lit_share = 1 - eclipse_fraction(height, beta, constants=constants)
    sun = sun_in_orbit_frame(beta, 180 * lit_share * _SUNLIGHT_STEPS)
    from_sun = lit_share * pointed(body, attitude, sun).exposure(sun)
    sun = sun_in_orbit_frame(beta, 180 * _EARTH_STEPS)
    from_earth = _earth_factors(pointed(body, attitude, sun), height, sun, albedo_model, constants)
    return _loads(sources, *(factor.mean(axis=-1) for factor in (from_sun, *from_earth)))


def along_orbit(
    orbit: Orbit,
    when: When,
    normal: ArrayLike,
    solar_flux: ArrayLike | None = None,
    albedo: ArrayLike | None = None,
    planet_ir: ArrayLike | None = None,
    *,
    attitude: Attitude = "nadir",
    spin_axis: ArrayLike | None = None,
    albedo_model: _AlbedoModel = "integral",
) -> Loads:
    r"""The fluxes of :func:`incident` at given moments of any orbit, elliptical or real [1]_.

    .. math:: q(t) = q\big(h(t),\ \hat s(t)\big)

    On an ellipse the orbit frame's x is the level direction ahead. For an orbit's mean, average
    over moments evenly spaced in time.

    Parameters
    ----------
    orbit : an :class:`~coursekit.space.orbit.Orbit`, whose constants apply.
    when : a datetime with a time zone, or a sequence of them.
    normal, attitude, spin_axis : the surface, as :mod:`coursekit.space.loads` describes it.
    solar_flux : W/m2; by default the flux on each date.
    albedo, planet_ir, albedo_model : as in :func:`incident`.

    Examples
    --------
    >>> from coursekit.space.orbit import MOLNIYA_TLE
    >>> molniya = Orbit.from_tle(*MOLNIYA_TLE)
    >>> when = molniya.dates(np.linspace(0, molniya.period, 721))
    >>> infrared = along_orbit(molniya, when, FACES["-z"]).infrared
    >>> round(infrared.min()), round(infrared.max())
    (5, 140)
    """
    if not isinstance(orbit, Orbit):
        message = _("orbit {value!r} is not an Orbit: for an altitude and a beta, use around_orbit")
        raise ValueError(message.format(value=orbit))
    when = reusable(when)
    return incident(
        orbit.altitude(when),
        orbit.sun_direction(when),
        normal,
        flux(when, constants=orbit.constants) if solar_flux is None else solar_flux,
        albedo,
        planet_ir,
        attitude=attitude,
        spin_axis=spin_axis,
        albedo_model=albedo_model,
        constants=orbit.constants,
    )


def _sources(
    solar_flux: ArrayLike | None,
    albedo: ArrayLike | None,
    planet_ir: ArrayLike | None,
    constants: Constants,
) -> tuple[Array, Array, Array]:
    """Sunlight, and the light and the infrared that leave the ground below the Sun, W/m2."""
    sunlight = flux_or("solar_flux", solar_flux, constants.solar_flux)
    reflected = check.fraction("albedo", constants.earth_albedo if albedo is None else albedo)
    return sunlight, reflected * sunlight, flux_or("planet_ir", planet_ir, constants.earth_infrared)


def _earth_factors(
    facing: Surface, altitude: Array, sun: Array, albedo_model: _AlbedoModel, constants: Constants
) -> tuple[Array, Array]:
    """The shares of the ground's reflected light and of its infrared that reach a surface."""
    one_of("albedo_model", albedo_model, ["integral", "cosine"])
    view_factor = facing.view_factor(altitude, constants)
    if albedo_model == "cosine":
        return view_factor * np.maximum(sun[..., 2], 0), view_factor
    return facing.lit_view_factor(altitude, sun, constants), view_factor


def _loads(sources: tuple[Array, Array, Array], *factors: Array) -> Loads:
    fluxes = (source * factor for source, factor in zip(sources, factors, strict=True))
    return Loads(*(plain(part.copy()) for part in np.broadcast_arrays(*fluxes)))
