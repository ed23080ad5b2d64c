"""Dates and mixed units in an instance, and what they become in working time."""

from datetime import date, datetime
from decimal import Decimal
from pathlib import Path

import pytest
import xlsxwriter

from islands.run.request import read_request
from problems.core.errors import InputError
from problems.tables.loading import instance_source
from problems.tables.reading import Reading
from tests.support.instances import folder_of

OFFICE = {"begin": "2027-03-01", "workdays": "Mon-Fri", "hours": "08:00-16:00"}
OPERATIONS = "job,machine,duration (h)\nA,Saw,4\nB,Saw,4"


def read(name, texts, settings=OFFICE, **reading):
    source = texts if isinstance(texts, Path) else folder_of(texts)
    return read_request(name, source, "auto", settings, Reading(**reading))


def column(request, table, name):
    records = request.tables.named[table].records([name], quiet=True)
    return [record.text(name) for record in records]


def jobs(name, *cells):
    rows = (f'{job},"{cell}"' for job, cell in zip("AB", cells, strict=False))
    return {"operations": OPERATIONS, "jobs": "\n".join([f"job,{name}", *rows])}


def project(*durations):
    rows = (f"T{number},{duration}," for number, duration in enumerate(durations))
    return {"activities": "\n".join(["activity,duration,predecessors", *rows])}


@pytest.mark.parametrize(
    ("cell", "release", "due"),
    [
        ("2027-03-02", "8", "16"),
        ("2027-03-02 10:30", "10.5", "10.5"),
        ("2027-03-02T10:20:00", "10.333333", "10.333333"),
        ("2027-03-06", "40", "40"),
        ("2.3.2027", "8", "16"),
        ("Di 02.03.27", "8", "16"),
        ("02-Mar-27", "8", "16"),
        ("March 2, 2027 1:00 PM", "13", "13"),
        ("Tue 3/2/27", "8", "16"),
        ("Tue 2/3/27", "8", "16"),
        ("15/03/2027", "80", "88"),
        ("2027-W10", "40", "80"),
        ("46448", "8", "16"),
        ("46448.5", "12", "12"),
        ("20270302", "8", "16"),
        ("2027-02-25", "0", "-8"),
        ("12", "12", "12"),
    ],
)
def test_a_day_is_its_start_for_a_release_and_its_end_for_a_due_date(cell, release, due):
    texts = {"operations": OPERATIONS, "jobs": f'job,release,due\nA,"{cell}","{cell}"\nB,,'}
    request = read("jobshop", texts)
    assert [column(request, "jobs", name)[0] for name in ("release", "due")] == [release, due]


@pytest.mark.parametrize(
    ("cells", "reading", "due"),
    [
        (("03/04/2027", "03/15/2027"), {}, "32"),
        (("03/04/2027", "15/03/2027"), {}, "200"),
        (("03/04/2027", "03/05/2027"), {"dates": "mdy"}, "32"),
    ],
)
def test_the_order_of_day_and_month_is_shown_or_said(cells, reading, due):
    assert column(read("jobshop", jobs("due", *cells), **reading), "jobs", "due")[0] == due


@pytest.mark.parametrize(
    ("texts", "settings", "cause"),
    [
        (jobs("due", "03/04/2027", ""), OFFICE, "row 2, column 'due': .* --dates dmy or"),
        (jobs("due", "5", ""), {"begin": "03/04/2027"}, "setting 'begin' .* --dates dmy or"),
        (jobs("due", "5", ""), {"begin": "soon"}, "setting 'begin' .* expected a date"),
        (jobs("due", "2027-02-30", ""), OFFICE, "row 2, .* a number or a date, found '2027-02-30'"),
        (jobs("due", "Mar 27", ""), OFFICE, "row 2, column 'due': expected a number or a date"),
        (jobs("due", "2027-03-02", ""), {}, "column 'due': .* need the setting 'begin'"),
        (jobs("due", "5", ""), {"country": "DE"}, "'country': .* need the setting 'begin'"),
        (jobs("due", "1 month", ""), OFFICE, "months have no fixed length"),
        ({"operations": OPERATIONS, "holidays": "date\n2027-03-02"}, {}, "holidays.csv: .*'begin'"),
        (
            {"operations": "job,machine,hours,fixed\nA,Saw,4,2027-02-01"},
            OFFICE,
            "row 2, column 'fixed': 2027-02-01 is before 'begin'",
        ),
        ({"operations": "job,machine,time\nA,Saw,2 days\nB,Saw,4 h\nC,Saw,3"}, {}, "--time-unit"),
    ],
)
def test_what_is_in_doubt_is_refused_with_its_place(texts, settings, cause):
    with pytest.raises(InputError, match=cause):
        read("jobshop", texts, settings)


def test_the_earliest_start_is_the_begin_unless_one_is_given(caplog):
    request = read("jobshop", jobs("release", "2027-03-03", "2027-03-02 06:00"), {})
    assert column(request, "jobs", "release") == ["18", "0"]
    assert "time 0 is the earliest start in the tables, 2027-03-02 06:00" in caplog.text


def test_numbers_that_only_look_like_days_stay_times():
    texts = jobs("due (h)", "46448", "46449")
    assert column(read("jobshop", texts), "jobs", "due") == ["46448", "46449"]


def test_the_settings_may_stand_in_their_table_and_the_user_overrides_them():
    table = "setting,value\nBegin,46447\nhours,10 h\nworkdays,Mon-Fri"
    texts = {"operations": "job,machine,duration,due\nA,Saw,4,2027-03-07", "settings": table}
    request = read("jobshop", texts, {"workdays": "Mon-Sat"}, time_unit="days")
    assert column(request, "jobs", "due") == ["6"]
    assert request.problem.calendar.span(0, 1) == (
        datetime(2027, 3, 1, 8),
        datetime(2027, 3, 1, 18),
    )


@pytest.mark.parametrize(
    ("holidays", "due"),
    [
        ("date\n2027-03-02\n2027-03-06", "32"),
        ("2027-03-02\n2027-03-03", "24"),
        ("Holiday,Date\nFounding day,46448", "32"),
        ("from,to,name\n2027-03-02,2027-03-04,Works\n2027-03-05,,Bridge", "8"),
        ("date,from,to\n2027-03-01,,\n,2027-03-03,2027-03-04", "16"),
        ("date,hours\n2027-03-02,\n2027-03-06,08:00-12:00", "36"),
        ("date,hours\n2027-03-02,8", "32"),
        ("date", "40"),
    ],
)
def test_holidays_take_days_out_of_working_time(holidays, due):
    request = read("jobshop", jobs("due", "2027-03-07", "") | {"holidays": holidays})
    assert column(request, "jobs", "due")[0] == due


@pytest.mark.parametrize(
    ("holidays", "cause"),
    [
        ("date\n2027-03-02\n2027-13-02", "row 3, column 'date': expected a date"),
        ("from,to\n2027-03-04,2027-03-02", "row 2, column 'to': expected a date in the ten years"),
        ("from,to\n2027-03-04 12:00,2027-03-05", "column 'from': expected a day without a time"),
        ("employee,from,to\nAda,2027-03-02,2027-03-04", "holidays stop all work, .* 'employee'"),
    ],
)
def test_wrong_holidays_are_refused(holidays, cause):
    with pytest.raises(InputError, match=cause):
        read("nowait", {"operations": OPERATIONS, "holidays": holidays})


def test_a_sheet_of_dates_under_another_name_is_no_list_of_holidays():
    request = read("nowait", {"operations": OPERATIONS, "visits": "from,to\n2027-03-02,2027-03-03"})
    assert (request.problem.unread, request.problem.calendar.exceptions) == (("visits.csv",), {})


@pytest.mark.parametrize(
    ("downtime", "interval"),
    [
        ("machine,from,to\nSaw,2027-03-02,2027-03-03", ["8", "24"]),
        ("machine,start date,end date\nSaw,2027-02-01,2027-03-01 10:00", ["0", "2"]),
        ("machine,from,duration\nSaw,2027-02-26 12:00,1 day", ["0", "4"]),
    ],
)
def test_downtime_runs_from_the_start_of_a_day_to_the_end_of_another(downtime, interval):
    request = read("jobshop", {"operations": OPERATIONS, "downtime": downtime})
    assert [column(request, "downtime", name)[0] for name in ("from", "to")] == interval


@pytest.mark.parametrize(
    ("shown", "other", "due"),
    [
        ("yyyy-mm-dd hh:mm", datetime(2027, 3, 3, 12), "8"),
        ("yyyy-mm-dd hh:mm", datetime(2027, 3, 3), "16"),
        ("yyyy-mm-dd", datetime(2027, 3, 3, 12), "16"),
    ],
)
def test_a_cell_that_shows_midnight_among_other_times_is_midnight(shown, other, due):
    with xlsxwriter.Workbook("shop.xlsx") as book:
        sheet = book.add_worksheet("operations")
        sheet.write_row(0, 0, ["job", "machine", "hours", "due"])
        for row, when in enumerate((datetime(2027, 3, 2), other), start=1):
            sheet.write_row(row, 0, [f"J{row}", "Saw", 4])
            sheet.write_datetime(row, 3, when, book.add_format({"num_format": shown}))
    assert column(read("jobshop", Path("shop.xlsx")), "jobs", "due")[0] == due


def test_tables_and_settings_in_memory_may_hold_dates():
    rows = {"job": ["A"], "machine": ["Saw"], "hours": [4], "due": [date(2027, 3, 2)]}
    source, settings = instance_source({"operations": rows}), {"begin": datetime(2027, 3, 1, 6)}
    assert column(read_request("jobshop", source, "auto", settings), "jobs", "due") == ["42"]


@pytest.mark.parametrize(
    ("durations", "settings", "unit", "times"),
    [
        (("2 wks", "3 days?"), {}, "days", [10, 3]),
        (("2 wks", "3 days"), {"workdays": "Mon-Sat"}, "days", [12, 3]),
        (("1 mon", "1w 2d", "16 hrs"), {}, "days", [20, 7, 2]),
        (("1 1/2 days", "½ d", "4 h", "0.1 wk"), {}, "days", ["1.5", "0.5", "0.5", "0.5"]),
        (("1 day", "1 h"), {"hours": "7.5"}, "hours", ["7.5", 1]),
        (("1 day", "10 min"), {}, "minutes", [480, 10]),
        (("1 day", "0.333333 days"), {}, "minutes", [480, 160]),
        (("2 weeks", "3 weeks"), {}, "weeks", [2, 3]),
        (("2", "3"), {"begin": "2027-03-01"}, "days", [2, 3]),
        (("2", "3"), {}, None, [2, 3]),
    ],
)
def test_a_project_counts_in_days_or_else_in_a_unit_that_is_exact(durations, settings, unit, times):
    request = read("project", project(*durations), settings)
    assert request.problem.time_unit == unit
    assert [*map(Decimal, column(request, "activities", "duration"))] == [*map(Decimal, times)]


def test_a_shop_counts_in_its_finest_unit_and_says_what_a_day_is(caplog):
    request = read("nowait", {"operations": "job,machine,time\nA,Saw,1d 2h\nB,Saw,1.5 h"}, {})
    assert column(request, "operations", "duration") == ["26", "1.5"]
    assert "counting a day as 24 hours of work" in caplog.text


@pytest.mark.parametrize(
    ("durations", "due", "time"),
    [
        (("2 days",), "2027-03-09", 7),
        (("2 days",), date(2027, 3, 7), 5),
        (("2 days",), "2 weeks", 10),
        (("2 days", "10 min"), 3, 3 * 480),
    ],
)
def test_a_deadline_may_be_a_date_and_a_number_keeps_the_planners_unit(durations, due, time):
    assert read("project", project(*durations), OFFICE | {"due": due}).problem.options.due == time


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"due": "2027-03-09"}, "need the setting 'begin'"),
        (OFFICE | {"due": "2027-02-09"}, "before"),
    ],
)
def test_a_deadline_needs_a_begin_before_it(settings, cause):
    with pytest.raises(InputError, match=f"setting 'due' cannot be .*{cause}"):
        read("project", project("2 days"), settings)


@pytest.mark.parametrize(("cell", "is_warned_of"), [("27-03-02", True), ("15-03-27", False)])
def test_a_date_that_may_have_its_year_first_is_warned_of(cell, is_warned_of, caplog):
    read("jobshop", jobs("release", cell, cell))
    assert ("27-03-02 is read as 2002-03-27" in caplog.text) == bool(caplog.text) == is_warned_of


@pytest.mark.parametrize(
    ("header", "cell", "unread"),
    [
        ("Working", "yes", ["holidays.Working"]),
        ("Note", "Half day", ["holidays.Note"]),
        ("Note", "Non-working day", []),
    ],
)
def test_a_holiday_that_may_be_worked_is_unread(header, cell, unread):
    texts = {"operations": OPERATIONS, "holidays": f"Date,{header}\n2027-03-02,{cell}"}
    assert [*read("jobshop", texts).tables.unread] == unread
