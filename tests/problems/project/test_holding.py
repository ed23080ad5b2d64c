"""Holding in small plans with every kind of link and limit, against the checker."""

from hypothesis import assume, given, reject, settings

from problems.core.errors import InputError
from problems.core.holding import with_starts
from problems.core.landscape import VIOLATION
from tests.problems.network.plans import plans, problem_for
from tests.support.instances import problem_of, scored, table


@settings(max_examples=150)
@given(plans(work=7, modes=2, time=14, limits=0.08))
def test_holding_keeps_every_rule_and_finds_a_feasible_plan_again(network):
    try:
        problem = problem_for("project", network)
        problem.bound()
    except InputError:
        reject()
    genes, scores = scored(problem.landscape(), 6, seed=1)
    schedules = [*map(problem.schedule, genes[scores[:, VIOLATION] == 0])]
    assume(schedules)
    first = schedules[0]
    later = with_starts(first, [row[2] + at % 5 for at, row in enumerate(first.rows)])
    for plan in (*schedules[1:], later):
        held = problem.held(first, problem.normalise(plan))
        check = problem.check(held)
        assert (check.violations, check.value) == ((), problem.check(first).value)
    assert problem.held(first, problem.normalise(held)).rows == held.rows


def test_new_work_makes_way_for_the_planned_and_then_starts_as_early_as_it_can():
    activities = "activity,duration,predecessors,crane\nlong,9,,0\na,2,,1\nnew,1,a,1\nb,2,,1"
    problem = problem_of(
        "project", {"activities": activities, "resources": "resource,capacity\ncrane,1"}
    )
    packed = table("activity,mode,start,end\nlong,1,0,9\na,1,0,2\nnew,1,2,3\nb,1,3,5")
    held = problem.held(packed, table("activity,start\nlong,0\na,1\nb,3"))
    assert [row[2] for row in held.rows] == [0, 1, 5, 3]
