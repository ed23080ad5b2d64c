"""One leg of a run: from its start or its last checkpoint, to a result."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from islands.charter import Charter
from islands.conclusion import Conclusion
from islands.coordinator.course import Navigator, Snapshot
from islands.coordinator.pipeline import Pipeline
from islands.coordinator.stopping import Stopping
from islands.engines.site import Site
from islands.errors import Interrupted
from islands.progress import Progress
from islands.recorder import Recorder
from islands.reports import offer_report
from islands.result import Result
from islands.signals import Signals
from islands.storage.folder import RunFolder


@dataclass(frozen=True)
class Leg:
    charter: Charter
    site: Site
    signals: Signals
    folder: RunFolder | None
    checkpoint_every: float
    progress: Callable[[Progress], object] | None

    def run(self, saved: Snapshot | None = None) -> Result:
        search = self.charter.search
        navigator, stopping = Navigator(search), Stopping.of(search, self.charter.budget)
        start = saved or Snapshot(navigator.begin(), states=[])
        engine = self.site.engine(search, stopping.work_left(start), self.signals)
        recorder = Recorder(
            search, stopping, engine, self.folder, self.progress, start.workers_lost
        )
        pipeline = Pipeline(
            navigator, stopping, engine, recorder, self.signals, self.checkpoint_every, start
        )
        stopped = pipeline.run()
        with self.signals.deferred():
            end = pipeline.snapshot
            conclusion = Conclusion(self.charter, end, recorder.answer(end.course))
            result = conclusion.result(stopped, engine.name)
            if self.folder:
                result = replace(result, folder=self.folder.path)
                _save(self.folder, conclusion, result)
        if self.signals.received:
            raise Interrupted(self.signals.received, result if result.epochs else None)
        return result


def _save(folder: RunFolder, conclusion: Conclusion, result: Result) -> None:
    if conclusion.answer:
        folder.write_workbook(conclusion.answer.schedule)
    if conclusion.changes:
        folder.write_changes(conclusion.changes)
    folder.write_result(result.to_dict())
    offer_report(folder.path, conclusion.charter.search.problem)
