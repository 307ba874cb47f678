"""The environment chapter's Sun, Earth and geostationary eclipses."""

from __future__ import annotations

from collections.abc import Iterator

from scipy.constants import convert_temperature, day, minute

from coursekit.i18n import gettext as _
from coursekit.ledger._computed import Computed
from coursekit.radiation.stefan_boltzmann import emissive_power
from coursekit.space import orbit, sun

_SOLAR_CONSTANT = 1358.0  # the chapter's, W/m2


def compute() -> Iterator[Computed]:
    largest, smallest = sun.perihelion_flux(_SOLAR_CONSTANT), sun.aphelion_flux(_SOLAR_CONSTANT)
    remark = _("in January, at perihelion; the text has the two names swapped")
    yield Computed("flux.perihelion", _("Largest solar flux"), largest, remark)
    yield Computed("flux.aphelion", _("Smallest solar flux"), smallest)

    infrared = emissive_power(convert_temperature(0, "Fahrenheit", "Kelvin"))
    remark = _("inside the printed range of ±7 W/m²")
    yield Computed("earth.infrared_0f", _("Infrared of an Earth at 0 °F"), infrared, remark)

    altitude = orbit.GEOSTATIONARY_ALTITUDE
    minutes = orbit.eclipse_fraction(altitude, 0, shadow="penumbra") * day / minute
    remark = _("with the penumbra, as a share of 24 hours")
    yield Computed("geo.eclipse", _("Longest geostationary eclipse"), minutes, remark)
    days = orbit.eclipse_season(altitude) / day
    remark = _("three weeks on each side of an equinox")
    yield Computed("geo.eclipse_season", _("Geostationary eclipse season"), days, remark)

    celsius = convert_temperature(9500, "Fahrenheit", "Celsius")
    yield Computed("sun.celsius", _("The Sun's 9500 °F in Celsius"), celsius)
