"""Reads a run's folder for its report. This never runs a user's own code."""

import math
import os
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path, PurePath

from islands.formatting import format_number
from islands.reports.runs.outcome import Outcome, read_outcome
from islands.reports.stored import read_json
from islands.run.warm_start import WarmStart
from islands.storage import layout
from islands.storage.files import validating
from islands.storage.manifest import read_descriptions, read_spec, read_start
from islands.wall.chart import WallChart, wall_chart
from migration.topologies import Topology
from problems.core.catalogue import is_own, title_of
from problems.core.errors import InputError
from problems.core.options import spelling
from problems.core.protocol import Problem
from problems.tables.files.delimited import parse_own_csv
from problems.tables.files.text import read_bytes
from problems.tables.loading import load_table
from problems.tables.table import Description, Table


@dataclass(frozen=True)
class RunInputs:
    problem: str
    title: str
    preset: str
    seed: str
    settings: Mapping[str, str]
    given: Collection[str]
    islands: int
    topology: Topology
    time_unit: str | None
    unread: Sequence[str]


def read_inputs(folder: Path) -> RunInputs:
    layout.require_run(folder)
    with validating(folder / layout.MANIFEST):
        run = read_json(folder / layout.MANIFEST)["run"]
        problem, instance, settings = str(run["problem"]), run["instance"], run["settings"]
        is_file = instance and PurePath(instance).is_absolute()
        time_unit = run.get("time_unit")
        return RunInputs(
            problem=problem,
            title=PurePath(instance).name if is_file else title_of(problem),
            preset=str(run["preset"]),
            seed=str(run["seed"]),
            settings={name: spelling(value) for name, value in settings.items()},
            given=set(run["given"]),
            islands=max(int(settings["islands"]), 1),
            topology=Topology[settings["topology"].upper()],
            time_unit=str(time_unit) if time_unit else None,
            unread=[*map(str, run.get("unread", ()))],
        )


@dataclass(frozen=True)
class RunData:
    inputs: RunInputs
    outcome: Outcome
    problem: Problem | None
    """The problem, or None if it is a user's own."""
    schedule: Table | None
    start: WarmStart | None
    """The plan that the run started from, if any."""
    changes: Table | None
    descriptions: Sequence[Description]

    @cached_property
    def chart(self) -> WallChart | None:
        if self.problem is None or self.schedule is None:
            return None
        return wall_chart(self.problem, self.schedule, self.start)


def read_run(folder: Path, problem: Problem | None, checked: Table | None) -> RunData:
    inputs, outcome = read_inputs(folder), read_outcome(folder)
    if is_own(inputs.problem):
        problem = None
    elif problem is None:
        problem = read_spec(folder)[0].search.stated
    path = folder / layout.SCHEDULE
    is_there = outcome.value is not None if outcome.stopped else os.path.lexists(path)
    schedule = checked or (_schedule(path, is_own(inputs.problem)) if is_there else None)
    if schedule is None:
        outcome = replace(outcome, value=None)
    elif problem and not checked:
        outcome = _checked(outcome, problem, schedule)

    changes = (
        load_table(folder / layout.CHANGES) if os.path.lexists(folder / layout.CHANGES) else None
    )
    with validating(folder / layout.MANIFEST):
        manifest = read_json(folder / layout.MANIFEST)
        descriptions = problem.descriptions if problem else read_descriptions(folder, manifest)
        start = read_start(folder, manifest, problem) if problem else None
    return RunData(inputs, outcome, problem, schedule, start, changes, descriptions)


def _checked(outcome: Outcome, problem: Problem, schedule: Table) -> Outcome:
    """Check the saved schedule again, since a planner may have edited the file."""
    check, objective = problem.check(schedule), problem.objective.name
    claimed = outcome.value if outcome.stopped else None
    if check.violations or check.value is None:
        fault = check.violations[0]
    elif claimed is not None and not math.isclose(check.value, claimed, rel_tol=1e-12):
        fault = (
            f"its {objective} is {format_number(float(check.value))}, not {format_number(claimed)}"
        )
    else:
        return replace(outcome, objective=objective, value=float(check.value), checked=True)
    raise InputError(f"{schedule.source} is not as the run wrote it: {fault}")


def _schedule(path: Path, is_own: bool) -> Table:
    """Read the schedule. That of a built-in problem may have been saved again by a spreadsheet."""
    return parse_own_csv(read_bytes(path), str(path)) if is_own else load_table(path)
