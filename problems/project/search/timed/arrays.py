"""The lags, the limits and the capacities over time, as arrays.

Every kind of link comes down to a gap: the least time from the predecessor's end to the successor's
start, which may be negative and may depend on both modes. A gap is the same in both directions.
"""

from collections import defaultdict
from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from problems.compiled.dtypes import HUGE, BoolArray, IntArray
from problems.compiled.jit import inline
from problems.compiled.simd import LANES
from problems.core.amounts import exactly
from problems.core.landscape import Genes
from problems.network.activities import Link
from problems.network.paths import Paths
from problems.project.data.instance import Instance
from problems.project.modes import Usable
from problems.project.search.arrays import Project, project_of, scarce
from problems.search.precedence import BACKWARD, FORWARD, Links, links_of, links_of_arcs

AHEAD = 4 * LANES
"""The periods of background that a pass lays beyond its need."""

_LOOSE_UP_TO = 40  # nodes; in a larger project, lists that break links take too many passes
_MOST_FINISHES = 1 << 18


class Gaps(NamedTuple):
    links: Links
    table: IntArray
    place: IntArray
    """For each link: its place in `table`, and what its owner's and its other mode add to that."""

    def in_modes(self, modes: Genes | IntArray) -> tuple[IntArray, IntArray, IntArray]:
        """The predecessor, the successor and the gap of each link."""
        after = np.arange(len(modes)).repeat(np.diff(self.links.first[FORWARD]))
        before = self.links.before[: len(after)].astype(np.int64)
        base, own, other = self.place[: len(after)].T
        return before, after, self.table[base + own * modes[after] + other * modes[before]]


@inline
def gap_of(gaps: Gaps, link: int, own_mode: int, other_mode: int) -> int:
    place = gaps.place
    index = place[link, 0] + place[link, 1] * own_mode + place[link, 2] * other_mode
    return int(gaps.table[np.uint64(index)])


class Background(NamedTuple):
    """The capacity that is missing or that work which cannot move has taken.

    Nothing is missing before time 0 or from the horizon on, so every activity fits somewhere.
    """

    times: IntArray
    taken: IntArray
    """From `times[k]` on, `taken[k, resource]` is not free. The last time is HUGE."""
    periods: NDArray[np.uint8]
    """The same for each direction, resource and period. Backward, time runs from the horizon."""


class Timing(NamedTuple):
    gaps: Gaps
    steady_gaps: IntArray
    """The gap of each of the project's padded links, unless there are modes or lists are loose."""
    release: IntArray
    deadline: IntArray
    """For each mode, the earliest start and the latest end."""
    urgent: IntArray
    """For each node, the start after which a limit on it or on a successor is at risk."""
    is_work: BoolArray
    background: Background
    begun_until: int
    spent: float
    """The last end of the work that has begun, and the present value of its spending."""
    horizon: int
    longest: int
    """The longest duration."""
    overtakes: bool
    """Whether some successor may start, or end, before its predecessor does."""
    is_loose: bool
    """Whether a list may put such a successor first. The project's links then leave it out."""
    finishes: IntArray
    """The times from which a list may be placed backward. The last gene chooses one, if any."""


class Pass(NamedTuple):
    """One pass of the serial scheme."""

    direction: int
    finish: int
    """The time from which a backward pass counts."""
    choosing: float
    """The share of the activities that take the affordable mode that ends first."""


class TimedProject(NamedTuple):
    project: Project
    timing: Timing

    @property
    def ordering(self) -> list[list[int]]:
        """The predecessors that come before each node in every list."""
        first, before = self.project.links
        lists = np.split(before[: first[FORWARD, -1]], first[FORWARD, 1:-1])
        return [each[each < len(lists)].tolist() for each in lists]


@exactly
def timed_project_of(
    instance: Instance, usable: Usable, paths: Paths, bound: int, *, delays: bool
) -> TimedProject:
    """The paths are those of a graph in which every link has to hold."""
    project, due = project_of(instance, usable, paths, bound, delays=delays), instance.terms.due
    horizon = max(instance.horizon, due or 0) if project.counts_cash else instance.horizon
    longest = int(project.duration.max())
    room = horizon + instance.longest_run  # a pass may begin at the horizon
    project = project._replace(
        fits_bytes=project.fits_bytes and horizon <= 2 * instance.horizon,
        horizon=room + AHEAD + longest + LANES,
        due=min(project.due, horizon),
    )
    background = _background(instance, usable, project, horizon)
    gaps, overtaking = _gaps(paths, project.first_mode)
    primary = BACKWARD if project.counts_cash else FORWARD
    is_loose = bool(overtaking[primary] and len(project.capacity)) and len(usable) <= _LOOSE_UP_TO
    left_out = overtaking[primary] if is_loose else set()
    ordering = [
        [before for before in predecessors if (before, after) not in left_out]
        for after, predecessors in enumerate(paths.graph.predecessors)
    ]
    project = project._replace(
        links=links_of(ordering, padding=4),
        most_steps=project.most_steps + len(background.times) + 2,
    )
    finishes = np.arange(horizon, bound - 1, -((horizon - bound) // _MOST_FINISHES + 1))[::-1]
    has_finish = project.counts_cash and not project.delays
    timing = Timing(
        gaps,
        np.empty(0, np.int64) if is_loose or len(project.flexible) else _padded(gaps, project),
        *_limits(paths),
        urgent=np.array(paths.latest(HUGE, reserve=int(project.duration.mean())), np.int64),
        is_work=np.array([node.is_work for node in paths.graph.nodes]),
        background=background,
        begun_until=paths.graph.begun_until,
        spent=float(instance.spent_on_begun_work),
        horizon=horizon,
        longest=longest,
        overtakes=any(overtaking),
        is_loose=is_loose,
        finishes=np.union1d(finishes, [bound]) if has_finish else np.empty(0, np.int64),
    )
    return TimedProject(project, timing)


def _gaps(paths: Paths, first_mode: IntArray) -> tuple[Gaps, list[set[tuple[int, int]]]]:
    """The gaps, and for each direction the pairs in which the later node may come first."""
    pairs: dict[tuple[int, int], list[Link]] = defaultdict(list)
    for after, node in enumerate(paths.graph.nodes):
        for link in node.links:
            pairs[link.predecessor, after].append(link)
    table: list[int] = []
    places, firsts = [], first_mode.tolist()
    overtaking: list[set[tuple[int, int]]] = [set(), set()]
    for (before, after), links in pairs.items():
        # Only the durations that the gap depends on get rows, or columns, of their own.
        is_simple = all(link.from_end and not link.share for link in links)
        rows = paths.durations[before][: 1 if is_simple else None]
        columns = paths.durations[after][: None if any(link.to_end for link in links) else 1]
        block = [_gap(links, row, column) for row in rows for column in columns]
        down, across = len(columns) * (len(rows) > 1), int(len(columns) > 1)
        places.append((len(table) - down * firsts[before] - across * firsts[after], across, down))
        table += block
        for direction in _overtaken_in(links, paths.durations[before], paths.durations[after]):
            overtaking[direction].add((before, after))
    arcs = np.array([*pairs], np.int64).reshape(-1, 2)
    both_ways, arc_of = links_of_arcs(len(paths.durations), *arcs.T)
    place = np.array(places, np.int64).reshape(-1, 3)[arc_of]
    place[len(arcs) :] = place[len(arcs) :, [0, 2, 1]]
    return Gaps(both_ways, np.array(table, np.int64), place), overtaking


def _padded(gaps: Gaps, project: Project) -> IntArray:
    padded = np.zeros(len(project.links.before), np.int64)
    padded[project.links.before < len(project.duration)] = gaps.table[gaps.place[:, 0]]
    return padded


def _gap(links: list[Link], before: int, after: int) -> int:
    """The gap that all links of one pair need, given the durations."""
    return max(link.reach(before) - before - after * link.to_end for link in links)


def _overtaken_in(links: list[Link], befores: Sequence[int], afters: Sequence[int]) -> set[int]:
    """FORWARD if the successor may start first, and BACKWARD if it may end first."""
    return {
        direction
        for before, after in product({*befores}, {*afters})
        for direction, duration in ((FORWARD, before), (BACKWARD, after))
        if _gap(links, before, after) + duration < 0
    }


def _limits(paths: Paths) -> tuple[IntArray, IntArray]:
    release, deadline = [], []
    for node, durations in zip(paths.graph.nodes, paths.durations, strict=True):
        for duration in durations:
            release.append(max([0, *(floor.start_for(duration) for floor in node.floors)]))
            ends = (ceiling.start_for(duration) + duration for ceiling in node.ceilings)
            deadline.append(min(ends, default=HUGE))
    return np.array(release, np.int64), np.array(deadline, np.int64)


def _background(instance: Instance, usable: Usable, project: Project, horizon: int) -> Background:
    units = scarce(instance, usable, renewable=True)
    supplies = [instance.supplies[resource] for resource in units]
    times = np.unique([0, horizon, HUGE, *(time for supply in supplies for time in supply.times)])
    taken = np.zeros((len(times), len(units)), np.int64)
    for column, (supply, unit) in enumerate(zip(supplies, units.values(), strict=True)):
        free = np.array(supply.free)[np.searchsorted(supply.times, times[:-2], "right") - 1]
        taken[:-2, column] = project.capacity[column] - free // unit

    length = horizon + project.horizon + 2 * LANES if project.fits_bytes else 0
    periods = np.zeros((2, project.small_demand.shape[1], length), np.uint8)
    if project.fits_bytes and taken.any():
        forward = taken[:-2].astype(np.uint8).repeat(np.diff(times[:-1]), axis=0).T
        periods[:, : len(units), :horizon] = forward, forward[:, ::-1]
    return Background(times, taken, periods)
