"""Direct sunlight on the cells, and the opening that catches most."""

from __future__ import annotations

from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from coursekit import _checks as check
from coursekit._checks import Array, Values, plain
from coursekit.constants import MODERN, Constants
from coursekit.i18n import gettext as _
from coursekit.space import loads, orbit
from coursekit.space._arguments import flux_or, one_of
from coursekit.space._surfaces import mean_positive_part
from coursekit.thermal._panel_data import NAMES

OUTWARD = np.array([loads.FACES[name] for name in NAMES], float)
_AFTERNOON = (np.arange(120) + 0.5) / 120  # midpoints from noon to the shadow's edge


def radians_open(opening_deg: ArrayLike) -> Array:
    return np.radians(check.angle_deg("opening_deg", opening_deg, 0, 90))


def normals(opening_deg: ArrayLike) -> Array:
    r"""The normals of the four panels' cells: the last two axes are the panel and x, y, z [1]_.

    .. math:: \hat n = \hat u \cos\gamma + \hat z \sin\gamma

    Here :math:`\hat u` is the normal of the panel's wall.

    Parameters
    ----------
    opening_deg : γ, from 0 (flat on the wall) to 90 (level with the top).

    Examples
    --------
    >>> normals(30)[0].round(3).tolist()
    [0.866, 0.0, 0.5]
    """
    opening = radians_open(opening_deg)[..., None, None]
    return OUTWARD * np.cos(opening) + np.array([0, 0, 1]) * np.sin(opening)


def mean_sunlight(
    altitude: ArrayLike,
    beta_deg: ArrayLike,
    opening_deg: ArrayLike,
    solar_flux: ArrayLike | None = None,
    *,
    spin: bool = False,
    constants: Constants = MODERN,
) -> Values:
    r"""Direct sunlight on the cells, as a mean over the orbit and the four panels, in W/m2 [1]_.

    .. math::
        \bar q = \frac{S}{4} \sum_{k=1}^4 \frac{1}{2\pi} \int_{-\theta_s}^{\theta_s}
        \max(\hat n_k \cdot \hat s, 0) \, d\theta

    The satellite enters the Earth's shadow at :math:`\theta_s` from noon.

    Parameters
    ----------
    altitude : m.
    beta_deg : angle from the orbit's plane to the Sun, -90 to 90.
    opening_deg : from 0 (flat on the wall) to 90 (level with the top).
    solar_flux : W/m2; by default that of `constants`.
    spin : whether the satellite spins about the vertical.

    Examples
    --------
    >>> mean_sunlight(1000e3, [0, 30, 60, 90], 30, solar_flux=1423).round().tolist()
    [325.0, 335.0, 380.0, 308.0]
    """
    beta = check.angle_deg("beta_deg", beta_deg, -90, 90)
    opening = radians_open(opening_deg)[..., None]
    flux = flux_or("solar_flux", solar_flux, constants.solar_flux)
    lit = 1 - np.asarray(orbit.eclipse_fraction(altitude, beta, constants=constants))
    # The morning mirrors the afternoon, with the leading and trailing panels exchanged.
    sun = loads.sun_in_orbit_frame(beta[..., None], 180 * lit[..., None] * _AFTERNOON)
    from_above, level = np.sin(opening) * sun[..., 2], np.cos(opening)
    if spin:
        caught = mean_positive_part(from_above, level * np.hypot(sun[..., 0], sun[..., 1]))
    else:
        caught = np.zeros(())
        for wall in OUTWARD:
            caught = caught + np.maximum(from_above + level * (sun @ wall), 0) / 4
    return plain(flux * lit * caught.mean(axis=-1))


def best_opening_deg(
    altitude: float,
    beta_deg: ArrayLike = (0, 30, 60, 90),
    opening_deg: ArrayLike | None = None,
    *,
    criterion: Literal["worst", "mean"] = "worst",
    spin: bool = False,
    constants: Constants = MODERN,
) -> float:
    r"""The opening that gives the most :func:`mean_sunlight` over a set of beta angles [1]_.

    .. math:: \gamma^* = \arg\max_\gamma \, \min_\beta \, \bar q(\beta, \gamma)

    The paper states no criterion. This one gives its answer.

    Parameters
    ----------
    altitude : m.
    beta_deg : those that the mission may meet, such as one for each day; by default the paper's.
    opening_deg : the openings to try; by default every whole degree. A tie goes to the first.
    criterion : "worst" judges an opening by its poorest beta, and "mean" by the mean over them.
    spin : whether the satellite spins about the vertical.

    Examples
    --------
    >>> best_opening_deg(1000e3, opening_deg=range(0, 91, 15))
    30.0
    >>> best_opening_deg(1000e3, beta_deg=0)
    90.0
    """
    one_of("criterion", criterion, ["worst", "mean"])
    height = check.single("altitude", check.altitude("altitude", altitude))
    betas = check.number("beta_deg", beta_deg).reshape(-1, 1)
    openings = check.number("opening_deg", range(91) if opening_deg is None else opening_deg)
    for name, values in (("beta_deg", betas), ("opening_deg", openings)):
        if not values.size:
            raise ValueError(_("{name} is empty: give at least one angle").format(name=name))
    table = mean_sunlight(height, betas, openings.ravel(), spin=spin, constants=constants)
    score = table.min(axis=0) if criterion == "worst" else table.mean(axis=0)
    return float(openings.flat[score.round(9).argmax()])
