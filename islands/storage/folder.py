"""A run's folder, as the process that holds it sees it."""

import logging
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from islands.answer import still_holds
from islands.budget import Budget
from islands.charter import Charter
from islands.coordinator.course import Snapshot
from islands.errors import RunError
from islands.progress import Progress
from islands.storage import checkpoint, layout
from islands.storage.files import json_bytes, replace_file, writing
from islands.storage.history import History
from islands.storage.lock import in_use, is_in_use, locked
from islands.storage.manifest import has_changed, read_charter, write_budget, write_charter
from islands.storage.sealed import DamagedError, read_sealed, write_sealed
from islands.wording import command_line
from problems.catalogue import is_own
from problems.errors import InputError
from problems.protocol import Problem
from problems.tables.delimited import format_csv
from problems.tables.table import Table

log = logging.getLogger("islands")

CHECKPOINTS_KEPT = 3


class RunFolder:
    history: History

    def __init__(self, path: Path) -> None:
        self.path = path
        self._identity = ""

    def refuse_if_taken(self) -> None:
        with writing(self.path):
            if is_in_use(self.path):
                raise in_use(self.path)
            self._refuse_if_filled()

    @contextmanager
    def created(self, charter: Charter) -> Iterator[None]:
        with writing(self.path):
            self.path.mkdir(parents=True, exist_ok=True)
        with locked(self.path):
            self._refuse_if_filled()
            self._identity = write_charter(self.path, charter)
            self._begin_leg(charter, epochs=0)
            yield

    @contextmanager
    def reopened(
        self, budget: Budget | None, kind: type[Problem] | None
    ) -> Iterator[tuple[Charter, Snapshot | None]]:
        """The run, with `budget` in place of its own, and its last whole checkpoint if any."""
        layout.require_run(self.path)
        with locked(self.path):
            charter, self._identity = read_charter(self.path, kind)
            saved = self._last_whole_checkpoint()
            problem, champion = charter.search.problem, saved and saved.course.champion
            if champion and is_own(problem.name) and not still_holds(problem, champion):
                raise has_changed(self.path, problem)
            if budget:
                charter = replace(charter, budget=budget)
                write_budget(self.path, budget)
            self._begin_leg(charter, saved.course.epoch if saved else 0)
            yield charter, saved

    def write_checkpoint(self, snapshot: Snapshot) -> None:
        self.history.save()
        table, notes = checkpoint.encode(snapshot)
        path = layout.checkpoint_path(self.path, snapshot.course.epoch)
        write_sealed(path, table, {"run": self._identity, **notes})
        with writing(path.parent):
            for old in layout.checkpoint_paths(self.path)[:-CHECKPOINTS_KEPT]:
                old.unlink()

    def write_progress(self, progress: Progress) -> None:
        replace_file(self.path / layout.PROGRESS, json_bytes(asdict(progress)), durable=False)

    def write_schedule(self, schedule: Table) -> None:
        replace_file(self.path / layout.SCHEDULE, format_csv(schedule))

    def write_changes(self, changes: Table) -> None:
        replace_file(self.path / layout.CHANGES, format_csv(changes))

    def write_workbook(self, schedule: Table) -> None:
        """A spreadsheet program may hold the last one open, and that must not cost the run."""
        from problems.tables.workbooks.export import format_xlsx

        try:
            replace_file(
                self.path / layout.WORKBOOK, format_xlsx(schedule, "schedule"), durable=False
            )
        except RunError as error:
            log.warning("%s: this run's schedule is in %s alone", error, layout.SCHEDULE)

    def write_result(self, result: Mapping[str, Any]) -> None:
        replace_file(self.path / layout.RESULT, json_bytes(result))

    def _refuse_if_filled(self) -> None:
        if any(path.is_file() for path in (self.path, *self.path.parents)):
            raise InputError(f"{self.path}: a file is in the way of this folder")
        if (self.path / layout.MANIFEST).exists():
            raise InputError(
                f"{self.path} already holds a run: choose another folder, or continue it with "
                f"{command_line('resume', self.path)}"
            )
        for name in layout.WRITTEN_OVER:
            if (self.path / name).exists():
                raise InputError(f"{self.path / name} would be overwritten: choose another folder")

    def _begin_leg(self, charter: Charter, epochs: int) -> None:
        checkpoints = self.path / layout.CHECKPOINTS
        with writing(self.path):
            checkpoints.mkdir(exist_ok=True)
            for stale in (
                self.path / layout.RESULT,
                self.path / layout.CHANGES,
                *checkpoints.glob(".*.part"),
            ):
                stale.unlink(missing_ok=True)
        for name in (layout.WORKBOOK, layout.REPORT):  # they would fall behind schedule.csv
            with suppress(OSError):
                (self.path / name).unlink()
        self.history = History(self.path / layout.HISTORY, charter.search.problem.objective, epochs)

    def _last_whole_checkpoint(self) -> Snapshot | None:
        """Damaged ones are set aside, so that they never push a whole one out."""
        faults: dict[Path, str] = {}
        for path in reversed(layout.checkpoint_paths(self.path)):
            try:
                table, notes = read_sealed(path)
                if notes["run"] != self._identity:
                    raise DamagedError(f"{path} belongs to another run")
            except DamagedError as error:
                faults[path] = str(error)
                continue
            for damaged, fault in faults.items():
                log.warning("%s; falling back to %s", fault, path.name)
                with writing(damaged):
                    damaged.replace(damaged.with_suffix(".damaged"))
            return checkpoint.decode(table, notes)
        if faults:
            raise InputError(
                f"no checkpoint is whole: {'; '.join(faults.values())}. "
                "Restore one from a copy, or remove them to start the same run over"
            )
        return None
