"""Lags, limits, summaries, work that has begun and availability, against enumeration."""

import math
import random
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from problems.compiled.rng import derive_rng
from problems.core.decomposition import Effort
from problems.core.errors import InputError
from problems.core.landscape import COST, VIOLATION
from problems.project.search.timed.decoding import starts_of
from tests.problems.network.plans import every_timing, plans, problem_for, some_cells
from tests.support.instances import generated, problem_of, scored

DUE = 7
TINY = plans(work=4, modes=2, budget=True)
SMALL = st.sampled_from([(9, 1), (9, 40), (60, 1), (60, 300)]).flatmap(
    lambda size: plans(
        work=size[0], modes=2, time=6 * size[0], stretch=size[1], limits=0.6 / size[0]
    )
)
SEEDS, PAYMENTS = st.integers(0, 999), st.sampled_from([None, None, 5, 400])


def terms(payment, rate=0.1):
    return {"objective": "npv", "payment": payment, "rate": rate} if payment else {}


def costs_of(timings, payment):
    if payment is None:
        return timings.makespan
    spends = (
        mode.duration * float(sum(mode.demands[:2])) * 1.1 ** -np.maximum(timings.starts[at], 0)
        for at, mode in timings.modes.items()
    )
    return sum(spends) - payment * 1.1**-timings.makespan


def solvable(network, **settings):
    problem = problem_for("project", network, **settings)
    try:
        problem.bound()
    except InputError:
        assume(False)
    assume(not problem.instance.is_plain)
    return problem


@given(TINY, PAYMENTS, st.randoms(use_true_random=True))
def test_the_checker_agrees_with_enumeration(network, payment, draw):
    problem = problem_for("project", network, due=DUE, **terms(payment))
    timings = draw.choice([*every_timing(network, DUE)])
    holds = timings.are_timely() & timings.fit()
    for cell in some_cells(holds, draw):
        verdict = problem.check(timings.schedule(cell))
        assert verdict.feasible == holds[cell]
        cost = problem.objective.signed(float(verdict.value))
        assert cost == pytest.approx(costs_of(timings, payment)[cell], abs=1e-8)


@given(TINY, PAYMENTS)
def test_the_search_finds_what_enumeration_finds(network, payment):
    best = min(
        np.min(costs_of(each, payment), initial=99_999, where=each.are_timely() & each.fit())
        for each in every_timing(network, DUE)
    )
    problem = problem_for("project", network, due=DUE, **terms(payment))
    try:
        bound = problem.objective.signed(float(problem.bound()))
    except InputError:
        assert best == 99_999
        return
    scores = scored(problem.landscape(), 100, seed=1, effort=16).scores
    found = min(scores[scores[:, VIOLATION] == 0, COST], default=99_999)
    assert bound - 1e-8 <= best <= found + 1e-8
    if not any(node.awaits_one for node in problem.instance.graph.nodes):
        assert found == pytest.approx(best)


@given(SMALL, PAYMENTS, st.sampled_from(["backward", "delaying"]), st.integers(0, 2), SEEDS)
def test_scores_are_the_checkers(network, payment, scheduler, effort, seed):
    problem = solvable(network, scheduler=scheduler, **terms(payment, rate=0.001))
    landscape, signed = problem.landscape(), problem.objective.signed
    for genes, score in zip(*scored(landscape, 3, seed, effort), strict=True):
        assert landscape.score_of(genes).tolist() == score.tolist()
        if score[VIOLATION] == 0:
            verdict = problem.check(problem.schedule(genes))
            assert verdict.violations == ()
            assert math.isclose(verdict.value, signed(score[COST]), rel_tol=1e-9, abs_tol=1e-6)
            assert score[COST] >= signed(float(problem.bound())) - 1e-6


@given(plans(work=50, modes=2, time=200, limits=0.02), PAYMENTS, SEEDS)
def test_both_forms_of_the_profile_give_one_schedule(network, payment, seed):
    landscape = solvable(network, **terms(payment)).landscape()
    timed, genes = landscape.data, scored(landscape, 1, seed).genes[0]
    assume(timed.project.fits_bytes)
    in_steps = timed._replace(project=timed.project._replace(fits_bytes=False))
    assert starts_of(timed, genes).tolist() == starts_of(in_steps, genes).tolist()


@given(SMALL, PAYMENTS, SEEDS)
def test_a_feasible_schedule_keeps_its_value_as_a_plan(network, payment, seed):
    problem = solvable(network, **terms(payment, rate=0.001))
    landscape = problem.landscape()
    (genes,), (score,) = scored(landscape, 1, seed, effort=4)
    assume(score[VIOLATION] == 0)
    again = landscape.score_of(problem.encode(problem.schedule(genes)))
    assert again[VIOLATION] == 0
    assert again[COST] <= score[COST] + 1e-9


@given(SMALL, PAYMENTS, SEEDS, st.sampled_from([1, 5]), st.data())
def test_a_grown_list_keeps_the_links_whatever_the_layers(network, payment, seed, width, data):
    problem = solvable(network, **terms(payment, rate=0.001))
    beam_search, best = problem.beam_search(), scored(problem.landscape(), 1, seed).genes[0]
    count, grown = beam_search.steps, []
    for inner in (set(), data.draw(st.sets(st.integers(0, count), max_size=4))):
        pool = beam_search.roots()
        for steps in pairwise(sorted({0, count} | inner)):
            pool, _ = beam_search.grow(pool, range(*steps), width, best, derive_rng(seed))
        grown.append(pool[0].tolist())
    assert grown[0] == grown[1]
    for position, node in enumerate(grown[0][:count]):
        assert set(problem.landscape().data.ordering[node]) <= set(grown[0][:position])


@given(plans(work=60, time=400, limits=0.01), SEEDS)
def test_no_subproblem_makes_a_schedule_worse(network, seed):
    problem = solvable(network)
    stretches, score_of = problem.decomposition(), problem.landscape().score_of
    before = scored(problem.landscape(), 1, seed).genes[0]
    genes, limits = stretches.cut(before, 1 + (len(before) > 40), random.Random(seed))
    for stretch in limits:
        stretches.improve(genes, stretch, Effort(1e5), derive_rng(seed))
    assert tuple(score_of(genes)[VIOLATION : COST + 1]) <= tuple(
        score_of(before)[VIOLATION : COST + 1]
    )
    order = genes[: len(genes) // 2].tolist()
    for position, node in enumerate(order):
        assert set(problem.landscape().data.ordering[node]) <= set(order[:position])


def test_a_successor_may_have_to_take_the_resource_before_its_predecessor():
    activities = """
        activity,duration,predecessors,crane
        lift,2,,1
        rig,2,lift SF,1
        cure,6,rig,0
    """
    texts = {"activities": activities, "resources": "resource,capacity\ncrane,1"}
    problem = problem_of("project", texts)
    genes, scores = scored(problem.landscape(), 20, seed=1, effort=2)
    best = problem.schedule(genes[scores[:, COST].argmin()])
    assert [row[2] for row in best.rows] == [2, 0, 2]


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_the_search_meets_deadlines_that_random_lists_miss(seed):
    landscape = generated("project", seed, {"shape": "planned", "activities": 300}).landscape()
    assert (scored(landscape, 10, seed).scores[:, VIOLATION] > 0).all()
    assert (scored(landscape, 10, seed, effort=20).scores[:, VIOLATION] == 0).any()
