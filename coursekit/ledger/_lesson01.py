"""The lecture's use of Wien's law."""

from __future__ import annotations

from collections.abc import Iterator

from coursekit.i18n import gettext as _
from coursekit.ledger._computed import Computed
from coursekit.radiation.blackbody import peak_wavelength, wien_from_planck


def compute() -> Iterator[Computed]:
    remark = _("from the maximum of Planck's law")
    yield Computed("wien.constant", _("Wien's constant"), wien_from_planck() * 1e6, remark)
    # The slide's 9.7 follows from the exact constant; its own rounded one gives 9.6.
    remark = _("with the exact constant; the figure is right, but the unit is printed as nm")
    yield Computed("wien.body_peak", _("Peak of skin at 300 K"), peak_wavelength(300) * 1e6, remark)
