"""Large neighbourhood search: a beam search rebuilds a child's end or, mirrored, its start.

See Shaw, "Using Constraint Programming and Local Search Methods to Solve Vehicle Routing Problems".
In a small shop, it takes turns with iterated greedy search.
"""

import numpy as np

from problems.compiled.array_ops import copy_into, move
from problems.compiled.dtypes import signed
from problems.compiled.jit import inline, kernel
from problems.compiled.rng import Rng, derive_rng, randrange, skewed_small, uniform
from problems.core.landscape import COST, Genes, Scores
from problems.nowait.search.beam import grow, work_to_extend
from problems.nowait.search.beam_heuristic import draw_heuristic
from problems.nowait.search.collisions import Shop
from problems.nowait.search.decoding import MIRROR, Packing, empty_packing, pack, score
from problems.nowait.search.iterated_greedy import iterated_greedy
from problems.search.search_slice import SearchSlice, work_of

_FROM_SCRATCH = 0.1  # the share of the beam searches that keep as few jobs as they can
_REINSERTING = 0.7  # the share of the searches in a small shop that reinsert jobs instead
_MOST_BEAM_CELLS = 2_000_000


def first_guess(shop: Shop) -> Genes:
    """Build a schedule greedily, with a beam of width 1.

    The search runs twice, because its heuristic has to know the makespan of a fair schedule.
    """
    jobs, makespan = len(shop.routes.length), 0.0
    pool = np.array([[*range(jobs), 0, 1]], np.int32)
    for _ in range(2 if jobs > 1 else 0):
        heuristic = draw_heuristic(shop.routes, 0, makespan, derive_rng())
        pool, scores = grow(shop, heuristic, pool, 1, jobs, 1)
        pool, makespan = pool[:, : jobs + 2].copy(), scores[0, COST]
    return pool.ravel()


@kernel
def improve(shop: Shop, genes: Genes, scores: Scores, search_slice: SearchSlice, rng: Rng) -> int:
    packing, evaluations, work = empty_packing(shop), len(genes), work_of(search_slice)
    for row in range(len(genes)):
        if work and shop.gaps.first.size and uniform(rng) < _REINSERTING:
            evaluations += iterated_greedy(shop, genes[row], packing, work, rng)
        elif work and len(packing.starts) > 1:
            evaluations += _rebuild(shop, genes[row], packing, work, rng)
        score(shop, genes[row], packing, scores[row])
    return evaluations


@inline
def _kept(shop: Shop, work: float, rng: Rng) -> int:
    """Draw how many jobs to keep: mostly few, but enough for a beam of width 1 to fit `work`."""
    jobs = len(shop.routes.length)
    share = 0.0 if uniform(rng) < _FROM_SCRATCH else skewed_small(rng)
    affordable = min(int(work / work_to_extend(shop)) + 1, jobs - 1)
    return jobs - affordable + int(share * affordable)


@kernel
def _rebuild(shop: Shop, genes: Genes, packing: Packing, work: float, rng: Rng) -> int:
    """Rebuild the end of a chromosome, and keep the result if it is no worse."""
    jobs, trial, kept = len(packing.starts), genes.copy(), _kept(shop, work, rng)
    makespan = pack(shop, genes, packing)
    if randrange(rng, 2):
        _reflect(shop, trial, packing)
    if kept == 1:
        move(trial, randrange(rng, jobs), 0)
    heuristic = draw_heuristic(shop.routes, signed(trial[MIRROR]), float(makespan), rng)
    width = min(int(work / work_to_extend(shop) / (jobs - kept)), _MOST_BEAM_CELLS // jobs) + 1
    grown, scores = grow(shop, heuristic, trial.reshape(1, -1), kept, jobs, width)
    for member in range(len(grown)):
        if scores[member, COST] <= makespan:
            makespan = int(scores[member, COST])
            copy_into(grown[member, : len(genes)], genes)
    return 1 + width * (jobs - kept) // jobs


@inline
def _reflect(shop: Shop, genes: Genes, packing: Packing) -> None:
    """Turn a packed chromosome into one for the other image, by sorting its jobs by falling end."""
    ends, genes[MIRROR] = packing.starts, 1 - genes[MIRROR]
    for position in range(len(ends)):
        job, at = genes[position], position
        end = ends[position] + shop.routes.length[job]
        while at and ends[at - 1] <= end:
            genes[at], ends[at], at = genes[at - 1], ends[at - 1], at - 1
        genes[at], ends[at] = job, end
