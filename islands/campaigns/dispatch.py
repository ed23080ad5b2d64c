"""Keeping a crew busy: handing out laps, storing harvests, and replacing what was lost."""

import logging
import time
from collections import Counter, deque
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import cast

from islands.campaigns.cells import Cell
from islands.campaigns.entry import Entry
from islands.campaigns.folder import CampaignFolder
from islands.campaigns.forecast import Forecast
from islands.campaigns.harvest import Harvest
from islands.campaigns.journal import Key
from islands.campaigns.lap import Lap
from islands.coordinator.pipeline import MOST_CRASHES
from islands.engines.crew import Back, Crew
from islands.engines.protocol import WorkersLostError
from islands.signals import Signals

log = logging.getLogger("islands")

_TICK = 0.25


@dataclass
class Dispatcher:
    folder: CampaignFolder
    crew: Crew
    signals: Signals
    checkpoint_every: float
    forecast: Forecast

    is_halted: bool = False
    """Set from outside, it does what a signal would, but raises nothing."""
    workers_lost: int = 0
    under_way: dict[Key, tuple[Entry, float]] = field(default_factory=dict)
    """Each with the time at which it would have begun, had it never been stopped."""
    _waiting: deque[tuple[Cell, int]] = field(default_factory=deque)
    _unstarted: Counter[Cell] = field(default_factory=Counter)
    _paused: deque[Entry] = field(default_factory=deque)

    def run(self, runs: Sequence[tuple[Cell, int]], on_tick: Callable[[], None]) -> None:
        """After a signal, the runs under way end their epochs and are saved."""
        self._waiting, self._unstarted = deque(runs), Counter(cell for cell, _ in runs)
        with self.signals.deferred():
            self._hand_out()
            while self.under_way:
                on_tick()
                if self._is_ending:
                    self.crew.halt()
                harvests = [*filter(None, map(self._take_back, self.crew.collect(_TICK)))]
                self._hand_out(may_wait=False)  # first, so that no worker waits for the disk
                for entry, harvest in harvests:
                    self._store(entry, harvest)
                self._hand_out()
        self.signals.raise_if_received()

    def seconds_left(self, later_work: float) -> float:
        now, expected = time.monotonic(), self.forecast.seconds_of
        begun = [max(expected(each.cell) - now + at, 0.0) for each, at in self.under_way.values()]
        work = sum(begun) + self.forecast.work(self._unstarted) + later_work
        return max([work / max(self.crew.workers, 1), *begun])

    @property
    def _is_ending(self) -> bool:
        return self.is_halted or self.signals.received is not None

    def _hand_out(self, may_wait: bool = True) -> None:
        left = len(self._waiting) + len(self._paused)
        if (left or self.under_way) and may_wait and not self._is_ending:
            self.crew.expect(left + len(self.under_way))
        for _ in range(min(left, self.crew.workers - len(self.under_way))):
            if self._is_ending:
                return
            entry = self._paused.popleft() if self._paused else self._begin()
            charter, start = entry.cell.charter_of(entry.seed), entry.snapshot
            lap = Lap.of(entry.key, charter, start, self.checkpoint_every, self.crew.name)
            self.under_way[entry.key] = entry, time.monotonic() - (start.seconds if start else 0)
            self.crew.give(lap, entry.cell.problem)

    def _begin(self) -> Entry:
        entry = Entry(self.folder.path, *self._waiting.popleft())
        self._unstarted[entry.cell] -= 1
        entry.recover()
        return entry

    def _take_back(self, back: Back) -> tuple[Entry, Harvest] | None:
        entry, begun = self.under_way.pop(cast(Lap, back.errand).key)
        if back.loss:
            return self._lose(entry, back.loss)
        harvest: Harvest = back.answer
        if harvest.snapshot:
            entry.advance(harvest.snapshot)
            self._paused.append(entry)
        elif harvest.result:
            self.forecast.note(entry.cell, time.monotonic() - begun)
        return entry, harvest

    def _lose(self, entry: Entry, loss: WorkersLostError) -> tuple[Entry, Harvest] | None:
        if self.signals.received:  # the signal went to the workers too
            return None
        self.workers_lost += 1
        entry.workers_lost += 1
        entry.crashes += loss.is_crash
        if entry.crashes >= MOST_CRASHES:
            return entry, Harvest(error=f"{MOST_CRASHES} workers crashed on it: {loss}", node=None)
        log.warning("lost a worker (%s); %s goes to another", loss, _worded(entry.key))
        self._paused.append(entry)
        return None

    def _store(self, entry: Entry, harvest: Harvest) -> None:
        if run := entry.store(harvest):
            self.folder.record([run])
            if run.error:
                log.warning("%s failed: %s", _worded(run.key), run.error)
            else:
                entry.drop_checkpoints()


def _worded(key: Key) -> str:
    return f"seed {key.seed} of {key.config} on {key.instance}"
