"""The scheme of the paper on solar panels: the trapezoidal rule, with a fixed step."""

from __future__ import annotations

import math
from itertools import pairwise

import numpy as np

from coursekit._checks import Array
from coursekit.i18n import gettext as _
from coursekit.thermal.network._equations import Equations
from coursekit.thermal.network._parts import ConvergenceError
from coursekit.thermal.network._stage import Stage, restart, stuck, thermostat_margins
from coursekit.thermal.network._track import Track

_TOLERANCE = 1e-7  # K, of the iteration within a step


def crank_nicolson(equations: Equations, times: Array, longest: float) -> Track:
    """Loads and thermostats are read only at the steps' ends, and nothing checks the error."""
    drive = equations.drive(equations.read(0.0))
    off = np.zeros(len(equations.heaters))
    point = restart(equations, equations.state_at(equations.start), drive, off, 0.0)
    track = Track(equations, times, point)
    track.write_point(0.0, point)
    stage = Stage(equations, mean_heaters=False)
    for start, end in pairwise(np.unique([0, *times]).tolist()):
        count = max(math.ceil((end - start) / longest - 1e-9), 1)
        half = (end - start) / count / 2
        for time in np.linspace(start, end, count + 1)[1:].tolist():
            stage.prepare(point, half)
            known = equations.capacity * point.state + half * point.heat
            drive = equations.drive(equations.read(time))
            reached = stage.solve(point.state, known, drive, point.duty, _TOLERANCE)
            if reached is None:
                raise stuck(equations, stage.worst, time)
            if reached.temperature.min() < 0:
                name = equations.names()[int(np.argmin(reached.temperature))]
                message = _("Crank-Nicolson took node {name!r} below 0 K: try a shorter step")
                raise ConvergenceError(message.format(name=name))
            track.totals.add(point, half)
            track.totals.add(reached, half)
            track.steps += 1
            point = reached
            if (thermostat_margins(equations, point, point.duty) <= 0).any():
                point = restart(equations, point.state, drive, point.duty, 0.0)
                track.note_duty(time, point.duty)
            track.write_point(time, point)
    return track.close(point)
