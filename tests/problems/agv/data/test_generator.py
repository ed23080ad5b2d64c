from collections import Counter

import pytest

from problems.agv.data.generator import GeneratorOptions, generate
from problems.core import options

pytestmark = pytest.mark.parametrize("seed", [1, 2, 3])


def loads(seed, shape):
    """The loaded trips' time for each vehicle, and each machine's work, the most first."""
    recipe = options.build(GeneratorOptions, {"shape": shape, "jobs": 100})
    instance, work = generate(recipe, seed), Counter()
    for step in instance.operations:
        work[step.machine] += step.duration
    driving = sum(instance.loaded_time(step, recipe.fleet) for step in instance.operations)
    return float(driving / recipe.vehicles), [float(time) for _, time in work.most_common()]


@pytest.mark.parametrize(
    ("shape", "least", "most"),
    [("standard", 0, 0.5), ("balanced", 0.6, 1), ("large-fleet", 1, 2), ("long-trips", 3, 5)],
)
def test_how_busy_a_vehicle_is_against_the_busiest_machine(seed, shape, least, most):
    driving, machines = loads(seed, shape)
    assert least < driving / machines[0] < most


def test_a_bottleneck_is_far_busier_than_any_other_machine(seed):
    _, (first, second, *_) = loads(seed, "bottleneck")
    assert first > 1.5 * second
