"""The table `holidays`, which every problem with a calendar may have."""

import re
from dataclasses import replace
from datetime import date, datetime, time, timedelta

from problems.calendars.moments import date_in
from problems.calendars.week import Shifts, shifts_in
from problems.core.errors import InputError, gathered, quoted
from problems.tables.detection.content import NOTHING, words_of
from problems.tables.inventory import Use
from problems.tables.raw import RawTable, UnmatchedColumn
from problems.tables.schema import Cells, Column, Kind, TableSchema

_LONGEST = timedelta(days=3660)
_OF_ONE = {"resource", "machine", "employee", "person", "worker", "operator", "crew", "team", "who"}
_OF_WORK = {"working", "worked", "workday", "open", "half"}
_WORKED = re.compile(r"\b(?:half|short|(?<!non[- ])working)[- ]?day", re.IGNORECASE)


def _holds_shifts(cells: Cells) -> bool:
    """A plain number under 'hours' may be the hours that are paid, or those that are off."""
    return any(":" in cell and "-" in cell.replace("–", "-") for cell in cells)


_DATE = Column("date", Kind.TEXT, "holiday date; day, holiday, day off")
_FROM = Column("from", Kind.TEXT, "start, start date, first day, begin, date from, from date; date")
_TO = Column(
    "to", Kind.TEXT, "end, end date, last day, until, finish, date to, to date", blanks=True
)
_HOURS = Column("hours", Kind.TEXT, "working hours, shifts", optional=True, fits=_holds_shifts)
_BY_DAY = TableSchema(
    "holidays",
    "public holidays, bank holidays, company holidays, days off, non-working days, closures",
    (_DATE, _HOURS),
    optional=True,
    needs_name=True,
)
_BY_RANGE = replace(_BY_DAY, columns=(_FROM, _TO, _HOURS))
_BY_EITHER = replace(
    _BY_DAY,
    columns=(replace(_DATE, blanks=True), replace(_FROM, synonyms="", blanks=True), _TO, _HOURS),
)
HOLIDAYS = replace(_BY_DAY, layouts=[_BY_RANGE, _BY_EITHER])


def read_holidays(raw: RawTable, order: str | None) -> dict[date, Shifts]:
    """The days that the table lists, each with the hours that are worked on it, if any."""
    for column in (each for each in raw.unmatched if each.cells):
        if _OF_ONE.intersection(words_of(column.heading)):
            raise InputError(
                f"{raw.source}: holidays stop all work, but these have the column "
                f"{quoted(column.heading)}. Drop it if they are everyone's, or else leave them out "
                "with --sheet holidays="
            )
        if _says_worked(column) and not raw.headers.is_left_out(column.heading):
            cause = "each day counts as wholly off: one that is worked takes the column 'hours'"
            raw.settle(column, Use.UNREAD, cause)
    texts = {field.name: field.texts for field in raw.fields}

    def text(name: str, index: int) -> str:
        cell = texts[name][index] if name in texts else ""
        return "" if NOTHING.fullmatch(cell) else cell

    def days(index: int) -> dict[date, Shifts]:
        name = "from" if text("from", index) or "date" not in texts else "date"
        try:
            opening = text(name, index)
            first = _day(date_in(opening, order))
            name = "to" if text("to", index) else name
            last = _day(date_in(text(name, index), order, end=True))
            if not timedelta(0) <= last - first <= _LONGEST:
                raise InputError(f"expected a date in the ten years from {opening}, found {last}")
            name = "hours"
            shifts = shifts_in(text(name, index)) if text(name, index) else ()
        except InputError as error:
            raise raw.fault(raw[name], index, str(error)) from None
        return {first + timedelta(days=later): shifts for later in range((last - first).days + 1)}

    rows = gathered(days, range(len(raw.numbers)))
    return {day: shifts for row in rows for day, shifts in row.items()}


def _says_worked(column: UnmatchedColumn) -> bool:
    """Whether a column may say that some of the days are worked, in whole or in part."""
    return bool(_OF_WORK.intersection(words_of(column.heading))) or any(
        _WORKED.search(cell) for cell in column.cells.values()
    )


def _day(when: date) -> date:
    if not isinstance(when, datetime):
        return when
    if time.min < when.time() < time(23, 59):
        raise InputError("expected a day without a time: a short day takes the column 'hours'")
    return when.date()
