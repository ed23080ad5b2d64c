"""What a worker brings back of a run."""

import socket
from dataclasses import dataclass, field, replace

from islands.campaigns.journal import Improvement
from islands.coordinator.clock import Clock
from islands.coordinator.course import Course, Snapshot
from islands.messages import Cohort, Plan, Report
from islands.result import Result
from islands.search import Search
from problems.tables.table import Table


@dataclass(frozen=True)
class Harvest:
    """It has a snapshot to go on from, or a result, or an error."""

    history: list[tuple[Plan, Report, float]] = field(default_factory=list)
    improvements: list[Improvement] = field(default_factory=list)
    snapshot: Snapshot | None = None
    result: Result | None = None
    schedule: Table | None = None
    error: str | None = None
    node: str | None = field(default_factory=socket.gethostname)


class Gleaner:
    """The witness of a lap. Of each epoch it keeps what the history needs, and no genes."""

    has_seen_enough = False

    def __init__(self, search: Search, best_cost: float) -> None:
        self.harvest = Harvest()
        self._search, self._best_cost = search, best_cost

    def epoch_done(self, plan: Plan, report: Report, course: Course, clock: Clock) -> None:
        nobody, seconds = Cohort.nobody(), clock.seconds
        layer = plan.layer and plan.layer._replace(best=nobody.genes, pool=nobody)
        bare_plan = Plan(plan.epoch, replace(plan.stage, pool=None), nobody, layer=layer)
        bare_report = Report(
            report.tallies, report.best._replace(genes=nobody.genes), nobody, nobody
        )
        self.harvest.history.append((bare_plan, bare_report, seconds))
        if course.champion and course.champion.cost != self._best_cost:
            self._best_cost = course.champion.cost
            generations = course.epoch * self._search.epoch_generations
            value = self._search.problem.objective.signed(self._best_cost)
            self.harvest.improvements.append(
                Improvement(generations, course.evaluations, round(seconds, 3), value)
            )

    def snapshot_taken(self, snapshot: Snapshot) -> None:
        """The only one is the last, which the pipeline keeps."""

    def rewound(self, snapshot: Snapshot) -> None:
        """A serial engine loses no worker."""
