"""A PyJobShop model with a task for each activity, and the activity's modes."""

from decimal import Decimal

from ortools.sat.python.cp_model import CpSolver
from pyjobshop import Model
from pyjobshop.solvers.ortools import CPModel

from benchmarks.peers.cpsat.formulation import Decisions, Formulation
from benchmarks.peers.start import rows_by
from problems.project.problem import ResourceConstrained
from problems.tables.table import Table


def formulate(problem: ResourceConstrained) -> Formulation:
    instance, plan = problem.instance, Model()
    activities = instance.network.activities
    scales = [instance.scale(at) for at in range(len(instance.capacities))]
    resources = [
        (plan.add_renewable if resource.renewable else plan.add_consumable)(int(capacity * scale))
        for resource, capacity, scale in zip(
            instance.network.resources, instance.capacities, scales, strict=True
        )
    ]
    tasks = [plan.add_task(latest_end=instance.terms.due or instance.horizon) for _ in activities]
    for task, activity in zip(tasks, activities, strict=True):
        for duration, demands in activity.modes:
            used = [at for at, demand in enumerate(demands) if demand]
            amounts = [int(demands[at] * scales[at]) for at in used]
            plan.add_mode(task, [resources[at] for at in used], duration, amounts)
        for predecessor in activity.predecessors:
            plan.add_end_before_start(tasks[predecessor], task)
    data = plan.data()
    built = CPModel(data)

    def schedule(solver: CpSolver) -> Table:
        rows = []
        for at, activity in enumerate(activities):
            chosen = [solver.value(built.variables.mode_vars[mode]) for mode in data.task2modes(at)]
            start = solver.value(built.variables.task_vars[at].start)
            rows.append((activity.name, chosen.index(1) + 1, start))
        return Table(("activity", "mode", "start"), rows)

    def decisions(first: Table) -> Decisions:
        rows = rows_by(first, "activity")
        for at, activity in enumerate(activities):
            yield built.variables.task_vars[at].start, rows[activity.name]["start"]
            for number, mode in enumerate(data.task2modes(at), start=1):
                yield built.variables.mode_vars[mode], number == rows[activity.name]["mode"]

    return Formulation(built.model, Decimal(1), schedule, decisions)
