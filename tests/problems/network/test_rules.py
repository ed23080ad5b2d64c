"""Plans that can be worked out on paper: their schedules, and the words for what they break."""

import logging
import re
from decimal import Decimal

import pytest

import islands
from benchmarks.instances import written
from problems.core.errors import InputError
from problems.network.activities import Activity, Link, Mode, Network
from problems.network.graph import graph_of
from tests.support.instances import folder_of, problem_of, table

BOTH = pytest.mark.parametrize("name", ["project", "levelling"])
HOUSE = """
    activity,duration,predecessors,earliest,deadline,fixed,actual start,parent
    survey,3,,,,,-1,
    shell,,survey FS+1,,12,,,
    dig,2,,,,,,shell
    pour,4,dig SS+1,5,,,,shell
    order,1,shell SS-2,,,,,
    roof,2,shell FF+1,,,,,
    party,0,roof,,,12,,
"""
EARLIEST = {"survey": -1, "dig": 3, "pour": 5, "order": 1, "roof": 8, "party": 12}
CRANE = {"resources": "resource,capacity\ncrane,1"}


def plan_of(starts):
    return table("\n".join(["activity,start", *(f"{name},{at}" for name, at in starts.items())]))


def solved(name, texts, **more):
    return islands.solve(name, folder_of(texts), engine="local", islands=1, epochs=3, **more)


@BOTH
def test_a_plan_without_resources_gets_its_earliest_dates_at_once(name):
    result = solved(name, {"activities": HOUSE})
    rows = {row["activity"]: (row["start"], row["end"]) for row in result.schedule.to_pylist()}
    assert {name: start for name, (start, _) in rows.items()} == EARLIEST | {"shell": 3}
    assert (rows["shell"], result.stopped, result.gap) == ((3, 9), "bound", 0)


@BOTH
@pytest.mark.parametrize(
    ("moved", "violation"),
    [
        ({"survey": -2}, "survey starts at -2, but it began at -1"),
        (
            {"dig": 2},
            "dig starts at 2, before the predecessor survey of its summary shell ends at 2, "
            "with a lag of 1",
        ),
        ({"pour": 4}, "pour starts at 4, before its earliest start 5"),
        (
            {"order": 0},
            "order starts at 0, before its predecessor shell starts at 3, with a lag of -2",
        ),
        ({"roof": 7}, "roof ends at 9, before its predecessor shell ends at 9, with a lag of 1"),
        ({"party": 11}, "party starts at 11, not at its fixed start 12"),
    ],
)
def test_a_broken_rule_is_named(name, moved, violation):
    verdict = problem_of(name, {"activities": HOUSE}).check(plan_of(EARLIEST | moved))
    assert verdict.violations == (f"activity {violation}",)


@BOTH
@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (
            "FS+1,,12",
            "FS+1,,8",
            "the deadline 8 of shell cannot be met: it cannot end before 9, "
            "because of pour, where pour has the earliest start 5",
        ),
        (
            "survey,3",
            "survey,9",
            "the deadline 12 of shell cannot be met: it cannot end before 14, because of "
            "dig -> pour, where dig waits for survey, which began at -1",
        ),
        (
            "roof,,,12",
            "roof,,,9",
            "the fixed start 9 of party cannot be met: it cannot start before 10, "
            "because of pour -> shell -> roof -> party, where pour has the earliest start 5",
        ),
        ("dig,2,,", "dig,2,roof,", "the predecessors form a cycle"),
    ],
)
def test_a_limit_that_cannot_be_met_is_named_with_its_chain(name, old, new, message):
    with pytest.raises(InputError) as refusal:
        problem_of(name, {"activities": HOUSE.replace(old, new)}).bound()
    assert any(message in cause for cause in refusal.value.causes or [str(refusal.value)])


@pytest.mark.parametrize(
    ("rows", "absence", "message"),
    [
        (
            "a,2,,,0,1 b,2,,,1,1",
            "9,10",
            "the fixed start of 'a', 'b' cannot be met: at 1 too little",
        ),
        (
            "a,2,,3,,1 b,2,,3,,1",
            "9,10",
            "need 'b', 'a' to end by 3, but there is too little of crane",
        ),
        ("a,2,,5,,1", "1,4", "because of a, where a waits for resources until 4"),
        ("a,3,,,,1", "2,", "a cannot run: once it may start, there is never enough of 'crane'"),
        ("a,2,,,,1 b,2,,,,1", "3,", "there is more work for crane than its availability allows"),
    ],
)
def test_what_resources_rule_out_is_named(rows, absence, message):
    activities = "\n".join(["activity,duration,predecessors,deadline,fixed,crane", *rows.split()])
    availability = f"resource,from,to,capacity\ncrane,{absence},0"
    with pytest.raises(InputError, match=re.escape(message)):
        problem_of(
            "project", CRANE | {"activities": activities, "availability": availability}
        ).bound()


def test_a_search_that_finds_nothing_feasible_names_the_missed_limits(caplog):
    activities = "activity,duration,predecessors,earliest,deadline,crane\na,3,,,4,1\nb,1,,1,3,1"
    with caplog.at_level(logging.WARNING):
        assert solved("project", CRANE | {"activities": activities}).value is None
    assert "breaks 1 rule: activity b ends at 4, after its deadline 3" in caplog.text


def test_work_that_has_begun_may_overload_but_nothing_may_join_it():
    activities = "activity,duration,predecessors,actual start,crane\na,2,,0,1\nb,3,a,1,1\nc,1,,,1"
    problem = problem_of("project", CRANE | {"activities": activities})
    assert problem.check(plan_of({"a": 0, "b": 1, "c": 4})).violations == ()
    assert not problem.check(plan_of({"a": 0, "b": 1, "c": 1})).feasible
    assert problem.bound() == 5


@pytest.mark.parametrize(("name", "value"), [("project", 2.75), ("levelling", 3.25)])
def test_fractions_of_the_unit_come_back_as_fractions(name, value):
    activities = "activity,duration,predecessors,crane\na,1.5,,1\nb,1.25,a FS-0.25,1"
    result = solved(name, {"activities": activities} | (CRANE if name == "project" else {}))
    assert result.value == value


@BOTH
def test_a_frozen_past_stays_and_nothing_else_starts_in_it(name):
    past = plan_of({"survey": -1, "dig": 4})
    problem = problem_of(name, {"activities": HOUSE}).frozen(past, Decimal("5.5"))
    schedule = problem.schedule(problem.landscape().first_guess())
    starts = {row[0]: row[schedule.header.index("start")] for row in schedule.rows}
    assert starts == EARLIEST | {"shell": 4, "dig": 4, "pour": 6, "order": 6, "roof": 9}


@BOTH
@pytest.mark.parametrize(
    ("past", "message"),
    [
        ({"survey": 0}, "activity survey starts at 0, but it began at -1"),
        ({"dig": 3}, "activity survey began at -1, but not in the plan"),
        ({"survey": -1, "dig": 2}, "the fixed start 2 of dig cannot be met"),
        ({"survey": -1, "dig": 3.5}, "dig starts at 3.5, which is no multiple of 1"),
    ],
)
def test_a_past_that_cannot_hold_is_refused(name, past, message):
    with pytest.raises(InputError, match=re.escape(message)):
        problem_of(name, {"activities": HOUSE}).frozen(plan_of(past), Decimal(4)).bound()


def test_links_between_summaries_do_not_multiply():
    summaries = [Activity(f"S{at}", (), tuple(map(Link, range(at)))) for at in range(10)]
    work = [Activity(f"A{at}", (Mode(1, ()),), parent=at % 10) for at in range(1000)]
    graph = graph_of(Network((*summaries, *work), ()))
    assert sum(len(node.links) for node in graph.nodes) < 2 * 1000 + 45


@pytest.mark.parametrize(
    ("name", "preset", "recipe", "settings"),
    [
        ("project", "mcuox", {}, {}),
        ("project", "pmx", {"modes": 2}, {"objective": "npv"}),
        ("project", "auto", {"modes": 3, "budgets": 1}, {"objective": "npv", "layers": 3}),
        ("project", "auto", {"activities": 300}, {"subproblems": 2}),
        ("levelling", "evolution-program", {}, {"objective": "peak"}),
    ],
)
def test_each_kind_of_search_solves_a_real_plan(name, preset, recipe, settings, tmp_path):
    folder = written(name, {"shape": "planned", "activities": 30} | recipe, tmp_path / "plan", 1)
    search = {"engine": "local", "islands": 2, "epochs": 4, "settings": settings}
    assert islands.solve(name, folder, preset=preset, **search).checked
