"""Lags, limits, summaries and work that has begun, against enumeration."""

import random

import numpy as np
from hypothesis import assume, given
from hypothesis import strategies as st

from problems.compiled.rng import derive_rng
from problems.core.decomposition import Effort
from problems.core.errors import InputError
from problems.core.landscape import COST
from tests.problems.network.plans import every_timing, plans, problem_for, some_cells
from tests.support.instances import scored

DEADLINE = 7
TINY, SMALL = plans(work=4), plans(work=30, time=90, limits=0.03)
OBJECTIVES = st.sampled_from(["squares", "peak"])


def values_of(timings, objective):
    loads = np.array([[timings.load(at, time) for time in range(DEADLINE + 3)] for at in (0, 1)])
    return loads.max(axis=1).sum(axis=0) if objective == "peak" else (loads**2).sum(axis=(0, 1))


def solvable(network, slack, **settings):
    deadline = problem_for("levelling", network).instance.deadline + slack
    problem = problem_for("levelling", network, deadline=deadline, **settings)
    try:
        problem.bound()
    except InputError:
        assume(False)
    return problem


@given(TINY, OBJECTIVES, st.randoms(use_true_random=True))
def test_the_checker_agrees_with_enumeration(network, objective, draw):
    problem = problem_for("levelling", network, deadline=DEADLINE, objective=objective)
    (timings,) = every_timing(network, DEADLINE)
    holds, values = timings.are_timely(), values_of(timings, objective)
    for cell in some_cells(holds, draw):
        verdict = problem.check(timings.schedule(cell))
        assert (verdict.feasible, verdict.value) == (holds[cell], int(values[cell]))


@given(TINY, OBJECTIVES)
def test_the_search_finds_what_enumeration_finds(network, objective):
    problem = problem_for("levelling", network, deadline=DEADLINE, objective=objective)
    (timings,) = every_timing(network, DEADLINE)
    holds = timings.are_timely()
    try:
        bound = problem.bound()
    except InputError:
        assert not holds.any()
        return
    best = int(values_of(timings, objective)[holds].min())
    found = min(scored(problem.landscape(), 6, 1, effort=1).scores[:, COST])
    assert bound <= best <= found
    floats = {at: (min(each[holds]), max(each[holds])) for at, each in timings.starts.items()}
    if problem.instance.tied_paths is problem.instance.paths:
        assert (found, problem.instance.floats) == (best, floats)


@given(SMALL, st.integers(0, 9), OBJECTIVES, st.integers(0, 1))
def test_scores_are_the_checkers_and_a_plan_keeps_its_value(network, slack, objective, effort):
    problem = solvable(network, slack, objective=objective)
    landscape = problem.landscape()
    genes, scores = scored(landscape, 1, 1, effort)
    for chromosome in (genes[0], landscape.first_guess(), landscape.random_guess(random.Random(1))):
        verdict = problem.check(schedule := problem.schedule(chromosome))
        assert verdict.violations == ()
        assert problem.bound() <= verdict.value == landscape.score_of(chromosome)[COST]
        assert problem.schedule(problem.encode(schedule)) == schedule
    assert scores[0, COST] == landscape.score_of(genes[0])[COST]


@given(SMALL, st.integers(1, 3), st.integers(0, 99))
def test_the_changes_of_all_subproblems_keep_every_link(network, count, seed):
    problem = solvable(network, slack=6)
    stretches, start = problem.decomposition(), scored(problem.landscape(), 1, seed).genes[0]
    assume(len(problem.landscape().data.movable) >= 2 * count)
    cut = stretches.cut(start, count, random.Random(seed))
    merged = cut.genes.copy()
    for number, limits in reversed([*enumerate(cut.limits)]):
        genes = cut.genes.copy()
        stretches.improve(genes, limits, Effort(1e5, rounds=9), derive_rng(seed))
        stretches.transplant(cut, number, genes, merged)
    assert problem.check(problem.schedule(merged)).violations == ()


@given(plans(work=12, time=40, limits=0.05, stretch=50_021), st.integers(0, 10**6), OBJECTIVES)
def test_a_coarse_grid_keeps_every_rule_and_scores_exactly(network, slack, objective):
    problem = solvable(network, 10**6 + slack, objective=objective)
    assert problem.landscape().data.exact.grain > 1
    for effort in (0, 1):
        (genes,), (score,) = scored(problem.landscape(), 1, 1, effort)
        verdict = problem.check(problem.schedule(genes))
        assert (verdict.violations, verdict.value) == ((), score[COST])
