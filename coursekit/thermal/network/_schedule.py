"""Loads that follow a timetable."""

from __future__ import annotations

import math
from bisect import bisect_right

import numpy as np
from numpy.typing import ArrayLike

from coursekit import _checks as check
from coursekit._checks import Array, Values, plain
from coursekit.i18n import gettext as _

_SHARP = 0.01  # of a schedule's range


class Schedule:
    r"""A function of time made of straight lines. A time given twice is a jump [1]_.

    .. math:: q(t) = q_k + (q_{k+1} - q_k) \frac{t - t_k}{t_{k+1} - t_k}

    Any function of time can be a load. A schedule is quicker, and tells the solver its jumps and
    corners, so that no pulse is too short to be found.

    Parameters
    ----------
    times : s, in order.
    values : W for a power, K for a boundary. The first and the last hold beyond the ends.
    period : s. With it the schedule repeats, and `times` must lie between 0 and it.

    Examples
    --------
    >>> ramp = Schedule([0, 100, 100], [0, 10, 2], period=300)
    >>> ramp(50), ramp(200), ramp(350)
    (5.0, 2.0, 5.0)
    """

    def __init__(self, times: ArrayLike, values: ArrayLike, period: float | None = None) -> None:
        self.times = np.array(check.number("times", times), ndmin=1)
        self.values = np.array(check.number("values", values), ndmin=1)
        if self.times.ndim != 1 or self.times.shape != self.values.shape or not self.times.size:
            message = _(
                "times and values must be two lists of one length, not {first} and {second}"
            )
            raise ValueError(message.format(first=self.times.shape, second=self.values.shape))
        check_order(self.times)
        self.times.flags.writeable = self.values.flags.writeable = False
        self._listed = self.times.tolist(), self.values.tolist()
        self.period = period
        if period is not None:
            self.period = check.single("period", check.positive("period", period))
            message = _("{name} {value} is outside the period: minutes for seconds?")
            check.refuse((self.times < 0) | (self.times > self.period), "times", times, message)

    def __call__(self, time: ArrayLike) -> Values:
        if isinstance(time, float):
            return self._at(time % self.period if self.period else time)
        seconds = np.asarray(time, float)
        phase = seconds % self.period if self.period else seconds
        return plain(np.interp(phase, self.times, self.values))

    def _at(self, phase: float) -> float:
        """One value, ten times sooner than through NumPy: a solver asks for thousands."""
        times, values = self._listed
        after = bisect_right(times, phase)
        if not 0 < after < len(times):
            return values[-1 if after else 0]
        share = (phase - times[after - 1]) / (times[after] - times[after - 1])
        return float(values[after - 1] + share * (values[after] - values[after - 1]))

    def __repr__(self) -> str:
        span = f"values {self.values.min():g} … {self.values.max():g}"
        return f"<Schedule: {len(self.times)} times, {span}, period={self.period}>"

    @property
    def mean(self) -> float:
        """The mean over a period or, without one, from t = 0 to the last of `times`."""
        end = self.period or max(self.times[-1], 0.0)
        edges = np.unique(np.clip([0, *self.times, end], 0, end))
        middles = (edges[:-1] + edges[1:]) / 2
        return float(np.diff(edges) @ self(middles) / end) if end else self(0.0)

    def _stops(self, end: float, spacing: float) -> Array:
        """Up to `end` at least, the jumps, and the corners that samples so far apart would miss."""
        is_jump, rises = np.diff(self.times) == 0, np.diff(self.values)
        # With the jumps taken out, how far each corner stands from its surroundings.
        joined = np.append(0, np.cumsum(rises * ~is_jump))
        around = sum(np.interp(self.times + way, self.times, joined) for way in (-spacing, spacing))
        is_sharp = abs(joined - around / 2) > _SHARP * np.ptp(self.values)
        is_sharp &= np.ptp(self.values) > 1e-9 * abs(self.values).max()
        near_sharp = np.convolve(is_sharp, np.ones(3))[1:-1] > 0
        stops = self.times[near_sharp | np.append(False, is_jump & (rises != 0))]
        if not self.period:
            return stops
        if not math.isclose(self.values[0], self.values[-1], abs_tol=1e-9):
            stops = np.append(stops, 0.0)
        return np.add.outer(np.arange(0, end, self.period), stops).ravel()


def pulse(
    power: float, start: float, duration: float, period: float | None = None, *, idle: float = 0.0
) -> Schedule:
    r"""A load that is switched on for a while, once or in every period [1]_.

    .. math:: \bar Q = Q_{idle} + (Q - Q_{idle}) \, \Delta t / P

    Parameters
    ----------
    power : while on, W.
    start, duration : s. A pulse may run over the end of its period into the next.
    period : s.
    idle : while off, W.

    Examples
    --------
    A transmitter that sends for ten minutes in each orbit:

    >>> transmitter = pulse(15, start=1200, duration=600, period=5800)
    >>> transmitter([0, 1500, 2000, 7300]).tolist()
    [0.0, 15.0, 0.0, 15.0]
    """
    on = check.single("power", check.number("power", power))
    off = check.single("idle", check.number("idle", idle))
    start = check.single("start", check.non_negative("start", start))
    duration = check.single("duration", check.non_negative("duration", duration))
    if period is not None:
        period = check.single("period", check.positive("period", period))
        message = _("{name} {value} is outside the period: minutes for seconds?")
        check.refuse(duration > period, "duration", duration, message)
        start %= period
        if (end := start + duration - period) > 0:
            end = min(end, start)
            return Schedule([end, end, start, start], [on, off, off, on], period)
    end = start + duration
    return Schedule([start, start, end, end], [off, on, on, off], period)


def check_order(times: Array) -> None:
    message = _("{name} goes back to {value}: give the times in rising order")
    check.refuse(np.diff(times) < 0, "times", times[1:], message)
