"""Charts the activities, the resources against their capacities, and the cash flow."""

from collections.abc import Iterator
from decimal import Decimal

from problems.core.amounts import tidy
from problems.core.pictures import (
    PERIODS,
    Bars,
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
from problems.network.pictures import Assignments, assignments_in, capacity, curve, demand, tasks_of
from problems.project.data.instance import Instance
from problems.tables.table import Table


def pictures(instance: Instance, schedule: Table, before: Table | None) -> Iterator[Picture]:
    network, payment = instance.network, instance.terms.payment
    assignments, old = assignments_in(network, schedule), assignments_in(network, before)
    tasks, end = tasks_of(network, assignments), max(each.end for each in assignments.values())
    kinds = [Tasks("activity", Tone.MAIN, tasks), moved(tasks_of(network, old), tasks)]
    caption, due = f"The last one ends after {network.how_long(end)}.", instance.terms.due
    deadline = None if due is None else network.time(due)
    yield Gantt("Activities", caption, "activity", by_start(tasks), kinds, deadline, PERIODS)
    if instance.resources(renewable=True):
        yield _renewables(instance, assignments, old, end)
    if instance.resources(renewable=False):
        yield _budgets(instance, assignments)
    if payment is not None:
        yield _cash_flow(instance, assignments, payment, end)


def _renewables(
    instance: Instance, assignments: Assignments, old: Assignments, end: int
) -> Profiles:
    network, panels = instance.network, []
    for resource in instance.resources(renewable=True):
        curves = [
            curve(network, "demand", Tone.MAIN, demand(assignments, resource, end)),
            curve(network, "capacity", Tone.LIMIT, capacity(network.resources[resource], end)),
        ]
        if len(old) == len(assignments):  # the curve of a part would mislead
            curves.append(
                curve(network, "in the old plan", Tone.BEFORE, demand(old, resource, end))
            )
        panels.append(Panel(network.resources[resource].name, curves))
    return Profiles("Resources against capacity", "The demand in each period.", panels, PERIODS)


def _budgets(instance: Instance, assignments: Assignments) -> Bars:
    names, shares = [], []
    for resource in instance.resources(renewable=False):
        budget = instance.capacities[resource]
        used = sum((each.mode.demands[resource] for each in assignments.values()), Decimal(0))
        name = instance.network.resources[resource].name
        names.append(f"{name}: {tidy(used)} of {tidy(budget)}")
        shares.append(round(100 * used / (budget or 1), 2))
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
        (start, end, round(instance.spend(mode) * instance.discount(max(start, 0)), 6))
        for start, mode in assignments.values()
    )
    worth = round(payment * instance.discount(end), 6)
    curves = [
        curve(instance.network, "spent so far", Tone.MAIN, steps(spends, end)),
        curve(instance.network, "payment at the end", Tone.LIMIT, ((0, end), [worth])),
    ]
    caption = "Both are discounted to time 0. The gap at the end is the net present value."
    return Profiles("Cash flow", caption, [Panel("present value", curves)], PERIODS)
