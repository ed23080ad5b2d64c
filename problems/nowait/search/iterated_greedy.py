"""Iterated greedy search for small shops: a few jobs at a time are removed and inserted again.

See Ruiz and Stützle, "A Simple and Effective Iterated Greedy Algorithm for the Permutation Flowshop
Scheduling Problem". The search walks among all schedules, and keeps the best that packing can give.
"""

import numpy as np

from problems.compiled.array_ops import copy_into, move, swap
from problems.compiled.dtypes import FloatArray, IntArray, signed
from problems.compiled.jit import inline, kernel
from problems.compiled.rng import Rng, randrange, uniform, uniform_between
from problems.compiled.sorting import insertion_sort
from problems.core.landscape import Genes
from problems.nowait.search.collisions import Shop
from problems.nowait.search.decoding import MIRROR, ROLLING, Packing, pack
from problems.nowait.search.gaps import Gaps, gap_from
from problems.nowait.search.insertion import Graph, empty_graph, reinsert
from problems.search.annealing import accepts

_REMOVED = 4.0, 10.0  # the range of the jobs that a step removes
_TEMPERATURE = 0.35, 0.6  # its range, in mean durations
_WORK_PER_PAIR, _WORK_PER_GAP = 16.0, 2.0


@kernel
def iterated_greedy(shop: Shop, genes: Genes, packing: Packing, work: float, rng: Rng) -> int:
    """Leave the best chromosome found in `genes`, and return the number of steps."""
    jobs, length = len(packing.starts), shop.routes.length
    graph, starts, keys = empty_graph(signed(genes[MIRROR]), jobs), length.copy(), np.empty(jobs)
    best = makespan = pack(shop, genes, packing)
    for position in range(jobs):
        starts[genes[position]] = packing.starts[position]
    mean_duration = length.sum() / max(len(shop.routes.machine), 1)
    temperature = uniform_between(rng, _TEMPERATURE) * mean_duration
    steps = int(work / (_WORK_PER_PAIR * jobs * jobs + _WORK_PER_GAP * len(shop.gaps.low)))
    for _ in range(steps):
        kept = max(jobs - int(uniform_between(rng, _REMOVED)), 0)
        _draw_removed(graph.jobs, kept, starts, keys, rng)
        found = reinsert(shop.gaps, length, graph, starts, kept)
        if found < best and found != makespan:
            best = _keep_if_packable(shop, graph, packing, genes, best)
        if accepts(rng, found - makespan, temperature):
            makespan = found
            for slot in range(jobs):
                starts[graph.jobs[slot]] = graph.head[slot]
    return steps


@inline
def _draw_removed(order: IntArray, kept: int, starts: IntArray, keys: FloatArray, rng: Rng) -> None:
    """Put any jobs after the first `kept` or, half of the time, jobs that start close together."""
    first = 0
    if randrange(rng, 2):
        centre = starts[randrange(rng, len(starts))]
        for job in range(len(starts)):
            keys[job] = abs(starts[job] - centre) * (0.3 + uniform(rng))
        insertion_sort(order, keys, signed(-1))
        first = kept
    for last in range(len(order) - 1, kept - 1, -1):
        swap(order, last, first + randrange(rng, last + 1 - first))


@kernel
def _keep_if_packable(shop: Shop, graph: Graph, packing: Packing, genes: Genes, best: int) -> int:
    """Try to pack the graph's schedule in either image, and return the best makespan so far."""
    trial, starts = genes.copy(), graph.head.copy()
    for mirror in range(2):
        for slot, job in enumerate(graph.jobs):
            from_end = graph.tail[slot] - shop.routes.length[job]
            starts[job] = graph.head[slot] if mirror == graph.mirror else from_end
        _order_for_packing(shop.gaps, mirror, starts, trial[: len(starts)])
        trial[MIRROR], trial[ROLLING] = mirror, 0
        makespan = pack(shop, trial, packing)
        if makespan < best:
            best = makespan
            copy_into(trial, genes)
    return best


@inline
def _order_for_packing(gaps: Gaps, mirror: int, starts: IntArray, order: Genes) -> None:
    """Find an order in which each job's first fit is its start, as far as there is one.

    A job that fits no earlier stays so when more jobs are placed, so any such job may come next.
    """
    insertion_sort(order, starts, signed(1))
    for position in range(len(order)):
        for other in range(position, len(order)):
            if not _fits_earlier(gaps, mirror, starts, order[:position], order[other]):
                move(order, other, position)
                break


@inline
def _fits_earlier(gaps: Gaps, mirror: int, starts: IntArray, placed: Genes, job: int) -> bool:
    time, tried = 0, -1
    while tried < time < starts[job]:
        tried = time
        for other in placed:
            gap = gap_from(gaps, mirror, other, job, time - starts[other])
            time = max(time, starts[other] + gaps.low[gap])
    return bool(time < starts[job])
