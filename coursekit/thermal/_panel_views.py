"""What the cells, a panel's back and the wall behind it see, and the fluxes that follow."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from coursekit import _checks as check
from coursekit._checks import Array, Values, plain
from coursekit.constants import MODERN, Constants
from coursekit.i18n import N_
from coursekit.i18n import gettext as _
from coursekit.space import loads, orbit
from coursekit.space.loads import Loads
from coursekit.tables import _quantity, _Result
from coursekit.thermal._panel_data import HOT, PANEL, Panel
from coursekit.thermal._panel_sunlight import OUTWARD, radians_open
from coursekit.thermal.sizing import Case

# Gauss's rule from 0 to 1.
_NODES, _WEIGHTS = (np.array(np.polynomial.legendre.leggauss(32)) + np.array([[1], [0]])) / 2
_BEARINGS = (np.arange(48) + 0.5) * np.pi / 24
_AROUND = np.stack([np.cos(_BEARINGS), np.sin(_BEARINGS), 0 * _BEARINGS], axis=-1)
_ZENITH = np.array([0.0, 0.0, 1.0])


@dataclass(frozen=True)
class BackView(_Result):
    """The view factors from a panel's back, which add up to 1."""

    wall: Values = field(metadata=_quantity(N_("To the wall"), "", ".3f"))
    earth: Values = field(metadata=_quantity(N_("To the Earth"), "", ".3f"))
    space: Values = field(metadata=_quantity(N_("To space"), "", ".3f"))


@dataclass(frozen=True)
class Fluxes:
    """What falls on the cells, on a panel's back and on the wall behind it, in W/m2.

    Each is a :class:`~coursekit.space.loads.Loads`, whose first axis is the panel.
    """

    front: Loads
    back: Loads
    wall: Loads


def back_view(
    altitude: ArrayLike, opening_deg: ArrayLike, *, constants: Constants = MODERN
) -> BackView:
    r"""How a panel's back divides its view among the wall, the Earth and space [1]_.

    .. math::
        F_{wall} = \frac{1}{\pi} \int b \cos\xi \, d\omega, \qquad
        F_{Earth} = \frac{1}{\pi} \int_{Earth} (1 - b) \cos\xi \, d\omega

    A direction makes the angle ξ with the back's normal, and b is the share of the back from
    which the wall hides it. The sums are good to 0.001.

    Parameters
    ----------
    altitude : m.
    opening_deg : from 0 (flat on the wall) to 90 (level with the top).

    Examples
    --------
    >>> view = back_view(1000e3, 90)
    >>> round(view.wall, 2), round(view.earth, 2), round(view.space, 2)
    (0.2, 0.61, 0.19)
    """
    opening = radians_open(opening_deg)
    directions, _ground, patches = _earth_disc(check.altitude("altitude", altitude), constants)
    back = _shown(opening[..., None], directions, OUTWARD[0])[1]
    wall, earth = np.broadcast_arrays(to_wall(opening), np.vecdot(back, patches))
    return BackView(plain(wall.copy()), plain(earth.copy()), plain(np.maximum(1 - wall - earth, 0)))


def fluxes(
    altitude: float,
    beta_deg: float,
    opening_deg: float,
    angle_deg: ArrayLike,
    case: Case = HOT,
    panel: Panel = PANEL,
    *,
    spin: bool = False,
    constants: Constants = MODERN,
) -> Fluxes:
    r"""Sunlight, albedo and the Earth's infrared on each panel and wall, round an orbit [1]_.

    .. math::
        q_{back} = \frac{E_{back} + F \rho_{wall} E_{wall}}{1 - F^2 \rho_{back} \rho_{wall}}

    E is what arrives directly, past the other surface. The rest is reflected to and fro between
    the two, which see each other with the view factor F. Each is taken to be diffuse and evenly
    lit, with ρ = 1 - α for light and 1 - ε for infrared. Their own emission is not included.

    Parameters
    ----------
    altitude : m.
    beta_deg : angle from the orbit's plane to the Sun, -90 to 90.
    opening_deg : from 0 (flat on the wall) to 90 (level with the top).
    angle_deg : angles travelled from orbit noon.
    case : the environment and the wall's blanket: `HOT`, `COLD` or your own.
    panel : gives the paint on the back.
    spin : whether the satellite spins about the vertical.

    Examples
    --------
    At noon, half open:

    >>> noon = fluxes(1000e3, 0, 45, 0)
    >>> noon.front.solar.round().tolist()
    [1006.0, 1006.0, 1006.0, 1006.0]
    >>> round(float(noon.back.solar[0])), round(float(noon.back.infrared[0]))
    (0, 116)
    """
    if not isinstance(case, Case):
        message = _("case {value!r} is not a Case: give panels.HOT or panels.COLD")
        raise ValueError(message.format(value=case))
    height = np.asarray(check.single("altitude", check.altitude("altitude", altitude)))
    beta = check.single("beta_deg", check.number("beta_deg", beta_deg))
    opening = np.asarray(check.single("opening_deg", radians_open(opening_deg)))
    sun = loads.sun_in_orbit_frame(beta, angle_deg)
    shape, sun = sun.shape[:-1], sun.reshape(-1, 3)
    directions, ground, patches = _earth_disc(height, constants)

    # By surface, panel and direction.
    to_sun = _shown(opening, sun, (_AROUND if spin else OUTWARD)[:, None])
    seen = _shown(opening, directions, OUTWARD[:, None]) * patches
    if spin:
        to_sun = to_sun.mean(axis=1, keepdims=True).repeat(4, axis=1)
        # A turn brings each patch of a ring to every bearing.
        seen = seen.reshape(3, 4, -1, len(_AROUND)).mean(axis=-1).repeat(len(_AROUND), axis=-1)
    lit = sun[:, 2] >= -np.cos(np.radians(orbit.critical_beta_deg(height, constants=constants)))
    solar = to_sun * lit * case.solar_flux
    # Not matrix products: at this size, waking BLAS's threads costs more than the sums.
    brightness = np.maximum(np.einsum("tx,xg->tg", sun, ground.T.copy()), 0)
    albedo = np.vecdot(seen[..., None, :], brightness) * case.albedo * case.solar_flux
    infrared = seen.sum(axis=-1, keepdims=True).repeat(len(sun), -1) * case.planet_ir

    view = float(to_wall(opening))
    light, heat = (
        (1 - panel.back_absorptivity, 1 - case.mli_absorptivity),
        (1 - panel.back_emissivity, 1 - case.mli_emissivity),
    )
    sources = [
        _with_reflections(direct, view, *reflectivities).reshape(3, 4, *shape)
        for direct, reflectivities in ((solar, light), (albedo, light), (infrared, heat))
    ]
    return Fluxes(*(Loads(*parts) for parts in zip(*sources, strict=True)))


def to_wall(opening: Array) -> Array:
    """The view factor between two equal squares that are hinged at an angle, in radians."""
    # A ray turns about the hinge by `sweep` and leans along it by `lean`.
    opening = opening[..., None, None]
    sweep, lean = opening + (np.pi - opening) * _NODES[:, None], _NODES * np.pi / 2
    along, out = np.cos(lean) * np.cos(sweep), np.cos(lean) * np.sin(sweep)
    hits = out * _hidden(opening, along, out, np.sin(lean)) * np.cos(lean) * (np.pi - opening)
    return np.minimum(hits @ _WEIGHTS @ _WEIGHTS, 1)


def _hidden(opening: Array, along: Array, out: Array, sideways: Array) -> Array:
    """The share of one square of the wedge from which the other hides a direction.

    The direction's parts lie `along` the square away from the hinge, `out` of it, and `sideways`.
    The shadow is a trapezium on the hinge, cut off at the far edge of either square.
    """
    towards = np.maximum(out * np.cos(opening) - along * np.sin(opening), 0)
    slip = abs(sideways) * np.sin(opening)
    longest = np.maximum(np.maximum(towards, out), np.maximum(slip, 1e-300))
    return towards / longest * (1 - slip / longest / 2)


def _shown(opening: Array, directions: Array, outward: Array) -> Array:
    """The unshaded area that the cells, the back and the wall show to each direction."""
    level, up = np.vecdot(directions, outward), directions[..., 2]
    sideways = np.vecdot(directions, np.cross(_ZENITH, outward))
    sine, cosine = np.sin(opening), np.cos(opening)
    facing, along = level * cosine + up * sine, level * sine - up * cosine
    back = np.maximum(-facing, 0) * (1 - _hidden(opening, along, -facing, sideways))
    wall = np.maximum(level, 0) * (1 - _hidden(opening, -up, level, sideways))
    return np.stack([np.maximum(facing, 0), back, wall])


def _earth_disc(altitude: Array, constants: Constants) -> tuple[Array, Array, Array]:
    """For each patch of ground in view: its direction, its vertical, and its solid angle over π."""
    ratio = constants.earth_radius / (constants.earth_radius + altitude[..., None])
    # Rings are spaced by the satellite's zenith angle from the ground, in which the limb is smooth.
    zenith, widths = np.repeat([_NODES, _WEIGHTS], len(_AROUND), axis=1) * np.pi / 2
    around = np.tile(_AROUND, (len(_NODES), 1))
    nadir = np.arcsin(ratio * np.sin(zenith))
    directions = np.sin(nadir)[..., None] * around - np.cos(nadir)[..., None] * _ZENITH
    arc = (zenith - nadir)[..., None]
    patches = 2 / len(_AROUND) * np.tan(nadir) * ratio * np.cos(zenith) * widths
    return directions, np.sin(arc) * around + np.cos(arc) * _ZENITH, patches


def _with_reflections(direct: Array, view: float, off_back: float, off_wall: float) -> Array:
    front, back, wall = direct
    # Two mirrors shut on each other would give 0/0; no light gets in.
    kept = max(1 - view**2 * off_back * off_wall, 1e-12)
    return np.stack(
        [front, (back + view * off_wall * wall) / kept, (wall + view * off_back * back) / kept]
    )
