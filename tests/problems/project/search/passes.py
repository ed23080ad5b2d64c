"""Kernels around functions that Python cannot call directly."""

from problems.compiled.jit import kernel
from problems.compiled.references import by_reference
from problems.project.search.parallel_sgs import Part, parallel_sgs
from problems.project.search.serial_sgs import NO_LIMIT, serial_sgs, sort_by_start, sort_for_reverse
from problems.project.search.window import improve_window
from problems.project.search.workspace import load_modes


@kernel
def load(project, workspace, modes):
    load_modes(by_reference(project), by_reference(workspace), modes)


@kernel
def run_serial_sgs(project, workspace, order, direction):
    return serial_sgs(by_reference(project), by_reference(workspace), order, direction, 0, NO_LIMIT)


@kernel
def run_sort_for_reverse(workspace, order, makespan):
    sort_for_reverse(workspace.sorter, order, workspace.end, makespan)


@kernel
def run_parallel_sgs(project, workspace, order, direction, rng):
    whole = Part(0, len(order), len(order))
    parallel_sgs(by_reference(project), by_reference(workspace), order, direction, whole, rng)


@kernel
def run_repacking(project, workspace, order, direction, part, rng):
    sort_by_start(workspace.sorter, order, workspace.end, workspace.duration, project.horizon)
    before = order.copy()
    parallel_sgs(by_reference(project), by_reference(workspace), order, direction, part, rng)
    return before


@kernel
def run_window(project, workspace, genes, direction, size, moves, rng):
    sort_by_start(
        workspace.sorter,
        genes[: len(workspace.mode)],
        workspace.end,
        workspace.duration,
        project.horizon,
    )
    improve_window(
        by_reference(project), by_reference(workspace), genes, direction, size, moves, rng
    )
