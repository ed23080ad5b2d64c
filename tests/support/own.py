"""Users' own problems."""

import shutil
import textwrap
from pathlib import Path

import numpy as np

import islands

EXAMPLES = Path(__file__).parents[2] / "examples"


def written(code, name="mine.py"):
    """A user's file. Its own lines start at 3."""
    Path(name).parent.mkdir(exist_ok=True)
    Path(name).write_text(f"import numpy as np\nimport islands\n{textwrap.dedent(code).strip()}\n")
    return name


def examples():
    return shutil.copytree(EXAMPLES, "examples", ignore=shutil.ignore_patterns("__pycache__"))


class Tardiness(islands.Problem):
    """Jobs on one machine, each at one of two speeds; at most two may be fast."""

    objective = "tardiness"

    def __init__(self, jobs, fast=2):
        self.jobs, self.fast, count = jobs, fast, len(jobs["job"])
        after = [[0] if job == 1 else [] for job in range(count)]
        self.space = islands.Space(order=count, predecessors=after, choices=[(1, 2)] * count)

    def evaluate(self, genes):
        order, speeds = np.hsplit(genes, 2)
        ends = np.take_along_axis(self.jobs["time"] / speeds, order, 1).cumsum(1)
        late = np.maximum(ends - self.jobs["due"][order], 0)
        return late.sum(1), np.maximum((speeds == 2).sum(1) - self.fast, 0)


JOBS = {"job": [*"ABCDEF"], "time": [9, 2, 6, 4, 7, 3], "due": [20, 3, 8, 5, 12, 9]}
