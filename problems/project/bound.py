"""Bounds on the makespan and on the net present value, and the proofs that no schedule exists."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator
from decimal import Decimal
from functools import partial
from typing import NamedTuple

from problems.core.amounts import exactly
from problems.core.errors import InputError, some
from problems.network.activities import Mode
from problems.network.paths import NEVER, Paths
from problems.project.data.instance import Instance, reported
from problems.project.modes import Usable, durations_of
from problems.project.supply import Supply


class _Measure(NamedTuple):
    """One way to count the work on a resource."""

    work: list[int]
    """That of each node."""
    end_of: Callable[[int, int], int]
    """When an amount of work can end, given its start and that amount."""
    is_steady: bool
    """Whether the capacity is the same at all times, so that time may also run backward."""


@exactly
def critical_paths(instance: Instance, usable: Usable) -> Paths:
    """The paths on which each activity waits for the capacity that it needs on its own.

    Limits that these paths break are refused.
    """
    _require_room_for_fixed_work(instance)
    supplies = {at: each for at, each in instance.supplies.items() if instance.is_short(at)}
    modes = [[*own.values()] for own in usable]

    def fit(node: int, mode: int, start: int) -> int:
        duration, demands = modes[node][mode]
        tried = None
        while duration and node not in instance.reserved and tried != start:
            tried = start
            for resource, supply in supplies.items():
                if demands[resource]:
                    demand = int(demands[resource] * instance.scale(resource))
                    start = supply.first_fit(start, duration, demand)
        return start

    paths = Paths(instance.graph, durations_of(usable), fit if supplies else None)
    for node in instance.graph.order:
        if paths.heads[node] >= NEVER:
            demands = modes[node][0].demands
            names = [instance.network.resources[at].name for at in supplies if demands[at]]
            raise InputError(
                f"activity {instance.graph.chain([node])} cannot run: once it may start, "
                f"there is never enough of {some(names)} free for long enough"
            )
    paths.require_limits()
    if instance.terms.due is not None:
        paths.require_end_by(instance.terms.due, "the due date")
    return paths


def _require_room_for_fixed_work(instance: Instance) -> None:
    network, fixed = instance.network, instance.reserved
    for resource in instance.resources(renewable=True):
        supply = instance.left_by_begun_work(resource).from_time(0)
        supply = supply.less(instance.uses(fixed.values(), resource))
        for time in (time for time, free in zip(*supply, strict=True) if free < 0):
            names = [
                instance.graph.chain([node])
                for node, each in fixed.items()
                if each.start <= time < each.end and each.mode.demands[resource]
            ]
            raise InputError(
                f"the fixed start of {some(names)} cannot be met: at {network.when(time)} "
                f"too little of {network.resources[resource].name} is free"
            )


@exactly
def least_makespan(instance: Instance, usable: Usable, paths: Paths) -> int:
    """The longer of the critical path and the time for one resource's work with head and tail."""
    network, due, bound = instance.network, instance.terms.due, paths.length
    for resource in instance.resources(renewable=True):
        name = network.resources[resource].name
        for measure in _measures(instance, usable, resource):
            _require_time_for_deadlines(paths, measure, name)
            bound = max(bound, _time_for(measure, paths.heads, paths.tails))
            if measure.is_steady:
                bound = max(bound, _time_for(measure, paths.tails, paths.heads))
        if bound >= NEVER:
            raise InputError(f"there is more work for {name} than its availability allows")
        if due is not None and due < bound:
            raise InputError(
                f"the due date {network.when(due, end=True)} is shorter than the "
                f"{network.how_long(bound)} that the work on {name} needs"
            )
    return bound


def _measures(instance: Instance, usable: Usable, resource: int) -> Iterator[_Measure]:
    """A resource's work at its highest capacity, and against what it has free over time."""
    capacity, scale = instance.capacities[resource], instance.scale(resource)
    for weigh in (_whole_work, _exclusive_work) if capacity else ():
        work = [
            int(scale * min(weigh(mode, resource, capacity) for mode in modes.values()))
            for modes in usable
        ]
        yield _Measure(work, partial(_steady_end, int(2 * capacity * scale)), is_steady=True)
        if weigh is _whole_work and instance.is_short(resource):
            supply = instance.supplies[resource]
            work = [0 if node in instance.reserved else own // 2 for node, own in enumerate(work)]
            in_steps = partial(_end_in_steps, supply, supply.work_by_step())
            yield _Measure(work, in_steps, is_steady=False)


def _require_time_for_deadlines(paths: Paths, measure: _Measure, resource: str) -> None:
    """Refuse limits that leave less time than the work on a resource takes."""
    total, head, nodes = 0, NEVER, []
    for end, node in (pair for pair in paths.limited_ends if measure.work[pair[1]]):
        total, head = total + measure.work[node], min(head, paths.heads[node])
        nodes.append(node)
        if measure.end_of(head, total) > end:
            names = some([paths.graph.chain([each]) for each in nodes[::-1]])
            time = paths.graph.network.when(end, end=True)
            raise InputError(
                f"deadlines or fixed starts need {names} to end by {time}, "
                f"but there is too little of {resource} for that"
            )


@exactly
def highest_npv(instance: Instance, usable: Usable, paths: Paths, makespan: int) -> Decimal:
    """An upper bound on the net present value.

    It is the payment at the least `makespan`, minus each activity's least spending at its latest
    start. A later end scales all of that down, which helps only if it is a loss, and leaves alone
    the spending that has begun or that a limit holds in place.
    """
    due, payment, rate, _ = instance.terms
    value, held = (payment or 0) * instance.discount(makespan), instance.spent_on_begun_work
    for modes, tail, limit in zip(usable, paths.tails, paths.latest(NEVER), strict=True):
        starts = [max(makespan - tail - mode.duration, 0) for mode in modes.values()]
        spends = [*map(instance.spend, modes.values())]
        if limit < min(starts):
            held += min(spends) * instance.discount(limit)
        else:
            value -= min(
                spend * instance.discount(at) for spend, at in zip(spends, starts, strict=True)
            )
    if value < 0 and rate:
        value = Decimal(0) if due is None else value * instance.discount(due - makespan)
    return reported(value - held)


def _whole_work(mode: Mode, resource: int, capacity: Decimal) -> Decimal:
    """Twice a mode's work on a resource. The factor keeps half a capacity an integer."""
    return 2 * mode.duration * mode.demands[resource]


def _exclusive_work(mode: Mode, resource: int, capacity: Decimal) -> Decimal:
    """Twice the work, counting demands over half the capacity as all of it and smaller as none."""
    twice = 2 * mode.demands[resource]
    return mode.duration * capacity * ((twice > capacity) + (twice >= capacity))


def _time_for(measure: _Measure, heads: list[int], tails: list[int]) -> int:
    """The largest sum of a head, the time for all work from then on, and that work's least tail."""
    bound, total, least_tail = 0, 0, math.inf
    for head, tail, own in sorted(zip(heads, tails, measure.work, strict=True), reverse=True):
        if own:
            total, least_tail = total + own, min(least_tail, tail)
            bound = max(bound, measure.end_of(head, total) + int(least_tail))
    return bound


def _steady_end(capacity: int, start: int, work: int) -> int:
    return start - (-work // capacity)


def _end_in_steps(supply: Supply, done: list[int], start: int, work: int) -> int:
    """When some work can end, or NEVER. `done` is the work that fits before each step."""
    times, free = supply
    step = bisect_right(times, start) - 1
    work += done[step] + (start - times[step]) * free[step]
    step = bisect_left(done, work) - 1
    return _steady_end(free[step], times[step], work - done[step]) if free[step] else NEVER
