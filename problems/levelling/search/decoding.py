"""Repairs and scores a chromosome, which has a start for each activity within its float.

The encoding and the repair are those of Pawlak's evolution program, which `presets.py` cites.
"""

import numpy as np

from problems.compiled.dtypes import FloatArray, signed
from problems.compiled.jit import inline, kernel
from problems.compiled.rng import Rng, randrange
from problems.core.landscape import MISSES_THRESHOLD, Genes, Scores, fingerprint_of, write_score
from problems.levelling.search.arrays import Project
from problems.search.precedence import BACKWARD, FORWARD, linked
from problems.search.search_slice import SearchSlice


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


@inline
def square_scale(project: Project) -> float:
    """What the squares of the loads add up to for each unit of the objective."""
    return project.scale * project.scale * project.periods_per_unit


@kernel
def score(project: Project, starts: Genes, load: FloatArray, result: Scores) -> None:
    """Score the starts.

    A schedule that meets the target peak is marked worthy, which ends the run.
    """
    fill_load(project, starts, load)
    squares, peaks, fingerprint = 0.0, 0.0, fingerprint_of(starts)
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
