"""Tabu search for the makespan, in a shop that has no downtime and no fixed start.

Each step makes the best move that is not tabu, judged by its estimate and a little by the load that
it adds. For some steps afterwards, two operations may not pass each other again and an operation
may not return to the machine that it left, unless that promises a new best makespan. The rule is
from Dell'Amico and Trubian, "Applying Tabu Search to the Job-Shop Scheduling Problem".
"""

from typing import NamedTuple

import numpy as np

from problems.compiled.dtypes import HUGE, IndexArray, signed, unsigned
from problems.compiled.jit import inline, kernel, noinline
from problems.compiled.references import by_reference, keep_alive
from problems.compiled.rng import Rng, randrange, uniform
from problems.core.landscape import Genes
from problems.jobshop.search.arrays import Shop
from problems.jobshop.search.graph import (
    Graph,
    Move,
    apply_move,
    graph_of,
    sort_by_start,
    write_genes,
)
from problems.jobshop.search.longest_paths import critical_path, is_classical, update_times
from problems.jobshop.search.neighbourhood import (
    Candidates,
    empty_candidates,
    list_reassignments,
    list_shifts,
)
from problems.search.tabu_list import SLOTS, forbid_shift_back, is_shift_tabu, slot

_SHORTEST_TENURE, _TENURES = 5, 4  # a search draws its tenure, and a move gets up to twice that
_MODE_TENURE = 3  # a machine that was left stays tabu for so many times as long
_MOST_LOAD_WEIGHT = 2.0
_SORT_EVERY = 256  # steps
_WORK_PER_STEP, _WORK_PER_NODE, _WORK_PER_CANDIDATE = 700.0, 4.5, 30.0


class _Memory(NamedTuple):
    until: IndexArray
    """The tabu list. A mode is given as its number plus the number of operations."""
    step: int
    best: int
    load_weight: float


@kernel
def tabu_search(shop: Shop, genes: Genes, bound: int, work: float, rng: Rng) -> int:
    """Leave the best schedule found in `genes`, and return the steps made."""
    held = graph_of(shop, genes), empty_candidates(shop)
    graph, candidates, modes = (
        by_reference(held[0]),
        by_reference(held[1]),
        by_reference(shop.modes),
    )
    count, classical = graph.operations, is_classical(shop)
    until, path = np.zeros(SLOTS, np.uint32), np.empty(count, np.uint32)
    tenure = _SHORTEST_TENURE + randrange(rng, _TENURES)
    load_weight = _MOST_LOAD_WEIGHT * uniform(rng)
    best, step, first, last = HUGE, 0, signed(0), count - 1
    while True:
        update_times(graph, first, last, classical)
        if step % _SORT_EVERY == 0:
            sort_by_start(graph, signed(0), count)
        length, makespan = critical_path(by_reference(shop), graph, path, rng)
        if makespan <= best:
            best = makespan
            write_genes(graph, genes)
        if work <= 0 or best <= bound:
            break
        listed, step = list_shifts(graph, path[:length], candidates), step + 1
        if shop.is_flexible:
            listed = list_reassignments(graph, modes, path[:length], candidates, listed)
        work -= _WORK_PER_STEP + _WORK_PER_CANDIDATE * listed
        work -= _WORK_PER_NODE * len(graph.end) * (1 if classical else 2)
        if listed:
            move = _choose(graph, candidates, listed, _Memory(until, step, best, load_weight), rng)
            factor = 1 if move.mode == graph.mode[move.operation] else _MODE_TENURE
            _forbid_return(graph, move, until, step + factor * (tenure + randrange(rng, tenure)))
            first, last = apply_move(graph, modes, move)
    keep_alive(held)
    return step


@noinline
def _choose(graph: Graph, candidates: Candidates, count: int, memory: _Memory, rng: Rng) -> Move:
    """The best move that is allowed, a random one among equals; or any move, if all are tabu."""
    estimates, loads = candidates.estimate, candidates.load
    chosen, lowest, ties = randrange(rng, count), np.inf, 0
    for at in range(count):
        value = estimates[at] + memory.load_weight * loads[at]
        if value > lowest:
            continue
        if estimates[at] < memory.best or not _is_tabu(graph, _move(candidates, at), memory):
            ties = ties + 1 if value == lowest else 1
            chosen, lowest = at if ties == 1 or randrange(rng, ties) == 0 else chosen, value
    return _move(candidates, chosen)


@inline
def _move(candidates: Candidates, at: int) -> Move:
    operation, mode = signed(candidates.operation[at]), signed(candidates.mode[at])
    return Move(operation, mode, signed(candidates.before[at]))


@inline
def _is_tabu(graph: Graph, move: Move, memory: _Memory) -> bool:
    operation, before, until = unsigned(move.operation), unsigned(move.before), memory.until
    if move.mode != graph.mode[operation]:
        return bool(until[slot(operation, graph.operations + move.mode)] > memory.step)
    return is_shift_tabu(graph, until, operation, before, graph.after[before], memory.step)


@inline
def _forbid_return(graph: Graph, move: Move, until: IndexArray, step: int) -> None:
    operation, before = unsigned(move.operation), unsigned(move.before)
    if move.mode != graph.mode[operation]:
        until[slot(operation, graph.operations + graph.mode[operation])] = step
    else:
        forbid_shift_back(graph, until, operation, before, graph.after[before], step)
