import pytest

from problems.core.landscape import COST
from problems.jobshop.search import rules
from tests.support.instances import generated


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_tuning_each_jobs_priority_lowers_a_crowded_shops_tardiness(seed, monkeypatch):
    def tardiness():
        landscape = generated("jobshop", seed, {"shape": "due-dates"}).landscape()
        return landscape.score_of(landscape.first_guess())[COST]

    by_job = tardiness()
    monkeypatch.setattr(rules, "_TRIALS_PER_JOB", 0)
    assert by_job < 0.99 * tardiness()
