"""A schedule as a disjunctive graph, with a topological order that is kept through every move.

Each machine's operations form a ring with its sentinel, so no formula needs a case for the first or
the last of them.
"""

from typing import NamedTuple

import numpy as np

from problems.compiled.dtypes import IndexArray, IntArray, signed, unsigned
from problems.compiled.jit import inline, kernel, noinline
from problems.compiled.sorting import Sorter, empty_sorter, radix_sort
from problems.core.landscape import Genes
from problems.jobshop.search.arrays import Modes, Shop
from problems.search.sequences import link, relocate, start

_DIGIT_BITS = 8


class Graph(NamedTuple):
    """It is `Timed`. `order`, `mode`, `job_before` and `job_after` have no entry for a sentinel."""

    operations: int
    job_before: IndexArray
    job_after: IndexArray
    sibling: IndexArray
    changeovers: IntArray
    has_parents: bool
    has_changeovers: bool

    order: IndexArray
    position: IndexArray
    mode: IndexArray
    machine: IndexArray
    """The sentinel of the node's machine."""
    before: IndexArray
    after: IndexArray
    duration: IntArray
    transfer: IntArray
    row: IndexArray
    column: IndexArray

    end: IntArray
    tail: IntArray

    stamps: IntArray
    dragged: IndexArray
    sorter: Sorter


class Move(NamedTuple):
    """Gives an operation a mode, and puts it right after the node `before` of that machine."""

    operation: int
    mode: int
    before: int


@kernel
def graph_of(shop: Shop, genes: Genes) -> Graph:
    """The graph of a chromosome, whose times are yet to be computed."""
    routes, sentinels, count = shop.routes, shop.sentinels, len(shop.fixed)
    nodes = count + len(sentinels.end)
    graph = Graph(
        operations=count,
        job_before=routes.before,
        job_after=routes.after,
        sibling=routes.sibling,
        changeovers=shop.changeovers,
        has_parents=routes.has_parents,
        has_changeovers=len(shop.changeovers) > 1,
        order=np.empty(count, np.uint32),
        position=np.empty(nodes, np.uint32),
        mode=np.empty(count, np.uint32),
        machine=np.empty(nodes, np.uint32),
        before=np.empty(nodes, np.uint32),
        after=np.empty(nodes, np.uint32),
        duration=np.empty(nodes, np.int64),
        transfer=np.empty(nodes, np.int64),
        row=np.empty(nodes, np.uint32),
        column=np.empty(nodes, np.uint32),
        end=np.empty(nodes, np.int64),
        tail=np.empty(nodes, np.int64),
        stamps=np.zeros(nodes + 1, np.int64),
        dragged=np.empty(count, np.uint32),
        sorter=empty_sorter(count, signed(_DIGIT_BITS)),
    )
    for at in range(len(sentinels.end)):
        node = count + at
        graph.machine[node] = graph.before[node] = graph.after[node] = node
        graph.position[node] = graph.duration[node] = graph.transfer[node] = 0
        graph.end[node], graph.tail[node] = sentinels.end[at], sentinels.tail[at]
        graph.row[node], graph.column[node] = sentinels.row[at], sentinels.column[at]
    for position in range(count):
        operation = unsigned(genes[position])
        graph.order[position], graph.position[operation] = operation, position
        mode = genes[count + operation] if shop.is_flexible else signed(shop.modes.first[operation])
        sentinel = unsigned(count + shop.modes.machine[mode])
        link(graph, operation, graph.before[sentinel], sentinel)
        _set_mode(graph, shop.modes, operation, unsigned(mode))
    return graph


@inline
def write_genes(graph: Graph, genes: Genes) -> None:
    order, mode, choices = graph.order, graph.mode, genes[graph.operations :]
    for position in range(len(order)):
        genes[position] = order[position]
    for operation in range(len(choices)):
        choices[operation] = mode[operation]


@inline
def done(graph: Graph, node: int) -> int:
    """The time at which a node's transfer ends."""
    return int(graph.end[node] + graph.transfer[node])


@inline
def changeover(graph: Graph, before: int, after: int) -> int:
    if graph.has_changeovers:
        return int(graph.changeovers[graph.row[before] + graph.column[after]])
    return 0


@inline
def machine_ready(graph: Graph, operation: int) -> int:
    before = graph.before[operation]
    return int(graph.end[before] + changeover(graph, before, operation))


@inline
def job_ready(graph: Graph, operation: int) -> int:
    """The time from which an operation's job, and all the parts of that job, let it start."""
    before = graph.job_before[operation]
    ready = done(graph, before)
    while graph.has_parents and graph.sibling[before] != graph.operations:
        before = graph.sibling[before]
        ready = max(ready, done(graph, before))
    return ready


@inline
def critical_predecessor(graph: Graph, operation: int) -> int:
    """The node that an operation waits for last."""
    ready, before = job_ready(graph, operation), graph.job_before[operation]
    while done(graph, before) < ready:
        before = graph.sibling[before]
    return unsigned(graph.before[operation] if machine_ready(graph, operation) > ready else before)


@inline
def machine_tail(graph: Graph, operation: int) -> int:
    """The longest path from an operation's end, by way of its machine."""
    after = graph.after[operation]
    return int(changeover(graph, operation, after) + graph.tail[after])


@inline
def job_tail(graph: Graph, operation: int) -> int:
    """The longest path from an operation's end, by way of its job."""
    return int(graph.transfer[operation] + graph.tail[graph.job_after[operation]])


@noinline
def sort_by_start(graph: Graph, first: int, end: int) -> None:
    """Sort a range of the order. It stays topological, and keeps the work of one time together."""
    order, latest = graph.order[first:end], 0
    for operation in order:
        graph.sorter.keys[operation] = start(graph, operation)
        latest = max(latest, start(graph, operation))
    radix_sort(graph.sorter, order, latest)
    for at in range(len(order)):
        graph.position[order[at]] = first + at


@noinline
def apply_move(graph: Graph, modes: Modes, move: Move) -> tuple[int, int]:
    """Make a move unless it closes a cycle, and return what `relocate` does. Times go stale."""
    operation, before = unsigned(move.operation), unsigned(move.before)
    after = graph.after[operation if graph.after[before] == operation else before]
    first, last = relocate(graph, operation, before, after)
    if first >= 0:
        _set_mode(graph, modes, operation, unsigned(move.mode))
    return first, last


@inline
def _set_mode(graph: Graph, modes: Modes, operation: int, mode: int) -> None:
    graph.mode[operation], graph.machine[operation] = mode, graph.machine[graph.before[operation]]
    graph.duration[operation] = modes.duration[mode]
    graph.transfer[operation] = modes.transfer[mode]
    graph.row[operation], graph.column[operation] = modes.row[mode], modes.column[mode]
