"""Charts the activities, the resources against their capacities, and the cash flow."""

from collections.abc import Iterator
from decimal import Decimal

from problems.core.amounts import tidy
from problems.core.errors import counted
from problems.core.pictures import (
    PERIODS,
    Bars,
    Curve,
    Gantt,
    Panel,
    Picture,
    Profiles,
    Series,
    Tasks,
    Tone,
    by_start,
    moved,
    steps,
)
from problems.network.pictures import Assignments, assignments_in, demand, tasks_of
from problems.project.data.instance import Instance
from problems.tables.table import Table


def pictures(instance: Instance, schedule: Table, before: Table | None) -> Iterator[Picture]:
    network, payment = instance.network, instance.terms.payment
    assignments, old = assignments_in(network, schedule), assignments_in(network, before)
    tasks, end = tasks_of(network, assignments), max(each.end for each in assignments.values())
    kinds = [Tasks("activity", Tone.MAIN, tasks), moved(tasks_of(network, old), tasks)]
    caption = f"The last one ends after {counted(end, 'period')}."
    yield Gantt(
        "Activities", caption, "activity", by_start(tasks), kinds, instance.terms.due, PERIODS
    )
    if instance.resources(renewable=True):
        yield _renewables(instance, assignments, old, end)
    if instance.resources(renewable=False):
        yield _budgets(instance, assignments)
    if payment is not None:
        yield _cash_flow(instance, assignments, payment, end)


def _renewables(
    instance: Instance, assignments: Assignments, old: Assignments, end: int
) -> Profiles:
    panels = []
    for resource in instance.resources(renewable=True):
        curves = [
            demand("demand", Tone.MAIN, assignments, resource, end),
            Curve("capacity", Tone.LIMIT, (0, end), [instance.capacities[resource]]),
        ]
        if len(old) == len(assignments):  # the curve of a part would mislead
            curves.append(demand("in the old plan", Tone.BEFORE, old, resource, end))
        panels.append(Panel(instance.network.resources[resource].name, curves))
    return Profiles("Resources against capacity", "The demand in each period.", panels, PERIODS)


def _budgets(instance: Instance, assignments: Assignments) -> Bars:
    names, shares = [], []
    for resource in instance.resources(renewable=False):
        capacity = instance.capacities[resource]
        used = sum((each.mode.demands[resource] for each in assignments.values()), Decimal(0))
        name = instance.network.resources[resource].name
        names.append(f"{name}: {tidy(used)} of {tidy(capacity)}")
        shares.append(round(100 * used / (capacity or 1), 2))
    series = [
        Series("used", Tone.MAIN, shares),
        Series("left", Tone.QUIET, [100 - share for share in shares]),
    ]
    caption = "What the chosen modes use of the resources that are not renewed."
    return Bars("Budgets", caption, names, series, "% of the capacity")


def _cash_flow(
    instance: Instance, assignments: Assignments, payment: Decimal, end: int
) -> Profiles:
    spends = (
        (start, end, round(instance.spend(mode) * instance.discount(start), 6))
        for start, mode in assignments.values()
    )
    worth = round(payment * instance.discount(end), 6)
    curves = [
        Curve("spent so far", Tone.MAIN, *steps(spends, end)),
        Curve("payment at the end", Tone.LIMIT, (0, end), [worth]),
    ]
    caption = "Both are discounted to time 0. The gap at the end is the net present value."
    return Profiles("Cash flow", caption, [Panel("present value", curves)], PERIODS)
