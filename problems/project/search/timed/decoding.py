"""Decodes and scores a chromosome. The violation is the time by which it misses its limits.

Dates do not move with the project's end. So for the net present value, a last gene says from which
finish the list is placed backward. The published scheduler takes that of a forward pass instead.
"""

import numpy as np

from problems.compiled.array_ops import copy_into, reverse
from problems.compiled.dtypes import IntArray, signed, unsigned
from problems.compiled.jit import inline, kernel, noinline
from problems.compiled.references import by_reference, keep_alive
from problems.compiled.rng import Rng, derive_rng
from problems.core.landscape import Genes, Scores, write_score
from problems.project.search.arrays import Project, discount_at
from problems.project.search.decoding import primary_direction, scarce_work, work_to_place
from problems.project.search.niches import niche_of
from problems.project.search.timed.arrays import Pass, TimedProject, Timing
from problems.project.search.timed.serial_sgs import mend_links, sort_for_reverse, timed_sgs
from problems.project.search.workspace import Workspace, empty_workspace, excess_use, load_modes
from problems.search.precedence import BACKWARD, FORWARD
from problems.search.search_slice import SearchSlice

_SLOWER, _LOOSE_PASSES = 1.2, 3  # than a plain pass


def work_of_pass(timed: TimedProject) -> float:
    project = timed.project._replace(horizon=int(timed.project.duration.sum()))
    return _SLOWER * work_to_place(project) * (_LOOSE_PASSES if timed.timing.is_loose else 1)


def work_to_evaluate(timed: TimedProject) -> float:
    return (2 if timed.project.delays else 1) * work_of_pass(timed)


@kernel
def evaluate(
    given: TimedProject, genes: Genes, scores: Scores, search_slice: SearchSlice, rng: Rng
) -> int:
    allocated = empty_workspace(given.project)
    project, timing = by_reference(given.project), by_reference(given.timing)
    workspace = by_reference(allocated)
    for row in range(len(genes)):
        finish = decode(project, timing, workspace, genes[row], rng)
        score(project, timing, workspace, finish, scores[row])
    keep_alive(allocated)
    return len(genes)


def starts_of(timed: TimedProject, genes: Genes) -> IntArray:
    return _starts_of(timed, genes, derive_rng())  # decoding draws no random number


@kernel
def _starts_of(given: TimedProject, genes: Genes, rng: Rng) -> IntArray:
    allocated = empty_workspace(given.project)
    project, timing = by_reference(given.project), by_reference(given.timing)
    workspace, starts = by_reference(allocated), np.empty(len(allocated.mode), np.int64)
    finish = decode(project, timing, workspace, genes, rng)
    for activity in range(len(starts)):
        starts[activity] = _start_of(project, workspace, finish, activity)
    keep_alive(allocated)
    return starts


@noinline
def decode(project: Project, timing: Timing, workspace: Workspace, genes: Genes, rng: Rng) -> int:
    """Schedule a chromosome in the workspace, and return the finish that the ends count from."""
    order, count = workspace.trial, len(workspace.trial)
    copy_into(genes[:count], order)
    load_modes(project, workspace, genes[count : 2 * count])
    if len(timing.finishes):
        finish = timing.finishes[genes[2 * count]]
        reverse(order)
    else:
        last = timed_sgs(project, timing, workspace, order, forward(0.0), rng)
        finish = finish_after(timing, last)
        if project.delays:
            sort_for_reverse(project, timing, workspace, order, signed(FORWARD), last)
    if project.counts_cash:
        timed_sgs(project, timing, workspace, order, backward(finish, 0.0), rng)
    return int(finish)


@inline
def forward(choosing: float) -> Pass:
    return Pass(signed(FORWARD), signed(0), choosing)


@inline
def backward(finish: int, choosing: float) -> Pass:
    return Pass(signed(BACKWARD), finish, choosing)


@inline
def finish_after(timing: Timing, last: int) -> int:
    """The finish for the backward pass that follows a forward one."""
    return min(max(last, timing.begun_until), timing.horizon)


@inline
def _start_of(project: Project, workspace: Workspace, finish: int, activity: int) -> int:
    end = signed(workspace.end[activity])
    return finish - end if project.counts_cash else end - signed(workspace.duration[activity])


@noinline
def score(
    project: Project, timing: Timing, workspace: Workspace, finish: int, result: Scores
) -> None:
    """Score the workspace's schedule after a pass in the primary direction."""
    missed, makespan, spent = 0, timing.begun_until, timing.spent
    for activity in range(len(workspace.mode)):
        mode = unsigned(workspace.mode[activity])
        start = _start_of(project, workspace, finish, activity)
        end = start + workspace.duration[activity]
        missed += max(timing.release[mode] - start, 0) + max(end - timing.deadline[mode], 0)
        makespan = max(makespan, end if timing.is_work[activity] else 0)
        if project.counts_cash:
            spent += project.cash.spend[mode] * discount_at(project.cash, max(start, 0))
    missed += max(makespan - project.due, 0)
    if timing.is_loose:
        missed += mend_links(timing, workspace, primary_direction(project))
    violation = excess_use(project, workspace) + missed / (project.due + 1)
    cost = makespan / project.periods_per_unit
    if project.counts_cash:
        cost = spent - project.cash.payment * discount_at(project.cash, makespan)
    niche = niche_of(project.niches, workspace.end, violation, cost)
    tiebreak = scarce_work(project, workspace) if len(project.flexible) else 0.0
    write_score(result, violation, cost, tiebreak, niche)
