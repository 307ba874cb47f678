"""Aware datetimes to and from days since J2000, in which the Sun and the orbits are reckoned."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from datetime import UTC, datetime, timedelta
from typing import TypeAlias

import numpy as np

from coursekit._checks import Array
from coursekit.i18n import gettext as _

When: TypeAlias = datetime | Iterable[datetime]

DAY = 86_400.0
YEAR = 365.2421897 * DAY  # from equinox to equinox
J2000 = datetime(2000, 1, 1, 12, tzinfo=UTC)
J2000_JULIAN_DATE = 2_451_545.0


def aware(name: str, moment: object) -> datetime:
    """One datetime that has a time zone, in UTC."""
    if not isinstance(moment, datetime):
        message = _("{name} {value!r} is not a datetime: write datetime(2026, 3, 20, tzinfo=UTC)")
        raise ValueError(message.format(name=name, value=moment))
    if moment.utcoffset() is None:
        message = _(
            "{name} {value} has no time zone: add tzinfo=UTC, after `from datetime import UTC`"
        )
        raise ValueError(message.format(name=name, value=moment))
    return moment.astimezone(UTC)


def reusable(when: When) -> When:
    """The same dates in a form that can be read twice, as a generator cannot."""
    return list(when) if isinstance(when, Iterator) else when


def to_days(name: str, when: When) -> Array:
    """Days since J2000, in the shape of `when`."""
    moments = np.asarray(reusable(when), dtype=object)
    seconds = [(aware(name, moment) - J2000).total_seconds() for moment in moments.flat]
    return np.reshape(seconds, moments.shape) / DAY


def from_days(days: float) -> datetime:
    """The moment in UTC, to the millisecond."""
    return J2000 + timedelta(milliseconds=round(days * DAY * 1e3))
