"""The task that every solver in the comparison gets, and the record of a solver's progress."""

import time
from dataclasses import dataclass, field
from pathlib import Path

from problems.core.protocol import Problem
from problems.tables.table import Table

CORES = 2


@dataclass(frozen=True)
class Contest:
    problem: Problem
    instance: Path
    seconds: float
    seed: int
    start: Table
    """Our first schedule, which CP-SAT and HiGHS get for free."""


@dataclass
class Trace:
    """Each improvement and its time. The clock starts once models are built and kernels loaded."""

    steps: list[tuple[float, float]] = field(default_factory=list)
    """Pairs of the seconds so far and the best cost by then."""
    schedule: Table | None = None
    started: float = field(default_factory=time.monotonic)

    @property
    def seconds(self) -> float:
        return time.monotonic() - self.started

    def start_from(self, contest: Contest) -> None:
        """Credit the solver with the first schedule, since its presolve may take all its time."""
        value = contest.problem.check(contest.start).value
        self.note(contest.problem.objective.signed(float(value)), 0)
        self.schedule = contest.start

    def note(self, cost: float, seconds: float | None = None) -> bool:
        """Record `cost` if it is the best so far, and return whether it is."""
        if is_best := not self.steps or cost < self.steps[-1][1]:
            self.steps.append((self.seconds if seconds is None else seconds, cost))
        return is_best
