"""The panels as a thermal network, and their periodic state."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from coursekit import _checks as check
from coursekit._checks import Array, Values, plain
from coursekit.constants import MODERN, Constants
from coursekit.i18n import N_
from coursekit.i18n import gettext as _
from coursekit.radiation.enclosure import exchange_areas
from coursekit.space import orbit
from coursekit.tables import _quantity, _Result
from coursekit.thermal._panel_data import HOT, PANEL, Panel, efficiency
from coursekit.thermal._panel_sunlight import radians_open
from coursekit.thermal._panel_views import Fluxes, fluxes, to_wall
from coursekit.thermal.box import _SPACE, orbit_angles_deg
from coursekit.thermal.network import Network, Schedule
from coursekit.thermal.sizing import Case

_REPORTED_DEG = np.linspace(0, 360, 181)
_TOLERANCES = (5.0, 1.0)  # K: the first solution only sets the efficiency


@dataclass(frozen=True)
class PanelOrbit(_Result):
    """One orbit of the four panels, after the start has been forgotten.

    The leading axes of each result are those of `beta_deg` and `opening_deg`, broadcast together.
    The four histories have two more: the panel, and the place on the orbit.

    Attributes
    ----------
    angle_deg : the places, every 2° from noon to noon.
    absorbed : by both sides from the Sun and the Earth, W/m2, before the electricity is taken.
    front, back : the temperatures of the cells and of the paint, K.
    power : electric, W/m2.
    lowest, highest : of any panel's cells, K.
    mean_power : electric, over the orbit and the four panels, W/m2.
    """

    angle_deg: Array
    absorbed: Array
    front: Array
    back: Array
    power: Array
    lowest: Values = field(metadata=_quantity(N_("Coldest cells"), "K", ".0f"))
    highest: Values = field(metadata=_quantity(N_("Hottest cells"), "K", ".0f"))
    mean_power: Values = field(metadata=_quantity(N_("Mean electric power"), "W/m²", ".1f"))


def simulate(
    altitude: float,
    beta_deg: ArrayLike,
    opening_deg: ArrayLike,
    case: Case = HOT,
    panel: Panel = PANEL,
    *,
    spin: bool = False,
    body_temperature: float = 293.15,
    constants: Constants = MODERN,
) -> PanelOrbit:
    r"""The panels' temperatures and electric power round an orbit [1]_.

    .. math::
        C_f \dot T_f = q_f - \eta(T_f) \, q_{sun} + G (T_b - T_f) - \varepsilon_f \sigma T_f^4,
        \qquad C_b \dot T_b = q_b + G (T_f - T_b) + \sigma \sum_j R_j (T_j^4 - T_b^4)

    Each panel has a front and a back node. The back exchanges radiation with space and with the
    outer sheet of the blanket on its wall. The orbit is solved twice: with the rated efficiency,
    then with that of the temperatures found. For the default panel they are good to 1 K.

    Parameters
    ----------
    altitude : m.
    beta_deg : angle from the orbit's plane to the Sun, -90 to 90.
    opening_deg : from 0 (flat on the wall) to 90 (level with the top). Openings at one beta share
        a network, which is much faster than a call for each.
    case : the environment and the blanket: `HOT`, `COLD` or your own.
    panel : the materials.
    spin : whether the satellite spins about the vertical.
    body_temperature : behind the blanket, K.

    Examples
    --------
    >>> state = simulate(1000e3, beta_deg=90, opening_deg=[0, 30])
    >>> state.highest.round().tolist(), state.front.shape
    ([382.0, 334.0], (2, 4, 181))
    """
    height = check.single("altitude", check.altitude("altitude", altitude))
    body = check.single("body_temperature", check.temperature("body_temperature", body_temperature))
    message = _("{name} {value} K is very cold for this node: Celsius? Add 273.15")
    check.doubt(body < 100, "body_temperature", body, message)
    betas, openings = np.broadcast_arrays(
        check.angle_deg("beta_deg", beta_deg, -90, 90),
        check.angle_deg("opening_deg", opening_deg, 0, 90),
    )
    histories = np.empty((4, *betas.shape, 4, len(_REPORTED_DEG)))
    summary = np.empty((3, *betas.shape))
    period = orbit.period(height, constants=constants)
    for beta in np.unique(betas).tolist():
        these = betas == beta
        angles, beside = orbit_angles_deg(height, beta, constants=constants)
        rows = []
        for opening in openings[these].tolist():
            falling = fluxes(
                height, beta, opening, beside, case, panel, spin=spin, constants=constants
            )
            rows += _rows(falling, opening, case, panel)[: 1 if spin else 4]
        solved, figures = _solve(rows, angles, period, panel, body, constants)
        histories[:, these] = solved.reshape(4, these.sum(), -1, len(_REPORTED_DEG))
        lowest, highest, power = figures.reshape(3, these.sum(), -1)
        summary[:, these] = lowest.min(axis=1), highest.max(axis=1), power.mean(axis=1)
    return PanelOrbit(_REPORTED_DEG.copy(), *histories, *map(plain, summary))


class _Row(NamedTuple):
    """One panel: fluxes round the orbit in W/m2, and its back's exchange areas for each m2."""

    sunlight: Array
    front: Array
    back: Array
    from_sheet: Array
    to_space: float
    to_body: float


def _rows(falling: Fluxes, opening_deg: float, case: Case, panel: Panel) -> list[_Row]:
    view = float(to_wall(radians_open(opening_deg)))
    gap = 1 - view
    # The back, the blanket's outer sheet, and space, which closes the wedge.
    views = [[0, view, gap], [view, 0, gap], [gap / 2, gap / 2, view]]
    exchange = exchange_areas([1, 1, 2], [panel.back_emissivity, case.mli_emissivity, 1], views)
    # The sheet stores nothing, so it passes on all that it gets, in proportion to its links.
    links = np.array([exchange[1, 0], exchange[1, 2], case.mli_effective_emissivity])
    to_back, to_space, to_body = links / links.sum()
    each = zip(
        falling.front.solar,
        falling.front.absorbed(panel.front_absorptivity, panel.front_emissivity),
        falling.back.absorbed(panel.back_absorptivity, panel.back_emissivity),
        to_back * falling.wall.absorbed(case.mli_absorptivity, case.mli_emissivity),
        strict=True,
    )
    return [_Row(*row, exchange[0, 2] + links[0] * to_space, links[0] * to_body) for row in each]


def _solve(
    rows: list[_Row], angles: Array, period: float, panel: Panel, body: float, constants: Constants
) -> tuple[Array, Array]:
    """The four histories and the three figures of a PanelOrbit, for each row."""
    sunlight, front, back, from_sheet, to_space, to_body = map(np.array, zip(*rows, strict=True))
    fronts, backs = ([(side, row) for row in range(len(rows))] for side in ("front", "back"))
    power = panel.efficiency * sunlight
    for tolerance in _TOLERANCES:
        network = Network(constants=constants)
        network.add_boundary("space", _SPACE)
        network.add_boundary("body", body)
        network.add_nodes(fronts, panel.front_capacity)
        network.add_nodes(backs, panel.back_capacity)
        network.conduct(fronts, backs, panel.conductance)
        network.radiate(fronts, "space", panel.front_emissivity)
        network.radiate(backs, "space", to_space)
        network.radiate(backs, "body", to_body)
        heat = np.concatenate([front - power, back + from_sheet])
        for name, watts in zip(fronts + backs, heat, strict=True):
            load = Schedule(angles / 360 * period, watts, period)
            network.add_power(name, load)
        state = network.periodic(period, points=len(_REPORTED_DEG), tolerance=tolerance)
        cells = [state[name] for name in fronts]
        power = efficiency(_resampled(cells, _REPORTED_DEG, angles), panel) * sunlight
    histories = [
        _resampled(front + back, angles, _REPORTED_DEG),
        cells,
        [state[name] for name in backs],
        _resampled(power, angles, _REPORTED_DEG),
    ]
    extremes = [[end[name] for name in fronts] for end in (state.lowest, state.highest)]
    return np.array(histories), np.array([*extremes, np.trapezoid(power, angles) / 360])


def _resampled(rows: Iterable[Array], known: Array, wanted: Array) -> Array:
    return np.array([np.interp(wanted, known, row) for row in rows])
