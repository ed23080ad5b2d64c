from decimal import Decimal

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from problems.compiled.rng import derive_rng
from problems.core.landscape import COST
from problems.levelling.search.annealing import anneal_squares
from problems.levelling.search.decoding import empty_load, repair
from problems.levelling.search.local_search import typical_square
from problems.levelling.search.moves import state_of
from problems.search.annealing import Cooling
from problems.search.precedence import BACKWARD, FORWARD
from tests.problems.network.networks import activities_csv, networks, profile, timings
from tests.support.instances import generated, genes_of, problem_of, scored

SHAPE = {"modes": 1, "resources": 2, "demands": st.integers(0, 5)}
TINY = networks(most=5, durations=st.integers(0, 3), **SHAPE)
SMALL = networks(most=14, durations=st.integers(0, 12), **SHAPE)
OBJECTIVES = st.sampled_from(["squares", "peak"])


def levelling_of(network, slack, unit=1, **settings):
    texts = {"activities": activities_csv(network, unit)}
    deadline = problem_of("levelling", texts).instance.deadline + slack
    return problem_of("levelling", texts, deadline=deadline, **settings)


@given(TINY, st.integers(0, 2), OBJECTIVES)
def test_the_search_finds_what_enumeration_finds(network, slack, objective):
    problem = levelling_of(network, slack, objective=objective)
    modes = [modes[0] for modes, _ in network]

    def value(starts):
        loads = [profile(modes, starts, resource) for resource in (0, 1)]
        if objective == "peak":
            return sum(max(load, default=0) for load in loads)
        return sum(demand * demand for load in loads for demand in load)

    best = min(map(value, timings(network, [mode[0] for mode in modes], problem.instance.deadline)))
    assert (
        problem.bound() <= best == min(scored(problem.landscape(), 6, 1, effort=1).scores[:, COST])
    )


@given(
    SMALL,
    st.integers(0, 9),
    st.sampled_from([1, Decimal("0.125"), 10**8]),
    OBJECTIVES,
    st.integers(0, 1),
)
def test_scores_are_the_checkers(network, slack, unit, objective, effort):
    problem = levelling_of(network, slack, unit, objective=objective)
    for genes, score in zip(*scored(problem.landscape(), 2, 1, effort), strict=True):
        verdict = problem.check(problem.schedule(genes))
        assert verdict.violations == ()
        assert problem.bound() <= verdict.value
        assert float(verdict.value) == pytest.approx(score[COST], rel=1e-12)


@pytest.mark.parametrize("width", [1, 10], ids=["pushes too long to make", "short pushes"])
@pytest.mark.parametrize("temperature", [0.0, 1e9])
def test_the_deltas_of_moves_add_up_to_the_change_in_value(width, temperature):
    problem = generated("levelling", 1, {"activities": 120, "width": width}, deadline=600)
    project, (genes, scores) = problem.landscape().data, scored(problem.landscape(), 1, seed=1)
    state = state_of(genes[0], empty_load(project))
    change = anneal_squares(
        project, state, project.movable, Cooling(20_000.0, temperature, 0.0), derive_rng(1)
    )
    verdict = problem.check(problem.schedule(state.starts))
    assert (verdict.violations, verdict.value) == ((), scores[0, COST] + change)
    assert change != 0
    assert np.array_equal(state.trial, state.starts)


@given(SMALL)
def test_each_squared_demand_weighs_as_much_as_itself_in_the_typical_one(network):
    project = levelling_of(network, slack=1).landscape().data
    squares = [sum(demand**2 for demand in modes[0][1:]) for modes, _ in network]
    expected = np.average(squares, weights=squares) if any(squares) else 0
    assert typical_square(project, project.movable) == pytest.approx(expected)


@pytest.mark.parametrize(("direction", "expected"), [(FORWARD, [7, 5, 3]), (BACKWARD, [4, 2, 0])])
def test_repair_runs_through_a_chain_either_way(direction, expected):
    chain = [([(2, 1)], []), ([(2, 1)], [0]), ([(2, 1)], [1])]
    starts = genes_of(4, 3, 3)  # the table lists the chain from its end
    repair(levelling_of(chain, slack=3).landscape().data, starts, direction)
    assert starts.tolist() == expected


def test_the_bound_pours_free_work_around_what_cannot_move():
    network = [([(2, 6)], []), ([(4, 0)], [0]), *[([(1, 1)], [])] * 6]
    assert levelling_of(network, 0).bound() == 2 * 36 + 2 * 4 + 2 * 1
    assert levelling_of(network, 0, objective="peak").bound() == 6
