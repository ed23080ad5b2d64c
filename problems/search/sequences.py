"""The machines' sequences in a disjunctive graph, with a topological order that each move keeps.

The operations are the first nodes. A later node stands for no operation: it may be one dummy for
all, or a sentinel with which a machine's operations form a ring. Each operation has one successor
in its job. A move repairs the order only between its two ends, as in Marchetti-Spaccamela, Nanni
and Rohnert, "Maintaining a Topological Order under Edge Insertions".
"""

from typing import Protocol

from problems.compiled.dtypes import IndexArray, IntArray, signed, unsigned
from problems.compiled.jit import inline


class Sequenced(Protocol):
    """A named tuple with these fields. Numba compiles the functions below for each such type.

    `before` and `after` hold each node's neighbours on its machine. `dragged` and `stamps` are
    scratch, and `stamps` starts as a zero for each node and one more for the latest stamp.
    """

    @property
    def order(self) -> IndexArray: ...
    @property
    def position(self) -> IndexArray: ...
    @property
    def job_after(self) -> IndexArray: ...
    @property
    def before(self) -> IndexArray: ...
    @property
    def after(self) -> IndexArray: ...
    @property
    def dragged(self) -> IndexArray: ...
    @property
    def stamps(self) -> IntArray: ...


class Timed(Sequenced, Protocol):
    """A node's `tail` is the longest path from its start to the end of the schedule."""

    @property
    def duration(self) -> IntArray: ...
    @property
    def end(self) -> IntArray: ...
    @property
    def tail(self) -> IntArray: ...


@inline
def is_operation(graph: Sequenced, node: int) -> bool:
    return node < len(graph.order)


@inline
def start(graph: Timed, node: int) -> int:
    return int(graph.end[node] - graph.duration[node])


@inline
def may_lead_to(graph: Timed, node: int, other: int) -> bool:
    """Whether a path may run from one operation to the other. Only the answer False is certain."""
    are_operations = is_operation(graph, node) & is_operation(graph, other)
    has_time = graph.end[node] <= start(graph, other)
    has_tail = graph.tail[node] - graph.duration[node] >= graph.tail[other]
    return bool(are_operations & ((node == other) | (has_time & has_tail)))


@inline
def comes_later(graph: Sequenced, node: int, operation: int) -> bool:
    """Whether a node is an operation that follows another in the order."""
    return is_operation(graph, node) and graph.position[node] > graph.position[operation]


@inline
def link(graph: Sequenced, operation: int, before: int, after: int) -> None:
    graph.before[operation], graph.after[operation] = before, after
    graph.after[before] = graph.before[after] = operation


@inline
def relocate(graph: Sequenced, operation: int, before: int, after: int) -> tuple[int, int]:
    """Put an operation between two nodes that would be neighbours on a machine without it.

    Returns the first and the last position of the order that the move has touched. If it would
    close a cycle, nothing changes and both are -1.
    """
    left, right = graph.before[operation], graph.after[operation]
    graph.after[left], graph.before[right] = right, left
    link(graph, operation, before, after)
    source = target = signed(graph.position[operation])
    is_acyclic = True
    if comes_later(graph, before, operation):
        target = signed(graph.position[before])
        is_acyclic = _drag_later(graph, source, target)
    elif is_operation(graph, after) and graph.position[after] < source:
        target = signed(graph.position[after])
        is_acyclic = _drag_earlier(graph, source, target)
    if is_acyclic:
        return min(source, target), max(source, target)
    graph.after[before], graph.before[after] = after, before
    link(graph, operation, left, right)
    return -1, -1


@inline
def _drag_later(graph: Sequenced, source: int, target: int) -> bool:
    """Put the operation at `source`, and all that follows from it, behind the one at `target`."""
    order, stamps = graph.order[source : target + 1], graph.stamps
    stamps[-1] = stamp = stamps[-1] + 1
    stamps[order[0]] = stamp
    for operation in order[:-1]:
        if stamps[operation] == stamp:
            stamps[graph.job_after[operation]] = stamps[graph.after[operation]] = stamp
    if stamps[order[-1]] == stamp:
        return False
    _partition(graph, source, target, stamp, True)
    return True


@inline
def _drag_earlier(graph: Sequenced, source: int, target: int) -> bool:
    """Put the operation at `source`, and all that leads to it, ahead of the one at `target`."""
    order, stamps = graph.order[target : source + 1], graph.stamps
    stamps[-1] = stamp = stamps[-1] + 1
    stamps[order[-1]] = stamp
    for at in range(len(order) - 2, -1, -1):
        operation = order[unsigned(at)]
        by_job, by_machine = stamps[graph.job_after[operation]], stamps[graph.after[operation]]
        stamps[operation] = stamp if max(by_job, by_machine) == stamp else 0
    if stamps[order[0]] == stamp:
        return False
    _partition(graph, target, source, stamp, False)
    return True


@inline
def _partition(graph: Sequenced, first: int, last: int, stamp: int, stamped_go_last: bool) -> None:
    """Sort a range of the order stably into the operations with the stamp and those without."""
    order, behind, kept, held = graph.order, graph.dragged, first, 0
    for operation in order[first : last + 1]:
        goes_last = (graph.stamps[operation] == stamp) == stamped_go_last
        order[unsigned(kept)] = behind[unsigned(held)] = operation
        graph.position[operation] = kept
        kept, held = kept + 1 - goes_last, held + goes_last
    for operation in behind[:held]:
        order[unsigned(kept)], graph.position[operation] = operation, kept
        kept += 1
