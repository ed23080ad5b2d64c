"""The calendar's arithmetic, against a count of every minute."""

import json
import pickle
from bisect import bisect_left
from datetime import date, datetime, timedelta
from decimal import Decimal
from itertools import groupby

import pytest
from hypothesis import given
from hypothesis import strategies as st

from problems.calendars.calendar import Calendar, in_words
from problems.calendars.schedules import dated
from problems.calendars.settings import OFFICE
from problems.tables.table import Table

FIRST, DAYS = datetime(2027, 2, 22), 21
LENGTHS = {"seconds": 1, "minutes": 60, "hours": 3600, "days": 28_800}
OFFICE_DAYS = Calendar(datetime(2027, 3, 1), OFFICE.week, {}, "days", LENGTHS)

# These may pass midnight, and run into one another.
shifts = st.lists(
    st.tuples(st.integers(0, 1439), st.integers(1, 1440)).map(lambda s: (60 * s[0], 60 * sum(s))),
    max_size=2,
).map(tuple) | st.sampled_from([(), ((0, 86_400),)])
minutes = st.integers(0, DAYS * 1440)
calendars = st.builds(
    Calendar,
    minutes.map(lambda minute: at(minute)),
    st.tuples(*[shifts] * 7).filter(any),
    st.dictionaries(st.integers(-1, DAYS).map(lambda day: at(1440 * day).date()), shifts),
    st.just("minutes"),
    st.just(LENGTHS),
)


def at(minute):
    return FIRST + timedelta(minutes=minute)


def working_minutes(calendar):
    worked = set()
    for day in range(-1, DAYS):
        when = at(1440 * day).date()
        for start, stop in calendar.exceptions.get(when, calendar.week[when.weekday()]):
            worked.update(range(1440 * day + start // 60, 1440 * day + stop // 60))
    return sorted(minute for minute in worked if 0 <= minute < DAYS * 1440)


def runs(values):
    """Each run of consecutive numbers, as its first and the one after its last."""
    for _, pairs in groupby(enumerate(values), lambda pair: pair[1] - pair[0]):
        run = [value for _, value in pairs]
        yield run[0], run[-1] + 1


@given(calendars, st.lists(minutes, min_size=10, max_size=10))
def test_times_and_dates_agree_with_a_count_of_minutes(calendar, samples):
    worked = working_minutes(calendar)
    origin = bisect_left(worked, (calendar.begin - FIRST) // timedelta(minutes=1))
    edges = [edge + step for run in runs(worked) for edge in run for step in (-1, 0)]
    for minute in (*samples, *(edge for edge in edges if edge >= 0)):
        count = bisect_left(worked, minute)
        assert calendar.time_of(at(minute)) == count - origin
        if count < len(worked):
            assert calendar.start_date(count - origin) == at(worked[count])
        if count:
            assert calendar.end_date(count - origin) == at(worked[count - 1] + 1)
    for day in range(DAYS):
        for end in (False, True):
            count = bisect_left(worked, 1440 * (day + end))
            assert calendar.time_of(at(1440 * day).date(), end=end) == count - origin


@given(calendars, minutes, minutes)
def test_pauses_and_days_off_agree_with_a_count_of_minutes(calendar, one, other):
    worked, window = set(working_minutes(calendar)), range(*sorted((one, other)))
    days = {minute // 1440 for minute in worked}
    for method, idle in (
        (calendar.pauses, [minute for minute in window if minute not in worked]),
        (calendar.days_off, [minute for minute in window if minute // 1440 not in days]),
    ):
        spans = [(at(start), at(stop)) for start, stop in runs(idle)]
        assert method(at(window.start), at(window.stop)) == spans


@given(calendars)
def test_a_calendar_survives_json_and_pickling(calendar):
    assert Calendar.from_plain(json.loads(json.dumps(calendar.plain()))) == calendar
    assert pickle.loads(pickle.dumps(calendar)).start_date(7) == calendar.start_date(7)


@pytest.mark.parametrize(
    ("start", "end", "dates"),
    [
        (0, 5, ("2027-03-01 08:00", "2027-03-05 16:00")),
        (5, Decimal("5.5"), ("2027-03-08 08:00", "2027-03-08 12:00")),
        (5, 5, ("2027-03-05 16:00", "2027-03-05 16:00")),
        (0, 0, ("2027-03-01 08:00", "2027-03-01 08:00")),
        (-2, -1, ("2027-02-25 08:00", "2027-02-25 16:00")),
        (-2, 0, ("2027-02-25 08:00", "2027-02-26 16:00")),
    ],
)
def test_work_ends_in_the_evening_and_starts_in_the_morning(start, end, dates):
    assert OFFICE_DAYS.span(start, end) == tuple(map(datetime.fromisoformat, dates))


def test_a_holiday_takes_away_the_night_shift_that_starts_on_it():
    nights = (((22 * 3600, 30 * 3600),),) * 7
    calendar = Calendar(datetime(2027, 3, 1, 12), nights, {date(2027, 3, 2): ()}, "hours", LENGTHS)
    assert calendar.span(0, 8) == (datetime(2027, 3, 1, 22), datetime(2027, 3, 2, 6))
    assert calendar.start_date(8) == datetime(2027, 3, 3, 22)


def test_a_time_beyond_all_dates_stays_a_number():
    assert in_words(5, OFFICE_DAYS, end=True) == "5 (2027-03-05 16:00)"
    assert in_words(10**9, OFFICE_DAYS) == in_words(10**9, None) == "1000000000"
    schedule = dated(Table(["start", "end"], [(0, 10**9)]), OFFICE_DAYS)
    assert schedule.rows == [(0, 10**9, None, None)]
