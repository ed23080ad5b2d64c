import pytest

from benchmarks.instances import written
from islands.run.request import read_request
from tests.problems.network.networks import depth_of

pytestmark = pytest.mark.parametrize("seed", [1, 2, 3])


@pytest.fixture
def shaped(seed, tmp_path):
    def instance(shape):
        folder = written("levelling", {"shape": shape}, tmp_path / shape, seed)
        return read_request("levelling", folder, "auto", {}).problem.instance

    return instance


def test_a_wide_network_is_shallow_and_chains_are_deep(shaped):
    wide, standard, chains = (
        depth_of(shaped(shape).network) for shape in ("wide", "standard", "chains")
    )
    assert 1.5 * wide < standard < chains / 1.5


def test_each_stage_ends_in_an_activity_that_waits_for_all_of_it(shaped):
    assert [len(each) for each in shaped("stages").network.predecessors].count(30) == 3


def test_a_loose_deadline_is_three_critical_paths_away(shaped):
    loose, standard = shaped("loose"), shaped("standard")
    assert (loose.network, loose.deadline) == (standard.network, 3 * standard.deadline)


def test_a_few_giants_hold_most_of_the_work(shaped):
    work = sorted(mode.duration * sum(mode.demands) for mode in shaped("giants").modes)
    assert sum(work[-10:]) > sum(work[:-10])
