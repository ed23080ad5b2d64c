"""Lists of activities in which each stands after all that come before it."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from problems.indices import copy_into
from problems.jit import inline, kernel, routine
from problems.landscape import Genes
from problems.network.links import Links
from problems.network.wholes import signed, unsigned
from problems.stream import Stream, below

_DIGIT = 12  # bits that one round of sorting settles


class Sorter(NamedTuple):
    """Room for a radix sort."""

    key: Genes
    spare: Genes
    counts: NDArray[np.uint32]


@kernel
def empty_sorter(count: int) -> Sorter:
    return Sorter(
        np.empty(count, np.int32), np.empty(count, np.int32), np.empty(2**_DIGIT, np.uint32)
    )


@routine
def turn(sorter: Sorter, order: Genes, end: Genes, makespan: int) -> None:
    """List placed activities for a pass the other way: by falling end, and ties in reverse."""
    reverse(order)
    for position in range(len(order)):
        activity = unsigned(order[position])
        sorter.key[activity] = makespan - end[activity]
    _sort(sorter, order, makespan)


@inline
def sort_by_start(sorter: Sorter, order: Genes, end: Genes, duration: Genes, makespan: int) -> None:
    """Such a list places the same schedule again."""
    for position in range(len(order)):
        activity = unsigned(order[position])
        sorter.key[activity] = end[activity] - duration[activity]
    _sort(sorter, order, makespan)


@routine
def _sort(sorter: Sorter, order: Genes, highest: int) -> None:
    spare, shift = sorter.spare[: len(order)], 0
    while highest >> shift:
        copy_into(order, spare)
        counts = sorter.counts[: min((highest >> shift) + 1, 2**_DIGIT)]
        for digit in range(len(counts)):
            counts[digit] = 0
        for position in range(len(spare)):
            counts[_digit(sorter, spare[position], shift)] += 1
        total = 0
        for digit in range(len(counts)):
            count = signed(counts[digit])
            counts[digit] = total
            total += count
        for position in range(len(spare)):
            slot = _digit(sorter, spare[position], shift)
            order[counts[slot]] = spare[position]
            counts[slot] += 1
        shift += _DIGIT


@inline
def _digit(sorter: Sorter, activity: int, shift: int) -> int:
    return unsigned(sorter.key[unsigned(activity)] >> shift & 2**_DIGIT - 1)


@inline
def shift_one(links: Links, order: Genes, direction: int, reach: int, stream: Stream) -> None:
    """Move a random activity up to `reach` places either way, as far as precedence allows."""
    position, step = below(stream, len(order)), 2 * below(stream, 2) - 1
    activity, side = order[position], direction if step < 0 else 1 - direction
    tied = links.before[links.first[side, activity] : links.first[side, activity + 1]]
    last = min(max(position + step * (1 + below(stream, reach)), 0), len(order) - 1)
    while position != last and not _holds(tied, order[position + step]):
        order[position] = order[position + step]
        position += step
    order[position] = activity


@inline
def _holds(tied: NDArray[np.uint32], activity: int) -> bool:
    for link in range(len(tied)):
        if tied[link] == activity:
            return True
    return False


@inline
def reverse(order: Genes) -> None:
    for position in range(len(order) // 2):
        other = unsigned(len(order) - 1 - position)
        order[position], order[other] = order[other], order[position]
