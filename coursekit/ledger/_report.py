"""The ledger as ``coursekit verify`` prints it."""

from __future__ import annotations

from coursekit.i18n import gettext as _
from coursekit.ledger import _VERDICTS, Entry, _typeset
from coursekit.tables import Table


def records(rows: list[Entry]) -> list[dict[str, object]]:
    return [
        {
            "id": row.id,
            "printed": row.printed if " to " in row.printed else float(row.printed),
            "computed": row.computed,
            "unit": row.unit,
            "verdict": row.verdict,
        }
        for row in rows
    ]


def text(rows: list[Entry]) -> str:
    header = [_("Lesson"), "id", _("Printed"), _("Computed"), _("Unit"), _("Verdict")]
    lines = [
        (
            row.lesson,
            row.id,
            row.printed,
            row.computed,
            _typeset(row.unit),
            _(_VERDICTS[row.verdict]),
        )
        for row in rows
    ]
    summary = _("{count} of {total} computed values agree with the recorded ones.")
    agreed = summary.format(count=sum(not row.moved for row in rows), total=len(rows))
    return f"{Table(header, lines, ['', '', '', '.5g', '', ''])}\n\n{agreed}"


def movement(row: Entry) -> str:
    message = _("{id} has moved: computed {computed:.6g}, recorded {recorded:.6g}")
    return message.format(id=row.id, computed=row.computed, recorded=row.recorded)
