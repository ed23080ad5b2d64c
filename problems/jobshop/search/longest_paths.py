"""Heads, tails and critical paths, in a shop that has no downtime and no fixed start."""

from problems.compiled.dtypes import IndexArray, signed, unsigned
from problems.compiled.jit import inline, noinline
from problems.compiled.rng import Rng, randrange
from problems.jobshop.search.arrays import Shop
from problems.jobshop.search.graph import (
    Graph,
    changeover,
    job_ready,
    job_tail,
    machine_ready,
    machine_tail,
)
from problems.search.sequences import is_operation


@inline
def is_classical(shop: Shop) -> bool:
    """Whether there is no changeover, transfer or parent, so that the shorter loops will do."""
    transfers, most = shop.modes.transfer, 0
    for mode in range(len(transfers)):
        most = max(most, transfers[mode])
    return most == 0 and len(shop.changeovers) == 1 and not shop.routes.has_parents


@noinline
def update_times(graph: Graph, first: int, last: int, classical: bool) -> None:
    """Recompute the ends from the position `first` on, and the tails up to the position `last`."""
    order, end, tail, duration = graph.order, graph.end, graph.tail, graph.duration
    if classical:
        job_before, before = graph.job_before, graph.before
        for operation in order[first:]:
            ready = max(end[job_before[operation]], end[before[operation]])
            end[operation] = ready + duration[operation]
        job_after, after = graph.job_after, graph.after
        for position in range(last, -1, -1):
            operation = order[unsigned(position)]
            onward = max(tail[job_after[operation]], tail[after[operation]])
            tail[operation] = duration[operation] + onward
        return
    for operation in order[first:]:
        ready = max(job_ready(graph, operation), machine_ready(graph, operation))
        end[operation] = ready + duration[operation]
    for position in range(last, -1, -1):
        operation = order[unsigned(position)]
        onward = max(job_tail(graph, operation), machine_tail(graph, operation))
        tail[operation] = duration[operation] + onward


@noinline
def critical_path(shop: Shop, graph: Graph, path: IndexArray, rng: Rng) -> tuple[int, int]:
    """List the operations of a random longest path. Returns their number, and its length."""
    count, machines, firsts = graph.operations, shop.machines, shop.routes.first
    longest, ties, operation = -1, 0, unsigned(0)
    for entry in range(len(shop.sentinels.end)):
        sentinel = unsigned(count + entry)
        is_machine = entry < machines
        first = graph.after[sentinel] if is_machine else firsts[unsigned(entry - machines)]
        length = graph.end[sentinel] + graph.tail[first]
        length += changeover(graph, sentinel, first) if is_machine else 0
        if length >= longest and is_operation(graph, first):
            ties = ties + 1 if length == longest else 1
            longest, operation = length, first if randrange(rng, ties) == 0 else operation
    size = signed(0)
    while is_operation(graph, operation):
        path[size], size = operation, size + 1
        lead = machine_tail(graph, operation) - job_tail(graph, operation)
        stays = lead > 0 or (lead == 0 and randrange(rng, 2) == 0)
        operation = graph.after[operation] if stays else graph.job_after[operation]
    return size, longest
