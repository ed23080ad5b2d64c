"""Finds the starts at which a job does not collide with the jobs that are already placed.

A job never waits, so it is a rigid shape, and whether two jobs collide depends only on the distance
between their starts. This is tabulated in bit masks, with one bit for each cell of time. A cell is
one step wherever memory allows. Where it is longer, a bit is set only if the whole cell collides,
and the operations' own times settle the rest.
"""

from typing import NamedTuple

import numpy as np

from problems.compiled.dtypes import IntArray, WordArray
from problems.compiled.jit import inline, kernel
from problems.compiled.simd import MARGIN, WINDOW, first_clear
from problems.nowait.search.arrays import Routes, colliding
from problems.nowait.search.gaps import Gaps, gaps_of

_FULL = np.uint64(2**64 - 1)
_MOST_WORDS = 48  # the most words that the longest job may span
_MOST_BYTES = 160_000_000
_FEW_JOBS = 12


class Shop(NamedTuple):
    routes: Routes
    masks: WordArray
    """One mask for each image, placed job and new job, at the index `mask_at`.

    Bit `middle_bit + d` is set if the new job cannot start `d` cells after the placed one.
    """
    words: int
    """The words in a mask: the longest job on either side, and an empty word at each end."""
    cell: int
    """The number of steps in a cell."""
    longest: int
    lookback: int
    """How long before the latest start so far a job may still start, in rolling packing."""
    gaps: Gaps


def shop_of(routes: Routes, most_words: int = _MOST_WORDS) -> Shop:
    jobs, longest = len(routes.length), int(routes.length.max())
    affordable = max(_MOST_BYTES // (32 * jobs * jobs) - 1, 1)
    cell = longest // (64 * min(most_words, affordable)) + 1
    words = 2 * (longest // cell // 64 + 2)
    masks = np.zeros(2 * jobs * jobs * words + 2 * MARGIN, np.uint64)
    shop = Shop(routes, masks, words, cell, longest, _lookback(routes), gaps_of(routes))
    _tabulate(shop)
    return shop


def _lookback(routes: Routes) -> int:
    """Look back by a mean job, since earlier gaps seldom fit. A small shop can look everywhere."""
    return int(routes.length.sum() if len(routes.length) <= _FEW_JOBS else routes.length.mean())


@inline
def mask_at(shop: Shop, mirror: int, placed: int, job: int) -> int:
    jobs = len(shop.routes.length)
    return MARGIN + ((mirror * jobs + placed) * jobs + job) * shop.words


@inline
def middle_bit(shop: Shop) -> int:
    """The bit of a mask that stands for two jobs that start together."""
    return 32 * shop.words


@kernel
def _tabulate(shop: Shop) -> None:
    for mirror in range(2):
        for placed in range(len(shop.routes.length)):
            for job in range(len(shop.routes.length)):
                _fill_mask(shop, mirror, placed, job)


@inline
def _fill_mask(shop: Shop, mirror: int, placed: int, job: int) -> None:
    routes, middle, blur = shop.routes, middle_bit(shop), shop.cell - 1
    mask = shop.masks[mask_at(shop, mirror, placed, job) :]
    for own in range(routes.first[job, 0], routes.first[job, -1]):
        machine = routes.machine[own]
        for other in range(routes.first[placed, machine], routes.first[placed, machine + 1]):
            low, high = colliding(routes, mirror, other, own)
            first, last = -((-low - blur) // shop.cell), (high - blur) // shop.cell
            _set_bits(mask, middle + first, middle + last)


@inline
def _set_bits(words: WordArray, first: int, last: int) -> None:
    for word in range(first >> 6, (last >> 6) + 1):
        from_first = _FULL << np.uint64(max(first - 64 * word, 0))
        words[word] |= from_first & (_FULL >> np.uint64(max(64 * word + 63 - last, 0)))


@inline
def clear_of(routes: Routes, mirror: int, placed: int, job: int, distance: int) -> int:
    """Increase `distance` past each collision that one pass over the job's operations meets."""
    for own in range(routes.first[job, 0], routes.first[job, -1]):
        machine = routes.machine[own]
        for other in range(routes.first[placed, machine], routes.first[placed, machine + 1]):
            low, high = colliding(routes, mirror, other, own)
            if low <= distance <= high:
                distance = high + 1
    return distance


@inline
def cell_of(shop: Shop, time: int) -> int:
    return time if shop.cell == 1 else time // shop.cell


class Obstacles(NamedTuple):
    """A list of placed jobs that may be in a new job's way."""

    jobs: IntArray
    starts: IntArray
    masks: IntArray
    """The index at which each job's masks begin."""
    origins: IntArray
    """The bit of those masks that stands for time 0."""


@kernel
def empty_obstacles(jobs: int) -> Obstacles:
    rows = np.empty((4, jobs), np.int64)
    return Obstacles(rows[0], rows[1], rows[2], rows[3])


@inline
def put(shop: Shop, mirror: int, obstacles: Obstacles, slot: int, job: int, start: int) -> None:
    at = np.uint64(slot)
    obstacles.jobs[at], obstacles.starts[at] = job, start
    obstacles.masks[at] = mask_at(shop, mirror, job, 0)
    obstacles.origins[at] = middle_bit(shop) - cell_of(shop, start)


@inline
def try_from(
    shop: Shop, mirror: int, obstacles: Obstacles, near: tuple[int, int], job: int, time: int
) -> tuple[int, bool]:
    """Look for the job's first start from `time` on, within one window of cells.

    Returns a time before which the job does not fit, and whether it fits at that time. The range of
    slots `near` has to hold every job that could be in the way within the window.
    """
    (first, end), cell = near, cell_of(shop, time)
    masks, origins = obstacles.masks[first:end], obstacles.origins[first:end]
    skipped = first_clear(shop.masks, shop.words, masks, job * shop.words, origins, cell)
    opening = start = max((cell + skipped) * shop.cell, time)
    if shop.cell > 1 and skipped < WINDOW:
        for slot in range(first, end):
            placed, since = obstacles.jobs[slot], obstacles.starts[slot]
            if -shop.routes.length[job] < start - since < shop.routes.length[placed]:
                start = since + clear_of(shop.routes, mirror, placed, job, start - since)
                if start != opening:
                    break
    return start, skipped < WINDOW and start == opening
