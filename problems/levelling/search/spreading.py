"""A first schedule that spreads the work over all the time up to the deadline.

Annealing moves an activity by about its own length, and those linked to it hold it back. So it
takes very long to carry work from one end of a long project to the other. Here time itself is
stretched where the load is high and shrunk where it is low, which moves all activities at once.
"""

from random import Random

import numpy as np

from problems.compiled.dtypes import FloatArray
from problems.core.landscape import Genes
from problems.levelling.search.arrays import Project
from problems.levelling.search.decoding import empty_load, fill_load, repair
from problems.search.precedence import BACKWARD, FORWARD

_ROUNDS = 20


def spread(project: Project) -> Genes:
    """Stretch time over and over, from the middle of all floats, and return the best schedule."""
    starts = best = ((project.earliest + project.latest) // 2).astype(np.int32)
    least = np.inf
    for _ in range(_ROUNDS if len(project.movable) else 0):
        squares = _squares_by_period(project, starts)
        if (total := squares.sum()) <= least:
            best, least = starts, total
        if not total:
            break
        starts = _nearest_feasible(project, _stretched(project, starts, squares))
    return best


def shaken(project: Project, starts: Genes, draw: Random) -> Genes:
    """Move each activity by up to its duration, which leaves the work as widely spread."""
    shares = np.array([draw.uniform(-1, 1) for _ in starts])
    return _nearest_feasible(project, starts + shares * project.duration)


def _squares_by_period(project: Project, starts: Genes) -> FloatArray:
    load = empty_load(project)
    fill_load(project, starts, load)
    squares: FloatArray = np.square(load[:-1]).sum(axis=1)
    return squares


def _stretched(project: Project, starts: Genes, squares: FloatArray) -> FloatArray:
    """The starts that keep each activity's middle in its place, once the periods are stretched.

    A period that is stretched to a length costs its squares divided by that length. The sum of
    these costs is least when each length is in proportion to the root of the squares.
    """
    times = np.concatenate([[0.0], np.cumsum(np.sqrt(squares))])
    times *= project.deadline / times[-1]
    middles: FloatArray = (times[starts] + times[starts + project.duration]) / 2
    return middles - project.duration / 2


def _nearest_feasible(project: Project, wanted: FloatArray) -> Genes:
    """Halfway between the two repairs, which keeps precedence since both of them do."""
    delayed = np.clip(np.rint(wanted), project.earliest, project.latest).astype(np.int32)
    advanced = delayed.copy()
    repair(project, delayed, FORWARD)
    repair(project, advanced, BACKWARD)
    return (delayed + advanced) // 2
