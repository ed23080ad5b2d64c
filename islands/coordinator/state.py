"""The coordinator's state, and the rules that advance it. No clock takes part.

Processing the result of epoch `e` creates the task for epoch `e + lag`. So the state always holds
the next `lag` tasks, with the migrants under way and the decisions that are still to take effect.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from islands.coordinator.beam import DistributedBeam
from islands.coordinator.rounds import Rounds
from islands.coordinator.thresholds import ThresholdSearch, ThresholdState
from islands.island.epoch import IslandState
from islands.island.messages import BeamLayer, EpochResult, EpochTask, Individuals, Round, Stage
from islands.island.restarts import RestartState
from islands.run.spec import SearchConfig
from migration.policies import exchange
from problems.compiled.rng import derive_rng
from problems.core.landscape import COST, MISSES_THRESHOLD, TIEBREAK, VIOLATION, Genes, Scores

FROM_PLAN = -1

_BEFORE_ANY_RESTART = RestartState()


class Incumbent(NamedTuple):
    """The best feasible schedule so far. `epoch` found it, or is `FROM_PLAN` for a user's plan."""

    genes: Genes
    cost: float
    epoch: int


@dataclass(frozen=True, eq=False)
class CoordinatorState:
    """Everything that the coordinator remembers. `tasks` are those of the next `lag` epochs."""

    tasks: tuple[EpochTask, ...]
    incumbent: Incumbent | None = None
    thresholds: ThresholdState | None = None
    evaluations: int = 0
    restarts: RestartState = _BEFORE_ANY_RESTART

    @property
    def epoch(self) -> int:
        """The number of epochs whose results have been processed."""
        return self.tasks[0].epoch


@dataclass(frozen=True, eq=False)
class Snapshot:
    """The state of a whole run between two epochs. Before the first epoch, `islands` is empty."""

    state: CoordinatorState
    islands: list[IslandState]
    seconds: float = 0.0
    workers_lost: int = 0


class Coordinator:
    """Computes each coordinator state from the previous one and an epoch's result."""

    def __init__(self, search: SearchConfig) -> None:
        self._search = search
        layering, beam_search = search.layering(), search.beam_search()
        decomposition = search.decomposition()
        self._beam = beam_search and DistributedBeam(search, beam_search)
        self._threshold_search = layering and ThresholdSearch(search, layering)
        self._rounds = decomposition and Rounds(search, decomposition)
        self._landscape = search.problem.landscape()
        self._tiebreak_bound = search.tiebreak_bound

    def begin(self) -> CoordinatorState:
        thresholds, schedule = (
            self._threshold_search.begin() if self._threshold_search else (None, None)
        )
        stages = [Stage()] * self._search.lag
        if self._threshold_search and thresholds:
            stages = self._threshold_search.first_stages(thresholds)
        first = self._rounds.first() if self._rounds else None
        tasks = (
            EpochTask(
                epoch, stage, Individuals.empty(), beam_layer=self._opening(epoch), round=first
            )
            for epoch, stage in enumerate(stages)
        )
        schedule = first.cut.genes if first else schedule
        return CoordinatorState(tuple(tasks), self._updated(self._given(), schedule, 0), thresholds)

    def _opening(self, epoch: int) -> BeamLayer | None:
        """Begin a beam at once, if the populations are to get no epochs of their own."""
        guess = self._landscape.first_guess
        if self._beam and guess and self._search.attempts == self._search.lag:
            return self._beam.first(epoch, guess())
        return None

    def _given(self) -> Incumbent | None:
        """Return the user's plan as the first incumbent, or its chromosome if that is better."""
        start, incumbent = self._search.start, None
        if start and start.check.feasible and start.check.value is not None:
            cost = start.problem.objective.signed(float(start.check.value))
            incumbent = Incumbent(start.genes, cost, FROM_PLAN)
        return self._updated(incumbent, start.genes if start else None, 0)

    def advance(self, state: CoordinatorState, result: EpochResult) -> CoordinatorState:
        """Process the result of the state's first task, and append the task for a later epoch."""
        done, incumbent, thresholds = state.tasks[0], state.incumbent, state.thresholds
        genes, score = self._leader(done, result)
        if self._threshold_search and thresholds:
            thresholds, schedule = self._threshold_search.step(thresholds, done.stage, result)
            incumbent, outcome = self._updated(incumbent, schedule, done.epoch), thresholds.outcome
        else:
            # Meeting the user's goal outranks a better objective value.
            outcome = None if score[MISSES_THRESHOLD] else "goal"
            incumbent = self._better_of(None if outcome else incumbent, genes, score, done.epoch)
            if done.round:  # in an anneal, one island's result may beat the merged one
                incumbent = self._better_of(incumbent, *result.leader, done.epoch)
        restarts = self._restarts_after(state.restarts, done, result)
        stage = thresholds.stage if thresholds else Stage(restarts.restarts, restarts.restarts)
        same_stage = stage.number == done.stage.number
        task = EpochTask(
            epoch=state.tasks[-1].epoch + 1,
            stage=stage,
            immigrants=self._route(result.emigrants, done.epoch)
            if same_stage
            else Individuals.empty(),
            best_cost=incumbent.cost if incumbent else np.inf,
            outcome="bound" if self._meets_both_bounds(incumbent) else outcome,
            beam_layer=self._next_layer(done, result),
            round=self._next_round(done, result, genes),
        )
        evaluations = state.evaluations + result.evaluations
        return CoordinatorState(
            (*state.tasks[1:], task), incumbent, thresholds, evaluations, restarts
        )

    def _leader(self, done: EpochTask, result: EpochResult) -> tuple[Genes, Scores]:
        """Return the epoch's best individual, which after a round has the gains of all islands."""
        if self._rounds and done.round:
            return self._rounds.merge(done.round.cut, result.best)
        return result.leader

    def _restarts_after(
        self, restarts: RestartState, done: EpochTask, result: EpochResult
    ) -> RestartState:
        patience = self._search.settings.restart_after
        if not patience or self._threshold_search or done.stage.number != restarts.restarts:
            return restarts
        restarts = restarts.after(result.leader[1], self._search.epoch_generations)
        return restarts.restarted() if restarts.has_settled(patience) else restarts

    def _next_layer(self, done: EpochTask, result: EpochResult) -> BeamLayer | None:
        if self._beam and done.beam_layer:
            return self._beam.after(done.beam_layer, result)
        if self._beam and done.epoch < self._search.attempts:
            return self._beam.first(done.epoch, result.leader[0])
        return None

    def _next_round(self, done: EpochTask, result: EpochResult, genes: Genes) -> Round | None:
        if self._rounds and done.round:
            return self._rounds.after(done.round, result.best, genes)
        return None

    def _updated(
        self, incumbent: Incumbent | None, genes: Genes | None, epoch: int
    ) -> Incumbent | None:
        if genes is None:
            return incumbent
        return self._better_of(incumbent, genes, self._landscape.score_of(genes), epoch)

    def _route(self, emigrants: Individuals, epoch: int) -> Individuals:
        search = self._search
        if not len(emigrants.genes):
            return Individuals.empty()
        ranks = np.argsort(emigrants.ranking()).reshape(search.islands, -1)
        seed = int(derive_rng(search.seed, "routes", epoch)[0])
        migrants, destinations = exchange(search.settings.topology, ranks, seed)
        return Individuals(destinations, emigrants.genes[migrants], emigrants.scores[migrants])

    def _better_of(
        self, incumbent: Incumbent | None, genes: Genes, score: Scores, epoch: int
    ) -> Incumbent | None:
        """Return the better of the incumbent and the candidate. The incumbent wins a tie."""
        if score[VIOLATION] > 0 or (incumbent and incumbent.cost < score[COST]):
            return incumbent
        if incumbent and incumbent.cost == score[COST]:
            if self._tiebreak_bound is None or self._tiebreak(incumbent) <= score[TIEBREAK]:
                return incumbent
        return Incumbent(genes.copy(), float(score[COST]), epoch)

    def _meets_both_bounds(self, incumbent: Incumbent | None) -> bool:
        problem = self._search.problem
        if not incumbent or self._tiebreak_bound is None or (bound := problem.bound()) is None:
            return False
        is_optimal = incumbent.cost <= problem.objective.signed(float(bound))
        return is_optimal and self._tiebreak(incumbent) <= self._tiebreak_bound

    def _tiebreak(self, incumbent: Incumbent) -> float:
        return float(self._landscape.score_of(incumbent.genes)[TIEBREAK])
