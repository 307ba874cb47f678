"""The lecture's geostationary orbit, OneWeb and Voyager 1."""

from __future__ import annotations

import math
from collections.abc import Iterator

from coursekit.constants import LECTURE
from coursekit.i18n import gettext as _
from coursekit.ledger._computed import Computed
from coursekit.link import budget, geometry, voyager
from coursekit.link.budget import from_db, to_db
from coursekit.link.voyager import VOYAGER_1
from coursekit.space import orbit

_GEO_ALTITUDE, _ONEWEB_ALTITUDE = 35_785e3, 1200e3  # as on the slides


def compute() -> Iterator[Computed]:
    yield from _orbits()
    yield from _dishes()
    yield from _signal()
    yield from _noise()


def _orbits() -> Iterator[Computed]:
    disc_deg = geometry.earth_disc_deg(_GEO_ALTITUDE, constants=LECTURE)
    share = geometry.coverage_fraction(_GEO_ALTITUDE, constants=LECTURE)
    delay = geometry.delay(2 * _GEO_ALTITUDE, constants=LECTURE)
    speed = orbit.speed(_ONEWEB_ALTITUDE, constants=LECTURE)

    sine = math.sin(math.radians(disc_deg / 2))
    yield Computed("geo.sine", _("R/(R+h) in GEO"), sine)
    yield Computed("geo.angle", _("The Earth's disc from GEO"), disc_deg)
    remark = _("48 % would need an orbit over four times as high")
    yield Computed("geo.coverage", _("Share of the Earth seen from GEO"), 100 * share, remark)
    yield Computed("geo.delay", _("Delay up to GEO and down"), delay * 1e3)
    yield Computed("oneweb.speed", _("Speed in orbit at 1200 km"), speed / 1e3)


def _dishes() -> Iterator[Computed]:
    frequency = VOYAGER_1.frequency
    wavelength = budget.wavelength(frequency, constants=LECTURE)
    yield Computed("voyager.wavelength", _("Wavelength at 8.4 GHz"), wavelength)

    diameter, efficiency = voyager.SPACECRAFT_DIAMETER, voyager.SPACECRAFT_EFFICIENCY
    gain_db = budget.dish_gain_db(diameter, frequency, efficiency, constants=LECTURE)
    remark = _("the slides round the wavelength first")
    yield Computed("voyager.area", _("Area of Voyager's dish"), budget.dish_area(diameter))
    yield Computed("voyager.gain", _("Gain of Voyager's dish"), from_db(gain_db), remark)
    yield Computed("voyager.gain_db", _("Gain of Voyager's dish"), gain_db)

    diameter, efficiency = voyager.GROUND_DIAMETER, voyager.GROUND_EFFICIENCY
    gain_db = budget.dish_gain_db(diameter, frequency, efficiency, constants=LECTURE)
    yield Computed("dsn.area", _("Area of the ground dish"), budget.dish_area(diameter))
    yield Computed("dsn.gain", _("Gain of the ground dish"), from_db(gain_db))
    yield Computed("dsn.gain_db", _("Gain of the ground dish"), gain_db)


def _signal() -> Iterator[Computed]:
    result = budget.evaluate(VOYAGER_1, constants=LECTURE)
    loss_db = result.free_space_loss_db
    net = result.received_power / VOYAGER_1.transmit_power

    yield Computed("voyager.path_loss", _("Free-space loss"), from_db(loss_db))
    yield Computed("voyager.path_loss_db", _("Free-space loss"), loss_db)
    yield Computed("voyager.net_db", _("Gains less loss"), to_db(net))
    remark = _("the figure is right, but it is a ratio and is printed with W")
    yield Computed("voyager.net_ratio", _("Gains less loss"), net, remark)
    yield Computed("voyager.received", _("Received power"), result.received_power)


def _noise() -> Iterator[Computed]:
    station = (VOYAGER_1.noise_temperature, VOYAGER_1.bit_rate)
    noise = budget.noise_power(*station, constants=LECTURE)
    ratio_db = budget.ebn0_db(voyager.LATER_RECEIVED_POWER, *station, constants=LECTURE)

    yield Computed("voyager.noise", _("Noise power"), noise)
    remark = _("from 40e-20 W; this ratio is Eb/N0")
    yield Computed("voyager.snr", _("Signal over noise"), from_db(ratio_db), remark)
    yield Computed("voyager.snr_db", _("Signal over noise"), ratio_db)
