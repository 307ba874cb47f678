"""Thermometers at the centres of a cube's faces.

References
----------
.. [1] M. Moghanipour, M. Kiani, S. H. Pourtakdoust and A. Labibian, "Investigation of the
   Conduction Effect on Temperature-based Attitude Estimation", equation 29 and table 4.
"""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from coursekit import _checks as check
from coursekit._checks import Array
from coursekit._naming import give_name
from coursekit.attitude import _runs
from coursekit.attitude._arguments import same_steps, settle, vectors
from coursekit.attitude.mesh import Temperatures
from coursekit.i18n import N_
from coursekit.i18n import gettext as _
from coursekit.space._arguments import one_of
from coursekit.space.loads import FACES
from coursekit.tables import _quantity, _Result

__all__ = ["SIX", "THREE", "Readings", "Sensors", "measure"]


@dataclass(frozen=True)
class Sensors:
    """Which faces are measured, and how well.

    Each sensor gives a temperature and a rate, with independent noise. That is an idealisation:
    the difference of two such temperatures, a second apart, would be 14 times as noisy a rate.

    Parameters
    ----------
    faces : any of "+x", "-x", "+y", "-y", "+z" and "-z".
    rate_noise : standard deviation, K/s; the paper's.
    temperature_noise : standard deviation, K; assumed.
    """

    faces: tuple[str, ...] = ("+x", "+y", "+z")
    rate_noise: float = 0.01
    temperature_noise: float = 0.1

    def __post_init__(self) -> None:
        settle(self, rate_noise=check.positive, temperature_noise=check.non_negative)
        faces = tuple(self.faces) if np.iterable(self.faces) else (self.faces,)
        faces = (self.faces,) if isinstance(self.faces, str) else faces
        for face in faces:
            one_of("faces", face, FACES)
        if not faces or len(set(faces)) < len(faces):
            message = _("faces {value!r} must name at least one face, and none twice")
            raise ValueError(message.format(value=faces))
        object.__setattr__(self, "faces", faces)

    @property
    def columns(self) -> list[int]:
        """Where these faces lie among the six."""
        return [list(FACES).index(face) for face in self.faces]


THREE = Sensors()
"""The paper's: three faces that meet at a corner."""
give_name("THREE", THREE)

SIX = Sensors(tuple(FACES))
"""One on every face, so that one is always in sunlight when the cube is."""


@dataclass(frozen=True, eq=False)
class Readings(_Result):
    """All that a filter learns of a flight: K/s and K, each (steps, ..., sensors)."""

    sensors: Sensors
    time: Array = field(metadata=_quantity(N_("Time"), "s", ".0f"))
    rate: Array = field(metadata=_quantity(N_("Temperature rate"), "K/s", ".3f"))
    temperature: Array = field(metadata=_quantity(N_("Temperature"), "K", ".1f"))

    def __post_init__(self) -> None:
        for name, each in [("rate", check.number), ("temperature", check.temperature)]:
            values = vectors(name, getattr(self, name), len(self.sensors.faces), each)  # type: ignore[arg-type]
            same_steps(name, values, self.time)
            object.__setattr__(self, name, values)


def measure(temperatures: Temperatures, sensors: Sensors = THREE, seed: ArrayLike = 0) -> Readings:
    r"""Read the sensors at every step, with Gaussian noise [1]_.

    .. math:: z = \dot T + v, \qquad v \sim N(0, \sigma^2)

    Parameters
    ----------
    temperatures : from :func:`coursekit.attitude.mesh.simulate`.
    sensors : their faces and their noise.
    seed : one for each run, or the first, from which the rest count up. ``range(20)`` reads a
        single flight twenty times over.

    Examples
    --------
    >>> from coursekit.attitude.mesh import Cube, simulate
    >>> from coursekit.attitude.orbit import Flight
    >>> true = simulate(Cube(), Flight(orbits=0.1), [0, 0, 0, 1])
    >>> measure(true, SIX, seed=range(20)).rate.shape
    (563, 20, 6)
    """
    runs = _runs.common(temperatures=temperatures.rate.shape[1:-1], seed=np.shape(seed))
    # Drawn for all six faces, so that adding a sensor leaves the others' noise as it was.
    noise = _runs.normal(seed, _runs.Stream.SENSORS, len(temperatures.time), runs, 12)
    columns = np.array(sensors.columns)
    rate = _runs.spread(temperatures.rate[..., columns], runs)
    kelvin = _runs.spread(temperatures.centre[..., columns], runs)
    return Readings(
        sensors,
        temperatures.time,
        rate + sensors.rate_noise * noise[..., columns],
        kelvin + sensors.temperature_noise * noise[..., columns + 6],
    )
