"""The instance as arrays. Demands are integers held in floats, so that squares cannot overflow."""

import math
from typing import NamedTuple

import numpy as np

from problems.compiled.dtypes import BoolArray, FloatArray, IntArray
from problems.core.amounts import exactly
from problems.levelling.bound import bounds_of
from problems.levelling.data.instance import Instance
from problems.search.precedence import Links, links_of_arcs


class Exact(NamedTuple):
    """A project's true times. Those of the search count in steps of `grain` periods."""

    grain: int
    offset: IntArray
    duration: IntArray
    earliest: IntArray
    latest: IntArray


class Project(NamedTuple):
    links: Links
    offset: IntArray
    """For each link, the least time from the predecessor's start to the successor's."""
    order: IntArray
    """The activities in topological order."""
    duration: IntArray
    earliest: IntArray
    latest: IntArray
    movable: IntArray
    """The activities that have float."""
    open_periods: IntArray
    """The periods into which activities may move. Only a subproblem leaves any out."""
    open_before: IntArray
    """For each time, the number of open periods before it."""
    demand: FloatArray
    """The demand of each activity on each resource, multiplied by `scale`."""
    unit: FloatArray
    """For each resource, the greatest common divisor of its demands."""
    lowest_peak: FloatArray
    """For each resource, a lower bound on its peak."""
    scale: float
    periods_per_unit: float
    deadline: int
    exact: Exact
    minimises_peak: bool
    target_peak: float


@exactly
def project_of(instance: Instance, objective: str, target_peak: float | None) -> Project:
    """The project in its own periods, none of which is open yet."""
    demands = [instance.whole_demands(resource) for resource in instance.levelled]
    earliest, latest = np.array(instance.earliest, np.int64), np.array(instance.latest, np.int64)
    deadline, graph, durations = instance.deadline, instance.tied_paths.graph, instance.durations
    if not any(map(any, demands)):  # with nothing to level, all starts as early as it can
        latest = earliest
    arcs = [
        (link.predecessor, after, link.reach(durations[link.predecessor]) - link.to_end * duration)
        for after, (node, duration) in enumerate(zip(graph.nodes, durations, strict=False))
        for link in node.links
    ]
    before, after, offset = np.array(arcs, np.int64).reshape(-1, 3).T
    links, arc_of = links_of_arcs(len(durations), before, after)
    return Project(
        links=links,
        offset=offset[arc_of],
        order=np.array([*graph.order, *range(len(graph.nodes), len(durations))], np.int64),
        duration=np.array(durations, np.int64),
        earliest=earliest,
        latest=latest,
        open_periods=np.empty(0, np.int64),
        open_before=np.empty(0, np.int64),
        movable=np.flatnonzero(earliest < latest).astype(np.int64),
        demand=np.array(demands, np.float64).reshape(-1, len(durations)).T.copy(),
        unit=np.array([math.gcd(*column) or 1 for column in demands], np.float64),
        lowest_peak=np.array(
            [bounds_of(instance, at).peak for at in instance.levelled], np.float64
        ),
        scale=float(instance.scale),
        periods_per_unit=float(instance.network.periods(1)),
        deadline=deadline,
        exact=Exact(1, *[np.empty(0, np.int64)] * 4),
        minimises_peak=objective == "peak",
        target_peak=-1.0 if target_peak is None else target_peak,
    )


def with_open_periods(project: Project, is_open: BoolArray) -> Project:
    """A copy in which activities may move only into the periods that are marked."""
    is_open = np.append(is_open, True)  # work that takes no time may start at the deadline
    before = np.concatenate([[0], np.cumsum(is_open)])
    return project._replace(open_periods=np.flatnonzero(is_open), open_before=before)
