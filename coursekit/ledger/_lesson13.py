"""The attitude paper's first guess, and the gain that its abstract claims."""

from __future__ import annotations

from collections.abc import Iterator

from coursekit.attitude import paper, quaternion
from coursekit.i18n import gettext as _
from coursekit.ledger._computed import Computed


def compute() -> Iterator[Computed]:
    printed = {name: case.printed[0] for name, case in paper.CASES.items() if case.printed}
    gain = printed["insulated"] - printed["modelled"]
    remark = _("the abstract against the paper's own table 5; our study finds no gain")
    yield Computed("attitude.gain", _("Accuracy gained from conduction"), gain, remark)
    error = quaternion.angle_between_deg(quaternion.IDENTITY, paper.ATTITUDE_ERROR)
    yield Computed("attitude.initial_error", _("Error of the first guess"), error)
