"""Squeezes a schedule: cuts a period out of it and repairs it, for as long as that succeeds."""

from functools import partial

import numpy as np

from problems.compiled.array_ops import copy_into
from problems.compiled.dtypes import signed
from problems.compiled.jit import inline, kernel, noinline
from problems.compiled.references import by_reference, keep_alive
from problems.compiled.rng import Rng, randrange
from problems.compiled.sorting import radix_sort
from problems.core.landscape import Genes, Intensification
from problems.project.search.arrays import Project
from problems.project.search.mode_changes import repair_budgets
from problems.project.search.niches import VARIED_UP_TO
from problems.project.search.serial_sgs import NO_LIMIT, serial_sgs, sort_for_reverse
from problems.project.search.squeeze.draft import Draft, empty_draft, shortest_mode, take_stock
from problems.project.search.squeeze.pricing import Pricing
from problems.project.search.squeeze.repair import empty_memory, repair
from problems.project.search.squeeze.weights import least_weights
from problems.project.search.workspace import Workspace, empty_workspace, load_modes
from problems.search.precedence import BACKWARD, FORWARD, linked

_MOST_ACTIVITIES = 500
_LONGEST_MEAN_DURATION = 30
_SMALL, _LEAST_PARALLELISM = 60, 3
"""Where fewer activities run at once, one can seldom move alone, and the GA does better."""
_WORK_PER_ACTIVITY, _MOST_WORK = 1.25e6, 150e6


def squeezing(project: Project) -> Intensification | None:
    """Squeezing gains a period at a time, which is too little in a long project.

    In a large one, the GA and the beam gain faster for as long as they gain at all.
    """
    count = len(project.first_mode) - 1
    if project.counts_cash or not (project.fits_bytes and len(project.capacity)):
        return None
    if count > _MOST_ACTIVITIES or project.duration.mean() > _LONGEST_MEAN_DURATION:
        return None
    work = min(_WORK_PER_ACTIVITY * count, _MOST_WORK)
    return Intensification(partial(squeeze, project), work if count <= VARIED_UP_TO else 0.0, work)


@kernel
def squeeze(given: Project, genes: Genes, work: float, rng: Rng) -> int:
    """Rewrite the genes, and return the number of moves made.

    If no cut can be repaired, the last draft gives a schedule that differs from the old one, and
    is seldom much worse.
    """
    allocated, count = empty_workspace(given), len(genes) // 2
    project, workspace = by_reference(given), by_reference(allocated)
    load_modes(project, workspace, genes[count:])
    makespan = serial_sgs(project, workspace, genes[:count], signed(FORWARD), signed(0), NO_LIMIT)
    if count > _SMALL and workspace.duration.sum() < _LEAST_PARALLELISM * makespan:
        work = 0.0
    draft = empty_draft(given, makespan)
    for activity in range(count):
        draft.mode[activity] = workspace.mode[activity]
        draft.start[activity] = workspace.end[activity] - workspace.duration[activity]
    periods, memory = draft.free.shape[1], empty_memory(draft)
    scratch = np.zeros((2, periods), np.int32)
    pricing = Pricing(draft, least_weights(given, periods), scratch[0], scratch[1])

    deadline, steps, left = makespan - 1, 0, int(work)
    while left > 0 and _cut(project, by_reference(draft), deadline, rng):
        made, left = repair(
            project, by_reference(pricing), by_reference(memory), deadline, left, rng
        )
        is_mended, is_first_cut = left > 0, deadline == makespan - 1
        if is_mended or is_first_cut:
            _write_genes(project, by_reference(draft), workspace, genes, deadline)
        deadline, steps = deadline - 1, steps + made
    _justify(project, workspace, genes, rng)
    keep_alive((given, allocated, pricing, memory))
    return steps


@inline
def _cut(project: Project, draft: Draft, deadline: int, rng: Rng) -> bool:
    """Start all that follows a random time a period earlier, unless the network is too long."""
    cut = randrange(rng, deadline + 1)
    for activity in range(len(draft.mode)):
        earliest, end = draft.margin[FORWARD, activity], deadline - draft.margin[BACKWARD, activity]
        if earliest + project.duration[draft.mode[activity]] > end:
            draft.mode[activity] = shortest_mode(project, activity)
        latest = end - project.duration[draft.mode[activity]]
        if latest < earliest:
            return False
        start = draft.start[activity] - (draft.start[activity] > cut)
        draft.start[activity] = max(min(start, latest), earliest)
    take_stock(project, draft)
    return True


@noinline
def _write_genes(
    project: Project, draft: Draft, workspace: Workspace, genes: Genes, deadline: int
) -> None:
    """Sort the list by the draft's starts, as far as the links allow."""
    order, keys = genes[: len(draft.mode)], workspace.sorter.keys
    for activity in order:
        keys[activity] = draft.start[activity]
        for link in linked(project.links, FORWARD, activity):
            if project.links.before[link] < len(order):
                keys[activity] = max(keys[activity], keys[project.links.before[link]])
    radix_sort(workspace.sorter, order, deadline)
    copy_into(draft.mode, genes[len(order) :])


@inline
def _justify(project: Project, workspace: Workspace, genes: Genes, rng: Rng) -> None:
    order, modes = genes[: len(workspace.mode)], genes[len(workspace.mode) :]
    load_modes(project, workspace, modes)
    repair_budgets(project, workspace, rng)
    copy_into(workspace.mode, modes)
    for direction in (FORWARD, BACKWARD):
        makespan = serial_sgs(project, workspace, order, direction, signed(0), NO_LIMIT)
        sort_for_reverse(workspace.sorter, order, workspace.end, makespan)
