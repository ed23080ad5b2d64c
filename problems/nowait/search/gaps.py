"""The gaps that two jobs leave each other: the distances between starts at which they fit."""

from collections.abc import Iterator
from itertools import accumulate, product
from typing import NamedTuple

import numpy as np

from problems.compiled.dtypes import HUGE, IntArray
from problems.compiled.jit import inline
from problems.nowait.search.arrays import Routes, colliding

MOST_JOBS, _MOST_OPERATIONS = 24, 600
"""A larger shop has no table of gaps, since beam search does better there than reinsertion."""


class Gaps(NamedTuple):
    """Ranges for the distance from a placed job's start to another's, from left to right.

    Those of a pair begin at `first[mirror, placed, job]`. The first has no lower end, and the last
    no upper one.
    """

    first: IntArray
    low: IntArray
    high: IntArray


def gaps_of(routes: Routes) -> Gaps:
    is_small = len(routes.length) <= MOST_JOBS and len(routes.machine) <= _MOST_OPERATIONS
    jobs = len(routes.length) if is_small else 0
    pairs = [[*_between(routes, *pair)] for pair in product(range(2), range(jobs), range(jobs))]
    first = np.array([0, *accumulate(map(len, pairs))][:-1], np.int64).reshape(2, jobs, jobs)
    low, high = np.array([gap for pair in pairs for gap in pair], np.int64).reshape(-1, 2).T.copy()
    return Gaps(first, low, high)


def _between(routes: Routes, mirror: int, placed: int, job: int) -> Iterator[tuple[int, int]]:
    firsts, low = routes.first[placed].tolist(), -HUGE
    collisions = (
        colliding(routes, mirror, other, own)
        for own in range(routes.first[job, 0], routes.first[job, -1])
        for other in range(firsts[routes.machine[own]], firsts[routes.machine[own] + 1])
    )
    for least, greatest in sorted(collisions):
        if least > low:
            yield low, least - 1
        low = max(low, greatest + 1)
    yield low, HUGE


@inline
def gap_from(gaps: Gaps, mirror: int, placed: int, job: int, distance: int) -> int:
    """The gap that holds a distance, or else the next one."""
    gap = gaps.first[mirror, placed, job]
    while gaps.high[gap] < distance:
        gap += 1
    return int(gap)
