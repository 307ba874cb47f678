"""The state that repeats from one period to the next."""

from __future__ import annotations

import warnings

import numpy as np

from coursekit._checks import Array
from coursekit.i18n import gettext as _
from coursekit.thermal.network._adaptive import Run
from coursekit.thermal.network._equations import Equations
from coursekit.thermal.network._linear import Entries, Solve, diagonal, factorise, join
from coursekit.thermal.network._parts import ConvergenceError
from coursekit.thermal.network._steady import steady
from coursekit.thermal.network._survey import Survey
from coursekit.thermal.network._track import Track

_MOST_PERIODS = 80
_SWITCHED_PERIODS = 4
_LOOKS = 24  # instants of a period over which the conductances are averaged


def periodic(equations: Equations, survey: Survey, times: Array, tolerance: float) -> Track:
    """Run one period at a time, and leap from each one's drift to where it would end."""
    period = survey.stops[-1]
    mean_drive = equations.drive(survey.means())
    state = steady(equations, mean_drive).state
    has_capacity = equations.capacity > 0
    trust, previous, finer = 1.0, np.zeros(equations.size), tolerance / 2
    for _period in range(_MOST_PERIODS):
        track = Run(equations, survey, times, finer, state, None).finish()
        drift = (track.last.state - track.first.state) * has_capacity
        still_to_come = _extrapolator(equations, track, mean_drive, period)
        leap = (drift + still_to_come(drift)) * has_capacity
        # A slow node adds up the errors of many periods, so each must be run more finely.
        memory = 1 + abs(still_to_come(has_capacity.astype(float))).max()
        needed = tolerance / 2 / min(memory, 100) ** 0.5
        if abs(leap).max() <= tolerance / 4 and finer <= 1.5 * needed:
            break
        overshot = leap @ previous < -0.5 * (previous @ previous)
        trust = trust / 2 if overshot else min(1.0, 1.3 * trust)
        previous, finer = leap, min(finer, needed)
        state = track.first.state + np.clip(trust * leap, -state / 4, state / 4 + 1)
    else:
        worst = int(np.argmax(abs(leap)))
        message = _("the periodic state did not converge: node {name!r} is {kelvin:.3g} K from it")
        name = equations.names()[worst]
        raise ConvergenceError(message.format(name=name, kelvin=abs(leap[worst])))
    if equations.heaters:
        duty, in_the_long_run = track.last.duty.round(), track.totals.duty / period
        for _period in range(_SWITCHED_PERIODS):
            track = Run(equations, survey, times, tolerance, track.last.state, duty).finish()
            duty = track.last.duty
            if abs(track.last.state - track.first.state).max() <= tolerance:
                break
        _doubt_slow_thermostats(equations, track, in_the_long_run)
    return track


def _doubt_slow_thermostats(equations: Equations, track: Track, long_run: Array) -> None:
    """Warn of a heater that is caught in one stroke of a cycle longer than the period."""
    period = track.totals.duration
    stored = equations.capacity @ (track.last.state - track.first.state) / period
    columns = equations.heaters, track.switches, track.totals.duty / period, long_run
    for heater, switches, duty, usual in zip(*columns, strict=True):
        excess = heater.power * (duty - usual)
        # If the surplus is not being stored, the thermostat has truly come to rest.
        if switches < 2 and abs(duty - usual) > 0.1 and stored * excess > excess**2 / 2:
            message = _(
                "heater {name!r} cycles too slowly for one period to be typical: its mean power is "
                "about {watts:.3g} W. For its energy and the extremes, run a long transient"
            )
            text = message.format(name=heater.name, watts=heater.power * usual)
            warnings.warn(text, stacklevel=4)


def _extrapolator(equations: Equations, track: Track, drive: Array, period: float) -> Solve:
    """From one period's drift, the sum of all the later ones.

    For a mode that decays by exp(-x) in a period, that is the drift over exp(x) - 1. Here
    x (1 + 0.3 x)² stands for exp(x) - 1, which leaves under 4 % of the error after each leap.
    """
    lists: list[Entries] = []
    count = _LOOKS if equations.devices or equations.heaters else 1
    rows = np.linspace(0, len(track.times) - 1, count).round().astype(int)
    mean = track.totals.temperature / track.totals.duration
    for temperature in track.temperature[rows] if count > 1 else [mean]:
        held = np.concatenate([drive[: equations.size], temperature[equations.size :]])
        point = equations.point(equations.state_at(temperature), held, None)
        lists.append(equations.conductance(point, mean_heaters=True).times(period / count))
    exchange = join(*lists)
    # While it melts, a node's temperature does not follow its state.
    slope = np.ones(equations.size)
    outside = ((track.melted == 0) | (track.melted == 1)).mean(axis=0)
    slope[equations.melting] = np.maximum(outside, 1 / (1 + equations.plateau))
    exchange = exchange.times(slope[exchange.columns])
    capacity, size = equations.capacity, equations.size
    over_x = factorise(join(exchange, diagonal(1e-6 * capacity + 1e-30)), size)
    damp = factorise(join(exchange.times(0.3), diagonal(capacity + 1e-30)), size)
    return lambda drift: damp(capacity * damp(capacity * over_x(capacity * drift)))
