"""The instance as arrays of whole numbers.

Operations are numbered job by job. Here a machine is a single station, and a mode is one operation
on one machine. A mode that takes no time holds no station, so it gets a machine of its own.

The nodes of the disjunctive graph are the operations, followed by a sentinel for each machine and
one for each job. A sentinel stands both before the first operation and after the last.
"""

from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from problems.compiled.dtypes import HUGE, IndexArray, IntArray
from problems.jobshop.data.fixed_starts import usable
from problems.jobshop.data.instance import EVERY_MACHINE, FIRST, Alternative, Instance, joined

NOT_FIXED = -1


class Modes(NamedTuple):
    """Operation `o` has the modes from `first[o]` to before `end[o]`."""

    first: IndexArray
    end: IndexArray
    machine: IndexArray
    duration: IntArray
    transfer: IntArray
    row: IndexArray
    column: IndexArray
    """The changeover from mode `a` to mode `b` is `changeovers[row[a] + column[b]]`."""


class Routes(NamedTuple):
    """The arcs of the jobs. Job `j` has the operations from `first[j]` to before `first[j + 1]`."""

    first: IndexArray
    before: IndexArray
    after: IndexArray
    """The node before and after each operation. A job's last one leads to its parent's first."""
    sibling: IndexArray
    """Chains the nodes that lead to one operation, from `before` on. Node N ends a chain."""
    has_parents: bool


class Sentinels(NamedTuple):
    """What lies before and after each machine, and then each job, in the terms of a mode."""

    end: IntArray
    tail: IntArray
    row: IndexArray
    column: IndexArray


class Downtime(NamedTuple):
    """Machine `m` has the sorted, disjoint intervals from `first[m]` to before `first[m + 1]`."""

    first: IndexArray
    start: IntArray
    end: IntArray


class Rest(NamedTuple):
    """The jobs that follow a part of a shop, as one job that ends with the part's makespan."""

    due: int
    weight: int


class Shop(NamedTuple):
    machines: int
    modes: Modes
    routes: Routes
    sentinels: Sentinels
    changeovers: IntArray
    """Matrices, row by row. The first cell is 0, and stands for no changeover."""
    downtime: Downtime
    fixed: IntArray
    """The start of each operation, or `NOT_FIXED`."""
    fixed_operations: IndexArray
    due: IntArray
    weight: IntArray
    """The weight of each job's tardiness. All are 0 if the objective is the makespan."""
    mean_weight: float
    rest: Rest
    is_flexible: bool
    """Whether some operation has a choice, so that a chromosome has a mode for each."""
    minimises_tardiness: bool
    time_scale: int
    weight_scale: int

    @property
    def operations(self) -> int:
        return len(self.fixed)

    def time_of(self, steps: int) -> Decimal:
        return Decimal(int(steps)) / self.time_scale


class Placement(NamedTuple):
    """A mode in the user's terms."""

    operation: int
    alternative: Alternative
    station: int


def placements_of(instance: Instance) -> list[Placement]:
    return [
        Placement(index, each, station)
        for index, operation in enumerate(instance.operations.values())
        for each in usable(instance, operation)
        for station in range(instance.machines[each.machine] if each.duration else 1)
    ]


class Opening(NamedTuple):
    """When a station is first free, and the family that it is then set up for, if any."""

    time: Decimal = Decimal(0)
    family: str | None = FIRST


def shop_of(
    instance: Instance,
    placements: Sequence[Placement],
    objective: str,
    openings: Mapping[tuple[str, int], Opening] | None = None,
) -> Shop:
    """`openings` has the stations, counted from 1, that earlier work has left in some state."""

    def steps(times: Iterable[Decimal]) -> IntArray:
        return np.array([int(time * instance.time_scale) for time in times], np.int64)

    names, machine = _machines(instance, placements)
    jobs, alternatives = instance.jobs, [each.alternative for each in placements]
    changeovers = _Changeovers(instance)
    first = np.searchsorted(
        [each.operation for each in placements], np.arange(len(instance.operations) + 1)
    )
    modes = Modes(
        indices(first[:-1]),
        indices(first[1:]),
        machine,
        steps(each.duration for each in alternatives),
        steps(each.transfer for each in alternatives),
        indices([changeovers.row(each.machine, each.family or None) for each in alternatives]),
        indices([changeovers.column(each.family) * bool(each.duration) for each in alternatives]),
    )
    numbers = {job.name: number for number, job in enumerate(jobs)}
    parents = np.array([numbers.get(job.parent, -1) for job in jobs])
    stations = [(name, at + 1) for name, count in instance.machines.items() for at in range(count)]
    states = [(openings or {}).get(station, Opening()) for station in stations]
    states += [Opening()] * (len(names) - len(states))
    rows = map(changeovers.row, names, (each.family for each in states))
    sentinels = Sentinels(
        steps([*(each.time for each in states), *(job.release for job in jobs)]),
        np.zeros(len(names) + len(jobs), np.int64),
        indices([*rows, *[0] * len(jobs)]),
        np.zeros(len(names) + len(jobs), np.uint32),
    )
    starts = [operation.fixed for operation in instance.operations.values()]
    is_fixed = np.array([start is not None for start in starts])
    counts_tardiness = objective == "tardiness"
    scale = instance.weight_scale * counts_tardiness
    weights = np.array([int(job.weight * scale) * (job.due is not None) for job in jobs])
    return Shop(
        machines=len(names),
        modes=modes,
        routes=routes_of(np.cumsum([0, *(len(job.route) for job in jobs)]), parents, len(names)),
        sentinels=sentinels,
        changeovers=changeovers.table,
        downtime=downtime_of(
            [[steps(each).tolist() for each in instance.downtime.get(name, ())] for name in names]
        ),
        fixed=np.where(is_fixed, steps(start or Decimal(0) for start in starts), NOT_FIXED),
        fixed_operations=indices(np.flatnonzero(is_fixed)),
        due=np.where(
            [job.due is None for job in jobs], HUGE, steps(job.due or Decimal(0) for job in jobs)
        ),
        weight=weights,
        mean_weight=float(weights[weights > 0].mean()) if weights.any() else 1.0,
        rest=Rest(0, 0),
        is_flexible=len(placements) > len(starts),
        minimises_tardiness=counts_tardiness,
        time_scale=instance.time_scale,
        weight_scale=instance.weight_scale,
    )


def indices(numbers: Sequence[int] | IntArray) -> IndexArray:
    return np.array(numbers, np.uint32)


def routes_of(first: IntArray, parents: IntArray, machines: int) -> Routes:
    """Link the operations of jobs. A job without a parent has -1."""
    count, jobs = int(first[-1]), len(parents)
    own = count + machines + np.arange(jobs)
    before, after = np.arange(count) - 1, np.arange(count) + 1
    before[first[:-1]] = own
    after[first[1:] - 1] = np.where(parents < 0, own, first[parents])
    sibling = np.full(count + machines + jobs, count)
    for child in np.flatnonzero(parents >= 0).tolist():
        last, sentinel = first[child + 1] - 1, own[parents[child]]
        sibling[last], sibling[sentinel] = sibling[sentinel], last
    has_parents = bool((parents >= 0).any())
    return Routes(indices(first), indices(before), indices(after), indices(sibling), has_parents)


def in_route_order(routes: Routes) -> list[int]:
    """The operations job by job, with each job before its parent.

    At 100,000 operations, walking the routes takes a tenth of the time of `topological_order`.
    """
    count, after = len(routes.after), routes.after.tolist()
    waiting = np.bincount(routes.after, minlength=count).tolist()
    order = []
    for operation in [first for first in routes.first[:-1].tolist() if not waiting[first]]:
        while operation < count and not waiting[operation]:
            order.append(operation)
            operation = after[operation]
            waiting[operation] -= 1
    return order


def downtime_of(stops: Sequence[Iterable[Sequence[int]]]) -> Downtime:
    """Merge each machine's intervals where they meet."""
    first, starts, ends = [0], list[int](), list[int]()
    for intervals in stops:
        for start, end in joined(intervals):
            starts.append(start)
            ends.append(end)
        first.append(len(ends))
    return Downtime(indices(first), np.array(starts, np.int64), np.array(ends, np.int64))


def _machines(instance: Instance, placements: Sequence[Placement]) -> tuple[list[str], IndexArray]:
    """The user's name for each machine of the search, and the machine of each mode."""
    names = [name for name, count in instance.machines.items() for _ in range(count)]
    firsts = {name: at for at, name in reversed([*enumerate(names)])}
    machines = []
    for _, alternative, station in placements:
        machines.append(
            firsts[alternative.machine] + station if alternative.duration else len(names)
        )
        names += [EVERY_MACHINE] * (not alternative.duration)
    return names, indices(machines)


class _Changeovers:
    """A matrix for each machine that has changeovers of its own, and one for all the others.

    Row and column 0 are for work without a family, and the last row is for a machine's first work.
    """

    def __init__(self, instance: Instance) -> None:
        given = instance.changeovers
        names = {name: None for times in given.values() for pair in times for name in pair}
        self._families = {name: at + 1 for at, name in enumerate([*filter(None, names), FIRST])}
        self._scopes = {name: at for at, name in enumerate(dict.fromkeys([EVERY_MACHINE, *given]))}
        self._size = size = len(self._families) + 1
        table = np.zeros((len(self._scopes), size, size), np.int64)
        for scope, matrix in zip(self._scopes, table, strict=True):
            matrix[:] = table[0]
            for (before, after), time in given.get(scope, {}).items():
                cell = self._families[before], self._families[after]
                matrix[cell] = int(time * instance.time_scale)
        self._has_any = bool(table.any())
        self.table: IntArray = table.ravel() if self._has_any else np.zeros(1, np.int64)

    def row(self, machine: str, family: str | None) -> int:
        if family is None or not self._has_any:
            return 0
        matrix = self._scopes.get(machine, 0) * self._size
        return (matrix + self._families.get(family, 0)) * self._size

    def column(self, family: str) -> int:
        return self._families.get(family, 0) if family and self._has_any else 0
