"""Adds dates to a schedule."""

from contextlib import suppress
from decimal import Decimal
from functools import cache

from problems.calendars.calendar import Calendar
from problems.tables.table import Cell, Table

DATE_COLUMNS = ("start_date", "end_date")


def dated(schedule: Table, calendar: Calendar | None) -> Table:
    """The schedule with `start_date` and `end_date` after its own columns, given a calendar.

    A user's plan that is kept as it stands may have no `end`, and then gets no `end_date`.
    """
    if calendar is None:
        return schedule
    places = [schedule.columns.index(name) for name in ("start", "end") if name in schedule.columns]

    @cache
    def dates(*times: Cell) -> tuple[Cell, ...]:
        with suppress(OverflowError):
            match times:
                case (int() | Decimal() as start, int() | Decimal() as end):
                    return calendar.span(start, end)
                case (int() | Decimal() as start,):
                    return (calendar.start_date(start),)
        return (None,) * len(times)

    rows = [(*row, *dates(*(row[at] for at in places))) for row in schedule.rows]
    return Table([*schedule.header, *DATE_COLUMNS[: len(places)]], rows)
