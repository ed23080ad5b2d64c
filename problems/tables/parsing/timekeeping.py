"""Settles an instance's calendar and its unit of time, before any of its times is converted."""

import logging
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date
from decimal import Decimal
from functools import partial
from itertools import product

from problems.calendars.calendar import Calendar, spelt
from problems.calendars.clock import Clock
from problems.calendars.moments import ASK_FOR_BEGIN, as_datetime, date_in
from problems.calendars.settings import (
    CalendarSettings,
    Custom,
    holidays_of,
    lengths_of,
    read_setting,
    week_of,
)
from problems.calendars.week import HOUR, MINUTE, shifts_in, spelt_shifts
from problems.core import options
from problems.core.amounts import tidy, to_places
from problems.core.errors import InputError
from problems.tables.holidays import read_holidays
from problems.tables.parsing.moment_columns import find_dates, find_day_numbers, warn_of_short_years
from problems.tables.parsing.numbers import ColumnGroup, common_unit, named_units
from problems.tables.parsing.numerals import numeral_of
from problems.tables.raw import RawTables
from problems.tables.schema import Kind, Moment
from problems.tables.table import text_of

log = logging.getLogger("islands")

_LONG = ("days", "weeks", "months")
_STEPS = 10**5
"""A time that needs a sixth decimal has most likely been rounded, so it does not count as exact."""


def calendar_settings(raw_tables: RawTables, given: Mapping[str, object]) -> CalendarSettings:
    """The calendar's settings in the table `settings`, unless the user has `given` others."""
    said: dict[str, object] = {}
    if (raw := raw_tables.get("settings")) and raw.get("setting") and raw.get("value"):
        names, values = [*map(options.key_of, raw["setting"].texts)], [*raw["value"].cells]
        for at in (at for at, name in enumerate(names) if name == "hours"):
            with suppress(InputError):  # '8 h' must not pass for a time that names its unit
                values[at] = spelt_shifts(shifts_in(text_of(values[at])))
        raw["value"].cells = values
        said = {name: text for name, text in zip(names, raw["value"].texts, strict=True) if text}
    said |= given
    own = options.names(CalendarSettings)
    return options.build(CalendarSettings, {name: said[name] for name in own if name in said})


class Timekeeper:
    """`groups` are all the columns of the tables. Those of moments get their `dates` filled in."""

    def __init__(
        self,
        raw_tables: RawTables,
        groups: Sequence[ColumnGroup],
        settings: CalendarSettings,
        custom: Custom,
        order: str | None,
    ) -> None:
        self._raw_tables, self._groups, self._own = raw_tables, groups, raw_tables.own_calendar
        self._settings, self._custom, self._order = settings, custom, order
        self._lengths = lengths_of(settings, custom, self._own)
        self._moments = [group for group in groups if group.column.moment]

    def clock(self, asked: str | None, mark: str | None) -> Clock:
        """`asked` is what `--time-unit` says, and `mark` is the decimal mark, if it is known."""
        calendar = self._calendar()
        common = common_unit(self._groups, "time", asked, may_mix=True)
        plain = common.name if common else None
        if plain is None and (calendar or any(unit for _, unit in self._lengths_in_texts())):
            plain = self._custom.unit
            level = logging.INFO if self._custom.has_periods else logging.WARNING
            note = "%s: the times name no unit, so they are taken as %s: --time-unit gives another"
            log.log(level, note, self._raw_tables.source, plain)
        clock = Clock(plain, plain, self._lengths, calendar, self._order)
        if plain is None:
            return clock
        if calendar:
            self._require_length(clock, plain)
        named = {unit.name for unit in named_units(self._groups, "time")} | {plain}
        if len(named) > 1:
            self._tell_lengths(clock, named)
        if self._custom.has_periods:
            if not asked and plain not in _LONG and not named.isdisjoint(_LONG):
                clock = replace(clock, unit="days", plain_unit="days")
            clock = self._made_exact(clock, mark)
        return replace(clock, calendar=calendar and replace(calendar, unit=str(clock.unit)))

    def _calendar(self) -> Calendar | None:
        settings, begin = self._settings, self._begin()
        raw = self._raw_tables.get("holidays")
        listed = read_holidays(raw, self._order) if raw and raw.numbers and raw.fields else {}
        if begin is None:
            self._refuse_dates(raw.source if raw and listed else None)
            return None
        for group in self._moments:
            warn_of_short_years(group, begin)
        dates = [begin, *(when for group in self._moments for when in group.dates.values())]
        years = {when.year for when in dates}
        exceptions = {**holidays_of(settings, years), **self._own.exceptions, **listed}
        week = week_of(settings, self._custom, self._own)
        return Calendar(as_datetime(begin), week, exceptions, "seconds", self._lengths)

    def _begin(self) -> date | None:
        begin: date | None = self._own.begin
        if self._settings.begin:
            begin = read_setting("begin", self._settings.begin, partial(date_in, order=self._order))
        for group in self._moments:
            find_dates(group, self._order)
            find_day_numbers(group, self._groups, begin)
        starts = [
            as_datetime(when)
            for group in (self._moments if begin is None else ())
            if group.column.moment in (Moment.RELEASE, Moment.START)
            for when in group.dates.values()
        ]
        if not starts:
            return begin
        note = "%s: time 0 is the earliest start in the tables, %s, unless you set 'begin'"
        log.warning(note, self._raw_tables.source, spelt(min(starts)).removesuffix(" 00:00"))
        return min(starts)

    def _refuse_dates(self, holidays: str | None) -> None:
        """Without a `begin`, nothing may need one."""
        for group in (group for group in self._moments if group.dates):
            first = min(group.dates, key=str)
            is_number = numeral_of(first) is not None
            meaning = f"the date {group.dates[first]} without its format" if is_number else "a date"
            advice = ". If these are times, add their unit to the header" * is_number
            raise InputError(f"{group}: {text_of(first)} is {meaning}, and {ASK_FOR_BEGIN}{advice}")
        if holidays or self._settings.country:
            place = holidays or "setting 'country'"
            raise InputError(f"{place}: holidays are dates, and {ASK_FOR_BEGIN}")

    def _require_length(self, clock: Clock, unit: str) -> None:
        try:
            clock.seconds_in(unit)
        except InputError as error:
            raise InputError(f"{self._raw_tables.source}: {error}") from None

    def _tell_lengths(self, clock: Clock, named: set[str]) -> None:
        """Say what a day or a week counts for. It is a guess unless the hours have been given."""
        for unit in named:
            self._require_length(clock, unit)
        hours = [
            f"a {unit[:-1]} as {tidy(to_places(Decimal(self._lengths[unit]) / HOUR))} hours"
            for unit in _LONG
            if unit in named
        ]
        is_known = self._settings.hours or self._own.week or self._custom.has_periods
        if hours:
            note = "%s: counting %s of work: the settings 'hours' and 'workdays' change that"
            level = logging.INFO if is_known and "months" not in named else logging.WARNING
            log.log(level, note, self._raw_tables.source, " and ".join(hours))

    def _made_exact(self, clock: Clock, mark: str | None) -> Clock:
        """Count in the clock's unit, days or hours if all is exact there, and else in minutes."""
        size = self._lengths.get(str(clock.unit), 0)
        if size <= MINUTE:
            return clock
        times = {(to_places(seconds), steps) for seconds, steps in self._seconds(clock, mark)}
        finer = (unit for unit in ("days", "hours") if self._lengths[unit] < size)
        exact = (
            unit
            for unit in (str(clock.unit), *finer)
            if not any(seconds * steps % self._lengths[unit] for seconds, steps in times)
        )
        unit = next(exact, "minutes")
        rounds = unit == "minutes" and any(seconds % MINUTE for seconds, _ in times)
        if unit != clock.unit:
            note = "%s: some times are not exact in %s, so the schedule and its value count in %s"
            counted = "minutes, to which all times are rounded" if rounds else unit
            log.warning(note, self._raw_tables.source, clock.unit, counted)
        return replace(clock, unit=unit, rounds=rounds)

    def _seconds(self, clock: Clock, mark: str | None) -> Iterator[tuple[Decimal, int]]:
        """Each time in seconds, with the number of steps that its column allows in one unit."""
        in_seconds = replace(clock, unit="seconds")
        for group in self._groups:
            if group.column.measure != "time" or not group.column.is_numeric:
                continue
            steps, moment = 1 if group.column.kind is Kind.WHOLE else _STEPS, group.column.moment
            for numeral in group.numerals():
                unit = group.own_unit(numeral) or group.unit
                value = numeral.value(mark or "point") or 0
                yield in_seconds.unrounded(value, unit.name if unit else None), steps
            if clock.calendar and moment:
                ends = (False, True) if moment is Moment.EITHER else (moment.is_end,)
                for when, end in product(set(group.dates.values()), ends):
                    yield Decimal(clock.calendar.seconds_until(when, end=end)), steps
        for amount, name in self._lengths_in_texts():
            yield in_seconds.unrounded(amount, name), _STEPS

    def _lengths_in_texts(self) -> Iterator[tuple[Decimal, str | None]]:
        for group in self._groups:
            if lengths := group.column.lengths:
                for cell in group.cells:
                    yield from lengths(text_of(cell))
