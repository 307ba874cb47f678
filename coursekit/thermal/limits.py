"""The temperatures between which a satellite's parts work.

These are typical values; a real part has its own, on its data sheet. `LIMITS` holds the
lecture's [1]_. It prints the upper limits of bearings and solar cells as -65 and -60 °C. Neither
lies above its lower limit, so both are read here with a plus sign. `OPERATING` and `SURVIVAL`
hold the two ranges of the design slides [2]_.

>>> LIMITS["battery"].lowest, LIMITS["battery"].highest
(273.15, 293.15)
>>> [key for key, limits in LIMITS.items() if 320 not in limits]
['battery', 'hydrazine']
>>> 268 in OPERATING["battery"], 268 in SURVIVAL["battery"]
(False, True)

References
----------
.. [1] V. Lappas, M802 Fundamentals of Satellite Systems & Subsystems, lecture 11, 2023.
.. [2] "Thermal design", lecture slides in Persian: the table of typical temperature ranges.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from types import MappingProxyType

from coursekit import _checks as check
from coursekit.constants import ZERO_CELSIUS
from coursekit.i18n import N_
from coursekit.i18n import gettext as _
from coursekit.tables import _quantity, _Result

__all__ = ["LIMITS", "OPERATING", "SURVIVAL", "Limits"]

_ROUNDING = 1e-9  # K: in floating point, 273.15 - 55 falls just short of 218.15


@dataclass(frozen=True)
class Limits(_Result):
    """A part's range of temperature, in kelvin, with both ends included."""

    _name: str
    lowest: float = field(metadata=_quantity(N_("Lower limit"), "K", ".2f"))
    highest: float = field(metadata=_quantity(N_("Upper limit"), "K", ".2f"))

    @property
    def name(self) -> str:
        """What the part is called, in the language in use."""
        return _(self._name)

    def __contains__(self, temperature: float) -> bool:
        kelvin = check.single("temperature", check.temperature("temperature", temperature))
        return self.lowest - _ROUNDING <= kelvin <= self.highest + _ROUNDING


def _from_celsius(name: str, lowest: float, highest: float) -> Limits:
    return Limits(name, lowest + ZERO_CELSIUS, highest + ZERO_CELSIUS)


LIMITS: Mapping[str, Limits] = MappingProxyType(
    {
        "electronics": _from_celsius(N_("Ordinary electronics"), 0, 70),
        "military_electronics": _from_celsius(N_("Military-grade electronics"), -55, 125),
        "battery": _from_celsius(N_("Battery (NiCd)"), 0, 20),
        "hydrazine": _from_celsius(N_("Fuel (hydrazine)"), 9, 40),
        "bearings": _from_celsius(N_("Bearings"), -45, 65),
        "solar_cells": _from_celsius(N_("Solar cells"), -60, 60),
    }
)
"""The limits of each kind of part."""

# The name, then the operating and the survival range in °C.
_DESIGN_RANGES = {
    "battery": (N_("Batteries"), (0, 15), (-10, 25)),
    "reaction_wheels": (N_("Reaction wheels"), (-10, 40), (-20, 50)),
    "gyroscopes": (N_("Gyroscopes"), (0, 40), (-10, 50)),
    "star_trackers": (N_("Star trackers"), (0, 30), (-10, 40)),
    "computer": (N_("Computer's baseplate"), (-20, 60), (-40, 75)),
    "hydrazine": (N_("Hydrazine tanks and lines"), (15, 40), (5, 50)),
    "antenna_gimbals": (N_("Antenna gimbals"), (-40, 80), (-50, 90)),
    "solar_panels": (N_("Solar panels"), (-150, 110), (-200, 130)),
}

OPERATING: Mapping[str, Limits] = MappingProxyType(
    {key: _from_celsius(row[0], *row[1]) for key, row in _DESIGN_RANGES.items()}
)
"""The range in which each kind of part works as specified."""

SURVIVAL: Mapping[str, Limits] = MappingProxyType(
    {key: _from_celsius(row[0], *row[2]) for key, row in _DESIGN_RANGES.items()}
)
"""The range outside which each kind of part is damaged, even when switched off."""
