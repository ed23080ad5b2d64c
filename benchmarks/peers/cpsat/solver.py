"""Solves a problem's CP-SAT model from the first schedule, and records each improvement."""

from importlib import import_module

from ortools.sat.python import cp_model

from benchmarks.peers.contest import Contest, Trace
from benchmarks.peers.cpsat.hints import add_hint


def contend(contest: Contest, workers: int) -> Trace:
    formulate = import_module(f"benchmarks.peers.cpsat.{contest.problem.name}").formulate
    formulation = formulate(contest.problem)
    add_hint(formulation, contest.start)
    solver, trace = cp_model.CpSolver(), Trace()
    trace.start_from(contest)

    class Noting(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self) -> None:
            trace.note(float(round(self.objective_value) * formulation.unit))

    solver.parameters.max_time_in_seconds = contest.seconds
    solver.parameters.num_workers, solver.parameters.random_seed = workers, contest.seed
    status = solver.solve(formulation.model, Noting())
    if status in (cp_model.MODEL_INVALID, cp_model.INFEASIBLE):
        raise RuntimeError(f"CP-SAT finds the model {solver.status_name(status)}")
    if len(trace.steps) > 1:
        trace.schedule = formulation.schedule(solver)
    return trace
