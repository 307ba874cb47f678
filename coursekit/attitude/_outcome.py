"""From the errors of many runs to the few figures that a study keeps."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from coursekit._checks import Array
from coursekit.attitude._trial import Trial
from coursekit.i18n import N_
from coursekit.tables import _quantity, _Result

_SAMPLE = 30.0  # s between the points of a curve
_FOUND_DEG = 5.0


@dataclass(frozen=True, eq=False)
class Curves:
    """Root mean squares over the runs, about every 30 s, in degrees and degrees a second.

    Attributes
    ----------
    time : s.
    eclipse : the share of the runs in shadow: 0 or 1, unless the season is random.
    angle_deg, rate_deg : the sizes of the two errors.
    angle_band_deg, rate_band_deg : three times the sizes that the filter expects.
    """

    time: Array
    eclipse: Array
    angle_deg: Array
    rate_deg: Array
    angle_band_deg: Array
    rate_band_deg: Array


@dataclass(frozen=True, eq=False)
class Outcome(_Result):
    """What the runs of one case came to.

    Attributes
    ----------
    angle_rmse_deg, rate_rmse_deg : as in the paper, the root mean square over the runs at each
        step, averaged over the sunlit steps. The search at the start is included.
    median_deg, share_under_5_deg : of `each_run_deg`.
    nis : the normalised innovation squared a sensor, over all runs and steps.
    share_in_band : of the attitude errors about each axis, over all runs and steps.
    each_run_deg : a run's mean error in the sunlight of its last orbit, in the order of the seeds.
    each_run_nis : its mean normalised innovation squared.
    curves : the errors against time.
    """

    angle_rmse_deg: float = field(metadata=_quantity(N_("Attitude RMSE"), "°", ".1f"))
    rate_rmse_deg: float = field(metadata=_quantity(N_("Rate RMSE"), "°/s", ".2f"))
    median_deg: float = field(metadata=_quantity(N_("Median, last orbit"), "°", ".1f"))
    share_under_5_deg: float = field(metadata=_quantity(N_("Runs under 5°"), "", ".0%"))
    nis: float = field(metadata=_quantity(N_("Normalised innovation squared"), "", ".2f"))
    share_in_band: float = field(metadata=_quantity(N_("Errors within 3σ"), "", ".0%"))
    each_run_deg: Array = field(repr=False)
    each_run_nis: Array = field(repr=False)
    curves: Curves = field(repr=False)


@dataclass(frozen=True, eq=False)
class Tally:
    """A batch of runs, reduced to sums that can be added to those of other batches."""

    squares: Array  # (4, steps): the two errors and their bands
    sunlit_squares: Array  # (2, steps)
    sunlit: Array  # (steps,): how many runs
    each_run: Array  # (3, runs): mean error, innovation, share in the band


def tally(trial: Trial) -> Tally:
    errors = trial.errors
    sunlit = ~errors.eclipse
    parts = errors.attitude_deg, errors.rate_deg, errors.attitude_band_deg, errors.rate_band_deg
    squares = np.array([(part**2).sum(axis=-1) for part in parts])
    late = sunlit & (errors.time > errors.time[-1] - trial.flight.period)[:, None]
    each_run = [
        _ratio((errors.angle_deg * late).sum(axis=0), late.sum(axis=0)),
        trial.estimate.nis.mean(axis=0),
        (abs(errors.attitude_deg) <= errors.attitude_band_deg).mean(axis=(0, 2)),
    ]
    return Tally(
        squares.sum(axis=-1),
        (squares[:2] * sunlit).sum(axis=-1),
        sunlit.sum(axis=-1),
        np.array(each_run),
    )


def outcome(tallies: Sequence[Tally], time: Array, step: float) -> Outcome:
    angle, nis, in_band = np.concatenate([each.each_run for each in tallies], axis=1)
    sunlit = np.sum([each.sunlit for each in tallies], axis=0)
    # Each step counts for as many runs as are sunlit in it: all or none, in a single season.
    weighted = np.sqrt(sum(each.sunlit_squares for each in tallies) * sunlit)
    angle_rmse, rate_rmse = _ratio(weighted.sum(axis=1), sunlit.sum()).tolist()
    kept = slice(None, None, max(round(_SAMPLE / step), 1))
    rms = np.sqrt(np.sum([each.squares[:, kept] for each in tallies], axis=0) / len(angle))
    return Outcome(
        angle_rmse,
        rate_rmse,
        float(np.median(angle)),
        float(np.mean(angle < _FOUND_DEG)),
        float(nis.mean()),
        float(in_band.mean()),
        angle,
        nis,
        Curves(time[kept], 1 - sunlit[kept] / len(angle), *rms),
    )


def _ratio(total: Array, count: NDArray[np.intp]) -> Array:
    """NaN for a flight so short that it never leaves the shadow."""
    return total / np.where(count > 0, count, np.nan)
