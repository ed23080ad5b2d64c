"""A Boolean for each unit and start."""

from collections import defaultdict
from decimal import Decimal

from ortools.sat.python.cp_model import CpModel, CpSolver, LinearExpr

from benchmarks.peers.cpsat.formulation import Decisions, Formulation
from benchmarks.peers.outages import starts_in
from problems.maintenance.problem import Maintenance
from problems.tables.table import Table


def formulate(problem: Maintenance) -> Formulation:
    instance, model = problem.instance, CpModel()
    power, staff, installed = instance.power_scale, instance.crew_scale, instance.installed
    choices, out = {}, defaultdict(list)
    for unit in instance.units:
        choices[unit.name] = {start: model.new_bool_var("") for start in instance.starts(unit)}
        model.add_exactly_one(choices[unit.name].values())
        for start, is_chosen in choices[unit.name].items():
            for number in range(start, start + unit.duration):
                out[number].append((unit, is_chosen))

    least = model.new_int_var(0, int(installed * power), "")
    for number, period in enumerate(instance.periods, start=1):
        units, chosen = [unit for unit, _ in out[number]], [each for _, each in out[number]]
        lost = LinearExpr.weighted_sum(chosen, [int(unit.capacity * power) for unit in units])
        model.add(lost + least <= int((installed - period.load) * power))
        if period.crew is not None:
            crew = LinearExpr.weighted_sum(chosen, [int(unit.crew * staff) for unit in units])
            model.add(crew <= int(period.crew * staff))
        for group in sorted({unit.group for unit in units if unit.group}):
            model.add_at_most_one(each for unit, each in out[number] if unit.group == group)
    model.minimize(-least)

    def schedule(solver: CpSolver) -> Table:
        starts = ((name, start) for name in choices for start in choices[name])
        return Table(
            ("unit", "start"), [(n, at) for n, at in starts if solver.value(choices[n][at])]
        )

    def decisions(plan: Table) -> Decisions:
        for name, planned in starts_in(instance, plan).items():
            yield from ((is_chosen, at == planned) for at, is_chosen in choices[name].items())

    return Formulation(model, Decimal(1) / power, schedule, decisions)
