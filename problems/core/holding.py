"""Holds work at the start that a plan gave it, where waiting costs nothing.

A decoder starts all work as early as it can. With the sequences fixed, the other timings of equal
value are those of a simple temporal network (Dechter, Meiri and Pearl, "Temporal Constraint
Networks"). A backward pass finds how late each event can be without pushing another past its
planned time, and a forward pass then brings the events that have no such time as early as it can.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from decimal import Decimal
from heapq import heapify, heappop, heappush
from typing import Generic, NamedTuple, TypeVar

from problems.core.amounts import exactly
from problems.core.replanning import Plan
from problems.tables.schema import TableSchema
from problems.tables.table import Cell, Table, text_of

Event = TypeVar("Event", bound=Hashable)

NEVER = Decimal("Infinity")


class Window(NamedTuple):
    """The times that an event may have without making the schedule worse."""

    now: Decimal
    planned: Decimal | None
    latest: Decimal = NEVER
    barred: Sequence[tuple[Decimal, Decimal]] = ()
    """Open intervals in which it may not lie, in order of their starts and of their ends."""
    earliest: Decimal | None = None
    """By default, its time in the schedule is its earliest."""

    def at_most(self, time: Decimal) -> Decimal:
        for low, high in reversed(self.barred):
            time = low if low < time < high else time
        return time

    def at_least(self, time: Decimal) -> Decimal:
        for low, high in self.barred:
            time = high if low < time < high else time
        return time


class Lag(NamedTuple, Generic[Event]):
    """The least time from one event to another. It may be negative."""

    before: Event
    after: Event
    time: Decimal


@exactly
def held_times(windows: Mapping[Event, Window], lags: Iterable[Lag[Event]]) -> dict[Event, Decimal]:
    """Times that keep the lags and the windows, as near to the planned ones as these allow."""
    numbers, listed = {event: at for at, event in enumerate(windows)}, [*windows.values()]
    forward, backward = defaultdict(list), defaultdict(list)
    for before, after, time in lags:
        forward[numbers[before]].append((numbers[after], time))
        backward[numbers[after]].append((numbers[before], time))
    floors = [each.now if each.earliest is None else each.earliest for each in listed]
    ranks = [each.now for each in listed]
    _push(floors, forward, ranks, lambda at, time: listed[at].at_least(time))
    aims = [
        each.planned if each.planned is not None and each.planned >= floor else NEVER
        for each, floor in zip(listed, floors, strict=True)
    ]
    # The backward pass is a forward pass in negated time.
    limits = [-each.at_most(min(aim, each.latest)) for each, aim in zip(listed, aims, strict=True)]
    _push(limits, backward, [-rank for rank in ranks], lambda at, time: -listed[at].at_most(-time))
    times = [
        floor if aim == NEVER else -limit
        for floor, aim, limit in zip(floors, aims, limits, strict=True)
    ]
    _push(times, forward, ranks, lambda at, time: listed[at].at_least(time))
    return dict(zip(windows, times, strict=True))


def _push(
    times: list[Decimal],
    arcs: Mapping[int, list[tuple[int, Decimal]]],
    ranks: Sequence[Decimal],
    allowed: Callable[[int, Decimal], Decimal],
) -> None:
    """Raise the times until all arcs hold. Most lead to a higher rank, which saves visits."""
    queue, waiting = [(rank, at) for at, rank in enumerate(ranks)], set(range(len(ranks)))
    heapify(queue)
    while queue:
        waiting.remove(event := heappop(queue)[1])
        for other, lag in arcs[event]:
            if times[event] + lag > times[other]:
                times[other] = allowed(other, times[event] + lag)
                if other not in waiting:
                    waiting.add(other)
                    heappush(queue, (ranks[other], other))


@exactly
def with_starts(schedule: Table, starts: Sequence[Cell]) -> Table:
    """A schedule in which each row has another start, and its end has moved with it."""
    start, end = schedule.columns.index("start"), schedule.columns.index("end")
    ends = [
        _time(new) + _time(row[end]) - _time(row[start])
        for row, new in zip(schedule.rows, starts, strict=True)
    ]
    return with_column(with_column(schedule, "start", starts), "end", ends)


def _time(cell: Cell) -> Decimal:
    return Decimal(text_of(cell))


def with_planned_times(spec: TableSchema, schedule: Table, plan: Table) -> Table:
    """A schedule with the times of a plan, wherever that has them. It may then break rules."""
    subject = spec.columns[0].name
    times = [each.name for each in spec.columns if each.decides and each.measure == "time"]
    planned, records = Plan(plan, subject), schedule.records((subject,), quiet=True)
    keys = [(each.text(subject), int(each.text("operation") or 1)) for each in records]
    for name in times:
        at = schedule.columns.index(name)
        pairs = zip((planned.number(name, *key) for key in keys), schedule.rows, strict=True)
        cells = [row[at] if time is None else time for time, row in pairs]
        schedule = (
            with_starts(schedule, cells) if name == "start" else with_column(schedule, name, cells)
        )
    return schedule


def with_column(schedule: Table, name: str, cells: Iterable[Cell]) -> Table:
    at, pairs = schedule.columns.index(name), zip(schedule.rows, cells, strict=True)
    return Table(schedule.header, [(*row[:at], cell, *row[at + 1 :]) for row, cell in pairs])
