"""Searches a project of very many periods, such as minutes over years, on a coarser grid of time.

The annealing sees only the grid. Each start is then moved into its true float and behind its true
links, and that schedule is scored exactly, from its starts and ends alone.
"""

import math

import numpy as np

from problems.compiled.dtypes import IntArray
from problems.levelling.search.arrays import Exact, Project, with_open_periods
from problems.search.precedence import FORWARD

_MOST_CELLS, _MOST_STARTS = 2_000_000, 100_000_000  # of the load, and of all floats together
_AMPLE_CELLS = 100_000
_FEWEST_STEPS = 32  # in an activity of mean duration, unless the limits above call for fewer
_MOST_TRIED = 1000


def on_grid(project: Project) -> Project:
    """The project as the search sees it. Most are left as they are."""
    grain = _grain_of(project)
    if grain > 1:
        project = _coarse(project, grain)
    return with_open_periods(project, np.ones(project.deadline, np.bool_))


def _grain_of(project: Project) -> int:
    """The periods in a step of the grid. Of those that suit, it divides the most durations."""
    cells = project.deadline * max(project.demand.shape[1], 1)
    floats = int((project.latest - project.earliest).sum())
    needed = math.ceil(max(cells / _MOST_CELLS, floats / _MOST_STARTS, 1))
    harmless = int(min(cells / _AMPLE_CELLS, project.duration.mean() / _FEWEST_STEPS))
    least = max(needed, harmless)
    grains = range(least, least + min(least, _MOST_TRIED))
    return max(grains, key=lambda grain: np.count_nonzero(project.duration % grain == 0))


def _coarse(project: Project, grain: int) -> Project:
    earliest, latest = steps_of(project.earliest, grain), steps_of(project.latest, grain)
    duration = np.maximum(steps_of(project.duration, grain), project.duration > 0)
    first, other = project.links
    own = np.tile(np.arange(len(duration)), 2).repeat(np.diff(first).ravel())
    sign = np.where(np.arange(len(other)) < first[FORWARD, -1], 1, -1)
    # Rounded offsets must still allow the earliest and the latest starts.
    room = np.minimum(*(sign * (starts[own] - starts[other]) for starts in (earliest, latest)))
    return project._replace(
        offset=np.minimum(steps_of(project.offset, grain), room),
        duration=duration,
        earliest=earliest,
        latest=latest,
        movable=np.flatnonzero(earliest < latest),
        deadline=max(int((latest + duration).max()), 1),
        exact=Exact(grain, project.offset, project.duration, project.earliest, project.latest),
    )


def steps_of(periods: IntArray, grain: int) -> IntArray:
    """Round some times to the nearest steps of a grid."""
    return (periods + grain // 2) // grain
