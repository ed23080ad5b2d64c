"""The best known values in `best_known.csv`, and the tables in `sources.csv` that they are from."""

import csv
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path

SOLVERS = {
    "optalcp": "OptalCP",
    "cp_optimizer": "CP Optimizer",
    "cpsat": "CP-SAT",
    "ts_pr": "TS/PR",
}
"""The columns with a solver's published result, and the solvers.

The first three had 600 s on four cores. The last is a mean of runs that had no such limit.
"""


@dataclass(frozen=True)
class BestKnown:
    """What is published about an instance. Every public set minimises."""

    value: int
    lower: int
    """No schedule is better. It is 0 where no bound is listed."""
    source: str
    date: str
    """The date of the source's table, or its commit if it is kept in git."""
    solvers: Mapping[str, float]

    @property
    def is_optimal(self) -> bool:
        return self.lower == self.value

    def gap(self, value: float) -> float | None:
        """The share by which `value` is above the best known one, or None if that is 0."""
        return value / self.value - 1 if self.value else None


@cache
def best_known() -> Mapping[tuple[str, str], BestKnown]:
    """The listed values, by the names of the set and the instance."""
    dates = {row["source"]: row["date"] for row in _rows("sources.csv")}
    return {
        (row["set"], row["instance"]): BestKnown(
            int(row["best"]),
            int(row["lower"] or 0),
            row["source"],
            dates[row["source"]],
            {solver: float(row[solver]) for solver in SOLVERS if row[solver]},
        )
        for row in _rows("best_known.csv")
    }


def _rows(name: str) -> list[dict[str, str]]:
    with Path(__file__).with_name(name).open(encoding="utf-8", newline="") as file:
        return [*csv.DictReader(file)]
