"""Converts the numbers of all tables to plain digits, with one unit for each measure."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from problems.core.amounts import LARGEST_AMOUNT, MOST_DECIMALS, exactly, tidy
from problems.core.errors import InputError, quoted
from problems.tables.files.sheet import Value
from problems.tables.parsing.numerals import Numeral, numeral_of
from problems.tables.parsing.units import CLOCK, Unit, fineness, unit_of
from problems.tables.raw import RawColumn, RawTable
from problems.tables.schema import Column, Kind
from problems.tables.table import text_of

_NOISE = Decimal("1e-12")

Converter = Callable[[Decimal, Unit | None], Decimal]
"""Converts an amount of some unit, or a plain number, to the unit of the tables."""


class UnreadableError(Exception):
    """A cell is not what its column takes. The message says what was expected."""


class DoubtError(Exception):
    """A cell could mean two things. The message names the option that settles it."""


@dataclass
class ColumnGroup:
    """Columns of one table that are read alike. A matrix has thousands, but few distinct cells."""

    raw: RawTable
    column: Column
    unit: Unit | None
    fields: list[RawColumn]
    cells: set[Value]
    dates: dict[Value, date] = field(default_factory=dict)
    """The cells that are dates, in a column of moments."""

    def numerals(self) -> Iterator[Numeral]:
        if self.column.is_numeric or self.column.kind is Kind.SETTING:
            for numeral in filter(None, map(numeral_of, self.cells - self.dates.keys())):
                yield from numeral.terms

    def own_unit(self, numeral: Numeral) -> Unit | None:
        return (
            numeral.unit
            if numeral.unit and numeral.unit.measure == self.column.measure != ""
            else None
        )

    def __str__(self) -> str:
        return f"{self.raw.sheet.source}, column {quoted(self.fields[0].heading)}"


def groups_of(raw: RawTable) -> list[ColumnGroup]:
    alike = defaultdict(list)
    for each in raw.fields:
        alike[each.column, each.unit].append(each)
    return [
        ColumnGroup(raw, column, unit, fields, set().union(*(each.cells for each in fields)))
        for (column, unit), fields in alike.items()
    ]


def mark_shown(groups: Sequence[ColumnGroup]) -> str | None:
    """The decimal mark, if some numbers prove one mark and no number proves the other."""
    marks = {numeral.mark for group in groups for numeral in group.numerals()} - {None}
    return marks.pop() if len(marks) == 1 else None


def named_units(groups: Sequence[ColumnGroup], measure: str) -> dict[Unit, ColumnGroup]:
    """The units that headers and cells name, each with a column that does."""
    named: dict[Unit, ColumnGroup] = {}
    for group in (group for group in groups if group.column.measure == measure):
        units = _units_in(group) | ({group.unit} if not group.dates else set())
        named |= dict.fromkeys(filter(None, units), group)
    return named


def _units_in(group: ColumnGroup) -> set[Unit | None]:
    return {group.own_unit(each) or group.unit for each in group.numerals() if any(each[:2])}


def converter(target: Unit | None) -> Converter:
    """Converts within one family of units."""
    return lambda value, unit: value * unit.size / target.size if unit and target else value


def common_unit(
    groups: Sequence[ColumnGroup],
    measure: str,
    asked: str | None,
    *,
    may_mix: bool = False,
) -> Unit | None:
    """The unit that the user asked for, or else the finest that the tables name.

    Numbers without a unit are taken to be in this one. That is beyond doubt only if the tables name
    a single unit, and no column has numbers both with and without a unit. Families of units may
    mix only where a calendar can convert them.
    """
    named, bare, mixed = named_units(groups, measure), None, None
    for group in (group for group in groups if group.column.measure == measure):
        if None in (units := _units_in(group)) and group.column.kind is not Kind.SETTING:
            bare, mixed = group, group if len(units) > 1 else mixed
    finest = min(named.keys() - {CLOCK}, key=fineness, default=None)
    families = {unit.family for unit in named}
    is_doubtful = mixed or (bare and len(named.keys() - {CLOCK}) > 1)
    if measure == "power":
        return unit_of("MW") if is_doubtful or len(named) > 1 else finest
    common = unit_of(asked) if asked else finest
    for unit in () if may_mix else sorted(named):
        if common and unit.family != common.family:
            raise InputError(
                f"{named[unit]} is in {unit.name}, but {named.get(common, '--time-unit')} is in "
                f"{common.name}: give all times in one unit"
            )
    if asked or not named or (len(families) == 1 and CLOCK.family not in families):
        return common
    if common is None:
        raise InputError(
            f"{named[CLOCK]}: times such as 1:30 need a unit to be counted in: if they are hours "
            "and minutes, give --time-unit minutes or hours"
        )
    if is_doubtful or (bare and len(families) > 1):
        units_named = " and ".join(sorted(unit.name for unit in named))
        raise InputError(
            f"{mixed or bare}: some times have no unit, and others are in {units_named}: "
            "say what plain numbers are with --time-unit"
        )
    return common


class NumberParser:
    """Parses the numbers of one group of columns. `marks` say how to read 1.200 and 1,200."""

    def __init__(
        self, group: ColumnGroup, marks: tuple[str | None, str | None], convert: Converter
    ):
        self._batch, self._marks, self._convert = group, marks, convert
        self.rounded: dict[Value, str] = {}

    @exactly
    def plain(self, cell: Value, *, limited: bool) -> str:
        column, numeral = self._batch.column, numeral_of(cell)
        expected = "a whole number" if column.kind is Kind.WHOLE else "a number"
        expected += " or a date" * (bool(column.moment) and numeral is None)
        if numeral is None or (numeral.unit and numeral.unit.measure not in ("", column.measure)):
            raise UnreadableError(expected)
        value = self._value(numeral, cell)
        for term in numeral.rest:
            value += self._value(term, cell)
        if column.kind is Kind.SETTING:
            return tidy(value)
        low, high = -LARGEST_AMOUNT * column.signed, LARGEST_AMOUNT if limited else 10**30
        kept = round(value, MOST_DECIMALS) if abs(value) <= high else value
        if not (low if limited else -high) <= kept <= high:
            raise UnreadableError(f"{expected} from {low:,} to {LARGEST_AMOUNT:,}")
        if column.kind is Kind.WHOLE and kept != int(kept):
            raise UnreadableError(expected)
        if abs(kept - value) > _NOISE * max(abs(value), Decimal(1)):
            self.rounded[cell] = tidy(kept + 0)
        return tidy(kept + 0)

    def _value(self, numeral: Numeral, cell: Value) -> Decimal:
        value = numeral.value(self._marks["," in text_of(cell)])
        if value is None:
            point, comma = (tidy(each or Decimal(0)) for each in numeral[:2])
            raise DoubtError(
                f"{quoted(text_of(cell))} is {point} with --decimal point, and {comma} with "
                "--decimal comma: give one of them"
            )
        return self._convert(value, self._batch.own_unit(numeral) or self._batch.unit)
