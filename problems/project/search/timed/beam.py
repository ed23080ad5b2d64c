"""The beam search, for a project with lags, limits or changing capacities."""

from functools import cached_property, lru_cache, partial

import numpy as np

from problems.compiled.dtypes import IntArray
from problems.compiled.rng import Rng
from problems.core.landscape import COST, VIOLATION, Genes, Landscape, Scores
from problems.project.search.beam import ActivityBeamSearch, grow, longest_paths
from problems.project.search.beam_dates import Dates
from problems.project.search.beam_heuristic import BeamHeuristic, draw_heuristic
from problems.project.search.beam_states import FixedModes
from problems.project.search.timed.arrays import TimedProject
from problems.project.search.timed.decoding import starts_of
from problems.project.search.timed.local_search import justified
from problems.search.precedence import FORWARD, links_of_arcs

Attempt = tuple[FixedModes, Dates, BeamHeuristic]

_FINALISTS = 4  # the lists that are decoded, since the beam only estimates their values


class TimedBeamSearch(ActivityBeamSearch):
    """Dates count from time 0, so every list is grown forward."""

    def __init__(self, landscape: Landscape, order: list[int]) -> None:
        self.landscape, self.timed = landscape, landscape.data
        super().__init__(self.timed.project, self.timed.timing.gaps.links, order)
        self._timed_attempt = lru_cache(maxsize=4)(self._draw_timed_attempt)

    @cached_property
    def parallelism(self) -> float:
        """As dates do not make a network narrower, only the links count."""
        fixed, dates = part_of(self.timed, self.project.first_mode[:-1], np.arange(self.steps))
        tails = longest_paths(fixed.links, dates.gap, self.order, fixed.duration, FORWARD)
        return float(fixed.duration.sum() / (tails.max() + 1))

    def work_among(self, activities: int) -> float:
        return 1.5 * super().work_among(activities)

    def grow(
        self, pool: Genes, steps: range, width: int, best: Genes, rng: Rng
    ) -> tuple[Genes, Scores]:
        fixed, dates, heuristic = self._timed_attempt(best.tobytes(), int(rng[0]))
        lists, scores = grow(fixed, dates, heuristic, pool, steps.start, steps.stop, width)
        if steps.stop < self.steps:
            return lists, scores
        finalists = lists[np.argsort(scores[:, COST], kind="stable")[:_FINALISTS]]
        genes = self.best_of([np.concatenate([order, best[self.steps :]]) for order in finalists])
        return genes[np.newaxis], self.landscape.score_of(genes)[np.newaxis]

    def best_of(self, chromosomes: list[Genes]) -> Genes:
        """The best of some chromosomes, each as it is or after a pass each way."""
        improved = [justified(self.timed, genes) for genes in chromosomes]
        return min([*chromosomes, *improved], key=partial(rank_of, self.landscape))

    def _draw_timed_attempt(self, best_bytes: bytes, seed: int) -> Attempt:
        best = np.frombuffer(best_bytes, np.int32).copy()
        modes = best[self.steps : 2 * self.steps]
        starts = starts_of(self.timed, justified(self.timed, best))
        duration = self.project.duration[modes]
        busy = duration > 0
        span = int((starts + duration).max() - starts[busy].min(initial=starts.max()))
        fixed, dates = part_of(self.timed, modes, np.arange(self.steps))
        tails = longest_paths(fixed.links, dates.gap, self.order, duration, FORWARD)
        return fixed, dates, draw_heuristic(self.project, modes, FORWARD, tails, span, seed)


def rank_of(landscape: Landscape, genes: Genes) -> tuple[float, float]:
    score = landscape.score_of(genes)
    return score[VIOLATION], score[COST]


def part_of(
    timed: TimedProject, modes: Genes | IntArray, nodes: IntArray
) -> tuple[FixedModes, Dates]:
    """Some nodes in their modes, numbered by position, without their links to other nodes."""
    project, timing = timed
    number, own = np.full(len(modes), -1), modes[nodes]
    number[nodes] = np.arange(len(nodes))
    before, after, gap = timing.gaps.in_modes(modes)
    among = (number[before] >= 0) & (number[after] >= 0)
    before, after, gap = number[before[among]], number[after[among]], gap[among]
    links, arc_of = links_of_arcs(len(nodes), before, after)
    lingering = np.zeros(len(nodes), np.int64)
    np.maximum.at(lingering, before, gap)
    times, taken, _ = timing.background
    return (
        FixedModes(links, project.duration[own], project.demand[own], project.capacity),
        Dates(gap[arc_of], lingering, timing.release[own], timing.urgent[nodes], times, taken),
    )
