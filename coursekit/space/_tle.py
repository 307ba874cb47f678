"""Two-line element sets: checking them, and following them with SGP4."""

from __future__ import annotations

from typing import Any

import numpy as np

from coursekit import _checks as check
from coursekit._checks import Array
from coursekit._optional import require
from coursekit.i18n import gettext as _
from coursekit.space._time import J2000_JULIAN_DATE, from_days

# Both sets are among the verification cases published with SGP4 (AIAA 2006-6753).
CBERS_2_TLE = (
    "1 28057U 03049A   06177.78615833  .00000060  00000-0  35940-4 0  1836",
    "2 28057  98.4283 247.6961 0000884  88.1964 271.9322 14.35478080140550",
)
"""CBERS 2, an Earth observer in a Sun-synchronous orbit near 775 km, on 26 June 2006."""

MOLNIYA_TLE = (
    "1 08195U 75081A   06176.33215444  .00000099  00000-0  11873-3 0   813",
    "2 08195  64.1586 279.0717 6877146 264.7651  20.2257  2.00491383225656",
)
"""Molniya 2-14, a communications satellite in a 12-hour ellipse, on 25 June 2006."""

_LINE_LENGTH = 69
# Long enough to plot a year of beta from one set.
_TRUSTED_DAYS = 400


def checked(line1: object, line2: object) -> tuple[str, str]:
    """The two lines without the space round them, if they make a sound set."""
    first, second = _checked_line(1, line1), _checked_line(2, line2)
    if first[2:7] != second[2:7]:
        message = _("line1 is of satellite {first} and line2 of {second}: take both from one set")
        raise ValueError(message.format(first=first[2:7], second=second[2:7]))
    try:
        # The fast reader makes numbers of anything; this one looks at the columns.
        require("sgp4.io").twoline2rv(first, second, require("sgp4.earth_gravity").wgs72)
    except (ValueError, TypeError, ArithmeticError):
        message = _("line1 or line2 has a field that is out of place or no number: copy them again")
        raise ValueError(message) from None
    if satellite(first, second).error:
        raise ValueError(_("line2 describes no orbit above the ground: copy it again"))
    return first, second


def satellite(line1: str, line2: str) -> Any:
    """SGP4's record of a set."""
    return require("sgp4.api").Satrec.twoline2rv(line1, line2)


def epoch_days(record: Any) -> float:
    """The set's epoch in days since J2000."""
    return record.jdsatepoch - J2000_JULIAN_DATE + record.jdsatepochF


def warn_if_stale(name: str, days_from_epoch: Array) -> None:
    age = np.abs(days_from_epoch)
    message = _("{name} is {value} days from the two-line elements' epoch: use dates near .epoch")
    check.doubt(age > _TRUSTED_DAYS, name, age.round(), message)


def state(lines: tuple[str, str], days: Array) -> tuple[Array, Array]:
    """Position in m and velocity in m/s, at days since J2000."""
    flat = np.ravel(days)
    errors, position, velocity = satellite(*lines).sgp4_array(
        np.full_like(flat, J2000_JULIAN_DATE), flat
    )
    if errors.any():
        message = _("SGP4 finds no orbit on {date:%Y-%m-%d}: had the satellite re-entered by then?")
        raise ValueError(message.format(date=from_days(flat[errors != 0][0])))
    shape = (*np.shape(days), 3)
    return 1e3 * position.reshape(shape), 1e3 * velocity.reshape(shape)


def _checked_line(number: int, given: object) -> str:
    name = f"line{number}"
    line = given.strip() if isinstance(given, str) else ""
    if not line.startswith(f"{number} "):
        message = _(
            "{name} {value!r} does not begin with '{number} ': "
            "are the lines swapped, or is this the satellite's name?"
        )
        raise ValueError(message.format(name=name, value=given, number=number))
    if not line.isascii():
        message = _("{name} has a character that is not ASCII: copy it again as plain text")
        raise ValueError(message.format(name=name))
    if len(line) != _LINE_LENGTH:
        message = _("{name} has {count} characters, not 69: copy it whole, with all its spaces")
        raise ValueError(message.format(name=name, count=len(line)))
    checksum = require("sgp4.io").compute_checksum(line)
    if line[-1] != str(checksum):
        message = _("{name} ends in {value}, but its checksum is {checksum}: a mistyped digit?")
        raise ValueError(message.format(name=name, value=line[-1], checksum=checksum))
    return line
