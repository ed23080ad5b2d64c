"""Decodes a chromosome with the serial schedule generation scheme, and scores it.

A chromosome is an activity list, followed by a mode for each activity. For the makespan, the list
is scheduled forward. For the net present value it is scheduled backward from the project's end, so
that all spending comes late. That direction is called the primary one.
"""

import numpy as np

from problems.compiled.array_ops import copy_into, reverse
from problems.compiled.dtypes import IntArray, unsigned
from problems.compiled.jit import always_inline, inline, kernel, noinline
from problems.compiled.references import by_reference, keep_alive
from problems.compiled.rng import Rng
from problems.core.landscape import Genes, Scores, write_score
from problems.project.search.arrays import Project, discount_at, npv
from problems.project.search.niches import niche_of
from problems.project.search.serial_sgs import NO_LIMIT, serial_sgs, sort_for_reverse
from problems.project.search.workspace import Workspace, empty_workspace, excess_use, load_modes
from problems.search.precedence import BACKWARD, FORWARD
from problems.search.search_slice import SearchSlice


def work_to_place(project: Project) -> float:
    """Estimate the nanoseconds of one pass of the serial scheme."""
    count, resources = len(project.first_mode) - 1, len(project.capacity)
    if project.fits_bytes:
        each = 25.0 + 2.0 * resources + project.horizon / 500
    else:
        each = 60.0 + 5.0 * resources + 0.15 * count
    return 200.0 + count * each + 0.5 * len(project.links.before)


def work_to_evaluate(project: Project) -> float:
    return (2 if project.delays else 1) * work_to_place(project)


@kernel
def evaluate(
    given: Project, genes: Genes, scores: Scores, search_slice: SearchSlice, rng: Rng
) -> int:
    allocated = empty_workspace(given)
    project, workspace = by_reference(given), by_reference(allocated)
    for row in range(len(genes)):
        score(project, workspace, decode(project, workspace, genes[row]), scores[row])
    keep_alive(allocated)
    return len(genes)


@kernel
def starts_of(given: Project, genes: Genes) -> IntArray:
    allocated, starts = empty_workspace(given), np.empty(len(genes) // 2, np.int64)
    project, workspace = by_reference(given), by_reference(allocated)
    makespan = decode(project, workspace, genes)
    if project.counts_cash:
        value = npv(project.cash, workspace.mode, workspace.end, makespan)
        makespan = _best_finish(project, makespan, value)
    for activity in range(len(starts)):
        end, duration = workspace.end[activity], workspace.duration[activity]
        starts[activity] = makespan - end if project.counts_cash else end - duration
    keep_alive(allocated)
    return starts


@inline
def primary_direction(project: Project) -> int:
    return BACKWARD if project.counts_cash else FORWARD


@always_inline
def decode(project: Project, workspace: Workspace, genes: Genes) -> int:
    """Schedule a chromosome in the workspace, and return its makespan.

    The published scheduler first schedules the list forward, and then delays all that it can.
    """
    order = workspace.trial
    copy_into(genes[: len(order)], order)
    load_modes(project, workspace, genes[len(order) :])
    makespan, direction = 0, primary_direction(project)
    if project.delays:
        makespan = serial_sgs(project, workspace, order, FORWARD, 0, NO_LIMIT)
        sort_for_reverse(workspace.sorter, order, workspace.end, makespan)
    elif project.counts_cash:
        reverse(order)
    return max(makespan, serial_sgs(project, workspace, order, direction, 0, NO_LIMIT))


@noinline
def score(project: Project, workspace: Workspace, makespan: int, result: Scores) -> None:
    """Score the workspace's schedule after a pass in the primary direction."""
    violation = excess_use(project, workspace) + max(makespan - project.due, 0) / (project.due + 1)
    cost = makespan / project.periods_per_unit
    if project.counts_cash:
        cost = -npv(project.cash, workspace.mode, workspace.end, makespan)
        cost *= discount_at(project.cash, _best_finish(project, makespan, -cost) - makespan)
    niche = niche_of(project.niches, workspace.end, violation, cost)
    tiebreak = scarce_work(project, workspace) if len(project.flexible) else 0.0
    write_score(result, violation, cost, tiebreak, niche)


@inline
def scarce_work(project: Project, workspace: Workspace) -> float:
    """About the periods of work on the busiest resource, to which others add if they come near it.

    Of two choices of modes that give one makespan, that with less work has more room to improve.
    """
    total = weighted = 1e-9
    for resource in range(len(project.capacity)):
        work = 0.0
        for mode in workspace.mode:
            work += project.load[unsigned(mode), resource]
        weight = work
        for _ in range(3):
            weight *= weight
        total, weighted = total + weight, weighted + weight * work
    return weighted / total


@inline
def _best_finish(project: Project, makespan: int, value: float) -> int:
    """The best time for the project to end. A loss is smallest if all of it is postponed."""
    return max(project.due, makespan) if value < 0 and project.cash.postpones else makespan
