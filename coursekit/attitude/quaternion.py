"""Rotations as unit quaternions (x, y, z, w), with the scalar last.

An attitude is the rotation that carries the inertial axes onto the body's. The product is
Hamilton's, as in SciPy's ``Rotation``. Components lie along the last axis; the others broadcast.

References
----------
.. [1] M. Moghanipour, M. Kiani, S. H. Pourtakdoust and A. Labibian, "Investigation of the
   Conduction Effect on Temperature-based Attitude Estimation", equations 5, 30 and 31.
.. [2] F. L. Markley and J. L. Crassidis, Fundamentals of Spacecraft Attitude Determination and
   Control, 2014 (second hand).
"""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from coursekit._checks import Array, Values, plain
from coursekit.attitude import _algebra as algebra
from coursekit.attitude import _runs
from coursekit.attitude._algebra import first, last
from coursekit.attitude._arguments import quaternions, vectors

__all__ = [
    "IDENTITY",
    "angle_between_deg",
    "from_rotation_vector",
    "inverse",
    "mean",
    "multiply",
    "to_body",
    "to_rotation_vector",
]

IDENTITY = (0.0, 0.0, 0.0, 1.0)
"""No rotation: the body's axes lie along the inertial ones."""


def from_rotation_vector(vector: ArrayLike) -> Array:
    r"""The quaternion of a turn by an angle about an axis [2]_.

    .. math:: q = \left(\hat e \sin\frac{\theta}{2},\ \cos\frac{\theta}{2}\right)

    Parameters
    ----------
    vector : the unit axis times the angle, rad.

    Examples
    --------
    >>> from_rotation_vector(np.radians([0, 0, 90])).round(4).tolist()
    [0.0, 0.0, 0.7071, 0.7071]
    """
    return last(algebra.from_vector(first(vectors("vector", vector))))


def to_rotation_vector(q: ArrayLike) -> Array:
    r"""The axis times the angle, in radians, of the shorter way to make a rotation [2]_.

    .. math:: \theta = 2 \arccos |q_4|

    Parameters
    ----------
    q : a unit quaternion.

    Examples
    --------
    >>> np.degrees(to_rotation_vector([0.5, 0.5, 0.5, 0.5])).round(1).tolist()
    [69.3, 69.3, 69.3]
    """
    return last(algebra.to_vector(first(quaternions("q", q))))


def multiply(p: ArrayLike, q: ArrayLike) -> Array:
    r"""The rotation `p`, followed by `q` about the axes as `p` has left them [2]_.

    .. math::
        p \otimes q = (p_4 \mathbf q + q_4 \mathbf p + \mathbf p \times \mathbf q,\
        p_4 q_4 - \mathbf p \cdot \mathbf q)

    Parameters
    ----------
    p, q : unit quaternions.

    Examples
    --------
    >>> about_x, about_y = from_rotation_vector(np.radians([[90, 0, 0], [0, 90, 0]]))
    >>> multiply(about_x, about_y).round(3).tolist(), multiply(about_y, about_x).round(3).tolist()
    ([0.5, 0.5, 0.5, 0.5], [0.5, 0.5, -0.5, 0.5])
    """
    return last(algebra.product(*_pair(p, q)))


def inverse(q: ArrayLike) -> Array:
    r"""The rotation that undoes another [2]_.

    .. math:: q^{-1} = (-\mathbf q,\ q_4)

    Parameters
    ----------
    q : a unit quaternion.

    Examples
    --------
    >>> inverse([0.5, 0.5, 0.5, 0.5]).tolist()
    [-0.5, -0.5, -0.5, 0.5]
    """
    return last(algebra.conjugate(first(quaternions("q", q))))


def to_body(attitude: ArrayLike, vector: ArrayLike) -> Array:
    r"""The components, along the body's axes, of a vector given in inertial axes [1]_.

    .. math::
        \mathbf v_B = \mathbf v - 2 q_4 \, \mathbf q \times \mathbf v
        + 2 \, \mathbf q \times (\mathbf q \times \mathbf v)

    Parameters
    ----------
    attitude : a unit quaternion.
    vector : in any unit.

    Examples
    --------
    After a turn of 30° about z, a Sun on the inertial x axis shines on the faces +x and -y:

    >>> to_body(from_rotation_vector(np.radians([0, 0, 30])), [1, 0, 0]).round(3).tolist()
    [0.866, -0.5, 0.0]
    """
    q, inertial = quaternions("attitude", attitude), vectors("vector", vector)
    shape = _runs.common(attitude=q.shape[:-1], vector=inertial.shape[:-1])
    q, inertial = np.broadcast_to(q, (*shape, 4)), np.broadcast_to(inertial, (*shape, 3))
    return last(algebra.to_body(first(q), first(inertial)))


def angle_between_deg(p: ArrayLike, q: ArrayLike) -> Values:
    r"""The angle of the smallest turn from one attitude to another, 0 to 180 degrees [1]_.

    .. math:: \delta\theta = 2 \arccos |(p^{-1} \otimes q)_4|

    The paper's equation 31 lacks the absolute value, and so puts 360° between q and -q.

    Parameters
    ----------
    p, q : unit quaternions.

    Examples
    --------
    >>> round(angle_between_deg(IDENTITY, [0.1921, 0.4119, 0.1921, 0.8698]), 1)
    59.1
    """
    return plain(np.degrees(np.linalg.norm(algebra.between(*_pair(p, q)), axis=0)))


def mean(attitudes: ArrayLike) -> Array:
    r"""The mean of several attitudes, whichever of q and -q stands for each [2]_.

    .. math:: \bar q = \arg\max_{|q| = 1} \sum_i (q \cdot q_i)^2

    Parameters
    ----------
    attitudes : unit quaternions, averaged over the first axis.

    Examples
    --------
    Turns of 170° and -170° lie either side of a half turn. The mean of their components would
    point to no turn at all.

    >>> pair = from_rotation_vector(np.radians([[0, 0, 170], [0, 0, -170]]))
    >>> round(angle_between_deg(IDENTITY, mean(pair)))
    180
    """
    q = np.atleast_2d(quaternions("attitudes", attitudes))
    best = np.linalg.eigh(np.einsum("n...i,n...j->...ij", q, q)).eigenvectors[..., -1]
    return np.where(best[..., 3:] < 0, -best, best)


def _pair(p: ArrayLike, q: ArrayLike) -> tuple[Array, Array]:
    one, other = quaternions("p", p), quaternions("q", q)
    _runs.common(p=one.shape[:-1], q=other.shape[:-1])
    return first(one), first(other)
