"""The unscented transform: a Gaussian carried through a function by a few chosen points.

Give a number and a variance for one dimension, or a vector and a covariance matrix for more.
A Kalman filter is :func:`transform` to predict and :func:`update` to correct, in turn.

References
----------
.. [1] E. A. Wan and R. van der Merwe, "The unscented Kalman filter for nonlinear estimation",
   2000 (second hand).
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from coursekit import _checks as check
from coursekit._checks import Array, Values, plain
from coursekit.attitude._sigma import Rule
from coursekit.i18n import N_
from coursekit.i18n import gettext as _
from coursekit.tables import _quantity, _Result

__all__ = ["Gaussian", "SigmaPoints", "sigma_points", "transform", "update"]

_Function = Callable[[Values], ArrayLike]


@dataclass(frozen=True, eq=False)
class Gaussian(_Result):
    """A mean and a covariance, which in one dimension is the variance."""

    mean: Values = field(metadata=_quantity(N_("Mean")))
    covariance: Values = field(metadata=_quantity(N_("Covariance")))

    @property
    def sigma(self) -> Values:
        """The standard deviation of each component."""
        variance = np.diag(self.covariance) if np.ndim(self.covariance) else self.covariance
        return plain(np.sqrt(variance))


@dataclass(frozen=True, eq=False)
class SigmaPoints(_Result):
    """The 2n + 1 points, the mean first, and their weights in a mean and in a covariance."""

    points: Array = field(metadata=_quantity(N_("Sigma points")))
    mean_weights: Array = field(metadata=_quantity(N_("Weights for the mean")))
    covariance_weights: Array = field(metadata=_quantity(N_("Weights for the covariance")))


def sigma_points(
    mean: ArrayLike, covariance: ArrayLike, *, alpha: float = 1, beta: float = 2, kappa: float = 0
) -> SigmaPoints:
    r"""Points that have a given mean and covariance [1]_.

    .. math::
        \chi_0 = \bar x, \qquad \chi_{\pm i} = \bar x \pm (\sqrt{c P})_i, \qquad
        W_0 = 1 - \frac{n}{c}, \qquad W_{\pm i} = \frac{1}{2c}, \qquad c = \alpha^2 (n + \kappa)

    In a covariance, :math:`W_0` gains :math:`1 - \alpha^2 + \beta`.

    Parameters
    ----------
    mean, covariance : a number and its variance, or n numbers and an n x n matrix.
    alpha, kappa : set how far out the points lie.
    beta : allows for the tails; 2 suits a Gaussian.

    Examples
    --------
    >>> found = sigma_points(10, 4)
    >>> found.points.tolist(), found.mean_weights.tolist()
    ([10.0, 12.0, 8.0], [0.0, 0.5, 0.5])
    """
    drawn = _Drawn(mean, covariance, alpha, beta, kappa)
    return SigmaPoints(drawn.points, drawn.rule.mean_weights, drawn.rule.covariance_weights)


def transform(
    function: _Function,
    mean: ArrayLike,
    covariance: ArrayLike,
    noise: ArrayLike = 0,
    *,
    alpha: float = 1,
    beta: float = 2,
    kappa: float = 0,
) -> Gaussian:
    r"""The mean and the covariance of a function of a Gaussian [1]_.

    .. math::
        \bar y = \sum_i W_i f(\chi_i), \qquad
        P_y = \sum_i W_i^c (f(\chi_i) - \bar y)(f(\chi_i) - \bar y)^T + Q

    Parameters
    ----------
    function : takes one point, and returns a number or a vector.
    mean, covariance, alpha, beta, kappa : as in :func:`sigma_points`.
    noise : Q, added to the result: a matrix, or one variance for every component.

    Examples
    --------
    The square of 3 ± 1 has a mean of 10 and a variance of 38. The tangent would say 9 and 36.

    >>> found = transform(lambda x: x**2, 3, 1)
    >>> found.mean, found.covariance
    (10.0, 38.0)
    """
    drawn = _Drawn(mean, covariance, alpha, beta, kappa)
    values, shape = drawn.through(function)
    centre, deviations = drawn.rule.centred(values)
    spread = drawn.rule.covariance(deviations, deviations) + _noise(noise, len(values))
    return _gaussian(centre, spread, shape)


def update(
    function: _Function,
    mean: ArrayLike,
    covariance: ArrayLike,
    measurement: ArrayLike,
    noise: ArrayLike,
    *,
    alpha: float = 1,
    beta: float = 2,
    kappa: float = 0,
) -> Gaussian:
    r"""What is known of a state after a measurement of a function of it [1]_.

    .. math::
        K = P_{xz} (P_{zz} + R)^{-1}, \qquad \bar x^+ = \bar x + K (z - \bar z), \qquad
        P^+ = P - K P_{xz}^T

    The points are drawn afresh from `covariance`. Those left from the prediction would not know
    of the process noise added since.

    Parameters
    ----------
    function : takes one point, and returns what the sensors would read there.
    mean, covariance, alpha, beta, kappa : as in :func:`sigma_points`.
    measurement : z.
    noise : R: a matrix, or one variance for every sensor.

    Examples
    --------
    A face is thought to be 60° ± 10° from the Sun, and reads 0.64 ± 0.02 of full sunlight:

    >>> found = update(lambda angle: np.cos(np.radians(angle)), 60, 10**2, 0.64, 0.02**2)
    >>> round(found.mean, 1), round(found.sigma, 1)
    (50.4, 1.5)
    """
    drawn = _Drawn(mean, covariance, alpha, beta, kappa)
    expected, _shape = drawn.through(function)
    measured = check.number("measurement", measurement).reshape(-1, 1)
    if len(measured) != len(expected):
        message = _("measurement has {given} numbers, but the function returns {size}")
        raise ValueError(message.format(given=len(measured), size=len(expected)))
    variance = _noise(noise, len(expected))
    check.positive("noise", np.diag(variance))
    shift, shrunk, *_rest = drawn.rule.correct(
        drawn.covariance, drawn.offsets, expected, measured, variance
    )
    return _gaussian(drawn.mean.reshape(-1, 1) + shift, shrunk, drawn.mean.shape)


class _Drawn:
    """One checked Gaussian and its points, as a batch of a single run."""

    def __init__(
        self, mean: ArrayLike, covariance: ArrayLike, alpha: float, beta: float, kappa: float
    ) -> None:
        self.mean = check.number("mean", mean)
        size = self.mean.size
        self.covariance = _matrix("covariance", covariance, size)[None]
        alpha = check.single("alpha", check.positive("alpha", alpha))
        beta = check.single("beta", check.number("beta", beta))
        kappa = check.single("kappa", check.number("kappa", kappa))
        message = _("{name} {value} leaves the points no spread: n + kappa must be positive")
        check.refuse(size + kappa <= 0, "kappa", kappa, message)
        self.rule = Rule(size, alpha, beta, kappa)
        try:
            self.offsets = self.rule.offsets(self.covariance)
        except np.linalg.LinAlgError:
            message = _("covariance is not positive definite: is a variance zero or negative?")
            raise ValueError(message) from None
        self.points = self.mean + self.offsets[..., 0].T.reshape(-1, *self.mean.shape)

    def through(self, function: _Function) -> tuple[Array, tuple[int, ...]]:
        """The function's values at the points, and the shape of one."""
        values = check.number("function(x)", np.array([function(x) for x in self.points.copy()]))
        return values.reshape(len(values), -1).T[..., None], values.shape[1:]


def _matrix(name: str, value: ArrayLike, size: int) -> Array:
    matrix = np.atleast_2d(check.number(name, value))
    if matrix.shape != (size, size) or abs(matrix - matrix.T).max() > 1e-8 * abs(matrix).max():
        message = _("{name} must be a symmetric {size} x {size} matrix: for variances use np.diag")
        raise ValueError(message.format(name=name, size=size))
    return matrix


def _noise(value: ArrayLike, size: int) -> Array:
    if np.ndim(value) == 0:
        return check.non_negative("noise", value) * np.eye(size)
    matrix = _matrix("noise", value, size)
    check.non_negative("noise", np.diag(matrix))
    return matrix


def _gaussian(mean: Array, covariance: Array, shape: tuple[int, ...]) -> Gaussian:
    return Gaussian(plain(mean.reshape(shape)), plain(covariance.reshape(shape * 2)))
