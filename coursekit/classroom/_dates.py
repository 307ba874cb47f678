"""Dates and times as people, Excel and Moodle write them."""

import re
from contextlib import suppress
from datetime import datetime, timedelta
from functools import cache

from coursekit.classroom._files import ClassroomError
from coursekit.classroom._tabular import folded, read_number, trim, unwrapped
from coursekit.i18n import gettext as _
from coursekit.i18n import languages

_END_OF_DAY = timedelta(hours=23, minutes=59)
_BEFORE, _AFTER = timedelta(days=60), timedelta(days=120)
_EXCEL_EPOCH = datetime(1899, 12, 30)
_YEARS = range(2000, 2100)
_HALF = r"(?P<half>[ap]\.? ?m|[πμ]\.? ?μ)\b\.?"
_CLOCKS = (
    r"(?<!\d)(?P<hour>\d\d?):(?P<minute>\d\d)(:(?P<second>\d\d)([.,]\d+)?)?" + f"( ?{_HALF})?",
    r"(?<= )(?P<hour>\d\d?)(\.(?P<minute>\d\d))? ?" + _HALF,
    r"(?<= )(?P<hour>\d\d?)\.(?P<minute>\d\d)$",
)
_FILLERS = {"at", "of", "t", "st", "nd", "rd", "th", "στισ", "ωρα", "η"}


def read_time(text: str, near: datetime | None = None) -> datetime:
    """A local time. A date alone means 23:59, and `near` tells 10/1 from 1/10."""
    cell = unwrapped(trim(text))
    try:
        meanings = sorted(time for time in _meanings(cell, near) if time.year in _YEARS)
    except (ValueError, OverflowError):
        meanings = []
    if not meanings:
        message = _("{text!r} is not a date that can be read: write it as 2027-01-31 23:59")
        raise ClassroomError(message.format(text=cell))
    if len(meanings) == 1:
        return meanings[0]
    likely = [time for time in meanings if _is_near(time, near)]
    if len(likely) == 1:
        return likely[0]
    message = _("{text!r} could be {first} or {second}: write it in one of these two ways")
    first, second = (f"{time:%Y-%m-%d %H:%M}" for time in (likely or meanings)[:2])
    raise ClassroomError(message.format(text=cell, first=first, second=second))


def _is_near(time: datetime, near: datetime | None) -> bool:
    return near is not None and (near - _BEFORE).date() <= time.date() <= (near + _AFTER).date()


def _meanings(cell: str, near: datetime | None) -> set[datetime]:
    if re.fullmatch(r"\d{5}([.,]\d+)?", cell):
        return {_from_serial(read_number(cell) or 0)}
    if re.match(r"\d{4}-?\d\d-?\d\d[T ]\d\d:?\d\d", cell):
        with suppress(ValueError):
            time = datetime.fromisoformat(cell.replace(" UTC", "Z"))
            local = time.astimezone() if time.tzinfo else time
            return {local.replace(tzinfo=None, microsecond=0)}
    date, clock = _take_clock(folded(cell))
    meanings = set()
    for year, month, day in _orders(date, near):
        with suppress(ValueError):
            meanings.add(datetime(year, month, day) + clock)
    if not re.search(r"\d{4}", date) and near:
        # A year that is short or missing may have been misread.
        return {time for time in meanings if abs(time - near) < timedelta(days=366)}
    return meanings


def _from_serial(days: float) -> datetime:
    """Excel counts days, and shows the count when a cell loses its format."""
    if days.is_integer():
        return _EXCEL_EPOCH + timedelta(days=days) + _END_OF_DAY
    return _EXCEL_EPOCH + timedelta(seconds=round(days * 86400))


def _take_clock(text: str) -> tuple[str, timedelta]:
    """The text without its time of day, and that time."""
    match = next(filter(None, (re.search(clock, text) for clock in _CLOCKS)), None)
    if not match:
        return text, _END_OF_DAY
    parts = match.groupdict()
    hour, minute, second = (int(parts.get(name) or 0) for name in ("hour", "minute", "second"))
    if half := parts.get("half"):
        is_morning = half[0] in "aπ"
        if hour > (12 if is_morning else 23):
            raise ValueError(text)
        hour = hour % 12 + (0 if is_morning else 12)
    clock = timedelta(hours=hour, minutes=minute, seconds=second)
    if minute > 59 or second > 59 or clock > timedelta(days=1):
        raise ValueError(text)
    return f"{text[: match.start()]} {text[match.end() :]}", clock


def _orders(date: str, near: datetime | None) -> list[tuple[int, int, int]]:
    """Each year, month and day that the text could mean. Some may not exist."""
    date = re.sub(r"^ *(20\d\d)(\d\d)(\d\d) *$", r"\1-\2-\3", date)
    months, weekdays = _names()
    words = [word for word in re.findall(r"[^\W\d_]+", date) if word not in _FILLERS]
    words = [word for word in words if word not in weekdays]
    digits = re.findall(r"\d+", date)
    numbers = [int(number) for number in digits]
    if len(words) > 1 or any(word not in months for word in words):
        return []
    if words and len(numbers) == 1 and near:  # Excel's 10-Ιαν
        return [(near.year + step, months[words[0]], numbers[0]) for step in (-1, 0, 1)]
    if len(words) + len(numbers) != 3:
        return []
    if len(digits[0]) == 4:
        return [(numbers[0], months[words[0]] if words else numbers[1], numbers[-1])]
    if len(digits[-1]) not in (2, 4):
        return []
    year = numbers[-1] + (2000 if len(digits[-1]) == 2 else 0)
    if words:
        return [(year, months[words[0]], numbers[0])]
    return [(year, numbers[1], numbers[0]), (year, numbers[0], numbers[1])]


@cache
def _names() -> tuple[dict[str, int], set[str]]:
    """The months' numbers by name, and the days of the week, in the course's languages."""
    from babel.dates import get_day_names, get_month_names

    months, weekdays = {"sept": 9}, set()
    for language in languages():
        for width in ("wide", "abbreviated"):
            for context in ("format", "stand-alone"):
                for number, name in get_month_names(width, context, language).items():
                    months[folded(name).rstrip(".")] = number
                for name in get_day_names(width, context, language).values():
                    weekdays.add(folded(name).rstrip("."))
    return months, weekdays
