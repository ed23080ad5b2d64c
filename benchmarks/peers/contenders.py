"""Runs each solver on two cores in fresh processes, and checks the schedule that it returns."""

import math
import multiprocessing
import tempfile
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import partial
from pathlib import Path

from benchmarks.peers import libraries
from benchmarks.peers.contest import CORES, Contest, Trace
from benchmarks.tracing import traced
from problems.tables.loading import load_table

Contender = Callable[[Contest], Trace]


def with_islands(contest: Contest) -> Trace:
    trace, problem = Trace(), contest.problem
    with tempfile.TemporaryDirectory() as folder:
        search = {"seed": contest.seed, "time": contest.seconds, "out": folder}
        run = traced(problem.name, contest.instance, **search)
        if run.result.feasible:
            trace.schedule = load_table(Path(folder, "schedule.csv"))
    for seconds, value in run.steps:
        trace.note(problem.objective.signed(value), seconds)
    return trace


def with_cpsat(contest: Contest, workers: int) -> Trace:
    from benchmarks.peers.cpsat.solver import contend

    return contend(contest, workers)


def with_highs(contest: Contest) -> Trace:
    from benchmarks.peers.highs import contend

    return contend(contest)


ROUNDS: dict[str, list[list[Contender]]] = {
    "Islands": [[with_islands]],
    "CP-SAT": [[partial(with_cpsat, workers=2)], [partial(with_cpsat, workers=8)]],
    "pygmo": [[libraries.with_pygmo] * CORES],
    "pymoo": [[libraries.with_pymoo] * CORES],
    "DEAP": [[libraries.with_deap] * CORES],
    "HiGHS": [[with_highs]],
}
"""For each solver, its rounds. Rounds run one after another, and the runs within a round run side
by side with different seeds. At each moment, a solver is credited with the best of all its runs."""


def contenders_for(problem: str) -> list[str]:
    return [name for name in ROUNDS if name != "HiGHS" or problem == "maintenance"]


def contend(name: str, contest: Contest) -> Trace:
    steps = []
    for side_by_side in ROUNDS[name]:
        with ProcessPoolExecutor(
            len(side_by_side), multiprocessing.get_context("spawn")
        ) as processes:
            runs = [
                processes.submit(run, replace(contest, seed=contest.seed + 1000 * number))
                for number, run in enumerate(side_by_side)
            ]
            steps += [step for run in runs for step in _checked(name, contest, run.result())]
    merged = Trace()
    for seconds, cost in sorted(steps):
        if seconds <= contest.seconds:  # a run of Islands ends only after a whole epoch
            merged.note(cost, seconds)
    return merged


def _checked(name: str, contest: Contest, trace: Trace) -> list[tuple[float, float]]:
    """The trace's steps, ending in the checker's value, since a model may overstate its cost."""
    if trace.schedule is None:
        return []
    verdict, (seconds, claimed) = contest.problem.check(trace.schedule), trace.steps[-1]
    if not verdict.feasible or verdict.value is None:
        raise RuntimeError(f"{name}'s schedule for {contest.instance}: {verdict.violations[0]}")
    cost = contest.problem.objective.signed(float(verdict.value))
    if cost > claimed and not math.isclose(cost, claimed, abs_tol=1e-6):
        raise RuntimeError(f"{name} claims {claimed} for {contest.instance}, but has {cost}")
    return [*trace.steps[:-1], (seconds, cost)]
