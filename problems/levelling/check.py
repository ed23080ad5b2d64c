"""Checks a levelled schedule against its links and limits, and measures its demand."""

from collections.abc import Mapping
from decimal import Decimal

from problems.core.amounts import exactly
from problems.core.checking import CheckResult
from problems.levelling.data.instance import Instance
from problems.network.activities import Assignment
from problems.network.check import intervals, late_ends, mistimed, rows_of, start_in
from problems.tables.table import Table


@exactly
def check(instance: Instance, schedule: Table, objective: str) -> CheckResult:
    network = instance.network
    rows, violations = rows_of(network, schedule.records(("activity", "start"), quiet=True))
    assignments = {
        index: Assignment(start_in(network, record), network.activities[index].modes[0])
        for index, record in rows.items()
    }
    violations += mistimed(network, assignments)
    violations += late_ends(network, assignments, instance.deadline, "the deadline")
    if len(assignments) < len(instance.floats):
        return CheckResult(tuple(violations), None)
    values = _values(instance, assignments)
    figures = {"schedule": values, "earliest_start": _values(instance, instance.at_earliest)}
    return CheckResult(tuple(violations), values[objective], figures)


def _values(instance: Instance, assignments: Mapping[int, Assignment]) -> dict[str, Decimal]:
    squares, peaks, time = Decimal(0), Decimal(0), instance.network.time
    for resource in instance.levelled:
        profile = list(intervals(assignments.values(), resource))
        squares += sum(time(end - start) * demand * demand for start, end, demand in profile)
        peaks += max((interval.demand for interval in profile), default=0)
    return {"squares": squares, "peak": peaks}
