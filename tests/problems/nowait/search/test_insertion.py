from itertools import accumulate, permutations, product
from random import Random

import pytest

from problems.compiled.jit import kernel
from problems.compiled.rng import derive_rng
from problems.nowait.search.decoding import empty_packing, pack
from problems.nowait.search.insertion import empty_graph, reinsert
from problems.nowait.search.iterated_greedy import iterated_greedy
from tests.support.instances import generated, genes_of, problem_of


@kernel
def reinserted(shop, graph, starts, kept):
    return reinsert(shop.gaps, shop.routes.length, graph, starts, kept)


def random_shop(draw, count):
    jobs = [
        [(draw.randrange(3), draw.randint(1, 4)) for _ in range(draw.randint(1, 3))]
        for _ in range(count - 1)
    ] + [[(0, 1), (1, 3), (2, 1)]]
    rows = [f"J{at},M{machine},{time}" for at, job in enumerate(jobs) for machine, time in job]
    problem = problem_of("nowait", {"operations": "\n".join(["job,machine,duration", *rows])})
    return jobs, problem.landscape().data


def sequences(jobs, starts):
    """Which operation is first in each pair on one machine, or None if any two overlap."""
    spans = [
        (machine, start + end - time, start + end)
        for job, start in zip(jobs, starts, strict=True)
        for (machine, time), end in zip(job, accumulate(time for _, time in job), strict=True)
    ]
    pairs = [
        (one, other) for at, one in enumerate(spans) for other in spans[:at] if one[0] == other[0]
    ]
    if any(one[1] < other[2] and other[1] < one[2] for one, other in pairs):
        return None
    return [one[1] < other[1] for one, other in pairs]


@pytest.mark.parametrize("seed", range(30))
def test_an_insertion_is_the_best_that_keeps_the_other_jobs_sequences(seed):
    jobs, shop = random_shop(Random(seed), 4)
    mirror, packing = seed % 2, empty_packing(shop)
    jobs = [job[::-1] for job in jobs] if mirror else jobs
    pack(shop, genes_of(0, 1, 2, 3, mirror, 0), packing)
    kept, graph = sequences(jobs[:3], packing.starts[:3]), empty_graph(mirror, 4)

    makespan = reinserted(shop, graph, packing.starts, 3)
    assert sequences(jobs, graph.head) is not None
    assert sequences(jobs[:3], graph.head[:3]) == kept
    assert (graph.head.min(), (graph.head + shop.routes.length).max()) == (0, makespan)
    *others, own = (range(makespan - length) for length in shop.routes.length)
    for starts in product(*others):
        if sequences(jobs[:3], starts) == kept:
            assert all(sequences(jobs, (*starts, start)) is None for start in own)


@pytest.mark.parametrize("seed", range(5))
def test_iterated_greedy_search_packs_a_shop_as_well_as_the_best_order(seed):
    shop = generated("nowait", seed, {"jobs": 7, "machines": 5}).landscape().data
    genes, packing = genes_of(*range(7), 0, 0), empty_packing(shop)
    iterated_greedy(shop, genes, packing, 5e6, derive_rng(seed))
    orders = product(permutations(range(7)), (0, 1))
    best = min(pack(shop, genes_of(*order, mirror, 0), packing) for order, mirror in orders)
    assert sorted(genes[:7]) == [*range(7)]
    assert pack(shop, genes, packing) == best
