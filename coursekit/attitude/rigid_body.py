"""How a rigid cube tumbles, freely or under the small torques of a low orbit.

References
----------
.. [1] M. Moghanipour, M. Kiani, S. H. Pourtakdoust and A. Labibian, "Investigation of the
   Conduction Effect on Temperature-based Attitude Estimation", equations 1 and 2.
.. [2] F. L. Markley and J. L. Crassidis, Fundamentals of Spacecraft Attitude Determination and
   Control, 2014 (second hand).
"""

from __future__ import annotations

import math
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from coursekit import _checks as check
from coursekit._checks import Array
from coursekit.attitude import _algebra as algebra
from coursekit.attitude import _runs
from coursekit.attitude._algebra import cross, first, last
from coursekit.attitude._arguments import quaternions, rates, same_steps, settle, triple
from coursekit.attitude.mesh import Cube
from coursekit.attitude.orbit import Flight
from coursekit.i18n import N_
from coursekit.space.orbit import speed
from coursekit.tables import _quantity, _Result

__all__ = ["Disturbances", "Motion", "Torques", "propagate", "torques"]

_EQUATORIAL_FIELD = 3.0e-5  # T, at the ground
_LONGEST_TURN = 0.065  # rad in one Runge-Kutta step


@dataclass(frozen=True, kw_only=True)
class Disturbances:
    """What the four torques of :func:`torques` depend on.

    The paper names the torques and gives no values, so these are assumed. With no `offset` and
    no `dipole`, only the gravity gradient is left.

    Parameters
    ----------
    offset : from the centre of mass to the cube's centre, in body axes, m.
    dipole : the satellite's residual magnetic moment, in body axes, A m2.
    air_density : kg/m3.
    drag_coefficient : about 2.2 in free molecular flow.
    """

    offset: tuple[float, float, float] = (0.01, 0.01, 0.01)
    dipole: tuple[float, float, float] = (0.1, 0.1, 0.1)
    air_density: float = 1e-12
    drag_coefficient: float = 2.2

    def __post_init__(self) -> None:
        settle(self, air_density=check.non_negative, drag_coefficient=check.non_negative)
        for name in ("offset", "dipole"):
            object.__setattr__(self, name, triple(name, getattr(self, name)))


@dataclass(frozen=True, eq=False)
class Torques(_Result):
    """The disturbance torques in body axes, N m: (steps, ..., 3)."""

    gravity: Array = field(metadata=_quantity(N_("Gravity gradient"), "N m", ".1e"))
    drag: Array = field(metadata=_quantity(N_("Air drag"), "N m", ".1e"))
    magnetic: Array = field(metadata=_quantity(N_("Magnetic field"), "N m", ".1e"))
    solar: Array = field(metadata=_quantity(N_("Pressure of sunlight"), "N m", ".1e"))


@dataclass(frozen=True, eq=False)
class Motion(_Result):
    """Quaternions (steps, ..., 4), and angular velocities in body axes (steps, ..., 3), rad/s."""

    time: Array = field(metadata=_quantity(N_("Time"), "s", ".0f"))
    attitude: Array = field(metadata=_quantity(N_("Attitude quaternion"), "", ".2f"))
    rate: Array = field(metadata=_quantity(N_("Angular velocity"), "rad/s", ".3f"))


def torques(cube: Cube, flight: Flight, attitude: ArrayLike, disturbances: Disturbances) -> Torques:
    r"""The torques of gravity, the air, the magnetic field and sunlight [2]_.

    .. math::
        \mathbf M = \frac{3\mu}{r^3} \, \hat r \times J \hat r
        - \tfrac12 \rho v^2 C_D A_v \, \mathbf d \times \hat v
        + \mathbf m \times \mathbf B
        - \frac{S}{c} A_s \, \mathbf d \times \hat s

    :math:`A_v` and :math:`A_s` are the cube's outlines as the air and the Sun see them. The air is
    still, the light is all absorbed, and the field is a dipole's along the Earth's axis.

    Parameters
    ----------
    cube : its size and inertia.
    flight : the orbit and the Sun.
    attitude : a quaternion for each step, (steps, ..., 4).
    disturbances : the offset d, the dipole m and the air.

    Examples
    --------
    >>> flight = Flight(step=60)
    >>> found = torques(Cube(), flight, flight.nadir_pointing, Disturbances())
    >>> f"{abs(found.drag).max():.1e}"
    '6.4e-07'
    """
    q = quaternions("attitude", attitude)
    same_steps("attitude", q, flight.time)
    runs = _runs.common(attitude=q.shape[1:-1], flight=flight.sun.shape[:-1])
    sources = np.moveaxis(_sources(flight, runs), 0, 2)
    flat = first(_runs.spread(q, runs).reshape(len(q), -1, 4))
    parts = _Disturbing(cube, flight, disturbances)(flat, sources)
    return Torques(*(last(part).reshape(len(q), *runs, 3) for part in parts))


def propagate(
    cube: Cube,
    flight: Flight,
    attitude: ArrayLike,
    rate: ArrayLike,
    disturbances: Disturbances | None = None,
) -> Motion:
    r"""Follow the attitude and the angular velocity through a flight [1]_.

    .. math::
        \dot q = \tfrac12 \, q \otimes (\boldsymbol\omega, 0), \qquad
        J \dot{\boldsymbol\omega} = \mathbf M - \boldsymbol\omega \times J \boldsymbol\omega

    The method is the classical Runge-Kutta, with a long step divided. Each torque is held
    through a step.

    Parameters
    ----------
    cube : its inertia.
    flight : the moments at which to report.
    attitude : the quaternion at t = 0, (..., 4).
    rate : the angular velocity at t = 0 in body axes, rad/s, (..., 3).
    disturbances : without them there is no torque.

    Examples
    --------
    >>> motion = propagate(Cube(), Flight(orbits=0.1), [0, 0, 0, 1], np.radians([2, 2, 2]))
    >>> np.degrees(motion.rate[60]).round(2).tolist()
    [1.26, 2.86, 1.48]
    """
    q, omega = quaternions("attitude", attitude), rates("rate", rate)
    seasons = flight.sun.shape[:-1] if disturbances else ()
    runs = _runs.common(attitude=q.shape[:-1], rate=omega.shape[:-1], flight=seasons)
    state = np.concatenate([_runs.columns(q, runs), _runs.columns(omega, runs)])
    parts = max(math.ceil(np.linalg.norm(omega, axis=-1).max() * flight.step / _LONGEST_TURN), 1)
    if disturbances:
        disturbing, sources = _Disturbing(cube, flight, disturbances), _sources(flight, runs)
    inertia = np.array(cube.inertia)[:, None]
    history = np.empty((len(flight.time), state.shape[1], 7))
    push = np.zeros_like(state[4:])
    for step in range(len(history)):
        history[step] = state.T
        for _part in range(parts):
            if disturbances:
                push = sum(disturbing(state[:4], sources[step])) / inertia
            state = _runge_kutta(state, cube.inertia, push, flight.step / parts)
        state[:4] = algebra.normalised(state[:4])
    shaped = history.reshape(len(history), *runs, 7)
    return Motion(flight.time, shaped[..., :4], shaped[..., 4:])


def _runge_kutta(
    state: Array, inertia: tuple[float, float, float], push: Array, step: float
) -> Array:
    spin = np.zeros_like(state[:4])

    def slope(state: Array) -> Array:
        spin[:3] = state[4:] / 2
        turning = algebra.product(state[:4], spin)
        return np.concatenate([turning, algebra.free_acceleration(state[4:], inertia) + push])

    a = slope(state)
    b = slope(state + step / 2 * a)
    c = slope(state + step / 2 * b)
    return state + step / 6 * (a + 2 * (b + c) + slope(state + step * c))


def _sources(flight: Flight, runs: _runs.Shape) -> Array:
    """The nadir, the heading, the field and the Sun if it shines: (steps, 3, source, runs)."""
    nadir, radius = flight.nadir, flight.constants.earth_radius
    strength = _EQUATORIAL_FIELD * (radius / (radius + flight.altitude)) ** 3
    magnetic = strength * (np.array([0, 0, 1]) - 3 * nadir[:, 2:] * nadir)
    each = nadir, flight.heading, magnetic, flight.sun * ~flight.eclipse[..., None]
    flat = [_runs.spread(source, runs).reshape(len(nadir), -1, 3) for source in each]
    return np.array(flat).transpose(1, 3, 0, 2)


class _Disturbing:
    """The four torques, from attitudes (4, ...) and inertial sources (3, source, ...)."""

    def __init__(self, cube: Cube, flight: Flight, disturbances: Disturbances) -> None:
        constants = flight.constants
        self._inertia = cube.inertia
        self._arms = np.array([disturbances.offset, disturbances.dipole])
        self._gradient = 3 * (2 * np.pi / flight.period) ** 2
        ram = disturbances.air_density * speed(flight.altitude, constants=constants) ** 2 / 2
        self._drag = ram * disturbances.drag_coefficient * cube.edge**2
        self._light = flight.solar_flux / constants.light_speed * cube.edge**2

    def __call__(self, attitude: Array, sources: Array) -> tuple[Array, Array, Array, Array]:
        nadir, heading, magnetic, sun = algebra.to_body(attitude[:, None], sources).swapaxes(0, 1)
        offset, dipole = self._arms.reshape(2, 3, *[1] * (attitude.ndim - 1))
        weighted = np.array([moment * x for moment, x in zip(self._inertia, nadir, strict=True)])
        return (
            self._gradient * cross(nadir, weighted),
            self._drag * abs(heading).sum(axis=0) * cross(heading, offset),
            cross(dipole, magnetic),
            self._light * abs(sun).sum(axis=0) * cross(sun, offset),
        )
