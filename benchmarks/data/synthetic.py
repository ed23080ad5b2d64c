"""The instances that need no network: those made from a seed, and those that the project holds."""

import csv
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path

from benchmarks.instances import FACTORY
from benchmarks.probes import example
from benchmarks.public.best_known import best_known
from problems.core import catalogue, options
from problems.tables.files.delimited import format_csv
from problems.tables.table import Table

SEED = 1

RECIPES: dict[str, tuple[str, dict[str, object]]] = {
    "maintenance/fleet-150": ("maintenance", {"units": 150}),
    "maintenance/fleet-600-daily": ("maintenance", {"units": 600, "periods": 364}),
    "project/network-2000": ("project", {"activities": 2000, "width": 100}),
    "project/network-266": ("levelling", {"activities": 266, "resources": 1}),
    "agv/fms-20": ("agv", {"jobs": 20, "vehicles": 3}),
    "agv/fms-100": ("agv", {"jobs": 100, "vehicles": 6}),
    "parallel/et-20": ("parallel", {"jobs": 20, "machines": 2}),
    "parallel/et-60": ("parallel", {"jobs": 60, "machines": 4}),
    "parallel/et-200": ("parallel", {"jobs": 200, "machines": 8}),
    "assembly/plant-2": ("assembly", {"products": 2}),
    "assembly/plant-6": ("assembly", {"products": 6}),
    "assembly/plant-30": ("assembly", {"products": 30}),
    "factories/factory-12": ("jobshop", FACTORY | {"jobs": 12, "centres": 6, "due": 1.3}),
    "factories/factory-30": ("jobshop", FACTORY | {"jobs": 30, "centres": 8, "due": 1.5}),
    "factories/factory-60": (
        "jobshop",
        FACTORY | {"jobs": 60, "centres": 10, "due": 2, "flow": 0.8},
    ),
    "factories/factory-150": (
        "jobshop",
        FACTORY | {"jobs": 150, "centres": 12, "due": 3, "families": 20},
    ),
}
"""For each folder, the problem whose generator fills it, and the generator's settings."""


def files() -> Iterator[tuple[str, bytes]]:
    """Yield the path in the data folder and the content of each file."""
    for folder, (name, recipe) in RECIPES.items():
        kind = catalogue.find(name)
        tables = kind.generate(options.build(kind.generator_options_type, recipe), SEED)
        for title, table in tables.named.items():
            yield f"{folder}/{title}.csv", format_csv(table)
    for path in sorted(example("maintenance").glob("*.csv")):
        yield f"maintenance/hungary-43/{path.name}", path.read_bytes()
    yield from _after_bilge_and_ulusoy()


def references() -> bytes:
    """The project's `reference.csv`, and the best known values of the no-wait shops."""
    header, *rows = _rows("reference.csv")
    for (name, shop), best in best_known().items():
        if name == "nowait":
            status = "optimal" if best.is_optimal else "published"
            rows.append([name, f"{name}/{shop}.txt", str(best.value), status])
    return format_csv(Table(header, sorted(rows, key=lambda row: row[0])))


def _after_bilge_and_ulusoy() -> Iterator[tuple[str, bytes]]:
    """Each job set on each layout: `ex14` is job set 1 on layout 4."""
    settings = format_csv(Table(("setting", "value"), [("vehicles", 2)]))
    for job_set, operations in _tables("agv_job_sets.csv"):
        for layout, travel in _tables("agv_layouts.csv"):
            for title, content in (
                ("operations", operations),
                ("travel", travel),
                ("settings", settings),
            ):
                yield f"agv/ex{job_set}{layout}/{title}.csv", content


def _tables(name: str) -> Iterator[tuple[str, bytes]]:
    """Split a file by its first column."""
    header, *rows = _rows(name)
    for key, own in groupby(rows, lambda row: row[0]):
        yield key, format_csv(Table(header[1:], [row[1:] for row in own]))


def _rows(name: str) -> list[list[str]]:
    with Path(__file__).with_name(name).open(encoding="utf-8", newline="") as file:
        return [*csv.reader(file)]
