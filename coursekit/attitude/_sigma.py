"""Sigma points for many Gaussians at once, with no checks.

Points are laid out as (component, point, run), and covariances as (run, component, component).
"""

from __future__ import annotations

import numpy as np

from coursekit._checks import Array


class Rule:
    """The scaled set of 2n + 1 points in n dimensions, and their weights."""

    def __init__(self, size: int, alpha: float = 1, beta: float = 2, kappa: float = 0) -> None:
        scale = alpha**2 * (size + kappa)
        self._reach = np.sqrt(scale)
        self.mean_weights = np.full(2 * size + 1, 1 / (2 * scale))
        self.mean_weights[0] = 1 - size / scale
        self.covariance_weights = self.mean_weights.copy()
        self.covariance_weights[0] += 1 - alpha**2 + beta

    def offsets(self, covariance: Array) -> Array:
        """From the mean to each point."""
        runs, size, _ = covariance.shape
        offsets = np.zeros((size, 2 * size + 1, runs))
        ahead = offsets[:, 1 : size + 1]
        np.multiply(np.linalg.cholesky(covariance).transpose(1, 2, 0), self._reach, out=ahead)
        np.negative(ahead, out=offsets[:, size + 1 :])
        return offsets

    def centred(self, points: Array) -> tuple[Array, Array]:
        """The points' mean (component, run), and their deviations from it."""
        mean = (points * self.mean_weights[:, None]).sum(axis=1)
        return mean, points - mean[:, None]

    def covariance(self, a: Array, b: Array) -> Array:
        """Of two sets of deviations."""
        weighted = (a * self.covariance_weights[:, None]).transpose(2, 0, 1)
        return np.ascontiguousarray(weighted) @ np.ascontiguousarray(b.T)

    def correct(
        self, covariance: Array, offsets: Array, expected: Array, measured: Array, noise: Array
    ) -> tuple[Array, Array, Array, Array]:
        """Kalman's update, from what each point expects and what was measured (sensor, run).

        Returns the mean's shift (component, run), the new covariance, the normalised innovation
        squared and the innovation's covariance.
        """
        mean, deviations = self.centred(expected)
        size = len(offsets)
        joint = self.covariance(np.concatenate([offsets, deviations]), deviations)
        cross, spread = joint[:, :size], joint[:, size:] + noise
        inverse = np.linalg.inv(spread)
        innovation = (measured - mean).T[..., None]
        weighted = inverse @ innovation
        shrunk = covariance - cross @ inverse @ cross.mT
        surprise = (innovation * weighted).sum(axis=(1, 2))
        return (cross @ weighted)[..., 0].T, (shrunk + shrunk.mT) / 2, surprise, spread
