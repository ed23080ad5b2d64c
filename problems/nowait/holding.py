"""Holds jobs at the starts of a plan, where that leaves the makespan as it is."""

from collections import defaultdict
from decimal import Decimal
from itertools import pairwise

from problems.core.amounts import exactly
from problems.core.checking import Span, start_of
from problems.core.holding import Lag, Window, held_times, with_starts
from problems.core.replanning import Plan
from problems.nowait.data.instance import Instance
from problems.tables.table import Table


@exactly
def held(instance: Instance, schedule: Table, old: Table) -> Table:
    """A job moves as a whole, so each has one event."""
    rows, plan = Plan(schedule, "job"), Plan(old, "job")
    starts = {job.name: start_of(rows.row(job.name)) for job in instance.jobs}
    ends, offsets, visits = {}, [], defaultdict[str, list[Span]](list)
    for job in instance.jobs:
        time = starts[job.name]
        for machine, duration in job.route:
            offsets.append((job.name, time - starts[job.name]))
            visits[machine] += [Span(time, time + duration, job.name)] * bool(duration)
            time += duration
        ends[job.name] = time
    makespan = max(ends.values())
    windows = {
        job: Window(now, plan.number("start", job), now + makespan - ends[job], earliest=Decimal(0))
        for job, now in starts.items()
    }
    lags = (
        Lag(one.work, other.work, starts[other.work] - starts[one.work] - (other.start - one.end))
        for spans in visits.values()
        for one, other in pairwise(sorted(spans))
    )
    times = held_times(windows, lags)
    return with_starts(schedule, [times[job] + offset for job, offset in offsets])
