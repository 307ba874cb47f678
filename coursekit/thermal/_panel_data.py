"""The panel paper's orbit, cases and limits, and the materials that we chose for it."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import ArrayLike

from coursekit import _checks as check
from coursekit._checks import Values, plain
from coursekit._naming import give_name
from coursekit.constants import ZERO_CELSIUS
from coursekit.i18n import N_
from coursekit.i18n import gettext as _
from coursekit.tables import _quantity, _Result
from coursekit.thermal import sizing
from coursekit.thermal.limits import Limits

ALTITUDE = 1000e3
"""Of the paper's circular orbit, m."""

NAMES = ("+x", "-x", "+y", "-y")
"""The panels: leading, trailing, on the Sun's side when beta is positive, and opposite it."""

HOT = replace(sizing.HOT, solar_flux=1423, albedo=0.4, planet_ir=286)
"""The paper's hot environment, with the old blanket of the design slides."""
give_name("panels.HOT", HOT)

COLD = replace(sizing.COLD, solar_flux=1321, albedo=0.2, planet_ir=206)
"""The paper's cold environment, with the new blanket of the design slides."""

CELL_LIMITS = Limits(N_("Solar cells"), ZERO_CELSIUS - 60, ZERO_CELSIUS + 100)
"""The paper's limits for the cells, its safety margin included."""

_RATED_AT = ZERO_CELSIUS + 28


@dataclass(frozen=True, kw_only=True)
class Panel(_Result):
    """A sandwich with cells on the front and paint on the back.

    The paper gives only the `loss`. The other defaults are ours, for silicon cells under glass on
    20 mm of aluminium honeycomb, with carbon-fibre skins and a white back.

    Parameters
    ----------
    front_absorptivity, front_emissivity, back_absorptivity, back_emissivity : up to 1.
    front_capacity, back_capacity : J/K for each m2.
    conductance : from front to back, W/K for each m2.
    efficiency : electric power over the sunlight on the whole front, at 28 °C; 0 if none is drawn.
    loss : the share of that efficiency that is lost for each kelvin more.

    Examples
    --------
    >>> Panel(back_absorptivity=0.95).back_emissivity
    0.9
    """

    front_absorptivity: float = field(
        default=0.75, metadata=_quantity(N_("Cells: absorptivity"), "", ".2f")
    )
    front_emissivity: float = field(
        default=0.82, metadata=_quantity(N_("Cells: emissivity"), "", ".2f")
    )
    back_absorptivity: float = field(
        default=0.2, metadata=_quantity(N_("Back: absorptivity"), "", ".2f")
    )
    back_emissivity: float = field(
        default=0.9, metadata=_quantity(N_("Back: emissivity"), "", ".2f")
    )
    front_capacity: float = field(
        default=1600.0, metadata=_quantity(N_("Front: heat capacity"), "J/(m² K)")
    )
    back_capacity: float = field(
        default=1000.0, metadata=_quantity(N_("Back: heat capacity"), "J/(m² K)")
    )
    conductance: float = field(
        default=60.0, metadata=_quantity(N_("Conductance of the core"), "W/(m² K)")
    )
    efficiency: float = field(default=0.14, metadata=_quantity(N_("Efficiency at 28 °C")))
    loss: float = field(default=0.005, metadata=_quantity(N_("Relative loss of efficiency"), "1/K"))

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            if name.endswith(("capacity", "conductance")):
                checked = check.positive(name, value)
            else:
                checked = check.fraction(name, value, allow_zero="emissivity" not in name)
            object.__setattr__(self, name, check.single(name, checked))
        message = _("{name} {value} is above 2 % a kelvin: write 0.5 % as 0.005")
        check.refuse(self.loss > 0.02, "loss", self.loss, message)
        message = _("{name} {value} is above front_absorptivity: cells use only light they absorb")
        check.refuse(
            self.efficiency > self.front_absorptivity, "efficiency", self.efficiency, message
        )


PANEL = Panel()
"""The panel of lesson 12."""
give_name("PANEL", PANEL)


def efficiency(temperature: ArrayLike, panel: Panel = PANEL) -> Values:
    r"""The share of the sunlight on a panel that becomes electric power [1]_.

    .. math:: \eta = \eta_0 \, [1 - k \, (T - 301.15\ \text{K})]

    The line is cut off at 0, and at the share of the light that the cells absorb.

    Parameters
    ----------
    temperature : of the cells, K.
    panel : gives :math:`\eta_0` and the loss k.

    Examples
    --------
    >>> round(efficiency(301.15), 3), round(efficiency(351.15), 3)
    (0.14, 0.105)
    """
    warmer = check.temperature("temperature", temperature) - _RATED_AT
    line = panel.efficiency * (1 - panel.loss * warmer)
    return plain(np.clip(line, 0, panel.front_absorptivity))
