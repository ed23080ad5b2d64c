"""The checks that `project` and `levelling` share: links, limits, and demand over time."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from problems.core.amounts import tidy
from problems.core.checking import match_rows, start_of, whole_in
from problems.network.activities import Activity, Assignment, Link, Network
from problems.tables.table import Record


class Interval(NamedTuple):
    """The periods [start, end), in which the demand for a resource does not change."""

    start: int
    end: int
    demand: Decimal


def rows_of(network: Network, records: Sequence[Record]) -> tuple[dict[int, Record], list[str]]:
    """The schedule's row for each piece of work that has one, and the violations so far.

    The rows of summaries are passed over, since their times follow from the others.
    """
    work = {each.name: at for at, each in enumerate(network.activities) if not each.is_summary}
    summaries = {each.name for each in network.activities if each.is_summary}

    def read(record: Record) -> None:
        start_in(network, record)
        if record.text("mode") or network.activities[work[record.name("activity")]].modes[1:]:
            whole_in(record, "mode")

    records = [record for record in records if record.text("activity") not in summaries]
    rows, violations = match_rows(
        records, lambda record: record.name("activity"), work, "activity {}".format, read
    )
    return {index: rows[name] for name, index in work.items() if name in rows}, violations


def start_in(network: Network, record: Record) -> int:
    """A row's start, in periods."""
    if network.period == 1:
        return whole_in(record, "start")
    periods = network.periods(start_of(record))
    if periods != int(periods):
        raise record.unexpected("start", f"a multiple of {tidy(network.period)}")
    return int(periods)


def spans(network: Network, assignments: Mapping[int, Assignment]) -> dict[int, tuple[int, int]]:
    """The start and the end of each activity, and of each summary over one."""
    found: dict[int, tuple[int, int]] = {}
    for index, each in assignments.items():
        for owner in (index, *network.summaries_over(index)):
            start, end = found.get(owner, (each.start, each.end))
            found[owner] = min(start, each.start), max(end, each.end)
    return found


def mistimed(network: Network, assignments: Mapping[int, Assignment]) -> Iterator[str]:
    """The broken links and limits. Those of a summary bind all work in it that has not begun."""
    times, bound = spans(network, assignments), defaultdict(list)
    begun = {index: each for index, each in assignments.items() if index in network.begun}
    actual_starts = {index: start for index, (start, _) in spans(network, begun).items()}
    times |= {index: (start, times[index][1]) for index, start in actual_starts.items()}
    for index, assignment in assignments.items():
        yield from _out_of_place(network, index, assignment)
        for owner in () if index in begun else (index, *network.summaries_over(index)):
            bound[owner].append(index)
    for owner, work in bound.items():
        rules = _Rules(network, owner, {index: assignments[index] for index in work})
        yield from rules.broken_links(times)
        yield from rules.broken_limits(has_begun=owner in actual_starts)


def _out_of_place(network: Network, index: int, assignment: Assignment) -> Iterator[str]:
    activity, start = network.activities[index], assignment.start
    if activity.begun is not None and start != activity.begun:
        yield f"{_starts(network, activity, start)}, but it began at {network.when(activity.begun)}"
    if activity.begun is None and start < 0:
        yield f"{_starts(network, activity, start)}, before time 0"
    if assignment.mode not in activity.allowed_modes.values():
        yield f"activity {activity.name} has to stay in mode {min(activity.allowed_modes)}"


def _starts(network: Network, activity: Activity, time: int) -> str:
    return f"activity {activity.name} starts at {network.when(time)}"


class _Rules:
    """Holds the work that an activity binds against that activity's links and limits."""

    def __init__(self, network: Network, owner: int, work: Mapping[int, Assignment]) -> None:
        self._network, self._owner, self._work = network, owner, work
        self._activity = network.activities[owner]
        self._first_to_start = min(work, key=lambda index: work[index].start)
        self._first_to_end = min(work, key=lambda index: work[index].end)

    def broken_links(self, times: Mapping[int, tuple[int, int]]) -> Iterator[str]:
        for link in self._activity.links:
            if link.predecessor in times:
                start, end = times[link.predecessor]
                moment, lag = end if link.from_end else start, link.lag_after(end - start)
                index = self._first_to_end if link.to_end else self._first_to_start
                if self._time(index, link.to_end) < moment + lag:
                    event = self._event(link, moment, lag)
                    yield f"{self._does(index, link.to_end)}, before {event}"

    def broken_limits(self, *, has_begun: bool) -> Iterator[str]:
        activity, when, first = self._activity, self._network.when, self._first_to_start
        start = self._work[first].start
        if activity.earliest is not None and start < activity.earliest:
            limit = self._its(f"earliest start {when(activity.earliest)}")
            yield f"{self._does(first, ends=False)}, before {limit}"
        fixed = activity.fixed
        if fixed is not None and (start < fixed or (start > fixed and not has_begun)):
            limit = self._its(f"fixed start {when(fixed)}")
            yield f"{self._does(first, ends=False)}, not at {limit}"
        for index, assignment in self._work.items():
            if activity.deadline is not None and assignment.end > activity.deadline:
                limit = self._its(f"deadline {when(activity.deadline, end=True)}")
                yield f"{self._does(index, ends=True)}, after {limit}"

    def _time(self, index: int, ends: bool) -> int:
        return self._work[index].end if ends else self._work[index].start

    def _does(self, index: int, ends: bool) -> str:
        time = self._network.when(self._time(index, ends), end=ends)
        name = self._network.activities[index].name
        return f"activity {name} {'ends' if ends else 'starts'} at {time}"

    def _its(self, rule: str) -> str:
        activity = self._activity
        return (
            f"the {rule} of its summary {activity.name}" if activity.is_summary else f"its {rule}"
        )

    def _event(self, link: Link, moment: int, lag: int) -> str:
        predecessor = self._its(f"predecessor {self._network.activities[link.predecessor].name}")
        time = self._network.when(moment, end=link.from_end)
        event = f"{predecessor} {'ends' if link.from_end else 'starts'} at {time}"
        return f"{event}, with a lag of {self._network.time(lag)}" if lag else event


def late_ends(
    network: Network, assignments: Mapping[int, Assignment], limit: int, called: str
) -> list[str]:
    return [
        f"activity {network.activities[index].name} ends at {network.when(each.end, end=True)}, "
        f"after {called} {network.when(limit, end=True)}"
        for index, each in assignments.items()
        if each.end > limit
    ]


def intervals(
    assignments: Iterable[Assignment], resource: int, cuts: Iterable[int] = ()
) -> Iterator[Interval]:
    """The demand from time 0 on. A new interval also begins at each of the `cuts`."""
    changes: dict[int, Decimal] = defaultdict(Decimal, dict.fromkeys(cuts, Decimal(0)))
    for assignment in assignments:
        if assignment.mode.demands[resource]:
            changes[max(assignment.start, 0)] += assignment.mode.demands[resource]
            changes[max(assignment.end, 0)] -= assignment.mode.demands[resource]
    demand = Decimal(0)
    for start, end in pairwise(sorted(changes)):
        demand += changes[start]
        yield Interval(start, end, demand)
