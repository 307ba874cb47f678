"""The Astronomical Almanac's low-precision Sun, as functions of the days since J2000."""

from __future__ import annotations

import numpy as np

from coursekit._checks import Array

OBLIQUITY_DEG = 23.439


def mean_longitude_deg(days: Array) -> Array:
    """The longitude of a Sun that moves evenly: the one that clocks follow."""
    return 280.460 + 0.9856474 * days


def direction(days: Array) -> Array:
    """Unit vectors along the last axis, referred to the equator and equinox of the date."""
    anomaly = _mean_anomaly(days)
    longitude = np.radians(
        mean_longitude_deg(days) + 1.915 * np.sin(anomaly) + 0.020 * np.sin(2 * anomaly)
    )
    obliquity = np.radians(OBLIQUITY_DEG - 4e-7 * days)
    sine = np.sin(longitude)
    return np.stack([np.cos(longitude), np.cos(obliquity) * sine, np.sin(obliquity) * sine], -1)


def distance_au(days: Array) -> Array:
    anomaly = _mean_anomaly(days)
    return 1.00014 - 0.01671 * np.cos(anomaly) - 0.00014 * np.cos(2 * anomaly)


def _mean_anomaly(days: Array) -> Array:
    return np.radians(357.528 + 0.9856003 * days)
