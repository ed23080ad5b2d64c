"""Freezes the past of a plan, and checks that a schedule has kept it.

The search solves a copy of the problem from which the past is gone, or in which it is fixed. Its
schedules are checked against the problem as the user stated it, and then against the plan.
"""

import logging
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal

from problems.core.changes import Changes
from problems.core.errors import InputError, counted
from problems.core.protocol import Problem
from problems.core.replanning import rows_where
from problems.tables.table import Cell, Table, text_of

log = logging.getLogger("islands")

OPTION = "--freeze-until"


@dataclass(frozen=True, eq=False)
class Freeze:
    problem: Problem
    """The problem as the user stated it."""
    given: str
    """The time or the date, as the user would type it."""
    until: Decimal

    def past(self, plan: Table) -> Table:
        """The rows of a plan that start before the time."""
        plan = self.problem.normalise(plan)
        start = plan.columns.index("start")
        return rows_where(plan, lambda row: self._is_past(row[start]))

    def applied(self, plan: Table) -> Problem:
        """The problem to search. A past that cannot hold raises an `InputError`."""
        try:
            frozen = self.problem.frozen(self.past(plan), self.until)
            frozen.bound()
        except InputError as error:
            refusal = InputError(f"{plan.source} cannot be frozen until {self.given}: {error}")
            for note in getattr(error, "__notes__", ()):
                refusal.add_note(note)
            raise refusal from None
        return frozen

    def announce(self, plan: Table) -> None:
        past, rows = len(self.past(plan).rows), len(self.problem.normalise(plan).rows)
        level = logging.INFO if past < rows else logging.WARNING
        log.log(
            level,
            "frozen until %s: %s of the plan's %s",
            self.given,
            f"{past:,}",
            counted(rows, "row"),
        )

    def violations(self, changes: Changes) -> Iterator[str]:
        """Report each change that touches the past. Work that was dropped is none."""
        start = changes.decided.index("start")
        for (_, old, new), words in zip(changes.rows, changes.in_words(), strict=True):
            if new and any(self._is_past(each[start]) for each in (old, new) if each):
                yield f"{words}, although the plan is frozen until {self.given}"

    def _is_past(self, start: Cell) -> bool:
        try:
            return self.problem.time_of(text_of(start), "start") < self.until
        except InputError:
            return False


def freeze_of(problem: Problem, when: object, order: str | None) -> Freeze:
    """Read the time until which a plan is frozen. `order` is that of day and month, if known."""
    if type(problem).frozen is Problem.frozen:
        raise InputError(
            f"{OPTION}: {problem.name} cannot freeze a plan: "
            "only maintenance, project, levelling and jobshop can"
        )
    given = when.isoformat(" ", "seconds") if isinstance(when, datetime) else str(when).strip()
    if given.lower() == "today":  # the run keeps the date, so that it can be repeated tomorrow
        given = date.today().isoformat()
    return Freeze(problem, given, problem.time_of(given, OPTION, order))
