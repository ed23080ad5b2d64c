"""A folder of schedules that beat a listed value, with an index that has a row for each."""

import csv
import shlex
import shutil
from pathlib import Path
from typing import NamedTuple

from benchmarks.public.results import Run
from benchmarks.public.sets import Instance
from islands.formatting import format_number
from islands.run.request import read_plan
from problems.core.errors import InputError
from problems.tables.reading import Reading

FOLDER = Path(__file__).resolve().parent
_CLONE = FOLDER.parents[1]


class Record(NamedTuple):
    """A row of the index. Its commands run in a clone, and call the data folder DATA."""

    set: str
    instance: str
    value: str
    listed: str
    source: str
    date: str
    """The date of the table that lists the beaten value."""
    check: str
    found_by: str


class Archive:
    def __init__(self, folder: Path) -> None:
        self._folder, self._index = folder.resolve(), folder / "index.csv"

    def records(self) -> dict[tuple[str, str], Record]:
        if not self._index.exists():
            return {}
        with self._index.open(encoding="utf-8", newline="") as file:
            return {(row["set"], row["instance"]): Record(**row) for row in csv.DictReader(file)}

    def schedule(self, instance: Instance) -> Path:
        return self._folder / instance.set / f"{instance.name}.csv"

    def offer(self, instance: Instance, run: Run, schedule: Path) -> bool:
        """Keep the run's schedule if it beats both the listed value and our earlier record."""
        records, key, best = self.records(), (instance.set, instance.name), instance.best
        if best is None or run.value is None or run.value >= best.value:
            return False
        if key in records and run.value >= float(records[key].value):
            return False
        if fault := fault_in(instance, schedule, run.value):
            raise InputError(f"{instance.label}: {fault}")
        kept = self.schedule(instance)
        kept.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(schedule, kept)

        given = [instance.problem, f"DATA/{instance.path.parent.name}/{instance.path.name}"]
        shown = kept.relative_to(_CLONE) if kept.is_relative_to(_CLONE) else kept
        search = f"--seed {run.seed} --islands {run.islands} --epochs {run.epochs}".split()
        records[key] = Record(
            *key,
            value=format_number(run.value),
            listed=str(best.value),
            source=best.source,
            date=best.date,
            check=shlex.join(["islands", "check", *given, str(shown), *instance.flags]),
            found_by=shlex.join(["islands", "solve", *given, *instance.flags, *search]),
        )
        draft = self._index.with_suffix(".partial")
        with draft.open("w", encoding="utf-8", newline="") as file:
            rows = [Record._fields, *sorted(records.values())]
            csv.writer(file, lineterminator="\n").writerows(rows)
        draft.replace(self._index)
        return True


def fault_in(instance: Instance, schedule: Path, value: float) -> str | None:
    """Say why the schedule is no record of this value, or return None if it is one."""
    if instance.best is None or value >= instance.best.value:
        return f"{format_number(value)} beats no listed value"
    if value < instance.best.lower:
        return f"{format_number(value)} is below the lower bound of {instance.best.lower}"
    reading = Reading(sheets=instance.sheets)
    try:
        problem, plan = read_plan(instance.problem, instance.path, schedule, {}, reading)
    except InputError as error:
        return str(error)
    verdict = problem.check(plan)
    if not verdict.feasible:
        return f"the schedule is infeasible: {verdict.violations[0]}"
    if verdict.value != value:
        return f"the schedule's value is {verdict.value}, and not {format_number(value)}"
    return None
