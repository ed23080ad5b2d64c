"""The parallel schedule generation scheme, forward in time, with gaps, limits and a background.

An activity becomes eligible when its predecessors have started, and a candidate at its ready time.
The scheme only proposes a list, and it is the serial scheme that makes a schedule of it.
"""

import numpy as np

from problems.compiled.array_ops import fill, index_of, move
from problems.compiled.dtypes import HUGE, signed
from problems.compiled.jit import inline, kernel
from problems.compiled.rng import Rng
from problems.core.landscape import Genes
from problems.project.search.arrays import Project
from problems.project.search.parallel_sgs import (
    MOST_CANDIDATES,
    Part,
    State,
    append_unpacked,
    choose_subset,
    draw_weights,
    fits,
    free_resources,
    initial_state,
    priority_of,
    queue_successors,
    start_at,
    start_of,
    weigh_resources,
)
from problems.project.search.timed.arrays import Timing
from problems.project.search.timed.decoding import forward
from problems.project.search.timed.serial_sgs import ready_time
from problems.project.search.workspace import Workspace
from problems.search.precedence import FORWARD

_URGENT = 1000.0  # multiplies the priority of an activity that puts a limit at risk


@kernel
def timed_parallel_sgs(
    project: Project, timing: Timing, workspace: Workspace, whole: Genes, part: Part, rng: Rng
) -> None:
    """Rewrite a part of a list, as `parallel_sgs` does."""
    direction, order = signed(FORWARD), whole[part.first : part.end]
    rule, listed = draw_weights(project, direction, rng), order.copy()
    state = initial_state(project, workspace, direction, whole[part.end :])
    candidates, running, chosen = whole.copy(), whole.copy(), order.copy()
    ready, times = np.empty(len(whole), np.int64), timing.background.times
    started, timed, eligible, busy, step = 0, 0, 0, 0, -1
    now = signed(start_of(workspace, order[0]) if part.first else 0)
    fill(workspace.window, 0)
    for activity in whole[: part.first]:
        start_at(project, workspace, state, activity, start_of(workspace, activity))
        queue_successors(project, state, activity, candidates)
        running[busy], busy = activity, busy + 1
    for activity in listed:
        order[eligible] = activity
        eligible += state.in_degree[activity] == 0
    while started < part.packed:
        busy = _end_until(project, workspace, state, running[:busy], now)
        step = _follow_background(timing, state, step, now)
        for activity in order[timed:eligible]:
            mode = signed(workspace.mode[activity])
            ready[activity] = ready_time(project, timing, workspace, forward(0.0), activity, mode)
        weigh_resources(state, rule)
        timed, count, waiting, later = eligible, 0, 0, times[step + 1]
        for activity in order[started:eligible]:
            is_urgent, mode = now >= timing.urgent[activity], workspace.mode[activity]
            if ready[activity] > now:
                later = min(later, ready[activity])
            elif waiting < MOST_CANDIDATES or is_urgent:
                waiting += 1
                if fits(project.demand[mode], state.residual) and _lasts(
                    project, timing, workspace, running[:busy], mode, step, now
                ):
                    priority = priority_of(project, workspace, state, rule, activity)
                    state.priority[activity] = priority * (_URGENT if is_urgent else 1.0)
                    candidates[count], count = activity, count + 1
        size = choose_subset(project, workspace, state, candidates[:count], chosen, rng)
        for activity in chosen[:size]:
            start_at(project, workspace, state, activity, now)
            move(order, started + index_of(order[started:], activity), started)
            running[busy], busy, started = activity, busy + 1, started + 1
            eligible += queue_successors(project, state, activity, order[eligible:])
        for activity in running[:busy]:
            later = min(later, workspace.end[activity])
        if eligible == timed and later < HUGE:  # new successors may start at once
            now = later
    append_unpacked(state, order, started, listed)


@inline
def _end_until(
    project: Project, workspace: Workspace, state: State, running: Genes, now: int
) -> int:
    """Take the activities that have ended out of `running`, and count the others."""
    busy = 0
    for activity in running:
        if workspace.end[activity] <= now:
            free_resources(project, workspace, state, activity)
        else:
            running[busy], busy = activity, busy + 1
    return busy


@inline
def _follow_background(timing: Timing, state: State, step: int, now: int) -> int:
    """Bring the free capacity from one step of the background to that of `now`, and return it."""
    times, taken = timing.background.times, timing.background.taken
    while times[step + 1] <= now:  # nothing is taken in the last step, which is also step -1
        for resource in range(len(state.residual)):
            state.residual[resource] -= taken[step + 1, resource] - taken[step, resource]
        step += 1
    return step


@inline
def _lasts(
    project: Project,
    timing: Timing,
    workspace: Workspace,
    running: Genes,
    mode: int,
    step: int,
    now: int,
) -> bool:
    """Whether a mode that starts now also fits after each change of the background."""
    times, taken = timing.background.times, timing.background.taken
    while times[step + 1] < now + project.duration[mode]:
        step += 1
        for resource in range(len(project.capacity)):
            load = project.demand[mode, resource]
            if load and taken[step, resource] > taken[step - 1, resource]:
                for other in running:
                    if workspace.end[other] > times[step]:
                        load += project.demand[workspace.mode[other], resource]
                if load + taken[step, resource] > project.capacity[resource]:
                    return False
    return True
