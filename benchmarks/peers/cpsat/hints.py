"""Gives a model a schedule as a complete hint, which CP-SAT takes as its first solution."""

from ortools.sat.python import cp_model

from benchmarks.peers.cpsat.formulation import Formulation
from problems.tables.table import Table


def add_hint(formulation: Formulation, schedule: Table) -> None:
    """Hint every variable of the model.

    A partial hint only steers the search, which may still find nothing. So the variables that the
    schedule does not decide, among them PyJobShop's own, get their values from solving the model
    with those that it decides held fixed.
    """
    model, solver = formulation.model, cp_model.CpSolver()
    for variable, value in formulation.decisions(schedule):
        model.add_hint(variable, int(value))
    solver.parameters.fix_variables_to_their_hinted_value = True
    solver.parameters.num_workers = 1
    status = solver.solve(model)
    if status != cp_model.OPTIMAL:
        raise RuntimeError(f"with the first schedule, the model is {solver.status_name(status)}")
    values = solver.response_proto.solution
    model.clear_hints()
    model.proto.solution_hint.vars.extend(range(len(values)))
    model.proto.solution_hint.values.extend(values)
