"""Axes of any length are divided evenly, and keep the order of time."""

from datetime import datetime
from decimal import Decimal
from itertools import pairwise

from hypothesis import given
from hypothesis import strategies as st

from islands.wall.dates import DateScale, scale_for
from problems.calendars.calendar import Calendar
from problems.core.pictures import NUMBERS

HOUR = 3600
OFFICE = (*[((8 * HOUR, 16 * HOUR),)] * 5, (), ())
WEEKS = [OFFICE, (((0, 24 * HOUR),),) * 7, (((22 * HOUR, 30 * HOUR),),) * 7]
LENGTHS = {"seconds": 1, "minutes": 60, "hours": HOUR, "days": 8 * HOUR, "weeks": 40 * HOUR}


def calendar(unit, week=OFFICE):
    return Calendar(datetime(2027, 3, 5), week, {}, unit, LENGTHS)


@given(
    st.sampled_from([None, *LENGTHS]),
    st.sampled_from(WEEKS),
    st.integers(-50, 50),
    st.sampled_from(["0", "0.001", "0.5", "3", "17", "260", "5000", "1e5", "1e9"]).map(Decimal),
    st.integers(2, 220),
)
def test_divisions_cover_the_axis_without_a_gap(unit, week, start, length, most):
    times = [start + length * at / 7 for at in range(8)]
    scale = scale_for(NUMBERS, unit, unit and calendar(unit, week), times)
    places = [scale.place(time) for time in times]
    assert places == sorted(places)
    left, right = scale.span(times[0], times[-1])
    divisions = scale.divisions(left, right, most)
    assert 1 <= len(divisions) <= most + 1
    tolerance = 1e-3 + 1e-6 * (right - left)
    assert divisions[0].left <= left + tolerance
    assert divisions[-1].right >= right - tolerance
    assert all(one.left < one.right == other.left for one, other in pairwise(divisions))


def test_a_weekend_takes_two_hours_on_an_axis_of_hours_and_two_days_on_one_of_days():
    hours, days = (scale_for(NUMBERS, unit, calendar(unit), [0, 12]) for unit in ("hours", "days"))
    assert round(24 * (hours.place(8) - hours.place(8, end=True))) == 2
    assert days.place(1) - days.place(1, end=True) == 2
    assert hours.words(7, 9) == "Fri 5 Mar 2027 15:00 to Mon 8 Mar 2027 09:00"
    assert days.words(0, 2) == "Fri 5 Mar 2027 to Mon 8 Mar 2027"


def test_times_beyond_any_date_stay_numbers():
    assert not isinstance(scale_for(NUMBERS, "days", calendar("days"), [0, 10**9]), DateScale)
