"""Refuses fixed starts that no schedule can keep, and names the row and the cause.

Whether all fixed starts can be kept together is as hard as the job shop itself. So an instance that
passes here may still have no schedule.
"""

from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from problems.core.amounts import exactly, tidy
from problems.core.checking import OperationKey
from problems.core.errors import Faults, counted, quoted, some
from problems.jobshop.data.instance import Alternative, Instance, Key, Operation, rows_of
from problems.tables.table import Table

_describe = OperationKey("job").describe

Clash = tuple[Key, str]


class _Booking(NamedTuple):
    start: Decimal
    end: Decimal
    key: Key


def usable(instance: Instance, operation: Operation) -> tuple[Alternative, ...]:
    """The alternatives of an operation, without those that are down at its fixed start."""
    if (start := operation.fixed) is None:
        return operation.alternatives
    return tuple(
        each
        for each in operation.alternatives
        if not each.duration
        or not any(
            first < start + each.duration and start < last
            for first, last in instance.downtime.get(each.machine, ())
        )
    )


@exactly
def refuse_clashes(instance: Instance, operations: Table) -> None:
    if all(operation.fixed is None for operation in instance.operations.values()):
        return
    rows = rows_of(operations)
    with Faults() as faults:
        for key, cause in clashes_in(instance):
            record = next(record for record in rows[key] if record.text("fixed"))
            fixed = f"{_describe(key)} is fixed at {record.text('fixed')}"
            faults.add(record.fault("fixed", f"{fixed}, but {cause}"))


def clashes_in(instance: Instance) -> list[Clash]:
    return [*_too_early(instance), *_on_machines(instance)]


def _too_early(instance: Instance) -> Iterator[Clash]:
    """Follow each route at its fastest, from the job's release and the ends of its parts."""
    parts: dict[str, list[tuple[Decimal, str]]] = defaultdict(list)
    for job in instance.children_first():
        time, cause = max([(job.release, "the job is released at"), *parts[job.name]])
        for position, operation in enumerate(job.route, start=1):
            if operation.fixed is not None and operation.fixed < time:
                yield (job.name, position), f"{cause} {tidy(time)}"
            time = (time if operation.fixed is None else operation.fixed) + operation.shortest
            cause = "the operations before it cannot be done before"
        parts[job.parent].append((time, f"it is the parent of {job.name}, which cannot end before"))


def _on_machines(instance: Instance) -> Iterator[Clash]:
    bookings: dict[tuple[str, ...], list[_Booking]] = defaultdict(list)
    for key, operation in instance.operations.items():
        if (start := operation.fixed) is None:
            continue
        if not (alternatives := usable(instance, operation)):
            machines = [each.machine for each in operation.alternatives]
            yield key, f"it would overlap the downtime of {some(machines)}"
        elif duration := min(each.duration for each in alternatives):
            group = tuple(sorted(each.machine for each in alternatives))
            bookings[group].append(_Booking(start, start + duration, key))
    for group, own in bookings.items():
        within = (each for other in bookings if {*other} <= {*group} for each in bookings[other])
        stations = sum(instance.machines[machine] for machine in group)
        yield from _overbooked(group, stations, sorted(within))
        if stations == 1:
            yield from _without_changeover(instance, group[0], sorted(own))


def _overbooked(group: tuple[str, ...], stations: int, bookings: list[_Booking]) -> Iterator[Clash]:
    holders: list[_Booking] = []
    for booking in bookings:
        holders = [holder for holder in holders if holder.end > booking.start]
        if len(holders) < stations:
            holders.append(booking)
            continue
        first = min(holders, key=lambda holder: holder.end)
        others = f", and {counted(stations - 1, 'other')} hold the rest" * (stations > 1)
        held = f"from {tidy(first.start)} to {tidy(first.end)}{others}"
        yield booking.key, f"{_describe(first.key)} is fixed on {some(group)} {held}"


def _without_changeover(
    instance: Instance, machine: str, bookings: list[_Booking]
) -> Iterator[Clash]:
    """Work between two operations may shorten their changeover, but only if some fits there."""
    if not instance.changeovers or len(bookings) < 2:
        return
    work = {key: each for key, step in instance.operations.items() if (each := step.on(machine))}
    shortest = min(each.duration for each in work.values() if each.duration)
    for before, after in pairwise(bookings):
        time = instance.changeover(machine, work[before.key].family, work[after.key].family)
        if 0 <= after.start - before.end < min(time, shortest):
            ends = f"{_describe(before.key)} ends on {quoted(machine)} at {tidy(before.end)}"
            yield after.key, f"{ends}, and the changeover takes {tidy(time)}"
