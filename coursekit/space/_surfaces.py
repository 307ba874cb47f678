"""How much of the Sun and of the Earth a small surface catches, all in the orbit frame."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from coursekit._checks import Array, Values
from coursekit.constants import Constants
from coursekit.radiation.view_factors import plate_to_planet, sphere_to_planet
from coursekit.space._arguments import one_of, unit_vectors

Attitude: TypeAlias = Literal["nadir", "sun"]

# The Earth's disc is cut into rings about the nadir, and each ring into equal sectors. Rings are
# spaced by the satellite's zenith angle seen from the ground, in which the limb is smooth.
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(20)
_ZENITH_ANGLES, _RING_WIDTHS = (_NODES + 1) * np.pi / 4, _WEIGHTS * np.pi / 4
_SECTORS = 48
_AZIMUTHS = (np.arange(_SECTORS) + 0.5) * 2 * np.pi / _SECTORS
_BEARINGS = np.stack([np.cos(_AZIMUTHS), np.sin(_AZIMUTHS)])
# Half a turn of a spinning plate, which the other half mirrors.
_SPIN_COSINES = np.cos((np.arange(24) + 0.5) * np.pi / 24)
_BLOCK = 16  # places integrated at once: few enough to stay in the processor's cache


@dataclass(frozen=True)
class Surface:
    """A sphere (no axis), a plate facing along its axis, or a plate that spins about its axis.

    `cone` is the cosine of the angle between a spinning plate's normal and the axis.
    """

    axis: Array | None = None
    cone: Array | None = None

    def exposure(self, direction: Array) -> Array:
        """The area shown to a direction, as a share of the surface's own."""
        if self.axis is None:
            return np.full(direction.shape[:-1], 0.25)
        return _shown(np.vecdot(self.axis, direction), self.cone)

    def view_factor(self, altitude: Array, constants: Constants) -> Array:
        """The view factor to the planet."""
        if self.axis is None:
            return sphere_to_planet(altitude, constants=constants)
        downward = -self.axis[..., 2]
        if self.cone is None:
            return plate_to_planet(altitude, _angle_deg(downward), constants=constants)
        steady, swing = _steady_and_swing(downward, self.cone)
        tilt_deg = _angle_deg(steady[..., None] + swing[..., None] * _SPIN_COSINES)
        return plate_to_planet(altitude[..., None], tilt_deg, constants=constants).mean(axis=-1)

    def lit_view_factor(self, altitude: Array, sun: Array, constants: Constants) -> Array:
        """The view factor with each patch of ground weighted by the cosine of its Sun's angle."""
        ratio = constants.earth_radius / (constants.earth_radius + altitude)
        cone = None if self.cone is None else self.cone[..., None]
        given = [ratio[..., None], sun, self.axis, cone]
        shape = np.broadcast_shapes(*(item.shape[:-1] for item in given if item is not None))
        result = np.empty(shape)
        rows = [_as_rows(item, shape) for item in given]
        for first in range(0, result.size, _BLOCK):
            block = slice(first, first + _BLOCK)
            parts = [item if item is None or len(item) == 1 else item[block] for item in rows]
            result.reshape(-1)[block] = _integrate_lit_ground(*parts)
        return result


def surface(normal: ArrayLike, spin_axis: ArrayLike | None) -> Surface:
    """The surface that a user's arguments describe, in the satellite's own axes."""
    spin = None if spin_axis is None else unit_vectors("spin_axis", spin_axis)
    if isinstance(normal, str):
        one_of("normal", normal, ["sphere"])
        return Surface()
    facing = unit_vectors("normal", normal)
    return Surface(facing) if spin is None else Surface(spin, np.asarray(np.vecdot(facing, spin)))


def pointed(body: Surface, attitude: Attitude, sun: Array) -> Surface:
    """Turn a surface from the satellite's own axes into the orbit frame."""
    one_of("attitude", attitude, ["nadir", "sun"])
    if attitude == "nadir" or body.axis is None:
        return body
    from_noon = np.arctan2(-sun[..., 0], sun[..., 2])
    in_plane = np.stack([np.cos(from_noon), np.zeros_like(from_noon), np.sin(from_noon)], axis=-1)
    x, y, z = np.split(body.axis, 3, axis=-1)
    return Surface(x * in_plane + y * np.cross(sun, in_plane) + z * sun, body.cone)


def mean_positive_part(steady: Array, swing: Array) -> Array:
    """The mean over a turn of max(0, steady + swing cos x): a spinning plate's, or a day's."""
    rise = np.sqrt(np.maximum(swing**2 - steady**2, 0))
    half_arc = np.arctan2(rise, -steady)  # the x at which it reaches zero
    return np.maximum(steady * half_arc + rise, 0) / np.pi


def _integrate_lit_ground(
    ratio: Array, sun: Array, axis: Array | None, cone: Array | None
) -> Array:
    """Sum over rings and sectors. Each argument has a row for each place, or one row for all."""
    sin_nadir = ratio * np.sin(_ZENITH_ANGLES)
    cos_nadir = np.sqrt(1 - sin_nadir**2)
    from_centre = _ZENITH_ANGLES - np.arcsin(sin_nadir)
    # A patch's solid angle, over pi.
    patch = 2 / _SECTORS * sin_nadir * ratio * np.cos(_ZENITH_ANGLES) / cos_nadir * _RING_WIDTHS
    brightness = np.maximum(_on_rings(sun, np.sin(from_centre), np.cos(from_centre)), 0)
    if axis is None:
        return np.vecdot(brightness.sum(axis=-1), patch) / 4
    shown = _shown(
        _on_rings(axis, sin_nadir, -cos_nadir), None if cone is None else cone[..., None]
    )
    return np.vecdot(np.vecdot(brightness, shown), patch)


def _on_rings(vector: Array, outward: Array, upward: Array) -> Array:
    """A vector's component along directions that lie in rings about z: (place, ring, sector)."""
    # outward * level + upward * vertical, as a matrix product, which is faster.
    level, vertical = np.broadcast_arrays(vector[:, :2] @ _BEARINGS, vector[:, 2:])
    return np.stack([outward, upward], axis=-1) @ np.stack([level, vertical], axis=-2)


def _shown(cosine: Array, cone: Array | None) -> Array:
    """max(0, normal . direction), averaged over any spin, from axis . direction."""
    if cone is None:
        return np.maximum(cosine, 0)
    return mean_positive_part(*_steady_and_swing(cosine, cone))


def _steady_and_swing(cosine: Array, cone: Array) -> tuple[Array, Array]:
    """a and b in normal . direction = a + b cos(spin angle)."""
    return cosine * cone, np.sqrt(np.maximum((1 - cosine**2) * (1 - cone**2), 0))


def _angle_deg(cosine: Array) -> Array:
    return np.degrees(np.arccos(np.clip(cosine, -1, 1)))


def _as_rows(array: Array | None, shape: tuple[int, ...]) -> Values:
    """Flatten the leading axes, but leave a single row single: it is then worked out once."""
    if array is None:
        return None
    width = array.shape[-1]
    spread = array if array.size == width else np.broadcast_to(array, (*shape, width))
    return spread.reshape(-1, width)
