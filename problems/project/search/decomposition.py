"""Subproblems that are stretches of time, for the makespan.

Within its stretch, an island rebuilds a window with a beam search, forward or backward. As in
`window.py`, the activities that cross the window's edges are cut off there and anchored to them. So
whatever shortens a window lets all later work move up, and the gains add up.
"""

from random import Random
from typing import NamedTuple

import numpy as np

from problems.compiled.dtypes import IntArray
from problems.compiled.jit import kernel
from problems.compiled.references import by_reference
from problems.compiled.rng import Rng, derive_rng
from problems.core.decomposition import Cut, Decomposition, Effort, stretches
from problems.core.landscape import Genes
from problems.core.once import once
from problems.project.search.arrays import Project
from problems.project.search.beam import ActivityBeamSearch, grow, longest_paths
from problems.project.search.beam_heuristic import draw_heuristic
from problems.project.search.beam_states import FixedModes
from problems.project.search.decoding import starts_of
from problems.project.search.serial_sgs import NO_LIMIT, serial_sgs
from problems.project.search.workspace import Workspace, empty_workspace
from problems.search.precedence import BACKWARD, FORWARD, links_among

_LARGE = 1000  # activities; a smaller project is better left to populations
_FEWEST_ACTIVITIES = 100  # in a subproblem
_FEWEST_LEVELS = 8  # of the network in a subproblem, or the best activities to add lie outside it
_MOST_TO_SPAN = 200  # activities in those levels; in a wider network, whole beams do better
_WINDOW = 100, 600  # the range of the number of activities in a window
_FIRST_WIDTHS = 1, 4, 4, 4, 4  # of the beams whose best result is the initial schedule


class _Window(NamedTuple):
    """The activities that run between two times, as the search in one direction meets them."""

    direction: int
    opening: Genes
    free: Genes
    closing: Genes
    """Those that are anchored to the first edge, to neither, and to the last edge."""
    opens: int
    closes: int


class Stretches(Decomposition):
    """A subproblem's limits are a range of positions in a list that is sorted by start."""

    growth = 0.1  # a beam has to be wider than the last one to find more

    def __init__(self, beam_search: ActivityBeamSearch) -> None:
        self._beam_search, self._project = beam_search, beam_search.project
        self._count = beam_search.steps
        fewest = max(_FEWEST_ACTIVITIES, _FEWEST_LEVELS * beam_search.parallelism)
        self.most_subproblems = int(self._count / fewest)
        self.is_worthwhile = self._count >= _LARGE and fewest <= _MOST_TO_SPAN

    @once
    def initial(self) -> Genes:
        beam_search = self._beam_search
        genes = np.array([*beam_search.order, *self._project.first_mode[:-1]], np.int32)
        roots, steps = beam_search.roots(), range(self._count)
        for number, width in enumerate(_FIRST_WIDTHS):
            built = beam_search.grow(roots, steps, width, genes, derive_rng(number))[0][0]
            genes = min(built, genes, key=self._rank)
        return genes

    def cut(self, genes: Genes, count: int, draw: Random) -> Cut:
        genes, starts = genes.copy(), starts_of(self._project, genes)
        order = genes[: self._count]
        order[:] = order[np.argsort(starts[order], kind="stable")]
        return Cut(genes, stretches(self._count, count, draw))

    def improve(self, genes: Genes, limits: IntArray, effort: Effort, rng: Rng) -> int:
        project, draw = self._project, Random(int(rng[0]))
        order, modes = genes[: self._count], genes[self._count :]
        starts, positions = starts_of(project, genes), draw_positions(limits, draw)
        ends = starts + project.duration[modes]
        window = _window_at(order, positions, starts, ends, direction=draw.getrandbits(1))
        if not len(window.free) or window.opens == window.closes:
            return 0
        workspace = empty_workspace(project)
        workspace.mode[:] = modes
        workspace.duration[:] = np.minimum(ends, window.closes) - np.maximum(starts, window.opens)
        inside = order[positions]
        width = int(effort.work / (len(inside) * self._beam_search.work_among(len(inside)))) + 1
        listed, length = self._rebuilt(window, workspace, width, draw)
        if length <= window.closes - window.opens:
            by_start = _by_start(window, workspace, listed, length)
            inside[:] = by_start[np.isin(by_start, inside)]
        return 1 + width * len(inside) // self._count

    def _rank(self, genes: Genes) -> tuple[float, ...]:
        durations = self._project.duration[genes[self._count :]]
        return ((starts_of(self._project, genes) + durations).max(),)

    def _rebuilt(
        self, window: _Window, workspace: Workspace, width: int, draw: Random
    ) -> tuple[Genes, int]:
        """Return a window's best list and its length, and leave its schedule in the workspace."""
        project, direction, span = self._project, window.direction, window.closes - window.opens
        grown = np.concatenate([window.opening, window.free])
        closing = window.closing[np.argsort(-workspace.duration[window.closing], kind="stable")]
        duration = workspace.duration[grown].astype(np.int64)
        demand = project.demand[workspace.mode[grown]]
        links = links_among(self._beam_search.links, grown)
        numbers = np.arange(len(grown), dtype=np.int32)
        small = project._replace(duration=duration, demand=demand)
        tails = longest_paths(links, None, numbers.astype(np.int64), duration, direction)
        heuristic = draw_heuristic(small, numbers, direction, tails, span, draw.getrandbits(32))
        fixed = FixedModes(links, duration, demand, project.capacity)
        anchored = len(window.opening)
        lists, _ = grow(fixed, None, heuristic, numbers[np.newaxis], anchored, len(grown), width)
        lists = np.hstack([grown[lists], np.tile(closing, (len(lists), 1))])
        workspace.end[:] = 0  # no activity outside the window delays one inside it
        best, length = _shortest(project, workspace, lists, direction, len(closing))
        return lists[best], length


def draw_positions(stretch: IntArray, draw: Random) -> slice:
    """Draw a window within a stretch. It often touches an edge, so that no place is neglected."""
    first, end = stretch.tolist()
    size = min(int(draw.uniform(*_WINDOW)), end - first)
    begins = min(max(int(draw.uniform(first, end)) - size // 2, first), end - size)
    return slice(begins, begins + size)


def _window_at(
    order: Genes, positions: slice, starts: IntArray, ends: IntArray, direction: int
) -> _Window:
    before, inside, after = np.split(order, [positions.start, positions.stop])
    opens, closes = int(starts[inside[0]]), int(starts[after[0]] if len(after) else ends.max())
    early, is_late = before[ends[before] > opens], ends[inside] > closes
    if direction == FORWARD:
        return _Window(direction, early, inside[~is_late], inside[is_late], opens, closes)
    return _Window(direction, inside[is_late], inside[~is_late][::-1], early, opens, closes)


def _by_start(window: _Window, workspace: Workspace, listed: Genes, length: int) -> Genes:
    """Sort a window's list by the starts of its schedule, as they are in forward time."""
    ends = workspace.end[listed]
    ends[len(listed) - len(window.closing) :] = length
    if window.direction == BACKWARD:
        return listed[::-1][np.argsort(-ends[::-1], kind="stable")]
    return listed[np.argsort(ends - workspace.duration[listed], kind="stable")]


@kernel
def _shortest(
    given: Project, allocated: Workspace, lists: Genes, direction: int, anchored: int
) -> tuple[int, int]:
    """Leave the shortest list's schedule in the workspace, and return its row and its length."""
    project, workspace = by_reference(given), by_reference(allocated)
    best, shortest = 0, NO_LIMIT
    for row in range(len(lists)):
        length = serial_sgs(project, workspace, lists[row], direction, anchored, shortest)
        if length < shortest:
            best, shortest = row, length
    return best, serial_sgs(project, workspace, lists[best], direction, anchored, shortest)
