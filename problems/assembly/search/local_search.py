"""Simulated annealing in three stages, from coarse moves to fine ones.

The first stage changes the order of the products, and the second the machines' sequences. Both
judge a schedule by an approximation. The third stage judges moves by the true starts, which is slow
and pays only in small plants. There it finds the schedules that the latest starts misjudge, such as
those in which a product is late on purpose so that its parts need not wait.

Where routes are short, most operations end a part, and a move makes many parts wait. The second
stage then has to start hotter for anything to move.
"""

import numpy as np

from problems.assembly.search.anneal_products import anneal_products
from problems.assembly.search.anneal_sequences import anneal_sequences
from problems.assembly.search.arrays import Plant
from problems.assembly.search.decoding import deviations, penalty_of, score, starts_of
from problems.assembly.search.sequences import sequences_of, shift
from problems.compiled.array_ops import copy_into
from problems.compiled.dtypes import signed
from problems.compiled.jit import inline, kernel
from problems.compiled.rng import Rng, exponential, randrange, uniform
from problems.core.landscape import Genes, Scores
from problems.search.annealing import Cooling, accepts, linear, log_uniform
from problems.search.search_slice import SearchSlice, progress, shared_rng, work_of

_PRODUCTS_SHARE = 0.48  # of the first two stages
_EXACT_SHARE = 0.06, 0.6  # the third stage's least and largest share of the search
_SMALL = 30  # operations; beyond this, that share falls with the square of their number
_COOLEST = 0.5  # the lowest first temperature; a cooler anneal keeps more of its first order
_USUAL_WAITS = 0.25  # if more of the operations end a part, the second stage is that much hotter
_EXACT_HEAT = 0.7, 14.0  # the range of the third stage's first temperature

_TEMPERATURE = 0.05  # of the third stage, in costs of a mean holding time
_WORK_PER_MOVE, _WORK_PER_OPERATION = 2000.0, 400.0


@kernel
def improve(plant: Plant, genes: Genes, scores: Scores, search_slice: SearchSlice, rng: Rng) -> int:
    evaluations, lasting_rng = len(genes), shared_rng(search_slice, rng)
    sequences_until = 1.0 - _exact_share(genes.shape[1])
    products_until = _PRODUCTS_SHARE * sequences_until
    heat = max(np.sum(plant.waits) / genes.shape[1] / _USUAL_WAITS, 1.0)
    for row in range(len(genes)):
        order, temperature = genes[row], 1.0 - (1.0 - _COOLEST) * uniform(lasting_rng)
        cooling = _stage(search_slice, temperature, 0.0, products_until)
        evaluations += anneal_products(plant, order, cooling, rng)
        cooling = _stage(search_slice, heat * temperature, products_until, sequences_until)
        evaluations += anneal_sequences(plant, order, (signed(0), len(order)), cooling, rng)
        temperature = log_uniform(lasting_rng, _EXACT_HEAT)
        cooling = _stage(search_slice, temperature, sequences_until, 1.0)
        evaluations += anneal_exactly(plant, order, cooling, rng)
        score(plant, starts_of(plant, sequences_of(plant, order)), scores[row])
    return evaluations


@inline
def _exact_share(operations: int) -> float:
    (least, most), smallness = _EXACT_SHARE, min(_SMALL / operations, 1.0)
    return max(most * smallness * smallness, least)


@inline
def _stage(search_slice: SearchSlice, temperature: float, opens: float, closes: float) -> Cooling:
    """This slice's part of the stage that lies between two shares of the whole search.

    A whole stage cools from `temperature` down to 0. The work is zero or less if the slice lies
    outside the stage.
    """
    first, last = max(opens, progress(search_slice, 0.0)), min(closes, progress(search_slice, 1.0))
    slope, work = temperature / (closes - opens), search_slice.slices * work_of(search_slice)
    return Cooling((last - first) * work, (closes - first) * slope, (closes - last) * slope)


@kernel
def anneal_exactly(plant: Plant, genes: Genes, cooling: Cooling, rng: Rng) -> int:
    """Run the third stage. Leaves the best order in `genes`, and returns the evaluations made."""
    sequences, none = sequences_of(plant, genes), len(genes)
    scale = _TEMPERATURE * max(plant.earliness, plant.tardiness) * plant.mean_hold
    cost = best_cost = np.inf
    work, timed = _WORK_PER_MOVE + _WORK_PER_OPERATION * none, 0
    for move in range(int(cooling.work / work)):
        operation, distance = randrange(rng, none), 1 + int(exponential(rng))
        wanted = distance if randrange(rng, 2) else -distance
        steps = shift(sequences, operation, wanted if move else 0)
        if move and not steps:
            continue
        found = penalty_of(plant, *deviations(plant, starts_of(plant, sequences)))
        timed += 1
        if not accepts(rng, found - cost, scale * linear(cooling, move * work)):
            shift(sequences, operation, -steps)
            continue
        cost = found
        if cost < best_cost:
            best_cost = cost
            copy_into(sequences.order, genes)
    return timed
