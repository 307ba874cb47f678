"""One view factor found twice without its closed form: by quadrature, and by counting rays.

The case is that of :func:`coursekit.radiation.view_factors.parallel_rectangles`. The emitter
spans 0 to `width` in x and 0 to `length` in y at z = 0; the receiver is its copy at z = `gap`.

References
----------
.. [1] J. R. Howell, M. P. Mengüç and R. Siegel, Thermal Radiation Heat Transfer.
.. [2] M. F. Modest, Radiative Heat Transfer.
"""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike, NDArray

from coursekit import _checks as check
from coursekit._checks import Array, Values, plain
from coursekit.i18n import N_
from coursekit.i18n import gettext as _
from coursekit.tables import _quantity, _Result

__all__ = ["Rays", "monte_carlo", "quadrature"]


@dataclass(frozen=True)
class Rays(_Result):
    """Traced rays, and the view factor that they give.

    `start` and `end` hold a row of x, y and z for each ray, in m. Every ray ends in the receiver's
    plane, a miss perhaps very far out; `hit` says which end on the receiver. `standard_error` is
    estimated from the rays, so it means little until there are several hits and several misses.
    """

    start: Array
    end: Array
    hit: NDArray[np.bool_]
    count: int = field(metadata=_quantity(N_("Rays")))
    view_factor: float = field(metadata=_quantity(N_("View factor"), "", ".4f"))
    standard_error: float = field(metadata=_quantity(N_("Standard error"), "", ".4f"))

    @property
    def running_estimate(self) -> Array:
        """The view factor after the first ray, after the first two, and so on."""
        return np.cumsum(self.hit) / np.arange(1.0, self.count + 1)


def quadrature(width: ArrayLike, length: ArrayLike, gap: ArrayLike, points: int = 32) -> Values:
    r"""The view factor between opposite rectangles, by Gauss's rule on its definition [1]_.

    .. math::
        F = \frac{1}{A_1} \int_{A_1} \int_{A_2} \frac{\cos\beta_1 \cos\beta_2}{\pi s^2} dA_2 dA_1
        = \frac{4}{W L} \int_0^W \int_0^L \frac{(W - u)(L - v) \, g^2}{\pi (u^2 + v^2 + g^2)^2}
        \, dv \, du

    The integrand depends only on the offsets u and v between two points, which leaves two
    integrals of the four. The default is good to 1e-6 for sides of up to a thousand gaps. With
    far too few points the sum can pass 1, and 1 is returned.

    Parameters
    ----------
    width, length : W and L, m.
    gap : g, m.
    points : how many along each side, 1 to 1000.

    Examples
    --------
    >>> [round(quadrature(1, 1, 1, points), 6) for points in (2, 4, 8)]
    [0.202206, 0.199827, 0.199825]
    """
    apart = check.positive("gap", gap)
    nodes, weights = np.polynomial.legendre.leggauss(_whole("points", points, 1, 1000))

    def offsets(side: Array) -> tuple[Array, Array]:
        # In units of the gap. Writing u = sinh t crowds the points where the integrand peaks.
        span = (side / apart)[..., None]
        half = np.arcsinh(span) / 2
        t = half * (nodes + 1)
        return np.sinh(t), half * weights * np.cosh(t) * (1 - np.sinh(t) / span)

    u, along_u = offsets(check.positive("width", width))
    v, along_v = offsets(check.positive("length", length))
    kernel = (1 + u[..., :, None] ** 2 + v[..., None, :] ** 2) ** -2 / np.pi
    return plain(np.minimum(4 * np.einsum("...i,...ij,...j", along_u, kernel, along_v), 1))


def monte_carlo(
    width: float, length: float, gap: float, count: int = 10_000, *, seed: int = 0
) -> Rays:
    r"""The view factor between opposite rectangles, as the share of random rays that hit [2]_.

    .. math::
        \sin^2\beta = R_1, \quad \varphi = 2 \pi R_2, \qquad
        F \approx \frac{N_{hit}}{N} \pm \sqrt{\frac{F (1 - F)}{N}}

    Each ray leaves a random point of the emitter, at an angle β from the normal and an azimuth φ.
    With R uniform from 0 to 1, the directions follow Lambert's cosine law.

    Parameters
    ----------
    width, length : m.
    gap : m; 0 is allowed.
    count : how many rays, up to ten million.
    seed : the same seed gives the same rays, and a larger count only adds to them.

    Examples
    --------
    >>> rays = monte_carlo(1, 1, 1, count=100_000)
    >>> round(rays.view_factor, 2), round(rays.standard_error, 4), rays.end.shape
    (0.2, 0.0013, (100000, 3))
    """
    sides = [
        check.single("width", check.positive("width", width)),
        check.single("length", check.positive("length", length)),
    ]
    apart = check.single("gap", check.non_negative("gap", gap))
    total = _whole("count", count, 1, 10_000_000)
    draws = np.random.default_rng(_whole("seed", seed, 0, 2**32 - 1)).random((total, 4))

    start = np.column_stack([draws[:, :2] * sides, np.zeros(total)])
    sine_squared, azimuth = draws[:, 2], 2 * np.pi * draws[:, 3]
    slope = np.sqrt(sine_squared / (1 - sine_squared))
    step = np.column_stack([slope * np.cos(azimuth), slope * np.sin(azimuth), np.ones(total)])
    end = start + apart * step
    x, y = end[:, 0], end[:, 1]
    hit = (x >= 0) & (x <= sides[0]) & (y >= 0) & (y <= sides[1])
    share = float(hit.mean())
    return Rays(start, end, hit, total, share, (share * (1 - share) / total) ** 0.5)


def _whole(name: str, value: int, lowest: int, highest: int) -> int:
    number = check.single(name, check.number(name, value))
    if not (number.is_integer() and lowest <= number <= highest):
        message = _("{name} {value} must be a whole number from {lowest} to {highest}")
        raise ValueError(message.format(name=name, value=value, lowest=lowest, highest=highest))
    return int(number)
