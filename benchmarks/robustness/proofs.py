"""Proves optima with the peers' CP-SAT models, on one thread for an amount of CPU time."""

import threading
import time
from importlib import import_module
from importlib.util import find_spec

from problems.core.protocol import Problem

HAS_SOLVER = find_spec("ortools") is not None
_POLL = 0.05  # seconds


def proven_optimum(problem: Problem, seconds: float) -> float | None:
    """The checker's value of an optimal schedule, or None if CP-SAT proves none in time."""
    from ortools.sat.python import cp_model

    formulation = import_module(f"benchmarks.peers.cpsat.{problem.name}").formulate(problem)
    solver, is_over = cp_model.CpSolver(), threading.Event()
    solver.parameters.num_workers = 1
    deadline = time.process_time() + seconds

    def stop_when_due() -> None:
        while not is_over.wait(_POLL):
            if time.process_time() >= deadline:
                solver.stop_search()

    threading.Thread(target=stop_when_due, daemon=True).start()
    try:
        status = solver.solve(formulation.model)
    finally:
        is_over.set()
    if status in (cp_model.MODEL_INVALID, cp_model.INFEASIBLE):
        raise RuntimeError(f"CP-SAT finds the model {solver.status_name(status)}")
    if status != cp_model.OPTIMAL:
        return None
    verdict = problem.check(formulation.schedule(solver))
    if not verdict.feasible or verdict.value is None:
        raise RuntimeError(f"CP-SAT's schedule fails the check: {verdict.violations[0]}")
    return float(verdict.value)
