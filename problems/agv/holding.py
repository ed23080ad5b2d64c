"""Holds operations and trips at the times of a plan, where that leaves the makespan as it is."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

from problems.agv.data.instance import Fleet, Instance
from problems.core.amounts import exactly
from problems.core.holding import Lag, Window, held_times, with_column, with_starts
from problems.core.replanning import Plan
from problems.tables.table import Record, Table

Event = tuple[int, str]
"""An operation's index, and 'pickup' or 'start'."""


@exactly
def held(instance: Instance, fleet: Fleet, schedule: Table, old: Table) -> Table:
    rows, plan, operations = Plan(schedule, "job"), Plan(old, "job"), instance.operations
    windows = {
        (index, column): Window(now, plan.number(column, *operation[:2]))
        for index, operation in enumerate(operations)
        for column in ("pickup", "start")
        if (now := rows.number(column, *operation[:2])) is not None
    }
    makespan = max(windows[at, "start"].now + each.duration for at, each in enumerate(operations))
    for index, operation in enumerate(operations):
        latest = makespan - operation.duration
        windows[index, "start"] = windows[index, "start"]._replace(latest=latest)
    records = [rows.row(*operation[:2]) for operation in operations]
    times = held_times(windows, _lags(instance, fleet, records, windows))
    indices = range(len(operations))
    schedule = with_column(schedule, "pickup", (times.get((at, "pickup")) for at in indices))
    return with_starts(schedule, [times[at, "start"] for at in indices])


def _lags(
    instance: Instance, fleet: Fleet, records: Sequence[Record], windows: Mapping[Event, Window]
) -> Iterator[Lag[Event]]:
    operations, machines, vehicles = instance.operations, defaultdict(list), defaultdict(list)
    for index, (operation, record) in enumerate(zip(operations, records, strict=True)):
        first = start = index, "start"
        if operation.needs_trip:
            first = index, "pickup"
            vehicles[record.text("vehicle")].append(
                (windows[first].now, record.whole("trip"), index)
            )
            yield Lag(first, start, instance.loaded_time(operation, fleet))
        if operation.number > 1:
            yield Lag((index - 1, "start"), first, operations[index - 1].duration)
        if operation.duration:
            machines[operation.machine].append((windows[start].now, index))
    for visits in machines.values():
        for (_, one), (_, other) in pairwise(sorted(visits)):
            yield Lag((one, "start"), (other, "start"), operations[one].duration)
    for trips in vehicles.values():
        for (*_, one), (*_, other) in pairwise(sorted(trips)):
            empty = instance.travel[operations[one].machine][operations[other].origin]
            time = instance.loaded_time(operations[one], fleet) + empty
            yield Lag((one, "pickup"), (other, "pickup"), time)
