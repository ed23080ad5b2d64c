"""Checks a schedule against the routes, the machines, the changeovers and the downtime."""

from bisect import bisect_right, insort
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal
from functools import partial
from itertools import pairwise
from operator import attrgetter
from typing import NamedTuple

from problems.core.amounts import exactly, tidy
from problems.core.checking import (
    CheckResult,
    OperationKey,
    Span,
    clashes,
    match_rows,
    start_of,
    whole_in,
)
from problems.core.errors import counted
from problems.jobshop.data.instance import FIRST, Alternative, Instance, Job, Key
from problems.tables.table import Record, Table

_OPERATIONS = OperationKey("job")
_START = attrgetter("start")


class Work(NamedTuple):
    """An operation as a schedule has it."""

    start: Decimal
    key: Key
    alternative: Alternative
    station: int | None

    @property
    def end(self) -> Decimal:
        return self.start + self.alternative.duration

    @property
    def done(self) -> Decimal:
        """The time at which its transfer ends."""
        return self.end + self.alternative.transfer

    @property
    def name(self) -> str:
        return _OPERATIONS.describe(self.key)


@exactly
def check(instance: Instance, objective: str, schedule: Table) -> CheckResult:
    works, violations = works_of(instance, schedule)
    violations += broken_rules(instance, works)
    if len(works) < len(instance.operations):
        return CheckResult(tuple(violations), None)
    ends = [(job, works[job.name, len(job.route)].done) for job in instance.jobs]
    lateness = [(job.weight, end - job.due) for job, end in ends if job.due is not None]
    delays = (weight * time for weight, time in lateness if time > 0)
    values = {"tardiness": sum(delays, Decimal(0)), "makespan": max(end for _, end in ends)}
    figures = {"schedule": values} if instance.has_due_dates else {}
    return CheckResult(tuple(violations), values[objective], figures)


def broken_rules(instance: Instance, works: Mapping[Key, Work]) -> Iterator[str]:
    """The rules that some of the operations break among themselves."""
    for job in instance.jobs:
        yield from _route_faults(job, works)
    for (machine, station), sequence in sequences_of(instance, works.values()).items():
        yield from _station_faults(instance, machine, station, sequence)


def works_of(instance: Instance, schedule: Table) -> tuple[dict[Key, Work], list[str]]:
    """The operations that a schedule places on one of their machines, and why others are not."""
    rows, violations = match_rows(
        schedule.records(("job", "operation", "start"), quiet=True),
        key=partial(_key_of, {job.name: len(job.route) for job in instance.jobs}),
        expected=instance.operations,
        describe=_OPERATIONS.describe,
        read=lambda record: (start_of(record), _station_of(record)),
    )
    works = {}
    for key, record in rows.items():
        operation, name = instance.operations[key], _OPERATIONS.describe(key)
        machine, station = record.text("machine"), _station_of(record)
        if not machine and len(operation.alternatives) == 1:
            machine = operation.alternatives[0].machine
        if (alternative := operation.on(machine)) is None:
            allowed = ", ".join(each.machine for each in operation.alternatives)
            fault = f"cannot run on machine {machine}" if machine else "has no machine"
            violations.append(f"{name} {fault}: it needs {allowed}")
        elif station is not None and not 1 <= station <= instance.machines[machine]:
            violations.append(f"{name} is on station {station}, which {machine} does not have")
        else:
            works[key] = Work(start_of(record), key, alternative, station)
    return works, violations


def sequences_of(instance: Instance, works: Iterable[Work]) -> dict[tuple[str, int], list[Work]]:
    """The work that holds each station, by its start.

    Work that names no station is fitted in around the work that does.
    """
    sequences: dict[tuple[str, int], list[Work]] = defaultdict(list)
    held = (work for work in works if work.alternative.duration)
    for work in sorted(held, key=lambda work: (work.station is None, work.start, work.key)):
        machine = work.alternative.machine
        station = work.station or min(
            range(1, instance.machines[machine] + 1),
            key=lambda each: _misfit(instance, sequences.get((machine, each), []), work),
        )
        insort(sequences[machine, station], work, key=_START)
    return sequences


def changeover(instance: Instance, before: Work | None, after: Work) -> Decimal:
    if before and not before.alternative.family:
        return Decimal(0)
    family = before.alternative.family if before else FIRST
    return instance.changeover(after.alternative.machine, family, after.alternative.family)


def _ready(instance: Instance, before: Work | None, after: Work) -> Decimal:
    return (before.end if before else 0) + changeover(instance, before, after)


def _misfit(instance: Instance, sequence: list[Work], work: Work) -> tuple[Decimal, Decimal]:
    """By how much some work would overlap its neighbours on a station, and then its idle time."""
    at = bisect_right(sequence, work.start, key=_START)
    idle = work.start - _ready(instance, sequence[at - 1] if at else None, work)
    following = sequence[at : at + 1]
    overlaps = [-idle, *(_ready(instance, work, each) - each.start for each in following)]
    return max(Decimal(0), *overlaps), idle


def _key_of(lengths: Mapping[str, int], record: Record) -> Key:
    job, position = _OPERATIONS.key(record)
    if position > lengths.get(job, position):
        has = f"job {job} has {counted(lengths[job], 'operation')}"
        raise record.fault("operation", f"{has}: give its position from 1, and not {position}")
    return job, position


def _station_of(record: Record) -> int | None:
    return whole_in(record, "station") if record.text("station") else None


def _route_faults(job: Job, works: Mapping[Key, Work]) -> Iterator[str]:
    route = [works.get((job.name, position + 1)) for position in range(len(job.route))]
    if (first := route[0]) and first.start < job.release:
        limit = f"its release at {tidy(job.release)}" if job.release else "time 0"
        yield f"{first.name} starts at {tidy(first.start)}, before {limit}"
    for before, after in pairwise([*route, works.get((job.parent, 1))]):
        if before and after and after.start < before.done:
            ends = "has been transferred" if before.alternative.transfer else "ends"
            starts = f"{after.name} starts at {tidy(after.start)}"
            yield f"{starts}, before {before.name} {ends} at {tidy(before.done)}"
    for work, operation in zip(route, job.route, strict=True):
        if work and operation.fixed is not None and work.start != operation.fixed:
            fixed = tidy(operation.fixed)
            yield f"{work.name} starts at {tidy(work.start)}, but is fixed at {fixed}"


def _station_faults(
    instance: Instance, machine: str, station: int, sequence: list[Work]
) -> Iterator[str]:
    has_several = instance.machines[machine] > 1
    place = f"machine {machine}" + f", station {station}" * has_several
    yield from clashes(place, (Span(work.start, work.end, work.name) for work in sequence))
    for before, work in zip([None, *sequence], sequence, strict=False):
        if (before.end if before else 0) <= work.start < _ready(instance, before, work):
            time = tidy(changeover(instance, before, work))
            since = f"after {before.name}, which ends at {tidy(before.end)}," if before else "to it"
            advice = ": if another station suits it, give the column 'station'"
            yield (
                f"{place}: {work.name} starts at {tidy(work.start)}, but the changeover {since} "
                f"takes {time}{advice * (has_several and work.station is None)}"
            )
        for first, last in instance.downtime.get(machine, ()):
            if first < work.end and work.start < last:
                runs = f"{work.name} runs from {tidy(work.start)} to {tidy(work.end)}"
                yield f"{place}: {runs}, but the machine is down from {tidy(first)} to {tidy(last)}"
