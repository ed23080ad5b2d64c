"""Simulated annealing for the tardiness, and for any shop with downtime or fixed starts.

There, no estimate from heads and tails tells what a move is worth. So each move is made, its delays
and gains are passed on for as far as they reach, and it is taken back if it is refused. Most moves
change the critical path of a late job, as in Kreipl, "A Large Step Random Walk for Minimizing Total
Weighted Tardiness in a Job Shop".
"""

from typing import NamedTuple

import numpy as np

from problems.compiled.dtypes import BoolArray, IndexArray, IntArray, signed, unsigned
from problems.compiled.jit import inline, kernel, noinline
from problems.compiled.references import by_reference, keep_alive
from problems.compiled.rng import Rng, randrange
from problems.core.landscape import Genes
from problems.jobshop.search.arrays import Shop
from problems.jobshop.search.decoding import Value, earliest_end, last_to_end, time_all, value_of
from problems.jobshop.search.graph import (
    Graph,
    Move,
    apply_move,
    critical_predecessor,
    done,
    graph_of,
    sort_by_start,
    write_genes,
)
from problems.jobshop.search.random_moves import MOST_MOVES, draw_moves
from problems.search.annealing import Cooling, accepts, linear
from problems.search.sequences import is_operation, start

_VIOLATION_WEIGHT = 100.0
_MAKESPAN_WEIGHT = 0.01  # while some job is late
_TARDINESS_WEIGHT = 10.0  # once none is
_MOVES_PER_PATH = 8
_ANYWHERE = 16  # one move in so many is of any operation, since a changeover may shrink by it
_TRIES = 64  # to find a late job
_SORT_EVERY = 512  # moves
_WORK_PER_MOVE, _WORK_PER_SENTINEL, _WORK_PER_POSITION, _WORK_PER_CHANGE = 150.0, 1.0, 1.5, 14.0


class _Journal(NamedTuple):
    """What a trial has changed, so that it can be taken back."""

    moves: IntArray
    """A row for each move of the trial, which is replaced by the move that undoes it."""
    operations: IndexArray
    ends: IntArray
    is_stale: BoolArray
    """Whether a node's end has to be computed again."""


@kernel
def anneal(
    shop: Shop, genes: Genes, bound: Value, cooling: Cooling, keeps_best: bool, rng: Rng
) -> int:
    """Leave the best schedule found in `genes`, or else the last. Returns the moves tried.

    Temperatures are in steps of time, for a job of the mean weight.
    """
    count = len(shop.fixed)
    held = graph_of(shop, genes), _empty_journal(shop)
    data, graph, journal = by_reference(shop), by_reference(held[0]), by_reference(held[1])
    path, length = np.empty(count, np.uint32), 0
    time_all(data, graph)
    best = value = value_of(data, graph)
    weights, spent, tried = _weights(shop, value), 0.0, 0
    while spent < cooling.work and best > bound:
        if tried % _SORT_EVERY == 0:
            sort_by_start(graph, signed(0), count)
        if tried % _MOVES_PER_PATH == 0:
            length = _path_to(graph, _culprit(data, graph, value, rng), path)
        tried += 1
        anywhere = randrange(rng, _ANYWHERE) == 0
        operation = randrange(rng, count) if anywhere else signed(path[randrange(rng, length)])
        wanted = draw_moves(data, graph, operation, journal.moves, rng)
        made, first, last = _make(data, graph, journal, wanted)
        changed, last = _pass_on(data, graph, journal, first, last)
        spent += _WORK_PER_MOVE * (1 + made) + _WORK_PER_SENTINEL * len(shop.sentinels.end)
        spent += _WORK_PER_POSITION * max(last - first, 0) + _WORK_PER_CHANGE * changed
        if not made:
            continue
        found = value_of(data, graph)
        if found < best:
            best = found
            write_genes(graph, genes)
        if accepts(rng, _delta(weights, value, found), linear(cooling, spent)):
            value = found
        else:
            _take_back(data, graph, journal, made, changed)
    if not keeps_best and best > bound:
        write_genes(graph, genes)
    keep_alive(held)
    return tried


@kernel
def _empty_journal(shop: Shop) -> _Journal:
    count = len(shop.fixed)
    return _Journal(
        np.empty((MOST_MOVES, 3), np.int64),
        np.empty(count, np.uint32),
        np.empty(count, np.int64),
        np.zeros(count + len(shop.sentinels.end), np.bool_),
    )


@inline
def _weights(shop: Shop, value: Value) -> tuple[float, float]:
    """The weights of the tardiness and of the makespan, with which they add up to one cost."""
    if value.tardiness:
        return 1 / shop.mean_weight, _MAKESPAN_WEIGHT
    return _TARDINESS_WEIGHT / shop.mean_weight, 1.0


@inline
def _delta(weights: tuple[float, float], before: Value, after: Value) -> float:
    delta = _VIOLATION_WEIGHT * (after.violation - before.violation)
    delta += weights[0] * (after.tardiness - before.tardiness)
    return delta + weights[1] * (after.makespan - before.makespan)


@noinline
def _culprit(shop: Shop, graph: Graph, value: Value, rng: Rng) -> int:
    """Draw a fixed operation that is late, or the last of a job that is late or ends last."""
    first, jobs = shop.routes.first, len(shop.due)
    for _ in range(_TRIES if value.violation else 0):
        operation = shop.fixed_operations[randrange(rng, len(shop.fixed_operations))]
        if start(graph, operation) > shop.fixed[operation]:
            return signed(operation)
    of_rest = shop.rest.weight * max(value.makespan - shop.rest.due, 0)
    if value.tardiness > of_rest and randrange(rng, 2 if of_rest else _ANYWHERE):
        job = randrange(rng, jobs)
        for tries in range(_TRIES + jobs):
            job = randrange(rng, jobs) if tries < _TRIES else (job + 1) % jobs
            if shop.weight[job] and done(graph, unsigned(first[job + 1] - 1)) > shop.due[job]:
                return signed(first[job + 1]) - 1
    return signed(last_to_end(shop, graph)[0])


@noinline
def _path_to(graph: Graph, last: int, path: IndexArray) -> int:
    """List the operations that determine the start of one, back from it. Returns their number."""
    operation, length = unsigned(last), 0
    while is_operation(graph, operation):
        path[length], length = operation, length + 1
        operation = critical_predecessor(graph, operation)
    return length


@noinline
def _make(shop: Shop, graph: Graph, journal: _Journal, wanted: int) -> tuple[int, int, int]:
    """Make the journal's moves, up to the first that would close a cycle.

    Returns their number, and the first and the last position at which an end may be stale.
    """
    moves, is_stale, first, last = journal.moves, journal.is_stale, graph.operations, 0
    for at in range(wanted):
        operation = unsigned(moves[at, 0])
        mode, before, after = graph.mode[operation], graph.before[operation], graph.after[operation]
        move = Move(moves[at, 0], moves[at, 1], moves[at, 2])
        low, high = apply_move(graph, by_reference(shop.modes), move)
        if low < 0:
            return at, first, last
        moves[at, 1], moves[at, 2], first, last = mode, before, min(first, low), max(last, high)
        for node in (operation, after, graph.after[operation], graph.job_after[operation]):
            is_stale[node], last = True, max(last, signed(graph.position[node]))
    return wanted, first, last


@noinline
def _pass_on(shop: Shop, graph: Graph, journal: _Journal, first: int, last: int) -> tuple[int, int]:
    """Update the stale ends and all that follow from them.

    Returns the number of ends that have changed, and the last position that was looked at.
    """
    is_stale, end, changed, position = journal.is_stale, graph.end, 0, first
    while position <= last:
        operation, position = graph.order[unsigned(position)], position + 1
        if not is_stale[operation]:
            continue
        is_stale[operation], time = False, earliest_end(shop, graph, operation)
        if time != end[operation]:
            journal.operations[unsigned(changed)] = operation
            journal.ends[unsigned(changed)] = end[operation]
            end[operation], changed = time, changed + 1
            by_job, by_machine = graph.job_after[operation], graph.after[operation]
            is_stale[by_job] = is_stale[by_machine] = True
            last = max(last, signed(max(graph.position[by_job], graph.position[by_machine])))
    return changed, last


@noinline
def _take_back(shop: Shop, graph: Graph, journal: _Journal, made: int, changed: int) -> None:
    moves = journal.moves
    for at in range(made - 1, -1, -1):
        apply_move(graph, by_reference(shop.modes), Move(moves[at, 0], moves[at, 1], moves[at, 2]))
    for at in range(changed):
        graph.end[journal.operations[at]] = journal.ends[at]
