"""Repairs and scores a chromosome, which has a start for each activity within its float.

The encoding and the repair are those of Pawlak's evolution program, which `presets.py` cites.
"""

import numpy as np

from problems.compiled.array_ops import largest
from problems.compiled.dtypes import FloatArray, signed
from problems.compiled.jit import inline, kernel
from problems.compiled.rng import Rng, randrange
from problems.compiled.sorting import empty_sorter, radix_sort
from problems.core.landscape import MISSES_THRESHOLD, Genes, Scores, fingerprint_of, write_score
from problems.levelling.search.arrays import Project
from problems.search.precedence import BACKWARD, FORWARD, linked
from problems.search.search_slice import SearchSlice

_DIGIT_BITS = 12


def work_to_evaluate(project: Project) -> float:
    cells = project.demand.size + project.deadline * project.demand.shape[1]
    return float(100.0 + 4.0 * len(project.order) + len(project.links.before) + 3.0 * cells)


@kernel
def evaluate(
    project: Project, genes: Genes, scores: Scores, search_slice: SearchSlice, rng: Rng
) -> int:
    load = empty_load(project)
    for row in range(len(genes)):
        repair(project, genes[row], randrange(rng, 2))
        score(project, genes[row], load, scores[row])
    return len(genes)


@kernel
def empty_load(project: Project) -> FloatArray:
    """Allocate the load: the demand in each period and on each resource, with a spare period."""
    return np.empty((project.deadline + 1, project.demand.shape[1]))


@kernel
def repair(project: Project, starts: Genes, direction: int) -> None:
    """Restore the links: delay what starts too early or, backward, advance what ends too late."""
    if direction == FORWARD:
        for item in project.order:
            starts[item] = after_predecessors(project, starts, item, signed(starts[item]))
    else:
        for item in project.order[::-1]:
            starts[item] = before_successors(project, starts, item, signed(starts[item]))


@inline
def after_predecessors(project: Project, starts: Genes, activity: int, start: int) -> int:
    """Delay `start` as far as the links from the activity's predecessors demand."""
    for link in linked(project.links, FORWARD, activity):
        start = max(start, starts[project.links.before[link]] + project.offset[link])
    return start


@inline
def before_successors(project: Project, starts: Genes, activity: int, start: int) -> int:
    """Advance `start` as far as the links to the activity's successors demand."""
    for link in linked(project.links, BACKWARD, activity):
        start = min(start, starts[project.links.before[link]] - project.offset[link])
    return start


@kernel
def fill_load(project: Project, starts: Genes, load: FloatArray) -> None:
    load[:] = 0.0
    for activity in range(len(starts)):
        start = starts[activity]
        for resource in range(load.shape[1]):
            load[start, resource] += project.demand[activity, resource]
            load[start + project.duration[activity], resource] -= project.demand[activity, resource]
    for period in range(1, len(load)):
        for resource in range(load.shape[1]):
            load[period, resource] += load[period - 1, resource]


@inline
def peak_of(load: FloatArray, resource: int) -> float:
    peak = 0.0
    for period in range(len(load)):
        peak = max(peak, load[period, resource])
    return peak


@kernel
def exact_starts(project: Project, steps: Genes) -> Genes:
    """The starts in periods, of a chromosome that counts in the steps of a coarser grid."""
    exact, starts = project.exact, np.empty(len(steps), np.int32)
    for item in project.order:
        start = min(max(steps[item] * exact.grain, exact.earliest[item]), exact.latest[item])
        for link in linked(project.links, FORWARD, item):
            start = max(start, starts[project.links.before[link]] + exact.offset[link])
        starts[item] = start
    return starts


@kernel
def _measure_by_events(project: Project, starts: Genes) -> tuple[float, float]:
    """The sum of squares and the sum of peaks, from one sweep over all starts and ends."""
    count, resources = project.demand.shape
    sorter, events = empty_sorter(2 * count, _DIGIT_BITS), np.empty(2 * count, np.int64)
    for item in range(count):
        events[item], events[count + item] = item, count + item
        sorter.keys[item] = starts[item]
        sorter.keys[count + item] = starts[item] + project.exact.duration[item]
    radix_sort(sorter, events, largest(sorter.keys))
    load, peaks, squares, now = np.zeros(resources), np.zeros(resources), 0.0, 0
    for event in events:
        periods, now = sorter.keys[event] - now, sorter.keys[event]
        for resource in range(resources):
            if periods:
                squares += periods * load[resource] * load[resource]
                peaks[resource] = max(peaks[resource], load[resource])
            load[resource] += project.demand[event % count, resource] * (1 - 2 * (event >= count))
    return squares, peaks.sum()


@inline
def square_scale(project: Project) -> float:
    """What the squares of the loads add up to for each unit of the objective."""
    return project.scale * project.scale * project.periods_per_unit


@kernel
def score(project: Project, starts: Genes, load: FloatArray, result: Scores) -> None:
    """Score the starts.

    A schedule that meets the target peak is marked worthy, which ends the run.
    """
    squares, peaks, fingerprint = 0.0, 0.0, fingerprint_of(starts)
    if project.exact.grain > 1:
        squares, peaks = _measure_by_events(project, exact_starts(project, starts))
    else:
        fill_load(project, starts, load)
        for resource in range(load.shape[1]):
            peaks += peak_of(load, resource)
            for period in range(len(load)):
                squares += load[period, resource] * load[period, resource]
    squares, peaks = squares / square_scale(project), peaks / project.scale
    if project.minimises_peak:
        write_score(result, 0.0, peaks, squares, fingerprint)
    else:
        write_score(result, 0.0, squares, peaks, fingerprint)
    if peaks <= project.target_peak:
        result[MISSES_THRESHOLD] = 0.0
