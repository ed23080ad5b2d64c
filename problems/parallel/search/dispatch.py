"""Builds a first schedule with a dispatching rule.

The rule is a variant of the apparent tardiness cost (Vepsäläinen and Morton, "Priority Rules for
Job Shops with Weighted Tardiness Costs"). The machine that is free first takes the job with the
lowest index: the time that the job would take per unit of its weight, raised by its slack. A short
look-ahead gives the order of the due dates. A long one gives the shortest job first, which suits an
overloaded plant. Several look-aheads are tried, and V-shapes too for a common due date.
"""

import numpy as np

from problems.compiled.array_ops import argmin
from problems.compiled.dtypes import HUGE, IntArray
from problems.compiled.jit import inline, kernel
from problems.compiled.rng import derive_rng
from problems.core.landscape import Genes
from problems.parallel.search.arrays import INELIGIBLE, NO_JOB, Plant, setup_of
from problems.parallel.search.decoding import EXACT, empty_timetable, time_jobs
from problems.parallel.search.v_shapes import have_common_due_date, v_shaped

_LOOKAHEADS = 0.5, 3.0, 20.0  # in mean durations of a job
_MOST_CANDIDATES = 2000
"""A machine chooses among at most this many jobs, those that are due first."""


def first_schedule(plant: Plant) -> Genes:
    by_due = np.argsort(np.maximum(plant.due, plant.ready), kind="stable")
    length = 1.0 + plant.duration[plant.duration != INELIGIBLE].mean()
    tried = [_dispatch(plant, by_due.copy(), lookahead * length) for lookahead in _LOOKAHEADS]
    tried += [v_shaped(plant, derive_rng())] if have_common_due_date(plant) else []
    table = empty_timetable(plant)
    return min(tried, key=lambda genes: time_jobs(plant, EXACT, genes, table))


@kernel
def _dispatch(plant: Plant, waiting: IntArray, lookahead: float) -> Genes:
    jobs, genes = len(waiting), np.empty(2 * len(waiting), np.int32)
    free, last = np.full(len(plant.kind), 0, np.int64), np.full(len(plant.kind), NO_JOB, np.int64)
    placed = 0
    while placed < jobs:
        machine = argmin(free)
        kind = plant.kind[machine]
        at, end = _choose(plant, kind, last[machine], free[machine], waiting[placed:], lookahead)
        free[machine] = end
        if end < HUGE:
            job = last[machine] = waiting[placed + at]
            for earlier in range(placed + at, placed, -1):
                waiting[earlier] = waiting[earlier - 1]
            genes[placed], genes[jobs + job] = job, machine
            placed += 1
    return genes


@inline
def _choose(
    plant: Plant, kind: int, before: int, free: int, waiting: IntArray, lookahead: float
) -> tuple[int, int]:
    """Choose a job.

    Returns its index in `waiting` and its end, which is HUGE if none is eligible.
    """
    chosen, lowest, seen = (0, HUGE), np.inf, 0
    for at, job in enumerate(waiting):
        if plant.duration[kind, job] == INELIGIBLE:
            continue
        start = max(free + setup_of(plant, kind, before, job), plant.ready[job])
        end = start + plant.duration[kind, job]
        slack = 1.0 + max(plant.due[job] - end, 0) / lookahead
        index = (end - free + 1) * slack * slack * slack / (plant.tardiness[job] + 0.01)
        if index < lowest:
            waits = plant.earliness[job] > plant.tardiness[job]
            chosen, lowest = (at, max(end, plant.due[job]) if waits else end), index
        seen += 1
        if seen == _MOST_CANDIDATES:
            break
    return chosen
