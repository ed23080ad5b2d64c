"""A model with an interval for each operation, and each part's earliness and tardiness."""

from collections import defaultdict
from decimal import Decimal
from math import lcm

from ortools.sat.python.cp_model import CpModel, CpSolver

from benchmarks.peers.cpsat.formulation import Decisions, Formulation
from benchmarks.peers.start import rows_by
from problems.assembly.problem import Assembly
from problems.tables.table import Table


def formulate(problem: Assembly) -> Formulation:
    instance, rates, model = problem.instance, problem.rates, CpModel()
    scale, price = instance.scale, lcm(rates.earliness.denominator, rates.tardiness.denominator)
    horizon = int((max(instance.dates) + sum(step.span for step in instance.operations)) * scale)
    starts, frees, held = defaultdict(list), defaultdict(list), defaultdict(list)
    for part in instance.parts:
        for step in part.route:
            start = model.new_int_var(int(instance.ready[step.machine] * scale), horizon, "")
            starts[part.name].append(start)
            frees[part.name].append(start + int(step.span * scale))
            if step.hold:
                interval = model.new_fixed_size_interval_var(start, int(step.hold * scale), "")
                held[step.machine].append(interval)
    for intervals in held.values():
        model.add_no_overlap(intervals)

    penalties = []
    for part in instance.parts:
        followers = starts[part.name][1:] + (starts[part.parent][:1] if part.parent else [])
        for free, follower in zip(frees[part.name], followers, strict=False):
            model.add(follower >= free)
        due = starts[part.parent][0] if part.due is None else int(part.due * scale)
        early, late = model.new_int_var(0, horizon, ""), model.new_int_var(0, 2 * horizon, "")
        model.add(frees[part.name][-1] + early - late == due)
        penalties.append(int(rates.earliness * price) * early)
        if part.parent is None:
            penalties.append(int(rates.tardiness * price) * late)
    model.minimize(sum(penalties))

    def schedule(solver: CpSolver) -> Table:
        rows = [
            (name, position, Decimal(solver.value(start)) / scale)
            for name, route in starts.items()
            for position, start in enumerate(route, start=1)
        ]
        return Table(("part", "operation", "start"), rows)

    def decisions(plan: Table) -> Decisions:
        for (name, position), row in rows_by(plan, "part", "operation").items():
            yield starts[name][position - 1], row["start"] * scale

    return Formulation(model, Decimal(1) / (scale * price), schedule, decisions)
