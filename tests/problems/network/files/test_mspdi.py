"""MS Project's XML. 1 March 2027 is a Monday."""

import random
from contextlib import suppress
from datetime import date, datetime
from pathlib import Path

import pytest

from problems.core.errors import InputError
from problems.tables.reading import Reading
from tests.problems.network.plan_files import (
    Read,
    assignment,
    dates,
    hours,
    link,
    march,
    mspdi,
    period,
    solved,
    task,
)

CREW = {"UID": 1, "Name": "Crew; [north]", "Type": 1, "MaxUnits": 2}
WEEKEND = {"UID": 2, "IsBaseCalendar": 0, "BaseCalendarUID": 1}
WEEKEND |= {"WeekDays": {"WeekDay": {"DayType": 7} | hours((8, 16))}}


def span(first, last):
    return {"Start": march(first), "Finish": march(last, 17)}


def test_links_outline_and_names_reach_the_schedule():
    tasks = [
        task(0, 9, OutlineLevel=0, Summary=1),
        task(1, 2, Name="Dig &amp; &lt;pour&gt;"),
        {"UID": 7, "ID": 2, "IsNull": 1},
        task(3, 9, link(1, lag=4800), Summary=1),
        task(4, 2, OutlineLevel=2),
        task(5, 1, link(4, kind=3, lag=50, form=19), link(1, kind=0, lag=-4800), OutlineLevel=2),
        task(6, 0.5, 3),
    ]
    result = solved(mspdi(tasks))
    assert (result.value, result.unread) == (5.5, [])
    assert result.schedule["name"][0].as_py() == "Dig & <pour>"
    assert dates(result) == {
        "1": ("03-01 08:00", "03-02 17:00"),
        "3": ("03-04 08:00", "03-05 17:00"),
        "4": ("03-04 08:00", "03-05 17:00"),
        "5": ("03-05 08:00", "03-05 17:00"),
        "6": ("03-08 08:00", "03-08 12:00"),
    }


def test_constraints_and_deadlines_are_limits():
    tasks = [task(kind, 2, ConstraintType=kind, ConstraintDate=march(8)) for kind in range(2, 8)]
    plan = Read(mspdi([*tasks, task(8, 1, Deadline=march(9, 0))]))
    assert plan.each("fixed") == [5, 3, None, None, None, None, None]
    assert plan.each("earliest") == [None, None, 5, None, 3, None, None]
    assert plan.each("deadline") == [None, None, None, 7, None, 5, 6]


def test_work_before_the_projects_start_moves_time_zero_and_no_other_task():
    begun = task(1, 5, ActualStart=march(1), PercentComplete=20, **span(1, 5))
    result = solved(mspdi([begun, task(2, 1)], StartDate=march(10)))
    assert [start for start, _ in dates(result).values()] == ["03-01 08:00", "03-10 08:00"]


def test_only_work_resources_that_are_assigned_count():
    resources = [CREW, {"UID": 2, "Name": "Sand", "Type": 0}, {"UID": 3, "Name": "Idle"}]
    resources += [{"UID": 4, "Name": "Start"}, {"UID": 5, "Name": "Ann"}, {"UID": 6, "Name": "Ann"}]
    assignments = [assignment(1, uid, Units=0.5) for uid in (1, 2, 4, 5, 6, -65535)]
    plan = Read(mspdi([task(1, 1)], resources, assignments))
    assert plan.capacities == {"Crew; [north]": 2, "Start #4": 1, "Ann #5": 1, "Ann #6": 1}
    assert (set(plan.demands("1").values()), plan.unread) == ({0.5}, {})


def test_a_resource_is_there_only_in_its_periods():
    periods = [
        {"AvailableFrom": first, "AvailableTo": f"{last}T23:59:00", "AvailableUnits": units}
        for first, last, units in (
            ("1984-01-01T00:00:00", "2027-03-02", 1),
            (march(8, 0), "2149-12-31", 3),
        )
    ]
    crew = CREW | {"AvailabilityPeriods": {"AvailabilityPeriod": periods}}
    (resource,) = Read(mspdi([task(1, 1)], [crew], [assignment(1)])).network.resources
    assert resource.capacities() == [(0, 1), (2, 0), (5, 3)]


def test_tables_beside_the_file_replace_its_own():
    Path("site").mkdir()
    tasks, assignments = [task(1, 2), task(2, 2)], [assignment(1), assignment(2)]
    mspdi(tasks, [{"UID": 1, "Name": "Crew"}], assignments).rename("site/plan.xml")
    assert solved("site").value == 4
    assert solved("site/plan.xml", reading=Reading(sheets={"resources": ""})).value == 2
    Path("site/resources.csv").write_text("resource,capacity\nCrew,2")
    Path("site/holidays.csv").write_text("date\n2027-03-02")
    assert dates(solved("site"))["2"] == ("03-01 08:00", "03-03 17:00")


def test_a_day_is_what_the_file_says_on_the_calendar_that_it_has():
    friday = {"WeekDays": {"WeekDay": {"DayType": 6} | hours((22, 0), (6, 8))}}
    tables = Read(mspdi([task(1, 15 / 8)], calendar=friday, MinutesPerDay=450)).tables
    assert tables.calendar.week[4] == ((6 * 3600, 8 * 3600), (22 * 3600, 24 * 3600))
    assert (
        tables.time_unit,
        tables.named["activities"].records([], quiet=True)[0].text("duration"),
    ) == (
        "days",
        "2",
    )


@pytest.mark.parametrize(
    ("fields", "last", "days"),
    [
        ({"Type": 1}, "2027-03-03", "03-01 03-02 03-03"),
        ({"Type": 7, "Period": 3}, "2027-03-08", "03-01 03-04 03-07"),
        ({"Type": 6, "Period": 2, "DaysOfWeek": 2 + 32}, "2027-03-18", "03-01 03-05 03-15"),
        ({"Type": 4, "MonthDay": 31}, "2027-05-30", "03-31 04-30"),
        ({"Type": 5, "MonthItem": 8, "MonthPosition": 4, "Period": 2}, "2027-06-30", "03-26 05-28"),
        ({"Type": 2, "Month": 11, "MonthDay": 24}, "2028-12-31", "12-24 12-24"),
        ({"Type": 3, "Month": 10, "MonthItem": 7, "MonthPosition": 3}, "2028-12-31", "11-25 11-23"),
    ],
)
def test_exceptions_recur(fields, last, days):
    exception = period("2027-03-01", last) | fields | {"DayWorking": 0}
    path = mspdi([task(1, 1)], calendar={"Exceptions": {"Exception": exception}})
    assert " ".join(f"{day:%m-%d}" for day in sorted(Read(path).tables.calendar.exceptions)) == days


def test_a_holiday_of_an_old_file_beats_another_work_week():
    holiday = {"DayType": 0, "DayWorking": 0} | period("2027-03-08", "2027-03-08")
    week = period("2027-03-01", "2027-03-14")
    week |= {"WeekDays": {"WeekDay": {"DayType": 2} | hours((6, 7))}}
    calendar = {"WeekDays": {"WeekDay": holiday}, "WorkWeeks": {"WorkWeek": week}}
    exceptions = Read(mspdi([task(1, 1)], calendar=calendar)).tables.calendar.exceptions
    assert exceptions == {date(2027, 3, 1): ((21_600, 25_200),), date(2027, 3, 8): ()}


@pytest.mark.parametrize(
    ("second", "fields", "topic", "duration"),
    [
        (task(2, 6, CalendarUID=2, **span(1, 6)), {}, "task calendars", 5),
        (task(2, 6, **span(1, 6)), {"ResourceUID": 2}, "resource calendars", 5),
        (
            task(2, 21, DurationFormat=40, Start=march(1), Finish=march(8)),
            {},
            "elapsed durations",
            5,
        ),
        (task(2, 2, **span(1, 4)), {"WorkContour": 8}, "splits", 4),
        (task(2, 2, **span(1, 3)), {"Delay": 4800}, "delayed assignments", 3),
        (task(2, 2, ConstraintType=1), {}, "constraints as late as possible", 2),
        (task(2, 2, link(1, lag=14_400, form=8)), {}, "elapsed lags", 2),
        (task(2, 2, 77), {}, "external links", 2),
        (task(2, 2, LevelingDelay=600), {}, "levelling delays", 2),
        (task(2, 2, Priority=1000), {}, "priorities", 2),
        (task(2, 2, IsSubproject=1), {}, "other projects", 2),
        (task(2, 2, Deadline=march(1, 17), **span(1, 2)), {}, "missed limits", 2),
        (task(2, 2), {"Units": 3}, "overallocations", 2),
        (task(2, 2, **span(8, 9)), {}, "start dates", 2),
    ],
)
def test_a_rule_that_the_model_lacks_is_unread_with_its_task(second, fields, topic, duration):
    resources = [CREW, {"UID": 2, "Name": "Saturday crew", "CalendarUID": 2}]
    path = mspdi([task(1, 1), second], resources, [assignment(2, **fields)], calendars=[WEEKEND])
    plan = Read(path)
    assert ([*plan.unread], plan.durations[1]) == ([topic], duration)
    assert plan.unread[topic].endswith(": '2'")
    assert not Read(path, reading=Reading(columns={f"activities.{topic}": ""})).unread


def test_a_summary_that_was_drawn_longer_than_its_work_is_unread():
    tasks = [task(1, 5, Manual=1, **span(1, 5)), task(2, 1, OutlineLevel=2, **span(1, 1))]
    assert [*Read(mspdi([*tasks, task(3, 1, 1, **span(8, 8))])).unread] == ["manual summaries"]


@pytest.mark.parametrize(
    "settings", [{"begin": "2027-02-01"}, {"country": "DE"}, {"workdays": "Mon-Sat"}], ids=str
)
def test_another_calendar_makes_no_old_date_unread(settings):
    tasks = [task(1, 20, **span(1, 26)), task(2, 2, 1, **span(29, 30))]
    assert Read(mspdi(tasks), settings=settings).unread == {}


def test_deadlines_that_the_resources_rule_out_can_be_left_out_as_advised(caplog):
    caplog.set_level("INFO", "islands")
    tasks = [task(number, 2, Deadline=march(2, 17)) for number in (1, 2)]
    path = mspdi(tasks, [CREW], [assignment(1, Units=2), assignment(2)])
    Read(path)
    assert 'leave them out with --column "activities.deadline="' in caplog.text
    assert solved(path, reading=Reading(columns={"activities.deadline": ""})).value == 4


def test_what_changes_nothing_is_not_unread():
    past = {"Exception": period("2027-01-04", "2027-01-08") | {"DayWorking": 0}}
    twin = {"UID": 3, "IsBaseCalendar": 0, "BaseCalendarUID": 1, "Exceptions": past}
    over = task(
        2, 1, CalendarUID=2, ActualStart=march(1), ActualFinish=march(1, 17), ConstraintType=1
    )
    tasks = [task(1, 2, CalendarUID=3, Priority=900, **span(1, 2)), over]
    resources = [CREW | {"CalendarUID": 3}, {"UID": 2, "Name": "Idle", "CalendarUID": 2}]
    path = mspdi(tasks, resources, [assignment(1, WorkContour=8)], calendars=[WEEKEND, twin])
    assert Read(path).unread == {}


@pytest.mark.parametrize("encoding", ["UTF-16", "ISO-8859-1"])
def test_the_content_tells_the_format_and_the_encoding(encoding):
    text = mspdi([task(1, 1, Name="Förderband")]).read_text("utf-8").replace("UTF-8", encoding)
    Path("plan").write_bytes(text.encode(encoding))
    tables = Read(Path("plan")).tables
    assert tables.descriptions[0].table.rows == [("1", "Förderband")]
    assert tables.calendar.begin == datetime(2027, 3, 1, 8)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("<Project", '<!DOCTYPE Project [<!ENTITY a "b">]><Project', "XML with a DOCTYPE"),
        ("<Project", '<!DOCTYPE Project SYSTEM "other.dtd"><Project', "XML with a DOCTYPE"),
        ("</Project>", "", "damaged or cut short: no element found: line 2"),
        ("UTF-8", "klingon", "damaged or cut short"),
        ("<Tasks>", "<Tasks>" + "<a>" * 99 + "</a>" * 99, "nested over the limit of 50"),
        ("PT8H0M0S", "soon", "Task 1, field 'Duration': expected a duration such as PT8H0M0S"),
        ("2027-03-01", "2027-13-01", "field 'StartDate': expected a date"),
        ("<ID>1</ID>", "<IsNull>1</IsNull>", "the plan has no tasks"),
    ],
    ids=lambda value: value[:20],
)
def test_bad_xml_is_refused_with_its_cause(old, new, message):
    path = mspdi([task(1, 1)])
    path.write_text(path.read_text().replace(old, new))
    with pytest.raises(InputError, match=f"^plan.xml.*{message}"):
        Read(path)


def test_damage_gives_no_other_error_than_an_input_error():
    parts = (Path(__file__).parents[4] / "examples" / "clubhouse.xml").read_text().split(">")
    values = [at for at, part in enumerate(parts) if "</" in part and part.strip()[0] != "<"]
    draw = random.Random(1)
    texts = [
        "",
        "-1",
        "0",
        "1",
        "8",
        "1e9",
        "9" * 12,
        "x",
        "2999-12-31",
        "PT999999999H",
        "1901-01-01",
    ]
    for _ in range(150):
        damaged = [*parts]
        for at in draw.sample(values, 2):
            damaged[at] = draw.choice(texts) + damaged[at][damaged[at].index("<") :]
        Path("plan.xml").write_text(">".join(damaged))
        with suppress(InputError):
            Read(Path("plan.xml"))


@pytest.mark.parametrize(
    ("kind", "fields", "units"),
    [
        (1, {"Work": "PT32H0M0S"}, 2),
        (2, {"Work": "PT4H0M0S"}, 0.25),
        (1, {"Work": "PT20H0M0S", "OvertimeWork": "PT4H0M0S"}, 1),
        (1, {"Work": "PT8H0M0S", "WorkContour": 6}, 1),
        (0, {"Work": "PT8H0M0S"}, 1),
    ],
)
def test_the_work_gives_the_units_where_ms_project_leaves_them_stale(kind, fields, units):
    plan = Read(mspdi([task(1, 2, Type=kind)], [CREW], [assignment(1, Units=1, **fields)]))
    assert (plan.demands("1"), plan.unread) == ({CREW["Name"]: units}, {})


def test_an_assignment_for_a_part_of_its_task_is_unread():
    plan = Read(mspdi([task(1, 5, **span(1, 5))], [CREW], [assignment(1, **span(1, 1))]))
    assert (plan.demands("1"), [*plan.unread]) == ({CREW["Name"]: 1}, ["short assignments"])


def test_a_summary_that_has_begun_keeps_its_latest_finish():
    begun = {"ActualStart": march(1)}
    summary = task(1, 4, ConstraintType=7, ConstraintDate=march(5, 17), **begun)
    tasks = [summary, task(2, 2, OutlineLevel=2, **begun), task(3, 2, 2, OutlineLevel=2)]
    assert Read(mspdi(tasks)).each("deadline") == [5, None, None]


def test_hours_stay_hours_in_a_longer_day():
    tasks = [task(1, 0.5, DurationFormat=5), task(2, 2, link(1, lag=1200, form=5))]
    plan = Read(mspdi(tasks), settings={"hours": "07:00-17:00"})
    assert [10 * days for days in (*plan.durations, plan.links("2")[0][2])] == [4, 20, 2]


@pytest.mark.parametrize("zero", ["0001-01-01T00:00:00", "1970-01-01T01:00:00"])
def test_the_zero_of_another_tools_clock_is_no_date(zero):
    fields = dict.fromkeys(("ActualStart", "Deadline", "ConstraintDate"), zero)
    plan = Read(mspdi([task(1, 2, **fields)], [CREW], [assignment(1, Start=zero, Finish=zero)]))
    assert (plan.each("begun"), plan.each("deadline"), plan.unread) == ([None], [None], {})
