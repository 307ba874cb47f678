"""The lecture's temperature of the Earth."""

from __future__ import annotations

from collections.abc import Iterator

from coursekit.constants import LECTURE, ZERO_CELSIUS
from coursekit.i18n import gettext as _
from coursekit.ledger._computed import Computed
from coursekit.radiation.stefan_boltzmann import emissive_power
from coursekit.space.planets import effective_temperature

_CARRIED_FORWARD = 255.0  # K: the slides go on from their own rounded result


def compute() -> Iterator[Computed]:
    kelvin = effective_temperature(LECTURE.solar_flux, LECTURE.earth_albedo, constants=LECTURE)
    flux = emissive_power(_CARRIED_FORWARD, constants=LECTURE)

    name, remark = _("Earth's effective temperature"), _("the slides go on with 255 K")
    yield Computed("earth.temperature", name, kelvin, remark)
    remark = _("from 255 K; one digit is wrong")
    yield Computed("earth.celsius", name, _CARRIED_FORWARD - ZERO_CELSIUS, remark)
    yield Computed("earth.flux", _("Flux that the Earth emits"), flux, _("from 255 K"))
