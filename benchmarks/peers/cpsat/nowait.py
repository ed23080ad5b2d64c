"""A PyJobShop model with a task for each operation, which ends when the next one starts."""

from decimal import Decimal
from itertools import pairwise

from ortools.sat.python.cp_model import CpSolver
from pyjobshop import Model
from pyjobshop.solvers.ortools import CPModel

from benchmarks.peers.cpsat.formulation import Decisions, Formulation
from benchmarks.peers.start import rows_by
from problems.nowait.problem import NoWait
from problems.tables.table import Table


def formulate(problem: NoWait) -> Formulation:
    instance, shop = problem.instance, Model()
    scale, machines = instance.scale, {name: shop.add_machine() for name in instance.machines}
    horizon = int(sum(job.length for job in instance.jobs) * scale)
    for job in instance.jobs:
        tasks = [shop.add_task(latest_end=horizon) for _ in job.route]
        for task, (machine, duration) in zip(tasks, job.route, strict=True):
            shop.add_mode(task, [machines[machine]] if duration else [], int(duration * scale))
        for earlier, later in pairwise(tasks):
            shop.add_end_at_start(earlier, later)
    built = CPModel(shop.data())
    keys = [(job.name, at + 1) for job in instance.jobs for at in range(len(job.route))]

    def schedule(solver: CpSolver) -> Table:
        starts = (Decimal(solver.value(task.start)) / scale for task in built.variables.task_vars)
        rows = [(*key, start) for key, start in zip(keys, starts, strict=True)]
        return Table(("job", "operation", "start"), rows)

    def decisions(plan: Table) -> Decisions:
        rows = rows_by(plan, "job", "operation")
        for key, task in zip(keys, built.variables.task_vars, strict=True):
            yield task.start, rows[key]["start"] * scale

    return Formulation(built.model, Decimal(1) / scale, schedule, decisions)
