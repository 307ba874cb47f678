"""The panel paper's orbit and its best angle."""

from __future__ import annotations

from collections.abc import Iterator

from coursekit.i18n import gettext as _
from coursekit.ledger._computed import Computed
from coursekit.space import orbit
from coursekit.thermal.panels import ALTITUDE, best_opening_deg


def compute() -> Iterator[Computed]:
    critical = orbit.critical_beta_deg(ALTITUDE)
    yield Computed("panels.no_eclipse_beta", _("Beta above which there is no eclipse"), critical)
    inclination = orbit.sun_synchronous_inclination_deg(ALTITUDE)
    yield Computed("panels.inclination", _("Sun-synchronous inclination"), inclination)
    best = best_opening_deg(ALTITUDE, opening_deg=range(0, 91, 15))
    remark = _("best worst case in steps of 15°; 28° in steps of 1°")
    yield Computed("panels.best_angle", _("Best opening"), best, remark)
