"""Assembles the search of a project with lags, limits or changing capacities."""

from collections.abc import Sequence
from functools import cached_property, partial

import numpy as np

from problems.core.landscape import Genes, Landscape
from problems.network.paths import Paths
from problems.project.data.instance import Instance
from problems.project.modes import Usable
from problems.project.search.plain import by_latest_start, space_for
from problems.project.search.timed.arrays import Pass, timed_project_of
from problems.project.search.timed.beam import TimedBeamSearch, rank_of
from problems.project.search.timed.decoding import evaluate, starts_of, work_to_evaluate
from problems.project.search.timed.decomposition import TimedStretches
from problems.project.search.timed.local_search import improve, work_of_round
from problems.project.search.timed.retracing import retrace
from problems.search.precedence import BACKWARD, FORWARD


class TimedSearch:
    def __init__(
        self, instance: Instance, usable: Usable, paths: Paths, bound: int, *, delays: bool
    ) -> None:
        self._paths = paths = paths.tied()
        self._timed = timed = timed_project_of(instance, usable, paths, bound, delays=delays)
        self.project, finishes = timed.project, len(timed.timing.finishes)
        space = space_for(self.project, timed.ordering, *[range(finishes)] * bool(finishes))
        self.landscape = Landscape(
            space,
            timed,
            evaluate,
            improve,
            work_to_evaluate(timed),
            work_of_round(timed),
            first_guess=lambda: self._with_finish(by_latest_start(paths, space), bound),
        )

    @cached_property
    def beam_search(self) -> TimedBeamSearch:
        return TimedBeamSearch(self.landscape, self._paths.graph.order)

    def stretches(self) -> TimedStretches:
        return TimedStretches(self.beam_search)

    def starts_of(self, genes: Genes) -> list[int]:
        return [*map(int, starts_of(self._timed, genes))]

    def fitted(self, genes: Genes, ends: Sequence[int | None]) -> Genes:
        """The chromosome of a plan, given its modes, its order in time and its ends."""
        project, timing = self._timed
        known = np.array([end is not None for end in ends])
        times = np.array([min(max(end or 0, 0), timing.horizon) for end in ends])
        genes = self._with_finish(genes, max(times.max(), timing.begun_until))
        if not timing.overtakes or timing.is_loose or project.delays:
            return genes
        retraced, count = genes.copy(), len(ends)
        order, modes = genes[:count].copy(), genes[count : 2 * count]
        way, starts, step = Pass(FORWARD, 0, 0.0), times - project.duration[modes], 1
        if project.counts_cash:
            way = Pass(BACKWARD, int(timing.finishes[genes[-1]]), 0.0)
            order, starts, step = order[::-1].copy(), way.finish - times, -1
        retrace(self._timed, order, modes, np.where(known, starts, 0), way)
        retraced[:count] = order[::step]
        return min(retraced, genes, key=partial(rank_of, self.landscape))

    def _with_finish(self, genes: Genes, finish: int) -> Genes:
        finishes = self._timed.timing.finishes
        if not len(finishes):
            return genes
        return np.append(genes, np.searchsorted(finishes[:-1], finish)).astype(np.int32)
