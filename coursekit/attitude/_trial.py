"""One pass along the whole chain: motion, temperatures, readings, estimate, errors."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, fields, replace

import numpy as np
from numpy.typing import ArrayLike

from coursekit._checks import Array
from coursekit.attitude import _runs, kalman, mesh, paper, quaternion
from coursekit.attitude._arguments import of_kind, switches
from coursekit.attitude.errors import Errors, compare
from coursekit.attitude.kalman import Estimate, Tuning
from coursekit.attitude.mesh import Cube, Temperatures
from coursekit.attitude.orbit import Flight
from coursekit.attitude.paper import Case
from coursekit.attitude.rigid_body import Disturbances, Motion, propagate
from coursekit.attitude.sensors import THREE, Readings, Sensors, measure
from coursekit.i18n import gettext as _


@dataclass(frozen=True, kw_only=True)
class Scenario:
    """All that the cases of a study have in common; by default, the paper's.

    Parameters
    ----------
    flight, cube, sensors, tuning : as their classes describe them.
    disturbances : torques on the true cube, of which the filter knows nothing.
    random_attitude : whether each run starts from an attitude of its own, all equally likely.
        The guess is as far off as ever.
    random_season : whether each run has the Sun at a longitude of its own.
    """

    flight: Flight = field(default_factory=Flight)
    cube: Cube = field(default_factory=Cube)
    sensors: Sensors = THREE
    tuning: Tuning = field(default_factory=Tuning)
    disturbances: Disturbances | None = None
    random_attitude: bool = False
    random_season: bool = False

    def __post_init__(self) -> None:
        kinds = {"flight": Flight, "cube": Cube, "sensors": Sensors, "tuning": Tuning}
        if self.disturbances is not None:
            kinds["disturbances"] = Disturbances
        for name, kind in kinds.items():
            of_kind(name, getattr(self, name), kind)
        switches(self, "random_attitude", "random_season")
        if np.ndim(self.flight.sun_longitude_deg):
            raise ValueError(
                _("a scenario takes one sun_longitude_deg: for many, use random_season")
            )


@dataclass(frozen=True, eq=False, repr=False)
class Trial:
    """Every stage of one run, or of several.

    Attributes
    ----------
    flight : with each run's season.
    motion, temperatures : the truth.
    readings : what the filter was given.
    estimate : what it made of them.
    errors : how wrong it was.
    """

    flight: Flight
    motion: Motion
    temperatures: Temperatures
    readings: Readings
    estimate: Estimate
    errors: Errors


def trials(cases: Sequence[Case], scenario: Scenario, seed: ArrayLike) -> Iterator[Trial]:
    """A trial of each of some cases that share the filter's model, and so one batch of filters.

    They share their random numbers too, so that a difference between cases is not luck.
    """
    runs, cube = np.shape(seed), scenario.cube
    flight, start = _start(scenario, seed)
    motion = propagate(cube, flight, start, paper.RATE, scenario.disturbances)
    temperatures = [
        mesh.simulate(
            _walls(cube, case.conduction), flight, motion.attitude, _internal(case, flight, seed)
        )
        for case in cases
    ]
    readings = [measure(each, scenario.sensors, seed) for each in temperatures]
    together = Readings(
        scenario.sensors,
        flight.time,
        np.stack([each.rate for each in readings], axis=1),
        np.stack([each.temperature for each in readings], axis=1),
    )
    found = kalman.estimate(
        _walls(cube, cases[0].filter_conduction),
        flight,
        together,
        quaternion.multiply(start, paper.ATTITUDE_ERROR),
        np.add(paper.RATE, paper.RATE_ERROR),
        scenario.tuning,
        np.broadcast_to(seed, (len(cases), *runs)),
    )
    histories = [getattr(found, item.name) for item in fields(found)[1:]]
    truth = Motion(
        flight.time, _runs.spread(motion.attitude, runs), _runs.spread(motion.rate, runs)
    )
    for row, (true, read) in enumerate(zip(temperatures, readings, strict=True)):
        estimate = Estimate(flight.time, *(history[:, row] for history in histories))
        final = np.broadcast_to(true.final, (*runs, *true.final.shape[-3:]))
        true = Temperatures(
            flight.time, _runs.spread(true.centre, runs), _runs.spread(true.rate, runs), final
        )
        yield Trial(flight, truth, true, read, estimate, compare(flight, truth, estimate))


def _start(scenario: Scenario, seed: ArrayLike) -> tuple[Flight, Array]:
    """The flight and the true attitude at t = 0."""
    # Normal components point evenly in all directions, on a circle as among quaternions.
    draws = _runs.normal(seed, _runs.Stream.START, 1, np.shape(seed), 6)[0]
    flight, attitude = scenario.flight, np.array(paper.ATTITUDE)
    if scenario.random_season:
        longitude = np.degrees(np.arctan2(draws[..., 4], draws[..., 5]))
        flight = replace(flight, sun_longitude_deg=longitude)
    if scenario.random_attitude:
        attitude = draws[..., :4] / np.linalg.norm(draws[..., :4], axis=-1, keepdims=True)
    return flight, attitude


def _walls(cube: Cube, conducting: bool) -> Cube:
    # Without conduction the nodes of a face are all alike, and one will do.
    return cube if conducting else replace(cube, conductivity=0, nodes=1)


def _internal(case: Case, flight: Flight, seed: ArrayLike) -> ArrayLike:
    if not case.internal_flux:
        return 0.0
    noise = _runs.normal(seed, _runs.Stream.INTERNAL_FLUX, len(flight.time), np.shape(seed), 6)
    return case.internal_flux * np.maximum(1 + case.internal_noise * noise, 0)
