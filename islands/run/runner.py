"""Runs a search from its start or its last checkpoint, and saves its result."""

import logging
from collections.abc import Callable
from dataclasses import dataclass, replace

from islands.coordinator.loop import EpochLoop
from islands.coordinator.state import Snapshot
from islands.engines.factory import EngineFactory
from islands.errors import Interrupted
from islands.progress import Progress
from islands.reports import try_report
from islands.result import Result
from islands.run.finish import result_of
from islands.run.recorder import Recorder
from islands.run.shortfall import warn_of_shortfall
from islands.run.spec import RunSpec, SearchConfig
from islands.run.verification import CheckedSchedule
from islands.signals import Signals
from islands.storage.folder import RunFolder
from islands.wall.chart import wall_chart

log = logging.getLogger("islands")


@dataclass(frozen=True)
class Runner:
    """Connects the loop to an engine and a recorder, for `solve` and `resume`."""

    spec: RunSpec
    engines: EngineFactory
    signals: Signals
    folder: RunFolder | None
    checkpoint_every: float
    progress: Callable[[Progress], object] | None

    def run(self, saved: Snapshot | None = None) -> Result:
        search, loop = self.spec.search, EpochLoop(self.spec, saved, self.signals)
        stopping, start = loop.stopping, loop.snapshot
        engine = self.engines.engine(search, stopping.work_left(start), self.signals)
        recorder = Recorder(
            search, stopping, engine, self.folder, self.progress, start.workers_lost
        )
        stopped = loop.run(engine, recorder, self.checkpoint_every)
        with self.signals.deferred():
            best = recorder.final_schedule(loop.snapshot.state)
            if stopped == "bound" and _gave_way(self.spec, best):
                stopped = "target"
            if not best:
                warn_of_shortfall(search, loop.snapshot)
            result = result_of(self.spec, loop.snapshot, best, stopped, engine.name)
            if self.folder:
                result = replace(result, folder=self.folder.path)
                if best:
                    self.folder.write_workbook(_workbook(search, best, result))
                if best and (export := search.stated.export(best.schedule)):
                    self.folder.write_export(export)
                if best and best.changes:
                    self.folder.write_changes(best.changes)
                self.folder.write_result(result.to_dict())
                try_report(self.folder.path, search.stated, best.schedule if best else None)
        if self.signals.received:
            raise Interrupted(self.signals.received, result if result.epochs else None)
        return result


def _gave_way(spec: RunSpec, best: CheckedSchedule | None) -> bool:
    """Whether a replan with a target has given up an optimal value in order to move less."""
    has_leeway = spec.search.start is not None and spec.budget.target is not None
    return has_leeway and best is not None and best.value != spec.search.problem.bound()


def _workbook(search: SearchConfig, best: CheckedSchedule, result: Result) -> bytes:
    """Only warn if the wall chart fails, so that a search never loses its result."""
    from islands.wall.workbook import workbook_of

    try:
        chart = wall_chart(search.stated, best.schedule, search.start)
        return workbook_of(best.schedule, chart, best.changes, result)
    except Exception as error:  # noqa: BLE001
        log.warning("the workbook has no wall chart: %s", str(error) or type(error).__name__)
        return workbook_of(best.schedule, None, best.changes, result)
