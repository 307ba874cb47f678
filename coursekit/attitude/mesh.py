"""The temperatures of a hollow cube's six walls, by explicit finite differences.

Faces come in the order of :data:`coursekit.space.loads.FACES`: +x, -x, +y, -y, +z, -z.

References
----------
.. [1] M. Moghanipour, M. Kiani, S. H. Pourtakdoust and A. Labibian, "Investigation of the
   Conduction Effect on Temperature-based Attitude Estimation", equations 10 to 13 and 24 to 29.
.. [2] F. P. Incropera and others, Fundamentals of Heat and Mass Transfer (second hand).
"""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from coursekit import _checks as check
from coursekit._checks import Array, Values, plain
from coursekit.attitude import _runs, _thermal
from coursekit.attitude._algebra import first, last
from coursekit.attitude._arguments import quaternions, same_steps, settle, triple, whole
from coursekit.attitude.orbit import Flight
from coursekit.constants import MODERN, Constants
from coursekit.i18n import N_
from coursekit.i18n import gettext as _
from coursekit.tables import _quantity, _Result

__all__ = [
    "FOURIER_LIMIT",
    "Cube",
    "Temperatures",
    "absorbed_flux",
    "fourier_number",
    "longest_step",
    "neighbour_matrix",
    "simulate",
]

FOURIER_LIMIT = 0.25
"""The largest Fourier number at which the explicit scheme is stable in two dimensions."""


@dataclass(frozen=True, kw_only=True)
class Cube(_Result):
    r"""A hollow cube with one coating; by default the paper's, of aluminium [1]_.

    .. math:: m = 6 L^2 \delta \rho, \qquad a = \frac{k}{\rho c}

    The paper gives the edge, the mass, the specific heat and the coating. The rest is assumed,
    with walls that make up exactly its 49.86 kg.

    Parameters
    ----------
    edge, thickness : m.
    density : kg/m3.
    specific_heat : J/kg/K.
    conductivity : W/m/K; 0 insulates every node from the others.
    absorptivity, emissivity : of the outside. The inside does not radiate.
    temperature : of every node at t = 0, K.
    nodes : along each edge of a face; odd, so that one lies at the centre.
    inertia : the principal moments, about the x, y and z axes, kg m2.

    Examples
    --------
    >>> round(Cube().mass, 2), round(Cube().areal_capacity)
    (49.86, 7986)
    """

    edge: float = field(default=1.0, metadata=_quantity(N_("Edge"), "m"))
    thickness: float = field(default=3e-3, metadata=_quantity(N_("Wall thickness"), "m"))
    density: float = field(default=2770.0, metadata=_quantity(N_("Density"), "kg/m³"))
    specific_heat: float = field(default=961.0, metadata=_quantity(N_("Specific heat"), "J/(kg K)"))
    conductivity: float = field(
        default=167.9, metadata=_quantity(N_("Thermal conductivity"), "W/(m K)")
    )
    absorptivity: float = field(default=0.33, metadata=_quantity(N_("Solar absorptivity")))
    emissivity: float = field(default=0.509, metadata=_quantity(N_("Infrared emissivity")))
    temperature: float = field(
        default=293.15, metadata=_quantity(N_("Initial temperature"), "K", ".2f")
    )
    nodes: int = field(default=5, metadata=_quantity(N_("Nodes along an edge")))
    inertia: tuple[float, float, float] = field(
        default=(12.0, 14.0, 16.0), metadata=_quantity(N_("Moments of inertia"), "kg m²")
    )

    def __post_init__(self) -> None:
        settle(
            self,
            edge=check.positive,
            thickness=check.positive,
            density=check.positive,
            specific_heat=check.positive,
            conductivity=check.non_negative,
            absorptivity=check.fraction,
            emissivity=partial(check.fraction, allow_zero=False),
            temperature=partial(check.temperature, allow_zero=False),
        )
        message = _("{name} {value} m is too thick for a wall of this cube: millimetres?")
        check.refuse(self.thickness >= self.edge / 2, "thickness", self.thickness, message)
        message = _("{name} {value} is even, which leaves no node at the centre of a face")
        check.refuse(whole("nodes", self.nodes) % 2 == 0, "nodes", self.nodes, message)
        inertia = triple("inertia", self.inertia, check.positive)
        message = _("{name} {value} exceeds the sum of the other two moments, as no body's can")
        check.refuse(
            2 * max(inertia) > sum(inertia) * (1 + 1e-12), "inertia", max(inertia), message
        )
        object.__setattr__(self, "inertia", inertia)

    @property
    def mass(self) -> float:
        """Of the six walls, kg."""
        return 6 * self.edge**2 * self.thickness * self.density

    @property
    def areal_capacity(self) -> float:
        """The heat capacity of a square metre of wall, J/m2/K."""
        return self.density * self.specific_heat * self.thickness

    @property
    def diffusivity(self) -> float:
        """m2/s."""
        return self.conductivity / (self.density * self.specific_heat)

    @property
    def spacing(self) -> float:
        """From one node to the next, m."""
        return self.edge / self.nodes

    @property
    def positions(self) -> Array:
        """Of the nodes in body axes, m: (face, row, column, 3)."""
        return self.edge * _thermal.positions(self.nodes)


@dataclass(frozen=True, eq=False)
class Temperatures(_Result):
    """What :func:`simulate` finds.

    Attributes
    ----------
    time : s.
    centre : the temperature at the centre of each face, K: (steps, ..., 6).
    rate : its rate of change, K/s.
    final : every node at the last moment, K: (..., face, row, column).
    """

    time: Array = field(metadata=_quantity(N_("Time"), "s", ".0f"))
    centre: Array = field(metadata=_quantity(N_("Temperature"), "K", ".1f"))
    rate: Array = field(metadata=_quantity(N_("Temperature rate"), "K/s", ".3f"))
    final: Array = field(metadata=_quantity(N_("Nodes at the end"), "K", ".1f"))


def fourier_number(cube: Cube, step: ArrayLike) -> Values:
    r"""The share of a difference between neighbours that conduction removes in one step [1]_.

    .. math:: Fo = \frac{a \, \Delta t}{\Delta x^2}

    Parameters
    ----------
    cube : the material and the mesh.
    step : s.

    Examples
    --------
    >>> round(fourier_number(Cube(), 1), 5)
    0.00158
    """
    return plain(cube.diffusivity * check.positive("step", step) / cube.spacing**2)


def longest_step(
    cube: Cube, temperature: ArrayLike = 0, *, constants: Constants = MODERN
) -> Values:
    r"""The longest step, in seconds, that keeps a node's own coefficient non-negative [2]_.

    .. math:: 4 \, Fo + \frac{4 \varepsilon \sigma T^3 \Delta t}{\rho c \delta} \le 1

    The coefficient is the derivative of a node's new temperature with respect to its old one,
    which is 1 minus the left-hand side.

    Parameters
    ----------
    cube : the material and the mesh.
    temperature : of the hottest node, K. At 0, radiation drops out and leaves Fo = 1/4.

    Examples
    --------
    >>> round(longest_step(Cube())), round(longest_step(Cube(), 300))
    (159, 149)
    """
    emission = (
        cube.emissivity * constants.sigma * check.temperature("temperature", temperature) ** 3
    )
    with np.errstate(divide="ignore"):
        return plain(FOURIER_LIMIT / (fourier_number(cube, 1) + emission / cube.areal_capacity))


def neighbour_matrix(cube: Cube) -> Array:
    r"""The matrix of the five-point difference, joined across the cube's edges [1]_.

    .. math:: (N T)_i = \sum_{j\ \text{beside}\ i} (T_j - T_i)

    One step of pure conduction is ``T + Fo * N @ T``. Nodes are in the order of
    ``cube.positions.reshape(-1, 3)``.

    Parameters
    ----------
    cube : the mesh.

    Examples
    --------
    With one node a face, +x touches every face but -x:

    >>> neighbour_matrix(Cube(nodes=1))[0].tolist()
    [-4.0, 0.0, 1.0, 1.0, 1.0, 1.0]
    """
    return _thermal.neighbours(cube.nodes).toarray()


def absorbed_flux(cube: Cube, flight: Flight, attitude: ArrayLike) -> Array:
    r"""The flux that each face absorbs, in W/m2: (steps, ..., 6) [1]_.

    .. math::
        Q = \alpha S \, [\text{lit}] \, (\hat n \cdot \hat s)_+
        + F \left(\varepsilon G + f_a \alpha S \, (\hat r \cdot \hat s)_+\right)

    F is the face's view factor to the Earth, and :math:`(x)_+ = \max(x, 0)`. The shadow and the
    two maxima are missing from the paper's equations.

    Parameters
    ----------
    cube : the coating.
    flight : the Sun and the Earth.
    attitude : a quaternion for each step, (steps, ..., 4), or one that is held throughout.

    Examples
    --------
    >>> flight = Flight()
    >>> absorbed_flux(Cube(), flight, flight.nadir_pointing)[0].round().tolist()
    [291.0, 58.0, 321.0, 58.0, 307.0, 183.0]
    """
    q = quaternions("attitude", attitude)
    if q.ndim == 1:
        q = np.broadcast_to(q, (len(flight.time), 4))
    same_steps("attitude", q, flight.time)
    runs = _runs.common(attitude=q.shape[1:-1], flight=flight.sun.shape[:-1])
    flat = first(_runs.spread(q, runs).reshape(len(q), -1, 4))
    return last(_thermal.Heating(cube, flight, runs).throughout(flat)).reshape(len(q), *runs, 6)


def simulate(
    cube: Cube, flight: Flight, attitude: ArrayLike, internal_flux: ArrayLike = 0.0
) -> Temperatures:
    r"""Follow the temperature of every node through a flight [1]_.

    .. math::
        T_i^{p+1} = T_i^p + Fo \sum_j (T_j^p - T_i^p)
        + \frac{\Delta t}{\rho c \delta} \left(Q + Q_{in} - \varepsilon \sigma (T_i^p)^4\right)

    Q is :func:`absorbed_flux`. A step beyond :func:`longest_step` is refused.

    Parameters
    ----------
    cube : the walls and their mesh.
    flight : the Sun, the Earth and the step.
    attitude : a quaternion for each step, (steps, ..., 4), or one that is held throughout.
    internal_flux : heat from the equipment, spread evenly over each face, W/m2: one number, one
        for each face, or a history (steps, ..., 6).

    Examples
    --------
    >>> flight = Flight(orbits=1, step=10)
    >>> simulate(Cube(), flight, flight.nadir_pointing).centre[-1].round().tolist()
    [284.0, 251.0, 282.0, 246.0, 256.0, 268.0]
    """
    outside = absorbed_flux(cube, flight, attitude)
    inside = check.non_negative("internal_flux", internal_flux)
    if inside.shape in [(), (6,)]:
        inside = np.broadcast_to(inside, (len(outside), 6))
    if inside.shape[-1] != 6:
        raise ValueError(_("internal_flux takes one number, or one for each of the six faces"))
    same_steps("internal_flux", inside, flight.time)
    runs = _runs.common(attitude=outside.shape[1:-1], internal_flux=inside.shape[1:-1])
    flux = (_runs.spread(outside, runs) + _runs.spread(inside, runs)).reshape(len(outside), -1, 6)
    _check_step(cube, flight, inside.max())

    walls = _thermal.Walls(cube, flight, math.prod(runs))
    centre, rate = np.empty_like(flux), np.empty_like(flux)
    for step, now in enumerate(flux):
        centre[step] = walls.temperature[:, walls.centre].T
        if step == len(flux) - 1:
            final = first(walls.temperature).copy()
        rate[step] = walls.advance(walls.unheated_rate(), now.T)[:, walls.centre].T
    history = len(flux), *runs, 6
    nodes = final.reshape(*runs, 6, cube.nodes, cube.nodes)
    return Temperatures(flight.time, centre.reshape(history), rate.reshape(history), nodes)


def _check_step(cube: Cube, flight: Flight, internal_flux: float = 0.0) -> None:
    """Refuse a step at which the scheme could fail, at any temperature the cube can reach."""
    peak = cube.absorptivity * flight.solar_flux * (1 + flight.albedo) + internal_flux
    equilibrium = ((peak / cube.emissivity + flight.planet_ir) / flight.constants.sigma) ** 0.25
    hottest = max(cube.temperature, equilibrium)
    longest = longest_step(cube, hottest, constants=flight.constants)
    if flight.step <= longest:
        return
    fourier = fourier_number(cube, flight.step)
    if fourier > FOURIER_LIMIT:
        message = _(
            "step {step:g} s gives a Fourier number of {fourier:.3g}, and the explicit scheme is "
            "unstable above 0.25: take a step under {longest:.3g} s, or fewer nodes"
        )
    else:
        message = _(
            "step {step:g} s is too long for the explicit scheme once radiation is counted: "
            "take a step under {longest:.3g} s"
        )
    raise ValueError(message.format(step=flight.step, fourier=fourier, longest=longest))
