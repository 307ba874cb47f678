"""Where the Sun and the Earth are, step by step, as seen from a circular orbit.

References
----------
.. [1] M. Moghanipour, M. Kiani, S. H. Pourtakdoust and A. Labibian, "Investigation of the
   Conduction Effect on Temperature-based Attitude Estimation", tables 1 and 3.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np
from numpy.typing import NDArray
from scipy.spatial.transform import Rotation

from coursekit import _checks as check
from coursekit._checks import Array, Values, plain
from coursekit.attitude._arguments import settle
from coursekit.constants import MODERN, Constants
from coursekit.i18n import gettext as _
from coursekit.space._ephemeris import OBLIQUITY_DEG
from coursekit.space.orbit import period

__all__ = ["Flight"]

_MOST_STEPS = 1_000_000


@dataclass(frozen=True, kw_only=True)
class Flight:
    r"""Some turns of a circular orbit, in equal steps; by default the paper's two [1]_.

    .. math::
        \hat r = R_z(\Omega) \, R_x(i) \, (\cos u, \sin u, 0), \qquad u = u_0 + 2\pi t / P

    The plane and the Sun are held still, and the shadow is a cylinder. Vectors are in inertial
    axes. Nothing here depends on the attitude, so a filter may know all of it.

    Parameters
    ----------
    orbits : how long the flight lasts, in periods.
    step : s.
    altitude : m.
    inclination_deg, node_deg : the orbit's plane.
    start_deg : angle from the ascending node at t = 0.
    sun_longitude_deg : the season: 0 in March, with the Sun on +x, and 90 in June. The paper
        gives none. It may be an array, with a value for each run.
    solar_flux, planet_ir : W/m2.
    albedo : 0 to 1.

    Examples
    --------
    >>> flight = Flight()
    >>> len(flight.time), round(flight.beta_deg, 1), round(float(flight.eclipse.mean()), 2)
    (11256, 34.2, 0.36)
    """

    orbits: float = 2.0
    step: float = 1.0
    altitude: float = 460e3
    inclination_deg: float = 40.5
    node_deg: float = 60.0
    start_deg: float = 270.0
    sun_longitude_deg: Values = 0.0
    solar_flux: float = 1414.0
    albedo: float = 0.26
    planet_ir: float = 257.0
    constants: Constants = MODERN

    def __post_init__(self) -> None:
        settle(
            self,
            orbits=check.positive,
            step=check.positive,
            altitude=check.altitude,
            inclination_deg=partial(check.angle_deg, lowest=0, highest=180),
            node_deg=check.number,
            start_deg=check.number,
            solar_flux=check.non_negative,
            albedo=check.fraction,
            planet_ir=check.non_negative,
        )
        season = plain(check.number("sun_longitude_deg", self.sun_longitude_deg))
        object.__setattr__(self, "sun_longitude_deg", season)
        message = _("{name} {value} takes over a million steps: seconds for orbits?")
        steps = self.orbits * self.period / self.step
        check.refuse(steps > _MOST_STEPS, "orbits", self.orbits, message)

    @property
    def period(self) -> float:
        """Of one orbit, s."""
        return period(self.altitude, constants=self.constants)

    @cached_property
    def time(self) -> Array:
        """The moments of the steps, s."""
        return np.arange(0, self.orbits * self.period, self.step)

    @cached_property
    def sun(self) -> Array:
        """The unit vector to the Sun: (..., 3)."""
        longitude, tilt = np.radians(self.sun_longitude_deg), np.radians(OBLIQUITY_DEG)
        sine = np.sin(longitude)
        return np.stack([np.cos(longitude), np.cos(tilt) * sine, np.sin(tilt) * sine], axis=-1)

    @cached_property
    def nadir(self) -> Array:
        """The unit vector to the Earth's centre: (steps, 3)."""
        return -self._frame.apply([0, 0, 1])

    @cached_property
    def heading(self) -> Array:
        """The unit vector along the velocity: (steps, 3)."""
        return self._frame.apply([1, 0, 0])

    @property
    def nadir_pointing(self) -> Array:
        """The attitude that keeps +x forward and -z to the Earth: (steps, 4)."""
        return self._frame.as_quat()

    @property
    def beta_deg(self) -> Values:
        """The angle from the orbit's plane to the Sun."""
        sine = self.sun @ self._frame[0].apply([0, 1, 0])
        return plain(np.degrees(np.arcsin(np.clip(sine, -1, 1))))

    @cached_property
    def eclipse(self) -> NDArray[np.bool_]:
        """Whether the satellite is in the Earth's shadow: (steps, ...)."""
        ratio = self.constants.earth_radius / (self.constants.earth_radius + self.altitude)
        return self._noon < -np.sqrt(1 - ratio**2)

    @cached_property
    def _noon(self) -> Array:
        """The cosine of the angle from the zenith to the Sun: (steps, ...)."""
        return -np.einsum("ti,...i->t...", self.nadir, self.sun)

    @cached_property
    def _frame(self) -> Rotation:
        """The orbit frame of :mod:`coursekit.space.loads`, at each step."""
        along = self.start_deg + 360 * self.time / self.period
        angles = np.stack(np.broadcast_arrays(self.node_deg, self.inclination_deg, along), axis=-1)
        # At the node of an equatorial orbit, the frame's x, y and z are the inertial y, z and x.
        at_node = Rotation.from_quat([0.5, 0.5, 0.5, 0.5])
        return Rotation.from_euler("ZXZ", angles, degrees=True) * at_node
