"""A solution as a disjunctive graph, for the tabu search.

Each task follows one task of its job and one task of its resource. The index after the last task
stands for no task. That dummy takes no time, leaves a vehicle at the station and can be reached
from anywhere at once, so no formula needs a special case for it.
"""

from typing import NamedTuple

import numpy as np

from problems.agv.search.arrays import ANY_VEHICLE, Shop
from problems.compiled.array_ops import fill
from problems.compiled.dtypes import IndexArray, IntArray
from problems.compiled.jit import inline, kernel
from problems.core.landscape import Genes
from problems.search.sequences import relocate, start


class Graph(NamedTuple):
    """It is `Timed`, with tasks as its operations and resources as its machines."""

    none: int
    travel: IntArray
    duration: IntArray
    origin: IndexArray
    destination: IndexArray
    job_before: IndexArray
    job_after: IndexArray
    order: IndexArray
    resource: IndexArray
    dragged: IndexArray
    stamps: IntArray

    # `update_times` computes the fields below from the order and the resources.
    position: IndexArray
    before: IndexArray
    after: IndexArray
    end: IntArray
    tail: IntArray
    latest: IndexArray
    """Scratch: the last task seen on each resource."""


class Move(NamedTuple):
    """Puts `task` between two tasks of `resource`. A `partner` takes the place that it leaves."""

    task: int
    resource: int
    before: int
    after: int
    partner: int


@kernel
def graph_of(shop: Shop, solution: Genes) -> Graph:
    none = len(shop.job)
    graph = Graph(
        none=none,
        travel=shop.travel,
        duration=np.empty(none + 1, np.int64),
        origin=np.empty(none + 1, np.uint32),
        destination=np.empty(none + 1, np.uint32),
        job_before=np.empty(none, np.uint32),
        job_after=np.empty(none, np.uint32),
        order=np.empty(none, np.uint32),
        resource=np.empty(none, np.uint32),
        dragged=np.empty(none, np.uint32),
        stamps=np.zeros(none + 2, np.int64),
        position=np.empty(none, np.uint32),
        before=np.empty(none + 1, np.uint32),
        after=np.empty(none + 1, np.uint32),
        end=np.empty(none + 1, np.int64),
        tail=np.empty(none + 1, np.int64),
        latest=np.empty(len(shop.travel) + shop.vehicles, np.uint32),
    )
    graph.duration[none] = graph.end[none] = graph.tail[none] = 0
    graph.origin[none], graph.destination[none] = shop.finish, shop.start
    for task in range(none):
        job, is_trip = shop.job[task], shop.machine[task] == ANY_VEHICLE
        graph.duration[task] = shop.duration[task]
        graph.destination[task] = shop.destination[task]
        graph.origin[task] = shop.origin[task] if is_trip else shop.finish
        graph.job_before[task] = task - 1 if task > shop.first[job] else none
        graph.job_after[task] = task + 1 if task + 1 < shop.first[job + 1] else none
        graph.order[task], graph.resource[task] = solution[task], solution[none + task]
    return graph


@inline
def drive(graph: Graph, before: int, task: int) -> int:
    """The time of the empty drive between two tasks."""
    return int(graph.travel[graph.destination[before], graph.origin[task]])


@inline
def start_behind(graph: Graph, task: int, before: int, end: int) -> int:
    """The start that `task` would have if it followed `before`, and `before` ended at `end`."""
    return int(max(graph.end[graph.job_before[task]], end + drive(graph, before, task)))


@inline
def tail_ahead(graph: Graph, task: int, after: int, tail: int) -> int:
    """The tail that `task` would have if it preceded `after`, and `after` had the tail `tail`."""
    onward = max(graph.tail[graph.job_after[task]], drive(graph, task, after) + tail)
    return int(graph.duration[task] + onward)


@inline
def update_times(graph: Graph) -> int:
    """Compute the links and the times, sort the order by start, and return the makespan."""
    order, makespan = graph.order, 0
    fill(graph.latest, graph.none)
    for position in range(len(order)):
        task = order[position]
        before = graph.before[task] = graph.latest[graph.resource[task]]
        graph.latest[graph.resource[task]] = task
        begins = start_behind(graph, task, before, graph.end[before])
        graph.end[task] = begins + graph.duration[task]
        makespan = max(makespan, graph.end[task])
        at = position
        while at and start(graph, order[at - 1]) > begins:
            order[at] = order[at - 1]
            at -= 1
        order[at] = task
    fill(graph.latest, graph.none)
    for position in range(len(order) - 1, -1, -1):
        task = order[position]
        after = graph.after[task] = graph.latest[graph.resource[task]]
        graph.latest[graph.resource[task]], graph.position[task] = task, position
        graph.tail[task] = tail_ahead(graph, task, after, graph.tail[after])
    return makespan


@inline
def apply_move(graph: Graph, move: Move) -> None:
    """Change the order and the resources by a move that closes no cycle."""
    task, resource, before, after, partner = move
    if partner == graph.none:
        relocate(graph, task, before, after)
    else:
        graph.resource[partner] = graph.resource[task]
    graph.resource[task] = resource
