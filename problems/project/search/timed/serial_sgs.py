"""The serial schedule generation scheme, with gaps, limits and a background of taken capacity.

A forward pass keeps the earliest starts, and may miss deadlines. A backward pass counts time back
from a given finish. It keeps the deadlines, and may start work too early. Sorting its schedule puts
that work first in the list, so forward-backward improvement also steers towards the deadlines.

Where a successor may start before its predecessor, no list that keeps precedence need give the best
schedule. So a small project's lists are loose: they may put such a successor first. A pass is then
repeated, with each successor held back to what its links were found to need, until all links hold.
The list of any schedule's starts gives a schedule that is nowhere later.
"""

import numpy as np

from problems.compiled.array_ops import fill, reverse
from problems.compiled.dtypes import IndexArray, signed, unsigned
from problems.compiled.jit import inline, noinline
from problems.compiled.rng import Rng, skewed_small, uniform
from problems.compiled.sorting import radix_sort
from problems.core.landscape import Genes
from problems.project.search.arrays import Project
from problems.project.search.mode_changes import price_of_mode
from problems.project.search.serial_sgs import book, first_fit
from problems.project.search.timed.arrays import Pass, Timing, gap_of
from problems.project.search.timed.background import clear_background, lay_background
from problems.project.search.workspace import Workspace, excess_use, switch_mode
from problems.search.precedence import FORWARD, linked

_MOST_REPEATS = 24
_UNPLACED = -(2**31)  # the end of a node that a loose list has not reached


@noinline
def timed_sgs(
    project: Project, timing: Timing, workspace: Workspace, order: Genes, way: Pass, rng: Rng
) -> int:
    """Fill in the ends, and return the last. The workspace's `window` holds nodes back."""
    fill(workspace.window, 0)
    for _ in range(_MOST_REPEATS):
        if timing.is_loose:
            fill(workspace.end[:-1], _UNPLACED)
        last = _place_all(project, timing, workspace, order, way, rng)
        if not timing.is_loose or not mend_links(timing, workspace, way.direction):
            break
        way = Pass(way.direction, way.finish, 0.0)
    return last


@inline
def _place_all(
    project: Project, timing: Timing, workspace: Workspace, order: Genes, way: Pass, rng: Rng
) -> int:
    last, laid = signed(0), clear_background(project, workspace)
    weights = (uniform(rng), skewed_small(rng), uniform(rng)) if way.choosing else (0.0, 0.0, 0.0)
    for position in range(len(order)):
        activity = signed(order[position])
        if way.choosing and uniform(rng) < way.choosing:
            laid = _choose_mode(project, timing, workspace, way, activity, laid, weights)
        mode = signed(workspace.mode[unsigned(activity)])
        start, laid = first_start(project, timing, workspace, way, activity, mode, laid)
        last = max(last, place(project, workspace, activity, start))
    return last


@inline
def place(project: Project, workspace: Workspace, activity: int, start: int) -> int:
    """Book an activity, and return its end."""
    node = unsigned(activity)
    duration = signed(workspace.duration[node])
    book(project, workspace, unsigned(workspace.mode[node]), start, duration)
    workspace.end[node] = start + duration
    return start + duration


@inline
def first_start(
    project: Project,
    timing: Timing,
    workspace: Workspace,
    way: Pass,
    activity: int,
    mode: int,
    laid: int,
) -> tuple[int, int]:
    """A node's earliest start in a mode, and the time up to which the background is then laid."""
    start = ready_time(project, timing, workspace, way, activity, mode)
    duration = project.duration[unsigned(mode)]
    while True:
        if start + duration > laid:
            laid = lay_background(project, timing, workspace, way, laid, start + duration)
        start = first_fit(project, workspace, unsigned(mode), start, duration)
        if start + duration <= laid:
            return start, laid


@noinline
def _choose_mode(
    project: Project,
    timing: Timing,
    workspace: Workspace,
    way: Pass,
    activity: int,
    laid: int,
    weights: tuple[float, float, float],
) -> int:
    """Switch to the affordable mode that ends first, and return how far the background is laid."""
    best = old = signed(workspace.mode[activity])
    allowed, lowest = excess_use(project, workspace, old, old), np.inf
    for mode in range(project.first_mode[activity], project.first_mode[activity + 1]):
        if excess_use(project, workspace, old, mode) <= allowed:
            start, laid = first_start(project, timing, workspace, way, activity, mode, laid)
            price = price_of_mode(project, mode, start, weights)
            if price < lowest:
                best, lowest = mode, price
    switch_mode(project, workspace, activity, best)
    return laid


@inline
def ready_time(
    project: Project, timing: Timing, workspace: Workspace, way: Pass, activity: int, mode: int
) -> int:
    """The earliest start that a node's limits and its placed predecessors allow."""
    own, node, direction = unsigned(mode), unsigned(activity), unsigned(way.direction)
    ready = timing.release[own] if direction == FORWARD else way.finish - timing.deadline[own]
    if not len(timing.steady_gaps):
        ready = max(ready, signed(workspace.window[node]))
        return max(ready, _after_links(timing, workspace, direction, node, mode))
    before, link = project.links.before, np.uint64(project.links.first[direction, node])
    ready = max(ready, _after_four(timing, workspace, before, link))
    while before[link + np.uint64(3)] != len(workspace.mode):
        link += np.uint64(4)
        ready = max(ready, _after_four(timing, workspace, before, link))
    return int(ready)


@inline
def _after_four(timing: Timing, workspace: Workspace, before: IndexArray, link: np.uint64) -> int:
    ready = 0
    for offset in range(4):
        at = link + np.uint64(offset)
        ready = max(ready, workspace.end[before[at]] + timing.steady_gaps[at])
    return ready


@inline
def _after_links(
    timing: Timing, workspace: Workspace, direction: int, activity: int, mode: int
) -> int:
    ready, gaps = 0, timing.gaps
    for link in linked(gaps.links, direction, activity):
        other = gaps.links.before[link]
        ready = max(ready, workspace.end[other] + gap_of(gaps, link, mode, workspace.mode[other]))
    return ready


@noinline
def mend_links(timing: Timing, workspace: Workspace, direction: int) -> int:
    """Hold back each node that starts too early for a link, and return the sum of those times."""
    total = 0
    for activity in range(len(workspace.mode)):
        ready = _after_links(timing, workspace, direction, activity, workspace.mode[activity])
        early = ready - workspace.end[activity] + workspace.duration[activity]
        if early > 0:
            workspace.window[activity], total = min(ready, timing.horizon), total + early
    return total


@noinline
def sort_for_reverse(
    project: Project, timing: Timing, workspace: Workspace, order: Genes, direction: int, last: int
) -> None:
    """Sort a list that is scheduled in `direction` for a pass the other way: by falling end."""
    reverse(order)
    for activity in range(len(order)):
        workspace.sorter.keys[activity] = last - workspace.end[activity]
    _sort(project, timing, workspace, order, 1 - direction, last)


@noinline
def sort_by_start(
    project: Project, timing: Timing, workspace: Workspace, order: Genes, direction: int, last: int
) -> None:
    """Sort a scheduled list by start. Unless nodes overtake, it decodes to the same schedule."""
    for activity in range(len(order)):
        workspace.sorter.keys[activity] = workspace.end[activity] - workspace.duration[activity]
    _sort(project, timing, workspace, order, direction, last)


@inline
def _sort(
    project: Project, timing: Timing, workspace: Workspace, order: Genes, direction: int, last: int
) -> None:
    """Sort by the sorter's keys, but keep a node that has overtaken another behind that one."""
    keys, links = workspace.sorter.keys, project.links
    for position in range(len(order) if timing.overtakes else 0):
        activity = unsigned(order[position])
        for link in linked(links, direction, activity):
            if links.before[link] < len(order):
                keys[activity] = max(keys[activity], keys[links.before[link]])
    radix_sort(workspace.sorter, order, last)
