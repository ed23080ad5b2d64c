"""The result of each run, and the CSV file from which an interrupted benchmark continues."""

import csv
from dataclasses import astuple, dataclass, fields
from pathlib import Path

from problems.core.errors import InputError

Key = tuple[str, str, int, float, int, int, int | None]


@dataclass(frozen=True, kw_only=True)
class Run:
    set: str
    instance: str
    seed: int
    budget: float
    islands: int
    workers: int
    target: int | None
    value: float | None
    seconds: float
    """The wall-clock time of the whole command."""
    search: float
    """The command's `--time`."""
    epochs: int
    """With the seed and the islands, this repeats the run exactly."""

    @property
    def key(self) -> Key:
        """All that was asked of the run."""
        asked = self.seed, self.budget, self.islands, self.workers, self.target
        return self.set, self.instance, *asked


_COLUMNS = [each.name for each in fields(Run)]


class Results:
    """The runs so far. With a path, those in its file are read, and each new one is appended."""

    def __init__(self, path: Path | None) -> None:
        self._path = path
        self.runs = {run.key: run for run in _read(path)} if path and path.exists() else {}
        if path and not self.runs:
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(",".join(_COLUMNS) + "\n", "utf-8")

    def add(self, run: Run) -> None:
        self.runs[run.key] = run
        if self._path:
            with self._path.open("a", encoding="utf-8", newline="") as file:
                csv.writer(file, lineterminator="\n").writerow(astuple(run))


def _read(path: Path) -> list[Run]:
    with path.open(encoding="utf-8", newline="") as file:
        rows = csv.DictReader(file)
        if rows.fieldnames not in (None, _COLUMNS):
            raise InputError(f"{path} is not a file of results: its columns are others")
        try:
            return [_run(row) for row in rows]
        except (TypeError, ValueError):
            raise InputError(f"{path}, line {rows.line_num} is damaged: delete it") from None


def _run(row: dict[str, str]) -> Run:
    return Run(
        set=row["set"],
        instance=row["instance"],
        seed=int(row["seed"]),
        budget=float(row["budget"]),
        islands=int(row["islands"]),
        workers=int(row["workers"]),
        target=int(row["target"]) if row["target"] else None,
        value=float(row["value"]) if row["value"] else None,
        seconds=float(row["seconds"]),
        search=float(row["search"]),
        epochs=int(row["epochs"]),
    )
