"""Writes a run's checkpoints, history and best schedule, and calls the progress callback."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass

from islands.coordinator.loop import Clock
from islands.coordinator.state import CoordinatorState, Incumbent, Snapshot
from islands.coordinator.stopping import StoppingRule
from islands.engines.protocol import Engine
from islands.island.messages import EpochResult, EpochTask
from islands.progress import Progress, asks_to_stop
from islands.run.settling import settled
from islands.run.spec import SearchConfig
from islands.run.verification import CheckedSchedule, check_incumbent
from islands.storage.folder import RunFolder

_HEARTBEAT = 1.0  # seconds between two writes of the progress file


@dataclass
class Recorder:
    """The observer of a run that `solve` or `resume` started."""

    search: SearchConfig
    stopping: StoppingRule
    engine: Engine
    folder: RunFolder | None
    callback: Callable[[Progress], object] | None
    workers_lost: int

    _wants_to_stop: bool = False
    _last_write: float = -_HEARTBEAT
    _checked: tuple[Incumbent, CheckedSchedule] | None = None

    def epoch_done(
        self, task: EpochTask, result: EpochResult, state: CoordinatorState, clock: Clock
    ) -> None:
        progress = self._progress(state, clock.seconds, clock.pace)
        if self.folder:
            self.folder.history.add(task, result, clock.seconds)
            if time.monotonic() - self._last_write >= _HEARTBEAT:
                self._last_write = time.monotonic()
                self.folder.write_progress(progress)
        if self.callback:
            self._wants_to_stop |= asks_to_stop(self.callback(progress))

    def stop_reason(self, task: EpochTask) -> str | None:
        return "progress" if self._wants_to_stop else None

    def snapshot_taken(self, snapshot: Snapshot) -> None:
        if self.folder:
            self.folder.write_checkpoint(snapshot)
            self.folder.write_progress(self._progress(snapshot.state, snapshot.seconds, None))
            self.best_schedule(snapshot.state)

    def rewound(self, snapshot: Snapshot) -> None:
        self.workers_lost = snapshot.workers_lost
        if self.folder:
            self.folder.history.rewind()
            self.folder.write_progress(self._progress(snapshot.state, snapshot.seconds, None))

    def best_schedule(self, state: CoordinatorState) -> CheckedSchedule | None:
        """Return the incumbent's schedule. A new one is checked and saved first."""
        incumbent = state.incumbent
        if incumbent is None:
            return None
        if self._checked is None or self._checked[0] is not incumbent:
            self._checked = incumbent, check_incumbent(self.search, incumbent)
            if self.folder:
                self.folder.write_schedule(self._checked[1].schedule)
        return self._checked[1]

    def final_schedule(self, state: CoordinatorState) -> CheckedSchedule | None:
        """Return and save the best schedule, once it has been brought near any plan."""
        best = self.best_schedule(state)
        if best and state.incumbent and self.search.start:
            best = settled(self.search, state.incumbent, best, self.stopping.budget.target)
            if self.folder:
                self.folder.write_schedule(best.schedule)
        return best

    def _progress(self, state: CoordinatorState, seconds: float, pace: float | None) -> Progress:
        objective, stage = self.search.problem.objective, state.tasks[0].stage
        layer, layers = _layer_under_way(state, self.search)
        bound = objective.signed(self.stopping.bound_cost)
        return Progress(
            objective=objective.name,
            best=objective.signed(state.incumbent.cost) if state.incumbent else None,
            bound=bound if math.isfinite(bound) else None,
            epochs=state.epoch,
            evaluations=state.evaluations,
            seconds=seconds,
            seconds_left=self.stopping.seconds_left(state.epoch, seconds, pace),
            layer=layer,
            layers=layers,
            threshold=stage.threshold,
            workers=self.engine.workers,
            workers_lost=self.workers_lost,
        )


def _layer_under_way(
    state: CoordinatorState, search: SearchConfig
) -> tuple[int, int] | tuple[None, None]:
    """Return the current layer, counted from 1, and the number of layers in its attempt."""
    if state.thresholds:
        return state.tasks[0].stage.layer + 1, search.layers
    beam_layers = (task.beam_layer for task in state.tasks if task.beam_layer)
    return next(((layer.number + 1, layer.layers) for layer in beam_layers), (None, None))
