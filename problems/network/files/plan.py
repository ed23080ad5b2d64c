"""A plan as a planning tool has saved it. Lengths are seconds of working time."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import date, datetime
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from problems.calendars.calendar import Calendar
from problems.calendars.week import ALL_DAY, DAY, HOUR, Shifts, Week
from problems.network.activities import LinkKind
from problems.network.sheets.columns import OPTIONAL
from problems.network.sheets.limits import Constraint
from problems.network.tables import COLUMNS
from problems.tables.names import loose

STANDARD_DAY: Shifts = ((8 * HOUR, 12 * HOUR), (13 * HOUR, 17 * HOUR))
STANDARD_WEEK: Week = (STANDARD_DAY,) * 5 + ((), ())

_HEADERS = ("name", *COLUMNS, *(column.name for column in OPTIONAL))


class WorkingTimes(NamedTuple):
    """One of a file's calendars."""

    week: Week
    exceptions: Mapping[date, Shifts]

    def on(self, day: date) -> Shifts:
        return self.exceptions.get(day, self.week[day.weekday()])

    def differs_from(self, other: "WorkingTimes", since: date) -> bool:
        days = () if self.exceptions is other.exceptions else (*self.exceptions, *other.exceptions)
        return self.week != other.week or any(
            day >= since and self.on(day) != other.on(day) for day in days
        )

    def calendar(self, begin: datetime) -> Calendar:
        return Calendar(begin, self.week, self.exceptions, "seconds", {"seconds": 1})


ALWAYS = WorkingTimes((ALL_DAY,) * 7, {})


class Predecessor(NamedTuple):
    activity: str
    kind: LinkKind
    lag: int = 0
    percentage: Decimal = Decimal(0)
    is_hourly: bool = False


@dataclass
class Task:
    activity: str
    name: str
    level: int
    duration: int = 0
    start: datetime | None = None
    finish: datetime | None = None
    """Where the tool has scheduled it."""
    actual_start: datetime | None = None
    actual_finish: datetime | None = None
    earliest: datetime | None = None
    """The project's start or its data date, before which the task cannot start."""
    deadline: datetime | None = None
    constraints: list[tuple[Constraint, datetime | None]] = field(default_factory=list)
    predecessors: list[Predecessor] = field(default_factory=list)
    units: Counter[str] = field(default_factory=Counter)
    """The millionths that it needs of each resource."""
    is_manual: bool = False
    is_active: bool = True
    is_hourly: bool = False
    """Whether its duration was given in hours or minutes, which other working days leave alone."""

    def assign(self, resource: str, units: Decimal) -> None:
        """Units are rounded down, so that six sixths still make no more than a whole."""
        self.units[resource] += int(units * 10**6)


class Supply(NamedTuple):
    """A resource's capacity for some time, which may be open at either end."""

    since: date | None
    until: date | None
    capacity: Decimal


class Resource(NamedTuple):
    name: str
    capacity: Decimal
    supplies: tuple[Supply, ...] = ()


@dataclass
class Plan:
    start: datetime
    times: WorkingTimes
    lengths: Mapping[str, int]
    """What the tool means by 'days', 'weeks' and 'months'."""
    name: str = ""
    tasks: list[Task] = field(default_factory=list)
    resources: list[Resource] = field(default_factory=list)
    unread: dict[tuple[str, str], list[str]] = field(default_factory=dict)
    """For each topic and cause, the activities or resources that have a rule that we lack."""

    @cached_property
    def calendar(self) -> Calendar:
        return self.times.calendar(self.start)

    def work_between(self, first: datetime, last: datetime) -> int:
        return self.calendar.seconds_until(last) - self.calendar.seconds_until(first)

    def report(self, topic: str, cause: str, name: str) -> None:
        self.unread.setdefault((topic, cause), []).append(name)

    @cached_property
    def never_pauses(self) -> bool:
        return not self.times.differs_from(ALWAYS, self.start.date())


def shifts_of(spans: Iterable[tuple[int, int]]) -> Shifts:
    """Sort and join a day's working times. One that does not end later ends on the next day."""
    shifts: list[tuple[int, int]] = []
    for start, stop in sorted((start, stop + DAY * (stop <= start)) for start, stop in spans):
        if shifts and start <= shifts[-1][1]:
            start, stop = shifts[-1][0], max(stop, shifts.pop()[1])
        shifts.append((start, stop))
    return tuple(shifts)


def told_apart(names: Mapping[str, str]) -> dict[str, str]:
    """The name for each key. One that repeats, is missing or is a header's takes the key in."""
    counts = Counter(map(loose, [*names.values(), *_HEADERS]))
    return {
        key: name if name and counts[loose(name)] == 1 else f"{name} #{key}".strip()
        for key, name in names.items()
    }
