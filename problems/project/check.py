"""Checks a project's schedule against precedence, modes, capacities and the due date."""

from collections.abc import Iterator, Mapping
from decimal import Decimal

from problems.core.amounts import exactly, tidy
from problems.core.checking import CheckResult, whole_in
from problems.core.errors import counted
from problems.network.check import Assignment, early_starts, intervals, late_ends, rows_of
from problems.project.data.instance import Instance, discount, reported
from problems.tables.table import Table


@exactly
def check(instance: Instance, schedule: Table) -> CheckResult:
    network, terms = instance.network, instance.terms
    has_modes = any(len(activity.modes) > 1 for activity in network.activities)
    required = ("activity", "mode", "start") if has_modes else ("activity", "start")
    rows, violations = rows_of(network, schedule.records(required, ("mode",), quiet=True))
    assignments = {}
    for index, record in rows.items():
        name, modes, *_ = network.activities[index]
        number = whole_in(record, "mode") if record.text("mode") or modes[1:] else 1
        if 1 <= number <= len(modes):
            assignments[index] = Assignment(whole_in(record, "start"), modes[number - 1])
        else:
            violations.append(
                f"activity {name} has no mode {number}: it has {counted(len(modes), 'mode')}"
            )
    violations += early_starts(network, assignments)
    violations += _overloads(instance, assignments)
    violations += _overdrafts(instance, assignments)
    if terms.due is not None:
        violations += late_ends(network, assignments, terms.due, "the due date")
    is_whole = len(assignments) == len(network.activities)
    return CheckResult(tuple(violations), _value(instance, assignments) if is_whole else None)


def _overloads(instance: Instance, assignments: Mapping[int, Assignment]) -> Iterator[str]:
    for resource in instance.resources(renewable=True):
        name, capacity = instance.network.resources[resource].name, instance.capacities[resource]
        for start, end, demand in intervals(assignments, resource):
            if demand > capacity:
                yield (
                    f"resource {name}: from {start} to {end} the demand is {tidy(demand)}, "
                    f"over its capacity of {tidy(capacity)}"
                )


def _overdrafts(instance: Instance, assignments: Mapping[int, Assignment]) -> Iterator[str]:
    for resource in instance.resources(renewable=False):
        name, capacity = instance.network.resources[resource].name, instance.capacities[resource]
        total = sum(
            (assignment.mode.demands[resource] for assignment in assignments.values()), Decimal(0)
        )
        if total > capacity:
            yield (
                f"resource {name}: the modes use {tidy(total)} in all, "
                f"over its capacity of {tidy(capacity)}"
            )


def _value(instance: Instance, assignments: Mapping[int, Assignment]) -> Decimal | None:
    makespan, terms = max(assignment.end for assignment in assignments.values()), instance.terms
    if terms.payment is None:
        return Decimal(makespan)
    if any(assignment.start < 0 for assignment in assignments.values()):
        return None
    spent = sum(
        instance.spend(mode) * discount(terms.rate, start) for start, mode in assignments.values()
    )
    return reported(terms.payment * discount(terms.rate, makespan) - spent)
