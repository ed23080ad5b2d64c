"""A frozen past and held starts in tiny shops, against enumeration."""

from decimal import Decimal
from itertools import permutations, product

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from problems.core.errors import InputError
from problems.core.landscape import COST, VIOLATION
from problems.tables.table import Table
from tests.problems.jobshop.shops import instances, predecessors, problem_with, slow_starts
from tests.support.instances import problem_of, scored, table

OBJECTIVES = st.sampled_from(["makespan", "tardiness"])


def orders_of(instance, keys):
    return [
        order
        for order in permutations(keys)
        if not any({*predecessors(instance, key)} & {*order[at:]} for at, key in enumerate(order))
    ]


def places_of(instance, key):
    alternatives = instance.operations[key].alternatives
    return [(each, at) for each in alternatives for at in range(instance.machines[each.machine])]


def timed(instance, order, places, floors):
    starts, _ = slow_starts(instance, order, places, floors)
    rows = [(*key, places[key][0].machine, starts[key], places[key][1] + 1) for key in order]
    return Table(("job", "operation", "machine", "start", "station"), rows)


def draw_plan(data, problem):
    """A feasible plan with idle time, and its places."""
    instance = problem.instance
    order = data.draw(st.sampled_from(orders_of(instance, instance.operations)))
    places = {key: data.draw(st.sampled_from(places_of(instance, key))) for key in order}
    floors = {key: Decimal(data.draw(st.sampled_from([0, 0, 3, 8]))) for key in order}
    plan = timed(instance, order, places, floors)
    assume(problem.check(plan).feasible)
    return plan, places


def decisions(schedule):
    return {tuple(row[:2]): tuple(row[2:4]) for row in schedule.rows}


@given(instances(most=4), OBJECTIVES, st.integers(0, 24), st.data())
def test_the_frozen_shop_has_the_schedules_that_keep_the_past(instance, objective, halves, data):
    problem, until = problem_with(instance, objective), Decimal(halves) / 2
    (plan, places), instance = draw_plan(data, problem), problem.instance
    past = Table(plan.header, [row for row in plan.rows if row[3] < until])
    done = {tuple(row[:2]): row[3] for row in past.rows}
    rest = [key for key in instance.operations if key not in done]
    checks = (
        problem.check(timed(instance, [*done, *order], places | dict(zip(rest, chosen)), floors))  # noqa: B905
        for floors in [done | dict.fromkeys(rest, until)]
        for order in orders_of(instance, rest)
        for chosen in product(*(places_of(instance, key) for key in rest))
    )
    optimum = min(check.value for check in checks if check.feasible)

    frozen = problem.frozen(past, until)
    genes, scores = scored(frozen.landscape(), 8, seed=1, effort=1)
    feasible = scores[:, VIOLATION] == 0
    assert frozen.bound() <= optimum == scores[feasible, COST].min()
    for each, score in zip(genes[feasible], scores[feasible], strict=True):
        schedule = frozen.schedule(each)
        check = problem.check(schedule)
        assert (check.violations, check.value) == ((), score[COST])
        assert {
            key: now for key, now in decisions(schedule).items() if now[1] < until
        } == decisions(past)


@given(instances(), OBJECTIVES, st.data())
def test_holding_gives_a_plan_back_from_its_chromosome(instance, objective, data):
    problem = problem_with(instance, objective)
    plan, _ = draw_plan(data, problem)
    decoded = problem.schedule(problem.encode(plan))
    assume(problem.check(decoded).value == problem.check(plan).value)
    assert decisions(problem.held(decoded, plan)) == decisions(plan)


@given(instances(), OBJECTIVES, st.data())
def test_holding_towards_any_plan_does_no_harm(instance, objective, data):
    problem = problem_with(instance, objective)
    (one, _), (plan, _) = draw_plan(data, problem), draw_plan(data, problem)
    decoded = problem.schedule(problem.encode(one))
    before, after = problem.check(decoded), problem.check(problem.held(decoded, plan))
    assert after.feasible
    assert after.value <= before.value


SHOP = {"operations": "job,machine,duration\nA,saw,4\nA,mill,2\nB,saw,3\nB,mill,1"}
PAST = "job,operation,machine,start\nA,1,saw,0\nA,2,mill,4\nB,1,saw,4\nGone,1,saw,1"


@pytest.mark.parametrize(
    ("texts", "cause"),
    [
        (
            {"operations": SHOP["operations"].replace("A,saw,4", "A,saw,5")},
            "operation 2 of job A starts at 4, before operation 1 of job A ends at 5",
        ),
        ({"downtime": "machine,from,to\nsaw,6,9"}, "from 4 to 7, but the machine is down from 6"),
        (
            {"operations": SHOP["operations"].replace("A,mill", "A,lathe")},
            "operation 2 of job A cannot run on machine mill",
        ),
        (
            {"operations": SHOP["operations"] + "\nC,saw,1", "jobs": "job,parent\nC,B"},
            "operation 1 of job C comes before it and has not started",
        ),
        (
            {"operations": "job,machine,duration,fixed\nB,saw,3,\nC,mill,1,2"},
            "operation 1 of job C is fixed at 2, and the plan has not started it",
        ),
        (
            {"operations": "job,machine,duration,fixed\nB,saw,3,\nC,saw,1,6"},
            "job C is fixed at 6, but operation 1 of job B is fixed on 'saw' from 4 to 7",
        ),
    ],
)
def test_a_past_that_cannot_hold_is_refused(texts, cause):
    with pytest.raises(InputError, match=cause):
        problem_of("jobshop", SHOP | texts).frozen(table(PAST), Decimal(5))
