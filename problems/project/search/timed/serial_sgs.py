"""The serial schedule generation scheme, with gaps, limits and a background of taken capacity.

A forward pass keeps the earliest starts, and may miss deadlines. A backward pass counts time back
from a given finish. It keeps the deadlines, and may start work too early. Sorting its schedule puts
that work first in the list, so forward-backward improvement also steers towards the deadlines.

Where a successor may start before its predecessor, no list that keeps precedence need give the best
schedule. So a small project's lists are loose: they may put such a successor first. A pass is then
repeated, with each successor held back to what its links were found to need, until all links hold.
The list of any schedule's starts gives a schedule that is nowhere later.
"""

from typing import NamedTuple

import numpy as np

from problems.compiled.array_ops import copy_into, fill, reverse
from problems.compiled.dtypes import HUGE, signed, unsigned
from problems.compiled.jit import inline, noinline
from problems.compiled.rng import Rng, skewed_small, uniform
from problems.compiled.simd import LANES
from problems.compiled.sorting import radix_sort
from problems.core.landscape import Genes
from problems.project.search.arrays import Project
from problems.project.search.serial_sgs import book, first_fit
from problems.project.search.timed.arrays import Timing, gap_of
from problems.project.search.workspace import Workspace, excess_use, switch_mode
from problems.search.precedence import BACKWARD, FORWARD, linked

_MOST_REPEATS = 24
_UNPLACED = -(2**31)  # the end of a node that a loose list has not reached


class Pass(NamedTuple):
    direction: int
    finish: int
    """The time from which a backward pass counts."""
    choosing: float
    """The share of the activities that take the affordable mode that ends first."""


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
    last, laid = 0, 0
    settled = timing.background.settled if way.direction == FORWARD else way.finish
    if not project.fits_bytes:
        _lay_steps(project, timing, workspace, way)
    weights = (uniform(rng), skewed_small(rng), uniform(rng)) if way.choosing else (0.0, 0.0, 0.0)
    for position in range(len(order)):
        activity = unsigned(order[position])
        first = old = signed(workspace.mode[activity])
        end, best, best_start, lowest = old + 1, old, 0, np.inf
        if way.choosing and uniform(rng) < way.choosing:
            first, end = project.first_mode[activity], project.first_mode[activity + 1]
        for mode in range(first, end):
            if mode != old and not _is_affordable(project, workspace, old, mode):
                continue
            duration = project.duration[mode]
            start = ready_time(timing, workspace, way, activity, mode)
            reach = max(start, last, settled) + duration + 2 * LANES
            if project.fits_bytes and reach > laid:
                laid = _lay_periods(timing, workspace, way, laid, reach)
            start = first_fit(project, workspace, unsigned(mode), start, duration)
            price = 0.0 if end == first + 1 else _price(project, mode, start, weights)
            if price < lowest:
                best, best_start, lowest = mode, start, price
        if best != old:
            switch_mode(project, workspace, signed(activity), best)
        book(project, workspace, unsigned(best), best_start, project.duration[best])
        workspace.end[activity] = best_start + project.duration[best]
        last = max(last, best_start + project.duration[best])
    return last


@inline
def _is_affordable(project: Project, workspace: Workspace, old: int, new: int) -> bool:
    return excess_use(project, workspace, old, new) <= excess_use(project, workspace, old, old)


@inline
def _price(project: Project, mode: int, start: int, weights: tuple[float, float, float]) -> float:
    """A mode's end, with its burdens counted as delays."""
    price = float(start + project.duration[mode])
    for kind in range(len(weights)):
        price += weights[kind] * project.burden[mode, kind]
    return price


@inline
def ready_time(timing: Timing, workspace: Workspace, way: Pass, activity: int, mode: int) -> int:
    """The earliest start that a node's limits and its placed predecessors allow."""
    own = unsigned(mode)
    limit = timing.release[own] if way.direction == FORWARD else way.finish - timing.deadline[own]
    ready = max(limit, signed(workspace.window[activity]))
    return max(ready, _after_links(timing, workspace, way.direction, activity, mode))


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


@inline
def lay_background(project: Project, timing: Timing, workspace: Workspace, way: Pass) -> None:
    """Fill the whole profile at once. A pass lays its periods only as far as it needs them."""
    if project.fits_bytes:
        _lay_periods(timing, workspace, way, signed(0), project.horizon + 2 * LANES)
    else:
        _lay_steps(project, timing, workspace, way)


@noinline
def _lay_periods(timing: Timing, workspace: Workspace, way: Pass, laid: int, reach: int) -> int:
    """Copy the background into the profile from `laid` on, and return how far it then reaches."""
    background, load = timing.background.periods[way.direction], workspace.periods.load
    shift = timing.horizon - way.finish if way.direction == BACKWARD else 0
    while laid < reach:
        for resource in range(len(background)):
            source = background[resource, shift + laid : shift + laid + LANES]
            copy_into(source, load[laid * len(background) + resource * LANES :])
        laid += LANES
    return laid


@noinline
def _lay_steps(project: Project, timing: Timing, workspace: Workspace, way: Pass) -> None:
    times, taken, steps = timing.background.times, timing.background.taken, workspace.steps
    count = len(times) - 1
    if way.direction == BACKWARD:  # the steps before the finish, and then one without end
        count = 1
        while times[count - 1] < way.finish:
            count += 1
    for step in range(count):
        source, time = step, times[step]
        if way.direction == BACKWARD:
            source, time = count - 2 - step, max(way.finish - times[count - 1 - step], 0)
        steps.times[step], steps.rows[step] = time, step
        for resource in range(len(project.capacity)):
            steps.residual[step, resource] = project.capacity[resource] - taken[source, resource]
    steps.used[0], steps.times[count] = count, HUGE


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
