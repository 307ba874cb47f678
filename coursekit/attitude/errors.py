"""An estimate held against the truth, which only a simulation knows.

References
----------
.. [1] M. Moghanipour, M. Kiani, S. H. Pourtakdoust and A. Labibian, "Investigation of the
   Conduction Effect on Temperature-based Attitude Estimation", equations 30 to 32.
"""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from coursekit._checks import Array
from coursekit.attitude import _algebra as algebra
from coursekit.attitude import _runs
from coursekit.attitude._arguments import same_steps
from coursekit.attitude.kalman import Estimate
from coursekit.attitude.orbit import Flight
from coursekit.attitude.rigid_body import Motion
from coursekit.i18n import N_
from coursekit.tables import _quantity, _Result

__all__ = ["Errors", "compare"]


@dataclass(frozen=True, eq=False)
class Errors(_Result):
    """The truth less the estimate, in degrees and degrees a second.

    Attributes
    ----------
    time : s.
    eclipse : whether the satellite is in shadow, (steps, ...).
    attitude_deg, rate_deg : the errors about each body axis, (steps, ..., 3).
    attitude_band_deg, rate_band_deg : three of the filter's own standard deviations for each.
    """

    time: Array = field(metadata=_quantity(N_("Time"), "s", ".0f"))
    eclipse: NDArray[np.bool_]
    attitude_deg: Array = field(metadata=_quantity(N_("Attitude error"), "°", ".1f"))
    attitude_band_deg: Array = field(metadata=_quantity(N_("3σ of the attitude"), "°", ".1f"))
    rate_deg: Array = field(metadata=_quantity(N_("Rate error"), "°/s", ".2f"))
    rate_band_deg: Array = field(metadata=_quantity(N_("3σ of the rate"), "°/s", ".2f"))

    @property
    def angle_deg(self) -> Array:
        """The angle of the turn from the estimate to the truth: (steps, ...)."""
        return np.linalg.norm(self.attitude_deg, axis=-1)

    @property
    def rate_norm_deg(self) -> Array:
        """The size of the error in the angular velocity: (steps, ...)."""
        return np.linalg.norm(self.rate_deg, axis=-1)


def compare(flight: Flight, truth: Motion, estimate: Estimate) -> Errors:
    r"""The errors of an estimate, with its 3σ bands and the eclipses [1]_.

    .. math::
        \delta q = \hat q^{-1} \otimes q, \qquad
        \delta\boldsymbol\omega = \boldsymbol\omega - \hat{\boldsymbol\omega}

    Parameters
    ----------
    flight : for its eclipses.
    truth : from :func:`coursekit.attitude.rigid_body.propagate`.
    estimate : from :func:`coursekit.attitude.kalman.estimate`.

    Examples
    --------
    >>> from coursekit.attitude import study
    >>> one = study.trial(scenario=study.Scenario(flight=Flight(orbits=0.01)))
    >>> compare(one.flight, one.motion, one.estimate).attitude_deg.shape
    (57, 3)
    """
    same_steps("truth", truth.attitude, flight.time)
    same_steps("estimate", estimate.attitude, flight.time)
    runs = _runs.common(
        flight=flight.sun.shape[:-1],
        truth=truth.rate.shape[1:-1],
        estimate=estimate.rate.shape[1:-1],
    )

    def wide(history: Array) -> Array:
        return _runs.spread(history, runs)

    turn = algebra.between(*(algebra.first(wide(each.attitude)) for each in (estimate, truth)))
    return Errors(
        flight.time,
        wide(flight.eclipse[..., None])[..., 0].astype(bool),  # type: ignore[arg-type]
        np.degrees(algebra.last(turn)),
        np.degrees(3 * wide(estimate.attitude_sigma)),
        np.degrees(wide(truth.rate) - wide(estimate.rate)),
        np.degrees(3 * wide(estimate.rate_sigma)),
    )
