"""The design slides' 40 cm cube."""

from __future__ import annotations

from collections.abc import Iterator

from coursekit.constants import LECTURE
from coursekit.i18n import gettext as _
from coursekit.ledger._computed import Computed
from coursekit.thermal.lumped import CUBE, extremes


def compute() -> Iterator[Computed]:
    cube = extremes(CUBE, 0.9 * CUBE.projected_area, 1370, 0.33, 235, constants=LECTURE)

    yield Computed("cube.solar", _("Sunlight absorbed"), cube.hot.solar)
    yield Computed("cube.albedo", _("Albedo absorbed"), cube.hot.albedo)
    yield Computed("cube.infrared", _("Earth's infrared absorbed"), cube.hot.infrared)
    remark = _("the slide's 130.6 °C takes 273 for 273.15")
    yield Computed("cube.hot", _("Hot equilibrium"), cube.highest, remark)
    yield Computed("cube.cold", _("Cold equilibrium"), cube.lowest)
