"""A bank of multiplicative unscented filters, stepped together."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from coursekit._checks import Array
from coursekit.attitude import _algebra as algebra
from coursekit.attitude._sigma import Rule

_RULE = Rule(6)


class Bank:
    """Attitudes (4, filter), rates (3, filter) and covariances (filter, 6, 6).

    The covariance is that of a small turn about the body's axes, and of the rate. Quaternions
    are only ever multiplied: a sum of them would be no rotation.
    """

    def __init__(self, attitude: Array, rate: Array, covariance: Array) -> None:
        self.attitude, self.rate, self.covariance = attitude, rate, covariance

    def draw(self) -> tuple[Array, Array]:
        """Fresh sigma points: their offsets (6, point, filter) and their attitudes."""
        offsets = _RULE.offsets(self.covariance)
        return offsets, algebra.turned(self.attitude[:, None], offsets[:3])

    def predict(self, inertia: tuple[float, float, float], step: float, noise: Array) -> None:
        """Let each point tumble for a step, by the midpoint rule, and gather them again."""
        offsets, attitudes = self.draw()
        rates = self.rate[:, None] + offsets[3:]
        midway = rates + step / 2 * algebra.free_acceleration(rates, inertia)
        attitudes = algebra.turned(attitudes, step * midway)
        rates += step * algebra.free_acceleration(midway, inertia)
        turns = algebra.between(attitudes[:, :1], attitudes)
        mean, deviations = _RULE.centred(np.concatenate([turns, rates]))
        self.attitude, self.rate = algebra.turned(attitudes[:, 0], mean[:3]), mean[3:]
        self.covariance = _RULE.covariance(deviations, deviations) + noise

    def update(
        self, offsets: Array, expected: Array, measured: Array, noise: Array, fastest: float
    ) -> tuple[Array, Array]:
        """Correct; return the normalised innovation squared and the innovation's covariance."""
        shift, self.covariance, surprise, spread = _RULE.correct(
            self.covariance, offsets, expected, measured, noise
        )
        self.attitude = algebra.normalised(algebra.turned(self.attitude, shift[:3]))
        self.rate = np.minimum(np.maximum(self.rate + shift[3:], -fastest), fastest)
        return surprise, spread

    def keep(self, chosen: NDArray[np.intp]) -> None:
        """Drop all the filters but these."""
        self.attitude, self.rate = self.attitude[:, chosen], self.rate[:, chosen]
        self.covariance = self.covariance[chosen]
