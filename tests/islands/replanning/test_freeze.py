"""`--freeze-until`: the past stays, nothing else starts in it, and the run remembers that."""

import json
import shlex
import shutil
from datetime import date, datetime
from pathlib import Path

import pytest

import islands
from problems.jobshop.problem import JobShop
from tests.support.browser import words_of
from tests.support.command import run
from tests.support.instances import example, folder_of, offering

BRIEF = {"epochs": 1, "islands": 1, "engine": "local"}
WEAK = {"local_search": 0, "epoch_generations": 1, "layers": "off"}
SHOP = {"operations": "job,machine,duration\nA,saw,4\nA,mill,1\nB,saw,1\nB,mill,4"}
PLAN = {"job": [*"AABB"], "operation": [1, 2, 1, 2], "start": [0, 4, 4, 5]}
WEEKS = "period,load\n2027-01-04,40\n2027-01-11,10\n2027-01-18,10\n2027-01-25,10"


def decisions(result):
    names = [
        name
        for name in ("start", "machine", "station", "mode")
        if name in result.schedule.column_names
    ]
    return [*zip(*(result.schedule[name].to_pylist() for name in names), strict=True)]


def test_the_problems_that_the_refusal_names_are_those_that_can_freeze():
    with pytest.raises(islands.InputError, match="nowait cannot freeze a plan") as refusal:
        islands.solve("nowait", example("nowait"), start=PLAN, freeze_until=3, **BRIEF)
    assert all(name in str(refusal.value) for name in offering("frozen"))
    assert len(offering("frozen")) == 4


@pytest.mark.parametrize("name", offering("frozen"))
def test_the_past_stays_and_the_rest_improves(name):
    weak = WEAK | {"local_search": int(name == "jobshop")}  # which has a fixed start to meet
    old = islands.solve(name, example(name), settings=weak, **BRIEF)
    until = sorted(start for start, *_ in decisions(old))[len(old.schedule) // 3]
    new = islands.solve(name, example(name), start=old.schedule, freeze_until=until, **BRIEF)
    for was, now in zip(decisions(old), decisions(new), strict=True):
        assert now == was if was[0] < until else now[0] >= until
    assert new.value >= old.value if name == "maintenance" else new.value <= old.value
    assert (new.checked, new.frozen_until) == (True, str(until))


@pytest.mark.parametrize(("until", "makespan"), [(0, 6), (0.5, 9), (99, 9)])
def test_the_bound_and_the_word_optimal_are_those_of_the_frozen_plan(until, makespan):
    result = islands.solve(
        "jobshop", folder_of(SHOP), start=PLAN, freeze_until=until, **BRIEF | {"epochs": 4}
    )
    assert (result.value, result.bound) == (makespan, makespan)
    assert "so the schedule is optimal, given its frozen past" in result.summary()


def test_a_new_job_waits_for_the_date_and_the_run_needs_only_its_folder():
    shop = folder_of({"operations": SHOP["operations"] + "\nC,lathe,2"})
    Path("plan.csv").write_text("job,operation,start\nA,1,0\nA,2,4\nB,1,4\nB,2,5\n")
    words = "--start", "plan.csv", "--freeze-until", "1.3.2027 03:30", "--set", "begin=2027-03-01"
    done = run("solve", "jobshop", shop, *words, "--epochs", 1, "--out", "run", "--json")
    result, schedule = json.loads(done.stdout), Path("run/schedule.csv").read_text()
    assert "C,1,lathe,3.5,5.5,2027-03-01 03:30,2027-03-01 05:30" in schedule
    assert (result["movement"]["added"], result["movement"]["kept"]) == (1, 4)
    assert "C,1,added,,3.5,,2027-03-01 03:30" in Path("run/changes.csv").read_text()
    run(*shlex.split(result["command"])[1:], "--out", "again")
    assert Path("again/schedule.csv").read_text() == schedule
    Path("plan.csv").unlink()
    shutil.rmtree("run/checkpoints")
    assert islands.resume("run", epochs=2).frozen_until == "1.3.2027 03:30"
    assert Path("run/schedule.csv").read_text() == schedule
    assert "frozen until 1.3.2027 03:30" in words_of(islands.report("run"))


@pytest.mark.parametrize(
    "until", [date(2027, 1, 6), datetime(2027, 1, 11), "2027-W02", "11 Jan 2027"]
)
def test_an_outage_is_frozen_if_its_period_begins_before_the_date(until):
    fleet = folder_of({"units": "unit,capacity,duration\nA,30,1\nB,30,1\nC,30,1", "load": WEEKS})
    plan = {"unit": [*"ABC"], "start": ["2027-01-04", "2027-01-11", "2027-01-11"]}
    result = islands.solve("maintenance", fleet, start=plan, freeze_until=until, **BRIEF)
    assert (result.value, result.bound, len(result.changes)) == (20, 20, 0)
    assert islands.solve("maintenance", fleet, start=plan, **BRIEF).value == 50


def test_today_is_kept_as_a_date():
    settings = {"begin": "2020-01-01"}
    result = islands.solve(
        "jobshop", folder_of(SHOP), start=PLAN, freeze_until="today", settings=settings, **BRIEF
    )
    assert f"freeze_until='{date.today()}'" in result.command


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"freeze_until": 3}, "--freeze-until needs the plan to freeze"),
        ({"start": PLAN, "freeze_until": "soon"}, "--freeze-until: expected a time, or a date"),
        ({"start": PLAN, "freeze_until": float("nan")}, "--freeze-until: expected a time"),
        ({"start": PLAN, "freeze_until": "2027-03-01"}, "dates need the setting 'begin'"),
        (
            {"start": PLAN | {"start": [0, 4, 3, 5]}, "freeze_until": 4},
            "cannot be frozen until 4: machine saw: operation 1 of job B starts at 3, before",
        ),
    ],
)
def test_what_cannot_be_frozen_is_refused_and_nothing_is_written(arguments, message):
    with pytest.raises(islands.InputError, match=message):
        islands.solve("jobshop", folder_of(SHOP), out="run", **arguments, **BRIEF)
    assert not Path("run").exists()


@pytest.mark.parametrize(
    ("starts", "message"),
    [
        (["2027-01-04", "2027-01-04"], "week 2027-01-04: the net reserve is -20, with A, B out"),
        (["2026-12-28", "2027-01-11"], "unit A starts on 2026-12-28, which begins none"),
        (["2027-01-11", "2027-01-25"], "unit B has not started in the plan, and has to by week"),
    ],
)
def test_outages_that_cannot_be_frozen_are_named(starts, message):
    units = "unit,capacity,duration,latest\nA,30,1,\nB,30,1,2027-01-11\nC,20,0,"
    fleet = folder_of({"units": units, "load": WEEKS})
    plan = {"unit": [*"AB"], "start": starts}
    with pytest.raises(islands.InputError, match=message):
        islands.solve("maintenance", fleet, start=plan, freeze_until="2027-01-18", **BRIEF)


@pytest.mark.parametrize(
    "arguments",
    [
        {"start": {"activity": ["a"], "start": [0]}, "freeze_until": 10**9},
        {"settings": {"objective": "npv", "payment": 1, "due": 10**9}},
    ],
)
def test_a_time_of_more_periods_than_a_project_can_count_is_refused(arguments):
    plan = folder_of({"activities": "activity,duration,predecessors\na,2.25,\nb,2,a"})
    with pytest.raises(islands.InputError, match=r"4,000,000,0\d\d periods pass the limit"):
        islands.solve("project", plan, **arguments, **BRIEF)


def test_a_frozen_mode_that_begun_work_cannot_have_is_explained():
    activities = "activity,mode,duration,predecessors,actual start\na,1,2,,1\na,2,1,,1"
    plan, start = folder_of({"activities": activities}), {"activity": ["a"], "mode": [2]}
    with pytest.raises(islands.InputError, match="mode 2: work with an actual start runs in its"):
        islands.solve("project", plan, start=start | {"start": [1]}, freeze_until=2, **BRIEF)


def test_of_repeated_rows_only_the_first_can_be_frozen():
    plan = folder_of({"activities": "activity,duration,predecessors\na,2,\nb,1,a"})
    start = {"activity": [*"aab"], "start": [7, 0, 9]}
    result = islands.solve("project", plan, start=start, freeze_until=3, **BRIEF)
    assert result.schedule["start"].to_pylist() == [3, 5]


def test_a_search_that_moves_the_past_is_caught(monkeypatch):
    monkeypatch.setattr(JobShop, "frozen", lambda self, past, until: self)
    with pytest.raises(islands.RunError, match="start 0 to 1, although the plan is frozen until 2"):
        islands.solve("jobshop", folder_of(SHOP), start=PLAN, freeze_until=2, **BRIEF)


@pytest.mark.long
def test_ray_gives_the_same_replan_as_threads():
    old = islands.solve("jobshop", example("jobshop"), **BRIEF)
    shop = shutil.copytree(example("jobshop"), "shop")
    Path(shop, "downtime.csv").write_text("machine,from,to\nMill,600,800\n")
    arguments = {"start": old.schedule, "freeze_until": 200, "epochs": 2, "islands": 2}
    one, other = (
        islands.solve("jobshop", shop, engine=engine, workers=1, **arguments)
        for engine in ("local", "ray")
    )
    assert one.schedule == other.schedule != old.schedule
