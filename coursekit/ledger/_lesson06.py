"""The lecture's Sputnik 1."""

from __future__ import annotations

from collections.abc import Iterator

from coursekit.constants import LECTURE, ZERO_CELSIUS
from coursekit.i18n import gettext as _
from coursekit.ledger._computed import Computed
from coursekit.radiation.stefan_boltzmann import emissive_power
from coursekit.thermal.sputnik import SPUTNIK, lecture_balance


def compute() -> Iterator[Computed]:
    balance = lecture_balance(constants=LECTURE)
    kelvin = balance.temperature
    heat_out = SPUTNIK.area * emissive_power(kelvin, SPUTNIK.emissivity, constants=LECTURE)
    arriving = balance.infrared / (SPUTNIK.emissivity * SPUTNIK.area)

    yield Computed("sputnik.earth_flux", _("Earth's infrared on each m² of the sphere"), arriving)
    yield Computed("sputnik.solar", _("Sunlight absorbed"), balance.solar)
    yield Computed("sputnik.infrared", _("Earth's infrared absorbed"), balance.infrared)
    yield Computed("sputnik.total", _("Total heat in"), balance.total)
    remark = _("the line repeats the infrared term; the slide goes on with the right value")
    yield Computed("sputnik.out", _("Heat radiated at equilibrium"), heat_out, remark)
    yield Computed("sputnik.coefficient", _("Coefficient εAσ"), heat_out / kelvin**4)
    yield Computed("sputnik.temperature", _("Hot equilibrium"), kelvin)
    yield Computed("sputnik.celsius", _("Hot equilibrium"), kelvin - ZERO_CELSIUS)
