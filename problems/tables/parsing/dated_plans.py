"""Reads the column `start_date` of a user's schedule, which may have a `start` as well."""

import logging
from contextlib import suppress
from dataclasses import replace
from datetime import date, datetime, timedelta
from decimal import Decimal

from problems.calendars.calendar import Calendar, spelt
from problems.calendars.clock import Clock
from problems.calendars.moments import as_datetime, date_in
from problems.core.amounts import tidy
from problems.core.errors import InputError, counted
from problems.tables.parsing.numerals import numeral_of
from problems.tables.parsing.units import CLOCK
from problems.tables.raw import RawTable
from problems.tables.schema import Column, Kind, Moment, TableSchema

log = logging.getLogger("islands")

START_DATE = Column("start_date", Kind.TEXT, "starts on, begin date", optional=True)


def with_dates(spec: TableSchema) -> TableSchema:
    """A schedule's schema in which every time may be a date, and `start_date` may be the start."""

    def widened(column: Column) -> Column:
        if column.measure != "time":
            return column
        dated = f"{column.synonyms}; {column.name} date"
        return replace(column, synonyms=dated, moment=Moment.START, signed=True)

    return replace(spec, columns=(*map(widened, spec.columns), START_DATE))


def join_day_and_time(raw: RawTable, order: str | None) -> None:
    """Under 'Start date' and 'Start time', a start such as 08:30 is a time of that day."""
    days, starts = raw.get(START_DATE.name), raw.get("start")
    if not (days and starts):
        return
    cells = [*starts.cells]
    for at, (day, numeral) in enumerate(zip(days.texts, map(numeral_of, cells), strict=True)):
        if numeral and numeral.unit == CLOCK and 0 <= (seconds := int(numeral.point or 0)) < 86_400:
            with suppress(InputError):
                if not isinstance(when := date_in(day, order), datetime):
                    cells[at] = spelt(as_datetime(when) + timedelta(seconds=seconds))
    starts.cells = cells


def follow_dates(raw: RawTable, clock: Clock) -> None:
    """Where a row's `start` and `start_date` disagree, the date counts.

    So a plan keeps its dates after `begin` has moved or a holiday has been added. The row's other
    times move with its start.
    """
    days = raw.pop(START_DATE.name)
    if not (days and clock.calendar):
        return
    times = {each.name: each.texts for each in raw.fields if each.column.measure == "time"}
    overruled = []
    for at, text in enumerate(days.texts):
        if not text:
            continue
        try:
            when = date_in(text, clock.order)
        except InputError as error:
            raise raw.fault(days, at, str(error)) from None
        start = _number(times["start"][at])
        if start is None or not _agree(clock.calendar, start, when):
            moved = clock.length(clock.calendar.seconds_until(when), "seconds")
            for cells in times.values():
                if start is not None and (time := _number(cells[at])) is not None:
                    cells[at] = tidy(time + moved - start)
            times["start"][at] = tidy(moved)
            overruled += [at] * (start is not None)
    for name, cells in times.items():
        raw[name].cells = cells
    if overruled:
        log.warning(
            "%s: the date disagrees with 'start' here, and in %s in all. The dates count, unless "
            'you give --column "schedule.start_date="',
            raw.location(days, overruled[0]),
            counted(len(overruled), "row"),
        )


def _number(text: str) -> Decimal | None:
    numeral = numeral_of(text)
    return numeral.point if numeral and not numeral.unit else None


def _agree(calendar: Calendar, start: Decimal, when: date) -> bool:
    """Whether the start lies in that day, or in that minute: spreadsheets drop the seconds."""
    first = calendar.seconds_until(when)
    if isinstance(when, datetime):
        return abs(calendar.seconds(start) - first) < 60
    return (
        first <= calendar.seconds(start) <= max(calendar.seconds_until(when, end=True) - 1, first)
    )
