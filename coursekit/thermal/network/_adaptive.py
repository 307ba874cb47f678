"""The default method: TR-BDF2, with error control.

A step is Crank-Nicolson's to 59 % of the way, then a backward difference that damps its ringing.
Both stages share one matrix. The method and its error estimate are those of R. E. Bank et al.
(1985) and of M. E. Hosea and L. F. Shampine (1996).
"""

from __future__ import annotations

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from coursekit._checks import Array
from coursekit.thermal.network._equations import Equations, Point
from coursekit.thermal.network._parts import OWN_LAW
from coursekit.thermal.network._stage import (
    Stage,
    chatter,
    crawling,
    refuse_absurd,
    restart,
    stuck,
    thermostat_margins,
)
from coursekit.thermal.network._survey import Survey, margin
from coursekit.thermal.network._track import Track

_MIDDLE = 2 - math.sqrt(2)  # of a step: where its first stage ends
_IMPLICIT, _EXPLICIT = _MIDDLE / 2, math.sqrt(2) / 4
_WEIGHTS = (_EXPLICIT, _EXPLICIT, _IMPLICIT)
_ERROR_WEIGHTS = np.array([4 * _EXPLICIT - 1, -1, 2 * _IMPLICIT]) / 3
# From the values at the start, the middle and the end, to a parabola's coefficients.
_TO_PARABOLA = np.linalg.inv(np.vander([0, _MIDDLE, 1], increasing=True))
_SHARES = np.linspace(0, 1, 33)
_MOST_DAMPINGS = 40
_MOST_SWITCHES, _MOST_FAILURES = 20_000, 1000


def _blend(shares: Array) -> Array:
    """The weights of those three values at these shares of a step."""
    return np.vander(shares, 3, increasing=True) @ _TO_PARABOLA


_QUARTER, _QUARTER_SLOPE = _blend(np.array([0.25]))[0], np.array([0, 1, 0.5]) @ _TO_PARABOLA
_ALONG = _blend(_SHARES)


class _Step(NamedTuple):
    length: float
    points: tuple[Point, Point, Point]
    states: Array  # a row for each point
    readings: Array  # of the functions of time, likewise
    content: Array  # J in each node at the end


class Run:
    """One run over `times`. With no `duty` to start from, heaters give their mean power."""

    def __init__(
        self,
        equations: Equations,
        survey: Survey,
        times: Array,
        tolerance: float,
        state: Array,
        duty: Array | None,
    ) -> None:
        self._equations, self._survey, self._duty = equations, survey, duty
        self._stage = Stage(equations, mean_heaters=duty is None)
        # The error of a run goes as the 2/3 power of the error allowed in each step. A large
        # network seldom lengthens its step, so most of its steps stay far below what is allowed.
        share = 0.25 if self._stage.is_large else 0.1
        if equations.melting.size or (duty is not None and equations.heaters):
            share /= 4  # a small error shifts the moment of a switch, and so all that follows
        self._allowed = share * tolerance * min(1.0, max(math.sqrt(tolerance / 0.1), 1e-3))
        self._switching = duty is not None and bool(equations.heaters)
        self._reach = self._allowed / 20  # K: this near its limit, a thermostat switches
        self._massless = equations.capacity == 0
        self._time, self._start, self._end = 0.0, 0.0, survey.stops[1]
        self._failures, self._checked = 0, 0.0
        self._point = self._restart(state)
        self._content = equations.capacity * state
        self._track = Track(equations, times, self._point)
        self._track.write_point(0.0, self._point)
        self._rate = np.zeros(equations.size)
        self._wanted = (self._next_output() - self._time) / 6

    def finish(self) -> Track:
        for start, end in pairwise(self._survey.stops):
            self._start, self._end = start, end
            if start:
                self._resume()
            while self._time < self._end:
                self._advance()
        return self._track.close(self._point)

    def _read(self, time: float) -> Array:
        """The loads as they are between the two jumps that the run is in."""
        inside = min(max(time, self._start + margin(self._start)), self._end - margin(self._end))
        return self._equations.read(max(inside, 0.0))

    def _restart(self, state: Array) -> Point:
        self._reading = self._read(self._time)
        drive = self._equations.drive(self._reading)
        point = restart(self._equations, state, drive, self._duty, self._reach)
        if self._switching:
            self._duty = point.duty
        self._length = 0.0
        return point

    def _resume(self) -> None:
        before, track = self._point, self._track
        self._point = self._restart(before.state)
        self._rate = np.zeros_like(self._rate)
        track.note_extremes(self._point.temperature)
        if self._switching:
            track.note_duty(self._time, self._point.duty)
            if track.switches.max() > _MOST_SWITCHES + self._time:
                raise chatter(self._equations, int(np.argmax(track.switches)))

    def _next_output(self) -> float:
        track = self._track
        waiting = track.times[track.filled : track.filled + 1]
        return min([self._end, *waiting.tolist()])

    def _advance(self) -> None:
        """Try one step, and choose the length of the next."""
        left = self._end - self._time
        if not self._length:
            # Equal steps to the next jump, so that one factorisation serves them all.
            # The count is often a whole number, which rounding must not tip either way.
            self._length = left / max(1, math.ceil(left / self._wanted - 1e-6))
        step = self._try(self._length)
        error, lasting = self._errors(step) if step else (math.inf, math.inf)
        if step is None or not lasting <= 1:
            self._wanted = self._length * min(max(0.8 * lasting ** (-1 / 3), 0.1), 0.5)
            self._length = 0.0
            if self._wanted < margin(self._time) / 1000:
                raise stuck(self._equations, self._stage.worst, self._time)
            self._refuse_to_crawl()
            return
        while self._switching and (share := self._first_switch(step)) < 1:
            self._length = 0.0
            shorter = self._try(share * step.length)
            if shorter is None:
                self._wanted = share * step.length / 2
                return
            step = shorter
        self._accept(step, resolved=error <= 1)
        growth = min(max(error, 1e-9) ** (-1 / 3), 12.0)
        if self._stage.is_large:  # a new length costs as much as a dozen steps
            worthwhile = growth > 5 and left > 12 * step.length
        else:
            growth = min(0.9 * growth, 10.0)
            worthwhile = growth > 1.1
        if self._length and worthwhile:
            self._wanted, self._length = max(self._wanted, growth * step.length), 0.0
        if self._switching:
            margins = thermostat_margins(self._equations, self._point, self._point.duty)
            if margins.min() <= self._reach:
                self._resume()

    def _refuse_to_crawl(self) -> None:
        """Give up where a node is caught at a jump in a law, and step after step fails."""
        self._failures += 1
        if self._failures % _MOST_FAILURES == 0:
            may_jump = any(device.kind == OWN_LAW for device in self._equations.devices)
            # Over one failure a second, and at that rate tens of thousands in all.
            if may_jump and self._time - self._checked < min(self._survey.stops[-1] / 30, 1000):
                raise crawling(self._equations, self._stage.worst, self._time)
            self._checked = self._time

    def _try(self, length: float) -> _Step | None:
        equations, stage, first = self._equations, self._stage, self._point
        stage.prepare(first, _IMPLICIT * length)
        tolerance = self._allowed / 4
        readings = [self._reading, *(self._read(self._time + c * length) for c in (_MIDDLE, 1))]

        known = self._content + _IMPLICIT * length * first.heat
        guess = first.state + _MIDDLE * length * self._rate
        middle = stage.solve(guess, known, equations.drive(readings[1]), self._duty, tolerance)
        if middle is None:
            return None
        known = self._content + _EXPLICIT * length * (first.heat + middle.heat)
        guess = first.state + (middle.state - first.state) / _MIDDLE
        # What the iteration leaves undone stays in `content` for the next step to make good,
        # so no heat is lost. The last step has no next one.
        if self._time + 1.001 * length > self._survey.stops[-1]:
            tolerance = min(tolerance, 1e-6)
        last = stage.solve(guess, known, equations.drive(readings[2]), self._duty, tolerance)
        if last is None:
            return None
        content = np.where(self._massless, 0, known + _IMPLICIT * length * last.heat)
        states = np.array([first.state, middle.state, last.state])
        return _Step(length, (first, middle, last), states, np.array(readings), content)

    def _errors(self, step: _Step) -> tuple[float, float]:
        """The step's error now, and what will be left of it at the next output; 1 is allowed."""
        capacity, damp = self._equations.capacity, self._stage.damp
        heats = [point.heat for point in step.points]
        joules = step.length * np.einsum("s,sn", _ERROR_WEIGHTS, heats)
        joules = np.copysign(abs(joules) + self._unseen(step), joules)
        # Conduction can only spread an error thinner, so this bound often saves two solves.
        if (abs(joules) <= self._allowed * capacity).all() and not self._massless.any():
            error = float(abs(joules / capacity).max()) / self._allowed
            return error, error
        errors = [damp(joules)]
        wait = self._next_output() - self._time - step.length
        if wait < 0 or not self._stage.is_large:
            errors.append(damp(self._misfit(step)))
        error = lasting = max(abs(item).max() for item in errors) / self._allowed
        self._stage.worst = int(np.argmax(abs(errors[0])))
        # A fast mode need not be followed if it dies before anyone looks. Each solve with the
        # step's matrix ages an error by one implicit weight, and never by more than time does.
        if self._stage.is_large and not self._switching and step.states.min() > 0:
            for age in range(min(int(wait / (_IMPLICIT * step.length)), _MOST_DAMPINGS)):
                # A slow mode gets no such credit: the errors of its steps would add up.
                if lasting <= 1 or (age == 1 and lasting > 0.8 * error):
                    break
                errors[0] = damp(capacity * errors[0])
                lasting = abs(errors[0]).max() / self._allowed
        return float(error), float(lasting)

    def _unseen(self, step: _Step) -> Array | float:
        """The joules that the loads bring between the three instants at which a step reads them."""
        if not step.readings.size:
            return 0.0
        times, samples = self._survey.within(self._time, self._time + step.length)
        if not len(times):
            return 0.0
        missed = samples - _blend((times - self._time) / step.length) @ step.readings
        extra = abs(missed.cumsum(axis=0)).max(axis=0) / len(times)
        last, drive = step.points[2], self._equations.drive(step.readings[2] + extra)
        return step.length * abs(
            self._equations.point(last.state, drive, self._duty).heat - last.heat
        )

    def _misfit(self, step: _Step) -> Array:
        """How badly the parabola through a step obeys the heat balance, in joules.

        A node that follows its load at once is right at the ends of any step, but not between.
        """
        equations = self._equations
        drive = equations.drive(self._read(self._time + step.length / 4))
        point = equations.point(np.einsum("s,sn", _QUARTER, step.states), drive, self._duty)
        stored = equations.capacity * np.einsum("s,sn", _QUARTER_SLOPE, step.states)
        return _IMPLICIT * (step.length * point.heat - stored) / 3

    def _first_switch(self, step: _Step) -> float:
        """The share of the step after which a thermostat reaches its limit, or 1."""
        duty = step.points[0].duty
        margins = _ALONG @ [thermostat_margins(self._equations, at, duty) for at in step.points]
        nearest = margins.min(axis=1)
        if nearest.min() >= -self._reach or step.length < margin(self._time):
            return 1.0
        after = int(np.argmax(nearest < 0))
        return float(np.interp(0, nearest[[after, after - 1]], _SHARES[[after, after - 1]]))

    def _accept(self, step: _Step, *, resolved: bool) -> None:
        equations, track, last = self._equations, self._track, step.points[2]
        arrived = self._end - self._time - step.length <= 1e-6 * step.length
        time = self._end if arrived else self._time + step.length
        if len(due := track.due(time)):
            blend = _blend((due - self._time) / step.length)
            track.write(np.einsum("ts,sn->tn", blend, step.states), last.duty)
        for point, weight in zip(step.points, _WEIGHTS, strict=True):
            track.totals.add(point, weight * step.length)
        level, slope, curve = np.einsum("cs,sn->cn", _TO_PARABOLA, step.states)
        if resolved:
            refuse_absurd(equations, last, time, 10 * self._allowed)
            track.note_extremes(last.temperature)
            if (turns := slope * (slope + 2 * curve) < 0).any():
                level[turns] -= slope[turns] ** 2 / (4 * curve[turns])
                track.note_extremes(equations.temperature_of(np.where(turns, level, last.state)))
        self._rate = (slope + 2 * curve) / step.length * resolved
        self._time, self._point, self._content = time, last, step.content
        self._reading = step.readings[2]
        track.steps += 1
