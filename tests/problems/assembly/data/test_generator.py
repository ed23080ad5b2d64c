from collections import Counter

import pytest

from tests.support.instances import generated

pytestmark = pytest.mark.parametrize("seed", [1, 2, 3])


def plant(seed, shape):
    return generated("assembly", seed, {"shape": shape, "products": 20}).instance


def loads(instance):
    """Each machine's work, the most first."""
    work = Counter()
    for step in instance.operations:
        work[step.machine] += step.hold
    return [time for _, time in work.most_common()]


@pytest.mark.parametrize(("shape", "levels", "components"), [("deep", 6, 2), ("flat", 2, 5)])
def test_products_are_deep_and_narrow_or_flat_and_wide(seed, shape, levels, components):
    instance = plant(seed, shape)
    assert max(part.name.count(".") + 1 for part in instance.parts) == levels
    counts = Counter(part.parent for part in instance.parts if part.parent)
    assert max(counts.values()) == components


def test_a_bottleneck_is_over_three_times_as_busy_as_any_other_machine(seed):
    first, second, *_ = loads(plant(seed, "bottleneck"))
    assert first > 3 * second


def test_all_is_due_long_before_or_after_the_busiest_machine_can_finish(seed):
    tight, loose = plant(seed, "tight"), plant(seed, "loose")
    assert max(part.due for part in tight.parts if not part.parent) < loads(tight)[0] / 3
    assert min(part.due for part in loose.parts if not part.parent) > loads(loose)[0]
