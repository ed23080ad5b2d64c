"""The shared moves, against lists of each machine's operations."""

from graphlib import CycleError, TopologicalSorter
from itertools import pairwise, product
from random import Random
from typing import NamedTuple

import numpy as np
import pytest

from problems.compiled.jit import kernel
from problems.search.sequences import may_lead_to, relocate
from problems.search.tabu_list import SLOTS, forbid_shift_back, is_shift_tabu, slot

MACHINES = 3

pytestmark = [
    pytest.mark.parametrize("has_rings", [True, False]),
    pytest.mark.parametrize("seed", range(20)),
]


class Graph(NamedTuple):
    order: np.ndarray
    position: np.ndarray
    job_after: np.ndarray
    before: np.ndarray
    after: np.ndarray
    dragged: np.ndarray
    stamps: np.ndarray
    duration: np.ndarray
    end: np.ndarray
    tail: np.ndarray


@kernel
def relocated(graph, operation, before, after):
    return relocate(graph, operation, before, after)


@kernel
def may_reach(graph, node, other):
    return may_lead_to(graph, node, other)


@kernel
def forbid(graph, until, move, step):
    forbid_shift_back(graph, until, move[0], move[1], move[2], step)


@kernel
def is_tabu(graph, until, move, step):
    return is_shift_tabu(graph, until, move[0], move[1], move[2], step)


class Shop:
    """Random in-trees of operations on machines, whose ends are sentinels or one dummy."""

    def __init__(self, seed, has_rings):
        self.draw = draw = Random(seed)
        self.count = count = 2 + seed
        self.ends = [count + machine * has_rings for machine in range(MACHINES)]
        order, nodes = draw.sample(range(count), count), count + MACHINES
        self.queues, self.job_after = [[] for _ in self.ends], [count] * count
        for at, operation in enumerate(order):
            draw.choice(self.queues).append(operation)
            self.job_after[operation] = draw.choice([*order[at + 1 : at + 5], count])
        position, before, after, dragged = np.zeros((4, nodes), np.uint32)
        position[order] = range(count)
        for end, queue in zip(self.ends, self.queues, strict=True):
            for one, other in pairwise([end, *queue, end]):
                after[one], before[other] = other, one
        duration, end, tail = np.zeros((3, nodes), np.int64)
        duration[:count], arcs = draw.choices(range(4), k=count), self.arcs(self.queues)
        for each in order:
            end[each] = duration[each] + max((end[a] for a, b in arcs if b == each), default=0)
        for each in reversed(order):
            tail[each] = duration[each] + max((tail[b] for a, b in arcs if a == each), default=0)
        order, job_after = np.array([order, self.job_after], np.uint32)
        stamps = np.zeros(nodes + 1, np.int64)
        self.graph = Graph(
            order, position, job_after, before, after, dragged, stamps, duration, end, tail
        )

    def arcs(self, queues):
        by_job = [arc for arc in enumerate(self.job_after) if arc[1] < self.count]
        return by_job + [arc for queue in queues for arc in pairwise(queue)]

    def moves(self, operation, machine):
        """Each move of an operation to a machine, with the queues that it would give."""
        rest = [[each for each in queue if each != operation] for queue in self.queues]
        end, others = self.ends[machine], rest[machine]
        for at, place in enumerate(pairwise([end, *others, end])):
            queue = [*others[:at], operation, *others[at:]]
            yield (operation, *place), [*rest[:machine], queue, *rest[machine + 1 :]]

    def is_acyclic(self, queues):
        sorter = TopologicalSorter()
        for one, other in self.arcs(queues):
            sorter.add(other, one)
        try:
            sorter.prepare()
        except CycleError:
            return False
        return True


def test_a_move_keeps_the_order_topological_or_changes_nothing_if_it_closes_a_cycle(
    seed, has_rings
):
    shop = Shop(seed, has_rings)
    graph, draw = shop.graph, shop.draw
    for _ in range(60):
        moves = shop.moves(draw.randrange(shop.count), draw.randrange(MACHINES))
        (move, queues), old = draw.choice([*moves]), graph.order.copy()
        first, last = relocated(graph, *move)
        if shop.is_acyclic(queues):
            shop.queues = queues
            assert first <= graph.position[move[0]] <= last
        else:
            assert (first, last) == (-1, -1)
        assert all(first <= at <= last for at in np.flatnonzero(graph.order != old))
        assert graph.position[graph.order].tolist() == [*range(shop.count)]
        assert all(graph.position[a] < graph.position[b] for a, b in shop.arcs(shop.queues))
        for end, queue in zip(shop.ends, shop.queues, strict=True):
            assert graph.before[queue].tolist() == [end, *queue][:-1]
            assert graph.after[queue].tolist() == [*queue, end][1:]
            assert not has_rings or graph.after[end] == [*queue, end][0]


def test_no_path_is_ruled_out_and_none_leads_back_in_time_or_to_a_sentinel(seed, has_rings):
    shop = Shop(seed, has_rings)
    graph, arcs = shop.graph, shop.arcs(shop.queues)
    for operation in range(shop.count):
        reached = {operation}
        for each in graph.order.tolist():
            reached |= {other for one, other in arcs if one == each and one in reached}
        assert all(may_reach(graph, operation, other) for other in reached)
        earlier = np.flatnonzero(graph.end < graph.end[operation]).tolist()
        assert not any(may_reach(graph, operation, other) for other in [*earlier, *shop.ends])


def test_a_shift_is_tabu_while_it_would_bring_back_a_pair_that_another_reversed(seed, has_rings):
    shop, until = Shop(seed, has_rings), np.zeros(SLOTS, np.uint32)
    expected = until.copy()

    def pairs(queue):
        return {(one, other) for at, one in enumerate(queue) for other in queue[at + 1 :]}

    for step, machine in product(range(12), range(MACHINES)):
        old = shop.queues[machine]
        shifts = [each for operation in old for each in shop.moves(operation, machine)]
        shifts = [(move, queues) for move, queues in shifts if queues != shop.queues]
        for move, queues in shifts:
            brought = pairs(queues[machine]) - pairs(old)
            is_recent = any(expected[slot(*pair)] > step for pair in brought)
            assert is_tabu(shop.graph, until, move, step) == is_recent
        if possible := [each for each in shifts if shop.is_acyclic(each[1])]:
            move, shop.queues = shop.draw.choice(possible)
            forbid(shop.graph, until, move, step + 3)
            relocated(shop.graph, *move)
            expected[[slot(*pair) for pair in pairs(old) - pairs(shop.queues[machine])]] = step + 3
            assert np.array_equal(until, expected)
