"""The lecture's Stefan-Boltzmann law: a body in a room, and the Sun's temperature."""

from __future__ import annotations

from collections.abc import Iterator

from coursekit.constants import LECTURE, MODERN, ZERO_CELSIUS
from coursekit.i18n import gettext as _
from coursekit.ledger._computed import Computed
from coursekit.radiation import stefan_boltzmann

_SKIN, _ROOM = 300.0, ZERO_CELSIUS + 20


def compute() -> Iterator[Computed]:
    # The slides quote sigma; their rounded c and k would put it 0.3 % too low.
    sigma = stefan_boltzmann.sigma_from_planck(constants=MODERN)
    emitted = stefan_boltzmann.emissive_power(_SKIN, constants=LECTURE)
    net = stefan_boltzmann.net_exchange(_SKIN, _ROOM, constants=LECTURE)
    sun = stefan_boltzmann.star_temperature(
        LECTURE.solar_flux, LECTURE.sun_radius, LECTURE.astronomical_unit, constants=LECTURE
    )

    yield Computed("stefan.sigma", _("Stefan-Boltzmann constant"), sigma)
    yield Computed("stefan.body_flux", _("Emitted by a body at 300 K"), emitted)
    remark = _("printed as 0.1 to 0.2 mW/m²")
    yield Computed("stefan.body_net", _("Net loss to a room at 20 °C"), net, remark)
    remark = _("two digits are swapped")
    yield Computed("sun.distance", _("Astronomical unit"), MODERN.astronomical_unit, remark)
    remark = _("the slide rounds to two figures")
    yield Computed("sun.temperature", _("Sun's effective temperature"), sun, remark)
