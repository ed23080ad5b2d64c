"""Converts a chromosome to a schedule in the user's terms, and a user's plan to a chromosome."""

from collections.abc import Mapping

import numpy as np

from problems.core.landscape import Genes
from problems.core.replanning import Plan, chromosome
from problems.levelling.data.instance import Instance
from problems.levelling.search.arrays import Project
from problems.levelling.search.coarsening import steps_of
from problems.levelling.search.decoding import exact_starts, repair
from problems.network.activities import Assignment
from problems.network.schedule import assignments_of, rows_with_summaries
from problems.search.precedence import FORWARD
from problems.tables.table import Table


def schedule_of(instance: Instance, project: Project, genes: Genes) -> Table:
    genes = exact_starts(project, genes) if project.exact.grain > 1 else genes
    by_node = [*map(Assignment, genes.tolist(), instance.modes)]
    return table_of(instance, assignments_of(instance.paths.graph, by_node))


def table_of(instance: Instance, assignments: Mapping[int, Assignment]) -> Table:
    network = instance.network
    slack = {
        index: network.time(max(latest - assignments[index].start, 0))
        for index, (_, latest) in instance.floats.items()
    }
    rows = [(*row, slack.get(index)) for index, *row in rows_with_summaries(network, assignments)]
    return Table(("activity", "start", "end", "float"), rows)


def encode(instance: Instance, project: Project, schedule: Table) -> Genes:
    """A plan's starts, each moved into its float and delayed as far as the links demand."""
    plan, network = Plan(schedule, "activity"), instance.network
    planned = [0] * len(instance.modes)
    for index, node in instance.paths.graph.work.items():
        planned[node] = int(
            network.periods(plan.number("start", network.activities[index].name) or 0)
        )
    steps = steps_of(np.clip(planned, 0, instance.deadline).astype(np.int64), project.exact.grain)
    starts = chromosome(np.clip(steps, project.earliest, project.latest).tolist())
    repair(project, starts, FORWARD)
    return starts
