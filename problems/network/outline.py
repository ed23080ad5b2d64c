"""Lists the activities under their summaries, with their resources, links and limits."""

from collections.abc import Iterator, Mapping, Sequence

from problems.core.outline import BEGUN, CRITICAL, FIXED, Arrow, Line, Outline, Use
from problems.network.activities import Assignment, Network
from problems.network.check import spans
from problems.network.pictures import assignments_in
from problems.tables.table import Table

Floats = Mapping[int, tuple[int, int]]
"""The earliest and the latest start of each activity that is no summary."""


def outline_of(network: Network, schedule: Table, deadline: int | None, floats: Floats) -> Outline:
    """A plan with summaries keeps its own order. Any other is listed by its starts."""
    assignments, time = assignments_in(network, schedule), network.time
    times, lines = spans(network, assignments), []
    tops = [at for at, each in enumerate(network.activities) if each.parent is None]
    if len(tops) == len(network.activities):
        tops.sort(key=times.__getitem__)
    for index, level in _depth_first(network, tops):
        activity, (start, end) = network.activities[index], times[index]
        first, last = floats.get(index, (0, 0))
        arrows = [
            Arrow(network.activities[link.predecessor].name, link.kind, time(link.lag_after(b - a)))
            for link in activity.links
            for a, b in [times[link.predecessor]]
        ]
        line = Line(
            activity.name,
            time(start),
            time(end),
            level=level,
            is_summary=activity.is_summary,
            uses=[*_uses(network, assignments.get(index))],
            arrows=arrows,
            earliest=None if activity.earliest is None else time(activity.earliest),
            due=None if activity.deadline is None else time(activity.deadline),
            window=(time(first), time(last + end - start)) if first < last else None,
            remarks=[*_remarks(network, index, assignments.get(index), floats)],
        )
        lines.append(line)
    limit = None if deadline is None else time(deadline)
    return Outline("activity", "resource", lines, limit, is_main=True)


def _depth_first(network: Network, tops: Sequence[int]) -> Iterator[tuple[int, int]]:
    """Yield each activity with its level, and after it all that it holds."""
    waiting = [(index, 0) for index in reversed(tops)]
    while waiting:
        index, level = waiting.pop()
        yield index, level
        waiting += [(child, level + 1) for child in reversed(network.children[index])]


def _uses(network: Network, assignment: Assignment | None) -> Iterator[Use]:
    demands = assignment.mode.demands if assignment else ()
    for resource, demand in zip(network.resources, demands, strict=False):
        if demand and resource.renewable:
            yield Use(resource.name, demand)


def _remarks(
    network: Network, index: int, assignment: Assignment | None, floats: Floats
) -> Iterator[str]:
    activity = network.activities[index]
    if activity.begun is not None:
        yield BEGUN
    elif activity.fixed is not None:
        yield FIXED
    elif index in floats and floats[index][0] == floats[index][1]:
        yield CRITICAL
    if assignment and activity.modes[1:]:
        yield f"mode {activity.modes.index(assignment.mode) + 1}"
