"""Gives a generated network what real plans have: lags, absences, limits and summaries.

The limits are drawn around one schedule, so that they can all be met.
"""

import random
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Literal

from problems.network.activities import (
    Activity,
    Assignment,
    Availability,
    Link,
    LinkKind,
    Mode,
    Network,
    Resource,
)

Rules = Literal["plain", "planned"]

_KINDS: dict[LinkKind, int] = {"FS": 70, "SS": 20, "FF": 9, "SF": 1}
_LAGGED, _LAGS = 0.3, (-2, 5)  # the share of the links that have a lag, and its range
_RELEASED, _DUE, _FIXED = 0.03, 0.02, 0.02  # the shares of the activities that have each limit
_NEAR = 100  # only starts before this time are fixed
_SLACK = 20  # the most periods between a limit and the schedule
_PRESENT, _ABSENT = (20, 120), (2, 10)  # the periods between absences, and those of an absence
_LOOK_BACK = 40  # how far before the latest start so far the schedule seeks room
_GROUP, _LINKED = 20, 0.2  # the activities in a summary, and the share of summaries with a link


def as_planned(network: Network, modes: Sequence[Mode], draw: random.Random) -> Network:
    """The network must list predecessors first. It can be scheduled in the given modes."""
    activities = [
        each._replace(links=tuple(_link(link.predecessor, draw) for link in each.links))
        for each in network.activities
    ]
    length = sum(mode.duration for mode in modes) // 2
    resources = tuple(_with_absences(each, length, draw) for each in network.resources)
    schedule = _schedule(activities, resources, modes)
    activities = [_limited(*pair, draw) for pair in zip(activities, schedule, strict=True)]
    return replace(network, activities=_outlined(activities, schedule, draw), resources=resources)


def _link(predecessor: int, draw: random.Random) -> Link:
    (kind,) = draw.choices([*_KINDS], [*_KINDS.values()])
    return Link(predecessor, kind, draw.randint(*_LAGS) if draw.random() < _LAGGED else 0)


def _with_absences(resource: Resource, length: int, draw: random.Random) -> Resource:
    if resource.capacity is None or not resource.renewable:
        return resource
    absences, end = [], 0
    while (start := end + draw.randint(*_PRESENT)) < length:
        end = start + draw.randint(*_ABSENT)
        absences.append(Availability(start, end, resource.capacity * draw.randint(2, 9) // 10))
    return resource._replace(availability=tuple(absences))


def _schedule(
    activities: Sequence[Activity], resources: Sequence[Resource], modes: Sequence[Mode]
) -> list[Assignment]:
    """Start each activity in turn as early as it fits."""
    capacities = {
        index: each.capacity
        for index, each in enumerate(resources)
        if each.renewable and each.capacity is not None
    }
    taken: dict[tuple[int, int], Decimal] = defaultdict(Decimal)
    for index, usual in capacities.items():
        for first, end, capacity in resources[index].availability:
            taken |= {(index, period): usual - capacity for period in range(first, end or first)}
    schedule: list[Assignment] = []
    opens = 0
    for activity, mode in zip(activities, modes, strict=True):
        start = max([opens, *(_allowed(link, schedule, mode) for link in activity.links)])
        period = start
        while period < start + mode.duration:
            if any(taken[at, period] + mode.demands[at] > most for at, most in capacities.items()):
                start = period + 1
            period += 1
        for period in range(start, start + mode.duration):
            for index in capacities:
                taken[index, period] += mode.demands[index]
        schedule.append(Assignment(start, mode))
        opens = max(opens, start - _LOOK_BACK) if capacities else 0
    return schedule


def _allowed(link: Link, schedule: Sequence[Assignment], mode: Mode) -> int:
    start, (duration, _) = schedule[link.predecessor]
    return start + link.reach(duration) - link.to_end * mode.duration


def _limited(activity: Activity, planned: Assignment, draw: random.Random) -> Activity:
    chance, slack = draw.random(), draw.randint(0, _SLACK)
    if chance < _RELEASED:
        return activity._replace(earliest=max(planned.start * 3 // 4 - slack, 0))
    if chance < _RELEASED + _DUE:
        return activity._replace(deadline=planned.end + slack)
    if chance < _RELEASED + _DUE + _FIXED and planned.start < _NEAR:
        return activity._replace(fixed=planned.start)
    return activity


def _outlined(
    activities: Sequence[Activity], schedule: Sequence[Assignment], draw: random.Random
) -> tuple[Activity, ...]:
    """Add a summary over each group of activities. Some follow a summary that has long ended."""
    count, summaries = len(activities), []
    groups = [schedule[first : first + _GROUP] for first in range(0, count, _GROUP)]
    ends = [max(each.end for each in group) for group in groups]
    for number, group in enumerate(groups):
        start = min(each.start for each in group)
        ended = (earlier for earlier in range(number - 1, -1, -1) if ends[earlier] <= start)
        before = next(ended, None) if draw.random() < _LINKED else None
        links = () if before is None else (Link(count + before),)
        summaries.append(Activity(f"S{number + 1}", (), links))
    work = (each._replace(parent=count + at // _GROUP) for at, each in enumerate(activities))
    return (*work, *summaries)
