"""Converts all that an instance says of time to one unit of working time."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal

from problems.calendars.calendar import Calendar
from problems.calendars.moments import ASK_FOR_BEGIN, moment_in
from problems.core.amounts import to_places
from problems.core.errors import InputError, quoted
from problems.tables.parsing.dates import is_period
from problems.tables.parsing.numerals import numeral_of
from problems.tables.parsing.units import CLOCK


@dataclass(frozen=True)
class Clock:
    unit: str | None
    """The unit in which the problem counts, or None if nothing names one."""
    plain_unit: str | None
    """The unit of the user's plain numbers. It is coarser only if it would not be exact."""
    lengths: Mapping[str, int]
    """The working seconds in each unit."""
    calendar: Calendar | None = None
    order: str | None = None
    """'dmy' or 'mdy', if the user or the dates have said which."""
    rounds: bool = False
    """Whether times are rounded to whole units, since no unit was found that makes them exact."""

    @classmethod
    def of(cls, calendar: Calendar) -> "Clock":
        return cls(calendar.unit, calendar.unit, calendar.lengths, calendar)

    def length(self, amount: int | Decimal, unit: str | None) -> Decimal:
        """An amount of some unit, or else a plain number, as working time to six decimals."""
        return to_places(self.unrounded(amount, unit))

    def unrounded(self, amount: int | Decimal, unit: str | None) -> Decimal:
        unit, length = unit or self.plain_unit, Decimal(amount)
        if unit and self.unit and unit != self.unit:
            length = length * self.seconds_in(unit) / self.seconds_in(self.unit)
        return length.to_integral_value() if self.rounds else length

    def seconds_in(self, unit: str) -> int:
        if unit == CLOCK.name:
            return 1
        if unit not in self.lengths:
            raise InputError(f"{unit} have no fixed length: give times in weeks, days or hours")
        return self.lengths[unit]

    def time(self, text: str, *, end: bool = False) -> Decimal:
        """The time that a number or a date gives. A day is its start, or else its `end`."""
        if when := moment_in(text, self.order, end=end):
            if self.calendar is None:
                raise InputError(ASK_FOR_BEGIN)
            return self.length(self.calendar.seconds_until(when, end=end), "seconds")
        numeral = numeral_of(text)
        terms = [(each.value("point"), each.unit) for each in numeral.terms] if numeral else []
        if not terms or any(
            unit and not (unit.measure == "time" and self.unit) for _, unit in terms
        ):
            raise InputError(
                f"expected a number, or a date such as 2027-03-01, found {quoted(text)}"
            )
        lengths = (self.unrounded(value or 0, unit.name if unit else None) for value, unit in terms)
        return to_places(sum(lengths, Decimal(0)))


def needs_clock(text: str) -> bool:
    """Whether a text is a date, or a time with a unit."""
    numeral = numeral_of(text)
    return bool(numeral.unit) if numeral else is_period(text)
