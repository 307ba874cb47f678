"""Newton's method for the nodes that are in balance: all of them, or those with no capacity."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from coursekit._checks import Array
from coursekit.i18n import gettext as _
from coursekit.thermal.network._equations import Equations, Point
from coursekit.thermal.network._linear import diagonal, factorise, join
from coursekit.thermal.network._parts import ConvergenceError

_ITERATIONS = 200
_SETTLED, _HARMLESS, ABSURD = 1e-8, 1e-4, 1e6  # K


def steady(equations: Equations, drive: Array) -> Point:
    """The state in which no node gains heat, with each thermostat at its mean power."""
    # At 0 K a radiative link has no slope for Newton's method to follow.
    guess, every = np.maximum(equations.start, 50.0), np.ones(equations.size, bool)
    try:
        return settle(equations, equations.state_at(guess), drive, None, every)
    except ConvergenceError:
        warm = equations.state_at(np.full_like(guess, 400.0))  # the guess may be to blame
    return settle(equations, warm, drive, None, every)


def settle(
    equations: Equations, state: Array, drive: Array, duty: Array | None, free: NDArray[np.bool_]
) -> Point:
    """Bring the `free` nodes into balance, and hold the others."""
    point = equations.point(state, drive, duty)
    if not free.any():
        return point

    def move(kelvin: Array) -> Point:
        return equations.point(np.where(free, equations.state_at(kelvin), state), drive, duty)

    # Where Newton's step would go too far, a false inertia (W/K) shortens it to the step that
    # a transient would take. The inertia fades again as steps succeed.
    inertia = 0.0
    for _iteration in range(_ITERATIONS):
        temperature, heat = point.temperature[: equations.size], point.heat * free
        entries = equations.conductance(point, mean_heaters=duty is None)
        entries = entries.where(free[entries.rows] & free[entries.columns])
        trace = 1e-15 * np.bincount(entries.rows, abs(entries.values), equations.size) + 1e-30
        is_rounding = (abs(heat) <= 4 * trace * abs(temperature)).all()
        inertia *= not is_rounding
        matrix = join(entries, diagonal(np.where(free, inertia + trace, 1.0)))
        change = factorise(matrix, equations.size)(heat)
        size = abs(change).max()
        if not np.isfinite(size) or temperature.max() > ABSURD:
            break
        if size <= (10 * _HARMLESS if is_rounding else _SETTLED) and not inertia:
            return point
        longest = max(500.0, temperature.max())
        if size > longest or (change < -0.7 * abs(temperature) - 5).any():
            inertia = max(4 * inertia, abs(heat).mean() / min(size, 100 * longest))
            continue
        inertia = inertia / 8 * (size > _SETTLED)
        point = _along(equations, move, point, change)
    worst = int(np.argmax(abs(point.heat * free)))
    message = _(
        "the balance did not converge: node {name!r} is left with {heat:+.3g} W at {kelvin:.4g} K. "
        "Can its links carry its load?"
    )
    details = {"heat": point.heat[worst], "kelvin": point.temperature[worst]}
    raise ConvergenceError(message.format(name=equations.names()[worst], **details))


def _along(
    equations: Equations, move: Callable[[Array], Point], start: Point, change: Array
) -> Point:
    """Take Newton's step, or the part of it after which a device pushes back.

    A whole step could leap to and fro over a kink, such as a thermostat's band.
    """
    kelvin, push = start.temperature[: equations.size], change @ start.heat
    padded = np.append(change, np.zeros(equations.total - equations.size))
    at_heaters = [heater.power * padded[heater.node] for heater in equations.heaters]
    at_devices = [(-padded[item.first], padded[item.second]) for item in equations.devices]

    def reach(share: float) -> Point:
        return move(np.maximum(kelvin + share * change, kelvin / 10))

    def push_of_devices(point: Point) -> float:
        by_heaters = np.vdot(at_heaters, point.duty - start.duty)
        return by_heaters + np.vdot(at_devices, point.device_heat - start.device_heat)

    if not (at_heaters or at_devices) or push <= 0 or abs(change).max() < _HARMLESS:
        return reach(1.0)
    first = 0.1 * _HARMLESS / abs(change).max()
    foreseen = push_of_devices(reach(first)) / first
    short, long, share = 0.0, 1.0, 1.0
    for _halving in range(30):
        point = reach(share)
        left = (1 - share) * push + push_of_devices(point) - share * foreseen
        if left >= -0.1 * push and (share == 1 or left <= 0.1 * push):
            break
        short, long = (share, long) if left > 0 else (short, share)
        share = (short + long) / 2
    return point
