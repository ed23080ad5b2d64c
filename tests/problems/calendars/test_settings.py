"""The words of the settings `workdays`, `hours` and `country`."""

import subprocess
import sys
from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from problems.calendars.settings import (
    OFFICE,
    PLANT,
    CalendarSettings,
    OwnCalendar,
    holidays_of,
    lengths_of,
    week_of,
)
from problems.calendars.week import spelt_week
from problems.core.errors import InputError

NONE = OwnCalendar()
SHORT_FRIDAY = OwnCalendar(
    week=(((28_800, 61_200),),) * 4 + (((28_800, 43_200),), (), ()),
    lengths={"days": 27_000, "weeks": 135_000},
)


@pytest.mark.parametrize(
    ("said", "own", "week"),
    [
        ({}, NONE, "Mon-Fri 08:00-16:00"),
        (
            {"workdays": "mon, Wednesday;SAT"},
            NONE,
            "Mon 08:00-16:00; Wed 08:00-16:00; Sat 08:00-16:00",
        ),
        ({"workdays": "Sun – Thu"}, NONE, "Mon-Thu 08:00-16:00; Sun 08:00-16:00"),
        ({"hours": "14:30-22:00, 6:00 - 14:00"}, NONE, "Mon-Fri 06:00-14:00,14:30-22:00"),
        ({"hours": "22:00-02:00,02:30-06:00"}, NONE, "Mon-Fri 22:00-02:00,02:30-06:00"),
        ({"hours": "9am to 5:30 PM"}, NONE, "Mon-Fri 09:00-17:30"),
        ({"hours": "06:00-06:00"}, NONE, "Mon-Fri 06:00-06:00"),
        ({"hours": "16:00-00:00"}, NONE, "Mon-Fri 16:00-24:00"),
        ({"hours": "7,5"}, NONE, "Mon-Fri 08:00-15:30"),
        ({"hours": "24"}, NONE, "Mon-Fri 00:00-24:00"),
        (
            {"hours": "Mon-Fri 8-12,13-17, Sat: 8-12"},
            NONE,
            "Mon-Fri 08:00-12:00,13:00-17:00; Sat 08:00-12:00",
        ),
        ({}, SHORT_FRIDAY, "Mon-Thu 08:00-17:00; Fri 08:00-12:00"),
        (
            {"workdays": "Thu-Sat"},
            SHORT_FRIDAY,
            "Thu 08:00-17:00; Fri 08:00-12:00; Sat 08:00-17:00",
        ),
        ({"hours": "7-15"}, SHORT_FRIDAY, "Mon-Fri 07:00-15:00"),
    ],
)
def test_a_week_is_read_and_spelt_so_that_it_reads_back(said, own, week):
    read = week_of(CalendarSettings(**said), OFFICE, own)
    assert spelt_week(read) == week
    assert week_of(CalendarSettings(hours=week), PLANT, NONE) == read


def test_the_hours_after_a_break_at_night_belong_to_the_evening_before():
    week = week_of(CalendarSettings(hours="22:00-02:00,02:30-06:00"), OFFICE, NONE)
    assert week[4] == ((22 * 3600, 26 * 3600), (26.5 * 3600, 30 * 3600))


@pytest.mark.parametrize(
    ("said", "cause"),
    [
        ({"workdays": "Mon-Fry"}, "'fry' is no day"),
        ({"workdays": "T"}, "'t' is no day"),
        ({"workdays": ","}, "expected days such as"),
        ({"hours": "08:00"}, "'08:00' is no shift"),
        ({"hours": "08:00-25:00"}, "is no shift"),
        ({"hours": "9-5"}, "use the 24-hour clock"),
        ({"hours": "9:00-5:00"}, "use the 24-hour clock"),
        ({"hours": "06:00-14:00,13:00-22:00"}, "overlap at 13:00"),
        ({"hours": "06:00-14:00,22:00-07:00"}, "overlap at 06:00"),
        ({"hours": "0"}, "more than 0 hours"),
        ({"hours": "Mon-Fri 8-16; Fri 8-12"}, "Friday is named twice"),
        ({"hours": "always"}, "expected hours such as"),
    ],
)
def test_a_wrong_week_is_refused_with_its_cause(said, cause):
    with pytest.raises(InputError, match=f"setting '{next(iter(said))}' cannot be .*{cause}"):
        week_of(CalendarSettings(**said), OFFICE, NONE)


@given(st.lists(st.sampled_from([*"0189:-,; ", "24", "00", "pm", "h", "mon", "sat"])).map("".join))
def test_any_hours_give_some_work_or_an_input_error(text):
    try:
        week = week_of(CalendarSettings(hours=text), OFFICE, NONE)
    except InputError:
        return
    assert 0 < max(sum(stop - start for start, stop in shifts) for shifts in week) <= 86_400


@pytest.mark.parametrize(
    ("said", "hours"),
    [({}, (7.5, 37.5)), ({"workdays": "Mon-Thu"}, (7.5, 36)), ({"hours": "7-17"}, (10, 50))],
)
def test_a_file_says_how_long_a_day_is_until_the_user_does(said, hours):
    lengths = lengths_of(CalendarSettings(**said), OFFICE, SHORT_FRIDAY)
    assert (lengths["days"] / 3600, lengths["weeks"] / 3600) == hours


def test_a_part_of_a_country_has_its_own_holidays():
    epiphany, unity = date(2027, 1, 6), date(2027, 10, 3)
    germany, bavaria = (holidays_of(CalendarSettings(country=c), [2027]) for c in ("DE", "de-by"))
    assert (unity in germany, epiphany in germany, epiphany in bavaria) == (True, False, True)


@pytest.mark.parametrize(
    ("country", "cause"),
    [("XX", "ISO code"), ("__name__", "ISO code"), ("US-XX", "US has no part 'XX': choose .* TX")],
)
def test_an_unknown_country_is_refused(country, cause):
    with pytest.raises(InputError, match=cause):
        holidays_of(CalendarSettings(country=country), [2027])


def test_only_a_country_loads_the_package_of_holidays():
    code = "import sys, problems.calendars.settings; sys.exit('holidays' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
