"""The environment chapter's thin air, purge gas, charged particles and planets."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from scipy.constants import convert_temperature, nautical_mile

from coursekit.constants import MODERN
from coursekit.i18n import gettext as _
from coursekit.ledger._computed import Computed
from coursekit.space import particles
from coursekit.space.planets import PLANETS, solar_flux_at

_CHAPTER = replace(MODERN, solar_flux=1358.0)


def compute() -> Iterator[Computed]:
    quantity = _("Altitude below which the air counts")
    yield Computed("fmh.ceiling", quantity, 100 * nautical_mile / 1e3, _("100 nautical miles"))

    celsius = convert_temperature(90, "Fahrenheit", "Celsius")
    yield Computed("fairing.air", _("The Shuttle's warmest purge gas"), celsius, _("from 90 °F"))

    load = particles.heating_from_rise(0, 27.3)
    kelvin = particles.warmed_temperature(particles.DESIGN_TEMPERATURE, load)
    remark = _("from the load that alone gives 27.3 K")
    yield Computed("particles.geo", _("A 70 K radiator in geostationary orbit"), kelvin, remark)

    venus = solar_flux_at(PLANETS["venus"].distance, constants=_CHAPTER)
    yield Computed("flux.venus", _("Solar flux at Venus"), venus)
    saturn = solar_flux_at(PLANETS["saturn"].distance, constants=_CHAPTER)
    yield Computed("flux.saturn", _("Solar flux at Saturn"), saturn, _("ten times too small"))
