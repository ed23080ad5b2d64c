import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from problems.compiled.rng import derive_rng
from problems.core.landscape import COST, VIOLATION
from problems.maintenance.search.steering import highest_target, next_penalty
from problems.search.search_slice import SearchSlice
from tests.support.instances import generated

LEVELS = st.integers(-20, 40)


@given(st.lists(LEVELS, min_size=1, max_size=8), st.integers(0, 999), LEVELS, LEVELS)
def test_the_target_is_the_highest_that_keeps_to_the_shortfall(reserves, limit, low, high):
    def shortfall(target):
        return sum(max(target - reserve, 0) ** 2 for reserve in reserves)

    expected = max((at for at in range(low, high + 1) if shortfall(at) <= limit), default=low)
    assert highest_target(np.array(reserves), limit, low, high) == expected


def test_the_penalty_rises_while_a_rule_is_broken_and_falls_only_before_the_end():
    assert next_penalty(5.0, 1.0, True, 0.9) > 5.0 > next_penalty(5.0, 1.0, False, 0.1)
    assert next_penalty(5.0, 1.0, False, 0.9) == 5.0


def annealed(shape, seed):
    """The scores of four short anneals of the greedy schedule."""
    recipe = {"shape": shape, "units": 200, "periods": 104}
    landscape = generated("maintenance", seed, recipe).landscape()
    genes = np.tile(landscape.first_guess(), (4, 1))
    scores = np.tile(landscape.score_of(genes[0]), (4, 1))
    landscape.improve(landscape.data, genes, scores, SearchSlice(40), derive_rng(1))
    return scores


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_a_short_anneal_mends_a_fleet_that_is_all_windows_and_groups(seed):
    assert not annealed("windows", seed)[:, VIOLATION].any()


def test_a_bound_far_out_of_reach_does_not_mislead_a_short_anneal():
    """The bound is 8080, the greedy schedule has 6820, and long runs reach about 7200."""
    assert -annealed("few-crews", 1)[:, COST].min() > 7100
