"""Local search: a small random change to a child, followed by forward-backward improvement.

Now and then a round first packs the list, or a part of it, with the parallel scheme. Windows of
time are not improved on their own, since dates keep what follows a window from moving up.
"""

import numpy as np

from problems.compiled.array_ops import copy_into, largest, reverse
from problems.compiled.dtypes import signed
from problems.compiled.jit import always_inline, inline, kernel, noinline
from problems.compiled.references import by_reference, keep_alive
from problems.compiled.rng import (
    Rng,
    derive_rng,
    random_sign,
    randrange,
    skewed_small,
    uniform,
)
from problems.core.landscape import COST, VIOLATION, Genes, Scores
from problems.project.search.arrays import Project
from problems.project.search.mode_changes import change_one, repair_budgets
from problems.project.search.parallel_sgs import Part, draw_part
from problems.project.search.profiles import step_at
from problems.project.search.serial_sgs import shift_one
from problems.project.search.timed.arrays import Pass, TimedProject, Timing
from problems.project.search.timed.decoding import (
    backward,
    decode,
    finish_after,
    forward,
    score,
    work_of_pass,
)
from problems.project.search.timed.parallel_sgs import timed_parallel_sgs
from problems.project.search.timed.serial_sgs import (
    sort_by_start,
    sort_for_reverse,
    timed_sgs,
)
from problems.project.search.workspace import Workspace, empty_workspace, load_modes
from problems.search.precedence import FORWARD
from problems.search.search_slice import SearchSlice

_REACH = 40  # the most positions by which a round shifts an activity
# The share of the rounds that build a new list, and what each unit of `local_share` adds to it.
_REBUILDING, _MORE_REBUILDING = 0.002, 0.005
_REPACKING = 0.08  # the share of the other rounds that pack a part of the list anew
_PASSES = 3  # a whole round has one pass in each direction, and a last one to decode


def work_of_round(timed: TimedProject) -> float:
    return _PASSES * work_of_pass(timed)


@kernel
def improve(
    given: TimedProject, genes: Genes, scores: Scores, search_slice: SearchSlice, rng: Rng
) -> int:
    allocated, evaluations = empty_workspace(given.project), 0
    project, timing = by_reference(given.project), by_reference(given.timing)
    workspace = by_reference(allocated)
    trial, found = np.empty(genes.shape[1], np.int32), np.empty(scores.shape[1])
    for row in range(len(genes)):
        for step in range(max(search_slice.effort, 1)):
            copy_into(genes[row], trial)
            evaluations += _round(project, timing, workspace, trial, rng)
            score(project, timing, workspace, decode(project, timing, workspace, trial, rng), found)
            _tidy(project, timing, workspace, trial)
            kept = scores[row]
            if step == 0 or (found[VIOLATION], found[COST]) <= (kept[VIOLATION], kept[COST]):
                copy_into(trial, genes[row])
                copy_into(found, kept)
    keep_alive(allocated)
    return evaluations


@always_inline
def _round(project: Project, timing: Timing, workspace: Workspace, genes: Genes, rng: Rng) -> int:
    """Rewrite the genes, and return the number of passes, with the one that decodes them."""
    count = len(workspace.mode)
    order, modes, passes = genes[:count], genes[count : 2 * count], 1
    load_modes(project, workspace, modes)
    if len(project.flexible) and randrange(rng, 2):
        change_one(project, workspace, rng)
    repair_budgets(project, workspace, rng)
    shift_one(project.links, order, signed(FORWARD), _REACH, rng)
    if uniform(rng) < _REBUILDING + _MORE_REBUILDING * project.local_share:
        timed_parallel_sgs(project, timing, workspace, order, Part(signed(0), count, count), rng)
    elif uniform(rng) < _REPACKING:
        last = timed_sgs(project, timing, workspace, order, forward(0.0), rng)
        sort_by_start(project, timing, workspace, order, signed(FORWARD), last)
        timed_parallel_sgs(project, timing, workspace, order, draw_part(count, rng), rng)

    if not project.counts_cash or randrange(rng, 2):
        _justify(project, timing, workspace, genes, rng)
        passes = _PASSES
    elif len(timing.finishes) and randrange(rng, 2):  # the net present value needs small changes
        distance = 1 + int(skewed_small(rng) * uniform(rng) * len(timing.finishes))
        genes[-1] = min(max(genes[-1] + distance * random_sign(rng), 0), len(timing.finishes) - 1)
    copy_into(workspace.mode, modes)
    return passes


@inline
def _tidy(project: Project, timing: Timing, workspace: Workspace, genes: Genes) -> None:
    """Sort a decoded list by start, which suits crossover, if that leaves its schedule as it is."""
    if not (timing.overtakes or project.counts_cash):
        order, last = genes[: len(workspace.mode)], largest(workspace.end)
        sort_by_start(project, timing, workspace, order, signed(FORWARD), last)


def justified(timed: TimedProject, genes: Genes) -> Genes:
    """A chromosome whose list is in order of starts, after a pass each way in the same modes."""
    return _resorted(timed, genes, True, derive_rng())


def sorted_by_start(timed: TimedProject, genes: Genes) -> Genes:
    return _resorted(timed, genes, False, derive_rng())


@kernel
def _resorted(given: TimedProject, old: Genes, both_ways: bool, rng: Rng) -> Genes:
    allocated, genes = empty_workspace(given.project), old.copy()
    project, timing = by_reference(given.project), by_reference(given.timing)
    workspace, count = by_reference(allocated), len(allocated.mode)
    order = genes[:count]
    load_modes(project, workspace, genes[count : 2 * count])
    if both_ways:
        finish = finish_after(timing, _turn(project, timing, workspace, order, forward(0.0), rng))
        if len(timing.finishes):
            genes[-1] = _finish_gene(timing, finish)
            reverse(order)
        else:
            _turn(project, timing, workspace, order, backward(finish, 0.0), rng)
    else:
        last = timed_sgs(project, timing, workspace, order, forward(0.0), rng)
        sort_by_start(project, timing, workspace, order, signed(FORWARD), last)
    keep_alive(allocated)
    return genes


@noinline
def _justify(
    project: Project, timing: Timing, workspace: Workspace, genes: Genes, rng: Rng
) -> None:
    """Schedule a list in the workspace's modes both ways, and sort it for the primary direction."""
    order = genes[: len(workspace.mode)]
    one, other = (skewed_small(rng) if len(project.flexible) else 0.0), 0.0
    if randrange(rng, 2):
        one, other = other, one
    if len(timing.finishes):
        reverse(order)
        _turn(project, timing, workspace, order, backward(timing.finishes[genes[-1]], one), rng)
        last = _turn(project, timing, workspace, order, forward(other), rng)
        reverse(order)
        genes[-1] = _finish_gene(timing, finish_after(timing, last))
    else:
        last = _turn(project, timing, workspace, order, forward(one), rng)
        _turn(project, timing, workspace, order, backward(finish_after(timing, last), other), rng)


@inline
def _turn(
    project: Project, timing: Timing, workspace: Workspace, order: Genes, way: Pass, rng: Rng
) -> int:
    """Schedule a list in one direction, sort it for the other, and return the last end."""
    last = timed_sgs(project, timing, workspace, order, way, rng)
    sort_for_reverse(project, timing, workspace, order, way.direction, last)
    return last


@inline
def _finish_gene(timing: Timing, finish: int) -> int:
    """The gene of the first finish that is late enough. The last one is the horizon."""
    gene = step_at(timing.finishes, finish)
    return gene + int(timing.finishes[gene] < finish)
