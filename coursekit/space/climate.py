"""The Earth's measured albedo and infrared: by latitude and month, and as hot and cold cases.

The figures are the environment chapter's three tables [1]_, returned as fractions and in W/m2.
The files in ``data`` hold them as printed. Two faults in the table of cases by latitude are
mended on reading, from the monthly table whose extremes it lists: the band from -10° to -20° is
missing, and the cold infrared from -60° to -70° is printed as 31 Btu/(h ft2) for 51.

References
----------
.. [1] "Thermal and orbital environment of satellites", chapter 2, tables 1 to 3.
.. [2] D. L. Hartmann, Global Physical Climatology, chapter 2.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from datetime import UTC, datetime
from functools import cache
from importlib.resources import files
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from coursekit import _checks as check
from coursekit._checks import Array, Values, plain
from coursekit.constants import MODERN, Constants
from coursekit.i18n import N_
from coursekit.i18n import gettext as _
from coursekit.space import sun
from coursekit.space._arguments import one_of
from coursekit.space._surfaces import mean_positive_part
from coursekit.space._time import When, reusable
from coursekit.tables import _quantity, _Result

__all__ = [
    "BTU_PER_HOUR_SQUARE_FOOT",
    "LATITUDES_DEG",
    "Cases",
    "cases_by_inclination",
    "cases_by_latitude",
    "daily_sunlight",
    "mean_albedo",
    "mean_infrared",
    "zonal_albedo",
    "zonal_infrared",
]

BTU_PER_HOUR_SQUARE_FOOT = 3.15459
"""1 Btu/(h ft2) in W/m2."""

LATITUDES_DEG = tuple(range(85, -90, -10))
"""The middles of the tables' 18 bands, each 10° wide, from north to south."""

# Bands of equal width have areas in proportion to the cosine of their middle latitude.
_BAND_AREAS = np.cos(np.radians(LATITUDES_DEG))


@dataclass(frozen=True)
class Cases(_Result):
    """The Earth's albedo, as a fraction, and infrared, in W/m2, for cold, mean and hot cases."""

    cold_albedo: Values = field(metadata=_quantity(N_("Albedo, cold case"), "", ".2f"))
    mean_albedo: Values = field(metadata=_quantity(N_("Albedo, mean"), "", ".2f"))
    hot_albedo: Values = field(metadata=_quantity(N_("Albedo, hot case"), "", ".2f"))
    cold_infrared: Values = field(metadata=_quantity(N_("Infrared, cold case"), "W/m²", ".0f"))
    mean_infrared: Values = field(metadata=_quantity(N_("Infrared, mean"), "W/m²", ".0f"))
    hot_infrared: Values = field(metadata=_quantity(N_("Infrared, hot case"), "W/m²", ".0f"))


def zonal_albedo(latitude_deg: ArrayLike, month: ArrayLike | None = None) -> Values:
    r"""The albedo of the 10° band that holds a latitude, as a fraction [1]_.

    .. math:: a_{year} = \frac{1}{12} \sum_m a_m

    The table's values for the polar night are estimates: there is then no light to reflect.

    Parameters
    ----------
    latitude_deg : -90 to 90, north positive. A boundary belongs to the band south of it.
    month : 1 to 12; without it, the mean of the twelve.

    Examples
    --------
    >>> zonal_albedo([75, 5], month=7).tolist()
    [0.5, 0.26]
    """
    return plain(_look_up(_monthly("zonal-albedo-percent"), _band(latitude_deg), month) / 100)


def zonal_infrared(latitude_deg: ArrayLike, month: ArrayLike | None = None) -> Values:
    r"""The infrared that leaves the 10° band that holds a latitude, in W/m2 [1]_.

    .. math:: \varphi_{year} = \frac{1}{12} \sum_m \varphi_m

    Parameters
    ----------
    latitude_deg : -90 to 90, north positive. A boundary belongs to the band south of it.
    month : 1 to 12; without it, the mean of the twelve.

    Examples
    --------
    >>> zonal_infrared(38, month=7)
    259.0

    The whole table, a row for each band:

    >>> zonal_infrared(np.array(LATITUDES_DEG)[:, None], range(1, 13)).shape
    (18, 12)
    """
    return plain(_look_up(_monthly("zonal-infrared-w-m2"), _band(latitude_deg), month))


def mean_infrared(month: ArrayLike | None = None) -> Values:
    r"""The infrared of the whole Earth, each band weighted by its area, in W/m2 [1]_.

    .. math:: \bar\varphi = \frac{\sum_k \varphi_k \cos\phi_k}{\sum_k \cos\phi_k}

    Parameters
    ----------
    month : 1 to 12; without it, the whole year.

    Examples
    --------
    >>> round(mean_infrared())
    232
    """
    return _global_mean(_monthly("zonal-infrared-w-m2"), _BAND_AREAS[:, None], month)


def mean_albedo(
    month: ArrayLike | None = None, *, weight: Literal["area", "sunlight"] = "area"
) -> Values:
    r"""The albedo of the whole Earth, as a fraction [1]_.

    .. math:: \bar a = \frac{\sum_k a_k w_k}{\sum_k w_k}

    By area, :math:`w = \cos\phi`, the bright poles count for more than the little light that
    they get. The share of sunlight that the Earth reflects has :math:`w = Q \cos\phi`, with Q
    from :func:`daily_sunlight` in the middle of each month.

    Parameters
    ----------
    month : 1 to 12; without it, the whole year.
    weight : "area" or "sunlight".

    Examples
    --------
    >>> round(mean_albedo(), 3), round(mean_albedo(weight="sunlight"), 3)
    (0.337, 0.3)
    """
    one_of("weight", weight, ["area", "sunlight"])
    weights = _BAND_AREAS[:, None]
    if weight == "sunlight":
        dates = [datetime(2000, number, 15, tzinfo=UTC) for number in range(1, 13)]
        weights = weights * daily_sunlight(np.array(LATITUDES_DEG)[:, None], dates)
    return _global_mean(_monthly("zonal-albedo-percent") / 100, weights, month)


def daily_sunlight(latitude_deg: ArrayLike, when: When, *, constants: Constants = MODERN) -> Values:
    r"""The sunlight on level ground above the air, averaged over day and night, in W/m2 [2]_.

    .. math::
        Q = \frac{S}{\pi} (H \sin\phi \sin\delta + \cos\phi \cos\delta \sin H), \qquad
        \cos H = -\tan\phi \tan\delta

    H is the Earth's turn from noon to sunset: 0 in the polar night and 180° in the polar day.

    Parameters
    ----------
    latitude_deg : -90 to 90, north positive.
    when : a datetime with a time zone, or a sequence of them.

    Examples
    --------
    >>> daily_sunlight([90, 0, -90], datetime(2026, 6, 21, tzinfo=UTC)).round().tolist()
    [524.0, 385.0, 0.0]
    """
    latitude = np.radians(check.angle_deg("latitude_deg", latitude_deg, -90, 90))
    when = reusable(when)
    declination = np.radians(sun.declination_deg(when))
    steady, swing = np.sin(latitude) * np.sin(declination), np.cos(latitude) * np.cos(declination)
    return plain(sun.flux(when, constants=constants) * mean_positive_part(steady, swing))


def cases_by_inclination(inclination_deg: ArrayLike) -> Cases:
    r"""Orbit-mean albedo and infrared for the cold, mean and hot cases of a low orbit [1]_.

    .. math:: i' = \min(i,\ 180° - i)

    A retrograde orbit covers the same latitudes as one at :math:`i'`. The table's rows, 10°
    apart, are joined by straight lines; below 10° the first row holds. The cold case has the
    least of both albedo and infrared, and the hot case the most.

    Parameters
    ----------
    inclination_deg : 0 to 180.

    Examples
    --------
    >>> cases = cases_by_inclination(60)
    >>> cases.hot_albedo, round(cases.hot_infrared)
    (0.34, 249)
    """
    inclination = check.angle_deg("inclination_deg", inclination_deg, 0, 180)
    reach = np.minimum(inclination, 180 - inclination)
    listed, *columns = _table("orbit-average-by-inclination")[::-1].T
    values = np.array([np.interp(reach, listed, column) for column in columns])
    return _cases(albedo_percent=values[3:], infrared_btu=values[:3])


def cases_by_latitude(latitude_deg: ArrayLike) -> Cases:
    r"""Albedo and infrared for the cold, mean and hot cases of the 10° band at a latitude [1]_.

    .. math:: \varphi_{cold} = \min_m \varphi_m, \qquad \varphi_{hot} = \max_m \varphi_m

    The cases are the months of least and most infrared, each with that month's albedo. Snow and
    cloud are both cold and bright, so the cold case mostly has the higher albedo.

    Parameters
    ----------
    latitude_deg : -90 to 90, north positive. A boundary belongs to the band south of it.

    Examples
    --------
    >>> cases = cases_by_latitude(-65)
    >>> cases.cold_albedo, round(cases.cold_infrared)
    (0.65, 161)
    """
    values = _mended_latitude_cases().T[:, _band(latitude_deg)]
    return _cases(albedo_percent=values[1::2], infrared_btu=values[::2])


@cache
def _table(name: str) -> Array:
    text = (files("coursekit.space") / "data" / f"{name}.csv").read_text(encoding="utf-8")
    return np.loadtxt(text.splitlines(), delimiter=",", skiprows=1)


def _monthly(name: str) -> Array:
    """A row for each band and a column for each month."""
    return _table(name)[:, 2:]


@cache
def _mended_latitude_cases() -> Array:
    """A row for each band: infrared and albedo when cold, on average and when hot."""
    missing, misprinted = _band(-15), _band(-65)
    infrared = _monthly("zonal-infrared-w-m2") / BTU_PER_HOUR_SQUARE_FOOT
    pairs = np.stack([infrared[missing], _monthly("zonal-albedo-percent")[missing]], axis=-1)
    row = [*pairs[pairs[:, 0].argmin()], *pairs.mean(axis=0), *pairs[pairs[:, 0].argmax()]]
    table = np.insert(_table("cases-by-latitude")[:, 2:], missing, np.round(row), axis=0)
    table[misprinted, 0] = infrared[misprinted].min().round()
    return table


def _band(latitude_deg: ArrayLike) -> NDArray[np.intp]:
    latitude = check.angle_deg("latitude_deg", latitude_deg, -90, 90)
    return np.minimum((90 - latitude) // 10, len(LATITUDES_DEG) - 1).astype(np.intp)


def _month_index(month: ArrayLike) -> NDArray[np.intp]:
    number = check.number("month", month)
    message = _("{name} {value} is not a month: January is 1 and December 12")
    check.refuse((number < 1) | (number > 12) | (number % 1 != 0), "month", number, message)
    return number.astype(np.intp) - 1


def _look_up(table: Array, band: NDArray[np.intp], month: ArrayLike | None) -> Array:
    return table.mean(axis=1)[band] if month is None else table[band, _month_index(month)]


def _global_mean(table: Array, weights: Array, month: ArrayLike | None) -> Values:
    weights = np.broadcast_to(weights, table.shape)
    if month is None:
        return plain(np.average(table, weights=weights))
    return plain(np.average(table, axis=0, weights=weights)[_month_index(month)])


def _cases(albedo_percent: Array, infrared_btu: Array) -> Cases:
    """Each argument holds the cold, mean and hot values along its first axis."""
    return Cases(*map(plain, [*albedo_percent / 100, *infrared_btu * BTU_PER_HOUR_SQUARE_FOOT]))
