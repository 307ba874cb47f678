"""A box-shaped satellite in a circular orbit, as a network ready to be furnished.

References
----------
.. [1] "Thermal design", lecture slides in Persian: the nodal equation and the hot and cold cases.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from functools import lru_cache
from itertools import combinations
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from coursekit import _checks as check
from coursekit._checks import Array
from coursekit.constants import MODERN, Constants
from coursekit.i18n import gettext as _
from coursekit.radiation import enclosure
from coursekit.space import loads, orbit
from coursekit.space._arguments import one_of
from coursekit.space._surfaces import Attitude
from coursekit.thermal import hardware
from coursekit.thermal.network import History, Network, Schedule
from coursekit.thermal.network._builder import amount
from coursekit.thermal.sizing import Case

__all__ = ["Box", "orbit_angles_deg"]

_ByFace: TypeAlias = float | Mapping[str, float]

_SPACE = 2.725  # K
_NEW_KAPTON = 0.35, 0.75, 0.03  # absorptivity, emissivity and ε*, where no case is given
_STEP_DEG = 2


def orbit_angles_deg(
    altitude: float, beta_deg: float, *, constants: Constants = MODERN
) -> tuple[Array, Array]:
    r"""Angles from noon at which to tabulate a load for a :class:`Schedule` [1]_.

    .. math:: \theta_{shadow} = 180° \, (1 \mp f_{eclipse})

    The first array gives the schedule's times, and has each edge of the shadow twice. Compute
    the loads at the second, in which those two lie a hair to either side of the edge.

    Parameters
    ----------
    altitude : m.
    beta_deg : angle from the orbit's plane to the Sun, -90 to 90.

    Examples
    --------
    >>> angles, beside = orbit_angles_deg(1000e3, 0)
    >>> angles[:-1][np.diff(angles) == 0].round(1).tolist()
    [120.2, 239.8]
    """
    fraction = orbit.eclipse_fraction(altitude, beta_deg, constants=constants)
    half = 180 * check.single("altitude, beta_deg", np.asarray(fraction))
    angles = np.arange(0.0, 360 + _STEP_DEG, _STEP_DEG)
    if half < 0.01:
        return angles, angles
    edges = np.repeat([180 - half, 180 + half], 2)
    angles = angles[abs(abs(angles - 180) - half) > 0.001]
    beside = np.concatenate([angles, edges + np.array([-1, 1, -1, 1]) * 1e-4])
    return np.sort(np.concatenate([angles, edges])), np.sort(beside)


class Box(Network):
    """Six walls, named "+x" to "-z" as in :data:`coursekit.space.loads.FACES`, and "space".

    Each wall is one node, with its loads from :func:`coursekit.space.loads.around_orbit` and
    t = 0 at orbit noon. The walls conduct through their edges and radiate across the inside,
    which is taken to be empty. Add equipment as to any network.

    Parameters
    ----------
    altitude : m.
    beta_deg : angle from the orbit's plane to the Sun, -90 to 90.
    size : the edge of a cube, or the three edges along x, y and z, m.
    absorptivity, emissivity : of the bare outside: one number, or one for each face by name.
        A face that is wholly insulated may be left out.
    insulated : the faces under a blanket, or the share of each that is. A blanket's outer sheet
        is a node without capacity, such as "+x MLI".
    case : :data:`coursekit.thermal.sizing.HOT`, ``COLD`` or your own, for the environment and
        the blankets. By default, the mean environment and new Kapton with ε* = 0.03.
    thickness, conductivity, density, specific_heat : of the walls, in SI; by default aluminium.
    inner_emissivity : of the walls' inside.
    temperature : at t = 0, K.
    attitude, spin_axis : as :mod:`coursekit.space.loads` describes them.

    Attributes
    ----------
    period : of the orbit, s.
    eclipse : the times of entry and exit in the first orbit, s, or None.
    areas : of each face, m2.

    Examples
    --------
    >>> from coursekit.thermal.network import pulse
    >>> cube = Box(500e3, beta_deg=30, size=0.1, absorptivity=0.7, emissivity=0.8)
    >>> cube.add_node("radio", capacity=80, power=pulse(4, 1000, 600, cube.period))
    >>> cube.conduct("radio", "-z", 0.2)
    >>> state = cube.orbit()
    >>> round(state.lowest["radio"]), round(state.highest["radio"])
    (249, 308)
    """

    def __init__(
        self,
        altitude: float,
        beta_deg: float,
        size: ArrayLike,
        absorptivity: _ByFace,
        emissivity: _ByFace,
        *,
        insulated: Collection[str] | Mapping[str, float] = (),
        case: Case | None = None,
        thickness: float = 2e-3,
        conductivity: float = 167.0,
        density: float = 2700.0,
        specific_heat: float = 900.0,
        inner_emissivity: float = 0.85,
        temperature: float = 293.15,
        attitude: Attitude = "nadir",
        spin_axis: ArrayLike | None = None,
        constants: Constants = MODERN,
    ) -> None:
        super().__init__(constants=constants)
        if not isinstance(case, Case | None):
            message = _("case {value!r} is not a Case: use sizing.HOT, sizing.COLD or your own")
            raise ValueError(message.format(value=case))
        edges = check.positive("size", size)
        if edges.shape not in [(), (3,)]:
            raise ValueError(_("size takes one edge or three, in metres"))
        check.doubt(
            edges >= 10, "size", edges, _("{name} {value} m is a very large box: cm for m?")
        )
        edges = np.broadcast_to(edges, 3)
        wall = _one("thickness", thickness)
        message = _("{name} {value} m is too thick for a wall of this box: millimetres?")
        check.refuse(wall >= edges.min() / 2, "thickness", wall, message)
        areas, view_factors = enclosure.box(*edges)
        faces = list(loads.FACES)
        self.areas = dict(zip(faces, areas.tolist(), strict=True))
        per_area = wall * _one("density", density) * _one("specific_heat", specific_heat)
        self.add_nodes(faces, per_area * areas, temperature)
        message = _("{name} {value} K is very cold for this node: Celsius? Add 273.15")
        check.doubt(temperature < 60, "temperature", temperature, message)
        self.add_boundary("space", _SPACE)
        self._join_walls(edges, wall * _one("conductivity", conductivity))
        self.enclose(
            faces, areas, check.fraction("inner_emissivity", inner_emissivity), view_factors
        )

        height = check.single("altitude", check.altitude("altitude", altitude))
        beta = check.single("beta_deg", check.angle_deg("beta_deg", beta_deg, -90, 90))
        sources = () if case is None else case.sources
        spin = None if spin_axis is None else tuple(np.ravel(spin_axis).tolist())
        angles, fluxes = _fluxes(height, beta, sources, attitude, spin, constants)
        self.period: float = orbit.period(height, constants=constants)
        self._times = angles / 360 * self.period
        shadow = self._times[:-1][np.diff(angles) == 0].tolist()
        self.eclipse = (shadow[0], shadow[1]) if shadow else None
        self._coat(fluxes, absorptivity, emissivity, _shares(insulated), case)

    def orbit(self, *, points: int = 181, tolerance: float = 0.1) -> History:
        """The periodic state over one orbit, from noon; see :meth:`periodic`."""
        return self.periodic(self.period, points=points, tolerance=tolerance)

    def _join_walls(self, edges: Array, sheet_conductance: float) -> None:
        """Heat goes from the middle of a wall, over the common edge, to the middle of the next."""
        for (i, first), (j, second) in combinations(enumerate(loads.FACES), 2):
            a, b = i // 2, j // 2
            if a != b:
                path = (edges[a] + edges[b]) / 2
                self.conduct(first, second, sheet_conductance * edges[3 - a - b] / path)

    def _coat(
        self,
        fluxes: loads.Loads,
        absorptivity: _ByFace,
        emissivity: _ByFace,
        insulated: Mapping[str, float],
        case: Case | None,
    ) -> None:
        *sheet, leak = (
            (case.mli_absorptivity, case.mli_emissivity, case.mli_effective_emissivity)
            if case
            else _NEW_KAPTON
        )

        def expose(node: str, row: int, area: float, alpha: float, epsilon: float) -> None:
            absorbed = area * fluxes.absorbed(alpha, epsilon)[row]
            self.add_power(node, Schedule(self._times, absorbed, self.period))
            self.radiate(node, "space", epsilon * area)

        for row, (face, area) in enumerate(self.areas.items()):
            covered = insulated.get(face, 0.0)
            if covered < 1:
                alpha = _on_face("absorptivity", absorptivity, face)
                expose(
                    face, row, area * (1 - covered), alpha, _on_face("emissivity", emissivity, face)
                )
            if covered > 0:
                self.add_node(f"{face} MLI")
                hardware.mli(self, face, f"{face} MLI", area * covered, leak)
                expose(f"{face} MLI", row, area * covered, *sheet)


@lru_cache(maxsize=32)
def _fluxes(
    altitude: float,
    beta_deg: float,
    sources: tuple[float, ...],
    attitude: Attitude,
    spin_axis: tuple[float, ...] | None,
    constants: Constants,
) -> tuple[Array, loads.Loads]:
    """Angles round the orbit, and the fluxes there with a row for each face."""
    angles, beside = orbit_angles_deg(altitude, beta_deg, constants=constants)
    normals = np.array(list(loads.FACES.values()))[:, None]
    return angles, loads.around_orbit(
        altitude,
        beta_deg,
        normals,
        beside,
        *sources,
        attitude=attitude,
        spin_axis=spin_axis,
        constants=constants,
    )


def _one(name: str, value: float) -> float:
    return check.single(name, check.positive(name, value))


def _on_face(name: str, value: _ByFace, face: str) -> float:
    if isinstance(value, Mapping):
        for key in value:
            one_of(name, key, loads.FACES)
        if face not in value:
            raise ValueError(
                _("{name} has no value for face {face!r}").format(name=name, face=face)
            )
        value = value[face]
    return amount(name, value, face, check.fraction)


def _shares(insulated: Collection[str] | Mapping[str, float]) -> dict[str, float]:
    if not isinstance(insulated, Iterable):
        message = _('insulated takes faces, as in ["+x"] or {"+x": 0.5}; for all six, loads.FACES')
        raise ValueError(message)
    if not isinstance(insulated, Mapping) or insulated is loads.FACES:
        insulated = dict.fromkeys([insulated] if isinstance(insulated, str) else insulated, 1.0)
    return {face: _on_face("insulated", insulated, face) for face in insulated}
