"""Among schedules of equal value, a replan ends with the one that moves least."""

from itertools import product

import numpy as np
import pytest

import islands
from islands.replanning.nearest import relinked
from problems.core.landscape import COST, VIOLATION
from problems.search.precedence import precedes
from tests.support.instances import folder_of, generated, problem_of, scored

BRIEF = {"epochs": 2, "islands": 2, "engine": "local"}


def starts(result):
    return result.schedule["start"].to_pylist()


@pytest.mark.parametrize("name", ["maintenance", "jobshop", "project"])
def test_each_chromosome_on_the_way_is_sound_and_as_good(name):
    recipe = {"maintenance": {"units": 12}, "jobshop": {"jobs": 4, "centres": 3, "machines": 3}}
    landscape = generated(name, 1, recipe.get(name, {"activities": 12, "modes": 2})).landscape()
    (best,), (score,) = scored(landscape, 1, seed=1, effort=1)
    space, (plan,) = landscape.space, scored(landscape, 1, seed=2).genes
    found = [*relinked(landscape, best, plan, score, seed=1)]
    assert found
    for genes in found:
        order, choices = genes[: space.objects], genes[space.objects :]
        assert sorted(order) == [*range(space.objects)]
        assert not any(
            precedes(space.precedences, later, item)
            for at, item in enumerate(order)
            for later in order[at:]
        )
        assert all(map(np.isin, choices, np.split(space.values, space.offsets[1:-1])))
        assert tuple(landscape.score_of(genes)[[VIOLATION, COST]]) <= (0, score[COST])


@pytest.mark.parametrize("seed", range(5))
def test_no_best_schedule_of_a_small_fleet_moves_fewer_outages(seed):
    draw = np.random.default_rng(seed)
    units = "".join(f"\nU{at},{10 * draw.integers(1, 4)},{draw.integers(1, 3)}" for at in range(5))
    loads = "".join(f"\n{at + 1},{5 * draw.integers(0, 3)}" for at in range(5))
    texts = {"units": f"unit,capacity,duration{units}", "load": f"period,load{loads}"}
    landscape = problem_of("maintenance", texts).landscape()
    space = landscape.space
    every = np.array([*product(*np.split(space.values, space.offsets[1:-1]))], np.int32)
    scores = np.array([*map(landscape.score_of, every)])
    costs = np.where(scores[:, VIOLATION] > 0, np.inf, scores[:, COST])
    planned = every[draw.choice(np.flatnonzero(costs < np.inf))]
    plan = {"unit": [f"U{at}" for at in range(5)], "start": (planned + 1).tolist()}
    result = islands.solve("maintenance", folder_of(texts), start=plan, **BRIEF)
    assert result.value == -costs.min()
    assert result.movement["moved"] == (every[costs == costs.min()] != planned).sum(axis=1).min()


def test_a_longer_operation_moves_only_what_it_has_to():
    operations = "job,operation,machine,duration\nlong,1,oven,20\n" + "\n".join(
        f"{job},1,{machine},{5 if job == 'a' else 2}" for job in "abcd" for machine in ("M1", "M2")
    )
    machines = ["oven", "M2", "M2", "M1", "M1"]
    plan = {"job": ["long", *"abcd"], "operation": [1] * 5, "machine": machines}
    plan["start"] = [0, 0, 3, 9, 15]
    result = islands.solve("jobshop", folder_of({"operations": operations}), start=plan, **BRIEF)
    assert (starts(result), result.schedule["machine"].to_pylist()) == ([0, 0, 5, 9, 15], machines)
    assert "1 change to the plan: 1 moved (by 2 in all and 2 at most), 4 kept" in result.summary()


def test_a_shorter_makespan_is_no_reason_to_move_if_nothing_is_late():
    shop = {"operations": "job,machine,duration\na,M,2\nb,M,2", "jobs": "job,due\na,20\nb,20"}
    plan = {"job": [*"ab"], "operation": [1, 1], "start": [9, 4]}
    result = islands.solve("jobshop", folder_of(shop), start=plan, **BRIEF)
    assert (starts(result), result.stopped) == ([9, 4], "bound")


@pytest.mark.parametrize("name", ["project", "levelling"])
def test_work_that_is_dropped_leaves_its_gap_and_summaries_do_not_count(name):
    activities = "activity,duration,predecessors,parent,men\nS,,,,\nb,2,,S,1\nc,1,b,S,1\nlong,9,,,0"
    tables = {"activities": activities, "resources": "resource,capacity\nmen,1"}
    plan = {"activity": ["S", "gone", "b", "c", "long"], "start": [0, 0, 3, 7, 0]}
    result = islands.solve(name, folder_of(tables), start=plan, **BRIEF)
    assert starts(result) == [3, 3, 7, 0]
    assert result.changes["change"].to_pylist() == ["dropped"]


def test_a_target_trades_value_for_fewer_moves():
    units = "unit,capacity,duration\n" + "\n".join(f"{name},10,1" for name in "ABCD")
    fleet = folder_of({"units": units, "load": "period,load\n1,0\n2,0\n3,0\n4,0"})
    plan, arguments = {"unit": [*"ABCD"], "start": [1] * 4}, BRIEF | {"epochs": 9}
    best = islands.solve("maintenance", fleet, start=plan, **arguments)
    assert (best.value, best.movement["moved"]) == (30, 3)
    enough = islands.solve("maintenance", fleet, start=plan, target=20, **arguments)
    assert (enough.value, enough.movement["moved"], enough.stopped) == (20, 2, "target")
    assert "target=20" in enough.command


def test_the_summaries_and_floats_of_a_kept_plan_follow_its_starts():
    plan = folder_of({"activities": "activity,duration,predecessors,parent\nS,,,\na,2,,S\nb,2,a,S"})
    start, settings = {"activity": ["a", "b"], "start": [3, 6]}, {"deadline": 10}
    result = islands.solve("levelling", plan, start=start, settings=settings, **BRIEF)
    rows = [tuple(row.values()) for row in result.schedule.to_pylist()]
    assert rows == [("S", 3, 8, None), ("a", 3, 5, 3), ("b", 6, 8, 2)]
