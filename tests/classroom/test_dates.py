from datetime import UTC, datetime

import pytest

from coursekit.classroom._dates import read_time
from coursekit.classroom._files import ClassroomError

NEAR = datetime(2027, 1, 8, 23, 59)
END_OF_DAY = [
    "2027-01-10",
    "2027-01-10T23:59",
    "2027/1/10 23:59:00",
    "10/1/2027 23:59",
    "1/10/27 11:59 PM",
    "10.01.2027",
    "10.01.2027 23.59",
    "10/1/2027 11:59:00 μμ",
    "10/1/27 11:59 μ.μ.",
    "10-Ιαν-27",
    "10-Jan",
    "January 10th, 2027",
    "46397",
    "46397,9993055556",
]
MORNING = [
    "Monday, 11 January 2027, 9:15 AM",
    "Monday, January 11, 2027, 9:15\u202fAM",
    "Δευτέρα, 11 Ιανουαρίου 2027, 9:15 πμ",
    "Δευτέρα, 11 Ιανουάριος 2027, 09:15",
]


@pytest.mark.parametrize("text", END_OF_DAY)
def test_each_form_gives_the_same_deadline(text):
    assert read_time(text, NEAR) == datetime(2027, 1, 10, 23, 59)


@pytest.mark.parametrize("text", MORNING)
def test_the_times_of_moodle(text):
    assert read_time(text) == datetime(2027, 1, 11, 9, 15)


def test_months_that_resemble_days_or_each_other():
    texts = ["Τρίτη, 2 Μαρτίου 2027", "2 Μαΐου 2027", "2-Μαϊ-27", "2-Ιουν-27", "2-Ιουλ-27"]
    assert [read_time(text).month for text in texts] == [3, 5, 5, 6, 7]


def test_noon_and_midnight():
    hours = [read_time(f"31/1/2027 {clock}").hour for clock in ("12:05 πμ", "12:05 PM", "5 pm")]
    assert hours == [0, 12, 17]
    assert read_time("2027-01-31 24:00") == datetime(2027, 2, 1)


def test_a_time_with_a_zone_becomes_local():
    local = datetime(2027, 1, 10, 10, tzinfo=UTC).astimezone().replace(tzinfo=None)
    assert read_time("2027-01-10T12:00+02:00") == local


@pytest.mark.parametrize("near", [None, NEAR, datetime(2028, 1, 1)])
def test_day_and_month_are_never_guessed(near):
    with pytest.raises(ClassroomError, match="could be 2027-01-02 23:59 or 2027-02-01 23:59"):
        read_time("1/2/2027", near)


@pytest.mark.parametrize(
    "text", ["", "soon", "3", "31/2/2027", "2027-01-10 25:00", "23:59", "3/1/1900", "27-01-10"]
)
def test_what_is_no_date_is_refused_with_the_form_to_use(text):
    with pytest.raises(ClassroomError, match=f"'{text}' is not a date.*2027-01-31 23:59"):
        read_time(text, NEAR)
