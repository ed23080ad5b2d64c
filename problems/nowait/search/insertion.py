"""Takes a few jobs out of a schedule, and inserts each where it lengthens the schedule least.

A choice of one gap for each pair of jobs is a graph, whose longest paths give the starts. Inserting
a job keeps the gaps of all other pairs, but lets those jobs slide within them. So it finds
schedules in which a job makes room for a later one, as building from left to right seldom does.
Bürgy and Gröflin showed that the best insertion can be found in polynomial time, in "Optimal Job
Insertion in the No-Wait Job Shop".
"""

from typing import NamedTuple

import numpy as np

from problems.compiled.array_ops import copy_into, fill, largest
from problems.compiled.dtypes import HUGE, IntArray
from problems.compiled.jit import inline, kernel, noinline
from problems.nowait.search.gaps import Gaps, gap_from


class Graph(NamedTuple):
    """The scheduled jobs, each in a slot, and the longest paths between the slots."""

    mirror: int
    jobs: IntArray
    path: IntArray
    """`path[a, b]` is the least distance from the start of slot `a` to that of slot `b`."""
    head: IntArray
    tail: IntArray
    """The earliest start of each slot, and the least time from there to the end."""
    gap: IntArray
    """For each slot, the gap that the job which is being inserted has beside it."""
    trial: IntArray
    low: IntArray
    high: IntArray
    stack: IntArray
    """Scratch: the gaps that are being tried, their ends, and the slots whose gap has changed."""


@kernel
def empty_graph(mirror: int, jobs: int) -> Graph:
    rows = np.empty((7, jobs), np.int64)
    order, path = np.arange(jobs), np.empty((jobs, jobs), np.int64)
    return Graph(mirror, order, path, rows[0], rows[1], rows[2], rows[3], rows[4], rows[5], rows[6])


@noinline
def reinsert(gaps: Gaps, length: IntArray, graph: Graph, starts: IntArray, kept: int) -> int:
    """Keep the gaps among the first `kept` of the graph's jobs, and insert the others in turn.

    Returns the makespan. The graph's heads are then the starts.
    """
    for slot in range(len(graph.jobs)):
        if slot < kept:
            _present_gaps(gaps, graph, starts, slot)
        else:
            _best_gaps(gaps, length, graph, slot)
        _add(gaps, length, graph, slot)
    return largest(graph.tail)


@inline
def _present_gaps(gaps: Gaps, graph: Graph, starts: IntArray, new: int) -> None:
    job = graph.jobs[new]
    for slot in range(new):
        placed = graph.jobs[slot]
        graph.gap[slot] = gap_from(gaps, graph.mirror, placed, job, starts[job] - starts[placed])


@inline
def _best_gaps(gaps: Gaps, length: IntArray, graph: Graph, new: int) -> None:
    """Choose the gaps that make the longest path through the new job shortest.

    The job begins before all others. Its tail shrinks only if it takes the next gap beside the job
    that sets the tail, so that is done until the head alone is too long.
    """
    job, shortest, head = graph.jobs[new], HUGE, 0
    for slot in range(new):
        gap = graph.trial[slot] = gaps.first[graph.mirror, graph.jobs[slot], job]
        graph.low[slot], graph.high[slot] = gaps.low[gap], gaps.high[gap]
    while head + length[job] < shortest:
        tail, critical = length[job], -1
        for slot in range(new):
            if graph.tail[slot] - graph.high[slot] > tail:
                tail, critical = graph.tail[slot] - graph.high[slot], slot
        if head + tail < shortest:
            shortest = head + tail
            copy_into(graph.trial[:new], graph.gap)
        if critical < 0:
            return
        head = max(head, _pass(gaps, graph, new, critical))


@inline
def _pass(gaps: Gaps, graph: Graph, new: int, critical: int) -> int:
    """Take the next gap beside one job, and beside all that would then close a positive cycle.

    Returns the earliest start that the new gaps allow. A slot's `low` is HUGE while it is stacked.
    """
    head, graph.stack[0], waiting = 0, critical, 1
    graph.trial[critical] += 1
    graph.high[critical], graph.low[critical] = gaps.high[graph.trial[critical]], HUGE
    while waiting:
        waiting -= 1
        passed = graph.stack[waiting]
        low = graph.low[passed] = gaps.low[graph.trial[passed]]
        head = max(head, graph.head[passed] + low)
        for slot in range(new):
            distance = graph.path[slot, passed] + low
            if distance > graph.high[slot]:
                while distance > graph.high[slot]:
                    graph.trial[slot] += 1
                    graph.high[slot] = gaps.high[graph.trial[slot]]
                if graph.low[slot] != HUGE:
                    graph.stack[waiting], graph.low[slot], waiting = slot, HUGE, waiting + 1
    return head


@inline
def _add(gaps: Gaps, length: IntArray, graph: Graph, new: int) -> None:
    """Add a job in the chosen gaps, and bring the longest paths up to date."""
    path, after = graph.path, graph.path[new]
    head, tail = 0, length[graph.jobs[new]]
    fill(after[:new], -HUGE)
    for slot in range(new):
        low, high = gaps.low[graph.gap[slot]], gaps.high[graph.gap[slot]]
        graph.low[slot] = low
        head, tail = max(head, graph.head[slot] + low), max(tail, graph.tail[slot] - high)
        for other in range(new):
            after[other] = max(after[other], path[slot, other] - high)
    for slot in range(new):
        into = -HUGE
        for other in range(new):
            into = max(into, path[slot, other] + graph.low[other])
        path[slot, new] = into
        graph.head[slot] = max(graph.head[slot], head + after[slot])
        graph.tail[slot] = max(graph.tail[slot], into + tail)
        for other in range(new):
            path[slot, other] = max(path[slot, other], into + after[other])
    path[new, new], graph.head[new], graph.tail[new] = 0, head, tail
