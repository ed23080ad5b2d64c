"""Holds operations at the starts of a plan, where that makes the schedule no worse."""

from collections.abc import Iterator, Mapping
from itertools import pairwise

from problems.core.amounts import exactly
from problems.core.holding import NEVER, Lag, Window, held_times, with_starts
from problems.core.replanning import Plan
from problems.jobshop.check import Work, changeover, sequences_of, works_of
from problems.jobshop.data.instance import Instance, Key, joined
from problems.tables.table import Table


@exactly
def held(instance: Instance, objective: str, schedule: Table, old: Table) -> Table:
    works, plan = works_of(instance, schedule)[0], Plan(old, "job")
    makespan = max(work.done for work in works.values())
    downtime = {machine: joined(stops) for machine, stops in instance.downtime.items()}
    windows = {}
    for job in instance.jobs:
        limit = makespan if objective == "makespan" else NEVER
        if objective == "tardiness" and job.due is not None and job.weight:
            limit = max(job.due, works[job.name, len(job.route)].done)
        for position, operation in enumerate(job.route, start=1):
            work = works[job.name, position]
            machine, duration, *_ = work.alternative
            latest = limit - (work.done - work.start) if operation.fixed is None else work.start
            stops = downtime.get(machine, ()) if duration else ()
            barred = [(first - duration, last) for first, last in stops]
            windows[work.key] = Window(work.start, plan.number("start", *work.key), latest, barred)
    starts = held_times(windows, _lags(instance, works))
    return with_starts(schedule, [starts[key] for key in instance.operations])


def _lags(instance: Instance, works: Mapping[Key, Work]) -> Iterator[Lag[Key]]:
    for job in instance.jobs:
        route = [works[job.name, position + 1] for position in range(len(job.route))]
        for before, after in pairwise([*route, works[job.parent, 1]] if job.parent else route):
            yield Lag(before.key, after.key, before.done - before.start)
    for sequence in sequences_of(instance, works.values()).values():
        for before, after in pairwise(sequence):
            time = before.alternative.duration + changeover(instance, before, after)
            yield Lag(before.key, after.key, time)
