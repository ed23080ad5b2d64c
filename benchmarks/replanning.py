"""Measure how much a replan moves after one duration has grown, and what undoing moves costs."""

import tempfile
import time
from dataclasses import replace
from decimal import Decimal
from pathlib import Path
from random import Random
from typing import Annotated
from unittest.mock import patch

import typer

import islands
from islands.run import recorder
from problems.core import catalogue, options
from problems.tables.files.delimited import format_csv

CASES = {
    "maintenance": ("maintenance", {"units": 40}),
    "levelling": ("levelling", {"activities": 100}),
    "project": ("project", {"activities": 60}),
    "jobshop": ("jobshop", {"jobs": 10}),
    "factory": ("jobshop", {"shape": "factory", "jobs": 30}),
    "agv": ("agv", {"jobs": 10}),
    "nowait": ("nowait", {"jobs": 12}),
    "parallel": ("parallel", {"jobs": 40, "earliness": 0}),
    "assembly": ("assembly", {"products": 3}),
}
_RUN = {"islands": 2, "workers": 1, "engine": "local"}


def written(tables, folder):
    folder.mkdir()
    for name, table in tables.items():
        (folder / f"{name}.csv").write_bytes(format_csv(table))
    return folder


def delayed(tables, draw):
    """The tables with one duration a half longer, or at least 1."""
    name = next((name for name in tables if "duration" in tables[name].columns), "jobs")
    table = tables[name]
    column = table.columns.index("duration") if "duration" in table.columns else -1
    rows = [[*row] for row in table.rows]
    row = draw.choice(rows)
    row[column] += max(Decimal(row[column]) // 2, 1)
    return {**tables, name: replace(table, rows=rows)}


def replanned(problem, instance, plan, epochs):
    """The rows, those that the search's best moves, those that the result moves, and the cost."""
    figures = []

    def settled(search, incumbent, best, target, settle=recorder.settled):
        began = time.process_time()
        result = settle(search, incumbent, best, target)
        seconds, (moved, *_, kept, _, _) = time.process_time() - began, best.movement
        figures.extend([moved + kept, moved, result.movement.moved, seconds])
        return result

    with patch.object(recorder, "settled", settled):
        islands.solve(problem, instance, start=plan, seed=2, epochs=epochs, **_RUN)
    return figures


def main(
    cases: Annotated[list[str] | None, typer.Argument(help="Some of the cases.")] = None,
    changes: Annotated[int, typer.Option(help="Replans of each case.")] = 5,
    epochs: Annotated[int, typer.Option(help="Of a replan. The plan gets twice as many.")] = 10,
) -> None:
    print("case rows moved-by-search moved-in-result median-cpu-seconds")
    for case in cases or CASES:
        problem, recipe = CASES[case]
        kind, draw = catalogue.find(problem), Random(1)
        tables = kind.generate(options.build(kind.generator_options_type, recipe), 1).named
        with tempfile.TemporaryDirectory() as name:
            home = Path(name)
            plan = islands.solve(problem, written(tables, home / "0"), epochs=2 * epochs, **_RUN)
            instances = (
                written(delayed(tables, draw), home / str(at + 1)) for at in range(changes)
            )
            found = [replanned(problem, each, plan.schedule, epochs) for each in instances]
        rows, before, after, seconds = zip(*found, strict=True)
        counts = (",".join(map(str, each)) for each in (before, after))
        print(case, rows[0], *counts, f"{sorted(seconds)[changes // 2]:.2f}", flush=True)


if __name__ == "__main__":
    main.__doc__ = __doc__
    typer.run(main)
