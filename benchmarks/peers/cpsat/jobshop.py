"""A PyJobShop model of a shop with alternatives, releases, due dates, changeovers and downtime.

It is for the public shops and the generated factories, which have whole times and nothing else.
"""

from collections.abc import Iterable
from decimal import Decimal
from itertools import pairwise, permutations

from ortools.sat.python.cp_model import CpSolver
from pyjobshop import Model
from pyjobshop.solvers.ortools import CPModel

from benchmarks.peers.cpsat.formulation import Decisions, Formulation
from benchmarks.peers.start import rows_by
from problems.jobshop.data.instance import Interval, joined
from problems.jobshop.problem import JobShop
from problems.tables.table import Table


def formulate(problem: JobShop) -> Formulation:
    instance, shop = problem.instance, Model()
    machines = {
        name: shop.add_machine(breaks=_merged(instance.downtime.get(name, ())))
        for name in instance.machines
    }
    modes, counts_tardiness = [], problem.objective.name == "tardiness"
    for job in instance.jobs:
        due = None if job.due is None else int(job.due)
        order = shop.add_job(weight=int(job.weight), release_date=int(job.release), due_date=due)
        tasks = [shop.add_task(order) for _ in job.route]
        for position, (task, operation) in enumerate(zip(tasks, job.route, strict=True), start=1):
            for each in operation.alternatives:
                shop.add_mode(task, [machines[each.machine]], int(each.duration))
                modes.append(((job.name, position), task, each))
        for earlier, later in pairwise(tasks):
            shop.add_end_before_start(earlier, later)
    for name, machine in machines.items():
        own = [(task, each.family) for _, task, each in modes if each.machine == name]
        for (before, one), (after, other) in permutations(own, 2):
            if time := instance.changeover(name, one, other):
                shop.add_setup_time(machine, before, after, int(time))
    shop.set_objective(
        weight_makespan=int(not counts_tardiness), weight_total_tardiness=int(counts_tardiness)
    )
    built = CPModel(shop.data())

    def schedule(solver: CpSolver) -> Table:
        variables = built.variables
        starts = dict(zip(instance.operations, variables.task_vars, strict=True))
        rows = [
            (*key, each.machine, solver.value(starts[key].start))
            for (key, _, each), is_chosen in zip(modes, variables.mode_vars, strict=True)
            if solver.value(is_chosen)
        ]
        return Table(("job", "operation", "machine", "start"), rows)

    def decisions(plan: Table) -> Decisions:
        rows, variables = rows_by(plan, "job", "operation"), built.variables
        for key, task in zip(instance.operations, variables.task_vars, strict=True):
            yield task.start, rows[key]["start"]
        for (key, _, each), is_chosen in zip(modes, variables.mode_vars, strict=True):
            yield is_chosen, each.machine == rows[key]["machine"]

    return Formulation(built.model, Decimal(1), schedule, decisions)


def _merged(intervals: Iterable[Interval]) -> list[tuple[int, int]]:
    """PyJobShop refuses breaks that overlap."""
    return [(int(start), int(end)) for start, end in joined(intervals)]
