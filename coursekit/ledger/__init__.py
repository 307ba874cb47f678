"""The sources' printed numbers beside the computed ones.

``printed.csv`` holds the data: what the source prints, a value recomputed independently of this
package, and a verdict. The computed value comes from the physics modules, by way of the
``compute()`` in each lesson's module here.

>>> row = entry("sputnik.temperature")
>>> row.printed, round(row.computed), row.verdict
('411', 411, 'reproduced')
"""

from __future__ import annotations

import csv
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path

from coursekit.i18n import N_
from coursekit.i18n import gettext as _
from coursekit.tables import Table

__all__ = ["Entry", "entries", "entry", "table"]

_RELATIVE_TOLERANCE = 0.005
_DECIBEL_TOLERANCE = 0.06
_VERDICTS = {
    "reproduced": N_("reproduced"),
    "approximate": N_("approximate"),
    "misprint": N_("misprint"),
}
_TYPESET = {"degC": "°C", "deg": "°", "um": "µm", "m2": "m²", "K4": "K⁴"}


@dataclass(frozen=True)
class Entry:
    """One worked number of a source.

    Attributes
    ----------
    id, lesson, source : which number it is, and where it stands.
    quantity, remark : in the language in use.
    printed : as the source gives it. It is text, since it may be a range.
    computed : by the physics modules, from the inputs that `recorded` was worked from.
    recorded : recomputed independently of this package.
    unit : of all three; "1" for a pure number.
    verdict : "reproduced", "approximate" or "misprint": a judgement on the printed value.
    """

    id: str
    lesson: str
    source: str
    quantity: str
    printed: str
    computed: float
    recorded: float
    unit: str
    verdict: str
    remark: str

    @property
    def moved(self) -> bool:
        """Whether the computed value is more than 0.5 % (0.06 dB) from the recorded one."""
        allowed = _DECIBEL_TOLERANCE if self.unit == "dB" else _RELATIVE_TOLERANCE * self.recorded
        return not abs(self.computed - self.recorded) <= abs(allowed)


def entries(lesson: str | int | None = None) -> list[Entry]:
    """Compute the ledger, or the part of it that belongs to one lesson, such as ``"06"``."""
    records = _records()
    lessons = sorted({record["lesson"] for record in records})
    if lesson is not None:
        number = str(lesson).zfill(2)[:2]
        if number not in lessons:
            message = _("lesson {value!r} has no numbers in the ledger; these have: {choices}")
            raise ValueError(message.format(value=lesson, choices=", ".join(lessons)))
        lessons = [number]
    computed = {
        row.id: row
        for number in lessons
        for row in import_module(f"{__name__}._lesson{number}").compute()
    }
    return [
        Entry(
            id=record["id"],
            lesson=record["lesson"],
            source=record["source"],
            quantity=computed[record["id"]].quantity,
            printed=record["printed"],
            computed=float(computed[record["id"]].value),
            recorded=float(record["recomputed"]),
            unit=record["unit"],
            verdict=record["verdict"],
            remark=computed[record["id"]].remark,
        )
        for record in records
        if record["lesson"] in lessons
    ]


def entry(id: str) -> Entry:
    """Compute one number of the ledger."""
    for record in _records():
        if record["id"] == id:
            return next(row for row in entries(record["lesson"]) if row.id == id)
    message = _("the ledger has no id {value!r}; `coursekit verify` lists them")
    raise ValueError(message.format(value=id))


def table(lesson: str | int | None = None) -> Table:
    """The ledger, or one lesson's part, as a table: printed, computed, verdict."""
    return _tabulate(entries(lesson))


def _tabulate(rows: list[Entry]) -> Table:
    return Table(
        [_("Quantity"), _("Printed"), _("Computed"), _("Unit"), _("Verdict"), _("Remark")],
        [
            (
                row.quantity,
                row.printed.replace(" to ", " … "),
                row.computed,
                _typeset(row.unit),
                _(_VERDICTS[row.verdict]),
                row.remark,
            )
            for row in rows
        ],
        ["", "", ".5g", "", "", ""],
    )


def _typeset(unit: str) -> str:
    for ascii_form, symbol in _TYPESET.items():
        unit = unit.replace(ascii_form, symbol)
    return {"1": "", "day": _("days")}.get(unit, unit)


def _records() -> list[dict[str, str]]:
    with (Path(__file__).parent / "printed.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))
