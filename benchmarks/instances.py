"""Generated instances that are too hard to be solved within seconds."""

from collections.abc import Mapping
from pathlib import Path

from problems.core import catalogue, options
from problems.tables.files.delimited import format_csv

RECIPES = {
    "maintenance": {"units": 400, "periods": 182},
    "jobshop": {"jobs": 30, "centres": 15},
    "nowait": {"jobs": 60, "machines": 15},
    "project": {"activities": 400, "width": 30},
    "levelling": {"activities": 300, "resources": 3, "width": 15},
    "agv": {"jobs": 40, "routes": "random", "machines": 16, "vehicles": 4, "ratio": 0.3},
    "parallel": {"jobs": 250, "machines": 8, "setup": 16, "earliness": 0.5},
    "assembly": {"products": 20},
}

FACTORY = {"machines": 3, "visits": 0.6, "families": 6, "releases": 0.7, "downtime": 0.08}
"""A job shop with alternative machines, changeovers, releases and downtime."""


def generated(name: str, folder: Path, seed: int, **changes: object) -> Path:
    return written(name, RECIPES[name] | changes, folder, seed)


def written(name: str, recipe: Mapping[str, object], folder: Path, seed: int) -> Path:
    """Generate an instance from `recipe` alone, into a new folder."""
    kind = catalogue.find(name)
    tables = kind.generate(options.build(kind.generator_options_type, recipe), seed)
    folder.mkdir()
    for title, table in tables.named.items():
        (folder / f"{title}.csv").write_bytes(format_csv(table))
    return folder
