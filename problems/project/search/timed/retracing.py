"""Finds the list that gives a schedule back, where its order in time would break a link.

A successor that starts before its predecessor has to be listed late, and other work could move into
its place first. So the list takes, time and again, the first node that stays where the plan has it.
If the serial scheme made the plan, there always is one.
"""

import numpy as np

from problems.compiled.array_ops import fill, move
from problems.compiled.dtypes import IntArray, signed, unsigned
from problems.compiled.jit import inline, kernel
from problems.compiled.references import by_reference, keep_alive
from problems.core.landscape import Genes
from problems.project.search.arrays import Project
from problems.project.search.serial_sgs import book, first_fit
from problems.project.search.timed.arrays import TimedProject, Timing
from problems.project.search.timed.serial_sgs import Pass, lay_background, ready_time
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
    lay_background(project, timing, workspace, way)
    fill(workspace.window, 0)
    for position in range(len(order)):
        for later in range(position, min(position + _LOOK_AHEAD, len(order))):
            node, is_eligible = signed(order[later]), True
            for link in linked(links, way.direction, node):
                is_eligible &= is_placed[links.before[link]]
            if is_eligible and _start(project, timing, workspace, way, node) >= planned[node]:
                move(order, later, position)
                break
        node = signed(order[position])
        start, duration = _start(project, timing, workspace, way, node), workspace.duration[node]
        book(project, workspace, unsigned(modes[node]), start, signed(duration))
        workspace.end[node], is_placed[node] = start + duration, True
    keep_alive(allocated)


@inline
def _start(project: Project, timing: Timing, workspace: Workspace, way: Pass, node: int) -> int:
    mode = signed(workspace.mode[node])
    ready = ready_time(timing, workspace, way, node, mode)
    return first_fit(project, workspace, unsigned(mode), ready, project.duration[mode])
