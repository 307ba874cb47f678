"""The cube's heat balance, shared by the simulated satellite and by the filter's model of it.

As in ``_algebra``, nodes, faces and components lie along the first axis and runs along the last.
"""

from __future__ import annotations

from functools import cache, lru_cache
from typing import TYPE_CHECKING

import numpy as np
from scipy import sparse
from scipy.spatial import KDTree

from coursekit._checks import Array
from coursekit.attitude import _algebra as algebra
from coursekit.attitude import _runs
from coursekit.attitude.orbit import Flight
from coursekit.constants import Constants
from coursekit.radiation.view_factors import plate_to_planet
from coursekit.space.loads import FACES

if TYPE_CHECKING:
    from coursekit.attitude.mesh import Cube

_NORMALS = np.array(list(FACES.values()), dtype=float)
# Intervals of the table of view factors, for each unit of the cosine: good to 1e-7 in low orbit.
_DIVISIONS = 2048


def positions(side: int) -> Array:
    """The nodes of a cube of edge 1 about the origin: (face, row, column, 3)."""
    across = (np.arange(side) + 0.5) / side - 0.5
    rows, columns = np.meshgrid(across, across, indexing="ij")
    axes = np.eye(3)
    return np.array(
        [normal / 2 + np.stack([rows, columns], axis=-1) @ axes[normal == 0] for normal in _NORMALS]
    )


@cache
def neighbours(side: int) -> sparse.csr_array:
    """The matrix that sums Tj - T over the four neighbours of each node."""
    points = positions(side).reshape(-1, 3)
    # The four nearest: one cell away in the face, or 0.71 of a cell through an edge. The next
    # nearest lie 1.22 away. The first found is the node itself.
    nearest = KDTree(points).query(points, 5)[1]
    weights = np.tile([-4.0, 1, 1, 1, 1], len(points))
    rows = np.repeat(np.arange(len(points)), 5)
    return sparse.csr_array((weights, (rows, nearest.ravel())))


@lru_cache(maxsize=8)
def _view_factors(altitude: float, constants: Constants) -> tuple[Array, Array]:
    cosines = np.linspace(-1, 1, 2 * _DIVISIONS + 1)
    table = plate_to_planet(altitude, np.degrees(np.arccos(cosines)), constants=constants)
    return table, np.diff(table, append=table[-1])


class Heating:
    """The flux that the faces absorb, for any attitude at any step of a flight."""

    def __init__(self, cube: Cube, flight: Flight, runs: _runs.Shape) -> None:
        sunlight = cube.absorptivity * flight.solar_flux
        albedo = flight.albedo * sunlight * np.maximum(flight._noon, 0)
        self._direct, self._from_earth = (
            _runs.spread(np.asarray(flux, float)[..., None], runs).reshape(len(flight.time), -1)
            for flux in (sunlight * ~flight.eclipse, cube.emissivity * flight.planet_ir + albedo)
        )
        self._sun, self._nadir = _runs.columns(flight.sun, runs), flight.nadir
        self._table, self._slope = _view_factors(flight.altitude, flight.constants)

    def at(self, step: int, attitude: Array) -> Array:
        """From attitudes (4, any number, runs) to fluxes (6, any number, runs)."""
        sources = np.empty((3, 2, 1, self._sun.shape[-1]))
        sources[:, 0, 0], sources[:, 1, 0] = self._sun, self._nadir[step, :, None]
        cosines = _on_faces(algebra.to_body(attitude[:, None], sources))
        return self._flux(step, cosines[:, 0], cosines[:, 1])

    def throughout(self, attitude: Array) -> Array:
        """From attitudes (4, steps, runs) to fluxes (6, steps, runs)."""
        sun = _on_faces(algebra.to_body(attitude, self._sun[:, None]))
        nadir = _on_faces(algebra.to_body(attitude, self._nadir.T[..., None]))
        return self._flux(slice(None), sun, nadir)

    def _flux(self, step: int | slice, sun: Array, nadir: Array) -> Array:
        place = (nadir + 1) * _DIVISIONS
        below = place.astype(np.intp)
        view_factor = self._table[below] + self._slope[below] * (place - below)
        return self._direct[step] * np.maximum(sun, 0) + self._from_earth[step] * view_factor


def _on_faces(direction: Array) -> Array:
    """A direction's cosine with each of the six normals."""
    cosines = direction.repeat(2, axis=0)
    cosines[1::2] *= -1
    return cosines


class Walls:
    """The temperatures of a mesh, (face, node, run), and the explicit scheme that moves them."""

    def __init__(self, cube: Cube, flight: Flight, runs: int) -> None:
        self.temperature = np.full((6, cube.nodes**2, runs), cube.temperature)
        self.centre = cube.nodes**2 // 2
        self._capacity = cube.areal_capacity
        self._radiation = cube.emissivity * flight.constants.sigma / self._capacity
        self._conduction = neighbours(cube.nodes) * (cube.diffusivity / cube.spacing**2)
        self._conducts = cube.conductivity > 0
        self._step = flight.step

    def unheated_rate(self) -> Array:
        """dT/dt of each node from conduction and emission alone."""
        kelvin = self.temperature
        rate = kelvin * kelvin
        rate *= rate
        rate *= -self._radiation
        if self._conducts:
            rate += (self._conduction @ kelvin.reshape(-1, kelvin.shape[-1])).reshape(kelvin.shape)
        return rate

    def advance(self, unheated_rate: Array, flux: Array) -> Array:
        """Take one step under fluxes (face, run), and return each node's dT/dt during it."""
        rate = unheated_rate + (flux / self._capacity)[:, None]
        self.temperature += rate * self._step
        return rate
