"""A draft is a schedule that keeps a deadline, but may break capacities, links and budgets."""

from typing import NamedTuple

import numpy as np

from problems.compiled.array_ops import fill
from problems.compiled.dtypes import IndexArray, IntArray, signed, unsigned
from problems.compiled.jit import inline, kernel, noinline
from problems.compiled.vectors import WIDTH, Int32Array, counting_from, load, store
from problems.project.search.arrays import Project
from problems.search.precedence import BACKWARD, FORWARD, linked

_NEVER = 2**30


class Draft(NamedTuple):
    start: Int32Array
    end: Int32Array
    """Both have spare entries, which never start and have always ended. They serve as padding."""
    mode: IndexArray
    margin: IntArray
    """For each direction and activity, the least time that the network needs before it."""
    free: Int32Array
    """What each resource has free in each period. That is negative where it is overloaded."""
    left: IntArray
    """What is left of each budget."""
    broken: IndexArray
    broken_count: IntArray
    """The earlier and the later activity of each broken link, and the number of those."""


@kernel
def empty_draft(project: Project, makespan: int) -> Draft:
    count = len(project.first_mode) - 1
    margin = np.empty((2, count), np.int64)
    for activity in range(count):
        shortest = project.duration[shortest_mode(project, activity)]
        for direction in (FORWARD, BACKWARD):
            margin[direction, activity] = project.tails[1 - direction, activity] - shortest
    return Draft(
        start=np.full(count + WIDTH, _NEVER, np.int32),
        end=np.zeros(count + WIDTH, np.int32),
        mode=np.empty(count, np.uint32),
        margin=margin,
        free=np.empty((len(project.capacity), makespan + 2 * WIDTH), np.int32),
        left=np.empty(len(project.budget), np.int64),
        broken=np.empty((len(project.links.before), 2), np.uint32),
        broken_count=np.zeros(1, np.int64),
    )


@inline
def shortest_mode(project: Project, activity: int) -> int:
    shortest = project.first_mode[activity]
    for mode in range(shortest, project.first_mode[activity + 1]):
        if project.duration[mode] < project.duration[shortest]:
            shortest = mode
    return int(shortest)


@noinline
def take_stock(project: Project, draft: Draft) -> None:
    """Work out all else from the starts and the modes."""
    for resource in range(len(project.capacity)):
        fill(draft.free[resource], project.capacity[resource])
    for resource in range(len(project.budget)):
        draft.left[resource] = project.budget[resource]
    for activity in range(len(draft.mode)):
        draft.end[activity] = draft.start[activity] + project.duration[draft.mode[activity]]
    draft.broken_count[0] = 0
    for activity in range(len(draft.mode)):
        _book(project, draft, unsigned(activity), signed(1))
        _list_broken(project, draft, unsigned(activity), signed(FORWARD))


@inline
def relocate(project: Project, draft: Draft, activity: int, mode: int, start: int) -> None:
    _book(project, draft, activity, signed(-1))
    draft.mode[activity], draft.start[activity] = mode, start
    draft.end[activity] = start + project.duration[unsigned(mode)]
    _book(project, draft, activity, signed(1))
    kept = 0
    for row in range(draft.broken_count[0]):
        earlier, later = draft.broken[row, 0], draft.broken[row, 1]
        draft.broken[unsigned(kept), 0], draft.broken[unsigned(kept), 1] = earlier, later
        kept += (earlier != activity) & (later != activity)
    draft.broken_count[0] = kept
    _list_broken(project, draft, activity, signed(FORWARD))
    _list_broken(project, draft, activity, signed(BACKWARD))


@inline
def _book(project: Project, draft: Draft, activity: int, sign: int) -> None:
    mode, time, end = draft.mode[activity], signed(draft.start[activity]), draft.end[activity]
    while time < end:
        is_held = counting_from(time) < end
        for resource in range(len(project.capacity)):
            cell, demand = resource * draft.free.shape[1] + time, project.demand[mode, resource]
            store(draft.free, cell, load(draft.free, cell) - (is_held & sign * demand))
        time += WIDTH
    for resource in range(len(draft.left)):
        draft.left[resource] -= sign * project.use[mode, resource]


@inline
def _list_broken(project: Project, draft: Draft, activity: int, direction: int) -> None:
    for link in linked(project.links, direction, activity):
        other = project.links.before[link]
        earlier, later = (other, activity) if direction == FORWARD else (activity, other)
        if draft.end[earlier] > draft.start[later]:
            row = unsigned(draft.broken_count[0])
            draft.broken[row, 0], draft.broken[row, 1] = earlier, later
            draft.broken_count[0] += 1
