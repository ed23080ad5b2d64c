import random

import pytest

from problems.network.activities import Activity, Link, Mode, Network
from problems.network.generator import predecessors_of
from tests.problems.network.networks import depth_of

pytestmark = pytest.mark.parametrize("seed", [1, 2, 3])


def network_of(seed, width, precedence):
    draw = random.Random(seed)
    links = (predecessors_of(draw, at, width, precedence) for at in range(200))
    return Network(
        tuple(Activity("", (Mode(1, ()),), tuple(map(Link, before))) for before in links), ()
    )


@pytest.mark.parametrize("width", [1, 4])
def test_chains_run_from_start_to_end_with_few_links_between_them(seed, width):
    predecessors = network_of(seed, width, "chains").predecessors
    assert all(at - width in predecessors[at] for at in range(width, 200))
    assert sum(map(len, predecessors)) < 1.2 * 200


def test_nothing_runs_beside_the_last_activity_of_a_stage(seed):
    earlier = []
    for before in network_of(seed, 5, "stages").predecessors:
        earlier.append({*before}.union(*(earlier[at] for at in before)))
    for milestone in range(15, 200, 16):
        assert earlier[milestone] == set(range(milestone))
        assert all(milestone in each for each in earlier[milestone + 1 :])


@pytest.mark.parametrize("precedence", ["random", "chains", "stages"])
def test_a_wider_network_is_shallower(seed, precedence):
    narrow, wide = (depth_of(network_of(seed, width, precedence)) for width in (3, 30))
    assert 3 * wide < narrow
