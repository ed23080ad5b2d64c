"""Lays out a schedule with a row for each activity, be it work that has begun or a summary."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal

from problems.calendars.calendar import Calendar
from problems.core.replanning import rows_where
from problems.network.activities import Assignment, Network
from problems.network.check import spans
from problems.network.graph import Graph
from problems.tables.table import Table, text_of


def assignments_of(graph: Graph, by_node: Sequence[Assignment]) -> dict[int, Assignment]:
    """All work by the index of its activity, given how each node runs."""
    placed = {index: by_node[node] for index, node in graph.work.items()}
    return dict(sorted((graph.network.begun | placed).items()))


def rows_with_summaries(
    network: Network, assignments: Mapping[int, Assignment]
) -> Iterator[tuple[int, str, int | Decimal, int | Decimal]]:
    """The index and the name of each activity, and its start and end in the user's unit."""
    times = spans(network, assignments)
    for index, activity in enumerate(network.activities):
        start, end = times[index]
        yield index, activity.name, network.time(start), network.time(end)


def without_summaries(network: Network, schedule: Table) -> Table:
    """The rows that decide something. Those of summaries only follow from them."""
    summaries = {each.name for each in network.activities if each.is_summary}
    at = schedule.columns.index("activity")
    return rows_where(schedule, lambda row: text_of(row[at]).strip() not in summaries)


def with_mornings(calendar: Calendar | None, network: Network) -> Calendar | None:
    """A milestone that may not start before a Monday must not be dated the Friday before."""
    starts, ends = set(), set()
    for index, activity in enumerate(network.activities if calendar else ()):
        if any(not mode.duration for mode in activity.modes):
            for each in (
                activity,
                *(network.activities[at] for at in network.summaries_over(index)),
            ):
                starts |= {each.earliest, each.fixed}
                ends.add(each.deadline)
    times = frozenset(network.time(time) for time in starts - ends if time is not None)
    return replace(calendar, mornings=times) if calendar else None
