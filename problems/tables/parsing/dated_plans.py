"""Reads the dates in a user's schedule, which may have both a `start` and a `start_date`."""

import logging
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date, datetime, timedelta
from decimal import Decimal

from problems.calendars.calendar import Calendar
from problems.calendars.clock import Clock
from problems.calendars.moments import as_datetime, date_in
from problems.calendars.week import DAY, MINUTE
from problems.core.amounts import tidy
from problems.core.errors import InputError, counted
from problems.tables.names import key_of
from problems.tables.parsing.moment_columns import find_dates, find_day_numbers
from problems.tables.parsing.numbers import ColumnGroup
from problems.tables.parsing.numerals import numeral_of
from problems.tables.parsing.units import CLOCK
from problems.tables.raw import RawColumn, RawTable
from problems.tables.schema import Column, Kind, Moment, TableSchema
from problems.tables.table import text_of

log = logging.getLogger("islands")

_START_DATE = Column("start_date", Kind.TEXT, "starts on, begin date", optional=True)
_BY_NUMBERS, _BY_DATES = '--column "schedule.start_date="', "--column schedule.start=start_date"


def with_dates(spec: TableSchema) -> TableSchema:
    """A schedule's schema in which every time may be a date, and `start_date` may be the start."""

    def widened(column: Column) -> Column:
        if column.measure != "time":
            return column
        dated = f"{column.synonyms}; {column.name} date"
        return replace(column, synonyms=dated, moment=Moment.START, signed=True)

    return replace(spec, columns=(*map(widened, spec.columns), _START_DATE))


def clock_of_plan(groups: Sequence[ColumnGroup], clock: Clock, order: str | None) -> Clock:
    """Find a schedule's dates. Its plain numbers are in the unit in which Islands writes them."""
    if calendar := clock.calendar:
        for group in (group for group in groups if group.column.moment):
            days = group.raw.get(_START_DATE.name)
            if days and group.column.name == "start":
                _join_day_and_time(days, group.fields[0], order)
                for each in groups:
                    each.cells = set(each.fields[0].cells)
            find_dates(group, order)
            if not (days or "0" in map(text_of, group.cells)):
                find_day_numbers(group, (), calendar.begin)
    return replace(clock, plain_unit=clock.unit, order=order)


def follow_dates(raw: RawTable, clock: Clock) -> None:
    """Bring each `start` in line with its `start_date`. The row's other times move with it.

    So a plan keeps its dates after `begin` has moved or a holiday has been added. If one of the two
    was edited by hand instead, nothing shows which, and the user has to say.
    """
    days, calendar = raw.pop(_START_DATE.name), clock.calendar
    if not (days and calendar):
        return
    times = {each.name: each.texts for each in raw.fields if each.column.measure == "time"}
    agreed: list[Decimal] = []
    stale: dict[int, Decimal] = {}
    for at, text in ((at, text) for at, text in enumerate(days.texts) if text):
        try:
            when, start = date_in(text, clock.order), _number(times["start"][at])
        except InputError as error:
            raise raw.fault(days, at, str(error)) from None
        if start is not None and _agree(calendar, start, when):
            agreed.append(start)
            continue
        moved = clock.length(calendar.seconds_until(when), "seconds")
        if start is not None:
            stale[at] = start
            for cells in times.values():
                if (time := _number(cells[at])) is not None:
                    cells[at] = tidy(time + moved - start)
        times["start"][at] = tidy(moved)
    for name, cells in times.items():
        raw[name].cells = cells
    _tell_of_stale(raw, days, stale, max(agreed, default=None), calendar)


def _tell_of_stale(
    raw: RawTable,
    days: RawColumn,
    stale: dict[int, Decimal],
    last_agreed: Decimal | None,
    calendar: Calendar,
) -> None:
    """A change of the calendar moves a row's end too, and all rows after it. An edit does not."""
    for at, start in stale.items():
        is_alone = last_agreed is not None and start < last_agreed
        if is_alone or _ends_agree(raw, raw.numbers[at], calendar):
            raise raw.fault(
                days,
                at,
                f"{text_of(days.cells[at])} is not the row's start of {tidy(start)}: give "
                f"{_BY_DATES} if the dates count, or {_BY_NUMBERS} if the numbers do",
            )
    if stale:
        note = "%s: by this calendar the date is not the 'start', in %s: the dates count, unless %s"
        place, rows = raw.location(days, next(iter(stale))), counted(len(stale), "row")
        log.warning(note, place, rows, f"you give {_BY_NUMBERS}")


def _ends_agree(raw: RawTable, row: int, calendar: Calendar) -> bool:
    cells = {key_of(each.heading): each.cells.get(row, "") for each in raw.unmatched}
    with suppress(InputError):
        if (end := _number(cells.get("end", ""))) is not None:
            when = date_in(cells.get(key_of("end_date"), ""), None)
            return _agree(calendar, end, as_datetime(when))
    return False


def _join_day_and_time(days: RawColumn, starts: RawColumn, order: str | None) -> None:
    """Under 'Start date' and 'Start time', a start such as 08:30 is a time of that day."""
    dates, times = days.texts, [*starts.cells]
    for at, numeral in enumerate(map(numeral_of, starts.cells)):
        if numeral and numeral.unit == CLOCK and 0 <= (seconds := int(numeral.point or 0)) < DAY:
            with suppress(InputError):
                if not isinstance(when := date_in(dates[at], order), datetime):
                    dates[at], times[at] = (
                        "",
                        text_of(as_datetime(when) + timedelta(seconds=seconds)),
                    )
    days.cells, starts.cells = dates, times


def _number(text: str) -> Decimal | None:
    numeral = numeral_of(text)
    return numeral.point if numeral and not numeral.unit else None


def _agree(calendar: Calendar, time: Decimal, when: date) -> bool:
    """Whether the time lies in that day, or in that minute: a spreadsheet may drop seconds."""
    first, seconds = calendar.seconds_until(when), calendar.seconds(time)
    if isinstance(when, datetime):
        return abs(seconds - first) < MINUTE
    return seconds == first or first < seconds < calendar.seconds_until(when, end=True)
