"""Measures how far a schedule has moved from a plan."""

from collections.abc import Mapping
from contextlib import suppress
from decimal import Decimal
from typing import NamedTuple

from problems.calendars.calendar import Calendar
from problems.core.amounts import plain_number
from problems.core.changes import Changes
from problems.core.errors import InputError
from problems.core.protocol import Problem
from problems.tables.table import Cell, Table, text_of


class Movement(NamedTuple):
    """Counts of rows, and sums of time. Less is better, in the order of the fields."""

    moved: int
    """The rows that have another start, machine, vehicle or mode."""
    reassigned: int
    """Those of them that have another machine, vehicle or mode."""
    total_shift: Decimal
    longest_shift: Decimal
    kept: int
    added: int
    dropped: int

    def plain(self) -> Mapping[str, float]:
        return {name: plain_number(Decimal(value)) for name, value in self._asdict().items()}


def changes_table(changes: Changes, calendar: Calendar | None) -> Table:
    """The table of `changes.csv`. With a calendar, it ends with the dates of both starts."""
    table = changes.table()
    if calendar is None:
        return table
    places = [table.columns.index(name) for name in ("old start", "start")]
    rows = [(*row, *(_date_of(row[at], calendar) for at in places)) for row in table.rows]
    return Table((*table.header, "old start_date", "start_date"), rows)


def _date_of(start: Cell, calendar: Calendar) -> Cell:
    with suppress(OverflowError):
        return calendar.start_date(start) if isinstance(start, Decimal) else None
    return None


def movement_of(problem: Problem, changes: Changes) -> Movement:
    moves = [(old, new) for _, old, new in changes.rows if old and new]
    shifts, reassigned = [Decimal(0)], 0
    for old, new in moves:
        cells = zip(changes.decided, old, new, strict=True)
        changed = {name: (was, now) for name, was, now in cells if was != now}
        reassigned += bool(changed.keys() - {"start", "pickup"})
        with suppress(InputError, KeyError):
            before, after = (problem.time_of(text_of(each), "start") for each in changed["start"])
            shifts.append(abs(after - before))
    added = sum(old is None for _, old, _ in changes.rows)
    dropped = len(changes.rows) - len(moves) - added
    total = sum(shifts, Decimal(0))
    return Movement(len(moves), reassigned, total, max(shifts), changes.kept, added, dropped)
