"""Random neighbours of a chromosome, about which nothing is known but its space."""

import numpy as np

from problems.indices import copy_into, move
from problems.jit import inline, kernel
from problems.landscape import Genes, Precedences, Space
from problems.stream import Stream, below

_NEAR = 8  # positions


@kernel
def neighbours(space: Space, genes: Genes, count: int, stream: Stream) -> Genes:
    """A row for each of `count` single moves."""
    rows = np.empty((count, len(genes)), np.int32)
    for row in range(count):
        copy_into(genes, rows[row])
        gene = below(stream, len(genes))
        if gene < space.objects:
            _reorder(space.precedences, rows[row, : space.objects], gene, stream)
        else:
            _rechoose(space, rows[row, space.objects :], gene - space.objects, stream)
    return rows


@inline
def _reorder(precedences: Precedences, order: Genes, at: int, stream: Stream) -> None:
    """Move an object, swap it, or reverse a stretch. Under precedences, only the first is safe."""
    first, last = _freedom(precedences, order, at)
    if below(stream, 4) == 0:
        first, last = max(first, at - _NEAR), min(last, at + _NEAR)
    if first == last:
        return
    other = first + below(stream, last - first)
    other += other >= at
    kind = 0 if len(precedences.successors) else below(stream, 3)
    if kind == 0:
        move(order, at, other)
    elif kind == 1:
        order[at], order[other] = order[other], order[at]
    else:
        low, high = min(at, other), max(at, other)
        for step in range((high - low + 1) // 2):
            order[low + step], order[high - step] = order[high - step], order[low + step]


@inline
def _freedom(precedences: Precedences, order: Genes, at: int) -> tuple[int, int]:
    """The first and the last position that an object may take."""
    if len(precedences.successors) == 0:
        return 0, len(order) - 1
    first = last = at
    while first > 0 and not _precedes(precedences, order[first - 1], order[at]):
        first -= 1
    while last < len(order) - 1 and not _precedes(precedences, order[at], order[last + 1]):
        last += 1
    return first, last


@inline
def _precedes(precedences: Precedences, before: int, after: int) -> bool:
    for arc in range(precedences.first[before], precedences.first[before + 1]):
        if precedences.successors[arc] == after:
            return True
    return False


@inline
def _rechoose(space: Space, choices: Genes, choice: int, stream: Stream) -> None:
    """Trade values with another choice, take the next value, or take any other."""
    kind, other = below(stream, 5), below(stream, len(choices))
    if kind < 2 and choices[other] != choices[choice]:
        if _rank(space, choice, choices[other]) >= 0 and _rank(space, other, choices[choice]) >= 0:
            choices[choice], choices[other] = choices[other], choices[choice]
            return
    count = space.offsets[choice + 1] - space.offsets[choice]
    step = (1 if below(stream, 2) else count - 1) if kind == 2 else 1 + below(stream, count - 1)
    rank = (_rank(space, choice, choices[choice]) + step) % count
    choices[choice] = space.values[space.offsets[choice] + rank]


@inline
def _rank(space: Space, choice: int, value: int) -> int:
    """A value's place among the choice's sorted ones, or -1."""
    low, high = space.offsets[choice], space.offsets[choice + 1] - 1
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if space.values[middle] < value else (low, middle)
    return int(low - space.offsets[choice]) if space.values[low] == value else -1
