"""The paper's starting point, its four cases and the errors that it prints for them [1]_.

Its orbit and its cube are the defaults of ``Flight`` and ``Cube``.

References
----------
.. [1] M. Moghanipour, M. Kiani, S. H. Pourtakdoust and A. Labibian, "Investigation of the
   Conduction Effect on Temperature-based Attitude Estimation", tables 4 to 7.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass

from coursekit import _checks as check
from coursekit._naming import named_mapping
from coursekit.attitude._arguments import settle, switches
from coursekit.attitude.kalman import Tuning
from coursekit.attitude.quaternion import IDENTITY
from coursekit.i18n import N_

__all__ = ["ATTITUDE", "ATTITUDE_ERROR", "CASES", "RATE", "RATE_ERROR", "RUNS", "TUNING", "Case"]

ATTITUDE = IDENTITY
"""The true attitude at t = 0."""

RATE = (math.radians(2),) * 3
"""The true angular velocity at t = 0, rad/s."""

ATTITUDE_ERROR = (0.1921, 0.4119, 0.1921, 0.8698)
"""The turn from the true attitude to the filter's guess."""

RATE_ERROR = (math.radians(5),) * 3
"""What the guess adds to the true angular velocity, rad/s."""

RUNS = 150
"""Of each case."""

TUNING = Tuning(attitude_noise=4e-3, rate_noise=1e-5, hypotheses=1, settled_share=1)
"""The printed tuning, read as variances a second: 1e-3 on a quaternion is 4e-3 rad2 on an angle."""


@dataclass(frozen=True)
class Case:
    """What is true of the cube's walls, and what the filter believes of them.

    Parameters
    ----------
    label : in English; a table translates it.
    conduction : whether heat flows along the walls.
    filter_conduction : whether it does in the filter's model.
    internal_flux : the mean heat from the equipment, W/m2, of which the filter knows nothing.
    internal_noise : its standard deviation over its mean, drawn for each face at each step.
    printed : the paper's sunlit RMSE, in degrees and degrees a second, if it has this case.
    """

    label: str
    conduction: bool = True
    filter_conduction: bool = True
    internal_flux: float = 0.0
    internal_noise: float = 0.2
    printed: tuple[float, float] | None = None

    def __post_init__(self) -> None:
        settle(self, internal_flux=check.non_negative, internal_noise=check.fraction)
        switches(self, "conduction", "filter_conduction")


CASES: Mapping[str, Case] = named_mapping(
    "CASES",
    {
        "insulated": Case(
            N_("No conduction"), conduction=False, filter_conduction=False, printed=(7.9757, 0.3509)
        ),
        "modelled": Case(N_("Conduction, modelled"), printed=(3.0981, 0.2417)),
        "ignored": Case(
            N_("Conduction, ignored"), filter_conduction=False, printed=(98.3237, 5.9931)
        ),
        # The flux is assumed: our copy of the paper has lost the number.
        "internal": Case(N_("With internal heat"), internal_flux=20, printed=(3.8270, 0.5869)),
    },
)
"""The four cases, by name."""
