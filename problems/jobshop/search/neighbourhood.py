"""The moves of a critical path's operations, each with an estimate of the makespan that it gives.

Within a block, the moves are N7 from Zhang, Li, Guan and Rao, "A Tabu Search Algorithm with a New
Neighborhood Structure for the Job Shop Scheduling Problem". The estimate is the longest path
through the reordered operations, as in Balas and Vazacopoulos, "Guided Local Search with Shifting
Bottleneck for Job Shop Scheduling". Here it takes constant time, because the operations that a move
passes are summed up in a `Segment`, which grows by one for the next move.

Moves to another machine follow Mastrolilli and Gambardella, "Effective Neighbourhood Functions for
the Flexible Job Shop Problem". No move that is listed can close a cycle.
"""

from typing import NamedTuple

import numpy as np

from problems.compiled.dtypes import HUGE, IndexArray, IntArray, signed, unsigned
from problems.compiled.jit import inline, kernel, noinline
from problems.jobshop.search.arrays import Modes, Shop
from problems.jobshop.search.graph import Graph, changeover, job_ready, job_tail
from problems.search.sequences import is_operation, may_lead_to, start

_REACH = 10
"""With changeovers, a move inside a block may gain too. It passes at most so many operations."""


class Candidates(NamedTuple):
    operation: IndexArray
    mode: IndexArray
    before: IndexArray
    estimate: IntArray
    load: IntArray
    """The time of work that the move adds to the machines."""
    cursors: IndexArray
    """Scratch: for each machine, the node at which the last search for a place began."""


class Segment(NamedTuple):
    """Operations that follow each other on a machine, with the longest paths through them."""

    first: int
    last: int
    length: int
    """From the start of the first to the end of the last, if none has to wait."""
    end: int
    """The earliest end of the last that their jobs allow."""
    tail: int
    """The longest path from the start of the first that leaves the machine within the segment."""
    path: int
    """The longest path that both enters and leaves the machine within the segment."""


@kernel
def empty_candidates(shop: Shop) -> Candidates:
    most, modes = len(shop.fixed) * (4 + 2 * _REACH), shop.modes
    for operation in range(len(modes.first)):
        most += signed(modes.end[operation]) - signed(modes.first[operation])
    return Candidates(
        np.empty(most, np.uint32),
        np.empty(most, np.uint32),
        np.empty(most, np.uint32),
        np.empty(most, np.int64),
        np.empty(most, np.int64),
        np.empty(shop.machines, np.uint32),
    )


@noinline
def list_shifts(graph: Graph, path: IndexArray, candidates: Candidates) -> int:
    """List the moves within each block of the path, and return their number.

    Without changeovers, a move has to change the first or the last operation of its block, and
    gains nothing at an end where the block starts or finishes its machine's work.
    """
    count, begin, reach = 0, 0, _REACH if graph.has_changeovers else 0
    for end in range(1, len(path) + 1):
        if end < len(path) and graph.after[path[end - 1]] == path[end]:
            continue
        block, begin = path[begin:end], end
        first, last, size = block[0], block[-1], len(block)
        if size < 2:
            continue
        opens = reach > 0 or not _starts_with_machine(graph, first)
        closes = reach > 0 or not _ends_with_machine(graph, last)
        if opens:
            count = _one_later(graph, block, candidates, count)
            count = _each_to_front(graph, block, candidates, count)
        if closes and (size > 2 or not opens):
            count = _one_earlier(graph, block, candidates, count)
            count = _each_to_back(graph, block, candidates, count)
        for inner in range(1, size - 1 if reach else 0):
            count = _one_later(graph, block[inner:-1][: reach + 1], candidates, count)
            count = _one_earlier(graph, block[max(inner - reach, 1) : inner + 1], candidates, count)
    return count


@noinline
def list_reassignments(
    graph: Graph, modes: Modes, path: IndexArray, candidates: Candidates, count: int
) -> int:
    """Add the best place on each other machine for each operation of the path.

    Work that ends by the time at which the operation is ready stays ahead of it. That includes all
    that leads to it.
    """
    cursors = candidates.cursors
    for machine in range(len(cursors)):
        cursors[machine] = graph.operations + machine
    for operation in path:
        if modes.end[operation] - modes.first[operation] == 1:
            continue
        ready, successor = job_ready(graph, operation), graph.job_after[operation]
        left, right = graph.before[operation], graph.after[operation]
        bypass = graph.end[left] + changeover(graph, left, right) + graph.tail[right]
        for mode in range(modes.first[operation], modes.end[operation]):
            if mode == graph.mode[operation]:
                continue
            machine, onward = modes.machine[mode], modes.transfer[mode] + graph.tail[successor]
            before = cursors[machine] = _last_ending_by(graph, cursors[machine], ready)
            shortest, place = HUGE, before
            while not may_lead_to(graph, successor, before):
                after, into, out = graph.after[before], 0, 0
                if graph.has_changeovers:
                    into = graph.changeovers[graph.row[before] + modes.column[mode]]
                    out = graph.changeovers[modes.row[mode] + graph.column[after]]
                length = max(ready, graph.end[before] + into) + max(onward, out + graph.tail[after])
                if length < shortest:
                    shortest, place = length, before
                if not is_operation(graph, after) or out + graph.tail[after] <= onward:
                    break
                before = after
            if shortest < HUGE:
                candidates.operation[count], candidates.mode[count] = operation, mode
                candidates.before[count] = place
                candidates.estimate[count] = max(shortest + modes.duration[mode], bypass)
                candidates.load[count] = modes.duration[mode] - graph.duration[operation]
                count += 1
    return count


@inline
def _last_ending_by(graph: Graph, node: int, time: int) -> int:
    """Walk along a machine from a node, to the last one that ends by a time."""
    while is_operation(graph, node) and graph.end[node] > time:
        node = graph.before[node]
    after = graph.after[node]
    while is_operation(graph, after) and graph.end[after] <= time:
        node, after = after, graph.after[after]
    return node


@inline
def _starts_with_machine(graph: Graph, operation: int) -> bool:
    before = graph.before[operation]
    return not is_operation(graph, before) and graph.end[before] == start(graph, operation)


@inline
def _ends_with_machine(graph: Graph, operation: int) -> bool:
    after, onward = graph.after[operation], graph.tail[operation] - graph.duration[operation]
    return not is_operation(graph, after) and graph.tail[after] == onward


@noinline
def _one_later(graph: Graph, run: IndexArray, candidates: Candidates, count: int) -> int:
    """The first operation of a run goes behind each of the others."""
    operation, passed = run[0], _segment(graph, run[0])
    for at in range(1, len(run)):
        if may_lead_to(graph, graph.job_after[operation], run[at]):
            break
        added = _segment(graph, run[at])
        passed = added if at == 1 else _join(graph, passed, added)
        count = _add_later(graph, operation, passed, candidates, count)
    return count


@noinline
def _one_earlier(graph: Graph, run: IndexArray, candidates: Candidates, count: int) -> int:
    """The last operation of a run goes ahead of each of the others."""
    operation, passed = run[-1], _segment(graph, run[-1])
    for at in range(len(run) - 2, -1, -1):
        if _may_precede_job(graph, run[at], operation):
            break
        added = _segment(graph, run[at])
        passed = added if at == len(run) - 2 else _join(graph, added, passed)
        count = _add_earlier(graph, operation, passed, candidates, count)
    return count


@noinline
def _each_to_front(graph: Graph, block: IndexArray, candidates: Candidates, count: int) -> int:
    """Each operation goes ahead of the first, except the second: `_one_later` has that move."""
    passed = _segment(graph, block[0])
    for at in range(2, len(block)):
        passed = _join(graph, passed, _segment(graph, block[at - 1]))
        if not _may_precede_job(graph, block[0], block[at]):
            count = _add_earlier(graph, block[at], passed, candidates, count)
    return count


@noinline
def _each_to_back(graph: Graph, block: IndexArray, candidates: Candidates, count: int) -> int:
    """Each operation goes behind the last, except its neighbour: `_one_earlier` has that move."""
    passed = _segment(graph, block[-1])
    for at in range(len(block) - 3, -1, -1):
        passed = _join(graph, _segment(graph, block[at + 1]), passed)
        if not may_lead_to(graph, graph.job_after[block[at]], block[-1]):
            count = _add_later(graph, block[at], passed, candidates, count)
    return count


@inline
def _add_later(
    graph: Graph, operation: int, passed: Segment, candidates: Candidates, count: int
) -> int:
    before, after = graph.before[operation], graph.after[passed.last]
    reordered = _join(graph, passed, _segment(graph, operation))
    candidates.estimate[count] = _longest_path(graph, before, reordered, after)
    return _add(graph, operation, passed.last, candidates, count)


@inline
def _add_earlier(
    graph: Graph, operation: int, passed: Segment, candidates: Candidates, count: int
) -> int:
    before, after = graph.before[passed.first], graph.after[operation]
    reordered = _join(graph, _segment(graph, operation), passed)
    candidates.estimate[count] = _longest_path(graph, before, reordered, after)
    return _add(graph, operation, before, candidates, count)


@inline
def _add(graph: Graph, operation: int, before: int, candidates: Candidates, count: int) -> int:
    at = unsigned(count)
    candidates.operation[at], candidates.mode[at] = operation, graph.mode[operation]
    candidates.before[at], candidates.load[at] = before, 0
    return count + 1


@inline
def _segment(graph: Graph, operation: int) -> Segment:
    length, onward = graph.duration[operation], job_tail(graph, operation)
    end = job_ready(graph, operation) + length
    return Segment(operation, operation, length, end, length + onward, end + onward)


@inline
def _join(graph: Graph, front: Segment, back: Segment) -> Segment:
    gap = changeover(graph, front.last, back.first)
    return Segment(
        front.first,
        back.last,
        front.length + gap + back.length,
        max(back.end, front.end + gap + back.length),
        max(front.tail, front.length + gap + back.tail),
        max(max(front.path, back.path), front.end + gap + back.tail),
    )


@inline
def _longest_path(graph: Graph, before: int, segment: Segment, after: int) -> int:
    """The longest path through a segment that stands between two nodes of its machine."""
    ready = graph.end[before] + changeover(graph, before, segment.first)
    onward = changeover(graph, segment.last, after) + graph.tail[after]
    end = max(segment.end, ready + segment.length)
    return int(max(max(segment.path, ready + segment.tail), end + onward))


@inline
def _may_precede_job(graph: Graph, other: int, operation: int) -> bool:
    """Whether `other` may lead to what comes before `operation` in its job, or to a part of it."""
    before = graph.job_before[operation]
    may = may_lead_to(graph, other, before)
    while graph.has_parents and graph.sibling[before] != graph.operations:
        before = graph.sibling[before]
        may |= may_lead_to(graph, other, before)
    return may
