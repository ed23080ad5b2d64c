"""Prints what the exact solvers make of the first schedule. It runs in the peers' environment."""

import json
import sys
from importlib import import_module
from pathlib import Path

from benchmarks.peers.contest import Contest
from benchmarks.peers.start import first_schedule
from islands.run.request import read_request


def cpsat_first_values(problem, start):
    """The value of CP-SAT's own first solution without and with the hint, after equal work."""
    from ortools.sat.python import cp_model

    from benchmarks.peers.cpsat.hints import add_hint

    formulation = import_module(f"benchmarks.peers.cpsat.{problem.name}").formulate(problem)

    def first_value():
        solver = cp_model.CpSolver()
        solver.parameters.num_workers, solver.parameters.max_deterministic_time = 1, 1.0
        solver.parameters.stop_after_first_solution = True
        if solver.solve(formulation.model) == cp_model.UNKNOWN:
            return None
        return float(problem.check(formulation.schedule(solver)).value)

    plain = first_value()
    add_hint(formulation, start)
    proto = formulation.model.proto
    unhinted = len(proto.variables) - len(set(proto.solution_hint.vars))
    return {"plain": plain, "hinted": first_value(), "unhinted_variables": unhinted}


def exact_value(solver, problem, instance, start):
    contest = Contest(problem, instance, 60, 1, start)
    if solver == "highs":
        trace = import_module("benchmarks.peers.highs").contend(contest)
    else:
        trace = import_module("benchmarks.peers.cpsat.solver").contend(contest, 1)
    verdict, claimed = problem.check(trace.schedule), problem.objective.signed(trace.steps[-1][1])
    return {"feasible": verdict.feasible, "value": float(verdict.value), "claimed": claimed}


if __name__ == "__main__":
    task, name, path = sys.argv[1:]
    problem = read_request(name, Path(path), "auto", {}).problem
    start = first_schedule(problem, 1)
    if task == "hint":
        found = cpsat_first_values(problem, start)
    else:
        found = exact_value(task, problem, Path(path), start)
    print(json.dumps(found | {"start": float(problem.check(start).value)}))
