"""An island's epoch, which is a pure function of the search, the task and the island's state."""

import math
import threading
from typing import NamedTuple

import numpy as np

from islands import compiling
from islands.ga.breeding import random_population
from islands.ga.evolution import Evolution, Evolved
from islands.ga.population import EMPTY, Population, beats
from islands.island.admission import admit
from islands.island.messages import BeamLayer, EpochResult, EpochTask, Individuals, Stage
from islands.island.restarts import RestartState
from islands.island.search_slices import PendingOffspring, run_slice_generation
from islands.island.subproblem import improve_subproblem, warm_up
from islands.run.auto_settings import FEW_ISLANDS, generation_work
from islands.run.spec import SearchConfig
from migration.policies import emigrant_indices
from problems.compiled.rng import Rng, derive_rng
from problems.core.landscape import COST, MISSES_THRESHOLD, Genes

_POOL_SURPLUS = 4
"""Together the islands offer up to this multiple of the pool's size, to allow for duplicates."""
_INTENSIFIED = 0.03  # the best share of a population, from which intensification draws its start


class IslandState(NamedTuple):
    """Everything that an island remembers between epochs."""

    stage: int
    population: Population
    best: Population
    pending: PendingOffspring | None = None
    restarts: RestartState = RestartState()


class IslandRunner:
    """Runs epochs for any island. The islands of one process share it, and its compiled GA."""

    def __init__(self, search: SearchConfig) -> None:
        self._search = search
        self._layering, self._beam_search = search.layering(), search.beam_search()
        self._decomposition = search.decomposition()
        self._intensification = search.intensification()
        self._evolutions: dict[int, Evolution] = {}
        self._lock = threading.Lock()
        self._given = search.start.genes if search.start and not self._layering else None
        self._landscape = search.problem.landscape()
        with compiling.compile_lock(search.problem.name):
            self._ga = self._warmed_up()

    def run_epoch(
        self, island: int, state: IslandState | None, task: EpochTask
    ) -> tuple[IslandState, EpochResult]:
        """Run one epoch of one island. Its `state` is None before the first epoch."""
        settings, stage = self._search.settings, task.stage.number
        rng = derive_rng(self._search.seed, stage, island, task.epoch)
        if self._decomposition and task.round:
            result = improve_subproblem(
                self._decomposition, self._landscape, island, task.round, rng
            )
            only = Population(result.best.genes, result.best.scores)
            return IslandState(stage, only, only), result
        seed, evolution = int(rng[0]), self._evolution(task.stage)
        immigrants, layer = task.share_of(range(island, island + 1))
        generations = 0 if layer else self._search.epoch_generations
        at_once, in_slices = (generations, 0) if settings.stints == 1 else (0, generations)

        if state is None or state.stage != stage:
            given, pending, restarts = self._given if stage == 0 else None, None, RestartState()
            evolved = evolution.initialise(settings.population, at_once, rng, given)
        elif not layer and self._has_settled(state):
            pending, restarts = None, state.restarts.restarted()
            evolved = evolution.initialise(settings.population, at_once, rng)
        else:
            pending, restarts = state.pending, state.restarts
            population = self._admit(state, immigrants, seed)
            evolved = evolution.advance(population, state.best, at_once, rng)
        for _ in range(in_slices):
            evolved, pending = run_slice_generation(
                evolution, evolved, pending, settings, island, rng
            )
        if generations and self._intensification:
            evolved = self._intensified(evolved, restarts.idle, rng)
        pooled = self._pool_worthy(evolved.population)
        if layer:
            evolved, pooled = self._run_beam_layer(evolved, layer)
        restarts = restarts.after(evolved.best.scores[0], generations)
        state = IslandState(stage, evolved.population, evolved.best, pending, restarts)
        return state, self._result(island, evolved, pooled, task.epoch, seed + 1)

    def _warmed_up(self) -> Evolution:
        """Create the GA and call every kernel once, so that none is compiled during an epoch."""
        search, landscape = self._search, self._landscape
        if self._layering:
            pool = self._layering.complete(self._layering.empty()[0])[np.newaxis]
            landscape = self._layering.landscape(0, pool, 0.0)
        ga = Evolution(landscape, search.settings.for_kernels(search.problem.objective.maximised))
        if search.settings.local_search and landscape.first_guess:
            landscape.first_guess()
        chromosome = random_population(landscape.space, 1, derive_rng()).genes[0]
        if self._intensification:
            self._intensification.search(chromosome.copy(), 0.0, derive_rng())
        if self._beam_search:
            self._beam_search.grow(self._beam_search.roots(), range(1), 1, chromosome, derive_rng())
        if self._decomposition:
            warm_up(self._decomposition, landscape)
        return ga

    def _intensified(self, evolved: Evolved, idle: int, rng: Rng) -> Evolved:
        """Search from one of the best members, and let the result replace the worst."""
        assert self._intensification
        search, least_work, most_work = self._intensification
        work = max(idle * generation_work(self._search.settings, self._landscape), least_work)
        if not work:
            return evolved
        members = evolved.population.genes
        genes = members[int(rng[0]) % math.ceil(_INTENSIFIED * len(members))].copy()
        evaluations = evolved.evaluations + search(genes, min(work, most_work), rng)
        return self._with_member(genes, evolved)._replace(evaluations=evaluations)

    def _run_beam_layer(self, evolved: Evolved, layer: BeamLayer) -> tuple[Evolved, Population]:
        """Extend the island's share of the beam by a layer.

        After the last layer, the best schedule joins the island's population.
        """
        assert self._beam_search
        all_steps = self._beam_search.steps
        draws = derive_rng(self._search.seed, "attempt", layer.attempt)
        steps = range(*(all_steps * (layer.number + end) // layer.layers for end in (0, 1)))
        share = layer.pool.genes
        extended = Population(*self._beam_search.grow(share, steps, layer.width, layer.best, draws))
        made = math.ceil(max(len(extended.genes), len(share)) * len(steps) / all_steps)
        evaluations = evolved.evaluations + made
        if steps.stop == all_steps:
            winner = extended.genes[extended.scores[:, COST].argmin()]
            evolved, extended = self._with_member(winner, evolved), EMPTY
        else:
            extended = self._offered(extended)
        return evolved._replace(evaluations=evaluations), extended

    def _offered(self, extended: Population) -> Population:
        """Return the island's best extensions, in their order, as far as the pool has room.

        Many islands get a smaller pool, or the coordinator could not merge it within a layer.
        """
        islands = self._search.islands
        shrinking = math.sqrt(max(islands / FEW_ISLANDS, 1))
        quota = max(int(self._search.settings.pool_size / shrinking) // islands, 1)
        rows = np.sort(np.argsort(extended.scores[:, COST], kind="stable")[:quota])
        return Population(extended.genes[rows], extended.scores[rows])

    def _with_member(self, newcomer: Genes, evolved: Evolved) -> Evolved:
        population, best = evolved.population, evolved.best
        population.genes[-1], population.scores[-1] = newcomer, self._landscape.score_of(newcomer)
        if beats(population.scores[-1], best.scores[0]):
            best = Population(population.genes[-1:], population.scores[-1:])
        # With no generations, this only sorts the population.
        return self._ga.advance(population, best, 0, derive_rng())

    def _evolution(self, stage: Stage) -> Evolution:
        if self._layering is None or stage.pool is None or stage.threshold is None:
            return self._ga
        with self._lock:
            if stage.number not in self._evolutions:
                if len(self._evolutions) > self._search.lag:
                    del self._evolutions[next(iter(self._evolutions))]
                landscape = self._layering.landscape(stage.layer, stage.pool, stage.threshold)
                self._evolutions[stage.number] = self._ga.on(landscape)
            return self._evolutions[stage.number]

    def _has_settled(self, state: IslandState) -> bool:
        patience = self._search.settings.settle_after
        return patience > 0 and state.restarts.has_settled(patience)

    def _admit(self, state: IslandState, immigrants: Individuals, seed: int) -> Population:
        """Admit immigrants, unless the island has restarted and is still improving by itself.

        They would be better than its own individuals, and lead it back to where the others are.
        """
        settings, restarts = self._search.settings, state.restarts
        if restarts.restarts and 2 * restarts.idle < settings.settle_after:
            immigrants = Individuals.empty()
        return admit(state.population, immigrants, settings, self._landscape.space.objects, seed)

    def _pool_worthy(self, population: Population) -> Population:
        quota = math.ceil(_POOL_SURPLUS * self._search.settings.pool_size / self._search.islands)
        count = min(int(population.scores[:, MISSES_THRESHOLD].searchsorted(0.5)), quota)
        return Population(population.genes[:count], population.scores[:count])

    def _result(
        self, island: int, evolved: Evolved, pooled: Population, epoch: int, seed: int
    ) -> EpochResult:
        settings, population = self._search.settings, evolved.population
        migrants = 0 if (epoch + 1) % settings.migration_interval else settings.migrants
        leavers = emigrant_indices(settings.leavers, settings.population, migrants, seed)
        genes, mean = population.genes, population.scores[:, COST].sum() / settings.population
        diversity = np.count_nonzero(genes != genes[0]) / genes.size
        return EpochResult(
            statistics=np.array([[evolved.evaluations, len(pooled.genes), mean, diversity]]),
            best=Individuals.of(island, evolved.best, slice(1)),
            emigrants=Individuals.of(island, population, leavers),
            pool_candidates=Individuals.of(island, pooled),
        )
