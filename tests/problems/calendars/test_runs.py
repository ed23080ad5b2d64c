"""Runs in dates: their schedules, the plans that come back, and their folders."""

import json
from datetime import datetime, timedelta
from pathlib import Path

import pytest
from typer.testing import CliRunner

import islands
from islands.cli.app import app
from islands.run.request import read_plan
from problems.calendars import settings as calendar_settings
from problems.core import catalogue
from problems.core.errors import InputError
from problems.tables.loading import table_source
from problems.tables.reading import DEFAULT_READING, Reading
from tests.support.instances import example, folder_of

BRIEF = {"epochs": 1, "islands": 1, "engine": "local"}
OFFICE = {"begin": "2027-03-01", "workdays": "Mon-Fri", "hours": "08:00-16:00"}
SHOP = {"operations": "job,machine,duration (h)\nA,Saw,8\nB,Saw,4"}
OURS = """job,operation,start,end,start_date,end_date
A,1,0,8,2027-03-01 08:00,2027-03-01 16:00
B,1,8,12,2027-03-02 08:00,2027-03-02 12:00"""


def starts(plan, settings=OFFICE, reading=DEFAULT_READING):
    Path("plan.csv").write_text(plan)
    _, schedule = read_plan("nowait", folder_of(SHOP), Path("plan.csv"), settings, reading)
    return [record.text("start") for record in schedule.records(["start"], quiet=True)]


@pytest.mark.parametrize("name", [name for name in catalogue.names() if name != "maintenance"])
def test_every_schedule_gets_dates_which_check_as_its_numbers_do(name):
    settings = {"begin": "2027-03-01", "workdays": "Mon-Sun", "hours": "00:00-24:00"}
    reading = Reading(time_unit="hours")
    result = islands.solve(
        name, example(name), out="run", settings=settings, reading=reading, **BRIEF
    )
    for row in result.schedule.to_pylist():
        for edge in ("start", "end"):
            assert row[f"{edge}_date"] == datetime(2027, 3, 1) + timedelta(hours=row[edge])
    for plan in ("run/schedule.csv", "run/schedule.xlsx", result.schedule.drop(["start", "end"])):
        problem, schedule = read_plan(name, example(name), table_source(plan), settings, reading)
        check = problem.check(schedule)
        assert (check.feasible, float(check.value)) == (True, result.value)


def test_a_benchmark_file_takes_a_calendar_from_the_settings():
    Path("shop.txt").write_text("2 2\n0 3 1 4\n0 2 1 2\n")
    schedule = islands.solve("jobshop", "shop.txt", settings=OFFICE, **BRIEF).schedule
    assert max(schedule["end_date"].to_pylist()) == datetime(2027, 3, 2, 9)


def test_a_resumed_run_keeps_the_holidays_that_it_began_with(monkeypatch):
    settings = OFFICE | {"begin": "2027-03-25", "country": "DE"}
    first = islands.solve("nowait", folder_of(SHOP), settings=settings, out="run", **BRIEF)
    assert max(first.schedule["end_date"].to_pylist()) == datetime(2027, 3, 30, 12)  # after Easter
    assert (
        "2027-03-26" in json.loads(Path("run/run.json").read_text())["run"]["calendar"]["holidays"]
    )
    monkeypatch.setattr(calendar_settings, "public_holidays", lambda *_: set())
    Path("run/schedule.csv").unlink()
    islands.resume("run", epochs=2, engine="local")
    assert "2027-03-30 12:00" in Path("run/schedule.csv").read_text()


@pytest.mark.parametrize(
    "plan",
    [
        OURS,
        "job,operation,start\nA,1,2027-03-01\nB,1,2027-03-02 08:00",
        "job,operation,start\nA,1,46447\nB,1,46448",
        "job,operation,Start date\nA,1,1.3.2027\nB,1,2.3.2027",
        "job,operation,Start date,Start time\nA,1,2027-03-01,8:00\nB,1,2027-03-01,16:00",
        "job,operation,start,start_date\nA,1,0,\nB,1,,2027-03-02",
    ],
)
def test_a_plan_may_give_its_starts_as_dates(plan, caplog):
    assert starts(plan) == ["0", "8"]
    assert "dates count" not in caplog.text


def test_a_plan_keeps_its_dates_when_the_begin_moves(caplog):
    assert starts(OURS, OFFICE | {"begin": "2027-03-02"}) == ["-8", "0"]
    assert "in 2 rows: the dates count" in caplog.text


@pytest.mark.parametrize("edit", [("B,1,8,", "B,1,9,"), ("2027-03-01 08:00", "2027-03-03 08:00")])
def test_an_edit_of_only_the_start_or_its_date_has_to_be_explained(edit):
    with pytest.raises(InputError, match=r"is not the row's start of .* if the dates count"):
        starts(OURS.replace(*edit))


@pytest.mark.parametrize(
    ("columns", "start"),
    [({"schedule.start": "start_date"}, "8"), ({"schedule.start_date": ""}, "9")],
)
def test_either_option_explains_an_edit(columns, start):
    assert starts(OURS.replace("B,1,8,", "B,1,9,"), reading=Reading(columns=columns))[1] == start


def test_a_plan_in_dates_needs_a_begin():
    with pytest.raises(InputError, match=r"row 2, column 'start': dates need the setting 'begin'"):
        starts("job,operation,start\nA,1,2027-03-01\nB,1,8", {})


def test_a_project_with_half_days_is_reported_in_days():
    plan = folder_of({"activities": "activity,duration,predecessors\nA,1 wk,\nB,4 hrs,A"})
    result = islands.solve("project", plan, settings={"begin": "2027-03-01"}, **BRIEF)
    assert result.value == 5.5
    assert result.schedule.select(["start_date", "end_date"]).to_pydict() == {
        "start_date": [datetime(2027, 3, 1, 8), datetime(2027, 3, 8, 8)],
        "end_date": [datetime(2027, 3, 5, 16), datetime(2027, 3, 8, 12)],
    }


def test_inspect_shows_the_calendar_as_it_was_understood():
    shop = folder_of(SHOP | {"holidays": "date,hours\n2027-03-02,\n2027-03-06,08:00-12:00"})
    flags = [f"--set={name}={value}" for name, value in OFFICE.items()]
    shown = CliRunner().invoke(app, ["inspect", "nowait", str(shop), "--json", *flags]).stdout
    assert json.loads(shown)["calendar"] == {
        "begin": "2027-03-01 08:00",
        "hours": "Mon-Fri 08:00-16:00",
        "lengths": "a day is 8 hours of work, and a week is 40",
        "holidays": "2027-03-02",
        "other hours": "2027-03-06 08:00-12:00",
    }
