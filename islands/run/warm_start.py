"""Starts a run from a user's plan.

The islands get the plan as a chromosome, which the problem repairs if necessary. A chromosome
cannot represent every plan, such as one with idle time inserted by hand. So a feasible plan is also
kept as it is, as the run's first incumbent, until a better schedule is found.
"""

import logging
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from islands.replanning.freeze import Freeze
from problems.core.catalogue import is_own
from problems.core.changes import Changes, checked_columns
from problems.core.checking import CheckResult
from problems.core.errors import InputError, counted
from problems.core.holding import with_planned_times
from problems.core.landscape import Genes
from problems.core.protocol import Problem
from problems.tables.table import Table, text_of

log = logging.getLogger("islands")

_SHOWN = 5


@dataclass(frozen=True, eq=False)
class WarmStart:
    stated: Problem
    """The problem as the user stated it."""
    plan: Table
    origin: str
    """The absolute path that the plan was read from, or `IN_MEMORY`."""
    freeze: Freeze | None = None

    @cached_property
    def problem(self) -> Problem:
        """The problem to search. A past that cannot be frozen raises an `InputError`."""
        return (
            self.freeze.applied(self.stated, self.normalised, self.plan.source)
            if self.freeze
            else self.stated
        )

    @cached_property
    def genes(self) -> Genes:
        return self.problem.encode(self.plan)

    @cached_property
    def check(self) -> CheckResult:
        return self.stated.check(self.plan)

    @cached_property
    def normalised(self) -> Table:
        return self.stated.normalise(self.plan)

    def schedule(self) -> Table:
        """Return a feasible plan for output, with all columns if a chromosome comes near it."""
        schedule = self.problem.schedule(self.genes)
        if not self.changes(schedule).rows:
            return schedule
        if not is_own(self.problem.name):
            schedule = with_planned_times(self.problem.schema.schedule, schedule, self.normalised)
            if not self.changes(schedule).rows and self.stated.check(schedule).feasible:
                return self.problem.held(schedule, self.normalised)
        return checked_columns(self.problem.schema.schedule, self.normalised)

    def changes(self, schedule: Table) -> Changes:
        after = self.stated.normalise(schedule)
        return Changes.between(self.stated.schema.schedule, self.normalised, after)

    def announce(self) -> None:
        """Log whether the plan is still feasible, or else why not and what its repair changes."""
        self.genes  # noqa: B018 (a problem that takes no plan says so first)
        source, objective = self.plan.source, self.problem.objective.name
        if self.freeze:
            self.freeze.announce(self.stated, self.normalised)
        if self.check.feasible:
            log.info("starting from %s, with %s %s", source, objective, text_of(self.check.value))
            return
        repaired = self.problem.schedule(self.genes)
        changes = self.changes(repaired)
        if not changes.kept and not any(old and new for _, old, new in changes.rows):
            raise InputError(
                f"{source}: no row names any {changes.subjects[-1]} of this instance: "
                f"is it the plan of another? {_some(self.check.violations[:1])}"
            )
        log.warning("%s no longer fits: %s", source, _some(self.check.violations))
        if self.stated.check(repaired).feasible:
            moves = [*self.changes(self.problem.held(repaired, self.normalised)).in_words()]
            count = counted(len(moves), "change")
            log.warning("repaired with %s", f"{count}: {_some(moves)}" if moves else count)
        else:
            log.warning("no small change repairs it, so that is left to the search")


def _some(lines: Sequence[str]) -> str:
    more = f"; and {len(lines) - _SHOWN} more" if len(lines) > _SHOWN else ""
    return "; ".join(lines[:_SHOWN]) + more
