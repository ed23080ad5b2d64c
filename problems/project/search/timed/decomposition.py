"""Subproblems that are stretches of time, for the makespan of a project with lags or dates.

Within its stretch, an island rebuilds a window with a beam search, on top of all that comes before
it. Dates may keep later work from moving up, so a new window is judged by the whole schedule.
"""

from random import Random

import numpy as np

from problems.compiled.dtypes import HUGE, IntArray
from problems.compiled.rng import Rng
from problems.core.decomposition import Cut, Effort, stretches
from problems.core.landscape import Genes
from problems.project.search.beam import grow, longest_paths
from problems.project.search.beam_dates import Dates
from problems.project.search.beam_heuristic import draw_heuristic
from problems.project.search.beam_states import FixedModes
from problems.project.search.decomposition import Stretches, draw_positions
from problems.project.search.timed.beam import TimedBeamSearch, part_of, rank_of
from problems.project.search.timed.decoding import starts_of
from problems.project.search.timed.local_search import sorted_by_start
from problems.search.precedence import FORWARD

_FINALISTS = 8


class TimedStretches(Stretches):
    _beam_search: TimedBeamSearch

    def __init__(self, beam_search: TimedBeamSearch) -> None:
        super().__init__(beam_search)
        timing = beam_search.timed.timing
        # Changes of capacity and deadlines swallow most of what a window gains.
        self.is_worthwhile &= not (timing.background.taken.any() or timing.deadline.min() < HUGE)

    def cut(self, genes: Genes, count: int, draw: Random) -> Cut:
        by_start = sorted_by_start(self._beam_search.timed, genes)
        return Cut(min(by_start, genes.copy(), key=self._rank), stretches(self._count, count, draw))

    def improve(self, genes: Genes, limits: IntArray, effort: Effort, rng: Rng) -> int:
        draw, timed = Random(int(rng[0])), self._beam_search.timed
        positions, starts = draw_positions(limits, draw), starts_of(timed, genes)
        order, modes = genes[: self._count], genes[self._count :]
        ends = starts + timed.project.duration[modes]
        free, closing = self._split(order, positions, starts, ends)
        if not len(free):
            return 0
        fixed, dates = self._window(modes, order[: positions.start], free, starts, ends)
        numbers = np.arange(len(free))
        tails = longest_paths(fixed.links, dates.gap, numbers, fixed.duration, FORWARD)
        span = int(ends[free].max() - starts[free].min())
        seed = draw.getrandbits(32)
        heuristic = draw_heuristic(timed.project, modes[free], FORWARD, tails, span, seed)
        width = int(effort.work / (len(free) * self._beam_search.work_among(len(free)))) + 1
        lists, _ = grow(
            fixed, dates, heuristic, np.zeros((1, len(free)), np.int32), 0, len(free), width
        )
        rebuilt = np.tile(genes, (min(len(lists), _FINALISTS), 1))
        for trial, listed in zip(rebuilt, lists, strict=False):
            trial[positions] = np.concatenate([free[listed], closing])
        genes[:] = min([*rebuilt, genes], key=self._rank)
        return 1 + len(rebuilt) + width * len(free) // self._count

    def _rank(self, genes: Genes) -> tuple[float, ...]:
        return rank_of(self._beam_search.landscape, genes)

    def _split(
        self, order: Genes, positions: slice, starts: IntArray, ends: IntArray
    ) -> tuple[Genes, Genes]:
        """A window's free nodes, and those that cross its last edge or follow one that does."""
        inside, after = order[positions], order[positions.stop :]
        first, before = self._beam_search.links
        is_late = np.zeros(self._count, np.bool_)
        closes = starts[after[0]] if len(after) else ends.max()
        for node in inside:
            predecessors = before[first[FORWARD, node] : first[FORWARD, node + 1]]
            is_late[node] = ends[node] > closes or is_late[predecessors].any()
        return inside[~is_late[inside]], inside[is_late[inside]]

    def _window(
        self, modes: Genes, earlier: Genes, free: Genes, starts: IntArray, ends: IntArray
    ) -> tuple[FixedModes, Dates]:
        """The free nodes, for which the earlier ones are releases and part of the background."""
        timed, opens = self._beam_search.timed, starts[free].min()
        fixed, dates = part_of(timed, modes, free.astype(np.int64))
        before, after, gap = timed.timing.gaps.in_modes(modes)
        entering, release = np.isin(before, earlier), np.full(self._count, opens)
        np.maximum.at(release, after[entering], ends[before[entering]] + gap[entering])
        running = earlier[ends[earlier] > opens]
        times = np.union1d(dates.times, np.concatenate([starts[running], ends[running]]))
        changes = np.zeros((len(times), len(fixed.capacity)), np.int64)
        for edges, sign in ((starts, 1), (ends, -1)):
            demand = sign * timed.project.demand[modes[running]]
            np.add.at(changes, np.searchsorted(times, edges[running]), demand)
        taken = dates.taken[np.searchsorted(dates.times, times, "right") - 1] + changes.cumsum(0)
        release = np.maximum(dates.release, release[free])
        return fixed, dates._replace(release=release, times=times, taken=taken)
