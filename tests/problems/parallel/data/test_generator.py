from statistics import fmean

import pytest

from tests.support.instances import generated

pytestmark = pytest.mark.parametrize("seed", [1, 2, 3])


def plant(seed, **recipe):
    return generated("parallel", seed, recipe).instance


def test_one_machine_has_long_setups_and_tardiness_alone_with_some_weightless_jobs(seed):
    instance = plant(seed, shape="one-machine", jobs=100)
    assert len(instance.machines) == 1
    mean_setup = fmean(time for row in instance.setups.values() for time in row)
    assert mean_setup > 0.7 * fmean(job.durations["new"] for job in instance.jobs)
    assert {job.earliness for job in instance.jobs} == {0}
    assert 0 < sum(job.tardiness == 0 for job in instance.jobs) < len(instance.jobs) / 4


@pytest.mark.parametrize("allowance", [0.2, 0.5])
def test_a_common_due_date_is_a_share_of_the_work(seed, allowance):
    instance = plant(seed, shape="common-due", allowance=allowance)
    (due,) = {job.due for job in instance.jobs}
    assert due == round(allowance * float(sum(job.durations["new"] for job in instance.jobs)))
    assert not instance.setups
    assert {job.ready for job in instance.jobs} == {0}
    assert len({(job.earliness, job.tardiness) for job in instance.jobs}) > 20


def test_many_machines_have_a_few_jobs_each_and_cannot_meet_all_due_dates(seed):
    instance = plant(seed, shape="many-machines")
    assert len(instance.jobs) == 5 * len(instance.machines) > 100
    work = sum(job.durations["new"] for job in instance.jobs)
    assert max(job.due for job in instance.jobs) < work / len(instance.machines)


def test_a_setting_overrides_the_shape_wherever_it_stands(seed):
    instance = plant(seed, machines=3, shape="common-due")
    assert instance == plant(seed, shape="common-due", machines=3)
    assert (len(instance.machines), len({job.due for job in instance.jobs})) == (3, 1)
