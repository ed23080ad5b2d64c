"""The witness of a run: it keeps the run's folder up to date, and tells the caller of progress."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass

from islands.answer import Answer, checked
from islands.coordinator.clock import Clock
from islands.coordinator.course import Champion, Course, Snapshot
from islands.coordinator.stopping import Stopping
from islands.engines.protocol import Engine
from islands.messages import Plan, Report
from islands.progress import Progress, asks_to_stop
from islands.search import Search
from islands.storage.folder import RunFolder

_HEARTBEAT = 1.0  # seconds between two writes of the progress file


@dataclass
class Recorder:
    search: Search
    stopping: Stopping
    engine: Engine
    folder: RunFolder | None
    listener: Callable[[Progress], object] | None
    workers_lost: int

    has_seen_enough: bool = False
    _last_beat: float = -_HEARTBEAT
    _answered: tuple[Champion, Answer] | None = None

    def epoch_done(self, plan: Plan, report: Report, course: Course, clock: Clock) -> None:
        progress = self._progress(course, clock.seconds, clock.pace)
        if self.folder:
            self.folder.history.add(plan, report, clock.seconds)
            if time.monotonic() - self._last_beat >= _HEARTBEAT:
                self._last_beat = time.monotonic()
                self.folder.write_progress(progress)
        if self.listener:
            self.has_seen_enough |= asks_to_stop(self.listener(progress))

    def snapshot_taken(self, snapshot: Snapshot) -> None:
        if self.folder:
            self.folder.write_checkpoint(snapshot)
            self.folder.write_progress(self._progress(snapshot.course, snapshot.seconds, None))
            self.answer(snapshot.course)

    def rewound(self, snapshot: Snapshot) -> None:
        self.workers_lost = snapshot.workers_lost
        if self.folder:
            self.folder.history.rewind()
            self.folder.write_progress(self._progress(snapshot.course, snapshot.seconds, None))

    def answer(self, course: Course) -> Answer | None:
        """The best schedule of a course, checked and saved."""
        champion = course.champion
        if champion is None:
            return None
        if self._answered is None or self._answered[0] is not champion:
            self._answered = champion, checked(self.search, champion)
            if self.folder:
                self.folder.write_schedule(self._answered[1].schedule)
        return self._answered[1]

    def _progress(self, course: Course, seconds: float, pace: float | None) -> Progress:
        objective, stage = self.search.problem.objective, course.plans[0].stage
        layer, layers = _layer_under_way(course, self.search)
        bound = objective.signed(self.stopping.bound_cost)
        return Progress(
            objective=objective.name,
            best=objective.signed(course.champion.cost) if course.champion else None,
            bound=bound if math.isfinite(bound) else None,
            epochs=course.epoch,
            evaluations=course.evaluations,
            seconds=seconds,
            seconds_left=self.stopping.seconds_left(course.epoch, seconds, pace),
            layer=layer,
            layers=layers,
            threshold=stage.threshold,
            workers=self.engine.workers,
            workers_lost=self.workers_lost,
        )


def _layer_under_way(course: Course, search: Search) -> tuple[int, int] | tuple[None, None]:
    """Its number from 1, and the number of layers in its attempt."""
    if course.ascent:
        return course.plans[0].stage.layer + 1, search.layers
    growing = (plan.layer for plan in course.plans if plan.layer)
    return next(((layer.number + 1, layer.layers) for layer in growing), (None, None))
