"""All that differs from a reader's machine: in each Python that a page starts, runs are short."""

from islands.budget import Budget
from islands.campaigns import seeds

MOST = {"seconds": 0.05, "epochs": 3, "generations": 20}
MOST_SEEDS = 2

_check_budget, _seeds_in = Budget.__post_init__, seeds.seeds_in


def _check_and_cap(budget):
    _check_budget(budget)
    for name, most in MOST.items():
        if getattr(budget, name) is not None:
            object.__setattr__(budget, name, min(getattr(budget, name), most))


Budget.__post_init__ = _check_and_cap
seeds.seeds_in = lambda given: _seeds_in(given)[:MOST_SEEDS]
