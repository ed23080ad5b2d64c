from collections import Counter

import pytest

from tests.support.instances import generated

pytestmark = pytest.mark.parametrize("seed", [1, 2, 3])


def shop(seed, shape):
    return generated("jobshop", seed, {"shape": shape}).instance


def test_all_jobs_of_a_flow_shop_take_one_route(seed):
    routes = {
        tuple(step.alternatives[0].machine for step in job.route) for job in shop(seed, "flow").jobs
    }
    assert len(routes) == 1


def test_most_operations_of_a_flexible_shop_have_a_choice(seed):
    operations = shop(seed, "flexible").operations.values()
    assert sum(len(step.alternatives) > 1 for step in operations) > len(operations) / 2


def test_changeovers_take_longer_than_operations(seed):
    instance = shop(seed, "changeovers")
    (times,) = instance.changeovers.values()
    durations = [step.shortest for step in instance.operations.values()]
    assert sum(times.values()) / len(times) > sum(durations) / len(durations)


def test_due_dates_leave_half_a_jobs_work_for_waiting(seed):
    for job in shop(seed, "due-dates").jobs:
        assert job.due == round(1.5 * float(sum(step.shortest for step in job.route)))


def test_jobs_arrive_at_a_bottleneck_faster_than_it_works(seed):
    instance, work = shop(seed, "bottleneck"), Counter()
    for step in instance.operations.values():
        work[step.alternatives[0].machine] += step.shortest
    (_, first), (_, second) = work.most_common(2)
    assert first > 2 * second
    assert 0 < max(job.release for job in instance.jobs) < first


def test_a_factory_has_every_complication(seed):
    instance = shop(seed, "factory")
    assert all([instance.changeovers, instance.downtime, instance.has_due_dates])
    assert any(job.release for job in instance.jobs)
    assert any(len(step.alternatives) > 1 for step in instance.operations.values())
