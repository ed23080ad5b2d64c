import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from problems.jit import kernel
from problems.shortlist import close, empty_shortlist, offer, reopen


@kernel
def shortlisted(costs, keys, width):
    shortlist = empty_shortlist(width, 0)
    reopen(shortlist)
    for at in range(len(costs)):
        if costs[at] < shortlist.limit[0]:
            offer(shortlist, costs[at], np.uint64(keys[at]), (at, at, at))
    return shortlist.extension[: close(shortlist), 0]


@given(st.lists(st.integers(-3, 3) | st.integers(0, 999), max_size=60), st.integers(1, 20))
def test_the_lowest_stay_in_their_order(costs, width):
    kept = sorted(sorted(range(len(costs)), key=costs.__getitem__)[:width])
    assert shortlisted(np.array(costs, float), 1 + np.arange(len(costs)), width).tolist() == kept


def test_a_key_is_offered_once():
    assert shortlisted(np.ones(3), np.array([7, 9, 7]), 4).tolist() == [0, 1]
