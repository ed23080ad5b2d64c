from collections import Counter

import pytest

from tests.support.instances import generated

pytestmark = pytest.mark.parametrize("seed", [1, 2, 3])


def jobs(seed, shape):
    return generated("nowait", seed, {"shape": shape}).instance.jobs


def test_all_jobs_of_a_flow_shop_take_one_route(seed):
    assert len({tuple(step.machine for step in job.route) for job in jobs(seed, "flow")}) == 1


def test_a_job_of_a_sparse_shop_visits_three_machines_of_ten(seed):
    routes = [{step.machine for step in job.route} for job in jobs(seed, "sparse")]
    assert ({*map(len, routes)}, len(set().union(*routes))) == ({3}, 10)


def test_a_bottleneck_is_over_twice_as_busy_as_any_other_machine(seed):
    work = Counter()
    for job in jobs(seed, "bottleneck"):
        work.update(dict(job.route))
    (_, first), (_, second) = work.most_common(2)
    assert first > 2 * second
