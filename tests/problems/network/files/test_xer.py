"""Primavera's XER. 1 March 2027 is a Monday, and day 46447 of P6's calendars."""

import random
from contextlib import suppress
from datetime import date

import pytest

from problems.core.errors import InputError
from problems.tables.reading import Reading
from tests.problems.network.plan_files import Read, dates, solved, xer

PROJECT = {"proj_id": 1, "proj_short_name": "HALL", "clndr_id": 1}
PROJECT |= {"plan_start_date": "2027-03-01 00:00", "last_recalc_date": "2027-03-01 00:00"}


def calendar(key, workdays, exceptions="", **fields):
    shift = "(0||0(f|16:00|s|08:00)())"
    days = "".join(f"\x7f\x7f  (0||{day}()({shift * (day in workdays)}))" for day in range(1, 8))
    data = f"(0||CalendarData()((0||DaysOfWeek()({days}))(0||VIEW(ShowTotal|Y)())"
    data += f"(0||Exceptions()({exceptions}))))"
    return {"clndr_id": key, "day_hr_cnt": 8, "clndr_data": data} | fields


def activity(key, days, **fields):
    own = {"task_id": key, "proj_id": 1, "wbs_id": 2, "clndr_id": 1, "task_type": "TT_Task"}
    return own | {"task_code": f"A{key}", "remain_drtn_hr_cnt": 8 * days} | fields


def link(earlier, later, kind="FS", hours=0):
    return {
        "task_id": later,
        "pred_task_id": earlier,
        "pred_type": f"PR_{kind}",
        "lag_hr_cnt": hours,
    }


def plan_of(*activities, **tables):
    elements = [
        {"wbs_id": key, "parent_wbs_id": parent, "wbs_short_name": code, "wbs_name": name}
        for key, parent, code, name in (
            (1, 99, "HALL", "Hall"),
            (2, 1, "1", "Shell"),
            (3, 1, "2", "Void"),
        )
    ]
    usual = {
        "CURRTYPE": [{"curr_symbol": "£"}],
        "PROJECT": [PROJECT],
        "CALENDAR": [calendar(1, range(2, 7)), calendar(2, range(1, 8))],
        "PROJWBS": elements,
    }
    return xer(**usual | {"TASK": [*activities]} | tables)


def test_links_and_the_wbs_reach_the_schedule(caplog):
    activities = activity(1, 2, task_name='Cut 2"" pipe'), activity(2, 3), activity(3, 1, wbs_id=1)
    result = solved(plan_of(*activities, TASKPRED=[link(1, 2, "SS", 8), link(2, 3, "FF", "4,0")]))
    assert (result.value, result.unread, caplog.text) == (4.5, [], "")
    assert result.schedule["name"].to_pylist() == ["Hall", None, "Shell", 'Cut 2" pipe', None]
    assert dates(result) == {
        "HALL": ("03-01 08:00", "03-05 12:00"),
        "A3": ("03-04 12:00", "03-05 12:00"),
        "HALL.1": ("03-01 08:00", "03-04 16:00"),
        "A1": ("03-01 08:00", "03-02 16:00"),
        "A2": ("03-02 08:00", "03-04 16:00"),
    }


def test_remaining_work_follows_the_data_date():
    over = activity(1, 0, act_start_date="2027-03-01 08:00", act_end_date="2027-03-02 16:00")
    active = activity(2, 2, act_start_date="2027-03-03 08:00")
    project = PROJECT | {"last_recalc_date": "2027-03-08 00:00"}
    found = dates(solved(plan_of(over, active, activity(3, 1), PROJECT=[project])))
    assert [found[name] for name in ("A1", "A2", "A3")] == [
        ("03-01 08:00", "03-02 16:00"),
        ("03-03 08:00", "03-09 16:00"),
        ("03-08 08:00", "03-08 16:00"),
    ]


def test_both_constraints_and_the_projects_end_are_limits():
    constraints = {"cstr_type": "CS_MSOA", "cstr_date": "2027-03-03 08:00"}
    constraints |= {"cstr_type2": "CS_MEOB", "cstr_date2": "2027-03-09 16:00"}
    project = PROJECT | {"plan_end_date": "2027-03-15 00:00"}
    plan = Read(plan_of(activity(1, 2, **constraints), PROJECT=[project]))
    assert (plan.each("earliest"), plan.each("deadline")) == ([None, None, 2], [10, None, 7])


def test_the_calendar_is_that_of_most_activities_with_the_holidays_of_its_base():
    worked = "(0||0(d|46449)((0||0(s|00:00|f|00:00)())))"
    calendars = [
        calendar(1, range(2, 7), "(0||0(d|46448)())"),
        calendar(2, range(2, 8), worked, base_clndr_id=1),
    ]
    found = Read(plan_of(activity(1, 1, clndr_id=2), CALENDAR=calendars)).tables.calendar
    assert [*map(bool, found.week)] == [True] * 6 + [False]
    assert found.exceptions == {date(2027, 3, 2): (), date(2027, 3, 3): ((0, 86_400),)}


def test_resources_have_their_limits_by_date():
    resources = [{"rsrc_id": 1, "rsrc_name": "Crew"}, {"rsrc_id": 2, "rsrc_type": "RT_Mat"}]
    rates = [
        {"rsrc_id": 1, "max_qty_per_hr": most, "start_date": f"2027-03-{day} 00:00"}
        for day, most in (("08", 4), ("02", 2))
    ]
    uses = [{"task_id": 1, "rsrc_id": key, "remain_qty_per_hr": 1.5} for key in (1, 2)]
    plan = Read(plan_of(activity(1, 1), RSRC=resources, RSRCRATE=rates, TASKRSRC=uses))
    assert (plan.demands("A1"), plan.unread) == ({"Crew": 1.5}, {})
    assert plan.network.resources[0].capacities() == [(0, 2), (5, 4)]


EARLY = {"early_start_date": "2027-03-01 08:00", "early_end_date": "2027-03-02 16:00"}
BY_THE_CLOCK = [{"sched_calendar_on_relationship_lag": "rcal_24Hour"}]


@pytest.mark.parametrize(
    ("fields", "tables", "topic"),
    [
        ({"clndr_id": 2}, {}, "activity calendars"),
        ({"task_type": "TT_LOE"}, {"TASKPRED": [link(1, 2, "SS")]}, "levels of effort"),
        ({"cstr_type": "CS_ALAP"}, {}, "constraints as late as possible"),
        ({"cstr_type": "CS_MEOB", "cstr_date": "2027-03-01 16:00"} | EARLY, {}, "missed limits"),
        ({}, {"TASKPRED": [link(77, 2)]}, "external links"),
        ({}, {"TASKPRED": [link(1, 2, hours=48)], "SCHEDOPTIONS": BY_THE_CLOCK}, "lag calendars"),
        ({}, {"TASKRSRC": [{"task_id": 2, "role_id": 5}]}, "roles"),
    ],
)
def test_a_rule_that_the_model_lacks_is_unread_with_its_activity(fields, tables, topic):
    unread = Read(plan_of(activity(1, 1), activity(2, 2, **fields), **tables)).unread
    assert ([*unread], unread[topic][-6:]) == ([topic], ": 'A2'")


def test_one_of_several_projects_has_to_be_chosen():
    projects = [PROJECT, PROJECT | {"proj_id": 2, "proj_short_name": "YARD"}]
    path = plan_of(activity(1, 1), activity(2, 5, proj_id=2, wbs_id=7), PROJECT=projects)
    with pytest.raises(InputError, match="named HALL, YARD: choose one, as in --sheet activities="):
        Read(path)
    assert Read(path, reading=Reading(sheets={"activities": "yard"})).durations == [5]


@pytest.mark.parametrize("encoding", ["cp1252", "utf-8-sig", "utf-16"])
def test_names_keep_their_letters(encoding):
    path = plan_of(activity(1, 1, task_name="Förderband für Geräte"), encoding=encoding)
    assert ("A1", "Förderband für Geräte") in Read(path).tables.descriptions[0].table.rows


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (b"%E", b"", "the file is cut short"),
        (b"A1\t8", b"A1\tx", "line 19, field 'remain_drtn_hr_cnt': expected a number, found 'x'"),
        (b"%T\tPROJECT", b"%T\tOTHER", "the file holds no project"),
    ],
)
def test_a_fault_is_placed(old, new, message):
    path = plan_of(activity(1, 1))
    path.write_bytes(path.read_bytes().replace(old, new))
    with pytest.raises(InputError, match=f"^plan.xer.*{message}"):
        Read(path)


def test_damage_gives_no_other_error_than_an_input_error():
    tables = {"TASKPRED": [link(1, 2, hours=8)], "RSRC": [{"rsrc_id": 1}]}
    tables["TASKRSRC"] = [{"task_id": 1, "rsrc_id": 1, "remain_qty_per_hr": 1}]
    path = plan_of(activity(1, 2, clndr_id=2, **EARLY), activity(2, 1), **tables)
    text, draw = path.read_bytes(), random.Random(1)
    pieces = [b"", b"\t", b"\n", b"0", b"-1", b"1", b"2", b"x", b"(", b"\xff", b"9" * 11, b"\n%T\n"]
    for _ in range(150):
        at = draw.randrange(len(text))
        path.write_bytes(text[:at] + draw.choice(pieces) + text[at + draw.choice([0, 1, 5, 99]) :])
        with suppress(InputError):
            Read(path)


def test_a_projects_end_that_p6_has_missed_is_unread_and_one_without_a_wbs_holds():
    project = [PROJECT | {"plan_end_date": "2027-03-05 16:00"}]
    span = {"early_start_date": "2027-03-01 08:00", "early_end_date": "2027-03-12 16:00"}
    late = Read(plan_of(activity(1, 10, **span), PROJECT=project))
    assert (any(late.each("deadline")), [*late.unread]) == (False, ["missed limits"])
    assert Read(plan_of(activity(1, 1), PROJECT=project, PROJWBS=[])).each("deadline") == [5]


def test_a_damaged_calendar_is_unread_only_if_an_activity_has_it():
    damaged = {"clndr_id": 2, "clndr_data": "(0||CalendarData()("}
    calendars = [calendar(1, range(2, 7)), damaged, damaged]
    for key, unread in ((1, []), (2, ["missing calendars"])):
        assert [*Read(plan_of(activity(1, 2, clndr_id=key), CALENDAR=calendars)).unread] == unread
