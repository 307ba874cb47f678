"""The lecture's view factor from a sphere to the Earth."""

from __future__ import annotations

from collections.abc import Iterator
from math import sqrt

from coursekit.constants import LECTURE
from coursekit.i18n import gettext as _
from coursekit.ledger._computed import Computed
from coursekit.radiation.view_factors import plate_to_planet, sphere_to_planet
from coursekit.thermal.sputnik import ALTITUDE


def compute() -> Iterator[Computed]:
    # A plate that faces the planet has the view factor n².
    ratio = sqrt(plate_to_planet(ALTITUDE, 0, constants=LECTURE))
    view_factor = sphere_to_planet(ALTITUDE, constants=LECTURE)

    yield Computed("view.radius_ratio", _("Ratio n = R/(R + h)"), ratio)
    yield Computed("view.sphere_to_earth", _("View factor, sphere to Earth"), view_factor)
