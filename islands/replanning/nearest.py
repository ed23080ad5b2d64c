"""Finds the schedule that moves least from a plan, among those as good as the search's best.

First the best chromosome is relinked towards the plan's, which undoes the changes of order, machine
and mode that gain nothing. Then the problem holds its work at the planned starts where it can. The
effort follows from the instance, so the result is the same on any engine.
"""

from collections.abc import Iterator

import numpy as np

from islands.ga.population import EMPTY
from islands.ga.steps import pointer_to
from islands.replanning.relinking import Aim, Charges, distance_of, excess, relink
from problems.compiled.rng import derive_rng
from problems.core.landscape import Genes, Landscape, Scores
from problems.search.search_slice import SearchSlice

_WORK = 1.5e9  # nanoseconds in all
_WORK_PER_GENE = 3.0  # for copying a chromosome and measuring its distance
_MOVES_PER_GENE = 400  # in one anneal
_MOST_ANNEALS = 24
_STRICT = Charges(1e100, 1e100)


def relinked(
    landscape: Landscape, best: Genes, plan: Genes, score: Scores, seed: int
) -> Iterator[Genes]:
    """Yield chromosomes that are as good as `score`, each nearer to `plan` than the one before.

    The first anneal never gives up the score. The others start in turn from the plan and from the
    nearest chromosome so far, at a charge for which the plan itself is the better of the two.
    """
    space, rng = landscape.space, derive_rng(seed, "relinking")
    aim = Aim(plan, np.argsort(plan[: space.objects]).astype(np.int32), score)
    if not (over := excess(aim, landscape.score_of(plan))):
        yield plan
        return
    evaluate = pointer_to(landscape.evaluate, landscape.data, *EMPTY, SearchSlice(0), rng).kernel
    moves = int(_WORK / (landscape.work_to_evaluate + _WORK_PER_GENE * space.width))
    length = max(min(moves, _MOVES_PER_GENE * space.width), 1)
    nearest = distance_of(space, aim, best)
    for number in range(min(moves // length, _MOST_ANNEALS)):
        even = (nearest + 1) / over
        charges = Charges(even / 2, 50 * even) if number else _STRICT
        genes = (plan if number % 2 else best).copy()
        distance = relink(evaluate, landscape.data, space, aim, genes, charges, length, rng)
        if distance < nearest:
            best, nearest = genes, distance
            yield best
