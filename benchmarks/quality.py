"""Compare the values that Islands reaches, and how soon, with those in DATA/reference.csv.

A run has four islands on two threads, and stops when it reaches its reference. A generated instance
has no reference, and shows its bound instead. Times and gaps are medians over the seeds.
"""

import csv
import logging
import math
import re
from pathlib import Path
from statistics import fmean, median
from typing import Annotated

from typer import Argument, Option

from benchmarks.command import run_command
from benchmarks.tracing import traced
from islands.formatting import format_number
from problems.core import catalogue
from problems.core.errors import InputError

_FAMILIES = "/la", "/j120"


def main(
    data: Annotated[Path, Argument(help="The folder that 'python -m benchmarks.data' made.")],
    pattern: Annotated[str, Argument(help="A regex that selects rows by 'problem instance'.")] = "",
    beyond: Annotated[
        str, Option(help="A regex for rows that run on after reaching their reference.")
    ] = "^$",
    time: Annotated[float, Option(help="The most seconds of search in a run.")] = 20,
    preset: str = "auto",
    seeds: Annotated[int, Option(help="Runs on each instance.")] = 3,
) -> None:
    logging.getLogger("islands").setLevel(logging.ERROR)
    with (data / "reference.csv").open() as file:
        rows = {f"{row['problem']} {row['instance']}": row for row in csv.DictReader(file)}
    rows = {
        label: row
        for label, row in rows.items()
        if re.search(pattern, label) and preset in catalogue.find(row["problem"]).presets
    }
    if missing := [path for row in rows.values() if not (path := data / row["instance"]).exists()]:
        raise InputError(f"{missing[0]} is missing: 'python -m benchmarks.data {data}' gets it")
    print("problem instance status goal values seconds-to-goal")
    gaps = {}
    for label, row in rows.items():
        stops = not re.search(beyond, label)
        gaps[label] = _report(data, row, range(1, seeds + 1), stops, time=time, preset=preset)
    for family in _FAMILIES:
        if own := [
            gap for label, gap in gaps.items() if family in label and "levelling" not in label
        ]:
            print(f"mean gap on {len(own)} of {family[1:]}*: {fmean(own):.2%}")


def _report(data: Path, row: dict[str, str], seeds: range, stops: bool, **search: object) -> float:
    """Print a row's figures, and return its gap to the reference, or NaN without one."""
    problem, instance = row["problem"], data / row["instance"]
    reference = float(row["reference"]) if row["reference"] else None
    target = reference if stops else None
    runs = [traced(problem, instance, seed=seed, target=target, **search) for seed in seeds]
    goal = runs[0].result.bound if reference is None else reference
    values = "/".join(format_number(round(run.value, 2)) for run in runs)
    seconds = median(run.seconds_to(goal) for run in runs)
    reached = f"{seconds:.2f}" if math.isfinite(seconds) else "never"
    status, shown = row["status"] or "bound", format_number(round(goal, 2))
    print(problem, instance.name, status, shown, values, reached, flush=True)
    return median(run.value for run in runs) / reference - 1 if reference else math.nan


if __name__ == "__main__":
    run_command(main, __doc__)
