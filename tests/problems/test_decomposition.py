"""What every decomposition has to keep: subproblems that are improved apart fit together."""

from functools import cache
from itertools import pairwise
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from problems.compiled.rng import derive_rng
from problems.core.decomposition import Effort, stretches
from problems.core.landscape import COST
from problems.search.precedence import links_among, links_of
from tests.problems.network.networks import activities_csv, networks
from tests.problems.project.projects import project_of
from tests.support.instances import generated, genes_of, offering, problem_of

RECIPES = {
    "assembly": ({"products": 12}, {"timing": "latest"}),
    "jobshop": ({"jobs": 60, "machines": 2, "families": 4}, {}),
    "levelling": ({"activities": 300, "width": 5}, {}),
    "parallel": ({"jobs": 150, "machines": 7}, {}),
    "project": ({"activities": 400, "width": 12, "resources": 8}, {}),
}
SMALL_NETWORKS = networks(
    most=12, modes=1, durations=st.integers(0, 6), resources=3, demands=st.integers(0, 5)
)


@cache
def problem_named(name):
    recipe, options = RECIPES[name]
    return generated(name, 1, recipe, **options)


def one_round(problem, genes, count, seed, work=3e5):
    """Return the merged schedule, its gain, and the gain of each subproblem alone."""
    decomposition, score_of = problem.decomposition(), problem.landscape().score_of
    cut = decomposition.cut(genes, count, Random(seed))
    before, merged, gains = score_of(cut.genes)[COST], cut.genes.copy(), []
    assert 1 <= len(cut.limits) <= count
    assert before <= score_of(genes)[COST]
    for subproblem in reversed(range(len(cut.limits))):
        own, effort = cut.genes.copy(), Effort(work, seed % 4, 4)
        decomposition.improve(own, cut.limits[subproblem], effort, derive_rng(seed, subproblem))
        gains.append(before - score_of(own)[COST])
        decomposition.transplant(cut, subproblem, own, merged)
    verdict = problem.check(problem.schedule(merged))
    assert verdict.violations == ()
    assert float(verdict.value) == pytest.approx(score_of(merged)[COST])
    return merged, before - score_of(merged)[COST], gains


def test_every_decomposition_is_tested():
    assert offering("decomposition") == sorted(RECIPES)


@pytest.mark.parametrize("name", RECIPES)
@pytest.mark.parametrize("count", [1, 2, 5])
def test_merged_rounds_give_valid_schedules_and_gain(name, count):
    problem = problem_named(name)
    decomposition, score_of = problem.decomposition(), problem.landscape().score_of
    genes = initial = decomposition.initial().copy()
    for seed in range(8):
        genes, _, gains = one_round(problem, genes, count, seed, work=2e7 / count)
        assert decomposition.anneals or min(gains) >= 0
    assert genes.tolist() != initial.tolist() == decomposition.initial().tolist()
    assert name == "levelling" or score_of(genes)[COST] < score_of(initial)[COST]


@pytest.mark.parametrize("objective", ["tardiness", "makespan"])
def test_the_rounds_of_a_factory_with_downtime_gain(objective):
    recipe = {"jobs": 60, "machines": 3, "families": 4, "flow": 0.5, "due": 2, "downtime": 0.1}
    problem = generated("jobshop", 1, recipe, objective=objective)
    initial = problem.decomposition().initial()
    gains = [one_round(problem, initial, 2, seed, work=2e7)[1] for seed in range(6)]
    # Stretches may get in each other's way, and the coordinator then leaves one of them out.
    assert sum(gains) > 0


@given(st.integers(1, 6), st.integers(0, 999))
@settings(max_examples=20)
def test_the_gains_of_levelling_add_up_exactly(count, seed):
    problem = problem_named("levelling")
    _, gain, gains = one_round(problem, problem.decomposition().initial(), count, seed)
    assert gain == sum(gains)
    assert any(gains)


@given(SMALL_NETWORKS, st.integers(1, 3), st.integers(0, 99))
@settings(max_examples=40)
def test_levelling_keeps_every_link_even_of_work_that_takes_no_time(network, count, seed):
    problem = problem_of("levelling", {"activities": activities_csv(network)})
    movable = len(problem.landscape().data.movable)
    earliest = problem.landscape().data.earliest.astype("int32")
    _, gain, gains = one_round(problem, earliest, min(count, max(movable // 2, 1)), seed)
    assert gain == sum(gains)


def test_levelling_moves_milestones_to_make_room_before_them():
    network = [([(2, 3)], []), ([(2, 3)], []), ([(0, 0)], [0, 1])]
    problem = problem_of("levelling", {"activities": activities_csv(network)}, deadline=4)
    assert problem.check(problem.schedule(problem.decomposition().initial())).value == 4 * 3**2


def test_a_window_in_which_all_work_starts_at_once_is_left_alone():
    problem = project_of([([(3, 0, 0)], [])] * 6, capacity=6)
    assert one_round(problem, problem.decomposition().initial(), 3, seed=1)[2] == [0, 0, 0]


@given(SMALL_NETWORKS, st.integers(1, 3), st.integers(0, 99))
def test_no_window_makes_a_project_longer(network, count, seed):
    problem = project_of(network, capacity=6)
    count = min(count, max(len(network) // 3, 1))
    _, gain, gains = one_round(problem, problem.decomposition().initial(), count, seed)
    assert min(gains) >= 0
    assert gain >= 0


@pytest.mark.parametrize(
    ("name", "recipe", "options"),
    [
        ("levelling", {"activities": 1000, "width": 500}, {}),
        ("levelling", {"activities": 1000, "width": 5}, {"objective": "peak"}),
        ("project", {"activities": 2000, "width": 200}, {}),
        ("project", {"activities": 1000, "modes": 2}, {}),
        ("jobshop", {"jobs": 30, "centres": 100}, {}),
        ("assembly", {"products": 30, "machines": 60}, {"timing": "latest"}),
    ],
)
def test_an_instance_that_no_cut_suits_is_left_whole(name, recipe, options):
    decomposition = generated(name, 1, recipe, **options).decomposition()
    assert decomposition is None or not decomposition.is_worthwhile


@given(st.integers(1, 9), st.integers(0, 50), st.integers(0, 99))
def test_stretches_cover_all_positions_once(count, spare, seed):
    ranges = stretches(2 * count + spare, count, Random(seed)).tolist()
    assert [at for each in ranges for at in range(*each)] == list(range(2 * count + spare))
    assert all(first < end for first, end in ranges)


@given(SMALL_NETWORKS, st.data())
def test_the_links_among_some_activities_are_those_of_a_network_of_them(network, data):
    chosen = data.draw(st.lists(st.integers(0, len(network) - 1), min_size=1, unique=True))
    among = [[chosen.index(at) for at in network[own][1] if at in chosen] for own in chosen]
    found = links_among(links_of([before for _, before in network]), genes_of(*chosen))

    def lists(links):
        return [sorted(links.before[a:b]) for row in links.first for a, b in pairwise(row)]

    assert lists(found) == lists(links_of(among))
