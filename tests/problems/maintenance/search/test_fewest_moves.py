"""The anneal towards a plan, against every schedule of small fleets."""

from itertools import product

import numpy as np
import pytest

from problems.compiled.rng import derive_rng
from problems.core.landscape import COST, VIOLATION
from tests.support.instances import problem_of


def fleet(draw, objective):
    rows = zip(range(5), *draw.integers(1, [[9], [3], [3]], (3, 5)), "gg   ", strict=True)
    units = "".join(f"\nU{at},{size * 2.5},{long},{crew},{g}" for at, size, long, crew, g in rows)
    loads = "".join(f"\n{at + 1},{draw.integers(0, 9)},4" for at in range(6))
    texts = {
        "units": f"unit,capacity,duration,crew,group{units}",
        "load": f"period,load,crew{loads}",
    }
    return problem_of("maintenance", texts, objective=objective)


@pytest.mark.parametrize("objective", ["reserve", "squares"])
@pytest.mark.parametrize("seed", range(4))
def test_no_schedule_of_the_cost_moves_fewer_outages(objective, seed):
    draw = np.random.default_rng(seed)
    problem = fleet(draw, objective)
    landscape, space = problem.landscape(), problem.landscape().space
    every = np.array([*product(*np.split(space.values, space.offsets[1:-1]))], np.int32)
    scores = np.array([*map(landscape.score_of, every)])
    costs = np.where(scores[:, VIOLATION] > 0, np.inf, scores[:, COST])
    for rank in (0, 30):
        planned, cost = draw.choice(every), np.sort(costs)[rank]
        moves = (every != planned).sum(axis=1)[costs <= cost]
        farthest = every[costs <= cost][moves.argmax()]
        found = problem.nearer(farthest, problem.schedule(planned), cost, derive_rng(seed))
        assert tuple(landscape.score_of(found)[[VIOLATION, COST]]) <= (0, cost)
        assert (found != planned).sum() == moves.min()
