"""Cleans the cells of tables into plain numbers, ISO dates and names that match.

All guessing about a user's files happens before a problem sees them. A problem's own `read` is
strict, so a run's stored tables mean the same in every release.
"""

import logging
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import islice

from problems.calendars.clock import Clock
from problems.calendars.settings import Custom
from problems.core.errors import Faults, InputError, quoted
from problems.tables.detection.content import NOTHING, is_date
from problems.tables.detection.extraction import TableExtractor
from problems.tables.detection.finding import Found
from problems.tables.detection.region import Region
from problems.tables.files.sheet import UNCALCULATED, Value, is_error, without_unit
from problems.tables.names import Names, loose
from problems.tables.parsing import dates
from problems.tables.parsing.dated_plans import clock_of_plan
from problems.tables.parsing.moment_columns import (
    possible_dates,
    time_in,
)
from problems.tables.parsing.numbers import (
    ColumnGroup,
    Converter,
    DoubtError,
    NumberParser,
    UnreadableError,
    common_unit,
    converter,
    groups_of,
    mark_shown,
    named_units,
)
from problems.tables.parsing.numerals import numeral_of
from problems.tables.parsing.timekeeping import Timekeeper, calendar_settings
from problems.tables.parsing.units import Unit, unit_of
from problems.tables.raw import RawColumn, RawTable, RawTables
from problems.tables.reading import Reading
from problems.tables.schema import Column, ColumnRef, Kind, Moment
from problems.tables.table import Tables, text_of

log = logging.getLogger("islands")

LONGEST_NAME = 1000

_MOST_PER_COLUMN = 5


def clean(
    found: Sequence[Found],
    raw_tables: RawTables,
    reading: Reading,
    instance: Tables | None = None,
    *,
    custom: Custom | None = None,
    settings: Mapping[str, object] | None = None,
) -> str | None:
    """Extract and clean each table, add it to `raw_tables`, and return the order of dates.

    If `instance` is given, the table is a schedule for it. A wrong cell is then left as it is, for
    the checker to report. Otherwise a `custom` lets the instance have a calendar, which the user's
    `settings` may describe.
    """
    with Faults() as faults:
        cleaning = _Cleaning(raw_tables, reading, instance, faults)
        for each in found:
            with faults.caught():
                cleaning.cut(each, [other.region for other in found])
        order = cleaning.respell_all(custom, settings or {})
    cleaning.combine_parts()
    return order


class _Cleaning:
    def __init__(
        self, raw_tables: RawTables, reading: Reading, instance: Tables | None, faults: Faults
    ) -> None:
        self._raw_tables, self._reading, self._instance = raw_tables, reading, instance
        self._faults = faults
        self._whole: dict[RawTable, set[str]] = {}
        """The tables that have all their columns, each with the columns that are peaks of their
        parts.
        """

    def cut(self, found: Found, regions: Sequence[Region]) -> None:
        spec = found.headers.spec
        sources = [spec.wide.refers if spec.wide else None, *spec.wide_names]
        names = [name for s in sources if s and s[0] != spec.name for name in self._cells(s)]
        extractor = TableExtractor(found, regions, names)
        is_schedule = self._instance is not None
        raw, is_whole = extractor.extract(self._faults, is_schedule=is_schedule)
        self._raw_tables.all.append(raw)
        if is_whole:
            if spec.prepare and raw.numbers:
                spec.prepare(raw)
            self._whole[raw] = extractor.peaks

    def combine_parts(self) -> None:
        for raw, peaks in self._whole.items():
            for name, parts in raw.parts().items():
                raw.combine(parts, is_peak=name in peaks)

    def respell_all(self, custom: Custom | None, given: Mapping[str, object]) -> str | None:
        settings = calendar_settings(self._raw_tables, given if custom else {})
        by_table = [groups_of(raw) for raw in self._whole]
        groups = [group for table in by_table for group in table]
        asked = self._reading.time_unit or (self._instance.time_unit if self._instance else None)
        order, weekly = self._date_order(groups)
        mark, clock = mark_shown(groups), None
        if self._instance and self._instance.clock and self._instance.clock.unit:
            clock = clock_of_plan(groups, self._instance.clock, order)
        elif custom and not self._instance:
            timekeeper = Timekeeper(self._raw_tables, groups, settings, custom, order)
            clock = timekeeper.clock(asked, self._reading.decimal or mark)
        time = unit_of(clock.plain_unit or "") if clock else common_unit(groups, "time", asked)
        units = {"time": time, "power": common_unit(groups, "power", None)}
        self._raw_tables.clock = clock or replace(self._raw_tables.clock, order=order)
        for table in by_table:
            marks = self._marks(table, mark)
            for group in table:
                convert = converter(units.get(group.column.measure))
                if clock and group.column.measure == "time":
                    convert = _by_clock(clock, group.column)
                figures = NumberParser(group, marks, convert)
                self._respell(group, self._reader(group, figures, order, weekly))
        for unit in filter(None, units.values()):
            if asked or named_units(groups, unit.measure):
                _tell_unit(groups, unit, is_asked=bool(asked))
        self._raw_tables.time_unit = clock.unit if clock else time and time.name
        return order

    def _cells(self, source: ColumnRef | None) -> list[str]:
        """The cells of the column that defines some names, in the instance or in a table read so
        far.
        """
        table, column = source or ("", "")
        if self._instance and (known := self._instance.named.get(table)) and column in known.header:
            at = known.header.index(column)
            return [text_of(row[at]) for row in known.rows]
        raw = self._raw_tables.get(table)
        field = raw and raw.get(column)
        return field.texts if field else []

    def _marks(
        self, table: Sequence[ColumnGroup], elsewhere: str | None
    ) -> tuple[str | None, str | None]:
        """The decimal marks by which to read 1.200 and 1,200.

        In a schedule the file's own evidence goes before `--decimal`, since Islands may have
        written it.
        """
        asked, shown = self._reading.decimal, mark_shown(table)
        usual = "point" if table[0].raw.sheet.has_points else None
        if self._instance:
            return shown or usual or asked, shown or asked
        return asked or shown or usual or elsewhere, asked or shown or elsewhere

    def _date_order(self, groups: Sequence[ColumnGroup]) -> tuple[str | None, bool]:
        """The order of day and month, and whether 2027-09 is a week."""
        periods = [group for group in groups if group.column.kind is Kind.PERIOD]
        texts = [text_of(cell) for group in periods for cell in group.cells]
        asked, shown = (
            self._reading.dates,
            dates.order_shown([*texts, *possible_dates(self._raw_tables)]),
        )
        known = [text for group in periods for text in self._cells(group.column.refers)]
        headings = " ".join(group.fields[0].heading for group in periods if group.column.echo)
        weekly = bool(re.search("week|wk|[ck]w", headings.lower())) or dates.shows_weeks(
            texts + known
        )
        return (
            shown or asked or self._instance.dates if self._instance else asked or shown
        ), weekly

    def _reader(
        self, group: ColumnGroup, figures: NumberParser, order: str | None, weekly: bool
    ) -> Callable[[Value], str]:
        column = group.column
        if column.kind is Kind.PERIOD:
            return partial(_period, order=order, weekly=weekly, defines=bool(column.echo))
        if column.kind is Kind.SETTING:
            return lambda cell: (
                figures.plain(cell, limited=False) if numeral_of(cell) else str(cell)
            )
        if column.moment:
            return partial(self._moment, group, figures)
        if column.is_numeric:
            return partial(self._figure, group, figures)
        if column.kind is Kind.TEXT:
            return text_of
        if column.refers is None:
            _warn_of_twins(group)
        return partial(_name, Names(self._cells(column.refers)))

    def _moment(self, group: ColumnGroup, figures: NumberParser, cell: Value) -> str:
        time = time_in(group, cell, self._raw_tables.clock)
        return self._figure(group, figures, cell) if time is None else time

    def _figure(self, group: ColumnGroup, figures: NumberParser, cell: Value) -> str:
        plain = figures.plain(cell, limited=self._instance is None)
        if cell in figures.rounded and len(figures.rounded) == 1:
            note = "%s: %s is read as %s, and any others like it, to six decimals"
            log.warning(note, next(_places(group, {cell}))[0], text_of(cell), plain)
        return plain

    def _respell(self, group: ColumnGroup, read: Callable[[Value], str]) -> None:
        column, spellings, causes = group.column, {}, {}
        names = set(self._cells(column.refers))
        for cell in sorted(group.cells, key=str):
            spellings[cell] = text = text_of(cell)
            try:
                if is_error(cell) and text not in names:
                    raise UnreadableError("a value")
                if not column.is_filled and NOTHING.fullmatch(text) and text not in names:
                    spellings[cell] = ""
                elif text or column.is_filled:
                    spellings[cell] = read(cell if column.measure else without_unit(cell))
            except DoubtError as doubt:
                causes[cell] = str(doubt)
            except UnreadableError as expected:
                if self._instance is None:
                    causes[cell] = f"expected {expected}, found {_described(text)}"
        for place, cell in islice(_places(group, set(causes)), _MOST_PER_COLUMN):
            self._faults.add(InputError(f"{place}: {causes[cell]}"))
        if column.echo:
            echo = replace(group.fields[0], name=column.echo, place=None)
            echo.respell({cell: text_of(cell) for cell in group.cells})
            group.raw.fields.append(echo)
        if any(cell != text for cell, text in spellings.items()):
            for field in group.fields:
                field.respell(spellings)


def _by_clock(clock: Clock, column: Column) -> Converter:
    """Settings stay in the unit of the user's plain numbers, like those that come by `--set`."""
    if column.kind is Kind.SETTING or column.moment is Moment.EITHER:
        clock = replace(clock, unit=clock.plain_unit, rounds=False)
    return lambda value, unit: clock.unrounded(value, unit.name if unit else None)


def _places(group: ColumnGroup, cells: set[Value]) -> Iterator[tuple[str, Value]]:
    fields: list[RawColumn] = group.fields if cells else []
    for field in (field for field in fields if not cells.isdisjoint(field.cells)):
        for index, cell in enumerate(field.cells):
            if cell in cells:
                yield group.raw.location(field, index), cell


def _name(names: Names, cell: Value) -> str:
    if not 0 < len(text := text_of(cell)) <= LONGEST_NAME:
        raise UnreadableError(
            f"a name of at most {LONGEST_NAME:,} characters" if text else "a name"
        )
    return names.find(text) or text


def _period(cell: Value, order: str | None, weekly: bool, defines: bool) -> str:
    """Convert a period to ISO form. A reference such as 'month 3' keeps its noun, to be checked."""
    try:
        iso = dates.iso_of(text_of(cell), order, weekly=weekly)
    except dates.OrderUnknownError:
        raise DoubtError(dates.ask_for_order(text_of(cell))) from None
    if iso is None:
        raise UnreadableError("a whole number, a date, or a week such as 2027-W09")
    noun = None if defines else dates.noun_of(text_of(cell))
    return f"{noun} {iso}" if noun else iso


def _described(text: str) -> str:
    if text == UNCALCULATED:
        return "a formula without its result: open the workbook, let it calculate, and save it"
    if is_error(text):
        return f"the error {text}"
    if is_date(text):
        return f"the date {text}"
    return quoted(text) if text else "an empty cell"


def _tell_unit(groups: Sequence[ColumnGroup], unit: Unit, *, is_asked: bool) -> None:
    """Say which columns were converted, and which were taken to be in the unit of others.

    Shops often count setups in minutes and work in hours, so that guess gets a warning.
    """
    for group in groups:
        if group.column.measure == unit.measure and group.column.is_numeric:
            if group.unit not in (None, unit):
                log.info("%s: converting this to %s", group, unit.name)
            elif not group.unit and unit.name != "MW":
                bare = [numeral for numeral in group.numerals() if numeral.unit is None]
                if any(unit.measure != "time" or any(numeral[:2]) for numeral in bare):
                    is_length = unit.measure == "time" and not (group.column.moment or is_asked)
                    level = logging.WARNING if is_length else logging.INFO
                    log.log(level, "%s: taking this to be in %s", group, unit.name)


def _warn_of_twins(group: ColumnGroup) -> None:
    seen: dict[str, str] = {}
    for name in sorted(map(text_of, group.cells)):
        if (twin := seen.setdefault(loose(name), name)) != name:
            log.warning("%s: %s and %s count as two names", group, quoted(twin), quoted(name))
            return
