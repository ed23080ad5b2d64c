"""A random-key encoding, through which other GA libraries use our compiled decoders.

An object with a lower key comes earlier, as far as precedence allows, and a choice's key picks one
of its values. So one encoding serves all problems, and every vector is a valid chromosome.
"""

import heapq

import numpy as np
from numpy.typing import NDArray

from benchmarks.peers.contest import Contest, Trace
from problems.compiled.jit import kernel
from problems.compiled.rng import derive_rng
from problems.core.landscape import COST, SCORE_COLUMNS, VIOLATION, Genes, Space
from problems.search.search_slice import SearchSlice

Keys = NDArray[np.float64]

_INFEASIBLE = 1e12


class OutOfTimeError(Exception):
    """Ends a library's search from within its objective."""


class Objective:
    """Scores vectors of keys in [0, 1], and records each improvement."""

    def __init__(self, contest: Contest) -> None:
        self._contest, self._landscape = contest, contest.problem.landscape()
        self._rng, self._best = derive_rng(contest.seed), None
        space = self._landscape.space
        self.size = space.objects + int((np.diff(space.offsets) > 1).sum())
        self._score(np.zeros((1, self.size)))  # loads the kernels
        self._trace = Trace()

    def __call__(self, keys: Keys) -> Keys:
        genes, scores = self._score(np.array(keys, np.float64, ndmin=2))
        if self._trace.seconds > self._contest.seconds:
            raise OutOfTimeError
        violations = scores[:, VIOLATION]
        costs = np.where(violations > 0, _INFEASIBLE + violations, scores[:, COST])
        leader = costs.argmin()
        if violations[leader] == 0 and self._trace.note(float(costs[leader])):
            self._best = genes[leader]
        return costs

    def __deepcopy__(self, memo: object) -> "Objective":
        return self  # the libraries copy their problems

    def trace(self) -> Trace:
        if self._best is not None:
            self._trace.schedule = self._contest.problem.schedule(self._best)
        return self._trace

    def _score(self, keys: Keys) -> tuple[Genes, Keys]:
        landscape = self._landscape
        genes, scores = decode(landscape.space, keys), np.empty((len(keys), len(SCORE_COLUMNS)))
        landscape.evaluate(landscape.data, genes, scores, SearchSlice(0), self._rng)
        return genes, scores


@kernel
def decode(space: Space, keys: Keys) -> Genes:
    objects, choices, links = space.objects, len(space.offsets) - 1, space.precedences
    genes = np.empty((len(keys), objects + choices), np.int32)
    for row in range(len(keys)):
        in_degree = links.in_degree.copy()
        ready = [(keys[row, each], each) for each in range(objects) if in_degree[each] == 0]
        heapq.heapify(ready)
        for position in range(objects):
            _, placed = heapq.heappop(ready)
            genes[row, position] = placed
            for successor in links.successors[links.first[placed] : links.first[placed + 1]]:
                in_degree[successor] -= 1
                if in_degree[successor] == 0:
                    heapq.heappush(ready, (keys[row, successor], np.int64(successor)))
        key = objects
        for choice in range(choices):
            count, pick = space.offsets[choice + 1] - space.offsets[choice], 0
            if count > 1:
                pick, key = min(int(keys[row, key] * count), count - 1), key + 1
            genes[row, objects + choice] = space.values[space.offsets[choice] + pick]
    return genes
