"""Reads and writes the jobs, their routes, the machines, the changeovers and the downtime."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple, TypeVar

from problems.core.amounts import EXACT_BELOW, LARGEST_AMOUNT, exactly, scale_of, tidy
from problems.core.errors import Faults, InputError, gathered, quoted, require_within, suggestion
from problems.tables.table import Record, Table, Tables, by_name

MOST_JOBS = 100_000
MOST_STATIONS = 5000
MOST_ALTERNATIVES = 1_000_000
"""The limit counts each station that an operation may use."""
MOST_CHANGEOVERS = 25_000_000

FIRST = ""
"""Stands for the family before a machine's first operation."""
EVERY_MACHINE = ""

_ZERO, _ONE = Decimal(0), Decimal(1)
_NO_ROWS = Table((), ())

Key = tuple[str, int]
"""A job, and a position in its route, from 1."""
Interval = tuple[Decimal, Decimal]
_Time = TypeVar("_Time", int, Decimal)


class Alternative(NamedTuple):
    """One machine on which an operation may run."""

    machine: str
    duration: Decimal
    """The time for which it holds the machine, with its own setup and for the whole quantity."""
    family: str = ""
    transfer: Decimal = _ZERO


class Operation(NamedTuple):
    alternatives: tuple[Alternative, ...]
    fixed: Decimal | None = None

    @property
    def shortest(self) -> Decimal:
        """The least time from its start until its job can go on."""
        return min(each.duration + each.transfer for each in self.alternatives)

    def on(self, machine: str) -> Alternative | None:
        return next((each for each in self.alternatives if each.machine == machine), None)


@dataclass(frozen=True)
class Job:
    name: str
    route: tuple[Operation, ...]
    release: Decimal = _ZERO
    due: Decimal | None = None
    weight: Decimal = _ONE
    parent: str = ""


@dataclass(frozen=True)
class Instance:
    jobs: tuple[Job, ...]
    machines: Mapping[str, int]
    """The number of identical stations of each machine."""
    changeovers: Mapping[str, Mapping[tuple[str, str], Decimal]]
    """For a machine, or for `EVERY_MACHINE`, the time from one family to another."""
    downtime: Mapping[str, tuple[Interval, ...]]

    @cached_property
    def operations(self) -> dict[Key, Operation]:
        """All operations, job by job."""
        return {
            (job.name, position): operation
            for job in self.jobs
            for position, operation in enumerate(job.route, start=1)
        }

    @property
    def has_due_dates(self) -> bool:
        return any(job.due is not None for job in self.jobs)

    @cached_property
    def time_scale(self) -> int:
        return scale_of(set(self._times()))

    @property
    def weight_scale(self) -> int:
        return scale_of({job.weight for job in self.jobs})

    def changeover(self, machine: str, before: str, after: str) -> Decimal:
        """A machine's own changeover goes before the one for all machines."""
        for scope in (machine, EVERY_MACHINE):
            if (time := self.changeovers.get(scope, {}).get((before, after))) is not None:
                return time
        return _ZERO

    def children_first(self) -> list[Job]:
        """The jobs in an order in which each comes before its parent."""
        named = {job.name: job for job in self.jobs}
        sorter = TopologicalSorter[str]({name: [] for name in named})
        for job in (job for job in self.jobs if job.parent):
            sorter.add(job.parent, job.name)
        return [named[name] for name in sorter.static_order()]

    def _times(self) -> Iterator[Decimal]:
        for job in self.jobs:
            yield from (job.release, job.due or _ZERO)
            for alternatives, fixed in job.route:
                yield fixed or _ZERO
                for each in alternatives:
                    yield from (each.duration, each.transfer)
        for times in self.changeovers.values():
            yield from times.values()
        for intervals in self.downtime.values():
            yield from (time for interval in intervals for time in interval)


def joined(intervals: Iterable[Sequence[_Time]]) -> list[tuple[_Time, _Time]]:
    """Sort some intervals, and merge them where they meet."""
    merged: list[tuple[_Time, _Time]] = []
    for start, end in sorted(map(tuple, intervals)):
        if merged and start <= merged[-1][1]:
            merged[-1] = merged[-1][0], max(merged[-1][1], end)
        else:
            merged.append((start, end))
    return merged


def read(tables: Tables) -> Instance:
    table = tables.require("operations")
    require_within(table.source, ("operations", len(table.rows), MOST_ALTERNATIVES))
    rows = rows_of(table)
    routes: dict[str, list[Operation]] = defaultdict(list)
    for (name, _), operation in zip(rows, gathered(_operation, rows.values()), strict=True):
        routes[name].append(operation)
    used = [each.machine for route in routes.values() for step in route for each in step[0]]
    machines = _machines(_records(tables, "machines", "machine", "count"), used)
    require_within(
        tables.source,
        ("jobs", len(routes), MOST_JOBS),
        ("stations", sum(machines.values()), MOST_STATIONS),
        ("alternatives", sum(map(machines.__getitem__, used)), MOST_ALTERNATIVES),
    )
    details = by_name(_records(tables, "jobs", "job", "release due weight parent"), "job")
    instance = Instance(
        _jobs(routes, details),
        machines,
        _changeovers(_records(tables, "setups", "from to duration", "machine"), machines),
        _downtime(_records(tables, "downtime", "machine from to"), machines),
    )
    _refuse_cycles(instance, details)
    check_sizes(instance, tables.source)
    return instance


def rows_of(operations: Table) -> dict[Key, list[Record]]:
    """The rows of each operation. Without the column `operation`, each row is one of its own."""
    steps: dict[str, dict[int, list[Record]]] = defaultdict(dict)
    optional = "operation", "family", "transfer", "fixed"
    for record in operations.records(("job", "machine", "duration"), optional):
        route = steps[record.name("job")]
        step = record.whole("operation") if "operation" in record.cells else len(route)
        route.setdefault(step, []).append(record)
    return {
        (job, position): route[step]
        for job, route in steps.items()
        for position, step in enumerate(sorted(route), start=1)
    }


def write(instance: Instance) -> Tables:
    operations = [
        (*key, machine, duration, family or None, transfer or None, fixed)
        for key, (alternatives, fixed) in instance.operations.items()
        for machine, duration, family, transfer in alternatives
    ]
    jobs = [
        (job.name, job.release or None, job.due, _unless_one(job.weight), job.parent or None)
        for job in instance.jobs
    ]
    changeovers = [
        (machine or None, before, after, time)
        for machine, times in instance.changeovers.items()
        for (before, after), time in times.items()
    ]
    downtime = [(name, *each) for name, times in instance.downtime.items() for each in times]
    named = {
        "operations": Table(
            ("job", "operation", "machine", "duration", "family", "transfer", "fixed"), operations
        ),
        "jobs": Table(("job", "release", "due", "weight", "parent"), jobs),
        "machines": Table(("machine", "count"), [*instance.machines.items()]),
        "setups": Table(("machine", "from", "to", "duration"), changeovers),
        "downtime": Table(("machine", "from", "to"), downtime),
    }
    filled = {name: table.without_empty_columns() for name, table in named.items()}
    return Tables({name: table for name, table in filled.items() if len(table.header) > 1})


def _unless_one(weight: Decimal) -> Decimal | None:
    return None if weight == 1 else weight


def _records(tables: Tables, name: str, required: str, optional: str = "") -> list[Record]:
    table = tables.named.get(name, _NO_ROWS)
    return table.records(required.split(), optional.split()) if table.rows else []


def _amount_or(record: Record, column: str, default: Decimal) -> Decimal:
    return record.amount(column) if record.text(column) else default


def _operation(records: Sequence[Record]) -> Operation:
    """If only some alternatives have a fixed start, the operation is fixed to those machines."""
    fixed = [record for record in records if record.text("fixed")]
    start = fixed[0].amount("fixed") if fixed else None
    for record in fixed[1:]:
        if record.amount("fixed") != start:
            cause = f"row {fixed[0].row} fixes the same operation at {fixed[0].text('fixed')}"
            raise record.fault("fixed", cause)
    alternatives = (
        Alternative(
            machine,
            record.amount("duration"),
            record.text("family"),
            _amount_or(record, "transfer", _ZERO),
        )
        for machine, record in _by_machine(fixed or records).items()
    )
    return Operation(tuple(alternatives), start)


def _by_machine(records: Sequence[Record]) -> dict[str, Record]:
    found: dict[str, Record] = {}
    for record in records:
        if (first := found.setdefault(machine := record.name("machine"), record)) is not record:
            raise record.fault(
                "machine",
                f"this step of {quoted(record.text('job'))} is on {quoted(machine)} in row "
                f"{first.row} too. Rows of one step are alternatives: if both are done, give them "
                "different steps",
            )
    return found


def _machines(records: Sequence[Record], used: Iterable[str]) -> dict[str, int]:
    counts = {
        name: record.whole("count", 1, MOST_STATIONS) if record.text("count") else 1
        for name, record in by_name(records, "machine").items()
    }
    return counts | {name: 1 for name in used if name not in counts}


def _jobs(routes: Mapping[str, list[Operation]], details: Mapping[str, Record]) -> tuple[Job, ...]:
    jobs = {name: Job(name, tuple(route)) for name, route in routes.items()}

    def known(record: Record, column: str) -> str:
        if (name := record.text(column)) and name not in jobs:
            raise record.fault(column, f"{quoted(name)} has no operations{suggestion(name, jobs)}")
        return name

    def with_details(record: Record) -> Job:
        return replace(
            jobs[known(record, "job")],
            release=_amount_or(record, "release", _ZERO),
            due=record.amount("due", low=-LARGEST_AMOUNT) if record.text("due") else None,
            weight=_amount_or(record, "weight", _ONE),
            parent=known(record, "parent"),
        )

    detailed = {job.name: job for job in gathered(with_details, details.values())}
    return tuple((jobs | detailed).values())


def _machine_in(record: Record, machines: Mapping[str, int]) -> str:
    if (name := record.text("machine")) and name not in machines:
        raise record.fault("machine", f"{quoted(name)} is no machine{suggestion(name, machines)}")
    return name


def _changeovers(
    records: Iterable[Record], machines: Mapping[str, int]
) -> dict[str, dict[tuple[str, str], Decimal]]:
    changeovers: dict[str, dict[tuple[str, str], Decimal]] = defaultdict(dict)
    with Faults() as faults:
        for record in records:
            try:
                times = changeovers[_machine_in(record, machines)]
                pair, time = (record.text("from"), record.name("to")), record.amount("duration")
                if times.setdefault(pair, time) != time:
                    cause = f"an earlier row gives this changeover as {tidy(times[pair])}"
                    raise record.fault("duration", cause)
            except InputError as error:
                faults.add(error)
    return dict(changeovers)


def interval_in(record: Record) -> Interval:
    """The times in a row of downtime."""
    start, end = record.amount("from"), record.amount("to")
    if end < start:
        raise record.fault("to", f"it ends at {tidy(end)}, before it begins at {tidy(start)}")
    return start, end


def _downtime(
    records: Iterable[Record], machines: Mapping[str, int]
) -> dict[str, tuple[Interval, ...]]:
    def stop(record: Record) -> tuple[str, Decimal, Decimal]:
        record.name("machine")
        return _machine_in(record, machines), *interval_in(record)

    downtime = defaultdict(list)
    for machine, start, end in sorted(gathered(stop, records)):
        if end > start:
            downtime[machine].append((start, end))
    return {machine: tuple(intervals) for machine, intervals in downtime.items()}


def _refuse_cycles(instance: Instance, details: Mapping[str, Record]) -> None:
    try:
        instance.children_first()
    except CycleError as error:
        cycle = error.args[1]
        cause = f"the parents form a cycle: {' → '.join(map(quoted, cycle[:20]))}"
        raise details[cycle[0]].fault("parent", cause + " → …" * (len(cycle) > 20)) from None


@exactly
def check_sizes(instance: Instance, source: str) -> None:
    """Refuse an instance whose worst schedule could overflow, or whose matrices are too large."""
    jobs, operations = instance.jobs, instance.operations.values()
    changeovers = [time for times in instance.changeovers.values() for time in times.values()]
    moments = (
        *(max(job.release, abs(job.due or _ZERO)) for job in jobs),
        *(operation.fixed or _ZERO for operation in operations),
        *(end for intervals in instance.downtime.values() for _, end in intervals),
    )
    horizon = 2 * max(moments) + len(operations) * max(changeovers, default=0)
    horizon += sum(max(each.duration + each.transfer for each in step[0]) for step in operations)
    weight = sum(job.weight for job in jobs if job.due is not None) * instance.weight_scale
    if horizon * instance.time_scale >= EXACT_BELOW:
        raise InputError(f"{source}: the total time has over 15 digits: round off decimals")
    if horizon * instance.time_scale * weight >= 10**18:
        raise InputError(f"{source}: the tardiness could have over 18 digits: round off decimals")
    families = {name for times in instance.changeovers.values() for pair in times for name in pair}
    cells = len(families) ** 2 * len(instance.changeovers)
    require_within(source, ("changeovers", cells, MOST_CHANGEOVERS))
