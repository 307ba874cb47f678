"""The filter: from temperature readings to an attitude and an angular velocity.

It is told what a satellite's computer could know: the readings, the orbit, a model of the cube
and a first guess. Neither the true motion nor the true temperatures can be passed to it.

References
----------
.. [1] M. Moghanipour, M. Kiani, S. H. Pourtakdoust and A. Labibian, "Investigation of the
   Conduction Effect on Temperature-based Attitude Estimation", table 4.
.. [2] J. L. Crassidis and F. L. Markley, "Unscented filtering for spacecraft attitude
   estimation", 2003 (second hand).
"""

from __future__ import annotations

import math
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from coursekit import _checks as check
from coursekit._checks import Array
from coursekit._naming import give_name
from coursekit.attitude import _algebra as algebra
from coursekit.attitude import _runs
from coursekit.attitude._arguments import quaternions, rates, settle, triple, whole
from coursekit.attitude._bank import Bank
from coursekit.attitude._thermal import Heating, Walls
from coursekit.attitude.mesh import Cube, _check_step
from coursekit.attitude.orbit import Flight
from coursekit.attitude.sensors import Readings
from coursekit.i18n import N_
from coursekit.i18n import gettext as _
from coursekit.tables import _quantity, _Result

__all__ = ["Estimate", "Tuning", "estimate"]


@dataclass(frozen=True, kw_only=True)
class Tuning:
    """How much the filter trusts its guess and its model.

    The two spreads are the paper's initial errors. The rest is ours: see
    :data:`coursekit.attitude.paper.TUNING` for what the paper prints.

    Parameters
    ----------
    attitude_spread : the guess's standard deviation about each body axis, rad.
    rate_spread : the same for the angular velocity, rad/s.
    attitude_noise : the variance that the attitude gains each second, rad2.
    rate_noise : the same for the angular velocity, (rad/s)2.
    hypotheses : how many filters start: one at the guess, and the rest drawn about it. If there
        are several, each has half the spreads.
    search_time : s. After it only the likeliest filter goes on.
    settled_share : the share of the two noises that is kept after `search_time`.
    mesh_gain : the share of a temperature's residual by which its face is shifted each second.
    fastest : the limit on each estimated rate, rad/s.
    """

    attitude_spread: tuple[float, float, float] = (0.3842, 0.8238, 0.3842)
    rate_spread: float = math.radians(5)
    attitude_noise: float = 4e-6
    rate_noise: float = 1e-8
    hypotheses: int = 16
    search_time: float = 600.0
    settled_share: float = 0.01
    mesh_gain: float = 0.05
    fastest: float = 0.6

    def __post_init__(self) -> None:
        settle(
            self,
            rate_spread=check.positive,
            attitude_noise=check.non_negative,
            rate_noise=check.non_negative,
            search_time=check.non_negative,
            settled_share=check.fraction,
            mesh_gain=check.fraction,
            fastest=check.positive,
        )
        object.__setattr__(self, "hypotheses", whole("hypotheses", self.hypotheses))
        spread = triple("attitude_spread", self.attitude_spread, check.positive)
        message = _("{name} {value} rad is more than a half turn: degrees? Use np.radians")
        check.refuse(np.array(spread) > np.pi, "attitude_spread", spread, message)
        rates("rate_spread", [self.rate_spread] * 3)
        object.__setattr__(self, "attitude_spread", spread)


@dataclass(frozen=True, eq=False)
class Estimate(_Result):
    """What the filter believed at each step, from the readings up to that step.

    Attributes
    ----------
    time : s.
    attitude : quaternions, (steps, ..., 4).
    rate : the angular velocity in body axes, rad/s, (steps, ..., 3).
    attitude_sigma, rate_sigma : their standard deviations about each body axis, rad and rad/s.
    nis : the normalised innovation squared, divided by the number of sensors, (steps, ...).
        It averages 1 where the readings surprise the filter as much as it expects.
    """

    time: Array = field(metadata=_quantity(N_("Time"), "s", ".0f"))
    attitude: Array = field(metadata=_quantity(N_("Attitude quaternion"), "", ".2f"))
    rate: Array = field(metadata=_quantity(N_("Angular velocity"), "rad/s", ".3f"))
    attitude_sigma: Array = field(metadata=_quantity(N_("σ of the attitude"), "rad", ".3f"))
    rate_sigma: Array = field(metadata=_quantity(N_("σ of the angular velocity"), "rad/s", ".4f"))
    nis: Array = field(metadata=_quantity(N_("Normalised innovation squared"), "", ".1f"))


_TUNING = Tuning()
give_name("Tuning()", _TUNING)
# A step that is long for a sigma point's tumble makes its variance overflow within a few more.
_DIVERGED = 1e6


def estimate(
    cube: Cube,
    flight: Flight,
    readings: Readings,
    guess: ArrayLike,
    rate_guess: ArrayLike,
    tuning: Tuning = _TUNING,
    seed: ArrayLike = 0,
) -> Estimate:
    r"""Run a multiplicative unscented Kalman filter over the readings of one run or many [2]_.

    .. math::
        q = \hat q \otimes \delta q(\boldsymbol\theta), \qquad
        x = (\boldsymbol\theta, \boldsymbol\omega), \qquad
        z_i = \frac{Q_i(q) - \varepsilon\sigma \hat T_i^4}{\rho c \delta}
        + \frac{a}{\Delta x^2} \sum_j (\hat T_j - \hat T_i) + v_i

    The state is a small turn from the estimate, and the angular velocity; the measurements are
    the temperature rates [1]_. The filter's temperatures :math:`\hat T` come from a mesh of its
    own, heated as its own estimate says and drawn towards the measured temperatures. It knows of
    no torque and no internal heat. While several hypotheses run, the likeliest so far is reported.

    Parameters
    ----------
    cube : the filter's model of the satellite, which need not be the true one.
    flight : the Sun and the Earth at each step.
    readings : from :func:`coursekit.attitude.sensors.measure`.
    guess : the quaternion from which to start, (..., 4).
    rate_guess : the angular velocity from which to start, rad/s, (..., 3).
    tuning : the spreads, the process noise and the hypotheses.
    seed : for the hypotheses: one for each run, or the first, from which the rest count up.

    Examples
    --------
    A cube starts at (0, 0, 0, 1), 59° from the guess, and is found within a quarter of an orbit:

    >>> from coursekit.attitude import mesh, paper, quaternion, rigid_body, sensors
    >>> cube, flight = Cube(), Flight(orbits=0.25)
    >>> true = rigid_body.propagate(cube, flight, paper.ATTITUDE, paper.RATE)
    >>> readings = sensors.measure(mesh.simulate(cube, flight, true.attitude))
    >>> found = estimate(cube, flight, readings, paper.ATTITUDE_ERROR, np.radians([7, 7, 7]))
    >>> quaternion.angle_between_deg(found.attitude[-1], true.attitude[-1]) < 5
    True
    """
    q, omega = quaternions("guess", guess), rates("rate_guess", rate_guess)
    if not np.array_equal(readings.time, flight.time):
        raise ValueError(_("readings and flight have different steps: from another flight?"))
    _check_step(cube, flight)
    runs = _runs.common(
        readings=_runs.common(
            rate=readings.rate.shape[1:-1], temperature=readings.temperature.shape[1:-1]
        ),
        flight=flight.sun.shape[:-1],
        guess=q.shape[:-1],
        rate_guess=omega.shape[:-1],
        seed=np.shape(seed),
    )
    bank = _start(q, omega, tuning, seed, runs)
    history = _follow(bank, cube, flight, readings, tuning, runs)
    np.sqrt(history[..., 7:13], out=history[..., 7:13])
    *parts, nis = np.split(history.reshape(len(history), *runs, -1), [4, 7, 10, 13], axis=-1)
    attitude, rate, attitude_sigma, rate_sigma = parts
    return Estimate(flight.time, attitude, rate, attitude_sigma, rate_sigma, nis[..., 0])


def _start(guess: Array, rate: Array, tuning: Tuning, seed: ArrayLike, runs: _runs.Shape) -> Bank:
    """All the runs of the first hypothesis, then all those of the second, and so on."""
    spread, count = (
        np.array([*tuning.attitude_spread, *[tuning.rate_spread] * 3]),
        tuning.hypotheses,
    )
    draws = spread * _runs.normal(seed, _runs.Stream.HYPOTHESES, count, runs, 6)
    draws[0] = 0
    offsets = draws.reshape(-1, 6).T
    covariance = np.diag(spread**2) / (4 if count > 1 else 1)
    return Bank(
        algebra.turned(_runs.columns(guess, (count, *runs)), offsets[:3]),
        _runs.columns(rate, (count, *runs)) + offsets[3:],
        np.tile(covariance, (offsets.shape[1], 1, 1)),
    )


def _follow(
    bank: Bank, cube: Cube, flight: Flight, readings: Readings, tuning: Tuning, runs: _runs.Shape
) -> Array:
    """The attitude, the rate, six variances and the innovation: (steps, run, 14)."""
    count, steps, faces = math.prod(runs), len(flight.time), np.array(readings.sensors.columns)
    measured, kelvin = (
        _runs.spread(values, runs).reshape(steps, count, -1).mT
        for values in (readings.rate, readings.temperature)
    )
    sensor_noise = readings.sensors.rate_noise**2 * np.eye(len(faces))
    process_noise = flight.step * np.diag(np.repeat([tuning.attitude_noise, tuning.rate_noise], 3))
    gain = 1 - (1 - tuning.mesh_gain) ** flight.step
    heating = Heating(cube, flight, runs)
    walls = Walls(cube, flight, tuning.hypotheses * count)

    def absorbed(step: int, attitudes: Array) -> Array:
        # Hypotheses of one run share its sky.
        flux = heating.at(step, attitudes.reshape(4, -1, count))
        return flux.reshape(6, *attitudes.shape[1:])

    own = np.arange(count)
    run_of, best = np.tile(own, tuning.hypotheses), own
    cost = np.zeros(len(run_of))  # -2 log likelihood, but for a constant
    searching = True
    history = np.empty((steps, count, 14))
    for step, time in enumerate(flight.time.tolist()):
        residual = kelvin[step][:, run_of] - walls.temperature[faces, walls.centre]
        walls.temperature[faces] += gain * residual[:, None]
        unheated = walls.unheated_rate()

        offsets, attitudes = bank.draw()
        expected = absorbed(step, attitudes)[faces] / cube.areal_capacity
        expected += unheated[faces, walls.centre][:, None]
        surprise, spread = bank.update(
            offsets, expected, measured[step][:, run_of], sensor_noise, tuning.fastest
        )
        walls.advance(unheated, absorbed(step, bank.attitude))

        if searching:
            cost += surprise + np.linalg.slogdet(spread).logabsdet
            best = cost.reshape(-1, count).argmin(axis=0) * count + own
        variances = bank.covariance.diagonal(axis1=1, axis2=2).T
        report = np.concatenate([bank.attitude, bank.rate, variances, [surprise / len(faces)]])
        history[step] = report.T[best]
        if searching and time >= tuning.search_time:
            bank.keep(best)
            walls.temperature = walls.temperature.take(best, axis=-1)
            searching, run_of, best = False, own, own
            process_noise = tuning.settled_share * process_noise

        bank.predict(cube.inertia, flight.step, process_noise)
        if bank.covariance.max() > _DIVERGED:
            message = _("the filter diverged after {time:g} s: take a step under {step:g} s")
            raise ValueError(message.format(time=time, step=flight.step))
    return history
