"""Reads the dates in columns of moments, including those that a spreadsheet shows as numbers."""

import logging
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import date, datetime, time
from decimal import Decimal

from problems.calendars.clock import Clock
from problems.calendars.moments import ASK_FOR_BEGIN, as_datetime, moment_in, numbered_day
from problems.core.amounts import LARGEST_AMOUNT, tidy
from problems.core.errors import InputError
from problems.tables.files.sheet import Midnight, Value
from problems.tables.parsing.numbers import ColumnGroup, DoubtError
from problems.tables.parsing.numerals import numeral_of
from problems.tables.raw import RawTable, RawTables
from problems.tables.schema import Moment
from problems.tables.table import text_of

log = logging.getLogger("islands")

_RECENT_YEARS = range(2020, 2050)
_LITTLE_WORK = 20_000
"""Half the number of a recent day: with less work than this, no time is as late as such a day."""
_YEARS_AHEAD, _YEARS_AROUND = 10, 5
_THREE_PAIRS = re.compile(r"(?<![0-9])[0-9]{2}[-/.][0-9]{2}[-/.][0-9]{2}(?![0-9])")
_OF_DATES = re.compile("date|start|finish|end|due|deadline", re.IGNORECASE)


def possible_dates(raw_tables: RawTables) -> Iterator[str]:
    """The texts that may show the order of day and month, also in columns that are not used."""
    for raw in raw_tables:
        has_dates = raw.spec.name in ("settings", "holidays", "schedule")
        for field in (each for each in raw.fields if each.column.moment or has_dates):
            yield from (cell for cell in set(field.cells) if isinstance(cell, str))
        for unmatched in (each for each in raw.unmatched if _OF_DATES.search(each.heading)):
            yield from set(unmatched.cells.values())


def find_dates(group: ColumnGroup, order: str | None) -> None:
    """Fill in the group's `dates`. One that is in doubt is left for its reader to refuse."""
    is_end = bool(group.column.moment and group.column.moment.is_end)
    for cell in group.cells:
        if isinstance(cell, str) and cell:
            with suppress(InputError):
                if when := moment_in(cell, order, end=is_end):
                    group.dates[cell] = when
    if is_end:
        _settle_midnights(group)


def _settle_midnights(group: ColumnGroup) -> None:
    """An end at 00:00 is a day before the end of that day, and programs write it for either."""
    times = {when.time() for when in group.dates.values() if isinstance(when, datetime)}
    if times - {time.min}:
        stored = [cell for cell in group.dates if isinstance(cell, Midnight)]
        group.dates |= {cell: as_datetime(group.dates[cell]) for cell in stored}
    elif times:
        note = "%s: 00:00 is the start of its day: if the end is meant, give the dates alone"
        log.warning(note, group)


def find_day_numbers(group: ColumnGroup, groups: Sequence[ColumnGroup], begin: date | None) -> None:
    """A date that has lost its format is a number such as 46448.

    It is a date if it stands among dates, if it is far beyond all the work in the `groups`, or if
    the whole column lies in the years around `begin`. A unit in the header rules all that out.
    """
    days: dict[Value, date] = {}
    for cell in () if group.unit else group.cells - group.dates.keys():
        if day := numbered_day(text_of(cell)):
            days[cell] = day
        elif not group.dates and (numeral := numeral_of(cell)) and any(numeral[:2]):
            return
    years = {day.year for day in days.values()}
    is_sure = bool(group.dates) or (days and years <= {*_RECENT_YEARS} and _is_little(groups))
    is_near = begin and all(-1 <= year - begin.year <= _YEARS_AHEAD for year in years)
    if days and (is_sure or is_near):
        group.dates |= days
        first = min(days, key=str)
        log.log(
            logging.INFO if is_sure else logging.WARNING,
            "%s: reading numbers such as %s as dates that have lost their format, here %s. If they "
            "are times, add their unit to the header",
            *(group, text_of(first), days[first]),
        )


def warn_of_short_years(group: ColumnGroup, begin: date) -> None:
    """With its year first, 27-03-01 passes for a day of 2001, and then binds nothing."""
    far = (
        (cell, when)
        for cell, when in group.dates.items()
        if abs(when.year - begin.year) > _YEARS_AROUND and _THREE_PAIRS.search(str(cell))
    )
    if first := min(far, default=None):
        note = "%s: %s is read as %s, far from 'begin': if its year comes first, give four digits"
        log.warning(note, group, *map(text_of, first))


def time_in(group: ColumnGroup, cell: Value, clock: Clock) -> str | None:
    """The working time of a cell that is a date, or None if it is none."""
    column, calendar = group.column, clock.calendar
    try:
        when = group.dates.get(cell) or moment_in(text_of(cell), clock.order)
    except InputError as error:
        raise DoubtError(str(error)) from None
    if when is None or column.moment is None:
        return None
    if calendar is None:
        raise DoubtError(ASK_FOR_BEGIN)
    if column.moment is Moment.EITHER:
        return text_of(when)
    elapsed = clock.length(calendar.seconds_until(when, end=column.moment.is_end), "seconds")
    if elapsed < 0 and column.moment not in (Moment.START, Moment.DUE):
        return "0"
    if elapsed < 0 and not column.signed:
        raise DoubtError(f"{text_of(when)} is before 'begin', {text_of(calendar.begin)}")
    if abs(elapsed) > LARGEST_AMOUNT:
        raise DoubtError(f"{text_of(when)} is too far from 'begin', {text_of(calendar.begin)}")
    return tidy(elapsed)


def _is_little(groups: Sequence[ColumnGroup]) -> bool:
    """Whether the longest times of all rows add up to little. A schedule shows no work."""
    longest: dict[tuple[RawTable, int], Decimal] = defaultdict(Decimal)
    for group in groups:
        if group.column.measure == "time" and not group.column.moment:
            for field in group.fields:
                for index, numeral in enumerate(map(numeral_of, field.cells)):
                    length = (numeral and numeral.point) or Decimal(0)
                    longest[group.raw, index] = max(longest[group.raw, index], length)
    return bool(longest) and sum(longest.values()) < _LITTLE_WORK
