"""Reads and writes a campaign's folder for the process that has locked it."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from islands.campaigns.design.cells import Cell
from islands.campaigns.storage import journal, layout
from islands.campaigns.storage.journal import RunKey, RunRecord
from islands.campaigns.storage.manifest import Conditions, Manifest, differences, read_manifest
from islands.storage import layout as run_layout
from islands.storage.files import require_room, writing
from islands.storage.lock import locked, require_not_in_use
from problems.core.catalogue import title_of
from problems.core.errors import InputError

_MOST_CHANGES_SHOWN = 4


class CampaignFolder:
    """A campaign's folder. Nothing is written to it outside `held`."""

    def __init__(self, path: Path, problem: str) -> None:
        self.path, self._problem = path, problem
        require_not_in_use(path)
        with writing(path):
            self.manifest = self._manifest()
        self.runs: dict[RunKey, RunRecord] = {}
        self.failed: set[RunKey] = set()

    @contextmanager
    def held(self) -> Iterator[None]:
        with writing(self.path):
            self.path.mkdir(parents=True, exist_ok=True)
        with locked(self.path):
            self.manifest = self._manifest()
            self.manifest.write(self.path)
            journal.drop_partial_line(self.path / layout.JOURNAL)
            self._note(journal.read_journal(self.path / layout.JOURNAL).values())
            yield

    def admit(self, cells: Sequence[Cell]) -> list[Cell]:
        """Record the cells' conditions, and refuse any that differ from those of earlier runs.

        Return the cells as they are to be run.
        """
        manifest, admitted = self.manifest, []
        begun = {run.key[:2] for run in self.runs.values() if not run.error}
        begun |= {
            (instance, config)
            for config, known in manifest.configs.items()
            for instance in known
            if (instance, config) not in begun
            and (self.path / layout.run_folder(RunKey(instance, config, 0)).parent).exists()
        }
        used = {instance for instance, _ in begun}
        for cell in cells:
            self._require_objective(cell)
            self._require_content(cell, cell.instance in used)
            if cell.problem.unread:
                manifest.unread[cell.instance] = [*cell.problem.unread]
            else:
                manifest.unread.pop(cell.instance, None)
            earlier = manifest.conditions(cell.instance, cell.config)
            if earlier and (cell.instance, cell.config) in begun:
                admitted.append(cell.continuing(earlier))
                self._require_conditions(admitted[-1], earlier)
                continue
            admitted.append(cell)
            if not isinstance(cell.spec, InputError):
                manifest.configs.setdefault(cell.config, {})[cell.instance] = cell.conditions()
        manifest.write(self.path)
        return admitted

    def record(self, runs: list[RunRecord]) -> None:
        journal.append(self.path / layout.JOURNAL, runs)
        self._note(runs)

    def forget_failures(self, keys: set[RunKey]) -> None:
        for key in keys & self.failed:
            self.failed.remove(key)
            del self.runs[key]

    def _note(self, runs: Iterable[RunRecord]) -> None:
        for run in runs:
            self.runs[run.key] = run
            if run.error:
                self.failed.add(run.key)

    def _manifest(self) -> Manifest:
        if layout.is_campaign(self.path):
            manifest = read_manifest(self.path)
            if title_of(manifest.problem) != title_of(self._problem):
                raise InputError(
                    f"{self.path} holds a campaign on {manifest.problem}: choose another folder"
                )
            return manifest
        if (self.path / run_layout.MANIFEST).exists():
            raise InputError(f"{self.path} holds a single run: choose another folder")
        require_room(self.path, layout.WRITTEN_OVER)
        return Manifest(self._problem)

    def _require_objective(self, cell: Cell) -> None:
        objective = cell.problem.objective
        if self.manifest.objective not in (None, objective.name):
            raise InputError(
                f"{cell.config} on {cell.instance} has the objective {objective.name}, but the "
                f"campaign in {self.path} has {self.manifest.objective}: values of two objectives "
                "do not compare, so give each a folder of its own"
            )
        self.manifest.objective, self.manifest.maximised = objective.name, objective.maximised

    def _require_content(self, cell: Cell, is_used: bool) -> None:
        """Tables compare only by one calendar, so that of the recorded digest counts."""
        contents, calendars = self.manifest.contents, self.manifest.calendars
        if not is_used:
            contents[cell.instance] = cell.content(cell.calendar)
            calendars[cell.instance] = dict(cell.calendar)
        elif contents.get(cell.instance) != cell.content(calendars.get(cell.instance, {})):
            raise InputError(
                f"{self.path} holds runs on {cell.instance}, but the instance's content has "
                "changed since. Undo the change, or choose another folder"
            )

    def _require_conditions(self, cell: Cell, earlier: Conditions) -> None:
        is_invalid = isinstance(cell.spec, InputError)
        if changes := [str(cell.spec)] if is_invalid else differences(earlier, cell.conditions()):
            raise InputError(
                f"{self.path} holds runs of {cell.config} on {cell.instance} that would not "
                f"compare with new ones: {'; '.join(changes[:_MOST_CHANGES_SHOWN])}. "
                "Undo the change, or choose another folder"
            )
