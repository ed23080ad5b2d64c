"""Reads and writes a run's folder for the process that has locked it."""

import logging
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from islands.coordinator.state import Snapshot
from islands.errors import RunError
from islands.formatting import command_line
from islands.progress import Progress
from islands.run.budget import Budget
from islands.run.spec import RunSpec
from islands.run.verification import keeps_its_value
from islands.storage import checkpoint, layout
from islands.storage.checksummed import DamagedError, read_checksummed, write_checksummed
from islands.storage.files import json_bytes, replace_file, require_room, writing
from islands.storage.history import History
from islands.storage.lock import locked, require_not_in_use
from islands.storage.manifest import changed_problem_error, read_spec, write_budget, write_spec
from problems.core.catalogue import is_own
from problems.core.errors import InputError
from problems.core.protocol import Problem
from problems.tables.files.delimited import format_csv
from problems.tables.table import Table

log = logging.getLogger("islands")

CHECKPOINTS_KEPT = 3


class RunFolder:
    history: History

    def __init__(self, path: Path) -> None:
        self.path = path
        self._identity = ""

    def require_unused(self) -> None:
        require_not_in_use(self.path)
        with writing(self.path):
            self._require_empty()

    @contextmanager
    def created(self, spec: RunSpec) -> Iterator[None]:
        with writing(self.path):
            self.path.mkdir(parents=True, exist_ok=True)
        with locked(self.path):
            self._require_empty()
            self._identity = write_spec(self.path, spec)
            self._prepare_for_writing(spec, epochs=0)
            yield

    @contextmanager
    def reopened(
        self, budget: Budget | None, kind: type[Problem] | None
    ) -> Iterator[tuple[RunSpec, Snapshot | None]]:
        """Lock the folder, and yield its run and its last intact checkpoint, if any.

        A `budget` replaces the stored one.
        """
        layout.require_run(self.path)
        with locked(self.path):
            spec, self._identity = read_spec(self.path, kind)
            saved = self._last_whole_checkpoint()
            problem, incumbent = spec.search.problem, saved and saved.state.incumbent
            if incumbent and is_own(problem.name) and not keeps_its_value(problem, incumbent):
                raise changed_problem_error(self.path, problem)
            if budget:
                spec = replace(spec, budget=budget)
                write_budget(self.path, budget)
            self._prepare_for_writing(spec, saved.state.epoch if saved else 0)
            yield spec, saved

    def write_checkpoint(self, snapshot: Snapshot) -> None:
        self.history.save()
        table, notes = checkpoint.encode(snapshot)
        path = layout.checkpoint_path(self.path, snapshot.state.epoch)
        write_checksummed(path, table, {"run": self._identity, **notes})
        with writing(path.parent):
            for old in layout.checkpoint_paths(self.path)[:-CHECKPOINTS_KEPT]:
                old.unlink()

    def write_progress(self, progress: Progress) -> None:
        replace_file(self.path / layout.PROGRESS, json_bytes(asdict(progress)), durable=False)

    def write_schedule(self, schedule: Table) -> None:
        replace_file(self.path / layout.SCHEDULE, format_csv(schedule))

    def write_changes(self, changes: Table) -> None:
        replace_file(self.path / layout.CHANGES, format_csv(changes))

    def write_workbook(self, content: bytes) -> None:
        """Write the workbook, but only warn on failure, since a spreadsheet may hold it open."""
        try:
            replace_file(self.path / layout.WORKBOOK, content, durable=False)
        except RunError as error:
            log.warning("%s: this run's schedule is in %s alone", error, layout.SCHEDULE)

    def write_export(self, content: bytes) -> None:
        replace_file(self.path / layout.EXPORT, content, durable=False)

    def write_result(self, result: Mapping[str, Any]) -> None:
        replace_file(self.path / layout.RESULT, json_bytes(result))

    def _require_empty(self) -> None:
        if (self.path / layout.MANIFEST).exists():
            raise InputError(
                f"{self.path} already holds a run: choose another folder, or continue it with "
                f"{command_line('resume', self.path)}"
            )
        require_room(self.path, layout.WRITTEN_OVER)

    def _prepare_for_writing(self, spec: RunSpec, epochs: int) -> None:
        checkpoints = self.path / layout.CHECKPOINTS
        with writing(self.path):
            checkpoints.mkdir(exist_ok=True)
            for stale in (
                self.path / layout.RESULT,
                self.path / layout.CHANGES,
                *checkpoints.glob(".*.part"),
            ):
                stale.unlink(missing_ok=True)
        for name in (layout.WORKBOOK, layout.EXPORT, layout.REPORT):  # they would fall behind
            with suppress(OSError):
                (self.path / name).unlink()
        self.history = History(self.path / layout.HISTORY, spec.search.problem.objective, epochs)

    def _last_whole_checkpoint(self) -> Snapshot | None:
        """Load the newest intact checkpoint.

        Damaged ones are renamed, so that they never displace an intact one.
        """
        faults: dict[Path, str] = {}
        for path in reversed(layout.checkpoint_paths(self.path)):
            try:
                table, notes = read_checksummed(path, self._identity)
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
