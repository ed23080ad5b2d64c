"""Migration as the islands live it, and an epoch as a pure function."""

import pickle

import pytest

from islands.coordinator.course import Navigator
from islands.fitting import fit
from islands.island import Habitat
from islands.messages import Report
from islands.request import read_request
from islands.search import Search
from tests.support.instances import example

# Nothing is bred anew and the best survive, so only migration can change an island's best.
STILL = {"crossover": "none", "mutation": "none", "survival": "best", "duplicates": "discard"}


def search_of(**settings):
    settings = {"islands": 4, "epoch_generations": 1} | settings
    request = read_request("nowait", example("nowait"), "hga", settings)
    return Search(request.problem, "hga", fit(request.settings, request.problem, "hga"), 1)


def holders_of_the_best(search, epochs):
    """By epoch, the islands that hold the best individual, counted from the one that founded it."""
    habitat, navigator = Habitat(search), Navigator(search)
    course, states, holders = navigator.begin(), [None] * search.islands, []
    for _ in range(epochs):
        turns = [habitat.run_epoch(at, state, course.plans[0]) for at, state in enumerate(states)]
        states, reports = zip(*turns, strict=True)
        course = navigator.advance(course, Report.join(reports))
        best = course.champion.genes.tolist()
        holders.append(
            [at for at, state in enumerate(states) if best in state.population.genes.tolist()]
        )
    return [sorted((at - holders[0][0]) % search.islands for at in now) for now in holders]


@pytest.mark.parametrize(
    ("settings", "counts"),
    [
        ({}, [1, 1, 2, 2, 3, 3]),
        ({"lag": 1}, [1, 2, 3, 4, 4, 4]),
        ({"lag": 1, "migration_interval": 2}, [1, 1, 2, 2, 3, 3]),
        ({"topology": "complete"}, [1, 1, 4, 4, 4, 4]),
        ({"topology": "none"}, [1] * 6),
        ({"migrants": 0}, [1] * 6),
    ],
)
def test_the_best_spreads_along_the_topology_after_the_lag(settings, counts):
    holders = holders_of_the_best(search_of(**STILL, **settings), 6)
    assert holders == [list(range(count)) for count in counts]


def test_an_epoch_leaves_its_state_alone_and_repeats():
    search = search_of(epoch_generations=20)
    habitat, plans = Habitat(search), Navigator(search).begin().plans
    state, _ = habitat.run_epoch(0, None, plans[0])
    before = pickle.dumps(state)
    once, again, neighbour = (habitat.run_epoch(at, state, plans[1])[0] for at in (0, 0, 1))
    assert pickle.dumps(state) == before
    assert pickle.dumps(once) == pickle.dumps(again) != pickle.dumps(neighbour)


def test_a_probe_picks_the_operators_once_and_for_all():
    probed = search_of(operators="probe", mutation="invert", crossover="none").settings
    assert probed.operators == "given"
    assert probed.mutation.name in {"SWAP", "INSERT"}
    assert probed.crossover.name in {"LX", "RX", "LRX", "MX"}
