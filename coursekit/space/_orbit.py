"""One satellite followed through time.

References
----------
.. [1] D. A. Vallado, Fundamentals of Astrodynamics and Applications.
.. [3] D. A. Vallado, P. Crawford, R. Hujsak and T. S. Kelso, "Revisiting Spacetrack Report #3",
   AIAA 2006-6753.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import Self

import numpy as np

from coursekit import _checks as check
from coursekit._checks import Array, Values, plain
from coursekit.constants import MODERN, Constants
from coursekit.i18n import N_
from coursekit.i18n import gettext as _
from coursekit.space import _ephemeris, _kepler, _plane, _tle
from coursekit.space._eclipse import Shadow, shadow_half_angle
from coursekit.space._search import negative_stretches
from coursekit.space._time import DAY, When, aware, from_days, to_days
from coursekit.tables import _quantity, _Result

_LONGEST_SEARCH_DAYS = 3660


@dataclass(frozen=True, kw_only=True)
class Orbit(_Result):
    r"""An orbit about the Earth, circular or elliptical, from its elements at one moment [1]_.

    .. math::
        M = E - e \sin E, \qquad r = a (1 - e \cos E), \qquad
        \dot\omega = \frac{3}{4} J_2 \frac{2\pi}{P} \frac{R^2}{a^2 (1 - e^2)^2} (5 \cos^2 i - 1)

    The satellite goes from perigee to perigee in Kepler's period, while the Earth's bulge turns
    the perigee and the node (:func:`daily_node_drift_deg`). There is no drag. For a real
    satellite use :meth:`from_tle`.

    Vectors lie along the last axis, with x towards the March equinox and z towards the north
    pole. Altitudes are measured from a sphere of the equator's radius. Every `when` is a datetime
    with a time zone, or a sequence of them.

    Parameters
    ----------
    perigee_altitude, apogee_altitude : m; equal for a circle, as :meth:`circular` makes them.
    inclination_deg : 0 to 180.
    epoch : the moment at which the elements hold, with a time zone.
    node_deg : right ascension of the ascending node.
    perigee_argument_deg : angle from the ascending node to the perigee.
    mean_anomaly_deg : 360 times the share of a period that has passed since perigee.

    Examples
    --------
    >>> from datetime import UTC, datetime
    >>> sputnik = Orbit(
    ...     perigee_altitude=215e3,
    ...     apogee_altitude=939e3,
    ...     inclination_deg=65.1,
    ...     epoch=datetime(1957, 10, 5, tzinfo=UTC),
    ... )
    >>> round(sputnik.period / 60, 1), round(sputnik.eccentricity, 3)
    (96.2, 0.052)
    """

    perigee_altitude: float = field(metadata=_quantity(N_("Perigee altitude"), "m", ".0f"))
    apogee_altitude: float = field(metadata=_quantity(N_("Apogee altitude"), "m", ".0f"))
    inclination_deg: float = field(metadata=_quantity(N_("Inclination"), "°", ".2f"))
    epoch: datetime = field(metadata=_quantity(N_("Epoch")))
    node_deg: float = field(default=0.0, metadata=_quantity(N_("Ascending node"), "°", ".2f"))
    perigee_argument_deg: float = field(
        default=0.0, metadata=_quantity(N_("Argument of perigee"), "°", ".2f")
    )
    mean_anomaly_deg: float = field(default=0.0, metadata=_quantity(N_("Mean anomaly"), "°", ".2f"))
    constants: Constants = field(default=MODERN, repr=False)
    # Not an argument, so that a copy with other elements does not follow the old lines.
    _lines: tuple[str, str] | None = field(default=None, init=False, repr=False)

    def __post_init__(self) -> None:
        checked = {
            "perigee_altitude": check.altitude("perigee_altitude", self.perigee_altitude),
            "apogee_altitude": check.altitude("apogee_altitude", self.apogee_altitude),
            "inclination_deg": check.angle_deg("inclination_deg", self.inclination_deg, 0, 180),
            "node_deg": check.number("node_deg", self.node_deg),
            "perigee_argument_deg": check.number("perigee_argument_deg", self.perigee_argument_deg),
            "mean_anomaly_deg": check.number("mean_anomaly_deg", self.mean_anomaly_deg),
        }
        for name, value in checked.items():
            object.__setattr__(self, name, check.single(name, value))
        object.__setattr__(self, "epoch", aware("epoch", self.epoch))
        message = _("{name} {value} is below perigee_altitude: are the two swapped?")
        apogee = self.apogee_altitude
        check.refuse(apogee < self.perigee_altitude, "apogee_altitude", apogee, message)

    @classmethod
    def circular(
        cls,
        altitude: float,
        inclination_deg: float,
        *,
        epoch: datetime,
        node_deg: float = 0.0,
        constants: Constants = MODERN,
    ) -> Self:
        """A circular orbit at an altitude in m, which is at its ascending node at `epoch`.

        Examples
        --------
        >>> from coursekit.space.sun import year_dates
        >>> dates = year_dates(2026)
        >>> beta = Orbit.circular(408e3, 51.6, epoch=dates[0]).beta_deg(dates)
        >>> bool(70 < abs(beta).max() < 51.6 + 23.44)
        True
        """
        height = check.single("altitude", check.altitude("altitude", altitude))
        return cls(
            perigee_altitude=height,
            apogee_altitude=height,
            inclination_deg=inclination_deg,
            epoch=epoch,
            node_deg=node_deg,
            constants=constants,
        )

    @classmethod
    def sun_synchronous(
        cls,
        altitude: float,
        local_time_hours: float,
        *,
        epoch: datetime,
        constants: Constants = MODERN,
    ) -> Self:
        """A circular orbit at an altitude in m, whose ascending node keeps its local time.

        Examples
        --------
        >>> from datetime import UTC, datetime
        >>> dusk = Orbit.sun_synchronous(1000e3, 18, epoch=datetime(2026, 1, 1, tzinfo=UTC))
        >>> round(dusk.beta_deg(datetime(2026, 12, 21, tzinfo=UTC)))
        76
        """
        hours = check.single("local_time_hours", check.number("local_time_hours", local_time_hours))
        return cls.circular(
            altitude,
            _plane.sun_synchronous_inclination_deg(altitude, constants=constants),
            epoch=epoch,
            node_deg=_plane.node_at_local_time_deg(hours, aware("epoch", epoch)),
            constants=constants,
        )

    @classmethod
    def from_tle(cls, line1: str, line2: str) -> Self:
        """A real satellite from its two-line elements, followed with SGP4 [3]_.

        The fields hold the set's mean elements. The place along the orbit is good for days or
        weeks round `epoch`, and the plane for months; a date over 400 days away gets a warning.

        Examples
        --------
        >>> from coursekit.space.orbit import CBERS_2_TLE
        >>> cbers = Orbit.from_tle(*CBERS_2_TLE)
        >>> str(cbers.epoch.date()), round(cbers.period / 60)
        ('2006-06-26', 100)
        """
        lines = _tle.checked(line1, line2)
        satellite = _tle.satellite(*lines)
        axis = satellite.a * satellite.radiusearthkm * 1e3
        orbit = cls(
            perigee_altitude=axis * (1 - satellite.ecco) - MODERN.earth_radius,
            apogee_altitude=axis * (1 + satellite.ecco) - MODERN.earth_radius,
            inclination_deg=math.degrees(satellite.inclo),
            epoch=from_days(_tle.epoch_days(satellite)),
            node_deg=math.degrees(satellite.nodeo),
            perigee_argument_deg=math.degrees(satellite.argpo),
            mean_anomaly_deg=math.degrees(satellite.mo),
        )
        object.__setattr__(orbit, "_lines", lines)
        return orbit

    @property
    def mean_altitude(self) -> float:
        """The semi-major axis less the Earth's radius, m."""
        return (self.perigee_altitude + self.apogee_altitude) / 2

    @property
    def eccentricity(self) -> float:
        """0 for a circle, towards 1 for a long ellipse."""
        axis = self.constants.earth_radius + self.mean_altitude
        return (self.apogee_altitude - self.perigee_altitude) / (2 * axis)

    @property
    def period(self) -> float:
        """Kepler's period, s."""
        return _kepler.period(self.mean_altitude, constants=self.constants)

    def dates(self, seconds: Values) -> list[datetime]:
        """The moments that lie so many seconds after the epoch, to pass as `when`."""
        elapsed = check.number("seconds", seconds).ravel().tolist()
        return [self.epoch + timedelta(seconds=value) for value in elapsed]

    def position(self, when: When) -> Array:
        """The vector from the Earth's centre to the satellite, m."""
        return self._state(self._days("when", when))[0]

    def velocity(self, when: When) -> Array:
        """The satellite's velocity, m/s. Only SGP4 counts the slow turning of the orbit in it."""
        return self._state(self._days("when", when))[1]

    def altitude(self, when: When) -> Values:
        """The satellite's altitude, m."""
        radius = np.linalg.norm(self.position(when), axis=-1)
        return plain(np.maximum(radius - self.constants.earth_radius, 0))

    def sun_direction(self, when: When) -> Array:
        """The unit vector to the Sun in the orbit frame: x ahead, y the orbit normal, z up.

        x is level, so on an ellipse it lies along the velocity only at perigee and apogee.
        """
        days = self._days("when", when)
        position, velocity = self._state(days)
        zenith, normal = _unit(position), _unit(np.cross(position, velocity))
        axes = np.stack([np.cross(normal, zenith), normal, zenith], axis=-2)
        return np.vecdot(axes, _ephemeris.direction(days)[..., None, :])

    def beta_deg(self, when: When) -> Values:
        """The angle from the orbit's plane to the Sun, positive on the side of the orbit normal."""
        return plain(np.degrees(np.arcsin(np.clip(self.sun_direction(when)[..., 1], -1, 1))))

    def eclipses(
        self, start: datetime, end: datetime, *, shadow: Shadow = "cylinder"
    ) -> list[tuple[datetime, datetime]]:
        """The entry and exit, in UTC, of each eclipse between two moments.

        An eclipse that is under way at `start` or at `end` is cut there. The Earth is a sphere
        without air. `shadow` is "cylinder" for parallel rays, "umbra" for the whole Sun hidden,
        or "penumbra" for any part of it hidden.

        Examples
        --------
        >>> from datetime import UTC, datetime
        >>> start, end = datetime(2026, 3, 20, tzinfo=UTC), datetime(2026, 3, 21, tzinfo=UTC)
        >>> geostationary = Orbit.circular(35_786e3, 0, epoch=start)
        >>> [(entry, exit)] = geostationary.eclipses(start, end, shadow="penumbra")
        >>> round((exit - entry).total_seconds() / 60)
        72
        """
        start, end = aware("start", start), aware("end", end)
        first, last = float(self._days("start", start)), float(self._days("end", end))
        if end < start:
            message = _("end {end} is before start {start}: are the two swapped?")
            raise ValueError(message.format(start=start, end=end))
        message = _("{name} is {value} days after start: search ten years at most at a time")
        check.refuse(last - first > _LONGEST_SEARCH_DAYS, "end", round(last - first), message)

        # Ten degrees of the orbit where it is fastest, and short beside the Sun's own motion.
        fastest = _kepler.speed(self.perigee_altitude, self.mean_altitude, constants=self.constants)
        radius = self.constants.earth_radius + self.perigee_altitude
        step = min(math.radians(10) * radius / fastest / DAY, 1.0)
        stretches = negative_stretches(
            lambda days: self._angle_outside_shadow(days, shadow), first, last, step
        )
        exact = {first: start, last: end}

        def moment(days: float) -> datetime:
            return exact.get(days) or min(max(from_days(days), start), end)

        return [(moment(entry), moment(leaving)) for entry, leaving in stretches]

    def _days(self, name: str, when: When) -> Array:
        days = to_days(name, when)
        if self._lines:
            _tle.warn_if_stale(name, days - to_days("epoch", self.epoch))
        return days

    def _angle_outside_shadow(self, days: Array, shadow: Shadow) -> Array:
        position = self._state(days)[0]
        radius = np.linalg.norm(position, axis=-1)
        cosine = -np.vecdot(position, _ephemeris.direction(days)) / radius
        sun_distance = _ephemeris.distance_au(days) * self.constants.astronomical_unit
        edge = shadow_half_angle(radius, sun_distance, shadow, self.constants)
        return np.arccos(np.clip(cosine, -1, 1)) - edge

    def _state(self, days: Array) -> tuple[Array, Array]:
        """Position and velocity at days since J2000."""
        if self._lines:
            return _tle.state(self._lines, days)
        seconds = (days - to_days("epoch", self.epoch)) * DAY
        to_perigee, across = self._ellipse_axes(seconds)
        e, motion = self.eccentricity, math.tau / self.period
        anomaly = _kepler.eccentric_anomaly(
            math.radians(self.mean_anomaly_deg) + motion * seconds, e
        )
        cosine, sine = np.cos(anomaly)[..., None], np.sin(anomaly)[..., None]
        major = self.constants.earth_radius + self.mean_altitude
        minor = major * math.sqrt(1 - e**2)
        position = major * (cosine - e) * to_perigee + minor * sine * across
        velocity = (minor * cosine * across - major * sine * to_perigee) * motion / (1 - e * cosine)
        return position, velocity

    def _ellipse_axes(self, seconds: Array) -> tuple[Array, Array]:
        """Unit vectors to the perigee and to 90° past it, as the Earth's bulge turns them."""
        inclination = math.radians(self.inclination_deg)
        cos_i, sin_i = math.cos(inclination), math.sin(inclination)
        turned = _plane.bulge_rate(self.mean_altitude, self.eccentricity, self.constants) * seconds
        node = math.radians(self.node_deg) - turned * cos_i
        perigee = math.radians(self.perigee_argument_deg) + turned * (5 * cos_i**2 - 1) / 2

        def past_node(angle: Array) -> Array:
            along, beyond = np.cos(angle), np.sin(angle)
            x = along * np.cos(node) - beyond * cos_i * np.sin(node)
            y = along * np.sin(node) + beyond * cos_i * np.cos(node)
            return np.stack([x, y, beyond * sin_i], axis=-1)

        return past_node(perigee), past_node(perigee + np.pi / 2)


def _unit(vectors: Array) -> Array:
    return vectors / np.linalg.norm(vectors, axis=-1, keepdims=True)
