import math
from collections import Counter
from decimal import Decimal
from itertools import product

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import islands
from problems.compiled.rng import derive_rng
from problems.core.errors import InputError
from problems.core.landscape import COST, TIEBREAK, VIOLATION
from problems.project.search.parallel_sgs import Part
from problems.project.search.workspace import empty_workspace
from problems.search.precedence import BACKWARD, FORWARD, reversed_arcs
from tests.problems.network.networks import networks, profile, timings
from tests.problems.project.projects import project_of
from tests.problems.project.search.passes import (
    load,
    run_parallel_sgs,
    run_repacking,
    run_serial_sgs,
    run_sort_for_reverse,
    run_window,
)
from tests.support.instances import example, generated, genes_of, problem_of, scored

DEMANDS = st.integers(0, 5)
SMALL = st.sampled_from([1, 3, 7]).flatmap(
    lambda resources: networks(
        most=12,
        modes=2,
        durations=st.integers(0, 9) | st.sampled_from([16, 17, 63, 64, 65, 128, 150]),
        resources=resources,
        demands=DEMANDS,
    )
)
TINY = networks(most=4, modes=2, durations=st.integers(0, 3), resources=3, demands=DEMANDS)
SEEDS, DIRECTIONS = st.integers(0, 999), st.sampled_from([FORWARD, BACKWARD])


def slow_ends(instance, modes, order, direction):
    """Try every start in turn."""
    network, used, ends = instance.network, Counter(), {}
    for activity in order:
        duration, demands = modes[activity]
        before = (network.predecessors, reversed_arcs(network.predecessors))[direction][activity]
        start = max((ends[other] for other in before), default=0)

        def cells(start, duration=duration):
            return product(instance.resources(renewable=True), range(start, start + duration))

        while any(used[at, t] + demands[at] > instance.capacities[at] for at, t in cells(start)):
            start += 1
        used.update({(at, period): demands[at] for at, period in cells(start)})
        ends[activity] = start + duration
    return [ends[activity] for activity in range(len(order))]


def random_start(problem, seed, direction, as_steps=False):
    """A project, a workspace with random modes, and a random list for the direction."""
    project, genes = problem.landscape().data, scored(problem.landscape(), 1, seed).genes[0]
    project = project._replace(fits_bytes=project.fits_bytes and not as_steps)
    workspace, (order, modes) = empty_workspace(project), np.split(genes, 2)
    load(project, workspace, modes)
    return project, workspace, order[::-1].copy() if direction == BACKWARD else order


def improve(project, workspace, order, *arguments):
    genes = genes_of(*order, *workspace.mode)
    run_window(project, workspace, genes, *arguments)
    return genes[: len(order)]


@given(SMALL, SEEDS, DIRECTIONS, st.booleans())
def test_each_pass_equals_trying_every_start_and_is_no_longer(network, seed, direction, as_steps):
    problem = project_of(network, capacity=6)
    project, workspace, order = random_start(problem, seed, direction, as_steps)
    every_mode = [mode for each in problem.instance.network.activities for mode in each.modes]
    modes, last = [every_mode[mode] for mode in workspace.mode], math.inf
    for way in (direction, 1 - direction):
        makespan = run_serial_sgs(project, workspace, order, way)
        assert workspace.end[:-1].tolist() == slow_ends(problem.instance, modes, order, way)
        assert max(workspace.end) == makespan <= last
        run_sort_for_reverse(workspace, order, last := makespan)


@pytest.mark.parametrize("as_steps", [False, True])
@pytest.mark.parametrize("direction", [FORWARD, BACKWARD])
def test_improving_windows_shortens_a_schedule_and_never_lengthens_it(direction, as_steps):
    problem = generated("project", 1, {"activities": 150, "modes": 2, "budgets": 1})
    project, workspace, order = random_start(problem, 1, direction, as_steps)
    makespans = []
    for seed in range(60):
        makespans.append(run_serial_sgs(project, workspace, order, direction))
        order = improve(project, workspace, order, direction, 5 + seed // 2, 20, derive_rng(seed))
    assert makespans == sorted(makespans, reverse=True)
    assert makespans[-1] < 0.9 * makespans[0]


@given(SMALL, SEEDS, DIRECTIONS, st.integers(1, 8))
def test_the_parallel_scheme_and_then_a_window_keep_precedence(network, seed, direction, size):
    problem = project_of(network, capacity=6)
    project, workspace, order = random_start(problem, seed, direction)
    run_parallel_sgs(project, workspace, order, direction, derive_rng(seed))
    ends = workspace.end.copy()
    makespan = run_serial_sgs(project, workspace, order, direction)
    assert (workspace.end <= ends).all()
    order = improve(project, workspace, order, direction, size, 9, derive_rng(seed))
    assert run_serial_sgs(project, workspace, order, direction) <= makespan
    genes = genes_of(*(order[::-1] if direction == BACKWARD else order), *workspace.mode)
    assert problem.check(problem.schedule(genes)).violations == ()


@given(
    SMALL,
    st.sampled_from([1, Decimal("0.25"), 999]),
    st.sampled_from([1, 50_001]),
    st.sampled_from([None, 10, 10**5]),
    st.sampled_from(["backward", "delaying"]),
    SEEDS,
)
def test_improved_scores_are_the_checkers(network, unit, stretch, payment, scheduler, seed):
    network = [
        ([(mode[0] * stretch, *mode[1:]) for mode in modes], rest) for modes, rest in network
    ]
    budget = sum(modes[0][-1] for modes, _ in network)
    terms = {"objective": "npv", "payment": payment, "rate": 0.01 / stretch} if payment else {}
    problem = project_of(network, 6, budget, unit, scheduler=scheduler, **terms)
    landscape, signed = problem.landscape(), problem.objective.signed
    for genes, score in zip(*scored(landscape, 3, seed, effort=2), strict=True):
        assert landscape.score_of(genes).tolist() == score.tolist()
        verdict = problem.check(problem.schedule(genes))
        assert verdict.feasible == (score[VIOLATION] == 0)
        assert math.isclose(verdict.value, signed(score[COST]), rel_tol=1e-9, abs_tol=1e-6)
        assert not verdict.feasible or signed(float(verdict.value)) >= signed(
            float(problem.bound())
        )


def every_value(network, capacity, budget, due, payment):
    for modes in product(*(modes for modes, _ in network)):
        durations = [mode[0] for mode in modes]
        for starts in timings(network, durations, due):
            peak = max(max(profile(modes, starts, at), default=0) for at in (0, 1))
            if peak <= capacity and sum(mode[3] for mode in modes) <= budget:
                end = max(map(sum, zip(starts, durations, strict=True)))
                spends = zip(
                    (time * (one + two) for time, one, two, _ in modes), starts, strict=True
                )
                spent = sum(spend * 1.1**-start for spend, start in spends)
                yield end if payment is None else spent - payment * 1.1**-end


@given(TINY, st.integers(4, 6), st.integers(3, 12), st.sampled_from([None, 5, 40, 400]))
def test_the_search_finds_what_enumeration_finds(network, capacity, budget, payment):
    costs = list(every_value(network, capacity, budget, 7, payment))
    terms = {"objective": "npv", "payment": payment, "rate": 0.1} if payment else {}
    problem = project_of(network, capacity, budget, due=7, **terms)
    try:
        bound = problem.objective.signed(float(problem.bound()))
    except InputError:
        assume(costs)
        raise
    scores = scored(problem.landscape(), 50, seed=1, effort=8).scores
    found = min(scores[scores[:, VIOLATION] == 0, COST], default=None)
    assert found == pytest.approx(min(costs, default=None))
    assert found is None or bound <= found + 1e-8


def test_the_published_scheduler_delays_spending_but_not_the_end():
    network = [([(2, 1, 0)], []), ([(5, 1, 0)], []), ([(1, 1, 0)], [0])]
    problem = project_of(network, 2, objective="npv", payment=1, due=50, scheduler="delaying")
    starts = {
        name: start for name, _, start, _ in problem.schedule(genes_of(2, 1, 0, 0, 1, 2)).rows
    }
    assert starts == {"A0": 2, "A1": 0, "A2": 4}


def test_modes_are_found_for_budgets_that_random_modes_overdraw():
    problem = generated("project", 4, {"activities": 50, "modes": 3, "budgets": 4})
    assert (scored(problem.landscape(), 20, seed=1).scores[:, VIOLATION] > 0).all()
    assert (scored(problem.landscape(), 20, seed=1, effort=1).scores[:, VIOLATION] == 0).any()


@pytest.mark.parametrize("objective", ["makespan", "npv"])
def test_auto_is_level_with_or_ahead_of_the_published_presets(objective):
    search = {"epochs": 2, "islands": 2, "engine": "local", "settings": {"objective": objective}}
    auto, *published = (
        islands.solve("project", example("project"), preset=preset, **search).value
        for preset in ("auto", "mcuox", "pmx")
    )
    assert auto <= min(published) if objective == "makespan" else auto >= max(published)


@given(SMALL, SEEDS, DIRECTIONS, st.data())
def test_packing_a_part_keeps_precedence_and_the_rest_of_the_list(network, seed, direction, data):
    problem = project_of(network, capacity=6)
    project, workspace, order = random_start(problem, seed, direction)
    first = data.draw(st.integers(0, len(order) - 1))
    end = data.draw(st.integers(first + 1, len(order)))
    part = Part(first, end, data.draw(st.integers(1, end - first)))
    run_serial_sgs(project, workspace, order, direction)
    before = run_repacking(project, workspace, order, direction, part, derive_rng(seed)).tolist()
    order, network = order.tolist(), problem.instance.network
    assert (order[:first], order[end:]) == (before[:first], before[end:])
    assert sorted(order) == sorted(before)
    for position, activity in enumerate(order):
        earlier = (network.predecessors, reversed_arcs(network.predecessors))[direction][activity]
        assert set(earlier) <= set(order[:position])


def test_the_tiebreak_of_modes_is_the_work_on_the_busiest_resource():
    activities = "activity,mode,duration,predecessors,crew\nA,1,2,,3\nA,2,2,,1\nB,1,9,,2"
    texts = {"activities": activities, "resources": "resource,capacity\ncrew,4"}
    landscape = problem_of("project", texts).landscape()
    heavy, light = (landscape.score_of(genes_of(0, 1, mode, 2)) for mode in (0, 1))
    assert (heavy[TIEBREAK], light[TIEBREAK]) == pytest.approx(((6 + 18) / 4, (2 + 18) / 4))
