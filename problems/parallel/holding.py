"""Holds jobs at the starts of a plan, where that adds nothing to the penalty."""

from collections import defaultdict
from decimal import Decimal
from itertools import pairwise

from problems.core.amounts import exactly
from problems.core.checking import start_of
from problems.core.holding import NEVER, Lag, Window, held_times, with_column, with_starts
from problems.core.replanning import Plan
from problems.core.setups import Visit, in_order
from problems.parallel.check import Setups
from problems.parallel.data.instance import Instance, Weights
from problems.tables.table import Table


@exactly
def held(instance: Instance, common: Weights, schedule: Table, old: Table) -> Table:
    """A job may wait until it would end late, since that never makes it earlier."""
    plan, indices = Plan(old, "job"), {job.name: at for at, job in enumerate(instance.jobs)}
    windows, punctual, visits = {}, {}, defaultdict(list)
    for row in schedule.records(("job", "machine", "start"), quiet=True):
        index, machine, now = indices[row.text("job")], row.text("machine"), start_of(row)
        job, kind = instance.jobs[index], instance.machines[machine]
        punctual[index] = job.due - job.durations[kind]
        latest = max(now, punctual[index]) if job.weights(common).tardiness else NEVER
        windows[index] = Window(now, plan.number("start", job.name), latest)
        if instance.holds_machine(index, kind):
            visits[machine].append(Visit(now, now + job.durations[kind], index, job.name))
    lags = []
    for machine, taken in visits.items():
        earliest = Setups(instance, machine).earliest
        pairs = pairwise(in_order(taken, earliest))
        lags += [
            Lag(one.kind, other.kind, earliest(one, other) - one.start) for one, other in pairs
        ]
    starts = held_times(windows, lags)
    delays = [start - punctual[index] for index, start in starts.items()]
    schedule = with_column(schedule, "earliness", (max(-delay, Decimal(0)) for delay in delays))
    schedule = with_column(schedule, "tardiness", (max(delay, Decimal(0)) for delay in delays))
    return with_starts(schedule, [*starts.values()])
