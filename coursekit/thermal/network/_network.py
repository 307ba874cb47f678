"""A network, and the three questions that can be asked of it."""

from __future__ import annotations

from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from coursekit import _checks as check
from coursekit._checks import Array
from coursekit.i18n import gettext as _
from coursekit.space._arguments import one_of
from coursekit.thermal.network._adaptive import Run
from coursekit.thermal.network._builder import Builder
from coursekit.thermal.network._crank_nicolson import crank_nicolson
from coursekit.thermal.network._equations import Equations
from coursekit.thermal.network._periodic import periodic
from coursekit.thermal.network._results import History, Steady
from coursekit.thermal.network._schedule import Schedule, check_order
from coursekit.thermal.network._steady import steady
from coursekit.thermal.network._survey import Survey

_FINEST = 1e-6  # K


class Network(Builder):
    """Nodes and links, to be solved for their temperatures.

    Add nodes and boundaries, link them, then call :meth:`steady`, :meth:`transient` or
    :meth:`periodic`. Solving leaves the network as it was, and a result does not change when
    the network does. A solve that fails raises :class:`ConvergenceError` and returns nothing.

    Parameters
    ----------
    constants : for the Stefan-Boltzmann constant.
    """

    def steady(self, time: float | None = None) -> Steady:
        """The temperatures at which no node gains or loses heat.

        A thermostat's heater gives its mean power, which falls from full to none across its band.

        Parameters
        ----------
        time : s. Loads that vary are frozen at this time. Without it, a repeating
            :class:`Schedule` gives its mean, as in an orbit-mean balance, and any other function
            its value at t = 0.
        """
        equations = self._equations(needs_boundary=True)
        moment = 0.0 if time is None else check.single("time", check.non_negative("time", time))
        values = equations.read(moment)
        for column, function in enumerate(equations.functions):
            if time is None and isinstance(function, Schedule) and function.period:
                values[column] = function.mean
        return Steady(equations, steady(equations, equations.drive(values)))

    def transient(
        self,
        times: ArrayLike,
        *,
        tolerance: float = 0.1,
        method: Literal["tr-bdf2", "crank-nicolson"] = "tr-bdf2",
        step: float | None = None,
        resolution: float | None = None,
    ) -> History:
        """Follow the temperatures from their values at t = 0.

        Parameters
        ----------
        times : s, in rising order. They say where to report, and need not start at 0.
        tolerance : the error aimed at, K. After dozens of a thermostat's cycles the moments of
            its switches can have slipped by more than that amounts to; its energy has not.
        method : "tr-bdf2" chooses its own steps, and stops at each jump of a load and each
            switch of a thermostat. "crank-nicolson" is the panel paper's scheme: a fixed step,
            no control of the error, and ringing where the step is long for a node.
        step : Crank-Nicolson's longest step, s; by default, from one of `times` to the next.
        resolution : the shortest pulse to look for in a plain function of time, s. The default is
            5 s, and a 200,000th of a run longer than 11 days. A :class:`Schedule` needs none.
        """
        one_of("method", method, ["tr-bdf2", "crank-nicolson"])
        moments = _times(times)
        tolerance, resolution = _accuracy(tolerance, resolution)
        equations = self._equations(needs_boundary=False)
        if method == "crank-nicolson":
            longest = np.inf if step is None else check.single("step", check.positive("step", step))
            return History(equations, crank_nicolson(equations, moments, longest))
        if step is not None:
            raise ValueError(
                _('step is for method="crank-nicolson"; the default takes a tolerance')
            )
        survey = Survey(equations, float(moments[-1]), resolution)
        state, off = equations.state_at(equations.start), np.zeros(len(equations.heaters))
        return History(equations, Run(equations, survey, moments, tolerance, state, off).finish())

    def periodic(
        self,
        period: float,
        *,
        points: int = 181,
        tolerance: float = 0.1,
        resolution: float | None = None,
    ) -> History:
        """One period, such as an orbit, after the starting temperatures have been forgotten.

        The loads from 0 to `period` are taken to repeat.

        A thermostat's cycle need not fit into the period, and then nothing repeats exactly. So
        the state is found with each heater at its mean power, and the thermostats are then let
        switch for up to four periods. The last is returned; its `drift` says how well it closes.
        A heater whose cycle is much longer than the period gets a warning.

        Parameters
        ----------
        period : s.
        points : how many evenly spaced times to report, both ends included.
        tolerance, resolution : as in :meth:`transient`.
        """
        period = check.single("period", check.positive("period", period))
        count = check.single("points", check.number("points", points))
        check.refuse(count < 2, "points", count, _("{name} {value} is too few: the least is 2"))
        tolerance, resolution = _accuracy(tolerance, resolution)
        self._refuse_other_periods(period)
        equations = self._equations(needs_boundary=True)
        survey, times = Survey(equations, period, resolution), np.linspace(0, period, int(count))
        return History(equations, periodic(equations, survey, times, tolerance))

    def _refuse_other_periods(self, period: float) -> None:
        for node, function in self._parts.varying:
            if isinstance(function, Schedule) and function.period:
                repeats = period / function.period
                if abs(repeats - round(repeats)) > 1e-3 * repeats:
                    message = _("node {name!r} repeats every {own:g} s, not in {period:g} s")
                    name = self.names[node]
                    raise ValueError(message.format(name=name, own=function.period, period=period))

    def _equations(self, *, needs_boundary: bool) -> Equations:
        equations = Equations(self._parts, self.constants.sigma)
        if not equations.size:
            raise ValueError(_("the network has no node to solve for: add one with add_node"))
        is_anchor = np.ones(equations.total, bool)
        is_anchor[: equations.size] = False if needs_boundary else equations.capacity > 0
        if not is_anchor.all() and (adrift := equations.adrift(np.flatnonzero(is_anchor))).size:
            names = equations.names()
            listed = ", ".join(repr(names[node]) for node in adrift[:10]) + ", …" * (
                adrift.size > 10
            )
            message = (
                _("no path leads to a boundary from {names}, so nothing sets the temperature there")
                if needs_boundary
                else _("no path leads to a capacity or a boundary from {names}: a link left out?")
            )
            raise ValueError(message.format(names=listed))
        return equations


def _times(times: ArrayLike) -> Array:
    moments = np.array(check.non_negative("times", times), ndmin=1)
    if moments.ndim != 1 or not moments.size:
        raise ValueError(_("times must be a list of seconds, such as np.linspace(0, 6000, 101)"))
    check_order(moments)
    return moments


def _accuracy(tolerance: float, resolution: float | None) -> tuple[float, float | None]:
    kelvin = check.single("tolerance", check.positive("tolerance", tolerance))
    message = _("{name} {value} K is finer than the solver can reach: the least is 1e-6")
    check.refuse(kelvin < _FINEST, "tolerance", kelvin, message)
    if resolution is not None:
        resolution = check.single("resolution", check.positive("resolution", resolution))
    return kelvin, resolution
