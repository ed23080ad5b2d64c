"""Converts a chromosome to a schedule in the user's terms, and a user's plan to a chromosome."""

from collections.abc import Sequence
from decimal import Decimal

from problems.core.landscape import Genes, Space
from problems.core.replanning import Plan, chromosome, order_by
from problems.network.activities import Assignment
from problems.network.schedule import assignments_of, rows_with_summaries
from problems.project.data.instance import Instance
from problems.project.modes import Usable
from problems.tables.table import Table

Ends = list[int | None]
"""For each node, its end in a plan, if the plan has it."""


def schedule_of(instance: Instance, usable: Usable, genes: Genes, starts: Sequence[int]) -> Table:
    network, graph, count = instance.network, instance.graph, len(usable)
    numbered = [pair for modes in usable for pair in modes.items()]
    numbers, modes = zip(*(numbered[mode] for mode in genes[count : 2 * count]), strict=True)
    number_of = {index: min(network.activities[index].allowed_modes) for index in network.begun}
    number_of |= {index: numbers[node] for index, node in graph.work.items()}
    assignments = assignments_of(graph, [*map(Assignment, starts, modes)])
    rows = [
        (name, number_of.get(index), start, end)
        for index, name, start, end in rows_with_summaries(network, assignments)
    ]
    return Table(("activity", "mode", "start", "end"), rows)


def encode(instance: Instance, usable: Usable, space: Space, schedule: Table) -> tuple[Genes, Ends]:
    """The list with a plan's order in time, its modes where they are still usable, and ends.

    Under `npv` the activity list is placed backward, so it is sorted by ends and not by starts.
    """
    plan, graph, modes = Plan(schedule, "activity"), instance.graph, []
    times: list[Decimal | None] = []
    ends: Ends = []
    for index, (node, own) in enumerate(zip(graph.nodes, usable, strict=True)):
        name = instance.network.activities[node.activity].name
        number = int(plan.number("mode", name) or 0)
        if number not in own:  # the slowest, as it tends to spare the budgets
            number = max(own, key=lambda number: own[number].duration)
        planned = plan.number("start", name) if node.is_work else None
        start = None if planned is None else instance.network.periods(planned)
        end = None if start is None else start + own[number].duration
        times.append(start if instance.terms.payment is None else end)
        ends.append(None if end is None else int(end))
        modes.append(space.values[space.offsets[index] + [*own].index(number)])
    return chromosome(order_by(times, space.precedences), modes), ends
