"""Checks a project's schedule against links, limits, modes, capacities and the due date."""

from bisect import bisect_right
from collections.abc import Iterator, Mapping
from decimal import Decimal

from problems.core.amounts import exactly, tidy
from problems.core.checking import CheckResult, whole_in
from problems.core.errors import counted
from problems.network.activities import Assignment
from problems.network.check import intervals, late_ends, mistimed, rows_of, start_in
from problems.project.data.instance import Instance, reported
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
            assignments[index] = Assignment(start_in(network, record), modes[number - 1])
        else:
            violations.append(
                f"activity {name} has no mode {number}: it has {counted(len(modes), 'mode')}"
            )
    violations += mistimed(network, assignments)
    violations += _overloads(instance, assignments)
    violations += _overdrafts(instance, assignments)
    if terms.due is not None:
        violations += late_ends(network, assignments, terms.due, "the due date")
    is_whole = len(assignments) == sum(not each.is_summary for each in network.activities)
    return CheckResult(tuple(violations), _value(instance, assignments) if is_whole else None)


def _overloads(instance: Instance, assignments: Mapping[int, Assignment]) -> Iterator[str]:
    """Work that has begun may overload a resource, but no other work may then add to that."""
    network = instance.network
    begun = [each for index, each in assignments.items() if index in network.begun]
    for resource in instance.resources(renewable=True):
        name = network.resources[resource].name
        times, capacities = zip(*network.resources[resource].capacities(), strict=True)
        cuts = {*times, *(max(time, 0) for each in begun for time in (each.start, each.end))}
        excused = {start: demand for start, _, demand in intervals(begun, resource, cuts)}
        held = Decimal(0)
        for start, end, demand in intervals(assignments.values(), resource, cuts):
            capacity = capacities[bisect_right(times, start) - 1]
            held = excused.get(start, Decimal(0) if start in cuts else held)
            if demand > max(capacity, held):
                yield (
                    f"resource {name}: from {network.when(start)} to {network.when(end, end=True)} "
                    f"the demand is {tidy(demand)}, over its capacity of {tidy(capacity)}"
                )


def _overdrafts(instance: Instance, assignments: Mapping[int, Assignment]) -> Iterator[str]:
    for resource in instance.resources(renewable=False):
        name, capacity = instance.network.resources[resource].name, instance.capacities[resource]
        uses = {index: each.mode.demands[resource] for index, each in assignments.items()}
        total = sum(uses.values(), Decimal(0))
        if total > max(capacity, sum(uses.get(index, 0) for index in instance.network.begun)):
            yield (
                f"resource {name}: the modes use {tidy(total)} in all, "
                f"over its capacity of {tidy(capacity)}"
            )


def _value(instance: Instance, assignments: Mapping[int, Assignment]) -> Decimal | None:
    makespan, terms = max(0, *(each.end for each in assignments.values())), instance.terms
    if terms.payment is None:
        return Decimal(instance.network.time(makespan))
    if any(each.start < 0 for at, each in assignments.items() if at not in instance.network.begun):
        return None
    spent = sum(
        instance.spend(mode) * instance.discount(max(start, 0))
        for start, mode in assignments.values()
    )
    return reported(terms.payment * instance.discount(makespan) - spent)
