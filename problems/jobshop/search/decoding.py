"""Turns a chromosome into times, and scores them.

A chromosome is an order of all operations, and in a flexible shop a mode for each. Every machine
takes its operations in that order, and each as early as it can. So an operation is never before its
fixed start, and the violation is the time by which such operations are late.
"""

from typing import NamedTuple

import numpy as np

from problems.compiled.dtypes import IntArray, signed, unsigned
from problems.compiled.jit import inline, kernel, noinline
from problems.compiled.references import by_reference, keep_alive
from problems.compiled.rng import Rng
from problems.core.landscape import Genes, Scores, hash_term, write_score
from problems.jobshop.search.arrays import NOT_FIXED, Downtime, Shop
from problems.jobshop.search.graph import (
    Graph,
    done,
    graph_of,
    job_ready,
    machine_ready,
    machine_tail,
)
from problems.search.search_slice import SearchSlice
from problems.search.sequences import is_operation, start

WORK_PER_OPERATION = 15.0


class Value(NamedTuple):
    """What a schedule is worth, in whole steps. Values are ranked in the order of their fields."""

    violation: int
    tardiness: int
    makespan: int


@inline
def after_downtime(downtime: Downtime, machine: int, ready: int, duration: int) -> int:
    """The earliest start from `ready` on at which some work overlaps no downtime of a machine."""
    low, end = signed(downtime.first[machine]), signed(downtime.first[machine + 1])
    high = end
    while low < high:
        middle = (low + high) >> 1
        is_over = downtime.end[unsigned(middle)] <= ready
        low, high = (middle + 1, high) if is_over else (low, middle)
    while low < end and downtime.start[unsigned(low)] < ready + duration:
        ready, low = downtime.end[unsigned(low)], low + 1
    return ready


@inline
def before_downtime(downtime: Downtime, machine: int, deadline: int, duration: int) -> int:
    """The latest end up to `deadline` at which some work overlaps no downtime of a machine."""
    first = signed(downtime.first[machine])
    starts = downtime.start[first : downtime.first[machine + 1]]
    at = first + np.searchsorted(starts, deadline) - 1
    while at >= first and downtime.end[unsigned(at)] > deadline - duration:
        deadline, at = downtime.start[unsigned(at)], at - 1
    return deadline


@inline
def earliest_end(shop: Shop, graph: Graph, operation: int) -> int:
    ready = max(job_ready(graph, operation), machine_ready(graph, operation))
    duration = graph.duration[operation]
    if shop.fixed[operation] != NOT_FIXED:
        ready = max(ready, shop.fixed[operation])
    elif len(shop.downtime.end):
        machine = unsigned(graph.machine[operation] - graph.operations)
        ready = after_downtime(shop.downtime, machine, ready, duration)
    return int(ready + duration)


@noinline
def time_all(shop: Shop, graph: Graph) -> None:
    for operation in graph.order:
        graph.end[operation] = earliest_end(shop, graph, operation)


@inline
def value_of(shop: Shop, graph: Graph) -> Value:
    violation = tardiness = 0
    for operation in shop.fixed_operations:
        violation += start(graph, operation) - shop.fixed[operation]
    first, due, weight = shop.routes.first, shop.due, shop.weight
    for job in range(len(due)):
        tardiness += weight[job] * max(done(graph, unsigned(first[job + 1] - 1)) - due[job], 0)
    makespan = last_to_end(shop, graph)[1]
    tardiness += shop.rest.weight * max(makespan - shop.rest.due, 0)
    return Value(violation, tardiness, makespan)


@inline
def last_to_end(shop: Shop, graph: Graph) -> tuple[int, int]:
    """The last operation of a longest path, and the makespan, which includes sentinels' tails."""
    first, tails, chosen, makespan = shop.routes.first, shop.sentinels.tail, unsigned(0), -1
    for job in range(len(shop.due)):
        last = unsigned(first[job + 1] - 1)
        end = done(graph, last) + tails[unsigned(shop.machines + job)]
        chosen, makespan = last if end > makespan else chosen, max(end, makespan)
    for machine in range(shop.machines):
        last = unsigned(graph.before[unsigned(graph.operations + machine)])
        end = graph.end[last] + machine_tail(graph, last) if is_operation(graph, last) else -1
        chosen, makespan = last if end > makespan else chosen, max(end, makespan)
    return chosen, makespan


@noinline
def score(shop: Shop, graph: Graph, scores: Scores) -> None:
    time_all(shop, graph)
    violation, tardiness, makespan = value_of(shop, graph)
    fingerprint = np.uint64(0)
    for operation in range(graph.operations):
        fingerprint += hash_term(signed(graph.mode[operation]), graph.end[operation])
    cost = length = makespan / shop.time_scale
    if shop.minimises_tardiness:
        cost = tardiness / (shop.time_scale * shop.weight_scale)
    write_score(scores, violation / shop.time_scale, cost, length, fingerprint)


@kernel
def evaluate(shop: Shop, genes: Genes, scores: Scores, search_slice: SearchSlice, rng: Rng) -> int:
    for row in range(len(genes)):
        graph = graph_of(shop, genes[row])
        score(by_reference(shop), by_reference(graph), scores[row])
        keep_alive(graph)
    return len(genes)


@kernel
def starts_of(shop: Shop, genes: Genes) -> IntArray:
    graph, starts = graph_of(shop, genes), np.empty(len(shop.fixed), np.int64)
    time_all(by_reference(shop), by_reference(graph))
    for operation in range(len(starts)):
        starts[operation] = start(graph, operation)
    return starts


@kernel
def value_of_genes(shop: Shop, genes: Genes) -> Value:
    graph = graph_of(shop, genes)
    time_all(by_reference(shop), by_reference(graph))
    return value_of(shop, graph)
