"""A project as it is planned: activities, their links, limits and outline, and resources.

All times are whole periods of working time.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import Literal, NamedTuple

from problems.calendars.calendar import Calendar, in_words
from problems.core.amounts import tidy
from problems.core.errors import counted

_MOST_NAMED = 20

LinkKind = Literal["FS", "SS", "FF", "SF"]
"""The predecessor's start or finish, and then the successor's, which may not come before it."""


class Availability(NamedTuple):
    """A resource's capacity in the periods [start, end). Without an end it lasts for ever."""

    start: int
    end: int | None
    capacity: Decimal


class Resource(NamedTuple):
    name: str
    capacity: Decimal | None
    renewable: bool = True
    cost: Decimal | None = None
    availability: tuple[Availability, ...] = ()
    """The times at which a renewable resource has another capacity. They do not overlap."""

    def capacities(self) -> list[tuple[int, Decimal]]:
        """Each time from 0 on at which the capacity changes, with the capacity from then on."""
        usual = self.capacity or Decimal(0)
        changes = {0: usual}
        for start, end, capacity in sorted(self.availability, key=lambda each: each.start):
            changes[max(start, 0)] = capacity
            if end is not None:
                changes[max(end, 0)] = usual
        return list(changes.items())


class Mode(NamedTuple):
    duration: int
    demands: tuple[Decimal, ...]
    """The demand for each resource."""


class Assignment(NamedTuple):
    """When and how an activity runs."""

    start: int
    mode: Mode

    @property
    def end(self) -> int:
        return self.start + self.mode.duration


class Link(NamedTuple):
    """A link to an activity from its predecessor, with a minimum lag that may be negative."""

    predecessor: int
    kind: LinkKind = "FS"
    lag: int = 0
    share: Decimal = Decimal(0)
    """A further lag as a share of the predecessor's duration. A link from a summary has none."""

    @property
    def from_end(self) -> bool:
        return self.kind[0] == "F"

    @property
    def to_end(self) -> bool:
        return self.kind[1] == "F"

    def lag_after(self, duration: int) -> int:
        """The whole lag, rounded up, if the predecessor takes this long."""
        return self.lag + math.ceil(Fraction(self.share) * duration) if self.share else self.lag

    def reach(self, duration: int) -> int:
        """The time from the start of such a predecessor to the moment that the link allows."""
        return duration * self.from_end + self.lag_after(duration)


class Activity(NamedTuple):
    """A piece of work or, if it has no modes, a summary of the activities whose parent it is.

    A summary lasts from their first start to their last end. Its links and limits bind them all.
    """

    name: str
    modes: tuple[Mode, ...]
    links: tuple[Link, ...] = ()
    earliest: int | None = None
    deadline: int | None = None
    fixed: int | None = None
    """The earliest start, the latest end, and a start that may not move."""
    begun: int | None = None
    """The actual start, which may be negative. It overrides the activity's links and limits."""
    parent: int | None = None
    mode: int | None = None
    """The number of the mode that it has to run in. Work that has begun keeps the first."""

    @property
    def is_summary(self) -> bool:
        return not self.modes

    @property
    def allowed_modes(self) -> dict[int, Mode]:
        """The modes that it may run in, by their numbers."""
        only = self.mode or (None if self.begun is None else 1)
        return {at: mode for at, mode in enumerate(self.modes, start=1) if only in (None, at)}

    @property
    def predecessors(self) -> tuple[int, ...]:
        return tuple(dict.fromkeys(link.predecessor for link in self.links))


@dataclass(frozen=True)
class Network:
    activities: tuple[Activity, ...]
    resources: tuple[Resource, ...]
    period: Decimal = Decimal(1)
    """The length of a period in the user's unit of time, which has a whole number of them."""
    calendar: Calendar | None = field(default=None, compare=False)
    """It serves only to give dates in messages."""

    @property
    def predecessors(self) -> list[tuple[int, ...]]:
        return [activity.predecessors for activity in self.activities]

    @cached_property
    def begun(self) -> dict[int, Assignment]:
        """The work that has begun, by the index of its activity."""
        return {
            index: Assignment(activity.begun, *activity.allowed_modes.values())
            for index, activity in enumerate(self.activities)
            if activity.modes and activity.begun is not None
        }

    @cached_property
    def children(self) -> list[list[int]]:
        """For each activity, those whose parent it is."""
        children: list[list[int]] = [[] for _ in self.activities]
        for index, activity in enumerate(self.activities):
            if activity.parent is not None:
                children[activity.parent].append(index)
        return children

    def summaries_over(self, index: int) -> Iterator[int]:
        """An activity's parent, that one's parent, and so on."""
        parent = self.activities[index].parent
        while parent is not None:
            yield parent
            parent = self.activities[parent].parent

    def chain(self, path: Sequence[int]) -> str:
        """Name a path as in 'dig -> pour -> cure'. The middle of a long path is left out."""
        names = [self.activities[index].name for index in path]
        if len(names) > 2 * _MOST_NAMED:
            names[_MOST_NAMED:-_MOST_NAMED] = [f"({len(names) - 2 * _MOST_NAMED:,} more)"]
        return " -> ".join(names)

    def time(self, periods: int) -> int | Decimal:
        """Some periods in the user's unit."""
        return periods if self.period == 1 else Decimal(tidy(periods * self.period))

    def periods(self, time: Decimal | float) -> Decimal:
        """A time in the user's unit as periods, which need not be whole."""
        return Decimal(str(time)) / self.period

    def when(self, periods: int, *, end: bool = False) -> str:
        """A time in words, with its date if there is a calendar."""
        return in_words(self.time(periods), self.calendar, end=end)

    def how_long(self, periods: int) -> str:
        if self.period == 1 and not self.calendar:
            return counted(periods, "period")
        return f"{self.time(periods)} {self.calendar.unit if self.calendar else 'periods'}"
