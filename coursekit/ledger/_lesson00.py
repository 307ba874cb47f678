"""The lecture's exosphere."""

from __future__ import annotations

from collections.abc import Iterator

from coursekit.constants import ZERO_CELSIUS
from coursekit.i18n import gettext as _
from coursekit.ledger._computed import Computed
from coursekit.space.gas import EXOSPHERE_TEMPERATURE


def compute() -> Iterator[Computed]:
    celsius = EXOSPHERE_TEMPERATURE - ZERO_CELSIUS
    yield Computed("exosphere.celsius", _("Temperature of the exosphere"), celsius)
