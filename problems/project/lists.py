"""Lists of activities in which each stands after all that come before it."""

from problems.draws import either_way
from problems.dtypes import Indices, unsigned
from problems.indices import reverse
from problems.jit import inline, routine
from problems.landscape import Genes
from problems.network.links import Links
from problems.sorting import Sorter, sort
from problems.stream import Stream, below


@routine
def turn(sorter: Sorter, order: Genes, end: Genes, makespan: int) -> None:
    """List placed activities for a pass the other way: by falling end, and ties in reverse."""
    reverse(order)
    for position in range(len(order)):
        activity = unsigned(order[position])
        sorter.keys[activity] = makespan - end[activity]
    sort(sorter, order, makespan)


@inline
def sort_by_start(sorter: Sorter, order: Genes, end: Genes, duration: Genes, makespan: int) -> None:
    """Such a list places the same schedule again."""
    for position in range(len(order)):
        activity = unsigned(order[position])
        sorter.keys[activity] = end[activity] - duration[activity]
    sort(sorter, order, makespan)


@inline
def shift_one(links: Links, order: Genes, direction: int, reach: int, stream: Stream) -> None:
    """Move a random activity up to `reach` places either way, as far as precedence allows."""
    position, step = below(stream, len(order)), either_way(stream)
    activity, side = order[position], direction if step < 0 else 1 - direction
    tied = links.before[links.first[side, activity] : links.first[side, activity + 1]]
    last = min(max(position + step * (1 + below(stream, reach)), 0), len(order) - 1)
    while position != last and not _holds(tied, order[position + step]):
        order[position] = order[position + step]
        position += step
    order[position] = activity


@inline
def _holds(tied: Indices, activity: int) -> bool:
    for link in range(len(tied)):
        if tied[link] == activity:
            return True
    return False
