"""Lower bounds on the makespan and on the tardiness, in steps."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from problems.compiled.dtypes import IntArray
from problems.jobshop.search.arrays import Shop, in_route_order
from problems.jobshop.search.decoding import Value
from problems.search.one_machine import preemptive_makespan

_MOST_GROUPS = 200


def least_value(shop: Shop) -> Value:
    """Each job is taken alone at its fastest, and each machine or group of machines alone."""
    modes = shop.modes
    durations = np.minimum.reduceat(modes.duration, modes.first)
    spans = np.minimum.reduceat(modes.duration + modes.transfer, modes.first)
    heads, tails = _heads_and_tails(shop, spans.tolist())
    ends = (heads + spans)[shop.routes.first[1:] - 1]
    tardiness = int((shop.weight * np.maximum(ends - shop.due, 0)).sum())
    tails += np.minimum.reduceat(modes.transfer, modes.first)
    loads = (
        preemptive_makespan(heads[held], durations[held], tails[held])
        if machines == 1
        else heads[held].min() - (-durations[held].sum() // machines) + tails[held].min()
        for machines, held in _groups(shop, durations)
    )
    return Value(0, tardiness, int(max([ends.max(), *loads])))


def _heads_and_tails(shop: Shop, spans: list[int]) -> tuple[IntArray, IntArray]:
    """The earliest start of each operation, and the least time that has to follow its transfer."""
    count, order, after = shop.operations, in_route_order(shop.routes), shop.routes.after.tolist()
    starts = np.append(np.maximum(shop.fixed, 0), shop.sentinels.end)
    openings = np.minimum.reduceat(shop.sentinels.end[shop.modes.machine], shop.modes.first)
    starts[:count] = np.maximum(starts[:count], openings)
    firsts = shop.routes.first[:-1]
    starts[firsts] = np.maximum(starts[firsts], shop.sentinels.end[shop.machines :])
    heads, tails = starts.tolist(), [0] * len(starts)
    for operation in order:
        heads[after[operation]] = max(heads[after[operation]], heads[operation] + spans[operation])
    for operation in reversed(order):
        if (following := after[operation]) < count:
            tails[operation] = spans[following] + tails[following]
    return np.array(heads[:count]), np.array(tails[:count])


def _groups(shop: Shop, durations: IntArray) -> Iterator[tuple[int, list[int]]]:
    """The sizes of some groups of machines, each with the operations that can run nowhere else.

    They are the single machines, the busiest groups that an operation names, and the groups that
    shared operations connect.
    """
    machine, confined = shop.modes.machine.tolist(), defaultdict[frozenset[int], list[int]](list)
    ranges = zip(shop.modes.first.tolist(), shop.modes.end.tolist(), strict=True)
    for operation, (first, end) in enumerate(ranges):
        if durations[operation]:
            confined[frozenset(machine[first:end])].append(operation)
    yield from ((1, held) for group, held in confined.items() if len(group) == 1)
    shared = [group for group in confined if len(group) > 1]
    connected: list[frozenset[int]] = []
    for group in shared:
        apart = [other for other in connected if group.isdisjoint(other)]
        connected = [*apart, group.union(*(other for other in connected if other & group))]
    shared.sort(key=lambda group: -durations[confined[group]].sum() / len(group))
    for group in {*shared[:_MOST_GROUPS], *connected[:_MOST_GROUPS]}:
        yield len(group), [each for other in confined if other <= group for each in confined[other]]
