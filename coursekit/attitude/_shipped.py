"""The studies whose results ship with the package: the paper's, and lesson 13's variations."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

from coursekit.attitude import paper
from coursekit.attitude._trial import Scenario
from coursekit.attitude.kalman import Tuning
from coursekit.attitude.mesh import Cube
from coursekit.attitude.rigid_body import Disturbances
from coursekit.attitude.sensors import SIX, Sensors


class Plan(NamedTuple):
    """The first three arguments of ``study.run``."""

    runs: int
    cases: tuple[str, ...]
    scenario: Scenario


_ALL, _ONE = tuple(paper.CASES), ("modelled",)
_ANYHOW = Scenario(random_attitude=True, random_season=True)

PLANS = {
    "study.json": Plan(paper.RUNS, _ALL, Scenario()),
    "torques.json": Plan(50, _ALL, Scenario(disturbances=Disturbances())),
    "equal_inertia.json": Plan(50, _ALL, Scenario(cube=Cube(inertia=(14, 14, 14)))),
    "one_filter.json": Plan(50, _ALL, Scenario(tuning=Tuning(hypotheses=1))),
    "paper_tuning.json": Plan(50, _ALL, Scenario(tuning=paper.TUNING)),
    "three_sensors.json": Plan(paper.RUNS, _ONE, _ANYHOW),
    "six_sensors.json": Plan(paper.RUNS, _ONE, replace(_ANYHOW, sensors=SIX)),
    "noisy_rate.json": Plan(50, _ONE, Scenario(sensors=Sensors(rate_noise=0.14))),
}
