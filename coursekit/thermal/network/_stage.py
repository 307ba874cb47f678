"""What the two methods of marching share: the implicit equation, and the thermostats."""

from __future__ import annotations

import numpy as np

from coursekit._checks import Array
from coursekit.i18n import gettext as _
from coursekit.thermal.network._equations import Equations, Point
from coursekit.thermal.network._linear import SMALL, diagonal, factorise, join
from coursekit.thermal.network._parts import ConvergenceError
from coursekit.thermal.network._steady import ABSURD, settle

_ITERATIONS = 12


class Stage:
    """Solves `capacity * state = known + weight * heat(state)` by Newton's method.

    A large network keeps its factorisation for as long as the weight stays and Newton's method
    converges briskly. A small one makes it anew at each step, which costs less than an iteration.
    """

    def __init__(self, equations: Equations, *, mean_heaters: bool) -> None:
        self._equations, self._mean_heaters = equations, mean_heaters
        self.is_large = equations.size > SMALL
        self._weight = 0.0
        self.worst = 0  # the node furthest from converging

    def prepare(self, point: Point, weight: float) -> None:
        if not (self.is_large and weight == self._weight):
            self._weight = weight
            self._factorise(point)

    def _factorise(self, point: Point) -> None:
        equations = self._equations
        entries = equations.conductance(point, mean_heaters=self._mean_heaters)
        entries = equations.per_state(entries, point.state).times(self._weight)
        # The trace keeps the matrix regular where a node without capacity has lost its slope.
        matrix = join(entries, diagonal(equations.capacity + 1e-30))
        self.damp = factorise(matrix, equations.size)

    def solve(
        self, guess: Array, known: Array, drive: Array, duty: Array | None, tolerance: float
    ) -> Point | None:
        """The solution to within `tolerance` kelvin, or None if the iteration fails."""
        equations, capacity = self._equations, self._equations.capacity
        state, moved = guess, np.inf
        for iteration in range(_ITERATIONS):
            point = equations.point(state, drive, duty)
            residual = known + self._weight * point.heat - capacity * state
            if moved <= tolerance / 10 or (abs(residual) <= tolerance * capacity).all():
                return point
            if iteration >= 4 and not iteration % 2:
                self._factorise(point)
            change = self.damp(residual)
            self.worst = int(np.argmax(abs(change)))
            moved = abs(change[self.worst])
            if not moved < 1e6:
                break
            state = state + change
        return None


def thermostat_margins(equations: Equations, point: Point, duty: Array) -> Array:
    """The kelvins that each sensor has to go before its heater switches."""
    return np.array(
        [
            heater.off_above - point.temperature[heater.sensor]
            if on
            else point.temperature[heater.sensor] - heater.on_below
            for heater, on in zip(equations.heaters, duty.tolist(), strict=True)
        ]
    )


def restart(
    equations: Equations, state: Array, drive: Array, duty: Array | None, reach: float
) -> Point:
    """After a jump: balance the nodes without capacity, and switch the heaters that are due."""
    massless = equations.capacity == 0
    for _round in range(2 * len(equations.heaters) + 1):
        point = settle(equations, state, drive, duty, massless)
        if duty is None or not (due := thermostat_margins(equations, point, duty) <= reach).any():
            return point
        duty = np.where(due, 1 - duty, duty)
    raise chatter(equations, int(np.argmax(due)))


def chatter(equations: Equations, heater: int) -> ConvergenceError:
    message = _("heater {name!r} switches without end: give its sensor more capacity or band")
    return ConvergenceError(message.format(name=equations.heaters[heater].name))


def stuck(equations: Equations, node: int, time: float) -> ConvergenceError:
    message = _("the transient did not converge at {time:g} s, at node {name!r}")
    return ConvergenceError(message.format(time=time, name=equations.names()[node]))


def crawling(equations: Equations, node: int, time: float) -> ConvergenceError:
    hint = _(". If a law of your own jumps, spread the jump over a kelvin or so")
    return ConvergenceError(f"{stuck(equations, node, time)}{hint}")


def refuse_absurd(equations: Equations, point: Point, time: float, slack: float) -> None:
    if point.state.max() > ABSURD:
        hottest = int(np.argmax(point.temperature[: equations.size]))
        if point.temperature[hottest] > ABSURD:
            message = _("node {name!r} runs away at {time:g} s: can its links carry its load?")
            raise ConvergenceError(message.format(name=equations.names()[hottest], time=time))
    coldest = int(np.argmin(point.temperature))
    if point.temperature[coldest] < -slack:
        message = _("node {name!r} is below 0 K at {time:g} s: a load of the wrong sign?")
        raise ConvergenceError(message.format(name=equations.names()[coldest], time=time))
