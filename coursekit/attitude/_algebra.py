"""Vectors and quaternions with their components along the first axis, and no checks.

A filter takes 11,000 steps. Laid out so, each component is one contiguous array over all the
runs and sigma points, and a step costs a few hundred NumPy calls however many there are.
"""

from __future__ import annotations

import numpy as np

from coursekit._checks import Array

# Hamilton's table: row times column, among i, j, k and 1, which are numbered from 1 to 4.
_UNITS = np.array([[-4, 3, -2, 1], [-3, -4, 1, 2], [2, -1, -4, 3], [1, 2, 3, 4]])
_SIGNS = np.array([np.sign(_UNITS) * (abs(_UNITS) == unit) for unit in (1, 2, 3, 4)], dtype=float)
_PRODUCT, _CROSS = _SIGNS.reshape(4, 16), _SIGNS[:3, :3, :3].reshape(3, 9)


def first(array: Array) -> Array:
    """From the public layout, with components last, to this module's."""
    return np.moveaxis(array, -1, 0)


def last(array: Array) -> Array:
    """Back to the public layout."""
    return np.moveaxis(array, 0, -1)


def _length(vector: Array) -> Array:
    # The tiny term lets sin(x) / x take its limit at zero.
    squares = vector * vector
    return np.sqrt(squares[0] + squares[1] + squares[2] + 1e-300)


def cross(a: Array, b: Array) -> Array:
    return _bilinear(_CROSS, a[:3], b[:3])


def product(p: Array, q: Array) -> Array:
    return _bilinear(_PRODUCT, p, q)


def _bilinear(table: Array, a: Array, b: Array) -> Array:
    """Every product of a component of each, summed by a table: far fewer calls to NumPy."""
    if a.ndim != b.ndim:
        a, b = map(first, np.broadcast_arrays(last(a), last(b)))
    pairs = a[:, None] * b
    return (table @ pairs.reshape(table.shape[1], -1)).reshape(pairs.shape[1:])


def conjugate(q: Array) -> Array:
    result = -q
    result[3] = q[3]
    return result


def normalised(q: Array) -> Array:
    return q / np.sqrt((q * q).sum(axis=0))


def from_vector(vector: Array) -> Array:
    angle = _length(vector)
    half = angle / 2
    return np.concatenate([vector * (np.sin(half) / angle), np.cos(half)[None]])


def to_vector(q: Array) -> Array:
    sine = _length(q)
    # q and -q are one rotation: go the short way round.
    return q[:3] * np.copysign(2 * np.arctan2(sine, abs(q[3])) / sine, q[3])


def between(p: Array, q: Array) -> Array:
    """The rotation vector, in the axes of p, that turns p into q."""
    return to_vector(product(conjugate(p), q))


def turned(q: Array, vector: Array) -> Array:
    """q after a rotation about its own axes."""
    return product(q, from_vector(vector))


def to_body(q: Array, vector: Array) -> Array:
    twice = 2 * cross(vector, q)
    return vector + q[3] * twice + cross(twice, q)


def free_acceleration(rate: Array, inertia: tuple[float, float, float]) -> Array:
    """Euler's equations in principal axes, with no torque."""
    (a, b, c), x, y, z = inertia, rate[0], rate[1], rate[2]
    return np.array([(b - c) / a * y * z, (c - a) / b * z * x, (a - b) / c * x * y])
