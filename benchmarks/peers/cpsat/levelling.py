"""A time-indexed model: a Boolean for each activity and start, and a square for each demand."""

from collections import defaultdict
from decimal import Decimal

from ortools.sat.python.cp_model import CpModel, CpSolver, LinearExpr

from benchmarks.peers.cpsat.formulation import Decisions, Formulation
from benchmarks.peers.start import rows_by
from problems.levelling.problem import Levelling
from problems.tables.table import Table


def formulate(problem: Levelling) -> Formulation:
    instance, model = problem.instance, CpModel()
    activities, starts, running = instance.network.activities, [], defaultdict(list)
    for at, (first, last) in enumerate(zip(instance.earliest, instance.latest, strict=True)):
        starts.append(model.new_int_var(first, last, ""))
        choices = [model.new_bool_var("") for _ in range(first, last + 1)]
        model.add_map_domain(starts[at], choices, first)
        for start, is_chosen in enumerate(choices, start=first):
            for period in range(start, start + instance.durations[at]):
                running[period].append((at, is_chosen))
    for at, activity in enumerate(activities):
        for before in activity.predecessors:
            model.add(starts[at] >= starts[before] + instance.durations[before])

    squares = []
    for demands in map(instance.whole_demands, instance.levelled):
        for candidates in running.values():
            most = sum(demands[at] for at in {at for at, _ in candidates})
            demand, square = model.new_int_var(0, most, ""), model.new_int_var(0, most * most, "")
            chosen, amounts = (
                [each for _, each in candidates],
                [demands[at] for at, _ in candidates],
            )
            model.add(demand == LinearExpr.weighted_sum(chosen, amounts))
            model.add_multiplication_equality(square, demand, demand)
            squares.append(square)
    model.minimize(LinearExpr.sum(squares))

    def schedule(solver: CpSolver) -> Table:
        rows = [
            (each.name, solver.value(start)) for each, start in zip(activities, starts, strict=True)
        ]
        return Table(("activity", "start"), rows)

    def decisions(plan: Table) -> Decisions:
        rows = rows_by(plan, "activity")
        for activity, start in zip(activities, starts, strict=True):
            yield start, rows[activity.name]["start"]

    return Formulation(model, Decimal(1) / instance.scale**2, schedule, decisions)
