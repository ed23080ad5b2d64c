"""Finds the list that gives a schedule back, where its order in time would break a link.

A successor that starts before its predecessor has to be listed late, and other work could move into
its place first. So the list takes, time and again, the first node that stays where the plan has it.
If the serial scheme made the plan, there always is one.
"""

import numpy as np

from problems.compiled.array_ops import fill, move
from problems.compiled.dtypes import IntArray, signed
from problems.compiled.jit import kernel, noinline
from problems.compiled.references import by_reference, keep_alive
from problems.core.landscape import Genes
from problems.project.search.arrays import Project
from problems.project.search.timed.arrays import Pass, TimedProject, Timing
from problems.project.search.timed.background import clear_background
from problems.project.search.timed.serial_sgs import first_start, place
from problems.project.search.workspace import Workspace, empty_workspace, load_modes
from problems.search.precedence import linked

_LOOK_AHEAD = 1000  # positions


@kernel
def retrace(given: TimedProject, order: Genes, modes: Genes, planned: IntArray, way: Pass) -> None:
    """Reorder a list for one direction. `planned` has each node's start in that direction."""
    allocated, is_placed = empty_workspace(given.project), np.zeros(len(order), np.bool_)
    project, timing = by_reference(given.project), by_reference(given.timing)
    workspace, links = by_reference(allocated), given.timing.gaps.links
    load_modes(project, workspace, modes)
    laid = clear_background(project, workspace)
    fill(workspace.window, 0)
    for position in range(len(order)):
        for later in range(position, min(position + _LOOK_AHEAD, len(order))):
            node, is_eligible = signed(order[later]), True
            for link in linked(links, way.direction, node):
                is_eligible &= is_placed[links.before[link]]
            if is_eligible:
                start, laid = _start(project, timing, workspace, way, node, laid)
                if start >= planned[node]:
                    move(order, later, position)
                    break
        node = signed(order[position])
        start, laid = _start(project, timing, workspace, way, node, laid)
        place(project, workspace, node, start)
        is_placed[node] = True
    keep_alive(allocated)


@noinline
def _start(
    project: Project, timing: Timing, workspace: Workspace, way: Pass, node: int, laid: int
) -> tuple[int, int]:
    return first_start(project, timing, workspace, way, node, signed(workspace.mode[node]), laid)
