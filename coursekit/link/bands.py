"""The frequency bands of space links, by their letters.

The edges are those of the IEEE [2]_. The lecture [1]_ has the same ones, without VHF and K.

>>> BANDS["X"].lowest, BANDS["X"].highest
(8000000000.0, 12000000000.0)
>>> [name for name, band in BANDS.items() if 437e6 in band]
['UHF']

References
----------
.. [1] V. Lappas, M802 Fundamentals of Satellite Systems & Subsystems, lecture 11, 2023.
.. [2] IEEE Std 521, Standard Letter Designations for Radar-Frequency Bands.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from types import MappingProxyType

from coursekit.i18n import N_
from coursekit.i18n import gettext as _
from coursekit.link import _radio_checks as radio
from coursekit.tables import _quantity, _Result

__all__ = ["BANDS", "Band"]


@dataclass(frozen=True)
class Band(_Result):
    """A band from its lowest frequency up to, but without, its highest, in Hz."""

    name: str = field(metadata=_quantity(N_("Frequency band")))
    lowest: float = field(metadata=_quantity(N_("Lowest frequency"), "Hz"))
    highest: float = field(metadata=_quantity(N_("Highest frequency"), "Hz"))
    _uses: str = field(repr=False)

    @property
    def uses(self) -> str:
        """What spacecraft typically use the band for, in the language in use."""
        return _(self._uses)

    def __contains__(self, frequency: float) -> bool:
        return bool(self.lowest <= radio.frequency("frequency", frequency) < self.highest)


BANDS: Mapping[str, Band] = MappingProxyType(
    {
        band.name: band
        for band in (
            Band("VHF", 30e6, 300e6, N_("amateur satellites, tracking of ships")),
            Band("UHF", 300e6, 1e9, N_("CubeSats, relays from Mars rovers")),
            Band("L", 1e9, 2e9, N_("navigation, satellite telephones")),
            Band("S", 2e9, 4e9, N_("telemetry and commands, mobile services")),
            Band("C", 4e9, 8e9, N_("television and telephony, even in heavy rain")),
            Band("X", 8e9, 12e9, N_("deep space, Earth observation data")),
            Band("Ku", 12e9, 18e9, N_("television to homes, broadband")),
            Band("K", 18e9, 27e9, N_("broadband downlinks, links between satellites")),
            Band("Ka", 27e9, 40e9, N_("broadband uplinks, fast links from deep space")),
        )
    }
)
"""The bands by name, in order of frequency."""
