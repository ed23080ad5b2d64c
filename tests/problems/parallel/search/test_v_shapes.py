import random
from itertools import product

import numpy as np
import pytest

from problems.compiled.rng import derive_rng
from problems.core.landscape import COST
from problems.parallel.search.v_shapes import have_common_due_date, v_shaped
from tests.problems.parallel.plants import awkward
from tests.support.instances import generated, problem_of


def due_together(seed, jobs, machines, share):
    draw = random.Random(seed)
    rows = [[draw.randint(1, 20), draw.randint(0, 10), draw.randint(1, 15)] for _ in range(jobs)]
    due = int(share * sum(row[0] for row in rows))
    lines = [",".join(map(str, [f"J{at}", due, *row])) for at, row in enumerate(rows)]
    texts = {
        "jobs": "\n".join(["job,due,press,earliness,tardiness", *lines]),
        "machines": "\n".join(["machine,type", *(f"M{at},press" for at in range(machines))]),
    }
    return problem_of("parallel", texts), rows


def cheapest_sides(rows, machines):
    """Try every side for every job. The due date is late enough for all of them to be early."""

    def cost(own, is_late):
        total = time = 0
        for row in sorted(own, key=lambda row: -row[1 + is_late] / row[0]):
            total += row[1 + is_late] * (time + is_late * row[0])
            time += row[0]
        return total

    return min(
        sum(
            cost([row for row, at in zip(rows, sides, strict=True) if at == side], side % 2)
            for side in range(2 * machines)
        )
        for sides in product(range(2 * machines), repeat=len(rows))
    )


@pytest.mark.parametrize("seed", range(12))
def test_v_shapes_are_as_good_as_the_best_of_all_sides(seed):
    machines = 1 + seed % 2
    problem, rows = due_together(seed, 12 // machines, machines, share=1)
    landscape = problem.landscape()
    built = [v_shaped(landscape.data.plant, derive_rng(each)) for each in range(4)]
    assert min(landscape.score_of(genes)[COST] for genes in built) == cheapest_sides(rows, machines)


@pytest.mark.parametrize("share", [0.1, 0.3])
def test_an_early_due_date_leaves_about_as_much_work_before_it_as_fits(share):
    problem, rows = due_together(1, 80, 1, share)
    landscape = problem.landscape()
    order = landscape.first_guess()[:80]
    durations, _, weights = np.array(rows)[order].T
    late = np.cumsum(durations) > share * durations.sum() + 20
    assert (np.diff(weights[late] / durations[late]) <= 0).all()


@pytest.mark.parametrize("seed", range(12))
def test_v_shapes_keep_jobs_off_machines_that_cannot_run_them(seed):
    problem = awkward(seed, 15, 1 + seed % 4)
    genes = v_shaped(problem.landscape().data.plant, derive_rng(seed))
    assert problem.check(problem.schedule(genes)).feasible


@pytest.mark.parametrize(
    ("recipe", "is_common"),
    [
        ({"shape": "common-due"}, True),
        ({"shape": "common-due", "earliness": 0}, False),
        ({}, False),
    ],
)
def test_v_shapes_are_tried_only_for_a_common_due_date_with_earliness(recipe, is_common):
    plant = generated("parallel", 1, recipe).landscape().data.plant
    assert have_common_due_date(plant) == is_common
