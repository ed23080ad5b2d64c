"""Local search: a small random change to a child, followed by forward-backward improvement.

Forward-backward improvement is also called justification (Valls, Ballestín and Quintanilla,
"Justification and RCPSP: A Technique That Pays"). One unit of effort is one such round, which takes
far less than the usual millisecond: on this problem, many cheap children beat a few good ones. Now
and then a round first packs the list, or a part of it, with the parallel scheme. In a large project
it also improves windows of time.
"""

import numpy as np

from problems.compiled.array_ops import copy_into, reverse
from problems.compiled.dtypes import signed
from problems.compiled.jit import always_inline, kernel, noinline
from problems.compiled.references import by_reference, keep_alive
from problems.compiled.rng import Rng, randrange, uniform
from problems.core.landscape import COST, VIOLATION, Genes, Scores
from problems.project.search.arrays import Project
from problems.project.search.decoding import decode, primary_direction, score, work_to_place
from problems.project.search.mode_changes import change_one, repair_budgets, sgs_choosing_modes
from problems.project.search.parallel_sgs import Part, draw_part, parallel_sgs
from problems.project.search.serial_sgs import (
    NO_LIMIT,
    serial_sgs,
    shift_one,
    sort_by_start,
    sort_for_reverse,
)
from problems.project.search.window import improve_window
from problems.project.search.workspace import Workspace, empty_workspace, load_modes
from problems.search.precedence import BACKWARD
from problems.search.search_slice import SearchSlice

_REACH = 40  # the most positions by which a round shifts an activity
_WINDOW, _MOVES = 40, 200  # the activities in a window, and the moves tried among them
# The share of the rounds that build a new list, and what each unit of `local_share` adds to it.
_REBUILDING, _MORE_REBUILDING = 0.002, 0.005
_REPACKING = 0.08  # the share of the other rounds that pack a part of the list anew
_PASSES = 3  # a whole round has one pass in each direction, and a last one to decode
_WINDOW_OVERHEAD = 1.7  # the work of passes in windows, relative to whole passes of the same length


def work_of_round(project: Project) -> float:
    return _PASSES * work_to_place(project) * (1.0 + _WINDOW_OVERHEAD * project.local_share)


@kernel
def improve(
    given: Project, genes: Genes, scores: Scores, search_slice: SearchSlice, rng: Rng
) -> int:
    allocated, evaluations = empty_workspace(given), 0
    project, workspace = by_reference(given), by_reference(allocated)
    trial, found = np.empty(genes.shape[1], np.int32), np.empty(scores.shape[1])
    for row in range(len(genes)):
        for step in range(max(search_slice.effort, 1)):
            copy_into(genes[row], trial)
            makespan, passes = _round(project, workspace, trial, rng)
            if project.delays:
                makespan = decode(project, workspace, trial)
            score(project, workspace, makespan, found)
            evaluations += passes
            kept = scores[row]
            if step == 0 or (found[VIOLATION], found[COST]) <= (kept[VIOLATION], kept[COST]):
                copy_into(trial, genes[row])
                copy_into(found, kept)
    keep_alive(allocated)
    return evaluations


@always_inline
def _round(project: Project, workspace: Workspace, genes: Genes, rng: Rng) -> tuple[int, int]:
    """Rewrite the genes and leave their schedule in the workspace.

    Returns the makespan and the number of passes made.
    """
    count, primary = len(workspace.mode), primary_direction(project)
    order, modes = genes[:count], genes[count:]
    if primary == BACKWARD:
        reverse(order)
    load_modes(project, workspace, modes)
    if len(project.flexible) and randrange(rng, 2):
        change_one(project, workspace, rng)
    repair_budgets(project, workspace, rng)
    shift_one(project.links, order, primary, _REACH, rng)
    if uniform(rng) < _REBUILDING + _MORE_REBUILDING * project.local_share:
        _rebuild(project, workspace, order, primary, rng)
    elif uniform(rng) < _REPACKING:
        _repack(project, workspace, order, primary, rng)

    passes = 1
    # The net present value also needs small changes.
    if not project.counts_cash or randrange(rng, 2):
        _forward_backward(project, workspace, order, primary, rng)
        passes += 2
    copy_into(workspace.mode, modes)
    makespan = _decode_and_sort(project, workspace, order, primary)
    windows = project.local_share * _PASSES * count / (_WINDOW * _MOVES)
    for _ in range(int(windows + uniform(rng))):
        improve_window(project, workspace, genes, primary, _WINDOW, _MOVES, rng)
        makespan = _decode_and_sort(project, workspace, order, primary)
        passes += 1 + _WINDOW * _MOVES // count

    if primary == BACKWARD:
        reverse(order)
    return makespan, passes


@always_inline
def _rebuild(project: Project, workspace: Workspace, order: Genes, primary: int, rng: Rng) -> None:
    direction = randrange(rng, 2)
    parallel_sgs(project, workspace, order, direction, Part(signed(0), len(order), len(order)), rng)
    if direction != primary:
        _turn(project, workspace, order, direction)


@always_inline
def _repack(project: Project, workspace: Workspace, order: Genes, primary: int, rng: Rng) -> None:
    direction, count = randrange(rng, 2), len(order)
    if direction != primary:
        _turn(project, workspace, order, primary)
    _decode_and_sort(project, workspace, order, direction)
    parallel_sgs(project, workspace, order, direction, draw_part(count, rng), rng)
    if direction != primary:
        _turn(project, workspace, order, direction)


@noinline
def _turn(project: Project, workspace: Workspace, order: Genes, direction: int) -> None:
    """Schedule a list in one direction, and sort it for the other."""
    makespan = serial_sgs(project, workspace, order, direction, 0, NO_LIMIT)
    sort_for_reverse(workspace.sorter, order, workspace.end, makespan)


@always_inline
def _forward_backward(
    project: Project, workspace: Workspace, order: Genes, primary: int, rng: Rng
) -> None:
    choosing = randrange(rng, 2) if len(project.flexible) else -1
    for direction in (primary, 1 - primary):
        if direction == choosing:
            makespan = sgs_choosing_modes(project, workspace, order, direction, rng)
        else:
            makespan = serial_sgs(project, workspace, order, direction, 0, NO_LIMIT)
        sort_for_reverse(workspace.sorter, order, workspace.end, makespan)


@always_inline
def _decode_and_sort(project: Project, workspace: Workspace, order: Genes, primary: int) -> int:
    makespan = serial_sgs(project, workspace, order, primary, 0, NO_LIMIT)
    sort_by_start(workspace.sorter, order, workspace.end, workspace.duration, makespan)
    return makespan
