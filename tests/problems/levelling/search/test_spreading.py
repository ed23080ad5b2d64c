from itertools import pairwise
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from problems.core.landscape import COST
from problems.levelling.search.spreading import spread
from tests.problems.network.networks import activities_csv, networks
from tests.support.instances import generated, problem_of


@given(
    networks(
        most=14, durations=st.integers(0, 12), modes=1, resources=2, demands=st.integers(0, 5)
    ),
    st.integers(0, 50),
)
def test_a_spread_schedule_is_feasible_also_when_shaken(network, slack):
    texts = {"activities": activities_csv(network, 1)}
    deadline = problem_of("levelling", texts).instance.deadline + slack
    problem = problem_of("levelling", texts, deadline=deadline)
    for genes in (problem.landscape().first_guess(), problem.landscape().random_guess(Random(1))):
        assert problem.check(problem.schedule(genes)).violations == ()


def test_equal_activities_in_parallel_chains_take_up_the_whole_time():
    rows = [
        f"{chain}{at},2,{f'{chain}{at - 1}' if at else ''},1" for chain in "AB" for at in range(20)
    ]
    texts = {"activities": "\n".join(["activity,duration,predecessors,crew", *rows])}
    starts = sorted(spread(problem_of("levelling", texts, deadline=120).landscape().data))
    assert max(later - earlier for earlier, later in pairwise([0, *starts, 120])) <= 8


@pytest.mark.parametrize("start", ["first", "others", "subproblems"])
def test_the_search_of_a_long_project_with_a_far_deadline_starts_near_the_bound(start):
    """With all work as early as it can be, the squares are about three times the bound."""
    recipe = {"activities": 1000}
    deadline = 3 * generated("levelling", 1, recipe).instance.deadline
    problem = generated("levelling", 1, recipe, deadline=deadline)
    landscape = problem.landscape()
    genes = {
        "first": landscape.first_guess,
        "others": lambda: landscape.random_guess(Random(1)),
        "subproblems": problem.decomposition().initial,
    }[start]()
    assert landscape.score_of(genes)[COST] < 1.5 * float(problem.bound())
