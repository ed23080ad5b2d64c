"""Freezes the past of a plan, and checks that a schedule has kept it.

The search solves a copy of the problem from which the past is gone, or in which it is fixed. Its
schedules are checked against the problem as the user stated it, and then against the plan.
"""

import logging
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from operator import itemgetter

from problems.core.changes import Changes
from problems.core.errors import InputError, counted
from problems.core.protocol import Problem
from problems.core.replanning import rows_where
from problems.tables.table import Cell, Table, text_of

log = logging.getLogger("islands")

OPTION = "--freeze-until"


@dataclass(frozen=True)
class Freeze:
    """The plans that its methods take are normalised."""

    given: str
    """The time or the date, as the user would type it."""
    until: Decimal

    def applied(self, problem: Problem, plan: Table, source: str) -> Problem:
        """Return the problem to search, or refuse a past that cannot hold."""
        try:
            frozen = problem.frozen(self._past(problem, plan), self.until)
            frozen.bound()
        except InputError as error:
            refusal = InputError(f"{source} cannot be frozen until {self.given}: {error}")
            for note in getattr(error, "__notes__", ()):
                refusal.add_note(note)
            raise refusal from None
        return frozen

    def announce(self, problem: Problem, plan: Table) -> None:
        """Say how much is frozen. If that is all, the time is probably not what was meant."""
        past, rows = len(self._past(problem, plan).rows), len(plan.rows)
        note = f"frozen until {self.given}: {past:,} of the plan's {counted(rows, 'row')}"
        log.log(logging.INFO if past < rows else logging.WARNING, "%s", note)

    def violations(self, problem: Problem, changes: Changes) -> Iterator[str]:
        """Report each change that touches the past. Work that was dropped is none."""
        start = changes.decided.index("start")
        for (_, old, new), words in zip(changes.rows, changes.in_words(), strict=True):
            if new and any(self._is_past(problem, each[start]) for each in (old, new) if each):
                yield f"{words}, although the plan is frozen until {self.given}"

    def _past(self, problem: Problem, plan: Table) -> Table:
        """If a subject has several rows, the first one counts, as it does among the changes."""
        names = problem.schema.schedule.columns[0].name, "operation"
        subject_of = itemgetter(*(at for at, name in enumerate(plan.columns) if name in names))
        start = plan.columns.index("start")
        firsts = {subject_of(row): row for row in reversed(plan.rows)}
        return rows_where(
            plan, lambda row: row is firsts[subject_of(row)] and self._is_past(problem, row[start])
        )

    def _is_past(self, problem: Problem, start: Cell) -> bool:
        try:
            return problem.time_of(text_of(start), "start") < self.until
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
    return Freeze(given, problem.time_of(given, OPTION, order))
