"""Builds a schedule in one pass through time, by a priority rule.

The scheme is from Giffler and Thompson, "Algorithms for Solving Production-Scheduling Problems".
An operation joins the queue of the machine that would finish it first. Whenever a machine can
start, it takes the most urgent of the operations that could begin before any other ends.
"""

from typing import NamedTuple

import numpy as np

from problems.compiled.dtypes import HUGE, FloatArray, IndexArray, IntArray, signed, unsigned
from problems.compiled.jit import inline, kernel, noinline
from problems.compiled.references import by_reference, keep_alive
from problems.core.landscape import Genes
from problems.jobshop.search.arrays import NOT_FIXED, Shop
from problems.jobshop.search.decoding import after_downtime

_MOST_COMPARED = 1000  # operations at the head of a queue


class Priorities(NamedTuple):
    """The lowest `(patience * wait + max(floor, due - now)) * scale` goes first.

    That is the weighted modified due date of Kanet and Li, "A Weighted Modified Due Date Rule for
    Sequencing to Minimize Weighted Tardiness", with a charge for leaving the machine idle.
    """

    due: FloatArray
    floor: FloatArray
    scale: FloatArray
    patience: float
    thrift: float
    affinity: float
    """In the choice of a machine, how much a short duration counts against an early end, and how
    much a short changeover from the work that joined its queue last."""


class _Floor(NamedTuple):
    """The state of the shop floor."""

    ready: IntArray
    mode: IndexArray
    following: IndexArray
    """The next operation in the same queue. A queue starts and ends at its machine's sentinel."""
    last: IndexArray
    free: IntArray
    row: IndexArray
    joined: IndexArray
    """The row of changeovers of the operation that joined each queue last."""
    backlog: IntArray
    soonest: IntArray
    """A binary tree of minima, whose leaves say when each machine can next start."""


@kernel
def dispatch(shop: Shop, priorities: Priorities) -> Genes:
    count, routes = len(shop.fixed), shop.routes
    held, waiting = _empty_floor(shop), np.zeros(count + len(shop.sentinels.end), np.int32)
    data, floor, rule = by_reference(shop), by_reference(held), by_reference(priorities)
    genes = np.empty(2 * count if shop.is_flexible else count, np.int32)
    for operation in range(count):
        waiting[routes.after[operation]] += 1
    for job in range(len(shop.due)):
        first = signed(routes.first[job])
        floor.ready[first] = shop.sentinels.end[shop.machines + job]
        if not waiting[first]:
            _enqueue(data, floor, rule, first)
    for position in range(count):
        genes[position] = operation = _start_next(data, floor, rule)
        mode, successor = floor.mode[operation], signed(routes.after[operation])
        if shop.is_flexible:
            genes[count + operation] = mode
        waiting[successor] -= 1
        if successor < count:
            done = floor.free[shop.modes.machine[mode]] + shop.modes.transfer[mode]
            floor.ready[successor] = max(floor.ready[successor], done)
            if not waiting[successor]:
                _enqueue(data, floor, rule, successor)
    keep_alive(held)
    return genes


@kernel
def _empty_floor(shop: Shop) -> _Floor:
    count, machines, leaves = len(shop.fixed), shop.machines, 1
    while leaves < machines:
        leaves *= 2
    floor = _Floor(
        ready=np.zeros(count, np.int64),
        mode=np.empty(count, np.uint32),
        following=np.empty(count + machines, np.uint32),
        last=np.empty(machines, np.uint32),
        free=np.zeros(machines, np.int64),
        row=np.empty(machines, np.uint32),
        joined=np.empty(machines, np.uint32),
        backlog=np.zeros(machines, np.int64),
        soonest=np.full(2 * leaves, HUGE, np.int64),
    )
    for machine in range(machines):
        floor.following[count + machine] = floor.last[machine] = count + machine
        floor.row[machine] = floor.joined[machine] = shop.sentinels.row[machine]
        floor.free[machine] = shop.sentinels.end[machine]
    return floor


@noinline
def _enqueue(shop: Shop, floor: _Floor, priorities: Priorities, operation: int) -> None:
    modes, chosen, lowest = shop.modes, unsigned(0), np.inf
    for mode in range(modes.first[operation], modes.end[operation]):
        machine, duration = modes.machine[mode], modes.duration[mode]
        ready = _start(shop, floor, operation, unsigned(mode))[0]
        end = max(ready, floor.free[machine] + floor.backlog[machine]) + duration
        setup = shop.changeovers[floor.joined[machine] + modes.column[mode]]
        cost = end + modes.transfer[mode] + priorities.thrift * duration
        cost += priorities.affinity * setup
        if cost < lowest:
            chosen, lowest = unsigned(mode), cost
    machine = signed(modes.machine[chosen])
    floor.mode[operation], floor.following[operation] = chosen, len(shop.fixed) + machine
    floor.following[floor.last[machine]] = floor.last[machine] = operation
    floor.backlog[machine] += modes.duration[chosen]
    floor.joined[machine] = modes.row[chosen]
    start, setup = _start(shop, floor, operation, chosen)
    _set_soonest(
        floor, machine, min(start - setup, floor.soonest[len(floor.soonest) // 2 + machine])
    )


@noinline
def _start_next(shop: Shop, floor: _Floor, priorities: Priorities) -> int:
    """Take an operation from the queue of the machine that is first, and run it."""
    soonest, node = floor.soonest, 1
    while node < len(soonest) // 2:
        node = 2 * node + (soonest[2 * node] != soonest[node])
    machine, now = node - len(soonest) // 2, soonest[1]
    sentinel, horizon = unsigned(len(shop.fixed) + machine), _earliest(shop, floor, machine)[1]
    ahead, behind, lowest = sentinel, sentinel, np.inf
    for _ in range(_MOST_COMPARED):
        operation = floor.following[behind]
        if operation == sentinel:
            break
        start, setup = _start(shop, floor, signed(operation), floor.mode[operation])
        urgency = max(priorities.floor[operation], priorities.due[operation] - now)
        value = (priorities.patience * (start - now) + urgency) * priorities.scale[operation]
        if value < lowest and start - setup <= horizon:
            ahead, lowest = behind, value
        behind = operation
    chosen = floor.following[ahead]
    mode, floor.following[ahead] = floor.mode[chosen], floor.following[chosen]
    floor.last[machine] = ahead if floor.last[machine] == chosen else floor.last[machine]
    floor.free[machine] = _start(shop, floor, signed(chosen), mode)[0] + shop.modes.duration[mode]
    floor.row[machine] = shop.modes.row[mode]
    floor.backlog[machine] -= shop.modes.duration[mode]
    _set_soonest(floor, machine, _earliest(shop, floor, machine)[0])
    return signed(chosen)


@noinline
def _earliest(shop: Shop, floor: _Floor, machine: int) -> tuple[int, int]:
    """The first time at which a machine can begin to change over, and at which it can finish."""
    sentinel, begin, end = unsigned(len(shop.fixed) + machine), HUGE, HUGE
    operation = sentinel
    for _ in range(_MOST_COMPARED):
        operation = floor.following[operation]
        if operation == sentinel:
            break
        start, setup = _start(shop, floor, signed(operation), floor.mode[operation])
        begin = min(begin, start - setup)
        end = min(end, start + shop.modes.duration[floor.mode[operation]])
    return begin, end


@inline
def _start(shop: Shop, floor: _Floor, operation: int, mode: int) -> tuple[int, int]:
    """When an operation would start if its machine took it next, and the changeover before it."""
    machine = shop.modes.machine[mode]
    setup = shop.changeovers[floor.row[machine] + shop.modes.column[mode]]
    ready = max(floor.ready[operation], floor.free[machine] + setup)
    if shop.fixed[operation] != NOT_FIXED:
        return max(ready, shop.fixed[operation]), setup
    return after_downtime(shop.downtime, machine, ready, shop.modes.duration[mode]), setup


@inline
def _set_soonest(floor: _Floor, machine: int, time: int) -> None:
    node = len(floor.soonest) // 2 + machine
    while node:
        floor.soonest[node] = time
        time, node = min(time, floor.soonest[node ^ 1]), node >> 1
