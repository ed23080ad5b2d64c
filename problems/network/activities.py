"""A project as it is planned: activities, their links, limits and outline, and resources.

All times are whole periods of working time.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from graphlib import TopologicalSorter
from typing import Literal, NamedTuple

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


class Link(NamedTuple):
    """A link to an activity from its predecessor, with a minimum lag that may be negative."""

    predecessor: int
    kind: LinkKind = "FS"
    lag: int = 0
    share: Decimal = Decimal(0)
    """A further lag as a share of the predecessor's duration. A link from a summary has none."""

    def lag_after(self, duration: int) -> int:
        """The whole lag, rounded up, if the predecessor takes this long."""
        return self.lag + math.ceil(Fraction(self.share) * duration) if self.share else self.lag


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

    @property
    def is_summary(self) -> bool:
        return not self.modes

    @property
    def predecessors(self) -> tuple[int, ...]:
        return tuple(dict.fromkeys(link.predecessor for link in self.links))


@dataclass(frozen=True)
class Network:
    activities: tuple[Activity, ...]
    resources: tuple[Resource, ...]
    period: Decimal = Decimal(1)
    """The length of a period in the user's unit of time."""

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

    @cached_property
    def predecessors(self) -> list[Sequence[int]]:
        return [activity.predecessors for activity in self.activities]

    @cached_property
    def successors(self) -> list[Sequence[int]]:
        successors: list[list[int]] = [[] for _ in self.activities]
        for index, predecessors in enumerate(self.predecessors):
            for predecessor in predecessors:
                successors[predecessor].append(index)
        return [*successors]

    @cached_property
    def order(self) -> list[int]:
        """The activities, each after its predecessors. A cycle raises `graphlib.CycleError`."""
        return list(TopologicalSorter(dict(enumerate(self.predecessors))).static_order())

    def heads(self, durations: Sequence[int]) -> list[int]:
        """Each activity's earliest start."""
        return _longest_paths(self.order, self.predecessors, durations)

    def tails(self, durations: Sequence[int]) -> list[int]:
        """The least time from each activity's end to the project's."""
        return _longest_paths(self.order[::-1], self.successors, durations)

    def length(self, durations: Sequence[int]) -> int:
        """The length of the critical path."""
        return max(map(sum, zip(self.heads(durations), durations, strict=True)))

    def describe_critical_path(self, durations: Sequence[int]) -> str:
        heads = self.heads(durations)
        ends = [head + duration for head, duration in zip(heads, durations, strict=True)]
        path = [ends.index(max(ends))]
        while heads[path[-1]]:
            path.append(max(self.predecessors[path[-1]], key=ends.__getitem__))
        return f"the critical path of {counted(max(ends), 'period')}: {self.chain(path[::-1])}"

    def chain(self, path: Sequence[int]) -> str:
        """Name a path as in 'dig -> pour -> cure'. The middle of a long path is left out."""
        names = [self.activities[index].name for index in path]
        if len(names) > 2 * _MOST_NAMED:
            names[_MOST_NAMED:-_MOST_NAMED] = [f"({len(names) - 2 * _MOST_NAMED:,} more)"]
        return " -> ".join(names)


def _longest_paths(
    order: Sequence[int], before: Sequence[Sequence[int]], durations: Sequence[int]
) -> list[int]:
    lengths = [0] * len(order)
    for index in order:
        lengths[index] = max((lengths[at] + durations[at] for at in before[index]), default=0)
    return lengths
