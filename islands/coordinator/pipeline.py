"""Keeping the islands busy: handing out plans, taking in reports, and replaying what was lost.

The clock and signals do one thing only: they pick an epoch that has not been handed out yet, to
stop or to take a snapshot before it.
"""

import logging
import math
import signal
from collections import deque
from dataclasses import dataclass, replace
from typing import Protocol

from islands.coordinator.clock import Clock
from islands.coordinator.course import Course, Navigator, Snapshot
from islands.coordinator.stopping import Stopping
from islands.engines.protocol import Engine, Ticket, WorkersLostError
from islands.errors import RunError
from islands.island import IslandState
from islands.messages import Plan, Report
from islands.signals import Signals
from problems.errors import counted

log = logging.getLogger("islands")

MOST_CRASHES = 5
"""This many crashes with no snapshot between them end the run."""

_LONGEST_QUEUE = 2.0  # seconds
_INTERVAL_AFTER_LOSS = 0.25
"""Losses come in waves. So snapshots start again at this interval, which then doubles."""


class Witness(Protocol):
    """Whoever records or shows a run."""

    has_seen_enough: bool

    def epoch_done(self, plan: Plan, report: Report, course: Course, clock: Clock) -> None: ...

    def snapshot_taken(self, snapshot: Snapshot) -> None: ...

    def rewound(self, snapshot: Snapshot) -> None:
        """The epochs since `snapshot` will be run again."""


@dataclass
class Pipeline:
    navigator: Navigator
    stopping: Stopping
    engine: Engine
    witness: Witness
    signals: Signals
    snapshot_interval: float
    snapshot: Snapshot
    """The latest one: where the run starts, where a replay starts, and where the run ended."""

    _interval: float = math.inf
    _crashes: int = 0

    def run(self) -> str:
        """Search until there is a reason to stop, and return it."""
        while True:
            try:
                self.engine.load(self.snapshot.states)
                self.signals.raise_if_received()
                with self.signals.deferred():
                    return self._search()
            except WorkersLostError as loss:
                self._rewind(loss)
                if self.signals.received:  # the signal went to the workers too
                    return signal.Signals(self.signals.received).name

    def _search(self) -> str:
        course, clock = self.snapshot.course, Clock(self.snapshot.seconds)
        under_way: deque[Ticket[Report]] = deque()
        wanted: tuple[int, Ticket[list[IslandState]]] | None = None
        while True:
            reason = None
            for plan in course.plans[len(under_way) : _depth(clock)]:
                if reason := self._reason_to_stop(plan, clock.after(len(under_way))):
                    break
                if wanted is None and self._snapshot_is_due(clock):
                    wanted = plan.epoch, self.engine.states()
                under_way.append(self.engine.run(plan))
            if reason and not under_way:
                self._take_snapshot(course, self.engine.states(), clock)
                return reason
            if wanted and wanted[0] == course.epoch:
                self._take_snapshot(course, wanted[1], clock)
                wanted = None

            plan, report = course.plans[0], under_way.popleft()()
            course = self.navigator.advance(course, report)
            clock.note_epoch()
            self.witness.epoch_done(plan, report, course, clock)

    def _snapshot_is_due(self, clock: Clock) -> bool:
        return clock.seconds - self.snapshot.seconds >= min(self._interval, self.snapshot_interval)

    def _reason_to_stop(self, plan: Plan, seconds: float) -> str | None:
        if self.signals.received:
            return signal.Signals(self.signals.received).name
        asked = "progress" if self.witness.has_seen_enough else None
        return self.stopping.reason(plan, seconds) or asked

    def _take_snapshot(
        self, course: Course, states: Ticket[list[IslandState]], clock: Clock
    ) -> None:
        if course.epoch > self.snapshot.course.epoch:
            self.snapshot = Snapshot(course, states(), clock.seconds, self.snapshot.workers_lost)
            self.witness.snapshot_taken(self.snapshot)
            self._interval, self._crashes = 2 * self._interval, 0

    def _rewind(self, loss: WorkersLostError) -> None:
        self.snapshot = replace(self.snapshot, workers_lost=self.snapshot.workers_lost + loss.count)
        self.witness.rewound(self.snapshot)
        self._interval, self._crashes = _INTERVAL_AFTER_LOSS, self._crashes + loss.is_crash
        if self._crashes >= MOST_CRASHES:
            raise RunError(
                f"workers crashed {MOST_CRASHES} times in a row after epoch "
                f"{self.snapshot.course.epoch}; the last cause: {loss}"
            )
        workers = counted(loss.count, "worker")
        log.warning(
            "lost %s (%s); going back to epoch %d", workers, loss, self.snapshot.course.epoch
        )


def _depth(clock: Clock) -> int:
    """How many epochs to keep under way, if the lag allows. A stop has to wait for them all."""
    return max(2, int(_LONGEST_QUEUE / max(clock.pace or math.inf, 1e-6)))
