"""Radiation among grey, diffuse surfaces that enclose a space, with all its reflections.

An opening counts as a black surface at the temperature of what lies beyond it.

References
----------
.. [1] F. P. Incropera et al., Fundamentals of Heat and Mass Transfer, chapter 13 (second hand).
"""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from coursekit import _checks as check
from coursekit._checks import Array, Values, plain
from coursekit.constants import MODERN, Constants
from coursekit.i18n import gettext as _
from coursekit.radiation.view_factors import parallel_rectangles, perpendicular_rectangles

__all__ = ["box", "exchange_areas", "net_heat", "two_surface_exchange_area"]

_SLACK = 0.01  # view factors read from a chart, or traced with rays, are no better than this


def exchange_areas(areas: ArrayLike, emissivities: ArrayLike, view_factors: ArrayLike) -> Array:
    r"""The matrix R, in m2, for which :math:`Q_{ij} = \sigma R_{ij} (T_i^4 - T_j^4)` [1]_.

    .. math::
        B_{ij} = F_{ij} \varepsilon_j + \sum_k F_{ik} (1 - \varepsilon_k) B_{kj}, \qquad
        R_{ij} = \varepsilon_i A_i B_{ij}

    :math:`B_{ij}` is the share of what surface i emits that j absorbs, at once or after any
    number of reflections. Errors of up to 0.01 in the view factors are evened out, so that no
    heat is made or lost.

    Parameters
    ----------
    areas : of each surface, m2.
    emissivities : one for all, or one for each.
    view_factors : from each surface (a row) to each (a column). Each row adds up to 1.

    Examples
    --------
    Two large plates that face each other:

    >>> round(float(exchange_areas([1, 1], [0.8, 0.05], [[0, 1], [1, 0]])[0, 1]), 4)
    0.0494
    """
    area = np.atleast_1d(check.positive("areas", areas))
    emissivity = check.fraction("emissivities", emissivities)
    view = check.fraction("view_factors", view_factors)
    count = area.size
    if area.ndim > 1 or view.shape != (count, count) or emissivity.shape not in [(), (count,)]:
        message = _("{count} areas need {count} emissivities and {count} × {count} view factors")
        raise ValueError(message.format(count=count))
    sums = view.sum(axis=1)
    message = _("a row of {name} adds up to {value}, not 1: is an opening or a self-view missing?")
    check.refuse(abs(sums - 1) > _SLACK, "view_factors", sums, message)
    seen = area[:, None] * view
    message = _("{name} {value} breaks reciprocity, Ai·Fij = Aj·Fji: rows and columns swapped?")
    check.refuse(
        abs(seen - seen.T) > _SLACK * np.add.outer(area, area) / 2, "view_factors", view, message
    )

    emissivity = np.broadcast_to(emissivity, count)
    view = (seen + seen.T) / 2 / area[:, None]
    view += np.diag(1 - view.sum(axis=1))
    # Least squares, since a pocket of perfect mirrors makes the system singular.
    absorbed = np.linalg.lstsq(np.eye(count) - view * (1 - emissivity), view * emissivity)[0]
    exchange = (emissivity * area)[:, None] * absorbed
    return np.maximum((exchange + exchange.T) / 2, 0)


def net_heat(
    areas: ArrayLike,
    emissivities: ArrayLike,
    view_factors: ArrayLike,
    temperatures: ArrayLike,
    *,
    constants: Constants = MODERN,
) -> Array:
    r"""The heat that each surface loses, in W [1]_.

    .. math:: Q_i = \sigma \sum_j R_{ij} (T_i^4 - T_j^4)

    For a surface whose heat is known and whose temperature is not, such as an insulated wall,
    use :meth:`coursekit.thermal.network.Network.enclose`.

    Parameters
    ----------
    areas, emissivities, view_factors : as in :func:`exchange_areas`.
    temperatures : of each surface, K.

    Examples
    --------
    >>> net_heat([1, 1], [0.8, 0.05], [[0, 1], [1, 0]], [300, 200]).round(1).tolist()
    [18.2, -18.2]
    """
    exchange = exchange_areas(areas, emissivities, view_factors)
    kelvin = check.temperature("temperatures", temperatures)
    if kelvin.shape != exchange.shape[:1]:
        message = _("temperatures needs {count} values, one for each surface")
        raise ValueError(message.format(count=len(exchange)))
    return constants.sigma * (exchange * np.subtract.outer(kelvin**4, kelvin**4)).sum(axis=1)


def two_surface_exchange_area(
    inner_area: ArrayLike,
    inner_emissivity: ArrayLike,
    outer_area: ArrayLike,
    outer_emissivity: ArrayLike,
) -> Values:
    r"""R, in m2, between a convex body and the surface around it, or two close plates [1]_.

    .. math:: 1/R = \frac{1}{\varepsilon_1 A_1} + \frac{1 - \varepsilon_2}{\varepsilon_2 A_2}

    Parameters
    ----------
    inner_area, outer_area : m2.
    inner_emissivity, outer_emissivity : above 0, up to 1.

    Examples
    --------
    >>> round(two_surface_exchange_area(1, 0.05, 1, 0.05), 4)
    0.0256
    """
    inner, outer = (
        check.positive("inner_area", inner_area),
        check.positive("outer_area", outer_area),
    )
    first = check.fraction("inner_emissivity", inner_emissivity, allow_zero=False)
    second = check.fraction("outer_emissivity", outer_emissivity, allow_zero=False)
    message = _("{name} {value} is larger than the surface around it: the two swapped?")
    check.refuse(inner > outer * (1 + 1e-9), "inner_area", inner, message)
    return plain(1 / (1 / (first * inner) + (1 - second) / (second * outer)))


def box(x: float, y: float, z: float) -> tuple[Array, Array]:
    r"""The areas and view factors of an empty box's walls: +x, -x, +y, -y, +z, -z [1]_.

    .. math:: \sum_j F_{ij} = 1, \qquad A_i F_{ij} = A_j F_{ji}

    Parameters
    ----------
    x, y, z : the edges, m.

    Examples
    --------
    >>> areas, view_factors = box(1, 1, 1)
    >>> view_factors[0].round(4).tolist()
    [0.0, 0.1998, 0.2, 0.2, 0.2, 0.2]
    """
    named = {"x": x, "y": y, "z": z}
    edges = np.array(
        [check.single(key, check.positive(key, value)) for key, value in named.items()]
    )
    view = np.zeros((6, 6))
    for i, j in np.ndindex(6, 6):
        a, b = i // 2, j // 2
        if a != b:
            view[i, j] = perpendicular_rectangles(edges[3 - a - b], edges[b], edges[a])
        elif i != j:
            view[i, j] = parallel_rectangles(edges[a - 1], edges[a - 2], edges[a])
    return np.repeat(edges.prod() / edges, 2), view
