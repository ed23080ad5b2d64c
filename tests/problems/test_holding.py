"""Every problem that can hold work at the starts of a plan does so without harm."""

import pytest

from problems.core.changes import Changes
from problems.core.holding import with_starts
from tests.support.instances import generated, offering, scored

SETTINGS = {"parallel": {"earliness": 0}}
DELAYING = [name for name in offering("held") if name != "levelling"]  # whose starts are genes


def moved(problem, plan, schedule):
    tables = map(problem.normalise, (plan, schedule))
    return len(Changes.between(problem.schema.schedule, *tables).rows)


@pytest.mark.parametrize("name", DELAYING)
@pytest.mark.parametrize("seed", range(3))
def test_holding_keeps_the_rules_the_value_and_all_columns(name, seed):
    problem = generated(name, seed, **SETTINGS.get(name, {}))
    schedule, plan = map(problem.schedule, scored(problem.landscape(), 2, seed).genes)
    held = problem.held(schedule, plan)
    assert held.rows != schedule.rows
    assert held.header == schedule.header
    assert problem.check(held).violations == ()
    assert problem.check(held).value <= problem.check(schedule).value
    assert moved(problem, plan, held) <= moved(problem, plan, schedule)


@pytest.mark.parametrize("name", DELAYING)
def test_work_that_was_held_back_by_hand_is_held_there_again(name):
    problem = generated(name, 1, **SETTINGS.get(name, {}))
    schedule = problem.schedule(scored(problem.landscape(), 1, seed=1).genes[0])
    start = schedule.columns.index("start")
    plan = problem.held(schedule, with_starts(schedule, [row[start] + 3 for row in schedule.rows]))
    assert moved(problem, plan, schedule) > 0
    assert moved(problem, plan, problem.held(schedule, plan)) == 0
