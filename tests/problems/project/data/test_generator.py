import pytest

from tests.problems.network.networks import depth_of
from tests.support.instances import generated

pytestmark = pytest.mark.parametrize("seed", [1, 2, 3])


def network(seed, shape):
    return generated("project", seed, {"shape": shape, "activities": 120}).instance.network


def test_a_wide_network_is_shallow_and_chains_are_deep(seed):
    shapes = "wide", "standard", "chains"
    wide, standard, chains = (depth_of(network(seed, shape)) for shape in shapes)
    assert 1.5 * wide < standard < chains


def test_each_stage_ends_in_an_activity_that_waits_for_all_of_it(seed):
    assert [len(each) for each in network(seed, "stages").predecessors].count(30) == 3


def test_a_bottleneck_is_over_twice_as_busy_as_any_other_resource(seed):
    project = network(seed, "bottleneck")
    modes = [activity.modes[0] for activity in project.activities]
    first, *others = (
        sum(mode.duration * mode.demands[at] for mode in modes) / resource.capacity
        for at, resource in enumerate(project.resources)
    )
    assert first > 2 * max(others)


def test_the_budgets_rule_out_the_fastest_modes(seed):
    project = network(seed, "modes")
    assert {len(activity.modes) for activity in project.activities} == {3}
    for at, budget in enumerate(project.resources[2:], start=2):
        assert not budget.renewable
        assert sum(each.modes[0].demands[at] for each in project.activities) > budget.capacity
